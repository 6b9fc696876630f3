"""The overall mode against a CalculiX *BUCKLE run of six bays of plating with five flat bars."""

import pytest

from fepost.rules import Plates, Stresses
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Profile, Stiffeners
from support.ccx_buckle import lowest_factor
from support.ccx_members import HW, SPACING, SPAN, TW, T, stiffened_panel_deck


@pytest.mark.parametrize(("sigma_x", "sigma_y"), [(40, 0), (0, 10), (25, 8)])
def test_overall_buckling_factor(ccx, tmp_path, sigma_x, sigma_y):
    solved = lowest_factor(ccx, tmp_path, stiffened_panel_deck(sigma_x, sigma_y))

    panel = PanelSet(
        plates=Plates(a=SPAN, b=SPACING, t=T, yield_stress=235),
        stiffeners=Stiffeners(profile=Profile.FLAT, hw=HW, tw=TW),
        curvature=Curvature(),
    )
    rule = 1 / rule_set("s35").prepare(panel)(Stresses(sigma_x=sigma_x, sigma_y=sigma_y)).eta_overall[0]
    # The rule smears the bars and leaves out their torsional stiffness, so it should lie a little low.
    assert 0.95 < rule / solved < 1.0
