"""Judges what the readers and the check report of load cases, loads, result files and other input."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fepost.assess.account.coarse_mesh import coarse_mesh_facts
from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.subject import Subject
from fepost.model import Fact, FactKind
from fepost.model.arrays import Bools, Ints
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.policy import standing
from fepost.results.wording import listed_few
from fepost.rules.shapes import Profile

_PREFIXES = {Topic.CASE: "case", Topic.LOAD: "load", Topic.RESULTS: "results", Topic.INPUT: "input"}
# These are about some members even where they name none.
_OF_MEMBERS = (FactKind.POINT_LOAD, FactKind.UNREAD_LOAD, FactKind.LOW_STRESSES)


@dataclass(frozen=True, eq=False)
class Judged:
    """An entry, and by kind the members that it keeps from a pass."""

    entry: Entry
    withheld: dict[str, Bools]
    subject: str


def judge_facts(subject: Subject, outcome: Outcome) -> list[Judged]:
    """One entry for each thing that a fact speaks of; more only where it is open in several ways."""
    model = subject.members.model
    about: dict[tuple[Topic, str], list[Judged]] = defaultdict(list)
    of_model = (*model.facts, *coarse_mesh_facts(subject.members))
    in_cases = {fact.subject for fact, _ in outcome.facts.values()}
    of_model = tuple(
        each for each in of_model if each.kind != FactKind.UNUSED_LOAD or each.subject not in in_cases
    )
    of_model += tuple(_left_out(subject, in_cases | {each.subject for each in of_model}))
    for fact, cases in (*((fact, []) for fact in of_model), *outcome.facts.values()):
        judged = Judged(*_judge(fact, cases, subject, outcome), fact.subject)
        about[judged.entry.topic, fact.subject].append(judged)
    kept = []
    for several in about.values():
        gravest = min(several, key=lambda each: list(State).index(each.entry.state))
        kept += [each for each in several if each.entry.state == State.OPEN] or [gravest]
    return kept


def _left_out(subject: Subject, stated: set[str]) -> Iterator[Fact]:
    """A fact for each load that a case names, if only cases that the user left out apply it."""
    users: dict[tuple[str, int], list[str]] = defaultdict(list)
    for case in subject.members.model.cases:
        for name, cards in case.load_cards.items():
            users[name, cards] += [] if name in stated else [case.id]
    for (name, cards), cases in users.items():
        if cases:
            text = f"{name} acts only in load cases that are not chosen: {listed_few(cases)}."
            yield Fact(FactKind.UNUSED_LOAD, name, text, count=cards)


def _judge(
    fact: Fact, cases: list[str], subject: Subject, outcome: Outcome
) -> tuple[Entry, dict[str, Bools]]:
    topic, state = standing(fact)
    scope = (
        f" In load case{'s' * (len(cases) > 1)} {listed_few(cases)}." if cases and topic == Topic.LOAD else ""
    )
    name = entry_id(fact.kind if state == State.OPEN else _PREFIXES[topic], fact.subject)
    entry = Entry(name, topic, state, fact.text + scope, fact.remedy, fact.count)
    if fact.kind == FactKind.UNSOLVED_CASE and subject.members.plan.cases_are_chosen:
        return (replace(entry, state=State.WAIVED, reason="It is not among the chosen load cases."), {})
    if state != State.OPEN or (fact.cells is None and fact.kind not in _OF_MEMBERS):
        return (entry, {})

    withheld = _touched(fact.cells, subject, stiffened_only=fact.kind == FactKind.UNREAD_LOAD)
    immaterial = "No member that is checked there depends on it."
    if fact.kind == FactKind.LOW_STRESSES and fact.error < 1:
        raised = {kind: outcome.worst[kind].utilisation / (1 - fact.error) for kind in withheld}
        highest = max(np.fmax.reduce(raised[kind][withheld[kind]], initial=0) for kind in withheld)
        withheld = {kind: members & (raised[kind] > 1) for kind, members in withheld.items()}
        immaterial = f"With the stresses raised by that much, the highest utilisation there is {highest:.3f}."
    if not any(members.any() for members in withheld.values()):
        return (replace(entry, state=State.IMMATERIAL, text=f"{entry.text} {immaterial}", remedy=""), {})
    return (entry, withheld)


def _touched(cells: Ints | None, subject: Subject, *, stiffened_only: bool) -> dict[str, Bools]:
    """The members that hold any of these cells, and the panels and stiffeners that are checked with those."""
    members, checks = subject.members, subject.checks
    is_named = np.zeros(len(subject.cells.reason), bool)
    is_named[slice(None) if cells is None else cells] = True
    panel, span, pillar = (
        each.any(is_named) for each in (members.in_panel, members.in_span, members.in_pillar)
    )
    if stiffened_only:
        is_stiffened = checks.inputs.stiffeners.profile != Profile.NONE
        panel &= np.bincount(checks.panel, is_stiffened, len(panel)) > 0
        pillar &= cells is not None
    beside = checks.panel[checks.linked_row]
    is_linked = panel[beside] | span[checks.linked_span]
    span[checks.linked_span[panel[beside]]] = True
    if stiffened_only:
        # A panel that is checked as UP does not use the pressure, though its stiffeners do.
        panel &= np.bincount(checks.panel, is_stiffened & checks.for_panel, len(panel)) > 0
    panel[beside[is_linked & checks.for_panel[checks.linked_row]]] = True
    touched = {"panel": panel, "stiffener": span, "pillar": pillar}
    return {kind: each & (subject.reason[kind] == 0) for kind, each in touched.items()}
