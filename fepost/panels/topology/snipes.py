"""Gaps in the supports of plating: snipes, slots, limber holes and scallops."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import (
    argmax_by,
    components,
    label_count,
    marked,
    matches,
    pairs_within,
    run_starts,
    total_by,
)
from fepost.panels.structure import Gaps, Patches, Support
from fepost.panels.topology.edges import INTERIOR, EdgeTable, Hinges, pair_key

_LONGEST = 0.5  # a gap, over the spacing of the supports that run its way
_WIDEST = 0.25  # how far aside of the support's line the mesh may lead across a gap, over that spacing
_STRAYING = 2.0  # what a step costs for each mm that it ends aside of that line, beyond its length
_STRAIGHT_ON = np.cos(np.radians(50.0))
_SLACK = 1 + 1e-6


def slit_hinges(hinges: Hinges, support: Ints, patch: Ints) -> Ints:
    """The hinges at a support that has the same patch on both sides."""
    supported = np.flatnonzero(support[hinges.edge] != INTERIOR)
    return supported[patch[hinges.shell_a[supported]] == patch[hinges.shell_b[supported]]]


def outline_halves(table: EdgeTable, hinges: Hinges, support: Ints, slits: Ints) -> Bools:
    """Per half-edge, whether it is on its patch's outline."""
    on_outline = (support != INTERIOR)[table.edge]
    on_outline[hinges.a[slits]] = on_outline[hinges.b[slits]] = False
    return on_outline


@dataclass(frozen=True, eq=False)
class _Tips:
    """Where supports stop inside a patch, each with its last `edge` and the straight `length` behind it."""

    patch: Ints
    node: Ints
    edge: Ints
    heading: Floats
    length: Floats


def find_gaps(model: Model, table: EdgeTable, hinges: Hinges, support: Ints, patch: Ints) -> Gaps:
    """The bare stretches that lead on from a support's tip to the next support, if short enough to close.

    A gap must also be shorter than the support behind it, or a stub would count as a full support.
    """
    slits = slit_hinges(hinges, support, patch)
    stubs = slits[np.isin(support[hinges.edge[slits]], (Support.LINE, Support.JUNCTION))]
    if not len(stubs):
        return Gaps()
    xyz, owner = model.nodes.xyz, patch[hinges.shell_a[stubs]]
    near = marked(len(patch), owner)[patch][table.shell]
    outline = np.flatnonzero(near & outline_halves(table, hinges, support, slits))
    tips = _tips(xyz, table, hinges.edge[stubs], owner, _places(table, patch, outline))
    if not len(tips.node):
        return Gaps()
    is_bare = (support == INTERIOR)[table.edge]
    held = np.flatnonzero(near & ~is_bare)
    spacing = _spacing(model, table, patch, held, tips)
    longest = np.minimum(_LONGEST * _SLACK * spacing, 0.99 * tips.length)
    goals = np.unique(_places(table, patch, held))
    firm = _places(table, patch, held[support[table.edge[held]] != Support.FREE])
    # Two beams that face each other are one that is broken, and carries no moment there.
    is_beam = support[tips.edge] == Support.LINE
    breaks = pair_key(tips.patch[is_beam], tips.node[is_beam])
    return _crossings(
        xyz, table, patch, np.flatnonzero(near & is_bare), goals, firm, breaks, tips, longest, spacing
    )


def _places(table: EdgeTable, patch: Ints, halves: Ints) -> Ints:
    """The starts, then the ends, as nodes of one patch, so that no web hides its own tip on the plating."""
    return pair_key(np.tile(patch[table.shell[halves]], 2), np.r_[table.start[halves], table.end[halves]])


