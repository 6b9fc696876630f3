"""The slenderness requirements of the members in the result tables. They depend on no load."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats
from fepost.results.findings import EXCLUDED, STATUS_NAMES, Status, Table
from fepost.rules.asking import slenderness_requirements
from fepost.rules.interface import Requirement, RuleSet

_TEXT, _NUMBER = np.dtype(object), np.dtype(float)
_COLUMNS = {
    "member": _TEXT,
    "id": np.dtype(int),
    "group": _TEXT,
    "requirement": _TEXT,
    "clause": _TEXT,
    "required": _NUMBER,
    "actual": _NUMBER,
    "ratio": _NUMBER,
    "status": _TEXT,
}
_ROUNDING = 1e-6  # sizes measured on a mesh are not exact
_ABOVE_ADVICE = 1e6


class Rated(NamedTuple):
    """A requirement, and per member how it stands. It `is_doubtful` between two limits that may hold."""

    rule: Requirement
    applies: Bools
    ratio: Floats
    is_missed: Bools
    is_doubtful: Bools


def rate(rules: RuleSet, member: str, table: Table) -> list[Rated]:
    """The rule set's requirements of one kind of member. None applies to those that the job excludes."""
    rated = []
    if "b_slenderest" in table:
        is_cut = ~np.isnan(table["b_slenderest"])
        table = {
            **table,
            **{name: np.where(is_cut, table[f"{name}_slenderest"], table[name]) for name in "bt"},
        }
        table["free_edge"] = np.where(is_cut & (table["free_edge"] == "short"), "long", table["free_edge"])
    for rule in slenderness_requirements(rules, member, table) if len(table.get(member, ())) else ():
        applies, actual = (
            rule.applies & (table["reason"] != EXCLUDED),
            np.where(rule.actual > 0, rule.actual, np.nan),
        )
        lenient = rule.lenient if rule.is_mandatory and rule.lenient is not None else rule.required
        is_missed, is_over = (applies & (each / actual > 1 + _ROUNDING) for each in (lenient, rule.required))
        rated.append(Rated(rule, applies, rule.required / actual, is_missed, is_over & ~is_missed))
    return rated


def slenderness_table(rules: RuleSet, panels: Table, stiffeners: Table, pillars: Table) -> Table:
    """One row per member with its worst requirement, the worst first. `ratio` is required over actual.

    Members that the rule exempts or the job excludes are left out; so are all if it has no such limits.
    """
    parts = [{name: np.empty(0, kind) for name, kind in _COLUMNS.items()}]
    for member, table in (("panel", panels), ("stiffener", stiffeners), ("pillar", pillars)):
        if rated := rate(rules, member, table):
            parts.append(_worst(member, table, rated))
    joined = {name: np.concatenate([part[name] for part in parts]) for name in _COLUMNS}
    order = np.argsort(-joined["ratio"], kind="stable")
    return {name: column[order] for name, column in joined.items()}


def _worst(member: str, table: Table, rated: list[Rated]) -> dict[str, NDArray[Any]]:
    applies, ratio, is_missed, is_doubtful = (
        np.array([getattr(each, name) for each in rated])
        for name in ("applies", "ratio", "is_missed", "is_doubtful")
    )
    requirements = [each.rule for each in rated]
    required, actual = np.array([(each.required, each.actual) for each in requirements]).swapaxes(0, 1)
    # A requirement that cannot be worked out ranks below one that fails, and above one that is met.
    rank = np.where(applies, np.nan_to_num(ratio, nan=1 + _ROUNDING), -1)
    rank += _ABOVE_ADVICE * (is_missed & np.array([[each.is_mandatory] for each in requirements]))
    rows = np.flatnonzero(applies.any(axis=0))
    worst = rank[:, rows].argmax(axis=0)
    ratio = ratio[worst, rows]
    status = np.select(
        [is_missed[worst, rows], np.isnan(ratio) | is_doubtful[worst, rows]],
        [Status.FAIL, Status.NOT_ASSESSED],
        Status.PASS,
    )
    return {
        "member": np.full(len(rows), member, object),
        "id": table[member][rows],
        "group": table["group"][rows],
        "requirement": np.array([each.name for each in requirements], object)[worst],
        "clause": np.array([each.clause for each in requirements], object)[worst],
        "required": required[worst, rows],
        "actual": actual[worst, rows],
        "ratio": ratio,
        "status": np.array(STATUS_NAMES, object)[status],
    }
