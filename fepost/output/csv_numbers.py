"""Whole columns of numbers as text, several times faster than Python formats them one by one.

Digits are looked up four at a time. A cell is a row of four-byte words, with `GAP` wherever it has no
character, so that columns can be laid side by side and the gaps dropped afterwards.
"""

from collections.abc import Sequence
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

GAP = b"\xff"  # never part of UTF-8
Words = NDArray[np.uint32]
_GROUP = 10_000
_POWERS = 10.0 ** np.arange(16)
_NOTHING, _MINUS = np.frombuffer(GAP * 7 + b"-", np.uint32)
_WIDEST = 5  # words of -1.234567891e-100


def as_words(texts: Sequence[bytes], width: int = 0) -> Words:
    """Texts as words: a row for each, `width` words long or as long as needed."""
    width = width or (max(map(len, texts), default=0) + 3) // 4
    joined = b"".join(map(bytes.ljust, texts, repeat(4 * width), repeat(GAP)))
    return np.frombuffer(joined, np.uint32).reshape(len(texts), width)


def number_words(values: NDArray[Any]) -> list[Words]:
    """Numbers as `%.10g`, NaN as nothing: the first word of every cell, then the second, and so on."""
    values = values.astype(float, copy=False)
    is_unknown, size = np.isnan(values), np.abs(values)
    if is_unknown.all():
        return []
    signs = [np.where(values < 0, _MINUS, _NOTHING)] if (values < 0).any() else []
    if size.max() < 1e10 and (size == np.rint(size)).all():
        return [*signs, *_whole_words(size.astype(np.int64))]

    is_plain = (size >= 1e-4) & (size < 1e10)  # needs no exponent
    size = np.where(is_plain, size, 1.0)
    decimals = (9 - np.floor(np.log10(size))).astype(np.intp).clip(0, 13)
    scale = _POWERS.take(decimals)
    scaled = size * scale
    digits = np.rint(scaled)
    # Left to Python: a carry into another power of ten, and a tie that the scaling may have tipped.
    is_plain &= (scaled >= 1e9) & (digits < 1e10) & (np.abs(scaled - digits) < 0.4999)
    digits *= is_plain
    whole = np.floor(digits / scale)
    fraction = (digits - whole * scale) * _POWERS.take(15 - decimals)
    words = [*signs, *_whole_words(whole.astype(np.int64)), *_fraction_words(fraction.astype(np.int64))]
    if is_unknown.any():
        blank = is_unknown * _NOTHING
        words = [each | blank for each in words]
    if len(odd := np.flatnonzero(~is_plain & ~is_unknown & (values != 0))):
        words += [np.full(len(values), _NOTHING) for _ in range(_WIDEST - len(words))]
        texts = as_words([b"%.10g" % value for value in values[odd].tolist()], len(words))
        for word, text in zip(words, texts.T, strict=True):
            word[odd] = text
    return words


def _whole_words(rest: NDArray[np.int64]) -> list[Words]:
    words: list[Words] = []
    while not words or rest.any():
        higher = rest // _GROUP
        table = _digits("higher" if words else "units")
        words.insert(0, table.take(rest - higher * _GROUP + _GROUP * (higher == 0)))
        rest = higher
    return words


def _fraction_words(rest: NDArray[np.int64]) -> list[Words]:
    """The words of fifteen decimals: the point and three, then four at a time."""
    words: list[Words] = []
    for unit in (_GROUP**3, _GROUP**2, _GROUP, 1):
        if not rest.any():
            break
        group = rest // unit
        rest = rest - group * unit
        words.append(_digits("decimals" if words else "point").take(group + _GROUP * (rest == 0)))
    return words


@cache
def _digits(place: str) -> Words:
    """The word of each group of digits; then the same for the outermost group, which drops idle zeros."""
    inner = [b"%04d" % number for number in range(_GROUP)]
    if place == "point":
        inner = [b"." + text[1:] for text in inner]
    if place in ("point", "decimals"):
        outer = [text.rstrip(b"0").rstrip(b".") for text in inner]
    else:
        outer = [text.lstrip(b"0") or b"0" * (place == "units") for text in inner]
    return as_words(inner + outer, 1).ravel()
