"""Which of the 19 cases of S35 Sec.5, Table 3 a plate falls under, and the way from there to C."""

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, at_least, groups
from fepost.rules.common import buckling_factors as shared
from fepost.rules.common import reduction_factors as shared_curves
from fepost.rules.common.bounds import LOWEST_PSI
from fepost.rules.members import Edges, Plates
from fepost.rules.s35 import buckling_factors as factors
from fepost.rules.s35 import reduction_factors as curves
from fepost.rules.s35.clauses import CASES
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

_K_OF_ALPHA_AND_PSI = {3: shared.case_3, 4: shared.case_4, 6: factors.case_6, 7: factors.case_7}
_K_OF_ALPHA = {
    5: shared.case_5,
    8: factors.case_8,
    9: factors.case_9,
    10: factors.case_10,
    11: shared.case_11,
    13: shared.case_13,
    14: factors.case_14,
    15: shared.case_15,
    16: factors.case_16,
    18: shared.case_18,
    19: shared.case_19,
}


def normal_cases(by_edges: Ints, sigma: Floats, peak_at_free_edge: Bools) -> Ints:
    """The case of each plate under one normal stress, from the one that its edges give. Tension has none."""
    if (has_two_cases := (by_edges == 3) | (by_edges == 6)).any():
        by_edges = by_edges + (peak_at_free_edge & has_two_cases)
    return by_edges * (sigma > 0)


def normal_reduction(
    axis: str,
    cases: Ints,
    psi: Floats,
    *,
    alpha: Floats,
    yield_ratio: Floats,
    edge_factor: Floats,
    method_a: Bools,
    f_tran_of_u: Floats | None = None,
    uniform: Floats | None = None,
    trace: Trace | None = None,
) -> Floats:
    """C_x or C_y (`axis` is "x" or "y"), each case evaluated on its own rows; 1 where there is no case.

    `yield_ratio` is R_eH/sigma_E, and `edge_factor` is F_long or F_tran. The F_tran of a U stiffener
    lowers the slenderness, but is left out of the weight of case 2's column term. `uniform` is C at psi = 1,
    if that is known already.
    """
    if uniform is None or trace is not None:
        reduction = np.ones(len(cases))
    else:
        reduction = np.maximum(uniform, cases == NO_CASE)
        cases = cases * (psi != 1)
    for case, rows in groups(cases):
        branch = None if trace is None else trace.subset(rows, len(cases))
        aspect, ratio = alpha[rows], at_least(psi[rows], LOWEST_PSI)
        k = _normal_factor(case, aspect, ratio, edge_factor[rows])
        slenderness = yield_ratio[rows]
        slenderness /= k
        np.sqrt(slenderness, out=slenderness)
        if branch is not None:
            _record(branch, axis, case, k, slenderness)
        if case in (2, 12) and f_tran_of_u is not None:
            k = k / f_tran_of_u[rows]
        reduction[rows] = _normal_curve(case, slenderness, ratio, k, aspect, method_a[rows], branch)
    if trace is not None:
        trace.record(
            f"C_{axis}", f"reduction factor for sigma_{axis}; 1 unless compressed", reduction, "", CASES
        )
    return reduction


def _normal_factor(case: int, alpha: Floats, psi: Floats, edge_factor: Floats) -> Floats:
    if case == 1:
        return edge_factor * shared.case_1(psi)
    if case in (2, 12):
        return edge_factor * factors.case_2(alpha, psi)
    if case in _K_OF_ALPHA_AND_PSI:
        return _K_OF_ALPHA_AND_PSI[case](alpha, psi)
    return _K_OF_ALPHA[case](alpha)


def _normal_curve(
    case: int,
    slenderness: Floats,
    psi: Floats,
    k: Floats,
    alpha: Floats,
    method_a: Bools,
    trace: Trace | None,
) -> Floats:
    if case == 1:
        return curves.longitudinal(slenderness, psi, trace)
    if case in (2, 12):
        c_y = curves.transverse(slenderness, psi, k, alpha, method_a, trace)
        return c_y if case == 2 else curves.short_edges_clamped(c_y, alpha)
    if case in (3, 4, 5):
        return shared_curves.free_edge(slenderness, method_a)
    if case in (6, 7, 8):
        return shared_curves.free_edge(slenderness, method_a=False)
    return shared_curves.clamped(slenderness)


def shear_reduction(plates: Plates, alpha: Floats, yield_ratio: Floats, trace: Trace | None = None) -> Floats:
    """C_tau. NaN for an opening that case 17 does not cover: too large, or in a plate with a free edge."""
    by_edges = SHEAR_CASE.take(plates.edges)
    has_opening = (plates.opening_a != 0) | (plates.opening_b != 0)
    reduction = np.empty(len(plates))
    for case, rows in groups(np.where(has_opening, 17, by_edges)):
        if case == 17:
            a, b = plates.take(rows).round_opening()
            k = shared.case_17(np.maximum(a / b, 1), plates.opening_a[rows] / a, plates.opening_b[rows] / b)
            k = np.where((by_edges[rows] < 18) | (plates.web_a[rows] > 0), k, np.nan)
            slenderness = np.sqrt(yield_ratio[rows] / k) * b / plates.b[rows]
        else:
            k = _K_OF_ALPHA[case](alpha[rows])
            slenderness = np.sqrt(yield_ratio[rows] / k)
        if trace is not None:
            _record(trace.subset(rows, len(plates)), "tau", case, k, slenderness)
        reduction[rows] = shared_curves.shear(slenderness)
    if trace is not None:
        trace.record("C_tau", "reduction factor for shear", reduction, "", CASES)
    return reduction


def _record(trace: Trace, axis: str, case: int, k: Floats, slenderness: Floats) -> None:
    trace.record(f"case_{axis}", "case of the table", np.full(len(k), case), "", CASES)
    trace.record(f"K_{axis}", f"buckling factor of case {case}", k, "", CASES)
    trace.record(f"lambda_{axis}", "slenderness, sqrt(R_eH/(K sigma_E))", slenderness, "", CASES)
