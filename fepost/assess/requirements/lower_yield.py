"""Rates a slender plate at a lower yield stress, where the rule book allows that (BKI Sec.3 F, 2.1.2)."""

from dataclasses import replace

import numpy as np

from fepost.assess.members.subject import Subject
from fepost.assess.sizing.loads import PASSING, Loads
from fepost.assess.sizing.plating import panel_demands
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.findings import Findings, Table
from fepost.rules import Stresses
from fepost.rules.asking import conventions, slenderness_requirements
from fepost.rules.interface import RuleSet

_HALVINGS = 12


def rated_yield(findings: Findings, subject: Subject) -> Floats:
    """Per row of the panels' table, its yield stress, or a lower one at which it meets all and passes."""
    rules, table = subject.members.plan.rules, findings.panels
    rated, lowest = table["yield"].copy(), conventions(rules).lowest_slenderness_yield
    if lowest is None or not len(rated):
        return rated
    at = np.flatnonzero(~_is_met(rules, table) & (table["utilisation"] <= 1) & (rated > lowest))
    slender = {name: column[at] for name, column in table.items()}
    low, high = np.full(len(at), lowest), rated[at]
    can_meet = _is_met(rules, slender | {"yield": low})
    if not can_meet.any():
        return rated
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_met = _is_met(rules, slender | {"yield": middle})
        low, high = np.where(is_met, middle, low), np.where(is_met, high, middle)
    at, low = at[can_meet], low[can_meet]
    passes = _passes(findings, subject, table["panel"][at] - 1, low)
    rated[at[passes]] = low[passes]
    return rated


def _is_met(rules: RuleSet, panels: Table) -> Bools:
    is_met = np.ones(len(panels["panel"]), bool)
    for each in slenderness_requirements(rules, "panel", panels):
        is_met &= ~(each.is_mandatory & each.applies & (each.required > each.actual * (1 + 1e-6)))
    return is_met


def _passes(findings: Findings, subject: Subject, panels: Ints, yield_stress: Floats) -> Bools:
    """Whether each panel passes all its checks in every load case, with this yield stress of its plate."""
    demands = panel_demands(subject.checks, panels)
    given, loads = subject.checks.inputs.take(demands.row), Loads(findings, np.unique(demands.row))
    rated = replace(given, plates=replace(given.plates, yield_stress=yield_stress[demands.member]))
    fails = np.zeros(len(demands.row), bool)
    for family in np.unique(loads.family).tolist():
        check = loads.prepare(family, rated)
        for case in np.flatnonzero(loads.family == family).tolist():
            eta = check(Stresses(**loads.stresses(case, demands.row))).eta_act
            fails |= ~(eta <= PASSING * loads.allowable(case, demands.row))
    return np.bincount(demands.member, fails, len(panels)) == 0
