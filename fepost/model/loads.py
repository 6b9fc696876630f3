"""Load cases, which are read one at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fepost.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class CaseResults:
    """The stresses and pressures of one load case. What is missing or unreadable is NaN, never zero.

    Parameters
    ----------
    membrane
        Membrane stress (shells, 3) xx yy xy at the centroid, in the frame of `Model.geometry`.
    axial
        Axial force over area (lines,). Here and in `membrane`, tension is positive.
    pressure
        Lateral pressure (shells,), which pushes along the element's normal.
    warnings
        Doubts about this case, as sentences.
    """

    membrane: Floats
    axial: Floats
    pressure: Floats
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class LoadCase:
    """A static load case that has results, which are read only when they are needed.

    Parameters
    ----------
    id, name, source
        The solver's number for the case, its title, and the result file that holds it.
    read
        Reads the case's results. It may be called repeatedly and from several threads.
    """

    id: str
    name: str
    source: Path | None
    read: Callable[[], CaseResults]
