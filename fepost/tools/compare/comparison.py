"""What changed between two runs, member by member."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Bools, Ints
from fepost.results.findings import Findings, Table
from fepost.results.lookup import rows_of
from fepost.tools.compare.pairs import Pairs, pair_members


class Change(IntEnum):
    """The most serious first."""

    NEWLY_FAILING = 0
    NO_LONGER_ASSESSED = 1
    STILL_FAILING = 2
    PARTLY_CURED = 3
    NOT_ASSESSED = 4
    REMOVED = 5
    CURED = 6
    NEWLY_ASSESSED = 7
    ADDED = 8
    STILL_PASSING = 9


CHANGE_NAMES = tuple(change.name.lower().replace("_", " ") for change in Change)
_MATCHES = np.array(["same", "split", "merged", "rearranged", "added", "removed", "not assessed"], object)


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison:
    """`table` has a row for each pair of members and each member without a partner, the most serious first.

    An id is -1 where there is no member. `change` is each row's `Change`.
    """

    before: Findings
    after: Findings
    table: Table
    change: Ints
    pairs: dict[str, Pairs]

    @property
    def newly_fails(self) -> bool:
        return bool((self.change == Change.NEWLY_FAILING).any())

    def count(self, kind: str, change: Change) -> int:
        """Members with this change: the later run's where they fail or are new, else the earlier run's."""
        rows = np.flatnonzero(self.change == change)
        rows = rows[self.table["member"][rows] == kind]
        is_earlier = change in (Change.NO_LONGER_ASSESSED, Change.PARTLY_CURED, Change.REMOVED, Change.CURED)
        old, new = self.table["id_before"][rows], self.table["id_after"][rows]
        return len(np.unique(old if is_earlier else np.where(new < 0, -old, new)))


def compare_findings(before: Findings, after: Findings) -> Comparison:
    """Match the members of two runs by position. Both models must use the same origin and axes."""
    pairs = {kind: pair_members(kind, before.mesh, after.mesh) for kind in before.members}
    if not any(len(each.before) + len(each.lost) for each in pairs.values()):
        raise InputError(
            "no member of one run lies where a member of the other does",
            remedy="Compare runs of one structure with the same origin and axes, and check each run's units.",
        )
    parts = [_rows(kind, before.members[kind], after.members[kind], pairs[kind]) for kind in pairs]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    order = np.lexsort((-columns["utilisation_before"], -columns["utilisation_after"], columns["change"]))
    table = {name: column[order] for name, column in columns.items()}
    change, table["change"] = table["change"], np.array(CHANGE_NAMES, object)[table["change"]]
    return Comparison(before=before, after=after, table=table, change=change, pairs=pairs)


def _rows(kind: str, before: Table, after: Table, pairs: Pairs) -> dict[str, NDArray[Any]]:
    alone = np.union1d(np.setdiff1d(before[kind], pairs.before), pairs.lost)
    added = np.setdiff1d(after[kind], pairs.after)
    old = np.concatenate([pairs.before, alone, np.full(len(added), -1)])
    new = np.concatenate([pairs.after, np.full(len(alone), -1), added])
    old_row, new_row = rows_of(before[kind], old), rows_of(after[kind], new)

    def both(name: str, blank: Any) -> tuple[NDArray[Any], ...]:
        return tuple(
            np.append(table[name], np.array([blank], table[name].dtype))[row]
            if name in table
            else np.full(len(row), blank, float if blank else object)
            for table, row in ((before, old_row), (after, new_row))
        )

    was, now = both("utilisation", np.nan)
    is_lost = (new < 0) & np.isin(old, pairs.lost)
    is_removed = (new < 0) & ~is_lost
    # A failure is cured only if everything in its place is assessed and passes.
    has_rest = np.isin(old, old[~(now <= 1)])
    rules = (
        (Change.STILL_FAILING, (now > 1) & (was > 1)),
        (Change.NEWLY_FAILING, now > 1),
        (Change.REMOVED, is_removed),
        (Change.NO_LONGER_ASSESSED, np.isnan(now) & ~np.isnan(was)),
        (Change.NOT_ASSESSED, np.isnan(now)),
        (Change.ADDED, old < 0),
        (Change.NEWLY_ASSESSED, np.isnan(was)),
        (Change.PARTLY_CURED, (was > 1) & has_rest),
        (Change.CURED, was > 1),
    )
    shape = _is_repeated(old) + 2 * _is_repeated(new)
    columns = {
        "member": np.full(len(old), kind, object),
        "id_before": old,
        "id_after": new,
        "change": np.select([rows for _, rows in rules], [code for code, _ in rules], Change.STILL_PASSING),
        "match": _MATCHES[np.select([old < 0, is_removed, is_lost], [4, 5, 6], shape)],
        "utilisation_before": was,
        "utilisation_after": now,
        "difference": now - was,
    }
    for name in ("status", "group", "case", "mode", "reason", "t"):
        columns[f"{name}_before"], columns[f"{name}_after"] = both(name, np.nan if name == "t" else "")
    return columns | {axis: np.where(new < 0, *both(axis, np.nan)) for axis in "xyz"}


def _is_repeated(ids: Ints) -> Bools:
    return np.bincount(ids + 1)[ids + 1] > 1
