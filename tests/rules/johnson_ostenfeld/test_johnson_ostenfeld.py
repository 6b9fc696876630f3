"""kr-hslc and hatch-s21. J1 to J6 are separate calculations of the books' formulae, to six digits."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepost.rules.arrays import BLOCK_ROWS
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.johnson_ostenfeld import HATCH_S21, KR_HSLC
from fepost.rules.members import Edges, Plates, Stresses
from fepost.rules.shapes import Curvature, Ends, Pillars, PillarSection, Profile, Stiffeners
from fepost.rules.trace import Trace

both = pytest.mark.parametrize("rules", [KR_HSLC, HATCH_S21], ids=lambda rules: rules.name)
J1 = {"a": 1500, "b": 500, "t": 7, "yield_stress": 235, "f_long": 1.1}
J3 = {"a": 1200, "b": 300, "t": 5, "yield_stress": 215, "youngs_modulus": 69000, "f_long": 1.21}
J3_TEE = {"profile": Profile.TEE, "hw": 70, "tw": 4, "bf": 40, "tf": 6}
J4 = {"a": 3200, "b": 650, "t": 10, "yield_stress": 315, "f_long": 1.21}
J4_WEB = {"a": 2400, "b": 800, "t": 8, "yield_stress": 315}
FLAT = {"profile": Profile.FLAT, "hw": 100, "tw": 8}
TUBE = {"section": PillarSection.TUBE, "depth": 114.3, "tw": 6.3, "length": 3000, "yield_stress": 235}


def near(value):
    return pytest.approx(value, rel=6e-6)


def choose(rules, **choices):
    defaults = {name: option.default for name, option in rules.options.items()}
    return rules.configured("general", defaults | choices)


def panels(plate, stiffener=None, **curvature):
    return PanelSet(
        plates=Plates(**plate), stiffeners=Stiffeners(**stiffener or {}), curvature=Curvature(**curvature)
    )


def check(rules, plate, stiffener=None, **stresses):
    trace = Trace()
    return rules.prepare(panels(plate, stiffener), trace)(Stresses(**stresses)), trace


def assert_steps(trace, **expected):
    assert {symbol: trace[symbol][0] for symbol in expected} == near(expected)


def interaction(trace, gamma=1.0):
    """The left side of KR's (4)(C), as printed."""
    x, y, shear, k, n = (trace[symbol] for symbol in ("X", "Y", "T", "K_b", "n"))
    q = 1 - (gamma * shear) ** 2
    return gamma * x / q - k * gamma**2 * x * y / q + (gamma * y / q) ** n


def said(found):
    return " ".join(text for _, text in found)


def test_j1_steel_plate():
    result, trace = check(KR_HSLC, J1, sigma_x=70, sigma_y=20, tau=-30)
    assert_steps(trace, sigma_Ex=145.354, sigma_Ey=49.3484, tau_E=210.197, sigma_cx=140.016, tau_c=113.783)
    assert_steps(trace, sigma_cy=49.3484, K_b=0.828684, X=0.499942, Y=0.405281, T=0.292955, eta_q=0.635079)
    assert (interaction(trace)[0], result.eta_act[0]) == near((0.739974, 0.761026))
    assert KR_HSLC.modes[result.mode[0]] == "plate biaxial"
    assert np.isnan([result.eta_stiffener, result.eta_overall]).all() and result.stiffener_mode == 0


@pytest.mark.parametrize("usage", [{"u_a": 0.75, "u_t": 0.75, "u_b": 0.7125}, {}], ids=["given", "following"])
def test_j2_aluminium_web(usage):
    rules, plate = choose(KR_HSLC, eta_G=0.75, **usage), J3 | {"a": 420}
    result, trace = check(rules, plate, sigma_x=25, sigma_y=12, psi_y=0.5, tau=15)
    assert_steps(trace, sigma_cx=69, sigma_cy=62.4806, tau_c=93.875, K_b=0.674685, n=1)
    assert_steps(trace, eta_x=0.483092, eta_q=0.585978)
    assert (interaction(trace)[0], result.eta_act[0]) == near((0.718192, 0.711928))


def test_given_usage_factors_replace_the_defaults():
    _, trace = check(choose(KR_HSLC, eta_G=0.6, u_a=0.8, u_t=1.0, u_b=0.7), J1, sigma_x=70, tau=30)
    assert_steps(trace, eta_x=0.499942 / 0.8, X=0.499942 / 0.7, T=30 / 113.783)


