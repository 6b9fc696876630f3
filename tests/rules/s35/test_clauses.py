"""The formulae that the code rearranges or solves, against the rule's own arrangement in scalars."""

from math import pi, sqrt

import numpy as np
import pytest

from fepost.rules.s35 import limit_states, overall, roots, stiffener


def arrays(*values):
    return [np.array([value], float) for value in values]


@pytest.mark.parametrize(
    ("x", "y", "z", "state"), [(0.6, 0.5, 0.2, 1), (0.6, 0.01, 0.2, 2), (0.01, 0.6, 0.2, 3)]
)
def test_limit_states(x, y, z, state):
    e, b = 2 / 2.5**0.25, 0.7 - 0.3 * 2.5 / 3**2
    assert limit_states.interaction_exponent(2.5) == pytest.approx(e)
    assert limit_states.interaction_coefficient(2.5, 3) == pytest.approx(b)
    sums = (x**e + y**e + z**e - b * (x * y) ** (e / 2), x**e + z**e, y**e + z**e)
    found = limit_states.interaction(*arrays(x, y, z, e, b, 0))
    assert np.ravel(found) == pytest.approx([max(sums) ** (1 / e), state], rel=1e-12)


def test_yielding_under_tension():
    expected = 1.1 * sqrt(100**2 + 100 * 40 + 40**2 + 3 * 30**2) / 315
    assert limit_states.yielding(-100, 40, 30, 1.1, 315) == pytest.approx(expected)


@pytest.mark.parametrize(("nx", "ny"), [(2000, 0), (2000, 300), (0, 300), (2000, 20)])
def test_overall_buckling_under_biaxial_load(nx, ny):
    d11, d22, d3, l1, l2 = 4e10, 5e7, 6e7, 3200, 4800
    gamma, n = min(
        (
            pi**2
            * (d11 * l2**4 + 2 * d3 * n**2 * l1**2 * l2**2 + n**4 * d22 * l1**4)
            / (l1**2 * l2**2 * (l2**2 * nx + n**2 * l1**2 * ny)),
            n,
        )
        for n in range(1, 200)
    )
    found = overall.biaxial(*arrays(nx, ny, d11, d22, d3, l1, l2))
    assert np.ravel(found) == pytest.approx([1 / gamma, n], rel=1e-12)


@pytest.mark.parametrize("q", [0.001, 0.99, 1.01, 4])
def test_overall_buckling_under_shear(q):
    d11, d22, l1, nxy = 4e10, 5e7, 3200, 500
    d3 = sqrt(q * d11 * d22)
    if q <= 1:
        capacity = (d11**3 * d22) ** 0.25 * (8.125 + 5.64 * sqrt(q) - 0.6 * q)
    else:
        capacity = sqrt(2 * d11 * d3) * (8.3 + 1.525 / q - 0.493 / q**2)
    found = overall.shear(*arrays(nxy, d11, d22, d3, l1))
    assert np.ravel(found) == pytest.approx([(l1 / 2) ** 2 * nxy / capacity, q], rel=1e-12)


@pytest.mark.parametrize("slenderness", [0.5, 1.55, 1.57])
def test_the_moment_of_the_initial_bow(slenderness):
    modulus, inertia, span, gamma, gamma_geb = 206000, 1.5e8, 3200, 1.2, 2.0
    stress = 315 / (slenderness**2 * gamma_geb)
    c_sl = 1 - slenderness**4 / 12 if slenderness <= 1.56 else 3 / slenderness**4
    f_e = (pi / span) ** 2 * modulus * inertia
    assert stiffener.euler_load(modulus, inertia, span) == pytest.approx(f_e)
    reduction = stiffener.slenderness_reduction(stiffener.global_slenderness_4(315, stress**2, 1 / gamma_geb))
    m_0 = stiffener.bow_moment(modulus, inertia, reduction, span) * stiffener.magnification(
        1 / gamma, 1 / gamma_geb
    )
    assert m_0 == pytest.approx(f_e * c_sl * span / 1000 * gamma / (gamma_geb - gamma), rel=1e-12)


@pytest.mark.parametrize("direct", [-0.3, 0, 0.5])
def test_the_roots_meet_the_failure_condition_short_of_elastic_buckling(direct):
    bow, eta_overall, twist, eta_tripping = 0.02, 0.3, 0.01, 0.4
    (pi_root,) = roots.without_twist(*arrays(direct, bow, eta_overall))
    (si_root,) = roots.with_twist(*arrays(direct, bow, eta_overall, twist, eta_tripping))
    assert pi_root > eta_overall
    assert si_root > eta_tripping
    assert direct / pi_root + bow / (pi_root - eta_overall) == pytest.approx(1)
    assert direct / si_root + bow / (si_root - eta_overall) + twist / (
        si_root - eta_tripping
    ) == pytest.approx(1)
