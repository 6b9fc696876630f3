"""A table of panels as columns of numbers and words, with the place of each cell for messages."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.columns import TRUE_OUTLINE
from fepost.tools.calc import columns, numbers
from fepost.tools.calc.columns import KNOWN, REPORTED, REQUIRED, UNITS, Heading, key
from fepost.tools.calc.files import Cell, Grid, Row

_GUARDED = re.compile(r"'(?=\s*[=+\-@]|[\t\r])")
_SHORT_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]\d+)?|")


class Sheet:
    """Rows that are "not assessed" or have no rectangle are `skipped`: nothing in them is refused."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        (self._header_line, titles), *rows = grid.rows
        width = max(len(cells) for _, cells in grid.rows)
        headings = [columns.heading(_text(cell)) for cell in [*titles, *[""] * (width - len(titles))]]
        self._check_names(headings)
        self._check_units(headings, [each.unit for each in headings], self._header_line)
        if rows and _holds_units(headings, rows[0]):
            self._check_units(headings, [_text(cell) for cell in rows[0][1]], rows.pop(0)[0])
        if not rows:
            raise grid.error("the table has no rows", self._header_line, "Give a row per panel below it.")
        self._check_widths(headings, len(titles), rows)

        self.lines = np.array([line for line, _ in rows])
        padded = ([*cells, *[""] * (width - len(cells))] for _, cells in rows)
        self._cells: dict[str, tuple[Cell, ...]] = {}
        for at, (each, cells) in enumerate(zip(headings, zip(*padded, strict=True), strict=True), 1):
            if each.text or any(cell != "" for cell in cells):
                name = each.name or each.text or f"column {at}"
                self._cells[f"{name} (column {at})" if name in self._cells else name] = cells
        self.has_no_rectangle = self.text("field") == TRUE_OUTLINE
        self.skipped = (self.words("status") == "notassessed") | self.has_no_rectangle
        self._offered: list[str] = []
        self._claimed: set[str] = set()
        self._numbers = self._read_numbers()

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self._cells

    def number(self, name: str, default: Floats | float = np.nan) -> Floats:
        """A column of numbers, with `default` for its empty cells, or for all if it is absent."""
        if name in self._claimed and name not in self._numbers:
            self._numbers[name] = self._read_column(name)
        values = self._numbers.get(name, np.full(len(self), np.nan))
        return np.where(np.isnan(values), default, values)

    def claim(self, *names: str) -> str:
        """The heading of a further column that goes by any of these names. It then counts as used."""
        keys = {key(name) for name in names}
        found = [text for text in self._cells if key(re.sub(r" \(column \d+\)$", "", text)) in keys]
        if len(found) > 1:
            raise self._grid.error(f"column {names[-1]} is there twice", self._header_line, "Remove one.")
        self._claimed.update(found)
        self._offered += [] if found else names
        return found[0] if found else names[0]

    def text(self, name: str) -> NDArray[Any]:
        cells = self._cells.get(name, ("",) * len(self))
        texts = {cell: _text(cell) for cell in set(cells)}
        return np.array([texts[cell] for cell in cells], object)

    def words(self, name: str) -> NDArray[Any]:
        """A column of text without letter case, spaces and hyphens."""
        texts = self.text(name).tolist()
        keys = {text: key(text) for text in set(texts)}
        return np.array([keys[text] for text in texts], object)

    def choice(self, name: str, codes: Mapping[str, int], default: int, remedy: str = "") -> Ints:
        """The code of each cell's word. Any word that is not in `codes` is refused."""
        by_key = {"": default} | {key(word): code for word, code in codes.items()}
        values = np.array([by_key.get(word, -1) for word in self.words(name)])
        self.refuse(name, values < 0, f"must be one of {', '.join(codes)}", remedy)
        return np.where(values < 0, default, values)

    def flag(self, name: str, default: bool = False) -> Bools:
        return self.choice(name, {"yes": 1, "no": 0, "true": 1, "false": 0, "1": 1, "0": 0}, default) == 1

    def refuse(self, name: str, wrong: Bools, requirement: str, remedy: str = "") -> None:
        """Stop at the first row that is `wrong`."""
        if (rows := np.flatnonzero(wrong & ~self.skipped)).size:
            text = self.text(name)[rows[0]]
            found = f"is {_quoted(text)}" if text else "is empty" if name in self else "is missing"
            raise self.error(rows[0], f"column {name} {requirement}, but {found}", remedy)

    def error(self, row: int, cause: str, remedy: str = "") -> InputError:
        return self._grid.error(cause, int(self.lines[row]), remedy)

    def echo(self) -> dict[str, NDArray[Any]]:
        """Every column of the input: the known ones under their own names, the others as they came."""
        return {
            name: self._numbers[name] if name in self._numbers else self._echoed(name) for name in self._cells
        }

    def unused(self) -> list[str]:
        """The headings that mean nothing here, each with the column that it may be a slip for."""
        absent = {key(name): name for name in KNOWN if name not in self and name not in columns.RESULTS}
        absent |= {key(name): name for name in self._offered}
        notes = []
        for name in self._cells:
            if name not in KNOWN and name not in REPORTED and name not in self._claimed:
                near = get_close_matches(key(re.split(r"[(\[]", name)[0]), absent, 1, 0.75)
                notes.append(_quoted(name) + (f" (did you mean {absent[near[0]]}?)" if near else ""))
        return notes

    def _echoed(self, name: str) -> NDArray[Any]:
        texts = self.text(name)
        distinct = set(texts.tolist())
        # As text a negative number would be guarded like a formula.
        if any(text.startswith("-") for text in distinct) and all(map(_survives_as_number, distinct)):
            return np.array([float(text or "nan") for text in texts])
        return texts

    def _read_numbers(self) -> dict[str, Floats]:
        names = [name for name in self._cells if name in UNITS]
        texts = {cell for name in names for cell in set(self._cells[name]) if isinstance(cell, str)}
        self._decimal = numbers.decimal_mark(texts, "." if self._grid.delimiter == "," else "")
        return {name: self._read_column(name) for name in names}

    def _read_column(self, name: str) -> Floats:
        values: dict[Cell, float] = {"": np.nan}
        for cell in dict.fromkeys(self._cells[name]):
            if cell != "":
                values[cell] = cell if isinstance(cell, float) else self._parse(name, cell, self._decimal)
        return np.array([values[cell] for cell in self._cells[name]])

    def _parse(self, name: str, cell: str, decimal: str) -> float:
        try:
            return numbers.number(cell, decimal, name in columns.LARGE)
        except numbers.UnreadableError as error:
            rows = np.flatnonzero(np.array([each == cell for each in self._cells[name]]) & ~self.skipped)
            if not rows.size:
                return np.nan
            remedy = "Write the number alone, without a unit."
            if numbers.readings(cell):
                remedy = "Write it without a thousands separator, or with a fourth decimal."
            elif cell.startswith("="):
                remedy = "Open and save the table in a spreadsheet program, which works out its formulae."
            raise self.error(rows[0], f"column {name}: {_quoted(cell)} {error}", remedy) from None

    def _check_names(self, headings: list[Heading]) -> None:
        names = [each.name for each in headings if each.name]
        if twice := [name for name in names if names.count(name) > 1]:
            raise self._grid.error(f"column {twice[0]} is there twice", self._header_line, "Rename one.")
        if missing := [name for name in REQUIRED if name not in names]:
            others = {key(each.text): each.text for each in headings if not each.name}
            remedy = f"The header needs {', '.join(REQUIRED)}."
            for name in missing:
                if near := get_close_matches(key(name), others, 1, 0.6):
                    remedy = f"Did you mean {name} where it has {_quoted(others[near[0]])}?"
                    break
            raise self._grid.error(f"there is no column {', '.join(missing)}", self._header_line, remedy)

    def _check_units(self, headings: list[Heading], units: list[str], line: int) -> None:
        for each, unit in zip(headings, units, strict=False):
            if not columns.is_expected_unit(each.name, unit):
                wanted = f"be in {UNITS[each.name]}" if UNITS[each.name] else "have no unit"
                cause = f"column {each.name} is marked {_quoted(unit)}, but must {wanted}"
                raise self._grid.error(cause, line, "Convert the values and correct the heading.")

    def _check_widths(self, headings: list[Heading], count: int, rows: list[Row]) -> None:
        """An unquoted comma moves the cells after it into the wrong columns."""
        for line, cells in rows if self._grid.delimiter else ():
            if any(cells[count:]) or len(cells) > count + 1 > len(rows[0][1]):
                cause = f"the row has {len(cells)} cells but the header has {count}"
                remedy = f"Quote any cell that holds {self._grid.delimiter!r}, or complete the header."
                raise self._grid.error(cause, line, remedy)


def _holds_units(headings: list[Heading], row: Row) -> bool:
    cells = [_text(cell) for each, cell in zip(headings, row[1], strict=False) if each.name in UNITS]
    return any(cells) and all(columns.is_unit(cell) for cell in cells if cell)


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell[1:] if _GUARDED.match(cell) else cell


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _survives_as_number(text: str) -> bool:
    return bool(_SHORT_NUMBER.fullmatch(text)) and (not text or float(f"{float(text):.10g}") == float(text))
