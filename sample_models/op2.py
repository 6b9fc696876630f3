"""Writes OP2 files of made-up stresses, for tests and benchmarks. No solver is involved.

Each table's title says so. Cases are written one at a time, so a file may be larger than memory.
"""

import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fepost.model.arrays import Floats, Ints

TITLE = "MADE-UP STRESSES, NOT SOLVER OUTPUT"
CQUAD4, CTRIA3, CBAR = 33, 74, 34
STRESS, FORCE = 5, 4
_DEVICE = 1
_BLANK_MARGIN = 1

Words = NDArray[Any]


class Op2Writer:
    """The tables of an open OP2 file. Use `open_op2` to get one."""

    def __init__(self, stream: IO[bytes], word_bytes: int, byte_order: str, block_words: int) -> None:
        self._stream, self._order, self._block_bytes = stream, byte_order, block_words * word_bytes
        self.integer = np.dtype(f"{byte_order}i{word_bytes}")
        self.real = np.dtype(f"{byte_order}f{word_bytes}")

    def stresses(
        self,
        subcase: int,
        *,
        quads: tuple[Ints, Floats] | None = None,
        trias: tuple[Ints, Floats] | None = None,
        bars: tuple[Ints, Floats] | None = None,
        quad_thickness: ArrayLike = 10.0,
        tria_thickness: ArrayLike = 10.0,
        label: str = "",
    ) -> None:
        """One static case: ids with membrane stress (n, 3) in the element frame, or with axial stress."""
        records: list[Words] = []
        for kind, given, thickness in ((CQUAD4, quads, quad_thickness), (CTRIA3, trias, tria_thickness)):
            if given is not None and len(given[0]):
                records += [self.ident(subcase, kind, 17, label=label), self.shell_rows(*given, thickness)]
        if bars is not None and len(bars[0]):
            records += [self.ident(subcase, CBAR, 16, label=label), self._bar_rows(*bars)]
        self.table("OES1X1", records)

    def rows(self, ids: ArrayLike, width: int) -> Words:
        """Rows of zeros, each led by its element's key."""
        rows = np.zeros((np.size(ids), width), self.real)
        rows.view(self.integer)[:, 0] = 10 * np.asarray(ids, np.int64) + _DEVICE
        return rows

    def shell_rows(self, ids: ArrayLike, membrane: ArrayLike, thickness: ArrayLike) -> Words:
        """Rows of shell stress at the centre, with no bending. Principal and von Mises stresses are zero."""
        rows = self.rows(ids, 17)
        rows[:, 9] = np.asarray(thickness) / 2
        rows[:, 1] = -rows[:, 9]
        rows[:, 2:5] = rows[:, 10:13] = membrane
        return rows

    def _bar_rows(self, ids: Ints, axial: Floats) -> Words:
        rows = self.rows(ids, 16)
        rows[:, 5:8] = rows[:, 13:15] = np.asarray(axial)[:, None]
        rows.view(self.integer)[:, [8, 15]] = _BLANK_MARGIN
        return rows

    def ident(
        self,
        subcase: int,
        element_type: int,
        width: int,
        *,
        table_code: int = STRESS,
        analysis: int = 1,
        stress_code: int = 1,
        label: str = "",
    ) -> Words:
        """The record that announces the rows of one element type in one subcase."""
        words = np.zeros(146, self.integer)
        words[:5] = 10 * analysis + _DEVICE, table_code, element_type, subcase, subcase
        words[8:11] = 1, width, stress_code
        words[50:] = self._text(f"{TITLE:128}{'':128}{label:104.100}{f'SUBCASE {subcase}':24}")
        return words

    def table(self, name: str, records: Iterable[Words]) -> None:
        """A table of any name and content."""
        self._record(self._text(f"{name:8}"))
        self._markers(-1)
        self._record(np.array([101, 0, 0, 0, 0, 0, 0], self.integer))
        self._markers(-2, 1, 0)
        self._record(np.array([*self._text(f"{name:8}"), 1, 1, 26, 0, 1], self.integer))
        self._markers(-3, 1, 0)
        for number, record in enumerate(records, start=4):
            self._record(record)
            self._markers(-number, 1, 0)
        self._markers(0)

    def _header(self, version: str) -> None:
        self._record(np.array([1, 1, 26], self.integer))
        self._record(self._text("NASTRAN FORT TAPE ID CODE - "))
        self._record(self._text(f"{version:8}"))
        self._markers(-1, 0)

    def _text(self, text: str) -> Words:
        letters = text.encode("ascii", "replace")
        words = (letters[at : at + 4].ljust(self.integer.itemsize) for at in range(0, len(letters), 4))
        return np.frombuffer(b"".join(words), self.integer)

    def _record(self, words: Words) -> None:
        data = np.ascontiguousarray(words).reshape(-1).view(np.uint8).data
        for start in range(0, len(data), self._block_bytes):
            piece = data[start : start + self._block_bytes]
            self._markers(len(piece) // self.integer.itemsize)
            self._block(piece)

    def _markers(self, *values: int) -> None:
        for value in values:
            self._block(np.array([value], self.integer).tobytes())

    def _block(self, payload: bytes | memoryview) -> None:
        length = struct.pack(f"{self._order}i", len(payload))
        self._stream.writelines((length, payload, length))


@contextmanager
def open_op2(
    path: Path,
    *,
    word_bytes: Literal[4, 8] = 4,
    byte_order: Literal["<", ">"] = "<",
    version: str | None = "XXXXXXXX",
    block_words: int = 16384,
) -> Iterator[Op2Writer]:
    """A new OP2 file; with `version` None it has no header. Records are split every `block_words`.

    with open_op2(path) as op2:
        for subcase in (1, 2):
            op2.stresses(subcase, quads=(ids, membrane), quad_thickness=12.0)
    """
    with path.open("wb") as stream:
        writer = Op2Writer(stream, word_bytes, byte_order, block_words)
        if version is not None:
            writer._header(version)
        yield writer
        writer._markers(0)
