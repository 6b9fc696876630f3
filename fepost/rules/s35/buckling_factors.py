"""The buckling factors K of plane plates, other than those in `common.buckling_factors`.

All is dimensionless. alpha = a/b is at least 1, and the edge stress ratio psi at most 1. Edges that are not
named are simply supported.
"""

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.arrays import Floats

STIFFENER_RESTRAINT = {"flat": 0.1, "bulb": 0.3, "angle": 0.4, "L2": 0.4, "tee": 0.3}


def f_long(restraint: ArrayLike, web_thickness: ArrayLike, plate_thickness: ArrayLike) -> Floats:
    """F_long of one long edge whose stiffener is fixed at both ends (BKI Sec.3 F, Table 3.11).

    `restraint` is the profile's entry in `STIFFENER_RESTRAINT`. A plate takes the mean of its long edges.
    """
    ratio = np.minimum(np.divide(web_thickness, plate_thickness), 1)
    return 1 + np.asarray(restraint) * (ratio * ratio * ratio)


def case_2(alpha: Floats, psi: Floats) -> Floats:
    """K for sigma_y, before F_tran; also that of case 12 (S35 Sec.5, Table 3)."""
    k = _case_2_compression(alpha, np.maximum(psi, 0))
    bending = np.flatnonzero(psi < 0)
    k[bending] = _case_2_bending(alpha[bending], psi[bending])
    return k


def _case_2_compression(alpha: Floats, psi: Floats) -> Floats:
    f1 = np.where(
        alpha <= 6,
        (1 - psi) * (alpha - 1),
        np.minimum(0.6 * (1 - 6 * psi / alpha) * (alpha + 14 / alpha), 14.5 - 0.35 / alpha**2),
    )
    return 2 * (1 + 1 / alpha**2) ** 2 / (1 + psi + (1 - psi) * (2.4 * (1 / alpha**2) + 6.9 * f1) / 100)


@np.errstate(divide="ignore")  # in a branch that is not taken
def _case_2_bending(alpha: Floats, psi: Floats) -> Floats:
    beta, w, f4 = (1 - psi) / alpha, np.minimum(3, alpha), (1.5 - np.minimum(1.5, alpha)) ** 2
    f1 = np.select(
        [beta < 1 / 6, beta <= 1 / 3, beta <= 2 / 3, beta > 1, alpha > 1.5],
        [
            np.minimum(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2),
            1 / beta - 1,
            1 / beta - ((2 - w * beta) ** 2) ** 2 - 9 * (w * beta - 1) * (2 / 3 - beta),
            0,
            2 * (1 / beta - 16 * ((1 - w / 3) ** 2) ** 2) * (1 / beta - 1),
        ],
        2 * (1.5 / (1 - psi) - 1) * (1 / beta - 1),
    )
    f2 = np.select(
        [beta <= 2 / 3, beta > 1, alpha > 1.5],
        [0, 1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f4**2, 3 * beta - 2],
        psi * (1 - 16 * f4**2) / np.minimum(1 - alpha, -1e-12),  # 0/0 on a square
    )
    f3 = np.where(beta <= 1, 0, 3 * f4 * (beta - 1) * (f4 / 1.81 - (alpha - 1) / 1.31))
    f5 = 9 / 16 * (1 + np.maximum(-1, psi)) ** 2
    return np.where(
        beta <= 4 / 3,
        200 * (1 + beta**2) ** 2 / ((1 - f3) * (100 + 2.4 * beta**2 + 6.9 * f1 + 23 * f2)),
        5.972 * beta**2 / (1 - f5 * (f5 / 1.81 + (1 + 3 * psi) / 5.24)),
    )


@np.errstate(divide="ignore")
def case_6(alpha: Floats, psi: Floats) -> Floats:
    """K for sigma_y with a short edge free and the peak at the supported edge (S35 Sec.5, Table 3)."""
    psi = np.maximum(psi, -1)  # where the table ends
    return np.where(
        psi >= 0,
        4 * (0.425 + alpha**2) / ((3 * psi + 1) * alpha**2),
        (4 * (0.425 + alpha**2) * (1 + psi) - 5 * psi * (1 - 3.42 * psi)) / alpha**2,
    )


def case_7(alpha: Floats, psi: Floats) -> Floats:
    """K for sigma_y with a short edge free and the peak at that edge (S35 Sec.5, Table 3)."""
    return (0.425 + alpha**2) * (3 - np.maximum(psi, -1)) / (2 * alpha**2)


def case_8(alpha: Floats) -> Floats:
    """K for sigma_y with one short edge free and the other clamped (S35 Sec.5, Table 3)."""
    return 1 + 0.56 / alpha**2 + 0.13 / alpha**4


def case_9(alpha: Floats) -> Floats:
    """K for sigma_x with the long edges clamped (S35 Sec.5, Table 3)."""
    return np.full_like(alpha, 6.97)


def case_10(alpha: Floats) -> Floats:
    """K for sigma_y with the long edges clamped (S35 Sec.5, Table 3)."""
    return 4 + 2.07 / alpha**2 + 0.67 / alpha**4


def case_14(alpha: Floats) -> Floats:
    """K for sigma_y with all edges clamped (S35 Sec.5, Table 3).

    As printed it tends to 0, where theory gives 4. A clamped edge may count as simply supported, so it is at
    least that of case 10.
    """
    return np.maximum((6.97 + 3.1 * ((4 - 1 / alpha) / 3) ** 4) / alpha**2, case_10(alpha))


def case_16(alpha: Floats) -> Floats:
    """K for shear with the short edges clamped (S35 Sec.5, Table 3)."""
    return np.sqrt(3) * (5.34 + np.maximum(4 / alpha**2, 7.15 / alpha**2.5))
