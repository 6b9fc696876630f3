"""The outcome of a check and its basis as plain text, for the terminal and for summary.txt."""

from collections import Counter
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import numpy as np

from fepost.output.screening_text import mesh_sentence, stress_sentences
from fepost.output.sections import WIDTH, Section, Verbatim, aligned, wrapped
from fepost.results import wording
from fepost.results.account import State
from fepost.results.columns import COLUMNS
from fepost.results.findings import (
    EXCLUDED,
    NO_CHECK,
    STATUS_NAMES,
    Findings,
    Gap,
    Table,
)
from fepost.results.member_names import member_name
from fepost.results.screening.digest import Digest
from fepost.results.sizing_totals import sizing_lines
from fepost.results.summaries import by_kind
from fepost.results.wording import counted, percent, printable

_WORST = {"panel": 10, "stiffener": 5, "pillar": 5}
_WORST_IN_BRIEF = {"panel": 5, "stiffener": 3, "pillar": 3}
_BRIEF = 4  # entries or warnings


def brief_sections(findings: Findings) -> list[Section]:
    """What follows the verdict in the terminal: what is open, the first warnings and the worst members."""
    warnings = findings.basis.warnings
    rest = [f"{len(warnings) - _BRIEF:,} more: see summary.txt."] * (len(warnings) > _BRIEF)
    return [
        *_unsettled(findings, _BRIEF),
        Section("Warnings", [*warnings[:_BRIEF], *rest]),
        *_worst_sections(findings, _WORST_IN_BRIEF),
    ]


def outcome_sections(findings: Findings) -> list[Section]:
    """What follows the verdict in full."""
    return [
        *_unsettled(findings, len(findings.account.entries)),
        Section("Warnings", findings.basis.warnings),
        Section("Waived", list(map(wording.entry_text, findings.account.having(State.WAIVED)))),
        Section("Members", _count_lines(findings), is_table=True),
        *_worst_sections(findings, _WORST),
        Section("Sizing (proposals: solve again to confirm)", sizing_lines(findings)),
        Section("Coverage", [f"{wording.coverage_text(findings)}.", *map(_gap_text, findings.gaps)]),
        Section("Slenderness", _slenderness(findings.slenderness)),
        Section("Screening", _screening(Digest.of(findings))),
        Section("Assumptions", findings.basis.assumptions),
    ]


def _unsettled(findings: Findings, most: int) -> Iterator[Section]:
    for state, title in (
        (State.FAILED, "Requirements missed"),
        (State.OPEN, "Open (mend, or waive in the job)"),
    ):
        entries, items = findings.account.having(state), []
        for entry in entries[:most]:
            items.append(wording.entry_text(entry))
            items += [Verbatim(f"    {line}") for line in entry.waiver if state == State.OPEN]
        yield Section(
            title, items + [f"{len(entries) - most:,} more: see summary.txt."] * (len(entries) > most)
        )


def _worst_sections(findings: Findings, counts: dict[str, int]) -> Iterator[Section]:
    for kind, table in findings.members.items():
        yield Section(
            f"Worst {kind}s (sizes in mm)", _worst_members(kind, table, counts[kind]), is_table=True
        )


def save_summary(findings: Findings, path: Path) -> None:
    """Write summary.txt: the outcome with its whole basis, for which the CSV has no place."""
    basis = findings.basis
    cases = [f"{case.id}: {case.name or 'no title'} ({case.criterion})" for case in basis.cases]
    digests = dict(zip(basis.files, basis.checksums, strict=False))
    files = [f"{name} (SHA-256 {digests[name]})" if digests.get(name) else name for name in basis.files]
    columns = dict.fromkeys(
        name for table in (*findings.members.values(), findings.slenderness) for name in table
    )
    lines = [f"Buckling assessment by fepost {version('fepost')}", ""]
    lines += wrapped(wording.verdict_text(findings)) + wrapped(printable(wording.basis_text(findings)))
    for section in (
        *outcome_sections(findings),
        *(
            Section(f"Account: {state}", list(map(wording.entry_text, findings.account.having(state))))
            for state in (State.CHECKED, State.IMMATERIAL)
        ),
        Section(f"Input ({basis.solver}, units {basis.units})", files),
        Section("Settings", [f"{name}: {value}" for name, value in basis.settings]),
        Section("Load cases", cases),
        Section("Columns of the CSV files", [_column_text(name) for name in columns if name in COLUMNS]),
    ):
        if section.items:
            lines += ["", section.title, *section.lines()]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def _column_text(name: str) -> str:
    unit, meaning = COLUMNS[name].unit, COLUMNS[name].meaning
    return f"{name} ({unit}): {meaning}" if unit else f"{name}: {meaning}"


