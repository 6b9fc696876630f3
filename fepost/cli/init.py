"""`fepost init`."""

import os
from pathlib import Path
from typing import Annotated

from typer import Option

from fepost.cli.arguments import Deck, Results, Units
from fepost.cli.exits import ExitCode


def init(
    deck: Deck,
    results: Results = None,
    out: Annotated[
        Path | None, Option("--out", metavar="FILE", help="The job file to write. Default: <deck>.toml.")
    ] = None,
    units: Units = None,
) -> ExitCode:
    """Write a commented job file for a deck.

    It lists the deck's groups, properties and load cases. Needs no results, and never replaces a file.
    """
    from fepost import api
    from fepost.cli.terminal import progress_display, show_text
    from fepost.job.template import job_template
    from fepost.model.files import plain_name
    from fepost.system.staging import staged_file

    out = out or Path(f"{plain_name(deck).stem}.toml")
    _require_new(out)
    with progress_display() as progress:
        progress("Reading the model", 0, 0)
        text = job_template(api.read(deck, *results or [], units=units))
    with staged_file(out) as draft:
        draft.write_text(text, encoding="utf-8")
        _require_new(out)
    show_text(f"Wrote {out}. Edit it, then give it to fepost check with --job.")
    return ExitCode.PASS


def _require_new(path: Path) -> None:
    from fepost.model import InputError

    if os.path.lexists(path):
        raise InputError("the file exists already", file=path, remedy="Name another with --out.")
