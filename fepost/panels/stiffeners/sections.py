"""The profile that the line elements on one edge make together, seen from the plating."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import cross, dot, unit
from fepost.panels.graph import argmax_by, least_by, marked, max_by, total_by
from fepost.panels.members import Profile, Profiles
from fepost.panels.stiffeners.segments import flanged

_UPRIGHT = np.cos(np.radians(15.1))
_OFF_CENTRE = 0.25  # of the depth: a section whose middle is nearer to the plating shows no side


@dataclass(frozen=True, eq=False)
class Walls:
    """Line elements' webs and flanges, by their extents up and across. The last three are per element."""

    element: Ints
    low: Floats
    high: Floats
    left: Floats
    right: Floats
    has_walls: Bools
    rise: Floats  # of the section's origin
    uprightness: Floats  # cosine of the angle between the section's nearest axis and `up`


@dataclass(frozen=True, eq=False)
class Stacks:
    """The profiles of stacks, the line elements on one edge. `is_shapeless` tells that one has no walls."""

    profiles: Profiles
    depth: Floats
    side: Floats
    is_shapeless: Bools
    is_slanted: Bools


def wall_table(model: Model) -> tuple[Ints, Floats]:
    """How many walls each section has, with a last 0 for no section; and all the walls (n, 4) in turn."""
    counts = np.array([len(section.walls) for section in model.sections] + [0])
    return counts, np.array([wall for each in model.sections for wall in each.walls], float).reshape(-1, 4)


def placed_walls(
    model: Model, sections: tuple[Ints, Floats], line: Ints, up: Floats, across: Floats
) -> Walls:
    """The walls of line elements, with each section turned to the nearest right angle.

    `sections` is the model's `wall_table`.
    """
    lines, xyz = model.lines, model.nodes.xyz
    offset, nodes = lines.offset.take(line, axis=0), lines.nodes.take(line, axis=0)
    y_axis = lines.y_axis.take(line, axis=0)
    z_axis = unit(cross(xyz.take(nodes[:, 1], axis=0) - xyz.take(nodes[:, 0], axis=0), y_axis))
    y_up, z_up = dot(y_axis, up), dot(z_axis, up)
    is_y_up = abs(y_up) >= abs(z_up) - 1e-6
    uprightness = np.where(is_y_up, y_up, z_up)
    up_sign = np.where(uprightness < 0, -1.0, 1.0)
    across_sign = np.where(np.where(is_y_up, dot(z_axis, across), dot(y_axis, across)) < 0, -1.0, 1.0)
    origin = (offset[:, 0] + offset[:, 1]) / 2
    y_origin, z_origin = dot(origin, y_axis), dot(origin, z_axis)

    counts, table = sections
    section = lines.section[line]
    element, wall = expand_ranges((np.cumsum(counts) - counts)[section], counts[section])
    y, z, size_y, size_z = (column[wall] for column in table.T)
    y, z, is_y = y + y_origin[element], z + z_origin[element], is_y_up[element]
    height, half_height = np.where(is_y, y, z) * up_sign[element], np.where(is_y, size_y, size_z) / 2
    aside, half_width = np.where(is_y, z, y) * across_sign[element], np.where(is_y, size_z, size_y) / 2
    return Walls(
        element=element,
        low=height - half_height,
        high=height + half_height,
        left=aside - half_width,
        right=aside + half_width,
        has_walls=counts[section] > 0,
        rise=dot(origin, up),
        uprightness=abs(uprightness),
    )


def stacked_profiles(walls: Walls, stack: Ints, mid_plane: Floats, thickness: Floats) -> Stacks:
    """The flat, tee or angle that each `stack` of elements makes, on plating of this `thickness`."""
    count, of_wall = len(mid_plane), stack[walls.element]
    is_shapeless = marked(count, stack[~walls.has_walls])
    number = np.bincount(of_wall, minlength=count)
    # A stack without walls reads this last row.
    low, high, left, right = (np.append(x, np.nan) for x in (walls.low, walls.high, walls.left, walls.right))
    bottom = np.where(number > 0, least_by(of_wall, walls.low, count), np.nan)
    top = np.where(number > 0, max_by(of_wall, walls.high, count), np.nan)
    depth, middle = top - bottom, (top + bottom) / 2 - mid_plane
    side = np.where(abs(middle) >= _OFF_CENTRE * depth, np.sign(middle), 0.0)

    web = argmax_by(of_wall, walls.high - walls.low, count)
    others = np.flatnonzero(~marked(len(low), web)[:-1])
    outward = (low + high)[others] * side[of_wall[others]]
    flange = np.append(others, -1)[argmax_by(of_wall[others], outward, count)]
    tw, tf = right[web] - left[web], high[flange] - low[flange]
    flange_left, flange_right = np.minimum(left[web], left[flange]), np.maximum(right[web], right[flange])
    is_on_top = top - high[flange] <= low[flange] - bottom
    slack = np.maximum(tf, thickness)
    is_flanged = np.minimum(top - high[flange], low[flange] - bottom) <= tf / 2
    is_flanged &= np.maximum(low[flange] - high[web], low[web] - high[flange]) <= slack
    is_flanged &= np.maximum(left[flange] - right[web], left[web] - right[flange]) <= tw / 2
    is_flanged &= (right[flange] - left[flange] >= tf) & (flange_right - flange_left > 1.01 * tw)
    is_flanged &= (depth - tf >= tw) & (tf > 0)
    faces_away = is_on_top == (side > 0)
    # An I, Z or channel has a third wall lying on the plating, which is left out.
    is_foot = ~marked(len(low), web, flange)[:-1]
    toe = np.where(side > 0, bottom, top)[of_wall]
    is_foot &= np.maximum(abs(walls.high - toe), abs(walls.low - toe)) <= 0.25 * depth[of_wall]
    has_foot = (number == 3) & (total_by(of_wall, is_foot, count) == 1) & (side != 0) & faces_away
    is_flanged &= ((number == 2) | has_foot) & ~is_shapeless
    is_flat = (number == 1) & (depth >= tw * (1 - 1e-6)) & ~is_shapeless
    # A tee given no offset has its flange on the plating, which tells nothing about the side.
    side[is_flanged & ~faces_away] = 0.0
    rise = total_by(stack, walls.rise, count) / np.maximum(np.bincount(stack, minlength=count), 1) - mid_plane
    side = np.where(number == 0, np.sign(rise) * (abs(rise) > thickness), side)

    centre = (left[web] + right[web]) / 2
    kind, overhang = flanged(tw, centre - flange_left, flange_right - centre)
    uprightness = least_by(stack, walls.uprightness, count)
    is_known = is_flat | is_flanged
    is_slanted = is_known & (uprightness < _UPRIGHT)
    scale, known = np.where(is_slanted, uprightness, 1.0), np.where(is_known, 1.0, np.nan)
    profiles = Profiles(
        kind=np.where(is_flanged, kind, np.where(is_flat, Profile.FLAT, Profile.UNKNOWN)),
        hw=np.where(is_flanged, depth - tf, depth) * scale * known,
        tw=tw * known,
        bf=np.where(is_flanged, flange_right - flange_left, 0.0) * known,
        tf=np.where(is_flanged, tf, 0.0) * known,
        overhang=np.where(is_flanged, overhang, 0.0) * known,
    )
    return Stacks(profiles, depth * scale, side, is_shapeless, is_slanted)
