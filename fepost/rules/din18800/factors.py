"""Buckling factors K and reduction factors kappa of plane plates. All are dimensionless.

`alpha` is the length in the direction of the load over the breadth, and `slenderness` the books' lambda.
What UR S35 has kept, such as case 1 and kappa_y of case 2, comes from `common` under S35's case numbers.
"""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common import buckling_factors as shared
from fepost.rules.common.reduction_factors import clamped, free_edge
from fepost.rules.din18800.scope import has_free_edge, has_opening
from fepost.rules.members import Plates


def slenderness_of(yield_stress: Floats, sigma_e: Floats, k: Floats | float = 1.0) -> Floats:
    """lambda, for the elastic buckling stress K sigma_e in MPa (BKI Naval Sec.4 F.1.2)."""
    return np.sqrt(yield_stress / sigma_e / k)


@np.errstate(divide="ignore")  # in a branch that is not taken
def case_2(alpha: Floats, psi: Floats) -> Floats:
    """K for sigma_y, before F1 (BKI Naval Table 4.10; Veritas III Table 7.10.6.26). Here alpha is a/b."""
    g, beta = (1 + 1 / alpha**2) ** 2, (1 - psi) / alpha
    h = np.where(alpha <= 1.5, 13.9, 5.87 + 1.87 * alpha**2 + 8.6 / alpha**2)
    return np.select(
        [psi >= 0, psi > -1, alpha <= 0.75 * (1 - psi)],
        [2.1 * g / (psi + 1.1), 2.1 * g * (1 + psi) / 1.1 - psi / alpha**2 * (h - 10 * psi), 5.975 * beta**2],
        3.9675 * beta**2 + 0.5375 * beta**4 + 1.87,
    )


def column_share(origin: str, f_1: Floats, alpha: Floats) -> Floats:
    """c_1 of case 2, by the origin of sigma_y (BKI Naval Table 4.10; Veritas III Table 7.10.6.26)."""
    if origin == "bending":
        return np.maximum(1 - f_1 / alpha, 0)
    return np.full(len(alpha), 1.0 if origin == "direct" else 0.0)


def other_case(case: int, alpha: Floats, psi: Floats) -> Floats:
    """K of cases 3, 4 and 7, with a free edge, and 8 to 10, with clamped edges (BKI Naval Table 4.10)."""
    match case:
        case 3:
            return shared.case_3(alpha, psi)
        case 4:
            return shared.case_4(alpha, psi)
        case 7:
            return shared.case_5(alpha)
        case 8:
            return np.where(alpha >= 2 / 3, 6.97, 1 / alpha**2 + 2.5 + 5 * alpha**2)
        case 9:
            return np.where(alpha > 1, shared.case_11(alpha), 4 / alpha**2 + 2.07 + 0.67 * alpha**2)
    return np.where(alpha > 1, shared.case_13(alpha), 4 / alpha**2 + 2.07 + 4 * alpha**2)


def other_reduction(case: int, slenderness: Floats) -> Floats:
    """kappa of cases 3, 4 and 7 to 10 (BKI Naval Table 4.10)."""
    return free_edge(slenderness, method_a=False) if case <= 7 else clamped(slenderness)


def shear_case(plates: Plates) -> Floats:
    """K of case 5, or 6 with an opening, on the plate's own sigma_e (BKI Naval Table 4.10). NaN for none."""
    a, b = plates.round_opening()
    k = shared.case_17(np.maximum(a / b, 1), plates.opening_a / a, plates.opening_b / b)
    pierced = np.where(~has_free_edge(plates) | (plates.web_a > 0), k * (plates.b / b) ** 2, np.nan)
    # The books have no case for a free edge, and case 5 would flatter it: those of UR S35 stand in.
    alpha = np.maximum(plates.a / plates.b, 1)
    free = np.where(plates.has_free_edge(long=True), shared.case_18(alpha), shared.case_19(alpha))
    return np.select([has_opening(plates), has_free_edge(plates)], [pierced, free], shared.case_15(alpha))
