"""Beam sections that both solvers define alike, with y along n1 and z along n2."""

from fepost.model import Section, Wall
from fepost_adapters.keyword.cards import Row


def dimensions(row: Row, count: int, width: int | None = None) -> list[float]:
    """The first `count` numbers of a section's line, which must be positive."""
    sizes = [row.number(column, width=width) for column in range(count)]
    if not all(0 < size < 1e30 for size in sizes):
        raise row.error(f"{row.card.title} needs {count} positive value(s) on this line")
    return sizes


def pipe(row: Row) -> Section:
    """A tube's section, from the outer radius and the wall thickness."""
    radius, thickness = dimensions(row, 2)
    if thickness > radius:
        raise row.error("the pipe's wall is thicker than its radius", "Give the outer radius, then the wall.")
    return Section.of_tube(radius, radius - thickness)


def box(row: Row) -> Section:
    """A box section, from its outer sizes along n1 and n2 and its walls at +n1, +n2, -n1 and -n2."""
    a, b, t1, t2, t3, t4 = dimensions(row, 6)
    if t1 + t3 > a or t2 + t4 > b:
        raise row.error("the box's walls overlap", "Give the two outer sizes, then the four walls.")
    middle, height = (t4 - t2) / 2, b - t2 - t4
    return Section.of_walls(
        Wall((a - t1) / 2, middle, t1, height),
        Wall(0.0, (b - t2) / 2, a, t2),
        Wall((t3 - a) / 2, middle, t3, height),
        Wall(0.0, (t4 - b) / 2, a, t4),
    )
