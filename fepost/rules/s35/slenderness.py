"""Slenderness and proportion requirements (S35 Sec.2; BKI Sec.3 F, 2). Net sizes in mm, stresses in MPa.

Each function gives the least size that the rule accepts. `u` comes from `yield_factor`.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.materials import material_factor
from fepost.rules.shapes import Profile

_WEB_COEFFICIENT = {Profile.FLAT: 22.0, Profile.BULB: 45.0, Profile.ANGLE: 75.0, Profile.TEE: 75.0}


def yield_factor(yield_stress: Floats, *, by_material_factor: bool = False) -> Floats:
    """u = sqrt(R_eH/235). BKI has sqrt(1/k) in its place, but for brackets and their edge stiffeners."""
    return np.sqrt(1 / material_factor(yield_stress) if by_material_factor else yield_stress / 235)


def plate_thickness(b: Floats, u: Floats, *, is_envelope_or_web: Bools | bool = True) -> Floats:
    """b u/C, with C = 100 for the hull envelope and the webs of primary members, and 125 elsewhere."""
    return b * u / np.where(is_envelope_or_web, 100, 125)


def web_thickness(profile: Ints | Profile, hw: Floats, u: Floats) -> Floats:
    """h_w u/C of a stiffener, with a bulb's full height. NaN for a profile that has no requirement."""
    coefficients = np.array([_WEB_COEFFICIENT.get(each, np.nan) for each in Profile])
    return hw * u / coefficients[profile]


def flange_outstand(
    profile: Ints | Profile, bf: Floats, tw: Floats, overhang: Floats | float = 0.0
) -> Floats:
    """From the middle of the web to the farther tip of an angle's or a tee's flange; else NaN."""
    of_angle = np.maximum(bf - overhang - tw / 2, overhang + tw / 2)
    return np.where(profile == Profile.TEE, bf / 2, np.where(profile == Profile.ANGLE, of_angle, np.nan))


def flange_thickness(outstand: Floats, u: Floats) -> Floats:
    """Outstand times u/12, for stiffeners, primary members and pillars."""
    return outstand * u / 12


def effective_outstand(outstand: Floats, tf: Floats, u: Floats) -> Floats:
    """How much of an outstand counts in the section: at most 12 t_f/u."""
    return np.minimum(outstand, 12 * tf / u)


def flange_breadth(hw: Floats) -> Floats:
    """0.2 h_w, for angles and tees."""
    return 0.2 * hw


def tube_thickness(radius: Floats) -> Floats:
    """r/50 for a pillar, with the radius of the middle of its wall."""
    return radius / 50


def bracket_thickness(
    depth: Floats, edge_length: Floats, u: Floats, *, has_edge_stiffener: Bools | bool
) -> Floats:
    """d u/C of an end bracket whose free edge is `edge_length` long."""
    return depth * u / np.where(has_edge_stiffener, 70, 20 * np.clip(depth / edge_length, 0.25, 1) + 16)


def edge_stiffener_height(length: Floats, u: Floats, *, on_end_bracket: Bools | bool) -> Floats:
    """C l u/1000, at least 50 mm. C is 75 on an end bracket, and 50 on a tripping bracket or an opening."""
    return np.maximum(np.where(on_end_bracket, 75, 50) * length * u / 1000, 50)


def needs_edge_stiffener(edge_length: Floats, t: Floats) -> Bools:
    """Whether a tripping bracket's free edge is longer than 75 t."""
    return edge_length > 75 * t
