"""Stress limits and net stresses. Limits are worked by hand from the clauses, for 315 MPa and k = 0.78."""

from dataclasses import replace

import numpy as np
import pytest

from fepost.model import Section, Wall
from fepost.output.csv_table import save_csv
from fepost.rules.registry import rule_set
from fepost.tools.calc import calculate
from fepost.tools.explain.member import explain_member
from support.meshes import Mesh, rectangle, scrambled, with_case
from support.requirements import against, checked, entry, stiffened_deck

pytestmark = pytest.mark.quick
FACE_PLATE = Section.of_walls(Wall(0, 0, 20, 200))
MISES = "stress:von-mises"


def girder(sigma=0.0, tau=0.0, axial=0.0):
    """A web in tension and shear on unstressed plating, with a beam as its face plate."""
    mesh, corners = Mesh(), rectangle(2400, 1600)
    mesh.plate(corners, 4, 2, thickness=20)
    mesh.plate(rectangle(2400, 900, (0, 800, 0), y=(0, 0, 1)), 4, 3, thickness=20, group="web")
    mesh.beams((0, 800, 900), (2400, 800, 900), FACE_PLATE)
    for at in range(4):
        mesh.hold(corners[at - 1], corners[at])
    for x in (0, 2400):
        mesh.hold((x, 800, 0), (x, 800, 900))
    stress = np.array([sigma, 0, 0, 0, 0, tau])
    return with_case(
        mesh.model(), lambda at: np.where(at[:, 2:] > 1, stress, [1, 0, 0, 0, 0, 0]), axial=axial
    )


def typed(member):
    return f'[[assign]]\ngroup = "web"\nmember = "{member}"'


@pytest.mark.parametrize(
    ("rules", "job", "load", "limit", "name"),
    [
        ("bki-hatch", "", "sigma", 0.8 * 315, MISES),
        ("bki-hatch", 'criterion = "AC-3"', "axial", 0.9 * 315, MISES),
        ("hatch-s21a", "", "axial", 0.8 * 315, MISES),
        ("hatch-s21", "", "axial", 0.8 * 315, "stress:normal"),
        ("hatch-s21", "", "sigma", 0.8 * 315, "stress:normal"),
        ("hatch-s21", "", "tau", 0.46 * 315, "stress:shear"),
        ("kr-hslc", "", "sigma", 160 / 0.78, "stress:normal"),
        ("kr-hslc", "[options]\nvon_mises_stress = 240", "axial", 220 / 0.78, "stress:normal"),
        ("bki", typed("single-skin-girder"), "sigma", 230 / 0.78, MISES),
        ("bki", typed("deck-transverse"), "sigma", 150 / 0.78, "stress:normal"),
        ("bki", typed("deck-transverse"), "tau", 100 / 0.78, "stress:mean-shear"),
    ],
)
def test_each_limit_holds_in_any_axes(tmp_path, rules, job, load, limit, name):
    within, beyond = (
        checked(scrambled(girder(**{load: share * limit})), tmp_path, job, rules=rules, corrosion=0)
        for share in (0.99, 1.01)
    )
    assert against(within) == {}
    assert against(beyond) == {name: "failed"}
    assert f"against {limit:.1f}" in entry(beyond, name).text
    table = beyond.stiffeners if load == "axial" else beyond.panels
    assert list(table["status"][table["unmet"] != ""]) == ["fail"]


def test_a_girder_that_may_be_a_transverse_is_open_until_the_job_says(tmp_path):
    assert against(checked(girder(200), tmp_path, rules="bki", corrosion=0)) == {
        "stress-doubt:normal": "open"
    }
    waiver = '[[waive]]\nid = "stress-doubt:normal"\nreason = "It is a hatch side girder."'
    assert set(checked(girder(200), tmp_path, waiver, rules="bki", corrosion=0).panels["status"]) == {"pass"}


def test_s35_has_no_stress_limit(tmp_path):
    assert against(checked(girder(300, axial=335), tmp_path)) == {}


def test_a_face_plate_without_stress_is_open(tmp_path):
    assert against(checked(girder(50, axial=np.nan), tmp_path, rules="bki-hatch")) == {
        "stress:lacking": "open"
    }


