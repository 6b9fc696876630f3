"""The layout of a .frd file, ASCII or binary: its mesh and its blocks of nodal stress and displacement."""

import codecs
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.files import ResultFile
from fepost_adapters.calculix.results import columns
from fepost_adapters.calculix.results.refusals import cut_short, damaged

NODES_OF_TYPE = {1: 8, 2: 6, 3: 4, 4: 20, 5: 15, 6: 10, 7: 3, 8: 6, 9: 4, 10: 8, 11: 2, 12: 3}
_SHORT_ASCII, _ASCII, _FLOAT32, _FLOAT64 = range(4)
_STATIC, _TIME_STEP, _USER_NAMED = 0, 1, 3
_LONG_EXPONENT = re.compile(rb"E[+-]\d{3}")


@dataclass(frozen=True)
class Block:
    """A block of nodal records between two offsets: `count` nodes with `components` numbers each."""

    start: int
    end: int
    encoding: int
    count: int
    components: int


@dataclass(frozen=True)
class StoredIncrement:
    """The nodal stresses of one increment of a step, as xx yy zz xy yz zx, and its displacements."""

    step: int
    time: float
    block: Block
    displacements: Block | None
    is_static: bool


def looks_like_frd(head: bytes) -> bool:
    """Whether a file starts as a .frd does."""
    return re.match(rb"    (1C|1U|2C {10})", head) is not None


