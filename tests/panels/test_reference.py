"""Reference stresses, against polynomial fields whose window means and edge values are worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from fepost.panels.reference import stress_fitter
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.topology import find_patches
from support.meshes import Mesh, flipped, rectangle, scrambled, with_case

pytestmark = pytest.mark.quick
A, B = 2400.0, 800.0
UNEVEN = [0, 0.1, 0.25, 0.45, 0.6, 0.85, 1]


def fitter_of(model):
    settings = FindingSettings()
    patches = find_patches(model, settings)
    return stress_fitter(model, idealise(model, patches, settings))


def stresses_of(model):
    return fitter_of(model)(model.cases[0].read())


def loaded(model, field, **loads):
    """`field(x, y)` gives sigma_x, sigma_y and tau, compression positive."""

    def tensor(at):
        sigma_x, sigma_y, tau = field(at[:, 0], at[:, 1])
        return [-sigma_x, -sigma_y, 0, -tau, 0, 0]

    return with_case(model, tensor, **loads)


def plate(nu=6, nv=2, corners=None, free=(), symmetric=(), **options):
    mesh, corners = Mesh(), rectangle(A, B) if corners is None else np.array(corners, float)
    mesh.plate(corners, nu, nv, **options)
    for side in range(4):
        ends = corners[side], corners[(side + 1) % 4]
        if side in symmetric:
            mesh.hold(*ends, "156" if side % 2 else "246")
        elif side not in free:
            mesh.beams(*ends)
    return mesh.model()


@pytest.mark.parametrize("mesh", [{"nu": 3}, {"nu": 4}, {"nu": UNEVEN}, {"nu": UNEVEN, "triangles": True}])
@pytest.mark.parametrize(
    ("sigma_x", "expected"),
    [
        (lambda x: 100 + 0 * x, 100),
        (lambda x: 100 - x / 40, 90),  # the value at b/2
        (lambda x: 30 + 1e-5 * x**2, 30 + 1e-5 * (A**2 - A * B + B**2 / 3)),  # the far end
        (lambda x: 120 - 3e-5 * (x - 1000) ** 2, 120 - 3e-5 * B**2 / 12),  # a crest
        (lambda x: 120 - 3e-5 * (x - 100) ** 2, 120 - 3e-5 * (300**2 + B**2 / 12)),  # a crest within b/2
    ],
)
def test_fits_recover_polynomial_fields(mesh, sigma_x, expected):
    model = loaded(plate(**mesh), lambda x, y: (sigma_x(x), 60 - x / 30, 10 + y / 40))
    for each in (model, scrambled(model)):
        found = stresses_of(each)
        np.testing.assert_allclose(
            np.ravel([found.sigma_x, found.psi_x, found.sigma_y, found.psi_y, abs(found.tau)]),
            [expected, 1, 60, -20 / 60, 20],
        )


def test_tension_across_gives_psi_of_one():
    found = stresses_of(loaded(plate(), lambda x, y: (x / 24, -10 - x / 30, 0)))
    np.testing.assert_allclose(np.ravel([found.sigma_x_mean, found.sigma_y, found.psi_y]), [50, -10, 1])


@pytest.mark.parametrize(
    "model",
    [plate(2), plate([0, 0.05, 0.1, 1]), plate(corners=[(0, 0, 0), (A, 0, 0), (A + 600, B, 0), (600, B, 0)])],
    ids=["coarse", "no centroid in the last third", "irregular"],
)
def test_other_panels_get_means(model):
    middle = model.nodes.xyz[:, 0].max() / 2
    model = loaded(model, lambda x, y: (50 + (x - middle) / 30, 20 + (x - middle) / 50, 5))
    found = stresses_of(model)
    assert not fitter_of(model).is_fitted.any()
    np.testing.assert_allclose(np.ravel([found.sigma_x, found.sigma_y, found.psi_y]), [50, 20, 1])


def test_stresses_are_turned_into_the_panel_axes():
    cos, sin = np.cos(0.5), np.sin(0.5)
    model = plate(corners=rectangle(A, B, x=(cos, sin, 0), y=(-sin, cos, 0)))
    model = flipped(loaded(model, lambda x, y: (100, 0, 0)), slice(0, None, 2))
    fitter = fitter_of(model)
    found, axes = fitter(model.cases[0].read()), fitter.rectangles
    np.testing.assert_allclose(np.ravel([found.sigma_x, found.sigma_y]), [100 * cos**2, 100 * sin**2])
    np.testing.assert_allclose(found.tau, 100 * axes.x_axis[:, 0] * axes.y_axis[:, 0])


def test_axes_follow_curved_plating():
    angle = np.linspace(0, 2.5, 11)
    profile = 500 * np.stack([np.sin(angle), -np.cos(angle)], axis=1)
    mesh = Mesh()
    mesh.extrude(profile, 600, 2)
    mesh.frame([*((0, *at) for at in profile), *((600, *at) for at in profile[::-1])])

    def hoop(at):
        y, z = at[:, 1:].T / np.hypot(at[:, 1], at[:, 2])
        return [-30, -80 * z**2, -80 * y**2, 0, 80 * y * z, 0]

    found = stresses_of(scrambled(with_case(mesh.model(), hoop)))
    np.testing.assert_allclose(np.ravel([found.sigma_x, found.sigma_y, found.tau]), [80, 30, 0], atol=1e-9)


def test_pressure_is_the_mean_along_the_patch_normal():
    model = loaded(plate(UNEVEN), lambda x, y: (0, 0, 0), pressure=lambda at: at[:, 0] / A)
    model = flipped(model, slice(0, None, 3))
    fitter = fitter_of(model)
    normal = np.cross(fitter.rectangles.x_axis, fitter.rectangles.y_axis)
    np.testing.assert_allclose(fitter(model.cases[0].read()).pressure * normal[:, 2], [0.5])


@pytest.mark.parametrize("free", [(), (0,)])
@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_one_missing_component_spoils_the_panel(free, value):
    model = loaded(plate(free=free), lambda x, y: (100, 10, 5))
    results = model.cases[0].read()
    membrane = results.membrane.copy()
    membrane[3, 2] = value
    found = fitter_of(model)(replace(results, membrane=membrane))
    assert np.isnan([found.sigma_x, found.sigma_y, found.tau, found.psi_x, found.psi_y]).all()


@pytest.mark.parametrize(
    "part",
    [
        plate(6, 1, rectangle(A, B / 2, (-A / 2, 0, 0)), symmetric=(0,)),
        plate(3, 2, rectangle(A / 2, B, (0, -B / 2, 0)), symmetric=(3,)),
        plate(3, 1, rectangle(A / 2, B / 2), symmetric=(0, 3)),
    ],
)
def test_a_mirrored_part_gives_the_stresses_of_the_whole(part):
    def field(x, y):
        return 100 - 2e-5 * x**2, 10 + 1e-5 * x**2, 1e-4 * x * y

    whole = stresses_of(loaded(plate(6, 2, rectangle(A, B, (-A / 2, -B / 2, 0))), field))
    for name, values in vars(stresses_of(scrambled(loaded(part, field)))).items():
        np.testing.assert_allclose(values, getattr(whole, name), atol=1e-9, err_msg=name)


@pytest.mark.parametrize(
    ("sigma_x", "expected"),
    [
        (lambda y: 50 + 0 * y, (50, 1, False)),
        (lambda y: 100 - y / 10, (60, 1, False)),
        (lambda y: 20 + y / 10, (100, 0.2, True)),
        (lambda y: y / 4 - 100, (100, -1, True)),
    ],
    ids=["uniform", "falling to the edge", "rising to the edge", "bending"],
)
def test_beside_a_long_free_edge(sigma_x, expected):
    found = stresses_of(scrambled(loaded(plate(6, 4, free=(2,)), lambda x, y: (sigma_x(y), 7, 0))))
    np.testing.assert_allclose(np.ravel([found.sigma_x, found.psi_x, found.peak_at_free_edge]), expected)
    np.testing.assert_allclose(found.sigma_y, [7])


def test_beside_a_short_free_edge():
    model = loaded(plate(4, 2, rectangle(1200, B), free=(3,)), lambda x, y: (7, 80 - x / 20, 0))
    found = stresses_of(scrambled(model))
    np.testing.assert_allclose(
        np.ravel([found.sigma_x, found.sigma_y, found.psi_y, found.peak_at_free_edge]), [7, 80, 0.25, True]
    )


def test_the_details_agree_with_a_separate_fit():
    model = loaded(plate(UNEVEN, triangles=True), lambda x, y: (90 * np.sin(x / 900), np.sqrt(x + y), 4))
    fitter = fitter_of(model)
    samples, fits = fitter.details(np.array([0]), model.cases[0].read().membrane)
    x, root_area = model.geometry.centroid[samples["shell"], 0], np.sqrt(samples["weight"])
    np.testing.assert_allclose(samples["x"], x if fitter.rectangles.x_axis[0, 0] > 0 else A - x)
    np.testing.assert_allclose(samples["weight"], model.geometry.area[samples["shell"]] / (A * B))
    np.testing.assert_allclose(samples["sigma_x"], 90 * np.sin(x / 900))
    np.testing.assert_allclose(abs(samples["tau"]), 4)
    for stress, terms in (("sigma_x", ["x2", "x1", "x0"]), ("sigma_y", ["y1", "y0"])):
        expected = np.polyfit(samples["x"], samples[stress], len(terms) - 1, w=root_area)
        np.testing.assert_allclose([fits[term][0] for term in terms], expected)


def test_details_cover_just_the_rectangles_asked_for():
    model = loaded(plate(2, 2, rectangle(B, B)), lambda x, y: (30, 30, 0))
    fitter, membrane = fitter_of(model), model.cases[0].read().membrane
    samples, fits = fitter.details(np.array([1]), membrane)
    assert samples["rectangle"].tolist() == [1] * 4
    np.testing.assert_allclose(np.ravel(list(fits.values())), [0, 0, 30, 0, 30], atol=1e-12)
    assert not any(
        len(column) for table in fitter.details(np.empty(0, int), membrane) for column in table.values()
    )
