"""Dividing patches anew, and taking the shells that are stiffeners out of the panels."""

from dataclasses import replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, unit
from fepost.panels.graph import (
    components,
    label_count,
    marked,
    pairs_within,
    run_starts,
    total_by,
    weighted_sum_by,
)
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Outline, Patches, Support
from fepost.panels.topology.edges import EdgeTable
from fepost.panels.topology.loops import trace_outline
from fepost.panels.topology.messages import Reason

_COLUMNS = ("start", "end", "patch", "shell", "support", "edge")


def without_shells(model: Model, patches: Patches, is_removed: Bools, roots: Ints) -> Patches:
    """What is left of the patches. The edges in `roots` become lines, as they are under a beam."""
    if not is_removed.any():
        return patches
    patches = divided(model, patches, np.where(is_removed, 0, -1))
    is_kept = ~marked(len(patches), patches.of_shell[is_removed])
    number = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, -1), -1)
    outline = patches.outline.of_patches(is_kept)
    outline.support[marked(len(patches.edges.nodes), roots)[outline.edge]] = Support.LINE
    return replace(
        patches,
        of_shell=number[patches.of_shell],
        area=patches.area[is_kept],
        centroid=patches.centroid[is_kept],
        normal=patches.normal[is_kept],
        is_curved=patches.is_curved[is_kept],
        reason=patches.reason[is_kept],
        outline=replace(outline, patch=number[outline.patch]),
    )


def divided(model: Model, patches: Patches, label: Ints) -> Patches:
    """The patches, cut along lines wherever the shells' `label` changes; numbered by lowest element.

    What is labelled -1 is also cut at the supports that stopped inside the patch, if they now part it.
    """
    old, count = patches.of_shell, len(patches)
    any_label = np.zeros(count + 1, label.dtype)
    any_label[old] = label
    is_cut = marked(count + 1, old[(label != any_label[old]) & (old >= 0)])
    if not is_cut.any():
        return patches
    joints = Joints(model, patches)
    edge, one, other = _hinges(joints, is_cut[old])
    is_bare = (joints.shell_count[edge] == 2) & ~np.isin(edge, patches.edges.line_edge)
    is_link = (label[one] == label[other]) & (is_bare | (label[one] >= 0))
    part = np.where(is_cut[old], count + components(len(old), one[is_link], other[is_link]), old)

    shells = np.lexsort((model.shells.ids, model.shells.instance))
    shells = shells[old[shells] >= 0]
    lowest = np.sort(np.unique(part[shells], return_index=True)[1])
    number = np.full(label_count(part) + 1, -1)
    number[part[shells[lowest]]] = np.arange(len(lowest))
    of_shell, parent, geometry = number[part], old[shells[lowest]], model.geometry
    patch, size, count = of_shell[shells], geometry.area[shells], len(parent)
    area = total_by(patch, size, count)
    facing = weighted_sum_by(patch, geometry.normal[shells], size * patches.shell_sign[shells], count)
    normal = np.where(is_cut[parent, None], unit(facing), patches.normal[parent])

    is_apart = part[one] != part[other]
    cuts = np.tile(edge[is_apart], 2), np.append(one[is_apart], other[is_apart])
    traced, is_sound = _traced(model, patches, is_cut, cuts, of_shell, normal)
    kept = patches.outline.of_patches(~is_cut[:-1])
    reason = patches.reason[parent]
    return replace(
        patches,
        of_shell=of_shell,
        area=area,
        centroid=weighted_sum_by(patch, geometry.centroid[shells], size, count) / area[:, None],
        normal=normal,
        is_curved=patches.is_curved[parent],
        reason=np.where(is_cut[parent] & ~is_sound & (reason == 0), Reason.TANGLED, reason),
        outline=_merged(replace(kept, patch=of_shell[kept.shell]), traced),
    )


def _hinges(joints: Joints, is_chosen: Bools) -> tuple[Ints, Ints, Ints]:
    """The edges between two chosen shells of one patch, with those shells."""
    table, of_shell = joints.patches.edges, joints.patches.of_shell
    at = np.flatnonzero(is_chosen[table.shell])
    edge, shell = np.searchsorted(table.shell_start, at, "right") - 1, table.shell[at]
    a, b = pairs_within(edge)
    is_inner = of_shell[shell[a]] == of_shell[shell[b]]
    return edge[a[is_inner]], shell[a[is_inner]], shell[b[is_inner]]


def _traced(
    model: Model, patches: Patches, is_cut: Bools, cuts: tuple[Ints, Ints], of_shell: Ints, normal: Floats
) -> tuple[Outline, Bools]:
    """The outlines of the pieces, from the old ones and each edge and shell of the `cuts`."""
    old, xyz, (edge, shell) = patches.outline.of_patches(is_cut[:-1]), model.nodes.xyz, cuts
    a, b = patches.edges.nodes[edge].T
    left = cross(model.geometry.normal[shell] * patches.shell_sign[shell, None], xyz[b] - xyz[a])
    is_forward = dot(left, model.geometry.centroid[shell] - xyz[a]) > 0
    start, end = (
        np.append(old.start, np.where(is_forward, a, b)),
        np.append(old.end, np.where(is_forward, b, a)),
    )
    is_joint = np.diff(patches.edges.shell_start)[edge] > 2
    support = np.append(old.support, np.where(is_joint, Support.JUNCTION, Support.LINE))
    edge, shell = np.append(old.edge, edge), np.append(old.shell, shell)
    # The rows of one shell are told apart as its sides.
    rows, order = np.arange(len(shell)), np.argsort(shell, kind="stable")
    side = 4 * shell
    side[order] += (rows - np.maximum.accumulate(rows * run_starts(shell[order]))) % 4
    table = EdgeTable(start, end, side, rows, np.arange(len(rows) + 1), rows)
    outline, is_sound = trace_outline(xyz, table, rows, support, of_shell, np.ones(len(of_shell)), normal)
    return replace(outline, edge=edge[outline.edge]), is_sound


def _merged(one: Outline, other: Outline) -> Outline:
    order = np.argsort(np.append(one.patch, other.patch), kind="stable")
    columns = {
        name: np.append(vars(one)[name], vars(other)[name]).astype(vars(one)[name].dtype)[order]
        for name in _COLUMNS
    }
    starts_loop = marked(len(order), one.loop_start[:-1], other.loop_start[:-1] + len(one.patch))
    return Outline(loop_start=np.append(np.flatnonzero(starts_loop[order]), len(order)), **columns)
