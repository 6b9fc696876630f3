"""Patches measured as bands: a root along which they are attached, and a top that runs parallel to it."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import (
    argmax_by,
    label_count,
    least_by,
    marked,
    max_by,
    run_starts,
    sum_by,
    total_by,
    weighted_sum_by,
)
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Support

NO_CORNER = np.cos(np.radians(35.0))
_PARALLEL = np.cos(np.radians(3.0))
GENTLE = np.cos(np.arctan(1 / 6))  # a top that falls faster is an end, or a bracket
_OBLIQUE = np.cos(np.radians([80.0, 10.0]))
_LEAST_TOP = 0.25  # of the root's length; tapered ends take the rest
_FILL = (0.62, 2.0)  # area over length times mean depth; a triangle has 0.5
_SLENDER_TAPER = 6.0  # the least length of a band with no parallel top, in its greatest depths
_WEDGE = 0.1  # a plate that tapers to less than this share of its depth is no band
_MIDSPAN = 0.3  # of the length, each way from the middle
_DRAIN_HOLE = 1.0  # the greatest girth of a hole in a band, in depths
MOST = 0.6  # the share of a band's top that decides what it is


@dataclass(frozen=True, eq=False)
class Rims:
    """The edges round some patches, in the outline's order. `is_open` edges have no other shell."""

    count: int  # of all patches
    row: Ints  # of the outline
    patch: Ints
    edge: Ints
    shell: Ints
    support: Ints
    start: Ints
    end: Ints
    middle: Floats
    tangent: Floats
    length: Floats
    is_open: Bools
    is_attached: Bools

    def total(self, which: Bools) -> Floats:
        """Per patch, the length of these edges."""
        return total_by(self.patch, self.length * which, self.count)


@dataclass(frozen=True, eq=False)
class Bands:
    """Patches measured as strips, such as webs and flanges, with a root and a top along it.

    The first three masks follow the rims; the rest is per patch. `depth` is that of the weakest section,
    sniped ends apart, and `highest` is how far any of the patch is from its root.
    """

    rims: Rims
    is_root: Bools
    is_top: Bools
    is_oblique: Bools
    is_band: Bools
    length: Floats
    depth: Floats
    mean_depth: Floats
    highest: Floats

    def top_share(self, which: Bools) -> Floats:
        """Per patch, how much of its top these edges are."""
        return self.rims.total(self.is_top & which) / np.maximum(self.rims.total(self.is_top), 1e-9)


def rims_of(joints: Joints, chosen: Bools) -> Rims:
    """The edges of the chosen patches' outer loops."""
    outline, rows = joints.patches.outline, np.empty(0, np.intp)
    if chosen.any():
        rows = np.flatnonzero(chosen[outline.patch] & outline.is_outer)
    return rims_at(joints, rows)


def rims_at(joints: Joints, rows: Ints) -> Rims:
    """These rows of the outline."""
    outline = joints.patches.outline
    start, end = joints.points(outline.start[rows]), joints.points(outline.end[rows])
    edge, support = outline.edge[rows], outline.support[rows]
    return Rims(
        count=len(joints.patches),
        row=rows,
        patch=outline.patch[rows],
        edge=edge,
        shell=outline.shell[rows],
        support=support,
        start=outline.start[rows],
        end=outline.end[rows],
        middle=(start + end) / 2,
        tangent=unit(end - start),
        length=norm(end - start),
        is_open=(joints.shell_count[edge] == 1) & (support <= Support.LINE),
        is_attached=(joints.shell_count[edge] > 1) & np.isin(support, (Support.JUNCTION, Support.KNUCKLE)),
    )


def measure_bands(joints: Joints, rims: Rims, is_root: Bools) -> Bands:
    """Measure patches as bands with these roots, to which is added what is attached in line with them."""
    patch, count = rims.patch, rims.count
    has_root = marked(count, patch[is_root])
    along, height = _over_root(rims, is_root, rims.middle)
    ends = [_over_root(rims, is_root, joints.points(nodes))[1] for nodes in (rims.start, rims.end)]
    low, high = np.minimum(*ends), np.maximum(*ends)
    # A loop runs one way along the root, and the other way along the top.
    heading = np.where(has_root[patch], dot(rims.tangent, along), 0.0)
    # Under a knee a band has no top of its own.
    faces_away = (heading < 0) & ~((rims.support == Support.LINE) & (joints.shell_count[rims.edge] > 1))
    is_gentle, is_parallel = faces_away & (heading <= -GENTLE), faces_away & (heading <= -_PARALLEL)
    is_tapered = rims.total(is_parallel) < MOST * rims.total(is_gentle)
    is_top = np.where(is_tapered[patch], is_gentle, is_parallel)
    top = rims.total(is_top)
    mean_depth = total_by(patch, rims.length * height * is_top, count) / np.maximum(top, 1e-9)
    is_root = is_root | ((heading >= _PARALLEL) & rims.is_attached & (height < 0.05 * mean_depth[patch]))

    length, area = rims.total(is_root), joints.patches.area
    rows = np.flatnonzero(is_top | _weakens(rims, is_root, is_top, heading))
    depth = least_by(patch[rows], low[rows], count)
    depth[np.isinf(depth)] = 0.0
    greatest = max_by(patch[is_top], high[is_top], count, 0.0)

    is_band = has_root & (joints.patches.reason == 0) & (_largest_holes(joints) <= _DRAIN_HOLE * depth)
    is_band &= (top >= _LEAST_TOP * length) & (depth >= _WEDGE * greatest)
    is_band &= (rims.total(is_parallel) >= _LEAST_TOP * length) | (length >= _SLENDER_TAPER * greatest)
    own_length = rims.total(is_root & (joints.patches.of_shell[rims.shell] == patch))
    is_band &= (area >= _FILL[0] * own_length * mean_depth) & (area <= _FILL[1] * length * mean_depth)
    is_oblique = (abs(heading) > _OBLIQUE[0]) & (abs(heading) < _OBLIQUE[1])
    highest = max_by(patch, high, count, 0.0)
    return Bands(rims, is_root, is_top, is_oblique, is_band, length, depth, mean_depth, highest)


