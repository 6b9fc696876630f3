"""Holds the members' proportions against the rule book's limits."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.requirements.ruling import Ruling, named
from fepost.assess.tables.slenderness import Rated, rate
from fepost.model.arrays import Bools
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.findings import Table, needs_check
from fepost.results.lookup import factorise
from fepost.results.member_names import member_name
from fepost.results.wording import counted, utilisation_text
from fepost.rules.interface import RuleSet

ADVICE = "slenderness-advice"
_UNKNOWN = "Give their `profile` in the job, or check them by hand."


def slenderness_rulings(rules: RuleSet, tables: dict[str, Table]) -> Iterator[Ruling]:
    """For each kind of member and requirement: those that miss it or may, or else its highest ratio."""
    for kind, table in tables.items():
        if not (every := rate(rules, kind, table)):
            continue
        reasons, code = factorise(table["reason"])
        is_unchecked = np.array([needs_check(each) for each in reasons], bool)[code]
        for name, is_mandatory in dict.fromkeys((each.rule.name, each.rule.is_mandatory) for each in every):
            alike = [
                each for each in every if (each.rule.name, each.rule.is_mandatory) == (name, is_mandatory)
            ]
            yield from _rulings(kind, table, alike, is_unchecked)


def _rulings(kind: str, table: Table, alike: list[Rated], is_unchecked: Bools) -> Iterator[Ruling]:
    applies = np.array([each.applies for each in alike])
    if kind == "panel":
        # Without a check, the table lacks a panel's radius and free edge.
        applies &= ~is_unchecked | ((table["shape"] == "rectangular") & (table["part"] != "flange"))
    ratios = np.where(applies, [each.ratio for each in alike], np.nan)
    ratio, rule = np.fmax.reduce(ratios), alike[0].rule
    is_missed = (applies & [each.is_missed for each in alike]).any(axis=0)
    is_doubtful = (applies & [each.is_doubtful for each in alike]).any(axis=0) & ~is_missed
    # A member that could not be checked has an open entry already.
    is_unknown = (applies & np.isnan(ratios)).any(axis=0) & ~is_missed & ~is_unchecked

    def ruling(prefix: str, state: State, chosen: Bools, says: str, remedy: str = "") -> Iterator[Ruling]:
        if not len(at := np.flatnonzero(chosen)):
            return
        at = at[np.argsort(-ratio[at], kind="stable")]
        row, ids = at[0], table[kind][at]
        worst = alike[int(np.where(applies[:, row], np.nan_to_num(ratios[:, row]), -1).argmax())].rule
        members = counted(len(at), kind) if state == State.CHECKED else named(kind, ids)
        text = f"The {rule.name} of {members} {says}, {worst.clause}."
        if not np.isnan(ratio[row]):
            text += (
                f" {kind.capitalize()} {member_name(kind, ids[0])} has {worst.actual[row]:.4g} mm and needs "
                f"{worst.required[row]:.4g}: ratio {utilisation_text(ratio[row])}."
            )
            text += f" {worst.remark(row)}" if worst.remark else ""
        name = entry_id(prefix, f"{kind} {rule.name}")
        yield Ruling(Entry(name, Topic.REQUIREMENT, state, text, remedy, len(at)), {kind: ids})

    if not rule.is_mandatory:
        yield from ruling(
            ADVICE, State.IMMATERIAL, is_missed | is_doubtful, "is below a limit that is not mandatory"
        )
        return
    yield from ruling("slenderness", State.FAILED, is_missed, "is below the limit", "See slenderness.csv.")
    yield from ruling("slenderness-doubt", State.OPEN, is_doubtful, "may be below the limit", rule.doubt)
    yield from ruling(
        "slenderness-unknown", State.OPEN, is_unknown, "cannot be held against the limit", _UNKNOWN
    )
    if not (is_missed | is_doubtful).any():
        yield from ruling("slenderness", State.CHECKED, ~np.isnan(ratio), "meets the limit")
