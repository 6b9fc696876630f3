"""The reader of a .dat file: where its stress tables are, and each element's mean stress in them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.files import ResultFile, decode
from fepost_adapters.calculix.results import columns
from fepost_adapters.calculix.results.refusals import cut_short, damaged

_ROW_WIDTH = 98
_SHELL_LABEL = b" _shell_"
_POINT_FIELDS = np.frombuffer(b"".join(b"%4d" % point for point in range(1, 10000)), "<u4")
_TABLE = re.compile(rb"^ ?([a-z][^\n]*?) for set ?(\S+) and time +(\d\S*)\s*?\n", re.MULTILINE)
_MARK = re.compile(rb"E I G E N V A L U E +(?:N U M B E R|O U T P U T)|B U C K L I N G +F A C T O R")
_OPENING = re.compile(rb"\s*(?:S T E P +\d+ *\n|" + _MARK.pattern + rb")")
_BLANK_LINES = re.compile(rb"(?:[ \r]*\n)*")
_GAUSS = np.array([5.0, 8.0, 5.0]) / 18
# By number of points; with any other number the points weigh the same.
_WEIGHTS = {9: np.repeat(_GAUSS, 3) / 3, 27: np.einsum("i,j,k->ijk", _GAUSS, _GAUSS, _GAUSS).ravel()}
_YZ_BEFORE_ZX = [0, 1, 2, 3, 5, 4]


class Mark(Enum):
    """The headings that tell modes from static results."""

    FREQUENCIES = "a table of frequencies"
    BUCKLING_FACTORS = "a table of buckling factors"
    MODE = "a mode"


@dataclass(frozen=True)
class Table:
    """A stress table, whose rows lie within the bytes from `start` to `end`."""

    element_set: str
    time: float
    start: int
    end: int


class ElementStresses(NamedTuple):
    """Some elements of a table, each with its mean stress `tensor` (6, elements): xx yy zz xy yz zx.

    `points` counts the integration points. A row's label may mark local axes, or a shell.
    """

    ids: Ints
    points: Ints
    is_local: Bools
    is_labelled_shell: Bools
    tensor: Floats


def looks_like_dat(head: bytes) -> bool:
    """Whether text starts as ccx's printed output does. Abaqus has like headings, but opens with a banner."""
    return bool(_TABLE.search(head) or (_OPENING.match(head) and b"abaqus" not in head.lower()))