def _tips(xyz: Floats, table: EdgeTable, edge: Ints, owner: Ints, on_outline: Ints) -> _Tips:
    ends = table.nodes[edge]
    places, place, uses = np.unique(
        pair_key(np.repeat(owner, 2), ends.ravel()), return_inverse=True, return_counts=True
    )
    step = xyz[ends[:, 1]] - xyz[ends[:, 0]]
    outward = (unit(step)[:, None] * np.array([[-1.0], [1.0]])).reshape(-1, 3)
    # Only what runs straight on counts, or a web would lend its length to the short flange across it.
    order = np.argsort(place, kind="stable")
    a, b = (order[rows] for rows in pairs_within(place[order]))
    follows = -dot(outward[a], outward[b]) >= _STRAIGHT_ON
    stub = components(len(edge), a[follows] >> 1, b[follows] >> 1)
    length = total_by(stub, norm(step), label_count(stub))[stub]
    tip = np.flatnonzero(((uses == 1) & ~np.isin(places, on_outline))[place])
    return _Tips(owner[tip >> 1], ends.ravel()[tip], edge[tip >> 1], outward[tip], length[tip >> 1])


def _spacing(model: Model, table: EdgeTable, patch: Ints, held: Ints, tips: _Tips) -> Floats:
    """Per tip, its patch's area over half the length of the `held` half-edges that run its way."""
    count, owner = label_count(patch), patch[table.shell[held]]
    step = model.nodes.xyz[table.end[held]] - model.nodes.xyz[table.start[held]]
    along = unit(step)
    length = sum(
        total_by(owner, step[:, i] * along[:, j], count)[tips.patch] * tips.heading[:, i] * tips.heading[:, j]
        for i, j in np.ndindex(3, 3)
    )
    return np.asarray(2 * total_by(patch, np.nan_to_num(model.geometry.area), count)[tips.patch] / length)


def _crossings(
    xyz: Floats,
    table: EdgeTable,
    patch: Ints,
    bare: Ints,
    goals: Ints,
    firm: Ints,
    breaks: Ints,
    tips: _Tips,
    longest: Floats,
    spacing: Floats,
) -> Gaps:
    """The straightest way from each tip along `bare` half-edges to one of the `goals`, all at once.

    Those that are not `firm` lie on a free edge.
    """
    place = _places(table, patch, bare)
    order = np.argsort(place, kind="stable")
    place, onward = place[order], np.r_[table.end[bare], table.start[bare]][order]
    via, count = np.tile(table.edge[bare], 2)[order], len(tips.node)

    widest = np.minimum(_WIDEST * _SLACK * spacing, tips.length)

    # Each round adds one step to every way that is still the cheapest to its node, and always a step ahead.
    tip, node, cost, ahead = np.arange(count), tips.node, np.zeros(count), np.zeros(count)
    steps: list[tuple[Ints, Ints]] = []  # per round: each way's place in the round before, and its edge
    best, end, length = np.full(count, np.inf), np.full(count, -1), np.zeros(count)
    last_round, last_way, going = np.full(count, -1), np.zeros(count, np.intp), np.arange(count)
    while len(going):
        key = pair_key(tips.patch[tip[going]], node[going])
        first = np.searchsorted(place, key)
        row, at = expand_ranges(first, np.searchsorted(place, key, "right") - first)
        before = going[row]
        tip, node = tip[before], onward[at]
        reach = xyz[node] - xyz[tips.node[tip]]
        forward = dot(reach, tips.heading[tip])
        aside = norm(reach - forward[:, None] * tips.heading[tip])
        cost = (
            cost[before]
            + norm(xyz[table.nodes[via[at], 0]] - xyz[table.nodes[via[at], 1]])
            + _STRAYING * aside
        )
        is_open = (forward > ahead[before] + 1e-6 * spacing[tip]) & (forward <= longest[tip])
        ways = np.flatnonzero(is_open & (aside <= widest[tip]) & (cost < best[tip]))
        ways = ways[np.lexsort((cost[ways], node[ways], tip[ways]))]
        ways = ways[run_starts(tip[ways]) | run_starts(node[ways])]
        tip, node, cost, ahead = tip[ways], node[ways], cost[ways], forward[ways]
        steps.append((before[ways], via[at[ways]]))

        key = pair_key(tips.patch[tip], node)
        is_there = goals[np.minimum(np.searchsorted(goals, key), len(goals) - 1)] == key
        there, going = np.flatnonzero(is_there), np.flatnonzero(~is_there)
        there = there[(cheapest := argmax_by(tip[there], -cost[there], count))[cheapest >= 0]]
        done = tip[there]
        best[done], end[done], length[done] = cost[there], node[there], ahead[there]
        last_round[done], last_way[done] = len(steps) - 1, there

    # Two tips that face each other share one gap.
    is_break = np.isin(pair_key(tips.patch, tips.node), breaks) & np.isin(pair_key(tips.patch, end), breaks)
    # The end of a bar that butts on the plating does not cut it through to an opening.
    is_idle = (tips.length < _LONGEST * spacing) & ~np.isin(pair_key(tips.patch, end), firm)
    found = np.flatnonzero((end >= 0) & ~is_break & ~is_idle)
    found = found[~_overshoots(tips, end, found)[found]]
    pair = pair_key(np.minimum(tips.node, end)[found], np.maximum(tips.node, end)[found])
    found = found[np.unique(pair, return_index=True)[1]]
    last_round, way = last_round[found], last_way[found]
    edge, gap = [], []
    for number, (previous, through) in reversed(list(enumerate(steps))):
        gap.append(np.flatnonzero(last_round >= number))
        edge.append(through[way[gap[-1]]])
        way[gap[-1]] = previous[way[gap[-1]]]
    return Gaps(
        start=tips.node[found],
        end=end[found],
        follows=tips.edge[found],
        heading=tips.heading[found],
        length=length[found],
        edge=np.concatenate(edge),
        of_edge=np.concatenate(gap),
    )


