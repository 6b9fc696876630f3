"""Stiffened panels through the `RuleSet` protocol: hand calculations, properties and bad input."""

from math import inf, nan, pi, sqrt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from fepost.rules import Edges, Plates, RuleInputError, Stresses, Trace
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set, rule_set_names
from fepost.rules.shapes import Curvature, Ends, Pillars, PillarSection, Profile, Stiffeners

S35 = rule_set("s35")
EDITIONS = ("s35", "bki", "bki-hatch")
PLATE = {"a": 3200, "b": 800, "t": 14, "yield_stress": 315, "method_a": True}
TEE = {"profile": Profile.TEE, "hw": 250, "tw": 10, "bf": 100, "tf": 14}
U = {"profile": Profile.U, "hw": 250, "tw": 6, "bf": 160, "tf": 6, "u_inside": 300, "u_between": 500}
LOAD = {"sigma_x": 150, "sigma_y": 20, "tau": 30}


def panels(plate=None, stiffener=None, radius=inf):
    return PanelSet(
        plates=Plates(**PLATE | (plate or {})),
        stiffeners=Stiffeners(**TEE | (stiffener or {})),
        curvature=Curvature(radius=radius),
    )


def check(plate=None, stiffener=None, load=None, rules=S35, trace=None):
    return rules.prepare(panels(plate, stiffener), trace)(Stresses(**LOAD | (load or {})))


def traced(plate=None, stiffener=None, load=None, rules=S35):
    trace = Trace()
    check(plate, stiffener, load, rules, trace)
    return {step.symbol: value for step, value in trace.steps_for(0)}


def test_registry():
    assert rule_set_names() == (*EDITIONS, "bki-naval", "hatch-s21", "hatch-s21a", "kr-hslc", "s35-hatch")
    assert [rule_set(name).safety_factor for name in EDITIONS] == [1.0, 1.1, 1.0]
    with pytest.raises(RuleInputError, match=r"s35, bki, bki-hatch, .*s35-hatch, but is 'dnv'"):
        rule_set("dnv")


def test_steps_come_under_their_headings_in_order():
    trace = Trace()
    check(trace=trace)
    headings = [step.heading for step, _ in trace.steps_for(0)]
    order = ["Plate", "Stiffener section", "Overall panel", "Stiffener", "Result"]
    assert list(dict.fromkeys(headings)) == order
    assert headings == sorted(headings, key=order.index)


def test_pressure_on_the_other_face_exchanges_its_effect():
    pushed, level, pulled = (traced(load={"pressure": p}) for p in (0.1, 0, -0.1))
    assert pushed["eta_PI"] > level["eta_PI"] > pulled["eta_PI"]
    assert pushed["eta_SI"] < level["eta_SI"] < pulled["eta_SI"]
    assert pushed["eta_overall"] == pulled["eta_overall"]


def test_pressure_that_alone_yields_the_stiffener_gives_the_cap():
    at_yield = 315 * traced()["Z_SI"] * 24 / (800 * 3200**2)
    assert traced(load={"pressure": -1.001 * at_yield})["eta_SI"] == 99
    assert traced(load={"pressure": -0.9 * at_yield})["eta_SI"] < 99


def test_u_stiffener_by_hand():
    # The wider plate, b2 = 500, of 8 mm plating; the U is 240 deep, since its webs lean by 70.
    e, t, span, sigma, s = 206000, 8, 3000, 120, 800
    f_long = (1.55 - 0.55 * 0.6) * (1 + 0.2 * 0.75**3)
    assert S35.edge_restraint(Stiffeners(**U), np.array([8.0])) == pytest.approx([f_long])
    b_eff1 = b_eff = 0
    for b in (300, 500):
        slenderness = sqrt(315 / (4 * f_long * pi**2 * e / 10.92 * (t / b) ** 2))
        c_x = 1 if slenderness < 0.83 else 1.13 * (1 / slenderness - 0.22 / slenderness**2)
        b_eff1 += c_x * b
        b_eff += b * min(c_x, 1.12 / (1 + 1.75 / (span / sqrt(3) / b) ** 1.6))
    parts = [(b_eff, t, 0), (6, 240, 124), (6, 240, 124), (160, 6, 247)]
    axis = sum(w * h * z for w, h, z in parts) / sum(w * h for w, h, _ in parts)
    inertia = sum(w * h**3 / 12 + w * h * (z - axis) ** 2 for w, h, z in parts)
    d22 = e * t**3 / 10.92 * (1.2 + 4.8 * 300**2 / (250 * s) * 0.75**3)
    d3, width, force = 0.3 * d22 + e * t**3 / 15.6, 6 * s, sigma * (s * t + 3840)
    stiffness = e * inertia / s * width**4 + 2 * d3 * (span * width) ** 2 + d22 * span**4
    geb = pi**2 * stiffness / (span**2 * width**4 * force / s)
    bow = (pi / span) ** 2 * e * inertia * (1 - (315 / sigma / geb) ** 2 / 12) * span / 1000
    sigma_a = force / (b_eff1 * t + 3840)
    gamma = brentq(lambda g: g * sigma_a + bow * g / (geb - g) * (250 - axis) / inertia - 315, 0, geb - 1e-9)

    found = traced(
        {"a": span, "b": 500, "t": t, "f_long": f_long}, U, {"sigma_x": sigma, "sigma_y": 0, "tau": 0}
    )
    expected = {"b_eff1": b_eff1, "I": inertia, "D_22": d22, "eta_overall": 1 / geb, "eta_SI": 1 / gamma}
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-9)
    assert found["sigma_w_SI"] == 0


