"""Line elements joined end to end, and divided where they are held."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import components, label_count, marked, matches
from fepost.panels.pillars.holds import Holds, holds_both_ways, outer

_STRAIGHT_ON = np.cos(np.radians(10.0))
_MOST_ELEMENTS_ON_A_BRACKET = 50


@dataclass(frozen=True, eq=False)
class Chains:
    """The pillars' unsupported lengths: that of each segment, and which have an end that nothing holds."""

    of_segment: Ints
    has_loose_end: Bools


def run_on_along_plating(xyz: Floats, ends: Ints, is_free: Bools, is_attached: Bools, holds: Holds) -> Bools:
    """The free elements, and the attached ones that carry them straight on to a node held both ways.

    A pillar does not end at the toe of a bracket, which holds it in one direction only.
    """
    is_taken, front = is_free.copy(), np.flatnonzero(is_free)
    for _ in range(_MOST_ELEMENTS_ON_A_BRACKET):
        node, away = ends[front].ravel(), _leaving(xyz, ends[front])
        node, away = node[holds.on_plating[node]], away[holds.on_plating[node]]
        line, end = np.nonzero(marked(len(xyz), node)[ends] & (is_attached & ~is_taken)[:, None])
        tip, onward = matches(node, ends[line, end])
        line, end = line[onward], end[onward]
        is_straight = -dot(away[tip], unit(xyz[ends[line, 1 - end]] - xyz[node[tip]])) > _STRAIGHT_ON
        tip, line = tip[is_straight], line[is_straight]
        if not len(line):
            break
        front = np.unique(line[~holds_both_ways(holds.at(node[tip]), away[tip])])
        is_taken[front] = True
    return is_taken


def find_chains(xyz: Floats, ends: Ints, holds: Holds) -> Chains:
    """Join segments (n, 2) of distinct nodes into unsupported lengths. Tip 2i + j is end j of segment i."""
    node, away, count = ends.ravel(), _leaving(xyz, ends), len(ends)
    tip, other = matches(node, node)
    tip, other = tip[tip != other], other[tip != other]
    is_elbow = (np.bincount(node)[node] == 2) & ~holds.is_fastened[node]
    goes_on = is_elbow[tip] | (-dot(away[tip], away[other]) > _STRAIGHT_ON)
    member = components(count, tip[goes_on] // 2, other[goes_on] // 2)[np.arange(2 * count) // 2]

    # A crossing member braces only if it is itself fastened at some other node.
    fastenings = np.bincount(member, holds.is_fastened[node])[member]
    here = (1 + np.bincount(tip[goes_on], minlength=len(node))) * holds.is_fastened[node]
    braces = (member[tip] != member[other]) & (fastenings > here)[other]
    hold = holds.at(node)
    np.add.at(hold, tip[braces], outer(away[other[braces]]))
    is_held = holds_both_ways(hold, away)

    links = goes_on & ~(is_held[tip] & is_held[other])
    of_segment = components(count, tip[links] // 2, other[links] // 2)
    is_end = ~marked(len(node), tip[links])
    is_carried = is_held | holds.on_plating[node] | holds.is_linked[node] | marked(len(node), tip[braces])
    loose = np.flatnonzero(is_end & ~is_carried)
    return Chains(of_segment, marked(label_count(of_segment), of_segment[loose // 2]))


def segment_lengths(xyz: Floats, ends: Ints) -> Floats:
    """The distance between each pair of nodes."""
    return norm(xyz[ends[:, 1]] - xyz[ends[:, 0]])


def _leaving(xyz: Floats, ends: Ints) -> Floats:
    """At each tip, the direction into its segment."""
    return unit(xyz[ends[:, ::-1].ravel()] - xyz[ends.ravel()])
