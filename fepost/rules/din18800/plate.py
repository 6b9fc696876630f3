"""Plane and curved plates (BKI Naval Sec.4 F.2.1; Veritas III 7.10.6.25 to 27)."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, at_most, groups
from fepost.rules.common import buckling_factors, reduction_factors
from fepost.rules.common.bounds import ETA_CAP, LOWEST_PSI
from fepost.rules.din18800 import factors
from fepost.rules.din18800.books import Book, is_aluminium
from fepost.rules.din18800.curved import CurvedPlates
from fepost.rules.din18800.interaction import Inequality, bounded, without_poisson
from fepost.rules.din18800.modes import Mode
from fepost.rules.members import Edges, Plates, Stresses
from fepost.rules.shapes import Curvature
from fepost.rules.trace import Trace

# The cases of sigma_x and sigma_y: the naval book's, then the hatch cover book's, which has no clamped edge.
# Case 3 becomes 4 where the stress peaks at the free edge.
_CASES = {
    Edges.SIMPLY_SUPPORTED: ((1, 2), (1, 2)),
    Edges.LONG_FREE: ((3, 2), (3, 2)),
    Edges.SHORT_FREE: ((1, 3), (1, 3)),
    Edges.LONG_FREE_CLAMPED: ((7, 2), (3, 2)),
    Edges.SHORT_FREE_CLAMPED: ((1, 7), (1, 3)),
    Edges.LONG_CLAMPED: ((8, 9), (1, 2)),
    Edges.SHORT_CLAMPED: ((9, 8), (1, 2)),
    Edges.ALL_CLAMPED: ((10, 10), (1, 2)),
}
_CASE_TABLE = np.array([_CASES[edges] for edges in Edges], np.int8)


class PlateResult(NamedTuple):
    eta: Floats
    mode: Ints
    kappa_x: Floats  # of the plane plate in compression, whatever the sign of the stress
    kappa_y: Floats


def has_free_edge(plates: Plates) -> Bools:
    return (plates.edges >= Edges.LONG_FREE) & (plates.edges <= Edges.SHORT_FREE_CLAMPED)


def has_opening(plates: Plates) -> Bools:
    return (plates.opening_a != 0) | (plates.opening_b != 0)


def k_shear(plates: Plates, book: Book) -> Floats:
    """K of case 5, or 6 with an opening, on the plate's own sigma_e. NaN for an opening that has no case."""
    is_pierced = has_opening(plates)
    a, b = plates.round_opening()
    k = buckling_factors.case_17(np.maximum(a / b, 1), plates.opening_a / a, plates.opening_b / b)
    is_covered = book.is_naval & (~has_free_edge(plates) | (plates.web_a > 0))
    pierced = np.where(is_covered, k * (plates.b / b) ** 2, np.nan)
    # The books have no case for a free edge, and case 5 would flatter it: those of UR S35 stand in.
    alpha = np.maximum(plates.a / plates.b, 1)
    is_long_free = np.isin(plates.edges, (Edges.LONG_FREE, Edges.LONG_FREE_CLAMPED))
    free = np.where(is_long_free, buckling_factors.case_18(alpha), buckling_factors.case_19(alpha))
    return np.select([is_pierced, has_free_edge(plates)], [pierced, free], buckling_factors.case_15(alpha))


def safety_factor(plates: Plates, book: Book) -> Floats:
    return np.full(len(plates), book.safety_factor) if plates.safety_factor is None else plates.safety_factor


