"""A plate's factor against plate theory and scipy, whatever its mesh, axes and numbering."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.sparse.linalg import eigsh

from fepost.eigen import Plate, PlateMesh, roots
from support.plate_meshes import NU, E, grid, matrices, middles, reference_panel, solved, uniform

SIGMA_E = np.pi**2 * E / (12 * (1 - NU**2)) * (10 / 800) ** 2
# Timoshenko and Gere, Theory of Elastic Stability, chapter 9: alpha, the stresses and k.
CLASSICAL = [
    (1, (-1, 0, 0), 4.0),
    (1.5, (-1, 0, 0), 4.34),
    (8, (-1, 0, 0), 4.0),
    (3, (0, -1, 0), (1 + 1 / 9) ** 2),
    (1, (-1, -1, 0), 2.0),
    (1, (0, 0, 1), 9.34),
    (2, (0, 0, -1), 6.6),
    (3, (0, 0, 1), 5.9),
]


def k_of(mesh, stress):
    found = Plate(mesh).solve(stress)
    assert found.is_converged
    return found.factor / SIGMA_E


@pytest.mark.parametrize(("along", "across"), [(1, 1), (3, 2), (5, 3), (50, 7)])
@pytest.mark.parametrize(("alpha", "stress", "k"), CLASSICAL)
def test_a_rectangle_buckles_at_the_classical_load(alpha, stress, k, along, across):
    mesh = grid(800 * alpha, 800, along, across)
    assert k_of(mesh, uniform(mesh, *stress)) == pytest.approx(k, rel=0.03)


def test_in_plane_bending_has_timoshenkos_factor():
    mesh = grid(1600, 800, 24, 12)
    assert k_of(mesh, np.outer(middles(mesh)[:, 1] / 400 - 1, [1, 0, 0])) == pytest.approx(23.9, rel=0.03)


def test_a_free_edge_has_timoshenkos_factor():
    mesh = replace(grid(1600, 800, 4, 2, is_held=lambda x, y: y < 799), poisson_ratio=0.25)
    assert Plate(mesh).is_outstand
    assert k_of(mesh, uniform(mesh, -1)) * (1 - 0.25**2) / (1 - NU**2) == pytest.approx(0.698, rel=0.03)


def test_supports_inside_the_outline_shorten_the_buckle():
    """Nine squares, each of which buckles as if alone."""
    mesh = grid(2400, 2400, 3, 3)
    sides = np.stack([mesh.cells, np.roll(mesh.cells, 1, axis=1)], axis=2).reshape(-1, 2)
    assert k_of(replace(mesh, held=sides), uniform(mesh, -1)) == pytest.approx(4, rel=0.03)


def test_a_strip_of_a_hundred_near_equal_modes_converges():
    mesh = grid(80_000, 800, 20, 1)
    assert k_of(mesh, uniform(mesh, -1)) == pytest.approx(4, rel=0.03)


def test_the_mode_is_the_sine_of_plate_theory():
    mesh = grid(2400, 800, 6, 2)
    plate = Plate(mesh)
    found, (x, y) = plate.solve(uniform(mesh, -50)), plate.points.T
    assert np.abs(found.mode) == pytest.approx(
        np.abs(np.sin(np.pi * x / 800) * np.sin(np.pi * y / 800)), abs=0.03
    )
    assert (plate.width, found.sigma_rep, *found.seen) == pytest.approx((800, 50, 50, 0, 0), abs=1e-3)


@pytest.mark.parametrize(
    "name", ["3 x 2", "9 x 7", "square", "manhole_shear", "bracket_toes", "trap_bending"]
)
@pytest.mark.parametrize("mirror", [1, -1])
def test_axes_numbering_and_normals_do_not_matter(name, mirror):
    random = np.random.default_rng(1)
    grids = {"3 x 2": (2400, 800, 3, 2), "9 x 7": (1100, 800, 9, 7), "square": (800, 800, 3, 3)}
    if name in grids:
        mesh = grid(*grids[name])
        stress = random.normal([-40, -10, 30], 20, (len(mesh.cells), 3))
    else:
        mesh, stress = reference_panel(name)
    turn = np.array([[np.cos(0.7), -np.sin(0.7)], [mirror * np.sin(0.7), mirror * np.cos(0.7)]])
    nodes, order = random.permutation(len(mesh.points)), random.permutation(len(mesh.cells))
    number = np.argsort(nodes)
    rings = [np.roll(number[cell[cell >= 0]], random.integers(4)) for cell in mesh.cells[order]]
    cells = np.array([[*ring[:: random.choice([1, -1])], -1][:4] for ring in rings])
    points = mesh.points[nodes] @ turn.T + [1e5, -3e4]
    other = PlateMesh(points, cells, mesh.thickness[order], number[mesh.held][::-1, ::-1], E, NU)
    turned = (turn @ stress[order][:, [[0, 2], [2, 1]]] @ turn.T)[:, [0, 1, 0], [0, 1, 1]]
    (first, first_eta), (second, second_eta) = solved(mesh, stress), solved(other, turned)
    assert second.factor == pytest.approx(first.factor, rel=1e-5)
    assert second_eta == pytest.approx(first_eta, rel=2e-3)


@pytest.mark.parametrize("name", ["two_holes_shear", "pillar_end", "tripping_bracket"])
def test_the_root_is_that_of_eigsh(name):
    mesh, stress = reference_panel(name)
    plate = Plate(mesh)
    k, g = matrices(plate, stress)
    largest = eigsh(g, 1, k, which="LA", v0=np.ones(k.shape[0]))[0][0]
    assert plate.solve(stress).factor == pytest.approx(1 / largest, rel=1e-5)


def test_a_small_compressed_patch_is_found_amid_tension():
    """Against all the roots, from LAPACK."""
    random, mesh = np.random.default_rng(2), grid(1200, 800, 9, 6)
    plate, buckled = Plate(mesh), 0
    for _ in range(40):
        stress = uniform(mesh, *random.uniform([0, 0, -10], [200, 200, 10]))
        is_near = np.hypot(*(middles(mesh) - random.uniform(0, [1200, 800])).T) < random.uniform(100, 300)
        stress[is_near] = random.uniform(-100, 20, 3)
        found, (k, g) = plate.solve(stress), matrices(plate, stress)
        largest = eigh(g.toarray(), k.toarray(), eigvals_only=True)[-1]
        buckles = largest > found.sigma_rep / E
        assert found.is_converged
        assert found.factor == pytest.approx(1 / largest if buckles else np.inf, rel=1e-4)
        buckled += buckles
    assert buckled > 20


def test_a_solve_that_runs_out_of_rounds_says_so(monkeypatch):
    monkeypatch.setattr(roots, "ROUNDS", 1)
    mesh = grid(2400, 800, 3, 2)
    found, eta = solved(mesh, uniform(mesh, -100))
    assert not found.is_converged
    assert np.isnan(eta)


@pytest.mark.parametrize(("stress", "von_mises"), [((0, 0, 0), 0), ((90, 90, 0), 90), ((90, 0, 0), 90)])
def test_without_compression_only_yield_is_left(stress, von_mises):
    mesh = grid(2400, 800, 3, 2)
    found, eta = solved(mesh, uniform(mesh, *stress))
    assert (found.factor, found.is_converged, found.mode.any()) == (np.inf, True, False)
    assert eta == pytest.approx(von_mises / 315)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_an_unknown_stress_has_no_result(bad):
    mesh = grid(2400, 800, 3, 2)
    stress = uniform(mesh, -100)
    stress[4, 1] = bad
    found, eta = solved(mesh, stress)
    assert not found.is_converged
    assert np.isnan([found.factor, eta]).all()


def faulty_meshes():
    mesh = grid(2400, 800, 3, 2)
    twice = np.vstack([mesh.cells, mesh.cells[:1]])
    yield "mechanism", replace(mesh, held=np.empty((0, 2), int))
    yield "mechanism", grid(2400, 800, 3, 2, is_held=lambda x, y: y < 1)
    yield "mechanism", grid(2400, 800, 3, 2, keep=lambda x, y: x != 1200, is_held=lambda x, y: x < 900)
    yield "thickness", replace(mesh, thickness=np.array([10, 10, 0, 10, 10, 10.0]))
    yield "overlap", replace(mesh, cells=twice, thickness=np.full(7, 10.0))
    yield "elastic constants", replace(mesh, youngs_modulus=np.nan)
    yield "no area", replace(mesh, points=mesh.points * [1, 0])
    yield "too many", grid(50_000, 5, 10, 1)


@pytest.mark.parametrize(("cause", "mesh"), list(faulty_meshes()))
def test_what_cannot_be_solved_says_why_and_has_no_result(cause, mesh):
    found, eta = solved(mesh, uniform(mesh, -100))
    assert cause in Plate(mesh).fault
    assert not found.is_converged
    assert np.isnan(eta)


def test_a_fine_mesh_is_coarsened_and_keeps_the_classical_load():
    mesh = grid(2400, 800, 240, 80)
    plate = Plate(mesh)
    assert len(plate.points) < len(mesh.points) / 5
    assert plate.nbytes < 20e6
    assert plate.solve(uniform(mesh, -1)).factor / SIGMA_E == pytest.approx(4, rel=0.01)


def test_coarsening_keeps_a_hole_a_step_and_a_peak(monkeypatch):
    """Against the same mesh solved whole."""

    def from_hole(x, y):
        return np.hypot(x - 500, y - 400)

    mesh = grid(
        1600, 800, 100, 50, keep=lambda *at: from_hole(*at) > 200, is_held=lambda *at: from_hole(*at) > 300
    )
    x = middles(mesh)[:, 0]
    mesh = replace(mesh, thickness=np.where(x > 960, 8.0, 14.0))
    stress = np.outer(np.abs(x - 1240) < 20, [0, -200, 0]) + np.array([-5, 0, 5])
    coarse = Plate(mesh)
    monkeypatch.setattr("fepost.eigen.plate._COARSEN_FROM", 10**6)
    whole = Plate(mesh)
    assert len(coarse.points) < len(whole.points) / 2
    assert coarse.solve(stress).factor == pytest.approx(whole.solve(stress).factor, rel=0.03)
    assert coarse.solve(stress).sigma_rep == pytest.approx(whole.solve(stress).sigma_rep, rel=0.05)


@pytest.mark.parametrize(
    "cells", [[[0, 1, 2, -1]], [[0, 1, 1, 2]], [[0, 3, 1, 2]], [[0, 1, 4, 2], [4, 1, 2, -1]]]
)
def test_a_triangle_of_odd_cells_has_timoshenkos_factor(cells):
    """A right isosceles triangle under equal compression both ways has k = 5; its inner circle is known."""
    points = np.array([[0, 0], [800, 0], [0, 800], [400, 0], [250, 250.0]])
    held = np.array([[0, 1], [1, 2], [2, 0], [0, 3], [3, 1]])
    mesh = PlateMesh(points, np.array(cells), np.full(len(cells), 10.0), held, E, NU)
    assert Plate(mesh).width == pytest.approx(800 * (2 - np.sqrt(2)), rel=0.01)
    assert k_of(mesh, uniform(mesh, -1, -1)) == pytest.approx(5, rel=0.03)


def test_threads_share_a_plate():
    mesh = grid(2400, 800, 6, 2)
    plate, stresses = Plate(mesh), np.random.default_rng(3).normal(-20, 50, (100, 12, 3))
    with ThreadPoolExecutor(4) as pool:
        together = [found.factor for found in pool.map(plate.solve, stresses)]
    assert together == [plate.solve(stress).factor for stress in stresses]


def test_only_congruent_meshes_have_one_key():
    mesh = grid(2400, 800, 3, 2)
    last = len(mesh.points) - 1
    moved = replace(
        mesh, points=mesh.points[::-1] + 1234.567, cells=last - mesh.cells, held=last - mesh.held[::-1]
    )
    others = [
        replace(mesh, points=mesh.points * [1, 1.001]),
        replace(mesh, cells=mesh.cells[::-1]),
        replace(mesh, thickness=mesh.thickness + 0.01),
        replace(mesh, held=mesh.held[1:]),
        replace(mesh, youngs_modulus=70000.0),
        replace(mesh, poisson_ratio=0.33),
    ]
    assert moved.key() == mesh.key()
    assert len({each.key() for each in [mesh, *others]}) == 7
