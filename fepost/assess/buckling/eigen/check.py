"""The eigenvalue check of all plane panels under one load case."""

from dataclasses import dataclass, replace
from threading import Lock
from typing import NamedTuple

import numpy as np

from fepost.assess.buckling.eigen.plates import Plates
from fepost.assess.buckling.eigen.screen import Screen, normal_mu
from fepost.assess.members.outlines import Outlines, Use
from fepost.assess.members.subject import Subject
from fepost.eigen import Buckling, Bucklings, equivalent_eta
from fepost.eigen.idealised import rectangle_factor
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.flat_mesh import FlatMesh
from fepost.panels.openings.slots import LABEL as SLOTTED
from fepost.results.utilisation import Utilisations, governing_rows
from fepost.rules import Edges
from fepost.rules.asking import conventions
from fepost.rules.common.buckling_factors import sigma_e_exact
from fepost.rules.interface import RuleSet
from fepost.system.progress import Progress

MISLEADING = 1.1  # the rectangle's buckling factor over the true one, from which the check counts
_SURELY_FAITHFUL = 1.07  # the same for the bounds, which leaves room for the error of a solve
_COARSE_SHARE = 0.75  # of the allowable, up to which the eta of a single row of cells is trusted
_LEAST_VARIANCE = 1 / 100  # of the cells' places across a panel, as shares of its width; two rows have 1/16
_REPORTED_EVERY = 250


class Solved(NamedTuple):
    """Per row of the checks. Only the row that the rule finds worst has its panel's values."""

    eigenvalue: Floats
    eigenvalue_rule: Floats  # only where it decides what counts
    sigma_rep: Floats
    eta: Floats
    counts: Bools

    @classmethod
    def none(cls, rows: int) -> "Solved":
        eigenvalue, by_rule, sigma_rep, eta = np.full((4, rows), np.nan)
        return cls(eigenvalue, by_rule, sigma_rep, eta, np.zeros(rows, bool))


class Failure(NamedTuple):
    """A panel that fails the check in one load case, with what sizing needs."""

    panel: int
    row: int
    found: Buckling
    is_outstand: bool
    safety: float
    allowable: float
    stress: Floats | None  # of its cells, if their thicknesses differ


@dataclass(frozen=True, eq=False)
class Uncertain:
    """The panels whose result in some case may hide a failure."""

    unsolved: Bools
    coarse: Bools


