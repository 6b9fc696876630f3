"""The buckling check of all plates and stiffeners under one load case."""

from collections.abc import Callable
from importlib import import_module
from threading import Lock

from fepost.assess.buckling.eigen.check import EigenCheck, Solved
from fepost.assess.members.subject import Subject
from fepost.job.plan import PlannedCase
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats
from fepost.results.columns import ETAS, OWN_ETAS
from fepost.results.utilisation import Utilisations, judge
from fepost.rules import Stresses
from fepost.rules.asking import allowables, prepare_for, stress_warnings
from fepost.rules.interface import PanelCheck, RuleSet
from fepost.system.progress import Progress

OwnCheck = Callable[[CaseResults, RuleSet, Stresses], Floats]
"""What `prepare(members, checks)` of a module with a check of fepost's own returns.

Given a load case, its rule set and the reference stresses, it gives each row's eta: NaN where the check does
not apply. Threads call it side by side.
"""

# Each holds arrays for all rows, and every load case may have options of its own.
_PREPARATIONS_KEPT = 4


class PanelChecker:
    """Makes all `Checks` in a load case, by the rule set and by fepost's own checks. Thread-safe."""

    def __init__(self, subject: Subject, progress: Progress) -> None:
        members, checks = subject.members, subject.checks
        self.eigen = EigenCheck(subject, subject.outlines, progress) if subject.outlines else None
        self._no_rule = checks.is_shapeless[checks.panel] & checks.for_panel
        self._members, self._checks = members, checks
        self._own: dict[str, OwnCheck] = {
            name: import_module(f"{__package__}.{ETAS[name].module}").prepare(members, checks)
            for name in OWN_ETAS
            if ETAS[name].module
        }
        self._prepared: list[tuple[RuleSet, PanelCheck]] = []
        self._lock = Lock()
        self._concerned: dict[str, Bools] = {}

    def __call__(self, results: CaseResults, planned: PlannedCase) -> Utilisations:
        checks, rules = self._checks, planned.rules
        loads = vars(self._members.stresses(results, checks.rectangle))
        loads["pressure"] *= checks.pressure_sign
        stresses = Stresses(**loads)
        for where, text in stress_warnings(rules, checks.inputs, stresses):
            with self._lock:
                self._concerned[text] = where | self._concerned.get(text, False)
        result, eta_all = (
            self._prepared_for(rules)(stresses),
            allowables(rules, planned.criterion)[checks.kind],
        )
        if self.eigen:
            by_rule = judge(result, eta_all, loads=loads, no_rule=self._no_rule)
            solved = self.eigen(results.membrane, rules, by_rule)
        else:
            solved = Solved.none(len(eta_all))
        own = {name: check(results, rules, stresses) for name, check in self._own.items()}
        figures = {name: getattr(solved, name) for name in ("eigenvalue", "eigenvalue_rule", "sigma_rep")}
        return judge(
            result,
            eta_all,
            loads=loads | figures | {"eigen_counts": solved.counts},
            own={"eta_eigen": solved.eta, **own},
            counts={"eta_eigen": solved.counts},
            no_rule=self._no_rule,
        )

    def warnings(self) -> list[str]:
        """Those about the loads so far."""
        return self._checks.warnings(dict(sorted(self._concerned.items())))

    def _prepared_for(self, rules: RuleSet) -> PanelCheck:
        with self._lock:
            for known, check in self._prepared:
                if known == rules:
                    return check
            del self._prepared[_PREPARATIONS_KEPT - 1 :]
            self._prepared.append((rules, prepare_for(rules, self._checks.inputs)))
            return self._prepared[-1][1]
