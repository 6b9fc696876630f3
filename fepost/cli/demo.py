"""`fepost demo`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from fepost.cli.check import run_check
from fepost.cli.exits import ExitCode


def demo(
    out: Annotated[Path, Option("--out", metavar="DIR", help="Folder for results.")] = Path("fepost-demo"),
) -> ExitCode:
    """Check the bundled cargo hold; needs no solver.

    A few of its panels fail by design, so the exit code is 0 whatever the verdict.
    """
    from fepost.cli.terminal import show_text
    from fepost_samples import hold_files

    deck, results = hold_files()
    show_text("Checking the bundled cargo hold, solved with CalculiX. Some panels fail by design.")
    run_check(deck, [results], out)
    return ExitCode.PASS
