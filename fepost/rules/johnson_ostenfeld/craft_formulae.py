"""The formulae for high speed and light craft (Korean Register, Guidance Pt 3, Annex 3-2). N, mm and MPa.

A clause has the same number in part 1, for steel, and part 2, for aluminium. alpha is a/b.
"""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld.beams import Beams
from fepost.rules.johnson_ostenfeld.inputs import ALUMINIUM_MODULUS, STEEL_MODULUS, is_aluminium
from fepost.rules.shapes import Profile

ANNEX = "KR Annex 3-2"
USAGE = 0.85  # of a stiffener's critical stresses, before eta_G
PLATING_SHARE = 0.8  # of the spacing, in a stiffener's A and I


def reference_stress(modulus: Floats, t: Floats, b: Floats) -> Floats:
    """sigma_0, the factor of each elastic buckling stress of a plate (KR Annex 3-2, (4)(A))."""
    return 0.9 * modulus * (t / b) ** 2


def elastic_along(sigma_0: Floats, psi: Floats) -> Floats:
    """The elastic buckling stress along the long edge (KR Annex 3-2, (4)(A))."""
    return sigma_0 * 8.4 / (psi + 1.1)


def elastic_across(sigma_0: Floats, c: Floats, alpha: Floats, psi: Floats) -> Floats:
    """The elastic buckling stress across long edges of restraint c (KR Annex 3-2, (4)(A))."""
    return sigma_0 * c * (1 + 1 / alpha**2) ** 2 * 2.1 / (psi + 1.1)


def elastic_shear(sigma_0: Floats, alpha: Floats) -> Floats:
    """The elastic buckling stress in shear (KR Annex 3-2, (4)(B))."""
    return sigma_0 * (5.34 + 4 / alpha**2)


def with_shear(compression: Floats, shear: Floats) -> Floats:
    """The eta at which compression/eta = q = 1 - (shear/eta)^2, from X or Y and T (KR Annex 3-2, (4)(C))."""
    return (compression + np.hypot(compression, 2 * shear)) / 2


def biaxial_coefficients(alpha: Floats, beta: Floats) -> tuple[Floats, Floats]:
    """K_b and n, for the slenderness beta (KR Annex 3-2, Table 3.7)."""
    is_short = alpha <= 1.5 * (1 + 1e-6)  # so that 1.5 as measured on a mesh stays in the stricter row
    return np.where(is_short, 0.78 * beta**-0.12, 0.80 * beta**0.04), np.where(is_short, 1.0, 1.2)


def interaction(x_per_q: Floats, y_per_q: Floats, q: Floats, k_b: Floats, n: Floats) -> Floats:
    """X/q - K_b X Y/q + (Y/q)^n, which may reach 1 (KR Annex 3-2, (4)(C))."""
    return x_per_q * (1 - k_b * y_per_q * q) + y_per_q**n


def ultimate_stress(elastic: Floats, yield_stress: Floats, alpha: Floats | None = None) -> Floats:
    """sigma_u after elastic buckling: along a plate or, given alpha, across it (KR Annex 3-2, (7)(A))."""
    c_u = 0.375 if alpha is None else 0.75 / (alpha + 1)
    return elastic * (1 + c_u * (yield_stress / elastic - 2))


def bending_share(beams: Beams, pressure: Floats) -> Floats:
    """M/M_cap, the pressure's share of a single span's capacity in bending (KR Annex 3-2, (5)(A))."""
    return beams.spacing * beams.span**2 / (8 * beams.yield_stress * beams.section_modulus) * pressure


def flat_bar_stress(beams: Beams) -> Floats:
    """The elastic torsional buckling stress of a flat bar (KR Annex 3-2, (7)(A)(b))."""
    return 0.385 * beams.modulus * (beams.tw / beams.hw) ** 2


def web_stress(beams: Beams) -> Floats:
    """The elastic buckling stress of a flanged profile's web (KR Annex 3-2, (5)(C))."""
    return 3.8 * beams.modulus * (beams.tw / beams.hw) ** 2


def flange_stress(beams: Beams) -> Floats:
    """The elastic buckling stress of a flange (KR Annex 3-2, (5)(C)(b)). Part 1 misprints 3.8."""
    return 0.38 * beams.modulus * (beams.tf / beams.outstand) ** 2


