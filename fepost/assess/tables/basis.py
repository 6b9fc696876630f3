"""The record of what a check rests on, with the warnings that only the whole run can give."""

from pathlib import Path

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.subject import Subject
from fepost.job.plan import Plan, Source
from fepost.model import Model
from fepost.model.arrays import Bools
from fepost.panels.fineness import elements_across
from fepost.panels.members import PillarShape
from fepost.results.findings import Basis, CaseRecord
from fepost.rules.asking import conventions, with_safety_factor
from fepost.rules.interface import RuleSet
from fepost.rules.shapes import Profile


def record_basis(subject: Subject, cases: tuple[CaseRecord, ...], of_cases: list[str]) -> Basis:
    """The input, choices and warnings of a run. `of_cases` are the warnings that its load cases gave."""
    members, checks = subject.members, subject.checks
    model, plan = members.model, members.plan
    warnings = (
        *model.warnings,
        *plan.warnings,
        *members.warnings,
        *_job_warnings(members, checks),
        *_model_warnings(members, checks),
        *_coarse_mesh_warnings(model, members),
        *_rule_warnings(plan, checks),
        *of_cases,
    )
    is_corrugation = members.pillars.shape == PillarShape.CORRUGATION
    absent = ("Pillars",) * bool(is_corrugation.all()) + ("Corrugations",) * (not is_corrugation.any())
    return Basis(
        solver=model.solver,
        files=tuple(map(str, input_files(model, plan))),
        units=model.units.name if model.units else "mm-N",
        rules=plan.rules.name,
        rules_title=plan.rules.title,
        cases=cases,
        assumptions=(
            *(text for text in plan.assumptions if not text.startswith(absent)),
            *subject.walls.assumptions,
            *_eigenvalue_assumptions(subject),
        ),
        warnings=tuple(dict.fromkeys(warnings)),
        settings=plan.settings,
        job_text=plan.job_text,
    )


def _eigenvalue_assumptions(subject: Subject) -> list[str]:
    if subject.outlines is None or not subject.outlines.is_covered.any():
        return []
    text = (
        "Where a rectangle misleads, fepost's own eigenvalue check counts beside the rule's (--eigenvalue)."
    )
    if not conventions(subject.members.plan.rules).has_methods:
        text += " It has S35's method B, no elastic buckling, and this book's allowable."
    return [text]


def input_files(model: Model, plan: Plan) -> tuple[Path, ...]:
    return (*model.files, *([Path(plan.job_file)] if plan.job_file else []))


def _job_warnings(members: Members, checks: Checks) -> list[str]:
    """Where the job does less than it seems to."""
    given, warnings = members.plan.assignments, []
    unless_worse = "so it counts only where it is less favourable than the mesh's"
    for kind, cells, key, values, outcome in (
        ("panel", members.in_panel, "panel", given.panel_a, "so they are checked as meshed"),
        ("stiffener", members.in_span, "span", given.span, unless_worse),
        ("stiffener", members.in_span, "ends", given.ends, unless_worse),
        ("stiffener", members.in_span, "tripping_span", given.tripping_span, "so the mesh's counts"),
        ("pillar", members.in_pillar, "column_length", given.column_length, unless_worse),
    ):
        if len(ids := np.flatnonzero(cells.is_partly_given(values)) + 1):
            warnings.append(
                f"{len(ids)} {kind}(s), first {ids[0]}: the job gives {key} to only some of their elements, "
                f"{outcome}."
            )
    is_bare = members.is_resized[checks.panel] & (checks.inputs.stiffeners.profile == Profile.NONE)
    text = "resized by the job with no profile, or as UP: the stiffeners that the mesh lacks are not checked"
    return warnings + checks.warnings({text: is_bare})


def _model_warnings(members: Members, checks: Checks) -> list[str]:
    """Where the panels' models may not be those that the rule asks for."""
    models, panel, given = checks.models, checks.panel, members.plan.assignments
    is_free = (members.rectangles.method_a < 0)[checks.rectangle]
    differs = is_free & (models.of_table >= 0)[panel] & (models.of_table != models.method_a)[panel]
    is_silent = members.classes.is_framed_shell & (
        members.in_panel.highest(given.model_source) == Source.NONE
    )
    return checks.warnings(
        {
            "method A as the user asks, but BKI Table 3.7 gives them B": differs & models.method_a[panel],
            "method B as the user asks, but BKI Table 3.7 gives them A": differs & ~models.method_a[panel],
            "shell plating between frames. A vertically framed single side has a check of its own (BKI Sec.3 "
            'F.4.4): give it member = "single-side-shell", and other shell "shell-envelope"': is_silent[panel]
            & conventions(members.plan.rules).has_methods,
        }
    )


def _rule_warnings(plan: Plan, checks: Checks) -> list[str]:
    seen: list[RuleSet] = []
    concerned: dict[str, Bools] = {}
    for rules in (each.rules for each in plan.cases):
        if rules not in seen:
            seen.append(rules)
            for where, text in rules.warnings(with_safety_factor(rules, checks.inputs)):
                concerned[text] = where | concerned.get(text, False)
    return checks.warnings(concerned)


def _coarse_mesh_warnings(model: Model, members: Members) -> list[str]:
    """Where the mesh is coarser than the solver needs, and its adapter does not say what that costs."""
    needs = [need for need in model.mesh_needs if len(need.shells) and np.isnan(need.error)]
    if not needs:
        return []
    across = np.append(elements_across(model, members.panels, members.panels.rectangles), np.nan)
    warnings = []
    for need in needs:
        panels = np.unique(members.panels.of_shell[need.shells])
        if count := np.count_nonzero(across[panels].round() < need.across):
            warnings.append(
                f"{count} panel(s) have fewer than {need.across} elements across: {need.problem}."
            )
    return warnings
