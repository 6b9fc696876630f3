"""Any table as CSV, for scripts and spreadsheets alike."""

import re
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from fepost.assess.findings import Table

_ROWS_AT_ONCE = 20_000
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def save_csv(table: Table, path: Path) -> None:
    """Write UTF-8 with a byte-order mark, without which Excel assumes the local code page."""
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as stream:
        write_csv(table, stream)


def write_csv(table: Table, stream: TextIO) -> None:
    """Write a header and the rows. Numbers have ten significant digits; NaN is an empty cell."""
    stream.write(",".join(map(_text_cell, table)) + "\n")
    for start in range(0, max(map(len, table.values()), default=0), _ROWS_AT_ONCE):
        columns = [_cells(column[start : start + _ROWS_AT_ONCE]) for column in table.values()]
        stream.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")


def _cells(column: NDArray[Any]) -> list[str]:
    """Each distinct value is formatted once: ships repeat their scantlings and names."""
    if column.dtype.kind == "f":
        distinct, position = np.unique(column + 0.0, return_inverse=True)  # adding zero turns -0 into 0
        texts = ("%.10g," * len(distinct) % tuple(distinct.tolist())).replace("nan", "").split(",")
        return np.array(texts, object)[position].tolist()
    values = column.tolist()
    if column.dtype.kind in "iub":
        return list(map(str, values))
    cell = {value: _text_cell(str(value)) for value in set(values)}
    return list(map(cell.__getitem__, values))


def _text_cell(text: str) -> str:
    if _FORMULA.match(text):
        text = "'" + text  # a spreadsheet would evaluate it, quoted or not
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
