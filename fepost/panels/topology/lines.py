"""The mesh edges that line elements run along."""

import numpy as np
from scipy.spatial import KDTree

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.graph import marked
from fepost.panels.topology.edges import EdgeTable
from fepost.panels.topology.messages import about
from fepost.panels.topology.nodes import JoinedNodes
from fepost.panels.topology.seams import split_at_nodes

_NEAR_SHELLS = 4
_LEVEL = 0.25


def lines_on_edges(
    model: Model, joined: JoinedNodes, table: EdgeTable, tied: Ints, dummy_area: float
) -> tuple[Ints, Ints, list[str]]:
    """Pairs of line element and edge, sorted by line element, and warnings. Dummies are left out."""
    area = model.section_values("area")
    real = np.flatnonzero(~(area < dummy_area))
    a, b, middle = joined.of(model.lines.nodes.take(real, axis=0)).T
    # A three-node element lies on one edge, or else on two.
    in_two = (middle >= 0) & (table.find(a, b) < 0) if (middle >= 0).any() else middle >= 0
    line = np.concatenate([real, real[in_two]])
    start = np.concatenate([a, middle[in_two]])
    end = np.concatenate([np.where(in_two, middle, b), b[in_two]])

    is_tied = (joined.reach[start] > 0) & (joined.reach[end] > 0)
    owner, cut_start, cut_end = split_at_nodes(
        model.nodes.xyz, start[is_tied], end[is_tied], tied, joined.reach
    )
    line = np.concatenate([line[~is_tied], line[is_tied][owner]])
    start, end = np.concatenate([start[~is_tied], cut_start]), np.concatenate([end[~is_tied], cut_end])
    edge, is_whole = edges_under(model, joined, table, start, end)

    warnings = about(
        model,
        model.lines,
        line[edge < 0][_lie_on_plating(model, table, start[edge < 0], end[edge < 0])],
        "Line elements on plating that follow no shell edge bound no panel; check any stiffeners among",
    )
    line, edge = line[is_whole], edge[is_whole]
    warnings += about(
        model,
        model.lines,
        line[np.isnan(area[line])],
        "Line elements of unknown cross-section are taken to support the plating",
    )
    order = np.argsort(line, kind="stable")
    return line[order], edge[order], warnings


def _lie_on_plating(model: Model, table: EdgeTable, start: Ints, end: Ints) -> Bools:
    """Whether each segment runs in the plane of a shell near its middle, as no pillar or strut does."""
    if not len(start) or not len(table):
        return np.zeros(len(start), bool)
    geometry, xyz = model.geometry, model.nodes.xyz
    middle, step = (xyz[start] + xyz[end]) / 2, xyz[end] - xyz[start]
    tree = KDTree(geometry.centroid, balanced_tree=False, compact_nodes=False)
    distance, shell = tree.query(middle, k=list(range(1, min(_NEAR_SHELLS, len(model.shells)) + 1)))
    normal, size = geometry.normal[shell], np.sqrt(geometry.area[shell])
    is_level = abs(dot(normal, unit(step)[:, None])) < _LEVEL
    is_on = abs(dot(normal, middle[:, None] - geometry.centroid[shell])) < _LEVEL * size
    # A pillar under a girder is in the plane of the web, but its middle is beyond the web's edge.
    corners = model.shells.nodes[shell, :4]
    reach = np.einsum("nkci,ni->nkc", xyz[np.where(corners < 0, corners[..., :1], corners)], unit(step))
    along = dot(middle, unit(step))[:, None]
    is_beside = (reach.min(axis=2) - _LEVEL * size <= along) & (along <= reach.max(axis=2) + _LEVEL * size)
    return np.asarray((is_level & is_on & is_beside & (distance < 1.5 * size)).any(axis=1))


def edges_under(
    model: Model, joined: JoinedNodes, table: EdgeTable, start: Ints, end: Ints
) -> tuple[Ints, Ints]:
    """The edge under each segment, or -1; and the segments whose edge is covered from end to end.

    A segment may be half an edge, from a corner to the mid-side node.
    """
    edge = table.find(start, end)
    is_whole = edge >= 0
    rest = np.flatnonzero(~is_whole)
    if len(rest) and model.shells.nodes[:, 4:].max(initial=-1) >= 0:
        edge_at = np.full(len(model.nodes) + 1, -1)
        edge_at[joined.of(table.middle_nodes(model, np.arange(len(table.side))))] = table.edge
        covered = np.zeros((len(table), 2), bool)
        for corner, middle in ((start[rest], end[rest]), (end[rest], start[rest])):
            halved = edge_at[middle]
            row, half = np.nonzero((table.nodes[halved] == corner[:, None]) & (halved >= 0)[:, None])
            edge[rest[row]] = halved[row]
            covered[halved[row], half] = True
        is_whole |= marked(len(table) + 1, np.flatnonzero(covered.all(axis=1)))[edge]
    return edge, np.flatnonzero(is_whole)
