"""The account's own mechanism, on a deck of three tees whose readers state the facts that a test chooses."""

import re
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook

import fepost
from fepost.model import Fact, FactKind
from fepost.output.summary import brief_sections
from fepost.view.viewer.review import Review
from fepost.view.viewer.view import View
from support.meshes import TEE, Mesh, rectangle, with_case

UNSOLVED = Fact(FactKind.UNSOLVED_CASE, "7", "Subcase 7 has no results.", "Give its result file.")
FIRST_PANEL = np.arange(16)


def deck(*stresses, facts=(), of_case=()):
    mesh, corners = Mesh(), rectangle(3200, 3200)
    mesh.plate(corners, 8, 8, thickness=14, group="deck")
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    for y in (800, 1600, 2400):
        mesh.beams((0, y, 0), (3200, y, 0), TEE, offset=(0, 0, 7))
    model = mesh.model()
    for stress in stresses or (100,):
        model = with_case(model, [-stress, 0, 0, 0, 0, 0])
    cases = (*model.cases[:-1], replace(model.cases[-1], facts=tuple(of_case)))
    return replace(model, facts=tuple(facts), cases=cases)


@pytest.fixture
def check(tmp_path):
    def check(model, job="", **options):
        (tmp_path / "job.toml").write_text(job or "# empty", encoding="utf-8")
        return fepost.check(model, job=tmp_path / "job.toml", **options)

    return check


def ids(result, state):
    return result.account["id"][result.account["state"] == state].tolist()


def test_a_sound_model_passes_with_every_element_in_one_entry(check):
    result = check(deck())
    assert (result.verdict, ids(result, "open"), ids(result, "waived")) == ("pass", [], [])
    assert result.account["elements"].sum() == result.mesh.n_cells == 64 + 24
    assert {"case:1", "elements:checked"} <= set(ids(result, "checked"))


@pytest.mark.parametrize("fact", [UNSOLVED, Fact("something-new", "x", "No policy knows this.")])
def test_an_open_fact_withholds_the_pass_but_hides_no_failure(check, fact):
    result = check(deck(facts=[fact]))
    assert (result.verdict, ids(result, "open")) == ("not assessed", [f"{fact.kind}:{fact.subject}"])
    assert check(deck(300, facts=[fact])).verdict == "fail"


def test_choosing_the_cases_leaves_the_others_out(check):
    riks = Fact(FactKind.NO_DESIGN_CASE, "2", "It ends a Riks step.")
    model = deck(100, 50, facts=[UNSOLVED], of_case=[riks])
    assert ids(check(model), "open") == ["unsolved-case:7", "no-design-case:2"]
    chosen = check(model, cases=["1"])
    assert (chosen.verdict, sorted(ids(chosen, "waived"))) == ("pass", ["case:2", "unsolved-case:7"])
    combined = 'cases = ["c"]\n[[combination]]\nid = "c"\nfactors = { "1" = 1.0, "2" = 0.1 }'
    assert ids(check(model, combined), "open") == ["no-design-case:2"]


def test_the_printed_lines_waive_an_entry_once_they_have_a_reason(check):
    model = deck(facts=[UNSOLVED])
    printed = "\n".join(line for each in brief_sections(check(model).findings) for line in each.lines())
    lines = re.search(r"\[\[waive\]\].*?reason = \"\"", printed, re.S)[0]
    assert "Give its result file." in printed
    assert tomllib.loads(lines) == {"waive": [{"id": "unsolved-case:7", "reason": ""}]}
    for job in (lines, lines.replace('""', '" - "'), lines.replace('reason = ""', "")):
        with pytest.raises(fepost.InputError, match="reason"):
            check(model, job)
    result = check(model, lines.replace('""', '"Docking: see report 114."'))
    assert result.verdict == "pass"
    assert result.account["reason"][result.account["state"] == "waived"].tolist() == [
        "Docking: see report 114."
    ]
    assert "1 entry of the account is waived" in repr(result)


