"""The clauses of kr-hslc and hatch-s21 that no worked case reaches, on both sides of their limits.

The expected values are the books' formulae, written out a second time for one member in plain arithmetic.
"""

from math import pi, sqrt

import numpy as np
import pytest

from fepost.rules import Edges, Plates, Stresses, Trace
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.johnson_ostenfeld import HATCH_S21, KR_HSLC
from fepost.rules.shapes import Curvature, Pillars, PillarSection, Profile, Stiffeners

E, R = 206000, 315
PLATE = {"a": 2400, "b": 600, "t": 8, "yield_stress": R}
FLAT = {"profile": Profile.FLAT, "hw": 100, "tw": 8}
ANGLE = {"profile": Profile.ANGLE, "hw": 150, "tw": 7, "bf": 60, "tf": 9}
TEE = ANGLE | {"profile": Profile.TEE}
ELASTIC = KR_HSLC.configured("general", {"accept_elastic_buckling": True})
OVER = np.array([0.999, 1.001])


def panel(stiffener=None, **plate):
    return PanelSet(
        plates=Plates(**PLATE | plate), stiffeners=Stiffeners(**stiffener or {}), curvature=Curvature()
    )


def traced(panels, rules=KR_HSLC, **stresses):
    trace = Trace()
    rules.prepare(panels, trace)(Stresses(**stresses))
    return trace


def assert_steps(trace, **expected):
    assert {symbol: trace[symbol][0] for symbol in expected} == pytest.approx(expected, rel=1e-9)


def critical(elastic):
    return elastic if elastic <= R / 2 else R * (1 - R / (4 * elastic))


def rows_of(warnings, words):
    [rows] = [rows for rows, text in warnings if words in text]
    return rows.tolist()


def test_metals_are_told_by_their_modulus():
    moduli = [59900, 60000, 80000, 80100, 169900, 170000, 230000, 230100]
    expected = [np.nan, 60000, 69000, np.nan, np.nan, 170000, 206000, np.nan]
    np.testing.assert_equal(traced(panel(youngs_modulus=moduli))["E"], expected)


def test_tension_counts_as_none_and_psi_as_no_less_than_0():
    assert_steps(traced(panel(), sigma_x=-50, sigma_y=-50, psi_x=0, psi_y=0), eta_act=0, psi_x=1, psi_y=1)
    trace, sigma_0 = traced(panel(), sigma_x=5, sigma_y=5, psi_x=-1, psi_y=-1), 0.9 * E * (8 / 600) ** 2
    assert_steps(trace, sigma_Ex=sigma_0 * 8.4 / 1.1, sigma_Ey=sigma_0 * (17 / 16) ** 2 * 2.1 / 1.1)


@pytest.mark.parametrize("share", OVER)
def test_ultimate_stress_replaces_an_elastic_one_below_half_the_yield_stress(share):
    along = share * R / 2
    across = along / 4 * (17 / 16) ** 2
    trace = traced(panel(TEE, t=600 * sqrt(along / (3.6 * E))), ELASTIC, sigma_x=50)
    assert_steps(trace, sigma_cx=along * (1 + 0.375 * (R / along - 2)) if share < 1 else critical(along))
    assert_steps(trace, sigma_cy=across * (1 + 0.75 / 5 * (R / across - 2)))
    assert np.isnan(trace["eta_panel"]) == (share > 1)


def test_a_stiffener_weaker_than_its_plating_adds_nothing_after_buckling():
    assert_steps(traced(panel(FLAT | {"hw": 30}), ELASTIC, sigma_x=50), P=3.6 * E * (8 / 600) ** 2 * 5040)


def test_hollow_profiles_restrain_long_aluminium_plates():
    u = {"profile": Profile.U, "hw": 150, "tw": 6, "bf": 150, "tf": 6, "u_inside": 300, "u_between": 600}
    rules = KR_HSLC.configured("general", {"hollow_profiles": True})
    panels = panel(u, a=[1200, 1201, 1201], youngs_modulus=[69000, 69000, E])
    assert traced(panels, rules)["c"].tolist() == [1, 2.5, 1]


def test_torsion_of_a_flat_bar_in_a_craft():
    assert_steps(traced(panel(FLAT)), s_lim=0.85 * critical(0.385 * E * 0.08**2))


@pytest.mark.parametrize("t", [5, 9, 20])
@pytest.mark.parametrize("stiffener", [FLAT | {"hw": 200}, ANGLE], ids=["flat", "angle"])
def test_torsion_in_a_hatch_cover(stiffener, t):
    trace = traced(panel(stiffener, a=6000, t=t), HATCH_S21)
    hw, tw, bf, tf = (stiffener.get(size, 0) for size in ("hw", "tw", "bf", "tf"))
    warping, torsion = hw**3 * tw**3 / 36, hw * tw**3 / 3
    if bf:
        warping = bf**3 * hw**2 * (tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw)
        warping /= 12 * (bf + hw) ** 2
        torsion += bf * tf**3 * (1 - 0.63 * tf / bf) / 3
    polar = hw**3 * tw / 3 + hw**2 * bf * tf
    k_p = max(1 - trace["s_lim"][0] / (3.6 * E * (t / 600) ** 2), 0.1 if bf else 0)
    k = (
        k_p
        * E
        * t**3
        / (1800 * (1 + 1.33 * k_p * hw * t**3 / (600 * tw**3)))
        * 6000**4
        / (pi**4 * E * warping)
    )
    m = next(m for m in range(1, 99) if k <= m**2 * (m + 1) ** 2)
    elastic = pi**2 * E * warping / (polar * 6000**2) * (m**2 + k / m**2) + 0.385 * E * torsion / polar
    assert_steps(trace, I_w=warping, I_p=polar, I_t=torsion, m=m, s_lim=0.8 * critical(elastic))


