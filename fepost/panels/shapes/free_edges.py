"""Which side of a panel is free, and where that side lies on its rectangles."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.shapes.construction import Choices
from fepost.panels.shapes.polygons import Points, Polygons, direction, group_sum
from fepost.panels.structure import FreeEdge, Support

# Length of a cut-out's rim over the panel's width, with a margin so that round sizes are not on the limit.
SMALL_CUT_OUT = 0.251
_MAX_CUT_OUTS = 4
NEW_SIDE_TURN = np.radians(44.0)
_SAME_SIDE_ANGLE = np.radians(20.0)
# A free side between 29 and 61 degrees off the x axis is taken as long and as short.
_LEAST_ALIGNMENT = np.cos(np.radians(61.0))
_WHOLE_SIDE = 0.97
_DEEP_PANEL = 2.01


@dataclass(frozen=True, eq=False)
class FreeSides:
    """The panels' free sides: the sum of the free edges as walked (0 for none), and if there are several."""

    chord: Points
    are_several: Bools


def find_free_sides(outlines: Polygons, is_corner: Bools, width: Floats) -> FreeSides:
    """Gather the runs of free edges, leaving out small cut-outs at corners."""
    count = outlines.count
    has_free = (outlines.total(outlines.support == Support.FREE) > 0)[outlines.owner]
    outlines, is_corner = outlines.keep(has_free), is_corner[has_free]
    is_free = outlines.support == Support.FREE
    continues = is_free & is_free[outlines.previous]
    start = outlines.run_start(is_free & ~continues)
    are_several = outlines.total(start < 0) > 0  # free all round

    edges = np.flatnonzero(is_free & (start >= 0))
    starts, run = np.unique(start[edges], return_inverse=True)
    panel, runs = outlines.owner[starts], len(starts)
    chord = group_sum(run, outlines.edge[edges], runs)
    at_corner = np.bincount(run, (is_corner | is_corner[outlines.following])[edges], runs) > 0
    length = np.bincount(run, abs(outlines.edge[edges]), runs)
    is_small = at_corner & (length <= SMALL_CUT_OUT * width[panel])
    counts = ~is_small | (np.bincount(panel, is_small, count) > _MAX_CUT_OUTS)[panel]

    turn = np.where(continues, outlines.turn, 0.0)[edges]
    rounds_corner = np.bincount(run, turn, runs) > NEW_SIDE_TURN
    rounds_corner[run[turn > NEW_SIDE_TURN]] = True
    total = group_sum(panel[counts], chord[counts], count)
    alignment = (direction(chord) * direction(total)[panel].conj()).real
    # Opposite sides of equal length cancel, and what is left of their sum points anywhere.
    are_several[panel[counts & (rounds_corner | (alignment < np.cos(_SAME_SIDE_ANGLE)))]] = True
    return FreeSides(total, are_several)


def place_free_sides(choices: Choices, chord: Points, is_rectangular: Bools) -> tuple[Choices, Ints]:
    """The rectangles turned to have their free side at y = b or x = a, and the `FreeEdge` of each.

    The free-edge cases leave out the stress normal to the edge. Where that stress need not vanish, the
    rectangle is also kept with all edges supported, so that it is still checked.
    """
    free = chord[choices.panel] * choices.axis.conj()
    is_long = abs(free.real) > _LEAST_ALIGNMENT * abs(free)
    is_short = abs(free.imag) > _LEAST_ALIGNMENT * abs(free)
    is_outstand = is_rectangular[choices.panel] & (
        (abs(free.real) >= _WHOLE_SIDE * choices.a)
        | ((abs(free.imag) >= _WHOLE_SIDE * choices.b) & (choices.a <= _DEEP_PANEL * choices.b))
    )
    # The columns are in the order of FreeEdge.
    row, free_edge = np.nonzero(np.stack([~is_outstand, is_long, is_short], axis=1))
    # Walking anticlockwise, the side y = b runs along -x, and the side x = a along +y.
    reverse = np.select(
        [free_edge == FreeEdge.LONG, free_edge == FreeEdge.SHORT],
        [free.real[row] > 0, free.imag[row] < 0],
        False,
    )
    placed = choices.take(row)
    return placed._replace(axis=np.where(reverse, -placed.axis, placed.axis)), free_edge.astype(np.int8)
