"""The lines of bulk data, and where their fields lie in small, large and free format."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Ints
from fepost_adapters.nastran.syntax.numbers import BLANK, WORD, Bytes, parse_numbers

Words = NDArray[np.uint64]
MAX_FIELD_WIDTH = 96
# Blanks after the last line, so that any field can be fetched eight bytes at a time.
PADDING = 4 * MAX_FIELD_WIDTH
BLANKS = np.frombuffer(b" " * 8, "<u8")[0]
_KEEP = np.array([(1 << 8 * count) - 1 for count in range(9)], "<u8")
_SCAN_BYTES = 1 << 20


class Layout(NamedTuple):
    """Where the data of some lines starts and ends, and its field width or its commas."""

    start: Ints
    end: Ints
    width: Ints
    commas: tuple[Ints, Ints, Bools] | None

    def span(self, slot: Ints) -> tuple[Ints, Ints]:
        """Start and length of the data field `slot` of each line; an absent one has no length."""
        left = self.start + slot * self.width
        right = left + self.width
        if self.commas:
            positions, first, is_free = self.commas
            left = np.where(is_free, positions.take(first + slot, mode="clip") + 1, left)
            right = np.where(is_free, positions.take(first + slot + 1, mode="clip"), right)
        left = np.minimum(left, self.end)
        return left, np.minimum(right, self.end) - left


class LineTable:
    """The lines that hold data, without their comments.

    `names` are the distinct first fields, and `name` is each line's position in them. Data fields are
    numbered through the whole deck; `first_field` has each line's first, and the total at its end.
    """

    def __init__(self, text: bytes) -> None:
        self.text = text
        self._bytes = np.frombuffer(text, np.uint8)
        self._words: Words = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))
        self._split()
        self._find_commas()
        self._read_names()
        self._count_fields()
        self._join_distant_continuations()
        self.first_field = np.concatenate([[0], np.cumsum(self._field_count, dtype=np.int64)])

    def _positions(self, character: bytes) -> Ints:
        found = [np.empty(0, np.int64)]
        at = self.text.find(character)
        while at >= 0:
            found.append(np.flatnonzero(self._bytes[at : at + _SCAN_BYTES] == ord(character)) + at)
            at = self.text.find(character, at + _SCAN_BYTES)
        return np.concatenate(found)

    def _split(self) -> None:
        end = self._positions(b"\n")
        if b"\r" in self.text:
            end = np.sort(np.concatenate([end, self._positions(b"\r")]))
        start = np.concatenate([[0], end + 1])[:-1]
        self.comments = comments = self._positions(b"$")
        np.minimum.at(end, np.searchsorted(end, comments), comments)
        length = (end - start).astype(np.int32)
        blank = np.flatnonzero(self.words(start, length) == BLANKS)
        for column in range(8, 80, 8):
            blank = blank[self.words(start[blank] + column, length[blank] - column) == BLANKS]
        self.start, self._length = np.delete(start, blank), np.delete(length, blank)

    def _find_commas(self) -> None:
        self._commas = np.append(self._positions(b","), len(self.text))
        self._first_comma = np.searchsorted(self._commas, self.start).astype(np.uint32)
        self._is_free = self._commas[self._first_comma] < self.start + np.minimum(self._length, 72)

    def _read_names(self) -> None:
        length = np.minimum(self._length, 8)
        free = np.flatnonzero(self._is_free)
        length[free] = self._commas[self._first_comma[free]] - self.start[free]
        keys = self.words(self.start, length)
        # Like cards come in runs, so few keys need sorting.
        changes = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]])[: len(keys)])
        distinct, position = np.unique(keys[changes], return_inverse=True)
        self.name = np.repeat(position.astype(np.int32), np.diff(changes, append=len(keys)))
        written = [bytes(each) for each in distinct.view(np.uint8).reshape(-1, 8)]
        wide = np.flatnonzero(length > 8)
        for line in wide[self.words(self.start[wide] + 8, length[wide] - 8) != BLANKS]:
            self.name[line] = len(written)
            written.append(self.text[self.start[line] : self.start[line] + length[line]])
        self.names = [each.decode("latin-1").strip().upper() for each in written]
        self._is_large = np.array(["*" in (n[:1], n[-1:]) for n in self.names], bool)[self.name]
        self.continues: Bools = np.array([n[:1] in "+*" for n in self.names], bool)[self.name]

    def _count_fields(self) -> None:
        """Count each line's fields. A free-field line runs on when data stands where its label would."""
        self._field_count = np.where(self._is_large, np.int32(4), np.int32(8))
        free = np.flatnonzero(self._is_free)
        given = np.searchsorted(self._commas, self.start[free] + self._length[free]) - self._first_comma[free]
        is_long = given > self._field_count[free]
        lines, given = free[is_long], given[is_long]
        if not len(lines):
            return
        per_line = self._field_count[lines]
        last = self.characters(*self.layout(lines).span(given - 1))
        sign = last[np.arange(len(last)), (last != ord(" ")).argmax(axis=1)]
        kind = parse_numbers(last)[1]
        is_label = (kind == BLANK) | (sign == ord("+")) | (sign == ord("*"))
        is_label |= (kind == WORD) & (given == per_line + 1)
        given -= is_label & (given % per_line == 1)
        self._field_count[lines] = -(-given // per_line) * per_line

    def _join_distant_continuations(self) -> None:
        """Move each labelled continuation behind the line that ends with its label."""
        has_label = np.array([n[:1] in "+*" and len(n) > 1 for n in self.names], bool)
        labelled = np.flatnonzero(has_label[self.name])
        if not len(labelled):
            return
        head = np.array([n[1:].strip().encode("latin-1")[:7] for n in self.names])[self.name[labelled]]
        astray = (self._labels(labelled - 1) != head) | (labelled == 0)
        if not astray.any():
            return
        every = np.arange(len(self.start))
        labels = self._labels(every)
        ends = np.flatnonzero(labels != b"")
        ending_with = dict(zip(labels[ends].tolist(), ends.tolist(), strict=True))
        parent = np.where(self.continues, np.maximum(every - 1, 0), every)
        for line, label in zip(labelled[astray].tolist(), head[astray].tolist(), strict=True):
            parent[line] = ending_with.get(label, parent[line])
        depth = self.continues.astype(np.int64)
        for _ in range(len(every).bit_length()):
            depth, parent = depth + depth[parent], parent[parent]
        order = np.lexsort((depth, parent))
        columns = "start", "name", "continues", "_length", "_first_comma", "_is_free", "_is_large"
        for column in (*columns, "_field_count"):
            setattr(self, column, getattr(self, column)[order])

    def _labels(self, lines: Ints) -> NDArray[np.bytes_]:
        start, length = self.layout(lines).span(self._field_count[lines])
        text = self.characters(start, np.where(self._is_free[lines], length, np.minimum(length, 8)))
        text = np.where(text >= ord("a"), text - np.uint8(32), text)
        labels = np.strings.lstrip(text.view(f"S{text.shape[1]}").ravel(), b" +*")
        return np.strings.rstrip(labels).astype("S7")

    def layout(self, lines: Ints) -> Layout:
        """Where the fields of these lines are."""
        start, is_free = self.start[lines], self._is_free[lines]
        width = np.where(self._is_large[lines], 16, 8)
        commas = (self._commas, self._first_comma[lines], is_free) if is_free.any() else None
        return Layout(start + 8, start + self._length[lines], width, commas)

    def fixed_fields(self, lines: Ints) -> list[list[Words]] | None:
        """Field by field, the text of lines that are all in small or all in large format; otherwise None.

        Blank fields at the end may be left out. Fetching whole lines is much faster than fetching fields.
        """
        is_large = self._is_large[lines]
        if self._is_free[lines].any() or is_large.any() != is_large.all():
            return None
        length = self._length[lines] - 8
        shortest, count = int(length.min()), min(max(-(-int(length.max()) // 8), 1), 8)
        windows = np.ndarray(len(self.text) - 8 * count, f"V{8 * count}", self.text, strides=(1,))
        words = windows[self.start[lines] + 8].view("<u8").reshape(-1, count).T.copy()
        for column in range(max(shortest // 8, 0), count):
            words[column] = _blank_beyond(words[column], length - 8 * column)
        per_field = 2 if is_large[0] else 1
        return [list(words[at : at + per_field]) for at in range(0, count, per_field)]

    def lines_of(self, fields: Ints) -> Ints:
        """The line that holds each field."""
        starts = self.first_field
        low, high = np.searchsorted(starts, [fields.min(), fields.max()], side="right")
        if len(fields) > 1 and (step := (high - low) // (len(fields) - 1)):
            # A run of like cards is evenly spaced, which is quicker to confirm than to search.
            lines = np.arange(len(fields)) * step + (low - 1)
            if (starts[lines] <= fields).all() and (fields < starts[lines + 1]).all():
                return lines
        return np.searchsorted(starts[low:high], fields, side="right") + (low - 1)

    def words(self, start: Ints, length: Ints) -> Words:
        """Eight bytes from each start, blank beyond `length`."""
        return _blank_beyond(self._words[start], length)

    def characters(self, start: Ints, length: Ints) -> Bytes:
        """The text of fields as rows of equal width."""
        columns = range(0, min(int(length.max(initial=1)), MAX_FIELD_WIDTH), 8)
        return as_characters([self.words(start + at, length - at) for at in columns])


def as_characters(words: list[Words]) -> Bytes:
    """Columns of eight bytes side by side, without the blank ones on either side."""
    for side in (0, -1):
        while len(words) > 1 and (words[side] == BLANKS).all():
            words = words[:-1] if side else words[1:]
    return (np.stack(words, axis=1) if len(words) > 1 else words[0][:, None]).view(np.uint8)


def _blank_beyond(words: Words, length: Ints) -> Words:
    return ((words ^ BLANKS) & _KEEP.take(length, mode="clip")) ^ BLANKS
