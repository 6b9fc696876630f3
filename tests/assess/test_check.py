"""`fepost.check` on small models whose answers follow from the published case or from symmetry."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.model import Material, Property
from fepost.model.model import MeshNeed
from fepost.model.scaling import in_product_units
from fepost.model.units import Units
from support.meshes import Mesh, flipped, moved, rectangle, renumbered, scrambled, with_case

pytestmark = pytest.mark.quick
# SDC Verifier's published hand calculation: eta = 0.567 under method A.
PUBLISHED_STRESS = [-37.14, -25.12, 0, 16.34, 0, 0]
PUBLISHED_ETA = 0.567
MILD_STEEL = Material("mild", 210000.0, 0.3, 235.0)


def held_plate(material=MILD_STEEL, thickness=12.0):
    mesh = Mesh()
    corners = rectangle(3400, 1350)
    mesh.plate(corners, 6, 3, material=material, thickness=thickness)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "3")
    return mesh.model()


def only(assessment, column):
    (value,) = assessment.panels[column]
    return value


@pytest.mark.parametrize(("criterion", "allowable"), [(None, 0.8), ("AC-2", 1), ("AC-3", 1), ("ac-4", 1)])
def test_published_plate_from_a_mesh(criterion, allowable):
    result = fepost.check(with_case(held_plate(), PUBLISHED_STRESS), method="A", criterion=criterion)
    assert only(result, "eta_act") == pytest.approx(PUBLISHED_ETA, abs=1e-3)
    assert only(result, "utilisation") == pytest.approx(only(result, "eta_act") / allowable)
    assert (result.verdict, result.findings.coverage) == ("pass", 1)


def test_corrosion_addition_comes_off_the_thickness_only():
    result = fepost.check(with_case(held_plate(thickness=14), PUBLISHED_STRESS), method="A", corrosion=2)
    assert only(result, "eta_act") == pytest.approx(PUBLISHED_ETA, abs=1e-3)


def test_the_worst_case_governs():
    model = held_plate()
    for factor in (1, 2, -3, 0):
        model = with_case(model, [factor * value for value in PUBLISHED_STRESS])
    result = fepost.check(model, method="A")
    assert (only(result, "case"), result.verdict) == ("2", "fail")
    assert only(result, "eta_act") == pytest.approx(2 * PUBLISHED_ETA, abs=2e-3)
    assert fepost.check(model, method="A", cases=[1, 4]).verdict == "pass"


@pytest.mark.parametrize(("factor", "verdict"), [(1, "not assessed"), (3, "fail")])
def test_one_missing_stress_forbids_a_pass_but_hides_no_failure(factor, verdict):
    model = with_case(held_plate(), [factor * value for value in PUBLISHED_STRESS])
    gappy = np.zeros((len(model.shells), 6))
    gappy[5] = np.nan
    result = fepost.check(with_case(model, gappy), method="A")
    assert result.verdict == only(result, "status") == verdict
    assert np.isnan(only(result, "utilisation")) == (verdict == "not assessed")


@pytest.mark.parametrize(
    ("change", "options", "reason"),
    [
        ({}, {"corrosion": 12}, "corrosion"),
        ({"properties": (Property("1", unsupported="laminate"),)}, {}, "laminate"),
        ({"materials": (Material("odd", np.nan, 0.3, 235),)}, {"units": "mm-N"}, "material"),
    ],
)
def test_what_cannot_be_checked_is_not_assessed(change, options, reason):
    result = fepost.check(replace(with_case(held_plate(), PUBLISHED_STRESS), **change), **options)
    assert (result.verdict, result.findings.coverage) == ("not assessed", 0)
    assert reason in only(result, "reason")
    assert np.isnan(only(result, "utilisation"))


def test_yield_stress_is_never_guessed():
    model = with_case(held_plate(Material("bare", 210000.0, 0.3)), PUBLISHED_STRESS)
    with pytest.raises(fepost.InputError, match="--yield"):
        fepost.check(model)
    with pytest.raises(fepost.InputError, match="in MPa"):
        fepost.check(model, yield_stress=235e6)


def deck(n=2, triangles=False):
    """Rectangles, a trapezoid and a triangle under a stress that varies in both directions."""
    mesh = Mesh()
    outlines = [rectangle(2400, 800, (0, y, 0)) for y in (0, 800)]
    outlines.append([(0, 1600, 0), (2400, 1600, 0), (1900, 2500, 0), (200, 2300, 0)])
    for corners in outlines:
        mesh.plate(corners, 3 * n, n, triangles=triangles)
    mesh.shells(mesh.nodes([(3000, 0, 0), (4200, 0, 0), (3000, 900, 0)]))
    for corners in [*outlines, [(3000, 0, 0), (4200, 0, 0), (3000, 900, 0)]]:
        for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            mesh.hold(start, end, "3")
    for y in (800, 1600):
        mesh.beams((0, y, 0), (2400, y, 0))

    def stress(xyz):
        x, y = xyz[:, 0] / 2400, xyz[:, 1] / 2400
        return [-90 - 40 * x * (1 - x) - 20 * y, -25 + 15 * x, 0, 20 + 10 * y, 0, 0]

    return with_case(mesh.model(), stress, pressure=0.03, axial=-100)


def in_metres(model):
    return replace(in_product_units(model, Units("m-N", 1e-3, 1e6)), units=None, warnings=())


@pytest.mark.parametrize(
    "transform",
    [moved, flipped, in_metres, scrambled, lambda model: renumbered(model, new_ids=True)],
)
def test_utilisation_does_not_depend_on_how_the_model_is_written(transform):
    expected = fepost.check(deck()).panels["utilisation"]
    assert len(expected) == 4
    assert np.isfinite(expected).all()
    assert fepost.check(transform(deck())).panels["utilisation"] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("mesh", [{"n": 1}, {"n": 2, "triangles": True}])
def test_utilisation_agrees_between_meshes(mesh):
    fine = fepost.check(deck(n=8)).panels["utilisation"]
    assert fepost.check(deck(**mesh)).panels["utilisation"] == pytest.approx(fine, rel=0.02)


@pytest.mark.parametrize(("needed", "warned"), [(3, False), (4, True)])
def test_a_mesh_too_coarse_for_the_solver_is_reported(needed, warned):
    model = with_case(held_plate(), PUBLISHED_STRESS)
    model = replace(model, mesh_needs=(MeshNeed(np.arange(len(model.shells)), needed, "it is off"),))
    assert any("elements across" in text for text in fepost.check(model).findings.basis.warnings) == warned
