"""The solver's triangles: a panel's cells, cut on their diagonals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.eigen.mesh import PlateMesh, UnsolvableError
from fepost.model.arrays import Bools, Floats, Ints

NEXT = [1, 2, 0]
# The area coordinates of a triangle's three integration points.
GAUSS = np.full((3, 3), 1 / 6) + np.eye(3) / 2
_TIE = 1e-3
_FLAT = 1e-7
_SLENDER = 0.3  # the sine between the diagonals of a cell about six times as long as wide


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def pair_codes(pairs: Ints) -> Ints:
    """One integer for each pair of nodes, whichever comes first."""
    first, second = pairs[..., 0].astype(np.int64), pairs[..., 1].astype(np.int64)
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def is_among(codes: Ints, ascending: Ints) -> Bools:
    if not len(ascending):
        return np.zeros(codes.shape, bool)
    return ascending.take(np.searchsorted(ascending, codes), mode="clip") == codes


@dataclass(frozen=True, eq=False)
class Triangles:
    """Anticlockwise triangles that use every point. `region` is the row of the stresses that each takes."""

    points: Floats
    corners: Ints
    thickness: Floats
    region: Ints
    held: Ints

    @cached_property
    def places(self) -> Floats:
        return self.points[self.corners]

    @cached_property
    def areas(self) -> Floats:
        return cross(self.places[:, 1] - self.places[:, 0], self.places[:, 2] - self.places[:, 0]) / 2

    @cached_property
    def sides(self) -> Ints:
        """(3 m, 2): the ends of each triangle's sides, with the triangle on their left."""
        return np.stack([self.corners.ravel(), self.corners[:, NEXT].ravel()], axis=1)

    @cached_property
    def twins(self) -> Ints:
        """For each side, the same side of the neighbouring triangle, or -1 on the boundary."""
        codes = self.sides[:, 0] << 32 | self.sides[:, 1]
        order = np.argsort(codes)
        ascending, reverse = codes[order], self.sides[:, 1] << 32 | self.sides[:, 0]
        if (ascending[1:] == ascending[:-1]).any():
            raise UnsolvableError("its elements overlap")
        found = order.take(np.searchsorted(ascending, reverse), mode="clip")
        return np.where(codes[found] == reverse, found, -1)

    @cached_property
    def size(self) -> float:
        """The side of a typical cell. A long, thin one counts by its length, and a large one for more."""
        along = self.places[:, NEXT] - self.places
        squares = np.sort(dot(along, along), axis=1)
        return float(np.sqrt(np.maximum(squares[:, 1], squares[:, 2] / 2) @ self.areas / self.areas.sum()))


def triangulate(mesh: PlateMesh, regions: Ints | None = None) -> Triangles:
    """`regions` is the row of the stresses that each cell takes, if not its own."""
    points, cells = np.asarray(mesh.points, float), np.asarray(mesh.cells, np.int64)
    thickness = np.asarray(mesh.thickness, float)
    if not len(cells) or not np.isfinite(points[cells[cells >= 0]]).all():
        raise UnsolvableError("its shape is not known")
    if not (np.isfinite(thickness) & (thickness > 0)).all():
        raise UnsolvableError("an element has no thickness")
    points, corners, cell = _cut(points, np.where(cells < 0, cells[:, :1], cells))
    first, second = (points[corners[:, at]] - points[corners[:, 0]] for at in (1, 2))
    twice_area = cross(first, second)
    corners = np.where(twice_area[:, None] < 0, corners[:, ::-1], corners)
    has_area = np.abs(twice_area) > _FLAT * (dot(first, first) + dot(second, second))
    if not has_area.any():
        raise UnsolvableError("it has no area")
    held = np.asarray(mesh.held, np.int64).reshape(-1, 2)
    cell = cell[has_area]
    return compacted(
        points, corners[has_area], thickness[cell], cell if regions is None else regions[cell], held
    )


def compacted(points: Floats, corners: Ints, thickness: Floats, region: Ints, held: Ints) -> Triangles:
    """Triangles without the points that none of them uses."""
    is_used = np.zeros(len(points), bool)
    is_used[corners] = True
    number = np.cumsum(is_used) - 1
    held = held[is_used[held].all(axis=1)]
    return Triangles(points[is_used], number[corners], thickness, region, number[held])


def forced_cuts(places: Floats) -> Floats:
    """A corner that is nearly straight, or re-entrant, must be cut through.

    For each of (m, 4, 2) corners: 1 if that is on the first diagonal, -1 on the second, 0 without one.
    """
    sides = places[:, [1, 2, 3, 0]] - places
    turns = cross(sides[:, [3, 0, 1, 2]], sides)
    turns *= np.sign(turns.sum(axis=1))[:, None]
    first, second = np.minimum(turns[:, 0], turns[:, 2]), np.minimum(turns[:, 1], turns[:, 3])
    return np.sign(second - first) * (np.minimum(first, second) < 0.1 * np.maximum(first, second))


def _cut(points: Floats, cells: Ints) -> tuple[Floats, Ints, Ints]:
    """Cuts each cell on its shorter diagonal. Returns the points, the triangles and the cell of each.

    Geometry alone decides, so that the factor does not depend on axes or numbering. Of equal diagonals
    the one that points more nearly at the panel's middle is cut, and if neither does, both are,
    unless that would make slivers.
    """
    places = points[cells]
    middles = places.sum(axis=1) / 4
    first, second = places[:, 2] - places[:, 0], places[:, 3] - places[:, 1]
    outwards = middles - middles.sum(axis=0) / len(cells)
    scale = dot(first, first) + dot(second, second)
    shorter = dot(second, second) - dot(first, first)
    aimed = np.abs(dot(first, outwards)) - np.abs(dot(second, outwards))
    # Positive chooses the first diagonal, negative the second.
    choice = np.where(np.abs(shorter) > _TIE * scale, shorter, aimed * (np.abs(aimed) > 10 * _TIE * scale))
    choice[(choice == 0) & (2 * np.abs(cross(first, second)) < _SLENDER * scale)] = 1
    forced = forced_cuts(places)
    choice = np.where(forced == 0, choice, forced)
    choice[cells[:, 3] == cells[:, 0]] = 1
    on_first, on_second, on_both = (np.flatnonzero(each) for each in (choice > 0, choice < 0, choice == 0))
    with_middle = np.column_stack([cells[on_both], len(points) + np.arange(len(on_both))])
    corners = [
        cells[on_first][:, [0, 1, 2, 0, 2, 3]],
        cells[on_second][:, [0, 1, 3, 1, 2, 3]],
        with_middle[:, [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]],
    ]
    return (
        np.concatenate([points, middles[on_both]]),
        np.concatenate([each.reshape(-1, 3) for each in corners]),
        np.concatenate([on_first.repeat(2), on_second.repeat(2), on_both.repeat(4)]),
    )
