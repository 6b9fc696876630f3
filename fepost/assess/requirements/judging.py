"""Goes through all that the rule book requires."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.subject import Subject
from fepost.assess.requirements.details import with_details
from fepost.assess.requirements.lower_yield import rated_yield
from fepost.assess.requirements.ruling import Ruling, named
from fepost.assess.requirements.slenderness import ADVICE, slenderness_rulings
from fepost.assess.requirements.stiffener_bending import bending_rulings
from fepost.assess.requirements.stresses import stress_rulings
from fepost.assess.requirements.supports import support_rulings
from fepost.assess.tables.slenderness import slenderness_table
from fepost.model.arrays import Floats
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.findings import Findings
from fepost.results.wording import counted
from fepost.rules.asking import conventions


def judge_requirements(
    findings: Findings, subject: Subject, outcome: Outcome
) -> tuple[Findings, list[Ruling]]:
    """`findings` with their table of slenderness, and the rulings for their account."""
    rules, rated = subject.members.plan.rules, rated_yield(findings, subject)
    tables = with_details(findings.members | {"panel": {**findings.panels, "yield": rated}}, subject)
    rulings = [
        *slenderness_rulings(rules, tables),
        *_lower_yield(findings, rated),
        *stress_rulings(findings, subject, outcome.limited),
        *bending_rulings(subject, outcome),
        *support_rulings(subject, outcome),
        *_corrosion(subject),
    ]
    advised = sum(each.entry.count for each in rulings if each.entry.id.startswith(ADVICE))
    advice = f"{counted(advised, 'slenderness ratio')} over a limit that is only advice: see slenderness.csv."
    basis = replace(findings.basis, warnings=findings.basis.warnings + (advice,) * bool(advised))
    return replace(findings, slenderness=slenderness_table(rules, *tables.values()), basis=basis), rulings


def _lower_yield(findings: Findings, rated: Floats) -> Iterator[Ruling]:
    if (is_lower := rated < findings.panels["yield"]).any():
        text = (
            f"The slenderness of {named('panel', findings.panels['panel'][is_lower])} is met with a lower "
            f"yield stress, down to {rated[is_lower].min():.0f} MPa, at which the buckling checks pass too."
        )
        name = entry_id("slenderness", "lower yield stress")
        yield Ruling(Entry(name, Topic.REQUIREMENT, State.CHECKED, text, count=int(is_lower.sum())))


def _corrosion(subject: Subject) -> Iterator[Ruling]:
    plan = subject.members.plan
    if not (clause := conventions(plan.rules).corrosion_clause):
        return
    given, name = plan.assignments, entry_id("corrosion", "addition")
    is_silent = np.isnan(given.corrosion) & ~given.corrosion_by_formula & ~given.mesh_is_net & ~given.excluded
    if count := int(is_silent[subject.members.in_panel.cell].sum()):
        text = f"No corrosion addition is given for {counted(count, 'shell')}, as {clause} demands."
        remedy = (
            'Give --corrosion, 0 if the mesh is net; or in the job `corrosion = "bki"`, with the '
            "`corrosion_minimum` of Table 3.17 for tanks."
        )
        yield Ruling(Entry(name, Topic.REQUIREMENT, State.OPEN, text, remedy, count))
    else:
        yield Ruling(
            Entry(
                name,
                Topic.REQUIREMENT,
                State.CHECKED,
                f"All plating has a corrosion addition or is net ({clause}).",
            )
        )
