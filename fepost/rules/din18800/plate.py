"""The check of plane and curved plates (BKI Naval Sec.4 F.2.1; Veritas III 7.10.6.25 to 27)."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, groups
from fepost.rules.common import reduction_factors
from fepost.rules.common.bounds import ETA_CAP, HIGHEST_STRESS, LOWEST_PSI
from fepost.rules.common.buckling_factors import case_1
from fepost.rules.din18800 import factors, interaction
from fepost.rules.din18800.books import Book
from fepost.rules.din18800.curved import CurvedPlates
from fepost.rules.din18800.modes import Mode
from fepost.rules.din18800.scope import has_opening, is_aluminium
from fepost.rules.members import Edges, Plates, Stresses
from fepost.rules.shapes import Curvature
from fepost.rules.trace import Trace

# The cases of sigma_x and sigma_y: in a book that covers clamped edges, then in one that does not.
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


def safety_factor(plates: Plates, book: Book) -> Floats:
    return np.full(len(plates), book.safety_factor) if plates.safety_factor is None else plates.safety_factor


def bounded(stress: Floats) -> Floats:
    return stress.clip(-HIGHEST_STRESS, HIGHEST_STRESS)


def normal_stresses(sigma_x: Floats, sigma_y: Floats, book: Book) -> tuple[Floats, Floats]:
    """The FE stresses as the formulae take them: finite, and with the Poisson correction if it is on."""
    sigma_x, sigma_y = bounded(sigma_x), bounded(sigma_y)
    if not book.poisson_correction:
        return sigma_x, sigma_y
    return interaction.without_poisson(sigma_x, sigma_y), interaction.without_poisson(sigma_y, sigma_x)


class PreparedPlates:
    """Plates with everything worked out that no load changes."""

    def __init__(self, plates: Plates, curvature: Curvature, book: Book, trace: Trace | None = None) -> None:
        self._book, self._trace = book, trace
        self._alpha, self._f_1 = np.maximum(plates.a / plates.b, 1), plates.f_long
        self._sigma_e = book.sigma_e(plates.youngs_modulus, plates.poisson_ratio, plates.t, plates.b)
        self._case_x, self._case_y = _CASE_TABLE[plates.edges, 0 if book.covers_clamped_edges else 1].T
        self._c_1 = factors.column_share(book.sy_origin, self._f_1, self._alpha)
        s = safety_factor(plates, book)
        is_left_out = np.isnan(curvature.radius) & book.covers_curved_plates
        is_left_out |= is_aluminium(plates.youngs_modulus) & (not book.covers_aluminium)
        self._s, self._yield = np.where(is_left_out, np.nan, s), plates.yield_stress
        k_tau = np.where(has_opening(plates) & (not book.covers_openings), np.nan, factors.shear_case(plates))
        slenderness = factors.slenderness_of(plates.yield_stress, self._sigma_e, k_tau)
        self._kappa_tau = reduction_factors.shear(slenderness)
        if trace is not None:
            record = partial(trace.record, clause=book.clauses.general)
            record("S", "safety factor", s, "")
            record("alpha", "aspect ratio, a/b", self._alpha, "")
            record("sigma_e", f"reference stress, {book.sigma_e_formula}", self._sigma_e, "MPa")
            record("F_1", "restraint by the long edges, in case 2", self._f_1, "")
            self._record_case(trace, "tau", 5 + has_opening(plates), k_tau, slenderness)
            trace.record("kappa_tau", "reduction factor for shear", self._kappa_tau, "", book.clauses.cases)
        self._curved = CurvedPlates(plates, curvature, book, trace)

    def check(self, stresses: Stresses) -> PlateResult:
        """`stresses` has a row for each plate."""
        trace, clauses = self._trace, self._book.clauses
        sigma_x, sigma_y = normal_stresses(stresses.sigma_x, stresses.sigma_y, self._book)
        if trace is not None:
            remark = f"{'after' if self._book.poisson_correction else 'without'} the Poisson correction"
            trace.record("sigma_x", f"stress along x, {remark}", sigma_x, "MPa", clauses.general)
            trace.record("sigma_y", f"stress along y, {remark}", sigma_y, "MPa", clauses.general)
        plane_x = self._reduction("x", self._case_x, stresses.psi_x, stresses.peak_at_free_edge)
        plane_y = self._reduction("y", self._case_y, stresses.psi_y, stresses.peak_at_free_edge)
        kappa_x, kappa_y, kappa_tau = self._curved.raised(plane_x, plane_y, self._kappa_tau)
        kappa_x, kappa_y = np.where(sigma_x > 0, kappa_x, 1.0), np.where(sigma_y > 0, kappa_y, 1.0)

        e1, e2, e3 = interaction.exponents(kappa_x, kappa_y, kappa_tau)
        b = interaction.biaxial_factor(kappa_x, kappa_y, (sigma_x > 0) & (sigma_y > 0))
        curved = self._curved.rows
        (e1[curved], e2[curved], e3[curved]), b[curved] = interaction.CURVED_EXPONENTS, 0.0
        x = interaction.stress_ratio(sigma_x, self._s, kappa_x, self._yield)
        y = interaction.stress_ratio(sigma_y, self._s, kappa_y, self._yield)
        z = interaction.stress_ratio(np.sqrt(3) * bounded(stresses.tau), self._s, kappa_tau, self._yield)
        coupling = b * (kappa_x * kappa_y) * np.sign(sigma_x) * np.sign(sigma_y)
        inequality = interaction.Inequality(x, y, z, e1, e2, e3, coupling)
        eta = inequality.utilisation()

        cannot_buckle = (kappa_x * kappa_y == 1) & ((kappa_tau == 1) | (z == 0))
        mode = np.select(
            [np.isnan(eta), cannot_buckle, eta == x, eta == y, eta == z],
            [Mode.NONE, Mode.PLATE_YIELD, Mode.PLATE_LONGITUDINAL, Mode.PLATE_TRANSVERSE, Mode.PLATE_SHEAR],
            Mode.PLATE_INTERACTION,
        ).astype(np.int8)
        mode[curved[mode[curved] != Mode.NONE]] = Mode.CURVED_PLATE
        eta = np.minimum(eta, ETA_CAP)
        if trace is not None:
            record = partial(trace.record, unit="", clause=clauses.interaction)
            record("kappa_x", "reduction factor for sigma_x; 1 unless compressed", kappa_x)
            record("kappa_y", "reduction factor for sigma_y; 1 unless compressed", kappa_y)
            record("e_1", "1 + kappa_x^4; 1.25 if curved", e1)
            record("e_2", "1 + kappa_y^4; 1.25 if curved", e2)
            record("e_3", "1 + kappa_x kappa_y kappa_tau^2; 2 if curved", e3)
            record("B", "(kappa_x kappa_y)^5 if both stresses compress, else 1; 0 if curved", b)
            record("X", "|sigma_x| S/(kappa_x R_eH)", x)
            record("Y", "|sigma_y| S/(kappa_y R_eH)", y)
            record("Z", "sqrt(3) |tau| S/(kappa_tau R_eH)", z)
            record("lhs", "X^e_1 + Y^e_2 - B sigma_x sigma_y S^2/R_eH^2 + Z^e_3", inequality.left_side())
            record("eta_plate", "1/gamma, where gamma times the stresses brings lhs, X, Y or Z to 1", eta)
        return PlateResult(eta, mode, plane_x, plane_y)

    def _reduction(self, axis: str, cases: Ints, psi: Floats, peak_at_free_edge: Bools) -> Floats:
        """kappa under compression along one axis, each case on its own rows."""
        kappa = np.empty(len(cases))
        for case, rows in groups(cases + (peak_at_free_edge & (cases == 3))):
            part = slice(None) if len(rows) == len(cases) else rows  # a slice copies nothing
            trace = self._trace and self._trace.subset(rows, len(cases))
            kappa[part] = self._of_case(case, axis, part, psi[part].clip(LOWEST_PSI, 1.0), trace)
        return kappa

    def _of_case(self, case: int, axis: str, rows: slice | Ints, psi: Floats, trace: Trace | None) -> Floats:
        alpha, c_1 = self._alpha[rows], self._c_1[rows]
        if case == 1:
            k = case_1(psi)
        elif case == 2:
            k = self._f_1[rows] * factors.case_2(alpha, psi)
        elif axis == "x":
            k = factors.other_case(case, alpha, psi)
        else:  # the case turned through 90 degrees, with K brought back to the sigma_e of b
            k = factors.other_case(case, 1 / alpha, psi) / alpha**2
        slenderness = factors.slenderness_of(self._yield[rows], self._sigma_e[rows], k)
        if trace is not None:
            self._record_case(trace, axis, np.full(len(k), case), k, slenderness)
            record = partial(trace.record, unit="", clause=self._book.clauses.cases)
            if case <= 2:
                c, lambda_c = reduction_factors.plateau(psi)
                record(f"c_{axis}", "1.25 - 0.12 psi, at most 1.25", c)
                record(f"lambda_c{axis}", "where the plate curve leaves 1", lambda_c)
        if case == 1:
            return reduction_factors.longitudinal(slenderness, psi)
        if case > 2:
            return factors.other_reduction(case, slenderness)
        terms = reduction_factors.transverse(slenderness, psi, k, c_1)
        if trace is not None:
            record("c_1", "1 for direct load; 1 - F_1/alpha for bending; 0 for extreme bending", c_1)
            record("R", "plate term", terms.r)
            record("lambda_p^2", "lambda^2 - 0.5, kept within 1 to 3", terms.lambda_p2)
            record("F", "weight of the column term", terms.f)
            record("T", "lambda + 14/(15 lambda) + 1/3", terms.t)
            record("H", "column term, at least R", terms.h)
        return terms.reduction

    def _record_case(self, trace: Trace, axis: str, case: Ints, k: Floats, slenderness: Floats) -> None:
        record = partial(trace.record, unit="", clause=self._book.clauses.cases)
        record(f"case_{axis}", "case of the table", case)
        record(f"K_{axis}", "buckling factor", k)
        record(f"lambda_{axis}", "slenderness, sqrt(R_eH/(K sigma_e))", slenderness)
