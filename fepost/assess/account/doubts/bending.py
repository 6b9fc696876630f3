"""In-plane bending, which cancels out in a mean stress."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import STOCKY_PLATE, Doubt, capacity, plate_stress, spread, summing
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Floats
from fepost.panels.graph import total_by
from fepost.panels.samples import sample
from fepost.panels.shapes.slots import SLOTTED, WIDENING
from fepost.panels.structure import FreeEdge, Rectangles

_LEAST_VARIANCE = 1 / 50  # of the shells' places, as shares of a side; a full rectangle has 1/12
_BENDING_K = 23.9  # of a long plate, bent in its plane along its length
# Bending peaks at a slotted edge. There the slots cost this many times their usual widening, and a rim may
# buckle by itself, with this K on its mouth.
_SLOTS_IN_BENDING, _RIM_K = 3.0, 2.5


class AveragedBending:
    """The linear part of each stress that the rule does not fit, against the stress that buckles the panel.

    The fits of a regular panel leave out only bending along it, which can buckle none but a slender one.
    What a rule book takes by its peak is checked already.
    """

    def __init__(self, subject: Subject) -> None:
        members, steel = subject.members, subject.panels
        panels, own = members.panels, members.panels.rectangles
        # The other stand-ins take peaks.
        has_strips = np.isin(np.arange(len(panels)), members.openings.rectangles.panel)
        has_means = ~members.is_replaced | has_strips
        has_means &= (steel.reason == 0) & np.isinf(members.cylinders.radius)
        is_fitted = members.fitter.is_fitted & ~members.is_replaced[own.panel]
        sigma_e = plate_stress(steel, own.panel, steel.t_net[own.panel], own.b)
        k_along = _bending_k(own)
        is_slender = k_along * sigma_e < STOCKY_PLATE * steel.yield_stress[own.panel]
        has_peak = np.zeros((2, len(own)), bool)
        if peaks := members.fitter.peaks:
            has_peak = np.array([peaks.has_x, peaks.has_y]) & ~members.is_replaced[own.panel]
        is_chosen = (
            ((is_slender & ~has_peak[0]) | ~is_fitted)
            & has_means[own.panel]
            & (own.free_edge == FreeEdge.NONE)
        )
        plates, sigma_e = own.take(is_chosen), sigma_e[is_chosen]
        self._panel, self._count, count = plates.panel, len(panels), len(plates)
        self._has_strips = has_strips[plates.panel]
        alpha, yield_stress = plates.a / plates.b, steel.yield_stress[plates.panel]
        factors = np.array([k_along[is_chosen], transverse_bending_k(alpha), 5.34 + 4 / alpha**2])
        self._capacity = capacity(factors * sigma_e, yield_stress / np.sqrt([[1], [1], [3]]))

        at = sample(members.model, panels, plates)

        def rise(place: Floats) -> Floats:
            """Weights for half the range of a straight line, over the width that has the shells' variance."""
            arm = place - total_by(at.rectangle, at.weight * place, count)[at.rectangle]
            variance = total_by(at.rectangle, at.weight * arm**2, count)[at.rectangle]
            return at.weight * arm * np.sqrt(3 / np.where(variance > _LEAST_VARIANCE, variance, np.inf))

        to_x, to_y, to_shear = at.rotation()
        lengthwise = rise(at.x) * ~is_fitted[is_chosen][at.rectangle]
        lacks_x, lacks_y = ~has_peak[:, is_chosen][:, at.rectangle]
        # Shear counts by its mean over a square at either end.
        terms = (
            (to_x, at.weight),
            (to_y, at.weight),
            (to_x, rise(at.y) * lacks_x),
            (to_y, lengthwise * lacks_y),
            (to_shear, lengthwise * (1 - 1 / alpha)[at.rectangle]),
        )
        rows = np.stack([turn * weight[:, None] for turn, weight in terms], axis=1)
        self._terms = summing(members, rows, at.shell, at.rectangle, count)

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        terms = (self._terms @ results.membrane.reshape(-1)).reshape(-1, 5).T
        dropped = abs(terms[2:])
        dropped[:2] = np.maximum(dropped[:2] + np.minimum(terms[:2], 0), 0)  # a mean tension takes its part
        share = dropped / (allowable * self._capacity)
        # Bending adds to a uniform stress by its square (Timoshenko and Gere, 9.6).
        mean = utilisation[self._panel] / 2
        squared = (share**2).sum(axis=0)
        # The strips at an opening carry the web's bending already, so there it is not added to them.
        added = np.where(self._has_strips, share[2] ** 2, squared)
        figure = np.maximum(mean + np.sqrt(mean**2 + added), np.sqrt(squared))
        return np.nan_to_num([figure, dropped.max(axis=0)])

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        figure, stress = (spread(self._count, self._panel, each) for each in highest)
        yield Doubt(
            name="in-plane-bending",
            kind="panel",
            figure=figure,
            stress=stress,
            text="with in-plane bending, which the rule's mean stress leaves out",
            remedy="Run an eigenvalue analysis of them, or give their `panel` size in the job, "
            "which checks the stress of each shell.",
        )


def _bending_k(plates: Rectangles) -> Floats:
    """K of plates that are bent in their plane along their length."""
    widening = plates.widening * (plates.label == SLOTTED) / plates.b
    whole = _BENDING_K / (1 + _SLOTS_IN_BENDING * widening) ** 2
    return np.minimum(whole, _RIM_K / np.maximum(widening / WIDENING, 1e-3) ** 2)


def transverse_bending_k(alpha: Floats) -> Floats:
    """K, on the short side, of a plate whose long edges are loaded from +sigma to -sigma. Up to 10 % low."""
    return 1 + 6 / alpha + 16.5 / alpha**3
