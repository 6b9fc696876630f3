"""The plate that stands for the plating at each station.

A cut supports nothing, so a plate is as long as the whole strip that it is part of.
"""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import unit
from fepost.panels.graph import argmax_by, label_count, marked, max_by, total_by
from fepost.panels.lengths.nearby import within
from fepost.panels.lengths.sides import Sides, Stations, mean_widths
from fepost.panels.lengths.widths import Widths
from fepost.panels.shapes.free_edges import NEW_SIDE_TURN, SMALL_CUT_OUT
from fepost.panels.shapes.slots import HOLLOW, WIDENING
from fepost.panels.structure import FreeEdge

# Where strips meet in an L, a T or a cross, they buckle as a strip this share of their circle wide, or less.
_BULGE = 0.9
# A ray that is longer than both of these runs along the plating, not across it.
_ACROSS_REACHES, _ACROSS_DIAMETERS = 2.02, 1.21
_NOSE = 0.35  # of the free edge's greatest distance from a support
_MIDDLE_OF_END = 0.8  # likewise
# A bracket's stress gathers towards its toes, and it buckles as an outstand twice as long as its free edge.
_RIMS = 2.0
_ENDLESS = 20.0  # a over b, at which no buckling factor gains 1 % from the ends but that of shear
# Plating this many thicknesses wide yields long before it buckles, even as an outstand.
_STOCKY = 8.0
_TIP = 0.75  # of the panel's mean width


@dataclass(frozen=True, eq=False)
class Plates:
    """Plates `width` across and `length` along. `across` leads to the free edge, if there is one."""

    station: Ints
    width: Floats
    length: Floats
    centre: Floats
    across: Floats
    rim: Floats  # the length over which that edge is free to bow out; 0 for none

    @property
    def free_edge(self) -> Ints:
        is_long = self.length >= (1 - 1e-6) * self.width
        return np.where(self.rim > 0, np.where(is_long, FreeEdge.LONG, FreeEdge.SHORT), 0).astype(np.int8)

    def take(self, rows: Ints | Bools) -> "Plates":
        return Plates(**{name: column[rows] for name, column in vars(self).items()})


def lay_plates(
    sides: Sides, stations: Stations, widths: Widths, area: Floats, thickness: Floats, is_mirrored: Bools
) -> Plates:
    """The widest plates of each step, by panel. A panel that is anywhere free on both sides has none."""
    panel, count = sides.panel[stations.side], len(area)
    rim, widening = _rims_and_slots(sides, stations, widths, is_mirrored)
    # Two symmetry planes, which is the most that can close a panel, make it four times as large.
    held = _between_sides(sides, stations, widths, area * np.where(is_mirrored, 4, 1), widening)
    free, unheld = _at_free_edges(sides, stations, widths, rim)
    free = _widest(free, stations)
    plates = Plates(**{name: np.concatenate([each, vars(free)[name]]) for name, each in vars(held).items()})

    of, breadth = panel[plates.station], np.minimum(plates.width, plates.length)
    is_tip = breadth < np.minimum(_STOCKY * thickness, _TIP * mean_widths(sides, area))[of]
    kept = np.flatnonzero(~is_tip & ~marked(count, panel[unheld])[of])
    return plates.take(kept[np.argsort(of[kept], kind="stable")])


def _rims_and_slots(
    sides: Sides, stations: Stations, widths: Widths, is_mirrored: Bools
) -> tuple[Floats, Floats]:
    """Per side, its free edge's length, or 0 if held or bridged; per panel, what slots add to its width."""
    runs, run = label_count(sides.run), sides.run
    rim = total_by(run, sides.length * sides.is_free, runs)[run] * np.where(is_mirrored[sides.panel], 2, 1)
    width = max_by(run[stations.side], np.nan_to_num(widths.diameter, posinf=0.0), runs)[run]
    is_small = rim <= SMALL_CUT_OUT * width
    is_slot = (total_by(run, sides.turn, runs)[run] < HOLLOW) & (rim <= width) & ~sides.on_hole & ~is_small
    return rim * ~(is_small | is_slot), WIDENING * max_by(sides.panel, rim * is_slot, len(is_mirrored), 0.0)


