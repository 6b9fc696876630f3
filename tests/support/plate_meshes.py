"""Meshes for the eigenvalue solver, and the panels of data/eigenvalues.json, which CalculiX solved."""

import json
from functools import cache
from pathlib import Path

import numpy as np
from matplotlib.path import Path as Polygon
from scipy.sparse import bsr_array, tril
from scipy.spatial import Delaunay

from fepost.eigen import Bucklings, Plate, PlateMesh, equivalent_eta

E, NU, YIELD = 206000.0, 0.3, 315.0


def boundary_of(cells):
    closed = np.where(cells < 0, cells[:, :1], cells)
    sides = np.sort(np.stack([closed, np.roll(closed, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    edges, count = np.unique(sides[sides[:, 0] != sides[:, 1]], axis=0, return_counts=True)
    return edges[count == 1]


def middles(mesh):
    is_corner = mesh.cells >= 0
    return (mesh.points[mesh.cells] * is_corner[..., None]).sum(axis=1) / is_corner.sum(axis=1)[:, None]


def grid(a, b, along, across, t=10.0, keep=None, is_held=None):
    """A rectangle of quadrilaterals. `keep` and `is_held` take the x and y of cells and of boundary edges."""
    x, y = np.meshgrid(np.linspace(0, a, along + 1), np.linspace(0, b, across + 1), indexing="ij")
    points = np.column_stack([x.ravel(), y.ravel()])
    first = (np.arange(along)[:, None] * (across + 1) + np.arange(across)).ravel()
    cells = first[:, None] + [0, across + 1, across + 2, 1]
    if keep:
        cells = cells[keep(*points[cells].mean(axis=1).T)]
    held = boundary_of(cells)
    if is_held:
        held = held[is_held(*points[held].mean(axis=1).T)]
    return PlateMesh(points, cells, np.full(len(cells), t), held, E, NU)


def uniform(mesh, xx=0.0, yy=0.0, xy=0.0):
    return np.tile([float(xx), yy, xy], (len(mesh.cells), 1))


@cache
def reference_cases():
    text = (Path(__file__).parents[1] / "data" / "eigenvalues.json").read_text(encoding="utf-8")
    return {case["name"]: case for case in json.loads(text)["cases"]}


def reference_panel(name):
    """The mesh and its stresses: CalculiX's where the case has them, else the field that it applied."""
    case = reference_cases()[name]
    outline = np.array(case["outline"])
    if given := case.get("mesh"):
        points, cells = np.array(given["points"]), np.array([[*each, -1][:4] for each in given["cells"]])
        edges = boundary_of(cells)
        held = edges[np.isin(edges, given["held"]).all(axis=1)]
        return PlateMesh(points, cells, np.array(given["t"], float), held, E, NU), np.array(given["stress"])
    points, cells = _triangles_in(outline)
    edges = boundary_of(cells)
    free = _distances(points[edges].mean(axis=1), outline)[:, case["free_sides"]]
    mesh = PlateMesh(
        points, cells, np.full(len(cells), float(case["t"])), edges[(free > 1).all(axis=1)], E, NU
    )
    load, (x, y) = case["load"], middles(mesh).T
    field = load["sxx"] + load["dsxx_dy"] * y, load["syy"] + load["dsyy_dx"] * x, load["sxy"] + 0 * x
    return mesh, np.column_stack(field)


def solved(mesh, stress):
    """The buckle, and its eta by method B."""
    plate = Plate(mesh)
    found = plate.solve(stress)
    return found, equivalent_eta(Bucklings.of([found]), plate.is_outstand, YIELD, E, NU)[0]


def matrices(plate, stress):
    """K and G of a plate that was not coarsened, for scipy."""
    system = plate._system
    starts = np.searchsorted(system.rows, np.arange(len(plate.points) + 1))
    both = system.k, system.geometric_stiffness(stress @ plate._turn)
    lower = [bsr_array((each.reshape(-1, 3, 3), system.columns.astype(int), starts)) for each in both]
    return [(tril(each) + tril(each, -1).T).tocsc() for each in lower]


def _distances(points, outline):
    sides = np.roll(outline, -1, axis=0) - outline
    offsets = points[:, None] - outline
    shares = np.clip((offsets * sides).sum(axis=2) / (sides**2).sum(axis=1), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * sides, axis=2)


def _triangles_in(outline):
    ends = np.roll(outline, -1, axis=0)
    lengths = np.linalg.norm(ends - outline, axis=1)
    size = np.ptp(outline, axis=0).min() / 10
    rim = [
        np.linspace(start, end, round(length / size), endpoint=False)
        for start, end, length in zip(outline, ends, lengths, strict=True)
    ]
    inner = np.mgrid[0 : outline[:, 0].max() : size, 0 : outline[:, 1].max() : size].reshape(2, -1).T
    polygon = Polygon(outline)
    inner = inner[polygon.contains_points(inner) & (_distances(inner, outline).min(axis=1) > 0.55 * size)]
    points = np.vstack([*rim, inner])
    corners = Delaunay(points).simplices
    centres = points[corners].mean(axis=1)
    corners = corners[polygon.contains_points(centres) & (_distances(centres, outline).min(axis=1) > 1)]
    return points, np.column_stack([corners, np.full(len(corners), -1)])
