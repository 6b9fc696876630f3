"""Stiffeners that share one plane with others, or with brackets: a frame, its knee and its deck beam.

Such shells are one patch. Each run of it that stands on plating under a shallow top is a leg, and takes the
shells up to that top. What no leg takes is a knee, a bracket or a floor.
"""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.graph import (
    argmax_by,
    components,
    label_count,
    marked,
    matches,
    run_starts,
    total_by,
    weighted_sum_by,
)
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import GENTLE, MOST, NO_CORNER, Rims, nearest_within
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.removal import divided
from fepost.panels.structure import Patches

_LEAST_TOP = 0.4  # of the root's length; knees take the rest
_SLENDER = 3.0  # the least length of the top, in depths
# Between two knees a shorter top will do, if it lies over the middle of a slender root.
_LEAST_WAIST = 0.2  # of the root's length
_SLENDER_ROOT = 5.0  # depths
_RING = 1.5  # openings this many times as large as the plate round them are the inside of a frame
_WIDE = 2.0  # the hydraulic diameter of an opening that is no manhole, in `stiffener_depth`
_CANDIDATES = 8  # edges of roots that are tried for each shell


@dataclass(frozen=True, eq=False)
class Legs:
    """The patches with each leg as one of its own.

    `of_row` follows their outline, and gives the leg whose root an edge is, or -1. A root runs on through
    the corner that another leg takes. A shell `is_joint` where its leg has a knee or another leg above it.
    """

    patches: Patches
    of_row: Ints
    is_joint: Bools


@dataclass(frozen=True, eq=False)
class _Roots:
    """The `row` of the rims of each edge of the roots. Its `length` takes in a scallop or slot after it."""

    row: Ints
    run: Ints
    start: Floats
    tangent: Floats
    inward: Floats
    length: Floats

    def take(self, chosen: Bools) -> "_Roots":
        return _Roots(**{name: column[chosen] for name, column in vars(self).items()})

    @property
    def middle(self) -> Floats:
        return self.start + self.tangent * self.length[:, None] / 2

    def place(self, at: Ints, points: Floats) -> tuple[Floats, Floats]:
        """How high the points are over these edges, and how far beyond their ends."""
        reach, half = points - self.start[at], self.length[at] / 2
        return dot(reach, self.inward[at]), abs(dot(reach, self.tangent[at]) - half) - half


@dataclass(frozen=True, eq=False)
class _Tops:
    """The `row` of the rims of each edge of the tops, the `run` that it lies over, and its height."""

    row: Ints
    run: Ints
    height: Floats


def whole(patches: Patches) -> Legs:
    """The patches, with none cut."""
    return Legs(patches, np.full(len(patches.outline.patch), -1), np.zeros(len(patches.of_shell), bool))


def cut_legs(joints: Joints, rims: Rims, stands: Bools, is_free: Bools, settings: FindingSettings) -> Legs:
    """Cut the patches of these rims, whose edges may stand on plating, or be free but for a flange."""
    patches = joints.patches
    is_weld = stands | (rims.is_attached & ~is_free)
    is_free = is_free & (patches.outline.is_outer[rims.row] | _is_ring(joints, rims, settings)[rims.patch])
    has_both = (marked(rims.count, rims.patch[is_free]) & marked(rims.count, rims.patch[stands]))[rims.patch]
    if not has_both.any():
        return whole(patches)
    loop = np.searchsorted(patches.outline.loop_start, rims.row, "right")
    roots = _roots(joints, rims, loop, np.flatnonzero(is_weld & has_both), settings)
    tops = _tops(joints, rims, loop, roots, np.flatnonzero(is_free & has_both), stands, settings)
    if not len(tops.row):
        return whole(patches)
    count = label_count(roots.run)
    roots = roots.take(marked(count, tops.run)[roots.run])
    run, is_joint = _runs_of_shells(joints, rims, roots, tops)

    pieces = divided(joints.model, patches, run)
    shells = np.flatnonzero(run >= 0)
    piece = pieces.of_shell[shells]
    leg = np.append(piece, -1)[argmax_by(run[shells], pieces.area[piece], count)]
    size, outline = len(patches.of_shell), pieces.outline
    near = np.flatnonzero(marked(len(joints.shell_count), rims.edge[roots.row])[outline.edge])
    root, at = matches(
        rims.edge[roots.row].astype(np.int64) * size + rims.shell[roots.row],
        outline.edge[near].astype(np.int64) * size + outline.shell[near],
    )
    of_row = np.full(len(outline.patch), -1)
    of_row[near[at]] = leg[roots.run[root]]
    return Legs(pieces, of_row, is_joint)


def _is_ring(joints: Joints, rims: Rims, settings: FindingSettings) -> Bools:
    """Per patch, whether it is a frame round its openings, and not a plate with holes in it."""
    patches = joints.patches
    arm = rims.middle - patches.centroid[rims.patch]
    swept = dot(cross(rims.tangent, arm), patches.normal[rims.patch]) * rims.length / 2
    is_inner = ~patches.outline.is_outer[rims.row]
    inside, girth = total_by(rims.patch, swept * is_inner, rims.count), rims.total(is_inner)
    # A frame's legs may run on far beyond it, so only their breadth counts against a wide opening.
    breadth = 2 * patches.area / np.maximum(girth + rims.total(~is_inner), 1e-9)
    is_wide = inside > girth * np.maximum(breadth, _WIDE * settings.stiffener_depth / 4)
    return np.asarray(is_wide | (inside >= _RING * patches.area))


def _next_in_loop(loop: Ints) -> Ints:
    following, first = np.arange(len(loop)) + 1, np.flatnonzero(run_starts(loop))
    following[np.append(first[1:], len(loop)) - 1] = first
    return following


