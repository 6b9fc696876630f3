"""The load cases that were checked, and those that were left out."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.finding import Members
from fepost.model import FactKind
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.wording import listed_few

# Less than a ship's own weight gives, and more than loads that are a unit prefix too small.
UNLOADED_MPA = 0.1


def case_entries(members: Members, outcome: Outcome) -> Iterator[Entry]:
    """An entry for each solved case and combination, and an open one if none carries any stress."""
    plan = members.plan
    for planned, peak in zip(plan.cases, outcome.peak_stress, strict=True):
        stress = "no shell has a stress" if np.isnan(peak) else f"membrane stress up to {peak:.3g} MPa"
        text = f"Load case {planned.id}, {planned.name}: {stress}."
        if not any(fact.kind == FactKind.NO_DESIGN_CASE for term in planned.terms for fact in term.facts):
            yield Entry(entry_id("case", planned.id), Topic.CASE, State.CHECKED, text)
    checked, used = {each.id for each in plan.cases}, {term.id for each in plan.cases for term in each.terms}
    for case in members.model.cases:
        name, text = entry_id("case", case.id), f"Load case {case.id}, {case.name}"
        if case.id in used - checked:
            yield Entry(name, Topic.CASE, State.CHECKED, f"{text}: as a term of a combination.")
        elif case.id not in used:
            yield Entry(
                name, Topic.CASE, State.WAIVED, f"{text}.", reason="It is not among the chosen load cases."
            )
    if (peak := np.nanmax(outcome.peak_stress)) < UNLOADED_MPA:
        text = f"No load case carries stress: the highest membrane stress is {peak:.2g} MPa."
        remedy = "See that the loads are in the deck and in its units, and solve again."
        yield Entry(entry_id("unloaded", "model"), Topic.CASE, State.OPEN, text, remedy)


def unloaded_warnings(members: Members, outcome: Outcome) -> list[str]:
    """Of the cases that carry no stress, where others do."""
    cases = members.plan.cases
    idle = [each.id for each, peak in zip(cases, outcome.peak_stress, strict=True) if peak < UNLOADED_MPA]
    text = f"No stress in load case{'s' * (len(idle) > 1)} {listed_few(idle)}: see that no load is lost."
    return [text] if 0 < len(idle) < len(cases) else []


def silent_files(members: Members, spoken_of: set[str]) -> Iterator[Entry]:
    """An entry for each result file of which its adapter says nothing."""
    for name in dict.fromkeys(case.source.name for case in members.model.cases if case.source):
        if name not in spoken_of:
            text = f"{name}: its reader gives no evidence for or against its belonging to the deck."
            yield Entry(entry_id("results", name), Topic.RESULTS, State.CHECKED, text)