class PreparedPlates:
    """Plates with everything worked out that no load changes."""

    def __init__(self, plates: Plates, curvature: Curvature, book: Book, trace: Trace | None = None) -> None:
        self._book, self._trace = book, trace
        self._alpha, self._f_1 = np.maximum(plates.a / plates.b, 1), plates.f_long
        sigma_e = book.sigma_e(plates.youngs_modulus, plates.poisson_ratio, plates.t, plates.b)
        self._yield_ratio = plates.yield_stress / sigma_e
        self._case_x, self._case_y = _CASE_TABLE[plates.edges, 0 if book.is_naval else 1].T
        self._c_1 = factors.c_1(book.sy_origin, self._f_1, self._alpha)
        s = safety_factor(plates, book)
        is_left_out = np.isnan(curvature.radius) if book.is_naval else is_aluminium(plates.youngs_modulus)
        self._per_stress = np.where(is_left_out, np.nan, s / plates.yield_stress)
        k_tau = k_shear(plates, book)
        slenderness = np.sqrt(self._yield_ratio / k_tau)
        self._kappa_tau = reduction_factors.shear(slenderness)
        if trace is not None:
            general, cases = book.clauses.general, book.clauses.cases
            trace.record("S", "safety factor", s, "", general)
            trace.record("alpha", "aspect ratio, a/b", self._alpha, "", general)
            trace.record("sigma_e", f"reference stress, {book.sigma_e_formula}", sigma_e, "MPa", general)
            trace.record("F_1", "restraint by the long edges, in case 2", self._f_1, "", general)
            self._record_case(trace, "tau", 5 + has_opening(plates), k_tau, slenderness)
            trace.record("kappa_tau", "reduction factor for shear", self._kappa_tau, "", cases)
        self._curved = CurvedPlates(plates, curvature, book, trace)

    def check(self, stresses: Stresses) -> PlateResult:
        """`stresses` has a row for each plate."""
        trace, clauses = self._trace, self._book.clauses
        sigma_x, sigma_y = bounded(stresses.sigma_x), bounded(stresses.sigma_y)
        if self._book.poisson_correction:
            sigma_x, sigma_y = without_poisson(sigma_x, sigma_y)
        if trace is not None:
            remark = "after" if self._book.poisson_correction else "without"
            for axis, sigma in (("x", sigma_x), ("y", sigma_y)):
                description = f"stress along {axis}, {remark} the Poisson correction"
                trace.record(f"sigma_{axis}", description, sigma, "MPa", clauses.general)
        plane_x = self._reduction("x", self._case_x, stresses.psi_x, stresses.peak_at_free_edge)
        plane_y = self._reduction("y", self._case_y, stresses.psi_y, stresses.peak_at_free_edge)
        kappa_x, kappa_y, kappa_tau = self._curved.raised(plane_x, plane_y, self._kappa_tau)
        pushes_x, pushes_y = sigma_x > 0, sigma_y > 0
        kappa_x, kappa_y = np.where(pushes_x, kappa_x, 1.0), np.where(pushes_y, kappa_y, 1.0)

        both = kappa_x * kappa_y
        e1, e2, e3 = 1 + np.square(kappa_x**2), 1 + np.square(kappa_y**2), 1 + both * kappa_tau**2
        b = np.where(pushes_x & pushes_y, both * np.square(both**2), 1.0)
        curved = self._curved.rows
        e1[curved], e2[curved], e3[curved], b[curved] = 1.25, 1.25, 2.0, 0.0
        x = np.abs(sigma_x) * self._per_stress / kappa_x
        y = np.abs(sigma_y) * self._per_stress / kappa_y
        t = np.abs(bounded(stresses.tau)) * sqrt(3) * self._per_stress / kappa_tau
        inequality = Inequality(x, y, t, e1, e2, e3, b * both * np.sign(sigma_x) * np.sign(sigma_y))
        eta = inequality.utilisation()

        mode = np.select(
            [np.isnan(eta), (both == 1) & ((kappa_tau == 1) | (t == 0)), eta == x, eta == y, eta == t],
            [Mode.NONE, Mode.PLATE_YIELD, Mode.PLATE_LONGITUDINAL, Mode.PLATE_TRANSVERSE, Mode.PLATE_SHEAR],
            Mode.PLATE_INTERACTION,
        ).astype(np.int8)
        mode[curved[mode[curved] != Mode.NONE]] = Mode.CURVED_PLATE
        eta = at_most(eta, ETA_CAP)
        if trace is not None:
            for symbol, description, value in (
                ("kappa_x", "reduction factor for sigma_x; 1 unless compressed", kappa_x),
                ("kappa_y", "reduction factor for sigma_y; 1 unless compressed", kappa_y),
                ("e_1", "1 + kappa_x^4; 1.25 if curved", e1),
                ("e_2", "1 + kappa_y^4; 1.25 if curved", e2),
                ("e_3", "1 + kappa_x kappa_y kappa_tau^2; 2 if curved", e3),
                ("B", "(kappa_x kappa_y)^5 if both stresses compress, else 1; 0 if curved", b),
                ("X", "|sigma_x| S/(kappa_x R_eH)", x),
                ("Y", "|sigma_y| S/(kappa_y R_eH)", y),
                ("Z", "sqrt(3) |tau| S/(kappa_tau R_eH)", t),
                ("lhs", "X^e_1 + Y^e_2 - B sigma_x sigma_y S^2/R_eH^2 + Z^e_3", inequality.left_side()),
                ("eta_plate", "1/gamma, where gamma times the stresses brings lhs, X, Y or Z to 1", eta),
            ):
                trace.record(symbol, description, value, "", clauses.interaction)
        return PlateResult(eta, mode, plane_x, plane_y)

    def _reduction(self, axis: str, cases: Ints, psi: Floats, peak_at_free_edge: Bools) -> Floats:
        """kappa under compression along one axis, each case on its own rows."""
        count, clause = len(cases), self._book.clauses.cases
        reduction = np.empty(count)
        for case, rows in groups(cases + (peak_at_free_edge & (cases == 3))):
            trace = self._trace and self._trace.subset(rows, count)
            part = slice(None) if len(rows) == count else rows  # a slice copies nothing
            alpha, ratio = self._alpha[part], psi[part].clip(LOWEST_PSI, 1.0)
            if case == 1:
                k = buckling_factors.case_1(ratio)
            elif case == 2:
                k = self._f_1[part] * factors.case_2(alpha, ratio)
            elif axis == "x":
                k = factors.other_case(case, alpha, ratio)
            else:  # the case turned through 90 degrees, with K brought back to the sigma_e of b
                k = factors.other_case(case, 1 / alpha, ratio) / alpha**2
            slenderness = np.sqrt(self._yield_ratio[part] / k)
            if trace is not None:
                self._record_case(trace, axis, np.full(len(k), case), k, slenderness)
                if case <= 2:
                    c, limit = reduction_factors.plateau(ratio)
                    trace.record(f"c_{axis}", "1.25 - 0.12 psi, at most 1.25", c, "", clause)
                    trace.record(f"lambda_c{axis}", "where the plate curve leaves 1", limit, "", clause)
            if case == 1:
                reduction[part] = reduction_factors.longitudinal(slenderness, ratio)
            elif case == 2:
                reduction[part] = factors.reduction_2(slenderness, ratio, k, self._c_1[part], trace, clause)
            else:
                reduction[part] = factors.other_reduction(case, slenderness)
        return reduction

    def _record_case(self, trace: Trace, axis: str, case: Ints, k: Floats, slenderness: Floats) -> None:
        clause = self._book.clauses.cases
        trace.record(f"case_{axis}", "case of the table", case, "", clause)
        trace.record(f"K_{axis}", "buckling factor", k, "", clause)
        trace.record(f"lambda_{axis}", "slenderness, sqrt(R_eH/(K sigma_e))", slenderness, "", clause)
