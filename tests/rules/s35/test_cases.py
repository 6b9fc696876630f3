"""Each of the 19 cases through the public check, on both sides of each branch of K and of C."""

from math import sqrt

import numpy as np
import pytest

from fepost.rules import Edges, Plates, Stresses, Trace, s35
from fepost.rules.common import buckling_factors as shared
from fepost.rules.s35 import buckling_factors as factors

# The loaded axis and the edges that lead to each case.
SETUP = {
    1: ("x", Edges.SIMPLY_SUPPORTED),
    2: ("y", Edges.SIMPLY_SUPPORTED),
    3: ("x", Edges.LONG_FREE),
    4: ("x", Edges.LONG_FREE),
    5: ("x", Edges.LONG_FREE_CLAMPED),
    6: ("y", Edges.SHORT_FREE),
    7: ("y", Edges.SHORT_FREE),
    8: ("y", Edges.SHORT_FREE_CLAMPED),
    9: ("x", Edges.LONG_CLAMPED),
    10: ("y", Edges.LONG_CLAMPED),
    11: ("x", Edges.SHORT_CLAMPED),
    12: ("y", Edges.SHORT_CLAMPED),
    13: ("x", Edges.ALL_CLAMPED),
    14: ("y", Edges.ALL_CLAMPED),
    15: ("tau", Edges.SIMPLY_SUPPORTED),
    16: ("tau", Edges.SHORT_CLAMPED),
    17: ("tau", Edges.SIMPLY_SUPPORTED),
    18: ("tau", Edges.LONG_FREE),
    19: ("tau", Edges.SHORT_FREE),
}


def run(case, alpha, psi=1.0, t=10.0, edition="s35", **plate):
    """K, lambda and C of a plate 1000 wide that is set up for `case`."""
    axis, edges = SETUP[case]
    if case == 17:
        plate = {"opening_a": 500 * alpha, "opening_b": 200} | plate
    load = {"tau" if axis == "tau" else f"sigma_{axis}": 10}
    trace = Trace()
    result = s35.check_plates(
        Plates(a=1000 * alpha, b=1000, t=t, yield_stress=315, edges=edges, **plate),
        Stresses(**load, psi_x=psi, psi_y=psi, peak_at_free_edge=case in (4, 7)),
        s35.PROFILES[edition],
        trace,
    )
    assert trace[f"case_{axis}"] == case
    return trace[f"K_{axis}"][0], trace[f"lambda_{axis}"][0], getattr(result, f"c_{axis}")[0]


def rule_k(case, value):
    return value * sqrt(3) if case >= 15 else value


