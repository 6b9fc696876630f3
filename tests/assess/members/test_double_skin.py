"""KR's usage factor for the plating of a double bottom, by hand from Annex 3-2, 1(4)(A)."""

import numpy as np
import pytest

import fepost
from fepost.rules import Plates, Stresses
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Stiffeners
from fepost.tools.calc import calculate
from support.meshes import Mesh, rectangle, scrambled, with_case

SIGMA_0 = 0.9 * 206000 * (10 / 1200) ** 2


def double_bottom_and_deck():
    """Two skins 900 apart, with floors and girders; and above them a panel of the same size."""
    mesh = Mesh()
    for z in (0, 900):
        mesh.plate(rectangle(9600, 4800, (0, 0, z)), 16, 8, thickness=10, group="skin")
    for x in range(0, 9601, 2400):
        mesh.plate(rectangle(4800, 900, (x, 0, 0), (0, 1, 0), (0, 0, 1)), 8, 2, thickness=10, group="web")
    for y in range(0, 4801, 1200):
        mesh.plate(rectangle(9600, 900, (0, y, 0), y=(0, 0, 1)), 16, 2, thickness=10, group="web")
    corners = rectangle(2400, 1200, (0, 0, 4000))
    mesh.plate(corners, 4, 2, thickness=10, group="deck")
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    return scrambled(with_case(mesh.model(), [-30, 0, 0, 0, 0, 0]))


@pytest.mark.usefixtures("no_picture", "no_report")
def test_only_the_skins_get_the_lower_usage_factor(tmp_path):
    panels = fepost.check(double_bottom_and_deck(), rules="kr-hslc", out=tmp_path).panels
    assert np.array_equal(panels["double_skin"] == "yes", panels["group"] == "skin")
    for group, u_a in (("skin", 0.9), ("deck", 1)):
        assert panels["eta_act"][panels["group"] == group] == pytest.approx(
            30 / (u_a * 4 * SIGMA_0), rel=1e-5
        )
    again = calculate(tmp_path / "panels.csv", rule_set("kr-hslc")).table
    assert again["eta_act"] == pytest.approx(panels["eta_act"], abs=1e-6)


@pytest.mark.parametrize(
    ("options", "factor"), [({}, 0.99), ({"eta_G": 0.8, "u_b": 1}, 0.8), ({"u_a": 1}, 1)]
)
def test_across_the_stiffeners_the_worse_of_bottom_and_side_counts(options, factor):
    plates = Plates(a=2400, b=1200, t=10, yield_stress=235, in_double_skin=True)
    panel = PanelSet(plates=plates, stiffeners=Stiffeners(), curvature=Curvature())
    found = rule_set("kr-hslc").configured("general", options).prepare(panel)(Stresses(sigma_y=10))
    assert found.eta_act == pytest.approx([10 / (factor * 1.25**2 * SIGMA_0)])
