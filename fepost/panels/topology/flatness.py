"""How far the normals of a set of shells spread."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot, norm
from fepost.panels.graph import argmax_by, max_by

# Angles that differ by less, in degrees, are equal: rounding must not decide a case that lies on a threshold.
ANGLE_SLACK = 0.01


def widest_angle(label: Ints, normal: Floats, reference: Floats) -> Floats:
    """Per label, the largest angle in degrees between its normals and its own `reference` direction."""
    cosine = -max_by(label, -dot(normal, reference.take(label, axis=0)), len(reference), -1.0)
    return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


def normal_spread(label: Ints, normal: Floats, mean: Floats) -> Floats:
    """Per label, the angle in degrees across its normals, from the one that is farthest from the `mean`."""
    farthest = argmax_by(label, -dot(normal, mean.take(label, axis=0)), len(mean))
    return widest_angle(label, normal, normal[farthest])


def own_turn(model: Model, shells: Ints) -> Floats:
    """The angle in degrees through which each shell bends within itself; 0 without mid-side nodes."""
    turn = np.zeros(len(shells))
    if model.shells.nodes[:, 4:].max(initial=-1) < 0:
        return turn
    xyz, nodes = model.nodes.xyz, model.shells.nodes[shells]
    corners = np.where(nodes[:, :4] < 0, nodes[:, :1], nodes[:, :4])
    for side in range(4):
        row = np.flatnonzero(nodes[:, 4 + side] >= 0)
        start, end = xyz[corners[row, side]], xyz[corners[row, (side + 1) % 4]]
        rise = dot(xyz[nodes[row, 4 + side]] - (start + end) / 2, model.geometry.normal[shells[row]])
        # An arc of rise h on a chord c turns through 4 atan(2 h / c).
        turn[row] = np.maximum(turn[row], np.degrees(4 * np.arctan2(2 * abs(rise), norm(end - start))))
    return turn
