"""`fepost calc` as a user runs it."""

import csv
import gzip
import io
from pathlib import Path

import openpyxl
import pytest

from fepost.cli import main
from fepost.results.columns import EIGEN_MODE, TRUE_OUTLINE

pytestmark = pytest.mark.quick
REFERENCE = Path(__file__).parents[1] / "data" / "s35_panels.csv"
HEADER = "name,model,a,b,t,yield,sigma_x,sigma_y,tau,E"
# SDC Verifier's published hand calculation, which gives eta = 0.567.
ROW = "Süd,UP-A,3400,1350,12,235,37.14,25.12,16.34,210000"
TABLE = f"{HEADER}\n{ROW}\n"
CONTINENTAL = TABLE.replace(",", ";").replace(".", ",")
PANEL = {"model": "UP-A", "a": 2400, "b": 800, "t": 14, "yield": 315, "sigma_x": 100, "sigma_y": 20, "tau": 0}
TEE = {"model": "SP-A", "profile": "tee", "hw": 250, "tw": 10, "bf": 90, "tf": 15, "ends": "continuous"}


@pytest.fixture
def calc(tmp_path, capsys):
    def run(content, *options):
        if isinstance(content, dict):
            row = PANEL | content
            content = f"{','.join(row)}\n{','.join(map(str, row.values()))}\n"
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with pytest.raises(SystemExit) as stop:
            main(["calc", str(path), *options])
        out, err = capsys.readouterr()
        return stop.value.code, list(csv.DictReader(io.StringIO(out))), " ".join(err.split())

    return run


@pytest.fixture
def eta(calc):
    return lambda changes, column="eta_act": float(calc(changes)[1][0][column])


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


CELLS = [HEADER.split(","), ["Süd", "UP-A", 3400, 1350, "12", 235, 37.14, 25.12, "16,34", 210000]]
SAVED = {
    "plain": TABLE,
    "byte-order mark": TABLE.encode("utf-8-sig"),
    "UTF-16": TABLE.encode("utf-16"),
    "code page": TABLE.encode("cp1252"),
    "CRLF": TABLE.replace("\n", "\r\n"),
    "upper case": f"{HEADER.upper().replace('_', ' ')}\n{ROW.replace('UP-A', 'up-a')}",
    "semicolons": CONTINENTAL,
    "grouped digits": CONTINENTAL.replace("3400", "3.400").replace("210000", "210 000"),
    "tabs": TABLE.replace(",", "\t"),
    "title and gaps": f'Hull 12, "rev; B\n\n{HEADER}\n,,,\n{ROW}\n\n',
    "units": TABLE.replace(",a,b,t,yield,", ",a [mm],b_mm,t (mm),Yield (N/mm²),"),
    "row of units": f"{HEADER}\n,,mm,mm,mm,MPa,MPa,MPa,MPa,MPa\n{ROW}",
    "stray byte": b"Caf\xe9\n" + TABLE.encode(),
    "full-width digits": TABLE.replace(",12,", ",\uff11\uff12,"),
    "gzip": gzip.compress(TABLE.encode()),
    "workbook": workbook(Notes=[["Hull 12"]], Deck=[["Title"], [], *CELLS]),
}


@pytest.mark.parametrize("form", SAVED)
def test_published_example_however_it_is_saved(calc, form):
    code, (row,), notes = calc(SAVED[form])
    assert (code, row["name"], row["a"], row["eta_all"], row["status"]) == (0, "Süd", "3400", "0.8", "pass")
    assert float(row["eta_act"]) == pytest.approx(0.567, abs=0.001)
    assert "Assumed AC-1" in notes