def test_half_waves_change_at_the_printed_limits():
    trace = traced(panel(TEE, a=np.linspace(600, 9000, 2000)), HATCH_S21)
    k, m = trace["K"], trace["m"]
    assert (((m - 1) * m) ** 2 < k).all() and (k <= (m * (m + 1)) ** 2).all()
    assert m.min() == 1 and m.max() > 3


def test_an_angle_has_its_whole_flange_as_outstand():
    assert_steps(traced(panel(ANGLE)), b_o=60, sigma_Ef=0.38 * E * (9 / 60) ** 2)


def test_compression_across_a_steel_stiffener_needs_all_of_its_inertia():
    """The printed form: I = c_I sigma_y sigma_E l^4 s/t, where JO(sigma_E) is sigma_y/0.85."""
    span = np.linspace(600, 3000, 200)
    trace = traced(panel(TEE, a=span))
    elastic = trace["I"] * 8 / (9e-13 * trace["s_perp"] * span**4 * 600)
    assert elastic.min() < R / 2 < elastic.max()
    assert [critical(each) for each in elastic] == pytest.approx(trace["s_perp"] / 0.85, rel=1e-9)


@pytest.mark.parametrize(
    ("stiffener", "modulus", "outstand", "breadth"),
    [(TEE, E, 245, 0.003), (ANGLE, E, 245, 0.002), (TEE, 69000, 140, 0.005), (ANGLE, 69000, 140, 0.0035)],
)
def test_proportions_at_a_stress(stiffener, modulus, outstand, breadth):
    for elastic in (0.49 * R, 0.51 * R, 3 * R):
        trace = traced(panel(stiffener, youngs_modulus=modulus), sigma_x=0.85 * critical(elastic))
        assert_steps(trace, b_f_min=breadth * 2400 * sqrt(elastic), **{"b_o/t_max": outstand / sqrt(elastic)})


def test_steel_pillars_follow_the_table():
    slenderness = np.array([10, *range(30, 131, 10), 131, 125])
    trace = Trace()
    bars = Pillars(section=PillarSection.SOLID, depth=40, length=10 * slenderness, yield_stress=R)
    KR_HSLC.check_pillars(bars, [10], trace)
    table = [0.057, 0.057, 0.063, 0.069, 0.076, 0.084, 0.094, 0.105, 0.119, 0.136, 0.158]
    assert trace["K1"] == pytest.approx(
        [*table, 0.113 * 1.3**2, 0.113 * 1.31**2, (0.158 + 0.113 * 1.3**2) / 2]
    )


def test_a_pillar_earns_nothing_by_fixed_ends_and_never_passes_yield():
    trace = Trace()
    sizes = {"depth": 400, "length": 1000, "yield_stress": 150, "end_factor": [0.25, 1, 4]}
    result = KR_HSLC.check_pillars(Pillars(section=PillarSection.SOLID, **sizes), [75], trace)
    assert trace["l"].tolist() == [2000, 1000, 1000]
    assert result.eta_act == pytest.approx(0.5)


def test_screening_limit_of_each_steel_grade():
    grades = np.array([200, 235, 314, 315, 354, 355, 389, 390])
    factors = np.array([235 / 200, 1, 1, 0.78, 0.78, 0.72, 0.72, 0.68])
    assert KR_HSLC.von_mises_limit(grades, np.full(8, E)) == pytest.approx(180 / factors)


@pytest.mark.parametrize(
    ("rules", "stiffener", "plate", "words"),
    [
        (KR_HSLC, None, {"a": 4800 * OVER}, "a/b = 8"),
        (KR_HSLC, TEE | {"hw": 180 * OVER}, {}, "flange breadths"),
        (KR_HSLC, TEE | {"hw": 60 / OVER}, {}, "flange breadths"),
        (HATCH_S21, FLAT | {"hw": 120 * sqrt(235 / R) * OVER}, {}, "flat bar"),
        (HATCH_S21, None, {"b": 120 * OVER, "edges": Edges.LONG_FREE}, "outstand"),
    ],
)
def test_a_warning_begins_at_its_limit(rules, stiffener, plate, words):
    assert rows_of(rules.warnings(panel(stiffener, t=[8, 8], **plate)), words) == [False, True]


def test_the_warning_of_biaxial_stress_begins_at_three_tenths():
    allowed = 0.8 * 0.9 * E * (8 / 600) ** 2 * (17 / 16) ** 2
    panels = panel(TEE | {"safety_factor": 2}, t=[8, 8])  # a stiffener's S does not enter
    found = HATCH_S21.stress_warnings(panels, Stresses(sigma_x=90, sigma_y=0.3 * allowed * OVER))
    assert rows_of(found, "both directions") == [False, True]


def test_girder_restraint_and_allowables():
    assert (KR_HSLC.girder_restraint, HATCH_S21.girder_restraint) == (1, 1.3)
    assert KR_HSLC.safety_factor == HATCH_S21.safety_factor == 1
    np.testing.assert_equal([KR_HSLC.allowable("general", kind) for kind in Kind], [1, 1, 1, np.nan, np.nan])


def test_limits_of_the_usage_factors():
    limits = [KR_HSLC.options[name].limits for name in ("eta_G", "u_a", "u_t", "u_b")]
    assert limits == [(0.5, 1), (0, 1), (0, 1), (0, 1)]
