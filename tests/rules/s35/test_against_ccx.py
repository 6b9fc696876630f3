"""Buckling factors against eigenvalue analyses that CalculiX runs during the test."""

from dataclasses import replace
from math import sqrt

import pytest

from fepost.rules import Edges, Plates, Stresses, Trace, s35
from support.ccx_buckle import LoadedPlate, buckling_multiplier


@pytest.fixture
def solver_over_rule(ccx, tmp_path):
    def ratio(case, alpha, axis, psi=1.0, edges=Edges.SIMPLY_SUPPORTED, free=()):
        plate = LoadedPlate(a=800.0 * alpha, psi_x=psi, psi_y=psi, free=free)
        stress = "tau" if axis == "tau" else f"sigma_{axis}"
        trace = Trace()
        s35.check_plates(
            Plates(a=plate.a, b=plate.b, t=plate.t, yield_stress=235, edges=edges),
            Stresses(**{stress: 1}, psi_x=psi, psi_y=psi, peak_at_free_edge=free in (("x0",), ("y0",))),
            s35.PROFILES["s35"],
            trace,
        )
        assert trace[f"case_{axis}"] == case
        critical = trace[f"K_{axis}"][0] * plate.sigma_e / (sqrt(3) if axis == "tau" else 1)
        return buckling_multiplier(ccx, tmp_path, replace(plate, **{stress: critical / 2})) / 2

    return ratio


@pytest.mark.parametrize(("alpha", "psi"), [(1, 1), (3, 1), (2, 0), (2, -1)])
def test_case_1(solver_over_rule, alpha, psi):
    assert solver_over_rule(1, alpha, "x", psi) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(("alpha", "psi"), [(2, 1), (3, 1), (2, 0)])
def test_case_2(solver_over_rule, alpha, psi):
    assert solver_over_rule(2, alpha, "y", psi) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("alpha", [1, 2, 3])
def test_case_15(solver_over_rule, alpha):
    # The rule's parabola in 1/alpha is itself 3 % below plate theory at alpha = 2.
    assert solver_over_rule(15, alpha, "tau") == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize(
    ("case", "alpha", "axis", "edges", "free", "tolerance"),
    [
        (3, 3, "x", Edges.LONG_FREE, "yb", 0.02),
        (6, 2, "y", Edges.SHORT_FREE, "xa", 0.02),
        (18, 1, "tau", Edges.LONG_FREE, "yb", 0.04),
        (19, 2, "tau", Edges.SHORT_FREE, "xa", 0.04),
    ],
)
def test_free_edge_under_uniform_stress(solver_over_rule, case, alpha, axis, edges, free, tolerance):
    assert solver_over_rule(case, alpha, axis, 1, edges, (free,)) == pytest.approx(1, abs=tolerance)


@pytest.mark.parametrize(
    ("case", "axis", "edges", "free", "documented"),
    [
        (3, "x", Edges.LONG_FREE, "yb", 0.96),
        (4, "x", Edges.LONG_FREE, "y0", 0.88),
        (6, "y", Edges.SHORT_FREE, "xa", 0.51),
        (7, "y", Edges.SHORT_FREE, "x0", 0.82),
    ],
)
def test_rule_overrates_a_free_edge_under_a_gradient(solver_over_rule, case, axis, edges, free, documented):
    # No confirmation of the rule: this keeps the solver's figures in docs/trust/verification.md true.
    assert solver_over_rule(case, 3, axis, 0, edges, (free,)) == pytest.approx(documented, abs=0.01)
