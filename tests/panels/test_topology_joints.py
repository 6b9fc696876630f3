"""Unmerged nodes, ties and faulty elements. Every expected panel is known by construction."""

import numpy as np
import pytest

from support.meshes import Mesh, rectangle
from support.patches import found, loops, supports

PLATE = rectangle(2400, 1600)


def tied(mesh, add):
    """Add a part with nodes of its own, and tie all of it to all that was there."""
    before = len(mesh.xyz)
    add()
    mesh.ties.append((np.arange(before, len(mesh.xyz)), np.arange(before)))


def plate(nu=6, nv=4):
    mesh = Mesh()
    mesh.plate(PLATE, nu, nv)
    return mesh


@pytest.mark.parametrize(("gap", "count"), [(0, 1), (0.05, 1), (5, 2)])
def test_coincident_nodes_are_joined_with_a_warning(gap, count):
    mesh = plate()
    mesh.plate(rectangle(800, 1600, (2400 + gap, 0, 0)), 2, 4, merge=False)
    patches = found(mesh.model())
    assert len(patches) == count
    assert any("Coincident nodes" in warning for warning in patches.warnings) == (count == 1)


def test_a_stiffener_on_nodes_of_its_own_divides_with_a_warning():
    mesh = plate()
    nodes = mesh.nodes([(x, 800, 0) for x in range(0, 2401, 400)], merge=False)
    mesh.lines(np.stack([nodes[:-1], nodes[1:]], axis=1))
    patches = found(mesh.model())
    assert (len(patches), len(patches.warnings)) == (2, 1)


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("across", [3, 4, 7, 8])
@pytest.mark.parametrize("step", [0, 2])
def test_a_tied_butt_is_no_boundary(across, step, quadratic):
    mesh = plate()
    corners = rectangle(800, 1600, (2400, 0, step))
    tied(mesh, lambda: mesh.plate(corners, 2, across, merge=False, quadratic=quadratic))
    patches = found(mesh.model())
    assert patches.area == pytest.approx([3200 * 1600])
    assert supports(patches, 0) == {"FREE": 20 + across}
    assert patches.warnings == ()


def test_hanging_nodes_are_joined_with_a_warning():
    mesh = plate()
    mesh.plate(rectangle(800, 1600, (2400, 0, 0)), 2, 8)
    patches = found(mesh.model())
    assert (len(patches), len(loops(patches, 0))) == (1, 1)
    assert "unmatched nodes" in patches.warnings[0]


@pytest.mark.parametrize("along", [5, 6, 13])
@pytest.mark.parametrize("gap", [0, 6])
@pytest.mark.parametrize(("y", "count"), [(800, 3), (950, 2)])
def test_a_tied_web_is_supported_and_divides_plating_on_a_mesh_line(y, count, gap, along):
    mesh = plate()
    tied(mesh, lambda: mesh.plate(rectangle(2400, 600, (0, y, gap), y=(0, 0, 1)), along, 2, merge=False))
    patches = found(mesh.model())
    assert len(patches) == count
    assert not patches.reason.any()
    assert supports(patches, count - 1) == {"JUNCTION": along, "FREE": along + 4}
    assert ["larger than built" in warning for warning in patches.warnings] == [True] * (3 - count)


def test_a_tied_beam_need_not_match_the_plating():
    mesh = plate()
    tied(mesh, lambda: mesh.nodes([(x, 800, 6) for x in np.linspace(0, 2400, 6)], merge=False))
    nodes = mesh.ties[0][0]
    mesh.lines(np.stack([nodes[:-1], nodes[1:]], axis=1))
    assert supports(found(mesh.model()), 0) == {"LINE": 6, "FREE": 10}


def test_a_lap_joint_is_not_taken_for_a_support():
    mesh = plate()
    tied(mesh, lambda: mesh.plate(rectangle(2400, 1600, (2300, 0, 10)), 5, 3, merge=False))
    patches = found(mesh.model())
    assert {patches.reasons[code] for code in patches.reason} == {"overlapping shells"}


def test_a_tie_between_distant_parts_is_reported():
    mesh = plate()
    tied(mesh, lambda: mesh.plate(rectangle(800, 1600, (2600, 0, 0)), 2, 4))
    patches = found(mesh.model())
    assert len(patches) == 2
    assert "1 of 1 ties" in patches.warnings[0]


def test_faulty_elements_are_left_out_and_named():
    mesh = plate()
    a, b, c, d = mesh.model().shells.nodes[9, :4]
    mesh.shells([c, b, a, d])
    mesh.shells([a, b, b, a])
    mesh.shells(mesh.nodes_on((0, 400, 0), (800, 400, 0)))
    mesh.plate(rectangle(100, 100, (0, 0, 900)))
    patches = found(mesh.model())
    assert supports(patches, 0) == {"FREE": 20}
    assert (len(patches), patches.reason[0]) == (1, 0)
    kinds = [patches.reasons[code].split()[0] for code in patches.shell_reason[24:]]
    assert kinds == ["duplicate", "degenerate", "degenerate", "unconnected"]
    assert [warning.split(": ")[-1] for warning in patches.warnings] == ["26, 27.", "25.", "28."]


def test_a_model_of_nothing_but_faulty_elements_has_no_patches():
    patches = found(plate(1, 1).model())
    assert (len(patches), list(patches.outline.loop_start)) == (0, [0])


def test_a_collapsed_quadrilateral_is_a_triangle():
    mesh = Mesh()
    a, b, c, d = mesh.nodes(PLATE)
    mesh.shells([[a, b, c, c], [a, a, c, d]])
    assert supports(found(mesh.model()), 0) == {"FREE": 4}


def test_triangles_laid_over_a_quadrilateral_make_no_small_panels():
    mesh = plate()
    a, b, c, d = mesh.model().shells.nodes[9, :4]
    mesh.shells([[a, b, c], [a, c, d]])
    patches = found(mesh.model())
    assert {patches.reasons[code] for code in patches.reason} == {"overlapping shells"}
