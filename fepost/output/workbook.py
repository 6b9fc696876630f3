"""The findings as an Excel workbook."""

import io
import math
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from fepost.results import wording
from fepost.results.account import State
from fepost.results.colours import PALETTE, colour_band
from fepost.results.columns import COLUMNS
from fepost.results.findings import STATUS_NAMES, Findings, Status, Table
from fepost.results.member_names import member_name

_CELLS = 240_000  # a few seconds of writing
_HEADER_ROW = 2
_MEMBERS_NAMED = 200
_UNITS = {name: column.unit for name, column in COLUMNS.items()} | {"share of shell area": "%"}
_COLOURED = ("utilisation", "ratio")
_ON_DARK = (3, 4, 6)  # positions in PALETTE
_NUMBER_FORMATS = {"mm": "0.0", "mm2": "0", "MPa": "0.0", "kPa": "0.0", "kg": "0", "%": "0.00", "": "0.000"}
_JUST_OVER_ONE = "[<=1]0.000;[<1.001]0.000000;0.000"  # a failure must not read as 1.000


def save_workbook(findings: Findings, path: Path, *, cells: int = _CELLS) -> None:
    """Write the workbook. Beyond about `cells` cells, the longest tables keep only their first rows."""
    book = _Book()
    tables = {f"{kind}s": table for kind, table in findings.members.items()}
    tables["slenderness"] = findings.slenderness
    sizes = [_length(table) * len(table) for table in tables.values()]
    share = _fair_share(sizes, cells)
    heading = f"{wording.verdict_text(findings)}. {wording.basis_text(findings)}."
    for name, table in tables.items():
        shown = min(_length(table), share // max(len(table), 1))
        note = _left_out(table, shown, f"{name}.csv") or (
            "Worst first. The account says which limits the rule book makes mandatory."
            if name == "slenderness"
            else f"Each at its governing load case, worst first. {wording.coverage_text(findings)}."
        )
        book.table(name.capitalize(), table, shown, heading, note)
    note = "By reason. Members are listed at the end of their own sheet or CSV file, with the reason."
    gaps = _gaps(findings)
    book.table("Not assessed", gaps, _length(gaps), f"{wording.coverage_text(findings)}.", note)
    account = findings.account.table()
    book.table("Account", account, _length(account), heading, "What decides the verdict, the gravest first.")
    book.pairs("Settings", _settings(findings))
    path.write_bytes(book.close())


def _length(table: Table) -> int:
    return max(map(len, table.values()), default=0)


def _fair_share(sizes: Sequence[int], total: int) -> int:
    """The most that one may have of `total`, if the smaller ones get all they need."""
    for served, size in enumerate(sorted(sizes)):
        if size > (share := total // (len(sizes) - served)):
            return share
        total -= size
    return max(sizes)


def _left_out(table: Table, shown: int, file: str) -> str:
    if shown == _length(table):
        return ""
    rest = table["status"][shown:]
    fail, unknown = (int((rest == STATUS_NAMES[each]).sum()) for each in (Status.FAIL, Status.NOT_ASSESSED))
    return (
        f"INCOMPLETE LIST: the worst {shown:,} of {_length(table):,} rows. Of the {len(rest):,} left out, "
        f"{fail:,} fail and {unknown:,} are not assessed. {file} has them all."
    )


def _gaps(findings: Findings) -> Table:
    """The table of what is not assessed: a row per reason, those that prevent a pass first."""
    members: dict[str, list[tuple[str, int]]] = {}
    for kind, table in findings.members.items():
        at = np.flatnonzero(np.isnan(table["utilisation"]))
        for reason, number in zip(table["reason"][at].tolist(), table[kind][at].tolist(), strict=True):
            members.setdefault(reason, []).append((kind, number))
    gaps = {gap.reason: gap for gap in findings.gaps}
    reasons = sorted(dict.fromkeys([*gaps, *members]), key=lambda reason: not findings.forbids_pass(reason))

    def extent(name: str) -> Any:
        return np.array([getattr(gaps.get(reason), name, 0) for reason in reasons])

    def named(reason: str) -> str:
        own = members.get(reason, [])
        names = ", ".join(member_name(*each) for each in own[:_MEMBERS_NAMED])
        return names + (f" and {len(own) - _MEMBERS_NAMED:,} more" if len(own) > _MEMBERS_NAMED else "")

    return {
        "reason": np.array(reasons, object),
        "prevents a pass": np.array(
            ["yes" if findings.forbids_pass(each) else "no" for each in reasons], object
        ),
        "share of shell area": 100.0 * extent("area_share"),
        "shells": extent("shells"),
        "line elements": extent("lines"),
        "members": np.array([len(members.get(reason, [])) for reason in reasons]),
        "which": np.array(list(map(named, reasons)), object),
    }


def _settings(findings: Findings) -> list[tuple[str, str]]:
    basis = findings.basis
    unsettled = findings.account.having(State.FAILED, State.OPEN, State.WAIVED)
    digests = dict(zip(basis.files, basis.checksums, strict=False))
    columns = dict.fromkeys(name for table in findings.members.values() for name in table if name in COLUMNS)
    return [
        ("Program", f"fepost {version('fepost')}"),
        ("Verdict", wording.verdict_text(findings)),
        *((each.state.capitalize(), wording.entry_text(each)) for each in unsettled),
        ("Rules", wording.basis_text(findings)),
        ("Coverage", wording.coverage_text(findings)),
        *(("Warning", text) for text in basis.warnings),
        *(("Assumption", text) for text in basis.assumptions),
        ("Solver", basis.solver),
        ("Units of the model", basis.units),
        *(("Input", f"{name} (SHA-256 {digests.get(name) or 'unknown'})") for name in basis.files),
        *basis.settings,
        *((f"Load case {case.id} ({case.criterion})", case.name) for case in basis.cases),
        *(("Job file", line) for line in basis.job_text.splitlines() if line.strip()),
        *((f"Column {_header(name)}", COLUMNS[name].meaning) for name in columns),
    ]


def _header(name: str) -> str:
    return f"{name} ({_UNITS[name]})" if _UNITS.get(name) else name


class _Book:
    """A workbook in memory, with its cell styles."""

    def __init__(self) -> None:
        from xlsxwriter import Workbook

        self._bytes = io.BytesIO()
        self._book = Workbook(self._bytes, {"in_memory": True})
        style = self._book.add_format
        self._bold, self._alert = style({"bold": True}), style({"bold": True, "font_color": "#c00000"})
        self._head = style({"bold": True, "bg_color": "#e4e8ec", "bottom": 1})
        self._wrapped = style({"text_wrap": True, "valign": "top"})
        self._numbers = {unit: style({"num_format": code}) for unit, code in _NUMBER_FORMATS.items()}
        self._bands = [
            style(
                {
                    "num_format": _JUST_OVER_ONE,
                    "bg_color": colour,
                    "font_color": "#ffffff" if band in _ON_DARK else "#000000",
                }
            )
            for band, colour in enumerate(PALETTE)
        ]

    def table(self, title: str, table: Table, shown: int, heading: str, note: str) -> None:
        """Add a sheet with the first `shown` rows of a table, under a heading and a note."""
        sheet = self._book.add_worksheet(title)
        _write_text(sheet, 0, 0, heading, self._bold)
        _write_text(sheet, 1, 0, note, self._alert if shown < _length(table) else None)
        for column, name in enumerate(table):
            _write_text(sheet, _HEADER_ROW, column, _header(name), self._head)
            values = table[name][:shown]
            width = max(map(len, map(str, set(values))), default=0) if values.dtype.kind in "OU" else 8
            sheet.set_column(column, column, min(max(width + 2, len(_header(name)) + 4), 70))
            if name in _COLOURED:
                self._coloured(sheet, column, values, table["status"][:shown])
            else:
                self._column(sheet, column, values, _UNITS.get(name, ""))
        if table:
            sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + shown, len(table) - 1)
        sheet.freeze_panes(_HEADER_ROW + 1, 1 + ("id" in table))
        sheet.set_landscape()
        sheet.repeat_rows(_HEADER_ROW)

    def pairs(self, title: str, pairs: Sequence[tuple[str, str]]) -> None:
        """Add a sheet of names and values."""
        sheet = self._book.add_worksheet(title)
        sheet.set_column(0, 0, 32)
        sheet.set_column(1, 1, 110)
        for row, pair in enumerate(pairs):
            for column, text in enumerate(pair):
                _write_text(sheet, row, column, text, self._wrapped)

    def close(self) -> bytes:
        """The finished .xlsx file."""
        self._book.close()
        return self._bytes.getvalue()

    def _column(self, sheet: Any, column: int, values: Any, unit: str) -> None:
        rows, kind = enumerate(values.tolist(), _HEADER_ROW + 1), values.dtype.kind
        style = self._numbers[unit] if kind == "f" else None
        for row, value in rows:
            if kind == "b":
                sheet.write_boolean(row, column, value)
            elif kind in "iuf":
                _write_number(sheet, row, column, value, style)
            elif value != "":
                _write_text(sheet, row, column, str(value), None)

    def _coloured(self, sheet: Any, column: int, values: Any, statuses: Any) -> None:
        bands = colour_band(values, np.array(list(map(STATUS_NAMES.index, statuses)), int))
        for row, (value, band) in enumerate(zip(values.tolist(), bands, strict=True), _HEADER_ROW + 1):
            sheet.write_blank(row, column, None, self._bands[band])
            _write_number(sheet, row, column, value, self._bands[band])


def _write_number(sheet: Any, row: int, column: int, value: float, style: Any) -> None:
    """Write a number. An unknown one stays empty, and infinity is text, since no cell can hold it."""
    if math.isfinite(value):
        sheet.write_number(row, column, value, style)
    elif not math.isnan(value):
        sheet.write_string(row, column, str(value), style)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Write text, never a formula, link or number, whatever it looks like."""
    if not text.isascii():
        text = text.encode(errors="replace").decode()
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)
