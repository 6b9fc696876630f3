"""Planes, sheets and bays: three ways to join the panels that continue one another, and their sizes."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.classing.seams import Seams
from fepost.panels.graph import total_by
from fepost.panels.supports.sheets import sides_of

WIDEST_WEB = 4000.0  # mm; the web frames of the largest tankers stay below it
_COMPARABLE = 0.8


@dataclass(frozen=True, eq=False)
class Extent:
    """Sets of panels. All is per panel, but `is_rim`, which marks the rows at which a set ends.

    `width` and `length` are those of the rectangle with the set's `area` and `rim`.
    """

    label: Ints
    is_rim: Bools
    area: Floats
    rim: Floats
    width: Floats
    length: Floats


def _extent(seams: Seams, area: Floats, pairs: Bools) -> Extent:
    """Join the panels across these pairs. A small opening is no part of the rim."""
    label, is_rim = seams.joined(pairs), ~seams.rows(pairs)
    is_ring = seams.total(~seams.is_outer) > seams.total(seams.is_outer) / 2
    is_rim &= seams.is_outer | is_ring[seams.panel]
    whole, rim = total_by(label, area, seams.count)[label], seams.total(is_rim, label)
    return Extent(label, is_rim, whole, rim, *sides_of(whole, rim))


def planes(seams: Seams, area: Floats, is_flange: Bools) -> Extent:
    """A plane runs on over all that it meets, and round gentle bends."""
    return _up_to(seams, area, is_flange, np.zeros(len(seams.one), bool))


def sheets(seams: Seams, area: Floats, is_flange: Bools, plane: Extent, is_plating: Bools) -> Extent:
    """A sheet ends where it meets plating, or a plane that is wide or about as wide as its own."""
    is_major = plane.width[seams.met] >= np.minimum(_COMPARABLE * plane.width[seams.own], WIDEST_WEB)
    return _up_to(seams, area, is_flange, is_major | is_plating[seams.met])


def bays(seams: Seams, area: Floats, is_flange: Bools) -> Extent:
    """A bay ends at any other panel, and so crosses only stiffeners."""
    return _up_to(seams, area, is_flange, np.ones(len(seams.one), bool))


def _up_to(seams: Seams, area: Floats, is_flange: Bools, ends: Bools) -> Extent:
    is_cut = seams.rows(ends & ~seams.is_level & ~is_flange[seams.met])
    is_alike = seams.is_level & (is_flange[seams.own] == is_flange[seams.met])
    return _extent(seams, area, is_alike & ~is_cut[seams.one] & ~is_cut[seams.other])
