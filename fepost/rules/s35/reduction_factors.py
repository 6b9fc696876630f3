"""Reduction factors C, the ultimate stress over the yield stress (S35 Sec.5, Table 3; BKI Table 3.12).

`slenderness` is the rule's lambda = sqrt(R_eH/(K sigma_E)). No factor exceeds 1.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats, at_least, at_most, product
from fepost.rules.s35.clauses import CASES
from fepost.rules.trace import Trace


def plateau(psi: Floats) -> tuple[Floats, Floats]:
    """The coefficient c of cases 1 and 2, and the slenderness lambda_c up to which their curve is 1."""
    c = at_most(1.25 - 0.12 * psi, 1.25)
    # c/2 (1 + sqrt(1 - 0.88/c))
    limit = -0.88 / c
    limit += 1
    np.sqrt(limit, out=limit)
    limit += 1
    limit *= c
    limit *= 0.5
    return c, limit


def _effective_width(slenderness: Floats, c: Floats | float, limit: Floats | float) -> Floats:
    falling = slenderness - 0.22
    falling *= c
    falling /= slenderness * slenderness
    # 1 up to the limit. A maximum with the mask takes a third of the time of np.where.
    return np.maximum(at_most(falling, 1.0), slenderness <= limit)


def longitudinal(slenderness: Floats, psi: Floats, trace: Trace | None = None) -> Floats:
    """C_x of case 1."""
    c, limit = plateau(psi)
    if trace is not None:
        trace.record("c_x", "coefficient of the curve for sigma_x", c, "", CASES)
        trace.record("lambda_cx", "slenderness up to which C_x is 1", limit, "", CASES)
    return _effective_width(slenderness, c, limit)


def transverse(
    slenderness: Floats, psi: Floats, k: Floats, alpha: Floats, method_a: Bools, trace: Trace | None = None
) -> Floats:
    """C_y of case 2: the curve of case 1, less a part for behaving as a column. `k` includes F_tran."""
    c, limit = plateau(psi)
    square = slenderness * slenderness
    stocky = np.minimum(slenderness, limit)
    q = 1 - stocky / c
    q *= stocky  # 0.22 from the limit on
    c1 = 1 - method_a / alpha
    lambda_p2 = (square - 0.5).clip(1.0, 3.0)
    # F = c1 (1 - (K/0.91 - 1)/lambda_p^2)
    f = k / -0.91
    f += 1
    f /= lambda_p2
    f += 1
    f *= c1
    f = at_least(f, 0)
    t = (14 / 15) / slenderness
    t += slenderness
    t += 1 / 3
    # H = lambda - 2 lambda/(c (T + sqrt(T^2 - 4)))
    h = t * t
    h -= 4
    np.sqrt(h, out=h)
    h += t
    h *= c
    h *= -0.5
    np.divide(slenderness, h, out=h)
    h += slenderness
    np.maximum(h, q, out=h)
    if trace is not None:
        trace.record("c_y", "coefficient of the curve for sigma_y", c, "", CASES)
        trace.record("lambda_cy", "slenderness at which the plate curve leaves 1", limit, "", CASES)
        trace.record("Q", "plate term", q, "", CASES)
        trace.record("c_1", "1 - 1/alpha for method A, 1 for method B", c1, "", CASES)
        trace.record("lambda_p^2", "lambda^2 - 0.5, kept within 1 to 3", lambda_p2, "", CASES)
        trace.record("F", "weight of the column term", f, "", CASES)
        trace.record("T", "lambda + 14/(15 lambda) + 1/3", t, "", CASES)
        trace.record("H", "column term", h, "", CASES)
    column = product(f, f, c, h - q)
    column /= square
    return _effective_width(slenderness, c, limit) - column


def short_edges_clamped(c_y: Floats, alpha: Floats) -> Floats:
    """C_y of case 12, from that of case 2."""
    return np.where(alpha >= 2, at_most(c_y * (1.06 + 0.1 / alpha), 1.0), c_y)


def free_edge(slenderness: Floats, method_a: Bools | bool) -> Floats:
    """C of cases 3 to 5. Cases 6 to 8 take the curve of method B under either method."""
    return at_most(np.where(method_a, 0.75 / slenderness, 1 / (slenderness**2 + 0.51)), 1.0)


def clamped(slenderness: Floats) -> Floats:
    """C of cases 9 to 11, 13 and 14."""
    return _effective_width(slenderness, 1.13, 0.83)


def shear(slenderness: Floats) -> Floats:
    """C_tau of cases 15 to 19."""
    return at_most(0.84 / slenderness, 1.0)
