"""Buckling factors K of plane plates (S35 Sec.5, Table 3; BKI Table 3.12).

The elastic buckling stress is K sigma_E; in shear it is K sigma_E/sqrt(3). alpha = a/b is at least 1 and
the edge stress ratio psi at most 1. All arguments are 1-D arrays of one length. Edges that are not named
are simply supported.
"""

from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.arrays import Floats, at_least, at_most, groups
from fepost.rules.common.buckling_factors import case_3, case_4, case_13

SQRT3 = sqrt(3)

STIFFENER_RESTRAINT = {"flat": 0.1, "bulb": 0.3, "angle": 0.4, "L2": 0.4, "tee": 0.3}


def f_long(restraint: ArrayLike, web_thickness: ArrayLike, plate_thickness: ArrayLike) -> Floats:
    """F_long of one long edge whose stiffener is fixed at both ends (BKI Table 3.11).

    `restraint` is the profile's entry in `STIFFENER_RESTRAINT`, or 0 for a sniped stiffener or none.
    A plate takes the mean of its two long edges.
    """
    ratio = np.minimum(np.divide(web_thickness, plate_thickness), 1.0)
    return 1 + np.multiply(restraint, ratio * ratio * ratio)


def _fourth(value: Floats) -> Floats:
    # Two squarings cost a fraction of numpy's general power.
    return np.square(np.square(value))


def case_2(alpha: Floats, psi: Floats) -> Floats:
    """sigma_y; before F_tran. Case 12 has the same K."""
    is_bending = psi < 0
    if not is_bending.any():
        return _case_2_compression(alpha, psi)
    k = np.empty(len(psi))
    for applies, formula in ((~is_bending, _case_2_compression), (is_bending, _case_2_bending)):
        rows = np.flatnonzero(applies)
        k[rows] = formula(alpha[rows], psi[rows])
    return k


def _case_2_compression(alpha: Floats, psi: Floats) -> Floats:
    inverse_square, gradient = 1 / (alpha * alpha), 1 - psi
    f1 = alpha - 1
    f1 *= gradient
    if (rows := np.flatnonzero(alpha > 6)).size:
        long = alpha[rows]
        f1[rows] = np.minimum(0.6 * (1 - 6 * psi[rows] / long) * (long + 14 / long), 14.5 - 0.35 / long**2)
    # 2 (1 + 1/alpha^2)^2/(1 + psi + (1 - psi)(2.4/alpha^2 + 6.9 f1)/100)
    divisor = 6.9 * f1
    divisor += 2.4 * inverse_square
    divisor *= gradient
    divisor /= 100
    divisor += 1 + psi
    k = 1 + inverse_square
    k *= k
    k *= 2
    k /= divisor
    return k


def _case_2_bending(alpha: Floats, psi: Floats) -> Floats:
    beta = (1 - psi) / alpha
    band = np.int8(1) + (beta >= 1 / 6) + (beta > 1 / 3) + (beta > 2 / 3) + (beta > 1) + (beta > 4 / 3)
    k = np.empty_like(beta)
    for index, rows in groups(band):
        k[rows] = _case_2_in_band(index, alpha[rows], psi[rows], beta[rows])
    return k


def _case_2_in_band(band: int, alpha: Floats, psi: Floats, beta: Floats) -> Floats:
    f1: Floats | float = 0.0
    f2: Floats | float = 0.0
    f3: Floats | float = 0.0
    if band in (3, 4):
        w = at_most(alpha, 3)
    if band in (4, 5):
        f4 = at_least(1.5 - alpha, 0) ** 2
    if band == 1:  # beta below 1/6
        f1 = np.minimum(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2)
    elif band == 2:  # to 1/3
        f1 = 1 / beta - 1
    elif band == 3:  # to 2/3
        f1 = 1 / beta - _fourth(2 - w * beta) - 9 * (w * beta - 1) * (2 / 3 - beta)
    elif band == 4:  # to 1
        long = alpha > 1.5
        f1 = 2 * np.where(long, 1 / beta - 16 * _fourth(1 - w / 3), 1.5 / (1 - psi) - 1) * (1 / beta - 1)
        # A square gets here only when psi is lost in rounding, and then the numerator is 0 too.
        f2 = np.where(long, 3 * beta - 2, psi * (1 - 16 * f4**2) / at_most(1 - alpha, -1e-12))
    elif band == 5:  # to 4/3
        f2 = 1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f4**2
        f3 = 3 * f4 * (beta - 1) * (f4 / 1.81 - (alpha - 1) / 1.31)
    else:
        f5 = 9 / 16 * (1 + at_least(psi, -1)) ** 2
        return 5.972 * beta**2 / (1 - f5 * (f5 / 1.81 + (1 + 3 * psi) / 5.24))
    square = beta * beta
    return 200 * (1 + square) ** 2 / ((1 - f3) * (100 + 2.4 * square + 6.9 * f1 + 23 * f2))


def case_6(alpha: Floats, psi: Floats) -> Floats:
    """sigma_y, a short edge free, the peak at the supported edge: case 3 turned through 90 degrees."""
    return case_3(1 / alpha, psi) / alpha**2


def case_7(alpha: Floats, psi: Floats) -> Floats:
    """sigma_y, a short edge free, the peak at that edge: case 4 turned through 90 degrees."""
    return case_4(1 / alpha, psi) / alpha**2


def case_8(alpha: Floats) -> Floats:
    """sigma_y, one short edge free and the other clamped."""
    return 1 + 0.56 / alpha**2 + 0.13 / _fourth(alpha)


def case_9(alpha: Floats) -> Floats:
    """sigma_x, long edges clamped."""
    return np.full_like(alpha, 6.97)


def case_10(alpha: Floats) -> Floats:
    """sigma_y, long edges clamped."""
    return 4 + 2.07 / alpha**2 + 0.67 / _fourth(alpha)


def case_14(alpha: Floats) -> Floats:
    """sigma_y, all edges clamped: case 13 turned through 90 degrees."""
    return case_13(1 / alpha) / alpha**2


def case_16(alpha: Floats) -> Floats:
    """Shear, short edges clamped."""
    return SQRT3 * (5.34 + np.maximum(4, 7.15 / np.sqrt(alpha)) / alpha**2)