class EigenCheck:
    """Thread-safe."""

    def __init__(self, subject: Subject, outlines: Outlines, progress: Progress) -> None:
        self._subject, self._outlines, self._progress = subject, outlines, progress
        self._is_all = subject.members.plan.eigenvalue == "all"
        self._screened = np.flatnonzero(outlines.use == Use.SCREENED)
        self._screen = Screen(subject, outlines, self._screened) if len(self._screened) else None
        self.plates, self._lock = Plates(subject, outlines.meshes), Lock()
        self.uncertain = Uncertain(*np.zeros((2, len(outlines.use)), bool))
        self.failures: list[Failure] = []
        # The rule narrows a web for the stiffeners that hold it at slots. The solve lacks their hold, so
        # it is compared with the whole breadth.
        members, checks, plates = subject.members, subject.checks, subject.checks.inputs.plates
        whole = np.clip(members.panels.area[checks.panel] / plates.a, plates.b, plates.a)
        is_slotted = (members.rectangles.label == SLOTTED)[checks.rectangle]
        self._rectangles = replace(plates, b=np.where(is_slotted, whole, plates.b))

    def __call__(self, membrane: Floats, rules: RuleSet, by_rule: Utilisations) -> Solved:
        checks, use = self._subject.checks, self._outlines.use
        own = np.flatnonzero(checks.for_panel)
        row = governing_rows(checks.panel[own], own, by_rule.utilisation, len(use))
        solved = Solved.none(len(checks.panel))
        if not len(own):
            return solved
        given = np.asarray(checks.inputs.plates.safety_factor, float)
        safety = np.where(np.isnan(given[row]), rules.safety_factor, given[row])
        may_count, may_fail = use >= Use.SCREENED, np.ones(len(use), bool)
        if self._screen:
            some, bounds = self._screened, self._screen(membrane)
            is_faithful = bounds.mu <= _SURELY_FAITHFUL * self._least_rule_mu(row[some], by_rule)
            may_count[some] = ~(bounds.is_uniform | is_faithful)
            # Without S35's curves eta is also at least S mu.
            highest = bounds.eta if conventions(rules).has_methods else np.maximum(bounds.eta, bounds.mu)
            may_fail[some] = safety[some] * highest > by_rule.eta_all[row[some]]
        matters = may_count & may_fail
        is_due = (row >= 0) & (use != Use.NONE if self._is_all else matters)
        panel, each, is_outstand = self._solve(np.flatnonzero(is_due), matters, membrane)
        if not len(panel):
            return solved

        row, found = row[panel], Bucklings.of(each)
        eta = self.eta(row, found, is_outstand, rules, safety[panel], checks.inputs.plates.f_long[row])
        counts = use[panel] >= Use.ALWAYS
        # Under the rule's eta it changes no result, but if it fails, it may still decide a thickness.
        is_moot = eta <= np.minimum(by_rule.eta_act[row], by_rule.eta_all[row])
        for at in np.flatnonzero(may_count[panel] & ~counts & ~is_moot).tolist():
            factor = rectangle_factor(self._rectangles, by_rule.loads, row[at], Edges.SIMPLY_SUPPORTED)
            counts[at] = not MISLEADING * found.factor[at] >= factor
            if checks.inputs.plates.edges[row[at]] == Edges.SIMPLY_SUPPORTED:
                solved.eigenvalue_rule[row[at]] = factor
        solved.eigenvalue[row], solved.eta[row], solved.counts[row] = found.factor, eta, counts
        solved.sigma_rep[row] = found.sigma_rep
        for at in np.flatnonzero(counts & (eta > by_rule.eta_all[row])).tolist():
            figures = each[at]._replace(mode=np.empty(0))
            limits = safety[panel[at]], by_rule.eta_all[row[at]]
            stress = self._stress_if_uneven(panel[at], membrane)
            self.failures.append(Failure(panel[at], row[at], figures, is_outstand[at], *limits, stress))

        for near in panel[(use[panel] >= Use.ALWAYS) & (eta > _COARSE_SHARE * by_rule.eta_all[row])].tolist():
            self.uncertain.coarse[near] = _is_coarse(self.plates.of_panel(near)[0])
        self.uncertain.unsolved[panel[np.isnan(eta) & matters[panel]]] = True
        return solved

    def _solve(self, due: Ints, matters: Bools, membrane: Floats) -> tuple[Ints, list[Buckling], Bools]:
        """The panels that have a result, with it; and which of them are outstands."""
        panels, found, is_outstand = [], [], []
        for done, panel in enumerate(due.tolist(), 1):
            if done % _REPORTED_EVERY == 0:
                with self._lock:
                    self._progress("Solving eigenvalues", done, len(due))
            flat, plate = self.plates.of_panel(panel)
            if not np.isfinite(stress := flat.stresses(membrane)).all():
                continue  # the rule's check reports it
            if plate.fault:
                if matters[panel]:
                    self.uncertain.unsolved[panel] = True
                continue
            panels.append(panel)
            found.append(plate.solve(stress))
            is_outstand.append(plate.is_outstand and self._outlines.may_be_outstand[panel])
        return np.array(panels, int), found, np.array(is_outstand, bool)

    def _stress_if_uneven(self, panel: int, membrane: Floats) -> Floats | None:
        flat, _ = self.plates.of_panel(panel)
        return flat.stresses(membrane) if np.ptp(self._subject.cells.t_net[flat.shell]) > 0 else None

    def eta(
        self, row: Ints, found: Bucklings, is_outstand: Bools, rules: RuleSet, safety: Floats, f_long: Floats
    ) -> Floats:
        checks, has_curves = self._subject.checks, conventions(rules).has_methods
        plates = checks.inputs.plates
        eta = equivalent_eta(
            found,
            is_outstand,
            plates.yield_stress[row],
            plates.youngs_modulus[row],
            plates.poisson_ratio[row],
            checks.models.method_a[checks.panel[row]] & has_curves,
            f_long if has_curves else 1.0,
            safety,
        )
        # Another book may allow no reserve after elastic buckling, or less than S35 does.
        return eta if has_curves else np.maximum(eta, safety / found.factor)

    def _sigma_e(self, row: Ints) -> Floats:
        plates = self._rectangles
        return sigma_e_exact(
            plates.youngs_modulus[row], plates.poisson_ratio[row], plates.t[row], plates.b[row]
        )

    def _least_rule_mu(self, row: Ints, by_rule: Utilisations) -> Floats:
        """A lower bound of the inverse buckling factor of the rule's rectangles."""
        plates, loads = self._rectangles, by_rule.loads
        x, y = (loads[f"sigma_{axis}"][row] * (1 + loads[f"psi_{axis}"][row]) / 2 for axis in "xy")
        return normal_mu(x, y, (plates.b[row] / plates.a[row]) ** 2, in_whole_waves=True) / self._sigma_e(row)


def _is_coarse(flat: FlatMesh) -> bool:
    """Whether its cells lie in a single row, so that their stresses show no gradient across it."""
    is_corner = flat.cells >= 0
    centres = (flat.points[flat.cells] * is_corner[..., None]).sum(axis=1) / is_corner.sum(axis=1)[:, None]
    variance, axes = np.linalg.eigh(np.cov(centres.T, bias=True))
    return bool(variance[0] < _LEAST_VARIANCE * np.ptp(flat.points @ axes[:, 0]) ** 2)
