"""The slenderness requirements of the members in the result tables. They depend on no load."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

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


def slenderness_table(rules: RuleSet, panels: Table, stiffeners: Table, pillars: Table) -> Table:
    """One row per member with its worst requirement, the worst first. `ratio` is required over actual.

    Members that the rule exempts or the job excludes are left out; so are all if it has no such limits.
    """
    parts = [{name: np.empty(0, kind) for name, kind in _COLUMNS.items()}]
    for member, table in (("panel", panels), ("stiffener", stiffeners), ("pillar", pillars)):
        if len(table.get(member, ())) and (requirements := slenderness_requirements(rules, member, table)):
            parts.append(_worst(member, table, requirements))
    joined = {name: np.concatenate([part[name] for part in parts]) for name in _COLUMNS}
    order = np.argsort(-joined["ratio"], kind="stable")
    return {name: column[order] for name, column in joined.items()}


def _worst(member: str, table: Table, requirements: list[Requirement]) -> dict[str, NDArray[Any]]:
    applies, required, actual = (
        np.array([getattr(each, name) for each in requirements]) for name in ("applies", "required", "actual")
    )
    ratio = required / np.where(actual > 0, actual, np.nan)
    # A requirement that cannot be worked out ranks below one that fails, and above one that is met.
    rank = np.where(applies, np.nan_to_num(ratio, nan=1 + _ROUNDING), -1)
    rows = np.flatnonzero(applies.any(axis=0) & (table["reason"] != EXCLUDED))
    worst = rank[:, rows].argmax(axis=0)
    ratio = ratio[worst, rows]
    status = np.select(
        [np.isnan(ratio), ratio > 1 + _ROUNDING], [Status.NOT_ASSESSED, Status.FAIL], Status.PASS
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