@pytest.mark.parametrize(
    ("case", "alpha", "psi", "k"),
    [  # Hand calculations from the table; shear without its sqrt(3).
        (1, 3, 0.5, 5.25),
        (1, 3, 0, 8.4 / 1.1),
        (1, 3, -0.5, 13.26),
        (1, 3, -1, 23.9),
        (1, 3, -2, 53.775),
        (2, 2, 1, 1.5625),
        (2, 2, 0, 3.125 / 1.0750),
        (2, 10, 0.5, 2.0402 / (1.5 + 0.005 * (0.024 + 6.9 * 4.788))),
        (2, 30, 0, 2 * (901 / 900) ** 2 / (1 + (2.4 / 900 + 6.9 * (14.5 - 0.35 / 900)) / 100)),
        (2, 50, -1, 200 * 1.0016**2 / (100.00384 + 6.9 * 14.49944)),  # beta 0.04, f1 at its ceiling
        (2, 20, -1, 200 * 1.01**2 / (100.024 + 6.9 * 6.84)),  # beta 0.1
        (2, 8, -1, 200 * 1.0625**2 / (100.15 + 6.9 * 3)),  # beta 0.25
        (2, 4, -1, 312.5 / (100.6 + 6.9 * 1.1875)),  # beta 0.5, w = 3
        (2, 2.4, -0.2, 312.5 / (100.6 + 6.9 * 1.2904)),  # beta 0.5, w = alpha
        (2, 2, -0.6, 537.92 / (101.536 + 6.9 * (1.25 - 16 / 81) / 2 + 23 * 0.4)),  # beta 0.8
        (2, 1.4, -0.12, 537.92 / (101.536 + 6.9 * (1.5 / 1.12 - 1) / 2 + 23 * 0.29952)),
        (2, 2, -1.4, 1190.72 / (103.456 + 23 * 1.462)),  # beta 1.2
        (2, 1, -0.2, 1190.72 / ((1 - 0.0375 / 1.81) * (103.456 + 23 * 1.062))),
        (2, 1, -0.5, 13.437 / (1 - 9 / 64 * (9 / 64 / 1.81 - 0.5 / 5.24))),  # beta 1.5
        (2, 2, -3, 23.888),  # beta 2
        (3, 2, 0.5, 1.08),
        (3, 2, -0.5, 8.125),
        (3, 2, -1, 22.1),
        (3, 2, -4, 22.1),
        (4, 2, 0, 1.0125),
        (4, 2, -1, 1.35),
        (4, 2, -4, 1.35),
        (5, 1.6, 1, 1.283425),
        (5, 1.64, 1, 1.28),
        (6, 2, 0.5, 1.77),
        (6, 2, -0.5, 3.90625),
        (6, 2, -4, 5.525),
        (7, 2, 0, 1.659375),
        (7, 2, -4, 2.2125),
        (8, 2, 1, 1.148125),
        (9, 2, 1, 6.97),
        (10, 2, 1, 4.559375),
        (11, 2.5, 1, 4.17125),
        (11, 5, 1, 4),
        (12, 2, 1, 1.5625),
        (13, 2.5, 1, 7.16375),
        (13, 5, 1, 6.97),
        (14, 1.25, 1, (6.97 + 3.1 * (3.2 / 3) ** 4) / 1.5625),
        (14, 2, 1, 4 + 2.07 / 4 + 0.67 / 16),  # the floor of case 10
        (15, 2, 1, 6.34),
        (16, 2.25, 1, 5.34 + 7.15 / 7.59375),
        (16, 4, 1, 5.59),
        (17, 2, 1, 2.536),
        (18, 2, 1, 1.6),
        (19, 2, 1, 8 / sqrt(3)),
    ],
)
def test_buckling_factor_by_hand(case, alpha, psi, k):
    assert run(case, alpha, psi)[0] == pytest.approx(rule_k(case, k), rel=1e-9)


@pytest.mark.parametrize(
    ("case", "alpha", "psi", "k"),
    [  # The classical coefficients of elastic plate buckling.
        (1, 3, 1, 4.0),
        (1, 3, -1, 23.9),
        (2, 1, 1, 4.0),
        (2, 1, -1, 23.9),
        (3, 1000, 1, 0.425),
        (3, 1000, 0, 1.70),
        (4, 1000, 1, 0.425),
        (5, 5, 1, 1.28),
        (8, 1, 1, 1.70),
        (9, 5, 1, 6.97),
        (10, 1, 1, 6.74),
        (10, 1000, 1, 4.0),
        (11, 1, 1, 6.74),
        (13, 1, 1, 10.07),
        (14, 1, 1, 10.07),
        (14, 1000, 1, 4.0),
        (15, 1, 1, 9.34),
        (15, 1000, 1, 5.35),
    ],
)
def test_buckling_factor_against_plate_theory(case, alpha, psi, k):
    assert run(case, alpha, psi)[0] == pytest.approx(rule_k(case, k), rel=0.01)


def run_at(slenderness, case, alpha, psi=1.0, **plate):
    """C of a plate whose thickness is chosen to give this lambda."""
    t = 10 * run(case, alpha, psi, **plate)[1] / slenderness
    return run(case, alpha, psi, t=t, **plate)[2]


@pytest.mark.parametrize(
    ("cases", "method_a", "end_of_plateau", "c_at_2"),
    [  # By hand.
        ((1,), True, 0.8307, 1.13 * 0.445),
        ((1,), False, 0.8307, 1.13 * 0.445),
        ((3, 4, 5), True, 0.75, 0.375),
        ((3, 4, 5), False, 0.7, 1 / 4.51),
        ((6, 7, 8), True, 0.75, 0.375),
        ((6, 7, 8), False, 0.7, 1 / 4.51),
        ((9, 10, 11, 13, 14), False, 0.83, 1.13 * 0.445),
        ((15, 16, 17, 18, 19), False, 0.84, 0.42),
    ],
)
def test_reduction_curves(cases, method_a, end_of_plateau, c_at_2):
    for case in cases:
        assert run_at(0.05, case, 2, method_a=method_a) == 1
        assert run_at(end_of_plateau - 0.001, case, 2, method_a=method_a) == 1
        assert 0.99 < run_at(end_of_plateau + 0.002, case, 2, method_a=method_a) < 1
        assert run_at(2, case, 2, method_a=method_a) == pytest.approx(c_at_2)


