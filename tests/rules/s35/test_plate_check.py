"""Limit states, acceptance, missing and bad input, and the trace."""

from math import inf, isnan, nan, sqrt

import numpy as np
import pytest

from fepost.rules import Edges, Plates, RuleInputError, Stresses, Trace, s35
from fepost.rules.arrays import BLOCK_ROWS
from fepost.rules.interface import Kind
from fepost.rules.s35 import LimitState

S35 = s35.PROFILES["s35"]
# beta_p = 1, so e = 2 and B = 0.4; every C is 1.
STOCKY = {"a": 250, "b": 250, "t": 10, "yield_stress": 320, "youngs_modulus": 200000}
SLENDER = {"a": 2400, "b": 800, "t": 10, "yield_stress": 315}


@pytest.mark.parametrize(
    ("stresses", "eta", "state"),
    [  # By hand.
        ({"sigma_x": 160}, 0.5, LimitState.LONGITUDINAL),
        ({"sigma_y": 160}, 0.5, LimitState.TRANSVERSE),
        ({"tau": -80}, sqrt(3) / 4, LimitState.SHEAR),
        ({"sigma_x": 160, "sigma_y": 160, "tau": 80}, sqrt(0.4 + 3 / 16), LimitState.COMBINED),
        ({"sigma_x": 160, "sigma_y": 16, "tau": 80}, sqrt(0.25 + 3 / 16), LimitState.LONGITUDINAL),
        ({"sigma_x": 16, "sigma_y": 160, "tau": 80}, sqrt(0.25 + 3 / 16), LimitState.TRANSVERSE),
        ({"sigma_x": 160, "sigma_y": -160}, sqrt(0.75), LimitState.COMBINED),
        ({"sigma_x": -160, "sigma_y": -160}, 0.5, LimitState.COMBINED),
        ({}, 0, LimitState.SHEAR),
        ({"sigma_x": 1e300, "tau": 1e5}, 99, LimitState.LONGITUDINAL),
    ],
)
def test_limit_states(stresses, eta, state):
    result = s35.check_plates(Plates(**STOCKY), Stresses(**stresses), S35)
    assert result.eta == pytest.approx([eta], rel=1e-12)
    assert result.limit_state == state


def test_tension_across_does_not_relieve_buckling():
    result = s35.check_plates(Plates(**SLENDER), Stresses(sigma_x=100, sigma_y=[0, -20]), S35)
    assert result.eta == pytest.approx(100 / (315 * result.c_x))
    assert result.c_y[1] == 1


def test_own_safety_factor_replaces_the_profiles():
    bki, load = s35.PROFILES["bki"], Stresses(sigma_x=160)
    assert s35.check_plates(Plates(**STOCKY), load, bki).eta == pytest.approx([0.55])
    assert s35.check_plates(Plates(**STOCKY, safety_factor=[1, 1.2]), load, bki).eta == pytest.approx(
        [0.5, 0.6]
    )


@pytest.mark.parametrize(
    ("edges", "along", "normal"),
    [
        (Edges.LONG_FREE, "sigma_x", "sigma_y"),
        (Edges.LONG_FREE_CLAMPED, "sigma_x", "sigma_y"),
        (Edges.SHORT_FREE, "sigma_y", "sigma_x"),
        (Edges.SHORT_FREE_CLAMPED, "sigma_y", "sigma_x"),
    ],
)
def test_stress_normal_to_a_free_edge_counts_for_yield_only(edges, along, normal):
    stresses = Stresses(**{along: 10, normal: [0, 10, 400, -400]})
    result = s35.check_plates(Plates(**SLENDER, edges=edges), stresses, S35)
    assert result.eta[1] == result.eta[0]
    assert result.eta[2:] == pytest.approx([sqrt(156100) / 315, sqrt(164100) / 315])
    assert list(result.limit_state == LimitState.YIELD) == [False, False, True, True]


def test_opening_outside_case_17_is_not_assessed():
    plates = Plates(
        **SLENDER, opening_a=300, opening_b=[560, 561, 800, 100], edges=[0, 0, 0, Edges.LONG_FREE]
    )
    assert list(np.isnan(s35.check_plates(plates, Stresses(tau=20), S35).eta)) == [False, True, True, True]


def assert_only_second_is_not_assessed(result):
    assert list(result.limit_state == LimitState.NOT_ASSESSED) == [False, True]
    for values in (result.eta, result.c_x, result.c_y, result.c_tau):
        assert list(np.isnan(values)) == [False, True]


@pytest.mark.parametrize("edges", Edges)
@pytest.mark.parametrize("sigma", [50, -50])
def test_nan_in_gives_nan_out(edges, sigma):
    plate = SLENDER | {
        "youngs_modulus": 2e5,
        "poisson_ratio": 0.3,
        "safety_factor": 1,
        "f_long": 1,
        "f_tran": 1,
    }
    plate |= {"opening_a": 0, "opening_b": 0}
    load = {"sigma_x": sigma, "sigma_y": sigma, "tau": 5, "psi_x": -0.5, "psi_y": -0.5}
    for profile in s35.PROFILES.values():
        for name, value in plate.items():
            plates = Plates(**plate | {name: [value, nan]}, edges=edges)
            assert_only_second_is_not_assessed(s35.check_plates(plates, Stresses(**load), profile))
    for name, missing in [*((name, nan) for name in load), ("sigma_x", inf), ("sigma_y", -inf), ("tau", inf)]:
        stresses = Stresses(**load | {name: [load[name], missing]})
        assert_only_second_is_not_assessed(s35.check_plates(Plates(**plate, edges=edges), stresses, S35))


