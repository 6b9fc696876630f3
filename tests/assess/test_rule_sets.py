"""Each rule set through check, calc and explain.

The expected etas are the methods' worked cases, calculated apart from fepost; S35's is SDC Verifier's.
"""

import csv
import re
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import fepost
from fepost.cli import main
from fepost.job.template import job_template
from fepost.model import Material, Section, Wall
from fepost.results.one_case import at_case
from fepost.rules import registry
from fepost.rules.registry import rule_set, rule_set_names
from fepost.tools.calc import calculate
from fepost.tools.explain import explain_member
from support.findings import flattened
from support.meshes import TEE, Mesh, rectangle, with_case

NAMES = ("s35", "bki", "bki-hatch", "bki-naval", "hatch-s21", "hatch-s21a", "kr-hslc", "s35-hatch")
BULBS = '[[assign]]\nall = true\nprofile = "HP 260x11"\nends = "continuous"\n'
TEES = '[[assign]]\nall = true\nends = "continuous"\n'


def plate(a, b, t, strength, stress, section=None, modulus=206000.0):
    """One panel held all round, with stiffeners on its long edges if given. Compression is positive."""
    mesh, corners = Mesh(), rectangle(a, b)
    material = Material("metal", modulus, 0.3, strength)
    mesh.plate(corners, 8, 4, material=material, thickness=t)
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        mesh.hold(start, end, "3")
    for y in (0, b) if section else ():
        mesh.beams((0, y, 0), (a, y, 0), section, material=material)
    sigma_x, sigma_y, tau = stress
    across = (lambda xyz: -sigma_y(xyz[:, 0] / a)) if callable(sigma_y) else (lambda xyz: -sigma_y)
    return with_case(mesh.model(), lambda xyz: [-sigma_x, across(xyz), 0, tau, 0, 0])


def deck(pillar=(57.15, 50.85), axial=110):
    """Three panels, two tees and a pillar, under two load cases of which the first is a little worse."""
    mesh, corners = Mesh(), rectangle(2400, 2400)
    mild = Material("mild", 206000.0, 0.3, 235.0)
    mesh.plate(corners, 6, 6, group="deck")
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        mesh.hold(start, end)
    for y in (800, 1600):
        mesh.beams((0, y, 0), (2400, y, 0), TEE, group="longs")
    mesh.lines(mesh.nodes([(0, 0, 0), (0, 0, -3000)]), Section.of_tube(*pillar), material=mild)
    mesh.hold((0, 0, -3000), (0, 0, -2999))
    model = with_case(mesh.model(), [-100, -35, 0, 20, 0, 0], pressure=0.02, axial=-axial)
    return with_case(model, [-96, -34, 0, 19, 0, 0], pressure=0.02, axial=-40)


@pytest.fixture
def check(tmp_path, no_picture):
    def checked(rules, text="", model=None, **options):
        (tmp_path / "job.toml").write_text(f'rules = "{rules}"\n{text}')
        return fepost.check(model or deck(), job=tmp_path / "job.toml", **options)

    return checked


