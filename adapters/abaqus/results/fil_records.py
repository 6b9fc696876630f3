"""The records of an Abaqus results file (.fil), ASCII or binary, as arrays of 8-byte words.

A record is its length in words, a key, and attributes. Both encodings start each increment on a fresh line
or block, so the increments can be found without decoding what lies between them.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from fepost.model import InputError
from fepost.model.files import ResultFile, decode

POINT, RELEASE, START, END = 1, 1921, 2000, 2001
_BLOCK = np.dtype([("head", "<i4"), ("words", "<i8", 512), ("tail", "<i4")])
_BLOCK_MARK = 4096
_LINE = 80
_CHUNK_BYTES = 2048 * _BLOCK.itemsize
_START_WORDS = 23
_ASCII_RELEASE = re.compile(rb"(?:\xef\xbb\xbf)?\s*\*I [12]\d{1,2}I 41921")
_ASCII_START = b"\n*I 223I 42000"


class _Damaged(Exception):
    """The words do not form records."""


@dataclass(frozen=True)
class Records:
    """A run of whole .fil records. Words carry no type: the caller knows what each attribute is."""

    words: np.ndarray
    starts: np.ndarray

    @cached_property
    def keys(self) -> np.ndarray:
        return self.words[self.starts + 1].astype(np.int32)

    @cached_property
    def counts(self) -> np.ndarray:
        """Number of attributes of each record."""
        return self.words[self.starts].astype(np.int32) - 2

    def find(self, key: int) -> np.ndarray:
        return np.flatnonzero(self.keys == key)

    def raw(self, rows: np.ndarray, first: int, count: int) -> np.ndarray:
        """Attributes `first` onwards as (rows, count) words; zero past the end of a record."""
        columns = first + np.arange(count)
        words = self.words.take(self.starts[rows, None] + 2 + columns, mode="clip")
        return np.where(columns < self.counts[rows, None], words, 0)

    def integers(self, rows: np.ndarray, first: int, count: int) -> np.ndarray:
        # The upper half of an integer word may hold leftovers.
        return self.raw(rows, first, count).astype(np.int32).astype(np.int64)

    def reals(self, rows: np.ndarray, first: int, count: int) -> np.ndarray:
        """Attributes `first` onwards as (rows, count) floats; NaN past the end of a record."""
        present = first + np.arange(count) < self.counts[rows, None]
        return np.where(present, self.raw(rows, first, count).view("<f8"), np.nan)

    def text(self, row: int, first: int, count: int = 1) -> str:
        return decode(self.raw(np.array([row]), first, count).tobytes().replace(b"\0", b"")).strip()


def encoding_of(head: bytes) -> str | None:
    """The encoding of the .fil that starts with these bytes, "ascii" or "binary"; None if it is none."""
    if _ASCII_RELEASE.match(head):
        return "ascii"
    if len(head) >= 20:
        mark, _, _, key, _ = np.frombuffer(head, "<i4", 5)
        if mark == _BLOCK_MARK and key == RELEASE:
            return "binary"
    return None


class RecordFile:
    """A .fil cut into parts: part 0 holds the model, and every later part one increment."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = ResultFile(path)
        encoding = encoding_of(self._file.read(0, 256))
        if encoding is None:
            raise InputError("this is not an Abaqus results file (.fil)", file=path)
        self._binary = encoding == "binary"
        if not self._is_closed():
            raise self._refusal("the results file is cut short")
        starts = self._binary_starts() if self._binary else self._ascii_starts()
        self._bounds = [0, *starts, self._file.size]
        self.increments = len(starts)

    def opening(self, part: int) -> Records:
        """The first few records of a part."""
        return next(self.read(part, _BLOCK.itemsize))

    def read(self, part: int, chunk_bytes: int = _CHUNK_BYTES) -> Iterator[Records]:
        """The records of a part in batches. A point's header stays with the values that follow it."""
        start, stop = self._bounds[part : part + 2]
        source = self._binary_words if self._binary else self._ascii_words
        rest = np.empty(0, "<i8")
        try:
            for fresh, last in source(start, stop, chunk_bytes):
                words = np.concatenate([rest, fresh])
                starts, end = _record_starts(words)
                keys = words[starts + 1].astype(np.int32)
                if last and (end != len(words) or not len(keys) or keys[-1] != END):
                    raise _Damaged
                if not last and len(headers := np.flatnonzero(keys == POINT)):
                    starts, end = starts[: headers[-1]], starts[headers[-1]]
                rest = words[end:]
                if len(starts):
                    yield Records(words, starts)
        except _Damaged:
            where = f"increment record {part}" if part else "the model data"
            raise self._refusal(f"the results file is damaged in {where}") from None

    def _refusal(self, cause: str) -> InputError:
        remedy = "Check that the analysis finished, and copy the file again (a binary .fil in binary mode)."
        return InputError(cause, file=self.path, remedy=remedy)

    def _is_closed(self) -> bool:
        size = self._file.size
        if self._binary:
            return size % _BLOCK.itemsize == 0 and self._closed_at(size)
        tail = self._file.read(max(0, size - 1024), 1024)
        return re.sub(rb"\s", b"", tail).endswith(b"*I12I42001")

    def _blocks(self, start: int, size: int) -> np.ndarray:
        blocks = np.frombuffer(self._file.read(start, size), _BLOCK)
        if (blocks["head"] != _BLOCK_MARK).any() or (blocks["tail"] != _BLOCK_MARK).any():
            raise self._refusal("the blocks of the binary results file are damaged")
        return blocks["words"]

    def _closed_at(self, offset: int) -> bool:
        """Whether an end record, which is stretched to fill its block, reaches exactly to `offset`."""
        size = min(offset, 2 * _BLOCK.itemsize)
        words = self._blocks(offset - size, size).astype(np.int32).ravel()
        ends = np.flatnonzero(words[1:] == END)
        return bool((ends + words[ends] == len(words)).any())

    def _binary_starts(self) -> list[int]:
        starts = []
        for offset in range(0, self._file.size, _CHUNK_BYTES):
            first = self._blocks(offset, _CHUNK_BYTES)[:, :2].astype(np.int32)
            blocks = np.flatnonzero((first == (_START_WORDS, START)).all(axis=1))
            starts += (offset + blocks * _BLOCK.itemsize).tolist()
        # Nodes 23 and 2000 of a set would look the same, but do not follow an end record.
        return [start for start in starts if self._closed_at(start)]

    def _ascii_starts(self) -> list[int]:
        starts = []
        for offset in range(0, self._file.size, _CHUNK_BYTES):
            text = self._file.read(offset, _CHUNK_BYTES + len(_ASCII_START) - 1)
            starts += [offset + match.start() + 1 for match in re.finditer(re.escape(_ASCII_START), text)]
        return starts

    def _binary_words(self, start: int, stop: int, step: int) -> Iterator[tuple[np.ndarray, bool]]:
        for offset in range(start, stop, step):
            yield self._blocks(offset, min(step, stop - offset)).ravel(), offset + step >= stop

    def _ascii_words(self, start: int, stop: int, step: int) -> Iterator[tuple[np.ndarray, bool]]:
        open_line = open_record = b""
        for offset in range(start, stop, step):
            last = offset + step >= stop
            text = open_line + self._file.read(offset, min(step, stop - offset))
            if offset == 0:
                text = text.removeprefix(b"\xef\xbb\xbf").lstrip()
            cut = len(text) if last else text.rfind(b"\n") + 1
            text, open_line = open_record + _joined(text[:cut]), text[cut:]
            words, used = _ascii_to_words(text, last)
            open_record = text[used:]
            yield words, last