def _overshoots(tips: _Tips, end: Ints, found: Ints) -> Bools:
    """Per tip, whether its way misses a facing tip that has reached it. The two would fence shells in."""
    row, met = matches(pair_key(tips.patch[found], end[found]), pair_key(tips.patch, tips.node))
    faces = -dot(tips.heading[found[row]], tips.heading[met]) >= _STRAIGHT_ON
    return marked(len(end), met[faces & (end[met] != tips.node[found[row]])])


def straightening(model: Model, patches: Patches, rows: Ints) -> tuple[Ints, Floats]:
    """Which of these `rows` of the outline start on a gap, and what moves each onto the support's line.

    A free mesh leads across a gap in a zigzag, which is no part of the panel's shape.
    """
    gaps, outline, xyz = patches.edges.gaps, patches.outline, model.nodes.xyz
    if not len(gaps):
        return np.empty(0, np.intp), np.empty((0, 3))
    own = rows[marked(len(patches.edges.nodes), gaps.edge)[outline.edge[rows]]]
    row, at = matches(outline.edge[own], gaps.edge)
    own, gap = np.tile(own[row], 2), np.tile(gaps.of_edge[at], 2)
    node = np.where(np.arange(len(own)) < len(row), outline.start[own], outline.end[own])
    places, first = np.unique(pair_key(outline.patch[own], node), return_index=True)
    near = np.flatnonzero(marked(len(xyz), node)[outline.start[rows]])
    row, at = matches(pair_key(outline.patch[rows[near]], outline.start[rows[near]]), places)
    gap, node = gap[first[at]], node[first[at]]
    reach, heading = xyz[node] - xyz[gaps.start[gap]], gaps.heading[gap]
    return near[row], dot(reach, heading)[:, None] * heading - reach


def joined_gaps(first: Gaps, second: Gaps) -> Gaps:
    """Two sets of gaps as one."""
    columns = {name: np.concatenate([values, vars(second)[name]]) for name, values in vars(first).items()}
    columns["of_edge"][len(first.edge) :] += len(first)
    return Gaps(**columns)
