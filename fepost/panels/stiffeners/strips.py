"""Which patches are the webs and flanges of stiffeners modelled in shells."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import marked
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import MOST, Bands, Rims, measure_bands, rims_of
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Support

LEAST_LENGTH = 1.5  # times the depth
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

    A web has an open or flanged top. A leg's top is a knuckle, as in a U stiffener. `has_stiffeners` marks
    a web that carries stiffeners of its own.
    """

    bands: Bands
    outstands: Bands
    caps: Caps
    is_web: Bools
    is_leg: Bools
    has_stiffeners: Bools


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
    is_cap &= ~joints.stands(rims.edge[row], shell)
    number = np.bincount(row[is_cap], minlength=len(rims.edge))
    covers = (number > 0) & (number == joints.shell_count[rims.edge] - 1)
    return Caps(row[is_cap], patch[is_cap], shell[is_cap], covers)


def find_strips(joints: Joints, outstands: Bands, settings: FindingSettings) -> Strips:
    """Find the patches that may be the webs of stiffeners, or the legs of U stiffeners."""
    patches, outline = joints.patches, joints.patches.outline
    count = len(patches)
    at_junction = marked(count, outline.patch[outline.support == Support.JUNCTION])
    own, is_shallow = outstands.rims, outstands.is_band & (outstands.depth <= 1.01 * settings.stiffener_depth)
    beside = patches.of_shell[joints.shells_at(own.edge[outstands.is_root & is_shallow[own.patch]])[1]]
    has_top = marked(count, outline.patch[outline.support == Support.KNUCKLE], beside)
    rims = rims_of(joints, at_junction & has_top)
    caps = find_caps(joints, rims, outstands, settings)

    stands = joints.stands(rims.edge, rims.shell)
    # In a symmetry plane, a web stands on half the plating.
    half = np.flatnonzero((rims.support == Support.JUNCTION) & (joints.shell_count[rims.edge] == 2))
    stands[half] = joints.holds(patches.edges.nodes[rims.edge[half]], joints.normals(rims.shell[half]))
    bands = measure_bands(joints, rims, stands & ~caps.covers)
    is_strip = bands.is_band & (bands.depth <= settings.stiffener_depth * (1 + 1e-6))
    is_strip &= bands.length >= LEAST_LENGTH * (1 - 1e-6) * bands.depth
    is_web = is_strip & (bands.top_share(rims.is_open | caps.covers) >= MOST)
    is_fold = rims.is_attached & (rims.support == Support.KNUCKLE) & (joints.shell_count[rims.edge] == 2)
    is_leg = is_strip & ~is_web & (bands.top_share(is_fold) >= MOST)
    return Strips(bands, outstands, caps, is_web, is_leg, _stiffened(joints, bands, is_web))


def _stiffened(joints: Joints, bands: Bands, is_web: Bools) -> Bools:
    """The webs with a bar across them, or with another web standing on them."""
    if not is_web.any():
        return is_web
    rims, patches = bands.rims, joints.patches
    is_root = bands.is_root & is_web[rims.patch]
    edges = patches.edges.line_edge
    edges = edges[joints.shell_count[edges] == 2]
    one, other = (patches.edges.shell[patches.edges.shell_start[edges] + step] for step in (0, 1))
    is_level = abs(dot(joints.normals(one), joints.normals(other))) > _SQUARE
    row, shell = joints.shells_at(rims.edge[is_root])
    below = shell[shell != rims.shell[is_root][row]]
    return is_web & marked(
        rims.count, patches.of_shell[np.concatenate([one[is_level], other[is_level], below])]
    )
