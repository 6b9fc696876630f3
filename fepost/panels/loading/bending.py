"""The bending of stiffeners and plating that a panel's mean pressure does not stand for."""

import numpy as np
from scipy import sparse

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm
from fepost.panels.graph import max_by
from fepost.panels.loading.levers import Levers
from fepost.panels.loading.nodes import Nodes
from fepost.panels.loading.stations import Stations, ratio
from fepost.panels.structure import FreeEdge, Panels

# A pressure that ends within a span gives at most 1.19 times the moment of its mean.
_ENDING_PRESSURE = 1.2
_MESH_ERROR = 1.03  # between the moments of one load on different nodes
_PEAK_OVER_MEAN = 3.0  # up to which a load on plating is spread, as one that falls to 0 across it is


class Neighbours:
    """Which panels share an edge and lie in much the same plane."""

    def __init__(self, panels: Panels) -> None:
        outline, self._count = panels.outline, len(panels)
        size = self._count, len(panels.edges.nodes)
        edges = sparse.csr_array((np.ones(len(outline.edge), bool), (outline.patch, outline.edge)), size)
        one, other = (edges @ edges.T).nonzero()
        kept = (one != other) & (abs(dot(panels.normal[one], panels.normal[other])) > 0.5)
        self._one, self._other = one[kept], other[kept]

    def highest(self, pressure: Floats) -> Floats:
        """The greatest size of the pressure beside each panel."""
        return max_by(self._one, abs(pressure)[self._other], self._count, 0.0)


def stiffener_excess(
    levers: Levers, pressure: Floats, couples: Floats, mean: Floats, beside: Floats
) -> Floats:
    """Each span's bending moment beyond that of the `mean` pressure under which it is checked.

    The edge of a load that goes on `beside` its panels is a pressure like any other.
    """
    moments, excess = levers.moments(pressure), np.zeros(len(levers.length))
    goes_on = max_by(levers.span, beside[levers.panel], len(excess), 0.0)
    peaks = -moments.min(axis=1), moments.max(axis=1)
    for peak, checked in zip(peaks, levers.range_beside(mean), strict=True):
        covered = np.clip(goes_on, _MESH_ERROR * checked, _ENDING_PRESSURE * checked)
        excess = np.maximum(excess, peak - covered * levers.unit_moment)
    return excess + couples


class Plates:
    """How much a force at each station bends the plating: fully from half the breadth off an edge."""

    def __init__(self, nodes: Nodes, stations: Stations) -> None:
        rectangles, self._stations = nodes.panels.rectangles, stations
        of_panel = np.full(stations.panel_count, -1)
        of_panel[rectangles.panel[::-1]] = np.arange(len(rectangles))[::-1]
        self._is_bent: Bools = (stations.is_inner | stations.is_open) & (of_panel[stations.panel] >= 0)
        self._rows: Ints = np.flatnonzero(self._is_bent)
        of = of_panel[stations.panel[self._rows]]
        arm = nodes.model.nodes.xyz[stations.node[self._rows]] - rectangles.centre[of]
        x, y = abs(dot(arm, rectangles.x_axis[of])), abs(dot(arm, rectangles.y_axis[of]))
        self._half = rectangles.b[of] / 2
        inside = np.minimum(rectangles.a[of] / 2 - x, self._half - y) / self._half
        is_held = (rectangles.free_edge[of] == FreeEdge.NONE) & ~nodes.panels.is_cut[rectangles.panel[of]]
        self._weight = np.where(is_held, np.clip(inside, 0.1, 1.0), 1.0)

    def excess(self, pressure: Floats, moments: Floats | None, beside: Floats) -> Floats:
        """Each panel's load beyond a spread one, as a force at its middle."""
        stations, rows, size = self._stations, self._rows, abs(pressure)
        peak = stations.bounds(size, self._is_bent)[1]
        mean = stations.mean(np.minimum(size, peak[stations.panel]), np.ones(len(size), bool))
        spread = np.maximum(_PEAK_OVER_MEAN * mean, _ENDING_PRESSURE * beside)
        excess = np.zeros(len(size))
        excess[rows] = np.maximum(size[rows] - spread[stations.panel[rows]], 0.0) * self._weight
        force = stations.total(excess)
        if moments is not None:
            normal, moment = stations.normal[rows], moments[rows] * stations.is_inner[rows, None]
            bending = ratio(moment - dot(moment, normal)[:, None] * normal, self._half[:, None])
            turned = np.zeros((len(size), 3))
            turned[rows] = bending
            force += norm(np.stack([stations.total(each) for each in turned.T], axis=1))
        return force
