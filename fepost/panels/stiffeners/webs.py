"""Segments from stiffeners modelled in shells, with mid-plane sizes turned into those of the profile."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.graph import argmax_by, least_by, marked, matches, max_by, run_starts, total_by
from fepost.panels.members import Profile
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import MOST, nearest_within, rims_of
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.sections import placed_walls, wall_table
from fepost.panels.stiffeners.segments import SIZES, Fault, Segments, flanged, segments_between, weakness
from fepost.panels.stiffeners.strips import Strips
from fepost.panels.topology.messages import about

_FLANGED_SHARE = 0.7  # of the top; a flange may stop short of the ends
_ROD_FLANGE_RATIO = 6.0  # breadth over thickness, taken for a flange of which only the area is known
_ALIKE = 0.01
_ASTRIDE = 0.45  # of an edge's length, from its middle
_UPRIGHT = np.cos(np.radians(15.1))


@dataclass(frozen=True, eq=False)
class Webs:
    """Stiffeners of shells. `of_shell` and `of_entry` give the web of a shell or a `MeshEdges.line` entry."""

    segments: Segments
    of_shell: Ints
    of_entry: Ints
    is_removed: Bools  # per patch; the walls of a U stay panels
    warnings: list[str]


def web_segments(joints: Joints, strips: Strips, barred: Bools, settings: FindingSettings) -> Webs:
    """The segments of all strips but those with a patch that is `barred`."""
    model, patches, bands, caps = joints.model, joints.patches, strips.bands, strips.caps
    rims, count, table = bands.rims, len(patches), joints.patches.edges
    is_flange = bands.is_top[caps.row]
    is_web = strips.is_web & ~strips.is_primary & ~barred
    is_web[rims.patch[caps.row[is_flange & barred[caps.patch]]]] = False
    is_flange &= is_web[rims.patch[caps.row]]
    face = _faces(joints, strips, barred, settings)
    legs = np.flatnonzero(face >= 0)

    rows = np.flatnonzero(bands.is_root & (is_web | (face >= 0))[rims.patch])
    web, edge, shell = rims.patch[rows], rims.edge[rows], rims.shell[rows]
    one, other = strips.footing.one[rows], strips.footing.other[rows]
    normal, mid_plane, plate = joints.plating(one, other)
    found = segments_between(
        joints, rims.start[rows], rims.end[rows], edge=edge, normal=normal, strip=web, cell=shell.astype(int)
    )
    of_entry = np.full(len(table.line), -1)
    if not len(rows):
        return Webs(found, np.full(len(patches.of_shell), -1), of_entry, np.zeros(count, bool), [])

    row_at = np.full(len(table.nodes), -1)
    own = np.flatnonzero((is_web[rims.patch] & (rims.is_open | caps.covers)) | marked(len(rims.edge), rows))
    row_at[rims.edge[own]] = own
    of_entry = np.append(rims.patch, -1)[row_at[table.line_edge]]
    kept = (patches.of_shell >= 0) & ~strips.is_joint
    thickness = -max_by(patches.of_shell[kept], -np.nan_to_num(model.shells.thickness[kept]), count)
    thickness[thickness <= 0] = np.nan
    flanges, guessed = _flanges(joints, strips, is_flange, row_at[table.line_edge], thickness)
    left, right, tf, underside = (column[web] for column in flanges)

    rise = dot(_inward(joints, shell, found.tangent), normal)
    found.side[:] = np.sign(rise)
    slant = np.where(abs(rise) < _UPRIGHT, abs(rise), 1.0)
    clear = bands.depth[web] - plate / 2 - found.side * mid_plane
    found.tw[:], found.tf[:], found.bf[:] = thickness[web], tf, left + right
    found.hw[:] = (clear + underside) * slant
    kind, overhang = flanged(found.tw, left, right)
    found.kind[:], found.overhang[:] = np.where(tf != 0, kind, Profile.FLAT), np.where(tf != 0, overhang, 0.0)
    found.depth[:] = found.hw + tf
    if len(legs):
        _describe_troughs(joints, found, face, thickness, bands.depth[web], plate, abs(rise), (one, other))
    found.fault[~(found.hw >= (1 - 1e-6) * found.tw) | np.isnan(found.tf)] = Fault.ODD_SHAPE
    found.is_open[:] = joints.shell_count[edge] == 2
    found.fault[strips.is_halved[rows]] = Fault.HALVED
    is_kept, owner = _one_per_edge(found, is_web, bands.length)
    owner[face[legs]], owner[legs] = legs, legs
    of_shell = _with_flanges(strips, owner, is_web & (owner >= 0), barred)
    is_removed = marked(count, patches.of_shell[of_shell >= 0]) & ~marked(count, legs, face[legs])

    finding = (
        f"Flanges of which only the area is known are taken as {_ROD_FLANGE_RATIO:g} times as wide as thick; "
        "give `profile` in a job file for line elements"
    )
    warnings = about(model, model.lines, guessed, finding)
    finding = (
        "Webs that lean by more than 15 degrees count with their height square to the plating, at shells"
    )
    warnings += about(model, model.shells, shell[(slant < 1) & is_web[web]], finding)
    if not is_kept.all():
        found = Segments(**{name: column[is_kept] for name, column in vars(found).items()})
    return Webs(found, of_shell, np.append(owner, -1)[of_entry], is_removed, warnings)


def _one_per_edge(found: Segments, is_web: Bools, length: Floats) -> tuple[Bools, Ints]:
    """Which segments count where webs stand on both faces; and per patch, the web that it is part of, or -1.

    The rule knows profiles on one face only, so the stronger stands for both. Its like becomes part of it,
    with no side. A web that is mostly opposite a stronger one is left to be checked as a plate.
    """
    web, count = found.strip, len(is_web)
    owner, edges = np.where(is_web, np.arange(count), -1), np.unique(found.edge, return_inverse=True)[1]
    rank = np.lexsort((web, weakness(found), edges))
    strongest = rank[np.flatnonzero(run_starts(edges[rank]))][edges]
    is_kept = web[strongest] == web
    sizes = np.column_stack([getattr(found, name) for name in SIZES])
    is_like = ~is_kept & np.isclose(sizes, sizes[strongest], rtol=_ALIKE).all(axis=1)
    is_lesser = is_web & (total_by(web, found.length * ~is_kept, count) >= MOST * length)
    is_twin = total_by(web, found.length * is_like, count) >= (1 - _ALIKE) * length
    owner[is_lesser] = -1
    rows = np.flatnonzero(is_like & (is_lesser & is_twin)[web] & ~is_lesser[web[strongest]])
    owner[web[rows]] = web[strongest[rows]]
    found.side[strongest[rows]] = 0.0
    return ~is_lesser[web] & (is_kept | is_lesser[web[strongest]]), owner


def _with_flanges(strips: Strips, owner: Ints, is_web: Bools, barred: Bools) -> Ints:
    """Per shell, its web: the `owner` of its patch, or for a flange that of the nearest web beneath it.

    A flange that mostly lies on something else stays a panel, and one on a top is not that of a web which
    merely ends on it.
    """
    caps, bands, joints = strips.caps, strips.bands, strips.joints
    rims, of_shell, count = bands.rims, joints.patches.of_shell, len(owner)
    web, is_top = rims.patch[caps.row], bands.is_top[caps.row]
    is_on = is_web[web] & ~bands.is_root[caps.row] & ~barred[caps.patch] & (owner[caps.patch] < 0)
    is_flange = total_by(caps.patch, rims.length[caps.row] * is_on, count) >= MOST * strips.outstands.length
    is_on &= is_flange[caps.patch] & (is_top | ~marked(count, caps.patch[is_on & is_top])[caps.patch])
    found, patch, row = np.append(owner, -1)[of_shell], caps.patch[is_on], caps.row[is_on]
    web, any_web = owner[rims.patch[row]], np.full(count + 1, -1)
    any_web[patch] = web
    found = np.maximum(found, any_web[of_shell])
    is_shared = marked(count + 1, patch[web != any_web[patch]])
    if is_shared.any():
        shells, on = np.flatnonzero(is_shared[of_shell]), is_shared[patch]
        centre = joints.model.geometry.centroid[shells]
        patch, row = patch[on], row[on]
        under = row[nearest_within(patch, rims.middle[row], of_shell[shells], centre)]
        found[shells] = owner[_beside_welds(strips, patch, row, shells, under)]
    return found


def _beside_welds(strips: Strips, flange: Ints, row: Ints, shells: Ints, under: Ints) -> Ints:
    """The web of the edge `under` each flange shell, or if that straddles a floor, the web on its side.

    The flanges lie on these rows of the rims.
    """
    bands, joints, rims = strips.bands, strips.joints, strips.bands.rims
    flange, web = np.unique([flange, rims.patch[row]], axis=1)
    weld = np.flatnonzero(rims.is_attached & ~bands.is_root & ~strips.caps.covers)
    pair, at = matches(web, rims.patch[weld])
    if not len(pair):
        return rims.patch[under]
    weld = weld[at]
    inside = rims.middle[weld] + _inward(joints, rims.shell[weld], rims.tangent[weld])
    centre = joints.model.geometry.centroid[shells]
    weld = weld[nearest_within(flange[pair], inside, joints.patches.of_shell[shells], centre)]
    reach = rims.middle[weld] - rims.middle[under]
    straddles = abs(dot(reach, rims.tangent[under])) < _ASTRIDE * rims.length[under]
    straddles &= norm(reach) < bands.depth[rims.patch[under]]
    return rims.patch[np.where(straddles, weld, under)]


def _inward(joints: Joints, shell: Ints, tangent: Floats) -> Floats:
    """Unit vectors from edges of the outline into their shells."""
    return unit(cross(joints.normals(shell) * joints.patches.shell_sign[shell, None], tangent))


def _flanges(
    joints: Joints, strips: Strips, is_flange: Bools, row_of_entry: Ints, thickness: Floats
) -> tuple[tuple[Floats, ...], Ints]:
    """Per web, its flange's reach each way, thickness and underside over the top; and the rod flanges."""
    model, bands, caps, rims = joints.model, strips.bands, strips.caps, strips.bands.rims
    count, size = rims.count, len(rims.edge)
    row, patch = caps.row[is_flange], caps.patch[is_flange]
    facing = joints.normals(rims.shell) * joints.patches.shell_sign[rims.shell, None]
    is_right = dot(model.geometry.centroid[caps.shell[is_flange]] - rims.middle[row], facing[row]) > 0
    reach = strips.outstands.depth[patch]
    left, right = (max_by(row, reach * way, size, 0.0) for way in (~is_right, is_right))
    tf = least_by(row, thickness[patch], size)
    underside = -tf / 2

    entries = np.flatnonzero(np.append(bands.is_top & rims.is_open, False)[row_of_entry])
    row, line = row_of_entry[entries], joints.patches.edges.line[entries]
    up = -_inward(joints, rims.shell[row], rims.tangent[row])
    walls = placed_walls(model, wall_table(model), line, up, facing[row])
    area = np.nan_to_num(model.section_values("area")[line])
    guess = np.sqrt(_ROD_FLANGE_RATIO * area) * ~walls.has_walls
    for way, extent in ((left, -walls.left), (right, walls.right)):
        np.maximum.at(way, row[walls.element], extent)
        np.maximum.at(way, row, guess / 2)
    # Bars on the two halves of one edge must not add up.
    a, b = (joints.points(nodes) for nodes in model.lines.nodes[line, :2].T)
    area = total_by(row, area * np.minimum(norm(b - a) / rims.length[row], 1), size)
    tf[row] = area[row] / np.maximum(left + right, 1e-9)[row]
    lowest = least_by(row[walls.element], walls.low, size)[row]
    underside[row] = np.where(np.isfinite(lowest), lowest, -tf[row] / 2)

    has_flange = np.isfinite(tf) & (tf > 0)
    is_flanged = bands.top_share(has_flange) >= _FLANGED_SHARE * bands.top_share(has_flange | rims.is_open)
    rows = np.flatnonzero(has_flange & is_flanged[rims.patch])
    rows = rows[(best := argmax_by(rims.patch[rows], -(left + right)[rows] * tf[rows], count))[best >= 0]]
    web = rims.patch[rows]
    half_web = thickness[web] / 2
    columns = np.maximum(left[rows], half_web), np.maximum(right[rows], half_web), tf[rows], underside[rows]
    return tuple(total_by(web, column, count) for column in columns), line[~walls.has_walls]