def _record_starts(words: np.ndarray) -> tuple[np.ndarray, int]:
    """Start of each whole record, and the end of the last one."""
    size = len(words)
    lengths = words.astype(np.int32)
    # Each word that could be a length points at its successor; the records are the chain from word 0.
    linked = (lengths >= 2) & (lengths <= np.arange(size, 0, -1))
    sources = np.flatnonzero(linked)
    rows = np.concatenate([[0], np.cumsum(linked), [len(sources)]]).astype(np.int32)
    targets = (sources + lengths[sources]).astype(np.int32)
    links = csr_array((np.ones(len(sources)), targets, rows), shape=(size + 1, size + 1))
    chain = breadth_first_order(links, 0, return_predecessors=False)
    end = int(chain[-1])
    if end < size and lengths[end] < 2:
        raise _Damaged
    return chain[:-1].astype(np.int64), end


def _joined(text: bytes) -> bytes:
    """Lines as one string, with the trailing blanks that an editor may have dropped."""
    text = text.replace(b"\r", b"")
    joined = text.replace(b"\n", b"")
    if len(joined) != _LINE * (len(text) - len(joined)):
        joined = b"".join(line.ljust(_LINE) for line in text.splitlines())
    return joined


def _text_starts(chars: np.ndarray) -> np.ndarray:
    """The letters A that open a text word, as opposed to those inside one."""
    found = np.flatnonzero(chars == ord("A"))
    opens = np.ones(len(found), bool)
    reach = -1
    for index in np.flatnonzero(np.diff(found) <= 8) + 1:
        if opens[index - 1]:
            reach = found[index - 1] + 8
        opens[index] = found[index] > reach
    return found[opens]


