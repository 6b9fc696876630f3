"""The cells of a CSV file or a workbook, and the row among them that heads the table."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from fepost.model import InputError
from fepost.model.files import decode, read_bytes, read_head, read_text, require_sane_packing
from fepost.tools.calc.columns import REQUIRED, heading

Cell = str | float
Row = tuple[int, list[Cell]]  # its line in the file, and its cells

_DELIMITERS = ",;\t|"
_ROWS_SEARCHED = 50
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Save the table as CSV or as an .xlsx workbook."


@dataclass(frozen=True, kw_only=True)
class Grid:
    """`rows` are those that hold something, from the header on. A workbook has no `delimiter`."""

    path: Path
    rows: list[Row]
    delimiter: str = ""
    sheet: str = ""
    is_legacy_text: bool = False

    def error(self, cause: str, line: int, remedy: str = "") -> InputError:
        if self.sheet:
            return InputError(f"sheet {self.sheet!r}, row {line}: {cause}", file=self.path, remedy=remedy)
        return InputError(cause, file=self.path, line=line, remedy=remedy)


def read_grid(path: Path) -> Grid:
    """Read a table whose format is told by its content."""
    start = read_head(path, 4)
    if start == _OLE:
        raise InputError("this is an .xls workbook, or one with a password", file=path, remedy=_SAVE_AS)
    grid = _workbook(path) if start == _ZIP else _delimited(path)
    if not grid.rows:
        remedy = f"Give a header with the columns {', '.join(REQUIRED)}, and a row per panel."
        raise InputError("the table is empty", file=path, remedy=remedy)
    return grid


def _header(rows: Iterable[Row]) -> tuple[int, int]:
    """The most required columns that one of the first rows names, and that row's position."""
    counts = [
        len({heading(str(cell)).name for cell in cells} & set(REQUIRED))
        for _, cells in islice(rows, _ROWS_SEARCHED)
    ]
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def _delimited(path: Path) -> Grid:
    data = read_text(path)
    if b"\0" in data.rstrip(b"\0\n"):
        raise InputError("this is neither a text file nor a workbook", file=path, remedy=_SAVE_AS)
    raw = io.BytesIO(data.rstrip(b"\0\x1a\n")).readlines()
    lines = [decode(line) for line in raw]
    is_legacy = any(line.encode() != original for line, original in zip(lines, raw, strict=True))
    # A line at a time, so that a stray quote in a title cannot swallow the header.
    first = [(at, line) for at, line in enumerate(lines[:1000]) if line.strip(f"{_DELIMITERS} \n")]
    found = {
        delimiter: _header((at, _split(line, delimiter)) for at, line in first) for delimiter in _DELIMITERS
    }
    delimiter = max(found, key=lambda each: found[each][0])
    skipped = first[found[delimiter][1]][0] if first else len(lines)
    rows = list(_records(path, lines, skipped, delimiter))
    return Grid(path=path, rows=rows, delimiter=delimiter, is_legacy_text=is_legacy)


def _split(line: str, delimiter: str) -> list[Cell]:
    cells = next(csv.reader([line[:50_000]], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _records(path: Path, lines: list[str], skipped: int, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines[skipped:], delimiter=delimiter, skipinitialspace=True)
    line = skipped + 1
    try:
        for record in reader:
            end = skipped + reader.line_num
            if end > line and "".join(lines[line - 1 : end]).count('"') % 2:
                raise csv.Error
            cells: list[Cell] = [cell.strip() for cell in record]
            if any(cells):
                yield line, cells
            line = end + 1
    except csv.Error as error:
        cause = "a quotation mark is not closed, or a cell is far too long"
        raise InputError(cause, file=path, line=line, remedy="Correct that line.") from error


def _workbook(path: Path) -> Grid:
    try:
        data = read_bytes(path)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            require_sane_packing(path, len(data), sum(each.file_size for each in archive.infolist()))
        sheets = _sheets(data)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError("the workbook is damaged, or is not .xlsx", file=path, remedy=_SAVE_AS) from error
    found = {name: _header(rows) for name, rows in sheets.items()}
    complete = [name for name, (count, _) in found.items() if count == len(REQUIRED)]
    # A workbook from `fepost check` repeats the columns on its sheet of stiffeners.
    complete = [name for name in complete if name.lower() == "panels"] or complete
    if len(complete) > 1:
        cause = f"several sheets hold a table of panels: {', '.join(map(repr, complete))}"
        raise InputError(cause, file=path, remedy="Name the one to check 'Panels', or save each by itself.")
    if not sheets:
        return Grid(path=path, rows=[])
    name = complete[0] if complete else max(found, key=lambda each: found[each][0])
    return Grid(path=path, rows=sheets[name][found[name][1] :], sheet=name)


def _sheets(data: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    sheets: dict[str, list[Row]] = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not count here
        # A formula that no program has worked out has no value, and must not pass for an empty cell.
        books = [load_workbook(io.BytesIO(data), read_only=True, data_only=each) for each in (True, False)]
        for values, formulae in zip(*(book.worksheets for book in books), strict=True):
            values.reset_dimensions()  # some programs state too few rows
            formulae.reset_dimensions()
            rows = sheets[values.title] = []
            for line, pair in enumerate(zip(values.iter_rows(), formulae.values, strict=True), 1):
                cells = [
                    _cell(formula if cell.value is None and cell.data_type != "str" else cell.value)
                    for cell, formula in zip(*pair, strict=True)
                ]
                if any(cell != "" for cell in cells):
                    rows.append((line, cells))
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()