@pytest.fixture
def run(capsys):
    def ran(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return stop.value.code, *capsys.readouterr()

    return ran


PUBLISHED = (3400, 1350, 12, 235, (37.14, 25.12, 16.34), None, 210000.0)
SLIM_TEE = Section.of_walls(Wall(125, 0, 250, 7), Wall(254, 0, 8, 60))


@pytest.mark.parametrize(
    ("rules", "text", "sizes", "column", "eta"),
    [
        ("bki-naval", BULBS, (2400, 600, 8, 355, (120, 50, 40), TEE), "eta_plate", 0.996773),
        (
            "hatch-s21a",
            TEES,
            (3000, 700, 9, 315, (-40, lambda x: 60 - 90 * x, 50), TEE),
            "eta_plate",
            0.812908,
        ),
        ("kr-hslc", BULBS, (1500, 500, 7, 235, (70, 20, 30), TEE), "eta_plate", 0.761026),
        ("hatch-s21", "", (2400, 800, 8, 315, (0, 0, 70)), "eta_act", 0.834160),
        ("hatch-s21", "[options]\nsquare = true", (2400, 800, 8, 315, (0, 0, 70)), "eta_act", 0.652180),
        ("hatch-s21", TEES, (3200, 650, 13, 315, (150, 0, 0), SLIM_TEE), "eta_stiffener", 0.802969),
    ],
)
def test_a_mesh_gives_the_eta_of_the_worked_case(check, rules, text, sizes, column, eta):
    assert check(rules, text, plate(*sizes)).panels[column] == pytest.approx([eta], rel=2e-6)


@pytest.mark.parametrize(("rules", "factor"), [("s35", 1), ("bki", 1.1), ("bki-hatch", 1)])
def test_a_mesh_gives_the_published_eta_of_s35(check, rules, factor):
    """BKI rounds sigma_E by 0.4 %, which is within the three digits that are published."""
    found = check(rules, 'method = "A"', plate(*PUBLISHED)).panels["eta_act"]
    assert found / factor == pytest.approx([0.567], abs=2e-3)


@pytest.mark.parametrize(
    ("rules", "option", "axial", "eta"),
    [("bki-naval", "cargo_area = true", 110, 0.805402), ("kr-hslc", "eta_G = 0.8", 70, 0.808798)],
)
def test_a_pillar_gives_the_eta_of_the_worked_case(check, rules, option, axial, eta):
    result = check(rules, f"[options]\n{option}", deck(axial=axial))
    assert result.pillars["eta_act"] == pytest.approx([eta], rel=2e-6)


BY_CASE = {
    "bki-hatch": 'criterion = "AC-2"',
    "bki-naval": 'criterion = "LCA"\noptions = { poisson_correction = false, sy_origin = "bending" }',
    "hatch-s21a": 'criterion = "other"\noptions = { poisson_correction = false }',
    "kr-hslc": "options = { eta_G = 0.8 }",
    "hatch-s21": "options = { square = true }",
}


@pytest.mark.parametrize("rules", NAMES)
def test_the_files_calc_and_explain_agree_with_the_check(check, tmp_path, rules):
    block = "[[case]]\nid = 2\n" + BY_CASE.get(rules, 'criterion = "AC-2"')
    out = tmp_path / "out"
    check(rules, f"corrosion = 1\n{block}", out=out)
    result = fepost.open(out)
    assert np.isfinite(result.panels["utilisation"]).all()

    again = calculate(out / "panels.csv", rule_set(rules))
    assert again.table["utilisation"] == pytest.approx(result.panels["utilisation"], rel=1e-6)
    assert not [note for note in again.notes if "not used" in note and "option" in note]

    flattened(result.findings)  # reads each column once, and not once per sheet
    for member in ("1", "S1", "P1"):
        for case in ("1", "2"):
            assert explain_member(result.findings, member, case).discrepancy == ""
    worst = explain_member(result.findings, result.panels["panel"][0])
    assert worst.value("eta_act") == pytest.approx(result.panels["eta_act"][0])
    assert worst.value("safety_factor") == result.panels["safety_factor"][0]

    assert rule_set(rules).title in (out / "report.html").read_text(encoding="utf-8")
    assert openpyxl.load_workbook(out / "panels.xlsx")["Panels"].max_row > 3
    assert any("legacy" in text for text in result.warnings) == (rules in ("hatch-s21", "hatch-s21a"))
    is_s35 = rules in (*NAMES[:3], "s35-hatch")
    assert set(result.panels["model"]) == {"SP-A" if is_s35 else "SP"}
    assert bool(re.search("Method from|AC-", " ".join(result.assumptions))) == is_s35
    # Veritas limits only flat bars and girders' flanges, and KR's proportions depend on the load.
    assert bool(len(result.slenderness["id"])) == (is_s35 or rules == "bki-naval")


def test_the_safety_factor_follows_each_case_unless_the_job_gives_one(check):
    by_case = '[[case]]\nid = 1\ncriterion = "other"'
    result = check("hatch-s21a", by_case)
    assert (set(result.panels["case"]), set(result.panels["safety_factor"])) == ({"2"}, {1.25})
    first = at_case(result.findings, 0).panels
    assert set(first["safety_factor"]) == {1.1}
    given = check("hatch-s21a", "safety_factor = 1.1").panels
    assert (set(given["case"]), set(given["safety_factor"])) == ({"1"}, {1.1})
    assert given["eta_act"] == pytest.approx(first["eta_act"], rel=1e-6)


def test_a_safety_factor_for_part_of_a_panel_does_not_lower_the_whole(check):
    result = check("hatch-s21a", "[[assign]]\nelements = 1\nsafety_factor = 1")
    assert set(result.panels["safety_factor"]) == {1.25}


def test_an_option_that_is_not_given_follows_the_one_that_is(check):
    """Under one compression eta is sigma_x / (u_a sigma_c), and u_a is eta_G by default."""
    model = plate(1500, 500, 7, 235, (70, 0, 0))
    result = check("kr-hslc", "[options]\neta_G = 0.8\nu_b = 1", model)
    assert result.panels["eta_act"] == pytest.approx([70 / (0.8 * 140.016)], rel=1e-5)
    stated = " ".join(result.assumptions)
    assert "from the job: eta_G = 0.8, u_b = 1." in stated
    assert "u_a = 0.8" in stated


def test_a_combination_has_its_own_options(check):
    text = '[options]\neta_G = 0.9\n[[combination]]\nid = "c"\nfactors = { 1 = 1 }\noptions = { eta_g = 0.7 }'
    result = check("kr-hslc", text)
    assert [case.choices["eta_G"] for case in result.findings.basis.cases] == [0.9, 0.9, 0.7]
    assert (set(result.panels["case"]), set(result.panels["option_eta_G"])) == ({"c"}, {0.7})


def test_cases_that_are_alike_share_a_preparation(check, monkeypatch):
    kind, prepared = type(rule_set("kr-hslc")), []
    prepare = kind.prepare
    monkeypatch.setattr(kind, "prepare", lambda *given: prepared.append(given[0]) or prepare(*given))
    light = plate(1500, 500, 7, 235, (10, 0, 0))
    for _ in range(3):
        light = with_case(light, [-5, 0, 0, 0, 0, 0])
    check("kr-hslc", "[[case]]\nid = [2, 4]\noptions = { eta_G = 0.8 }", light)
    assert len(prepared) == 2


@pytest.mark.parametrize(
    ("rules", "text", "line", "message"),
    [
        ("kr-hslc", "[options]\netaG = 0.8", 3, "no option 'etaG'.*Did you mean 'eta_G'"),
        ("kr-hslc", "[options]\neta_G = 2", 3, "outside 0.5 to 1"),
        ("kr-hslc", "[options]\neta_G = nan", 3, "outside"),
        ("kr-hslc", "[options]\ndouble_bottom = 1", 3, "true or false"),
        ("kr-hslc", "[options]\nyield = 235", 3, "Move it above"),
        ("kr-hslc", "[options]\ngirder_span = 3000", 2, "girder_inertia"),
        ("kr-hslc", "options = 3", 2, "not a table"),
        ("bki-naval", '[[case]]\nid = 1\noptions = { sy_origin = "bend" }', 4, "Did you mean 'bending'"),
        ("bki-naval", 'criterion = "AC-2"', 2, "LCC"),
        ("s35", "[options]\neta_G = 1", 3, "s35 has no option"),
        ("s35", "[[case]]\nid = 1", 2, "sets nothing"),
    ],
)
def test_a_wrong_option_is_refused_with_its_line(check, rules, text, line, message):
    with pytest.raises(fepost.InputError, match=message) as refusal:
        check(rules, text)
    assert refusal.value.line == line


@pytest.mark.parametrize("rules", ["hatch-s21", "hatch-s21a", "s35-hatch"])
def test_what_is_not_covered_names_the_rule_set(check, rules):
    pillars = check(rules).pillars
    assert list(pillars["status"]) == ["not assessed"]
    assert rules in pillars["reason"][0]


def test_only_s35_waives_the_stiffeners_of_a_web(check):
    text = 'method = "A"\n[[assign]]\ngroup = "deck"\nmember = "web-frame"'
    result = check("bki-naval", text)
    assert np.isfinite(result.stiffeners["utilisation"]).all()
    assert any("no methods A and B" in each for each in result.warnings)
    assert np.isnan(check("s35", text).stiffeners["utilisation"]).all()


@pytest.mark.parametrize(
    ("member", "checked_as", "eta"), [("hatch-cover-plating", "plating", 0), ("web-frame", "", 0.834160)]
)
@pytest.mark.usefixtures("no_report")
def test_a_check_is_waived_only_if_job_and_mesh_agree(check, tmp_path, member, checked_as, eta):
    """A lone plate is no web, whatever the job says."""
    text, model = f'[[assign]]\nall = true\nmember = "{member}"', plate(2400, 800, 8, 315, (0, 0, 70))
    panels = check("hatch-s21", text, model, out=tmp_path / "out").panels
    again = calculate(tmp_path / "out" / "panels.csv", rule_set("hatch-s21")).table
    assert list(panels["checked_as"]) == [checked_as]
    assert [*panels["eta_act"], *again["eta_act"]] == pytest.approx([eta] * 2, abs=1e-6)


@pytest.mark.usefixtures("no_report")
def test_a_warning_that_depends_on_the_load_reaches_check_and_calc(check, tmp_path):
    model = plate(3200, 650, 10, 315, (110, 35, 0))
    loaded = set(check("hatch-s21", "", model, out=tmp_path / "out").warnings)
    (warning,) = loaded - set(check("hatch-s21", "", plate(3200, 650, 10, 315, (110, 0, 0))).warnings)
    notes = calculate(tmp_path / "out" / "panels.csv", rule_set("hatch-s21")).notes
    assert warning.split(": ", 1)[1].rstrip(".") in " ".join(notes)


def test_calc_takes_options_row_by_row(run, tmp_path):
    table = tmp_path / "table.csv"
    header = "model,a,b,t,yield,E,f_long,sigma_x,sigma_y,psi_y,tau,eta_G,u_T,doubel_bottom"
    web, steel = "UP,420,300,5,215,69000,1.21,25,12,0.5,15", "UP,1500,500,7,235,,1.1,70,20,,30,,,"
    table.write_text(f"{header}\n{web},0.75,0.75,\n{steel}\n{web},0.75,,\n")
    code, out, err = run("calc", table, "--rules", "kr-hslc")
    found = [float(row["eta_act"]) for row in csv.DictReader(out.splitlines())]
    assert (code, found) == (0, pytest.approx([0.711928, 0.761026, 0.711928], rel=2e-6))
    assert "did you mean double_bottom" in err
    table.write_text(f"{header}\n{steel}\n{web},7.5,,\n")
    code, _, err = run("calc", table, "--rules", "kr-hslc")
    assert (code, "eta_G must be 0.5 to 1" in err, "3" in err) == (2, True, True)


def test_every_rule_set_is_listed_with_its_options(run):
    code, out, err = run("rules")
    assert (code, err, rule_set_names()) == (0, "", NAMES)
    manual = (Path(__file__).parents[2] / "docs/method/rule-sets.md").read_text(encoding="utf-8")
    template = job_template(deck())
    for rules, text in zip(map(rule_set, NAMES), out.split("\n\n"), strict=True):
        words = " ".join(text.split())
        assert all(each in words for each in (rules.source, *rules.criteria, *rules.factors, *rules.options))
        assert ("legacy" in words) == rules.is_legacy
        assert all(f"`{each}`" in manual for each in (rules.name, next(iter(rules.criteria))))
        assert all(f"{each} = " in template for each in rules.options)
    assert run("rules", "kr")[0] == 2


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """An installed package with the manual's example, three faulty rule sets, and a claim on s35."""
    manual = (Path(__file__).parents[2] / "docs/contribute/adding-a-rule-set.md").read_text(encoding="utf-8")
    site = tmp_path / "site"
    (site / "yard-1.dist-info").mkdir(parents=True)
    (site / "yard_rules.py").write_text(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])
    (site / "yard-1.dist-info" / "METADATA").write_text("Name: yard\nVersion: 1\n")
    (site / "yard-1.dist-info" / "entry_points.txt").write_text(
        "[fepost.rules]\nyard = yard_rules:YARD\ns35 = yard_rules:YARD\nmisnamed = yard_rules:YARD\n"
        "absent = yard_gone:RULES\nhollow = yard_rules:EDITIONS\n"
    )
    monkeypatch.syspath_prepend(site)
    registry._points.cache_clear()
    yield
    registry._points.cache_clear()
    sys.modules.pop("yard_rules", None)


@pytest.mark.usefixtures("plugin")
def test_another_package_adds_a_rule_set(check):
    model = plate(*PUBLISHED)
    usual = check("s35", "", model)
    assert "yard_rules" not in sys.modules
    result = check("yard", "", model)
    assert result.panels["eta_act"] == pytest.approx(1.15 * usual.panels["eta_act"])
    assert "Yard standard" in result.explain(1)


@pytest.mark.usefixtures("plugin")
def test_a_broken_rule_set_leaves_the_others_alone(check, run):
    code, out, err = run("rules")
    assert (code, "Yard standard" in out, "IACS UR S35" in out) == (0, True, True)
    assert all(each in err for each in ("No module named", "it lacks", "calls itself"))
    with pytest.raises(fepost.InputError, match=r"absent .* cannot be loaded"):
        check("absent")
