"""From the factor to eta."""

import numpy as np
import pytest

from fepost.eigen import Bucklings, Plate, equivalent_eta
from fepost.eigen.rectangle import elastic_factors
from fepost.rules import Plates, Stresses
from fepost.rules.s35 import EDITIONS
from fepost.rules.s35.plate import check_plates
from support.plate_meshes import NU, YIELD, E, grid, uniform


def test_the_series_gives_timoshenkos_factors():
    alpha = np.array([1.5, 3, 1, 1, 2, 1, 2, 2])
    seen = [(1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 0, 1), (0, 0, 1), (1, -1, 0), (-1, -1, 0.5), (0, 0, 0)]
    expected = [4.34, 100 / 81, 2, 9.34, 6.6, 25 / 3, np.inf, np.inf]
    assert elastic_factors(alpha, np.array(seen, float)) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("method_a", [False, True])
@pytest.mark.parametrize("stress", [(100, 0, 0), (0, 40, 0), (0, 0, 80)])
@pytest.mark.parametrize("t", [8.0, 20.0])
def test_a_uniformly_stressed_rectangle_gets_the_rules_eta(t, stress, method_a):
    mesh, (sigma_x, sigma_y, tau) = grid(2400, 800, 3, 2, t), stress
    found = Bucklings.of([Plate(mesh).solve(uniform(mesh, -sigma_x, -sigma_y, tau))])
    plates = Plates(a=2400, b=800, t=t, yield_stress=YIELD, method_a=method_a, f_long=1.2, safety_factor=1.1)
    rule = check_plates(plates, Stresses(sigma_x=sigma_x, sigma_y=sigma_y, tau=tau), EDITIONS["s35"]).eta
    assert equivalent_eta(found, False, YIELD, E, NU, method_a, 1.2, 1.1) == pytest.approx(rule, rel=0.03)


def test_each_row_takes_its_own_curve():
    """By hand: lambda^2 = 3, so the free edge gives 3.51 times the share of yield."""
    factor, is_converged = np.array([1, 1e3, np.inf, 1, 1]), np.array([True, True, True, False, True])
    seen = np.array([[100.0, 0, 0]] * 4 + [[-100, -100, 0]])
    found = Bucklings(factor, is_converged, np.full(5, 100.0), np.ones(5), seen)
    eta = equivalent_eta(found, np.arange(5) == 0, 300.0, E, NU, safety_factor=1.5)
    assert eta == pytest.approx([3.51 / 2, 0.5, 0.5, np.nan, 0.5], nan_ok=True)


def test_no_rows_give_no_eta():
    assert equivalent_eta(Bucklings.of([]), False, YIELD, E, NU).shape == (0,)
