"""Stiffeners, junctions, outlines and boundary conditions. Every expected panel is known by construction."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from fepost.model import Section
from fepost.panels.structure import Support
from support.meshes import Mesh, flipped, rectangle
from support.patches import found, loop_areas, loops, members, supports

pytestmark = pytest.mark.quick
PLATE = rectangle(2400, 1600)


def framed(nu=6, nv=4, **options):
    mesh = Mesh()
    mesh.plate(PLATE, nu, nv, **options)
    mesh.frame(PLATE)
    return mesh


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize(
    ("quadratic", "beams"),
    [(False, {}), (False, {"quadratic": True}), (True, {}), (True, {"quadratic": True}), (True, {"step": 2})],
)
def test_a_stiffener_divides_whatever_the_element_orders(triangles, quadratic, beams):
    mesh = framed(triangles=triangles, quadratic=quadratic)
    stiffener = mesh.beams((0, 400, 0), (2400, 400, 0), **beams)
    patches = found(mesh.model())
    assert patches.area == pytest.approx([2400 * 400, 2400 * 1200])
    assert patches.centroid == pytest.approx(np.array([[1200, 200, 0], [1200, 1000, 0]]))
    assert [supports(patches, i) for i in (0, 1)] == [{"LINE": 14}, {"LINE": 18}]
    assert patches.warnings == ()
    outline, edges = patches.outline, patches.edges
    shared = set(outline.edge[outline.patch == 0]) & set(outline.edge[outline.patch == 1])
    assert shared == set(edges.line_edge[np.isin(edges.line, stiffener)])


@pytest.mark.parametrize(("area", "count"), [(0.01, 1), (1500, 2)])
def test_only_a_dummy_rod_is_ignored(area, count):
    mesh = framed()
    mesh.beams((0, 800, 0), (2400, 800, 0), Section(area, is_rod=True))
    assert len(found(mesh.model())) == count


def test_a_beam_that_skips_the_plating_nodes_supports_nothing():
    mesh = framed()
    mesh.beams((0, 800, 0), (2400, 800, 0), step=6)
    patches = found(mesh.model())
    assert len(patches) == 1
    assert "follow no shell edge" in patches.warnings[0]


def test_thickness_element_type_and_normals_do_not_divide():
    mesh = Mesh()
    mesh.plate(rectangle(1600, 800), 4, 2, thickness=10)
    turned = mesh.plate(rectangle(800, 800, (1600, 0, 0)), 2, 2, thickness=14, triangles=True)
    patches = found(flipped(mesh.model(), turned))
    assert patches.normal == pytest.approx(np.array([[0, 0, 1]]))
    assert list(np.flatnonzero(patches.shell_sign < 0)) == list(turned)


def test_a_web_makes_a_junction():
    mesh = framed()
    mesh.plate(rectangle(2400, 600, (0, 800, 0), y=(0, 0, 1)), 6, 2)
    patches = found(mesh.model())
    assert supports(patches, 0) == supports(patches, 1) == {"LINE": 10, "JUNCTION": 6}
    assert supports(patches, 2) == {"FREE": 10, "JUNCTION": 6}


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("as_shells", [False, True])
@pytest.mark.parametrize(
    ("start", "end", "gaps"), [(0, 1200, 0), (800, 1600, 0), (400, 1600, 0), (0, 2000, 1), (400, 2000, 2)]
)
def test_a_stiffener_divides_only_if_it_stops_within_an_element(triangles, as_shells, start, end, gaps):
    mesh = framed(triangles=triangles)
    if as_shells:
        mesh.plate(rectangle(end - start, 200, (start, 800, 0), y=(0, 0, 1)), (end - start) // 400, 1)
    else:
        mesh.beams((start, 800, 0), (end, 800, 0))
    patches = found(mesh.model())
    assert len(patches) - as_shells == (2 if gaps else 1)
    assert sum(supports(patches, 0).values()) == (16 if gaps else 20)
    assert np.isin(patches.outline.edge[patches.outline.patch == 0], patches.edges.gaps.edge).sum() == gaps
    assert "FREE" not in supports(patches, 0)


def test_a_carling_may_stop_short_of_a_sniped_stiffener():
    mesh = framed(6, 8)
    mesh.beams((400, 800, 0), (2000, 800, 0))
    mesh.beams((1200, 0, 0), (1200, 600, 0))
    assert found(mesh.model()).area == pytest.approx([1200 * 800, 2400 * 800, 1200 * 800])


def test_a_stub_in_a_coarse_mesh_does_not_divide():
    mesh = framed(2, 2)
    mesh.beams((0, 800, 0), (1200, 800, 0))
    assert len(found(mesh.model())) == 1


def test_a_stub_does_not_cut_a_panel_through_to_its_opening():
    mesh = Mesh()
    mesh.plate(
        rectangle(2400, 800), 24, 16, keep=lambda at: (abs(at[:, :2] - (1200, 400)) > (400, 200)).any(1)
    )
    mesh.frame(rectangle(2400, 800))
    for x in (1000, 1400):
        mesh.beams((x, 0, 0), (x, 150, 0))
    assert len(found(mesh.model())) == 1


def test_a_stiffener_with_an_element_missing_does_not_divide():
    mesh = framed()
    mesh.beams((0, 800, 0), (800, 800, 0))
    mesh.beams((1200, 800, 0), (2400, 800, 0))
    assert len(found(mesh.model())) == 1


@given(st.lists(st.booleans(), min_size=25, max_size=25))
def test_outlines_of_any_pattern_of_cells_are_simple_loops(holes):
    """Against image labelling; such patterns are full of openings that touch at a corner."""
    cells = np.pad(~np.reshape(holes, (5, 5)), ((0, 1), (0, 0)), constant_values=True)
    mesh = Mesh()
    mesh.plate(rectangle(600, 500), 6, 5, keep=lambda _: cells.ravel())
    model = mesh.model()
    patches = found(model)
    is_kept = patches.of_shell >= 0
    label = ndimage.label(cells)[0][cells][is_kept]
    assert len(set(zip(label, patches.of_shell[is_kept], strict=True))) == len(set(label)) == len(patches)
    assert not patches.reason.any()
    for patch in range(len(patches)):
        assert sum(loop_areas(model, patches, patch)) == pytest.approx(patches.area[patch])
        assert all(len(set(patches.outline.start[rows])) == len(rows) for rows in loops(patches, patch))


def test_patches_are_numbered_by_instance_then_element_id():
    mesh = framed(3, 1)
    for x in (800, 1600):
        mesh.beams((x, 0, 0), (x, 1600, 0))
    model = mesh.model()
    shells = replace(model.shells, ids=np.array([1, 9, 5]), instance=np.array([1, 0, 0]))
    assert members(found(replace(model, shells=shells, instances=("A", "B")))) == [[2], [1], [0]]


def test_declared_boundaries():
    mesh = framed()
    model = mesh.model()
    on = mesh.nodes_on((800, 0, 0), (800, 1600, 0))
    pairs = np.stack([on[1:], on[:-1]], axis=1)
    for options in ({"region": (model.geometry.centroid[:, 0] > 800).astype(int)}, {"boundary_edges": pairs}):
        assert supports(found(model, **options), 0) == {"LINE": 8, "DECLARED": 4}
    patches = found(model, boundary_edges=np.array([pairs[0], on[[0, 3]]]))
    assert len(patches) == 1
    assert ["no shell edges" in patches.warnings[0], "stops inside" in patches.warnings[1]] == [True, True]


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize(
    ("dofs", "expected"),
    [
        ("", "FREE"),
        ("12", "FREE"),
        ("46", "FREE"),
        ("156", "FREE"),
        ("3", "HELD"),
        ("123456", "HELD"),
        ("rigid", "HELD"),
        ("246", "SYMMETRY"),
    ],
)
def test_constraints_on_an_open_edge(quadratic, dofs, expected):
    mesh = Mesh()
    mesh.plate(PLATE, 6, 4, quadratic=quadratic)
    for side in (1, 2, 3):
        mesh.hold(PLATE[side], PLATE[(side + 1) % 4], "3")
    if dofs == "rigid":
        mesh.rigid(PLATE[0], PLATE[1])
    else:
        mesh.hold(PLATE[0], PLATE[1], dofs)
    assert supports(found(mesh.model()), 0) == {"HELD": 14} | {expected: 20 if expected == "HELD" else 6}


def test_a_stiffener_or_web_on_a_symmetry_plane_still_supports():
    mesh = framed()
    mesh.hold(PLATE[0], PLATE[1], "246")
    assert supports(found(mesh.model()), 0) == {"LINE": 20}

    mesh = Mesh()
    mesh.extrude([(1600, 0), (0, 0), (0, -600)], 2400, 6, 2)
    for z in (0, -300, -600):
        mesh.hold((0, 0, z), (2400, 0, z), "246")
    patches = found(mesh.model())
    # The web's own edges are free: symmetry does not stop it buckling sideways.
    assert supports(patches, 0) == supports(patches, 1) == {"JUNCTION": 6, "FREE": 10}


@pytest.mark.parametrize(("slope", "expected"), [(2, Support.SYMMETRY), (20, Support.KNUCKLE)])
def test_sloping_plating_folds_at_a_symmetry_plane(slope, expected):
    mesh = Mesh()
    mesh.extrude([(0, 0), (800, 800 * np.tan(np.radians(slope)))], 2400, 6, 2)
    mesh.hold((0, 0, 0), (2400, 0, 0), "246")
    assert supports(found(mesh.model()), 0) == {expected.name: 6, "FREE": 10}
