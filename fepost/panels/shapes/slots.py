"""Slots and scallops in a panel's edges, which its rectangle bridges."""

import numpy as np

from fepost.model.arrays import Floats
from fepost.panels.graph import max_by
from fepost.panels.shapes.free_edges import SMALL_CUT_OUT
from fepost.panels.shapes.polygons import Polygons, direction, group_sum
from fepost.panels.structure import Support

SLOTTED = "rectangle widened for the slots"
# Shares of the panel's width, in a side and at a corner, where two supports share the mouth.
_WIDEST_MOUTH = (0.65, 0.8)
_DEEPEST = (0.25, 0.32)
_WIDE_MOUTH = 0.6  # a wider one counts more, by the cube of its ratio to this
HOLLOW = np.radians(-40.0)  # the least turn of a slot's rim
# The gap in the support weakens a plate no more than if it were longer and wider by this share of the gap.
WIDENING = 0.2
_SQUARE_ENOUGH = np.sin(np.radians(45.0))


def bridge_slots(outlines: Polygons) -> tuple[Polygons, Floats]:
    """The outlines as they would run without their slots, and what each panel's sides must grow by."""
    count, is_free = outlines.count, outlines.support == Support.FREE
    if not is_free.any():
        return outlines, np.zeros(count)
    has_free = (outlines.total(is_free) > 0)[outlines.owner]
    vertex, some = np.flatnonzero(has_free), outlines.keep(has_free)
    is_free = is_free[has_free]
    continues = is_free & is_free[some.previous]
    start = some.run_start(is_free & ~continues)
    edges = np.flatnonzero(is_free & (start >= 0))
    first, run = np.unique(start[edges], return_inverse=True)
    panel, runs = some.owner[first], len(first)
    last = np.empty(runs, np.intp)
    ends = ~is_free[some.following[edges]]
    last[run[ends]] = edges[ends]

    chord, width = group_sum(run, some.edge[edges], runs), some.inertia_width()[panel]
    offset = (some.point[edges] - some.point[first[run]]) * direction(chord)[run].conj()
    is_slot = np.bincount(run, (some.turn * continues)[edges], runs) < HOLLOW
    # Where the supports on either side meet at an angle, the slot has cut off their corner.
    before, after = direction(some.edge[some.previous[first]]), direction(some.edge[some.following[last]])
    sine = (before.conj() * after).imag
    at_corner = sine > _SQUARE_ENOUGH
    is_slot &= abs(chord) <= np.choose(at_corner, _WIDEST_MOUTH) * width
    is_slot &= max_by(run, abs(offset.imag), runs) <= np.choose(at_corner, _DEEPEST) * width
    weakens = is_slot & (np.bincount(run, abs(some.edge[edges]), runs) > SMALL_CUT_OUT * width)
    mouth = abs(chord[weakens])
    gap = mouth * np.maximum(mouth / (_WIDE_MOUTH * width[weakens]), 1) ** 3
    gaps = np.bincount(panel[weakens], gap**2, count)

    onward = (chord.conj() * after).imag / np.where(at_corner, sine, np.inf)
    point, support, is_kept = outlines.point.copy(), outlines.support.copy(), np.ones(len(has_free), bool)
    point[vertex[first[is_slot]]] += (np.maximum(onward, 0) * before)[is_slot]
    support[vertex[first[is_slot]]] = Support.JUNCTION
    is_kept[vertex[edges[is_slot[run] & continues[edges]]]] = False
    bridged = Polygons(point, outlines.owner, support, count).keep(is_kept)
    # A corner may have come to lie on the next vertex.
    return bridged.keep(abs(bridged.edge) > 1e-6), WIDENING * np.sqrt(gaps)
