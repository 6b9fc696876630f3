"""The grammar of an OP2 file: Fortran blocks that make records, and records that make tables."""

import struct
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepost.model.arrays import Ints
from fepost.model.files import ResultFile, decode
from fepost_adapters.nastran.results.refusals import cut_short, damaged

# Rows are converted in runs that stay in the processor's cache.
_RUN_BYTES = 1 << 19
_WINDOW_BYTES = 512
_DATE_WORDS, _NAME_WORDS = 3, 2


def word_layout(head: bytes) -> tuple[str, int] | None:
    """Byte order and word size of a file that starts like an OP2, with its date or a table's name."""
    for order in "<>":
        for size, code in ((4, "i"), (8, "q")):
            start = struct.Struct(f"{order}i{code}i")
            if len(head) >= start.size and start.unpack_from(head) in (
                (size, _DATE_WORDS, size),
                (size, _NAME_WORDS, size),
            ):
                return order, size
    return None


class Record:
    """One OP2 record, as the places of its pieces in the file. They may end in mid-row."""

    def __init__(self) -> None:
        self.starts, self.ends = array("q"), array("q")
        self.size = 0

    def add(self, start: int, size: int) -> None:
        """Append a block's payload, in pieces no longer than a run."""
        for at in range(start, start + size, _RUN_BYTES):
            self.starts.append(at)
            self.ends.append(min(at + _RUN_BYTES, start + size))
        self.size += size


@dataclass(frozen=True)
class Table:
    """A table's name and the records after its trailer and header."""

    name: str
    records: list[Record]


class Op2File:
    """An OP2 file whose block structure has been checked from end to end, without reading the data."""

    def __init__(self, path: Path) -> None:
        self.path, self._file = path, ResultFile(path)
        layout = word_layout(self._file.read(0, 16))
        if layout is None:
            raise damaged(path, "it does not start as an OP2 file does")
        order, self.word_bytes = layout
        self.integer = np.dtype(f"{order}i{self.word_bytes}")
        self.real = np.dtype(f"{order}f{self.word_bytes}")
        self.version: str | None = None
        self.tables: list[Table] = []
        self.has_end_mark = False
        self._index(_Blocks(self._file, order, self.word_bytes))

    def _index(self, blocks: "_Blocks") -> None:
        while not blocks.at_end():
            words = blocks.marker()
            self.has_end_mark = words == 0
            if words == _DATE_WORDS:
                opening = blocks.records(words)[0]
                self.version = self.text(self.words(opening, 12)[10:])
            elif words == _NAME_WORDS:
                name, *records = blocks.records(words)
                self.tables.append(Table(self.text(self.words(name, 2)), records[2:]))
            elif words:
                raise blocks.broken()

    def words(self, record: Record, limit: int | None = None) -> Ints:
        """A record as integers, or its first `limit` words."""
        wanted = record.size if limit is None else min(record.size, limit * self.word_bytes)
        data = bytearray()
        for start, end in zip(record.starts, record.ends, strict=True):
            if len(data) >= wanted:
                break
            data += self._read(start, min(end - start, wanted - len(data)))
        return np.frombuffer(data, self.integer, wanted // self.word_bytes)

    def row_runs(self, record: Record, width: int) -> Iterator[Ints]:
        """A record as consecutive arrays of whole rows of `width` words."""
        row_bytes, left_over = width * self.word_bytes, b""
        starts, ends = record.starts, record.ends
        first = 0
        for last, end in enumerate(ends):
            origin = starts[first]
            if end - origin < _RUN_BYTES and last + 1 < len(ends):
                continue
            span = memoryview(self._read(origin, end - origin))
            pieces = (span[starts[at] - origin : ends[at] - origin] for at in range(first, last + 1))
            data = b"".join((left_over, *pieces))
            count = len(data) // row_bytes
            left_over, first = data[count * row_bytes :], last + 1
            yield np.frombuffer(data, self.integer, count * width).reshape(count, width)

    def text(self, words: Ints) -> str:
        """Words as text. In a 64-bit file each word may hold four letters and four blanks."""
        letters = np.frombuffer(words.tobytes(), np.uint8).reshape(-1, self.word_bytes)
        if (letters[:, 4:] == ord(" ")).all():
            letters = letters[:, :4]
        return decode(letters.tobytes().replace(b"\0", b" ")).rstrip()

    def _read(self, start: int, size: int) -> bytes:
        data = self._file.read(start, size)
        if len(data) < size:
            raise cut_short(self.path, "it has shrunk since it was opened")
        return data


class _Blocks:
    """Steps through the Fortran blocks. No length is believed before its twin is found behind the payload."""

    def __init__(self, file: ResultFile, order: str, word_bytes: int) -> None:
        self._file, self._word_bytes = file, word_bytes
        self._length = struct.Struct(f"{order}i")
        self._marker = struct.Struct(f"{order}i{'i' if word_bytes == 4 else 'q'}i")
        self._at = self._window_start = 0
        self._window = b""

    def at_end(self) -> bool:
        return self._at >= self._file.size

    def broken(self) -> Exception:
        return damaged(self._file.path, f"its block structure breaks near byte {self._at}")

    def marker(self) -> int:
        before, value, after = self._take(self._marker)
        if not before == after == self._word_bytes:
            raise self.broken()
        return value

    def records(self, words: int) -> list[Record]:
        """The records up to the next zero marker, given the marker of the first."""
        records = [Record()]
        while words:
            if words > 0:
                self._payloads(records[-1], words)
                words = self.marker()
                continue
            records.append(Record())
            is_numbered, words = words < -1, self.marker()
            if is_numbered and words == 1:
                # A flag that tells matrix columns from table records.
                self.marker()
                words = self.marker()
        return records if records[-1].size else records[:-1] or records

    def _payloads(self, record: Record, words: int) -> None:
        """Add the next block to the record, and those of the same size that follow it."""
        (size,) = self._take(self._length)
        if size < 0:
            raise self.broken()
        length = self._length.pack(size)
        joint = length + self._marker.pack(self._word_bytes, words, self._word_bytes) + length
        while size > _WINDOW_BYTES and self._file.read(self._at + size, len(joint)) == joint:
            record.add(self._at, size)
            self._at += size + len(joint)
        start = self._at
        self._at += size
        if self._take(self._length) != (size,):
            raise self.broken()
        record.add(start, size)

    def _take(self, layout: struct.Struct) -> tuple[int, ...]:
        offset = self._at - self._window_start
        if offset + layout.size > len(self._window):
            self._window, self._window_start, offset = self._file.read(self._at, _WINDOW_BYTES), self._at, 0
            if len(self._window) < layout.size:
                raise cut_short(self._file.path, f"it ends inside a table, after {self._file.size} bytes")
        self._at += layout.size
        return layout.unpack_from(self._window, offset)
