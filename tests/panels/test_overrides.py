"""Resized panels, against stress fields that are laid on the mesh in global axes."""

import numpy as np
import pytest

from fepost.panels import overrides
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle, scrambled, with_case


def resized(model, a, b):
    patches = find_patches(model, FindingSettings())
    panels, each = idealise(model, patches, FindingSettings()), np.ones(len(patches))
    fields = overrides.override_stand_ins(model, panels, a * each, b * each)
    return fields, fields.stresses(model.cases[0].read())


def loaded(mesh):
    return with_case(mesh.model(), lambda at: [-at[:, 0] / 10, -20, 0, 5, 0, 0], pressure=0.1)


def deck(corners=None):
    mesh, corners = Mesh(), rectangle(2400, 4000) if corners is None else corners
    mesh.plate(corners, 2, 1)
    mesh.frame(corners)
    return loaded(mesh)


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize(
    ("a", "expected"),
    [
        (2400, [(60, 20), (180, 20)]),
        (2600, [(60, 20), (180, 20)]),
        (4000, [(20, 60), (20, 180)]),
        (3000, [(20, 60), (20, 180), (60, 20), (180, 20)]),
    ],
)
def test_x_follows_the_side_that_matches_or_else_both(a, expected, seed):
    fields, found = resized(deck() if seed is None else scrambled(deck(), seed), a, 800)
    assert sorted(zip(found.sigma_x.round(6), found.sigma_y.round(6), strict=True)) == expected
    np.testing.assert_allclose(abs(found.tau), 5)
    np.testing.assert_allclose(abs(found.pressure), 0.1)
    assert len(set(np.sign(found.pressure))) == 1 and set(found.psi_y) == {1}
    assert set(fields.rectangles.a) == {a} and set(fields.rectangles.b) == {800}
    assert set(fields.rectangles.shell) == {0, 1} and not fields.warnings


def test_a_square_is_checked_both_ways():
    assert len(resized(deck(rectangle(2400, 2400)), 2400, 800)[0].rectangles.shell) == 4


def test_a_refused_shape_follows_its_longest_edge():
    mesh = Mesh()
    mesh.plate(rectangle(6000, 2400), 3, 2, keep=lambda at: (at[:, 0] < 2000) | (at[:, 1] < 1200))
    _, found = resized(loaded(mesh), 2400, 800)
    np.testing.assert_allclose(found.sigma_x, [20] * 4)


def test_the_axes_follow_curved_plating():
    mesh = Mesh()
    mesh.surface(lambda u, v: (2400 * u, 2000 * np.sin(1.5 * v), 2000 * np.cos(1.5 * v)), 1, 6)
    fields, found = resized(with_case(mesh.model(), [-70, 0, 0, 0, 0, 0]), 3000, 800)
    np.testing.assert_allclose([found.sigma_x, found.sigma_y], [[0] * 6, [70] * 6], atol=1e-9)
    np.testing.assert_allclose(abs(fields.rectangles.y_axis[:, 0]), 1)


@pytest.mark.parametrize(("b", "reason"), [(np.nan, ""), (0.0, overrides.NO_SIZE)])
def test_without_a_size_there_are_no_fields(b, reason):
    fields, found = resized(deck(), 2400, b)
    assert len(fields.rectangles) == len(found.tau) == 0
    assert fields.reasons[fields.panel_reason[0]] == reason
