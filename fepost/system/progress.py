"""The callback by which a long check reports its progress."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with the stage's name, the steps done and the steps in all (0 if unknown)."""


def no_progress(stage: str, done: int, total: int) -> None:
    """Report nothing."""
