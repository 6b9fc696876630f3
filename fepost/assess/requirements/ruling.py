"""An entry on a requirement with the members that it concerns, and how their tables come to show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from fepost.model.arrays import Ints
from fepost.results.account import Entry, State
from fepost.results.columns import status_column
from fepost.results.findings import Findings, Table
from fepost.results.member_names import member_name
from fepost.results.wording import counted, listed

_NAMED = 5


@dataclass(frozen=True, eq=False)
class Ruling:
    """`members` holds, by kind, the ids of those that miss the requirement or may."""

    entry: Entry
    members: Mapping[str, Ints] = field(default_factory=dict)


def named(kind: str, ids: Ints) -> str:
    """Such as `8 stiffeners (S4, S1, S2, S3, S5 and 3 more)`."""
    names = [member_name(kind, each) for each in ids[:_NAMED].tolist()]
    return (
        f"{counted(len(ids), kind)} ({listed(names + [f'{len(ids) - _NAMED:,} more'] * (len(ids) > _NAMED))})"
    )


def with_unmet(findings: Findings, rulings: list[Ruling]) -> Findings:
    """`findings`, whose account is closed, with no member a pass while an entry stands against it."""
    state = {entry.id: entry.state for entry in findings.account.having(State.FAILED, State.OPEN)}
    standing = [each for each in rulings if each.entry.id in state]
    standing.sort(key=lambda each: each.entry.state == State.FAILED)

    def marked(kind: str) -> Table:
        table = dict(findings.members[kind])
        if concerning := [each for each in standing if kind in each.members]:
            table["unmet"] = table["unmet"].copy()
            for each in concerning:
                table["unmet"][np.isin(table[kind], each.members[kind])] = (
                    f"{each.entry.state} {each.entry.id}"
                )
            table["status"] = status_column(table)
        return table

    return replace(findings, panels=marked("panel"), stiffeners=marked("stiffener"), pillars=marked("pillar"))