def test_j3_aluminium_tee():
    result, trace = check(KR_HSLC, J3, J3_TEE, sigma_x=95, sigma_x_mean=80, sigma_y=15)
    assert_steps(trace, A=1720, I=1.40314e6, sigma_El=390.894, eta_lateral=0.507547, eta_web=0.467080)
    assert_steps(trace, eta_flange=0.447960, Q=1392.32, s_perp=34.4017, eta_perp=0.436026)
    assert_steps(trace, k_p=0.1, sigma_E4=192.817, s_lim=131.806)
    assert result.eta_stiffener[0] == near(0.606952)
    assert KR_HSLC.modes[result.stiffener_mode[0]] == "stiffener torsional"
    assert all(step.clause and step.heading for step in trace.steps)


def test_j4_hatch_plating_and_web():
    load = {"sigma_x": 110, "sigma_y": 35, "psi_y": 0.6, "tau": 200}
    result, trace = check(HATCH_S21, J4 | {"is_plating": True}, **load)
    assert_steps(trace, sigma_E1=175.527, sigma_C1=173.675, m_y=1.62059, eta_2=0.615207, eta_act=0.791707)
    assert_steps(check(choose(HATCH_S21, mean=True), J4, **load)[1], eta_2=0.492165)
    web = J4_WEB | {"is_web": True}
    result, trace = check(HATCH_S21, web, sigma_x=200, tau=70)
    assert_steps(trace, k_t=5.79444, tau_C=104.896)
    assert result.eta_act[0] == near(0.834160)
    assert check(choose(HATCH_S21, square=True), web, tau=70)[0].eta_act[0] == near(0.652180)


def test_plate_of_unknown_role_gets_the_worse_check():
    assert check(HATCH_S21, J4_WEB, sigma_x=1, tau=70)[0].eta_act[0] == near(0.834160)
    assert check(HATCH_S21, J4, sigma_x=110, tau=1)[0].eta_act[0] == near(0.791707)


def test_j5_hatch_tee():
    tee = {"profile": Profile.TEE, "hw": 250, "tw": 7, "bf": 60, "tf": 8}
    result, trace = check(HATCH_S21, J4 | {"t": 13}, tee, sigma_x=150)
    assert_steps(trace, sigma_E3=1135.07, eta_3=0.639614, I_w=9e9, s_lim=186.807, k_p=0.370258)
    assert_steps(trace, K=22.5447, m=2, sigma_E4=304.403)
    assert result.eta_stiffener[0] == near(0.802969)


def test_j6_steel_pillar():
    trace = Trace()
    result = choose(KR_HSLC, eta_G=0.8).check_pillars(Pillars(**TUBE), [70, -70, np.nan], trace)
    assert_steps(trace, **{"l/i": 78.4341, "K1": 0.0924341})
    np.testing.assert_allclose(result.eta_act, [0.808798, 0, np.nan], rtol=6e-6)
    assert [KR_HSLC.modes[mode] for mode in result.mode] == ["column", "column", ""]


def test_slender_pillars_by_hand():
    bar = {"section": PillarSection.SOLID, "depth": 40, "length": 2000, "yield_stress": 235}  # l/i = 200
    result = KR_HSLC.check_pillars(Pillars(**bar, youngs_modulus=[206000, 70000]), [10, 10])
    assert result.eta_act == near([0.113 * 4, 10 / (0.85 * 690000 / 200**2)])


def test_members_outside_the_books():
    corrugation = Pillars(**TUBE | {"section": PillarSection.CORRUGATION, "area": 1e4, "inertia": 1e8})
    assert np.isnan(KR_HSLC.check_pillars(corrugation, [50]).eta_act).all()
    assert np.isnan(HATCH_S21.check_pillars(Pillars(**TUBE), [50]).eta_act).all()
    assert math.isnan(HATCH_S21.allowable("general", Kind.PILLAR))
    assert np.isnan(check(HATCH_S21, J3, sigma_x=10)[0].eta_act).all()


def test_step_of_the_rule_at_an_aspect_ratio_of_one_and_a_half():
    result, _ = check(KR_HSLC, J1 | {"a": [749.99, 750.01], "f_long": 1}, sigma_x=70, sigma_y=40)
    assert result.eta_act == pytest.approx([0.795, 0.680], abs=5e-4)


