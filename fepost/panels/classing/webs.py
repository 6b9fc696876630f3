"""Which panels are the flanges and the webs of primary supporting members."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats
from fepost.model.geometry import dot, norm
from fepost.panels.classing.extents import WIDEST_WEB, Extent, sheets
from fepost.panels.classing.seams import Seams
from fepost.panels.graph import total_by, weighted_sum_by
from fepost.panels.supports.sheets import sides_of

_WIDEST_OUTSTAND = 0.65  # of the greatest depth of a stiffener
_OUTSTAND_EDGE = 0.2  # the least share of a flange's perimeter that its root has, and its free edge
_WIDER = 1.1
_MISFIT = 0.2
_WIDEST_KNEE = 500.0  # mm; a triangle with legs of 1200 has 470
# Shares of a sheet's rim.
_FOOT, _LONG_FOOT, _FACED, _BOTH_EDGES = 0.25, 0.3, 0.15, 0.6


def find_flanges(seams: Seams, area: Floats, stiffener_depth: float) -> Bools:
    """The narrow outstands at whose root a web ends, and no plating runs on."""
    perimeter = seams.total(seams.is_outer)
    is_open = (seams.others == 0) & seams.is_bare
    is_outstand = sides_of(area, perimeter)[0] <= _WIDEST_OUTSTAND * stiffener_depth
    is_outstand &= seams.total(is_open & ~seams.is_mirror) >= _OUTSTAND_EDGE * perimeter
    is_web = ~seams.runs_on[seams.other] & (~is_outstand[seams.met] | seams.runs_on[seams.one])
    is_root = seams.rows(~seams.is_level & is_web) & ~seams.rows(seams.is_level & ~is_outstand[seams.met])
    return is_outstand & (seams.total(is_root) >= _OUTSTAND_EDGE * perimeter)


@dataclass(frozen=True, eq=False, kw_only=True)
class Webs:
    """Per panel, what its sheet is. `is_foot` marks the rows at which a sheet is carried by another."""

    sheet: Extent
    is_single: Bools  # it has a face plate or a free edge
    is_double: Bools  # it lies between two platings
    is_doubtful: Bools  # it may be a web
    is_foot: Bools
    is_flanged: Bools  # per row: a flange or a face plate is there


def find_webs(
    seams: Seams, area: Floats, plane: Extent, is_flange: Bools, is_lengthwise: Bools, is_across: Bools
) -> Webs:
    """Judge each narrow sheet by what lies along its rim. The last two masks hold if the heading is known.

    A first look finds the plating, however narrow, that parts a web from a bulkhead in its plane; and the
    open girders, which are no skin for another web to stand on.
    """

    def look(is_plating: Bools, is_open: Bools) -> Webs:
        sheet = sheets(seams, area, is_flange, plane, is_plating)
        return _judged(seams, plane, sheet, is_flange, is_open, is_lengthwise, is_across)

    first = look(*np.zeros((2, seams.count), bool))
    if seams.is_level.all():
        return first
    return look(~(first.is_single | first.is_double | first.is_doubtful), first.is_single)


def _enclosed(seams: Seams, sheet: Extent, chosen: Bools, among: Bools) -> Floats:
    """Per chosen panel, the area that these rows of its sheet's rim span with their middle."""
    rows = np.flatnonzero(among & sheet.is_rim & chosen[seams.panel])
    label, length, point = sheet.label[seams.panel[rows]], seams.length[rows], seams.middle[rows]
    middle = weighted_sum_by(label, point, length / total_by(label, length, seams.count)[label], seams.count)
    return total_by(label, length * dot(seams.inward[rows], middle[label] - point) / 2, seams.count)[
        sheet.label
    ]


