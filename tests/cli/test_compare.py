"""`fepost compare` on runs whose utilisations the test chooses."""

import csv

import numpy as np
import pytest
import pyvista as pv

from fepost.cli import main
from fepost.results.stored import save_findings
from support.findings import strip_findings


@pytest.fixture
def compare(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = {"a": strip_findings([0.5, 1.2, 1.3]), "b": strip_findings([1.1, 0.9, np.nan], case="2")}
    for name, findings in runs.items():
        (tmp_path / name).mkdir()
        save_findings(findings, tmp_path / name / "results.vtkhdf")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["compare", *arguments])
        return stop.value.code, " ".join(" ".join(capsys.readouterr()).split())

    return run


def test_table_and_files(compare, tmp_path):
    stored = (tmp_path / "b/results.vtkhdf").read_bytes()
    code, text = compare("a", "b", "--out", "b")
    assert code == 1
    assert text.startswith("NEWLY FAILING: 1 panel; no longer assessed: 1 panel")
    assert text.count("IACS UR S35, criterion AC-1") == 2
    assert "Load cases: 1 before, 2 after" in text
    with (tmp_path / "b/comparison.csv").open(encoding="utf-8-sig") as file:
        found = [(row["id_after"], row["change"], row["difference"]) for row in csv.DictReader(file)]
    assert found == [("1", "newly failing", "0.6"), ("3", "no longer assessed", ""), ("2", "cured", "-0.3")]
    np.testing.assert_allclose(pv.read(tmp_path / "b/comparison.vtu")["difference"], [0.6, -0.3, np.nan])
    assert (tmp_path / "b/results.vtkhdf").read_bytes() == stored


def test_old_failures_alone_exit_with_0(compare):
    code, text = compare("a", "a")
    assert code == 0
    assert "FAIL: 2 of 3 panels" in text


def test_a_missing_run_is_bad_input(compare, tmp_path):
    assert compare("a", "nowhere")[0] == 2
    assert not (tmp_path / "fepost-comparison").exists()


def test_a_failed_write_leaves_the_earlier_files(compare, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError("disk full")

    compare("a", "a", "--out", "c")
    earlier = {path: path.read_bytes() for path in (tmp_path / "c").iterdir()}
    monkeypatch.setattr("fepost.output.comparison.save_grid", full_disk)
    assert compare("a", "b", "--out", "c")[0] == 2
    assert {path: path.read_bytes() for path in (tmp_path / "c").iterdir()} == earlier
