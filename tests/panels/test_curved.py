"""Cylinders, against meshes that are built on a known one or plainly off it."""

import numpy as np
import pytest

from fepost.panels import curved
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.topology import find_patches
from support.meshes import Mesh, rectangle, scrambled

RADIUS, LENGTH = 1500.0, 2400.0


def fitted(model, **settings):
    patches = find_patches(model, FindingSettings(**settings))
    return patches, curved.fit_cylinders(model, idealise(model, patches, FindingSettings()))


def arc(turn=90, taper=0.0, barrel=0.0, squash=1.0):
    def point(u, v):
        radius, angle = RADIUS * (1 + taper * u + barrel * u * (1 - u)), np.radians(turn) * v
        return LENGTH * u, radius * np.sin(angle), -squash * radius * np.cos(angle)

    return point


def framed(point, nu=6, nv=6, free=(), **options):
    mesh = Mesh()
    mesh.surface(point, nu, nv, **options)
    u, v = np.linspace(0, 1, nu + 1), np.linspace(0, 1, nv + 1)
    for side, stations in enumerate([(u, 0 * u), (u, 0 * u + 1), (0 * v, v), (0 * v + 1, v)]):
        nodes = mesh.nodes(np.stack(point(*stations), axis=1))
        if side not in free:
            mesh.lines(np.stack([nodes[:-1], nodes[1:]], axis=1))
    return mesh.model()


@pytest.mark.parametrize(
    ("turn", "nv", "options"),
    [
        (90, 4, {}),
        (90, 24, {}),
        (20, 3, {}),
        (170, 12, {}),
        (90, 6, {"triangles": True}),
        (90, 4, {"quadratic": True}),
        (25, 1, {"quadratic": True}),
        (90, 4, {"quadratic": True, "triangles": True}),
        (90, 6, {"free": [3]}),
    ],
)
def test_the_true_radius_and_axis_are_found(turn, nv, options):
    model = framed(arc(turn), nv=nv, **options)
    _, cylinders = fitted(model)
    np.testing.assert_allclose(cylinders.radius, [RADIUS], rtol=1e-6)
    np.testing.assert_allclose(abs(cylinders.axis), [[1, 0, 0]], atol=1e-6)
    assert not cylinders.warnings
    np.testing.assert_allclose(fitted(scrambled(model, 3))[1].radius, [RADIUS], rtol=1e-6)


@pytest.mark.parametrize(
    "model",
    [
        framed(arc(taper=0.1)),
        framed(arc(barrel=0.1)),
        framed(arc(squash=0.6), nv=12),
        framed(lambda u, v: (LENGTH * u, 2000 * v, 60 * np.sin(2 * np.pi * v)), nv=24),
        framed(arc(), free=[0]),
    ],
    ids=["cone", "barrel", "ellipse", "S", "free straight edge"],
)
def test_other_curved_plating_is_flat_with_a_warning(model):
    patches, cylinders = fitted(model)
    assert patches.is_curved.any() and np.isinf(cylinders.radius).all()
    assert not cylinders.reason.any()
    assert len(cylinders.warnings) == 1


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"keep": lambda at: np.hypot(at[:, 0] - 1000, at[:, 1] - 900) > 100}, curved.PIERCED),
        ({"free": [0, 1]}, curved.NO_RECTANGLE),
    ],
)
def test_curved_panels_outside_the_rule_get_a_reason(options, reason):
    _, cylinders = fitted(framed(arc(), **options))
    assert [cylinders.reasons[each] for each in cylinders.reason] == [reason]


def test_two_facets_are_no_evidence_of_a_cylinder():
    patches, cylinders = fitted(framed(arc(16), nv=2), warp_angle=1.0)
    assert patches.is_curved.all() and cylinders.radius.tolist() == [np.inf]


def test_a_plane_panel_has_no_radius():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 800))
    assert len(fitted(mesh.model())[1].radius) == 0, "a loose shell makes no panel"
    mesh.frame(rectangle(2400, 800))
    _, cylinders = fitted(mesh.model())
    assert cylinders.radius.tolist() == [np.inf] and not cylinders.reason.any()


def test_the_bilge_of_the_sample_hold_has_its_drawn_radius(calculix_hold):
    model = calculix_hold
    patches, cylinders = fitted(model)
    bilge = np.unique(patches.of_shell[model.groups["BILGE"].shells])
    np.testing.assert_allclose(cylinders.radius[bilge], 1400, rtol=1e-4)
    np.testing.assert_allclose(abs(cylinders.axis[bilge, 0]), 1)
    assert np.isfinite(cylinders.radius).sum() == len(bilge)
