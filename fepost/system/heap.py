"""Gives freed memory back to the system between the stages of a check."""

import ctypes
import sys

from fepost.system.progress import Progress


def releasing_heap(progress: Progress) -> Progress:
    """`progress`, which also releases the heap as each stage begins.

    glibc keeps what a stage has freed, in pieces too small for the next: a gigabyte on a whole ship.
    """
    trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None

    def report(stage: str, done: int, total: int) -> None:
        if trim and not done:
            trim(0)
        progress(stage, done, total)

    return report
