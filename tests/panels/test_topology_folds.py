"""Knuckles and curved plating. Every expected panel is known by construction."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import Delaunay

from fepost.panels.settings import FindingSettings
from support.meshes import Mesh, rectangle
from support.patches import found, members, supports


def arc(facets, radius=2000.0, sweep=90.0):
    angle = np.radians(np.linspace(0, sweep, facets + 1))
    return list(zip(radius * np.sin(angle), radius * (1 - np.cos(angle)), strict=True))


def folded(widths, folds):
    heading = np.radians(np.cumsum([0, *folds]))
    steps = np.column_stack([np.cos(heading), np.sin(heading)]) * np.reshape(widths, (-1, 1))
    return np.vstack([[0, 0], np.cumsum(steps, axis=0)])


def noisy(model, size):
    noise = np.random.default_rng(3).uniform(-size, size, model.nodes.xyz.shape)
    return replace(model, nodes=replace(model.nodes, xyz=model.nodes.xyz + noise))


def bilge(facets, flat=2400, across=3, **options):
    mesh = Mesh()
    (bottom,) = mesh.extrude([(-flat, 0), (0, 0)], 2400, 3, across, **options)
    curve = np.concatenate(mesh.extrude(arc(facets), 2400, 3, **options))
    (side,) = mesh.extrude([(2000, 2000), (2000, 2000 + flat)], 2400, 3, across, **options)
    return mesh, [list(bottom), list(curve), list(side)]


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize(("flat", "across"), [(2400, 3), (800, 1), (300, 2), (9000, 4)])
@pytest.mark.parametrize("facets", [3, 4, 5, 9, 16, 60])
def test_a_bilge_ends_at_its_tangent_lines(facets, flat, across, triangles):
    mesh, expected = bilge(facets, flat, across, triangles=triangles)
    patches = found(mesh.model())
    assert members(patches) == expected
    assert list(patches.is_curved) == [False, True, False]
    assert supports(patches, 1)["KNUCKLE"] == 6


@pytest.mark.parametrize("facets", [4, 8, 12])
def test_coordinate_noise_does_not_move_the_tangent_lines(facets):
    mesh, expected = bilge(facets)
    assert members(found(noisy(mesh.model(), 1.0))) == expected


@pytest.mark.parametrize("as_shells", [False, True])
def test_an_arc_runs_on_past_a_bilge_keel(as_shells):
    mesh, _ = bilge(4)
    y, z = arc(4)[2]
    if as_shells:
        mesh.extrude([(y, z), (y + 300, z - 300)], 2400, 3)
    else:
        mesh.beams((0, y, z), (2400, y, z))
    assert list(found(mesh.model()).is_curved[:4]) == [False, True, True, False]


def test_a_flat_bottom_between_two_bilges_is_plane():
    mesh = Mesh()
    mesh.extrude([(-3000 - y, z) for y, z in arc(4)[::-1]] + arc(4), 2400, 3)
    assert list(found(mesh.model()).is_curved) == [True, False, True]


@pytest.mark.parametrize("across", [1, 3])
@pytest.mark.parametrize(
    "profile", [arc(4), arc(3, sweep=60), arc(8, sweep=180), folded([300, 500, 200, 500], [16, 14, 14])]
)
def test_a_run_of_like_folds_is_one_curved_patch(profile, across):
    mesh = Mesh()
    mesh.extrude(profile, 2400, 3, across)
    patches = found(mesh.model())
    assert (list(patches.is_curved), list(patches.reason)) == ([True], [0])


@pytest.mark.parametrize("across", [1, 3])
@pytest.mark.parametrize(
    ("widths", "folds"),
    [
        ([800, 800], [12]),
        ([800, 800], [22.5]),
        ([800, 200], [90]),
        ([2400, 400, 2400], [20, 20]),
        ([800, 800, 800], [45, 45]),
        *[([800] * 8, angle * np.array([1, -1, -1, 1, 1, -1, -1])) for angle in (20, 30, 60, 90)],
        ([800] * 5, [25, -25, 25, -25]),
    ],
)
def test_single_folds_and_corrugations_are_knuckles(widths, folds, across):
    mesh = Mesh()
    strips = mesh.extrude(folded(widths, folds), 2400, 3, across)
    patches = found(mesh.model())
    assert members(patches) == [list(strip) for strip in strips]
    assert not patches.is_curved.any()
    assert supports(patches, 0)["KNUCKLE"] == 3


@pytest.mark.parametrize(("widths", "folds"), [([2000, 200], [8]), ([2000, 200, 200, 200], [1, 2, 2])])
def test_slight_folds_are_plane(widths, folds):
    mesh = Mesh()
    mesh.extrude(folded(widths, folds), 2400, 3)
    assert list(found(mesh.model()).is_curved) == [False]


def test_the_knuckle_angle_is_a_setting():
    mesh = Mesh()
    mesh.extrude(folded([800, 800], [8]), 2400, 3, 2)
    assert len(found(mesh.model(), FindingSettings(knuckle_angle=5))) == 2


@pytest.mark.parametrize("triangles", [False, True])
def test_warp_and_noise_are_plane(triangles):
    mesh = Mesh()
    corners = rectangle(2400, 800)
    corners[2, 2] = 40
    mesh.plate(corners, 24, 8, triangles=triangles)
    assert list(found(noisy(mesh.model(), 1.0)).is_curved) == [False]


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("count", [4, 12])
def test_a_dome_is_one_curved_patch(count, triangles):
    def point(u, v):
        return 3000 * np.cos(u - 0.5) * np.array([np.cos(1.4 * v), np.sin(1.4 * v), np.tan(u - 0.5)])

    mesh = Mesh()
    mesh.surface(point, count, count, triangles=triangles)
    assert list(found(mesh.model()).is_curved) == [True]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("count", [5, 12])
def test_a_freely_meshed_cylinder_is_not_cut_into_flat_pieces(count, seed):
    grid = np.stack(np.meshgrid(*[np.arange(count + 1.0)] * 2), axis=-1).reshape(-1, 2)
    grid += np.random.default_rng(seed).uniform(-0.3, 0.3, grid.shape) * (grid % count > 0)
    x, angle = grid.T / count * np.array([[3000], [np.pi / 2]])
    mesh = Mesh()
    mesh.nodes(np.column_stack([x, 2000 * np.sin(angle), 2000 * np.cos(angle)]))
    mesh.shells(Delaunay(grid).simplices)
    assert list(found(mesh.model()).is_curved) == [True]


def test_one_bent_quadratic_element_is_curved():
    mesh = Mesh()
    mesh.surface(lambda u, v: (2400 * u, 2000 * np.sin(v / 2), 2000 * np.cos(v / 2)), 3, 1, quadratic=True)
    assert list(found(mesh.model()).is_curved) == [True]


def test_a_closed_tube_has_a_reason():
    mesh = Mesh()
    mesh.extrude(arc(16, sweep=360), 2400, 3)
    patches = found(mesh.model())
    assert [patches.reasons[code] for code in patches.reason] == ["closed or wrapped-round surface"]


def test_a_one_sided_band_has_a_reason():
    def point(u, v):
        radius = 5000 + 400 * (v - 0.5) * np.cos(np.pi * u)
        return (
            radius * np.cos(2 * np.pi * u),
            radius * np.sin(2 * np.pi * u),
            400 * (v - 0.5) * np.sin(np.pi * u),
        )

    mesh = Mesh()
    mesh.surface(point, 60, 1)
    patches = found(mesh.model())
    assert len(patches) == 1
    assert patches.reason[0] > 0
