"""What must hold for every plate and load."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.rules import Edges, Plates, Stresses, s35

S35 = s35.PROFILES["s35"]
stress = st.one_of(st.just(0.0), st.floats(0.01, 400), st.floats(-400, -0.01))
psi = st.floats(-8, 1)
loads = st.builds(
    Stresses,
    sigma_x=stress,
    sigma_y=stress,
    tau=stress,
    psi_x=psi,
    psi_y=psi,
    peak_at_free_edge=st.booleans(),
)


@st.composite
def plates(draw):
    """One plate under each of the edge conditions."""
    b = draw(st.floats(100, 2000))
    return Plates(
        a=b * draw(st.floats(1, 20)),
        b=b,
        t=b / draw(st.floats(5, 250)),
        yield_stress=draw(st.floats(100, 700)),
        method_a=draw(st.booleans()),
        edges=list(Edges),
    )


def eta(plate, load):
    return s35.check_plates(plate, load, S35).eta


@given(plates(), loads, st.floats(0.01, 1))
def test_eta_is_proportional_to_the_load(plate, load, factor):
    lower = replace(load, **{name: factor * getattr(load, name) for name in ("sigma_x", "sigma_y", "tau")})
    assert np.minimum(eta(plate, lower) / factor, 99) == pytest.approx(eta(plate, load), rel=1e-9)


@given(plates(), loads)
def test_sign_of_shear_and_size_of_the_plate_do_not_matter(plate, load):
    larger = replace(plate, a=4 * plate.a, b=4 * plate.b, t=4 * plate.t)
    assert eta(larger, replace(load, tau=-load.tau)) == pytest.approx(eta(plate, load), rel=1e-12)


@given(plates(), loads)
def test_no_stress_above_yield_passes(plate, load):
    highest = max(abs(load.sigma_x), abs(load.sigma_y), 3**0.5 * abs(load.tau))
    # Tension in both directions lets the larger stress reach 2/sqrt(3) of yield.
    assert np.all(eta(plate, load) >= highest / plate.yield_stress * (3**0.5 / 2 - 1e-12))


@given(plates(), loads)
def test_more_shear_never_helps(plate, load):
    assert np.all(eta(plate, replace(load, tau=abs(load.tau) + 5)) >= eta(plate, load))


@given(plates(), loads)
def test_thicker_plating_and_straight_edges_never_lower_a_capacity(plate, load):
    weak = s35.check_plates(replace(plate, method_a=False), load, S35)
    for stronger in (replace(plate, method_a=True), replace(plate, t=1.1 * plate.t)):
        strong = s35.check_plates(stronger, load, S35)
        for name in ("c_x", "c_y", "c_tau"):
            assert np.all(getattr(strong, name) >= getattr(weak, name) - 1e-12)


@given(plates(), loads)
def test_eta_solves_the_rules_equations(plate, load):
    # The limit states as the rule prints them, with gamma_c = 1/eta: the highest must come to exactly 1.
    plate = plate.take([Edges.SIMPLY_SUPPORTED])
    load = replace(
        load, sigma_x=abs(load.sigma_x) / 10 + 1, sigma_y=abs(load.sigma_y) / 10, tau=load.tau / 10
    )
    result = s35.check_plates(plate, load, S35)
    beta = plate.b / plate.t * np.sqrt(plate.yield_stress / 206000)
    e, b = 2 / beta**0.25, 0.7 - 0.3 * beta / (plate.a / plate.b) ** 2
    scale = 1 / (result.eta * plate.yield_stress)
    x, y = scale * load.sigma_x / result.c_x, scale * load.sigma_y / result.c_y
    z = scale * abs(load.tau) * 3**0.5 / result.c_tau
    left_sides = (x**e - b * x ** (e / 2) * y ** (e / 2) + y**e + z**e, x**e + z**e, y**e + z**e, z)
    assert max(left_sides) == pytest.approx([1], rel=1e-9)


@pytest.mark.parametrize("profile", s35.PROFILES.values(), ids=list(s35.PROFILES))
def test_extremes_give_a_result_in_range_and_no_warning(profile):
    stresses = [0, 1e-300, -50, 50, 1e300]
    psis = [1, 0, -1e-300, -1e-16, -1 / 3, -1, -1e300, -np.inf]
    grid = product(
        [1, 1 + 1e-15, 1.5, 6, 1e4], [0.01, 10, 1e5], Edges, [0, 1], stresses, stresses, [0, -1e300], psis
    )
    alpha, t, edges, flag, x, y, tau, ratio = np.array(list(grid)).T
    result = s35.check_plates(
        Plates(a=1000 * alpha, b=1000, t=t, yield_stress=235, edges=edges, method_a=flag > 0),
        Stresses(sigma_x=x, sigma_y=y, tau=tau, psi_x=ratio, psi_y=ratio, peak_at_free_edge=flag > 0),
        profile,
    )
    assert np.all((result.eta >= 0) & (result.eta <= 99))
    assert np.all(result.eta[np.abs([x, y, tau]).max(axis=0) > 1e6] == 99)
    for c in (result.c_x, result.c_y, result.c_tau):
        assert np.all((c > 0) & (c <= 1))
