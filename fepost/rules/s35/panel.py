"""The whole check of a panel: its plate, plane or curved, and its stiffener."""

from dataclasses import replace

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.common.blockwise import blockwise_check
from fepost.rules.common.validation import validated
from fepost.rules.interface import PanelCheck, PanelResult, PanelSet
from fepost.rules.members import Stresses
from fepost.rules.s35 import u_stiffeners
from fepost.rules.s35.cases import NO_CASE
from fepost.rules.s35.clauses import ACCEPTANCE
from fepost.rules.s35.curved import check_curved
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.effective_section import case_1_reduction
from fepost.rules.s35.modes import Mode
from fepost.rules.s35.plate import PlateResult, check_prepared
from fepost.rules.s35.prepared import PreparedPlates, prepare_plates
from fepost.rules.s35.prepared_stiffeners import prepare_stiffeners
from fepost.rules.s35.stiffener import check_stiffeners
from fepost.rules.shapes import Profile
from fepost.rules.trace import PLATE, RESULT, Trace


def prepare_panels(panels: PanelSet, edition: Edition, trace: Trace | None = None) -> PanelCheck:
    """The check of these panels, ready for any number of load cases."""
    return blockwise_check(validated(panels), lambda rows, record: _Block(rows, edition, record).check, trace)


class _Block:
    """As many panels as keep the temporaries of a check in the processor's cache."""

    def __init__(self, panels: PanelSet, edition: Edition, trace: Trace | None) -> None:
        self._edition, self._trace, self._count = edition, trace, len(panels)
        self._plate_trace = trace and trace.under(PLATE)
        self._plates = _prepare_plates(panels, edition, self._plate_trace)
        self._curved_rows = np.flatnonzero(~np.isinf(panels.curvature.radius))
        self._curved = panels.take(self._curved_rows)
        rows = np.flatnonzero(panels.stiffeners.profile != Profile.NONE)
        self._stiffener_trace = trace and trace.subset(rows, self._count)
        self._stiffened = slice(None) if len(rows) == self._count else rows  # a slice copies nothing
        stiffened = panels.take(self._stiffened)
        self._stiffeners = prepare_stiffeners(
            stiffened.plates, stiffened.stiffeners, edition, self._stiffener_trace
        )

    def check(self, stresses: Stresses) -> PanelResult:
        plate = check_prepared(self._plates, stresses, self._plate_trace)
        eta_plate, mode = self._plate_or_curved(plate, stresses)
        rows, eta_act = self._stiffened, eta_plate.copy()
        overall, own, worst = np.empty(0), np.empty(0), np.empty(0, np.int8)
        if len(self._stiffeners):
            loads = stresses.take(rows)
            c_x = self._c_x_in_compression(plate, loads)
            overall, si, pi = check_stiffeners(self._stiffeners, loads, c_x, self._stiffener_trace)
            own, of_plate = np.maximum(si, pi), eta_plate[rows]
            # Comparisons with NaN are false, so a mode is the worst of those that are known.
            worst = (overall >= 0) * np.int8(Mode.OVERALL) + (own > overall) * (np.int8(1) + (pi > si))
            governs = (own > of_plate) | (overall > of_plate)
            mode[rows] = np.maximum(mode[rows], worst * governs)
            highest = np.maximum(own, overall, out=si)
            eta_act[rows] = np.maximum(highest, of_plate, out=highest)
        if self._trace is not None:
            self._trace.under(RESULT).record("eta_act", "highest of all modes", eta_act, "", ACCEPTANCE)
        return PanelResult(
            eta_plate=eta_plate,
            eta_stiffener=self._for_all_rows(own, np.nan),
            eta_overall=self._for_all_rows(overall, np.nan),
            eta_act=eta_act,
            mode=mode,
            stiffener_mode=self._for_all_rows(worst, Mode.NONE),
        )

    def _for_all_rows(self, of_stiffened: np.ndarray, blank: float) -> np.ndarray:
        if len(of_stiffened) == self._count:
            return of_stiffened
        column = np.full(self._count, blank, of_stiffened.dtype)
        column[self._stiffened] = of_stiffened
        return column

    def _plate_or_curved(self, plate: PlateResult, stresses: Stresses) -> tuple[Floats, Ints]:
        eta, mode = plate.eta, plate.limit_state
        # With tension, the first limit state is the von Mises criterion.
        yields = (mode == np.int8(Mode.PLATE_BIAXIAL)) & ((stresses.sigma_x < 0) | (stresses.sigma_y < 0))
        mode = np.maximum(mode, yields * np.int8(Mode.PLATE_YIELD))
        if (rows := self._curved_rows).size:
            trace = self._plate_trace and self._plate_trace.subset(rows, self._count)
            flat, curved = eta[rows], self._curved
            eta[rows] = check_curved(
                curved.plates, curved.curvature, stresses.take(rows), flat, self._edition, trace
            )
            mode[rows[eta[rows] < flat]] = Mode.CURVED_PLATE
            mode[rows[np.isnan(eta[rows])]] = Mode.NONE
        return eta, mode

    def _c_x_in_compression(self, plate: PlateResult, loads: Stresses) -> Floats:
        """The plate's C_x, or case 1's where the plate check saw no compression but the stiffener does."""
        c_x = plate.c_x[self._stiffened]
        unseen = (loads.sigma_x <= 0) | (self._plates.case_x[self._stiffened] == NO_CASE)
        if (rows := np.flatnonzero(unseen & (loads.sigma_x_mean > 0))).size:
            c_x = c_x.copy()
            c_x[rows] *= case_1_reduction(self._stiffeners.yield_ratio[rows], loads.psi_x[rows])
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
