"""Pillars, struts and cross ties built of shells."""

from dataclasses import replace

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm
from fepost.panels.cuts import (
    corner_nodes,
    cut_through,
    distinct_places,
    extent,
    highest,
    normal_stress_weights,
    shell_reach,
)
from fepost.panels.graph import argmax_by, marked, max_by
from fepost.panels.members import PillarLengths, PillarShape
from fepost.panels.pillars.bodies import body_axes, closed_prisms, divide_into_bodies
from fepost.panels.pillars.holds import holds_both_ways, linked_nodes, outer
from fepost.panels.pillars.lengths import no_pillars
from fepost.panels.pillars.of_lines import GENERAL_WARNING
from fepost.panels.pillars.sections import Sizes
from fepost.panels.pillars.slices import area_and_inertia, chords, shell_sizes
from fepost.panels.structure import Patches, Support
from fepost.panels.topology.messages import about

# What is taken for a pillar without the user's word.
_GREATEST_RADIUS = 1000.0  # mm
_LEAST_LENGTH = 8.0  # radii
_END_ZONE = 0.1  # of the length
_REASONS = (
    "",
    "pillar of shells without a complete cross-section",
    "pillar cut by a symmetry plane",
    "pillar with an end that is not held sideways",
)


def shell_pillars(model: Model, patches: Patches, declared: Bools) -> PillarLengths:
    """The pillars made of shells: those `declared`, and slender boxes and tubes between two holds."""
    is_member = declared | closed_prisms(model, patches)
    is_member &= (model.geometry.area > 0) & (patches.of_shell >= 0)
    if not is_member.any():
        return no_pillars()
    shell, body = divide_into_bodies(patches, is_member)
    origin, axis = body_axes(model, shell, body)
    count = len(origin)
    node = patches.node_root[corner_nodes(model, shell)]
    arm = model.nodes.xyz[node] - origin[body, None]
    x = dot(arm, axis[body, None])
    start, end = extent(body, x.min(axis=1), x.max(axis=1), count)
    radius = max_by(body, norm(arm - x[:, :, None] * axis[body, None]).max(axis=1), count)
    along = (x - start[body, None]) / (end - start)[body, None]
    mirrored = patches.outline.shell[patches.outline.support == Support.SYMMETRY]
    flaws = [
        marked(count, body[np.isin(shell, mirrored)]),
        ~_is_held_at_both_ends(model, patches, shell, body, node, along, axis),
    ]
    reason = np.select(flaws, [2, 3])

    is_declared = marked(count, body[declared[shell]])
    is_slender = (radius <= _GREATEST_RADIUS) & (end - start >= _LEAST_LENGTH * radius)
    is_kept = is_declared | (is_slender & (reason == 0))
    any_shell = shell[argmax_by(body, -model.shells.ids[shell].astype(float), count)]
    text = "Boxes or tubes that are not held at both ends are not checked as columns, at shells"
    warnings = about(model, model.shells, any_shell[is_slender & ~is_kept], text)
    kept = np.flatnonzero(is_kept)
    kept = kept[np.lexsort((model.shells.ids[any_shell[kept]], model.shells.instance[any_shell[kept]]))]
    if not len(kept):
        return replace(no_pillars(), warnings=tuple(warnings))
    number = np.full(count, -1)
    number[kept] = np.arange(len(kept))
    shell, member = shell[is_kept[body]], number[body[is_kept[body]]]
    columns = _columns(model, shell, member, origin[kept], axis[kept], (end - start)[kept], reason[kept])
    is_general = (columns.shape == PillarShape.GENERAL) & (columns.reason == 0)
    warnings += about(model, model.shells, any_shell[kept[is_general]], GENERAL_WARNING)
    return replace(columns, warnings=tuple(warnings))


def _is_held_at_both_ends(
    model: Model, patches: Patches, shell: Ints, body: Ints, node: Ints, along: Floats, axis: Floats
) -> Bools:
    """Whether other plating, a rigid element, a tie or constraints hold each body near both its ends."""
    count, root, held = len(axis), patches.node_root, model.constraints
    # Plating with no other support, such as a cap, holds nothing.
    outline = patches.outline
    is_own = marked(len(root), node.ravel())
    is_elsewhere = (outline.support != Support.FREE) & ~(is_own[outline.start] & is_own[outline.end])
    is_deck = marked(len(patches) + 1, outline.patch[is_elsewhere])[patches.of_shell]
    is_deck[shell] = False
    others = root[corner_nodes(model, np.flatnonzero(is_deck))]
    is_fastened = marked(len(root), others.ravel()) | linked_nodes(model, patches)

    at = np.flatnonzero(~held.is_rotation & is_own[root[held.node]])
    held_nodes, which = np.unique(root[held.node[at]], return_inverse=True)
    of_node = np.zeros((len(held_nodes), 3, 3))
    np.add.at(of_node, which, outer(held.direction[at]))
    is_held = np.ones(count, bool)
    for is_near in (along <= _END_ZONE, along >= 1 - _END_ZONE):
        of, near = body[np.nonzero(is_near)[0]], node[is_near]
        is_constrained, hold = np.isin(near, held_nodes), np.zeros((count, 3, 3))
        np.add.at(hold, of[is_constrained], of_node[np.searchsorted(held_nodes, near[is_constrained])])
        is_held &= marked(count, of[is_fastened[near]]) | holds_both_ways(hold, axis)
    return is_held


def _columns(
    model: Model, cell: Ints, member: Ints, origin: Floats, axis: Floats, length: Floats, reason: Ints
) -> PillarLengths:
    count = len(origin)
    # Diaphragms and end plates belong to the column but not to its section.
    is_wall = abs(dot(model.geometry.normal[cell], axis[member])) < 0.5
    shell, of = cell[is_wall], member[is_wall]
    low, high = shell_reach(model, shell, origin[of], axis[of])
    cuts = cut_through(of, low, high, *distinct_places(of, (low + high) / 2))
    cut_shell, cut_member = shell[cuts.piece], of[cuts.piece]
    middle, chord = chords(model, cut_shell, origin[cut_member], axis[cut_member], cuts.x[cuts.cut])
    t = model.shells.thickness[cut_shell]
    area, inertia = area_and_inertia(cuts, middle, chord, t)

    weakest = argmax_by(cuts.member, -np.nan_to_num(inertia), count)
    order = np.argsort(cuts.cut, kind="stable")
    first = np.searchsorted(cuts.cut[order], np.arange(len(cuts) + 1))
    sizes = [Sizes()] * count
    for column in np.flatnonzero(weakest >= 0):
        cut = weakest[column]
        at = order[first[cut] : first[cut + 1]]
        general = Sizes(area=area[cut], inertia=inertia[cut])
        sizes[column] = shell_sizes(middle[at], chord[at], t[at], general)
    shape, least_area, least_inertia, depth, tw, breadth, tf = np.array(sizes).T
    weight = abs(chord) * t / np.where(area > 0, area, np.nan)[cuts.cut]
    to_axial = normal_stress_weights(model, shell, axis[of])

    def stress(results: CaseResults) -> Floats:
        axial = dot(to_axial, results.membrane[shell])
        return highest(cuts.member, cuts.total(weight * axial[cuts.piece]), count)

    return PillarLengths(
        cell=cell,
        member=member,
        shape=shape.astype(int),
        length=length,
        depth=depth,
        tw=tw,
        breadth=breadth,
        tf=tf,
        area=least_area,
        inertia=least_inertia,
        centroid=origin,
        stress=stress,
        reason=np.where(least_inertia > 0, reason, 1),
        reasons=_REASONS,
    )