@pytest.mark.parametrize("edition", ["bki", "bki-hatch"])
def test_bki_gives_method_a_to_a_long_free_edge_only(edition):
    found = [run_at(2, case, 2, method_a=True, edition=edition) for case in range(3, 9)]
    assert found == pytest.approx([0.375] * 3 + [1 / 4.51] * 3)


@pytest.mark.parametrize(("psi", "c"), [(0.5, 1.19), (0, 1.25), (-1, 1.25)])
def test_case_1_curve_rises_with_the_gradient(psi, c):
    assert run_at(2, 1, 3, psi) == pytest.approx(c * 0.445)


def transverse_as_printed(slenderness, k, c1):
    """Case 2's C for psi = 1, in the rule's own arrangement and in scalars."""
    c = 1.13
    q = slenderness * (1 - slenderness / c) if slenderness < c / 2 * (1 + sqrt(1 - 0.88 / c)) else 0.22
    f = max(0, c1 * (1 - (k / 0.91 - 1) / min(max(slenderness**2 - 0.5, 1), 3)))
    t = slenderness + 14 / (15 * slenderness) + 1 / 3
    h = max(q, slenderness - 2 * slenderness / (c * (t + sqrt(t**2 - 4))))
    return c * (1 / slenderness - (q + f**2 * (h - q)) / slenderness**2)


@pytest.mark.parametrize("slenderness", [0.1, 0.5, 0.82, 0.84, 1.2, 1.5, 2, 6])
@pytest.mark.parametrize(("alpha", "method_a"), [(1, False), (1.9, True), (2, True), (4, False)])
def test_cases_2_and_12_curves(slenderness, alpha, method_a):
    c_y = transverse_as_printed(slenderness, (1 + alpha**-2) ** 2, 1 - 1 / alpha if method_a else 1)
    clamped = min(1, c_y * (1.06 + 0.1 / alpha)) if alpha >= 2 else c_y
    assert run_at(slenderness, 2, alpha, method_a=method_a) == pytest.approx(c_y)
    assert run_at(slenderness, 12, alpha, method_a=method_a) == pytest.approx(clamped)


@pytest.mark.parametrize("case", range(1, 20))
def test_edge_restraint_acts_in_its_own_cases_only(case):
    gain = run(case, 2, f_long=1.4, f_tran=1.25)[0] / run(case, 2)[0]
    assert gain == pytest.approx({1: 1.4, 2: 1.25, 12: 1.25}.get(case, 1))


def test_f_long_by_hand():
    assert s35.f_long(s35.STIFFENER_RESTRAINT["angle"], [5, 10, 20], 10) == pytest.approx([1.05, 1.4, 1.4])


@pytest.mark.parametrize("alpha", [1, 1.001, 1.2, 1.5, 1.6, 2, 3, 6, 6.5, 12, 40])
@pytest.mark.parametrize("factor", [lambda _, psi: shared.case_1(psi), factors.case_2, shared.case_3])
def test_no_jump_in_psi(factor, alpha):
    # The rule's rounded coefficients leave steps of up to 0.3 %.
    joints = np.array([0, -1, *(1 - beta * alpha for beta in (1 / 6, 1 / 3, 2 / 3, 1, 4 / 3))])
    alphas = np.full(len(joints), float(alpha))
    assert factor(alphas, joints - 1e-9) == pytest.approx(factor(alphas, joints + 1e-9), rel=0.003)


@pytest.mark.parametrize("psi", [1, 0.5, 0, -0.2, -0.45, -1, -3])
def test_no_jump_in_alpha(psi):
    joints = np.array([1.5, 1.64, 3, (7.15 / 4) ** 2, 4, 6])
    psis = np.full(len(joints), float(psi))
    by_alpha = (shared.case_5, shared.case_11, shared.case_13, factors.case_16)
    for factor in (lambda alpha: factors.case_2(alpha, psis), *by_alpha):
        assert factor(joints - 1e-9) == pytest.approx(factor(joints + 1e-9), rel=0.003)
