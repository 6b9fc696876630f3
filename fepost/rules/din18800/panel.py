"""The whole check of a panel: its plate and its stiffener."""

from dataclasses import replace

import numpy as np

from fepost.rules.common.blockwise import blockwise_check
from fepost.rules.common.validation import validated
from fepost.rules.din18800.books import U_RESTRAINT, Book
from fepost.rules.din18800.plate import PreparedPlates
from fepost.rules.din18800.stiffener import PreparedStiffeners
from fepost.rules.interface import PanelCheck, PanelResult, PanelSet
from fepost.rules.members import Plates, Stresses
from fepost.rules.shapes import Profile
from fepost.rules.trace import PLATE, RESULT, Trace


def prepare_panels(panels: PanelSet, book: Book, trace: Trace | None = None) -> PanelCheck:
    """The check of these panels, ready for any number of load cases."""
    return blockwise_check(validated(panels), lambda rows, record: _Block(rows, book, record).check, trace)


class _Block:
    def __init__(self, panels: PanelSet, book: Book, trace: Trace | None) -> None:
        self._book, self._trace = book, trace
        plates = _with_u_restraint(panels, book)
        self._plates = PreparedPlates(plates, panels.curvature, book, trace and trace.under(PLATE))
        rows = np.flatnonzero(panels.stiffeners.profile != Profile.NONE)
        self._stiffened = slice(None) if len(rows) == len(panels) else rows  # a slice copies nothing
        plates, stiffeners = plates.take(self._stiffened), panels.stiffeners.take(self._stiffened)
        self._stiffeners = PreparedStiffeners(
            plates, stiffeners, book, trace and trace.subset(rows, len(panels))
        )

    def check(self, stresses: Stresses) -> PanelResult:
        count, rows = len(stresses), self._stiffened
        plate = self._plates.check(stresses)
        stiffener = self._stiffeners.check(stresses.take(rows), plate.kappa_x[rows], plate.kappa_y[rows])
        eta_stiffener, stiffener_mode = np.full(count, np.nan), np.zeros(count, np.int8)
        eta_stiffener[rows], stiffener_mode[rows] = stiffener
        eta_act = plate.eta.copy()
        eta_act[rows] = np.maximum(eta_act[rows], stiffener.eta)
        if self._trace is not None:
            clause = self._book.clauses.interaction
            self._trace.under(RESULT).record("eta_act", "highest of all modes", eta_act, "", clause)
        return PanelResult(
            eta_plate=plate.eta,
            eta_stiffener=eta_stiffener,
            eta_overall=np.full(count, np.nan),
            eta_act=eta_act,
            mode=np.where(eta_stiffener > plate.eta, stiffener_mode, plate.mode),
            stiffener_mode=stiffener_mode,
        )


def _with_u_restraint(panels: PanelSet, book: Book) -> Plates:
    """The plates, with the user's F1 where both long edges have the restraint of a U."""
    plates = panels.plates
    if book.u_restraint == U_RESTRAINT:
        return plates
    applies = (panels.stiffeners.profile == Profile.U) & np.isclose(plates.f_long, U_RESTRAINT)
    return replace(plates, f_long=np.where(applies, book.u_restraint, plates.f_long))
