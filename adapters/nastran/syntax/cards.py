"""Bulk data cards, read a column at a time. Fields are numbered from 0, after the card's name."""

import math
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fepost.model import IdIndex, InputError
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.files import decode
from fepost_adapters.nastran.syntax.lines import PADDING, LineTable, Words, as_characters
from fepost_adapters.nastran.syntax.numbers import BLANK, INTEGER, REAL, WORD, Bytes, parse_numbers
from fepost_adapters.nastran.syntax.replication import expand_replication
from fepost_adapters.nastran.syntax.source import Text

# In UTF-8 an accented letter is one column to an editor, and two to the solver.
_WIDE_LABEL = re.compile(rb"\n[+*][^\n$,]{0,6}[\xc2-\xf4][\x80-\xbf][^\n$,]*[\n$]")
_CARD_NAME = re.compile(r"[A-Z][A-Z0-9_]*")
_FIELD_REMEDY = "Check the card's fields and their columns."
_LARGEST_ID = 2**31 - 1
# At this length the temporaries stay in the processor's cache.
_BLOCK_ROWS = 16384


class Bulk:
    """The cards of a bulk data section, by name. `counts` tells how many there are of each."""

    def __init__(self, text: Text, needed: Container[str]) -> None:
        self._origin = text
        data = text.take(PADDING).replace(b"\x1a", b" ")
        data = data.expandtabs(8) if b"\t" in data else data
        self.lines = lines = LineTable(expand_replication(data, needed, text.error))
        if not lines.text.isascii() and (wide := _WIDE_LABEL.search(lines.text)):
            cause = "an accent in the continuation label leaves it unclear where the columns start"
            raise self.error_at(wide.start() + 1, cause, "Use plain letters and digits in the label.")
        if lines.continues[:1].any():
            raise self.error_at(lines.start[0], "this continuation follows no card", _FIELD_REMEDY)
        heads = np.flatnonzero(~lines.continues)
        self._bounds = np.append(lines.first_field[heads], lines.first_field[-1])
        written = lines.name[heads]
        self._codes: dict[str, int] = {}
        code = np.zeros(len(lines.names), np.int32)
        for each in np.flatnonzero(np.bincount(written)):
            name = lines.names[each].removesuffix("*").rstrip()
            if not _CARD_NAME.fullmatch(name):
                start = lines.start[heads[np.argmax(written == each)]]
                raise self.error_at(start, f"{name!r} is not the name of a bulk data card", _FIELD_REMEDY)
            code[each] = self._codes.setdefault(name, len(self._codes))
        self._code = code[written]
        self.counts = dict(zip(self._codes, np.bincount(self._code).tolist(), strict=True))

    def cards(self, *names: str) -> "Cards":
        """The cards of these names, name by name."""
        present = [np.flatnonzero(self._code == self._codes[name]) for name in names if name in self._codes]
        return self._at(np.concatenate([np.empty(0, np.intp), *present]))

    def following(self, offsets: Ints) -> "Cards":
        """The first card after each of these places in the text, or the last card."""
        starts = self.lines.start[~self.lines.continues]
        return self._at(np.minimum(np.searchsorted(starts, offsets), len(starts) - 1))

    def _at(self, positions: Ints) -> "Cards":
        return Cards(self, self._bounds[positions], self._bounds[positions + 1])

    def card_of(self, field: int) -> tuple[str, "Cards"]:
        """The name of the card that holds a field, and that card."""
        position = np.searchsorted(self._bounds, [field], side="right") - 1
        return list(self._codes)[self._code[position[0]]], self._at(position)

    def error_at(self, offset: int, cause: str, remedy: str) -> InputError:
        """An error at a place in the text."""
        return self._origin.error(self.lines.text.count(b"\n", 0, offset), cause, remedy)


