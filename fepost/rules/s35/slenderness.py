"""The slenderness and proportion requirements. Net sizes in mm, stresses in MPa.

Each function gives the least size that the rule accepts. `u` comes from `yield_factor`.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.materials import material_factor
from fepost.rules.shapes import Profile

_WEB_COEFFICIENT = {Profile.FLAT: 22.0, Profile.BULB: 45.0, Profile.ANGLE: 75.0, Profile.TEE: 75.0}


def yield_factor(yield_stress: Floats, *, by_material_factor: bool = False) -> Floats:
    """u, the factor for the yield stress (S35 Sec.2). BKI takes it from k, except on brackets."""
    return np.sqrt(1 / material_factor(yield_stress) if by_material_factor else yield_stress / 235)


def plate_thickness(b: Floats, u: Floats, *, is_envelope_or_web: Bools | bool = True) -> Floats:
    """t of a plate (BKI Sec.3 F, 2). The hull envelope and the webs of primary members need more."""
    return b * u / np.where(is_envelope_or_web, 100, 125)


def web_thickness(profile: Ints | Profile, hw: Floats, u: Floats) -> Floats:
    """t_w of a stiffener, from a bulb's full height (S35 Sec.2). NaN for a profile without a limit."""
    coefficients = np.array([_WEB_COEFFICIENT.get(each, np.nan) for each in Profile])
    return hw * u / coefficients[profile]


def flange_outstand(
    profile: Ints | Profile, bf: Floats, tw: Floats, overhang: Floats | float = 0.0
) -> Floats:
    """From the middle of the web to the farther tip of an angle's or a tee's flange (S35 Sec.2); else NaN."""
    of_angle = np.maximum(bf - overhang - tw / 2, overhang + tw / 2)
    return np.where(profile == Profile.TEE, bf / 2, np.where(profile == Profile.ANGLE, of_angle, np.nan))


def flange_thickness(outstand: Floats, u: Floats) -> Floats:
    """t_f of a stiffener, a primary member or a pillar (BKI Sec.3 F, 2.3.1)."""
    return outstand * u / 12


def effective_outstand(outstand: Floats, tf: Floats, u: Floats) -> Floats:
    """How much of an outstand counts in the section (BKI Sec.3 F, 2.3.1.1)."""
    return np.minimum(outstand, 12 * tf / u)


def flange_breadth(hw: Floats) -> Floats:
    """b_f of an angle or a tee (S35 Sec.2)."""
    return 0.2 * hw


def tube_thickness(radius: Floats) -> Floats:
    """t of a tubular pillar, from the radius of the middle of its wall (BKI Sec.3 F, 2)."""
    return radius / 50


def deck_transverse_inertia(
    span: Floats, spacing: Floats, s: Floats, area: Floats, yield_stress: Floats
) -> Floats:
    """I in mm4 of a deck transverse that carries compressed longitudinals (BKI Sec.3 F, 2.4.1.2).

    Parameters
    ----------
    span, spacing
        Its bending span, and its spacing, which is the span of the longitudinals.
    s, area, yield_stress
        Their spacing, their area in mm2 with plating 0.8 s wide, and their yield stress.

    Examples
    --------
    >>> round(float(deck_transverse_inertia(10000, 2000, 800, 10000, 235)) / 1e4)
    268125
    """
    l_b, e, area_cm2 = span / 1000, spacing / 1000, area / 100
    i_st = 1.43 * e**2 * area_cm2 * yield_factor(np.asarray(yield_stress), by_material_factor=True) ** 2
    return 300 * l_b**4 * i_st / (e**3 * s) * 1e4


def bracket_thickness(
    depth: Floats, edge_length: Floats, u: Floats, *, has_edge_stiffener: Bools | bool
) -> Floats:
    """t of an end bracket whose free edge is `edge_length` long (BKI Sec.3 F, 2)."""
    return depth * u / np.where(has_edge_stiffener, 70, 20 * np.clip(depth / edge_length, 0.25, 1) + 16)


def edge_stiffener_height(length: Floats, u: Floats, *, on_end_bracket: Bools | bool) -> Floats:
    """h_w of the edge stiffener of an end bracket, a tripping bracket or an opening (BKI Sec.3 F, 2.5.3).

    Parameters
    ----------
    length, u
        The edge stiffener's length in mm, and sqrt(R_eH/235).
    on_end_bracket
        False on a tripping bracket or at an opening.

    Examples
    --------
    >>> edge_stiffener_height(np.array([400, 2000]), 1.0, on_end_bracket=True)
    array([ 50., 150.])
    """
    return np.maximum(np.where(on_end_bracket, 75, 50) * length * u / 1000, 50)


def needs_edge_stiffener(edge_length: Floats, t: Floats) -> Bools:
    """Whether a tripping bracket's free edge needs a stiffener (BKI Sec.3 F, 2).

    Parameters
    ----------
    edge_length, t
        The length of that edge and the bracket's net thickness, in mm.

    Examples
    --------
    >>> needs_edge_stiffener(800, 10)
    True
    """
    return edge_length > 75 * t
