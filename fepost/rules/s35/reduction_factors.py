"""The reduction factors C of cases 1, 2 and 12. `common.reduction_factors` has the curves of all cases."""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common import reduction_factors as curves
from fepost.rules.s35.clauses import CASES
from fepost.rules.trace import Trace


def longitudinal(slenderness: Floats, psi: Floats, trace: Trace | None = None) -> Floats:
    """C_x of case 1 (S35 Sec.5, Table 3). Dimensionless."""
    c, lambda_c = curves.plateau(psi)
    if trace is not None:
        trace.record("c_x", "coefficient of the curve for sigma_x", c, "", CASES)
        trace.record("lambda_cx", "slenderness up to which C_x is 1", lambda_c, "", CASES)
    return curves.plate_curve(slenderness, c, lambda_c)


def transverse(
    slenderness: Floats, psi: Floats, k: Floats, alpha: Floats, method_a: Bools, trace: Trace | None = None
) -> Floats:
    """C_y of case 2 (S35 Sec.5, Table 3). Dimensionless; `k` includes F_tran."""
    c1 = np.where(method_a, 1 - 1 / alpha, 1.0)
    terms = curves.transverse(slenderness, psi, k, c1)
    if trace is not None:
        c, lambda_c = curves.plateau(psi)
        trace.record("c_y", "coefficient of the curve for sigma_y", c, "", CASES)
        trace.record("lambda_cy", "slenderness at which the plate curve leaves 1", lambda_c, "", CASES)
        trace.record("Q", "plate term", terms.r, "", CASES)
        trace.record("c_1", "1 - 1/alpha for method A, 1 for method B", c1, "", CASES)
        trace.record("lambda_p^2", "lambda^2 - 0.5, kept within 1 to 3", terms.lambda_p2, "", CASES)
        trace.record("F", "weight of the column term", terms.f, "", CASES)
        trace.record("T", "lambda + 14/(15 lambda) + 1/3", terms.t, "", CASES)
        trace.record("H", "column term", terms.h, "", CASES)
    return terms.reduction


def short_edges_clamped(c_y: Floats, alpha: Floats) -> Floats:
    """C_y of case 12, from that of case 2 (S35 Sec.5, Table 3). Dimensionless."""
    return np.where(alpha >= 2, np.minimum(c_y * (1.06 + 0.1 / alpha), 1), c_y)
