"""Names and numbers as keyword decks spell them."""

import math
import re

_FORTRAN_NUMBER = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?", re.ASCII)


def canonical(name: str) -> str:
    """A name as the solvers compare it: in upper case, without blanks or quotes."""
    return "".join(name.split()).replace('"', "").upper()


def parse_number(text: str) -> float | None:
    """An upper-case Fortran number, such as `1.D-3` or `1.-3`; None if it is not a finite one."""
    if not (match := _FORTRAN_NUMBER.fullmatch(text)):
        return None
    value = float(f"{match[1]}e{match[2] or match[3] or 0}")
    return value if math.isfinite(value) else None


def quoted(text: str) -> str:
    """Text from a deck, short enough for a message."""
    return repr(text if len(text) <= 80 else f"{text[:77]}...")


def by_keyword(names: str) -> dict[str, str]:
    """Comma-separated keywords as the manual spells them, by their canonical names."""
    return {canonical(name): " ".join(name.split()) for name in names.split(",")}
