import numpy as np
import pytest

import fepost
from fepost.results.colours import FAILING, NOT_ASSESSED, PALETTE, PASSING, colour_band, rgb_bytes
from fepost.results.findings import Status
from fepost.view.camera import view_points
from fepost.view.scene import build_scene
from support.findings import deck_model, strip_findings
from support.meshes import Mesh, rectangle


def colours(rgb):
    return [f"#{each.tobytes().hex()}" for each in rgb]


def figures(scene):
    """The whole model, and what stays solid in the see-through view."""
    return scene.views[0][0], scene.views[2][0]


def test_the_scale_breaks_exactly_at_one():
    scene = build_scene(strip_findings([0.0, 1.0, 1.0 + 1e-12, np.inf, np.nan]))
    assert colours(figures(scene)[0].rgb) == [PASSING[0], PASSING[-1], *FAILING, NOT_ASSESSED]


def test_only_what_passed_is_blue():
    bands = colour_band(
        np.array([0.5, 0.5, np.nan]), np.array([Status.FAIL, Status.NOT_ASSESSED, Status.PASS])
    )
    assert [PALETTE[band] for band in bands] == [FAILING[0], NOT_ASSESSED, NOT_ASSESSED]


def test_failing_panels_are_singled_out_and_the_basis_is_in_the_title():
    scene = build_scene(strip_findings([0.9, 1.1, np.nan, 1.3]))
    whole, solid = figures(scene)
    np.testing.assert_array_equal(solid.corners, whole.corners[[1, 3]])
    assert list(scene.labels) == ["Panel 4: 1.300", "Panel 2: 1.100"]
    assert scene.title.startswith("FAIL")
    assert all(part in scene.subtitle for part in ("IACS UR S35", "AC-1", "75.0 %"))


def test_pillars_are_drawn_and_of_the_stiffeners_only_those_that_need_a_look():
    scene = build_scene(strip_findings([0.5] * 3, stiffeners=[0.9, 1.1, np.nan], pillars=[0.1, 1.5]))
    whole, solid = figures(scene)
    assert colours(whole.rgb[3:]) == [FAILING[0], NOT_ASSESSED, PASSING[0], FAILING[1]]
    np.testing.assert_array_equal(solid.lines, whole.lines[[0, 3]])
    assert list(scene.labels) == ["Pillar P2: 1.500", "Stiffener S2: 1.100"]


def test_a_large_model_has_fewer_faces_with_the_same_area_in_each_colour(monkeypatch):
    findings = fepost.check(deck_model(), yield_stress=315).findings
    fine = figures(build_scene(findings))
    monkeypatch.setattr("fepost.view.scene._MAX_SHELLS", 0)
    merged = figures(build_scene(findings))

    def areas(figure):
        a, b, c, d = figure.points[figure.corners.T]
        in_colour = (figure.rgb[: len(a), None] == rgb_bytes(PALETTE)).all(axis=2)
        return np.linalg.norm(np.cross(c - a, d - b), axis=1) @ in_colour

    assert len(merged[0].corners) < len(fine[0].corners)
    for few, many in zip(merged, fine, strict=True):
        np.testing.assert_allclose(areas(few), areas(many))


def views_of(mesh):
    model = mesh.model()
    return view_points(model.geometry.centroid, model.geometry.area, model.nodes.xyz)


@pytest.mark.parametrize("side", [1, -1])
def test_a_half_model_is_seen_from_its_open_side_and_from_below(side):
    mesh = Mesh()
    mesh.extrude([(0, 0), (side * 9000, 0), (side * 9000, 8000)], 20000)
    above, below = views_of(mesh)
    assert above.towards_eye[1] * side < 0 < above.towards_eye[2]
    assert below.towards_eye[2] < 0 < below.towards_eye[1] * side


def test_a_flat_model_is_seen_square_on():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 800, x=(0, 1, 0), y=(0, 0, 1)))
    front, back = views_of(mesh)
    np.testing.assert_allclose([front.towards_eye, back.towards_eye], [[1, 0, 0], [-1, 0, 0]], atol=1e-12)
