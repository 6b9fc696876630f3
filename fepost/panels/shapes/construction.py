"""The equivalent rectangles of UR S35 Sec.4, 2.3, with one for every choice where the construction ties."""

from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.shapes.polygons import Points, Polygons, direction

MAX_CORNER_CHOICES = 256
_ANGLE_TIE = np.radians(0.5)
_LENGTH_TIE = 0.002
# Axes are sorted from an odd angle, so that those of an ordinary mesh do not straddle the cut.
_SORTING_START = 0.3


class Choices(NamedTuple):
    """Candidate equivalent rectangles in their panels' planes; `axis` is the unit vector along a."""

    panel: Ints
    a: Floats
    b: Floats
    axis: Points

    def take(self, rows: Ints | Bools) -> "Choices":
        """The rectangles in these rows."""
        return Choices(self.panel[rows], self.a[rows], self.b[rows], self.axis[rows])


def equivalent_rectangles(corners: Polygons, area: Floats) -> Choices:
    """The panels' distinct equivalent rectangles, a >= b, by panel. One with too many ties gets none."""
    four = np.flatnonzero(corners.size == 4)
    at = corners.first[four, None] + np.arange(4)
    side = corners.edge[at]
    parts = [
        _of_triangles(corners, area),
        _of_four_sides(four, np.abs(side), corners.point[at] + side / 2, area),
        *_of_many_corners(corners.keep(corners.size[corners.owner] > 4), area),
    ]
    joined = Choices(*(np.concatenate(field) for field in zip(*parts, strict=True)))
    return _distinct(_long_side_first(joined))


def _of_triangles(corners: Polygons, area: Floats) -> Choices:
    three = np.flatnonzero(corners.size == 3)
    point = corners.point[corners.first[three, None] + np.arange(3)]
    median = (point.sum(axis=1, keepdims=True) - 3 * point) / 2
    row, column = np.nonzero(np.abs(median) >= (1 - _LENGTH_TIE) * np.abs(median).max(axis=1, keepdims=True))
    panel, longest = three[row], median[row, column]
    l1 = np.abs(longest)
    l2 = area[panel] / l1
    c_tri = 0.4 * l2 / l1 + 0.6
    return Choices(panel, l1 * c_tri, l2 / c_tri, direction(longest))


def _of_four_sides(panel: Ints, length: Floats, middle: Points, area: Floats) -> Choices:
    """Rectangles along the line between the mid-points (n, 4) of the shorter pair of opposite sides."""
    pair, line = length[:, :2] + length[:, 2:], middle[:, 2:] - middle[:, :2]
    row, column = np.nonzero((pair <= (1 + _LENGTH_TIE) * pair[:, ::-1]) & (line != 0))
    a = np.abs(line[row, column])
    return Choices(panel[row], a, area[panel[row]] / a, line[row, column] / a)


def _of_many_corners(corners: Polygons, area: Floats) -> Iterator[Choices]:
    length = np.abs(corners.edge)
    walked, perimeter = np.cumsum(length) - length, corners.total(length)
    for at in _corner_choices(corners):
        panel = corners.owner[at[:, 0]]
        origin, round_trip = walked[corners.first[panel], None], perimeter[panel, None]
        side = (np.roll(walked[at], -1, axis=1) - walked[at]) % round_trip
        half_way = origin + (walked[at] - origin + side / 2) % round_trip
        last = (corners.first + corners.size - 1)[panel, None]
        on = np.minimum(np.searchsorted(walked, half_way, side="right") - 1, last)
        middle = corners.point[on] + direction(corners.edge[on]) * (half_way - walked[on])
        yield _of_four_sides(panel, side, middle, area)


def _corner_choices(corners: Polygons) -> Iterator[Ints]:
    """Sets (n, 4) of the corners nearest to 90 degrees in walking order, one batch per pattern of ties."""
    miss = np.abs(corners.turn - np.pi / 2)
    ranked = np.lexsort((miss, corners.owner))
    fourth = miss[ranked[corners.first[corners.owner] + 3]]
    certain = corners.total(miss < fourth - _ANGLE_TIE).astype(int)
    tied = corners.total(miss <= fourth + _ANGLE_TIE).astype(int) - certain
    pattern = 4 * tied + certain
    for each in np.unique(pattern[tied > 0]):
        n_tied, n_certain = divmod(int(each), 4)
        if comb(n_tied, 4 - n_certain) <= MAX_CORNER_CHOICES:
            picks = combinations(range(n_certain, n_certain + n_tied), 4 - n_certain)
            ranks = np.array([(*range(n_certain), *pick) for pick in picks])
            yield np.sort(ranked[corners.first[pattern == each, None, None] + ranks].reshape(-1, 4), axis=1)


def _long_side_first(choices: Choices) -> Choices:
    """Exchange a and b where b is longer; a square is taken both ways."""
    panel, a, b, axis = choices
    as_built, turned = np.flatnonzero(b <= (1 + _LENGTH_TIE) * a), np.flatnonzero(a <= (1 + _LENGTH_TIE) * b)
    rows = np.concatenate([as_built, turned])
    axis = np.concatenate([axis[as_built], 1j * axis[turned]])
    return Choices(panel[rows], np.maximum(a, b)[rows], np.minimum(a, b)[rows], axis)


def _distinct(choices: Choices) -> Choices:
    """Drop repeats. The tolerance is far below that of a tie, so it cannot matter which one stays."""
    angle = np.round((np.angle(choices.axis) - _SORTING_START) % np.pi, 6)
    order = np.lexsort((choices.a, angle, choices.panel))
    panel, a, angle = choices.panel[order], choices.a[order], angle[order]
    is_new = np.ones(len(order), bool)
    is_new[1:] = (np.diff(panel) != 0) | (np.diff(angle) > 2e-6) | (np.abs(np.diff(a)) > 1e-6 * a[1:])
    return choices.take(order[is_new])
