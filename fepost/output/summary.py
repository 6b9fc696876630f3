"""The outcome of a check and its basis as plain text, for the terminal and for summary.txt."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np

from fepost.assess.columns import COLUMNS
from fepost.assess.findings import STATUS_NAMES, Findings, Gap, Status
from fepost.view import wording
from fepost.view.wording import counted, percent, printable

WORST_PANELS = 10
_WIDTH = 80


@dataclass(frozen=True)
class Section:
    """A heading over a list of items, or over the lines of a table, which are never wrapped."""

    title: str
    items: Sequence[str]
    is_table: bool = False

    def lines(self, width: int = _WIDTH) -> Iterator[str]:
        """The items, indented and wrapped. A path or other long word stays whole."""
        for item in map(printable, self.items):
            if self.is_table:
                yield f"  {item}"
            else:
                yield from wrapped(item, width, first="  - ", rest="    ")


def wrapped(text: str, width: int = _WIDTH, *, first: str = "", rest: str = "") -> list[str]:
    """Break at spaces only, so that paths and options can be copied."""
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """Rows as lines of a table; `sides` holds `<` or `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in rows]


def outcome_sections(findings: Findings) -> list[Section]:
    """What follows the verdict: the worst panels, coverage, assumptions and warnings."""
    coverage = [f"{wording.coverage_text(findings)}.", *map(_gap_text, findings.gaps)]
    return [
        Section("Worst panels (sizes in mm)", _worst_panels(findings), is_table=True),
        Section("Coverage", coverage),
        Section("Assumptions", findings.basis.assumptions),
        Section("Warnings", findings.basis.warnings),
    ]


def save_summary(findings: Findings, path: Path) -> None:
    """Write the outcome with its whole basis, for which the CSV has no place."""
    basis = findings.basis
    cases = [f"{case.id}: {case.name or 'no title'} ({case.criterion})" for case in basis.cases]
    lines = [f"Buckling assessment by fepost {version('fepost')}", ""]
    lines += wrapped(wording.verdict_text(findings)) + wrapped(printable(wording.basis_text(findings)))
    for section in (
        *outcome_sections(findings),
        Section(f"Input ({basis.solver}, units {basis.units})", basis.files),
        Section("Load cases", cases),
        Section("Columns of panels.csv", [_column_text(name) for name in findings.panels if name in COLUMNS]),
    ):
        if section.items:
            lines += ["", section.title, *section.lines()]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def _column_text(name: str) -> str:
    unit, meaning = COLUMNS[name]
    return f"{name} ({unit}): {meaning}" if unit else f"{name}: {meaning}"


def _gap_text(gap: Gap) -> str:
    extent = []
    if gap.shells:
        extent.append(f"{percent(gap.area_share)} of the area, {counted(gap.shells, 'shell')}")
    if gap.lines:
        extent.append(counted(gap.lines, "line element"))
    return f"Not assessed: {gap.reason} ({', '.join(extent)})"


def _worst_panels(findings: Findings) -> list[str]:
    panels = findings.panels
    worst = np.flatnonzero(panels["status"] != STATUS_NAMES[Status.NOT_ASSESSED])[:WORST_PANELS]
    if not len(worst):
        return []
    rows = [["panel", "group", "a x b x t", "case", "mode", "util.", "status"]]
    rows += [
        [
            str(panels["panel"][row]),
            printable(panels["group"][row]),
            f"{panels['a'][row]:.0f}x{panels['b'][row]:.0f}x{panels['t'][row]:.3g}",
            *(printable(panels[name][row]) for name in ("case", "mode")),
            wording.utilisation_text(panels["utilisation"][row]),
            panels["status"][row],
        ]
        for row in worst
    ]
    sides = "><><<><"
    # Names give way, the longest first, until the table fits; panels.csv has them whole.
    while max(map(len, aligned(rows, sides))) > _WIDTH - 2:
        longest, column = max((len(cells[each]), each) for cells in rows for each in (1, 3))
        if longest <= len("group"):
            break
        for cells in rows:
            cells[column] = _shortened(cells[column], longest - 1)
    return aligned(rows, sides)


def _shortened(text: str, length: int) -> str:
    """Cut from the middle, because names mostly differ at their ends."""
    if len(text) <= length:
        return text
    return f"{text[: (length - 1) // 2]}~{text[-(length // 2) :]}"
