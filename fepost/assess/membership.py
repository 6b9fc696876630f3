"""Sums and extremes over the elements of each member."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Membership:
    """Which of `count` members each element belongs to (-1 for none), and its area or length."""

    member: Ints
    weight: Floats
    count: int

    def sum(self, values: NDArray[Any]) -> Floats:
        return np.bincount(self.member + 1, values, self.count + 1)[1:].astype(float)

    def mean(self, values: Floats) -> Floats:
        """Weighted mean; NaN if any element's value is."""
        total = self.sum(self.weight)
        return self.sum(values * self.weight) / np.where(total > 0, total, np.nan)

    def lowest(self, values: Floats) -> Floats:
        """Minimum; NaN if any element's value is."""
        return -self.highest(-values)

    def highest(self, values: NDArray[Any]) -> NDArray[Any]:
        """Maximum; NaN if any element's value is."""
        start = -np.inf if values.dtype.kind == "f" else values.min(initial=0)
        result = np.full(self.count + 1, start, values.dtype)
        with np.errstate(invalid="ignore"):
            np.maximum.at(result, self.member, values)
        return result[:-1]

    def first_element(self, order: Ints) -> Ints:
        """Each member's element that comes first in `order`."""
        first = np.zeros(self.count + 1, np.int64)
        first[self.member[order[::-1]]] = order[::-1]
        return first[:-1]

    def group_names(self, groups: Mapping[str, Ints]) -> NDArray[Any]:
        """The smallest group that holds over half of each member, or the empty name."""
        names = np.full(self.count, "", object)
        total = self.sum(self.weight)
        for name in sorted(groups, key=lambda name: (len(groups[name]), name), reverse=True):
            elements = groups[name][self.member[groups[name]] >= 0]
            members, position = np.unique(self.member[elements], return_inverse=True)
            held = np.bincount(position, self.weight[elements], len(members))
            names[members[held > 0.501 * total[members]]] = name
        return names