def _gap_text(gap: Gap) -> str:
    extent = []
    if gap.shells:
        extent.append(f"{percent(gap.area_share)} of the area, {counted(gap.shells, 'shell')}")
    if gap.lines:
        extent.append(counted(gap.lines, "line element"))
    if gap.reason.startswith(NO_CHECK):
        return f"No check in the rule: {gap.reason.removeprefix(NO_CHECK)} ({', '.join(extent)})"
    if gap.reason == EXCLUDED:
        return f"{EXCLUDED.capitalize()} ({', '.join(extent)})"
    return f"Not assessed: {gap.reason} ({', '.join(extent)})"


def _count_lines(findings: Findings) -> list[str]:
    rows = [["", "passed", "failed", "not assessed", "no check due", "highest util."]]
    for each in by_kind(findings):
        counts = (f"{count:,}" for count in each["counts"])
        rows.append([f"{each['kind']}s", *counts, wording.utilisation_text(each["highest"])])
    return aligned(rows, "<>>>>>") if len(rows) > 1 else []


def _slenderness(table: Table) -> list[str]:
    if not table or not len(table["id"]):
        return []
    items = []
    passes, fails, is_unknown = (table["status"] == name for name in STATUS_NAMES)
    is_advice = np.zeros_like(fails)
    if "clause" in table:
        is_advice[fails] = ["advice" in clause for clause in table["clause"][fails]]
    for rows, words in (
        (fails & ~is_advice, "More slender than the rule allows"),
        (is_advice, "More slender than is advised, which is not in the verdict"),
        (is_unknown, "Not assessed"),
        (passes, "Within the limits"),
    ):
        if counts := Counter(table["member"][rows].tolist()):
            items.append(f"{words}: {wording.listed([counted(counts[k], k) for k in _WORST if counts[k]])}")
    kind, ratio = table["member"][0], table["ratio"][0]
    if not np.isnan(ratio):
        items.append(
            f"Highest ratio of required to actual size: {ratio:.3f}, the {table['requirement'][0]} of "
            f"{kind} {member_name(kind, table['id'][0])}"
        )
    return items


def _screening(digest: Digest | None) -> list[str]:
    return [*stress_sentences(digest), mesh_sentence(digest)] if digest else []


def _size_text(kind: str, table: Table, row: int) -> str:
    if kind == "panel":
        return f"{table['a'][row]:.0f}x{table['b'][row]:.0f}x{table['t'][row]:.3g}"
    if kind == "pillar":
        return f"{table['section'][row]}, {table['length'][row]:.0f}"
    return f"{table['profile'][row]} {table['hw'][row]:.0f}x{table['tw'][row]:.3g}"


def _worst_members(kind: str, table: Table, count: int) -> list[str]:
    worst = np.flatnonzero(~np.isnan(table["utilisation"]))[:count].tolist()
    if not worst:
        return []
    size = {"panel": "a x b x t", "stiffener": "profile, web", "pillar": "section, length"}[kind]
    rows = [["panel" if kind == "panel" else "id", "group", size, "case", "mode", "util.", "status"]]
    rows += [
        [
            member_name(kind, table[kind][row]),
            printable(table["group"][row]),
            _size_text(kind, table, row),
            *(printable(table[name][row]) for name in ("case", "mode")),
            wording.utilisation_text(table["utilisation"][row]),
            table["status"][row],
        ]
        for row in worst
    ]
    sides = "><><<><"
    # Names give way, the longest first, until the table fits; the CSV files have them whole.
    while max(map(len, aligned(rows, sides))) > WIDTH - 2:
        longest, column = max((len(cells[each]), each) for cells in rows for each in (1, 3))
        if longest <= len("group"):
            break
        for cells in rows:
            cells[column] = _shortened(cells[column], longest - 1)
    return aligned(rows, sides)


def _shortened(text: str, length: int) -> str:
    """The text with its middle cut out, because names mostly differ at their ends."""
    if len(text) <= length:
        return text
    return f"{text[: (length - 1) // 2]}~{text[-(length // 2) :]}"
