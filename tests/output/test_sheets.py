"""Calculation sheets, and their interaction curve against a fresh check of loads that lie on it."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

import fepost
from fepost.output.report.sheets import sheets_html
from fepost.tools.explain.interaction import interaction
from fepost.tools.explain.member import find_member
from support.eigen_panels import pierced_outstand, pinched
from support.findings import deck_model
from support.meshes import Mesh, rectangle, with_case


def plate_under(sigma_x, sigma_y, tau):
    mesh, corners = Mesh(), rectangle(2400, 800)
    mesh.plate(corners, 6, 3, thickness=12)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "3")
    return fepost.check(with_case(mesh.model(), [-sigma_x, -sigma_y, 0, tau, 0, 0])).findings


def section_of(findings, name="1", case=0):
    member = find_member(findings, name)
    return interaction(member, case, member.worst_row(case))


def test_loads_on_the_curve_have_utilisation_one():
    section = section_of(plate_under(90, 30, 10))
    assert (section.axes, section.is_tied) == (("sigma_x", "sigma_y"), False)
    for point in section.curve[::16]:
        assert plate_under(*point, 10).panels["utilisation"][0] == pytest.approx(1, abs=1e-4)


def test_without_the_third_stress_the_load_lies_at_its_utilisation():
    findings = plate_under(90, 0, 60)
    section = section_of(findings)
    assert section.axes == ("sigma_x", "tau")
    assert section.load / section.curve[0] == pytest.approx([findings.panels["utilisation"][0]] * 2)


def test_a_third_stress_that_fails_alone_goes_in_proportion():
    findings = plate_under(400, 200, 170)
    section = section_of(findings)
    assert section.is_tied
    assert section.load / section.curve[0] == pytest.approx([findings.panels["utilisation"][0]] * 2)


@pytest.mark.parametrize("name", ["1", "S1"])
@pytest.mark.parametrize("stress", [160, 290])
def test_the_load_is_outside_just_when_a_stiffened_member_fails(name, stress):
    findings = fepost.check(with_case(deck_model(), [-stress, -22, 0, 25, 0, 0], 0.1)).findings
    section = section_of(findings, name, 2)
    is_outside = np.hypot(*section.load) > np.hypot(*section.curve[0])
    assert is_outside == (find_member(findings, name)["status"] == "fail") == (stress == 290)


def test_each_kind_of_member_has_its_sheet_and_plots():
    page = str(sheets_html(fepost.check(deck_model()).findings, ["2", "s1", "P1"]))
    assert re.findall(r'<section id="([^"]+)"', page) == ["sheet-2", "sheet-S1", "sheet-P1"]
    plots = re.findall(r"<figure>(<svg.*?)<figcaption>", page)
    assert [ElementTree.fromstring(each).tag for each in plots] == ["svg"] * 7
    assert not re.search(r"\b(nan|inf)\b", "".join(plots))
    assert page.count("These steps reproduce the result") == 3


def test_an_unloaded_panel_is_drawn_and_one_without_stress_is_not():
    assert sheets_html(plate_under(0, 0, 0), ["1"]).count("<figure><svg") == 3
    findings = fepost.check(with_case(deck_model(), [np.nan] * 6), yield_stress=690).findings
    page = sheets_html(findings, ["1"])
    assert "NOT ASSESSED" in page
    assert "<figure>" not in page


def test_a_result_that_cannot_be_retraced_is_flagged():
    findings = plate_under(90, 30, 10)
    findings.panels["eta_act"][0] *= 0.5
    assert 'class="discrepancy"' in sheets_html(findings, ["1"])


def test_the_mode_is_drawn_beside_the_rectangle_or_in_its_place():
    for model, titles in (
        (pinched, ["Element stresses", "Equivalent rectangle", "Buckling mode", "Interaction curve"]),
        (pierced_outstand, ["Buckling mode"]),
    ):
        findings = fepost.check(model()).findings
        page = str(sheets_html(findings, ["1"]))
        assert re.findall(r"<figcaption><b>(.*?)\.</b>", page) == titles
        assert f"buckles elastically at {findings.panels['eigenvalue'][0]:.3g} times" in page
        assert page.count('class="crest"') == 2  # the lines and their key
