"""Expected values are the model's own input, the check's tables, or a formula that the test states."""

import math
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fepost
from fepost.cli import main
from fepost.results.stored import load_findings, save_findings
from fepost.tools.explain import explain_member
from support.findings import deck_model, flattened
from support.meshes import with_case


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    save_findings(checked(None), folder / "results.vtkhdf")
    return folder


@pytest.fixture(scope="module")
def read_whole(folder):
    findings = load_findings(folder)
    flattened(findings)
    return findings


@cache
def checked(case):
    return fepost.check(deck_model(), cases=case).findings


@pytest.fixture
def explain(folder, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["explain", str(folder), *arguments])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(("kind", "prefix"), [("panel", ""), ("stiffener", "S"), ("pillar", "P")])
@pytest.mark.parametrize("case", [None, "1", "2"])
def test_each_sheet_ends_in_the_result_of_a_check_of_that_case(folder, read_whole, kind, prefix, case):
    table = checked(case).members[kind]
    assert len(table[kind])
    for number, eta, utilisation in zip(table[kind], table["eta_act"], table["utilisation"], strict=True):
        # A file just opened is read row by row, which is slow: the last member stands for that way.
        findings = load_findings(folder) if number == table[kind][-1] else read_whole
        sheet = explain_member(findings, f"{prefix}{number}", case)
        assert not sheet.discrepancy
        assert [sheet.value("eta_act"), sheet.value("utilisation")] == pytest.approx([eta, utilisation])


def test_the_steps_are_those_of_the_rule(folder):
    sections = {part.title: part for part in explain_member(load_findings(folder), 2).sections}
    steps = sections["Calculation"].quantities
    euler = math.pi**2 * 206000 / (12 * (1 - 0.3**2)) * (14 / 800) ** 2
    assert next(step for step in steps if step.symbol == "sigma_E").value == pytest.approx(euler)
    assert all(step.clause and step.meaning for step in steps)
    elements = sections["Element stresses (MPa, compression positive)"].listing.rows
    assert [row[3] for row in elements] == pytest.approx([150] * 16)


def test_the_command_prints_the_sheet_in_order(explain):
    code, out, err = explain("s2", "--case", "1")
    assert (code, err) == (0, "")
    assert out.startswith("Stiffener S2: ")
    titles = ("Basis", "Elements", "Idealisation", "Reference stresses", "Calculation", "Result", "All load")
    places = [out.index(f"\n{title}") for title in titles]
    assert places == sorted(places)
    assert "load case 2 governs" in out
    assert max(map(len, out.splitlines())) <= 100


def test_a_result_of_another_version_is_not_passed_off_as_reproduced(folder):
    findings = load_findings(folder)
    panels = {**findings.panels, "eta_act": findings.panels["eta_act"] * 1.001}
    assert "do not reproduce" in explain_member(replace(findings, panels=panels), 1).discrepancy


@pytest.mark.parametrize("case", [None, "1", "3"])
def test_a_member_that_is_not_assessed_gives_its_reason(case):
    findings = fepost.check(with_case(deck_model(), [np.nan] * 6, axial=-1), cases=["1", "3"]).findings
    sheet = explain_member(findings, 1, case)
    assert sheet.title == "Panel 1: NOT ASSESSED (no stress in load case 3)"
    assert not sheet.discrepancy
    assert "no stress" in next(part for part in sheet.sections if part.title == "Result").conclusions[-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["9"], "run from 1 to 4"),
        (["S0"], "run from S1 to S3"),
        (["deck"], "S12 for stiffener"),
        (["1", "--case", "7"], "one of 1, 2"),
    ],
)
def test_a_wrong_name_is_refused(explain, arguments, message):
    code, out, err = explain(*arguments)
    assert (code, out) == (2, "")
    assert message in err


def test_it_loads_nothing_heavy(folder):
    command = [sys.executable, "-X", "importtime", "-m", "fepost", "explain", str(folder), "1"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "h5py" in imports
    assert not [name for name in ("scipy", "pyvista", "vtkmodules", "matplotlib") if name in imports]
