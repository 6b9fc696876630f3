"""Large text files of tables: their few lines of words, and their rows of numbers as arrays."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Floats
from fepost.model.files import ResultFile

CHUNK_BYTES = 4 << 20
_WORDS = re.compile(rb"\n( *+[^\d\s][^\r\n]*)")
_EXPONENT_WITHOUT_E = re.compile(rb"(?<=[\d.])(?=[+-]\d)")
_NO_NUMBER = (b"", b"NoValue", b"No Value")


class Line(NamedTuple):
    """A line without its line end, and its place in the file."""

    text: bytes
    start: int
    end: int


def lines_of_words(file: ResultFile) -> Iterator[Line]:
    """Every line that is neither blank nor starts with a digit, then an empty one at the file's end."""
    for offset, data in file.whole_lines(0, file.size, CHUNK_BYTES):
        for found in _WORDS.finditer(b"\n" + data):
            yield Line(found[1], offset + found.start(1) - 1, offset + found.end() - 1)
    yield Line(b"", file.size, file.size)


def unreadable(file: ResultFile, offset: int, what: str) -> InputError:
    """The refusal of a table that starts at `offset`."""
    cause = f"the table from here on cannot be read: {what}"
    remedy = "Write the file again from Abaqus, and do not edit it."
    return InputError(cause, file=file.path, line=file.line_at(offset), remedy=remedy)


def read_table(file: ResultFile, start: int, end: int, parse: Callable[[bytes], Floats]) -> Floats:
    """The rows of numbers from `start` to `end`. `parse` reads a chunk of them, or raises ValueError."""
    parts = [parse(b"")]
    for offset, data in file.whole_lines(start, end, CHUNK_BYTES):
        try:
            parts.append(parse(data))
        except ValueError:
            raise unreadable(file, offset, "a row does not hold one number per column") from None
    return np.concatenate(parts)


def number_rows(data: bytes, columns: int) -> Floats:
    """Rows of `columns` numbers between blanks. Anything else raises ValueError."""
    if not data.strip():
        return np.empty((0, columns))
    try:
        rows = np.loadtxt(io.BytesIO(data), ndmin=2, comments=None)
    except ValueError:
        rows = np.loadtxt(io.BytesIO(_EXPONENT_WITHOUT_E.sub(b"E", data)), ndmin=2, comments=None)
    if rows.shape[1] != columns:
        raise ValueError("the rows do not fit the column titles")
    return rows


def numbers(fields: NDArray[np.bytes_]) -> Floats:
    """Fields of text as numbers, NaN where Abaqus gives no value. Anything else raises ValueError."""
    stripped = np.strings.strip(fields)
    return np.where(np.isin(stripped, _NO_NUMBER), b"nan", stripped).astype(float)


def fixed_rows(data: bytes, ends: list[int]) -> Floats:
    """Rows of right-aligned fields, some of which may be empty."""
    with suppress(ValueError):
        return number_rows(data, len(ends))
    width = ends[-1]
    lines = np.strings.rstrip(np.array(data.split(b"\n")))
    if np.strings.str_len(lines).max() > width:
        raise ValueError("a row is longer than the column titles")
    padded = np.strings.ljust(lines[lines != b""], width).astype(f"S{width}")
    sizes = np.diff([0, *ends])
    fields = padded.view([(f"column{at}", f"S{size}") for at, size in enumerate(sizes)])
    return np.stack([numbers(fields[name]) for name in fields.dtype.names or ()], axis=1)
