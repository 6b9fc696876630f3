"""Which patches are the webs and flanges of stiffeners modelled in shells."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, unit
from fepost.panels.graph import marked, matches, weighted_sum_by
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import (
    MOST,
    Bands,
    Rims,
    find_outstands,
    longest_runs,
    measure_bands,
    nearest_within,
    rims_at,
)
from fepost.panels.stiffeners.footing import Footing, find_footing
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.legs import Legs, cut_legs, whole
from fepost.panels.structure import Support
from fepost.panels.topology.edges import pair_key

LEAST_LENGTH = 1.5  # times the depth
_ENDS = 4.0  # depths; over no more than this do the ends of a web stand on other plating
_EVEN = 1.1  # a web that is nowhere higher than this many depths has no knee
_CLOSE = 3.0  # a spacing of floors, in depths of the web that they meet
_SQUARE = 0.6  # a flange's normal has less of its web's than this
_WIDEST_FLANGE = 1.3  # an outstand, times the web's hydraulic breadth


@dataclass(frozen=True, eq=False)
class Caps:
    """Flanges on webs: outstand `patch[i]`, with its shell `shell[i]`, lies on edge `row[i]` of some rims."""

    row: Ints
    patch: Ints
    shell: Ints
    covers: Bools  # per edge of the rims: nothing but flanges is there


@dataclass(frozen=True, eq=False)
class Strips:
    """Bands that stand on plating and are shallow enough to be stiffeners. The masks are per patch.

    A web has an open or flanged top. A leg's top is a knuckle, as in a U stiffener. `is_primary` marks
    a primary web: one with stiffeners of its own, a floor, or a girder among floors. The patches are those of
    `joints`, in which stiffeners that share a plane are apart. `footing` and `is_halved`, by a symmetry
    plane, follow the rims of `bands`.
    """

    joints: Joints
    is_joint: Bools  # per shell, as in `Legs`
    footing: Footing
    is_halved: Bools
    bands: Bands
    outstands: Bands
    caps: Caps
    is_web: Bools
    is_leg: Bools
    is_primary: Bools


def hydraulic_breadth(joints: Joints, rims: Rims) -> Floats:
    """Per patch, twice its area over its perimeter: a long band's breadth."""
    return 2 * joints.patches.area / np.maximum(rims.total(np.ones(len(rims.patch), bool)), 1e-9)


def find_caps(joints: Joints, rims: Rims, outstands: Bands, settings: FindingSettings) -> Caps:
    """Find the flanges: narrow outstands that are rooted on these rims, square to their patches."""
    own, of_shell = outstands.rims, joints.patches.of_shell
    is_narrow = outstands.is_band & (outstands.depth <= settings.stiffener_depth / 2)
    is_root = outstands.is_root & is_narrow[own.patch]
    rows = np.flatnonzero(marked(len(joints.shell_count), own.edge[is_root])[rims.edge])
    at, shell = joints.shells_at(rims.edge[rows])
    row, patch = rows[at], of_shell[shell]
    roots = own.edge[is_root].astype(np.int64) * rims.count + own.patch[is_root]
    is_cap = np.isin(rims.edge[row].astype(np.int64) * rims.count + patch, roots)
    is_cap &= abs(dot(joints.normals(shell), joints.normals(rims.shell[row]))) < _SQUARE
    is_cap &= outstands.depth[patch] <= _WIDEST_FLANGE * hydraulic_breadth(joints, rims)[rims.patch[row]]
    # An outstand that stands on plating is a flat bar itself.
    stands = marked(
        len(own.edge), np.flatnonzero(is_root)[joints.stands(own.edge[is_root], own.shell[is_root])]
    )
    is_cap &= (own.total(stands) < MOST * outstands.length)[patch]
    number = np.bincount(row[is_cap], minlength=len(rims.edge))
    covers = (number > 0) & (number == joints.shell_count[rims.edge] - 1)
    return Caps(row[is_cap], patch[is_cap], shell[is_cap], covers)


