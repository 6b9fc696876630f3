"""Pillars, against hand calculations and CalculiX."""

import numpy as np
import pytest

from fepost.rules import Trace
from fepost.rules.s35 import PROFILES
from fepost.rules.s35.pillars import PILLAR_MODES, check_pillars
from fepost.rules.shapes import Pillars
from fepost.rules.shapes import PillarSection as Section
from support.ccx_buckle import lowest_factor
from support.ccx_members import pillar_deck

SIZES = {"depth": 300, "tw": 10, "breadth": 200, "tf": 12}
LIPS = {"lip": 60, "lip_thickness": 10, "plain_breadth": 150, "plain_tf": 12}


def pillars(section, length=4000, **more):
    return Pillars(section=section, length=length, yield_stress=235, **more)


def check(section, length=4000, sigma=100.0, **more):
    trace = Trace()
    result = check_pillars(pillars(section, length, **more), np.atleast_1d(sigma), PROFILES["s35"], trace)
    return result.eta_act, PILLAR_MODES[result.mode[0]], trace


def test_a_tube_by_hand():
    # I/A = (200^2 + 180^2)/16 = 4525 mm2; Euler gives 575.00 MPa at 4 m, and 63.889 MPa at 12 m.
    eta, mode, _ = check(Section.TUBE, [4000, 12000], [100.0, 50.0], depth=200, tw=10)
    assert eta == pytest.approx([100 / (235 * (1 - 235 / 2300.0)), 50 / 63.889], rel=1e-4)
    assert mode == "column"


def test_an_i_section_by_hand():
    _, _, trace = check(Section.I, **SIZES)
    expected = {"A": 7560, "I_min": 16023000, "I_sv": 326400, "c_warp": 3.31776e11, "I_pol": 133131480}
    expected |= {"sigma_EC": 269.320, "sigma_ET": 510.924, "sigma_EL": 940.394, "sigma_E": 269.320}
    assert {symbol: trace[symbol][0] for symbol in expected} == pytest.approx(expected, rel=1e-4)


def test_an_open_section_with_the_properties_of_that_i_section_buckles_as_it_does():
    given = {"area": 7560, "inertia": 16023000, "polar_inertia": 133131480, "torsion_constant": 326400}
    given |= {"warping_constant": 3.31776e11, "shear_centre": 0, "held_wall": 28.8, "outstand": 100 / 12}
    _, _, trace = check(Section.OPEN, **given)
    expected = {"sigma_EC": 269.320, "sigma_ET": 510.924, "sigma_EL": 940.394}
    assert {symbol: trace[symbol][0] for symbol in expected} == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("section", "sizes", "length", "expected"),
    [
        (Section.I, SIZES, 8000, "column"),
        (Section.I, {"depth": 100, "tw": 4, "breadth": 200, "tf": 4}, 1500, "local"),
        (Section.TEE, SIZES | {"depth": 150}, 4000, "column-torsional"),
        (Section.BOX, SIZES | {"tw": 4}, 2000, "local"),
    ],
)
def test_governing_mode(section, sizes, length, expected):
    assert check(section, length, **sizes)[1] == expected


def test_the_coupled_stress_solves_the_rule_s_quadratic():
    _, _, trace = check(Section.CHANNEL, **SIZES)
    column, torsional, zeta = trace["sigma_EC"], trace["sigma_ET"], trace["zeta"]
    total = column + torsional
    assert trace["sigma_ETF"] == pytest.approx(
        (total - np.sqrt(total**2 - 4 * zeta * column * torsional)) / (2 * zeta)
    )


def test_every_known_section_has_a_result_that_is_proportional_to_the_load():
    known = {"section": list(Section)[1:-1], "area": 5e3, "inertia": 1e7} | SIZES | LIPS
    low, high = (check(**known, sigma=np.full(8, sigma))[0] for sigma in (30.0, 60.0))
    assert (low > 0).all()
    assert high == pytest.approx(2 * low)


def test_an_unknown_shape_can_fail_but_passes_only_without_compression():
    # Euler gives 63.535 MPa.
    eta, _, _ = check(Section.GENERAL, 8000, [-10.0, 10.0, 50.0, 70.0], area=5e3, inertia=1e7)
    assert eta == pytest.approx([0, np.nan, np.nan, 70 / 63.535], rel=1e-4, nan_ok=True)


@pytest.mark.parametrize(
    "wrong", [{"tw": np.nan}, {"tf": 200}, {"length": 0}, {"sigma": np.inf}, {"poisson_ratio": np.nan}]
)
def test_unknown_or_impossible_input_is_not_assessed(wrong):
    assert np.isnan(check(Section.I, **SIZES | wrong)[0])


@pytest.mark.parametrize("end_factor", [1, 4])
def test_euler_stress_against_calculix(ccx, tmp_path, end_factor):
    _, _, trace = check(Section.SOLID, 4000, depth=60, breadth=40, end_factor=end_factor)
    solved = 10 * lowest_factor(ccx, tmp_path, pillar_deck(fixed=end_factor == 4))
    assert solved == pytest.approx(trace["sigma_EC"][0], rel=0.01)
