"""Finds where the cells of one mesh lie in another mesh of the same structure."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.model.arrays import Floats, Ints
from fepost.results.findings import ResultMesh

_PARALLEL = np.cos(np.radians(30))
# The facets of two meshes of one curve stand apart by up to this share of an element's size.
_SAG = 0.06
_REACH = 10.0, 100.0  # least and most distance off a cell, mm
_SETTLED = 0.5  # mm; a cell this near ends the search
_NEIGHBOURS = 1, 4, 32
_PAIRS_AT_ONCE = 200_000


@dataclass(frozen=True, eq=False)
class Pieces:
    """Facets of four corners or segments of two, in mm, each standing for a cell."""

    cell: Ints
    corners: Floats
    centre: Floats
    direction: Floats  # a facet's normal, or along a segment
    extent: Floats  # area or length

    def __len__(self) -> int:
        return len(self.cell)


def facets(mesh: ResultMesh, cells: Ints) -> Pieces:
    """The shells among `cells`."""
    cells = cells[cells < len(mesh.shell_nodes)]
    corners = mesh.points[_four_corners(mesh, cells)] * mesh.length_unit
    is_triangle = mesh.shell_nodes[cells, 3:4] < 0
    centre = (corners.sum(axis=1) - is_triangle * corners[:, 3]) / (4 - is_triangle)
    area = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    return Pieces(cells, corners, centre, *_unit(area))


def segments(mesh: ResultMesh, cells: Ints) -> Pieces:
    """The line elements among `cells`."""
    cells = cells[cells >= len(mesh.shell_nodes)]
    return _between(mesh, cells, mesh.line_nodes[cells - len(mesh.shell_nodes), :2])


def shell_edges(mesh: ResultMesh, cells: Ints) -> Pieces:
    """The edges of the shells among `cells`: a beam lies along them where it replaces a strip of shells."""
    cells = cells[cells < len(mesh.shell_nodes)]
    nodes = _four_corners(mesh, cells)
    ends = np.stack([nodes, np.roll(nodes, -1, axis=1)], axis=2).reshape(-1, 2)
    return _between(mesh, np.repeat(cells, 4), ends)


def locate(sought: Pieces, among: Pieces) -> Ints:
    """For each piece, the cell of `among` that holds its centre and is parallel to it; -1 for none."""
    found, nearest = np.full(len(sought), -1), np.full(len(sought), np.inf)
    if not len(sought) or not len(among):
        return found
    radius = np.sqrt(((among.corners - among.centre[:, None]) ** 2).sum(axis=2).max(axis=1))
    # A tree for each size, or the many small cells of a refined zone would hide a large one beside it.
    size = np.log2(np.maximum(radius, 1.0)).astype(int)
    classes = [np.flatnonzero(size == each) for each in np.argsort(-np.bincount(size)) if each in size]
    trees = [KDTree(among.centre[rows], balanced_tree=False, compact_nodes=False) for rows in classes]
    for count in _NEIGHBOURS:
        for rows, tree in zip(classes, trees, strict=True):
            pending, reach = np.flatnonzero(nearest > _SETTLED), radius[rows].max() + _REACH[1]
            for part in np.array_split(pending, 1 + len(pending) * count // _PAIRS_AT_ONCE):
                _, near = tree.query(sought.centre[part], range(1, count + 1), distance_upper_bound=reach)
                which, rank = np.nonzero(near < len(rows))
                gaps = np.full(near.shape, np.inf)
                gaps[which, rank] = _gap(sought, part[which], among, rows[near[which, rank]])
                best = gaps.argmin(axis=1)
                better = np.flatnonzero(gaps.min(axis=1) < nearest[part])
                nearest[part[better]] = gaps[better, best[better]]
                found[part[better]] = among.cell[rows[near[better, best[better]]]]
    return found


def _gap(sought: Pieces, own: Ints, among: Pieces, other: Ints) -> Floats:
    """How far each centre is from its candidate; infinite where it does not lie on it."""
    point, direction, extent = sought.centre[own], among.direction[other], among.extent[other]
    offset = point - among.centre[other]
    along = _dot(offset, direction)
    if among.corners.shape[1] == 2:
        off = np.linalg.norm(offset - along[:, None] * direction, axis=1)
        beyond, size = np.abs(along) - extent / 2, np.maximum(extent, sought.extent[own])
    else:
        corners = among.corners[other]
        outward, _ = _unit(np.cross(np.roll(corners, -1, axis=1) - corners, direction[:, None]))
        off, beyond = np.abs(along), _dot(point[:, None] - corners, outward).max(axis=1)
        size = np.sqrt(np.maximum(extent, sought.extent[own]))
    # Outside a fold there is a wedge that belongs to neither facet.
    lies_on = (off <= np.clip(_SAG * size, *_REACH)) & (beyond <= _SETTLED + off / 4)
    lies_on &= np.abs(_dot(sought.direction[own], direction)) >= _PARALLEL
    return np.where(lies_on, off + np.maximum(beyond, 0), np.inf)


def _four_corners(mesh: ResultMesh, shells: Ints) -> Ints:
    nodes = mesh.shell_nodes[shells, :4]
    return np.where(nodes < 0, nodes[:, :1], nodes)


def _between(mesh: ResultMesh, cells: Ints, nodes: Ints) -> Pieces:
    ends = mesh.points[nodes] * mesh.length_unit
    return Pieces(cells, ends, ends.mean(axis=1), *_unit(ends[:, 1] - ends[:, 0]))


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i", first, second)


def _unit(vectors: Floats) -> tuple[Floats, Floats]:
    length = np.sqrt(_dot(vectors, vectors))
    return vectors / np.where(length > 0, length, 1.0)[..., None], length
