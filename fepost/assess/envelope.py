"""The worst load case of each member, kept while the cases stream past."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints

Values = Mapping[str, NDArray[Any]]


def worst_rows(member: Ints, utilisation: Floats, count: int) -> Ints:
    """Each member's row of highest utilisation, or -1 if it has none. An unknown one counts as highest."""
    rank = np.where(np.isnan(utilisation), np.inf, utilisation)
    highest = np.full(count, -np.inf)
    np.maximum.at(highest, member, rank)
    candidates = np.flatnonzero(rank == highest[member])[::-1]
    rows = np.full(count, -1)
    rows[member[candidates]] = candidates
    return rows


def pick(values: NDArray[Any], rows: Ints) -> NDArray[Any]:
    """`values[rows]`, with NaN, the code -1, False or empty text for the row -1."""
    missing = {"f": np.nan, "i": -1, "b": False, "O": ""}[values.dtype.kind]
    return np.append(values, np.array(missing, values.dtype))[rows]


class Envelope:
    """Per member, the values of the case with the highest `utilisation`; the first of equal cases."""

    def __init__(self, count: int) -> None:
        self.case = np.full(count, -1, np.int32)
        self.first_unknown_case = np.full(count, -1, np.int32)
        self.values: dict[str, NDArray[Any]] = {}

    def add(self, case: int, values: Values) -> None:
        if not self.values:
            self.values = {name: pick(column, self.case) for name, column in values.items()}
        utilisation = values["utilisation"]
        is_unknown = np.isnan(utilisation)
        self.first_unknown_case[is_unknown & (self.first_unknown_case < 0)] = case
        worse = np.flatnonzero(~is_unknown & ~(utilisation <= self.values["utilisation"]))
        self.case[worse] = case
        for name, column in values.items():
            self.values[name][worse] = column[worse]