@pytest.mark.parametrize(("b", "other"), [(500, 300), (300, 500)])
def test_f_tran_of_a_u_stays_out_of_the_column_term(b, other):
    f0 = b / other + 6 * b**2 * 0.75**3 / (pi**2 * 250 * 800)
    f_tran = max(3 - 0.08 * (f0 - 6) ** 2, 1)
    k, alpha = (1 + (b / 3200) ** 2) ** 2, 3200 / b
    found = traced({"b": b, "t": 8}, U)
    assert (found["F_tran"], found["K_y"]) == pytest.approx((f_tran, f_tran * k))
    assert found["F"] == pytest.approx((1 - 1 / alpha) * (1 - (k / 0.91 - 1) / found["lambda_p^2"]))
    assert check({"b": b, "t": 8}, U).eta_plate == pytest.approx([found["eta_plate"]])


def test_edge_restraint_needs_a_known_continuous_stiffener():
    stiffeners = Stiffeners(
        **TEE | {"profile": [Profile.TEE] * 3 + [Profile.NONE], "tw": [7, 7, nan, nan], "ends": [0, 1, 0, 0]}
    )
    assert S35.edge_restraint(stiffeners, np.full(4, 14.0)) == pytest.approx([1 + 0.3 / 8, 1, 1, 1])


def test_an_l2_with_a_central_web_warps_as_a_tee():
    # Thin-walled theory: with the overhang at half the flange, the flange's own term is the tee's.
    thin = {"tw": 0.01, "tf": 5, "hw": 400}
    l2 = traced(stiffener=thin | {"profile": Profile.ANGLE, "overhang": 50})
    tee = traced(stiffener=thin)
    assert (l2["I_w"], l2["y_w"]) == pytest.approx((tee["I_w"], tee["y_w"]), rel=1e-3)


def test_an_overhang_may_be_measured_on_either_side():
    near, far = (traced(stiffener={"profile": Profile.ANGLE, "overhang": size}) for size in (20, 70))
    assert near == far


@pytest.mark.parametrize(("profile", "breadth"), [(Profile.TEE, 240), (Profile.ANGLE, 125)])
def test_only_the_allowed_outstand_counts(profile, breadth):
    # 12 t_f = 120 from the middle of the web.
    wide = {"profile": profile, "bf": 400, "tf": 10, "yield_stress": 235}
    assert check(stiffener=wide).eta_stiffener == check(stiffener=wide | {"bf": breadth}).eta_stiffener
    ((rows, text),) = S35.warnings(panels(stiffener=wide))
    assert rows.tolist() == [True]
    assert "flange" in text


def test_the_floor_of_a_deep_flat_bar_is_reported():
    plate, flat = {"b": 500, "t": [4, 30]}, {"profile": Profile.FLAT, "hw": 400}
    ((rows, text),) = S35.warnings(panels(plate, flat))
    assert rows.tolist() == [True, False]
    assert "flat bar" in text
    assert traced(plate, flat)["A_s"] == pytest.approx(0.05 * 4000)


def test_a_u_is_reported_outside_hatch_covers():
    assert "hatch covers" in S35.warnings(panels(stiffener=U))[0][1]
    assert rule_set("bki-hatch").warnings(panels(stiffener=U)) == []


def test_span_tripping_brackets_and_side_shell():
    found = traced(stiffener={"span": 4000, "tripping_span": 1000, "on_side_shell": True})
    assert (found["l"], found["l_tor"], found["L_1"]) == (4000, 1000, 3200)
    assert found["sigma_ET"] == traced({"a": 1000})["sigma_ET"]


def test_the_stiffener_has_its_own_safety_factor_and_yield_stress():
    found = traced(stiffener={"safety_factor": 1.05, "yield_stress": 355}, rules=rule_set("bki"))
    assert (found["S"], found["sigma_lim_SI"], found["sigma_lim_PI"]) == (1.1, 355 / 1.05, 315 / 1.05)


@pytest.mark.parametrize(("plate", "load"), [({}, {"sigma_x": -5}), ({"edges": Edges.SHORT_FREE}, {})])
def test_plating_is_reduced_whenever_the_stiffener_is_compressed(plate, load):
    assert traced(plate, load=load | {"sigma_x_mean": 150})["b_eff1"] == pytest.approx(traced()["b_eff1"])