def test_a_peak_in_a_fine_mesh_is_open_and_a_field_fails(tmp_path):
    def spot(radius, job=""):
        def stress(at):
            return np.where(np.hypot(at[:, :1] - 1200, at[:, 1:2] - 1050) < radius, 280, 100) * np.eye(6)[0]

        return checked(with_case(stiffened_deck(across=8).model(), stress), tmp_path, job, rules="bki-hatch")

    # Four elements of 150 x 87.5 are less than a third of the spacing, squared.
    assert against(spot(100)) == {"stress-peak:von-mises": "open"}
    assert against(spot(300)) == {MISES: "failed"}
    raised = spot(100, "von_mises_share = 0.95")
    assert (raised.verdict, entry(raised, "stress-raised:von-mises").state) == ("pass", "waived")


def test_an_unknown_alloy_is_held_between_the_weakest_and_the_strongest(tmp_path):
    def alloy(sigma, job=""):
        model = with_case(stiffened_deck().model(), [sigma, 0, 0, 0, 0, 0])
        materials = (replace(model.materials[0], youngs_modulus=69000.0, yield_stress=215.0),)
        return against(
            checked(replace(model, materials=materials), tmp_path, job, rules="kr-hslc", units="mm-N")
        )

    # 180/2.38 = 76 and 180/1.11 = 162 MPa.
    assert [alloy(each) for each in (70, 100, 170)] == [
        {},
        {"stress-doubt:von-mises": "open"},
        {MISES: "failed"},
    ]
    assert alloy(100, "[options]\naluminium_factor = 1.12") == {}


@pytest.mark.parametrize("rules", ["bki-hatch", "hatch-s21a", "hatch-s21"])
def test_a_gross_mesh_gives_what_a_net_one_does_under_the_same_force(tmp_path, rules):
    def tee(off):
        return Section.of_walls(Wall(90, 0, 180, 9 - off), Wall(186 - off / 2, 0, 12 - off, 80))

    gross = with_case(stiffened_deck(650, 9, tee(0)).model(), [-70, 0, 0, 0, 0, 0])
    net = with_case(stiffened_deck(650, 7, tee(2)).model(), [-90, 0, 0, 0, 0, 0])
    scaled = checked(gross, tmp_path, rules=rules, corrosion=2)
    exact = checked(net, tmp_path, 'mesh = "net"', rules=rules, corrosion=2)
    for kind in ("panel", "stiffener"):
        found, expected = (each.findings.members[kind]["utilisation"] for each in (scaled, exact))
        np.testing.assert_allclose(found, expected, rtol=1e-6)
    np.testing.assert_allclose(scaled.stiffeners["stress_scale"], (1620 + 960) / (1260 + 800))
    assert "stress_scale" not in exact.panels
    assert explain_member(scaled.findings, "1").value("stress_scale") == pytest.approx(9 / 7)
    assert any("stresses are raised" in text for text in scaled.assumptions)
    save_csv(scaled.panels, tmp_path / "panels.csv")
    again = calculate(tmp_path / "panels.csv", rule_set(rules))
    assert not [note for note in again.notes if "stress_scale" in note or "unmet" in note]
    np.testing.assert_allclose(again.table["utilisation"], scaled.panels["utilisation"], rtol=1e-4)


def test_other_books_take_the_stresses_as_solved(tmp_path):
    model = with_case(stiffened_deck().model(), [-70, 0, 0, 0, 0, 0])
    np.testing.assert_allclose(checked(model, tmp_path, rules="bki", corrosion=2).panels["sigma_x"], 70)


def test_a_face_plate_is_raised_to_its_net_section(tmp_path):
    result = checked(girder(axial=235), tmp_path, rules="bki-hatch", corrosion=2)
    assert f"{235 * 20 / 18:.1f} MPa against 252.0" in entry(result, MISES).text


def test_a_pillar_is_raised_to_its_net_section(tmp_path):
    mesh = stiffened_deck()
    mesh.lines([mesh.nodes([(1200, 700, 0), (1200, 700, -3000)])], Section.of_tube(100, 90))
    mesh.hold((1200, 700, -3000), (1200, 700, -3001))
    model = with_case(mesh.model(), [-20, 0, 0, 0, 0, 0], axial=-80)
    assert checked(model, tmp_path, rules="bki-hatch", corrosion=2).pillars["sigma"] == pytest.approx([100])


def test_the_thickness_for_the_same_force_goes_by_the_net_section(tmp_path):
    def deck(t):
        return with_case(stiffened_deck(650, t).model(), [-1500 / t, 0, 0, 0, 0, 0])

    def highest(t):
        return checked(deck(t), tmp_path, rules="bki-hatch", corrosion=2).panels

    estimate = highest(9)["t_estimate"][0]
    assert highest(estimate)["utilisation"][0] <= 1 < highest(estimate - 0.5)["utilisation"][0]
