"""Each book cites itself, and says what it demands beyond a run. The limits are as the books print them."""

import pytest

import fepost
from fepost.model import Section
from fepost.tools.explain import explain_member
from support.meshes import with_case
from support.requirements import checked, stiffened_deck

pytestmark = pytest.mark.usefixtures("no_picture")


def deck(**sizes):
    mesh = stiffened_deck(**sizes)
    mesh.lines(mesh.nodes([(0, 0, 0), (0, 0, -3000)]), Section.of_tube(57, 50))
    mesh.hold((0, 0, -3000), (0, 0, -2999))
    return with_case(mesh.model(), [-80, -10, 0, 10, 0, 0], pressure=0.01, axial=-50)


def cited(result, member):
    sheet = explain_member(result.findings, member)
    return {each.clause for section in sheet.sections for each in section.quantities} - {""}


@pytest.mark.parametrize("rules", ["bki", "bki-hatch"])
def test_bki_cites_only_its_own_numbers(rules):
    result = fepost.check(deck(), rules=rules)
    clauses = {*cited(result, "1"), *cited(result, "S1"), *cited(result, "P1"), *result.slenderness["clause"]}
    assert {"BKI Sec.3 Table 3.12", "BKI Sec.3 F.5.2.3", "BKI Sec.3 F.6"} <= clauses
    assert all(each.startswith("BKI") for each in clauses)


def test_s35_cites_bki_for_what_it_borrows():
    result = fepost.check(deck())
    assert cited(result, "P1") == {"BKI Sec.3 F.5.3.1", "BKI Sec.3 Table 3.3"}
    assert {each for each in cited(result, "1") if not each.startswith("S35")} == {"BKI Sec.3 Table 3.3"}
    limits = result.slenderness
    assert all(each.startswith("BKI") for each in limits["clause"][limits["member"] != "stiffener"])
    assert "BKI" in result.findings.basis.rules_title


@pytest.mark.parametrize(("criterion", "allowed"), [("AC-1", 0.72), ("AC-2", 0.8), ("AC-3", 0.9)])
def test_s35_hatch_is_s35_under_the_allowables_of_s21(criterion, allowed):
    hull, cover = (fepost.check(deck(), rules=name, criterion=criterion) for name in ("s35", "s35-hatch"))
    assert cover.panels["utilisation"] == pytest.approx(hull.panels["eta_act"] / allowed)
    assert set(cover.slenderness["member"]) == {"stiffener"}


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("bki", "hull girder"),
        ("bki-hatch", "deflection"),
        ("s35-hatch", "deflection"),
        ("hatch-s21a", "deflection"),
    ],
)
def test_a_run_says_what_it_leaves_unchecked(rules, words):
    (stated,) = (
        text for text in fepost.check(deck(), rules=rules).assumptions if text.startswith("Not checked")
    )
    assert words in stated


@pytest.mark.parametrize(
    ("rules", "keys", "words"),
    [
        ("bki-hatch", 'ends = "sniped-one"', "B.1.1"),
        ("bki-hatch", 'ends = "continuous"\nyield = 390', "above 355"),
        ("s35", 'member = "hatch-cover-plating"', "--rules s35-hatch"),
        ("bki", 'member = "hatch-cover-plating"', "--rules bki-hatch"),
    ],
)
def test_a_hatch_cover_that_departs_from_its_book_draws_a_warning(tmp_path, rules, keys, words):
    def warns(keys):
        result = checked(deck(), tmp_path, f"[[assign]]\nall = true\n{keys}", rules=rules)
        return any(words in text for text in result.warnings)

    assert warns(keys)
    assert not warns('ends = "continuous"\nyield = 355')


@pytest.mark.parametrize(
    ("rules", "job", "limit"),
    [("bki", "", 4), ("bki-hatch", "", 3), ("bki-hatch", "mesh_check.aspect_ratio = 4", 4)],
)
def test_bki_hatch_allows_shells_of_three_to_one(tmp_path, rules, job, limit):
    result = checked(deck(b=350), tmp_path, job, rules=rules)  # shells of 600 by 175
    assert result.findings.mesh_limits["aspect_ratio"] == limit
    assert (result.mesh["mesh_check"] == 1).any() == (limit == 3)