@dataclass(frozen=True, eq=False)
class Cards:
    """Some cards as rows of fields: each runs from the deck's field `first` to just before `stop`."""

    bulk: Bulk
    first: Ints
    stop: Ints

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, rows: Ints | Bools | slice) -> "Cards":
        return replace(self, first=self.first[rows], stop=self.stop[rows])

    def offsets(self) -> Ints:
        """Where each row's line starts in the text."""
        return self.bulk.lines.start[self.bulk.lines.lines_of(self.first)] if len(self) else self.first

    @cached_property
    def _blocks(self) -> list["_Block"]:
        blocks = (slice(at, at + _BLOCK_ROWS) for at in range(0, len(self), _BLOCK_ROWS))
        return [_Block(self.bulk.lines, rows, self.first[rows], self.stop[rows]) for rows in blocks]

    def _characters(self, field: int) -> Iterator[tuple[Ints | slice, Bytes]]:
        """Block by block, the rows whose text reaches this field, and that text."""
        for block in self._blocks:
            if found := block.characters(field):
                yield found

    def numbers(self, field: int) -> tuple[Floats, Bytes]:
        """Each row's value and its kind: BLANK, INTEGER, REAL or WORD."""
        values, kinds = np.zeros(len(self)), np.zeros(len(self), np.uint8)
        for rows, text in self._characters(field):
            values[rows], kinds[rows] = parse_numbers(text)
        return values, kinds

    def words(self, field: int) -> NDArray[np.bytes_]:
        """Each row's text, in upper case and without blanks around it."""
        words = np.zeros(len(self), "S16")
        for rows, text in self._characters(field):
            text = np.where((text >= ord("a")) & (text <= ord("z")), text - np.uint8(32), text)
            words[rows] = np.strings.strip(text.view(f"S{text.shape[1]}").ravel())
        return words

    def reals(self, field: int, default: float | Floats = math.nan) -> Floats:
        """A column of numbers."""
        values, kinds = self.numbers(field)
        self.expect(kinds != WORD, field, "a number")
        return values if kinds.all() else np.where(kinds == BLANK, default, values)

    def integers(self, field: int, default: int | Ints | None = None) -> Ints:
        """A column of integers; with no default, a blank is refused."""
        values, kinds = self.numbers(field)
        allowed = kinds == INTEGER if default is None else kinds <= INTEGER
        self.expect(allowed & (np.abs(values) <= _LARGEST_ID), field, "an integer")
        whole = values.astype(np.int64)
        return whole if default is None or kinds.all() else np.where(kinds == BLANK, default, whole)

    def vectors(self, field: int) -> Floats:
        """Three columns (n, 3) of numbers, blanks being zero."""
        return np.stack([self.reals(field + i, 0.0) for i in range(3)], axis=1)

    def spread(self, field: int) -> tuple[Ints, "Cards"]:
        """Every field from `field` on as a row of its own, and the row that each came from."""
        count = np.maximum(self.stop - self.first - field, 0)
        rows, first = expand_ranges(self.first + field, count)
        return rows, Cards(self.bulk, first, first + 1)

    def id_ranges(self, field: int) -> tuple[Ints, Ints, Ints]:
        """The lists of ids from `field` on, as each entry's row, lowest id and highest id (`a THRU b`)."""
        rows, fields = self.spread(field)
        kinds = fields.numbers(0)[1]
        rows, fields, is_word = rows[kinds != BLANK], fields[kinds != BLANK], kinds[kinds != BLANK] == WORD
        thru = np.flatnonzero(is_word)
        fields[thru].expect(fields[thru].words(0) == b"THRU", 0, "an integer or THRU")
        owner = np.concatenate([[-1], np.where(is_word, -1, rows), [-1]])
        fields[thru].refuse((owner[thru] != rows[thru]) | (owner[thru + 2] != rows[thru]), "THRU lacks an id")
        low = np.zeros(len(rows), np.int64)
        low[~is_word] = fields[~is_word].integers(0)
        high = low.copy()
        high[thru - 1] = low[thru + 1]
        rows, low, high = (np.delete(each, np.concatenate([thru, thru + 1])) for each in (rows, low, high))
        return rows, np.minimum(low, high), np.maximum(low, high)

    def records(self) -> Iterator["Record"]:
        """The cards one by one, for the kinds of which a deck has few."""
        fields = self.spread(0)[1]
        values, kinds = fields.numbers(0)
        words = np.zeros(len(fields), "S16")
        words[kinds == WORD] = fields[kinds == WORD].words(0)
        at = 0
        for row, count in enumerate((self.stop - self.first).tolist()):
            part = slice(at, at := at + count)
            yield Record(self, row, values[part].tolist(), kinds[part].tolist(), words[part].tolist())

    def error(self, row: int, cause: str, remedy: str = _FIELD_REMEDY, field: int = 0) -> InputError:
        """An error that names the row's card, at the line of `field`."""
        at = min(self.first[row] + field, self.stop[row] - 1)
        name, card = self.bulk.card_of(at)
        title = f"{name} {decode(card.words(0)[0])}".strip()
        offset = self.bulk.lines.start[self.bulk.lines.lines_of(np.array([at]))[0]]
        return self.bulk.error_at(offset, f"{title}: {cause}", remedy)

    def refuse(self, bad: Bools, cause: str, remedy: str = _FIELD_REMEDY, ids: Ints | None = None) -> None:
        """Raise an error for the first bad row. Its entry in `ids` takes the place of `{}` in `cause`."""
        if bad.any():
            row = int(bad.argmax())
            raise self.error(row, cause if ids is None else cause.format(ids[row]), remedy)

    def refuse_duplicates(self, ids: Ints, what: str) -> None:
        """Raise an error for a row whose id an earlier row has."""
        if (ids[1:] > ids[:-1]).all():
            return
        order = np.argsort(ids, kind="stable")
        repeated = np.zeros(len(ids), bool)
        repeated[order[1:]] = ids[order[1:]] == ids[order[:-1]]
        self.refuse(repeated, f"{what} {{}} is defined twice", "Remove or renumber one of the two.", ids)

    def look_up(self, what: str, ids: Ints, known: IdIndex, *, optional: bool = False) -> Ints:
        """The position of the grid, material or the like that each row names; 0 may be `optional`."""
        found = known.find(ids)
        missing = (found < 0) & ((ids != 0) | (not optional))
        self.refuse(missing, f"{what} {{}} is not defined", "Add its card, or the INCLUDE that has it.", ids)
        return found

    def expect(self, good: Bools, field: int, what: str) -> None:
        """Raise an error for the first row whose `field` is not `what`."""
        if not good.all():
            raise self.mismatch(int(good.argmin()), field, what)

    def mismatch(self, row: int, field: int, what: str) -> InputError:
        """The error for a field that is not `what`."""
        found = decode(self[row : row + 1].words(field)[0])
        return self.error(row, f"expected {what}, found {repr(found) if found else 'a blank'}", field=field)


