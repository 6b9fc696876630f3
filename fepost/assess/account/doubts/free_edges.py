"""Compression across a free edge, which the rule's buckling cases leave out."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import Doubt, capacity, plate_stress, spread, stress_rows, summing
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Floats
from fepost.panels.graph import marked
from fepost.panels.samples import members_of
from fepost.panels.structure import FreeEdge, joined

# K on the free edge's length. A plate that is hinged on three sides has 2 (1 - nu) when it is shallow, and
# about 2.3 when it is deep.
_LEAST_K = 1.3
# K on the depth, for a root that is welded to other plating: a twelfth of a clamped root's.
_ROOT_K = 0.02
# For a stress on a length c in the middle of a free edge of length l, K on l is l/c times 8 (1 - nu)/pi^2.
_LOCAL_K = 0.56
# A deep place on a long edge leans on the root beside it too, which gives up to five times that K.
_BULGE = 1 / np.sqrt(5)
_TRIFLE = 0.1  # of the bound; it does not tip a panel that the rule passes


class FreeEdges:
    """The mean stress normal to each free edge, against the least at which it buckles the plate."""

    def __init__(self, subject: Subject) -> None:
        members, steel = subject.members, subject.panels
        panels, outline, own = members.panels, members.panels.outline, members.panels.rectangles
        is_checked = (steel.reason == 0) & ~members.is_replaced
        whole = own.take((own.free_edge != FreeEdge.NONE) & is_checked[own.panel])
        self._lengths, rims = members.lengths, members.lengths.rims
        cut = members.lengths.rectangles.take(rims.rectangle)
        plates = joined(
            [whole, cut, cut]
        )  # a length under the mean along its edge, then under its own stress
        self._panel, self._count = plates.panel, len(panels)
        is_long = plates.free_edge == FreeEdge.LONG
        edge, depth = np.where(is_long, [plates.a, plates.b], [plates.b, plates.a])
        edge[len(whole) :] = np.tile(rims.length, 2)
        own_depth = depth[len(whole) : len(whole) + len(cut)]
        mean_depth = np.bincount(rims.rim, rims.share * own_depth)[rims.rim]
        depth[len(whole) :] = np.tile(np.clip(mean_depth, _BULGE * own_depth, own_depth), 2)
        least = np.full(len(plates), _LEAST_K)
        least[len(whole) + len(cut) :] = np.maximum(_LEAST_K, _LOCAL_K * rims.length / cut.b)
        is_joined = np.diff(panels.edges.shell_start)[outline.edge] > 1
        is_welded = marked(len(panels), outline.patch[is_joined])[plates.panel]
        k = least + _ROOT_K * is_welded * (edge / depth) ** 2
        t = np.where(plates.shell < 0, steel.t_net[plates.panel], subject.cells.t_net[plates.shell])
        elastic = k * plate_stress(steel, plates.panel, t, edge)
        self._capacity = capacity(elastic, steel.yield_stress[plates.panel])

        row, shell = members_of(whole.panel, panels.of_shell, len(panels))
        normal = np.where(is_long[:, None], plates.y_axis, plates.x_axis)[row]
        share = members.model.geometry.area[shell] / panels.area[plates.panel[row]]
        rows = stress_rows(members, shell, normal)[0] * share[:, None]
        self._mean = summing(members, rows[:, None], shell, row, len(whole))

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        stress = self._mean @ results.membrane.reshape(-1)
        if len((rims := self._lengths.rims).rectangle):
            cut, free_edge = self._lengths.stresses(results), self._lengths.rectangles.free_edge
            own = np.maximum(
                np.where(free_edge == FreeEdge.LONG, cut.sigma_y, cut.sigma_x)[rims.rectangle], 0
            )
            stress = np.concatenate([stress, np.bincount(rims.rim, rims.share * own)[rims.rim], own])
        stress = np.maximum(stress, 0)
        share = stress / (allowable * self._capacity)
        return np.nan_to_num([share + utilisation[self._panel] * (share > _TRIFLE), stress])

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        figure, stress = (spread(self._count, self._panel, each) for each in highest)
        yield Doubt(
            name="free-edge",
            kind="panel",
            figure=figure,
            stress=stress,
            text="with compression across a free edge, which the rule leaves out",
            remedy="Support the edge in the model as it is in the ship, or stiffen it.",
        )
