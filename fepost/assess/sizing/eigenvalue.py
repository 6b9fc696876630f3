"""The least thickness at which a panel passes the eigenvalue check."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fepost.assess.buckling.eigen.check import EigenCheck, Failure
from fepost.assess.members.subject import Subject
from fepost.assess.sizing.loads import PASSING
from fepost.assess.sizing.plating import STEP_MM, STEPS, thickened
from fepost.eigen import Buckling, Bucklings, Plate
from fepost.model.arrays import Bools, Floats, Ints


class EigenPlating:
    """Sizes these `panels` for the load cases in which they fail the check.

    Its eta falls as a plate gets thicker, so the cases that pass go on passing, and bisection finds the step.
    """

    def __init__(self, subject: Subject, check: EigenCheck, panels: Ints) -> None:
        self._subject, self._check = subject, check
        position = {panel: at for at, panel in enumerate(panels.tolist())}
        self._failures = [each for each in check.failures if each.panel in position]
        self._failures.sort(key=lambda each: each.panel)
        self._member = np.array([position[each.panel] for each in self._failures], int)
        self.fails: Bools = np.bincount(self._member, minlength=len(panels)) > 0
        self.is_unknown: Bools = check.uncertain.unsolved[panels]

    def least_step(self, first: Floats, *, hold_forces: bool) -> Ints:
        """Per panel, in steps from the gross thickness `first`; `STEPS` if none passes."""
        low, high = np.zeros(len(first), int), np.where(self.fails, STEPS, 0)
        while len(at := np.flatnonzero((low < high)[self._member])):
            middle, member = (low + high) // 2, self._member[at]
            passes = self._passes(at, (first + STEP_MM * middle)[member], hold_forces)
            fails = np.bincount(member, ~passes, len(first)) > 0
            low, high = np.where(fails, middle + 1, low), np.where(fails, high, middle)
        return high

    def _passes(self, at: Ints, gross: Floats, hold_forces: bool) -> Bools:
        subject, failures = self._subject, [self._failures[each] for each in at.tolist()]
        checks, rules = subject.checks, subject.members.plan.rules
        row = np.array([each.row for each in failures])
        built, steel = checks.inputs.plates.t[row], subject.panels.take(checks.panel[row])
        net, scale = thickened(checks.t_gross[row], built, gross, steel, rules, hold_forces=hold_forces)
        found = []
        solvers: dict[int, Callable[[Floats], Buckling]] = {}
        for each, size, ratio, share in zip(failures, gross, net / built, scale, strict=True):
            if each.stress is None:
                found.append(_scaled(each.found, ratio, share))
                continue
            if each.panel not in solvers:
                solvers = {each.panel: self._solver(each, size, hold_forces)}
            found.append(solvers[each.panel](each.stress))
        is_outstand, safety, allowable = (
            np.array([getattr(each, name) for each in failures])
            for name in ("is_outstand", "safety", "allowable")
        )
        f_long = checks.restraint.f_long(checks.rectangle[row], net)
        eta = self._check.eta(row, Bucklings.of(found), is_outstand, rules, safety, f_long)
        return np.asarray(eta <= PASSING * allowable)

    def _solver(self, failure: Failure, gross: float, hold_forces: bool) -> Callable[[Floats], Buckling]:
        """For a panel of several thicknesses, of which only the thinner parts gain."""
        flat, mesh = self._check.plates.mesh_of(failure.panel)
        cells, rules = self._subject.cells.take(flat.shell), self._subject.members.plan.rules
        net, scale = thickened(cells.t_gross, cells.t_net, gross, cells, rules, hold_forces=hold_forces)
        plate = Plate(replace(mesh, thickness=net))
        return lambda stress: plate.solve(stress * scale[:, None])


def _scaled(found: Buckling, thickness: float, stress: float) -> Buckling:
    """Of the same plate, with its thickness and its stresses multiplied throughout."""
    x, y, tau = (stress * each for each in found.seen)
    factor = found.factor * thickness**2 / stress
    return found._replace(factor=factor, sigma_rep=found.sigma_rep * stress, seen=(x, y, tau))
