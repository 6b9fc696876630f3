"""A stiffened deck, and one pressure written in each of the ways that programs write it."""

from dataclasses import replace

import numpy as np

import fepost
from fepost.model import Load
from support.meshes import FLAT_BAR, Mesh, rectangle, with_case

SPACING, SPAN, BAYS, STRAKES = 800.0, 2400.0, 3, 5
LENGTH, BREADTH = BAYS * SPAN, STRAKES * SPACING
DOWN = np.array([0.0, 0, -1])
_GAUSS = np.polynomial.legendre.leggauss(3)


def deck(across=4, along=6, *, stiffeners="beams", frames="held", jitter=0.0, camber=0.0, **options):
    """A deck under which four flat bars run over three bays. `jitter` moves the nodes, as in a free mesh.

    The bars are "beams", "short beams" that have two nodes even on quadratic shells, or "shells".
    """
    mesh, random = Mesh(), np.random.default_rng(across * along)
    nu, nv = BAYS * along, STRAKES * across
    mesh.plate(rectangle(LENGTH, BREADTH), nu, nv, group="deck", **options)
    quadratic = options.get("quadratic", False)
    for y in SPACING * np.arange(1, STRAKES):
        if stiffeners == "shells":
            mesh.plate(rectangle(LENGTH, 200, (0, y, 0), y=DOWN), nu, 2, group="webs", **options)
        else:
            mesh.beams(
                (0, y, 0),
                (LENGTH, y, 0),
                FLAT_BAR,
                y_axis=DOWN,
                quadratic=quadratic and stiffeners == "beams",
            )
    for x in SPAN * np.arange(BAYS + 1):
        if frames == "held" and x in (0, LENGTH):
            mesh.hold((x, 0, 0), (x, BREADTH, 0), "123")
        else:
            web = rectangle(BREADTH, 1000, (x, 0, 0), x=(0, 1, 0), y=DOWN)
            mesh.plate(web, nv, [0, 0.1, 0.2, 0.6, 1], group="frames", **options)
            mesh.beams((x, 0, -1000), (x, BREADTH, -1000), y_axis=(1, 0, 0), quadratic=quadratic)
    for y in (0, BREADTH):
        mesh.hold((0, y, 0), (LENGTH, y, 0), "3")
    model = mesh.model()
    xyz = model.nodes.xyz
    for axis, (pitch, count) in enumerate(((SPAN, along), (SPACING, across))):
        is_free = (abs(xyz[:, axis] / pitch - np.round(xyz[:, axis] / pitch)) > 1e-6) & (xyz[:, 2] == 0)
        xyz[is_free, axis] += jitter * pitch / count * random.uniform(-1, 1, is_free.sum())
    xyz[:, 2] += camber * (1 - (2 * xyz[:, 1] / BREADTH - 1) ** 2)
    return model


def _shape_functions(count, u, v):
    """Of the isoparametric elements, as in any text on finite elements."""
    if count in (3, 6):
        b, c = (1 + u) / 2 * (1 - v) / 2, (1 + v) / 2
        a = 1 - b - c
        corners = [a, b, c] if count == 3 else [each * (2 * each - 1) for each in (a, b, c)]
        return np.array(corners + [4 * a * b, 4 * b * c, 4 * c * a] * (count == 6))
    signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
    corners = [(1 + i * u) * (1 + j * v) / 4 * (i * u + j * v - 1 if count == 8 else 1) for i, j in signs]
    sides = (1 - u * u) * (1 - v), (1 - v * v) * (1 + u), (1 - u * u) * (1 + v), (1 - v * v) * (1 - u)
    return np.array(corners + [each / 2 for each in sides] * (count == 8))


def as_forces(model, shells, pressure, *, lumped=False):
    """The nodal forces of `pressure(xyz)` along the normals of like shells: consistent, or lumped."""
    nodes = model.shells.nodes[shells]
    nodes = nodes[:, nodes[0] >= 0]
    points, count = model.nodes.xyz[nodes], nodes.shape[1]
    forces = np.zeros_like(points)
    for u, first in zip(*_GAUSS, strict=True):
        for v, second in zip(*_GAUSS, strict=True):
            shape = _shape_functions(count, u, v)
            by_u = _shape_functions(count, u + 1e-30j, v).imag @ points * 1e30
            by_v = _shape_functions(count, u, v + 1e-30j).imag @ points * 1e30
            force = first * second * np.cross(by_u, by_v) * pressure(shape @ points)[:, None]
            forces += force[:, None] * (1 / count if lumped else shape[:, None])
    return Load(name="FORCE 1", cards=len(np.unique(nodes)), forces=(nodes.ravel(), forces.reshape(-1, 3)))


def node_at(model, *point):
    return np.linalg.norm(model.nodes.xyz - point, axis=1).argmin(keepdims=True)


def point_load(model, point, newtons, name="WHEEL"):
    return Load(name=name, forces=(node_at(model, *point), newtons * DOWN[None]))


def loaded(model, *loads, pressure=0.0, stress=(-100, 0, 0, 0, 0, 0)):
    """The model with one more case: `stress` in the plating, `pressure` along its normals, and the loads."""
    model = with_case(model, stress, pressure, axial=-100.0)
    results = replace(model.cases[-1].read(), loads=loads)
    return replace(model, cases=(*model.cases[:-1], replace(model.cases[-1], read=lambda: results)))


def on_deck(model, pressure):
    """A pressure card's value for each shell."""
    values, shells = np.zeros(len(model.shells)), model.groups["deck"].shells
    values[shells] = pressure(model.geometry.centroid[shells])
    return values


def checked(model, *loads, job=None, **options):
    return fepost.check(loaded(model, *loads, **options), job=job)


def entries(result):
    """The account's entries on loads, by id."""
    return {each.id: each for each in result.findings.account.entries if each.topic == "load"}