def test_curved_plates_tension_and_pillars_name_their_modes():
    unstiffened = panels({"t": [14] * 3}, {"profile": Profile.NONE}, radius=[800, inf, inf])
    result = S35.prepare(unstiffened)(Stresses(sigma_x=[100, 0, -100], sigma_y=[0, 50, 0]))
    assert [S35.modes[mode] for mode in result.mode] == ["curved plate", "plate transverse", "plate yield"]
    tube = Pillars(section=PillarSection.TUBE, length=8000, depth=200, tw=10, yield_stress=235)
    assert S35.modes[S35.check_pillars(tube, np.array([50.0])).mode[0]] == "column"


@pytest.mark.parametrize("pressure", [nan, inf])
def test_unknown_pressure_leaves_the_other_parts(pressure):
    result, known = check(load={"pressure": pressure}), check()
    assert np.isnan([result.eta_stiffener, result.eta_act]).all()
    assert (result.eta_plate, result.eta_overall) == (known.eta_plate, known.eta_overall)
    assert check(None, {"profile": Profile.NONE}, {"pressure": pressure}).eta_act == known.eta_plate


@pytest.mark.parametrize(
    ("stiffener", "load"),
    [
        *(({name: nan}, {}) for name in ("hw", "tw", "bf", "tf")),
        *((U | {name: nan}, {}) for name in ("hw", "u_inside", "u_between")),
        ({"profile": Profile.ANGLE, "overhang": nan}, {}),
        *(({}, {name: bad}) for name in (*LOAD, "sigma_x_mean") for bad in (nan, inf, -inf)),
    ],
)
@pytest.mark.parametrize("sigma_x", [150, -150])
def test_what_is_unknown_never_passes(stiffener, load, sigma_x):
    assert np.isnan(check(None, stiffener, {"sigma_x": sigma_x} | load).eta_act).all()


@pytest.mark.parametrize(
    ("base", "field", "value"),
    [
        *((TEE, name, 0) for name in ("hw", "tw", "bf", "tf", "span", "yield_stress", "tripping_span")),
        (TEE, "hw", inf),
        (TEE | {"profile": Profile.BULB}, "hw", 15),
        (TEE | {"profile": Profile.ANGLE}, "overhang", 120),
        (U, "hw", 60),
        (U, "u_between", -1),
    ],
)
def test_impossible_sizes_name_their_field_and_row(base, field, value):
    with pytest.raises(RuleInputError) as caught:
        check({"t": [14, 14]}, base | {field: [base.get(field, nan), value]})
    assert (caught.value.field, caught.value.row) == (field, 1)


def test_no_panels_and_unequal_lengths():
    assert len(check({"t": []})) == 0
    with pytest.raises(RuleInputError, match="2 plates but 3 rows of stresses"):
        check({"t": [12, 14]}, load={"tau": [1, 2, 3]})


@st.composite
def members(draw):
    b, hw, bf = draw(st.floats(100, 3000)), draw(st.floats(20, 1500)), draw(st.floats(5, 600))
    plate = {"a": b * draw(st.floats(1, 40)), "b": b, "t": draw(st.floats(2, 80))}
    stiffener = {
        "profile": draw(st.sampled_from(list(Profile)[1:])),
        "ends": draw(st.sampled_from(Ends)),
        "hw": hw,
        "tw": draw(st.floats(2, 50)),
        "bf": bf,
        "tf": draw(st.floats(2, 60)),
        "overhang": bf * draw(st.floats(0, 1)),
        "u_inside": bf + hw * draw(st.floats(0, 1.9)),
        "u_between": b,
    }
    return plate, stiffener


STRESS = st.just(0.0) | st.floats(-500, 500) | st.floats(allow_nan=False, allow_infinity=False)


@settings(max_examples=120)
@given(members(), STRESS, STRESS, STRESS, st.floats(-8, 1), STRESS, st.sampled_from(EDITIONS))
def test_any_valid_input_gives_a_number(member, sigma_x, sigma_y, tau, psi_y, pressure, name):
    load = {"sigma_x": sigma_x, "sigma_y": sigma_y, "tau": tau, "psi_y": psi_y, "pressure": pressure / 1000}
    for trace in (None, Trace()):
        result = check(*member, load, rule_set(name), trace)
        parts = np.concatenate([result.eta_plate, result.eta_overall, result.eta_stiffener])
        assert ((parts >= 0) & (parts <= 99)).all()
        assert result.eta_act == parts.max()


@settings(max_examples=80)
@given(members(), st.integers(-300, 300), st.integers(-100, 100), st.integers(0, 100), st.floats(0.1, 0.9))
def test_without_pressure_eta_is_proportional_to_load(member, sigma_x, sigma_y, tau, factor):
    full, part = (
        traced(*member, {"sigma_x": k * sigma_x, "sigma_y": k * sigma_y, "tau": k * tau}) for k in (1, factor)
    )
    for name in ("eta_plate", "eta_overall", "eta_SI", "eta_PI"):
        # Apart from the cap, and from the 0 of a fibre that is in tension at the actual load.
        if full[name] < 99 and part.get(name.replace("eta", "sigma_1"), 1) > 0:
            assert part[name] == pytest.approx(factor * full[name], rel=1e-6, abs=1e-9)
