"""Curved plates."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from fepost.rules import Edges, Plates, Stresses, Trace
from fepost.rules.s35 import PROFILES, check_plates, curved
from fepost.rules.shapes import Curvature

S35 = PROFILES["s35"]
BILGE = {"a": 3200, "b": 2800, "t": 18, "yield_stress": 315}
LOAD = Stresses(sigma_x=150, sigma_y=20, tau=30)


def check(plates, curvature, stresses=LOAD, trace=None):
    flat = check_plates(plates, stresses, S35).eta
    return flat, curved.check_curved(plates, curvature, stresses, flat, S35, trace)


def test_against_a_separate_scalar_program():
    rows = np.genfromtxt(Path(__file__).parents[2] / "data" / "s35_curved.csv", delimiter=",", names=True)
    sides = rows["axial_length"], rows["arc_length"]
    along_a, normal = sides[0] >= sides[1], (rows["sigma_axial"], rows["sigma_tangential"])
    plates = Plates(
        a=np.maximum(*sides), b=np.minimum(*sides), t=rows["t"], yield_stress=rows["yield"], method_a=True
    )
    stresses = Stresses(
        sigma_x=np.where(along_a, *normal), sigma_y=np.where(~along_a, *normal), tau=rows["tau"]
    )
    _, eta = check(plates, Curvature(radius=rows["radius"], axis_along_a=along_a), stresses)
    assert eta == pytest.approx(rows["expected_eta"], rel=1e-4)


@given(st.tuples(*[st.just(0.0) | st.floats(1e-3, 1e3)] * 3).filter(any))
def test_interaction_against_a_bracketing_solver(terms):
    x, y, z = terms
    root = brentq(
        lambda g: (g * x) ** 1.25 + (g * y) ** 1.25 - 0.5 * g * g * x * y + (g * z) ** 2 - 1,
        0,
        1.01 / max(terms),
        xtol=1e-18,
    )
    assert curved.interaction(*np.array(terms)[:, None]) == pytest.approx(1 / root, rel=1e-10)


def test_a_single_field_is_stronger_and_a_free_curved_edge_weaker():
    trace = Trace()
    plates = Plates(**BILGE, edges=[Edges.SIMPLY_SUPPORTED, Edges.SIMPLY_SUPPORTED, Edges.SHORT_FREE])
    check(plates, Curvature(radius=1800, single_field=[False, True, False]), trace=trace)
    plain, single, free = trace["eta_curved"]
    assert single < plain < free


@pytest.mark.parametrize(
    ("plate", "radius"),
    [
        ({}, 2501 * 18),
        ({}, np.inf),
        ({"edges": Edges.LONG_FREE}, 1800),
        ({"opening_a": 600, "opening_b": 400}, 1800),
    ],
)
def test_outside_the_curved_table_the_plate_is_flat(plate, radius):
    trace = Trace()
    flat, eta = check(Plates(**BILGE, **plate), Curvature(radius=radius), trace=trace)
    assert eta == flat
    assert not trace.steps


def test_no_load_tension_and_unknown_stress():
    _, eta = check(Plates(**BILGE), Curvature(radius=1800), Stresses(sigma_x=[0, -100, np.nan, np.inf]))
    np.testing.assert_array_equal(eta, [0, 0, np.nan, np.nan])


def test_a_short_plate_with_a_free_curved_edge_counts_as_flat():
    plates = Plates(a=2000, b=40, t=18, yield_stress=315, edges=Edges.LONG_FREE)
    flat, eta = check(plates, Curvature(radius=1800, axis_along_a=False))
    assert eta == flat