@pytest.mark.parametrize(("rules", "column"), [("s35", "expected_eta_act"), ("bki", "expected_eta_act_bki")])
def test_against_a_separate_scalar_program(calc, rules, column):
    code, rows, _ = calc(REFERENCE.read_bytes(), "--rules", rules)
    assert (code, len(rows)) == (1, 120)
    assert [float(row["eta_act"]) for row in rows] == pytest.approx(
        [float(row[column]) for row in rows], rel=1e-4
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the table is empty"),
        (HEADER, "line 1: the table has no rows"),
        (TABLE.replace("yield", "yeild"), "Did you mean yield where it has 'yeild'?"),
        (TABLE.replace(",E", ",T"), "column t is there twice"),
        (TABLE.replace(",a,", ",a [m],"), "column a is marked 'm', but must be in mm"),
        (f"{HEADER}\n,,m,m,mm,,,,,\n{ROW}", "line 2: column a is marked 'm'"),
        (TABLE + "\n" + ROW.replace(",12,", ",12mm,"), "line 4: column t: '12mm' is not a number"),
        (TABLE.replace("37.14", "37,14"), "line 2: the row has 11 cells but the header has 10"),
        (TABLE.replace("Süd", '"Süd'), "line 2"),
        (CONTINENTAL.replace(";12;", ";12.125;"), "column t: '12.125' may mean 12.125 or 12125"),
        ("model;a;b;t;yield;sigma_x;sigma_y;tau\nUP-A;3.400;800;12;235;1;1;1", "may mean 3.4 or 3400"),
        ({"pressure_bar": 1}, "column pressure is marked 'bar', but must be in kPa"),
        ({"tau": ""}, "column tau is needed in every row"),
        ({"tau": "nan"}, "is not a number"),
        ({"t": 0}, "column t must be positive"),
        ({"a": 700}, "column a must be the long edge"),
        ({"a": 2.4, "b": 0.8}, "column b must be in mm"),
        ({"yield": 315e6}, "column yield must be in MPa"),
        ({"nu": 0.7}, "line 2: column nu must be from 0 to 0.5"),
        ({"model": "UP"}, "column model must be one of"),
        ({"criterion": "AC-9"}, "column criterion must be one of"),
        ({"radius": 1800}, "column axis is needed"),
        ({"grillage": "yes", "tau": 5}, "column tau must be 0"),
        (TEE | {"tf": ""}, "column tf must be positive for this profile"),
        (workbook(A=CELLS, B=CELLS), "several sheets"),
        (workbook(A=[[*CELLS[0], "pressure"], [*CELLS[1], "=2*50"]]), "row 2: column pressure: '=2*50'"),
        (workbook(A=CELLS)[:900], "the workbook is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither a text file nor a workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_input(calc, content, message):
    code, rows, error = calc(content)
    assert (code, rows) == (2, [])
    assert message in error


def test_other_columns_are_echoed_and_a_slip_is_pointed_out(calc):
    extra = {"id": "007", "z": "-12.5", "note": "=A1", "guarded": "'+x", "presure": 50, "eta_act": 9}
    _, (row,), notes = calc(extra)
    assert [row[name] for name in ("id", "z", "note", "guarded")] == ["007", "-12.5", "'=A1", "'+x"]
    assert float(row["eta_act"]) < 1
    assert "'presure' (did you mean pressure?)" in notes


@pytest.mark.parametrize(
    ("changes", "code", "status"),
    [
        ({"status": "not assessed", "model": "", "a": ""}, 3, "not assessed"),
        ({"status": "not assessed", "reason": "excluded by the job"}, 0, "not assessed"),
        ({"model": "SP-A"}, 3, "not assessed"),
        ({"model": "SP-A", "sigma_x": 300}, 1, "fail"),
        ({"structure": "corrugation", "criterion": "AC-4"}, 3, "not assessed"),
    ],
)
def test_what_cannot_be_checked_does_not_pass(calc, changes, code, status):
    found, (row,), _ = calc(changes)
    assert (found, row["status"], row["utilisation"] == "") == (code, status, status != "fail")


def test_two_strakes_narrow_the_plate_but_not_the_spacing(eta):
    # 500 + 300 (9/16)^1.5 = 626.5625
    thin, strakes = TEE | {"t": 9}, {"l2": 300, "t2": 16}
    assert eta(thin | strakes, "eta_plate") == pytest.approx(eta(thin | {"b": 626.5625}, "eta_plate"))
    assert eta(thin | strakes, "eta_stiffener") == eta(thin, "eta_stiffener")
    assert eta(thin | strakes) < eta(thin)


def test_grillage_stresses(eta):
    assert eta({"grillage": "yes"}) == pytest.approx(eta({"sigma_x": 106 / 0.91, "sigma_y": 50 / 0.91}))


def test_a_curved_panel(eta):
    # The first row of s35_curved.csv.
    bilge = {"a": 3200, "b": 2800, "t": 18, "sigma_x": 150, "tau": 30, "radius": 1800, "axis": "a"}
    assert eta(bilge) == pytest.approx(0.753438, rel=1e-4)


@pytest.mark.parametrize(
    "weaker",
    [
        {"safety_factor": 1.2},
        {"safety_factor_stiffener": 1.2},
        {"yield_stiffener": 235},
        {"span": 4000},
        {"pressure": -200},
        {"ends": ""},
        {"sigma_x_mean": 150},
        {"structure": "corrugation"},
    ],
)
def test_optional_columns_count(eta, weaker):
    column = "utilisation" if "structure" in weaker else "eta_stiffener"
    assert eta(TEE | weaker, column) > eta(TEE, column)


def test_the_panels_of_a_check_give_the_same_result(calc, demo):
    saved = (demo[0] / "panels.csv").read_bytes()
    checked, (_, rows, _) = list(csv.DictReader(io.StringIO(saved.decode("utf-8-sig")))), calc(saved)
    assert {row["shape"] for row in rows} >= {"rectangular", "curved", "opening"}
    found = [float(row["eta_act"] or -1) for row in rows]
    assert found == pytest.approx([float(row["eta_rule"] or -1) for row in checked], rel=1e-6)
    by_rule = [pair for pair in zip(rows, checked, strict=True) if pair[1]["mode"] != EIGEN_MODE]
    assert [row["status"] for row, _ in by_rule] == [row["status"] for _, row in by_rule]
    found, expected = (
        [float(row["utilisation"] or -1) for row in table] for table in zip(*by_rule, strict=True)
    )
    assert found == pytest.approx(expected, rel=1e-6)


def test_calc_says_what_it_cannot_redo_of_the_eigenvalue_check(calc):
    assert "eigenvalue check found more" in calc({"mode": EIGEN_MODE})[2]
    code, rows, notes = calc({"field": TRUE_OUTLINE})
    assert (code, rows[0]["status"]) == (3, "not assessed")
    assert "no rectangle" in notes


def test_the_sign_convention_is_stated_and_a_table_of_tension_is_doubted(calc):
    assert "Compression is positive" in calc({})[2]
    assert "no row has any" in calc({"sigma_x": -160, "sigma_y": -20})[2]
    assert "no row has any" not in calc({"sigma_x": 0, "sigma_y": 0, "tau": 50})[2]
