"""Exit codes. Scripts read 0, 1 and 3 as verdicts, so no accident may end in one of them."""

import functools
import traceback
from collections.abc import Callable
from contextlib import suppress
from enum import IntEnum
from typing import ParamSpec

import typer

Arguments = ParamSpec("Arguments")


class ExitCode(IntEnum):
    PASS = 0
    FAIL = 1
    BAD_INPUT = 2
    NOT_ASSESSED = 3
    INTERNAL_ERROR = 4
    INTERRUPTED = 130


def guarded(command: Callable[Arguments, ExitCode]) -> Callable[Arguments, None]:
    """Make a command exit with the code that it returns, or with that of its failure."""

    @functools.wraps(command)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        code = ExitCode.INTERNAL_ERROR
        try:
            code = command(*args, **kwargs)
        except KeyboardInterrupt:
            code = ExitCode.INTERRUPTED
        except BaseException as error:  # SystemExit too: a library may raise it with any code
            with suppress(Exception):
                code = _report(error)
        raise typer.Exit(int(code))

    return run


def _report(error: BaseException) -> ExitCode:
    # If the installation is broken, the imports that follow fail as well.
    with suppress(ImportError):
        from fepost.cli.terminal import show_error
        from fepost.model import InputError

        if isinstance(error, InputError):
            show_error(str(error))
            return ExitCode.BAD_INPUT
        if isinstance(error, MemoryError):
            show_error("out of memory, so there is no verdict. Close other programs or use a larger machine.")
            return ExitCode.INTERNAL_ERROR
    traceback.print_exception(error)
    typer.echo("Internal error in fepost: there is no verdict. Please report the lines above.", err=True)
    return ExitCode.INTERNAL_ERROR