def _ascii_to_words(text: bytes, last: bool) -> tuple[np.ndarray, int]:
    """The words of the whole records in `text`, and the number of characters they took."""
    chars = np.frombuffer(text.replace(b"Infinity", b"     nan") + b" " * 32, np.uint8).copy()
    texts = _text_starts(chars)
    text_words = sliding_window_view(chars, 8)[texts + 1].view("<i8").ravel()
    chars[texts[:, None] + np.arange(1, 9)] = ord(" ")
    stars = np.flatnonzero(chars == ord("*"))
    if not len(stars):
        if text.strip():
            raise _Damaged
        return np.empty(0, "<i8"), len(text)
    used = len(text) if last else int(stars[-1])
    stars = stars[stars < used]

    letters = np.flatnonzero(chars[:used] == ord("D"))
    exponent = (chars[letters + 2] - ord("0") < 10) & (chars[letters + 3] - ord("0") < 10)
    chars[letters[exponent]] = ord("E")
    body = chars[:used]
    at = np.flatnonzero((body == ord("I")) | (body == ord("D")) | (body == ord("A")))
    kinds = chars[at]
    integer, real, word = kinds == ord("I"), kinds == ord("D"), kinds == ord("A")
    words = np.empty(len(at), "<i8")
    sizes = np.where(real, 23, 9)
    words[word] = text_words[: word.sum()]
    words[real] = _reals(sliding_window_view(chars, 22)[at[real] + 1]).view("<i8")
    words[integer], sizes[integer] = _integers(chars, at[integer])

    first = np.searchsorted(at, stars)
    counts = np.diff(first, append=len(at))
    if (counts < 2).any() or (words[first] != counts).any():
        raise _Damaged
    # A lost or added character would shift digits: only an end record may leave a gap behind it.
    gaps = np.diff(at, append=used + 1) - sizes
    gaps[first + counts - 1] -= 1
    gaps[(first + counts - 1)[words[first + 1] == END]] = 0
    if gaps.any():
        raise _Damaged
    return words, used


def _integers(chars: np.ndarray, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values and sizes of the items that are I, a width in two columns, and that many digits."""
    widths = (chars[at + 1] & 15).astype(np.int64) * 10 + (chars[at + 2] & 15)
    if ((widths < 1) | (widths > 18)).any():
        raise _Damaged
    negative = chars[at + 3] == ord("-")
    values = np.zeros(len(at), np.int64)
    live = np.arange(len(at))
    for column in range(int(widths.max(initial=0))):
        live = live[widths[live] > column]
        digits = chars[at[live] + 3 + column] - ord("0")
        if column == 0:
            digits[negative] = 0
        if (digits > 9).any():
            raise _Damaged
        values[live] = values[live] * 10 + digits
    return np.where(negative, -values, values), widths + 3


def _reals(fields: np.ndarray) -> np.ndarray:
    # Fortran drops the letter of a three-digit exponent; the last decimal makes room for it.
    wide = (fields[:, 18] == ord("+")) | (fields[:, 18] == ord("-"))
    fields[wide, 17] = ord("E")
    try:
        return fields.view("S22").ravel().astype("<f8")
    except ValueError:
        raise _Damaged from None
