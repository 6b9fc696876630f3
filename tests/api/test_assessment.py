"""A case's expected results are those of a check of that case alone."""

from dataclasses import replace
from html import escape

import numpy as np
import pytest
import pyvista as pv

import fepost
from fepost.cli import main
from fepost.output import case_series
from support.findings import deck_model, strip_findings
from support.sparing import without_report


@pytest.fixture(scope="module")
def result():
    return fepost.check(deck_model())


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_the_promised_names():
    assert dir(fepost) == ["Assessment", "InputError", "check", "open", "read"]
    assert {name for name in dir(fepost.Assessment) if name[0] != "_"} == {
        "account",
        *("verdict", "coverage", "cases", "assumptions", "warnings", "mesh", "case_mesh", "hotspots"),
        *("panels", "stiffeners", "pillars", "slenderness", "explain", "plot", "save", "export"),
    }


def test_hotspots_and_explanation_of_one_case(result):
    alone = fepost.check(deck_model(), cases=1)
    found = result.hotspots(threshold=0.1, case=1)
    assert found["utilisation"] == pytest.approx(alone.hotspots(threshold=0.1)["utilisation"], rel=1e-6)
    text = result.explain(1, case=1)
    assert text.startswith("Panel 1")
    assert "These steps reproduce the result" in text
    for call in (lambda: result.case_mesh(9), lambda: result.hotspots(threshold=np.nan)):
        with pytest.raises(fepost.InputError):
            call()


@pytest.mark.usefixtures("no_picture")
@pytest.mark.filterwarnings("ignore:utilisation.png was not drawn")
def test_save_and_open_even_onto_the_same_folder(result, tmp_path):
    with without_report():
        result.save(tmp_path)
    opened = fepost.open(tmp_path)
    opened.save(tmp_path)
    assert repr(opened) == repr(result)
    assert opened.explain("S1") == result.explain("S1")
    np.testing.assert_array_equal(
        opened.mesh["utilisation"], pv.read(tmp_path / "utilisation.vtu")["utilisation"]
    )
    with pytest.raises(SystemExit) as stop:
        main(["export", str(tmp_path), "--out", str(tmp_path / "cases.pvd")])
    assert stop.value.code == 0
    assert pv.get_reader(tmp_path / "cases.pvd").time_values == [1, 2]


@pytest.mark.usefixtures("graphics")
def test_plot_writes_a_screenshot(result, tmp_path):
    result.plot(case=2, screenshot=tmp_path / "view.png")
    assert pv.read(tmp_path / "view.png").active_scalars.std() > 10


@pytest.mark.parametrize("name", ["<script>", "=1+1", "甲板 ä"])
def test_names_stay_text_in_a_notebook(name):
    assessment = fepost.Assessment(strip_findings([1.2, np.nan], group=name, case=name, warnings=[name]))
    html = assessment._repr_html_()
    assert html.count(escape(name)) >= 3
    assert "<script" not in html
    assert "FAIL" in html
    assert "50.0 % of the shell area" in repr(assessment)


@pytest.mark.parametrize("ids, steps", [(("20", "3"), (20, 3)), (("<script>", "Längsträger 甲板"), (1, 2))])
def test_the_series_steps_through_the_cases(tmp_path, ids, steps):
    model = deck_model()
    model = replace(model, cases=tuple(replace(c, id=i) for c, i in zip(model.cases, ids, strict=True)))
    fepost.check(model).export(tmp_path / "a & ä.pvd")
    reader = pv.get_reader(tmp_path / "a & ä.pvd")
    assert reader.time_values == sorted(steps)
    names = []
    for case, step in zip(ids, steps, strict=True):
        reader.set_active_time_value(step)
        grid, alone = reader.read()[0], fepost.check(model, cases=case).mesh
        np.testing.assert_allclose(grid["utilisation"], alone["utilisation"], rtol=1e-6)
        assert list(grid["mode_names"][grid["mode"]]) == list(alone["mode_names"][alone["mode"]])
        assert grid["load_case"][0] == case
        names.append(list(grid["mode_names"]))
    assert names[0] == names[1]


def test_a_failed_export_leaves_the_earlier_one(result, tmp_path, monkeypatch):
    fepost.check(deck_model(), cases=2).export(tmp_path / "cases.pvd")
    before, save = contents(tmp_path), case_series.save_grid

    def fill_the_disk(grid, path):
        if path.name == "case-0002.vtu":
            raise OSError("the disk is full")
        save(grid, path)

    monkeypatch.setattr(case_series, "save_grid", fill_the_disk)
    with pytest.raises(fepost.InputError, match="disk is full"):
        result.export(tmp_path / "cases.pvd")
    assert contents(tmp_path) == before


def test_an_export_replaces_only_an_export(result, tmp_path):
    result.export(tmp_path / "all.pvd")
    fepost.check(deck_model(), cases=2).export(tmp_path / "all.pvd")
    assert [path.name for path in (tmp_path / "all-cases").iterdir()] == ["case-0002.vtu"]
    (tmp_path / "all-cases" / "notes.txt").write_text("mine")
    before = contents(tmp_path)
    for name, message in (("all.pvd", "not an earlier export"), ("all.vtu", "not the name of a .pvd")):
        with pytest.raises(fepost.InputError, match=message):
            result.export(tmp_path / name)
    assert contents(tmp_path) == before
