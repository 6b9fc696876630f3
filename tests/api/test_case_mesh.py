"""The mesh of one load case. Expected values are the loads that the test applies."""

import numpy as np
import pytest

import fepost
from support.meshes import TEE, Mesh, rectangle, with_case

pytestmark = pytest.mark.quick
# sigma_x in MPa; the pressure in MPa on the bare face, and the same in kPa.
LOADS = {"sea": (60, 0.05, 50), "tank": (150, -0.12, -120), "dry": (20, 0, 0)}


@pytest.fixture(scope="module")
def result():
    mesh, corners = Mesh(), rectangle(3200, 2400)
    mesh.plate(corners, 8, 6, thickness=14)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    for y in (800, 1600):
        mesh.beams((0, y, 0), (3200, y, 0), TEE, offset=(0, 0, 7))
    model = mesh.model()
    for case, (sigma_x, pressure, _) in LOADS.items():
        model = with_case(model, [-sigma_x, 0, 0, 0, 0, 0], pressure, case_id=case)
    return fepost.check(model)


@pytest.mark.parametrize("case", LOADS)
def test_it_has_that_cases_stress_in_mpa_and_pressure_in_kpa(result, case):
    sigma_x, _, kpa = LOADS[case]
    mesh = result.case_mesh(case)
    plating = mesh["panel_id"] > 0
    assert plating.sum() == 48
    np.testing.assert_allclose(mesh["sigma_x"][plating], sigma_x, rtol=1e-6)
    np.testing.assert_allclose(mesh["pressure"][plating], kpa, rtol=1e-6)


def test_the_governing_case_has_the_pressure_of_the_envelope(result):
    assert set(result.panels["case"]) == {"tank"}
    np.testing.assert_allclose(result.panels["pressure"], -120)
    np.testing.assert_allclose(result.case_mesh("tank")["pressure"], result.mesh["pressure"], rtol=1e-6)
