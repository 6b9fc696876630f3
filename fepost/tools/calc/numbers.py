"""Numbers as people write them: with either decimal mark, and with or without grouped digits."""

import re
from collections.abc import Iterable
from math import isfinite

_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-"} | dict.fromkeys("\xa0\u202f\u2009'\u2019", " "))
_PLAIN |= {0xFEE0 + ord(character): character for character in "0123456789+-.,"}  # full-width forms
_FORMS = {
    decimal: re.compile(
        rf"[+-]?((\d+|[1-9]\d{{0,2}}([{group} ]\d{{3}})+)([{decimal}]\d*)?|[{decimal}]\d+)([eE][+-]?\d+)?",
        re.ASCII,
    )
    for decimal, group in (".,", ",.")
}


class UnreadableError(ValueError):
    """Why a text is no number; the message completes a sentence about that text."""


def readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark that makes it a number."""
    text = text.translate(_PLAIN).strip()
    values = {}
    for decimal, group in (".,", ",."):
        if _FORMS[decimal].fullmatch(text) and not (group in text and "e" in text.lower()):
            values[decimal] = float(text.replace(group, "").replace(" ", "").replace(decimal, "."))
    return values


def decimal_mark(texts: Iterable[str], default: str) -> str:
    """The mark that the numbers of a table show. `default` if they show none; empty if they show both."""
    shown = {mark for text in texts if len(values := readings(text)) == 1 for mark in values}
    return default if not shown else shown.pop() if len(shown) == 1 else ""


def number(text: str, decimal: str, may_be_large: bool) -> float:
    """The value of a text. One like 1,250 needs the table's `decimal` mark to decide."""
    values = readings(text)
    if not values or not all(map(isfinite, values.values())):
        raise UnreadableError("is not a number")
    low, high = min(values.values(), key=abs), max(values.values(), key=abs)
    if low == high:
        return low
    # A stray mark in a thickness must not make it a thousand times as thick.
    if decimal and (values[decimal] == low or may_be_large):
        return values[decimal]
    raise UnreadableError(f"may mean {low:g} or {high:g}")
