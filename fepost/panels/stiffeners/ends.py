"""What the mesh shows at the ends of spans: a cut, a bracket, a weld or a snipe."""

from contextlib import suppress

import numpy as np

from fepost.model import InputError
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.cuts import corner_nodes
from fepost.panels.graph import least_by, marked, matches, max_by, sum_by, total_by
from fepost.panels.members import End
from fepost.panels.stiffeners.chains import Chains
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.segments import Segments

_IN_PLANE = np.cos(np.radians(20.0))
_RISES = 0.3  # the least share of an edge's direction that leads up the web, if it is to hold the web's end
# Points in the plane of the web, in stiffener depths from the end: into the span, and up from the plating.
_PROBES = np.array(
    [(1.05, 1.05), (-1.05, 1.05), (1.05, -0.3), (-1.05, -0.3), (0.3, 0.6), (0.02, 0.7), (-0.02, 0.7)]
)
_ALONG, _SLIGHT = 0.5, 0.1  # shares of an end force: the least along the stiffener, the most on the next node
_CASES_READ, _SHELLS_READ = 3, 1_000_000  # the least searched for end forces: cases, and shells of all cases
_NEAR = 3.0  # stiffener depths from the end, within which a bracket touches the web


def end_kinds(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> tuple[Ints, Bools]:
    """The `End` at each of these tips of spans, and whether it is only a cut that is free to deflect."""
    partner, is_gap = chains.partner[tips], segments.is_gap[tips >> 1]
    is_last = (partner < 0) & ~is_gap
    is_held, is_mirrored = _cuts(joints, segments, chains, tips)
    kind = np.where(is_gap, End.STOPS_SHORT, End.UNATTACHED)
    kind[(partner >= 0) & ~is_gap] = End.RUNS_ON
    kind[is_last & is_held] = End.HELD_CUT
    # Beyond a gap, or where it turns into a face plate, the stiffener does not go on as it is.
    is_rim = segments.is_rim
    kind[(kind == End.RUNS_ON) & is_rim[partner >> 1] & ~is_rim[tips >> 1]] = End.UNATTACHED
    kind[(kind == End.RUNS_ON) & segments.is_gap[partner >> 1]] = End.UNATTACHED
    rest = np.flatnonzero((kind == End.UNATTACHED) & is_last)
    if len(rest):
        kind[rest[_is_loaded_cut(joints, segments, chains, tips[rest])]] = End.LOADED_CUT
    rest = np.flatnonzero((kind >= End.STOPS_SHORT) & ~is_rim[tips >> 1])
    if len(rest):
        kind[rest] = _connections(joints, segments, chains, tips[rest])
    # The toe of a sniped web may touch a cut, or the toe of the next, and the web still does not run on.
    rest = np.flatnonzero((kind < End.BRACKET) & _at_open_edge(joints, segments, chains, tips))
    if len(rest):
        found = _connections(joints, segments, chains, tips[rest])
        stops = (found == End.TAPERS) | np.isin(partner[rest], tips[rest[found == End.TAPERS]])
        kind[rest[stops]] = found[stops]
    return kind, is_mirrored & is_last & ~chains.is_supported[tips]


def parted_webs(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> Ints:
    """Those of these tips within spans at which two webs of shells touch only at the plating."""
    own, onward = segments.strip[tips >> 1], segments.strip[chains.partner[tips] >> 1]
    tips = tips[(own != onward) & (onward >= 0)]
    if len(tips):
        tips = tips[_at_open_edge(joints, segments, chains, tips) & (segments.trough[tips >> 1] < 0)]
    if len(tips):
        tips = tips[_connections(joints, segments, chains, tips) > End.BRACKET]
    return tips[np.isin(chains.partner[tips], tips)]


def _at_open_edge(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> Bools:
    """Whether each tip is of a web of shells, and on an edge that only one shell has."""
    is_open = marked(len(joints.is_restrained), joints.patches.edges.nodes[joints.shell_count == 1])
    return np.asarray((segments.strip[tips >> 1] >= 0) & is_open[chains.node[tips]])


def _cuts(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> tuple[Bools, Bools]:
    """Whether each tip lies on a cut through the model, and whether that leaves it free to deflect.

    A constraint that acts all along the stiffener shows no cut across it.
    """
    node, behind = chains.node[tips], chains.node[tips ^ 1]
    tangent, normal = segments.tangent.take(tips >> 1, axis=0), segments.normal.take(tips >> 1, axis=0)
    across = cross(tangent, normal)
    axial, lateral = joints.holds(node, tangent), joints.holds(node, normal)
    turn = joints.holds(node, across, rotation=True)
    is_cut = (axial & ~joints.holds(behind, tangent)) | (lateral & ~joints.holds(behind, normal))
    is_cut |= turn & ~joints.holds(behind, across, rotation=True)
    return is_cut, ~lateral & (is_cut | (axial & turn))


def _is_loaded_cut(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> Bools:
    """Whether the plating stops at each tip, and a force along the stiffener acts there but not behind it.

    A force that also acts all over the deck or bulkhead on which the stiffener ends is a load on that.
    Loads come only with their case's results, so of a large model only the first few are searched.
    """
    node, behind, tangent = chains.node[tips], chains.node[tips ^ 1], segments.tangent[tips >> 1]
    row, edge, step = joints.edges_from(node)
    outward = tangent * (2 * (tips & 1) - 1)[:, None]
    is_outermost = ~marked(len(tips), row[dot(step, outward[row]) > _RISES])
    at, shell = joints.shells_at(edge)
    is_across = abs(dot(joints.normals(shell), tangent[row[at]])) > _ALONG
    closed, corners = row[at[is_across]], corner_nodes(joints.model, shell[is_across])
    is_cut, root = np.zeros(len(tips), bool), joints.patches.node_root
    for case in joints.model.cases[: max(_CASES_READ, _SHELLS_READ // len(joints.model.shells))]:
        if is_cut[is_outermost].all():
            break
        with suppress(InputError):  # the check reports it, unless the user leaves this case out
            for nodes, forces in (load.forces for load in case.read().loads):
                force = sum_by(root[nodes], forces, len(root))
                here, there = (abs(dot(force[each], tangent)) for each in (node, behind))
                around = abs(dot(force[root[corners]], tangent[closed, None])).min(axis=1)
                there = np.maximum(there, max_by(closed, around, len(tips), 0.0))
                is_cut |= is_outermost & (here > _ALONG * norm(force[node])) & (there < _SLIGHT * here)
    return is_cut


def _connections(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> Ints:
    """The `End` of stiffeners that stop, by what lies in the plane of the web and what rises beside it."""
    is_gap, behind = segments.is_gap[tips >> 1], chains.partner[tips ^ 1]
    own = np.where(is_gap & (behind >= 0), behind, tips)  # the tip of the stiffener itself
    row, node = own >> 1, chains.node[tips]
    inward = segments.tangent[row] * (1 - 2 * (own & 1))[:, None]
    is_two_faced = segments.side[row] == 0
    up = segments.normal[row] * np.where(is_two_faced, 1.0, segments.side[row])[:, None]
    across = unit(cross(inward, up))

    plating = joints.patches.edges.shell[joints.patches.edges.shell_start[segments.edge[row]]]
    depth = segments.depth[row] + np.nan_to_num(joints.model.shells.thickness[plating])

    def covered(rows: Ints, sign: int) -> Bools:
        frame = joints.points(node[rows]), inward[rows], sign * up[rows], depth[rows]
        found = _covered(joints, chains.node[own[rows]], across[rows], *frame)
        # What lies on both faces of the plating is no bracket, but a member that passes through it.
        above, below = found[:, :2], found[:, 2:4]
        return np.column_stack([(above & ~below).any(axis=1), below.any(axis=1), found[:, 4:]])

    is_covered, both = covered(np.arange(len(tips)), 1), np.flatnonzero(is_two_faced)
    is_covered[both] |= covered(both, -1)
    has_bracket, is_landed, is_full, reaches, passes = is_covered.T
    # Where another leg takes the corner, a knee stands on that leg.
    web = segments.strip[row]
    rows = np.flatnonzero((web >= 0) & (joints.patches.of_shell[segments.cell[row] * (web >= 0)] != web))
    if len(rows):
        start = _start_of_webs(joints, web[rows], joints.points(node[rows]), inward[rows])
        found = _covered(joints, node[rows], across[rows], start, inward[rows], up[rows], depth[rows])
        has_bracket[rows] |= found[:, 0] & ~found[:, 2]

    at, edge, step = joints.edges_from(node)
    rise = dot(step, up[at])
    rises = np.where(is_two_faced[at], abs(rise), rise) > _RISES
    of_edge, shell = joints.shells_at(edge[rises])
    at = at[rises][of_edge]
    on_plating = marked(len(tips), at[abs(dot(joints.normals(shell), across[at])) < _IN_PLANE])

    kind = np.where(
        on_plating, End.ON_PLATING, np.where(chains.is_met[tips] | is_landed, End.ON_MEMBER, End.UNATTACHED)
    )
    is_flat_strip = (segments.strip[row] >= 0) & (segments.trough[row] < 0)
    is_flat_strip &= abs(dot(joints.normals(segments.cell[row] * is_flat_strip), across)) >= _IN_PLANE
    kind[is_flat_strip & ~is_full] = End.TAPERS
    kind[is_gap] = End.STOPS_SHORT
    # A scallop leaves a gap at the root of a web that still reaches its support, or passes through it.
    kind[is_gap & reaches] = End.ON_PLATING
    kind[has_bracket & (~is_gap | reaches)] = End.BRACKET
    kind[reaches & passes & (chains.partner[tips] >= 0)] = End.RUNS_ON
    return kind


def _start_of_webs(joints: Joints, web: Ints, origin: Floats, inward: Floats) -> Floats:
    """Each `origin`, moved `inward` to where the shells of its web begin."""
    outline = joints.patches.outline
    rows = np.flatnonzero(marked(len(joints.patches), web)[outline.patch])
    end, at = matches(web, outline.patch[rows])
    ahead = dot(joints.points(outline.start[rows[at]]) - origin[end], inward[end])
    return origin + inward * np.maximum(least_by(end, ahead, len(web)), 0)[:, None]


def _covered(
    joints: Joints, node: Ints, across: Floats, origin: Floats, inward: Floats, up: Floats, depth: Floats
) -> Bools:
    """Per end and probe, whether it is in a patch in the web's plane that touches `node` or such a patch."""
    patches, outline, count = joints.patches, joints.patches.outline, len(node)

    def in_plane(end: Ints, nodes: Ints) -> tuple[Ints, Ints]:
        rows = np.flatnonzero(marked(len(patches.node_root), nodes)[outline.start])
        at, row = matches(nodes, outline.start[rows])
        end, row = end[at], rows[row]
        is_in = abs(dot(joints.normals(outline.shell[row]), across[end])) >= _IN_PLANE
        pairs = np.unique(end[is_in].astype(np.int64) * len(patches) + outline.patch[row[is_in]])
        return pairs // len(patches), pairs % len(patches)

    def edges_of(patch: Ints) -> tuple[Ints, Ints]:
        rows = np.flatnonzero(marked(len(patches), patch)[outline.patch])
        at, row = matches(patch, outline.patch[rows])
        return at, rows[row]

    if not count:
        return np.zeros((0, len(_PROBES)), bool)
    end, patch = in_plane(np.arange(count), node)
    pair, row = edges_of(patch)
    end, nodes = end[pair], outline.start[row]
    is_near = norm(joints.points(nodes) - origin[end]) <= _NEAR * depth[end]
    end, patch = in_plane(np.append(end[is_near], np.arange(count)), np.append(nodes[is_near], node))

    # A point is inside if a ray from it crosses the outline an odd number of times.
    pair, row = edges_of(patch)
    of = end[pair]
    (x0, y0), (x1, y1) = (
        [dot(joints.points(nodes[row]) - origin[of], axis[of]) / depth[of] for axis in (inward, up)]
        for nodes in (outline.start, outline.end)
    )
    found = []
    for x, y in _PROBES:
        crosses = ((y0 > y) != (y1 > y)) & (((x0 - x) * (y1 - y) > (x1 - x) * (y0 - y)) == (y1 > y0))
        found.append(marked(count, end[total_by(pair, crosses, len(end)) % 2 == 1]))
    return np.column_stack(found)
