"""Which of the 19 buckling cases a plate falls under, and the way from there to its reduction factors."""

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, groups
from fepost.rules.common import buckling_factors as common
from fepost.rules.common.bounds import LOWEST_PSI
from fepost.rules.common.reduction_factors import clamped, free_edge, shear
from fepost.rules.members import Edges, Plates
from fepost.rules.s35 import buckling_factors as own
from fepost.rules.s35.clauses import CASES
from fepost.rules.s35.reduction_factors import longitudinal, short_edges_clamped, transverse
from fepost.rules.trace import Trace

NO_CASE = 0

# For sigma_x, sigma_y and tau. A stress normal to a free edge has no case. Where the table has no shear
# case for a clamped edge, that edge counts as simply supported, which is weaker.
_CASES_BY_EDGES = {
    Edges.SIMPLY_SUPPORTED: (1, 2, 15),
    Edges.LONG_FREE: (3, NO_CASE, 18),
    Edges.SHORT_FREE: (NO_CASE, 6, 19),
    Edges.LONG_FREE_CLAMPED: (5, NO_CASE, 18),
    Edges.SHORT_FREE_CLAMPED: (NO_CASE, 8, 19),
    Edges.LONG_CLAMPED: (9, 10, 15),
    Edges.SHORT_CLAMPED: (11, 12, 16),
    Edges.ALL_CLAMPED: (13, 14, 16),
}
X_CASE, Y_CASE, SHEAR_CASE = np.array([_CASES_BY_EDGES[edges] for edges in Edges], dtype=np.int8).T

_K_OF_ALPHA_AND_PSI = {3: common.case_3, 4: common.case_4, 6: own.case_6, 7: own.case_7}
_K_OF_ALPHA = {
    5: common.case_5,
    8: own.case_8,
    9: own.case_9,
    10: own.case_10,
    11: common.case_11,
    13: common.case_13,
    14: own.case_14,
    15: common.case_15,
    16: own.case_16,
    18: common.case_18,
    19: common.case_19,
}


def reference_slenderness(yield_stress: Floats, k: Floats, sigma_e: Floats) -> Floats:
    """lambda, the dimensionless slenderness of a buckling case (S35 Sec.5, Table 3). Stresses in MPa."""
    return np.sqrt(yield_stress / sigma_e / k)


def normal_cases(by_edges: Ints, sigma: Floats, peak_at_free_edge: Bools) -> Ints:
    """The case under one normal stress, from the one that the edges give (S35 Sec.5, Table 3)."""
    is_next_case = peak_at_free_edge & ((by_edges == 3) | (by_edges == 6))
    return (by_edges + is_next_case) * (sigma > 0)  # tension has none


def normal_reduction(
    axis: str,
    cases: Ints,
    psi: Floats,
    plates: Plates,
    sigma_e: Floats,
    f_tran_of_u: Floats,
    free_method_a: Bools,
    trace: Trace | None = None,
) -> Floats:
    """C_x or C_y, for `axis` "x" or "y"; 1 where there is no case (S35 Sec.5, Table 3).

    The F_tran of a U stiffener lowers the slenderness, but is left out of the weight of the column term.
    `free_method_a` is where a free edge has the curve of method A.
    """
    reduction = np.ones(len(cases))
    for case, rows in groups(cases):
        branch = trace and trace.subset(rows, len(cases))
        alpha, ratio = aspect_ratio(plates.a[rows], plates.b[rows]), np.maximum(psi[rows], LOWEST_PSI)
        if case == 1:
            k = plates.f_long[rows] * common.case_1(ratio)
        elif case in (2, 12):
            k = plates.f_tran[rows] * own.case_2(alpha, ratio)
        else:
            k = _K_OF_ALPHA[case](alpha) if case in _K_OF_ALPHA else _K_OF_ALPHA_AND_PSI[case](alpha, ratio)
        slenderness = reference_slenderness(plates.yield_stress[rows], k, sigma_e[rows])
        _record(branch, axis, case, k, slenderness)
        if case == 1:
            reduction[rows] = longitudinal(slenderness, ratio, branch)
        elif case in (2, 12):
            c_y = transverse(slenderness, ratio, k / f_tran_of_u[rows], alpha, plates.method_a[rows], branch)
            reduction[rows] = c_y if case == 2 else short_edges_clamped(c_y, alpha)
        elif case <= 8:
            reduction[rows] = free_edge(slenderness, free_method_a[rows])
        else:
            reduction[rows] = clamped(slenderness)
    if trace is not None:
        description = f"reduction factor for sigma_{axis}; 1 unless compressed"
        trace.record(f"C_{axis}", description, reduction, "", CASES)
    return reduction


def shear_reduction(plates: Plates, sigma_e: Floats, trace: Trace | None = None) -> Floats:
    """C_tau (S35 Sec.5, Table 3). NaN for an opening that is too large, or in a plate with a free edge."""
    by_edges = SHEAR_CASE.take(plates.edges)
    has_opening = (plates.opening_a != 0) | (plates.opening_b != 0)
    reduction = np.empty(len(plates))
    for case, rows in groups(np.where(has_opening, 17, by_edges)):
        part = plates.take(rows)
        a, b = part.round_opening() if case == 17 else (part.a, part.b)
        if case == 17:
            k = common.case_17(aspect_ratio(a, b), part.opening_a / a, part.opening_b / b)
            k = np.where((by_edges[rows] < 18) | (part.web_a > 0), k, np.nan)
        else:
            k = _K_OF_ALPHA[case](aspect_ratio(a, b))
        slenderness = reference_slenderness(part.yield_stress, k, sigma_e[rows] * (part.b / b) ** 2)
        _record(trace and trace.subset(rows, len(plates)), "tau", case, k, slenderness)
        reduction[rows] = shear(slenderness)
    if trace is not None:
        trace.record("C_tau", "reduction factor for shear", reduction, "", CASES)
    return reduction


def aspect_ratio(a: Floats, b: Floats) -> Floats:
    """alpha, the long edge over the short one (S35 Sec.5, Table 3). A measured square has 1."""
    return np.maximum(a / b, 1)


def _record(trace: Trace | None, axis: str, case: int, k: Floats, slenderness: Floats) -> None:
    if trace is not None:
        trace.record(f"case_{axis}", "case of the table", np.full(len(k), case), "", CASES)
        trace.record(f"K_{axis}", f"buckling factor of case {case}", k, "", CASES)
        trace.record(f"lambda_{axis}", "slenderness, sqrt(R_eH/(K sigma_E))", slenderness, "", CASES)
