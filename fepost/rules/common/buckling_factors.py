"""The reference stress sigma_E of a plane plate, and the buckling factors K that the books share.

The elastic buckling stress is K sigma_E; in shear it is K sigma_E/sqrt(3). K, the aspect ratio alpha and the
edge stress ratio psi are dimensionless. The cases have S35's numbers. Edges not named are simply supported.
"""

from math import sqrt

import numpy as np

from fepost.rules.arrays import Floats


def sigma_e_exact(youngs_modulus: Floats, poisson_ratio: Floats, t: Floats, b: Floats) -> Floats:
    """sigma_E, the reference stress of plate theory (S35 Sec.5). In MPa, from sizes in mm."""
    return np.pi**2 * youngs_modulus / (12 * (1 - poisson_ratio**2)) * (t / b) ** 2


def sigma_e_rounded(youngs_modulus: Floats, poisson_ratio: Floats, t: Floats, b: Floats) -> Floats:
    """sigma_E with 0.9 for the factor of any Poisson's ratio (BKI Sec.3 F). In MPa, from sizes in mm."""
    return 0.9 * youngs_modulus * (t / b) ** 2


def psi_of_case_1(k: Floats) -> Floats:
    """The edge stress ratio at which `case_1` gives this K (S35 Sec.5, Table 3)."""
    in_bending = (6.26 - np.sqrt(6.26**2 + 40 * np.maximum(k - 7.63, 0))) / 20
    return np.select([k <= 8.4 / 1.1, k < 23.9], [8.4 / k - 1.1, in_bending], 1 - np.sqrt(k / 5.975))


@np.errstate(divide="ignore")  # in a branch that is not taken
def case_1(psi: Floats) -> Floats:
    """K for sigma_x, before F_long (S35 Sec.5, Table 3)."""
    return np.select(
        [psi >= 0, psi > -1], [8.4 / (psi + 1.1), 7.63 - psi * (6.26 - 10 * psi)], 5.975 * (1 - psi) ** 2
    )


@np.errstate(divide="ignore")
def case_3(alpha: Floats, psi: Floats) -> Floats:
    """K for sigma_x with a long edge free and the peak at the supported edge (S35 Sec.5, Table 3)."""
    psi = np.maximum(psi, -1)  # where the table ends
    return np.where(
        psi >= 0,
        4 * (0.425 + 1 / alpha**2) / (3 * psi + 1),
        4 * (0.425 + 1 / alpha**2) * (1 + psi) - 5 * psi * (1 - 3.42 * psi),
    )


def case_4(alpha: Floats, psi: Floats) -> Floats:
    """K for sigma_x with a long edge free and the peak at that edge (S35 Sec.5, Table 3)."""
    return (0.425 + 1 / alpha**2) * (3 - np.maximum(psi, -1)) / 2


def case_5(alpha: Floats) -> Floats:
    """K for sigma_x with one long edge free and the other clamped (S35 Sec.5, Table 3)."""
    return np.where(alpha >= 1.64, 1.28, 1 / alpha**2 + 0.56 + 0.13 * alpha**2)


def case_11(alpha: Floats) -> Floats:
    """K for sigma_x with the short edges clamped (S35 Sec.5, Table 3)."""
    return 4 + 2.74 * (np.maximum(4 - alpha, 0) / 3) ** 4


def case_13(alpha: Floats) -> Floats:
    """K for sigma_x with all edges clamped (S35 Sec.5, Table 3)."""
    return 6.97 + 3.1 * (np.maximum(4 - alpha, 0) / 3) ** 4


def case_15(alpha: Floats) -> Floats:
    """K for shear (S35 Sec.5, Table 3)."""
    return sqrt(3) * (5.34 + 4 / alpha**2)


def case_17(alpha: Floats, share_a: Floats, share_b: Floats) -> Floats:
    """K for shear with an opening of these shares of a and b (S35 Sec.5, Table 3). NaN beyond 0.7."""
    k = case_15(alpha) * (1 - share_a) * (1 - share_b)
    return np.where(np.maximum(share_a, share_b) <= 0.7 + 1e-12, k, np.nan)


def case_18(alpha: Floats) -> Floats:
    """K for shear with a long edge free (S35 Sec.5, Table 3)."""
    return sqrt(3) * (0.6 + 4 / alpha**2)


def case_19(alpha: Floats) -> Floats:
    """K for shear with a short edge free (S35 Sec.5, Table 3)."""
    return np.full_like(alpha, 8.0)
