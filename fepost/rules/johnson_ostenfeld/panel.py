"""The whole check of a panel, from one book's checks of its plate and its stiffener."""

from collections.abc import Callable
from typing import ClassVar, Protocol

import numpy as np

from fepost.rules.interface import PanelResult, PanelSet
from fepost.rules.johnson_ostenfeld.inputs import Loads, loads_of, safety_factors
from fepost.rules.johnson_ostenfeld.modes import Etas, Mode, recorder, shown, worst
from fepost.rules.members import Stresses
from fepost.rules.shapes import Profile
from fepost.rules.trace import PLATE, RESULT, Trace

PlateCheck = Callable[[Loads], Etas]
# From the stiffener's loads and the plate's: the stiffener's own modes, and the overall ones.
StiffenerCheck = Callable[[Loads, Loads], tuple[Etas, Etas]]


class Book(Protocol):
    clause: ClassVar[str]  # where it sets out its method

    def plate_check(self, panels: PanelSet, trace: Trace | None) -> PlateCheck: ...

    def stiffener_check(self, panels: PanelSet, trace: Trace | None) -> StiffenerCheck: ...


class PreparedPanels:
    """Panels `as_checked`, ready for any number of load cases."""

    def __init__(self, panels: PanelSet, book: Book, trace: Trace | None) -> None:
        self._count, self._trace, self._clause = len(panels), trace, book.clause
        self._rows = rows = np.flatnonzero(panels.stiffeners.profile != Profile.NONE)
        self._plate_factor, of_stiffener = safety_factors(panels)
        self._stiffener_factor = of_stiffener[rows]
        if trace is not None:
            record = recorder(trace.under(PLATE), book.clause, np.ones(self._count, bool))
            record("E", "the rule's modulus, or the model's if lower", panels.plates.youngs_modulus, "MPa")
            correction = "JO(x) is x up to R_eH/2, else R_eH (1 - R_eH/(4 x))"
            record("R_eH", f"yield stress; {correction}", panels.plates.yield_stress, "MPa")
            record("S", "factor on the stresses", self._plate_factor, "")
        self._plates = book.plate_check(panels, trace and trace.under(PLATE))
        self._stiffeners = book.stiffener_check(panels.take(rows), trace and trace.subset(rows, self._count))

    def check(self, stresses: Stresses) -> PanelResult:
        count, rows = self._count, self._rows
        loads = loads_of(stresses, stresses.sigma_x, self._plate_factor)
        eta_plate, mode = worst(self._plates(loads), count)
        mode[np.isnan(eta_plate)] = Mode.NONE

        stresses = stresses.take(rows)
        mean = loads_of(stresses, stresses.sigma_x_mean, self._stiffener_factor)
        own, overall = self._stiffeners(mean, loads.take(rows))
        (eta_own, own_mode), (eta_all, overall_mode) = worst(own, len(rows)), worst(overall, len(rows))
        # Comparisons with NaN are false, so a mode is the worst of those that are known.
        by_overall = (eta_all > eta_own) | (np.isnan(eta_own) & (eta_all >= 0))
        worse = np.where(by_overall, overall_mode, own_mode * (eta_own >= 0))
        mode[rows] = np.where(np.fmax(eta_own, eta_all) > eta_plate[rows], worse, mode[rows])

        eta_act, stiffener_mode = eta_plate.copy(), np.zeros(count, np.int8)
        eta_stiffener, eta_overall = np.full(count, np.nan), np.full(count, np.nan)
        eta_act[rows] = np.maximum(eta_plate[rows], np.maximum(eta_own, eta_all))
        eta_stiffener[rows], eta_overall[rows], stiffener_mode[rows] = eta_own, shown(eta_all), worse
        if self._trace is not None:
            self._trace.under(RESULT).record("eta_act", "highest of all modes", eta_act, "", self._clause)
        return PanelResult(
            eta_plate=eta_plate,
            eta_stiffener=eta_stiffener,
            eta_overall=eta_overall,
            eta_act=eta_act,
            mode=mode,
            stiffener_mode=stiffener_mode,
        )