def _roots(joints: Joints, rims: Rims, loop: Ints, rows: Ints, settings: FindingSettings) -> _Roots:
    """Join welded edges into runs, which end at corners but go on past scallops and slots."""
    start, end = joints.points(rims.start[rows]), joints.points(rims.end[rows])
    tangent, shell, after = rims.tangent[rows], rims.shell[rows], _next_in_loop(loop[rows])
    gap = start[after] - end
    follows = (dot(tangent, tangent[after]) >= NO_CORNER) & (norm(gap) <= settings.stiffener_depth)
    follows &= dot(gap, tangent) >= NO_CORNER * norm(gap)
    return _Roots(
        row=rows,
        run=components(len(rows), np.flatnonzero(follows), after[follows]),
        start=start,
        tangent=tangent,
        inward=unit(cross(joints.normals(shell) * joints.patches.shell_sign[shell, None], tangent)),
        length=rims.length[rows] + norm(gap) * follows,
    )


def _tops(
    joints: Joints,
    rims: Rims,
    loop: Ints,
    roots: _Roots,
    rows: Ints,
    stands: Bools,
    settings: FindingSettings,
) -> _Tops:
    """Of these free edges, those that are the top of a leg."""
    deepest, count = settings.stiffener_depth * (1 + 1e-6), label_count(roots.run)
    # A loop runs one way along the root and the other way along the top, so headings count as distance.
    foot = nearest_within(
        rims.patch[roots.row],
        np.hstack([roots.middle, 2 * deepest * roots.tangent]),
        rims.patch[rows],
        np.hstack([rims.middle[rows], -2 * deepest * rims.tangent[rows]]),
    )
    height, beyond = roots.place(foot, rims.middle[rows])
    is_top = (dot(rims.tangent[rows], roots.tangent[foot]) <= -GENTLE) & (height > 0) & (height <= deepest)
    is_top &= beyond <= rims.length[rows] / 2
    rows, foot, height = rows[is_top], foot[is_top], height[is_top]
    if not len(rows):
        return _Tops(rows, rows, height)
    run, length, after = roots.run[foot], rims.length[rows], _next_in_loop(loop[rows])
    follows = (rims.end[rows] == rims.start[rows[after]]) & (run == run[after])
    stretch = components(len(rows), np.flatnonzero(follows), after[follows])
    # The nose of a bracket, or the end of another leg, is shorter than it is high.
    length = length * (total_by(stretch, length, 0)[stretch] >= height)
    top = total_by(run, length, count)
    root = total_by(roots.run, roots.length, count)
    area = (1 - 1e-6) * total_by(run, length * height, count)
    middle = weighted_sum_by(roots.run, roots.middle, roots.length, count) / root[:, None]
    aside = total_by(run, length * dot(rims.middle[rows] - middle[run], roots.tangent[foot]), count)
    is_waist = (top >= _LEAST_WAIST * root) & (top * root >= _SLENDER_ROOT * area) & (abs(aside) < top**2 / 2)
    is_leg = is_waist | ((top >= _LEAST_TOP * root) & (top**2 >= _SLENDER * area))
    is_leg &= total_by(roots.run, roots.length * stands[roots.row], count) >= MOST * root
    ends = (roots.place(foot, joints.points(nodes[rows]))[0] for nodes in (rims.start, rims.end))
    kept = is_leg[run] & (length > 0)
    return _Tops(rows[kept], run[kept], np.maximum(*ends)[kept])


def _runs_of_shells(joints: Joints, rims: Rims, roots: _Roots, tops: _Tops) -> tuple[Ints, Bools]:
    """Per shell, the run whose leg it is in, or -1; and whether it lies in a joint.

    A shell of a joint goes only to a leg that has its property; if two have, to the longer.
    """
    model, of_shell, patch = joints.model, joints.patches.of_shell, rims.patch[roots.row]
    depth = tops.height[nearest_within(tops.run, rims.middle[tops.row], roots.run, roots.middle)]
    shells = np.flatnonzero(marked(rims.count + 1, patch)[of_shell])
    centre = model.geometry.centroid[shells]
    axis = roots.middle + roots.inward * depth[:, None] / 2
    at = nearest_within(patch, axis, of_shell[shells], centre, min(_CANDIDATES, len(patch))).ravel()
    row = np.repeat(np.arange(len(shells)), len(at) // len(shells))
    height, beyond = roots.place(at, centre[row])
    is_inside = (patch[at] == of_shell[shells[row]]) & (height > 0) & (height < depth[at])
    is_inside &= beyond < depth[at] / 2
    at, row, height, beyond = (each[is_inside] for each in (at, row, height, beyond))
    above = tops.row[nearest_within(tops.run, rims.middle[tops.row], roots.run[at], centre[row])]
    # The nearest edge of a graded top may be the next to the one overhead.
    ahead = dot(centre[row] - rims.middle[above], rims.tangent[above])
    toward = np.where(ahead > 0, rims.end[above], rims.start[above])
    node_uses = np.bincount(np.append(rims.start[tops.row], rims.end[tops.row]))
    is_joint = (abs(ahead) > rims.length[above] / 2) & (node_uses[toward] < 2)
    is_named = model.shells.property[rims.shell[above]] == model.shells.property[shells[row]]
    length = total_by(roots.run, roots.length, 0)[roots.run[at]].round()
    rank = (2 * is_named + (beyond <= 0)) * (length.max(initial=0) + 1) + length - height / depth[at]
    fit = np.flatnonzero(is_named | ~is_joint)
    best = argmax_by(row[fit], rank[fit], len(shells))
    best = fit[best[best >= 0]]
    run = np.full(len(of_shell), -1)
    run[shells[row[best]]] = roots.run[at[best]]
    return run, marked(len(run), shells[row[best[is_joint[best]]]])
