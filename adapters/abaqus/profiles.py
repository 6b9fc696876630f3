"""Abaqus's beam profiles, with y along n1 and z along n2."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from fepost.model import Section, Wall
from fepost_adapters.keyword.cards import Card, Row
from fepost_adapters.keyword.profiles import box, dimensions, pipe

_MAX_SEGMENTS = 200


def read_profile(card: Card) -> tuple[Section, list[Row]]:
    """A section card's profile, and the data lines that follow its dimensions."""
    is_general = card.keyword == "BEAMGENERALSECTION"
    kind = card.option("SECTION", "GENERAL" if is_general else "") or card.required("SECTION")
    row, rows = card.first_row(), card.rows()
    if kind == "ARBITRARY":
        count = row.number(0)
        if not (count.is_integer() and 1 <= count <= min(len(rows), _MAX_SEGMENTS)):
            raise row.error(f"the section does not have {count:g} segments")
        return _arbitrary(rows[: int(count)]), rows[int(count) :]
    if kind not in _PROFILES:
        raise card.error(
            f"the beam section {kind} is not supported", f"Use one of {', '.join(_PROFILES)} or ARBITRARY."
        )
    return _PROFILES[kind](row), rows[1:]


def _i_section(row: Row) -> Section:
    """An I-section, or a tee or a flat bar, whose missing flanges have no size."""
    origin, height, b1, b2, t1, t2, web = (row.number(column) for column in range(7))
    t1, t2 = t1 if b1 else 0.0, t2 if b2 else 0.0
    if min(b1, b2, t1, t2) < 0 or web <= 0 or height <= t1 + t2:
        raise row.error("these sizes do not make an I-section", "Give l, h, b1, b2, t1, t2 and t3.")
    return Section.of_walls(
        Wall(0.0, t1 / 2 - origin, b1, t1),
        Wall(0.0, (height + t1 - t2) / 2 - origin, web, height - t1 - t2),
        Wall(0.0, height - t2 / 2 - origin, b2, t2),
    )


def _l_section(row: Row) -> Section:
    """An angle, about its outer corner. The shorter leg, as the flange, runs through."""
    a, b, t1, t2 = dimensions(row, 4)
    if t1 >= b or t2 >= a:
        raise row.error("these sizes do not make an L-section", "Give a, b, t1 and t2.")
    if a <= b:
        return Section.of_walls(Wall(a / 2, t1 / 2, a, t1), Wall(t2 / 2, (b + t1) / 2, t2, b - t1))
    return Section.of_walls(Wall((a + t2) / 2, t1 / 2, a - t2, t1), Wall(t2 / 2, b / 2, t2, b))


def _general(row: Row) -> Section:
    return Section(dimensions(row, 1)[0], inertia_about_y=row.number(1), inertia_about_z=row.number(3))


def _trapezoid(row: Row) -> Section:
    bottom, height = dimensions(row, 2)
    return Section((bottom + row.number(2)) * height / 2)


_PROFILES = {
    "RECT": lambda row: Section.of_walls(Wall(0.0, 0.0, *dimensions(row, 2))),
    "I": _i_section,
    "L": _l_section,
    "BOX": box,
    "PIPE": pipe,
    "THICKPIPE": pipe,
    "CIRC": lambda row: Section.of_tube(dimensions(row, 1)[0]),
    "TRAPEZOID": _trapezoid,
    "GENERAL": _general,
}


@dataclass
class _Strip:
    """A segment's centre line, from `low` to `high` along y (axis 0) or z, at `level` on the other axis."""

    axis: int
    level: float
    thickness: float
    low: float
    high: float


def _arbitrary(rows: Sequence[Row]) -> Section:
    """A section of segments: walls if each lies along n1 or n2, and otherwise only its area."""
    start, area, is_square = (rows[0].number(1), rows[0].number(2)), 0.0, True
    strips: list[_Strip] = []
    for row in rows:
        y, z, thickness = (row.number(column + (3 if row is rows[0] else 0)) for column in range(3))
        if thickness < 0:
            raise row.error("a segment's thickness is negative")
        end = (y, z)
        if thickness and start != end:
            area += thickness * math.dist(start, end)
            axis = int(start[0] == y)
            is_square &= start[1 - axis] == end[1 - axis]
            strips.append(_Strip(axis, end[1 - axis], thickness, *sorted((start[axis], end[axis]))))
        start = end
    if not 0 < area < math.inf:
        raise rows[0].error("the section has no area")
    if not is_square:
        return Section(area)
    return Section.of_walls(*_walls(_merged(strips)))


def _merged(strips: list[_Strip]) -> list[_Strip]:
    merged: list[_Strip] = []
    for each in sorted(strips, key=lambda strip: (strip.axis, strip.level, strip.low)):
        if merged and merged[-1] == replace(each, low=merged[-1].low, high=each.low):  # it continues
            merged[-1].high = each.high
        else:
            merged.append(each)
    return merged


def _walls(strips: list[_Strip]) -> list[Wall]:
    """The strips as walls. One ends at the face of another; at a corner the shorter runs through."""
    ends = [[each.low, each.high] for each in strips]
    for (index, one), (_, other) in permutations(enumerate(strips), 2):
        meets = other.level in (one.low, one.high) and other.low <= one.level <= other.high
        if meets and one.axis != other.axis:
            is_corner = one.level in (other.low, other.high)
            is_shorter = (one.high - one.low, one.axis) < (other.high - other.low, other.axis)
            reach = other.thickness / 2 * (1 if is_corner and is_shorter else -1)
            side = int(other.level == one.high)
            ends[index][side] = other.level + (reach if side else -reach)
    return [
        Wall(each.level, (low + high) / 2, each.thickness, high - low)
        if each.axis
        else Wall((low + high) / 2, each.level, high - low, each.thickness)
        for each, (low, high) in zip(strips, ends, strict=True)
    ]
