"""Meshes that meet without matching: edges split at hanging nodes, and edges tied onto a face."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import marked
from fepost.panels.settings import FindingSettings
from fepost.panels.topology.edges import EdgeTable
from fepost.panels.topology.messages import about
from fepost.panels.topology.nodes import JoinedNodes

_HOSTS_TRIED = 12


@dataclass(frozen=True, eq=False)
class Landings:
    """Open edges that are tied onto the face of another shell."""

    standing: Ints  # edges of shells at an angle to that face, which supports them
    lapped: Ints  # shells on both sides of a joint where one lies flat on the other
    warnings: list[str]


def split_at_nodes(
    xyz: Floats, start: Ints, end: Ints, nodes: Ints, reach: Floats
) -> tuple[Ints, Ints, Ints]:
    """Cut segments at those `nodes` that lie on them, within each node's `reach`.

    Returns every piece's segment, start and end; a segment that is not cut is its own one piece.
    """
    whole = np.arange(len(start))
    if not len(start) or not len(nodes):
        return whole, start, end
    span = xyz[end] - xyz[start]
    middle, radius = xyz[start] + span / 2, norm(span) / 2 * (1 - 1e-9)
    tree = KDTree(xyz[nodes], balanced_tree=False)
    near = np.flatnonzero(tree.query_ball_point(middle, radius, return_length=True))
    if not len(near):
        return whole, start, end
    found = tree.query_ball_point(middle[near], radius[near])
    segment = np.repeat(near, np.fromiter(map(len, found), np.intp))
    node = nodes[np.fromiter(chain.from_iterable(found), np.intp)]
    direction, offset = unit(span[segment]), xyz[node] - xyz[start[segment]]
    along = dot(offset, direction)
    is_on = norm(offset - along[:, None] * direction) <= reach[node]
    is_on &= (node != start[segment]) & (node != end[segment])
    owner = np.concatenate([whole, segment[is_on]])
    order = np.lexsort((np.concatenate([np.full(len(start), -np.inf), along[is_on]]), owner))
    cut, begins = owner[order], np.concatenate([start, node[is_on]])[order]
    return cut, begins, np.where(np.diff(cut, append=-1) == 0, np.roll(begins, -1), end[cut])


def tied_vertices(model: Model, joined: JoinedNodes, corners: Ints) -> Ints:
    """The tied nodes at which a shell's side or a line element may end."""
    if not model.constraints.ties:
        return np.empty(0, np.intp)
    is_vertex = marked(len(model.nodes) + 1, corners, joined.of(model.lines.nodes))[:-1]
    return np.flatnonzero(is_vertex & (joined.reach > 0))


def conforming_table(
    model: Model, joined: JoinedNodes, table: EdgeTable, tied: Ints, distance: float
) -> tuple[EdgeTable, list[str]]:
    """The table with sides split where meshes do not match, so that those which touch share their edges."""
    xyz, is_tied = model.nodes.xyz, joined.reach > 0
    if len(tied):
        glued = np.flatnonzero(is_tied[table.start] & is_tied[table.end])
        table = _split(table, glued, xyz, tied, joined.reach)
    halves = table.open_halves
    nodes = np.flatnonzero(marked(len(xyz), table.start[halves], table.end[halves]))
    split = _split(table, halves, xyz, nodes, np.full(len(xyz), distance))
    if split is table:
        return table, []
    is_closed = np.isin(split.side, table.side[halves]) & (split.shell_count[split.edge] > 1)
    return split, about(
        model,
        model.shells,
        split.shell[is_closed & ~(is_tied[split.start] & is_tied[split.end])],
        "Edges that touch with unmatched nodes and no tie were joined to find panels. "
        "Check that the solver joined them too, at shells",
    )


def _split(table: EdgeTable, halves: Ints, xyz: Floats, nodes: Ints, reach: Floats) -> EdgeTable:
    owner, start, end = split_at_nodes(xyz, table.start[halves], table.end[halves], nodes, reach)
    if len(owner) == len(halves):
        return table
    rest = ~marked(len(table.side), halves)
    return EdgeTable.of_halves(
        np.concatenate([table.start[rest], start]),
        np.concatenate([table.end[rest], end]),
        np.concatenate([table.side[rest], table.side[halves[owner]]]),
    )


def find_landings(
    model: Model, joined: JoinedNodes, table: EdgeTable, corners: Ints, settings: FindingSettings
) -> Landings:
    """Find the tied edges that are still open because they lie between the mesh lines of the other side."""
    none = np.empty(0, np.intp)
    if not model.constraints.ties:
        return Landings(none, none, [])
    xyz, geometry, is_tied = model.nodes.xyz, model.geometry, joined.reach > 0
    halves = table.open_halves
    halves = halves[is_tied[table.start[halves]] & is_tied[table.end[halves]]]
    hosts = np.flatnonzero(marked(len(corners), table.shell) & is_tied[corners].all(axis=1))
    if not len(halves) or not len(hosts):
        return Landings(none, none, [])
    tried = min(_HOSTS_TRIED, len(hosts))
    middle = (xyz[table.start[halves]] + xyz[table.end[halves]]) / 2
    host = hosts[KDTree(geometry.centroid[hosts]).query(middle, tried)[1].ravel()]
    half, middle = np.repeat(halves, tried), np.repeat(middle, tried, axis=0)
    shell, normal = table.shell[half], geometry.normal[host]

    reach = np.minimum(joined.reach[table.start[half]], joined.reach[table.end[half]])
    inside = _depth_inside(xyz[corners[host]], normal, middle)
    touches = (abs(dot(middle - geometry.centroid[host], normal)) <= reach) & (inside >= -reach)
    touches &= ~_share_a_node(model, shell, host)
    is_flat = abs(dot(geometry.normal[shell], normal)) >= np.cos(np.radians(settings.knuckle_angle))
    stands, laps = touches & ~is_flat, touches & is_flat & (inside > -settings.merge_distance)
    warnings = about(
        model,
        model.shells,
        host[stands],
        "Plating is not divided where an edge is tied onto it between its mesh lines, "
        "so its panels are larger than built, at shells",
    )
    return Landings(table.edge[half[stands]], np.concatenate([shell[laps], host[laps]]), warnings)


def _depth_inside(polygon: Floats, normal: Floats, point: Floats) -> Floats:
    """Distance from each point to the nearest side of its polygon; negative outside."""
    inward = unit(np.cross(normal[:, None], np.roll(polygon, -1, axis=1) - polygon))
    return np.where(inward.any(axis=2), dot(point[:, None] - polygon, inward), np.inf).min(axis=1)


def _share_a_node(model: Model, first: Ints, second: Ints) -> Bools:
    a, b = model.shells.nodes[first, :4, None], model.shells.nodes[second, None, :4]
    return np.asarray(((a == b) & (a >= 0)).any(axis=(1, 2)))


def idle_tie_warnings(model: Model, joined: JoinedNodes, table: EdgeTable, landings: Landings) -> list[str]:
    """A warning about the ties whose two sides were found to meet nowhere."""
    ties, count = model.constraints.ties, len(model.nodes)
    if not ties:
        return []
    is_split = np.bincount(table.side)[table.side] > 1
    is_met = marked(count, table.start[is_split], table.end[is_split], table.nodes[landings.standing])
    is_met |= np.bincount(joined.root, minlength=count) > 1
    idle = sum(not is_met[joined.root[np.concatenate(tie)]].any() for tie in ties)
    if not idle:
        return []
    return [f"{idle} of {len(ties)} ties join no shell edges that touch, and support no panel."]
