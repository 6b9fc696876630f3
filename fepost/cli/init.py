"""`fepost init`."""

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
    from fepost.assess.job.template import job_template
    from fepost.cli.terminal import progress_display, show_text
    from fepost.model.files import plain_name

    out = out or Path(f"{plain_name(deck).stem}.toml")
    with progress_display() as progress:
        progress("Reading the model", 0, 0)
        text = job_template(api.read(deck, *results or [], units=units))
    _write_new(out, text)
    show_text(f"Wrote {out}. Edit it, then give it to fepost check with --job.")
    return ExitCode.PASS


def _write_new(path: Path, text: str) -> None:
    from fepost.model import InputError

    try:
        with path.open("x", encoding="utf-8") as stream:
            stream.write(text)
    except FileExistsError:
        raise InputError("the file exists already", file=path, remedy="Name another with --out.") from None
    except OSError as error:
        raise InputError(
            f"the file cannot be written ({error.strerror})", file=path, remedy="Name another with --out."
        ) from None
