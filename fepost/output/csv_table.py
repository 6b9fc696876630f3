"""Any table as CSV, for scripts and spreadsheets alike."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Ints
from fepost.output.csv_numbers import GAP, Words, as_words, number_words
from fepost.results.findings import Table
from fepost.results.lookup import factorise

_ROWS_AT_ONCE = 10_000
_WORDS_AT_ONCE = 2**18  # fits the processor's cache
_COMMA, _NEWLINE = as_words([b",", b"\n"]).ravel()
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_PLAIN = re.compile(r'[=+\-@",;\t\r\n]')  # all that the other two look for
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def save_csv(table: Table, path: Path) -> None:
    """Write a table as a file: UTF-8 with a byte-order mark, or Excel would assume the local code page."""
    with path.open("wb") as stream:
        stream.write(codecs.BOM_UTF8)
        stream.writelines(_blocks(table, "replace"))


def write_csv(table: Table, stream: TextIO) -> None:
    """Write a table to a stream. Numbers have ten significant digits; NaN is an empty cell."""
    for block in _blocks(table, "surrogatepass"):
        stream.write(block.decode(errors="surrogatepass"))


def _blocks(table: Table, errors: str) -> Iterator[bytes]:
    yield ",".join(map(_text_cell, table)).encode(errors=errors) + b"\n"
    count = max(map(len, table.values()), default=0)
    for start in range(0, count, _ROWS_AT_ONCE):
        yield from _rows([column[start : start + _ROWS_AT_ONCE] for column in table.values()], errors)


def _rows(columns: list[NDArray[Any]], errors: str) -> Iterator[bytes]:
    count = len(columns[0])
    cells = [_cells(column, errors) for column in columns]
    width = sum(len(words) + 1 for words, _ in cells)
    # All rows are as wide as the widest, so a very long text makes for fewer rows at once.
    step = max(_WORDS_AT_ONCE // width, 1)
    for start in range(0, count, step):
        rows = slice(start, start + step)
        block, at = np.empty((width, min(step, count - start)), np.uint32), 0
        for words, codes in cells:
            if len(words):
                block[at : at + len(words)] = words[:, rows] if codes is None else words[:, codes[rows]]
            block[at + len(words)] = _COMMA
            at += len(words) + 1
        block[-1] = _NEWLINE
        yield block.T.tobytes().translate(None, GAP)


def _cells(column: NDArray[Any], errors: str) -> tuple[Words, Ints | None]:
    """Cells as columns of words. If they are the distinct ones only, also each row's place among them."""
    kind = column.dtype.kind
    if kind == "f" or (kind in "iu" and column.min() > -(10**10) and column.max() < 10**10):
        return np.array(number_words(column)), None
    distinct, codes = factorise(column)
    texts = list(map(str, distinct))
    if kind not in "iub" and _NOT_PLAIN.search("".join(texts)):
        texts = list(map(_text_cell, texts))
    return as_words([text.encode(errors=errors) for text in texts]).T, codes


def _text_cell(text: str) -> str:
    if _FORMULA.match(text):
        text = "'" + text  # a spreadsheet would evaluate it, quoted or not
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
