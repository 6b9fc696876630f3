"""Exit codes. Scripts read 0, 1 and 3 as verdicts, so no accident may end in one of them."""

import functools
import signal
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Any

import typer


class ExitCode(IntEnum):
    """How a command ended."""

    PASS = 0
    FAIL = 1
    BAD_INPUT = 2
    NOT_ASSESSED = 3
    INTERNAL_ERROR = 4
    INTERRUPTED = 130
    TERMINATED = 143


class _Terminated(KeyboardInterrupt):
    """SIGTERM, as a batch queue sends it. It unwinds as Ctrl-C does, so that drafts are removed."""


def guarded(command: Callable[..., ExitCode]) -> Callable[..., None]:
    """Make a command exit with the code that it returns, or with that of its failure."""

    @functools.wraps(command)
    def run(*args: Any, **kwargs: Any) -> None:
        code = ExitCode.INTERNAL_ERROR
        try:
            with _unwinding_on_sigterm():
                code = command(*args, **kwargs)
        except KeyboardInterrupt as stop:
            code = ExitCode.TERMINATED if isinstance(stop, _Terminated) else ExitCode.INTERRUPTED
            with suppress(Exception):
                typer.echo("Interrupted: there is no verdict, and no file is left half written.", err=True)
        except BaseException as error:  # SystemExit too: a library may raise it with any code
            with suppress(Exception):
                code = _report(error)
        raise typer.Exit(int(code))

    return run


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    earlier = None
    with suppress(ValueError):  # only the main thread may
        earlier = signal.signal(signal.SIGTERM, _terminate)
    try:
        yield
    finally:
        if earlier is not None:
            signal.signal(signal.SIGTERM, earlier)


def end_at_once_on_sigterm() -> None:
    """Let SIGTERM end the process at once. A window's event loop would keep Python's handler waiting."""
    with suppress(ValueError):
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _terminate(*_: object) -> None:
    end_at_once_on_sigterm()  # on a second one
    raise _Terminated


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
