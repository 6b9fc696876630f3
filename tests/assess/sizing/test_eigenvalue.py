"""Expected values come from brute force: the plate is built at the proposal and a step under, and checked."""

import pytest

import fepost
from support.eigen_panels import pierced_outstand, pinched


def panel(model, **options):
    return {name: column[0] for name, column in fepost.check(model, **options).findings.panels.items()}


@pytest.mark.parametrize("corrosion", [0, 2])
@pytest.mark.parametrize("model", [pinched, pierced_outstand, lambda thickness=10: pinched(thickness, 11)])
def test_the_proposal_is_the_least_that_passes_the_check(model, corrosion):
    built = panel(model(), corrosion=corrosion)
    assert built["eta_act"] == built["eta_eigen"] > built["eta_all"]
    assert built["halved"] == ""
    thinner, proposed = (panel(model(built["t_required"] - less), corrosion=corrosion) for less in (0.5, 0))
    assert proposed["utilisation"] <= 1 < thinner["utilisation"]


@pytest.mark.parametrize("model", [pinched, pierced_outstand])
def test_so_is_the_estimate_with_the_forces_held(model):
    t = panel(model(), corrosion=0)["t_estimate"]
    thinner, proposed = (panel(model(each, scale=10 / each), corrosion=0) for each in (t - 0.5, t))
    assert proposed["utilisation"] <= 1 < thinner["utilisation"]
