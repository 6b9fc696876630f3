"""Takes the load cases one by one, and keeps each member's worst."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace

import numpy as np

from fepost.assess.buckling.eigen.check import EigenCheck, Uncertain
from fepost.assess.buckling.eigen.governing import add_rule_factors, governing_buckles
from fepost.assess.buckling.envelope import Envelope
from fepost.assess.buckling.panel_check import PanelChecker
from fepost.assess.buckling.pillar_check import PillarChecker
from fepost.assess.members.subject import Subject
from fepost.assess.screening.limits import LimitedStresses
from fepost.assess.screening.stress import Singles, StressScreen, von_mises
from fepost.job.plan import PlannedCase, Solved
from fepost.model import CaseResults, Fact
from fepost.model.arrays import Floats, Ints
from fepost.results.case_store import CHECKS, PILLARS, CaseStore
from fepost.results.findings import Table
from fepost.results.lookup import pick
from fepost.results.utilisation import Utilisations, governing_rows
from fepost.rules.interface import Stress
from fepost.rules.shapes import Profile
from fepost.system.progress import Progress
from fepost.system.workers import in_order

Watcher = Callable[[CaseResults, PlannedCase, Floats], None]
"""Is shown each case with the panels' utilisations in it, by threads side by side."""

_Governed = dict[str, tuple[Ints, Utilisations]]


@dataclass(eq=False, kw_only=True)
class Outcome:
    """What is left of all load cases: the `worst` of each kind of member, and every case in a `store`."""

    worst: dict[str, Envelope]
    membrane: Floats  # each shell's stress in its panel's governing case
    store: CaseStore
    limited: LimitedStresses
    by_rule: Floats  # each panel's highest utilisation by the rule alone
    uncertain: Uncertain | None  # of the eigenvalue check
    eigen: EigenCheck | None
    buckles: Table = field(default_factory=dict)  # as in `Working`
    warnings: list[str] = field(default_factory=list)
    facts: dict[tuple[str, str], tuple[Fact, list[str]]] = field(default_factory=dict)  # each with its cases
    peak_stress: list[float] = field(default_factory=list)  # von Mises, of each case; NaN if it has none

    def note(self, fact: Fact, case: str) -> None:
        """Keep one fact of each kind and subject, with the cells and the greatest error of all cases."""
        known, cases = self.facts.get((fact.kind, fact.subject), (fact, []))
        if known is not fact:
            cells = None if known.cells is None or fact.cells is None else np.union1d(known.cells, fact.cells)
            known = replace(known, cells=cells, error=float(np.maximum(known.error, fact.error)))
        self.facts[fact.kind, fact.subject] = known, list(dict.fromkeys([*cases, case]))


def check_cases(
    subject: Subject, solved: Solved, screen: StressScreen, watch: Watcher, progress: Progress, jobs: int
) -> Outcome:
    """Cases are checked side by side but taken in in their order, so `jobs` cannot change a result."""
    members, checks = subject.members, subject.checks
    cases, of_shell = members.plan.cases, members.panels.of_shell
    check_panels, own = PanelChecker(subject, progress), np.flatnonzero(checks.for_panel)
    panel_count, span_count, pillar_count = len(members.panels), len(members.spans), len(members.pillars)
    limited, check_pillars = LimitedStresses(subject), PillarChecker(members.pillars, subject.pillars)

    def check(planned: PlannedCase) -> tuple[CaseResults, _Governed, Singles, dict[Stress, Singles]]:
        results = planned.read(solved)
        whole = check_panels(results, planned)
        spans = whole.of_stiffeners()
        of_panel = governing_rows(checks.panel[own], own, whole.utilisation, panel_count)
        of_span = governing_rows(checks.linked_span, checks.linked_row, spans.utilisation, span_count)
        columns = check_pillars(results, planned)
        watch(results, planned, pick(whole.utilisation, of_panel))
        governed = {
            "panel": (of_panel, whole),
            "stiffener": (of_span, spans),
            "pillar": (np.arange(pillar_count), columns),
        }
        equivalent = von_mises(results.membrane)
        return results, governed, equivalent, limited.measure(results, equivalent)

    is_stiffened = checks.inputs.stiffeners.profile != Profile.NONE
    worst = {
        "panel": Envelope(panel_count, is_stiffened),
        "stiffener": Envelope(span_count, is_stiffened),
        "pillar": Envelope(pillar_count),
    }
    outcome = Outcome(
        worst=worst,
        membrane=np.full((len(of_shell), 3), np.nan),
        store=CaseStore.temporary(),
        limited=limited,
        by_rule=np.full(panel_count, np.nan),
        uncertain=check_panels.eigen.uncertain if check_panels.eigen else None,
        eigen=check_panels.eigen,
    )
    progress("Checking load cases", 0, len(cases))
    checked = in_order(check, cases, jobs)
    with outcome.store.writing(len(cases)) as write, closing(checked):
        for case, (results, governed, equivalent, measured) in enumerate(checked):
            outcome.warnings += results.warnings
            outcome.peak_stress.append(float(np.fmax.reduce(equivalent)))
            for fact in results.facts:
                outcome.note(fact, cases[case].id)
            screen.add(case, equivalent)
            limited.add(case, measured)
            worse = {kind: worst[kind].add(case, *each) for kind, each in governed.items()}
            whole = governed["panel"][1]
            np.fmax.at(outcome.by_rule, checks.panel[own], (whole.loads["eta_rule"] / whole.eta_all)[own])
            is_worse = np.zeros(panel_count, bool)
            is_worse[worse["panel"]] = True
            shells = np.flatnonzero(pick(is_worse, of_shell))
            outcome.membrane[shells] = results.membrane.take(shells, axis=0)
            write(CHECKS, case, governed["panel"][1].columns())
            write(PILLARS, case, governed["pillar"][1].columns())
            progress("Checking load cases", case + 1, len(cases))
    if outcome.eigen and worst["panel"].values:
        add_rule_factors(worst["panel"], checks)
        outcome.buckles = governing_buckles(worst["panel"], outcome.eigen.plates, outcome.membrane)
    outcome.warnings += check_panels.warnings() + check_pillars.warnings()
    return outcome
