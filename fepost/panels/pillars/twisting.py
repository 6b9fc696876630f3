"""The torsional properties of any open section of thin walls. A point in its plane is a complex number."""

from math import nan
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.cuts import SAME_PLACE
from fepost.panels.graph import components, label_count, total_by
from fepost.panels.shapes.polygons import Points, direction

_IN_LINE = np.sin(np.radians(20.0))


class Twisting(NamedTuple):
    """As the fields of the rules' `Pillars`; NaN for a section that is not open."""

    polar_inertia: float = nan
    torsion_constant: float = nan
    warping_constant: float = nan
    shear_centre: float = nan
    held_wall: float = nan
    outstand: float = nan


def twisting(middle: Points, chord: Points, t: Floats) -> Twisting:
    """By Vlasov's theory, from the straight pieces of the walls' mid-lines."""
    area = abs(chord) * t
    ends = (middle - np.average(middle, weights=area))[:, None] + chord[:, None] * [-0.5, 0.5]
    node = np.unique(components(ends.size, *_meeting(ends.ravel())), return_inverse=True)[1].reshape(-1, 2)
    nodes = label_count(node)
    part = components(nodes, *node.T)
    if len(t) != nodes - label_count(part):  # a closed cell
        return Twisting()

    steps = np.eye(nodes)[node[:, 1]] - np.eye(nodes)[node[:, 0]]
    sectorial = np.linalg.lstsq(steps, (ends[:, 0].conj() * ends[:, 1]).imag, rcond=None)[0][node]
    # Gauss's two points integrate the products of linear values exactly.
    to_gauss = 0.5 + np.array([[1, -1], [-1, 1]]) / np.sqrt(12)
    root, point = np.sqrt(np.repeat(area / 2, 2)), (ends @ to_gauss).ravel()
    values = (sectorial @ to_gauss).ravel() * root
    # What is left after a shift of the pole to the shear centre is the warping.
    in_part = np.eye(label_count(part))[np.repeat(part[node[:, 0]], 2)]
    shifts = np.column_stack([point.real, point.imag, in_part]) * root[:, None]
    shift = np.linalg.lstsq(shifts, values, rcond=None)[0]
    shear_centre = float(np.hypot(*shift[:2]))
    shear_centre *= shear_centre > SAME_PLACE
    return Twisting(
        float((abs(point * root) ** 2).sum() + area.sum() * shear_centre**2),
        float(area @ t**2 / 3),
        float(((values - shifts @ shift) ** 2).sum()),
        shear_centre,
        *_walls(node, chord, t),
    )


def _meeting(points: Points) -> tuple[Ints, ...]:
    return np.nonzero(abs(points[:, None] - points) < SAME_PLACE)


def _walls(node: Ints, chord: Points, t: Floats) -> tuple[float, float]:
    """The highest breadth over thickness of the walls that are held on both edges, and of the others."""
    tips = node.ravel()
    degree = np.bincount(tips)[tips]
    one, other = np.nonzero((tips[:, None] == tips) & (degree == 2))
    one, other = one >> 1, other >> 1
    runs_on = abs((direction(chord[one]) * direction(chord[other]).conj()).imag) < _IN_LINE
    wall = components(len(t), one[runs_on], other[runs_on])
    ratio = total_by(wall, abs(chord) / t, label_count(wall))
    is_free: Bools = total_by(np.repeat(wall, 2), degree == 1, len(ratio)) > 0
    return max(ratio[~is_free], default=nan), max(ratio[is_free], default=nan)