class FrdFile:
    """A .frd file. `elements` holds ids and node ids by type code. Modes are left out of `stresses`.

    `last_displacements` holds, by step, the time and the block of the last that it stored.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = ResultFile(path)
        self._offset = len(codecs.BOM_UTF8) * (self._file.read(0, 3) == codecs.BOM_UTF8)
        self.nodes: Block | None = None
        self.stresses: list[StoredIncrement] = []
        self.last_displacements: dict[int, tuple[float, Block]] = {}
        self._displacements: dict[tuple[int, bytes], Block] = {}
        self._records: dict[int, list[Ints]] = defaultdict(list)
        if not self._file.read(max(0, self._file.size - 256), 256).rstrip().endswith(b" 9999"):
            raise cut_short(path, "it lacks the closing line 9999, as after a run that failed")
        self._index()
        joined = {code: np.concatenate(self._records.pop(code)) for code in list(self._records)}
        self.elements = {code: (records[:, 0], records[:, 1:]) for code, records in joined.items()}

    def _line(self) -> bytes:
        line, end, _ = self._file.read(self._offset, 256).partition(b"\n")
        if not line and not end:
            raise cut_short(self.path, "a block is incomplete")
        self._offset += len(line) + len(end)
        return line.rstrip()

    def _damage(self, evidence: str, offset: int) -> Exception:
        return damaged(self.path, evidence, self._file.line_at(offset))

    def _index(self) -> None:
        step = 0
        while True:
            start, line = self._offset, self._line()
            try:
                if line == b" 9999":
                    break
                if line.startswith(b"    2C"):
                    self.nodes = self._pass_block(int(line[24:36]), 3, int(line[73:75] or 0))
                elif line.startswith(b"    3C"):
                    self._read_elements(int(line[73:75] or 0))
                elif line.startswith(b"    1PSTEP"):
                    step = int(line[48:60])
                elif line.startswith(b"  100C"):
                    self._pass_result(line, step)
                elif line and not line.startswith((b"    1", b" -3")):
                    raise self._damage("a block does not start where it should", start)
            except ValueError as error:
                if type(error) is not ValueError:
                    raise
                raise self._damage("a block's heading cannot be read", start) from None
        if self._file.read(self._offset, 256).strip():
            raise self._damage("there is more after the closing line 9999", self._offset)

    def _pass_result(self, heading: bytes, step: int) -> None:
        title = self._line()
        # The last component of a vector, ALL, is declared but not stored.
        stored = sum(not self._line().endswith(b"ALL") for _ in range(int(title[13:18])))
        block = self._pass_block(int(heading[24:36]), stored, int(heading[73:75] or 0))
        # The heading's running number tells the increments apart.
        name, increment = title[5:13].strip(), (step, heading[58:63])
        is_wanted = (name, stored) in ((b"DISP", 3), (b"STRESS", 6))
        if not is_wanted or int(heading[56:58]) not in (_STATIC, _TIME_STEP, _USER_NAMED):
            return
        time = float(heading[12:24].replace(b",", b"."))
        if name == b"DISP":
            self._displacements[increment] = block
            self.last_displacements[step] = time, block
        else:
            moved, is_static = self._displacements.get(increment), int(heading[56:58]) == _STATIC
            self.stresses.append(StoredIncrement(step, time, block, moved, is_static))

    def _pass_block(self, count: int, components: int, encoding: int) -> Block:
        start = self._offset
        if count < 0 or encoding not in range(4):
            raise ValueError(encoding)
        if encoding > _ASCII:
            self._offset += count * _record(encoding, components).itemsize
        else:
            # Lines are mostly of one length, which saves the search.
            guess = start + count * (self._file.read(start, 256).find(b"\n") + 1)
            is_end = self._file.read(guess - 1, 4) == b"\n -3"
            if is_end and count:
                is_end = self._file.read(guess - (guess - start) // count - 1, 4) == b"\n -1"
            self._offset = guess if is_end else self._ascii_end(start)
        return Block(start, self._offset, encoding, count, components)

    def _ascii_end(self, start: int) -> int:
        for offset, data in self._file.whole_lines(start, self._file.size, columns.CHUNK_BYTES):
            if (at := (b"\n" + data).find(b"\n -3")) >= 0:
                return offset + at
        raise cut_short(self.path, "a block is incomplete")

    def _read_elements(self, encoding: int) -> None:
        """Read the elements, to the block's end: its heading counts a laminate once, not each layer."""
        if encoding > _ASCII:
            while self._read_binary_elements():
                pass
            return
        start, self._offset = self._offset, self._ascii_end(self._offset)
        width = 5 if encoding == _SHORT_ASCII else 10
        heads, node_ids = [], []
        for offset, data in self._file.whole_lines(start, self._offset, columns.CHUNK_BYTES):
            rows = columns.split_rows(data, offset, 103)
            is_head = rows.columns[:, 2] == ord("1")
            fields = rows.columns[~is_head, 3:].reshape(-1, 100 // width, width)
            is_used = np.arange(100 // width) < (rows.length[~is_head, None] - 3) // width
            head = rows.columns[is_head, 3 : 8 + width]
            try:
                heads.append(np.stack([columns.integers(head[:, :width]), columns.integers(head[:, width:])]))
                node_ids.append(columns.integers(fields[is_used]).astype(np.int32))
            except columns.BadField as error:
                raise damaged(self.path, f"among the elements, {error}") from None
        if not heads:
            return
        (ids, codes), nodes = np.concatenate(heads, axis=1), np.concatenate(node_ids)
        counts = np.select([codes == code for code in NODES_OF_TYPE], list(NODES_OF_TYPE.values()), 0)
        if not counts.all() or counts.sum() != len(nodes):
            raise self._damage("the elements' types do not fit their nodes", start)
        first = np.cumsum(counts) - counts
        for code in np.unique(codes).tolist():
            connectivity = nodes[first[codes == code, None] + np.arange(NODES_OF_TYPE[code])]
            self._records[code].append(np.column_stack([ids[codes == code].astype(np.int32), connectivity]))

    def _read_binary_elements(self) -> bool:
        """Read a chunk of records (id, type, group, material, nodes), in runs of one type."""
        data = self._file.read(self._offset, columns.CHUNK_BYTES)
        words = np.frombuffer(data, "<i4", len(data) // 4)
        at = 0
        while at + 1 < len(words) and (code := int(words[at + 1])) in NODES_OF_TYPE:
            size = 4 + NODES_OF_TYPE[code]
            count = min((len(words) - at) // size, 1024)
            if not count:
                break
            records = words[at : at + count * size].reshape(count, size)
            is_other = records[:, 1] != code
            records = records[: is_other.argmax()] if is_other.any() else records
            self._records[code].append(records[:, [0, *range(4, size)]])
            at += records.size
        self._offset += 4 * at
        return at > 0

    def read(self, block: Block) -> Iterator[tuple[Ints, Floats]]:
        """Node ids and their numbers, a chunk at a time."""
        if block.encoding > _ASCII:
            record = _record(block.encoding, block.components)
            size = (columns.CHUNK_BYTES // record.itemsize) * record.itemsize
            for offset in range(block.start, block.end, size):
                records = np.frombuffer(self._file.read(offset, min(size, block.end - offset)), record)
                values = records["values"]
                yield records["id"], np.where(np.isfinite(values), values, np.nan).astype(float)
            return
        count = 0
        for offset, data in self._file.whole_lines(block.start, block.end, columns.CHUNK_BYTES):
            ids, values = self._parse(data.replace(b",", b"."), offset, block)
            count += len(ids)
            yield ids, values
        if count != block.count:
            raise self._damage(f"a block has {count} nodes where its heading says {block.count}", block.start)

    def _parse(self, data: bytes, offset: int, block: Block) -> tuple[Ints, Floats]:
        start = 8 if block.encoding == _SHORT_ASCII else 13
        width = start + 12 * block.components
        rows = columns.split_rows(data, offset, width)
        if (is_short := rows.length < width).any() or not len(rows):
            raise self._damage(
                "a line is incomplete", rows.offset[is_short.argmax()] if len(rows) else offset
            )
        try:
            ids = columns.integers(rows.columns[:, 3:start])
            if not _LONG_EXPONENT.search(data, 0, 256):
                return ids, columns.reals(rows.columns, start, block.components, 12)
            if data.count(b"E") != len(rows) * block.components:
                raise self._damage("a line below does not hold all its numbers", offset)
            return ids, _with_long_exponents(data, block.components)
        except columns.BadField as error:
            raise self._damage(str(error), rows.offset[error.row]) from None


def _record(encoding: int, components: int) -> np.dtype:
    return np.dtype([("id", "<i4"), ("values", "<f8" if encoding == _FLOAT64 else "<f4", (components,))])


def _with_long_exponents(data: bytes, components: int) -> Floats:
    """Numbers as some Windows builds write them, `-5.28012E-0033.06745E-003`: found by their E."""
    text = np.frombuffer(data + b"    ", np.uint8)
    at = np.flatnonzero(text == ord("E"))
    fields = text[at[:, None] + [*range(-8, 2), 3, 4]]
    fields[fields[:, 0] != columns.MINUS, 0] = columns.BLANK
    values = columns.reals(fields.reshape(-1, 12 * components), 0, components, 12)
    beyond_99 = np.where(text[at + 1] == columns.MINUS, 0.0, np.nan)
    return values * np.where(text[at + 2] == ord("0"), 1.0, beyond_99).reshape(values.shape)
