"""The edges at which plating is held square to its plane by other plating."""

import numpy as np

from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import Bands
from fepost.panels.stiffeners.joints import Joints, pairs_within
from fepost.panels.structure import Support
from fepost.panels.topology.flatness import ANGLE_SLACK
from fepost.panels.topology.graph import marked, sum_by

_BRACKET_EDGE = 0.3  # the least share of a bracket's perimeter that its open edge spans
_OBLIQUE = np.cos(np.radians([80.0, 10.0]))


def firm_edges(
    joints: Joints, outstands: Bands, is_weak: Bools, corners: Ints, settings: FindingSettings
) -> Ints:
    """The junctions, knuckles and `corners` where plates meet at an angle.

    Brackets do not count, nor do the patches that are `is_weak`, nor the tangent line of a curve.
    """
    patches, outline, rims = joints.patches, joints.patches.outline, outstands.rims
    is_joint = (outline.support == Support.JUNCTION) | (outline.support == Support.KNUCKLE)
    edges = np.flatnonzero(marked(len(joints.shell_count), outline.edge[is_joint], corners))
    row, shell = joints.shells_at(edges)
    patch = patches.of_shell[shell]

    chord = sum_by(rims.patch, rims.tangent * (rims.length * rims.is_open)[:, None], rims.count)
    perimeter = rims.total(np.ones(len(rims.patch), bool))
    doubtful = np.flatnonzero(((perimeter > 0) & (norm(chord) >= _BRACKET_EDGE * perimeter))[patch])
    start, end = patches.edges.nodes[edges[row[doubtful]]].T
    cosine = abs(dot(unit(joints.points(end) - joints.points(start)), unit(chord[patch[doubtful]])))
    is_solid = ~is_weak[patch]
    is_solid[doubtful[(cosine > _OBLIQUE[0]) & (cosine < _OBLIQUE[1])]] = False

    row, shell, is_curved = row[is_solid], shell[is_solid], patches.is_curved[patch[is_solid]]
    a, b = pairs_within(row)
    gentle, sharp = np.cos(
        np.radians(np.array([settings.knuckle_angle, settings.curved_fold_angle]) + ANGLE_SLACK)
    )
    limit = np.where(is_curved[a] | is_curved[b], min(gentle, sharp), gentle)
    is_bent = abs(dot(joints.normals(shell[a]), joints.normals(shell[b]))) < limit
    return edges[marked(len(edges), row[a[is_bent]])]
