"""The plating as faces to draw, and in few of them: a plain panel is one, whatever its mesh."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results.findings import ResultMesh

STRAIGHT = 0.99999  # cosine between two edges of one side: a quarter of a degree
_SAME_AREA = 1e-3


class Faces(NamedTuple):
    """The faces of a mesh: the panels with the ids `plain`, then the other shells. `cell` colours each."""

    corners: Ints  # (n, 4); a triangle repeats its first corner
    cell: Ints
    plain: Ints


_KNOWN: WeakKeyDictionary[ResultMesh, Faces] = WeakKeyDictionary()  # the picture and the report both ask


def shell_corners(mesh: ResultMesh, shells: Ints | slice = slice(None)) -> Ints:
    """The four corners (n, 4) of these shells. A triangle repeats its first."""
    nodes = mesh.shell_nodes[shells, :4]
    return np.where(nodes < 0, nodes[:, :1], nodes)


def own_points(points: Floats, nodes: Ints) -> tuple[Floats, Ints]:
    """The points that `nodes` use, and `nodes` as positions among those."""
    is_used = np.zeros(len(points), bool)
    is_used[nodes] = True
    return points[is_used], (np.cumsum(is_used) - 1)[nodes] if nodes.size else nodes


def merged_faces(mesh: ResultMesh) -> Faces:
    """Faces that cover every shell once."""
    if mesh not in _KNOWN:
        ids, corners = plain_panels(mesh)
        shells = np.flatnonzero(~np.isin(mesh.panel_id[: len(mesh.shell_nodes)], ids))
        _KNOWN[mesh] = Faces(
            np.concatenate([corners, shell_corners(mesh, shells)]),
            np.concatenate([_a_cell_of_each_panel(mesh)[ids + 1], shells]),
            ids,
        )
    return _KNOWN[mesh]


def plain_panels(mesh: ResultMesh) -> tuple[Ints, Ints]:
    """The panels that one flat face covers: their ids and four corners. A triangle repeats its first."""
    (start, end), panel = mesh.outline.T, mesh.outline_panel_id
    if not len(panel):
        return np.empty(0, int), np.empty((0, 4), int)
    first = np.flatnonzero(np.diff(panel, prepend=-2))
    before = np.arange(len(panel)) - 1
    before[first] = np.append(first[1:], len(panel)) - 1
    points = mesh.points
    along = np.empty((len(panel), 3), np.float32)
    for axis, place in enumerate(np.ascontiguousarray(points.T)):
        along[:, axis] = place[end] - place[start]
    length = np.sqrt(np.einsum("ij,ij->i", along, along))
    is_corner = np.einsum("ij,ij->i", along, along.take(before, axis=0)) < STRAIGHT * length * length[before]
    count = np.add.reduceat(is_corner, first, dtype=int)
    is_one_loop = np.logical_and.reduceat(end[before] == start, first)
    is_one_loop &= np.bincount(panel[first])[panel[first]] == 1
    runs = np.flatnonzero(is_one_loop & (count >= 3) & (count <= 4))
    at = (np.cumsum(count) - count)[runs, None] + np.arange(4) % count[runs, None]
    ids, corners = panel[first[runs]], start[is_corner][at]

    # Equal areas rule out a fold, a bulge and a hollow corner.
    a, b, c, d = points[corners.T] * mesh.length_unit
    halves = np.cross(b - a, c - a) / 2, np.cross(c - a, d - a) / 2
    of_cell = mesh.panel_id + 1
    area = np.bincount(of_cell, mesh.area, minlength=panel.max() + 2)[ids + 1]
    is_plain = np.ones(len(ids), bool)
    for drawn in (np.linalg.norm(halves[0] + halves[1], axis=1), np.linalg.norm(halves, axis=2).sum(axis=0)):
        is_plain &= np.abs(drawn - area) <= _SAME_AREA * area
    # One face has one colour and one owner.
    cell = _a_cell_of_each_panel(mesh)[of_cell]
    for values in (mesh.reason, mesh.pillar_id, mesh.stiffener_id):
        is_plain &= ~np.isin(ids, mesh.panel_id[values != values[cell]])
    return ids[is_plain], corners[is_plain]


def _a_cell_of_each_panel(mesh: ResultMesh) -> Ints:
    """One cell of each panel, by panel id + 1."""
    cell = np.zeros(mesh.panel_id.max(initial=0) + 2, int)
    cell[mesh.panel_id + 1] = np.arange(len(mesh))
    return cell
