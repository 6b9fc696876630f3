"""Splits a panel's cells until they are small enough. The parts inherit thickness and stress.

Opposite sides of a quadrilateral are divided alike, and so are all three of a triangle. Thus the parts meet
at their nodes, and a long cell is split into square ones.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from fepost.eigen.graph import components
from fepost.eigen.mesh import PlateMesh
from fepost.eigen.triangles import dot, forced_cuts, is_among, pair_codes
from fepost.model.arrays import Floats, Ints, expand_ranges


def refine(mesh: PlateMesh, size: float, most_cells: int) -> tuple[PlateMesh, Ints]:
    """A mesh of cells of about `size`, or larger if they would be too many, and the origin of each."""
    points = np.asarray(mesh.points, float)
    cells, origin = _convex(points, np.asarray(mesh.cells, np.int64))
    is_triangle = cells[:, 3] == cells[:, 0]
    sides = np.stack([cells, cells[:, [1, 2, 3, 0]]], axis=2)
    sides[is_triangle, 3] = sides[is_triangle, 2]
    codes, edge_of = np.unique(pair_codes(sides).ravel(), return_inverse=True)
    edge_of, low, high = edge_of.reshape(-1, 4), codes >> 32, codes & 0xFFFFFFFF
    alike = np.concatenate([edge_of[:, ::2], edge_of[:, 1::2], edge_of[is_triangle, :2]])
    family = components(alike, len(codes))
    along = points[high] - points[low]
    squares = dot(along, along) + 1e-30
    lengths = np.sqrt(np.bincount(family, squares**2)[family] / np.bincount(family, squares)[family])
    while True:
        parts = np.ceil(0.97 * lengths / size).astype(np.int64)
        counts = parts[edge_of[:, :2]]
        if counts[:, 0].astype(float) @ counts[:, 1] <= max(most_cells, len(cells)):
            break
        size *= 1.2

    # Each edge's nodes from its lower end to its higher, one edge after another.
    edge, step = expand_ranges(0, parts + 1)
    starts = np.cumsum(parts + 1) - parts - 1
    chains = len(points) + starts[edge] - 2 * edge + step - 1
    chains[starts], chains[starts + parts] = low, high
    is_new = (step > 0) & (step < parts[edge])
    new_points = [points, (points[low[edge]] + along[edge] * (step / parts[edge])[:, None])[is_new]]
    held = np.asarray(mesh.held, np.int64).reshape(-1, 2)
    links = np.flatnonzero(is_among(codes, np.sort(pair_codes(held)))[edge] & (step > 0))
    held = np.concatenate([held, np.column_stack([chains[links - 1], chains[links]])])

    new_cells, origins = [], []
    kinds = counts[:, 0] << 32 | np.where(is_triangle, 0, counts[:, 1])
    for kind in np.unique(kinds):
        rows = np.flatnonzero(kinds == kind)
        side, steps, weights, pattern = _pattern(int(kind >> 32), int(kind & 0xFFFFFFFF))
        edges, is_rising = edge_of[rows][:, side], (sides[rows, :, 0] < sides[rows, :, 1])[:, side]
        rim = chains[starts[edges] + np.where(is_rising, steps, parts[edges] - steps)]
        inside = sum(map(len, new_points)) + np.arange(len(rows) * len(weights))
        nodes = np.hstack([rim, inside.reshape(len(rows), len(weights))])
        new_points.append((weights @ points[cells[rows]]).reshape(-1, 2))
        new_cells.append(np.where(pattern < 0, -1, nodes[:, pattern]).reshape(-1, 4))
        origins.append(origin[rows].repeat(len(pattern)))
    origin = np.concatenate(origins)
    thickness = np.asarray(mesh.thickness)[origin]
    points, cells = np.concatenate(new_points), np.concatenate(new_cells)
    return replace(mesh, points=points, cells=cells, thickness=thickness, held=held), origin


def _convex(points: Floats, cells: Ints) -> tuple[Ints, Ints]:
    """Convex quadrilaterals and triangles, whose fourth corner is their first, and the origin of each."""
    cells = np.where(cells < 0, cells[:, :1], cells)
    repeats = cells == cells[:, [1, 2, 3, 0]]
    is_triangle = repeats.any(axis=1)
    turned = (repeats.argmax(axis=1)[:, None] + is_triangle[:, None] + np.arange(4)) % 4
    cells = np.take_along_axis(cells, turned, axis=1)
    cuts = forced_cuts(points[cells]) * ~is_triangle
    whole, first, second = (np.flatnonzero(each) for each in (cuts == 0, cuts > 0, cuts < 0))
    halves = cells[first][:, [0, 1, 2, 0, 0, 2, 3, 0]], cells[second][:, [0, 1, 3, 0, 1, 2, 3, 1]]
    cells = np.concatenate([cells[whole], *(each.reshape(-1, 4) for each in halves)])
    return cells, np.concatenate([whole, first.repeat(2), second.repeat(2)])


@lru_cache(maxsize=256)
def _pattern(m: int, n: int) -> tuple[Ints, Ints, Floats, Ints]:
    """A quadrilateral in m x n parts, or with n = 0 a triangle in m x m.

    Returns the side and step of each node of its rim, the corners' weights at the other nodes, and its cells.
    """
    if n:
        rim = [[(i, 0) for i in range(m)], [(m, j) for j in range(n)]]
        rim += [[(m - i, n) for i in range(m)], [(0, n - j) for j in range(n)]]
        inner = [(i, j) for i in range(1, m) for j in range(1, n)]
        weights = np.array([((m - i) * (n - j), i * (n - j), i * j, (m - i) * j) for i, j in inner]) / (m * n)
        cells = [[(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(m) for j in range(n)]
    else:
        rim = [[(i, 0) for i in range(m)], [(m - i, i) for i in range(m)], [(0, m - j) for j in range(m)]]
        inner = [(i, j) for i in range(1, m) for j in range(1, m - i)]
        weights = np.array([(m - i - j, i, j, 0) for i, j in inner]) / m
        cells = [[(i, j), (i + 1, j), (i, j + 1)] for i in range(m) for j in range(m - i)]
        cells += [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(m) for j in range(m - i - 1)]
    number = {node: at for at, node in enumerate([*(node for side in rim for node in side), *inner])}
    pattern = np.array([[*(number[node] for node in cell), -1][:4] for cell in cells])
    return *expand_ranges(0, np.array([len(side) for side in rim])), weights.reshape(-1, 4), pattern
