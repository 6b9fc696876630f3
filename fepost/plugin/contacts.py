"""The contacts between members, told from a result mesh's cells of whatever type filters have left."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import weighted_sum_by
from fepost.plugin.result_arrays import bare_grid
from fepost.results.hotspots import sharing_an_edge

if TYPE_CHECKING:
    import pyvista as pv

_CORNERS = {22: 3, 23: 4}  # of VTK's quadratic triangle and quadrilateral, whose corners come first
_NEARLY_SQUARE = 0.99
_SHORTEST_CONTACT = 0.05  # of a stiffener's length


class Piece:
    """Some cells of a mesh, with coincident points merged. Methods take each cell's member, -1 for none."""

    def __init__(self, mesh: "pv.DataSet", cells: Ints) -> None:
        grid = bare_grid(mesh).extract_cells(cells)
        self._points, merged = np.unique(np.asarray(grid.points, float), axis=0, return_inverse=True)
        self._node = merged.ravel()[grid.cell_connectivity]
        offsets = np.asarray(grid.GetCells().GetOffsetsArray())
        corners = np.diff(offsets)
        self._cell = np.repeat(np.arange(len(cells)), corners)
        for kind, count in _CORNERS.items():
            corners[grid.celltypes == kind] = count
        first, corners = offsets[self._cell], corners[self._cell]
        place = np.arange(len(self._node)) - first
        self._edges = np.stack([self._node, self._node[first + (place + 1) % corners]], axis=1)
        self._is_edge = (place < corners) & (self._edges[:, 0] != self._edges[:, 1])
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
        sums = weighted_sum_by(member[at], self._centre[at], weight, count)
        return sums / np.where(total > 0, total, 1)[:, None]

    def neighbours(self, member: Ints) -> tuple[Ints, Ints]:
        """The pairs of members with an element edge in common."""
        return sharing_an_edge(self._edges, np.where(self._is_edge, member[self._cell], -1))

    def on_a_long_edge(self, stiffener: Ints, panel: Ints, count: int) -> tuple[Ints, Ints]:
        """The pairs of a stiffener and a panel that it runs along, in the panel's long direction."""
        of_stiffener, of_panel = self._points_of(stiffener, count), self._points_of(panel, count)
        one, other = (of_stiffener @ of_panel.T).nonzero()
        if not len(one):
            return one, other
        own, panels = of_stiffener[one], of_panel[other]
        along = self._main_directions(own)
        shared = self._extents(own.multiply(panels).tocsr(), along)
        runs_along = shared > _SHORTEST_CONTACT * self._extents(own, along)
        area = np.bincount(panel[panel >= 0], self._area[panel >= 0], count)[other]
        is_long = self._extents(panels, along) ** 2 >= _NEARLY_SQUARE * area
        return one[runs_along & is_long], other[runs_along & is_long]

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
