"""Buckling factors K and reduction factors (BKI Naval Table 4.10; Veritas III Table 7.10.6.26).

`alpha` is the length in the direction of the load over the breadth, and `slenderness` the books' lambda.
Where UR S35 has kept a formula, its function is used, though its cases have other numbers.
"""

import numpy as np

from fepost.rules.arrays import Floats, at_least
from fepost.rules.common import buckling_factors, reduction_factors
from fepost.rules.trace import Trace


def case_2(alpha: Floats, psi: Floats) -> Floats:
    """K for stress across a simply supported plate, before F1. Here alpha is a/b."""
    inverse_square = 1 / (alpha * alpha)
    g = 2.1 * (1 + inverse_square) ** 2
    k = g / (at_least(psi, 0) + 1.1)
    if (rows := np.flatnonzero(psi < 0)).size:
        alpha, psi, g, inverse_square = alpha[rows], psi[rows], g[rows], inverse_square[rows]
        h = np.where(alpha <= 1.5, 13.9, 5.87 + 1.87 * alpha**2 + 8.6 * inverse_square)
        beta_2 = (1 - psi) ** 2 * inverse_square
        k[rows] = np.select(
            [psi > -1, alpha <= 0.75 * (1 - psi)],
            [g * (1 + psi) / 1.1 - psi * inverse_square * (h - 10 * psi), 5.975 * beta_2],
            3.9675 * beta_2 + 0.5375 * beta_2**2 + 1.87,
        )
    return k


def other_case(case: int, alpha: Floats, psi: Floats) -> Floats:
    """K of the cases with a free edge (3, 4, 7) or with clamped edges (8 to 10). alpha may be below 1."""
    match case:
        case 3:
            return buckling_factors.case_3(alpha, psi)
        case 4:
            return buckling_factors.case_4(alpha, psi)
        case 7:
            return buckling_factors.case_5(alpha)
        case 8:
            return np.where(alpha >= 2 / 3, 6.97, 1 / alpha**2 + 2.5 + 5 * alpha**2)
        case 9:
            return np.where(alpha > 1, buckling_factors.case_11(alpha), 4 / alpha**2 + 2.07 + 0.67 * alpha**2)
    return np.where(alpha > 1, buckling_factors.case_13(alpha), 4 / alpha**2 + 2.07 + 4 * alpha**2)


def other_reduction(case: int, slenderness: Floats) -> Floats:
    """The reduction factor of the same cases."""
    return (
        reduction_factors.free_edge(slenderness, False)
        if case <= 7
        else reduction_factors.clamped(slenderness)
    )


def c_1(origin: str, f_1: Floats, alpha: Floats) -> Floats:
    """How far a plate under transverse stress of this origin behaves as a column."""
    if origin == "bending":
        return at_least(1 - f_1 / alpha, 0)
    return np.full(len(alpha), float(origin == "direct"))


def reduction_2(
    slenderness: Floats, psi: Floats, k: Floats, c1: Floats, trace: Trace | None = None, clause: str = ""
) -> Floats:
    """kappa_y of case 2: the curve of case 1, less a part for behaving as a column. `k` includes F1."""
    kappa, r, lambda_p2, f, t, h = reduction_factors.transverse(slenderness, psi, k, c1)
    if trace is not None:
        for symbol, description, value in (
            ("c_1", "1 for direct load; 1 - F_1/alpha for bending; 0 for extreme bending", c1),
            ("R", "plate term", r),
            ("lambda_p^2", "lambda^2 - 0.5, kept within 1 to 3", lambda_p2),
            ("F", "weight of the column term", f),
            ("T", "lambda + 14/(15 lambda) + 1/3", t),
            ("H", "column term, at least R", h),
        ):
            trace.record(symbol, description, value, "", clause)
    return kappa


def column_curve(slenderness: Floats, n_p: Floats | float, lambda_0: Floats | float) -> Floats:
    """The reduction factor of a column with imperfection `n_p`; 1 up to `lambda_0`."""
    slenderness = np.maximum(slenderness, lambda_0)
    phi = 0.5 * (1 + n_p * (slenderness - lambda_0) + slenderness**2)
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)
