"""panels.xlsx, read back with openpyxl."""

import csv
import io

import numpy as np
import pytest
from openpyxl import load_workbook

import fepost
from fepost.cli import main
from fepost.output.workbook import save_workbook
from fepost.results.colours import FAILING, NOT_ASSESSED, PASSING
from support.findings import deck_model, strip_findings

pytestmark = pytest.mark.quick


def written(findings, folder, **options):
    save_workbook(findings, folder / "panels.xlsx", **options)
    return load_workbook(folder / "panels.xlsx")


def column(sheet, header):
    return next(cells[3:] for cells in sheet.columns if cells[2].value == header)


def test_cells_are_typed_and_the_colour_breaks_at_one(tmp_path):
    book = written(strip_findings([1.0, np.nan, 1 + 1e-9]), tmp_path)
    assert book.sheetnames == [
        "Panels",
        "Stiffeners",
        "Pillars",
        "Slenderness",
        "Not assessed",
        "Account",
        "Settings",
    ]
    sheet = book["Panels"]
    cells = column(sheet, "utilisation")
    assert [cell.value for cell in cells] == [1 + 1e-9, 1, None]
    colours = [f"#{cell.fill.fgColor.rgb[2:].lower()}" for cell in cells]
    assert colours == [FAILING[0], PASSING[-1], NOT_ASSESSED]
    assert [cell.value for cell in column(sheet, "t (mm)")] == [12, 12, None]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == (
        "B4",
        f"A3:{sheet.cell(6, sheet.max_column).coordinate}",
    )
    assert list(book["Not assessed"].values)[3] == ("laminate", "yes", pytest.approx(100 / 3), 1, 0, 1, "2")
    assert ("Assumption", "No corrosion addition.") in book["Settings"].values


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "007", "https://example.com", "<r>a&b</r>"])
def test_names_stay_text(tmp_path, name):
    (cell,) = column(written(strip_findings([0.5], group=name), tmp_path)["Panels"], "group")
    assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


def test_a_long_table_says_what_it_leaves_out(tmp_path):
    findings = strip_findings([1.5] * 7 + [0.5, np.nan, np.nan], stiffeners=[0.3])
    book = written(findings, tmp_path, cells=5 * len(findings.panels))
    assert len(column(book["Panels"], "panel")) == 4
    assert "Of the 6 left out, 3 fail and 2 are not assessed. panels.csv" in book["Panels"]["A2"].value
    assert "left out" not in book["Stiffeners"]["A2"].value


def test_calc_reads_the_panels_sheet(tmp_path, capsys):
    findings = fepost.check(deck_model()).findings
    written(findings, tmp_path)
    with pytest.raises(SystemExit):
        main(["calc", str(tmp_path / "panels.xlsx")])
    again = [float(row["utilisation"]) for row in csv.DictReader(io.StringIO(capsys.readouterr().out))]
    assert again == pytest.approx(findings.panels["utilisation"])
