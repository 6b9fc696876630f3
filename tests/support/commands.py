"""The command line, run in this process."""

import io
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from fepost.cli import main


class Ended(NamedTuple):
    code: int
    out: str
    err: str


def command(*arguments):
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main([str(each) for each in arguments])
        except SystemExit as ended:
            return Ended(ended.code, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())
    raise AssertionError("the command gave no exit code")
