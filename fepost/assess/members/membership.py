"""Sums and extremes over the cells of each member."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints


class Membership:
    """The cells of each of `count` members. Methods take a value per cell of the mesh.

    `member` has an entry per cell, -1 for none; or, where members share cells, one per entry of `cell`.
    `size` is each cell's area or length.
    """

    def __init__(self, member: Ints, size: Floats, count: int, cell: Ints | None = None) -> None:
        if cell is None:
            cell = np.flatnonzero(member >= 0)
            member = member[cell]
        self.cell, self.member, self.count = cell, member.astype(np.intp), count
        self._sizes, self._cells, self._weight = size, len(size), size[cell]
        self.size = self._total(self._weight)

    def _total(self, values: NDArray[Any]) -> Floats:
        return np.bincount(self.member, values, self.count).astype(float)

    @property
    def cell_count(self) -> Ints:
        return np.bincount(self.member, minlength=self.count)

    def among(self, members: Ints) -> "Membership":
        """These members alone, numbered in this order."""
        number = np.full(self.count, -1)
        number[members] = np.arange(len(members))
        kept = number[self.member] >= 0
        return Membership(number[self.member[kept]], self._sizes, len(members), self.cell[kept])

    def mean(self, values: Floats) -> Floats:
        """Weighted mean; NaN if any cell's value is."""
        if _is_one_value(values):
            return np.full(self.count, values[0], float)
        return self._total(values[self.cell] * self._weight) / np.where(self.size > 0, self.size, np.nan)

    def lowest(self, values: NDArray[Any]) -> NDArray[Any]:
        """Minimum; NaN if any cell's value is."""
        return self._reduce(np.minimum, values)

    def highest(self, values: NDArray[Any]) -> NDArray[Any]:
        """Maximum; NaN if any cell's value is."""
        return self._reduce(np.maximum, values)

    def highest_given(self, values: Floats) -> Floats:
        """Maximum of the values that are not NaN."""
        return self._reduce(np.fmax, values)

    def given_or(self, values: NDArray[Any], found: NDArray[Any]) -> NDArray[Any]:
        """The highest of the job's values, where a cell with none (NaN or -1) counts as its member's `found`.

        So a selection that clips a member cannot lower the value of the whole.
        """
        given = self.highest_given(values)
        return np.where(self.lowest(values) >= 0, given, np.fmax(given, found))

    def is_partly_given(self, values: NDArray[Any]) -> Bools:
        """Whether some of its cells have a value, and others NaN or -1."""
        return (self.highest_given(values) >= 0) & ~(self.lowest(values) >= 0)

    def all(self, holds: Bools) -> Bools:
        return self._reduce(np.minimum, holds)

    def any(self, holds: Bools) -> Bools:
        return self._total(holds[self.cell]) > 0

    def prevailing(self, codes: Ints) -> Ints:
        """The code of the greatest share of each member; the higher of equal ones."""
        result = self.highest(codes)
        if (result != self.lowest(codes)).any():
            present = np.unique(codes[self.cell])[::-1]
            shares = np.array([self.mean((codes == code).astype(float)) for code in present])
            result = present[shares.round(6).argmax(axis=0)]
        return result

    def _reduce(self, choose: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        if _is_one_value(values):
            return np.full(self.count, values[0])
        values = values[self.cell]
        result = np.zeros(self.count, values.dtype)
        result[self.member] = values
        with np.errstate(invalid="ignore"):
            choose.at(result, self.member, values)
        return result

    def group_names(self, groups: Mapping[str, Ints]) -> NDArray[Any]:
        """The smallest group that holds over half of each member, or the empty name."""
        names = np.full(self.count, "", object)
        entry = np.full(self._cells, -1)
        entry[self.cell] = np.arange(len(self.cell))
        # A cell that members share counts for one of them only.
        counted = self._total(self._weight * (entry[self.cell] == np.arange(len(self.cell))))
        for name in sorted(groups, key=lambda name: (len(groups[name]), name), reverse=True):
            entries = entry[groups[name]]
            entries = entries[entries >= 0]
            members, position = np.unique(self.member[entries], return_inverse=True)
            held = np.bincount(position, self._weight[entries], len(members))
            names[members[held > 0.501 * counted[members]]] = name
        return names


def _is_one_value(values: NDArray[Any]) -> bool:
    """Most job settings are one value broadcast over all cells, and most ships have one modulus."""
    if not len(values) or values.strides == (0,):
        return len(values) > 0
    return bool(values[0] == values[-1] and (values == values[0]).all())
