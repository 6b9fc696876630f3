"""Ordering of the patches' boundary half-edges into loops."""

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.graph import cycles, label_count, marked, path_order, run_starts, sum_by
from fepost.panels.structure import Outline
from fepost.panels.topology.edges import EdgeTable, pair_key


def trace_outline(
    xyz: Floats, table: EdgeTable, halves: Ints, support: Ints, of_shell: Ints, sign: Floats, normal: Floats
) -> tuple[Outline, Bools]:
    """The outline made of `halves`, and per patch whether it has exactly one outer loop.

    `normal` is per patch. A patch whose boundary does not close gets no edges.
    """
    if not len(halves):
        nothing = Outline(halves, halves, halves, halves, halves, np.zeros(1, np.intp), halves)
        return nothing, np.zeros(len(normal), bool)
    halves, patch, start, end = _directed(table, halves, of_shell, sign)
    arriving = np.argsort(pair_key(patch, end), kind="stable")
    unclosed = patch[end[arriving] != start]
    if len(unclosed):
        closed = halves[~marked(len(normal), unclosed)[patch]]
        return trace_outline(xyz, table, closed, support, of_shell, sign, normal)

    successor = np.empty(len(halves), np.intp)
    successor[arriving] = np.arange(len(halves))
    _resolve_pinches(successor, arriving, xyz, start, end, patch, normal)
    del arriving
    loop = cycles(successor)
    side = table.side[halves]
    # Any edge will do as a loop's last, provided that it ends a shell's side.
    closing = np.flatnonzero(side[successor] != side)
    last = np.empty(label_count(loop), np.intp)
    last[loop[closing]] = closing
    owner = patch[last]
    # A patch's only loop is its outer one, and need not be measured.
    is_only = np.bincount(owner)[owner] == 1
    rows = np.flatnonzero(~is_only[loop])
    area = _enclosed_area(xyz, start[rows], end[rows], loop[rows], start[last], normal[owner])
    is_sound = np.bincount(owner[is_only | (area > 0)], minlength=len(normal)) == 1

    # Chained end to start, the loops make one path that a single graph search puts in order.
    last = last[np.lexsort((-area, owner))]
    first = successor[last]
    successor[last] = np.roll(first, -1)
    order = path_order(successor, int(first[0]))
    edge, side, starts_loop = table.edge[halves[order]], side[order], run_starts(loop[order])
    kind = support[edge]
    # The pieces of a side that was split at another mesh's nodes are put together again.
    begins = run_starts(side) | run_starts(kind) | starts_loop
    del halves, successor, loop, closing
    kept = slice(None) if begins.all() else begins  # a slice copies nothing
    head, tail = order[kept], order[np.roll(begins, -1)]
    outline = Outline(
        start=start[head],
        end=end[tail],
        patch=patch[head],
        shell=side[kept] >> 2,
        support=kind[kept],
        loop_start=np.append(np.flatnonzero(starts_loop[kept]), len(head)),
        edge=edge[kept],
    )
    return outline, is_sound


def _directed(table: EdgeTable, halves: Ints, of_shell: Ints, sign: Floats) -> tuple[Ints, Ints, Ints, Ints]:
    """The half-edges with their patch, start and end, turned to the patch's side; by patch, then start."""
    shell = table.shell[halves]
    patch, start, end = of_shell[shell], table.start[halves], table.end[halves]
    backward = np.flatnonzero((sign < 0)[shell])
    start[backward], end[backward] = end[backward], start[backward]
    order = np.argsort(pair_key(patch, start), kind="stable")
    return halves[order], patch[order], start[order], end[order]


def _enclosed_area(xyz: Floats, start: Ints, end: Ints, loop: Ints, origin: Ints, normal: Floats) -> Floats:
    """Per loop, seen from its `normal`; negative if clockwise."""
    base = xyz[origin[loop]]
    return dot(sum_by(loop, np.cross(xyz[start] - base, xyz[end] - base), len(origin)), normal) / 2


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
