"""A calculation sheet as plain text."""

import math

from fepost.output.sections import Section, aligned, wrapped
from fepost.results.wording import printable
from fepost.tools.explain.sheet import Cell, Listing, Quantity, Sheet

_ROUND_OFF = 1e-13
_SHORT_LIST = 24
_NARROWEST_MEANING = 24


def sheet_sections(sheet: Sheet, width: int, *, whole: bool = False) -> list[Section]:
    """The sheet's sections, laid out for `width` columns. Unless `whole`, long lists are cut short."""
    width -= 2  # the indent of a section
    sections = []
    for part in sheet.sections:
        lines = _paragraphs(part.notes, width)
        lines += _listing(part.listing, whole) if part.listing else []
        lines += _quantities(part.quantities, width) if part.quantities else []
        lines += _paragraphs(part.conclusions, width)
        sections.append(Section(printable(part.title), lines, is_table=True))
    return sections


def cell_text(value: Cell) -> str:
    """A value as text: five significant digits, to follow by hand. One just over 1 does not read as 1."""
    if not isinstance(value, float):
        return printable(str(value))
    if math.isnan(value):
        return "-"
    if abs(value) < _ROUND_OFF:
        return "0"
    if 1e5 <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{max(value, 1.0001) if value > 1 else value:.5g}"


def _paragraphs(texts: tuple[str, ...], width: int) -> list[str]:
    return [line for text in texts for line in wrapped(printable(text), width, rest="  ")]


def _quantities(quantities: tuple[Quantity, ...], width: int) -> list[str]:
    """Symbol, value, unit and clause in columns; the meaning wraps in what room is left."""
    cells = [[each.symbol, cell_text(each.value), each.unit, each.clause] for each in quantities]
    heads = aligned(cells, "<><<")
    indent = max(map(len, heads)) + 2
    room = max(width - indent, _NARROWEST_MEANING)
    lines = []
    for head, each in zip(heads, quantities, strict=True):
        first, *rest = wrapped(each.meaning, room) or [""]
        lines += [f"{head:{indent}}{first}".rstrip(), *(" " * indent + line for line in rest)]
    return lines


def _listing(listing: Listing, whole: bool) -> list[str]:
    rows = listing.rows if whole else listing.rows[:_SHORT_LIST]
    sides = "".join("<" if isinstance(cell, str) else ">" for cell in listing.rows[0])
    lines = aligned([listing.header, *([cell_text(cell) for cell in row] for row in rows)], sides)
    if left_out := len(listing.rows) - len(rows):
        lines.append(f"and {left_out:,} more; --all lists them")
    return lines
