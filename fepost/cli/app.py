"""The program and its commands."""

import atexit
import gc
import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from fepost.cli.calc import calc
from fepost.cli.check import check
from fepost.cli.compare import compare
from fepost.cli.convert import convert
from fepost.cli.demo import demo
from fepost.cli.exits import guarded
from fepost.cli.explain import explain
from fepost.cli.export import export
from fepost.cli.info import info
from fepost.cli.init import init
from fepost.cli.rules import rules
from fepost.cli.view import view

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (check, demo, view, explain, compare, info, init, convert, export, calc, rules):
    app.command()(guarded(_command))


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"fepost {version('fepost')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Buckling assessment of ship finite-element results to IACS UR S35.

    Start with `fepost demo`, which needs no solver. `python -m fepost` is the same as `fepost`.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line and exit."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name may lie outside the console's code page
    atexit.register(gc.freeze)  # spares the interpreter its last search for garbage
    app(args=arguments, prog_name="fepost")