def find_strips(joints: Joints, settings: FindingSettings) -> Strips:
    """Find the shells that may be the webs of stiffeners, or the legs of U stiffeners."""
    strips = _measured(joints, whole(joints.patches), settings)
    bands, outline = strips.bands, joints.patches.outline
    is_simple = strips.is_web & (bands.highest <= _EVEN * bands.depth)
    is_simple |= strips.outstands.is_band & (strips.outstands.highest <= _EVEN * strips.outstands.depth)
    is_open = (joints.shell_count == 1)[outline.edge] & (outline.support <= Support.LINE)
    may_join = marked(len(is_simple), outline.patch[is_open], bands.rims.patch[strips.caps.covers])
    may_join &= _at_junctions(joints) & ~is_simple & (joints.patches.reason == 0)
    rims = rims_at(joints, np.flatnonzero(may_join[outline.patch]))
    covers = find_caps(joints, rims, strips.outstands, settings).covers
    stands = find_footing(joints, rims.edge, rims.shell).stands & ~covers
    legs = cut_legs(joints, rims, stands, rims.is_open | covers, settings)
    if legs.patches is joints.patches:
        return strips
    return _measured(Joints(joints.model, legs.patches), legs, settings)


def _at_junctions(joints: Joints) -> Bools:
    outline = joints.patches.outline
    return marked(len(joints.patches), outline.patch[outline.support == Support.JUNCTION])


def _measured(joints: Joints, legs: Legs, settings: FindingSettings) -> Strips:
    patches, outline, outstands = joints.patches, joints.patches.outline, find_outstands(joints)
    count = len(patches)
    own, is_shallow = outstands.rims, outstands.is_band & (outstands.depth <= 1.01 * settings.stiffener_depth)
    beside = patches.of_shell[joints.shells_at(own.edge[outstands.is_root & is_shallow[own.patch]])[1]]
    has_top = marked(count, outline.patch[outline.support == Support.KNUCKLE], beside)
    is_cut = marked(count + 1, legs.of_row)[:-1]
    chosen = (_at_junctions(joints) & has_top) | is_cut
    rims = rims_at(joints, np.flatnonzero((chosen[outline.patch] & outline.is_outer) | (legs.of_row >= 0)))
    caps = find_caps(joints, rims, outstands, settings)

    footing = find_footing(joints, rims.edge, rims.shell)
    # In a symmetry plane, a web stands on half the plating.
    half = np.flatnonzero((rims.support == Support.JUNCTION) & (joints.shell_count[rims.edge] == 2))
    half = half[joints.holds(patches.edges.nodes[rims.edge[half]], joints.normals(rims.shell[half]))]
    is_halved = marked(len(rims.edge), half)
    stands, leg = (footing.stands | is_halved) & ~caps.covers, legs.of_row[rims.row]
    is_root = (leg >= 0) | longest_runs(rims, stands & ~is_cut[rims.patch])
    rims = replace(rims, patch=np.where(leg >= 0, leg, rims.patch))
    bands = measure_bands(joints, rims, is_root)

    is_strip = bands.is_band & (bands.mean_depth <= settings.stiffener_depth * (1 + 1e-6))
    is_strip &= bands.length >= LEAST_LENGTH * (1 - 1e-6) * bands.mean_depth
    # A flange stands on its web only where a bracket backs it, and a web that holds other plating is two.
    is_strip &= rims.total(bands.is_root & stands) >= MOST * bands.length
    is_strip &= rims.total(stands & ~bands.is_root & ~bands.is_top) <= _ENDS * bands.mean_depth
    is_web = is_strip & (bands.top_share(rims.is_open | caps.covers) >= MOST)
    is_fold = rims.is_attached & (rims.support == Support.KNUCKLE) & (joints.shell_count[rims.edge] == 2)
    is_leg = is_strip & ~is_web & (bands.top_share(is_fold) >= MOST)
    is_leg &= rims.total(bands.is_root & footing.is_plain) >= MOST * bands.length
    is_web = _on_plating(joints, bands, footing, is_web)
    is_primary = _stiffened(joints, bands, footing, is_web) | _floors(joints, bands, is_web, settings)
    is_primary |= _among_floors(joints, bands, is_web & ~is_primary)
    return Strips(
        joints, legs.is_joint, footing, is_halved, bands, outstands, caps, is_web, is_leg, is_primary
    )


