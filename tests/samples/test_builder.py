import math

import numpy as np
import pytest

from fepost_samples.builder import Builder, line
from fepost_samples.loads import end_bending, pressure_towards
from fepost_samples.structure import Plating, Profile

pytestmark = pytest.mark.quick


def new_builder(**options):
    return Builder({"PLATE": Plating(10.0)}, {"TEE": Profile(200, 10, 100, 16)}, **options)


def flat(*points):
    return [(x, y, 0.0) for x, y in points]


RECTANGLE = flat((0, 0), (2400, 0), (2400, 800), (0, 800))


@pytest.mark.parametrize(("triangles", "shells"), [(False, 12), (True, 24)])
def test_neighbours_and_stiffeners_share_nodes(triangles, shells):
    builder = new_builder(triangles=triangles)
    builder.quadrilateral("PLATE", RECTANGLE, 3, 2)
    builder.quadrilateral("PLATE", np.add(RECTANGLE, (0, 800, 1e-9)), 3, 2)
    builder.stiffener("TEE", line((0, 800, 0), (2400, 800, 0), 3), (0, 0, 5))
    mesh = builder.finish("")
    assert (len(mesh.points), len(mesh.shells), len(mesh.beams)) == (20, shells, 3)
    assert mesh.beams[0].side == (0, 0, 1)
    assert [(p.shape, p.a, p.b) for p in mesh.panels] == [("rectangular", 2400, 800)] * 2


def test_triangle_has_the_rule_size():
    # By hand: the longest median of a 600 x 800 right triangle runs from (0, 800) to (300, 0).
    builder = new_builder()
    builder.triangle("PLATE", flat((0, 0), (600, 0), (0, 800)), 3)
    mesh = builder.finish("")
    assert mesh.area_vectors()[:, 2].sum() == pytest.approx(240000)
    assert (mesh.panels[0].a, mesh.panels[0].b) == pytest.approx((625.0, 384.0), abs=0.05)


def test_trapezoid_has_the_rule_size():
    builder = new_builder()
    builder.trapezoid("PLATE", flat((0, 0), (700, 0), (700, 1400), (0, 700)), 2, 2)
    mesh = builder.finish("")
    assert mesh.area_vectors()[:, 2].sum() == pytest.approx(700 * 1050)
    assert (mesh.panels[0].shape, mesh.panels[0].a, mesh.panels[0].b) == ("irregular", 1050, 700)


def test_hole_tends_to_its_ellipse():
    builder = new_builder()
    builder.holed("PLATE", RECTANGLE, 48, 16, (700, 400))
    areas = builder.finish("").area_vectors()[:, 2]
    assert areas.min() > 0
    assert 2400 * 800 - areas.sum() == pytest.approx(math.pi * 350 * 200, rel=0.002)


def test_pressure_follows_the_load_and_not_the_normal():
    builder = new_builder()
    builder.quadrilateral("PLATE", RECTANGLE, 1, 1)
    builder.quadrilateral("PLATE", np.add(RECTANGLE[::-1], (0, 800, 0)), 1, 1)
    assert pressure_towards(builder.finish(""), ["PLATE"], (0, 0, 1), np.full(2, 0.1)).tolist() == [0.1, -0.1]


def test_end_bending_of_a_web_is_a_couple():
    builder = new_builder()
    builder.quadrilateral("PLATE", [(0, 0, 0), (900, 0, 0), (900, 0, 500), (0, 0, 500)], 1, 1)
    mesh = builder.finish("")
    loads = end_bending(mesh, 900, ["PLATE"])
    assert loads[mesh.node_at((900, 0, 500)), 0] == pytest.approx(1 / 500)
    assert loads[mesh.node_at((900, 0, 0)), 0] == pytest.approx(-1 / 500)
    assert np.count_nonzero(loads) == 2
