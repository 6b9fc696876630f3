"""Meshes stiffened plating one panel at a time, merging the nodes that coincide."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fepost.model.arrays import Floats
from fepost_samples.structure import Beam, Hollow, KnownPanel, Pillar, Plating, Profile, Shell, Structure


def line(start: ArrayLike, end: ArrayLike, divisions: int) -> Floats:
    """Evenly spaced points, both ends included."""
    return np.linspace(np.asarray(start, float), np.asarray(end, float), divisions + 1)


def ruled(first: Floats, second: Floats, divisions: int) -> Floats:
    """The grid of points between two curves of as many points each."""
    return np.linspace(first, second, divisions + 1)


class Builder:
    """Collects plates and stiffeners. Each plate method makes one whole panel and records it.

    Neighbours join only where their nodes coincide, so they must divide a common edge alike.
    """

    def __init__(
        self, plating: Mapping[str, Plating], profiles: Mapping[str, Profile], *, triangles: bool = False
    ) -> None:
        self._plating, self._profiles, self._triangles = plating, profiles, triangles
        self._points: list[Floats] = []
        self._node_of: dict[tuple[int, ...], int] = {}
        self._shells: list[Shell] = []
        self._beams: list[Beam] = []
        self._panels: list[KnownPanel] = []
        self._pillars: list[Pillar] = []

    def quadrilateral(self, group: str, corners: ArrayLike, along: int, across: int) -> None:
        """A plane panel with `along` elements from corner 0 to 1, and `across` from corner 1 to 2."""
        p = np.asarray(corners, float)
        grid = ruled(line(p[0], p[1], along), line(p[3], p[2], along), across)
        self.patches(group, [grid], *_quadrilateral_size(p))

    def triangle(self, group: str, corners: ArrayLike, divisions: int) -> None:
        """A triangular panel: quadrilaterals, with a row of triangles on the side opposite corner 0."""
        p = np.asarray(corners, float)
        self._panel(group, _triangle_cells(p, divisions), "triangular", *_triangle_size(p))

    def trapezoid(self, group: str, corners: ArrayLike, along: int, across: int) -> None:
        """A panel square at corners 0 and 1, whose side 1-2 is longer than side 0-3 by `along` elements.

        It has `along` elements from corner 0 to 1, and `across` from corner 0 to 3.
        """
        p = np.asarray(corners, float)
        shoulder = p[1] + p[3] - p[0]
        cells = _grid_cells(ruled(line(p[0], p[1], along), line(p[3], shoulder, along), across))
        cells += _triangle_cells(np.array([shoulder, p[2], p[3]]), along)
        self._panel(group, cells, *_quadrilateral_size(p))

    def holed(
        self, group: str, corners: ArrayLike, along: int, across: int, hole: tuple[float, float]
    ) -> Floats:
        """A rectangle with a central oval hole, sized along sides 0-1 and 1-2. Returns the closed rim."""
        p = np.asarray(corners, float)
        counts = (along, across, along, across)
        outer = np.vstack([*(line(p[i], p[(i + 1) % 4], n)[:-1] for i, n in enumerate(counts)), p[:1]])
        centre, sides = p.mean(axis=0), np.array([p[1] - p[0], p[2] - p[1]])
        lengths = np.linalg.norm(sides, axis=1)
        # Each outer node is drawn in along its ray to the ellipse, so no element can fold over.
        local = (outer - centre) @ sides.T / lengths
        rim = centre + (outer - centre) / np.linalg.norm(2 * local / hole, axis=1, keepdims=True)
        grid = ruled(outer, rim, max(1, min(along, across) // 2))
        self.patches(group, [grid], "opening", lengths.max(), lengths.min())
        return rim

    def patches(
        self, group: str, grids: Sequence[Floats], shape: str, a: float = math.nan, b: float = math.nan
    ) -> None:
        """One panel of any shape, from grids of points, each (rows, columns, 3)."""
        self._panel(group, [cell for grid in grids for cell in _grid_cells(grid)], shape, a, b)

    def shells(self, group: str, grid: Floats) -> None:
        """Shells that are not recorded as a panel, such as a stiffener's strip or a flange."""
        self.patches(group, [grid], "")
        self._panels.pop()

    def pillar(self, group: str, section: Hollow, foot: ArrayLike, head: ArrayLike, elements: int) -> None:
        self._pillars.append(Pillar(group, section, tuple(map(self._node, line(foot, head, 2 * elements)))))

    def stiffener(self, group: str, points: Floats, side: ArrayLike) -> None:
        """Beams through `points`, with the web pointing along `side`."""
        x, y, z = (np.asarray(side, float) / np.linalg.norm(np.asarray(side, float)) + 0.0).tolist()
        self._beams += [Beam(group, ends, (x, y, z)) for ends in pairwise(map(self._node, points))]

    def finish(self, title: str) -> Structure:
        """The mesh so far, with no supports or loads."""
        return Structure(
            title,
            np.array(self._points),
            list(self._shells),
            list(self._beams),
            {shell.group: self._plating[shell.group] for shell in self._shells},
            {beam.group: self._profiles[beam.group] for beam in self._beams},
            list(self._panels),
            pillars=list(self._pillars),
        )

    def _node(self, point: Floats) -> int:
        # The odd shift keeps round coordinates away from the edges of the 0.01 mm bins.
        key = tuple(math.floor(100 * value + 0.4142) for value in point.tolist())
        if key not in self._node_of:
            self._node_of[key] = len(self._points)
            self._points.append(point)
        return self._node_of[key]

    def _panel(self, group: str, cells: list[Floats], shape: str, a: float, b: float) -> None:
        first = len(self._shells)
        for cell in cells:
            nodes = tuple(map(self._node, cell))
            if self._triangles and len(nodes) == 4:
                # The shorter diagonal gives the better triangles.
                if math.dist(cell[1], cell[3]) < math.dist(cell[0], cell[2]) - 0.01:
                    nodes = (*nodes[1:], nodes[0])
                self._shells += [Shell(group, nodes[:3]), Shell(group, (nodes[0], *nodes[2:]))]
            else:
                self._shells.append(Shell(group, nodes))
        ids = tuple(range(first + 1, len(self._shells) + 1))
        self._panels.append(KnownPanel(group, shape, ids, float(a), float(b)))


