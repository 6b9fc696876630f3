"""Nastran's integers and reals, such as `1.5-3`, read from whole columns of text at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats

Bytes = NDArray[np.uint8]
BLANK, INTEGER, REAL, WORD = range(4)

(_START, _PLUS, _MINUS, _WHOLE, _POINT, _BARE_POINT, _FRACTION) = range(7)
(_LETTER, _POWER_PLUS, _POWER_MINUS, _POWER, _AFTER_INTEGER, _AFTER_REAL, _OTHER) = range(7, 14)
_DIGITS = b"0123456789"
_TO_POWER = {b"EeDd": _LETTER, b"+": _POWER_PLUS, b"-": _POWER_MINUS}
_GRAMMAR = {
    _START: {b" ": _START, b"+": _PLUS, b"-": _MINUS, _DIGITS: _WHOLE, b".": _BARE_POINT},
    _PLUS: {_DIGITS: _WHOLE, b".": _BARE_POINT},
    _MINUS: {_DIGITS: _WHOLE, b".": _BARE_POINT},
    _WHOLE: {_DIGITS: _WHOLE, b".": _POINT, b" ": _AFTER_INTEGER, **_TO_POWER},
    _POINT: {_DIGITS: _FRACTION, b" ": _AFTER_REAL, **_TO_POWER},
    _BARE_POINT: {_DIGITS: _FRACTION},
    _FRACTION: {_DIGITS: _FRACTION, b" ": _AFTER_REAL, **_TO_POWER},
    _LETTER: {_DIGITS: _POWER, b"+": _POWER_PLUS, b"-": _POWER_MINUS},
    _POWER_PLUS: {_DIGITS: _POWER},
    _POWER_MINUS: {_DIGITS: _POWER},
    _POWER: {_DIGITS: _POWER, b" ": _AFTER_REAL},
    _AFTER_INTEGER: {b" ": _AFTER_INTEGER},
    _AFTER_REAL: {b" ": _AFTER_REAL},
}
_EACH_BYTE = 0x0101010101010101
_MAX_POWER = 99
_POWERS_OF_TEN = np.array([float(f"1e{power}") for power in range(_MAX_POWER + 1)])


def _tables() -> tuple[Bytes, Bytes]:
    following = np.full((_OTHER + 1, 256), _OTHER, np.uint8)
    for state, moves in _GRAMMAR.items():
        for characters, target in moves.items():
            following[state, list(characters)] = target
    kind = np.full(_OTHER + 1, WORD, np.uint8)
    kind[_START], kind[[_WHOLE, _AFTER_INTEGER]] = BLANK, INTEGER
    kind[[_POINT, _FRACTION, _POWER, _AFTER_REAL]] = REAL
    return following.ravel(), kind


_FOLLOWING, _KIND = _tables()


def parse_numbers(text: Bytes) -> tuple[Floats, Bytes]:
    """The value and the kind of each row of 8, 16 or more characters. A word's value means nothing."""
    # Properties, directions, offsets and load sets stay the same for many cards on end.
    is_new = np.zeros(len(text), bool)
    is_new[:1] = True
    for words in text.view("<u8").T:
        is_new[1:] |= words[1:] != words[:-1]
    if 2 * np.count_nonzero(is_new) >= len(text):
        return _parse(text)
    starts = np.flatnonzero(is_new)
    (values, kinds), lengths = _parse(text.take(starts, axis=0)), np.diff(starts, append=len(text))
    return values.repeat(lengths), kinds.repeat(lengths)


def _parse(text: Bytes) -> tuple[Floats, Bytes]:
    is_short = text.shape[1] == 8 and ord(".") not in text[:1]
    if is_short and (plain := _plain_integers(text.view("<u8").ravel())):
        return plain
    characters = np.ascontiguousarray(text.T)
    states = np.empty_like(characters)
    state = np.zeros(len(text), np.uint8)
    for column, out in zip(characters, states, strict=True):
        state = _FOLLOWING.take((state.astype(np.uint16) << 8) | column, out=out, mode="clip")
    kind = _KIND.take(state)
    digits = characters - np.uint8(ord("0"))
    in_fraction = states == _FRACTION
    value = _whole_number(digits, in_fraction | (states == _WHOLE))
    if (kind == REAL).any():
        power = _whole_number(digits, states == _POWER)
        power = np.where((states == _POWER_MINUS).any(axis=0), -power, power)
        power -= in_fraction.sum(axis=0, dtype=np.uint8)
        # Dividing by an exact power of ten rounds as reading the text would.
        scale = _POWERS_OF_TEN.take(np.minimum(np.abs(power), _MAX_POWER).astype(np.intp))
        value = np.where(power < 0, value / scale, value * scale)
        kind[power >= _MAX_POWER] = WORD
    return np.negative(value, out=value, where=(states == _MINUS).any(axis=0)), kind


def _plain_integers(words: NDArray[np.uint64]) -> tuple[Floats, Bytes] | None:
    """Read ids the short way, eight characters to a machine word; None unless all are digits or blank."""
    if (words == 0x20 * _EACH_BYTE).all():
        return np.zeros(len(words)), np.full(len(words), BLANK, np.uint8)
    is_digit = (words >> 4) & _EACH_BYTE
    digits, covered = words & (0x0F * _EACH_BYTE), is_digit * 0xFF
    strange = (words & (0xE0 * _EACH_BYTE)) ^ (0x20 * _EACH_BYTE)
    strange |= (digits & ~covered) | ((digits + 6 * _EACH_BYTE) & (0x10 * _EACH_BYTE))
    up_to_last = covered | (covered - 1)
    has_gap = (up_to_last + 1) & covered
    if strange.any() or has_gap.any():
        return None
    digits <<= np.bitwise_count(~up_to_last)
    # Neighbours merge into numbers of two, four and eight digits.
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF
    digits = (digits * 10000 + (digits >> 32)) & 0xFFFFFFFF
    return digits.astype(np.int32).astype(np.float64), (covered != 0) * np.uint8(INTEGER)


def _whole_number(digits: Bytes, counts: NDArray[np.bool_]) -> Floats:
    value = np.zeros(digits.shape[1])
    for digit, counted in zip(digits, counts.view(np.uint8), strict=True):
        if counted.any():
            value *= counted * np.uint8(9) + np.uint8(1)
            value += digit * counted
    return value


def parse_words(words: Sequence[str]) -> Floats:
    """The values of some words of text; NaN for one that is no number."""
    text = np.array([f"{each:32.32}".encode("ascii", "replace") for each in words], "S32")
    values, kinds = parse_numbers(text.view(np.uint8).reshape(-1, 32))
    return np.where(np.isin(kinds, (INTEGER, REAL)), values, np.nan)
