"""Segments from the beams, bars and rods that run along the plating's edges."""

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, dot_at, norm
from fepost.panels.graph import argmax_by, marked
from fepost.panels.members import Profile, Role
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.sections import placed_walls, stacked_profiles, wall_table
from fepost.panels.stiffeners.segments import SIZES, Fault, Segments, segments_between, weakness
from fepost.panels.topology.messages import about

_BLOCK_SEGMENTS = 16384  # the many temporaries of so few stay in the processor's cache


def beam_segments(
    joints: Joints, entries: Ints, is_stiffener_shell: Bools, settings: FindingSettings
) -> tuple[Segments, Ints, list[str]]:
    """The segments of these entries of `MeshEdges.line`, one per edge; each entry's segment; warnings."""
    model, table = joints.model, joints.patches.edges
    line, line_edge = table.line[entries], table.line_edge[entries]
    is_used = marked(len(table.nodes), line_edge)
    edge, segment = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[line_edge]
    one, other, shell_count = _plating_shells(joints, edge, is_stiffener_shell)
    normal, mid_plane, thickness = joints.plating(one, other)
    nodes = table.nodes.take(edge, axis=0)
    found = segments_between(joints, nodes[:, 0], nodes[:, 1], edge=edge, normal=normal)
    is_slanted = _set_profiles(joints, found, line, segment, mid_plane, thickness)

    # A web or a sharp corner holds a bar both ways, so it cannot buckle as a stiffener does.
    fold_cosine = abs(dot_at(model.geometry.normal, one, model.geometry.normal, other))
    is_corner = (shell_count > 2) | (fold_cosine < np.cos(np.radians(settings.curved_fold_angle + 0.01)))
    found.role[is_corner] = Role.FACE_PLATE
    found.is_open[:] = shell_count == 1
    rim = np.flatnonzero(found.is_open)
    is_held = joints.holds(nodes[rim], normal[rim])
    is_halved = joints.holds(nodes[rim], cross(found.tangent[rim], normal[rim])) & ~is_held
    is_halved &= joints.holds(nodes[rim], found.tangent[rim], rotation=True)
    stands = (found.side[rim] != 0) & (is_held | (found.bf[rim] > 0))
    found.role[rim[~is_halved & ~stands]] = Role.FACE_PLATE
    found.fault[rim[is_halved]] = Fault.HALVED

    slanted = line[is_slanted & (found.role == Role.STIFFENER)[segment]]
    finding = "Webs that lean by more than 15 degrees count with their height square to the plating, at"
    return found, segment, about(model, model.lines, slanted, f"{finding} line elements")


def _set_profiles(
    joints: Joints, found: Segments, line: Ints, segment: Ints, mid_plane: Floats, thickness: Floats
) -> Bools:
    """Give each segment the profile of its weakest stack. Tells which of `line` are in a slanted one."""
    model, sections = joints.model, wall_table(joints.model)
    all_stack, stack_segment = _stacks(joints, found, line, segment)
    order, is_slanted = np.argsort(segment, kind="stable"), np.empty(len(line), bool)
    starts = np.append(np.arange(0, len(found), _BLOCK_SEGMENTS), len(found))
    entry_starts, stack_starts = (
        np.searchsorted(segment[order], starts),
        np.searchsorted(stack_segment, starts),
    )
    for block, first in enumerate(starts[:-1]):
        rows, count = slice(first, starts[block + 1]), starts[block + 1] - first
        entries = order[entry_starts[block] : entry_starts[block + 1]]
        of_stack = stack_segment[stack_starts[block] : stack_starts[block + 1]]
        own, at, stack = line[entries], segment[entries], all_stack[entries] - stack_starts[block]
        up = found.normal.take(at, axis=0)
        walls = placed_walls(model, sections, own, up, cross(found.tangent.take(at, axis=0), up))
        stacks = stacked_profiles(walls, stack, mid_plane[of_stack], thickness[of_stack])
        weakest = argmax_by(of_stack - first, weakness(stacks.profiles), count)
        for name in ("kind", *SIZES):
            getattr(found, name)[rows] = getattr(stacks.profiles, name)[weakest]
        found.depth[rows], found.side[rows] = stacks.depth[weakest], stacks.side[weakest]
        found.fault[rows][found.kind[rows] == Profile.UNKNOWN] = Fault.ODD_SHAPE
        found.fault[rows][stacks.is_shapeless[weakest]] = Fault.NO_SHAPE
        named = argmax_by(at - first, 2.0**52 * ~walls.has_walls - model.lines.ids[own], count)
        found.cell[rows] = len(model.shells) + own[named]
        is_slanted[entries] = stacks.is_slanted[stack]
    return is_slanted


def gap_segments(joints: Joints) -> Segments:
    """One segment across each gap in a support, straight on from it however the mesh leads across."""
    table, gaps = joints.patches.edges, joints.patches.edges.gaps
    edge = gaps.edge[
        argmax_by(
            gaps.of_edge,
            (table.nodes[gaps.edge] == gaps.start[gaps.of_edge, None]).any(axis=1) * 1.0,
            len(gaps),
        )
    ]
    normal = joints.normals(table.shell[table.shell_start[edge]])
    found = segments_between(
        joints, gaps.start, gaps.end, edge=edge, normal=normal, is_gap=np.ones(len(edge), bool)
    )
    found.tangent[:], found.length[:] = gaps.heading, gaps.length
    return found


def _plating_shells(joints: Joints, edge: Ints, is_stiffener_shell: Bools) -> tuple[Ints, Ints, Ints]:
    """The first and last shell at each edge, and their number, without brackets and stiffeners' ends."""
    table = joints.patches.edges
    one, other = table.shell[table.shell_start[edge]], table.shell[table.shell_start[edge + 1] - 1]
    count = joints.shell_count[edge]
    crowded = np.flatnonzero(count > 2)
    row, shell = joints.shells_at(edge[crowded])
    row, shell = row[~is_stiffener_shell[shell]], shell[~is_stiffener_shell[shell]]
    row, first, number = np.unique(row, return_index=True, return_counts=True)
    at = crowded[row]
    one[at], other[at], count[at] = shell[first], shell[first + number - 1], number
    return one, other, count


def _stacks(joints: Joints, found: Segments, line: Ints, segment: Ints) -> tuple[Ints, Ints]:
    """Each element's stack, and each stack's segment. Bars on the two halves of an edge are not stacked."""
    if joints.model.shells.nodes[:, 4:].max(initial=-1) < 0:
        return segment, np.arange(len(found))
    a, b = (joints.points(nodes) for nodes in joints.model.lines.nodes[line, :2].T)
    along = dot((a + b) / 2 - joints.points(found.start[segment]), found.tangent[segment])
    is_far_half = (norm(b - a) < 0.8 * found.length[segment]) & (along > found.length[segment] / 2)
    keys, stack = np.unique(2 * segment + is_far_half, return_inverse=True)
    return stack, keys // 2
