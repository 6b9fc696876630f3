"""The cross-sections of columns built of shells. A point in a section's plane is a complex number."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross, dot, unit
from fepost.panels.cuts import SAME_PLACE, Cuts, corner_nodes
from fepost.panels.pillars.sections import Sizes, round_sizes, wall_sizes
from fepost.panels.shapes.polygons import Points, direction, group_sum

_ROUNDNESS = 0.03  # an octagon's perimeter is 2.6% short of its circle's
_SQUARENESS = 1e-3


def section_axes(axis: Floats) -> tuple[Floats, Floats]:
    """The real and the imaginary direction in the planes across these axes."""
    y = unit(cross(axis, np.eye(3)[abs(axis).argmin(axis=1)]))
    return y, cross(axis, y)


def chords(model: Model, shell: Ints, origin: Floats, axis: Floats, x: Floats) -> tuple[Points, Points]:
    """The middle of the line in which the plane at `x` cuts each shell's mid-plane, and that line."""
    normal = model.geometry.normal[shell]
    corner = model.nodes.xyz[corner_nodes(model, shell)] - origin[:, None]
    corner += (normal * np.nan_to_num(model.shells.offset[shell])[:, None])[:, None]
    y, z = section_axes(axis)
    point = dot(corner, y[:, None]) + 1j * dot(corner, z[:, None])
    height = dot(corner, axis[:, None])
    height -= np.clip(x, height.min(axis=1), height.max(axis=1))[:, None]
    drop = height - np.roll(height, -1, axis=1)
    is_cut = height * np.roll(height, -1, axis=1) <= 0
    part = np.divide(height, drop, out=np.zeros_like(drop), where=is_cut & (drop != 0))
    point = point + part * (np.roll(point, -1, axis=1) - point)
    along = dot(normal, z) - 1j * dot(normal, y)
    reach, rows = (point * along.conj()[:, None]).real, np.arange(len(shell))
    start = point[rows, np.where(is_cut, reach, np.inf).argmin(axis=1)]
    end = point[rows, np.where(is_cut, reach, -np.inf).argmax(axis=1)]
    return (start + end) / 2, end - start


def area_and_inertia(cuts: Cuts, middle: Points, chord: Points, t: Floats) -> tuple[Floats, Floats]:
    """Per cut, the area and the least principal moment of inertia, from values per entry."""
    piece = abs(chord) * t
    area = cuts.total(piece)
    centre = group_sum(cuts.cut, cuts.share * piece * middle, len(cuts)) / np.where(area > 0, area, 1.0)
    arm = middle - centre[cuts.cut]
    polar = cuts.total(piece * (abs(arm) ** 2 + (abs(chord) ** 2 + t**2) / 12))
    square = arm**2 + (chord**2 - (t * direction(chord)) ** 2) / 12
    return area, (polar - abs(group_sum(cuts.cut, cuts.share * piece * square, len(cuts)))) / 2


def shell_sizes(middle: Points, chord: Points, t: Floats, general: Sizes) -> Sizes:
    """The rule's shape that one cut's chords make, or else `general`."""
    is_real = abs(chord) > SAME_PLACE
    middle, chord, t = middle[is_real], chord[is_real], t[is_real]
    if not len(t) or not general.inertia > 0:
        return general
    width = abs(chord)
    middle = middle - np.average(middle, weights=width)
    ends = np.stack([middle - chord / 2, middle + chord / 2], axis=1)
    radius, is_joined = abs(ends).max(), abs(ends[:, :, None, None] - ends) < SAME_PLACE
    is_round = abs(middle).min() > 0.9 * radius and (is_joined.sum(axis=(2, 3)) > 1).all()
    if is_round and abs(width.sum() / (2 * np.pi * radius) - 1) < _ROUNDNESS:
        radius = width.sum() / (2 * np.pi)
        return round_sizes(radius + t.min() / 2, radius - t.min() / 2)

    turn = direction(chord[width.argmax()]).conj()
    ends, along = ends * turn, direction(chord) * turn
    is_upright = abs(along.imag) > abs(along.real)
    if (np.minimum(abs(along.real), abs(along.imag)) > _SQUARENESS).any():
        return general
    # Mid-planes leave a notch at each corner, so a wall is carried through the one that it meets.
    is_corner = is_joined.any(axis=3) & (is_upright[:, None] != is_upright)[:, None]
    ends = ends + (is_corner * t).max(axis=2) / 2 * along[:, None] * [-1, 1]
    centre, length = ends.mean(axis=1), abs(ends[:, 1] - ends[:, 0])
    size = np.where(is_upright, [t, length], [length, t])
    return wall_sizes(np.column_stack([centre.real, centre.imag, *size]))