def _faces(joints: Joints, strips: Strips, barred: Bools, settings: FindingSettings) -> Ints:
    """Per patch, the face of the U stiffener that it is a leg of, or -1: a narrow band between two legs."""
    rims, count = strips.bands.rims, len(barred)
    is_top = (
        strips.bands.is_top & (strips.is_leg & ~barred)[rims.patch] & (joints.shell_count[rims.edge] == 2)
    )
    face, leg = np.full(count, -1), rims.patch[is_top]
    beyond = joints.patches.of_shell[joints.two_others(rims.edge[is_top], rims.shell[is_top])[0]]
    longest = argmax_by(leg, total_by(beyond, rims.length[is_top], count)[beyond], count)
    face[longest >= 0] = beyond[longest[longest >= 0]]
    length = total_by(beyond, rims.length[is_top] * (beyond == face[leg]), count)
    is_face = (np.bincount(face[face >= 0], minlength=count) == 2) & ~barred & ~strips.is_leg
    is_face &= 2 * joints.patches.area <= settings.stiffener_depth * length
    face[~np.append(is_face, False)[face]] = -1
    return face


def _describe_troughs(
    joints: Joints,
    found: Segments,
    face: Ints,
    thickness: Floats,
    slant: Floats,
    plate: Floats,
    rise: Floats,
    plating: tuple[Ints, Ints],
) -> None:
    """Fill in the U profiles: `hw` is a leg's clear slant breadth, and `bf` the face's breadth."""
    patches, count = joints.patches, len(face)
    rows = np.flatnonzero(face[found.strip] >= 0)
    leg, length = found.strip[rows], found.length[rows]
    trough = face[leg]
    middle = (joints.points(found.start[rows]) + joints.points(found.end[rows])) / 2
    across = unit(cross(found.tangent[rows], found.normal[rows]))
    to_face = dot(patches.centroid[trough] - middle, across)
    one, other = plating[0][rows], plating[1][rows]
    is_inside = dot(joints.model.geometry.centroid[one] - middle, across) * to_face > 0
    outside = patches.of_shell[np.where(is_inside, other, one)]

    def mean(values: Floats) -> Floats:
        return total_by(trough, values * length, count)[trough] / total_by(trough, length, count)[trough]

    # The plating outside may be cut by carlings, so its breadth comes from the length beside this leg.
    rims = rims_of(joints, marked(count, outside))
    along = np.zeros((count, 3))
    along[outside] = found.tangent[rows]
    half_length = rims.total(abs(dot(rims.tangent, along[rims.patch])) > MOST)[outside] / 2
    found.kind[rows], found.trough[rows], found.overhang[rows] = Profile.U, trough, 0.0
    found.tf[rows] = thickness[trough]
    found.tw[rows] = -max_by(trough, -np.nan_to_num(thickness[leg]), count)[trough]
    found.hw[rows] = mean(slant[rows] - (plate[rows] + found.tf[rows]) / (2 * rise[rows]))
    found.bf[rows] = 2 * patches.area[trough] / total_by(trough, length, count)[trough]
    found.depth[rows] = found.hw[rows] * rise[rows] + found.tf[rows]
    found.u_inside[rows] = 2 * mean(abs(to_face))
    # Legs so flat that the clear breadth does not reach the face are no U.
    lean = abs(found.u_inside[rows] - found.bf[rows]) / 2
    found.fault[rows[~(found.hw[rows] > 1.001 * lean)]] = Fault.ODD_SHAPE
    between = patches.area[outside] / np.maximum(half_length, 1e-9)
    found.u_between[rows] = max_by(trough, between, count)[trough]
