"""Patches measured as bands: a root along which they are attached, and a top that runs parallel to it."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import argmax_by, label_count, least_by, marked, run_starts, sum_by, total_by
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Support

_NO_CORNER = np.cos(np.radians(35.0))
_PARALLEL = np.cos(np.radians(3.0))
_OBLIQUE = np.cos(np.radians([80.0, 10.0]))
_LEAST_TOP = 0.25  # of the root's length; tapered ends take the rest
_FILL = (0.62, 2.0)  # area over length times depth; a triangle has 0.5
MOST = 0.6  # the share of a band's top that decides what it is


@dataclass(frozen=True, eq=False)
class Rims:
    """The edges round some patches, in the outline's order. `is_open` edges have no other shell."""

    count: int  # of all patches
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
    """Patches measured as strips, such as webs and flanges, with a root and a top parallel to it.

    The first three masks follow the rims; the rest is per patch. `depth` is the least under the top.
    """

    rims: Rims
    is_root: Bools
    is_top: Bools
    is_oblique: Bools
    is_band: Bools
    length: Floats
    depth: Floats

    def top_share(self, which: Bools) -> Floats:
        """Per patch, how much of its top these edges are."""
        return self.rims.total(self.is_top & which) / np.maximum(self.rims.total(self.is_top), 1e-9)


def rims_of(joints: Joints, chosen: Bools) -> Rims:
    """The edges of the chosen patches' outer loops."""
    outline, rows = joints.patches.outline, np.empty(0, np.intp)
    if chosen.any():
        rows = np.flatnonzero(chosen[outline.patch] & outline.is_outer)
    start, end = joints.points(outline.start[rows]), joints.points(outline.end[rows])
    edge, support = outline.edge[rows], outline.support[rows]
    return Rims(
        count=len(chosen),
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


def measure_bands(joints: Joints, rims: Rims, may_be_root: Bools) -> Bands:
    """Measure patches as bands, each rooted on its longest smooth run of edges that `may_be_root`."""
    patch, count = rims.patch, rims.count
    is_root = _longest_runs(rims, may_be_root)
    has_root = marked(count, patch[is_root])
    foot = _feet(rims, is_root)
    along, reach = rims.tangent.take(foot, axis=0), rims.middle - rims.middle.take(foot, axis=0)
    height = norm(reach - dot(reach, along)[:, None] * along)
    # A loop runs one way along the root, and the other way along the top.
    heading = np.where(has_root[patch], dot(rims.tangent, along), 0.0)
    is_top = heading <= -_PARALLEL
    depth = least_by(patch[is_top], height[is_top], count)
    depth[np.isinf(depth)] = 0.0
    is_root |= (heading >= _PARALLEL) & rims.is_attached & (height < 0.05 * depth[patch])

    length, area = rims.total(is_root), joints.patches.area
    loops = np.bincount(joints.patches.outline.loop_patch, minlength=count)
    is_band = has_root & (loops == 1) & (joints.patches.reason == 0)
    is_band &= rims.total(is_top) >= _LEAST_TOP * length
    is_band &= (area >= _FILL[0] * length * depth) & (area <= _FILL[1] * length * depth)
    is_oblique = (abs(heading) > _OBLIQUE[0]) & (abs(heading) < _OBLIQUE[1])
    return Bands(rims, is_root, is_top, is_oblique, is_band, length, depth)


def find_outstands(joints: Joints) -> Bands:
    """The bands with an open top: flat bars, flanges, and plating that overhangs its last support."""
    outline, count = joints.patches.outline, len(joints.patches)
    is_open = (joints.shell_count == 1)[outline.edge] & (outline.support <= Support.LINE)
    rims = rims_of(joints, marked(count, outline.patch[is_open]))
    bands = measure_bands(joints, rims, rims.is_attached)
    bands.is_band[bands.top_share(rims.is_open) < MOST] = False
    return bands


def nearest_within(label: Ints, points: Floats, query_label: Ints, query_points: Floats) -> Ints:
    """For each query, the nearest of the points that have its label."""
    apart = 4 * float(np.ptp(np.vstack([points, query_points]))) + 1
    tree = KDTree(np.column_stack([points, label * apart]), balanced_tree=False)
    return np.asarray(tree.query(np.column_stack([query_points, query_label * apart]))[1])


def _longest_runs(rims: Rims, chosen: Bools) -> Bools:
    if not chosen.any():
        return chosen.copy()
    is_first = run_starts(rims.patch)
    first = np.flatnonzero(is_first)
    last = np.append(first[1:], len(chosen)) - 1
    before = np.arange(len(chosen)) - 1
    before[first] = last
    follows = chosen & chosen[before] & (dot(rims.tangent, rims.tangent.take(before, axis=0)) >= _NO_CORNER)
    run = np.cumsum(~follows | is_first) - 1
    joined = np.arange(label_count(run))
    joined[run[first[follows[first]]]] = run[last[follows[first]]]
    run = joined[run]
    length = total_by(run, rims.length * chosen, len(joined))[run]
    return np.asarray(chosen & (run == run[argmax_by(rims.patch, length, rims.count)[rims.patch]]))


def _feet(rims: Rims, is_root: Bools) -> Ints:
    """For each edge, an edge of the root whose line it stands over."""
    root = np.flatnonzero(is_root)
    owner = rims.patch[root]
    of_patch = np.zeros(rims.count, np.intp)
    of_patch[owner] = root
    foot = of_patch[rims.patch]
    chord = norm(sum_by(owner, rims.tangent[root] * rims.length[root, None], rims.count))
    is_bent = (chord < (1 - 1e-7) * rims.total(is_root))[rims.patch]
    if is_bent.any():
        root = root[is_bent[root]]
        at = nearest_within(rims.patch[root], rims.middle[root], rims.patch[is_bent], rims.middle[is_bent])
        foot[is_bent] = root[at]
    return foot
