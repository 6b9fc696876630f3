"""The formulae of a stiffener's lateral buckling, in N, mm and MPa. `s` is its spacing, `t` the plating's.

A transverse stiffener spans n plate breadths, and its c_s is 1 if simply supported, 2 if partly fixed.
A longitudinal has c_s = 1, and `is_fixed` where it is continuous.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats


def bending_width(l_0: Floats, s: Floats) -> Floats:
    """e_m, the share of s that bends with it (BKI Naval Table 4.7; Veritas III Table 7.10.6.22)."""
    return np.interp(l_0 / s, (0, 1, 2, 3, 4, 5, 6, 7), (0, 0.36, 0.64, 0.82, 0.91, 0.96, 0.98, 1))


def euler_load(modulus: Floats, inertia: Floats, span: Floats) -> Floats:
    """F_Ki, the ideal buckling force (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return modulus * inertia * (np.pi / span) ** 2


def support_shape(span: Floats, s: Floats) -> Floats:
    """c_a, the factor of the plating's support (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    u = span / (2 * s)
    return np.where(u >= 1, (u + 1 / u) ** 2, (1 + u**2) ** 2)


def plating_share(c_a: Floats, inertia: Floats, s: Floats, t: Floats) -> Floats:
    """c_p, the plating's share in the elastic support (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return 1 / (1 + 0.91 / c_a * (inertia / (s * t**3 / 12) - 1))


def elastic_support(f_ki: Floats, span: Floats, c_p: Floats, c_s: Floats | float) -> Floats:
    """c_f, the elastic support (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return c_s * f_ki * (np.pi / span) ** 2 * (1 + c_p)


def longitudinal_m(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """m1 and m2 of a longitudinal (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return np.where(a >= 2 * b, 1.47, 1.96), np.where(a >= 2 * b, 0.49, 0.37)


def transverse_m(a: Floats, b: Floats, n: Floats) -> tuple[Floats, Floats]:
    """m1 and m2 of a transverse stiffener (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return np.where(a >= 0.5 * n * b, 0.37, 0.49), np.where(a >= 0.5 * n * b, 1.96, 1.47) / n**2


def unaided_shear(
    a: Floats, b: Floats, t: Floats, yield_stress: Floats, modulus: Floats, m1: Floats, m2: Floats
) -> Floats:
    """tau_0, the shear that the plating bears unaided (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return t * np.sqrt(yield_stress * modulus * (m1 / a**2 + m2 / b**2))


def imperfection(span: Floats, s: Floats, z_n: Floats, is_sniped_twice: Bools) -> Floats:
    """w_0, the assumed imperfection (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return np.maximum(np.minimum(np.minimum(span, s) / 250, 10), z_n * is_sniped_twice)


def pressure_bending(
    p: Floats, s: Floats, span: Floats, rigidity: Floats, is_fixed: Bools, c_s: Floats | float
) -> tuple[Floats, Floats]:
    """M_1 and w_1, for the rigidity E I (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    m_1 = p * s * span**2 * np.where(is_fixed, 1 / 24, 1 / (8 * c_s))
    return m_1, p * s * span**4 / (384 * rigidity) * np.where(is_fixed, 1, 5 / c_s**2)


def thrust_along(sigma: Floats, area: Floats, span: Floats, s: Floats, t_z: Floats) -> Floats:
    """The part of q from the stress along the stiffener (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return (1 + area / (s * t_z)) * (np.pi * s / span) ** 2 * sigma


def thrust_across(sigma: Floats, psi: Floats, a_x: Floats, b: Floats, t_z: Floats) -> Floats:
    """The part of q from the stress across it (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30).

    `a_x` is the area of each longitudinal that it crosses. Without that stress, psi does not count.
    """
    c = np.where(psi >= 0, 0.5 * (1 + np.minimum(psi, 1)), 0.5 / (1 - np.minimum(psi, 0)))
    return 2 * np.where(sigma == 0, 0, c) * sigma * (1 + a_x / (b * t_z))


def nominal_load(q: Floats, tau: Floats, tau_0: Floats, t_z: Floats, s: Floats) -> Floats:
    """p_z, the nominal lateral load (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return t_z / s * (q + np.sqrt(2) * np.maximum(tau - tau_0, 0))


def deformation_moment(f_ki: Floats, p_z: Floats, w: Floats, c_f: Floats) -> Floats:
    """M_0, for w = w_0 + w_1; NaN from p_z = c_f on (BKI Naval Sec.4 F.3.2; Veritas III 7.10.6.30)."""
    return f_ki * p_z * w / np.where(p_z < c_f, c_f - p_z, np.nan)
