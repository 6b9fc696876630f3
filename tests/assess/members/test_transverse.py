"""Stiffeners on short edges only, under the books that check them. The rule's function gives the values."""

import numpy as np
import pytest

import fepost
from fepost.model import Section, Wall
from fepost.rules import Plates, Stresses
from fepost.rules.din18800 import check_transverse
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Ends, Profile, Stiffeners
from fepost.tools.explain import explain_member
from support.meshes import Mesh, rectangle, with_case
from support.requirements import checked

pytestmark = pytest.mark.usefixtures("no_picture")


def strip(height):
    """Two panels 2400 x 800 x 12, end to end, with a flat bar on the short edge between them."""
    mesh, corners = Mesh(), rectangle(4800, 800)
    mesh.plate(corners, 12, 4, thickness=12)
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at], "3")
    mesh.beams((2400, 0, 0), (2400, 800, 0), Section.of_walls(Wall(height / 2, 0, height, 10)))
    return with_case(mesh.model(), [-40, -20, 0, 10, 0, 0], pressure=0.03)


def by_hand(rules, height):
    plate = Plates(a=2400, b=800, t=12, yield_stress=315)
    bar = Stiffeners(profile=Profile.FLAT, hw=height, tw=10, ends=Ends.SNIPED)
    return check_transverse(
        rule_set(rules), plate, bar, Stresses(sigma_x=40, sigma_y=20, tau=10, pressure=0.03)
    ).eta


JOB = 'yield = 315\n[[assign]]\nall = true\nends = "sniped"'


@pytest.mark.parametrize("rules", ["bki-naval", "hatch-s21a"])
def test_a_run_checks_a_transverse_stiffener(tmp_path, no_report, rules):
    checked(strip(120), tmp_path, JOB, rules=rules, out=tmp_path / "out")
    result = fepost.open(tmp_path / "out")
    assert result.stiffeners["eta_act"] == pytest.approx(by_hand(rules, 120), rel=1e-6)
    assert (result.verdict, set(result.panels["model"])) == ("pass", {"UP"})
    sheet = explain_member(result.findings, "S1")
    assert (sheet.discrepancy, sheet.value("s"), sheet.value("c_s")) == ("", 2400, 1)


def test_a_weak_one_fails_and_gets_a_profile_that_passes(tmp_path):
    heights = (40, 50, 60, 80, 100, 120)
    catalogue = ", ".join(f'"FB {height}x10"' for height in heights)
    result = checked(strip(40), tmp_path, f"{JOB}\n[sizing]\ncatalogue = [{catalogue}]", rules="bki-naval")
    lightest = heights[np.argmax([by_hand("bki-naval", height)[0] <= 1 for height in heights])]
    assert (result.verdict, result.stiffeners["profile_required"][0]) == ("fail", f"FB {lightest}x10")