def test_a_misspelt_waiver_waives_nothing(check):
    result = check(deck(facts=[UNSOLVED]), '[[waive]]\nid = "unsolved-case:8"\nreason = "Docking."')
    assert result.verdict == "not assessed"
    assert any("unsolved-case:8" in each and "unsolved-case:7" in each for each in result.warnings)


def test_a_point_load_greys_its_members_until_the_job_gives_their_pressure(check):
    model = deck(of_case=[Fact(FactKind.POINT_LOAD, "FORCE 3", "A wheel.", cells=FIRST_PANEL[:1])])
    result = check(model)
    assert ids(result, "open") == ["point-load:force-3"]
    for table in (result.panels, result.stiffeners):
        assert table["y"][table["status"] == "not assessed"].max() <= 800
    job = '[[pressure]]\ncase = "1"\nbox = { y = [0, 800] }\nkpa = 20\ndirection = "-z"'
    assert check(model, job).verdict == "pass"
    assert check(model, job.replace("0, 800", "800, 1600")).verdict == "not assessed"


def test_a_waiver_with_a_selection_leaves_the_rest_open(check):
    model = deck(of_case=[Fact(FactKind.POINT_LOAD, "FORCE 3", "Wheels.", cells=np.array([0, 63]))])
    job = '[[waive]]\nid = "point-load:force-3"\nreason = "By hand."\nbox = { y = [0, 1000] }\n'
    result = check(model, job)
    assert ids(result, "open") == ids(result, "waived") == ["point-load:force-3"]
    assert result.account["elements"].sum() == 88
    assert check(model, job + job.replace("0, 1000", "2000, 3200")).verdict == "pass"


def test_low_stresses_are_open_only_where_their_error_could_tip_a_member(check):
    utilisation = check(deck()).panels["utilisation"][0]
    for margin, verdict in ((0.01, "not assessed"), (-0.01, "pass")):
        low = Fact(FactKind.LOW_STRESSES, "job.frd", "Averaged.", error=1 - utilisation + margin)
        assert check(deck(facts=[low])).verdict == verdict


def test_a_model_without_stress_does_not_pass(check):
    assert ids(check(deck(0)), "open") == ["unloaded:model"]
    result = check(deck(0, 100))
    assert result.verdict == "pass"
    assert any("No stress in load case 1" in each for each in result.warnings)


def test_no_waiver_passes_a_run_in_which_nothing_is_checked(check):
    job = '[[assign]]\nall = true\nexclude = true\n[[waive]]\nid = "elements:none-checked"\nreason = "No."'
    assert check(deck(), job).verdict == "not assessed"


@pytest.mark.usefixtures("no_picture")
def test_every_output_shows_the_account(check, tmp_path):
    other = Fact(FactKind.UNREAD_INPUT, "<b>CWELD", "=1+1 <b>is not read.", "Remove it.")
    job = '[[waive]]\nid = "unsolved-case:7"\nreason = "Docking <i>only."'
    result = check(deck(facts=[UNSOLVED, other]), job, out=tmp_path / "out")
    again = fepost.open(tmp_path / "out")
    np.testing.assert_equal(again.account, result.account)
    assert again.verdict == "not assessed"
    assert "=1+1 <b>is not read." in again.mesh.field_data["open_entries"][0]
    summary, report = (
        (tmp_path / "out" / name).read_text("utf-8") for name in ("summary.txt", "report.html")
    )
    assert summary.index("INCOMPLETE") < summary.index("Remove it.") < summary.index("Docking <i>only.")
    assert (
        report.index("=1+1 &lt;b&gt;is not") < report.index("Docking &lt;i&gt;only.") < report.index("Passed")
    )
    cells = [cell for row in load_workbook(tmp_path / "out" / "panels.xlsx")["Account"] for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1 <b>is not read."} == {"s"}
    assert "Remove it." in Review(again.findings).frame(View()).captions.unsettled[0]
    assert "Remove it." in again._repr_html_()
