"""Which members of a result mesh touch, told from its cells of whatever type filters have left."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot

if TYPE_CHECKING:
    import pyvista as pv

_CORNERS = {22: 3, 23: 4}  # of VTK's quadratic triangle and quadrilateral, whose corners come first
_NEARLY_SQUARE = 0.99
_SHORTEST_CONTACT = 0.05  # of a stiffener's length


class Piece:
    """Some cells of a mesh, with coincident points merged. Methods take each cell's member, -1 for none."""

    def __init__(self, mesh: "pv.DataSet", cells: Ints) -> None:
        bare = mesh.cast_to_unstructured_grid().copy(deep=False)
        bare.clear_data()
        grid = bare.extract_cells(cells)
        self._points, merged = np.unique(np.asarray(grid.points, float), axis=0, return_inverse=True)
        self._node = merged.ravel()[grid.cell_connectivity]
        offsets = np.asarray(grid.GetCells().GetOffsetsArray())
        self._cell = np.repeat(np.arange(len(cells)), np.diff(offsets))
        self._first = offsets[self._cell]
        corners = np.diff(offsets)
        for kind, count in _CORNERS.items():
            corners[grid.celltypes == kind] = count
        self._corners = corners[self._cell]
        # In triangles, since the middle of a clipped cell's corners is not its centroid.
        grid.cell_data["cell"] = np.arange(len(cells))
        parts = grid.triangulate().compute_cell_sizes(volume=False)
        self._of_part, area, length = (
            np.asarray(parts.cell_data[name]) for name in ("cell", "Area", "Length")
        )
        self._area = np.bincount(self._of_part, area, len(cells))
        self._weight, self._centre = area + length, np.asarray(parts.cell_centers().points, float)

    def centres(self, member: Ints, count: int) -> Floats:
        """Each member's centre, by area or length; zero for one with no cell here."""
        member = member[self._of_part]
        at = np.flatnonzero(member >= 0)
        weight = np.maximum(self._weight[at], np.finfo(float).eps)
        total = np.bincount(member[at], weight, count)
        sums = np.stack([np.bincount(member[at], weight * x, count) for x in self._centre[at].T], axis=1)
        return sums / np.where(total > 0, total, 1)[:, None]

    def sharing_an_edge(self, member: Ints) -> Ints:
        """Pairs of members with an element edge in common."""
        place = np.arange(len(self._node)) - self._first
        at = np.flatnonzero((place < self._corners) & (member[self._cell] >= 0))
        start, end = self._node[at], self._node[self._first[at] + (place[at] + 1) % self._corners[at]]
        edge = np.minimum(start, end) * len(self._points) + np.maximum(start, end)
        order = np.flatnonzero(start != end)
        order = order[np.argsort(edge[order])]
        edge, owner = edge[order], member[self._cell[at[order]]]
        return np.stack([owner[1:], owner[:-1]], axis=1)[edge[1:] == edge[:-1]]

    def on_a_long_edge(self, stiffener: Ints, panel: Ints, count: int) -> Ints:
        """Pairs of a stiffener and a panel that it runs along, in the panel's long direction."""
        of_stiffener, of_panel = self._points_of(stiffener, count), self._points_of(panel, count)
        one, other = (of_stiffener @ of_panel.T).nonzero()
        if not len(one):
            return np.empty((0, 2), int)
        own, panels = of_stiffener[one], of_panel[other]
        along = self._main_directions(own)
        runs_along = self._extents(own.multiply(panels).tocsr(), along) > _SHORTEST_CONTACT * self._extents(
            own, along
        )
        area = np.bincount(panel[panel >= 0], self._area[panel >= 0], count)[other]
        is_long = self._extents(panels, along) ** 2 >= _NEARLY_SQUARE * area
        return np.stack([one, other], axis=1)[runs_along & is_long]

    def _points_of(self, member: Ints, count: int) -> csr_array:
        at = np.flatnonzero(member[self._cell] >= 0)
        entries = (np.ones(len(at), bool), (member[self._cell[at]], self._node[at]))
        return csr_array(entries, shape=(count, len(self._points)))

    def _main_directions(self, sets: csr_array) -> Floats:
        """The direction in which each row's points spread most. No row may be empty."""
        points, starts, sizes = self._points[sets.indices], sets.indptr[:-1], np.diff(sets.indptr)
        points = points - np.repeat(np.add.reduceat(points, starts) / sizes[:, None], sizes, axis=0)
        return np.linalg.eigh(np.add.reduceat(points[:, :, None] * points[:, None], starts))[1][:, :, -1]

    def _extents(self, sets: csr_array, directions: Floats) -> Floats:
        along = dot(self._points[sets.indices], np.repeat(directions, np.diff(sets.indptr), axis=0))
        return np.maximum.reduceat(along, sets.indptr[:-1]) - np.minimum.reduceat(along, sets.indptr[:-1])
