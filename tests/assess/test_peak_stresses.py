"""The books that ask for a peak stress and its psi get them. The fields are given, so the peaks are known."""

import numpy as np
import pytest

import fepost
from fepost.rules.common.buckling_factors import case_1
from fepost.rules.registry import rule_set
from fepost.tools.calc import calculate
from fepost.tools.explain import explain_member
from support.meshes import Mesh, rectangle, with_case

pytestmark = pytest.mark.usefixtures("no_picture", "no_report")
A, B = 2400, 1500


def loaded(sigma_x, sigma_y=lambda x, y: 0 * x, corners=None, mesh=(4, 6), t=8, free=None):
    """A panel held all round, under compressions that are functions of x/a and y/b."""
    built, corners = Mesh(), rectangle(A, B) if corners is None else np.array(corners, float)
    built.plate(corners, *mesh, thickness=t)
    for at in {0, 1, 2, 3} - {free}:
        built.hold(corners[at - 1], corners[at], "3")

    def stress(at):
        x, y = at[:, 0] / A, at[:, 1] / B
        return -np.outer(sigma_x(x, y), np.eye(6)[0]) - np.outer(sigma_y(x, y), np.eye(6)[1])

    return with_case(built.model(), stress)


def bending(x, y):
    return 190 * (2 * y - 1)


def reference(model, rules="bki-naval", names=("sigma_x", "psi_x")):
    panels = fepost.check(model, rules=rules, yield_stress=355).panels
    return [panels[name][0] for name in names]


def din_eta(sigma_e, safety_factor):
    slenderness = np.sqrt(355 / (23.9 * sigma_e))
    return 190 * safety_factor / (355 * 1.25 * (1 / slenderness - 0.22 / slenderness**2))


@pytest.mark.parametrize(
    ("rules", "eta"),
    [
        ("hatch-s21a", din_eta(0.9 * 206000 * (8 / B) ** 2, 1.25)),
        ("bki-naval", din_eta(np.pi**2 * 206000 / 10.92 * (8 / B) ** 2, 1)),
        ("kr-hslc", 190 / (8.4 / 1.1 * 0.9 * 206000 * (8 / B) ** 2)),
    ],
)
def test_a_web_in_pure_bending_has_the_eta_of_a_hand_calculation(tmp_path, rules, eta):
    fepost.check(loaded(bending), rules=rules, yield_stress=355, out=tmp_path)
    result = fepost.open(tmp_path)
    panels = result.panels
    assert [panels[name][0] for name in ("sigma_x", "psi_x", "eta_act")] == pytest.approx(
        [190, -1, eta], 1e-3
    )
    assert panels["stresses"][0] == "peak"
    assert not [name for name in result.account["id"] if "in-plane-bending" in name]
    again = calculate(tmp_path / "panels.csv", rule_set(rules)).table
    assert again["eta_act"] == pytest.approx(panels["eta_act"], rel=1e-6)
    sheet = explain_member(result.findings, 1)
    assert (sheet.discrepancy, abs(sheet.value("fit H"))) == ("", pytest.approx(380 / B, rel=1e-5))


def test_s35_keeps_its_mean():
    assert reference(loaded(bending, t=20), "s35") == pytest.approx([0, 1], abs=1e-6)


def test_a_moment_that_changes_sign_counts_over_a_length_b_at_the_end():
    found = reference(loaded(lambda x, y: bending(x, y) * (2 * x - 1)))
    assert found == pytest.approx([190 * (1 - B / A), -1], rel=1e-5)


def test_a_lower_but_even_stress_at_the_other_end_is_not_hidden_by_the_peak():
    """Over a length b, one end has 100 MPa in pure bending and the other 80 MPa uniform."""

    def field(x, y):
        share = (x - B / A / 2) / (1 - B / A)
        return 100 * (2 * y - 1) * (1 - share) + 80 * share

    peak, psi = reference(loaded(field))
    assert [peak, peak / case_1(np.array(psi))] == pytest.approx([100, 80 / 4], rel=1e-5)


@pytest.mark.parametrize("mesh", [(2, 2), (8, 5)])
def test_a_skewed_panel_has_its_peaks_in_both_directions(mesh):
    corners = [(0, 0, 0), (A, 0, 0), (A + 90, B, 0), (90, B, 0)]
    model = loaded(lambda x, y: 60 - 90 * y, lambda x, y: 40 - 30 * (x - 90 / A * y), corners, mesh)
    found = reference(model, names=("sigma_x", "psi_x", "sigma_y", "psi_y"))
    assert found == pytest.approx([60, -0.5, 40, 0.25], rel=0.01)


def test_one_row_of_elements_and_pure_tension_keep_their_means():
    assert reference(loaded(lambda x, y: 50 + 20 * y, mesh=(4, 1))) == pytest.approx([60, 1])
    assert reference(loaded(lambda x, y: -50 - 20 * y)) == pytest.approx([-60, 1])


def test_compression_that_falls_towards_a_free_edge_is_a_peak_beside_a_long_one_only():
    assert reference(loaded(lambda x, y: 10 - 10 * y, t=20, free=3)) == pytest.approx([10, 0], abs=1e-4)
    short = loaded(lambda x, y: 0 * x, lambda x, y: 10 - 10 * x, t=20, free=2)
    assert reference(short, names=("sigma_y", "psi_y")) == pytest.approx([5, 1])