class _Block:
    """Some rows of cards. It remembers the lines of the last field, as the next is mostly on them too."""

    def __init__(self, table: LineTable, rows: slice, first: Ints, stop: Ints) -> None:
        self._table, self._rows, self._first, self._stop = table, rows, first, stop
        self._longest = int((stop - first).max())
        self._on_these_lines = range(0)
        self._fixed: list[list[Words]] | None = None

    def characters(self, field: int) -> tuple[Ints | slice, Bytes] | None:
        """The rows that have this field, and its text. None stands for nothing but blanks."""
        if field >= self._longest:
            return None
        if field not in self._on_these_lines:
            self._move_to(field)
        if self._fixed is not None:
            at = field - self._on_these_lines.start
            return (self._reaching, as_characters(self._fixed[at])) if at < len(self._fixed) else None
        start, length = self._layout.span(self._slot + field)
        return (self._reaching, self._table.characters(start, length)) if length.any() else None

    def _move_to(self, field: int) -> None:
        table, count = self._table, self._stop - self._first
        reaching = np.flatnonzero(count > field)
        first = self._first[reaching]
        lines = table.lines_of(first + field)
        is_all = len(reaching) == len(count)
        self._reaching = self._rows if is_all else reaching + self._rows.start
        slot = first - table.first_field[lines]
        # Rows that lack this field may have the one before it.
        start = max(-int(slot.min()), 0) if is_all else field
        stop = int(np.minimum(table.first_field[lines + 1] - first, count[reaching]).min())
        self._on_these_lines = range(start, stop)
        self._fixed = table.fixed_fields(lines) if (slot == slot[0]).all() else None
        if self._fixed is None:
            self._layout, self._slot = table.layout(lines), slot
        else:
            del self._fixed[: start + slot[0]]


@dataclass(frozen=True, eq=False)
class Record:
    """One card, with its fields read."""

    cards: Cards
    row: int
    values: list[float]
    kinds: list[int]
    words: list[bytes]

    def __len__(self) -> int:
        return len(self.kinds)

    def kind(self, field: int) -> int:
        """BLANK, INTEGER, REAL or WORD."""
        return self.kinds[field] if field < len(self) else BLANK

    def word(self, field: int) -> str:
        """A field's text in upper case; empty for a number."""
        return decode(self.words[field]) if field < len(self) else ""

    def real(self, field: int, default: float | None = None) -> float:
        """A number; with no default, a blank is refused."""
        if self.kind(field) in (INTEGER, REAL):
            return self.values[field]
        if self.kind(field) == WORD or default is None:
            raise self.cards.mismatch(self.row, field, "a number")
        return default

    def integer(self, field: int, default: int | None = None) -> int:
        """An integer; with no default, a blank is refused."""
        if self.kind(field) == INTEGER and abs(self.values[field]) <= _LARGEST_ID:
            return int(self.values[field])
        if self.kind(field) != BLANK or default is None:
            raise self.cards.mismatch(self.row, field, "an integer")
        return default

    def error(self, cause: str, remedy: str = _FIELD_REMEDY) -> InputError:
        """An error that names this card."""
        return self.cards.error(self.row, cause, remedy)


def rows_by_value(values: Ints) -> Iterator[tuple[int, Ints]]:
    """Each distinct value with the rows that have it."""
    order = np.argsort(values, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(values[order])) + 1) if len(values) else ():
        yield int(values[rows[0]]), rows
