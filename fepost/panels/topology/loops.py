"""Ordering of the patches' boundary half-edges into loops."""

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.structure import Outline
from fepost.panels.topology.edges import EdgeTable, pair_key
from fepost.panels.topology.graph import components, label_count, marked, path_order, run_starts


def trace_outline(
    xyz: Floats, table: EdgeTable, halves: Ints, support: Ints, of_shell: Ints, sign: Floats, normal: Floats
) -> tuple[Outline, Bools]:
    """The outline made of `halves`, and per patch whether it has exactly one outer loop.

    `normal` is per patch. A patch whose boundary does not close gets no edges.
    """
    shell = table.shell[halves]
    is_forward, patch = sign[shell] > 0, of_shell[shell]
    start, end = table.start[halves], table.end[halves]
    start, end = np.where(is_forward, start, end), np.where(is_forward, end, start)
    leaving = np.argsort(pair_key(patch, start), kind="stable")
    halves, patch, start, end = halves[leaving], patch[leaving], start[leaving], end[leaving]
    arriving = np.argsort(pair_key(patch, end), kind="stable")
    unclosed = patch[end[arriving] != start]
    if len(unclosed):
        closed = halves[~marked(len(normal), unclosed)[patch]]
        return trace_outline(xyz, table, closed, support, of_shell, sign, normal)
    if not len(halves):
        return Outline(start, end, patch, halves, halves, np.zeros(1, np.intp), halves), np.zeros(
            len(normal), bool
        )

    successor = np.empty(len(halves), np.intp)
    successor[arriving] = np.arange(len(halves))
    _resolve_pinches(successor, arriving, xyz, start, end, patch, normal)
    loop = components(len(halves), np.arange(len(halves)), successor)
    count = label_count(loop)
    last = np.empty(count, np.intp)
    last[loop] = np.arange(len(loop))
    area = _enclosed_area(xyz, start, end, loop, start[last], normal[patch[last]])
    is_sound = np.bincount(patch[last][area > 0], minlength=len(normal)) == 1

    # Chained end to start, the loops make one path that a single graph search puts in order.
    last = last[np.lexsort((-area, patch[last]))]
    first = successor[last]
    successor[last] = np.roll(first, -1)
    order = path_order(successor, int(first[0]))
    halves, loop = halves[order], loop[order]
    edge = table.edge[halves]
    # The pieces of a side that was split at another mesh's nodes are put together again.
    begins = np.flatnonzero(run_starts(table.side[halves]) | run_starts(support[edge]) | run_starts(loop))
    head, tail = order[begins], order[np.append(begins[1:], len(order)) - 1]
    outline = Outline(
        start=start[head],
        end=end[tail],
        patch=patch[head],
        shell=table.shell[halves[begins]],
        support=support[edge[begins]],
        loop_start=np.append(np.flatnonzero(run_starts(loop[begins])), len(begins)),
        edge=edge[begins],
    )
    return outline, is_sound


def _enclosed_area(xyz: Floats, start: Ints, end: Ints, loop: Ints, origin: Ints, normal: Floats) -> Floats:
    """Per loop, seen from its `normal`; negative if clockwise."""
    base = origin[loop]
    p = [column[start] - column[base] for column in np.ascontiguousarray(xyz.T)]
    q = [column[end] - column[base] for column in np.ascontiguousarray(xyz.T)]
    twice = [np.bincount(loop, p[i] * q[j] - p[j] * q[i]) for i, j in ((1, 2), (2, 0), (0, 1))]
    return dot(np.stack(twice, axis=1).astype(float), normal) / 2


def _resolve_pinches(
    successor: Ints, arriving: Ints, xyz: Floats, start: Ints, end: Ints, patch: Ints, normal: Floats
) -> None:
    """Where a patch touches itself at a node, pair the edges that bound the same gap, so no loop crosses.

    Rows are sorted by patch and start, and `arriving[i]` ends where row i starts.
    """
    is_first = run_starts(start) | run_starts(patch)
    rows = np.flatnonzero(~(is_first & np.append(is_first[1:], True)))
    if not len(rows):
        return
    pinch = np.cumsum(is_first[rows]) - 1
    head, size = np.flatnonzero(is_first[rows])[pinch], np.bincount(pinch)[pinch]
    here = xyz[start[rows]]
    onward, back = xyz[end[rows]] - here, xyz[start[arriving[rows]]] - here
    up = normal[patch[rows]]
    y_axis = unit(np.cross(up, onward[head]))
    x_axis = np.cross(y_axis, up)
    out_angle, in_angle = (np.arctan2(dot(v, y_axis), dot(v, x_axis)) for v in (onward, back))
    out_order, in_order = np.lexsort((out_angle, pinch)), np.lexsort((in_angle, pinch))
    # Anticlockwise round the node, a gap opens at an arriving edge and closes at the next leaving one.
    skip = out_angle[out_order[head]] < in_angle[in_order[head]]
    partner = head + (np.arange(len(rows)) - head + skip) % size
    successor[arriving[rows[in_order]]] = rows[out_order[partner]]
