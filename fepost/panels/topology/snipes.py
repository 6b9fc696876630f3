"""Stiffeners that stop one element short of a panel's boundary, and so divide it."""

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import argmax_by, components, marked
from fepost.panels.structure import Support
from fepost.panels.topology.edges import INTERIOR, EdgeTable, Hinges, pair_key

_STRAIGHT_ON = np.cos(np.radians(31.0))  # a regular mesh of triangles has an edge within 30 degrees


def slit_hinges(hinges: Hinges, support: Ints, patch: Ints) -> Ints:
    """The hinges at a support that has the same patch on both sides."""
    supported = np.flatnonzero(support[hinges.edge] != INTERIOR)
    return supported[patch[hinges.shell_a[supported]] == patch[hinges.shell_b[supported]]]


def outline_halves(table: EdgeTable, hinges: Hinges, support: Ints, slits: Ints) -> Bools:
    """Per half-edge, whether it is on its patch's outline."""
    on_outline = (support != INTERIOR)[table.edge]
    on_outline[hinges.a[slits]] = on_outline[hinges.b[slits]] = False
    return on_outline


def snipe_gaps(xyz: Floats, table: EdgeTable, hinges: Hinges, support: Ints, patch: Ints) -> Ints:
    """The bare edges that lead straight on from a stiffener's tip to the outline of its patch.

    A gap must be shorter than the stiffener, or a stub in a coarse mesh would count as a full support.
    """
    slits = slit_hinges(hinges, support, patch)
    stubs = slits[np.isin(support[hinges.edge[slits]], (Support.LINE, Support.JUNCTION))]
    if not len(stubs):
        return stubs
    # A place is a node of one patch, so that the edges of a web do not hide its tip on the plating.
    ends, owner = table.nodes[hinges.edge[stubs]], patch[hinges.shell_a[stubs]]
    places, place, uses = np.unique(
        pair_key(np.repeat(owner, 2), ends.ravel()), return_inverse=True, return_counts=True
    )
    stiffener = components(len(places), place[0::2], place[1::2])
    span = xyz[ends[:, 1]] - xyz[ends[:, 0]]
    length = np.bincount(stiffener[place[0::2]], norm(span))[stiffener]
    heading = np.empty((len(places), 3))
    heading[place[0::2]], heading[place[1::2]] = -unit(span), unit(span)

    near = marked(len(patch), owner)[patch][table.shell]
    outline = np.flatnonzero(near & outline_halves(table, hinges, support, slits))
    boundary = pair_key(
        np.tile(patch[table.shell[outline]], 2), np.r_[table.start[outline], table.end[outline]]
    )
    is_tip = (uses == 1) & ~np.isin(places, boundary)

    bare = np.flatnonzero(near & (support == INTERIOR)[table.edge])
    start, end = np.r_[table.start[bare], table.end[bare]], np.r_[table.end[bare], table.start[bare]]
    bare = np.tile(bare, 2)
    key = pair_key(patch[table.shell[bare]], start)
    tip = np.minimum(np.searchsorted(places, key), len(places) - 1)
    leaves = (places[tip] == key) & is_tip[tip]
    bare, start, end, tip = bare[leaves], start[leaves], end[leaves], tip[leaves]
    step = xyz[end] - xyz[start]
    alignment = dot(unit(step), heading[tip])
    is_gap = (alignment >= _STRAIGHT_ON) & (norm(step) < 0.99 * length[tip])
    is_gap &= np.isin(pair_key(patch[table.shell[bare]], end), boundary)
    # Only the straightest edge counts: a diagonal to the side of a narrow panel closes no gap.
    best = argmax_by(tip, alignment, len(places))
    best = best[best >= 0]
    return np.unique(table.edge[bare[best[is_gap[best]]]])