def _judged(
    seams: Seams,
    plane: Extent,
    sheet: Extent,
    is_flange: Bools,
    is_open: Bools,
    is_lengthwise: Bools,
    is_across: Bools,
) -> Webs:
    def share(rows: Bools, of: Extent = sheet) -> Floats:
        return seams.total(rows & of.is_rim, of.label) / np.maximum(of.rim, 1e-9)

    panel, is_met = seams.panel, ~seams.is_level & ~is_flange[seams.met]
    is_alone = (seams.others == 0) & ~seams.is_mirror
    # In a symmetry plane all nodes are held, and so the constraints mark no edge of the model.
    is_mirrored = seams.total(~seams.is_held) == 0
    is_cut = (seams.is_mirror | is_alone & seams.is_held) & ~(is_mirrored[panel] & ~seams.is_bare)
    has_flange = seams.rows(is_flange[seams.met]) & ~seams.rows(is_met) & ~seams.runs_on
    is_faced = has_flange | is_alone & ~is_cut
    is_flanged = has_flange | is_faced & ~seams.is_bare

    is_square = is_met & seams.is_square
    is_on_wider = seams.rows(is_square & (plane.width[seams.met] > _WIDER * plane.width[seams.own]))
    stands = ~seams.runs_on & (seams.others > 1) & seams.rows(is_square)
    is_corner = (seams.others == 1) & is_on_wider
    is_crossed = seams.runs_on & seams.rows(is_square)
    is_foot = stands | is_corner | is_crossed
    foot, faced, cut = share(is_foot), share(is_faced), share(is_cut)

    # A corner that runs along the ship is the hull's own, as at a gunwale; one across it, the model's end.
    is_skin = is_lengthwise & ~is_mirrored | (plane.width > WIDEST_WEB) & ~is_across & ~is_mirrored
    is_end = (stands | is_corner & ~is_skin[panel]) & seams.rows(is_square & ~is_open[seams.met])
    is_side = (is_end | is_crossed) & sheet.is_rim
    pull = weighted_sum_by(
        sheet.label[panel[is_side]], seams.inward[is_side], seams.length[is_side], seams.count
    )
    is_between = norm(pull)[sheet.label] < seams.total(is_side, sheet.label) / 2
    # Slots and scallops lengthen a floor's rim, but take little from the area between its supports.
    is_slotted = is_between & (faced > 0) & (share(is_flanged) < _FACED)
    is_slotted &= abs(_enclosed(seams, sheet, is_slotted, ~is_faced) / sheet.area - 1) < _MISFIT
    rest = 1 - cut - faced * is_slotted
    is_between &= (share(is_side) >= _BOTH_EDGES * rest) & (share(is_end) >= _FOOT * rest)

    # The web in a hopper tank is wide, but lies in the plane of a frame.
    is_frame = (plane.width <= WIDEST_WEB) | (share(is_faced, plane) >= _FOOT) & ~is_lengthwise
    is_narrow = ((sheet.width <= WIDEST_WEB) | is_frame & (foot >= _FOOT)) & ~is_flange
    is_double = is_narrow & is_between & ((faced < _FOOT) | is_slotted)
    is_tie = share(is_flanged) >= _BOTH_EDGES
    is_single = (faced >= _FACED) & (foot >= _FOOT) & (share(stands | is_on_wider) >= _FACED)
    is_single |= is_tie & ((foot > 0) | (share(has_flange) >= _FOOT))
    # A knee stands on stiffeners alone.
    is_free = is_faced & ~is_flanged
    is_single |= (
        (sheet.width <= _WIDEST_KNEE)
        & (share(is_alone) > 0.99)
        & (share(is_free) >= _FACED)
        & (share(is_flanged) >= _FOOT)
    )
    is_single &= is_narrow & ~is_double
    is_doubtful = (
        is_narrow & (is_tie | (share(is_end & stands & is_on_wider) >= _LONG_FOOT)) & ~is_single & ~is_double
    )
    return Webs(
        sheet=sheet,
        is_single=is_single,
        is_double=is_double,
        is_doubtful=is_doubtful,
        is_foot=is_foot & sheet.is_rim,
        is_flanged=is_flanged,
    )