def find_outstands(joints: Joints) -> Bands:
    """The bands with an open top: flat bars, flanges, and plating that overhangs its last support."""
    outline, count = joints.patches.outline, len(joints.patches)
    is_open = (joints.shell_count == 1)[outline.edge] & (outline.support <= Support.LINE)
    rims = rims_of(joints, marked(count, outline.patch[is_open]))
    bands = measure_bands(joints, rims, longest_runs(rims, rims.is_attached))
    bands.is_band[bands.top_share(rims.is_open) < MOST] = False
    return bands


def nearest_within(
    label: Ints, points: Floats, query_label: Ints, query_points: Floats, number: int = 1
) -> Ints:
    """For each query, the `number` nearest of the points that have its label; others come last."""
    apart = 4 * float(np.ptp(np.vstack([points, query_points]))) + 1
    tree = KDTree(np.column_stack([points, label * apart]), balanced_tree=False)
    return np.asarray(tree.query(np.column_stack([query_points, query_label * apart]), number)[1])


def longest_runs(rims: Rims, chosen: Bools) -> Bools:
    """The edges of each patch's longest smooth run of chosen ones."""
    if not chosen.any():
        return chosen.copy()
    is_first = run_starts(rims.patch)
    first = np.flatnonzero(is_first)
    last = np.append(first[1:], len(chosen)) - 1
    before = np.arange(len(chosen)) - 1
    before[first] = last
    follows = chosen & chosen[before] & (dot(rims.tangent, rims.tangent.take(before, axis=0)) >= NO_CORNER)
    run = np.cumsum(~follows | is_first) - 1
    joined = np.arange(label_count(run))
    joined[run[first[follows[first]]]] = run[last[follows[first]]]
    run = joined[run]
    length = total_by(run, rims.length * chosen, len(joined))[run]
    return np.asarray(chosen & (run == run[argmax_by(rims.patch, length, rims.count)[rims.patch]]))


def _weakens(rims: Rims, is_root: Bools, is_top: Bools, heading: Floats) -> Bools:
    """The open edges that are no snipes: notches between parts of the top, and tapers near midspan."""
    is_slope = rims.is_open & ~is_top & (heading < -_OBLIQUE[0])
    if not is_slope.any():
        return is_slope
    patch, count = rims.patch, rims.count
    chord = unit(weighted_sum_by(patch, rims.tangent, rims.length * is_root, count))
    station, length = dot(rims.middle, chord[patch]), rims.total(is_root)
    first, last = (by(patch[is_top], station[is_top], count)[patch] for by in (least_by, max_by))
    middle = total_by(patch, station * rims.length * is_root, count) / np.maximum(length, 1e-9)
    is_midspan = abs(station - middle[patch]) < _MIDSPAN * length[patch]
    return np.asarray(
        is_slope & (((first < station) & (station < last)) | (is_midspan & (heading <= -GENTLE)))
    )


def _largest_holes(joints: Joints) -> Floats:
    """Per patch, the girth of its largest opening."""
    outline = joints.patches.outline
    rows = np.flatnonzero(~outline.is_outer)
    loop = np.searchsorted(outline.loop_start, rows, "right")
    length = norm(joints.points(outline.end[rows]) - joints.points(outline.start[rows]))
    return max_by(outline.patch[rows], total_by(loop, length, 0)[loop], len(joints.patches), 0.0)


def _over_root(rims: Rims, is_root: Bools, points: Floats) -> tuple[Floats, Floats]:
    """For a point of each edge, the direction of the root beneath it, and its height over that."""
    root = np.flatnonzero(is_root)
    owner = rims.patch[root]
    of_patch = np.zeros(rims.count, np.intp)
    of_patch[owner] = root
    foot = of_patch[rims.patch]
    chord = norm(sum_by(owner, rims.tangent[root] * rims.length[root, None], rims.count))
    is_bent = (chord < (1 - 1e-7) * rims.total(is_root))[rims.patch]
    if is_bent.any():
        root = root[is_bent[root]]
        at = nearest_within(rims.patch[root], rims.middle[root], rims.patch[is_bent], points[is_bent])
        foot[is_bent] = root[at]
    along, reach = rims.tangent.take(foot, axis=0), points - rims.middle.take(foot, axis=0)
    return along, norm(reach - dot(reach, along)[:, None] * along)
