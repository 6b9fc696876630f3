"""The check of all rows under one load case."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.envelope import Unknown
from fepost.assess.plate_list import PlateList
from fepost.assess.rows import Rows
from fepost.model import CaseResults
from fepost.rules import Stresses
from fepost.rules.interface import Kind, RuleSet
from fepost.rules.shapes import Profile


class RowCheck:
    """Prepared once; calling it gives one load case's values, a row each. Thread-safe."""

    def __init__(self, rules: RuleSet, plates: PlateList, rows: Rows) -> None:
        self._rules, self._plates, self._rows = rules, plates, rows
        self._check = rules.prepare(rows.inputs)
        self._has_stiffener = rows.inputs.stiffeners.profile != Profile.NONE

    def __call__(self, results: CaseResults, criterion: str) -> dict[str, NDArray[Any]]:
        values = self._plates.stresses(results, self._rows.plate)
        values["pressure"] *= self._rows.pressure_sign
        values |= vars(self._check(Stresses(**values)))
        eta_all = np.array([self._rules.allowable(criterion, kind) for kind in Kind])[self._rows.kind]
        unknown = np.zeros(len(eta_all), np.int8)
        if len(at := np.flatnonzero(np.isnan(values["eta_act"] + eta_all))):
            lacks = {
                Unknown.STRESS: np.isnan(values["sigma_x"][at] + values["sigma_y"][at] + values["tau"][at]),
                Unknown.PRESSURE: np.isnan(values["pressure"][at]) & self._has_stiffener[at],
                Unknown.ALLOWABLE: np.isnan(eta_all[at]),
            }
            unknown[at] = np.select(list(lacks.values()), list(lacks), Unknown.METHOD)
            # One mode that fails is enough, whatever the others would give.
            known = np.fmax(values["eta_plate"][at], values["eta_overall"][at])
            values["eta_act"][at] = np.fmax(
                values["eta_act"][at], np.where(known > eta_all[at], known, np.nan)
            )
        values |= {name: values[name].astype(np.int8) for name in ("mode", "stiffener_mode")}
        return values | {"eta_all": eta_all, "utilisation": values["eta_act"] / eta_all, "unknown": unknown}
