"""Which shells make up each column: those that the user declares, and free-standing boxes and tubes."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import dot, unit
from fepost.panels.cuts import corner_nodes
from fepost.panels.graph import argmax_by, components, label_count, marked, sum_by
from fepost.panels.pillars.holds import outer
from fepost.panels.structure import Patches, Support

_PRISM_TOLERANCE = 1e-3  # the mean square of the normals' part along the axis
_LEAST_SPREAD = 0.02  # the same across the axis, below which the shells are one flat plate


def closed_prisms(model: Model, patches: Patches) -> Bools:
    """Which shells form a box or tube: plating closed round an axis, with nothing attached along it."""
    outline, edges = patches.outline, patches.edges
    is_knuckle = outline.support == Support.KNUCKLE
    first = edges.shell_start[outline.edge[is_knuckle]]
    left, right = patches.of_shell[edges.shell[first]], patches.of_shell[edges.shell[first + 1]]
    is_plating = (left >= 0) & (right >= 0)  # a stiffener's shells are in no patch
    is_knuckle[is_knuckle.copy()], left, right = is_plating, left[is_plating], right[is_plating]
    is_folded = marked(len(patches), left, right) | patches.is_curved | (patches.reason != 0)
    shell = np.flatnonzero(np.append(is_folded, False)[patches.of_shell])
    if not len(shell):
        return np.zeros(len(model.shells), bool)
    sheet = np.full(len(patches), -1)
    sheet[is_folded] = np.unique(components(len(patches), left, right)[is_folded], return_inverse=True)[1]
    spread, axes = _normal_spread(model, shell, sheet[patches.of_shell[shell]])
    rim = np.flatnonzero(~is_knuckle & is_folded[outline.patch])
    of, xyz = sheet[outline.patch[rim]], model.nodes.xyz
    is_lengthwise = abs(dot(unit(xyz[outline.end[rim]] - xyz[outline.start[rim]]), axes[of, :, 0])) > np.sqrt(
        0.5
    )
    is_prism = (spread[:, 0] < _PRISM_TOLERANCE) & (spread[:, 1] > _LEAST_SPREAD)
    is_prism &= ~marked(len(spread), of[is_lengthwise])
    return np.append(is_prism, False)[np.append(sheet, -1)[patches.of_shell]]


def divide_into_bodies(patches: Patches, is_member: Bools) -> tuple[Ints, Ints]:
    """Divide the member shells into bodies, which end at decks but not at diaphragms or rings."""
    edges, outline = patches.edges, patches.outline
    edge = expand_ranges(0, np.diff(edges.shell_start))[0]
    is_own = is_member[edges.shell]
    is_touched = marked(len(edges.nodes), edge[is_own])
    # A deck is plating that is supported somewhere else as well.
    is_elsewhere = (outline.support != Support.FREE) & ~is_touched[outline.edge]
    is_deck = marked(len(patches) + 1, outline.patch[is_elsewhere])[patches.of_shell] & ~is_member
    is_own &= ~marked(len(edges.nodes), edge[is_deck[edges.shell]])[edge]
    shell = np.flatnonzero(is_member)
    edge, row = edge[is_own], np.searchsorted(shell, edges.shell[is_own])
    is_shared = edge[1:] == edge[:-1]
    return shell, components(len(shell), row[1:][is_shared], row[:-1][is_shared])


def body_axes(model: Model, shell: Ints, body: Ints) -> tuple[Floats, Floats]:
    """Each body's centroid, and the direction of its length.

    That is the direction which lies in most of its plating, if the body is long that way; otherwise, as for
    a flat plate, it is the direction in which the body reaches furthest.
    """
    area, count = model.geometry.area[shell], label_count(body)
    weight = area / np.bincount(body, area)[body]
    centroid = sum_by(body, model.geometry.centroid[shell] * weight[:, None], count)
    corner = model.nodes.xyz[corner_nodes(model, shell)] - centroid[body, None]
    reach = _summed(body, np.einsum("n,nki,nkj->nij", weight, corner, corner))
    furthest = np.linalg.eigh(reach)[1][:, :, 2]
    spread, axes = _normal_spread(model, shell, body)
    is_prism = (spread[:, 1] > _LEAST_SPREAD) & (spread[:, 0] < _PRISM_TOLERANCE)

    # The mesh's lines give the exact direction, which an uneven outline or mesh would tilt.
    side = unit(np.roll(corner, -1, axis=1) - corner).reshape(-1, 3)
    of = np.repeat(body, 4)
    nearest = side[argmax_by(of, abs(dot(side, furthest[of])), count)]
    furthest = np.where(abs(dot(nearest, furthest))[:, None] > np.cos(np.radians(5)), nearest, furthest)
    return centroid, np.where(is_prism[:, None], axes[:, :, 0], furthest)


def _normal_spread(model: Model, shell: Ints, group: Ints) -> tuple[Floats, Floats]:
    """Eigenvalues, rising and adding up to 1, and eigenvectors of each group's normals."""
    area = model.geometry.area[shell]
    weight = area / np.bincount(group, area)[group]
    values, vectors = np.linalg.eigh(
        _summed(group, outer(model.geometry.normal[shell]) * weight[:, None, None])
    )
    return values, vectors


def _summed(group: Ints, tensors: Floats) -> Floats:
    return sum_by(group, tensors.reshape(-1, 9), label_count(group)).reshape(-1, 3, 3)
