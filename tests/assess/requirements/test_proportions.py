"""Slenderness in the verdict. Limits are worked by hand from the clauses, for a yield stress of 315 MPa."""

import numpy as np
import pytest

import fepost
from fepost.model import Section, Wall
from fepost.results.colours import FAILING, rgb_bytes
from fepost.results.fields import cell_fields
from fepost.results.findings import Status
from fepost.results.one_case import at_case
from fepost.results.stored.save import save_findings
from fepost.tools.explain.member import explain_member
from fepost.view.scene import build_scene
from fepost.view.viewer.fields import FIELDS, colour_cells
from support.meshes import with_case
from support.requirements import against, checked, entry, stiffened_deck

pytestmark = pytest.mark.quick
WEB, PLATE = "slenderness:stiffener-web-thickness", "slenderness:panel-plate-thickness"
ENVELOPE = '[[assign]]\ngroup = "deck"\nmember = "strength-deck"'


def deck(sigma=20, **sizes):
    return with_case(stiffened_deck(**sizes).model(), [-sigma, 0, 0, 0, 0, 0])


def flat(height):
    return Section.of_walls(Wall(height / 2, 0, height, 10))


@pytest.mark.parametrize(
    ("rules", "highest"),
    [
        ("s35", 220 * (235 / 315) ** 0.5),
        ("bki", 220 * 0.78**0.5),
        ("bki-hatch", 220 * 0.78**0.5),
        ("hatch-s21a", 150 * (235 / 315) ** 0.5),
        ("hatch-s21", 150 * (235 / 315) ** 0.5),
    ],
)
def test_a_flat_bar_fails_just_beyond_its_books_limit(tmp_path, rules, highest):
    within, beyond = (
        checked(deck(section=flat(share * highest)), tmp_path, rules=rules, corrosion=0)
        for share in (0.99, 1.01)
    )
    assert (within.verdict, beyond.verdict) == ("pass", "fail")
    assert against(beyond) == {WEB: "failed"}
    assert "ratio 0.990" in entry(within, WEB).text


def test_a_member_that_misses_a_limit_is_no_pass_anywhere(tmp_path):
    result = checked(deck(section=flat(250)), tmp_path)
    save_findings(result.findings, stored := tmp_path / "results.vtkhdf")
    for findings in (result.findings, at_case(result.findings, 0), fepost.open(stored).findings):
        assert (findings.stiffeners["utilisation"] < 1).all()
        assert set(findings.stiffeners["status"]) == {"fail"}
        assert set(findings.stiffeners["unmet"]) == {f"failed {WEB}"}
        assert set(findings.panels["status"]) == {"pass"}
        fields, is_bar = cell_fields(findings), findings.mesh.stiffener_id > 0
        np.testing.assert_array_equal(fields["status"].values == Status.FAIL, is_bar)
    bands, _ = colour_cells(FIELDS["utilisation"], fields)
    assert {bands.labels[each] for each in bands.of_cell[is_bar]} == {"misses a requirement"}
    thin = checked(deck(sigma=5, t=6), tmp_path, rules="bki", corrosion=0).findings
    assert (thin.panels["utilisation"] < 1).all()
    assert (build_scene(thin).views[0][0].rgb[: len(thin.mesh.shell_nodes)] == rgb_bytes(FAILING)[0]).all()
    assert all(name in entry(result, WEB).text for name in ("S1", "S2"))
    assert WEB in explain_member(result.findings, "S1").title


def test_a_slender_plate_is_advice_under_s35_and_fails_under_bki(tmp_path):
    advised = checked(deck(b=900, t=6), tmp_path)
    assert advised.verdict == "pass"
    assert "advice" in advised.slenderness["clause"][0]
    assert any("advice" in text for text in advised.warnings)
    assert against(checked(deck(b=900, t=6), tmp_path, rules="bki", corrosion=0)) == {PLATE: "failed"}


def test_the_naval_book_limits_a_plate_to_100_thicknesses(tmp_path):
    found = [against(checked(deck(b=b, t=8), tmp_path, rules="bki-naval")) for b in (800, 810)]
    assert found == [{}, {PLATE: "failed"}]


def test_plating_between_the_limits_of_envelope_and_inside_needs_its_type(tmp_path):
    # b/t = 105 is over 100 at any grade, and under 125 sqrt(0.78) = 110.
    def under_bki(job):
        return against(checked(deck(b=840, t=8), tmp_path, job, rules="bki", corrosion=0))

    assert under_bki("") == {"slenderness-doubt:panel-plate-thickness": "open"}
    assert under_bki(ENVELOPE) == {PLATE: "failed"}
    assert under_bki(ENVELOPE.replace("strength-deck", "deck")) == {}


@pytest.mark.parametrize(("sigma", "expected"), [(100, {}), (148, {PLATE: "failed"})])
def test_a_lower_yield_stress_serves_only_if_buckling_passes_with_it(tmp_path, sigma, expected):
    # b/t = 95 needs k = 0.9025, so 267 MPa. By case 1, with F_long = 1.15 and S = 1.1, an outer plate
    # then bears 142 MPa, and 156 at 315 MPa.
    result = checked(deck(sigma, b=950, t=10), tmp_path, ENVELOPE, rules="bki", corrosion=0, criterion="AC-2")
    assert (result.panels["utilisation"] < 1).all()
    assert against(result) == expected
    assert expected or "267 MPa" in entry(result, "slenderness:lower-yield-stress").text


def test_a_flange_that_the_rule_cuts_back_is_no_failure(tmp_path):
    wide = Section.of_walls(Wall(100, 0, 200, 10), Wall(204, 0, 8, 240))
    assert checked(deck(section=wide), tmp_path).verdict == "pass"


def test_bki_wants_a_word_on_corrosion(tmp_path):
    assert against(checked(deck(), tmp_path, rules="bki")) == {"corrosion:addition": "open"}
    for job in ("corrosion = 0", 'corrosion = "bki"', 'mesh = "net"'):
        assert checked(deck(), tmp_path, job, rules="bki").verdict == "pass"
