"""The reduction factors C of a plane plate: its ultimate stress over its yield stress, at most 1.

`slenderness` is the books' lambda = sqrt(R_eH/(K sigma_E)). All is dimensionless; cases have S35's numbers.
"""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Bools, Floats


def plateau(psi: Floats) -> tuple[Floats, Floats]:
    """c of cases 1 and 2, and the slenderness lambda_c up to which C_x is 1 (S35 Sec.5, Table 3)."""
    c = np.minimum(1.25 - 0.12 * psi, 1.25)
    return c, c / 2 * (1 + np.sqrt(1 - 0.88 / c))


def plate_curve(slenderness: Floats, c: Floats | float, lambda_c: Floats | float) -> Floats:
    """c (1/lambda - 0.22/lambda^2), the curve of a plate held on all four edges (S35 Sec.5, Table 3)."""
    return np.where(slenderness <= lambda_c, 1.0, np.minimum(c * (slenderness - 0.22) / slenderness**2, 1))


def longitudinal(slenderness: Floats, psi: Floats) -> Floats:
    """C_x of case 1 (S35 Sec.5, Table 3)."""
    return plate_curve(slenderness, *plateau(psi))


class Transverse(NamedTuple):
    """C_y of case 2 with its terms. `r` is the plate term, `h` the column term and `f` its weight."""

    reduction: Floats
    r: Floats
    lambda_p2: Floats
    f: Floats
    t: Floats
    h: Floats


def transverse(slenderness: Floats, psi: Floats, k: Floats, c1: Floats) -> Transverse:
    """C_y of case 2, c (1/lambda - (R + F^2 (H - R))/lambda^2) (S35 Sec.5, Table 3).

    Without F that is the curve of case 1, and is taken from there so that a stocky plate has exactly 1.
    `k` includes the restraint of the edges. S35 does not cap F, as its K is too high for F to reach 1.
    """
    c, lambda_c = plateau(psi)
    stocky = np.minimum(slenderness, lambda_c)
    r = stocky * (1 - stocky / c)  # 0.22 from lambda_c on
    lambda_p2 = np.clip(slenderness**2 - 0.5, 1, 3)
    f = np.clip(c1 * (1 - (k / 0.91 - 1) / lambda_p2), 0, 1)
    t = slenderness + 14 / 15 / slenderness + 1 / 3
    h = np.maximum(slenderness - 2 * slenderness / (c * (t + np.sqrt(t**2 - 4))), r)
    reduction = plate_curve(slenderness, c, lambda_c) - f**2 * c * (h - r) / slenderness**2
    return Transverse(reduction, r, lambda_p2, f, t, h)


def free_edge(slenderness: Floats, method_a: Bools | bool) -> Floats:
    """C of cases 3 to 8, which have a free edge (S35 Sec.5, Table 3)."""
    return np.minimum(np.where(method_a, 0.75 / slenderness, 1 / (slenderness**2 + 0.51)), 1)


def clamped(slenderness: Floats) -> Floats:
    """C of cases 9 to 11, 13 and 14, which have clamped edges (S35 Sec.5, Table 3)."""
    return plate_curve(slenderness, 1.13, 0.83)


def shear(slenderness: Floats) -> Floats:
    """C_tau of cases 15 to 19 (S35 Sec.5, Table 3)."""
    return np.minimum(0.84 / slenderness, 1)
