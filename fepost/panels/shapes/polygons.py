"""Many plane polygons in flat arrays. A point is a complex number, so a turn is a product."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise
from fepost.panels.graph import total_by

Points = NDArray[np.complex128]


def group_sum(group: Ints, points: Points, count: int) -> Points:
    """The sum of each group's points."""
    return np.bincount(group, points.real, count) + 1j * np.bincount(group, points.imag, count)


def direction(vectors: Points) -> Points:
    """Vectors scaled to length 1; zero stays zero."""
    length = np.abs(vectors)
    return vectors / np.where(length > 0, length, 1.0)


@dataclass(frozen=True, eq=False)
class Polygons:
    """`count` anticlockwise polygons, some perhaps empty. Vertices are sorted by `owner`, in walking order.

    Edge i leaves vertex i, and has `support[i]`.
    """

    point: Points
    owner: Ints
    support: Ints
    count: int

    def keep(self, vertices: Bools) -> "Polygons":
        """The polygons through these vertices alone."""
        at = np.flatnonzero(vertices)
        return Polygons(self.point[at], self.owner[at], self.support[at], self.count)

    def total(self, values: Floats | Bools) -> Floats:
        """Per polygon, the sum over its vertices."""
        return total_by(self.owner, values, self.count)

    @cached_property
    def size(self) -> Ints:
        return np.bincount(self.owner, minlength=self.count)

    @cached_property
    def first(self) -> Ints:
        return np.cumsum(self.size) - self.size

    @cached_property
    def following(self) -> Ints:
        following = np.arange(1, len(self.point) + 1)
        following[(self.first + self.size - 1)[self.size > 0]] = self.first[self.size > 0]
        return following

    @cached_property
    def previous(self) -> Ints:
        previous = np.arange(-1, len(self.point) - 1)
        previous[self.first[self.size > 0]] = (self.first + self.size - 1)[self.size > 0]
        return previous

    @cached_property
    def edge(self) -> Points:
        return self.point[self.following] - self.point

    @cached_property
    def turn(self) -> Floats:
        """The turn at each vertex: 180 degrees less the interior angle, in radians."""
        edges, previous = self.edge, self.previous
        return blockwise(lambda edge, before: (np.angle(edge * edges[before].conj()),), edges, previous)[0]

    @cached_property
    def _fan_area(self) -> Floats:
        """Signed area of the triangle between the origin and each edge."""
        return blockwise(lambda point, edge: ((point.conj() * edge).imag / 2,), self.point, self.edge)[0]

    @cached_property
    def area(self) -> Floats:
        return self.total(self._fan_area)

    @cached_property
    def centroid(self) -> Points:
        moment = group_sum(self.owner, self._fan_area * (2 * self.point + self.edge), self.count)
        return moment / np.where(self.area > 0, 3 * self.area, 1.0)

    def run_start(self, is_start: Bools) -> Ints:
        """For each vertex, the last marked one at or before it round its polygon; -1 if none is marked."""
        latest = np.maximum.accumulate(np.where(is_start, np.arange(len(is_start)), -1))
        first = self.first[self.owner]
        wraps = np.flatnonzero(latest < first)
        last = latest[first[wraps] + self.size[self.owner[wraps]] - 1]
        latest[wraps] = np.where(last < first[wraps], -1, last)
        return latest

    def hull_area(self) -> Floats:
        """Area of each polygon's convex hull, by cutting off re-entrant vertices until none is left."""
        area, rest = self.area.copy(), self
        while (is_reentrant := rest.turn < -1e-9).any():
            is_open = rest.total(is_reentrant) > 0
            rest = rest.keep(is_open[rest.owner] & ~is_reentrant)
            area = np.maximum(area, rest.area)
        return area

    def inertia_width(self) -> Floats:
        """Width of the rectangle that has each polygon's least radius of gyration."""
        start = self.point - self.centroid[self.owner]
        end = start + self.edge
        weight = (start.conj() * end).imag / np.where(self.area > 0, 12 * self.area, np.inf)[self.owner]
        polar = self.total(weight * (abs(start) ** 2 + (start * end.conj()).real + abs(end) ** 2))
        deviator = group_sum(self.owner, weight * (start**2 + start * end + end**2), self.count)
        return np.sqrt(np.maximum(6 * (polar - abs(deviator)), 0))
