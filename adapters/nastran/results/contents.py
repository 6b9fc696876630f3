"""What a result file holds, in terms common to OP2 and HDF5."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints

# Reals of the file's own precision and byte order.
Reals = NDArray[Any]


class Family(Enum):
    """Element cards whose results are interchangeable, since a solver may run a CQUAD4 as a CQUADR."""

    QUAD4 = 4, "CQUAD4", "CQUADR"
    QUAD8 = 4, "CQUAD8"
    TRIA3 = 3, "CTRIA3", "CTRIAR"
    TRIA6 = 3, "CTRIA6"
    BAR = 2, "CBAR"
    BEAM = 2, "CBEAM"
    ROD = 2, "CROD", "CONROD", "CTUBE"

    def __init__(self, corners: int, *cards: str) -> None:
        self.corners, self.cards, self.card, self.is_shell = corners, cards, cards[0], corners > 2


class Rows(NamedTuple):
    """A block's membrane values (n, 3) in the solver's element frame, or its axial values (n,).

    For shell stress, `depth` is the distance between the two fibres, or NaN if they are not symmetric.
    """

    ids: Ints
    values: Floats
    depth: Reals | None = None


@dataclass(frozen=True, eq=False)
class Block:
    """The stresses or forces of one element family in one static subcase."""

    subcase: int
    family: Family
    is_force: bool
    read: Callable[[], Rows]


class StoredGrids(NamedTuple):
    """Grids that the file gives in the basic system."""

    ids: Ints
    xyz: Reals


class StoredElements(NamedTuple):
    """Elements of one card as the solver saw them, with the thickness of their PSHELL where it applies."""

    card: str
    family: Family
    ids: Ints
    corners: Ints
    thickness: Floats


class Heading(NamedTuple):
    """What a file says of a subcase. `load_set` is the id that LOAD selected, or 0."""

    label: str
    subtitle: str
    load_set: int


@dataclass(eq=False)
class Contents:
    """The index of one result file.

    `passed_over` describes the element results that are of no use, such as "ply stresses".
    `unread_subcases` have a response to loads that is nonlinear or dynamic.
    `applied_loads` reads, by subcase, the ids of the loaded grids and the forces on them.
    `ignores_omid` is true where PARAM,OMID is known to leave the stress frame alone.
    """

    path: Path
    blocks: list[Block] = field(default_factory=list)
    headings: dict[int, Heading] = field(default_factory=dict)
    stored_model: Callable[[], Iterable[StoredGrids | StoredElements]] = tuple
    passed_over: set[str] = field(default_factory=set)
    ignores_omid: bool = False
    is_mystran: bool = False
    warnings: list[str] = field(default_factory=list)
    applied_loads: dict[int, Callable[[], tuple[Ints, Floats]]] = field(default_factory=dict)
    unread_subcases: set[int] = field(default_factory=set)

    @cached_property
    def subcases(self) -> dict[int, list[Block]]:
        """The blocks by rising subcase, once the file is indexed."""
        by_subcase: dict[int, list[Block]] = {}
        for block in sorted(self.blocks, key=lambda block: block.subcase):
            by_subcase.setdefault(block.subcase, []).append(block)
        return by_subcase

    def pass_over(self, subcase: int, analysis: int) -> None:
        """Note results that are not linear static, by the solver's code for their analysis."""
        self.passed_over.add(NOT_STATIC)
        if analysis in _RESPONSES:
            self.unread_subcases.add(subcase)


# From here on a heading holds the solver's own remarks, such as "SUBCASE 1".
HEADING_LETTERS = 100
PLIES = "ply stresses"
NOT_STATIC = "results of an analysis that is not linear static"
# Frequency response, transient response, and two kinds of nonlinear statics.
_RESPONSES = (5, 6, 10, 11)
_ROUNDING = 1e-5


def membrane_of_fibres(
    z1: Reals, first: Iterable[Reals], z2: Reals, second: Iterable[Reals], out: Floats
) -> Reals:
    """Interpolate xx, yy and xy of two fibres to the reference plane, into `out`. Returns `Rows.depth`."""
    depth = z2 - z1
    uneven = np.flatnonzero(z1 + z2)
    # Two fibres at one height off the plane cannot tell membrane stress from bending.
    weight = z2[uneven] / np.where(depth[uneven] == 0, np.nan, z2[uneven].astype(float) - z1[uneven])
    for column, (one, two) in enumerate(zip(first, second, strict=True)):
        out[:, column] = (one + two) * 0.5
        if len(uneven):
            out[uneven, column] = one[uneven] * weight + two[uneven] * (1 - weight)
    depth[uneven[abs(z1[uneven] + z2[uneven]) > _ROUNDING * abs(depth[uneven])]] = np.nan
    return depth


def most_compressive(ids: Ints, axial: Floats) -> Rows:
    """Each element's most compressive axial value, from one row per station."""
    starts = np.flatnonzero(np.diff(ids, prepend=-1))
    return Rows(ids[starts], np.minimum.reduceat(axial, starts) if len(ids) else axial)


def pshell_thickness(pids: Ints, has_own: Bools, pshells: dict[int, float]) -> Floats:
    """The thickness of each element's PSHELL; NaN without one, or where the element has its own."""
    distinct, which = np.unique(pids, return_inverse=True)
    thickness = np.array([pshells.get(pid, np.nan) for pid in distinct.tolist()], float)[which]
    return np.where(has_own | ~(thickness > 0), np.nan, thickness)
