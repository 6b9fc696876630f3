"""The torsional buckling of a stiffener about its foot. N, mm and MPa; `length` is the rule's l_tor."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.members import Plates
from fepost.rules.s35.clauses import STIFFENERS
from fepost.rules.s35.sections import Sections
from fepost.rules.shapes import Profile
from fepost.rules.trace import Trace


def polar_inertia(section: Sections) -> Floats:
    """I_P, the polar moment of inertia about the foot (S35 Sec.5, 2.3). In mm^4."""
    return section.a_w * section.hw**2 / 3 + section.a_f * section.e_f**2


def torsion_constant(breadth: Floats, thickness: Floats) -> Floats:
    """The web's or the flange's part of St Venant's constant I_T (S35 Sec.5, 2.3). In mm^4."""
    long, short = np.maximum(breadth, thickness), np.minimum(breadth, thickness)
    return short**3 * (long - 0.63 * short) / 3


def warping_constant(section: Sections, short_formula: bool) -> Floats:
    """I_w, about the foot (S35 Sec.5, 2.3). In mm^6. `short_formula` takes BKI's for angles and bulbs."""
    a_w, a_f, e_f = section.a_w, section.a_f, section.e_f
    tw, bf, df = section.tw, section.bf, section.overhang
    if short_formula:
        of_angle = a_f * e_f**2 * bf**2 / 12 * (a_f + 2.6 * a_w) / (a_f + a_w)
    else:
        of_angle = (a_f**3 + a_w**3) / 36 + e_f**2 * (
            (a_f * bf**2 + a_w * tw**2) / 3
            - (a_f * (bf - 2 * df) + a_w * tw) ** 2 / (4 * (a_f + a_w))
            - a_f * df * (bf - df)
        )
    is_flat, is_tee = section.profile == Profile.FLAT, section.profile == Profile.TEE
    return np.select([is_flat, is_tee], [a_w**3 / 36, bf**3 * section.tf * e_f**2 / 12], of_angle)


def flange_tip_distance(section: Sections) -> Floats:
    """y_w, from the section's centroid sideways to its farthest edge (S35 Sec.5, 2.3). In mm."""
    hw, tw, bf, tf, df = section.hw, section.tw, section.bf, section.tf, section.overhang
    of_angle = bf - df - (hw * tw**2 + tf * (bf**2 - 2 * bf * df)) / (2 * (section.a_w + section.a_f))
    # The web's own face is the farthest edge of a flat bar.
    return np.maximum(np.where(section.profile == Profile.TEE, bf / 2, of_angle), tw / 2)


def degree_of_fixation(section: Sections, b: Floats, t: Floats) -> Floats:
    """epsilon, the rotational spring of the plating and the web, over E (S35 Sec.5, 2.3). In mm^2."""
    of_flanged = 1 / (3 * b / t**3 + 2 * section.hw / section.tw**3)
    return np.where(section.profile == Profile.FLAT, t**3 / (3 * b), of_flanged)


def tripping_stress(
    plates: Plates, length: Floats, i_p: Floats, i_t: Floats, i_w: Floats, epsilon: Floats
) -> tuple[Floats, Floats]:
    """sigma_ET, the elastic tripping stress, and its number m of half waves (S35 Sec.5, 2.3)."""

    def resistance(m: Floats) -> Floats:
        return (m * np.pi / length) ** 2 * i_w + epsilon / (m * np.pi / length) ** 2

    # The least is at one of the two whole numbers beside the stationary point.
    m = np.maximum(np.floor(length / np.pi * (epsilon / i_w) ** 0.25), 1)
    m = m + (resistance(m + 1) < resistance(m))
    return plates.youngs_modulus / i_p * (resistance(m) + i_t / (2 * (1 + plates.poisson_ratio))), m


def tripping(
    section: Sections, plates: Plates, length: Floats, short_formula: bool, trace: Trace | None = None
) -> tuple[Floats, Floats]:
    """sigma_ET, and the warping stress sigma_w before its `magnification` (S35 Sec.5, 2.3).

    A U is closed and does not trip: its sigma_ET is infinite.
    """
    i_p = polar_inertia(section)
    i_t = torsion_constant(section.hw, section.tw) + torsion_constant(section.bf, section.tf)
    i_w = warping_constant(section, short_formula)
    epsilon = degree_of_fixation(section, plates.b, plates.t)
    sigma_et, m = tripping_stress(plates, length, i_p, i_t, i_w, epsilon)
    y_w = flange_tip_distance(section)
    phi_0 = length / (m * section.hw) * 1e-4
    sigma_w = plates.youngs_modulus * y_w * section.e_f * phi_0 * (m * np.pi / length) ** 2

    is_open = section.profile != Profile.U
    if trace is not None:
        for symbol, description, value, unit in (
            ("l_tor", "length free to trip", length, "mm"),
            ("e_f", "from the plating to the middle of the flange", section.e_f, "mm"),
            ("I_P", "polar moment of inertia about the foot", i_p, "mm^4"),
            ("I_T", "St Venant torsion constant", i_t, "mm^4"),
            ("I_w", "warping constant about the foot", i_w, "mm^6"),
            ("epsilon", "degree of fixation", epsilon, "mm^2"),
            ("m_tor", "half waves of tripping", m, ""),
            ("sigma_ET", "elastic tripping stress", sigma_et, "MPa"),
            ("y_w", "from the centroid sideways to the farthest edge", y_w, "mm"),
            ("Phi_0", "initial twist, 1e-4 l_tor/(m_tor h_w)", phi_0, ""),
        ):
            trace.record(symbol, description, np.where(is_open, value, np.nan), unit, STIFFENERS)
    return np.where(is_open, sigma_et, np.inf), np.where(is_open, sigma_w, 0.0)
