"""The check of all rows under one load case."""

from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.buckling.envelope import Unknown
from fepost.assess.members.checks import Rows
from fepost.assess.members.rectangles import PlateList
from fepost.job.plan import PlannedCase
from fepost.model import CaseResults
from fepost.model.arrays import Bools
from fepost.rules import Edges, Stresses
from fepost.rules.asking import prepare_for, stress_warnings
from fepost.rules.interface import Kind, PanelCheck, RuleSet
from fepost.rules.shapes import Profile

# Each holds arrays for all rows, and every load case may have options of its own.
_PREPARATIONS_KEPT = 4
_LOADED_EDGE_MPA = 10.0
_LOADED_EDGE = (
    "compressed mainly across a free edge, which the rule does not cover. "
    "The result may be too low: support the edge in the model as in the ship"
)


class RowCheck:
    """Prepared once per configuration; calling it gives one load case's values, a row each. Thread-safe."""

    def __init__(self, plates: PlateList, rows: Rows) -> None:
        self._plates, self._rows = plates, rows
        self._prepared: list[tuple[RuleSet, PanelCheck]] = []
        self._lock = Lock()
        self._concerned: dict[str, Bools] = {}
        self._has_stiffener = rows.inputs.stiffeners.profile != Profile.NONE

    def warnings(self) -> list[str]:
        """Those of the rule set about the loads so far."""
        return self._rows.warnings(dict(sorted(self._concerned.items())))

    def _check(self, rules: RuleSet) -> PanelCheck:
        with self._lock:
            for known, check in self._prepared:
                if known == rules:
                    return check
            del self._prepared[_PREPARATIONS_KEPT - 1 :]
            self._prepared.append((rules, prepare_for(rules, self._rows.inputs)))
            return self._prepared[-1][1]

    def _loaded_free_edges(self, values: dict[str, NDArray[Any]]) -> tuple[Bools, str]:
        """The free-edge cases leave out the stress normal to the edge, so such a load case seldom governs."""
        is_loaded = self._rows.is_outstand.copy()
        at = np.flatnonzero(is_loaded)
        stresses = values["sigma_x"][at], values["sigma_y"][at]
        along, normal = np.where(
            self._rows.inputs.plates.edges[at] == Edges.LONG_FREE, stresses, stresses[::-1]
        )
        is_loaded[at] = normal > np.maximum(along, _LOADED_EDGE_MPA)
        return is_loaded, _LOADED_EDGE

    def __call__(self, results: CaseResults, planned: PlannedCase) -> dict[str, NDArray[Any]]:
        rules, criterion = planned.rules, planned.criterion
        values = self._plates.stresses(results, self._rows.plate)
        values["pressure"] *= self._rows.pressure_sign
        stresses = Stresses(**values)
        values |= vars(self._check(rules)(stresses))
        for where, text in (
            *stress_warnings(rules, self._rows.inputs, stresses),
            self._loaded_free_edges(values),
        ):
            with self._lock:
                self._concerned[text] = where | self._concerned.get(text, False)
        eta_all = np.array([rules.allowable(criterion, kind) for kind in Kind])[self._rows.kind]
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
