"""How the stiffeners carry the load on their panels: across by the lever rule, and along as simple beams."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, dot_at, norm, unit
from fepost.panels.graph import argmax_by, marked, matches, max_by, total_by
from fepost.panels.loading.nodes import Nodes
from fepost.panels.loading.stations import Stations, ratio
from fepost.panels.members import LongEdges

_POINTS = np.linspace(0.0, 1.0, 9)  # along a span, where its load is gathered and its moment found
# The moment at each point (columns) under a unit force, and a unit couple, at each point of a unit span.
_BY_FORCE = np.minimum.outer(_POINTS, _POINTS) - np.outer(_POINTS, _POINTS)
_BY_COUPLE = (_POINTS[:, None] < _POINTS) - _POINTS
_AT_END = 0.01  # of the span


@dataclass(frozen=True, eq=False, kw_only=True)
class Levers:
    """The stiffeners' shares of the stations' areas. Pair i is `span[i]` on a long edge of `panel[i]`.

    `sign` turns a pressure on the panel's side to the span's. Only pairs that carry some area are kept.
    """

    span: Ints
    panel: Ints
    sign: Floats
    share: Floats  # the area that the span takes from the panel
    carried: sparse.csr_array  # spans by stations, signed
    gathered: sparse.csr_array  # the same, with a row for each point of each span
    length: Floats
    is_mirrored: Bools  # the first half is modelled
    bending_axis: Floats
    unit_moment: Floats  # the greatest under a unit pressure
    foot_area: Floats  # over which a force that is spread along the foot gives the moment of its pressure

    def moments(self, pressure: Floats) -> Floats:
        """The bending moments (spans, points) under the stations' pressures."""
        return _moments(self.gathered @ pressure, self.is_mirrored, self.length)

    def couples(self, moments: Floats) -> Floats:
        """Each span's greatest bending moment under the stations' moments per area."""
        of_points = (abs(self.gathered) @ moments).reshape(len(self.length), len(_POINTS), 3)
        return np.asarray(abs(dot(of_points, self.bending_axis[:, None]) @ _BY_COUPLE).max(axis=1))

    def range_beside(self, pressure: Floats) -> tuple[Floats, Floats]:
        """The highest pressure of each span's panels from behind and from the front, both from 0 up."""
        values, count = self.sign * pressure[self.panel], len(self.length)
        return max_by(self.span, -values, count, 0.0), max_by(self.span, values, count, 0.0)


def _moments(gathered: Floats, is_mirrored: Bools, length: Floats) -> Floats:
    forces = gathered.reshape(-1, len(_POINTS))
    return np.asarray((forces + forces[:, ::-1] * is_mirrored[:, None]) @ _BY_FORCE * length[:, None])


def find_levers(nodes: Nodes, stations: Stations, edges: LongEdges) -> Levers:
    """Those of the stiffeners on the long `edges` of the rectangles whose panels have stations."""
    rectangles, normal, count = nodes.panels.rectangles, nodes.panels.normal, len(nodes.spans)
    xyz, panel, span = nodes.model.nodes.xyz, rectangles.panel[edges.rectangle], edges.span
    origin, axis, is_mirrored = _axes(nodes, stations, marked(count, span[np.isin(panel, stations.panel)]))
    facing = np.vstack([normal[panel], np.zeros(3)])[argmax_by(span, edges.share, count)]
    sign = np.where(dot(normal[panel], facing[span]) < 0, -1.0, 1.0)

    free = np.flatnonzero(stations.is_inner | stations.is_foot)
    pair, row = matches(panel, stations.panel[free])
    row, of_row, rectangle = free[row], span[pair], edges.rectangle[pair]
    node = stations.node[row]
    y = dot_at(xyz, node, rectangles.y_axis, rectangle) - dot(rectangles.centre, rectangles.y_axis)[rectangle]
    lever = np.clip(0.5 + (2 * edges.side[pair] - 1) * y / rectangles.b[rectangle], 0.0, 1.0)
    lever = np.where(stations.is_foot[row], np.clip(8 * lever - 3.5, 0.0, 1.0), lever)
    along = dot_at(xyz, node, axis, of_row) - dot(origin, axis)[of_row]
    kept = (lever > 0) & (along > _AT_END) & (along < 1 - _AT_END)
    pair, row, of_row, along = pair[kept], row[kept], of_row[kept], along[kept] * (len(_POINTS) - 1)
    area = lever[kept] * stations.area[row]

    point, beyond = along.astype(np.intp) + len(_POINTS) * of_row, along % 1
    points, parts = np.append(point, point + 1), np.append(1 - beyond, beyond)
    size, length = (count * len(_POINTS), len(stations.node)), nodes.spans.length
    share = total_by(pair, area, len(span))
    foot = lever[kept] * stations.is_foot[row] * nodes.foot_length[stations.node[row]]
    unit_moment, of_foot = (
        _moments(total_by(points, parts * np.tile(each, 2), size[0]), is_mirrored, length).max(axis=1)
        for each in (area, foot)
    )
    foot_area = ratio(unit_moment * total_by(of_row, foot, count), of_foot)
    has_both = (of_foot > 0) & marked(count, of_row[stations.is_inner[row]])
    signed = area * sign[pair]
    return Levers(
        span=span[share > 0],
        panel=panel[share > 0],
        sign=sign[share > 0],
        share=share[share > 0],
        carried=sparse.csr_array((signed, (of_row, row)), shape=(count, size[1])),
        gathered=sparse.csr_array((parts * np.tile(signed, 2), (points, np.tile(row, 2))), shape=size),
        length=length,
        is_mirrored=is_mirrored,
        bending_axis=unit(cross(axis, facing)),
        unit_moment=unit_moment,
        foot_area=np.where(has_both, foot_area, total_by(span, share, count)),
    )


def _axes(nodes: Nodes, stations: Stations, is_wanted: Bools) -> tuple[Floats, Floats, Bools]:
    """Each span's start, the gradient of the share of its length, and whether it runs on in a mirror."""
    span, node = (each[is_wanted[nodes.feet[0]]] for each in nodes.feet)
    xyz, count = nodes.model.nodes.xyz, len(is_wanted)
    points, node = xyz[node], np.append(node, 0)
    start = node[argmax_by(span, norm(points - nodes.spans.centroid[span]), count)]
    end = node[argmax_by(span, norm(points - xyz[start[span]]), count)]
    is_mirrored = is_wanted & (nodes.spans.length > 1.9 * norm(xyz[end] - xyz[start]))
    is_free = marked(nodes.count, stations.node[stations.is_foot])
    start, end = np.where(is_mirrored & is_free[start], (end, start), (start, end))
    chord = (xyz[end] - xyz[start]) * (1 + is_mirrored)[:, None]
    return xyz[start], chord / np.maximum(dot(chord, chord), 1e-9)[:, None], is_mirrored
