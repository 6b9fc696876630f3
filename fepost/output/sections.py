"""Headed lists and tables as plain text."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fepost.results.wording import printable

WIDTH = 80


class Verbatim(str):
    """An item that is to be copied as it stands, and so gets no bullet and is never wrapped."""


@dataclass(frozen=True)
class Section:
    """A heading over a list of items, or over the lines of a table, which are never wrapped."""

    title: str
    items: Sequence[str]
    is_table: bool = False

    def lines(self, width: int = WIDTH) -> Iterator[str]:
        """The items, indented and wrapped. A path or other long word stays whole."""
        for given, item in zip(self.items, map(printable, self.items), strict=True):
            if self.is_table or isinstance(given, Verbatim):
                yield f"  {item}"
            else:
                yield from wrapped(item, width, first="  - ", rest="    ")


def wrapped(text: str, width: int = WIDTH, *, first: str = "", rest: str = "") -> list[str]:
    """Break at spaces only, so that paths and options can be copied."""
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """Rows as lines of a table; `sides` holds `<` or `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in rows]
