"""A coarser mesh for a panel of very many elements.

It keeps every edge of the outline, of a support and of a step in thickness, so the shape is exact. Away from
them it keeps ever fewer of the panel's own nodes, and joins them by Delaunay's rule.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import Delaunay, KDTree

from fepost.eigen.graph import components
from fepost.eigen.triangles import GAUSS, Triangles, compacted, is_among, pair_codes
from fepost.model.arrays import Bools, Floats, Ints

_STEP_IN_THICKNESS = 1.1
_ATTEMPTS = 4
_WORTH_WHILE = 0.7  # the share of the nodes that may be left


def coarsen(fine: Triangles, spacing: float, cell_count: int) -> tuple[Triangles, csr_array] | None:
    """The mesh, and the matrix that takes the mean of the cells' values over each of its triangles.

    The means are by volume, so that the membrane forces are integrated and no peak is passed over.
    None if little would be saved, or the edges cannot be kept.
    """
    thickness = fine.thickness.repeat(3)
    is_fixed = (fine.twins < 0) | (thickness > _STEP_IN_THICKNESS * thickness[fine.twins])
    is_fixed |= is_among(pair_codes(fine.sides), np.sort(pair_codes(fine.held)))
    edges = fine.sides[is_fixed]
    is_kept = _thinned(fine.points, np.union1d(edges, fine.held), spacing)
    if is_kept.mean() > _WORTH_WHILE:
        return None
    # Far corners keep the straight sides off the convex hull, where Delaunay's rule makes slivers.
    centred = fine.points - fine.points.mean(axis=0)
    points = np.vstack([centred, 3 * np.abs(centred).max() * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])])
    for _ in range(_ATTEMPTS):
        kept = np.flatnonzero(np.append(is_kept, [True] * 4))
        delaunay = Delaunay(points[kept])
        whole = Triangles(points, kept[delaunay.simplices], np.empty(0), np.empty(0, int), fine.held)
        lost = edges[~is_among(pair_codes(edges), np.sort(pair_codes(whole.sides)))]
        if not len(lost):
            break
        # A node near an edge can hide it.
        middles, lengths = points[lost].mean(axis=1), np.hypot(*(points[lost[:, 0]] - points[lost[:, 1]]).T)
        is_kept[np.concatenate(KDTree(centred).query_ball_point(middles, 0.51 * lengths)).astype(int)] = False
        is_kept[edges] = is_kept[fine.held] = True
    else:
        return None
    inside = np.flatnonzero(_is_inside(whole, fine.sides[fine.twins < 0]))
    if not np.isclose(whole.areas[inside].sum(), fine.areas.sum(), rtol=1e-6):
        return None

    samples = (GAUSS @ centred[fine.corners]).reshape(-1, 2)
    row_of = np.full(len(whole.corners), -1)
    row_of[inside] = np.arange(len(inside))
    rows, sources = row_of[delaunay.find_simplex(samples)], np.arange(len(samples)) // 3
    rows, sources = rows[rows >= 0], sources[rows >= 0]
    if len(empty := np.setdiff1d(np.arange(len(inside)), rows)):
        nearest = KDTree(samples).query(whole.places[inside[empty]].mean(axis=1))[1]
        rows, sources = np.append(rows, empty), np.append(sources, nearest // 3)
    volumes = (fine.areas * fine.thickness)[sources]
    totals = np.bincount(rows, volumes)
    means = csr_array((volumes / totals[rows], (rows, fine.region[sources])), shape=(len(inside), cell_count))
    mean_thickness = totals / np.bincount(rows, fine.areas[sources])
    return compacted(fine.points, whole.corners[inside], mean_thickness, row_of[inside], fine.held), means


def _thinned(points: Floats, fixed: Ints, spacing: float) -> Bools:
    """The fixed nodes, and others about as far apart as they are from those, up to `spacing`."""
    distance = KDTree(points[fixed]).query(points)[0]
    level = np.floor(np.log2(np.clip(1.5 * distance / spacing, 2.0**-20, 1)))
    scaled = (points - points.min(axis=0)) / (spacing * 2**level)[:, None]
    nearest = np.rint(scaled)
    order = np.argsort(np.hypot(*(scaled - nearest).T), kind="stable")
    first = np.unique(np.column_stack([level, nearest])[order], axis=0, return_index=True)[1]
    is_kept = np.zeros(len(points), bool)
    is_kept[order[first]] = is_kept[fixed] = True
    return is_kept


def _is_inside(whole: Triangles, boundary: Ints) -> Bools:
    """The triangles that can be reached from the left of a boundary edge without crossing one."""
    directed = np.sort(boundary[:, 0] << 32 | boundary[:, 1])
    is_seed = is_among(whole.sides[:, 0] << 32 | whole.sides[:, 1], directed)
    crossed = np.flatnonzero((whole.twins >= 0) & ~is_seed & ~is_seed[whole.twins])
    labels = components(np.column_stack([crossed, whole.twins[crossed]]) // 3, len(whole.corners))
    return np.isin(labels, labels[np.flatnonzero(is_seed) // 3])
