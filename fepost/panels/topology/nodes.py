"""Joining of coincident and tied nodes."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, norm
from fepost.panels.graph import argmax_by, components, label_count, marked, max_by
from fepost.panels.topology.messages import about

# A tie reaches across a plate's thickness, but never so far along an edge that it could collapse it.
_REACH_PER_EDGE_LENGTH = 0.25


@dataclass(frozen=True, eq=False)
class JoinedNodes:
    """The nodes once joined: the one that stands for each, and how far a tie reaches from it, or 0."""

    root: Ints
    reach: Floats
    warnings: list[str]

    def of(self, nodes: Ints) -> Ints:
        """The roots of a connectivity table, in which -1 stays -1."""
        return np.append(self.root, -1).take(nodes)


def join_nodes(model: Model, distance: float) -> JoinedNodes:
    """Join the elements' nodes that lie within `distance`, and those that face each other in a tie."""
    xyz, count = model.nodes.xyz, len(model.nodes)
    is_finite = np.isfinite(norm(xyz))
    # The sieve comes first, because a sound mesh then need not be asked which nodes it uses.
    suspects = np.flatnonzero(is_finite)
    suspects = suspects[_may_coincide(xyz.take(suspects, axis=0), distance)]
    if not len(suspects) and not model.constraints.ties:
        return JoinedNodes(np.arange(count), np.zeros(count), [])
    is_used = marked(count + 1, model.shells.nodes, model.lines.nodes)[:-1] & is_finite
    suspects = suspects[is_used[suspects]]
    coincident = suspects[KDTree(xyz[suspects]).query_pairs(distance, output_type="ndarray")]
    reach = _tie_reach(model, distance)
    tied = [_facing_pairs(xyz, a[is_used[a]], b[is_used[b]], reach) for a, b in model.constraints.ties]
    pairs = np.concatenate([coincident, *tied])
    if not len(pairs):
        return JoinedNodes(np.arange(count), reach, [])
    cluster = components(count, pairs[:, 0], pairs[:, 1])
    # The node with the most shells stands for the rest, so a web is drawn to its plating and not the reverse.
    shells_at = np.bincount(model.shells.nodes.ravel() + 1, minlength=count + 1)[1:]
    root = argmax_by(cluster, shells_at.astype(float), label_count(cluster))[cluster]
    is_loose = marked(count + 1, coincident[(reach[coincident] == 0).any(axis=1)])
    warnings = about(
        model,
        model.shells,
        np.flatnonzero(is_loose[model.shells.nodes].any(axis=1)),
        "Coincident nodes that are neither merged nor tied were joined to find panels. "
        "Check that the solver joined them too, at shells",
    )
    return JoinedNodes(root, max_by(root, reach, count, 0.0)[root], warnings)


def _may_coincide(xyz: Floats, distance: float) -> Bools:
    """Which points may have another within `distance`: a sieve that spares a sound mesh the tree search.

    Of four grids shifted along their diagonal, each axis can part two close points in one at most, so they
    share a cell in at least one.
    """

    def cells(points: Floats) -> tuple[Ints, ...]:
        steps = (
            np.floor(np.ascontiguousarray(points.T) / max(2 * distance, 1e-6))
            .clip(-1e18, 1e18)
            .astype(np.int64)
        )
        grids = ((steps + shift) >> 2 for shift in range(4))
        return tuple((x * 2_654_435_761 + y) * 2_246_822_519 + z for x, y, z in grids)

    suspect = np.zeros(len(xyz), bool)
    for cell in blockwise(cells, xyz):
        ordered = np.sort(cell)
        shared = ordered[1:][ordered[1:] == ordered[:-1]]
        if len(shared):
            suspect |= shared[np.minimum(np.searchsorted(shared, cell), len(shared) - 1)] == cell
    return suspect


def _tie_reach(model: Model, distance: float) -> Floats:
    xyz, count = model.nodes.xyz, len(model.nodes)
    reach = np.zeros(count)
    if not model.constraints.ties:
        return reach
    ties = [np.concatenate(tie) for tie in model.constraints.ties]
    shells = np.flatnonzero(marked(count + 1, *ties)[model.shells.nodes].any(axis=1))
    nodes = model.shells.nodes[shells]
    corners = np.where(nodes[:, :4] < 0, nodes[:, :1], nodes[:, :4])
    sides = norm(xyz[corners] - xyz[np.roll(corners, 1, axis=1)])
    shortest_side = np.where(sides > distance, sides, np.inf).min(axis=1)
    row, column = np.nonzero(nodes >= 0)
    at = nodes[row, column]
    thickness = max_by(at, np.nan_to_num(model.shells.thickness[shells])[row], count, 0.0)
    for tie in ties:
        reach[tie] = np.maximum(reach[tie], max(thickness[tie].max(initial=0.0), distance))
    return np.minimum(reach, -_REACH_PER_EDGE_LENGTH * max_by(at, -shortest_side[row], count))


def _facing_pairs(xyz: Floats, first: Ints, second: Ints, reach: Floats) -> Ints:
    """Nodes of a tie's two sides that are each other's nearest, and within reach."""
    if not len(first) or not len(second):
        return np.empty((0, 2), np.intp)
    first, second = np.unique(first), np.unique(second)
    gap, nearest = KDTree(xyz[second]).query(xyz[first])
    partner = second[nearest]
    is_mutual = first[KDTree(xyz[first]).query(xyz[partner])[1]] == first
    return np.stack([first, partner], axis=1)[is_mutual & (gap <= np.minimum(reach[first], reach[partner]))]
