"""The data lines of a card as arrays, with no Python loop over lines or fields."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.files import decode
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, parse_number, quoted

MAX_FIELD_LENGTH = 256
_MAX_ID_DIGITS = 18
_BATCH = 100_000
_BLANK, _COMMA, _NEWLINE, _ZERO, _DOT = b" ,\n0."


def _distinct_words(characters: NDArray[np.uint8]) -> tuple[list[str], Ints]:
    words, which = np.unique(characters.view(f"S{characters.shape[1]}").ravel(), return_inverse=True)
    return [canonical(decode(word)) for word in words], which


class Table:
    """A card's data lines as comma-separated fields, addressed by position; -1 is an absent field.

    Row i holds the fields from `first[i]` to `first[i] + count[i]`. Lines with no content make no row.
    Numbers are read from their first `width` characters.
    """

    def __init__(self, card: Card, width: int = MAX_FIELD_LENGTH) -> None:
        self.card, self._width = card, width
        text = b"".join(chunk.text for chunk in card.chunks).translate(None, b' \t"')
        self._bytes = np.frombuffer(text + b" " * (MAX_FIELD_LENGTH + 1), np.uint8)
        ends = np.flatnonzero((self._bytes == _COMMA) | (self._bytes == _NEWLINE))
        # A last, empty field is what position -1 finds.
        self._start = np.concatenate([[0], ends + 1])
        self._length = np.append(ends - self._start[:-1], 0)
        self._line_first = np.concatenate([[0], np.flatnonzero(self._bytes[ends] == _NEWLINE) + 1])
        count = np.diff(self._line_first)
        has_content = np.diff(self._start[self._line_first]) > count
        self.first, self.count = self._line_first[:-1][has_content], count[has_content]
        if self._length.max() > MAX_FIELD_LENGTH:
            cause = f"a field under {card.title} is longer than {MAX_FIELD_LENGTH} characters"
            raise self.error(self._length.argmax(), cause, "Separate the values with commas.")

    def __len__(self) -> int:
        return len(self.first)

    def error(self, field: int | np.integer, cause: str, remedy: str = "Correct the line.") -> InputError:
        """An error at the line that holds a field."""
        line = int(np.searchsorted(self._line_first, field, side="right")) - 1
        for chunk in self.card.chunks:
            if line < (lines := chunk.text.count(b"\n")):
                break
            line -= lines
        return InputError(cause, file=chunk.file, line=chunk.line + line, remedy=remedy)

    def column(self, index: int) -> Ints:
        """Each row's field in a column."""
        return np.where(index < self.count, self.first + index, -1)

    def columns(self, start: int, stop: int) -> Ints:
        """Each row's fields in a range of columns, as (rows, columns)."""
        index = np.arange(start, stop)
        return np.where(index < self.count[:, None], self.first[:, None] + index, -1)

    def filled(self) -> Ints:
        """All fields that are not empty, in order."""
        return np.flatnonzero(self._length)

    def is_empty(self, fields: Ints) -> Bools:
        """Which fields are empty or absent."""
        return self._length[fields] == 0

    def is_integer(self, fields: Ints) -> Bools:
        """Which fields hold an unsigned integer rather than a name."""
        characters = self._characters(fields, _MAX_ID_DIGITS)
        is_digit = (characters - _ZERO < 10) | (characters == _BLANK)
        return is_digit.all(axis=1) & ~self.is_empty(fields) & (self._length[fields] <= _MAX_ID_DIGITS)

    def text(self, field: int | np.integer) -> str:
        """One field in upper case."""
        return canonical(decode(self._bytes[self._start[field] :][: self._length[field]].tobytes()))

    def words(self, fields: Ints) -> tuple[list[str], Ints]:
        """The different texts in upper case, and for each field its position among them."""
        return _distinct_words(self._characters(fields, MAX_FIELD_LENGTH))

    def qualified(self, fields: Ints) -> tuple[list[str], Ints, Ints]:
        """Split labels like `DECK-1.17`: the distinct names, each field's name, and its number or -1."""
        characters, length = self._characters(fields, MAX_FIELD_LENGTH), self._length[fields]
        column = np.arange(characters.shape[1], dtype=np.int16)
        dot = ((characters == _DOT) * column).max(axis=1)
        is_number = (dot > 0) & (dot < length - 1) & (length - dot <= _MAX_ID_DIGITS)
        numbers = np.zeros(len(fields), np.int64)
        for place in range(int((length - dot - 1)[is_number].max(initial=0))):
            rows = np.flatnonzero(is_number & (dot + 1 + place < length))
            digit = characters[rows, dot[rows] + 1 + place] - _ZERO
            is_number[rows] = digit < 10
            numbers[rows] = numbers[rows] * 10 + digit
        characters[column >= dot[:, None]] = _BLANK
        return *_distinct_words(characters), np.where(is_number, numbers, -1)

    def integers(self, fields: Ints, default: int | None = None) -> Ints:
        """Fields as whole numbers. An empty one is an error unless there is a `default`."""
        if default is None and (empty := self.is_empty(fields)).any():
            row = np.argwhere(empty)[0][0]
            place = fields[row].max() if fields.ndim > 1 or fields[row] >= 0 else self.first[row]
            raise self.error(max(place, self.first[0]), f"a value is missing under {self.card.title}")
        return self._convert(fields, np.full(fields.shape, default or 0, np.int64), MAX_FIELD_LENGTH)

    def numbers(self, fields: Ints, default: float = 0.0) -> Floats:
        """Fields as numbers; an empty one gives `default`."""
        return self._convert(fields, np.full(fields.shape, default, float), self._width)

    def cut_exponents(self, fields: Ints) -> Ints:
        """The fields whose exponent does not fit in `width`, so that they are read as another number."""
        long = fields[self._length[fields] > self._width]
        return long[(self._characters(long, MAX_FIELD_LENGTH) | 0x20 == ord("e")).any(axis=1)]

    def _characters(self, fields: Ints, width: int) -> NDArray[np.uint8]:
        """A row of bytes per field, padded with at least one blank."""
        length = np.minimum(self._length[fields], width)
        size = int(length.max(initial=0)) + 1
        characters = sliding_window_view(self._bytes, size)[self._start[fields]]
        characters[np.arange(size) >= length[:, None]] = _BLANK
        return characters

    def _convert(self, fields: Ints, values: np.ndarray, width: int) -> np.ndarray:
        fields, flat = fields.ravel(), values.reshape(-1)
        filled = np.flatnonzero(self._length[fields])
        for start in range(0, len(filled), _BATCH):
            batch = filled[start : start + _BATCH]
            text = self._characters(fields[batch], width).tobytes().decode("ascii", "replace")
            try:
                parsed = np.loadtxt([text], values.dtype, comments=None, ndmin=1)
            except ValueError:
                parsed = np.empty(0)
            if len(parsed) != len(batch) or not np.isfinite(parsed).all():
                parsed = np.array([self._tolerant(each, values.dtype, width) for each in fields[batch]])
            flat[batch] = parsed
        return values

    def _tolerant(self, field: int, dtype: np.dtype, width: int) -> float:
        """Read one number the slow way, in Fortran's spellings, or refuse it at its line."""
        text = self.text(field)
        # Fortran takes an exponent that was cut off after its letter or sign as zero.
        value = parse_number(text if len(text) <= width else text[:width].rstrip("+-").rstrip("ED"))
        if value is None:
            raise self.error(field, f"{quoted(text)} under {self.card.title} is not a number")
        if dtype.kind == "i" and not (value.is_integer() and abs(value) < 2**53):
            raise self.error(field, f"{quoted(text)} under {self.card.title} is not a valid whole number")
        return value