class DatFile:
    """A .dat file, with its stress tables and mode headings in `contents`, in the file's order."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = ResultFile(path)
        self.size = self._file.size
        if self._file.read(max(0, self.size - 256), 256).rpartition(b"\n")[2].strip():
            raise cut_short(path, "it ends in the middle of a line")
        self.contents = self._index()

    def _index(self) -> list[Table | Mark]:
        headings: list[tuple[int, int, re.Match[bytes]]] = []
        for offset, data in self._file.whole_lines(0, self.size, columns.CHUNK_BYTES, holding=b"(U"):
            for pattern, is_possible in ((_TABLE, b"(" in data), (_MARK, b" U " in data)):
                for found in pattern.finditer(data) if is_possible else ():
                    # Matched again on its own text, so that the chunk is not kept.
                    if heading := pattern.match(found[0]):
                        headings.append((offset + found.start(), offset + found.end(), heading))
        headings.sort(key=lambda heading: heading[0])
        contents: list[Table | Mark] = []
        ends = [heading[0] for heading in headings[1:]] + [self.size]
        for (offset, start, heading), end in zip(headings, ends, strict=False):
            if heading.re is _MARK:
                last_letter = {b"R": Mark.MODE, b"T": Mark.FREQUENCIES}[heading[0][-1:]]
                contents.append(Mark.BUCKLING_FACTORS if heading[0].startswith(b"B") else last_letter)
            elif heading[1].startswith(b"stresses (elem"):
                contents.append(Table(decode(heading[2]).upper(), self._time(heading[3], offset), start, end))
        return contents

    def _time(self, text: bytes, offset: int) -> float:
        try:
            return float(text)
        except ValueError:
            raise damaged(self.path, "a table's time is not a number", self._file.line_at(offset)) from None

    def read(self, table: Table) -> Iterator[ElementStresses]:
        """The elements of a table, a chunk at a time."""
        gap = _BLANK_LINES.match(self._file.read(table.start, 1024))
        offset = table.start + (gap.end() if gap else 0)
        is_last = False
        while not is_last:
            data = self._file.read(offset, min(columns.CHUNK_BYTES, max(0, table.end - offset)))
            rows = columns.split_rows(data, offset, _ROW_WIDTH + len(_SHELL_LABEL))
            is_last = offset + len(data) >= table.end
            short = np.flatnonzero(rows.length < _ROW_WIDTH)
            if len(short):
                self._check_table_ends(table, int(rows.offset[short[0]]))
                rows, is_last = rows[: short[0]], True
            try:
                first = _first_rows(rows)
                if not is_last:
                    if len(first) < 2:
                        raise columns.BadField(0, data[:20])
                    # The last element may go on in the next chunk.
                    offset, rows, first = int(rows.offset[first[-1]]), rows[: first[-1]], first[:-1]
                if len(rows):
                    yield self._parse(rows, first)
            except columns.BadField as error:
                at = rows.offset[error.row] if len(rows) else offset
                raise damaged(self.path, str(error), self._file.line_at(at)) from None

    def _check_table_ends(self, table: Table, offset: int) -> None:
        if re.match(rb"\s*\d", self._file.read(offset, min(1024, table.end - offset))):
            raise damaged(self.path, "a row of stresses is incomplete", self._file.line_at(offset))

    def _parse(self, rows: columns.Rows, first: Ints) -> ElementStresses:
        points = np.diff(first, append=len(rows))
        point = np.arange(len(rows)) - np.repeat(first, points)
        out_of_turn = rows.columns[:, 10:14].view("<u4")[:, 0] != _POINT_FIELDS.take(point, mode="clip")
        if out_of_turn.any():
            line = self._file.line_at(rows.offset[out_of_turn.argmax()])
            raise damaged(self.path, "an integration point is missing or repeated", line)
        label = rows.columns[first, _ROW_WIDTH:]
        is_local = (rows.length[first] > _ROW_WIDTH + 1) & (label[:, 1] != columns.BLANK)
        try:
            ids = columns.integers(rows.columns[first, :10])
        except columns.BadField as error:
            error.row = int(first[error.row])
            raise
        is_shell = label.view("<u8")[:, 0] == int.from_bytes(_SHELL_LABEL, "little")
        tensor = _mean(columns.reals(rows.columns, 14, 6, 14), first, points, point)
        return ElementStresses(ids, points, is_local, is_shell, tensor)


def _first_rows(rows: columns.Rows) -> Ints:
    """The rows at which an element starts: a new id, or point 1 of an element that its set lists twice."""
    last_digits = rows.columns[:, 2:10].view("<u8")[:, 0]
    starts = rows.columns[:, 10:14].view("<u4")[:, 0] == int.from_bytes(b"   1", "little")
    starts[1:] |= last_digits[1:] != last_digits[:-1]
    starts[:1] = True
    return np.flatnonzero(starts)


def _mean(stress: Floats, first: Ints, points: Ints, point: Ints) -> Floats:
    """Each element's mean tensor over its volume, from the rows xx yy zz xy xz yz of its `points`."""
    if (points == (count := int(points[0]))).all():
        weights = _WEIGHTS.get(count, np.full(count, 1 / count))
        return (stress.T.reshape(6, -1, count) @ weights)[_YZ_BEFORE_ZX]
    weight = np.repeat(1 / points, points)
    for count, weights in _WEIGHTS.items():
        if (has_them := points == count).any():
            at = np.repeat(has_them, points)
            weight[at] = weights[point[at]]
    return np.add.reduceat(stress.T * weight, first, axis=1)[_YZ_BEFORE_ZX]