def test_unknown_pressure_leaves_the_plate_assessed():
    assert s35.check_plates(Plates(**STOCKY), Stresses(sigma_x=160, pressure=nan), S35).eta == pytest.approx(
        [0.5]
    )


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("a", 800, 799),
        ("t", 10, 0),
        ("t", 10, inf),
        ("yield_stress", 235, -235),
        ("poisson_ratio", 0.3, 1),
        ("safety_factor", 1, 0),
        ("f_tran", 1, 0.5),
        ("edges", 0, -1),
        ("edges", 0, 1.5),
        ("opening_b", 0, 900),
    ],
)
def test_impossible_plate_is_refused_with_field_and_row(name, good, bad):
    with pytest.raises(RuleInputError, match=f"{name} must be") as error:
        Plates(**SLENDER | {name: [good, bad]})
    assert (error.value.field, error.value.row) == (name, 1)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Plates(**SLENDER, method_a="B"), "True or False"),
        (lambda: Plates(**SLENDER | {"t": None}), "t must be a number"),
        (lambda: Stresses(tau=[[1, 2]]), "1-D"),
        (lambda: Stresses(tau=[1, 2], sigma_x=[1, 2, 3]), "differ in length"),
        (lambda: Stresses(sigma_y=10, psi_y=1.5), "at most 1"),
        (
            lambda: s35.check_plates(Plates(**SLENDER, f_long=[1, 1]), Stresses(tau=[1, 2, 3]), S35),
            "2 plates but 3",
        ),
        (lambda: s35.allowable("s35", "AC-5"), "one of AC-1"),
    ],
)
def test_malformed_input_is_refused(build, message):
    with pytest.raises(RuleInputError, match=message):
        build()


def test_mean_stress_defaults_to_the_peak():
    assert list(Stresses(sigma_x=[1, 2]).sigma_x_mean) == [1, 2]


def test_allowable_utilisation():
    # BKI Table 3.3.
    table = [
        [s35.allowable("s35", criterion, kind) for criterion in ("AC-1", "AC-2", "AC-3")] for kind in Kind
    ]
    assert table == [
        [0.8, 1, 1],
        [0.75, 0.85, 0.85],
        [0.65, 0.75, 0.75],
        [0.72, 0.9, 0.9],
        [0.65, 0.81, 0.81],
    ]
    assert s35.allowable("s35", "AC-4") == 1
    assert all(isnan(s35.allowable("s35", "AC-4", kind)) for kind in Kind if kind != Kind.PLATE)


def test_no_plates():
    assert len(s35.check_plates(Plates(a=[], b=[], t=[], yield_stress=235), Stresses(), S35)) == 0


def test_blocks_preparation_and_trace_give_the_same_result():
    random, count = np.random.default_rng(1), 2 * BLOCK_ROWS + 7
    plates = Plates(
        a=random.uniform(800, 8000, count),
        b=800,
        t=random.uniform(5, 30, count),
        yield_stress=315,
        method_a=random.random(count) < 0.5,
        edges=random.integers(len(Edges), size=count),
    )
    x, y, tau = random.normal(20, 60, (3, count))
    psi_x, psi_y = random.uniform(-3, 1, (2, count))
    stresses = Stresses(sigma_x=x, sigma_y=y, tau=tau, psi_x=psi_x, psi_y=psi_y)
    trace = Trace()
    traced = s35.check_plates(plates, stresses, S35, trace)
    prepared = s35.prepare_plates(plates, S35)
    for result in (s35.check_plates(plates, stresses, S35), s35.check_prepared(prepared, stresses)):
        for name, values in vars(traced).items():
            np.testing.assert_array_equal(getattr(result, name), values)

    assert all(step.value.shape == (count,) and step.description and step.clause for step in trace.steps)
    states = np.array([trace[symbol] for symbol in ("eta_1", "eta_2", "eta_3", "eta_4", "eta_yield")])
    np.testing.assert_array_equal(trace["eta_plate"], traced.eta)
    np.testing.assert_allclose(np.nanmax(states, axis=0), traced.eta, rtol=1e-14)
    np.testing.assert_allclose(states[traced.limit_state - 1, np.arange(count)], traced.eta, rtol=1e-14)


def test_trace_of_one_plate_holds_only_what_applies_to_it():
    trace = Trace()
    s35.check_plates(Plates(**STOCKY), Stresses(sigma_x=[160, -160], sigma_y=[-10, 32]), S35, trace)
    first, second = ({step.symbol: value for step, value in trace.steps_for(row)} for row in (0, 1))
    assert (first["K_x"], first["X"], second["K_y"], second["Y"]) == pytest.approx((4, 0.5, 4, 0.1))
    assert not {"K_y", "eta_3"} & set(first)
    assert not {"K_x", "eta_2"} & set(second)
    with pytest.raises(KeyError):
        trace["eta_yield"]


def test_a_strip_beside_an_opening_has_the_shear_capacity_of_its_web():
    # By hand: K = sqrt(3) (5.34 + 4/2.4^2) (1 - 1/3) (1 - 0.6) = 2.7872; sigma_E = 18.618; lambda = 2.4638.
    opening = {"opening_a": 800, "opening_b": 600, "web_a": 2400, "web_b": 1000}
    strip = Plates(a=800, b=200, t=10, yield_stress=315, edges=Edges.LONG_FREE, **opening)
    result = s35.check_plates(strip, Stresses(tau=10), s35.PROFILES["s35"])
    assert result.c_tau == pytest.approx([0.84 / 2.4638], rel=1e-4)
