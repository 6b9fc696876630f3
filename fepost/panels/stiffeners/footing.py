"""The plating that a shell stands on at one of its edges."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.graph import argmax_by, pairs_within
from fepost.panels.stiffeners.joints import Joints

_RUNS_ON = np.cos(np.radians(30.5))  # plates that fold by less continue one another
_SHARPEST_CHINE = np.cos(np.radians(75.0))  # a sharper fold is a corner between two plates


@dataclass(frozen=True, eq=False)
class Footing:
    """Per edge, the shells `one` and `other` of the plating; the same twice where it lies on one side only.

    A shell `stands` if that plating runs on beneath it, perhaps round a knuckle, and it continues neither
    side. It `is_plain` as the stem of a T. `opposite` is a fourth shell, on the other face, or -1.
    """

    one: Ints
    other: Ints
    opposite: Ints
    stands: Bools
    is_plain: Bools


def find_footing(joints: Joints, edges: Ints, shells: Ints) -> Footing:
    """What each of these shells meets at its edge."""
    one, other = joints.two_others(edges, shells)
    is_plain = joints.stands(edges, shells)
    stands, opposite = is_plain.copy(), np.full(len(edges), -1)
    rows = np.flatnonzero(~is_plain & np.isin(joints.shell_count[edges], (3, 4)))
    at, shell = joints.shells_at(edges[rows])
    is_other = shell != shells[rows[at]]
    at, shell = at[is_other], shell[is_other]
    away = _away(joints, edges[rows[at]], shell)
    is_aside = abs(dot(joints.normals(shell), joints.normals(shells[rows[at]]))) < _RUNS_ON
    a, b = pairs_within(at)
    straightness = -dot(away[a], away[b])
    is_plating = is_aside[a] & is_aside[b] & (straightness >= _SHARPEST_CHINE)
    a, b = a[is_plating], b[is_plating]
    best = argmax_by(at[a], straightness[is_plating], len(rows))
    a, b = a[best[best >= 0]], b[best[best >= 0]]
    found = rows[at[a]]
    one[found], other[found], stands[found] = shell[a], shell[b], True
    row = rows[at]
    is_fourth = stands[row] & (shell != one[row]) & (shell != other[row])
    opposite[row[is_fourth]] = shell[is_fourth]
    return Footing(one, other, opposite, stands, is_plain)


def _away(joints: Joints, edges: Ints, shells: Ints) -> Floats:
    """Unit vectors square to the edges, into the shells."""
    start, end = (joints.points(nodes) for nodes in joints.patches.edges.nodes[edges].T)
    along, reach = unit(end - start), joints.model.geometry.centroid[shells] - start
    return unit(reach - dot(reach, along)[:, None] * along)
