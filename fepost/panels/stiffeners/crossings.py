"""Where webs and bulkheads cross stiffeners, tightly or with slots and scallops."""

import numpy as np
from scipy.spatial import KDTree

from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.graph import argmax_by, components, label_count, marked
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.segments import Segments

_ASIDE = 0.35  # the least share of a supporting edge's direction that is square to the stiffener
_SAME_PLACE = 10.0  # mm; the gaps on the two sides of a stiffener are of one web
_ON_WEB = 0.45  # stiffener depths from the middle of its web, which leaves out its root and its flange


def firm_crossings(joints: Joints, segments: Segments, node: Ints, firm: Ints) -> tuple[Bools, Floats]:
    """The tips with a `firm` edge leading away on each side with plating; and how far beyond each it lies.

    The gap of a slot or scallop stands for the edge that it follows, if the web is welded to the stiffener:
    at its root on the other side, or higher up. The mesh need have no node where such a web crosses the root.
    """
    beyond = np.zeros(len(node))
    if not len(firm):
        return np.zeros(len(node), bool), beyond
    slots, landing = _slots(joints, firm)
    ends = np.vstack([joints.patches.edges.nodes[firm], slots]).ravel()
    order, number = np.argsort(ends, kind="stable"), np.bincount(ends, minlength=len(joints.model.nodes))
    tips = np.flatnonzero(number[node])
    row, at = expand_ranges((np.cumsum(number) - number)[node[tips]], number[node[tips]])
    tip, at = tips[row], order[at]
    away = joints.points(ends[at ^ 1]) - joints.points(node[tip])
    rows = np.flatnonzero((at >= 2 * len(firm)) & (at & 1 == 1))
    slot, on_slot = (at[rows] >> 1) - len(firm), tip[rows]
    away[rows] = joints.points(slots[slot, 0]) - landing[slot]
    across = cross(segments.tangent.take(tip >> 1, axis=0), segments.normal.take(tip >> 1, axis=0))
    aside = dot(unit(away), across)
    left, right = marked(len(node), tip[aside < -_ASIDE]), marked(len(node), tip[aside > _ASIDE])
    is_crossed = np.where(np.repeat(segments.is_open, 2), left | right, left & right)

    is_welded = marked(len(node), tip[(abs(aside) > _ASIDE) & (at < 2 * len(firm))])
    is_loose = is_crossed[on_slot] & ~is_welded[on_slot]
    tip, place = on_slot[is_loose], landing[slot[is_loose]]
    if len(tip):
        is_welded[tip] = segments.is_gap[tip >> 1] | _is_joined_above(joints, segments, tip >> 1, place)
        outward = segments.tangent[tip >> 1] * (2 * (tip & 1) - 1)[:, None]
        beyond[tip] = dot(place - joints.points(node[tip]), outward) * ~segments.is_gap[tip >> 1]
    return is_crossed & is_welded, beyond * is_welded


def _slots(joints: Joints, firm: Ints) -> tuple[Ints, Floats]:
    """The start and end (n, 2) of the gaps in firm edges, and where each would end if it led straight on.

    Those that would end in one place are given the same node: that of the firm edge there, if there is one.
    """
    gaps = joints.patches.edges.gaps
    rows = np.flatnonzero(np.isin(gaps.follows, firm))
    start, end = gaps.start[rows], gaps.end[rows]
    landing = joints.points(start) + gaps.heading[rows] * gaps.length[rows, None]
    place = components(len(rows), *KDTree(landing).query_pairs(_SAME_PLACE, output_type="ndarray").T)
    nearest = argmax_by(place, -norm(joints.points(end) - landing), label_count(place))
    end = end[nearest[place]]
    if len(rows):
        nodes = np.unique(joints.patches.edges.nodes[firm])
        distance, at = KDTree(joints.points(nodes), balanced_tree=False).query(landing)
        end = np.where(distance < _SAME_PLACE, nodes[at], end)
    return np.column_stack([start, end]), landing


def _is_joined_above(joints: Joints, segments: Segments, rows: Ints, place: Floats) -> Bools:
    """Whether other plating joins the webs of these segments above these places on their roots."""
    depth = np.nan_to_num(segments.depth[rows])
    middle = place + segments.normal[rows] * (segments.side[rows] * depth / 2)[:, None]
    joins = joints.points(joints.patches.edges.nodes[joints.shell_count > 2]).mean(axis=1)
    distance = KDTree(joins, balanced_tree=False).query(middle)[0]
    return np.asarray((segments.strip[rows] >= 0) & (distance < _ON_WEB * depth))
