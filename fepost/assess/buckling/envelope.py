"""The worst load case of each member, kept while the cases stream past."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.reasons import Reasons
from fepost.model.arrays import Floats, Ints
from fepost.results.findings import CaseRecord
from fepost.results.lookup import pick

Values = Mapping[str, NDArray[Any]]


class Unknown(IntEnum):
    """Why a utilisation is NaN."""

    STRESS = 0
    PRESSURE = 1
    ALLOWABLE = 2
    METHOD = 3


_UNKNOWN_TEXTS = {
    Unknown.STRESS: "no stress in load case {id}",
    Unknown.PRESSURE: "the pressure of load case {id} cannot be read; the job can give it",
    Unknown.ALLOWABLE: "the rule set {rules} gives no allowable for this kind of member under {criterion}",
    Unknown.METHOD: "not covered by the rule set {rules}",
}


class Envelope:
    """Per member, the row, case and values of its highest utilisation; the first of equal cases."""

    def __init__(self, count: int) -> None:
        self.case, self.row = np.full(count, -1), np.full(count, -1)
        self.utilisation = np.full(count, np.nan)
        self.values: dict[str, NDArray[Any]] = {}
        self._unknown_case, self._unknown_why = np.full(count, -1), np.zeros(count, int)

    def add(self, case: int, rows: Ints, utilisation: Floats, values: Values) -> Ints:
        """Take in a case, given each member's row in its arrays. Returns the members it now governs."""
        if not self.values:
            self.values = {name: pick(column[:0], self.row) for name, column in values.items()}
        utilisation = pick(utilisation, rows)
        unknown = np.flatnonzero(np.isnan(utilisation) & (rows >= 0) & (self._unknown_case < 0))
        self._unknown_case[unknown], self._unknown_why[unknown] = case, values["unknown"][rows[unknown]]
        worse = np.flatnonzero(~np.isnan(utilisation) & ~(utilisation <= self.utilisation))
        rows = rows[worse]
        self.case[worse], self.row[worse], self.utilisation[worse] = case, rows, utilisation[worse]
        for name, column in values.items():
            self.values[name][worse] = column[rows]
        return worse

    def conclude(self, reason: Ints, reasons: Reasons, cases: tuple[CaseRecord, ...], rules: str) -> None:
        """Complete `reason`, and forget the values of the members that have one.

        A failure stands even where another case or side is unknown; a pass does not.
        """
        key = self._unknown_case * len(Unknown) + self._unknown_why
        for each in np.unique(key[(self._unknown_case >= 0) & (reason == 0)]):
            case, why = divmod(int(each), len(Unknown))
            text = _UNKNOWN_TEXTS[Unknown(why)].format(rules=rules, **vars(cases[case]))
            reasons.mark(reason, key == each, text)
        reason[self.utilisation > 1] = 0
        kept = np.where(reason == 0, np.arange(len(reason)), -1)
        self.case, self.row, self.utilisation = (
            pick(v, kept) for v in (self.case, self.row, self.utilisation)
        )
        self.values = {name: pick(column, kept) for name, column in self.values.items()}
