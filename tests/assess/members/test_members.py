"""Stiffeners and pillars through `fepost.check`. Expected: the rule functions on hand-made input."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.model import Group, Section
from fepost.results.fields import cell_fields
from fepost.rules import Plates, Stresses
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Profile, Stiffeners
from support.meshes import TEE, Mesh, flipped, rectangle, scrambled, with_case

pytestmark = pytest.mark.quick
STRESS = [-150, -20, 0, 25, 0, 0]


def stiffened_plate(section=TEE, pillar=None):
    """Four panels 3200 x 800 x 14, cut out of a larger field, with tees standing on their upper face."""
    mesh = Mesh()
    corners = rectangle(3200, 3200)
    mesh.plate(corners, 8, 8, thickness=14)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    for y in (800, 1600, 2400):
        mesh.beams((0, y, 0), (3200, y, 0), section, offset=(0, 0, 7))
    if pillar:
        nodes = mesh.nodes([(0, 0, 0), (0, 0, -1500), (0, 0, -3000)])
        mesh.lines([nodes[:2], nodes[1:]], pillar)
        mesh.hold((0, 0, -3000), (1, 0, -3000))
    return mesh.model()


def by_hand(pressure, t=14, tw=11, tf=16):
    panels = PanelSet(
        plates=Plates(a=3200, b=800, t=t, yield_stress=315, method_a=True, f_long=1 + 0.3 * (tw / t) ** 3),
        stiffeners=Stiffeners(profile=Profile.TEE, hw=300, tw=tw, bf=120, tf=tf),
        curvature=Curvature(),
    )
    return rule_set("s35").prepare(panels)(Stresses(sigma_x=150, sigma_y=20, tau=25, pressure=pressure))


def inner_panel(result):
    (row,) = np.flatnonzero(np.isclose(result.panels["y"], 1200))
    return {name: column[row] for name, column in result.panels.items()}


@pytest.mark.parametrize("pressure", [0.2, -0.2])
def test_pressure_along_the_normal_pushes_on_the_bare_face(pressure):
    panel = inner_panel(fepost.check(with_case(stiffened_plate(), STRESS, pressure)))
    expected = by_hand(pressure)
    assert (panel["model"], panel["profile"], panel["ends"]) == ("SP-A", "tee", "continuous")
    assert panel["pressure"] == pytest.approx(1000 * pressure)
    for name in ("eta_plate", "eta_stiffener", "eta_overall", "eta_act"):
        assert panel[name] == pytest.approx(getattr(expected, name)[0])


def test_corrosion_comes_off_plate_web_and_flange():
    panel = inner_panel(fepost.check(with_case(stiffened_plate(), STRESS, 0.2), corrosion=2))
    assert panel["eta_stiffener"] == pytest.approx(by_hand(0.2, t=12, tw=9, tf=14).eta_stiffener[0])


@pytest.mark.parametrize("transform", [flipped, scrambled])
def test_normals_and_numbering_change_nothing(transform):
    model = with_case(stiffened_plate(), STRESS, 0.2)
    expected, found = fepost.check(model), fepost.check(transform(model))
    assert len(expected.stiffeners["utilisation"]) == 3
    assert found.stiffeners["utilisation"] == pytest.approx(expected.stiffeners["utilisation"])
    assert found.panels["utilisation"] == pytest.approx(expected.panels["utilisation"])


def test_a_stiffener_of_unknown_profile_forbids_a_pass():
    result = fepost.check(with_case(stiffened_plate(Section(area=5000)), STRESS))
    assert set(result.panels["status"]) == {"pass"}
    assert set(result.panels["model"]) == {"UP-B"}
    assert set(result.stiffeners["status"]) == {"not assessed"}
    assert result.verdict == "not assessed"


@pytest.mark.parametrize(("sigma_x", "verdict"), [(100, "not assessed"), (300, "fail")])
def test_unknown_pressure_forbids_a_pass_but_hides_no_failure(sigma_x, verdict):
    result = fepost.check(with_case(stiffened_plate(), [-sigma_x, 0, 0, 0, 0, 0], np.nan))
    assert set(result.panels["status"]) == {verdict}
    assert all("pressure" in reason for reason in result.stiffeners["reason"])


def test_each_cell_shows_its_own_member():
    result = fepost.check(with_case(stiffened_plate(), STRESS, 0.2))
    cells = {name: field.values for name, field in cell_fields(result.findings).items()}
    assert result.verdict == "pass"
    assert np.isfinite(cells["utilisation"]).all()
    for kind, table in (("panel", result.panels), ("stiffener", result.stiffeners)):
        for member, utilisation in zip(table[kind], table["utilisation"], strict=True):
            assert set(cells["utilisation"][cells[f"{kind}_id"] == member]) == {utilisation}


def test_a_slender_pillar_has_eulers_capacity():
    model = with_case(stiffened_plate(pillar=Section.of_tube(30, 25)), STRESS, axial=-60)
    euler = np.pi**2 * 206000 * (30**2 + 25**2) / 4 / 3000**2
    assert fepost.check(model).pillars["utilisation"] == pytest.approx([60 / euler / 0.75])
    assert "allowable" in fepost.check(model, criterion="AC-4").pillars["reason"][0]


def test_a_failing_pillar_alone_fails_the_model():
    result = fepost.check(with_case(stiffened_plate(pillar=Section.of_tube(30, 25)), STRESS, axial=-200))
    assert (set(result.panels["status"]), result.verdict) == ({"pass"}, "fail")


def test_a_stiffener_beside_a_panel_without_stress_cannot_pass():
    model = with_case(stiffened_plate(), STRESS)
    results = model.cases[0].read()
    results.membrane[model.geometry.centroid[:, 1] < 800] = np.nan
    result = fepost.check(replace(model, cases=(replace(model.cases[0], read=lambda: results),)))
    assert sorted(result.stiffeners["status"]) == ["not assessed", "pass", "pass"]


def test_stiffeners_take_the_corrosion_addition_of_their_plating(tmp_path):
    model = with_case(stiffened_plate(), STRESS, 0.2)
    model = replace(model, groups={"DECK": Group(shells=np.arange(len(model.shells)))})
    job = tmp_path / "job.toml"
    job.write_text('[[assign]]\ngroup = "DECK"\ncorrosion = 2\n')
    assert set(fepost.check(model, job=job).stiffeners["tw"]) == {9}


@pytest.mark.parametrize(("rules", "is_checked"), [("s35", False), ("bki-naval", True)])
def test_only_s35_waives_a_stiffener_on_short_edges(rules, is_checked):
    mesh = Mesh()
    corners = rectangle(4800, 800)
    mesh.plate(corners, 6, 2, thickness=14)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    mesh.beams((2400, 0, 0), (2400, 800, 0))
    result = fepost.check(with_case(mesh.model(), [-50, 0, 0, 0, 0, 0]), rules=rules)
    assert (result.verdict, *np.isfinite(result.stiffeners["utilisation"])) == ("pass", is_checked)
