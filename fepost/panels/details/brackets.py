"""Brackets: plates with two arms on other structure, and one edge that is free or has an edge stiffener."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.details.flanges import Flanges, row_lengths
from fepost.panels.graph import (
    argmax_by,
    components,
    label_count,
    least_by,
    marked,
    matches,
    max_by,
    total_by,
)
from fepost.panels.members import Part
from fepost.panels.openings.depth import in_line_beyond
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Support

# Of the triangle between the toes and the heel: a quarter circle leaves 0.43 of it, and a rectangle has 2.
_AREA_RANGE = (0.35, 1.6)
_CROOKED_ARMS = 1.2  # their length over that of two straight ones, for a scallop or a blunt top
_HEEL = np.cos(np.radians(40.0))
_STRAIGHT_ON = np.cos(np.radians(15.0))
_FLATTEST = 0.1  # depth over the edge's length
_ATTACHED, _STIFFENED = 0.8, 0.6  # the least shares of the arms and of the edge
_NOSE = 0.15  # of the edge's length


@dataclass(frozen=True, eq=False, kw_only=True)
class Brackets:
    """`depth` is from the heel to the edge. `stiffener` is the mean height of the edge stiffener, if any."""

    panel: Ints
    edge_length: Floats
    depth: Floats
    is_stiffened: Bools
    stiffener: Floats
    is_part_of_web: Bools  # its face plate runs on, or a mere stiffener divides it from plating in its plane


def find_brackets(joints: Joints, flanges: Flanges, part: Ints) -> Brackets:
    """The plane panels that have a bracket's outline. Noses at the toes are a part of the edge."""
    patches, outline, count = joints.patches, joints.patches.outline, len(joints.patches)
    is_stiffened = marked(len(outline.patch), flanges.row)
    is_open = (is_stiffened | (outline.support == Support.FREE)) & outline.is_outer
    may_be = marked(count, outline.patch[is_open]) & (part != Part.FLANGE) & ~patches.is_curved
    rows = np.flatnonzero(may_be[outline.patch] & outline.is_outer)
    panel, is_open, length = outline.patch[rows], is_open[rows], row_lengths(joints, rows)
    start, end = joints.points(outline.start[rows]), joints.points(outline.end[rows])

    def total(values: Floats, which: Bools) -> Floats:
        return total_by(panel[which], values[which], count)

    following = np.arange(1, len(rows) + 1)
    following[np.diff(panel, append=-1) != 0] = np.flatnonzero(np.diff(panel, prepend=-1))
    goes_on = is_open & is_open[following]
    run = components(len(rows), np.flatnonzero(goes_on), following[goes_on])
    run_length = total_by(run, length * is_open, label_count(run))[run]
    is_edge = is_open & (run == run[argmax_by(panel, run_length, count)[panel]])
    first, last = np.zeros((2, count, 3))
    begins, ends = following[~is_edge & is_edge[following]], is_edge & ~is_edge[following]
    first[panel[begins]], last[panel[ends]] = start[begins], end[ends]
    chord = norm(last - first)
    height = norm(cross(start - first[panel], unit(last - first)[panel]))
    heel, at = np.zeros((count, 3)), argmax_by(panel, np.where(is_edge, -1, height), count)[may_be]
    heel[may_be] = start[at]

    along = np.clip(dot(heel[panel] - start, end - start) / np.maximum(length, 1e-9) ** 2, 0, 1)
    distance = norm(start + along[:, None] * (end - start) - heel[panel])
    depth = least_by(panel[is_edge], distance[is_edge], count)
    arms, triangle = total(length, ~is_edge), norm(cross(first - heel, last - heel)) / 2
    is_attached = ~is_open & (joints.shell_count[outline.edge[rows]] > 1)
    is_attached |= ~is_open & (outline.support[rows] == Support.LINE)
    is_bracket = may_be & (chord > 0) & (depth >= _FLATTEST * chord)
    is_bracket &= (patches.area >= _AREA_RANGE[0] * triangle) & (patches.area <= _AREA_RANGE[1] * triangle)
    is_bracket &= arms <= _CROOKED_ARMS * (norm(first - heel) + norm(last - heel))
    is_bracket &= abs(dot(unit(first - heel), unit(last - heel))) < _HEEL
    is_bracket &= total(length, is_attached) >= _ATTACHED * arms
    # An edge that turns a corner is two: the tip of a tapered web, not a nose.
    bulge = max_by(
        panel[is_edge], (dot(start - first[panel], _outward(first, last, heel)[panel]))[is_edge], count
    )
    is_bracket &= bulge <= _NOSE * chord

    arm = np.flatnonzero(is_bracket[panel] & ~is_edge)
    is_lapped = (in_line_beyond(joints, rows[arm]) >= 0) & (outline.support[rows[arm]] != Support.JUNCTION)
    breadth = np.zeros(len(outline.patch))
    breadth[flanges.row] = flanges.breadth
    has_bar = is_edge & is_stiffened[rows]
    stiffened, found = total(length, has_bar), np.flatnonzero(is_bracket)
    return Brackets(
        panel=found,
        edge_length=chord[found],
        depth=depth[found],
        is_stiffened=(stiffened >= _STIFFENED * total(length, is_edge))[found],
        stiffener=(total(length * breadth[rows], has_bar) / np.maximum(stiffened, 1e-9))[found],
        is_part_of_web=marked(count, panel[arm[is_lapped]], _runs_on(joints, flanges, rows[has_bar]))[found],
    )


def _runs_on(joints: Joints, flanges: Flanges, rows: Ints) -> Ints:
    """The panels whose flange on these rows goes straight on along another, as a tapered floor's does."""
    outline = joints.patches.outline
    own, other = (np.append(outline.start[each], outline.end[each]) for each in (rows, flanges.row))
    at, beside = matches(own, other)
    one, two = np.tile(rows, 2)[at], np.tile(flanges.row, 2)[beside]
    a, b = (
        unit(joints.points(outline.end[each]) - joints.points(outline.start[each])) for each in (one, two)
    )
    return outline.patch[one[(outline.patch[one] != outline.patch[two]) & (abs(dot(a, b)) > _STRAIGHT_ON)]]


def _outward(first: Floats, last: Floats, heel: Floats) -> Floats:
    """The unit vector square to the line between the toes, away from the heel."""
    along = unit(last - first)
    return unit(first - heel - along * dot(first - heel, along)[:, None])
