"""The findings counted by group and by load case, over panels, stiffeners and pillars together.

Both tables have the counts `assessed`, `failing` (of those assessed), `not_assessed` and `no_check`
(excluded, or without a check in the rule), then the highest `utilisation` with its `member` and `mode`.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats
from fepost.results.case_rules import rules_of
from fepost.results.case_store import TABLE_OF
from fepost.results.fields import encode
from fepost.results.findings import Findings, Status, Table, member_status
from fepost.results.lookup import texts
from fepost.results.member_list import MemberList
from fepost.results.member_names import member_name
from fepost.results.utilisation import STIFFENER_ETAS, Utilisations, mode_names
from fepost.rules.asking import allowables


def by_group(findings: Findings) -> Table:
    """A row per `group`, worst first, with the governing `case`. A member counts in its own group only."""
    members, tables = MemberList(findings), findings.members
    groups, utilisation, order = encode(members.column("group")), members.utilisation, members.worst_first
    codes, group = np.unique(groups.values, return_inverse=True)
    names = texts(groups.names, codes)
    unknown, waived = np.isnan(utilisation), np.concatenate([findings.is_excused(kind) for kind in tables])
    worst = order[np.unique(group[order], return_index=True)[1]]
    counted = {
        "assessed": ~unknown,
        "failing": ~unknown & (members.status == Status.FAIL),
        "not_assessed": unknown & ~waived,
        "no_check": waived,
    }
    summary = {
        "group": names,
        **{name: np.bincount(group[which], minlength=len(names)) for name, which in counted.items()},
        "utilisation": utilisation[worst],
        "member": np.where(unknown[worst], "", np.array(list(map(members.name, worst)), object)),
        "case": members.column("case")[worst],
        "mode": members.column("mode")[worst],
    }
    ranking = np.argsort(-summary["utilisation"], kind="stable")
    return {name: column[ranking] for name, column in summary.items()}


def by_case(findings: Findings) -> Table:
    """A row per load `case`, in their order, with its `name` and `criterion`.

    A member that is not assessed over all cases is not assessed in any.
    """
    cases, working = findings.basis.cases, findings.working
    kinds = [_Checks(findings, kind) for kind, table in findings.members.items() if len(table[kind])]
    kinds = [each for each in kinds if len(each.row)]
    waived = sum(int(findings.is_excused(kind).sum()) for kind in findings.members)
    due = sum(len(table[kind]) for kind, table in findings.members.items()) - waived
    assessed, failing = np.zeros((2, len(cases)), int)
    highest = np.full(len(cases), np.nan)
    member, mode = np.full((2, len(cases)), "", object)
    with working.cases.opened() as store:
        for case, record in enumerate(cases):
            rules = rules_of(findings.basis, case)
            allowable = allowables(rules, record.criterion)
            for checks in kinds:
                stored = checks.read(store, case, allowable)
                known, fails, at, value = checks.outcome(stored.utilisation[checks.row], case)
                assessed[case] += known
                failing[case] += fails
                if known and not value <= highest[case]:
                    highest[case] = value
                    member[case] = member_name(checks.kind, checks.member[at] + 1)
                    mode[case] = mode_names(rules)[stored.mode[checks.row[at]]]
    return {
        "case": _texts([case.id for case in cases]),
        "name": _texts([case.name for case in cases]),
        "criterion": _texts([case.criterion for case in cases]),
        "assessed": assessed,
        "failing": failing,
        "not_assessed": due - assessed,
        "no_check": np.full(len(cases), waived),
        "utilisation": highest,
        "member": member,
        "mode": mode,
    }


class _Checks:
    """The assessed members of one kind: `member[i]`, counted from 0, is checked by the stored `row[i]`."""

    def __init__(self, findings: Findings, kind: str) -> None:
        working, table = findings.working, findings.members[kind]
        by_id = np.argsort(table[kind])
        envelope = table["utilisation"][by_id]
        member, row = working.rows_of(kind)
        kept = ~np.isnan(envelope[member])
        self.kind, self.member, self.row = kind, member[kept], row[kept]
        self._row_kind, self._envelope = working.inputs_of(kind)["kind"], envelope[self.member]
        self._count, self._assessed = len(by_id), int((~np.isnan(envelope)).sum())
        positions = {case.id: at for at, case in enumerate(findings.basis.cases)} | {"": -1}
        case = np.fromiter(map(positions.__getitem__, table["case"][by_id].tolist()), int, len(by_id))
        governs = kind == "pillar" or working.governing[kind][self.member] == self.row
        self._governing_case = np.where(governs, case[self.member], -1)

    def read(self, store: Any, case: int, allowable: Floats) -> Utilisations:
        """Only what the counts need: a ship's cases take gigabytes."""
        stored = store[TABLE_OF[self.kind]]
        names = (*STIFFENER_ETAS, "stiffener_mode") if self.kind == "stiffener" else ("utilisation", "mode")
        columns = {name: stored[name][case] for name in names if name in stored}
        return Utilisations.stored(self.kind, columns, allowable[self._row_kind])

    def outcome(self, stored: Floats, case: int) -> tuple[int, int, int, float]:
        """How many members are assessed and fail, and the worst check with its utilisation."""
        # The store has single precision, which could round a failure to a pass or the reverse.
        values = np.minimum(stored, self._envelope)
        exact = np.flatnonzero(self._governing_case == case)
        values[exact] = self._envelope[exact]
        fails, unknown = np.zeros((2, self._count), bool)
        fails[self.member[values > 1]] = True
        unknown[self.member[np.isnan(values)]] = True
        unknown &= ~fails
        if unknown.any() or np.isnan(values).any():
            values[unknown[self.member] | np.isnan(values)] = -1
        at = int(values.argmax())
        known = self._assessed - int(np.count_nonzero(unknown))
        return known, int(np.count_nonzero(fails)), at, float(values[at])


def by_kind(findings: Findings) -> list[dict[str, Any]]:
    """For each kind of member that there is: how many passed, failed, are not assessed and need no check."""
    rows = []
    for kind, table in findings.members.items():
        if len(values := table["utilisation"]):
            status = member_status(table)
            excused = findings.is_excused(kind) & (table.get("unmet", "") == "")
            counts = [*np.bincount(status[~excused], minlength=len(Status)), excused.sum()]
            rows.append({"kind": kind, "counts": counts, "highest": values[0], "id": table[kind][0]})
    return rows


def _texts(values: Sequence[str]) -> NDArray[Any]:
    return np.array(values, object)
