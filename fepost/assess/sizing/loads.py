"""The stored stresses of the rows that are sized, and the rule that judges them in each load case."""

from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats, Ints
from fepost.results.case_rules import rules_of
from fepost.results.case_store import CHECKS
from fepost.results.columns import ETAS, OWN_ETAS, TRUE_OUTLINE
from fepost.results.findings import Findings
from fepost.results.utilisation import stiffener_eta
from fepost.rules import Stresses
from fepost.rules.asking import allowables, prepare_for
from fepost.rules.interface import PanelCheck, PanelSet
from fepost.rules.shapes import Profile

# The stresses are stored in single precision.
PASSING = 1 - 1e-6


class Loads:
    """Every method takes positions in `Working.checks`, which must be among the sorted `rows`.

    Cases of the same `family` are under the same rules, so that they can be checked together.
    """

    def __init__(self, findings: Findings, rows: Ints) -> None:
        basis, working = findings.basis, findings.working
        self.count, self._kind = len(basis.cases), working.checks["kind"]
        keys = [(case.criterion, *sorted(case.choices.items())) for case in basis.cases]
        self.family = np.array([keys.index(key) for key in keys])
        self._rules = {first: rules_of(basis, first) for first in set(self.family.tolist())}
        of_case = zip(self.family.tolist(), basis.cases, strict=True)
        self._allowable = np.array(
            [allowables(self._rules[first], case.criterion) for first, case in of_case]
        )
        self._position = np.full(len(self._kind), -1)
        self._position[rows] = np.arange(len(rows))
        with working.cases.opened() as group:
            stored = group[CHECKS]
            self._names = [field.name for field in fields(Stresses) if field.name in stored]
            self._values = {
                name: _gathered(stored[name], rows) for name in (*self._names, *ETAS, "utilisation")
            }
        self._has_stiffener = working.checks["stiffeners.profile"] != Profile.NONE
        self.has_no_rule = working.checks["label"] == TRUE_OUTLINE

    def stresses(self, case: Ints | int, rows: Ints) -> dict[str, NDArray[Any]]:
        at = case * self._values["utilisation"].shape[1] + self._position[rows]
        taken = {name: self._values[name].take(at) for name in self._names}
        return {name: each.astype(float) if each.dtype.kind == "f" else each for name, each in taken.items()}

    def prepare(self, family: int, panels: PanelSet) -> PanelCheck:
        return prepare_for(self._rules[family], panels)

    def allowable(self, case: Ints | int, rows: Ints) -> Floats:
        return self._allowable[case, self._kind[rows]]

    def as_built(self, rows: Ints) -> dict[str, Floats]:
        """The utilisation (cases, rows) of the `whole`, the `plate` and the `stiffener`; NaN if unknown."""
        at, allowable = self._position[rows], self._allowable[:, self._kind[rows]]
        etas = {name: self._values[name][:, at] for name in ETAS}
        lacks_pressure = np.isnan(self._values["pressure"][:, at]) & self._has_stiffener[rows]
        # The search runs the rule alone, so it cannot tell what would cure a failure by another check.
        # The eigenvalue check has a search of its own.
        is_beyond = np.any([etas[name] > allowable for name in OWN_ETAS if name != "eta_eigen"], axis=0)
        return {
            "whole": np.where(lacks_pressure | is_beyond, np.nan, self._values["utilisation"][:, at]),
            "plate": etas["eta_plate"] / allowable,
            "stiffener": np.where(is_beyond, np.nan, stiffener_eta(etas) / allowable),
        }


def _gathered(dataset: Any, rows: Ints) -> NDArray[Any]:
    """A case at a time, since HDF5 is slow at scattered rows and all cases at once may not fit in memory."""
    first, last = int(rows[0]), int(rows[-1])
    at = rows - first
    return np.array([dataset[case, first : last + 1][at] for case in range(len(dataset))])
