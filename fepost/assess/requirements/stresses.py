"""Holds the stresses against the rule book's limits."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np

from fepost.assess.members.subject import Subject
from fepost.assess.requirements.ruling import Ruling, named
from fepost.assess.screening.limits import Limited, LimitedStresses
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.findings import Findings
from fepost.results.wording import counted, listed, utilisation_text
from fepost.rules.interface import Duty

_OVER = 1 + 1e-6  # the stresses are in single precision
_ELEMENTS_ACROSS = 3  # the mesh that the limits are meant for
_PEAK = "Less than one element of an ordinary mesh is over the limit: judge it as a stress concentration."
_JOB = "The job gives a higher von Mises limit."


def stress_rulings(findings: Findings, subject: Subject, stresses: LimitedStresses) -> Iterator[Ruling]:
    """For each stress that the book limits: where it is over the limit or may be, or else its highest."""
    if not (every := list(stresses)):
        return
    given, steel = subject.members.plan.assignments, subject.cells
    own = np.fmin(given.von_mises_limit, given.von_mises_share * steel.yield_stress)
    # The job's limit takes the place of the book's highest, and the others rise with it.
    highest = reduce(np.fmax, (each.limit for each in every))
    has_own = own >= reduce(np.fmax, (each.strict for each in every))
    relief = np.fmax(own / highest, 1)
    for stress in dict.fromkeys(each.rule.stress for each in every):
        limited = _worst([each for each in every if each.rule.stress == stress])
        yield from _rulings(findings, subject, limited, relief, has_own)

    # The plating beside it has a stiffener's axial stress, and other entries tell of shells and pillars.
    lacking = stresses.lack & (stresses.duty >= Duty.GIRDER)
    lacking[: len(subject.members.model.shells)] = False
    if lacking.any():
        members = _members(findings, np.flatnonzero(lacking))
        text = f"No axial stress to hold against the limit in face plates or girders: {_named(members)}."
        remedy = "Have the solver write the stresses of line elements too."
        yield Ruling(
            Entry(entry_id("stress", "lacking"), Topic.REQUIREMENT, State.OPEN, text, remedy), members
        )


def _worst(several: list[Limited]) -> Limited:
    """Per cell, the load cases that are gravest by their own limits."""

    def rank(each: Limited) -> Floats:
        return np.nan_to_num(each.stress / each.strict, nan=-1) + 1e3 * (each.stress > each.limit * _OVER)

    def worse(one: Limited, other: Limited) -> Limited:
        is_first, names = rank(one) >= rank(other), ("stress", "case", "limit", "strict")
        return replace(
            one, **{name: np.where(is_first, vars(one)[name], vars(other)[name]) for name in names}
        )

    return reduce(worse, several)


def _rulings(
    findings: Findings, subject: Subject, limited: Limited, relief: Floats, has_own: Bools
) -> Iterator[Ruling]:
    rule, stress, model = limited.rule, limited.stress, subject.members.model

    def highest(cell: int, limit: Floats) -> str:
        shells = len(model.shells)
        element = model.element_label(
            *((model.shells, cell) if cell < shells else (model.lines, cell - shells))
        )
        return (
            f"{stress[cell]:.1f} MPa against {limit[cell]:.1f} in element {element}, load case "
            f"{findings.basis.cases[limited.case[cell]].id}: "
            f"ratio {utilisation_text(stress[cell] / limit[cell])}"
        )

    is_beyond_book, limit = stress > limited.strict * _OVER, limited.limit * relief
    is_over = stress > limit * _OVER
    is_peak = is_over & _is_local(subject, is_over)
    is_settled = has_own & ~np.isnan(limit)
    for kind, state, cells, bound, verb, remedy in (
        ("stress", State.FAILED, is_over & ~is_peak, limit, "is", "Strengthen them."),
        ("stress-peak", State.OPEN, is_peak, limit, "is locally", _PEAK),
        (
            "stress-doubt",
            State.OPEN,
            is_beyond_book & ~is_over & ~is_settled,
            limited.strict,
            "may be",
            rule.doubt,
        ),
        ("stress-raised", State.WAIVED, is_beyond_book & ~is_over & is_settled, limited.strict, "is", ""),
    ):
        if len(at := np.flatnonzero(cells)):
            at = at[np.argsort(-stress[at] / bound[at], kind="stable")]
            members = _members(findings, at)
            text = (
                f"The {rule.stress} {verb} over its limit ({rule.clause}) in {counted(len(at), 'element')}"
                f"{' of ' * bool(members)}{_named(members)}: {highest(at[0], bound)}."
            )
            name, reason = entry_id(kind, rule.stress.removesuffix(" stress")), _JOB * (state == State.WAIVED)
            yield Ruling(Entry(name, Topic.REQUIREMENT, state, text, remedy, len(at), reason), members)
    ratio = np.nan_to_num(stress / limited.strict, nan=-1)
    if not is_beyond_book.any() and ratio.max() >= 0:
        most = highest(int(ratio.argmax()), limited.strict)
        text = f"The {rule.stress} is within its limit ({rule.clause}): at most {most}."
        name = entry_id("stress", rule.stress.removesuffix(" stress"))
        yield Ruling(Entry(name, Topic.REQUIREMENT, State.CHECKED, text, count=int((ratio >= 0).sum())))


def _is_local(subject: Subject, is_over: Bools) -> Bools:
    """The shells whose panel has less area over the limit than one element of an ordinary mesh."""
    members = subject.members
    panels, area = members.panels, members.model.geometry.area
    breadth = np.zeros(len(panels) + 1)
    breadth[panels.rectangles.panel] = panels.rectangles.b
    over = np.bincount(panels.of_shell % len(breadth), area * is_over[: len(area)], len(breadth))
    is_local = over < 0.99 * (breadth / _ELEMENTS_ACROSS) ** 2
    return np.append(is_local[panels.of_shell], np.zeros(len(members.model.lines), bool))


def _members(findings: Findings, cells: Ints) -> dict[str, Ints]:
    """The ids of the members that hold these cells, in the order of the cells."""
    found = {}
    for kind in findings.members:
        ids = getattr(findings.mesh, f"{kind}_id")[cells]
        if len(ids := ids[ids > 0]):
            found[kind] = ids[np.sort(np.unique(ids, return_index=True)[1])]
    return found


def _named(members: dict[str, Ints]) -> str:
    return listed([named(kind, ids) for kind, ids in members.items()])
