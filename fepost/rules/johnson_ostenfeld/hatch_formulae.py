"""The formulae for steel hatch covers (Veritas Register of Shipping, Part III, 7.13). N, mm and MPa.

KR's craft rules have the same lateral buckling stress, and borrow the torsional one for flanged profiles.
"""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.johnson_ostenfeld.beams import Beams
from fepost.rules.shapes import Profile

USAGE = 0.8  # of each critical stress


def stress_along(modulus: Floats, t: Floats, b: Floats) -> Floats:
    """sigma_E1, the elastic buckling stress of plating along its stiffeners (VRS 7.13.9)."""
    return 3.6 * modulus * (t / b) ** 2


def factor_across(c: Floats, a: Floats, b: Floats, psi: Floats) -> Floats:
    """m, the buckling factor of plating across its stiffeners (VRS 7.13.9)."""
    return c * (1 + (b / a) ** 2) ** 2 * 2.1 / (psi + 1.1)


def shear_factor(a: Floats, b: Floats) -> Floats:
    """k_t, the buckling factor of a girder's web in shear (VRS 7.13.11)."""
    return 5.35 + 4 * (b / a) ** 2


def plate_stress(factor: Floats, modulus: Floats, t: Floats, b: Floats) -> Floats:
    """The elastic buckling stress: sigma_E2 for the factor m, tau_E for k_t (VRS 7.13.9 and 7.13.11)."""
    return 0.9 * modulus * (t / b) ** 2 * factor


def lateral_stress(modulus: Floats, inertia: Floats, area: Floats, length: Floats) -> Floats:
    """sigma_E3, the Euler stress, with the books' 10 for pi^2 (VRS 7.13.10; KR Annex 3-2, (5)(A))."""
    return 10 * modulus * inertia / (area * length**2)


def torsion_constants(beams: Beams) -> tuple[Floats, Floats, Floats]:
    """I_w, I_p and I_t about the foot of the web (VRS 7.13.10)."""
    hw, tw, bf, tf = beams.hw, beams.tw, beams.bf, beams.tf
    of_angle = (tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw) / (bf + hw) ** 2
    flanged = bf**3 * hw**2 / 12 * np.where(beams.profile == Profile.TEE, tf, of_angle)
    i_w = np.where(beams.is_flat, (hw * tw) ** 3 / 36, flanged)
    return i_w, hw**3 * tw / 3 + hw**2 * bf * tf, (hw * tw**3 + tf**3 * np.maximum(bf - 0.63 * tf, 0)) / 3


def plating_restraint(beams: Beams, sigma: Floats, sigma_ep: Floats) -> Floats:
    """k_p, what a compression leaves of the restraint by plating that buckles at sigma_Ep (VRS 7.13.10)."""
    return np.maximum(1 - sigma / sigma_ep, np.where(beams.is_flat, 0.0, 0.1))


def spring_stiffness(beams: Beams, k_p: Floats) -> Floats:
    """C, the spring that the plating gives the stiffener (VRS 7.13.10)."""
    s, t_cubed = beams.spacing, beams.t**3
    return k_p * beams.modulus * t_cubed / (3 * s * (1 + 1.33 * k_p * beams.hw * t_cubed / (s * beams.tw**3)))


def half_waves(beams: Beams, c: Floats, i_w: Floats) -> tuple[Floats, Floats]:
    """K, and m: the least number of half waves with K <= m^2 (m + 1)^2 (VRS 7.13.10)."""
    k = c * beams.span**4 / (np.pi**4 * beams.modulus * i_w)
    return k, np.maximum(np.ceil(np.sqrt(0.25 + np.sqrt(k)) - 0.5), 1)


def torsional_stress(beams: Beams, i_w: Floats, i_p: Floats, i_t: Floats, k: Floats, m: Floats) -> Floats:
    """sigma_E4, the elastic torsional buckling stress (VRS 7.13.10)."""
    e = beams.modulus
    return np.pi**2 * e * i_w / (i_p * beams.span**2) * (m**2 + k / m**2) + 0.385 * e * i_t / i_p
