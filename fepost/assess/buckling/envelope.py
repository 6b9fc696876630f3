"""The worst load case of each member, kept while the cases stream past."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.reasons import Reasons
from fepost.model.arrays import Bools, Ints
from fepost.results.findings import CaseRecord
from fepost.results.lookup import pick
from fepost.results.utilisation import Lack, Utilisations

_LACKS = {
    Lack.STRESS: "no stress in load case {id}",
    Lack.PRESSURE: "the pressure of load case {id} cannot be read; the job can give it",
    Lack.ALLOWABLE: "the rule set {rules} gives no allowable for this kind of member under {criterion}",
    Lack.METHOD: "not covered by the rule set {rules}",
}


class Envelope:
    """Per member, the case, row and `values` of its highest utilisation; the first of equal cases.

    `is_stiffened` marks the rows whose check needs the pressure.
    """

    def __init__(self, count: int, is_stiffened: Bools | None = None) -> None:
        self.case, self.row = np.full(count, -1), np.full(count, -1)
        self.utilisation = np.full(count, np.nan)
        self.values: dict[str, NDArray[Any]] = {}
        self._is_stiffened = is_stiffened
        self._unknown_case, self._lack = np.full(count, -1), np.zeros(count, int)

    def add(self, case: int, rows: Ints, outcome: Utilisations) -> Ints:
        """Take in a case, given each member's row in its `outcome`. Returns the members it now governs."""
        values = outcome.columns() | {"eta_all": outcome.eta_all}
        if not self.values:
            self.values = {name: pick(column[:0], self.row) for name, column in values.items()}
        utilisation = pick(outcome.utilisation, rows)
        unknown = np.flatnonzero(np.isnan(utilisation) & (rows >= 0) & (self._unknown_case < 0))
        self._unknown_case[unknown] = case
        self._lack[unknown] = outcome.lack(rows[unknown], self._is_stiffened)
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
        key = self._unknown_case * len(Lack) + self._lack
        for each in np.unique(key[(self._unknown_case >= 0) & (reason == 0)]):
            case, lack = divmod(int(each), len(Lack))
            reasons.mark(reason, key == each, _LACKS[Lack(lack)].format(rules=rules, **vars(cases[case])))
        reason[self.utilisation > 1] = 0
        kept = np.where(reason == 0, np.arange(len(reason)), -1)
        self.case, self.row, self.utilisation = (
            pick(v, kept) for v in (self.case, self.row, self.utilisation)
        )
        self.values = {name: pick(column, kept) for name, column in self.values.items()}
