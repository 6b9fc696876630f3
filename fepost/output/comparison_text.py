"""A comparison of two runs as text for the terminal."""

import numpy as np

from fepost.model.arrays import Ints
from fepost.output.sections import Section, aligned
from fepost.results import wording
from fepost.results.findings import Findings
from fepost.results.member_names import member_name
from fepost.tools.compare.comparison import CHANGE_NAMES, Change, Comparison

_LISTED = 10
_GROUP_WIDTH = 22
_LEAST_DIFFERENCE = 0.0005


def headline(comparison: Comparison) -> str:
    """The sentence that says what newly fails, and what has dropped out of the check."""
    failing = _members(comparison, Change.NEWLY_FAILING)
    lost = _members(comparison, Change.NO_LONGER_ASSESSED)
    text = f"NEWLY FAILING: {failing}" if failing else "Nothing newly fails"
    return f"{text}; no longer assessed: {lost}" if lost else text


def comparison_sections(comparison: Comparison, names: tuple[str, str]) -> list[Section]:
    """The sections under the headline: the runs in the folders `names`, counts, and the first members."""
    sections = [
        Section(f"Before: {wording.printable(names[0])}", _run(comparison.before)),
        Section(f"After: {wording.printable(names[1])}", _run(comparison.after)),
        Section("The runs differ in their basis", _differences(comparison.before, comparison.after)),
        Section("Members", _counts(comparison), is_table=True),
    ]
    for change in Change:
        if change not in (Change.NOT_ASSESSED, Change.NEWLY_ASSESSED, Change.STILL_PASSING):
            rows = np.flatnonzero(comparison.change == change)
            sections.append(Section(CHANGE_NAMES[change].capitalize(), _listing(comparison, rows), True))
    size = np.abs(comparison.table["difference"])
    rows = np.flatnonzero(size >= _LEAST_DIFFERENCE)
    largest = rows[np.argsort(-size[rows], kind="stable")[:_LISTED]]
    return [*sections, Section("Largest changes", _listing(comparison, largest), is_table=True)]


def _members(comparison: Comparison, change: Change) -> str:
    counts = {kind: comparison.count(kind, change) for kind in comparison.pairs}
    return wording.listed([wording.counted(count, kind) for kind, count in counts.items() if count])


def _run(findings: Findings) -> list[str]:
    basis = f"{wording.basis_text(findings)}, {findings.basis.solver}; {wording.coverage_text(findings)}"
    return [wording.verdict_text(findings), basis]


def _differences(before: Findings, after: Findings) -> list[str]:
    """The differences in basis, which can cure a member without any change to the structure."""
    old, new = before.basis, after.basis
    items = [
        f"{subject}: {was} before, {now} after."
        for subject, was, now in (
            ("Rule set", old.rules, new.rules),
            ("Criterion", old.criteria, new.criteria),
            ("Load cases", *(", ".join(sorted(case.id for case in run.cases)) for run in (old, new))),
        )
        if was != now
    ]
    for when, own, other in (("before", old, new), ("after", new, old)):
        if only := [
            f"{name} = {value}" for name, value in own.settings if (name, value) not in other.settings
        ]:
            items.append(f"Set only {when}: {'; '.join(only)}")
    return items


def _counts(comparison: Comparison) -> list[str]:
    counts = {kind: [comparison.count(kind, change) for change in Change] for kind in comparison.pairs}
    counts = {kind: column for kind, column in counts.items() if any(column)}
    labels = dict(enumerate(CHANGE_NAMES)) | {Change.NOT_ASSESSED: "not assessed or no check due"}
    rows = [
        [labels[change], *(f"{column[change]:,}" for column in counts.values())]
        for change in Change
        if change in (Change.NEWLY_FAILING, Change.CURED) or any(column[change] for column in counts.values())
    ]
    return aligned([["", *(f"{kind}s" for kind in counts)], *rows], "<" + ">" * len(counts))


def _listing(comparison: Comparison, rows: Ints) -> list[str]:
    if not len(rows):
        return []
    table, lines = comparison.table, [["id before", "after", "group", "util. before", "after", "change", ""]]
    for row in rows[:_LISTED].tolist():
        ids, difference = (table["id_before"][row], table["id_after"][row]), table["difference"][row]
        group = wording.printable(table["group_after"][row] or table["group_before"][row])
        lines.append(
            [
                *(member_name(table["member"][row], each) if each >= 0 else "-" for each in ids),
                group if len(group) <= _GROUP_WIDTH else f"~{group[1 - _GROUP_WIDTH :]}",
                *(
                    wording.utilisation_text(table[f"utilisation_{when}"][row])
                    for when in ("before", "after")
                ),
                "-" if np.isnan(difference) else f"{round(difference, 3) + 0.0:+.3f}",
                "" if table["match"][row] == "same" else table["match"][row],
            ]
        )
    more = [f"and {len(rows) - _LISTED:,} more in comparison.csv"] if len(rows) > _LISTED else []
    return aligned(lines, ">><>>><") + more
