"""The patches' numbers, sizes and normals."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import norm, unit
from fepost.panels.graph import label_count, marked, weighted_sum_by
from fepost.panels.topology.division import Division
from fepost.panels.topology.flatness import ANGLE_SLACK, normal_spread, own_turn, widest_angle


@dataclass(frozen=True, eq=False)
class Measures:
    """The patches' sizes, as in `Patches`. `is_wrapped` marks one whose face no one direction sees whole."""

    of_shell: Ints
    shell_sign: Floats
    area: Floats
    centroid: Floats
    normal: Floats
    is_curved: Bools
    is_wrapped: Bools


def measure_patches(model: Model, division: Division, is_kept: Bools, warp_angle: float) -> Measures:
    """Number the parts by their lowest element, turn each to the side most of it faces, and measure it."""
    geometry = model.geometry
    shells = np.lexsort((model.shells.ids, model.shells.instance))
    shells = shells[is_kept[shells]]
    part = division.part[shells]
    lowest = np.full(label_count(part), len(shells))
    np.minimum.at(lowest, part, np.arange(len(shells)))
    is_lowest = marked(len(shells) + 1, lowest)[:-1]
    patch, count = (np.cumsum(is_lowest) - 1)[lowest[part]], int(is_lowest.sum())

    shell_area, sign = geometry.area[shells], division.sign[shells]
    area = np.bincount(patch, shell_area, count).astype(float)
    vote = np.bincount(patch, shell_area * sign, count)
    sign = sign * np.where(abs(vote) > 1e-6 * area, np.sign(vote), sign[is_lowest])[patch]
    shell_normal = geometry.normal.take(shells, axis=0) * sign[:, None]
    vector_area = weighted_sum_by(patch, shell_normal, shell_area, count)
    normal = np.where((norm(vector_area) > 1e-6 * area)[:, None], unit(vector_area), shell_normal[is_lowest])
    moment = weighted_sum_by(patch, geometry.centroid.take(shells, axis=0), shell_area, count)

    of_shell, shell_sign = np.full(len(is_kept), -1), np.ones(len(is_kept))
    of_shell[shells], shell_sign[shells] = patch, sign
    lean = widest_angle(patch, shell_normal, normal)
    limit = 2 * warp_angle + ANGLE_SLACK
    is_curved = marked(count, of_shell[division.curve_ends], patch[own_turn(model, shells) > limit])
    leaning = np.flatnonzero((lean > warp_angle)[patch])
    if len(leaning):
        is_curved |= normal_spread(patch[leaning], shell_normal[leaning], normal) > limit
    is_wrapped = lean > 90 - ANGLE_SLACK
    return Measures(of_shell, shell_sign, area, moment / area[:, None], normal, is_curved, is_wrapped)