def _between_sides(
    sides: Sides, stations: Stations, widths: Widths, area: Floats, widening: Floats
) -> Plates:
    """Plates that are held all round, as wide as the circles over a buckle, and of the whole panel's area."""
    spans = widths.spans & np.isfinite(widths.diameter) & ~sides.on_hole[stations.side]
    at = np.flatnonzero(spans & ~sides.is_free[stations.side])
    side, diameter = stations.side[at], widths.diameter[at]
    centre = stations.point[at] + sides.inward[side] * diameter[:, None] / 2
    circles = Plates(at, diameter, diameter, centre, sides.inward[side], np.zeros(len(at)))
    plates = _widest(circles, stations)

    panel, count = sides.panel[stations.side[plates.station]], len(plates.station)
    of, near = within(panel, plates.centre, plates.width / 2, sides.panel[side], centre)
    weight = stations.pitch[at[near]]
    mean = total_by(of, weight * diameter[near], count) / total_by(of, weight, count)
    width = np.clip(mean, _BULGE * plates.width, plates.width) + widening[panel]
    return replace(plates, width=width, length=np.maximum(area[panel] / width, width))


def _at_free_edges(sides: Sides, stations: Stations, widths: Widths, rim: Floats) -> tuple[Plates, Ints]:
    """The plates with a free edge; and the stations at which plating is free on both sides."""
    runs, at = label_count(sides.run), np.flatnonzero(rim[stations.side] > 0)
    diameter = np.nan_to_num(widths.diameter, posinf=0.0)
    side, depth, reach, diameter = stations.side[at], widths.depth[at], widths.reach[at], diameter[at]
    run, on_hole, faces_free = sides.run[side], sides.on_hole[side], widths.faces_free[at]

    farthest = max_by(run, reach, runs)[run]
    # A side's last station is next to the corner at its end.
    is_corner = (np.diff(side, append=-1) != 0) & (reach > _NOSE * farthest)
    has_corner = total_by(run, np.maximum(sides.turn[side], 0) * is_corner, runs)[run] > NEW_SIDE_TURN
    is_across = depth <= np.maximum(_ACROSS_REACHES * reach, _ACROSS_DIAMETERS * diameter)
    # Beside a hole the rule has a strip towards each side, as long as the hole.
    is_across &= ~on_hole | faces_free | (depth <= _ACROSS_DIAMETERS * reach)
    is_beside = ~is_across & has_corner
    is_end = ~is_across & ~has_corner & ~on_hole & (reach >= _MIDDLE_OF_END * farthest)
    is_unheld = np.isinf(reach) | (is_across & faces_free) | (is_end & np.isinf(depth))

    with np.errstate(invalid="ignore"):
        end = np.maximum(diameter, np.minimum(2 * farthest + stations.pitch[at], rim[side]))
        width = np.where(is_beside, reach, np.where(is_end & faces_free, _ENDLESS * end, depth))
        length = _RIMS * np.maximum(rim[side], width)
        length = np.where(has_corner, np.maximum(length, _ENDLESS * width), length)
        length = np.select([is_end, on_hole], [end, rim[side] / 2], length)
        across = -np.where(is_beside[:, None], unit(widths.to_support[at]), sides.inward[side])
        centre = stations.point[at] - across * np.minimum(width, length)[:, None] / 2
    # An edge with a free end bows like one that is up to twice as long.
    blunt = max_by(run, reach * is_corner * (sides.turn[side] > 0), runs)[run] / np.maximum(farthest, 1.0)
    bowing = np.where(is_end | on_hole, length, rim[side] * (1 + has_corner * blunt))
    plates = Plates(at, width, length, centre, across, bowing)
    return plates.take((is_across | is_beside | is_end) & ~is_unheld), at[is_unheld]


def _widest(plates: Plates, stations: Stations) -> Plates:
    """One plate for each step: the widest, or of equal ones the most central."""
    steps, step = np.unique(stations.step[plates.station], return_inverse=True)
    breadth = np.minimum(plates.width, plates.length)
    return plates.take(
        argmax_by(step, breadth * (1 - 1e-3 * stations.off_centre[plates.station]), len(steps))
    )
