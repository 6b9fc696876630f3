"""Panels in lengths that buckle elastically, and may lack the reserve that the rule gives a rectangle."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import OUTSTAND, Doubt, plate_stress, spread
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Floats
from fepost.panels.graph import marked
from fepost.panels.lengths.nearby import within
from fepost.panels.structure import FreeEdge, Rectangles, ReferenceStresses

# How much later than CalculiX a length may buckle: one with a free edge; and in shear, one between supports.
_FREE_ERROR = 1.1
_SHEAR_ERROR, _SHEAR_ERROR_NEAR_FREE_EDGE = 1.05, 1.5
_NEAR = 1.5  # of b
# The rule's curve for a free edge under method B is 1/(lambda^2 + 0.51), and 1 up to lambda = 0.7.
_IMPERFECTION = 0.51


class BucklingLengths:
    """Each length's stresses against its elastic buckling load, on the curve that has no reserve.

    The allowable has no part in this: a length that has not buckled needs no reserve.
    """

    def __init__(self, subject: Subject) -> None:
        self._lengths, steel = subject.members.lengths, subject.panels
        plates, self._count = self._lengths.rectangles, len(subject.members.panels)
        t = subject.cells.t_net[plates.shell]
        self._yield_stress = steel.yield_stress[plates.panel]
        is_free = plates.free_edge != FreeEdge.NONE
        self._sigma_e = plate_stress(steel, plates.panel, t, plates.b) / np.where(is_free, _FREE_ERROR, 1.0)
        is_near = np.zeros(len(plates), bool)
        if is_free.any():
            free = plates.take(is_free)
            near, _ = within(plates.panel, plates.centre, _NEAR * plates.b, free.panel, free.centre)
            is_near = marked(len(plates), near)
        self._shear_margin = np.select([is_free, is_near], [1.0, _SHEAR_ERROR_NEAR_FREE_EDGE], _SHEAR_ERROR)

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        if not len(plates := self._lengths.rectangles):
            return np.empty((2, 0))
        loads = self._lengths.stresses(results)
        normal, shear = _over_buckling_factors(plates, loads)
        elastic = (normal / 2 + np.hypot(normal / 2, shear * self._shear_margin)) / self._sigma_e
        x, y = loads.sigma_x, loads.sigma_y
        stress = np.sqrt(x**2 - x * y + y**2 + 3 * loads.tau**2)
        # What yields long before it buckles is not judged for yield here.
        plastic = _IMPERFECTION * np.minimum(stress / self._yield_stress, elastic / (1 - _IMPERFECTION))
        return np.nan_to_num([elastic + plastic, stress])

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        figure, stress = (spread(self._count, self._lengths.rectangles.panel, each) for each in highest)
        yield Doubt(
            name="buckling-length",
            kind="panel",
            figure=figure,
            stress=stress,
            text="in lengths, which may lack a rectangle's reserve after elastic buckling",
            remedy="Run an eigenvalue analysis of them, or stiffen them.",
        )


def _over_buckling_factors(plates: Rectangles, loads: ReferenceStresses) -> tuple[Floats, Floats]:
    """The sigma_E at which the normal stresses alone buckle each plate, and that for its shear alone."""
    squat, psi, y = (plates.b / plates.a) ** 2, loads.psi_x, loads.sigma_y
    k_x = np.where(psi >= 0, 8.4 / (abs(psi) + 1.1), 7.63 - 6.26 * psi + 10 * psi**2)
    x = 4 * loads.sigma_x / k_x
    # The square of b over the half wave that buckles first (Timoshenko and Gere, 9.3).
    waves = np.fmax(1 - 2 * y / np.where(x > 0, x, np.nan), squat)
    # The columns are in the order of FreeEdge. The stress across a free edge has a bound of its own.
    normal = [
        (x * waves + y) / (waves + 1) ** 2,
        loads.sigma_x / ((OUTSTAND + squat) * (3 - psi) / 2),
        y / (1 + OUTSTAND * squat),
    ]
    k_shear = np.choose(plates.free_edge, [5.34 + 4 * squat, 0.6 + 4 * squat, 8 / np.sqrt(3)])
    return np.maximum(np.choose(plates.free_edge, normal), 0), loads.tau / k_shear
