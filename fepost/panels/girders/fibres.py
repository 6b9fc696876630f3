"""The stresses along face plates and girders of line elements, at each mesh edge that they follow."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.cuts import normal_stress_weights
from fepost.panels.graph import marked, matches, total_by
from fepost.panels.members import Spans
from fepost.panels.structure import Panels


class FibreStresses(NamedTuple):
    """Per edge, compression positive. A beam with no result of its own strains as the plating does."""

    toe: Floats  # from the strain of the plating
    centroid: Floats
    is_solved: Bools


class Fibres:
    """The mesh edges under the line elements of the `chosen` spans, in rising order."""

    def __init__(self, model: Model, panels: Panels, spans: Spans, chosen: Bools) -> None:
        outline, table = panels.outline, panels.edges
        is_under = np.append(chosen, False)[spans.of_edge] & marked(len(table.nodes), table.line_edge)
        rows = np.flatnonzero(is_under[outline.edge])
        self.edge, first, self._of_row = np.unique(outline.edge[rows], return_index=True, return_inverse=True)
        self.span, self.shell = spans.of_edge[self.edge], outline.shell[rows[first]]
        self._nodes = table.nodes[self.edge]
        start, end = model.nodes.xyz[self._nodes.T]
        self.middle, self.length, self.tangent = (start + end) / 2, norm(end - start), unit(end - start)

        self._shells, along = outline.shell[rows], self.tangent[self._of_row]
        across = cross(model.geometry.normal[self._shells], along)
        poisson = model.material_values("poisson_ratio", model.shells.material[self._shells])
        self._to_strain = normal_stress_weights(model, self._shells, along)
        self._to_strain -= poisson[:, None] * normal_stress_weights(model, self._shells, across)
        self._to_strain /= np.bincount(self._of_row)[self._of_row, None]

        is_on = marked(len(table.nodes), self.edge)[table.line_edge]
        line, of = table.line[is_on], np.searchsorted(self.edge, table.line_edge[is_on])
        area = np.nan_to_num(model.section_values("area")[line], nan=1.0)
        whole = total_by(of, area, len(self))
        self._own = sparse.csr_array((-area / whole[of], (of, line)), shape=(len(self), len(model.lines)))
        # Bars on the two halves of an edge are not stacked.
        size = norm(np.subtract(*model.nodes.xyz[model.lines.nodes[line, :2].T]))
        self.area = total_by(of, area * np.minimum(size / self.length[of], 1), len(self))

    def __len__(self) -> int:
        return len(self.edge)

    def __call__(self, results: CaseResults) -> FibreStresses:
        toe = total_by(self._of_row, dot(self._to_strain, results.membrane[self._shells]), len(self))
        own = self._own @ results.axial
        return FibreStresses(toe, np.where(np.isnan(own), toe, own), ~np.isnan(own))

    def neighbours(self) -> tuple[Ints, Ints]:
        """The pairs of edges that follow each other in one span."""
        tips = (
            np.repeat(self.span.astype(np.int64), 2) * (self._nodes.max(initial=0) + 1) + self._nodes.ravel()
        )
        one, other = (each >> 1 for each in matches(tips, tips))
        return one[one < other], other[one < other]

    def averaging(self, over: Floats) -> sparse.csr_array:
        """The operator to the means over a length `over` about each edge, within its span."""
        count = len(self)
        one, other = self.neighbours()
        every = np.arange(count)
        step = sparse.csr_array(
            (np.ones(2 * len(one) + count), (np.r_[one, other, every], np.r_[other, one, every])),
            shape=(count, count),
        )
        near = sparse.csr_array((np.ones(count), (every, every)), shape=(count, count))
        while True:
            at, of = (near @ step).nonzero()
            is_near = norm(self.middle[at] - self.middle[of]) <= over[at] / 2
            at, of, known = at[is_near], of[is_near], near.nnz
            weight = self.length[of] / total_by(at, self.length[of], count)[at]
            near = sparse.csr_array((weight, (at, of)), shape=(count, count))
            if near.nnz == known:
                return near