def _grid_cells(grid: Floats) -> list[Floats]:
    corners = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
    return list(corners.reshape(-1, 4, 3))


def _triangle_cells(p: Floats, divisions: int) -> list[Floats]:
    steps = (p[1:] - p[0]) / divisions
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    return [
        p[0] + ((square if i + j < divisions - 1 else square[[0, 1, 3]]) + np.array([i, j])) @ steps
        for i in range(divisions)
        for j in range(divisions - i)
    ]


def _quadrilateral_size(p: Floats) -> tuple[str, float, float]:
    """A panel's shape, a and b. UR S35 Sec.4, 2.3 joins the mid-points of the shorter opposite sides."""
    sides = np.roll(p, -1, axis=0) - p
    lengths, middles = np.linalg.norm(sides, axis=1), p + sides / 2
    first = 0 if lengths[0] + lengths[2] <= lengths[1] + lengths[3] else 1
    a = math.dist(middles[first], middles[first + 2])
    b = float(np.linalg.norm(np.cross(p[2] - p[0], p[3] - p[1]))) / 2 / a
    square = np.allclose((sides * np.roll(sides, 1, axis=0)).sum(axis=1), 0, atol=1e-3)
    return "rectangular" if square else "irregular", max(a, b), min(a, b)


def _triangle_size(p: Floats) -> tuple[float, float]:
    """A triangular panel's a and b, from its longest median: UR S35 Sec.4, 2.3."""
    median = 1.5 * float(np.linalg.norm(p - p.mean(axis=0), axis=1).max())
    breadth = float(np.linalg.norm(np.cross(p[1] - p[0], p[2] - p[0]))) / 2 / median
    factor = 0.4 * breadth / median + 0.6
    a, b = median * factor, breadth / factor
    return max(a, b), min(a, b)
