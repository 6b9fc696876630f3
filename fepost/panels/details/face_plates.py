"""The lengths over which nothing holds a girder's face plate sideways."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.details.flanges import Flanges
from fepost.panels.graph import argmax_by, components, label_count, marked, matches, sum_by, total_by
from fepost.panels.members import Part, Role, Spans
from fepost.panels.openings.depth import follow_sheet
from fepost.panels.stiffeners.joints import Joints

_SQUARE = np.cos(np.radians(46.0))
_REACH = 200.0  # mm; how far short of the face plate a bracket may end


@dataclass(frozen=True, eq=False, kw_only=True)
class FlangeGaps:
    """Flange `i` lies in gap `of_flange[i]`, or -1. Sizes are per gap; a short one has no `web_depth`."""

    of_flange: Ints
    length: Floats
    web_depth: Floats
    holders: Ints  # the panels that hold a face plate
    holder_gap: Ints  # a gap that each of those ends


def find_flange_gaps(
    joints: Joints, spans: Spans, flanges: Flanges, is_web: Bools, part: Ints, shortest: float
) -> FlangeGaps:
    """Divide the face plates at brackets, crossing members and constraints. `is_web` is per outline row."""
    patches, outline = joints.patches, joints.patches.outline
    chosen = np.flatnonzero(is_web[flanges.row])
    row, length = flanges.row[chosen], flanges.length[chosen]
    node = np.append(outline.start[row], outline.end[row])
    web = np.tile(outline.patch[row], 2)
    tangent = np.tile(unit(joints.points(outline.end[row]) - joints.points(outline.start[row])), (2, 1))
    normal = np.tile(joints.normals(outline.shell[row]), (2, 1))

    end, holder = _held_by_panels(joints, part, node, web, tangent)
    is_held = marked(len(node), end, _held_by_beams(joints, spans, node, normal))
    is_held |= joints.holds(node, normal)
    is_held = marked(len(patches.node_root), node[is_held])[node]
    free = np.flatnonzero(~is_held)
    one, other = matches(node[free], node[free])
    gap = components(len(row), free[one] % len(row), free[other] % len(row)) if len(row) else row
    count = label_count(gap)
    # A face plate that is cut square, and held along itself only, goes on beyond a symmetry plane.
    is_last = ~is_held & (np.bincount(node, minlength=1)[node] == 1)
    is_mirrored = marked(count, np.tile(gap, 2)[is_last & joints.holds(node, tangent)])
    size = total_by(gap, length, count) * (1 + is_mirrored)

    long = np.flatnonzero(size[gap] > shortest)
    of_flange = np.full(len(flanges), -1)
    of_flange[chosen] = gap
    return FlangeGaps(
        of_flange=of_flange,
        length=size,
        web_depth=_web_depth(joints, row[long], gap[long], length[long], count),
        holders=holder,
        holder_gap=np.tile(gap, 2)[end],
    )


def _held_by_panels(joints: Joints, part: Ints, node: Ints, web: Ints, tangent: Floats) -> tuple[Ints, Ints]:
    """Which of these nodes a panel holds that stands across their web, and that panel."""
    patches, outline = joints.patches, joints.patches.outline
    rows = np.flatnonzero(marked(len(patches), web)[outline.patch] & (joints.shell_count[outline.edge] > 1))
    at, shell = joints.shells_at(outline.edge[rows])
    row, panel = rows[at], patches.of_shell[shell]
    stands = abs(dot(joints.normals(shell), joints.normals(outline.shell[row]))) < _SQUARE
    stands &= (panel >= 0) & (part[panel] != Part.FLANGE)
    row, panel, shell = (np.tile(each[stands], 2) for each in (row, panel, shell))
    tip = np.where(np.arange(len(row)) < len(row) // 2, outline.start[row], outline.end[row])
    # The ends of each line of contact, which only one of its edges has.
    line = outline.patch[row].astype(np.int64) * len(patches) + panel
    _, first, number = np.unique(np.stack([line, tip]), axis=1, return_index=True, return_counts=True)
    first = first[number == 1]
    at, end = matches(outline.patch[row[first]], web)
    distance = norm(joints.points(tip[first[at]]) - joints.points(node[end]))
    distance[abs(dot(joints.normals(shell[first[at]]), tangent[end])) < _SQUARE] = np.inf
    nearest = argmax_by(at, -distance, len(first))
    nearest = nearest[nearest >= 0]
    nearest = nearest[distance[nearest] <= _REACH]
    return end[nearest], panel[first[at[nearest]]]


def _held_by_beams(joints: Joints, spans: Spans, node: Ints, normal: Floats) -> Ints:
    """Which of these nodes the face plate of a crossing girder, or a girder of beams, holds."""
    edge = np.flatnonzero(np.append(spans.role != Role.STIFFENER, False)[spans.of_edge])
    ends = joints.patches.edges.nodes[edge]
    at, other = matches(node, ends.ravel())
    along = unit(joints.points(ends[other // 2, 1]) - joints.points(ends[other // 2, 0]))
    return at[abs(dot(along, normal[at])) > _SQUARE]


def _web_depth(joints: Joints, row: Ints, gap: Ints, length: Floats, count: int) -> Floats:
    """The mean depth in each gap, measured once in each panel; NaN where the web has no far edge."""
    outline = joints.patches.outline
    start, end = joints.points(outline.start[row]), joints.points(outline.end[row])
    middle, panel = (start + end) / 2, outline.patch[row]
    pairs, group = np.unique(gap.astype(np.int64) * len(joints.patches) + panel, return_inverse=True)
    weight = total_by(group, length, len(pairs))
    centre = sum_by(group, middle * length[:, None], len(pairs)) / weight[:, None]
    at = argmax_by(group, -norm(middle - centre[group]), len(pairs))
    inward = unit(cross(joints.patches.normal[panel[at]], (end - start)[at]))
    # Off the edge's middle, since a regular mesh may have a node opposite it.
    foot, depth = follow_sheet(joints, panel[at], (middle + 0.013 * (end - start))[at], inward)
    weight = weight * (foot >= 0)
    whole = total_by(gap[at], weight, count)
    return total_by(gap[at], weight * depth, count) / np.where(whole > 0, whole, np.nan)
