"""Completion of outlines that symmetry planes cut."""

import numpy as np

from fepost.model.arrays import Bools, expand_ranges
from fepost.panels.graph import argmax_by
from fepost.panels.shapes.polygons import Polygons, direction
from fepost.panels.structure import Support

_SAME_LINE_SLOPE = 0.05
_SAME_LINE_MM = 1.0


def mirror(polygons: Polygons) -> tuple[Polygons, Bools]:
    """The polygons completed across up to two planes, and which of them close round an opening.

    Symmetry edges that are left over belong to planes that never close the figure, such as parallel ones.
    """
    has_opening = np.zeros(polygons.count, bool)
    is_cut = polygons.total(polygons.support == Support.SYMMETRY) > 0
    if not is_cut.any():
        return polygons, has_opening
    whole, cut = polygons.keep(~is_cut[polygons.owner]), polygons.keep(is_cut[polygons.owner])
    for _ in range(2):
        cut, encloses = _mirror_once(cut)
        has_opening |= encloses
    return _merged(whole, cut), has_opening


def _merged(one: Polygons, other: Polygons) -> Polygons:
    owner = np.concatenate([one.owner, other.owner])
    order = np.argsort(owner, kind="stable")
    point, support = np.concatenate([one.point, other.point]), np.concatenate([one.support, other.support])
    return Polygons(point[order], owner[order], support[order], one.count)


def _mirror_once(polygons: Polygons) -> tuple[Polygons, Bools]:
    """Reflect each polygon in the line of its longest symmetry edge."""
    point, edge, count = polygons.point, polygons.edge, polygons.count
    edges = np.flatnonzero(polygons.support == Support.SYMMETRY)
    owner = polygons.owner[edges]
    longest = edges[argmax_by(owner, np.abs(edge[edges]), count)[owner]]
    to_line = direction(edge[longest]).conj()
    middle = (point[edges] + edge[edges] / 2 - point[longest]) * to_line
    on_line = (np.abs(np.angle(edge[edges] * to_line)) < np.pi / 4) & (
        np.abs(middle.imag) <= _SAME_LINE_MM + _SAME_LINE_SLOPE * np.abs(middle.real)
    )
    edges, owner, along = edges[on_line], owner[on_line], middle.real[on_line]

    # The chain that is kept leaves the line at `leaves` and comes back to it at `returns`.
    cut = np.unique(owner)
    leaves = polygons.following[edges[argmax_by(owner, along, count)[cut]]]
    returns = edges[argmax_by(owner, -along, count)[cut]]
    first, size = polygons.first[cut], polygons.size[cut]
    chain = (returns - leaves) % size
    encloses = np.zeros(count, bool)
    encloses[cut] = chain + np.bincount(owner, minlength=count)[cut] < size

    row, place = expand_ranges(0, 2 * chain)
    is_image = place >= chain[row]
    steps = np.where(is_image, 2 * chain[row] - place, place)
    vertex = first[row] + ((leaves - first)[row] + steps) % size[row]
    origin, line = point[leaves][row], direction(point[leaves] - point[returns])[row]
    doubled = Polygons(
        np.where(is_image, origin + (point[vertex] - origin).conj() * line**2, point[vertex]),
        cut[row],
        polygons.support[np.where(is_image, polygons.previous[vertex], vertex)],
        count,
    )
    return _merged(polygons.keep(~np.isin(polygons.owner, cut)), doubled), encloses
