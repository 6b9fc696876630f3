"""Help with a name that is not known."""

from collections.abc import Iterable
from difflib import get_close_matches
from unicodedata import normalize

_LISTED = 12


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """A remedy: the nearest of the known names, or else a list of them."""
    names = {name.casefold(): name for name in known}
    if near := get_close_matches(wrong.casefold(), names, n=1):
        return f"Did you mean {names[near[0]]!r}?"
    if not names:
        return "There are none."
    listed = ", ".join(name if name.isprintable() else repr(name) for name in list(names.values())[:_LISTED])
    return f"Choose from {listed}{f' and {len(names) - _LISTED} more' if len(names) > _LISTED else ''}."


def spelt_as(name: str, known: Iterable[str]) -> str | None:
    """The known name that is meant: the same one, or the only one that differs in letter case alone."""
    alike = {each for each in known if _folded(each) == _folded(name)}
    return name if name in alike else alike.pop() if len(alike) == 1 else None


def _folded(name: str) -> str:
    """macOS may write an accent as a character of its own."""
    return normalize("NFC", name).casefold()
