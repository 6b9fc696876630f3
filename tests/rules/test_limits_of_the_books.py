"""The books' limits of stress and girder inertia. Expected values are worked by hand from the clauses."""

import numpy as np
import pytest

from fepost.rules import Plates
from fepost.rules.common.buckling_factors import case_1, psi_of_case_1
from fepost.rules.common.hatch_proportions import flat_bar_requirement
from fepost.rules.common.materials import corrosion_addition
from fepost.rules.din18800.requirements import hatch_requirements, naval_requirements
from fepost.rules.interface import Duty
from fepost.rules.johnson_ostenfeld import limits as of_johnson_ostenfeld
from fepost.rules.johnson_ostenfeld.beams import beams_of
from fepost.rules.johnson_ostenfeld.craft_formulae import girder_allowable
from fepost.rules.johnson_ostenfeld.craft_options import settings_of
from fepost.rules.johnson_ostenfeld.limits import (
    bearable_pressure,
    craft_stiffener_limits,
    craft_stress_limits,
    hatch_stiffener_limits,
    hatch_stress_limits,
    material_gain,
)
from fepost.rules.s35.slenderness import deck_transverse_inertia
from fepost.rules.s35.stress_limits import hull_stress_limits, hull_von_mises
from fepost.rules.shapes import Ends, Profile, Stiffeners

pytestmark = pytest.mark.quick
DUTIES = np.array([Duty.PLATING, Duty.STIFFENER, Duty.GIRDER, Duty.TRANSVERSE_GIRDER])
AH36, STEEL, NONE = np.full(4, 355.0), np.full(4, 206000.0), np.nan


def test_bki_has_lower_limits_for_transverses():
    limits = hull_stress_limits(DUTIES, AH36)
    expected = [[230, 230, 230, 180], [NONE, NONE, NONE, 150], [NONE, NONE, NONE, 100]]
    np.testing.assert_allclose([each.limit * 0.72 for each in limits], expected)
    np.testing.assert_allclose([each.strict[2] * 0.72 for each in limits], [180, 150, 100])
    assert hull_von_mises(np.array(235.0)) == 230


def test_kr_limits_girders_and_stiffeners_apart():
    limits = craft_stress_limits(DUTIES, AH36, STEEL, settings_of({}))
    expected = [[180, NONE, 180, 180], [NONE, 230, 160, 160], [NONE, NONE, 90, 90]]
    np.testing.assert_allclose([each.strict * 0.72 for each in limits], expected)
    assert material_gain(np.array([340.0, 215]), np.array([206000.0, 69000]), 2.0) == pytest.approx(
        [1 / 0.78, 0.5]
    )


def test_veritas_limits_normal_and_shear_stress():
    assert [each.limit[0] for each in hatch_stress_limits(AH36)] == pytest.approx([284, 163.3])


def test_the_inertia_of_a_deck_transverse():
    # I_st = 1.43 x 9 x 109.7/0.78 = 1810 cm4, and 300 x 15^4 x 1810/(27 x 750) = 1,357,500 cm4.
    assert deck_transverse_inertia(15000, 3000, 750, 10970, 315) == pytest.approx(1.3575e10, rel=1e-4)


def test_psi_follows_from_its_buckling_factor():
    psi = np.array([1, 0.4, 0, -0.3, -0.99, -1, -4])
    assert psi_of_case_1(case_1(psi)) == pytest.approx(psi, abs=1e-9)


def test_the_general_corrosion_addition():
    found = corrosion_addition(np.array([10.0, 18, 30]), np.full(3, 355.0))
    assert found == pytest.approx([1.5, 1.8 / 0.72**0.5 + 0.5, 3])


@pytest.fixture
def bars():
    """A continuous flat bar of steel, and a sniped one of aluminium."""
    plates = Plates(a=2000, b=500, t=10, yield_stress=[355, 215], youngs_modulus=[206000, 69000])
    return beams_of(
        plates, Stiffeners(profile=Profile.FLAT, hw=100, tw=10, ends=[Ends.CONTINUOUS, Ends.SNIPED]), 1.0
    )


def test_the_limits_of_a_stiffener_under_pressure(bars):
    bending, shear = craft_stiffener_limits(bars, settings_of({"aluminium_factor": 2.0}))
    assert [*bending, *shear] == pytest.approx([180 / 0.72, 80, 90 / 0.72, 45])
    assert craft_stiffener_limits(bars, settings_of({"von_mises_stress": 240}))[0][0] == pytest.approx(
        245 / 0.72
    )
    assert [each[0] for each in hatch_stiffener_limits(bars)] == pytest.approx([284, 163.3])
    # The centroid is 14.17 above the plate's face, so W = 3,395,833/95.83 = 35,435.
    ample, moments = np.full(2, 1e6), 500 * 2000**2 / np.array([12, 8])
    assert bearable_pressure(bars, bending, ample) == pytest.approx(bending * 35435 / moments, rel=1e-4)
    assert bearable_pressure(bars, ample, shear) == pytest.approx(shear * 1000 / (500 * 1750 / 2))


def test_what_stiffeners_may_carry_on_their_girders(bars):
    assert girder_allowable(bars, np.array([100.0, 100]), 0.8) == pytest.approx([68, 75])


def test_the_proportions_of_the_naval_and_the_hatch_cover_books():
    sizes = {"b": 800, "t": 7, "radius": NONE, "hw": 150, "tw": 10, "bf": 0, "tf": 0, "yield": 315}
    words = {"part": "flange", "role": "stiffener", "profile": "flat", "yield_stiffener": NONE}
    table = {name: np.array([value]) for name, value in (sizes | words).items()}
    assert naval_requirements("panel", table)[0].required == pytest.approx([8])
    for bar in (flat_bar_requirement(table, ""), *hatch_requirements("stiffener", table)):
        assert bar.required == pytest.approx([10 * (315 / 235) ** 0.5])
    assert of_johnson_ostenfeld.hatch_requirements("panel", table)[0].required == pytest.approx([800 / 15])
