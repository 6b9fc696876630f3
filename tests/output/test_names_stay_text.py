"""Names that look like markup or formulae, or are not ASCII, come out of every output as they went in."""

import csv
import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest
import pyvista as pv
from matplotlib.image import imread
from openpyxl import load_workbook

import fepost
from fepost.cli import main
from fepost.cli.terminal import show_outcome
from fepost.view.picture import start_picture
from support.findings import deck_model, strip_findings
from support.sparing import without_picture


@pytest.fixture(scope="module", params=["<script>", "=1+1", "Längsträger 甲板"])
def name(request):
    return request.param


@pytest.fixture(scope="module")
def result(name, tmp_path_factory):
    """The deck's group, and the id and title of the load case that governs it, all have the name."""
    model = deck_model()
    cases = (model.cases[0], replace(model.cases[1], id=name, name=name))
    model = replace(model, groups={name: model.groups["deck"]}, cases=cases)
    with without_picture():  # it is drawn only once, below
        return fepost.check(model, out=tmp_path_factory.mktemp("names"))


@pytest.fixture
def folder(result):
    return result.written.files[0].parent


def test_csv(name, folder):
    with (folder / "panels.csv").open(encoding="utf-8-sig", newline="") as stream:
        row = next(csv.DictReader(stream))
    assert row["group"] == row["case"] == ("'=1+1" if name == "=1+1" else name)


def test_vtu(name, folder):
    fields = pv.read(folder / "utilisation.vtu").field_data
    assert fields["case_names"][1] == fields["case_titles"][1] == name


def test_results_file(name, folder):
    findings = fepost.open(folder).findings
    assert findings.panels["group"][0] == findings.panels["case"][0] == findings.basis.cases[1].name == name
    assert name in findings.mesh.groups
    assert pv.read(folder / "results.vtkhdf").n_cells == len(findings.mesh)


def test_summary_and_terminal(name, result, folder, capsys):
    summary = (folder / "summary.txt").read_text("utf-8")
    assert f"{name}: {name} (AC-1)" in summary
    show_outcome(result.findings, result.written)
    # Two long names do not fit one line of the table, and lose their middle.
    pattern = r"Läng\w*(~\w*)? 甲板" if len(name) > 8 else re.escape(name)
    for text in (summary, capsys.readouterr().out):
        assert re.search(f"{pattern} +3200x800x14 +{pattern} ", text)


def test_explain(name, folder, capsys):
    with pytest.raises(SystemExit):
        main(["explain", str(folder), "1", "--case", name])
    text = capsys.readouterr().out
    assert f"Group: {name}" in text
    assert f"Load case {name}: {name}," in text


def test_workbook(name, folder):
    book = load_workbook(folder / "panels.xlsx")
    cells = {cells[2].value: cells[3] for cells in book["Panels"].columns}
    assert cells["group"].value == cells["case"].value == name
    assert (f"Load case {name} (AC-1)", name) in book["Settings"].values
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)


class ShownText(HTMLParser):
    """What a reader sees. A name that became a script tag would swallow the text after it."""

    text = ""

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.text += data + "\n"


def test_report(name, folder):
    page, shown = (folder / "report.html").read_text("utf-8"), ShownText()
    shown.feed(page)
    assert f"Group: {name}\n" in shown.text
    assert f"Load case {name}: {name}," in shown.text
    assert shown.text.splitlines().count(name) >= 2  # cells of the summaries by group and by case
    assert page.count("<script") == page.count("</script>")


@pytest.mark.usefixtures("graphics")
def test_the_picture_is_drawn(tmp_path):
    """It names members by id only, so there is no name to read back."""
    names = "=1+1 <script> Längsträger 甲板"
    with start_picture(strip_findings([1.2, 0.5], group=names, case=names)) as picture:
        picture.save(tmp_path / "map.png")
    assert imread(tmp_path / "map.png").std() > 0
