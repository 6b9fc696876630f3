"""The shells that can be no part of a panel: degenerate, duplicate and unconnected ones."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, norm
from fepost.panels.graph import marked
from fepost.panels.topology.messages import Reason, about
from fepost.panels.topology.nodes import JoinedNodes

_FINDINGS = {
    Reason.DEGENERATE: "Degenerate shells are not assessed",
    Reason.DUPLICATE: "Duplicate shells, which share all their corners with another, are not assessed",
    Reason.UNCONNECTED: "Unconnected shells are not assessed",
}


def shell_corners(model: Model, joined: JoinedNodes) -> Ints:
    """Joined corner nodes (n, 4); a triangle's fourth repeats its first."""
    nodes = model.shells.nodes
    corners = joined.root.astype(np.int32).take(nodes[:, :4])
    corners[:, 3] = np.where(nodes[:, 3] < 0, corners[:, 0], corners[:, 3])
    return corners


def screen_shells(
    model: Model, joined: JoinedNodes, corners: Ints, distance: float
) -> tuple[Ints, list[str]]:
    """Each shell's `Reason` for being left out, and warnings that name them."""
    reason = np.zeros(len(corners), np.int32)
    reason[_is_degenerate(model, corners, distance)] = Reason.DEGENERATE
    reason[_duplicates(model, corners, reason == 0)] = Reason.DUPLICATE
    reason[_is_unconnected(model, joined, corners, reason == 0)] = Reason.UNCONNECTED
    warnings = []
    for code, finding in _FINDINGS.items():
        warnings += about(model, model.shells, np.flatnonzero(reason == code), finding)
    return reason, warnings


def _is_degenerate(model: Model, corners: Ints, distance: float) -> Bools:
    """Which shells have under three distinct corners, or are no wider than the joining distance."""

    def of_block(nodes: Ints, area: Floats) -> tuple[Bools]:
        a, b, c, d = nodes.T
        points = [model.nodes.xyz.take(each, axis=0) for each in (a, b, c, d)]
        size = np.maximum(norm(points[2] - points[0]), norm(points[3] - points[1]))
        sides = (a != b).astype(np.int8) + (b != c) + (c != d) + (d != a)
        return ((sides < 3) | (a == c) | (b == d) | ~(area > distance * size / 2),)

    return blockwise(of_block, corners, model.geometry.area)[0]


def _duplicates(model: Model, corners: Ints, is_kept: Bools) -> Ints:
    """The shells that lie on the same corners as another, all but the thinnest."""
    # A sum of scrambled node numbers does not depend on their order; equal sums are then compared in full.
    scrambled = np.random.default_rng(0).integers(1 << 60, size=len(model.nodes))

    def summed(nodes: Ints) -> tuple[Ints]:
        a, b, c, d = nodes.T
        terms = [scrambled.take(this) * (this != last) for this, last in ((a, d), (b, a), (c, b), (d, c))]
        return (terms[0] + terms[1] + terms[2] + terms[3],)

    (checksum,) = blockwise(summed, corners)
    ordered = np.sort(checksum[is_kept])
    suspects = np.flatnonzero(is_kept & np.isin(checksum, ordered[1:][ordered[1:] == ordered[:-1]]))
    rows = corners[suspects]
    rows = np.sort(np.where(rows != np.roll(rows, 1, axis=1), rows, -1), axis=1)
    shells = model.shells
    order = np.lexsort((shells.ids[suspects], shells.instance[suspects], shells.thickness[suspects], *rows.T))
    return suspects[order[1:][(rows[order[1:]] == rows[order[:-1]]).all(axis=1)]]


def _is_unconnected(model: Model, joined: JoinedNodes, corners: Ints, is_kept: Bools) -> Bools:
    """Which shells have no corner that is shared with another element, constrained or tied."""
    count, held = len(model.nodes), model.constraints
    is_distinct = (corners != np.roll(corners, 1, axis=1)) & is_kept[:, None]
    is_attached = (np.bincount(corners[is_distinct], minlength=count) > 1) | (joined.reach > 0)
    a, b, c, d = is_attached.take(corners).T
    is_alone = is_kept & ~(a | b | c | d)
    if is_alone.any():
        others = (joined.of(nodes) for nodes in (model.lines.nodes, held.node, held.rigid_nodes))
        is_alone[is_alone] = ~marked(count + 1, *others)[corners[is_alone]].any(axis=1)
    return is_alone
