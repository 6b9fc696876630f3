"""Gives freed memory back to the system between the stages of a check."""

import ctypes
import sys


def release_heap() -> None:
    """glibc keeps what a stage has freed, in pieces too small for the next: a gigabyte on a whole ship."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
