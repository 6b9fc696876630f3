"""The nodes of some panels, as the places where forces become pressures."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, dot_at, norm, unit
from fepost.panels.graph import marked, matches, max_by, pairs_within, total_by, weighted_sum_by
from fepost.panels.loading.nodes import Nodes, Vectors

_SMOOTH = np.cos(np.radians(35.0))  # platings that meet at a sharper angle hold each other
_HELD = 0.5  # the cosine between a constraint and the normal, from which it takes a lateral force
_GRAZING = 0.2  # on a free edge, a force with less than this share across the plating is an edge load


@dataclass(frozen=True, eq=False, kw_only=True)
class Stations:
    """A row for each node of each chosen panel, sorted by node, with its share of that panel's `area`.

    `normal` and all pressures are on the panel's side. A station is inner, on a stiffener's foot, on a free
    edge, or none of these: then its force goes straight into a support.
    """

    panel_count: int
    node: Ints
    panel: Ints
    area: Floats
    normal: Floats
    reach: Floats  # the area of all plating at the node, projected on this station's
    overlap: sparse.csr_array  # what each other station adds to `reach`
    is_inner: Bools
    is_foot: Bools
    is_open: Bools
    of_shells: sparse.csr_array  # the areas that the shells give the stations, signed by their normals

    def spread(self, vectors: Vectors) -> Floats:
        """Vectors on distinct, sorted nodes, per area at each station."""
        nodes, values = vectors
        if not len(nodes):
            return np.zeros((len(self.node), 3))
        at = np.minimum(np.searchsorted(nodes, self.node), len(nodes) - 1)
        return values.take(at, axis=0) * ((nodes[at] == self.node) / self.reach)[:, None]

    def pressures(self, forces: Vectors) -> Floats:
        """Each plating at a node takes the part of the force that is normal to it."""
        traction = self.spread(forces)
        pressure, edge = dot(traction, self.normal), np.flatnonzero(self.is_open)
        pressure[edge[abs(pressure[edge]) < _GRAZING * norm(traction[edge])]] = 0.0
        return pressure

    def total(self, values: Floats | Bools) -> Floats:
        """Per panel, the integral over its area."""
        return total_by(self.panel, self.area * values, self.panel_count)

    def mean(self, values: Floats, among: Bools) -> Floats:
        """Per panel, the mean over some stations; 0 if it has none."""
        return ratio(self.total(values * among), self.total(among))

    def bounds(self, values: Floats, among: Bools) -> tuple[Floats, Floats]:
        """Per panel, the least and the greatest at some stations; 0 if it has none."""
        panel, values = self.panel[among], values[among]
        least, greatest = (max_by(panel, each, self.panel_count) for each in (-values, values))
        return -np.nan_to_num(least, neginf=0.0), np.nan_to_num(greatest, neginf=0.0)


def ratio(above: Floats, below: Floats) -> Floats:
    """The quotient, or 0 where the divisor is not positive."""
    return np.divide(above, below, out=np.zeros(np.shape(above)), where=below > 0)


def find_stations(nodes: Nodes, is_chosen: Bools) -> Stations:
    """Those of the chosen panels. All other plating at their nodes takes its share of a force too."""
    model, panels, count = nodes.model, nodes.panels, len(nodes.panels)
    own = np.flatnonzero(np.append(is_chosen, False)[panels.of_shell] & nodes.is_plating)
    is_used = marked(nodes.count, nodes.of_cells(own)[1])
    corners = nodes.corners(nodes.shells_at(is_used))
    kept = is_used[corners.node]
    shell, share = corners.shell[kept], corners.area[kept]
    # A shell in no panel is a plating by itself.
    plating = np.where(panels.of_shell[shell] < 0, count + shell, panels.of_shell[shell])
    stride = count + len(model.shells)
    keys, row = np.unique(corners.node[kept].astype(np.int64) * stride + plating, return_inverse=True)
    node, panel = np.divmod(keys, stride)
    signed = share * np.where(panels.shell_sign[shell] < 0, -1.0, 1.0)
    vector_area = weighted_sum_by(row, model.geometry.normal.take(shell, axis=0), signed, len(keys))
    area, normal = total_by(row, share, len(keys)), unit(vector_area)

    one, other = pairs_within(node)
    one, other = np.append(one, other), np.append(other, one)
    cosine, projected = abs(dot_at(normal, one, normal, other)), norm(vector_area)
    overlap = sparse.csr_array((cosine * projected[other], (one, other)), shape=(len(keys), len(keys)))
    is_firm = nodes.is_firm[node] | marked(nodes.count, node[one[cosine < _SMOOTH]])[node]
    held = model.constraints
    holding = np.flatnonzero(~held.is_rotation)
    constraint, at = matches(nodes.root[held.node[holding]], node)
    is_firm[at[abs(dot(held.direction[holding[constraint]], normal[at])) > _HELD]] = True

    rows = np.flatnonzero(np.append(is_chosen, False)[np.minimum(panel, count)] & (projected > 0))
    is_free, is_foot, is_open = ~is_firm[rows], nodes.is_foot[node[rows]], nodes.is_open[node[rows]]
    return Stations(
        panel_count=count,
        node=node[rows],
        panel=panel[rows],
        area=area[rows],
        normal=normal[rows],
        reach=(projected + overlap.sum(axis=1))[rows],
        overlap=overlap[rows][:, rows],
        is_inner=is_free & ~is_foot & ~is_open,
        is_foot=is_free & is_foot & ~is_open,
        is_open=is_free & is_open,
        of_shells=sparse.csr_array((signed, (row, shell)), shape=(len(keys), len(model.shells)))[rows],
    )
