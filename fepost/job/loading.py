"""The load cases of a job: their choice, criteria, pressure overrides and combinations."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fepost.job.cases import select_cases
from fepost.job.choices import case_choices, configure
from fepost.job.lines import Place
from fepost.job.options import Options, choice
from fepost.job.plan import PlannedCase, Solved
from fepost.job.pressures import Override, override_of, read_overridden
from fepost.job.reading import Job
from fepost.job.selection import Selector
from fepost.job.spelling import spelt_as, suggestion
from fepost.model import CaseResults, Fact, InputError, LoadCase
from fepost.rules.interface import RuleSet


class _Case(NamedTuple):
    name: str
    terms: tuple[LoadCase, ...]
    read: Callable[[Solved], CaseResults]


def plan_cases(
    selector: Selector, options: Options, rules: RuleSet
) -> tuple[tuple[PlannedCase, ...], list[str], list[str]]:
    """The cases to check; the ids of those that take the default criterion; and warnings."""
    job, cases = selector.job, _all_cases(selector)
    given, warnings = _criteria(job, rules, list(cases)), []
    wanted = {job.known(("cases",), "load case", name, cases) for name in job.keys.cases or ()}
    if options.cases:
        wanted = {_optional_case(selector, name, list(cases)) for name in options.cases}
    chosen = [name for name in cases if not wanted or name in wanted]
    if options.criterion is not None:
        criterion = choice("--criterion", options.criterion, rules.criteria)
        if replaced := [name for name in chosen if given.get(name, criterion) != criterion]:
            warnings.append(f"--criterion replaces what the job gives load case(s) {', '.join(replaced)}.")
        given = dict.fromkeys(cases, criterion)
    first = next(iter(rules.criteria))
    choices, planned = case_choices(job, rules, list(cases)), []
    configured: dict[tuple[object, ...], RuleSet] = {}
    for name in chosen:
        criterion, own = given.get(name, first), choices[name]
        key = (criterion, *sorted(own.items()))
        shared = configured.setdefault(key, configure(job, rules, criterion, own, name))
        planned.append(
            PlannedCase(id=name, **cases[name]._asdict(), criterion=criterion, rules=shared, choices=own)
        )
    return tuple(planned), [name for name in chosen if name not in given], warnings


def _optional_case(selector: Selector, name: str, known: list[str]) -> str:
    if (found := spelt_as(name, known)) is None:
        deck = next(iter(selector.model.files), None)
        raise InputError(f"there is no load case {name}", file=deck, remedy=suggestion(name, known))
    return found


def _criteria(job: Job, rules: RuleSet, ids: list[str]) -> dict[str, str]:
    """The criterion of each case for which the job gives one."""

    def criterion(place: Place, name: str) -> str:
        return job.known((*place, "criterion"), f"{rules.name} criterion", name, rules.criteria)

    given = dict.fromkeys(ids, criterion((), job.keys.criterion)) if job.keys.criterion else {}
    for index, combination in enumerate(job.keys.combination):
        if combination.criterion:
            given[combination.id] = criterion(("combination", index), combination.criterion)
    for index, block in enumerate(job.keys.case):
        named = [job.known(("case", index, "id"), "load case", name, ids) for name in block.id]
        if block.criterion:
            given |= dict.fromkeys(named, criterion(("case", index), block.criterion))
    return given


def _all_cases(selector: Selector) -> dict[str, _Case]:
    """The deck's cases, then the combinations, each with its pressure overrides."""
    job = selector.job
    ids = [case.id for case in select_cases(selector.model)]
    for index, combination in enumerate(job.keys.combination):
        if combination.id in ids:
            cause = f"there is a load case {combination.id!r} already"
            raise job.error(("combination", index, "id"), cause, "Give the combination an id of its own.")
        ids.append(combination.id)
    overrides: dict[str, list[Override]] = {name: [] for name in ids}
    for index, block in enumerate(job.keys.pressure):
        override = override_of(selector, block, ("pressure", index))
        for name in block.case:
            overrides[job.known(("pressure", index, "case"), "load case", name, ids)].append(override)

    solved = {
        case.id: _Case(case.name, (case,), partial(read_overridden, partial(_read, case), overrides[case.id]))
        for case in selector.model.cases
    }
    cases = dict(solved)
    for index, combination in enumerate(job.keys.combination):
        place = ("combination", index, "factors")
        factors = [
            (factor, job.known((*place, name), "solved load case", name, solved))
            for name, factor in combination.factors.items()
        ]
        formula = " + ".join(f"{factor:g} x case {name}" for factor, name in factors).replace("+ -", "- ")
        summed = partial(_read_combined, [(factor, solved[name]) for factor, name in factors])
        cases[combination.id] = _Case(
            combination.name or formula,
            tuple(solved[name].terms[0] for _, name in factors),
            partial(read_overridden, summed, overrides[combination.id]),
        )
    return cases


def _read(case: LoadCase, solved: Solved) -> CaseResults:
    results = solved(case)
    return replace(results, facts=(*case.facts, *results.facts))


def _judged_at(factor: float, solved: Solved, case: LoadCase) -> CaseResults:
    """The case, with its loads judged at the size that a combination gives them. It may be a unit case."""

    def magnified() -> CaseResults:
        results = case.read()
        loads = tuple(load.scaled(factor) for load in results.loads)
        return replace(results, pressure=results.pressure * factor, loads=loads)

    results = solved(replace(case, read=magnified))
    return replace(results, pressure=results.pressure / factor)


def _read_combined(terms: list[tuple[float, _Case]], solved: Solved) -> CaseResults:
    """The sum of the factored cases. What one of them lacks, the sum lacks."""
    sums: dict[str, Any] = {}
    warnings: list[str] = []
    facts: list[Fact] = []
    for factor, case in terms:
        results = case.read(partial(_judged_at, abs(factor), solved) if abs(factor) > 1 else solved)
        warnings += results.warnings
        facts += results.facts
        for name in ("membrane", "axial", "pressure"):
            with np.errstate(invalid="ignore"):
                sums[name] = sums.get(name, 0.0) + factor * getattr(results, name)
    return CaseResults(**sums, warnings=tuple(dict.fromkeys(warnings)), facts=tuple(facts))