def needed_stress(sigma: Floats, eta_g: float, r: Floats) -> Floats:
    """The elastic stress that `sigma` needs; NaN for none or beyond reach (KR Annex 3-2, (5)(B)(c))."""
    critical = sigma / (USAGE * eta_g)
    critical = np.where((critical > 0) & (critical < r), critical, np.nan)
    return np.where(critical <= r / 2, critical, r**2 / (4 * (r - critical)))


def most_outstand_ratio(beams: Beams, needed: Floats) -> Floats:
    """The highest h_w/t_w of a flat bar, or b_o/t_f of a flange (KR Annex 3-2, (5)(B)(c) and (5)(C)(d))."""
    return np.where(is_aluminium(beams.modulus), 140, 245) / np.sqrt(needed)


def least_flange_breadth(beams: Beams, needed: Floats) -> Floats:
    """The least b_f against torsional buckling (KR Annex 3-2, (5)(B)(c) and (5)(C)(d))."""
    is_light, is_tee = is_aluminium(beams.modulus), beams.profile == Profile.TEE
    per_span = np.where(is_light, np.where(is_tee, 0.005, 0.0035), np.where(is_tee, 0.003, 0.002))
    return np.where(beams.is_flat, np.nan, per_span * beams.span * np.sqrt(needed))


def transverse_limit(beams: Beams) -> tuple[Floats, Floats]:
    """Q, and the compression across a stiffener that needs all of its inertia (KR Annex 3-2, (6))."""
    # c_I holds the square of the book's modulus, for which the model's stands where it is lower.
    c_i = np.where(is_aluminium(beams.modulus), 8.1e-12 * ALUMINIUM_MODULUS**2, 9e-13 * STEEL_MODULUS**2)
    q = beams.inertia * beams.t * beams.modulus**2 / (c_i * beams.span**4 * beams.spacing)
    elastic, r = np.sqrt(USAGE * q), beams.yield_stress
    return q, np.where(elastic <= USAGE * r / 2, elastic, 4 * q / (r + 4 * q / (USAGE * r)))


def panel_capacity(
    beams: Beams, elastic: Floats, r: Floats, sigma_l: Floats, u_a: float
) -> tuple[Floats, Floats]:
    """A_eff, and the force P that a stiffener bears with buckled plating (KR Annex 3-2, (7)(A))."""
    a_p, a_s = beams.spacing * beams.t, beams.profile_area
    a_eff = a_p * (ultimate_stress(elastic, r) - elastic) / (r - elastic) + a_s
    return a_eff, u_a * elastic * (a_p + a_s) + np.maximum(sigma_l - u_a * elastic, 0) * a_eff


def girder_stress(beams: Beams, span: Floats | float, apart: Floats | float, i_b: Floats | float) -> Floats:
    """The stress in the stiffeners at which their girders buckle elastically (KR Annex 3-2, (8)(A))."""
    s, smeared = beams.spacing, beams.t + beams.profile_area / beams.spacing
    steel = 10 * i_b * apart * s / (0.3 * span**4 * beams.area)
    aluminium = 2 * np.pi**2 * np.sqrt(beams.inertia * i_b / (s * apart)) / (span**2 * smeared)
    return beams.modulus * np.where(is_aluminium(beams.modulus), aluminium, steel)


def girder_allowable(beams: Beams, elastic: Floats, eta_g: float) -> Floats:
    """The stress that the stiffeners may carry on their girders (KR Annex 3-2, (8)(A))."""
    usage = np.where(is_aluminium(beams.modulus), 0.75, USAGE * eta_g)
    return usage * critical_stress(elastic, beams.yield_stress)


def pillar_area_factor(slenderness: Floats) -> Floats:
    """K1 of a steel pillar in cm2/kN, by l/i from 30 to 130 and beyond (KR Rules Pt 3 Ch 3 802)."""
    table = (0.057, 0.063, 0.069, 0.076, 0.084, 0.094, 0.105, 0.119, 0.136, 0.158, 0.113 * 1.3**2)
    between = np.interp(slenderness, range(30, 131, 10), table)
    return np.where(slenderness < 130, between, 0.113 * (slenderness / 100) ** 2)
