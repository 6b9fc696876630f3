"""The books' limits of stress and girder inertia. Expected values are worked by hand from the clauses."""

import numpy as np
import pytest

from fepost.rules.interface import Duty
from fepost.rules.johnson_ostenfeld.craft_options import settings_of
from fepost.rules.johnson_ostenfeld.limits import craft_stress_limits, hatch_stress_limits, material_gain
from fepost.rules.s35.slenderness import deck_transverse_inertia
from fepost.rules.s35.stress_limits import hull_stress_limits, hull_von_mises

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
