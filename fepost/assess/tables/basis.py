"""The record of what a check rests on, with the warnings that only the whole run can give."""

from pathlib import Path

import numpy as np

from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.members.membership import Membership
from fepost.job.plan import Plan
from fepost.model import Model
from fepost.model.arrays import Bools
from fepost.panels.fineness import elements_across
from fepost.results.findings import Basis, CaseRecord
from fepost.rules.asking import with_safety_factor
from fepost.rules.interface import RuleSet
from fepost.rules.shapes import Profile


def basis(
    model: Model,
    plan: Plan,
    survey: Survey,
    rows: Rows,
    columns: Membership,
    cases: tuple[CaseRecord, ...],
    of_cases: list[str],
) -> Basis:
    warnings = (
        *model.warnings,
        *plan.warnings,
        *survey.warnings,
        *_job_warnings(plan, survey, rows, columns),
        *_coarse_mesh_warnings(model, survey),
        *_rule_warnings(plan, rows),
        *of_cases,
    )
    pillars, corrugations = survey.columns
    absent = ("Pillars",) * (not len(pillars)) + ("Corrugations",) * (not len(corrugations))
    return Basis(
        solver=model.solver,
        files=tuple(map(str, input_files(model, plan))),
        units=model.units.name if model.units else "mm-N",
        rules=plan.rules.name,
        rules_title=plan.rules.title,
        cases=cases,
        assumptions=tuple(text for text in plan.assumptions if not text.startswith(absent)),
        warnings=tuple(dict.fromkeys(warnings)),
        settings=plan.settings,
        job_text=plan.job_text,
    )


def input_files(model: Model, plan: Plan) -> tuple[Path, ...]:
    return (*model.files, *([Path(plan.job_file)] if plan.job_file else []))


def _job_warnings(plan: Plan, survey: Survey, rows: Rows, columns: Membership) -> list[str]:
    """Where the job does less than it seems to."""
    given, warnings = plan.assignments, []
    unless_worse = "so it counts only where it is less favourable than the mesh's"
    for kind, members, key, values, outcome in (
        ("panel", survey.in_panel, "panel", given.panel_a, "so they are checked as meshed"),
        ("stiffener", survey.in_span, "span", given.span, unless_worse),
        ("stiffener", survey.in_span, "ends", given.sniped_ends, unless_worse),
        ("stiffener", survey.in_span, "tripping_span", given.tripping_span, "so the span counts"),
        ("pillar", columns, "column_length", given.column_length, unless_worse),
    ):
        if len(ids := np.flatnonzero(members.is_partly_given(values)) + 1):
            warnings.append(
                f"{len(ids)} {kind}(s), first {ids[0]}: the job gives {key} to only some of their elements, "
                f"{outcome}."
            )
    is_bare = survey.is_resized[rows.panel] & (rows.inputs.stiffeners.profile == Profile.NONE)
    text = "resized by the job with no profile, or as UP: the stiffeners that the mesh lacks are not checked"
    return warnings + rows.warnings({text: is_bare})


def _rule_warnings(plan: Plan, rows: Rows) -> list[str]:
    seen: list[RuleSet] = []
    concerned: dict[str, Bools] = {}
    for rules in (each.rules for each in plan.cases):
        if rules not in seen:
            seen.append(rules)
            for where, text in rules.warnings(with_safety_factor(rules, rows.inputs)):
                concerned[text] = where | concerned.get(text, False)
    return rows.warnings(concerned)


def _coarse_mesh_warnings(model: Model, survey: Survey) -> list[str]:
    """Where the mesh is coarser than this solver's elements or result file need."""
    needs = [need for need in model.mesh_needs if len(need.shells)]
    if not needs:
        return []
    across = np.append(elements_across(model, survey.patches, survey.panels.rectangles), np.nan)
    warnings = []
    for need in needs:
        panels = np.unique(survey.patches.of_shell[need.shells])
        if count := np.count_nonzero(across[panels].round() < need.across):
            warnings.append(
                f"{count} panel(s) have fewer than {need.across} elements across: {need.problem}."
            )
    return warnings