def _on_plating(joints: Joints, bands: Bands, footing: Footing, is_web: Bools) -> Bools:
    """These webs, less those that only continue a deep plate, and the arms of a cross or star of strips."""
    rims, of_shell = bands.rims, joints.patches.of_shell
    is_backed = (footing.opposite >= 0) & ~is_web[of_shell[footing.opposite]]
    is_web = is_web & (rims.total(bands.is_root & is_backed) < MOST * bands.length)
    on_strip = ~footing.is_plain & (is_web[of_shell[footing.one]] | is_web[of_shell[footing.other]])
    return is_web & (rims.total(bands.is_root & on_strip) < MOST * bands.length)


def _floors(joints: Joints, bands: Bands, is_web: Bools, settings: FindingSettings) -> Bools:
    """The tapered webs on which a much shallower one ends in their own plane, as a frame does."""
    rims = bands.rims
    rows = np.flatnonzero((is_web & (bands.mean_depth > _EVEN * bands.depth))[rims.patch])
    at, shell = joints.shells_at(rims.edge[rows])
    web, other = rims.patch[rows[at]], joints.patches.of_shell[shell]
    is_frame = is_web[other] & (settings.primary_depth_ratio * bands.depth[other] <= bands.highest[web])
    is_frame &= (other != web) & (
        abs(dot(joints.normals(shell), joints.normals(rims.shell[rows[at]]))) > _SQUARE
    )
    return marked(rims.count, web[is_frame])


def _among_floors(joints: Joints, bands: Bands, is_web: Bools) -> Bools:
    """The webs that are closely met by plates no deeper than themselves, as a keelson is by its floors."""
    patches, rims, count = joints.patches, bands.rims, bands.rims.count
    root = np.flatnonzero(bands.is_root & is_web[rims.patch])
    along = unit(weighted_sum_by(rims.patch[root], rims.tangent[root], rims.length[root], count))
    edges = np.flatnonzero((joints.shell_count > 2) & ~marked(len(joints.shell_count), rims.edge[root]))
    at, shell = joints.shells_at(edges)
    on_web = np.append(is_web, False)[patches.of_shell[shell]]
    one, other = matches(at[on_web], at[~on_web])
    web, shell, edge = patches.of_shell[shell[on_web][one]], shell[~on_web][other], edges[at[on_web][one]]
    rows = np.flatnonzero(abs(dot(joints.normals(shell), along[web])) > _SQUARE)
    rows = rows[np.unique(pair_key(web[rows], patches.of_shell[shell[rows]]), return_index=True)[1]]

    def is_close(met: Ints) -> Bools:
        """A floor is a plate on each face."""
        return np.asarray(bands.length < _CLOSE * bands.mean_depth * np.bincount(met, minlength=count) / 2)

    rows = rows[is_close(web[rows])[web[rows]]]
    web, floor, outline = web[rows], patches.of_shell[shell[rows]], patches.outline
    near = np.flatnonzero(marked(count, floor)[outline.patch])
    pair, at = matches(floor, outline.patch[near])
    if not len(pair):
        return np.zeros(count, bool)
    weld = joints.points(patches.edges.nodes[edge[rows], 0])
    foot = root[nearest_within(rims.patch[root], rims.middle[root], web, weld)][pair]
    reach, depth = joints.points(outline.start[near[at]]) - rims.middle[foot], bands.mean_depth[web[pair]]
    facing = joints.normals(rims.shell[foot]) * patches.shell_sign[rims.shell[foot], None]
    is_above = dot(reach, cross(facing, rims.tangent[foot])) > _EVEN * depth
    return is_close(web[~marked(len(web), pair[is_above & (abs(dot(reach, facing)) < depth)])])


def _stiffened(joints: Joints, bands: Bands, footing: Footing, is_web: Bools) -> Bools:
    """The webs with a bar across them, or with another web standing on them."""
    if not is_web.any():
        return is_web
    rims, patches = bands.rims, joints.patches
    is_root = bands.is_root & is_web[rims.patch]
    edges = patches.edges.line_edge
    edges = edges[joints.shell_count[edges] == 2]
    one, other = (patches.edges.shell[patches.edges.shell_start[edges] + step] for step in (0, 1))
    is_level = abs(dot(joints.normals(one), joints.normals(other))) > _SQUARE
    # The root of a leg runs on over the end of another, which it does not stiffen.
    is_root &= patches.of_shell[rims.shell] == rims.patch
    below = np.append(footing.one[is_root], footing.other[is_root])
    return is_web & marked(
        rims.count, patches.of_shell[np.concatenate([one[is_level], other[is_level], below])]
    )
