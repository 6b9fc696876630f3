"""How wide the plating is at each station: by a circle, by a ray, and to the nearest support.

All is measured in space, so a flange that curves or closes on itself needs no unrolling.
"""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import cross, dot, norm
from fepost.panels.graph import argmax_by
from fepost.panels.lengths.sides import Sides, Stations

_PAIRS_PER_BLOCK = 200_000
_TOUCHING = 1e-3  # mm
_STEEPEST_RAY = 0.5  # a side that lies further out of the station's plane is on another part of the surface
# A circle spans the plating if it touches the outline at points this far apart. That leaves out the circles
# in square corners, and keeps a panel's largest, which always has two points at least 120 degrees apart.
_SPANNING = np.sin(np.radians(100.0 / 2))
# In a round outline it touches all round, so there it is enough that it nearly touches the far side.
_OPPOSITE, _NEARLY = np.sin(np.radians(150.0 / 2)), 1.1


@dataclass(frozen=True, eq=False)
class Widths:
    """Per station. A distance is infinite where there is nothing to measure to."""

    diameter: Floats  # of the largest circle in the plating that touches the station
    spans: Bools  # whether that circle reaches across the plating, and does not just fill a corner
    depth: Floats  # straight across, square to the station's side
    faces_free: Bools  # whether the side straight across is free
    reach: Floats  # to the nearest support
    to_support: Floats  # the vector that leads there


def measure_widths(sides: Sides, stations: Stations, bounds: Sides) -> Widths:
    """Each station against every bound of its panel, which must have one."""
    panel = sides.panel[stations.side]
    first = np.searchsorted(bounds.panel, panel)
    count = np.searchsorted(bounds.panel, panel, side="right") - first
    block = np.cumsum(count) // _PAIRS_PER_BLOCK
    parts = []
    for rows in np.split(np.arange(len(panel)), np.flatnonzero(np.diff(block)) + 1):
        row, bound = expand_ranges(first[rows], count[rows])
        side, other = stations.side[rows][row], bounds.take(bound)
        other_start = other.start - stations.point[rows][row]
        parts.append(_nearest(row, sides.along[side], sides.inward[side], other_start, other))
    return Widths(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _nearest(
    row: Ints, along: Floats, inward: Floats, start: Floats, other: Sides
) -> tuple[Floats, Bools, Floats, Bools, Floats, Floats]:
    """The columns of `Widths` from pairs of a station, which is the origin, and another side."""

    def foot(point: Floats) -> Floats:
        return start + np.clip(dot(point - start, other.along), 0, other.length)[:, None] * other.along

    def least(distance: Floats) -> Ints:
        return argmax_by(row, -distance, row[-1] + 1)

    # The circle that touches the other side's line; if it does so beyond an end, the one through that end.
    radius = -dot(start, other.inward) / np.maximum(1 - dot(inward, other.inward), 1e-12)
    chord = foot(radius[:, None] * inward)
    diameter = _over(dot(chord, chord), dot(chord, inward), _TOUCHING)

    sideways = dot(other.along, along)
    place = -dot(start, along) / np.where(abs(sideways) > 1e-9, sideways, np.nan)
    hit = start + place[:, None] * other.along
    is_hit = (place >= -_TOUCHING) & (place <= other.length + _TOUCHING) & (dot(hit, inward) > _TOUCHING)
    is_hit &= abs(dot(hit, cross(along, inward))) <= _STEEPEST_RAY * dot(hit, inward)
    depth = np.where(is_hit, norm(hit), np.inf)

    to_support = foot(np.zeros(3))
    reach = np.where(other.is_free, np.inf, norm(to_support))
    circle, ray, near = least(diameter), least(depth), least(reach)
    faces_free = other.is_free[ray] & is_hit[ray]
    facing = np.where(norm(chord) >= _OPPOSITE * diameter, diameter, np.inf)
    spans = norm(chord[circle]) >= _SPANNING * diameter[circle]
    spans |= facing[least(facing)] < _NEARLY * diameter[circle]
    return diameter[circle], spans, depth[ray], faces_free, reach[near], to_support[near]


def _over(top: Floats, bottom: Floats, least: float) -> Floats:
    return np.divide(top, bottom, out=np.full(len(top), np.inf), where=bottom > least)
