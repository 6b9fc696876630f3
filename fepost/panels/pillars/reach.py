"""How far a column of shells reaches past its free-standing part: through brackets and webs to plating."""

from typing import NamedTuple

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm
from fepost.panels.cuts import SAME_PLACE, corner_nodes
from fepost.panels.graph import least_by, max_by
from fepost.panels.members import Role, Spans
from fepost.panels.structure import Patches, Support

_ACROSS = 0.3  # the least part of a normal along the axis, for a shell that the axis crosses
_WIDER = 1.3  # radii of the column; a patch that reaches less far from its axis is a diaphragm
_ON_PLATING = 50.0  # mm


class Reach(NamedTuple):
    """Per end, in mm. The first two are infinite where there is no such thing."""

    to_landing: Floats  # the first deck, bulkhead or girder's flange on the axis
    to_plating: Floats  # the same, past flanges
    stiffener: Floats  # the depth of the stiffeners on that plating that stand towards the column, or 0


def end_reach(
    model: Model, patches: Patches, spans: Spans, tip: Floats, outward: Floats, radius: Floats, limit: Floats
) -> Reach:
    """Looks `outward` from each `tip` on a column's axis, no further than its `limit`."""
    from scipy.spatial import KDTree  # slow to import, and few models need it

    geometry, outline, xyz = model.geometry, patches.outline, model.nodes.xyz
    tree = KDTree(geometry.centroid, balanced_tree=False, compact_nodes=False)
    slack = radius + 2 * np.sqrt(geometry.area.max())
    near = tree.query_ball_point(tip + outward * limit[:, None] / 2, limit / 2 + slack)
    end, shell = (
        np.repeat(np.arange(len(tip)), [len(each) for each in near]),
        np.concatenate(near).astype(int),
    )
    slope = dot(geometry.normal[shell], outward[end])
    is_across = (abs(slope) > _ACROSS) & (patches.of_shell[shell] >= 0)
    end, shell, slope = end[is_across], shell[is_across], slope[is_across]
    normal, patch = geometry.normal[shell], patches.of_shell[shell]
    distance = dot(geometry.centroid[shell] - tip[end], normal) / slope
    point = tip[end] + outward[end] * distance[:, None]
    corner = xyz[corner_nodes(model, shell)]
    side = np.roll(corner, -1, axis=1) - corner
    is_hit = (dot(np.cross(side, point[:, None] - corner), normal[:, None]) >= -0.01 * dot(side, side)).all(1)
    is_hit &= (distance >= -radius[end]) & (distance <= limit[end])
    size = max_by(outline.patch, norm(xyz[outline.start] - patches.centroid[outline.patch]), len(patches))
    is_hit &= size[patch] + norm(patches.centroid[patch] - point) > _WIDER * radius[end]
    distance = np.where(abs(distance) < SAME_PLACE, 0.0, distance)

    is_flange: Bools = np.zeros(len(patches), bool)
    is_flange[outline.patch[(outline.support == Support.FREE) & outline.is_outer]] = True
    to_landing, to_plating = (
        least_by(end[chosen], distance[chosen], len(tip)) for chosen in (is_hit, is_hit & ~is_flange[patch])
    )
    foot = tip + outward * np.nan_to_num(to_plating, posinf=0.0)[:, None]
    return Reach(to_landing, to_plating, _stiffener_depth(model, patches, spans, foot, outward, radius))


def _stiffener_depth(
    model: Model, patches: Patches, spans: Spans, foot: Floats, outward: Floats, radius: Floats
) -> Floats:
    """The least depth of those within `radius` of each `foot`."""
    from scipy.spatial import KDTree

    edge = np.flatnonzero(np.append(spans.role == Role.STIFFENER, False)[spans.of_edge])
    if not len(edge):
        return np.zeros(len(foot))
    middle = model.nodes.xyz[patches.edges.nodes[edge]].mean(axis=1)
    near = KDTree(middle, balanced_tree=False, compact_nodes=False).query_ball_point(foot, radius)
    at: Ints = np.concatenate(near).astype(int)
    end, span = np.repeat(np.arange(len(foot)), [len(each) for each in near]), spans.of_edge[edge[at]]
    stands = abs(dot(middle[at] - foot[end], outward[end])) <= _ON_PLATING
    stands &= dot(spans.web_direction[span], outward[end]) < -np.sqrt(0.5)
    depth = np.nan_to_num(spans.profiles.hw + spans.profiles.tf)[span]
    return np.nan_to_num(least_by(end[stands], depth[stands], len(foot)), posinf=0.0)
