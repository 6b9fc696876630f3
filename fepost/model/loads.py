"""Load cases, which are read one at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fepost.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class CaseResults:
    """One load case. Tension is positive, and what is missing or unreadable is NaN, never zero.

    `membrane` (shells, 3) is xx yy xy at each centroid, in the element frame of `Model.geometry`.
    `axial` (lines,) is axial force over area. `pressure` (shells,) pushes along the element's normal.
    """

    membrane: Floats
    axial: Floats
    pressure: Floats
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class LoadCase:
    """A static load case that has results. `read` may be called repeatedly and from several threads."""

    id: str
    name: str
    source: Path | None
    read: Callable[[], CaseResults]
