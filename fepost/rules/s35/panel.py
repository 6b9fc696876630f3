"""The whole check of a panel: its plate, plane or curved, and its stiffener."""

from dataclasses import replace

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.interface import PanelResult, PanelSet
from fepost.rules.members import Stresses
from fepost.rules.s35 import u_stiffeners
from fepost.rules.s35.cases import NO_CASE
from fepost.rules.s35.clauses import ACCEPTANCE
from fepost.rules.s35.curved import check_curved
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.limit_states import LimitState
from fepost.rules.s35.plate import PlateResult, PreparedPlates, check_prepared, prepare_plates
from fepost.rules.s35.prepared_stiffeners import prepare_stiffeners
from fepost.rules.s35.stiffened import check_stiffeners
from fepost.rules.shapes import Profile
from fepost.rules.trace import PLATE, RESULT, Trace

# The plane plate's modes have the numbers of `LimitState`.
_PLATE_MODES = ("", "plate biaxial", "plate longitudinal", "plate transverse", "plate shear", "plate yield")
PANEL_MODES = (*_PLATE_MODES, "curved plate", "overall", "stiffener SI", "stiffener PI")
_CURVED, _OVERALL, _SI, _PI = np.arange(len(_PLATE_MODES), len(PANEL_MODES), dtype=np.int8)


class PreparedPanels:
    """Valid panels with what no load changes, ready for any number of load cases."""

    def __init__(self, panels: PanelSet, edition: Edition, trace: Trace | None) -> None:
        trace = trace and trace.citing(edition.renumbered)
        self._edition, self._trace, self._count = edition, trace, len(panels)
        self._plate_trace = trace and trace.under(PLATE)
        self._plates = _prepare_plates(panels, edition, self._plate_trace)
        self._curved_rows = np.flatnonzero(~np.isinf(panels.curvature.radius))
        self._curved = panels.take(self._curved_rows)
        self._stiffened = np.flatnonzero(panels.stiffeners.profile != Profile.NONE)
        self._stiffener_trace = trace and trace.subset(self._stiffened, self._count)
        self._stiffeners = prepare_stiffeners(panels.take(self._stiffened), edition, self._stiffener_trace)

    def check(self, stresses: Stresses) -> PanelResult:
        """The highest eta of all modes under one load case (S35 Sec.1, 3)."""
        plate = check_prepared(self._plates, stresses, self._plate_trace)
        eta_plate, mode = self._plate_or_curved(plate, stresses)
        eta_act, stiffener_mode = eta_plate.copy(), np.zeros(self._count, np.int8)
        eta_stiffener, eta_overall = np.full((2, self._count), np.nan)
        if (rows := self._stiffened).size:
            loads = stresses.take(rows)
            c_x = self._c_x_in_compression(plate, loads)
            overall, si, pi = check_stiffeners(self._stiffeners, loads, c_x, self._stiffener_trace)
            own, of_plate = np.maximum(si, pi), eta_plate[rows]
            # Comparisons with NaN are false, so a mode is the worst of those that are known.
            worst = np.where(own > overall, np.where(pi > si, _PI, _SI), _OVERALL * (overall >= 0))
            mode[rows] = np.where((own > of_plate) | (overall > of_plate), worst, mode[rows])
            eta_act[rows] = np.maximum(np.maximum(own, overall), of_plate)
            eta_stiffener[rows], eta_overall[rows], stiffener_mode[rows] = own, overall, worst
        if self._trace is not None:
            self._trace.under(RESULT).record("eta_act", "highest of all modes", eta_act, "", ACCEPTANCE)
        return PanelResult(
            eta_plate=eta_plate,
            eta_stiffener=eta_stiffener,
            eta_overall=eta_overall,
            eta_act=eta_act,
            mode=mode,
            stiffener_mode=stiffener_mode,
        )

    def _plate_or_curved(self, plate: PlateResult, stresses: Stresses) -> tuple[Floats, Ints]:
        eta, mode = plate.eta, plate.limit_state
        # With tension, the first limit state is the von Mises criterion.
        has_tension = (stresses.sigma_x < 0) | (stresses.sigma_y < 0)
        mode[(mode == LimitState.COMBINED) & has_tension] = LimitState.YIELD
        if (rows := self._curved_rows).size:
            trace = self._plate_trace and self._plate_trace.subset(rows, self._count)
            flat, curved = eta[rows], self._curved
            eta[rows] = check_curved(
                curved.plates, curved.curvature, stresses.take(rows), flat, self._edition, trace
            )
            mode[rows[eta[rows] < flat]] = _CURVED
            mode[rows[np.isnan(eta[rows])]] = LimitState.NOT_ASSESSED
        return eta, mode

    def _c_x_in_compression(self, plate: PlateResult, loads: Stresses) -> Floats:
        """The plate's C_x, or case 1's where the plate check saw no compression but the stiffener does."""
        c_x, stiffeners = plate.c_x[self._stiffened], self._stiffeners
        unseen = (loads.sigma_x <= 0) | (self._plates.case_x[self._stiffened] == NO_CASE)
        rows = np.flatnonzero(unseen & (loads.sigma_x_mean > 0))
        c_x[rows] *= stiffeners.case_1_reduction(rows, stiffeners.plates.b[rows], loads.psi_x[rows])
        return c_x


def _prepare_plates(panels: PanelSet, edition: Edition, trace: Trace | None) -> PreparedPlates:
    plates = panels.plates
    rows = np.flatnonzero(panels.stiffeners.profile == Profile.U)
    if not rows.size:
        return prepare_plates(plates, edition, trace)
    u, b = panels.stiffeners.take(rows), plates.b[rows]
    f_tran, f_tran_of_u = plates.f_tran.copy(), np.ones(len(plates))
    # A U of unknown size restrains nothing.
    gain = u_stiffeners.f_tran(b, u_stiffeners.breadths(u, b)[1], u.hw, u.tw, plates.t[rows])
    f_tran[rows] = f_tran_of_u[rows] = np.fmax(gain, 1)
    return prepare_plates(replace(plates, f_tran=f_tran), edition, trace, f_tran_of_u=f_tran_of_u)