@both
@pytest.mark.parametrize(
    ("change", "words"),
    [
        *(({"edges": edges}, "free edge") for edges in Edges if "FREE" in edges.name),
        ({"youngs_modulus": 20000}, "Young's modulus"),
    ],
)
@pytest.mark.parametrize("sigma", [0, 50])
def test_uncovered_plate_is_not_assessed(rules, change, words, sigma):
    result, _ = check(rules, J1 | change, FLAT, sigma_x=sigma)
    assert np.isnan([result.eta_plate, result.eta_stiffener, result.eta_overall, result.eta_act]).all()
    assert result.mode == result.stiffener_mode == 0
    assert words in said(rules.warnings(panels(J1 | change, FLAT)))


@both
def test_u_stiffener_or_one_of_unknown_size_leaves_only_the_plate(rules):
    u = {"profile": Profile.U, "hw": 200, "tw": 6, "bf": 150, "tf": 6, "u_inside": 300, "u_between": 500}
    for stiffener in (u, FLAT | {"hw": np.nan}, J3_TEE | {"tf": np.nan}):
        result, _ = check(rules, J1, stiffener, sigma_x=50)
        assert result.eta_plate > 0 and np.isnan([result.eta_stiffener, result.eta_act]).all()
    assert "U stiffener" in said(rules.warnings(panels(J1, u)))


def test_pressure_counts_on_a_single_span_only():
    stiffener = J3_TEE | {"ends": [Ends.CONTINUOUS, *[Ends.SNIPED] * 3]}
    plate = J3 | {"t": [5] * 4}
    result, trace = check(KR_HSLC, plate, stiffener, sigma_x=80, pressure=[np.nan, np.nan, -0.04, 1])
    # By hand: the flange, 81 mm from the outer face of the plating, has the smaller modulus.
    usage = 1 - 0.04 * 300 * 1200**2 / 8 / (215 * 1.40314e6 / (81 - (3000 + 11200 + 18720) / 1720))
    np.testing.assert_allclose(result.eta_stiffener, [0.606952, np.nan, 0.507547 * 0.85 / usage, 99], 1e-5)
    assert np.isnan(result.eta_act[1]) and result.eta_plate[1] > 0
    assert trace["u_l"][2] == near(usage)


def test_accepted_elastic_buckling_by_hand():
    result, trace = check(choose(KR_HSLC, accept_elastic_buckling=True), J3, J3_TEE, sigma_x=80)
    ultimate = 69 * (1 + 0.375 * (215 / 69 - 2))
    force = 69 * 2020 + (80 / 0.507547 - 69) * (1500 * (ultimate - 69) / (215 - 69) + 520)
    assert (result.eta_plate[0], result.eta_overall[0]) == near((80 / ultimate, 80 * 2020 / force))
    assert_steps(trace, s_lim=131.806 * 0.80 / 0.85)


def test_girders_by_hand():
    rules = choose(KR_HSLC, girder_span=6000, girder_inertia=2e7)
    aluminium = 2 * math.pi**2 * 69000 * math.sqrt(1.40314e6 * 2e7 / 360000) / (6000**2 * (5 + 520 / 300))
    steel = 10 * 206000 * 2e7 * 1200 * 300 / (0.3 * 6000**4 * 1720)
    result, _ = check(rules, J3 | {"youngs_modulus": [69000, 206000]}, J3_TEE, sigma_x=20)
    assert result.eta_act == near([20 / (0.75 * aluminium), 20 / (0.85 * steel)])
    assert {rules.modes[mode] for mode in (*result.mode, *result.stiffener_mode)} == {"girder"}
    with pytest.raises(RuleInputError, match="girder_inertia is not given"):
        choose(KR_HSLC, girder_span=6000)


def test_restraint_modulus_and_screening_limits():
    stiffeners = Stiffeners(**J3_TEE | {"profile": [0, 1, 2, 3, 4]})
    assert KR_HSLC.edge_restraint(stiffeners, np.full(5, 7.0)) == near([1, 1.05, 1.1, 1.21, 1.21])
    trace = check(choose(KR_HSLC, double_bottom=True), J1 | {"youngs_modulus": [210000, 200000]})[1]
    assert trace["E"] == near([206000, 200000])
    assert_steps(trace, c=1.21, u_a=0.9)
    metals = np.array([235.0, 340, 355, 215]), np.array([206e3, 206e3, 206e3, 70e3])
    np.testing.assert_allclose(KR_HSLC.von_mises_limit(*metals), [180, 180 / 0.78, 250, np.nan])
    assert choose(KR_HSLC, aluminium_factor=1.89).von_mises_limit(*metals)[3] == near(180 / 1.89)
    assert np.isnan(HATCH_S21.von_mises_limit(*metals)).all()


