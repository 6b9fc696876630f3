"""The solver against CalculiX and the classical solutions."""

import pytest

from support.plate_meshes import reference_cases, reference_panel, solved


@pytest.mark.parametrize("name", reference_cases())
def test_a_panel_buckles_as_in_calculix(name):
    """The factors are CalculiX's. eta and sigma_rep come from a separate implementation of the method."""
    case, (found, eta) = reference_cases()[name], solved(*reference_panel(name))
    assert found.is_converged
    assert found.factor == pytest.approx(case["factor"], rel=0.07)
    assert found.sigma_rep == pytest.approx(case["sigma_rep"], rel=0.05)
    assert eta == pytest.approx(case["eta_eigen"], rel=0.10)
