"""Properties, options and limits of both DIN 18800 rule sets."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from fepost.rules import Edges, Plates, RuleInputError, Stresses, Trace
from fepost.rules.arrays import BLOCK_ROWS
from fepost.rules.din18800 import BKI_NAVAL, HATCH_S21A, check_transverse, factors
from fepost.rules.din18800.interaction import Inequality
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.shapes import Curvature, Ends, Pillars, PillarSection, Profile, Stiffeners

BOTH = pytest.mark.parametrize("rules", [BKI_NAVAL, HATCH_S21A], ids=lambda rules: rules.name)
TEE = Stiffeners(profile=Profile.TEE, hw=200, tw=9, bf=90, tf=12)
U = Stiffeners(profile=Profile.U, hw=150, tw=6, bf=150, tf=6, u_inside=300, u_between=600)
LOADED = Stresses(sigma_x=80, sigma_y=40, tau=30)


def panel(stiffeners=None, curvature=None, **changes):
    plates = Plates(**{"a": 2400, "b": 600, "t": 8, "yield_stress": 355} | changes)
    return PanelSet(plates=plates, stiffeners=stiffeners or Stiffeners(), curvature=curvature or Curvature())


def trace_of(rules, panels, stresses=LOADED):
    trace = Trace()
    rules.prepare(panels, trace)(stresses)
    return trace


def said(rules, panels):
    return " ".join(text for _, text in rules.warnings(panels))


@st.composite
def valid_panels(draw):
    b, t = draw(st.floats(100, 2000)), draw(st.floats(3, 60))
    stiffeners = Stiffeners(
        profile=draw(st.sampled_from(list(Profile)[:5])),
        hw=draw(st.floats(30, 800)),
        tw=draw(st.floats(3, 30)),
        bf=draw(st.floats(30, 300)),
        tf=draw(st.floats(4, 40)),
        ends=draw(st.sampled_from(Ends)),
    )
    edges = draw(st.sampled_from(Edges))
    radius = np.inf if 0 < edges < Edges.LONG_CLAMPED else draw(st.floats(200, 1e5) | st.just(np.inf))
    curvature = Curvature(radius=radius, axis_along_a=draw(st.booleans()), single_field=draw(st.booleans()))
    a, f_long = b * draw(st.floats(1, 20)), draw(st.floats(1, 2))
    return panel(stiffeners, curvature, a=a, b=b, t=t, edges=edges, f_long=f_long)


STRESS, PSI = st.floats(-500, 500), st.floats(-50, 1)
STRESSES = st.builds(
    Stresses,
    sigma_x=STRESS,
    sigma_y=STRESS,
    tau=STRESS,
    psi_x=PSI,
    psi_y=PSI,
    peak_at_free_edge=st.booleans(),
)


@BOTH
@settings(max_examples=50)
@given(panels=valid_panels(), stresses=STRESSES, pressure=st.floats(-1, 1))
def test_valid_input_has_a_result_that_agrees_with_the_printed_inequality(rules, panels, stresses, pressure):
    trace = Trace()
    result = rules.prepare(panels, trace)(replace(stresses, pressure=pressure))
    assert 0 <= result.eta_plate[0] <= result.eta_act[0] <= 99
    assert result.mode[0] > 0
    highest = max(trace[symbol][0] for symbol in ("lhs", "X", "Y", "Z"))
    assert (highest - 1) * (result.eta_plate[0] - 1) > -1e-12
    if panels.stiffeners.profile[0]:
        assert (np.nan_to_num(trace["lhs_L"][0], nan=2) - 1) * (trace["eta_L"][0] - 1) > -1e-12


@BOTH
@settings(max_examples=50)
@given(panels=valid_panels(), stresses=STRESSES, factor=st.floats(0.1, 1))
def test_eta_is_proportional_to_load_without_pressure(rules, panels, stresses, factor):
    # Rounded, so that no stress changes its sign by underflow.
    loads = {name: getattr(stresses, name).round(3) for name in ("sigma_x", "sigma_x_mean", "sigma_y", "tau")}
    check = rules.prepare(panels)
    full = check(replace(stresses, **loads)).eta_act[0]
    part = check(replace(stresses, **{name: factor * load for name, load in loads.items()})).eta_act[0]
    assert min(part / factor, 99) == pytest.approx(full, rel=1e-7)


def test_plate_root_matches_brents_method():
    rng = np.random.default_rng(1)
    kx, ky, kt = np.minimum(rng.uniform(0.05, 1.6, (3, 500)), 1)
    coupling = np.where(rng.random(500) < 0.7, (kx * ky) ** 6, -kx * ky)
    terms = Inequality(*rng.random((3, 500)), 1 + kx**4, 1 + ky**4, 1 + kx * ky * kt**2, coupling)

    def solved(x, y, t, e1, e2, e3, c):
        def excess(g):
            return (g * x) ** e1 + (g * y) ** e2 - c * g * g * x * y + (g * t) ** e3 - 1

        limit = 1 / max(x, y, t)
        return 1 / (limit if excess(limit) <= 0 else brentq(excess, 0, limit))

    assert terms.utilisation() == pytest.approx([solved(*row) for row in zip(*terms, strict=True)], rel=1e-9)


@pytest.mark.parametrize("tau", [0, 60, 170])
def test_stiffener_stresses_over_eta_meet_the_inequality_exactly(tau):
    def lateral(eta):
        stresses = Stresses(sigma_x=90 / eta, sigma_y=50 / eta, tau=tau / eta, pressure=0.1)
        return trace_of(BKI_NAVAL, panel(TEE), stresses)

    assert lateral(lateral(1)["eta_L"][0])["lhs_L"] == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize("alpha", [1.0, 1.4, 1.5, 1.6, 3.0, 8.0])
def test_case_2_has_no_step_between_its_branches(alpha):
    for psi in (0.0, -1.0, min(1 - alpha / 0.75, -1)):
        below, above = factors.case_2(np.full(2, alpha), psi + np.array([-1e-9, 1e-9]))
        assert below == pytest.approx(above, rel=1.2e-3)


@pytest.mark.parametrize(
    ("edges", "k_x", "k_y"),
    [  # the table's formulae at alpha = 2; across the plate, those at 1/2 over 4
        (Edges.LONG_FREE, 0.675, 1.5625),
        (Edges.SHORT_FREE, 4, 4.425 / 4),
        (Edges.LONG_FREE_CLAMPED, 1.28, 1.5625),
        (Edges.SHORT_FREE_CLAMPED, 4, 4.5925 / 4),
        (Edges.LONG_CLAMPED, 6.97, 18.2375 / 4),
        (Edges.SHORT_CLAMPED, 4 + 2.74 * 16 / 81, 7.75 / 4),
        (Edges.ALL_CLAMPED, 6.97 + 3.1 * 16 / 81, 19.07 / 4),
    ],
)
def test_edges_choose_the_cases(edges, k_x, k_y):
    trace = trace_of(BKI_NAVAL, panel(a=1200, edges=edges))
    assert (trace["K_x"][0], trace["K_y"][0]) == pytest.approx((k_x, k_y))


@pytest.mark.parametrize(("edges", "k"), [(Edges.LONG_FREE, np.sqrt(3) * 1.6), (Edges.SHORT_FREE, 8)])
def test_a_free_edge_has_the_shear_factor_of_ur_s35(edges, k):
    assert trace_of(BKI_NAVAL, panel(a=1200, edges=edges))["K_tau"] == pytest.approx(k)


def test_an_opening_lowers_the_shear_factor():
    trace = trace_of(BKI_NAVAL, panel(opening_a=600, opening_b=300))
    assert trace["K_tau"] == pytest.approx(np.sqrt(3) * 5.59 * 0.75 * 0.5)


@pytest.mark.parametrize(
    ("rules", "panels"),
    [
        (BKI_NAVAL, panel(opening_a=600, opening_b=500)),
        (BKI_NAVAL, panel(U)),
        (BKI_NAVAL, panel(None, Curvature(radius=19000, axis_along_a=False), b=100, edges=Edges.LONG_FREE)),
        (HATCH_S21A, panel(opening_a=100, opening_b=100)),
        (HATCH_S21A, panel(TEE, youngs_modulus=70000)),
    ],
)
def test_what_a_book_leaves_out_is_not_assessed(rules, panels):
    assert np.isnan(rules.prepare(panels)(LOADED).eta_act)
    assert "not assessed" in said(rules, panels)


def test_hatch_covers_are_plane_and_simply_supported():
    special = panel(None, Curvature(radius=1000), edges=Edges.ALL_CLAMPED)
    assert HATCH_S21A.prepare(special)(LOADED).eta_act == HATCH_S21A.prepare(panel())(LOADED).eta_act
    assert "checked as plane" in said(HATCH_S21A, special)
    assert "simply supported" in said(HATCH_S21A, special)


@BOTH
def test_pressure_unknown_or_too_high(rules):
    result = rules.prepare(panel(TEE, t=[8, 8]))(Stresses(sigma_x=50, pressure=[np.nan, 5]))
    assert np.isnan([result.eta_act[0], result.eta_stiffener[0]]).all()
    assert result.eta_plate[0] == result.eta_plate[1]
    assert result.eta_act[1] == 99
    assert rules.modes[result.mode[1]] == "stiffener under pressure alone"


@BOTH
@pytest.mark.parametrize("name", ["sigma_x", "sigma_y", "tau", "psi_x", "psi_y", "sigma_x_mean"])
def test_an_unknown_stress_gives_no_result(rules, name):
    assert np.isnan(rules.prepare(panel(TEE))(replace(LOADED, **{name: np.nan})).eta_act)


@BOTH
def test_tension_scores_the_higher_of_von_mises_and_each_stress(rules):
    result = rules.prepare(panel(t=[30, 30]))(Stresses(sigma_x=-200, sigma_y=-80, tau=[0, 90]))
    von_mises = np.sqrt(200**2 + 80**2 - 200 * 80 + 3 * 90**2)
    assert result.eta_act == pytest.approx(rules.safety_factor * np.array([200, von_mises]) / 355)
    assert {rules.modes[mode] for mode in result.mode} == {"plate yield"}


def test_blocks_of_rows_give_the_results_of_single_rows():
    count = BLOCK_ROWS + 3
    profile, sigma = np.arange(count) % 5, np.linspace(-50, 200, count)
    panels = panel(replace(TEE, profile=profile), t=np.full(count, 8))
    whole = BKI_NAVAL.prepare(panels)(Stresses(sigma_x=sigma, tau=20))
    last = BKI_NAVAL.prepare(panel(replace(TEE, profile=profile[-1])))(Stresses(sigma_x=200, tau=20))
    assert whole.eta_stiffener[-1] == pytest.approx(last.eta_stiffener[0])
    assert (np.isnan(whole.eta_stiffener) == (profile == 0)).all()


def test_criteria_set_s_unless_the_plate_has_its_own():
    lca = BKI_NAVAL.configured("LCA", {})
    base = BKI_NAVAL.prepare(panel(TEE))(LOADED).eta_act
    assert lca.prepare(panel())(LOADED).eta_act == pytest.approx(1.1 * base)
    assert lca.prepare(panel(TEE, safety_factor=1))(LOADED).eta_act == base
    assert lca.allowable("LCA", Kind.PILLAR) == 1
    with pytest.raises(RuleInputError, match="LCC, LCA, LCB"):
        BKI_NAVAL.configured("AC-2", {})


def test_options():
    for origin, c_1 in (("direct", 1), ("bending", 0.7), ("extreme", 0)):
        rules = BKI_NAVAL.configured("LCC", {"sy_origin": origin})
        assert trace_of(rules, panel(f_long=1.2))["c_1"] == pytest.approx(c_1)
    assert trace_of(HATCH_S21A.configured("other", {"poisson_correction": False}), panel())["sigma_y"] == 40
    assert trace_of(HATCH_S21A.configured("other", {"u_restraint": 2}), panel(U, f_long=1.3))["F_1"] == 2
    bilge = panel(None, Curvature(radius=1500, single_field=True))
    trace = trace_of(BKI_NAVAL.configured("LCC", {"hoop_case": "1b"}), bilge)
    assert trace["kappa_hoop"] == pytest.approx(0.8 / trace["lambda_hoop"] ** 2)


def test_a_u_stiffener_of_a_hatch_cover_cannot_trip():
    trace = trace_of(HATCH_S21A, panel(U))
    assert np.isnan(trace["eta_T"])
    assert trace["A_s"] == pytest.approx(6 * np.sqrt(150**2 - 75**2) + 75 * 6)
    assert 0 < trace["eta_L"] < 1


def test_edge_restraint():
    stiffeners = replace(U, profile=list(Profile))
    assert HATCH_S21A.edge_restraint(stiffeners, np.full(6, 8)).tolist() == [1, 1.05, 1.1, 1.2, 1.2, 1.3]
    assert BKI_NAVAL.edge_restraint(replace(TEE, ends=list(Ends)), np.full(3, 8)).tolist() == [1.2, 1.2, 1]


def test_von_mises_limit():
    material = np.array([300.0, 200.0]), np.array([206000.0, 70000.0])
    np.testing.assert_allclose(HATCH_S21A.von_mises_limit(*material), [240, np.nan])
    np.testing.assert_allclose(HATCH_S21A.configured("other", {}).von_mises_limit(*material), [270, np.nan])
    assert np.isnan(BKI_NAVAL.von_mises_limit(*material)).all()


def test_proportions():
    # With R_eH 355 the naval limits are 11.4 and 35.1, and the hatch cover's is 12.2.
    flat = Stiffeners(profile=Profile.FLAT, hw=[110, 120, 125], tw=10)
    for rules, expected in ((BKI_NAVAL, [False, True, True]), (HATCH_S21A, [False, False, True])):
        [(rows, _)] = rules.warnings(panel(flat, t=[8, 8, 8]))
        assert rows.tolist() == expected
    assert not BKI_NAVAL.warnings(panel(TEE))
    assert "661" in said(BKI_NAVAL, panel(replace(TEE, hw=320)))
    assert "outstand" in said(BKI_NAVAL, panel(replace(TEE, bf=280)))
    assert "b/t" in said(BKI_NAVAL, panel(t=5.9))


def test_transverse_stiffener():
    trace, plates = Trace(), panel(a=1200).plates
    stresses = Stresses(sigma_x=60, sigma_y=-10, pressure=0.02)
    result = check_transverse(
        BKI_NAVAL, plates, TEE, stresses, breadths=5, longitudinal_area=1200, trace=trace
    )
    # By hand, for l = 3000, s = 1200 and c_s = 2.
    assert trace["M_1"] == pytest.approx(0.02 * 1200 * 3000**2 / 16)
    assert trace["q"] == pytest.approx(2 * 60 * 1.25)
    assert trace["b_e"] == pytest.approx(0.5 * 1200)
    assert trace["w_1"] == pytest.approx(5 * 0.02 * 1200 * 3000**4 / (384 * 206000 * trace["I"] * 4))
    assert trace["c_f"] == pytest.approx(2 * trace["F_Ki"] * (np.pi / 3000) ** 2 * (1 + trace["c_p"]))
    assert trace["tau_0"] == pytest.approx(8 * np.sqrt(355 * 206000 * (0.49 / 1200**2 + 1.47 / 3000**2)))
    assert np.isnan(trace["eta_T"])
    assert result.eta == trace["eta_L"]


def pillar(section, **changes):
    sizes = {"length": 3000, "yield_stress": 235, "depth": 200, "breadth": 200, "tw": 10, "tf": 14}
    return Pillars(section=section, **sizes | changes)


@pytest.mark.parametrize(
    ("pillars", "series", "curve"),
    [
        (pillar(PillarSection.BOX, end_factor=4), "5xxx", (0.34, 0.2, 0.7)),
        (pillar(PillarSection.I, end_factor=2), "5xxx", (0.49, 0.2, 1)),
        (pillar(PillarSection.I, youngs_modulus=70000), "5xxx", (0.32, 0, 1)),
        (pillar(PillarSection.I, youngs_modulus=70000), "6xxx", (0.2, 0.1, 1)),
    ],
)
def test_pillar_curves(pillars, series, curve):
    trace = Trace()
    BKI_NAVAL.configured("LCC", {"aluminium_series": series}).check_pillars(pillars, np.array([50.0]), trace)
    assert (trace["n_p"], trace["lambda_0"], trace["k_s"]) == curve


def test_slender_walls_of_pillars():
    stub = pillar(PillarSection.BOX, length=500, depth=404, breadth=404, tw=4, tf=4)
    slenderness = np.sqrt(235 / (4 * np.pi**2 * 206000 / 10.92 / 100**2))
    kappa = 1.13 * (1 / slenderness - 0.22 / slenderness**2)
    assert BKI_NAVAL.check_pillars(stub, np.array([50.0])).eta_act == pytest.approx(50 / (235 * kappa))
    drum = BKI_NAVAL.check_pillars(pillar(PillarSection.TUBE, depth=1000, tw=4), np.array([50.0]))
    assert BKI_NAVAL.modes[drum.mode[0]] == "pillar wall"


def test_pillars_that_are_not_assessed():
    sigma = np.array([-50.0, 50.0, 300.0])
    unknown = BKI_NAVAL.check_pillars(pillar(PillarSection.GENERAL, area=5000, inertia=2e7), sigma).eta_act
    assert unknown[0] == 0
    assert np.isnan(unknown[1])
    assert unknown[2] > 1
    corrugation = pillar(PillarSection.CORRUGATION, area=5000, inertia=2e7)
    assert np.isnan(BKI_NAVAL.check_pillars(corrugation, sigma).eta_act).all()
    assert np.isnan(HATCH_S21A.check_pillars(pillar(PillarSection.BOX), sigma).eta_act).all()
