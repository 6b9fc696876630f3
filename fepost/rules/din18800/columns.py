"""The formulae that use the column curve: a stiffener's torsional buckling, and pillars. N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.din18800.sections import Section
from fepost.rules.shapes import Profile


def column_curve(slenderness: Floats, n_p: Floats | float, lambda_0: Floats | float) -> Floats:
    """kappa of a column with imperfection `n_p`; 1 up to `lambda_0` (BKI Naval Sec.4 C.5.3)."""
    slenderness = np.maximum(slenderness, lambda_0)
    phi = 0.5 * (1 + n_p * (slenderness - lambda_0) + slenderness**2)
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)


def _st_venant(breadth: Floats, thickness: Floats) -> Floats:
    long, short = np.maximum(breadth, thickness), np.minimum(breadth, thickness)
    return short**3 * (long - 0.63 * short) / 3


def torsion_constants(section: Section) -> tuple[Floats, Floats, Floats]:
    """I_P, I_T and I_w about the foot of the web (Veritas III Table 7.10.6.31). NaN for a U."""
    profile, hw, tw, bf, tf = section
    hw = np.where(profile == Profile.U, np.nan, hw)
    a_w, a_f, e_f = hw * tw, bf * tf, hw + tf / 2
    i_w = np.select(
        [profile == Profile.FLAT, profile == Profile.TEE],
        [hw**3 * tw**3 / 36, bf**3 * tf * e_f**2 / 12],
        a_f * e_f**2 * bf**2 / 12 * (a_f + 2.6 * a_w) / (a_f + a_w),
    )
    return a_w * hw**2 / 3 + a_f * e_f**2, _st_venant(hw, tw) + _st_venant(bf, tf), i_w


def fixation(section: Section, i_w: Floats, length: Floats, s: Floats, t: Floats, c_eps: float) -> Floats:
    """epsilon, the degree of fixation by plating s by t (BKI Naval Sec.4 F.3.3; Veritas III 7.10.6.31)."""
    return 1 + c_eps * length**2 / np.sqrt(i_w * (s / t**3 + 4 * section.hw / (3 * section.tw**3)))


def torsional_stress(
    modulus: Floats, i_p: Floats, i_t: Floats, i_w: Floats, epsilon: Floats, length: Floats
) -> Floats:
    """sigma_KiT, the elastic torsional buckling stress (BKI Naval Sec.4 F.3.3; Veritas III 7.10.6.31)."""
    return modulus / i_p * (np.pi**2 * i_w * epsilon / length**2 + 0.385 * i_t)


def torsional_reduction(slenderness: Floats) -> Floats:
    """kappa_T (BKI Naval Sec.4 F.3.3; Veritas III 7.10.6.31)."""
    return column_curve(slenderness, 0.21, 0.2)


def pillar_stress(modulus: Floats, inertia: Floats, area: Floats, k_s: Floats, length: Floats) -> Floats:
    """sigma_ki, the elastic buckling stress of a pillar (BKI Naval Sec.4 C.5.3)."""
    return np.pi**2 * modulus * inertia / ((k_s * length) ** 2 * area)


def pillar_curve(is_closed: Bools, is_aluminium: Bools, series: str) -> tuple[Floats, Floats]:
    """n_p and lambda_0 of a pillar, by its steel section or its alloy series (BKI Naval Sec.4 C.5.3)."""
    n_p, lambda_0 = {"5xxx": (0.32, 0.0), "6xxx": (0.20, 0.1)}[series]
    return np.select([is_aluminium, is_closed], [n_p, 0.34], 0.49), np.where(is_aluminium, lambda_0, 0.2)
