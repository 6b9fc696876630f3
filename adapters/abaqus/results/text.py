"""Large text files of tables: their few lines of words, and their rows of numbers as arrays."""

import io
import re
from collections.abc import Iterator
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


def chunks(file: ResultFile, start: int, end: int) -> Iterator[tuple[int, bytes]]:
    """The bytes from `start` to `end` in pieces of whole lines, each with its offset."""
    while data := file.read(start, min(CHUNK_BYTES, end - start)):
        if start + len(data) < end:
            data = data[: data.rfind(b"\n") + 1] or data
        yield start, data
        start += len(data)


def lines_of_words(file: ResultFile) -> Iterator[Line]:
    """Every line that is neither blank nor starts with a digit, then an empty one at the file's end."""
    for offset, data in chunks(file, 0, file.size):
        for found in _WORDS.finditer(b"\n" + data):
            yield Line(found[1], offset + found.start(1) - 1, offset + found.end() - 1)
    yield Line(b"", file.size, file.size)


def unreadable(file: ResultFile, offset: int, what: str) -> InputError:
    """The refusal of a table that starts at `offset`."""
    return InputError(
        f"the table from here on cannot be read: {what}",
        file=file.path,
        line=1 + sum(data.count(b"\n") for _, data in chunks(file, 0, offset)),
        remedy="Write the file again from Abaqus, and do not edit it.",
    )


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


def fixed_rows(data: bytes, column_ends: list[int]) -> Floats:
    """Rows of right-aligned fields, some of which are empty."""
    width = column_ends[-1]
    lines = np.strings.rstrip(np.array(data.split(b"\n")))
    if np.strings.str_len(lines).max() > width:
        raise ValueError("a row is longer than the column titles")
    padded = np.strings.ljust(lines[lines != b""], width).astype(f"S{width}")
    sizes = np.diff([0, *column_ends])
    fields = padded.view([(f"column{at}", f"S{size}") for at, size in enumerate(sizes)])
    return np.stack([numbers(fields[name]) for name in fields.dtype.names or ()], axis=1)
