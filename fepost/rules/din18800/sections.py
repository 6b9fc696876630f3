"""A stiffener's section as both books idealise it. Sizes in mm."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.shapes import Profile, Stiffeners


class Section(NamedTuple):
    """A web and a flange, in mm. A bulb is its equivalent angle; a U is one web with half of the face."""

    profile: Ints
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats

    @property
    def area(self) -> Floats:
        return self.hw * self.tw + self.bf * self.tf


def idealise(stiffeners: Stiffeners) -> Section:
    profile, hw = stiffeners.profile, stiffeners.hw.copy()
    bf, tf = (np.where(profile == Profile.FLAT, 0.0, size) for size in (stiffeners.bf, stiffeners.tf))
    rows = np.flatnonzero(profile == Profile.BULB)
    hw[rows], bf[rows], tf[rows] = bulb_as_angle(hw[rows], stiffeners.tw[rows])
    rows = np.flatnonzero(profile == Profile.U)
    hw[rows] = np.sqrt(hw[rows] ** 2 - ((stiffeners.u_inside[rows] - bf[rows]) / 2) ** 2)
    bf[rows] /= 2
    return Section(profile, hw, stiffeners.tw, bf, tf)


def with_plating(section: Section, width: Floats, t: Floats) -> tuple[Floats, Floats, Floats]:
    """z_n from the plating's mid-plane, I and the smaller W of the profile on plating `width` by `t`."""
    _, hw, tw, bf, tf = section
    web, flange, to_web, to_flange = hw * tw, bf * tf, (t + hw) / 2, hw + (t + tf) / 2
    first = web * to_web + flange * to_flange
    second = web * (to_web**2 + hw**2 / 12) + flange * (to_flange**2 + tf**2 / 12)
    z_n = first / (web + flange + width * t)
    inertia = second + width * t * t * t / 12 - first * z_n
    return z_n, inertia, inertia / np.maximum(t / 2 + hw + tf - z_n, z_n + t / 2)
