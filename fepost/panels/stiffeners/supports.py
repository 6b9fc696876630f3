"""The edges at which plating is held square to its plane by other plating."""

import numpy as np

from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import marked, pairs_within
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import Bands
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Support
from fepost.panels.topology.flatness import ANGLE_SLACK

_BRACKET_EDGE = 0.25  # the least share of a bracket's perimeter that is open and oblique to its root


def bracket_patches(outstands: Bands) -> Bools:
    """Which patches are brackets."""
    rims = outstands.rims
    return rims.total(rims.is_open & outstands.is_oblique) > _BRACKET_EDGE * rims.total(
        np.ones(len(rims.patch), bool)
    )


def firm_edges(
    joints: Joints, outstands: Bands, is_weak: Bools, corners: Ints, settings: FindingSettings
) -> Ints:
    """The junctions, knuckles and `corners` where plates meet at an angle.

    Brackets do not count, nor do the patches that are `is_weak`, nor the tangent line of a curve.
    """
    patches, outline = joints.patches, joints.patches.outline
    is_joint = (outline.support == Support.JUNCTION) | (outline.support == Support.KNUCKLE)
    edges = np.flatnonzero(marked(len(joints.shell_count), outline.edge[is_joint], corners))
    row, shell = joints.shells_at(edges)
    patch = patches.of_shell[shell]

    is_solid = ~(is_weak | bracket_patches(outstands))[patch]
    row, shell, is_curved = row[is_solid], shell[is_solid], patches.is_curved[patch[is_solid]]
    a, b = pairs_within(row)
    gentle, sharp = np.cos(
        np.radians(np.array([settings.knuckle_angle, settings.curved_fold_angle]) + ANGLE_SLACK)
    )
    limit = np.where(is_curved[a] | is_curved[b], min(gentle, sharp), gentle)
    is_bent = abs(dot(joints.normals(shell[a]), joints.normals(shell[b]))) < limit
    return edges[marked(len(edges), row[a[is_bent]])]
