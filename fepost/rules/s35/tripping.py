"""Torsional buckling of a stiffener about its foot (S35 Sec.5, 2.3). N, mm, MPa."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.members import Plates
from fepost.rules.s35.clauses import STIFFENERS
from fepost.rules.s35.sections import Sections
from fepost.rules.shapes import Profile
from fepost.rules.trace import Trace


def _torsion_constant(breadth: Floats, thickness: Floats) -> Floats:
    long, short = np.maximum(breadth, thickness), np.minimum(breadth, thickness)
    return short * short * short * (long - 0.63 * short) / 3


def warping_constant(sections: Sections, short_formula: bool) -> Floats:
    """I_w in mm^6. `short_formula` takes BKI's for angles and bulbs."""
    hw, tw, bf, tf, df = sections.hw, sections.tw, sections.bf, sections.tf, sections.overhang
    web, flange, lever = hw * tw, bf * tf, hw + tf / 2
    of_walls = (flange * flange * flange + web * web * web) / 36
    of_tee = flange * (bf * lever) ** 2 / 12
    if short_formula:
        of_angle = of_tee * (flange + 2.6 * web) / (web + flange)
    else:
        offset = (flange * (bf - 2 * df) + web * tw) ** 2 / (4 * (web + flange))
        sideways = (flange * bf**2 + web * tw**2) / 3 - offset - flange * df * (bf - df)
        of_angle = of_walls + lever**2 * sideways
    profile = sections.profile
    return np.select([profile == Profile.FLAT, profile == Profile.TEE], [of_walls, of_tee], of_angle)


def flange_tip_distance(sections: Sections) -> Floats:
    """y_w, from the section's centroid sideways to its farthest edge."""
    hw, tw, bf, tf, df = sections.hw, sections.tw, sections.bf, sections.tf, sections.overhang
    of_angle = bf - df - (hw * tw**2 + tf * bf * (bf - 2 * df)) / (2 * (hw * tw + bf * tf))
    # The web's own face is the farthest edge of a flat bar.
    return np.maximum(np.where(sections.profile == Profile.TEE, bf / 2, of_angle), tw / 2)


def degree_of_fixation(sections: Sections, b: Floats, t: Floats) -> Floats:
    """epsilon in mm^2: the rotational spring that the plating and the web give, over E."""
    of_web = np.where(sections.profile == Profile.FLAT, 0.0, 2 * sections.hw / sections.tw**3)
    return 1 / (3 * b / t**3 + of_web)


def tripping(
    sections: Sections, plates: Plates, length: Floats, short_formula: bool, trace: Trace | None = None
) -> tuple[Floats, Floats]:
    """sigma_ET over `length`, and the stress of the initial twist, which sigma_w magnifies.

    A U is closed and does not trip: its sigma_ET is infinite.
    """
    hw, tw, bf, tf = sections.hw, sections.tw, sections.bf, sections.tf
    lever = hw + tf / 2
    polar = hw * tw * hw**2 / 3 + bf * tf * lever**2
    torsion = _torsion_constant(hw, tw) + _torsion_constant(bf, tf)
    warping = warping_constant(sections, short_formula)
    fixation = degree_of_fixation(sections, plates.b, plates.t)

    def resistance(half_waves: Floats) -> Floats:
        curvature = (half_waves * np.pi / length) ** 2
        return curvature * warping + fixation / curvature

    # The least resistance is at one of the two whole numbers beside the stationary point.
    m = np.maximum(np.floor(length / np.pi * np.sqrt(np.sqrt(fixation / warping))), 1)
    m += resistance(m + 1) < resistance(m)
    sigma_et = plates.youngs_modulus / polar * (resistance(m) + torsion / (2 * (1 + plates.poisson_ratio)))
    y_w = flange_tip_distance(sections)
    twist = length / (m * hw) * 1e-4
    sigma_twist = plates.youngs_modulus * y_w * lever * twist * (m * np.pi / length) ** 2

    is_open = sections.profile != Profile.U
    if trace is not None:
        for symbol, description, value, unit in (
            ("l_tor", "length free to trip", length, "mm"),
            ("e_f", "from the plating to the middle of the flange", lever, "mm"),
            ("I_P", "polar moment of inertia about the foot", polar, "mm^4"),
            ("I_T", "St Venant torsion constant", torsion, "mm^4"),
            ("I_w", "warping constant about the foot", warping, "mm^6"),
            ("epsilon", "degree of fixation", fixation, "mm^2"),
            ("m_tor", "half waves of tripping", m, ""),
            ("sigma_ET", "elastic tripping stress", sigma_et, "MPa"),
            ("y_w", "from the centroid sideways to the farthest edge", y_w, "mm"),
            ("Phi_0", "initial twist, 1e-4 l_tor/(m_tor h_w)", twist, ""),
        ):
            trace.record(symbol, description, np.where(is_open, value, np.nan), unit, STIFFENERS)
    return np.where(is_open, sigma_et, np.inf), np.where(is_open, sigma_twist, 0.0)