def test_warnings():
    assert KR_HSLC.warnings(panels(J3, J3_TEE)) == []
    text = said(KR_HSLC.warnings(panels(J1 | {"a": 4500, "opening_a": 99, "opening_b": 99}, radius=900)))
    assert all(words in text for words in ("curved", "opening", "a/b = 8"))
    deep = panels(J1, FLAT | {"hw": 200})
    assert "flat bar" in said(HATCH_S21.warnings(deep))
    # 245/sqrt(sigma/0.85) is 25 at 81.6 MPa.
    assert [len(KR_HSLC.stress_warnings(deep, Stresses(sigma_x=sigma))) for sigma in (81, 82)] == [0, 1]
    loads = (Stresses(sigma_x=110, sigma_y=sigma) for sigma in (10, 35))
    assert [len(HATCH_S21.stress_warnings(panels(J4), each)) for each in loads] == [0, 1]


def random_rows(count):
    uniform = np.random.default_rng(1).uniform
    b = uniform(200, 900, count)
    plate = {"a": b * uniform(1, 7, count), "b": b, "t": uniform(4, 30, count), "yield_stress": 315}
    stiffener = {
        "hw": uniform(50, 500, count),
        "tw": uniform(4, 16, count),
        "bf": uniform(30, 150, count),
        "tf": 10,
    }
    stresses = {name: uniform(-30, 150, count) for name in ("sigma_x", "sigma_y", "tau")}
    return plate, stiffener | {"profile": np.arange(count) % 5}, stresses


@both
def test_roots_solve_their_equations_and_blocks_change_nothing(rules):
    plate, stiffener, stresses = random_rows(BLOCK_ROWS + 7)
    result, trace = check(rules, plate, stiffener, **stresses)
    in_blocks = rules.prepare(panels(plate, stiffener))(Stresses(**stresses))
    np.testing.assert_allclose(in_blocks.eta_act, result.eta_act, rtol=1e-9)
    rows = ~np.isnan(elastic := trace["sigma_E4"])
    critical = np.where(elastic <= 157.5, elastic, 315 * (1 - 315 / (4 * elastic)))
    usage = 0.85 if rules is KR_HSLC else 0.8
    np.testing.assert_allclose(trace["s_lim"][rows], usage * critical[rows], rtol=1e-9)
    if rules is KR_HSLC:
        rows = trace["eta_c"] > trace["eta_q"]
        gamma = 1 / np.where(rows, trace["eta_c"], np.nan)
        np.testing.assert_allclose(interaction(trace, gamma)[rows], 1, rtol=1e-6)


stress = st.floats(-400, 400)


@pytest.mark.parametrize(
    "rules",
    [KR_HSLC, HATCH_S21, choose(KR_HSLC, accept_elastic_buckling=True, girder_span=5e3, girder_inertia=1e8)],
)
@settings(max_examples=30, deadline=None)
@given(
    sizes=st.tuples(st.floats(50, 2000), st.floats(1, 20), st.floats(2, 60), st.floats(100, 700)),
    section=st.tuples(st.floats(20, 900), st.floats(2, 40), st.floats(10, 400), st.floats(2, 40)),
    ends=st.sampled_from(Ends),
    is_light=st.booleans(),
    load=st.tuples(stress, stress, stress),
    psi=st.floats(-5, 1),
    factor=st.floats(0.1, 1),
)
def test_valid_input_gives_an_eta_in_proportion_to_the_load(
    rules, sizes, section, ends, is_light, load, psi, factor
):
    b, alpha, t, yield_stress = sizes
    modulus = 69000 if is_light and rules is not HATCH_S21 else 206000
    plate = {"a": alpha * b, "b": b, "t": [t] * 5, "yield_stress": yield_stress, "youngs_modulus": modulus}
    stiffener = dict(zip(("hw", "tw", "bf", "tf"), section, strict=True), profile=range(5), ends=ends)

    def eta(scale, **more):
        stresses = dict(zip(("sigma_x", "sigma_y", "tau"), np.multiply(load, scale), strict=True))
        return check(rules, plate | more, stiffener, **stresses, psi_x=psi, psi_y=psi)[0].eta_act

    full, part = eta(1), eta(factor)
    assert ((full >= 0) & (full <= 99)).all()
    np.testing.assert_allclose(np.minimum(part / factor, 99), full, rtol=1e-9, atol=1e-12)
    np.testing.assert_allclose(eta(1, safety_factor=factor), part, rtol=1e-9, atol=1e-12)
