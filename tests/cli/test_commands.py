"""The commands as a user runs them.

The result files are written here in the layout of CalculiX's .dat file; they are not solver output.
"""

import csv
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest
import pyvista as pv

from fepost.cli import main

pytestmark = [pytest.mark.quick, pytest.mark.usefixtures("workplace")]
NX, NY = 6, 4
ELEMENTS = range(1, NX * NY + 1)


@pytest.fixture
def workplace(tmp_path, monkeypatch, no_picture):
    """An empty current folder, 80 columns, and no graphics, which are slow and tested elsewhere."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)


@pytest.fixture
def fepost(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        return stop.value.code, *capsys.readouterr()

    return run


def write_deck(*, name="DECK", modulus=206000.0, plastic=True, printed=None, extra=""):
    """A simply supported plate of 2400 x 800 x 12 mm."""
    grid = np.arange((NX + 1) * (NY + 1)).reshape(NX + 1, NY + 1) + 1
    lines = ["*NODE, NSET=NALL"]
    lines += [f"{node}, {400.0 * i}, {200.0 * j}, 0." for (i, j), node in np.ndenumerate(grid)]
    lines += [f"*ELEMENT, TYPE=S4, ELSET={name}"]
    lines += [
        f"{element}, {first}, {first + NY + 1}, {first + NY + 2}, {first + 1}"
        for element, first in zip(ELEMENTS, grid[:-1, :-1].ravel(), strict=True)
    ]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", f"{modulus}, 0.3"] + ["*PLASTIC", "315., 0."] * plastic
    lines += [f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL", "12.", *extra.splitlines(), "*BOUNDARY"]
    lines += [f"{node}, 3, 3" for node in np.setdiff1d(grid, grid[1:-1, 1:-1])]
    lines += ["*STEP", "*STATIC", f"*EL PRINT, ELSET={printed or name}, GLOBAL=YES", "S", "*END STEP"]
    Path("plate.inp").write_text("\n".join(lines) + "\n", encoding="utf-8")


def write_results(compression=50.0, *, name="DECK", elements=ELEMENTS):
    stress = "".join(f"{value:14.6E}" for value in (-compression, 0, 0, 0, 0, 0))
    header = f" stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set {name} and time  0.1000000E+01"
    rows = [f"{element:10d}{point:4d}{stress}" for element in elements for point in range(1, 9)]
    Path("plate.dat").write_text("\n".join(["", header, "", *rows, ""]), encoding="utf-8")


def panels(folder="plate-fepost"):
    with Path(folder, "panels.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def flowing(text):
    return " ".join(text.split())


@pytest.mark.parametrize(("stress", "code", "verdict"), [(50, 0, "PASS"), (300, 1, "FAIL")])
def test_check_reports_and_exits_with_its_verdict(fepost, stress, code, verdict):
    write_deck()
    write_results(stress)
    exit_code, out, err = fepost("check", "plate.inp")
    assert (exit_code, out.split(":")[0]) == (code, verdict), err
    (row,) = panels()
    assert [row[name] for name in ("a", "b", "t", "status")] == ["2400", "800", "12", verdict.lower()]
    assert float(row["sigma_x"]) == pytest.approx(stress)
    assert pv.read("plate-fepost/utilisation.vtu")["utilisation"] == pytest.approx(float(row["utilisation"]))
    places = [out.index(f"\n{title}") for title in ("Worst panels", "The rest")]
    assert places == sorted(places)
    assert "Install" in out
    assert max(map(len, out.splitlines())) <= 80


def test_a_panel_without_stresses_in_one_element_exits_3(fepost):
    write_deck(printed="MOST", extra=f"*ELSET, ELSET=MOST, GENERATE\n1, {ELEMENTS[-2]}")
    write_results(name="MOST", elements=ELEMENTS[:-1])
    code, out, err = fepost("check", "plate.inp")
    assert code == 3, err
    assert "[elements:no-stress]" in out
    assert [(row["status"], row["utilisation"]) for row in panels()] == [("not assessed", "")]


def test_options_reach_the_check(fepost):
    write_deck(plastic=False)
    write_results()
    options = "--yield 355 --units mm-N --rules bki --criterion AC-2 --method A --corrosion 1.5 --case 1"
    code, _, err = fepost("check", "plate.inp", "plate.dat", "--out", "a/b", *options.split())
    assert code == 0, err
    (row,) = panels("a/b")
    assert (row["yield"], row["t"], row["criterion"], row["model"][-1]) == ("355", "10.5", "AC-2", "A")
    assert pv.read("a/b/utilisation.vtu").field_data["rules"][0] == "bki"


def assert_refused(outcome, *words):
    code, out, err = outcome
    assert (code, out) == (2, "")
    assert err.startswith("Error: ") and err.count("\n") == 1
    assert all(word in err for word in words), err
    assert not Path("plate-fepost").exists()


def test_a_missing_yield_stress_is_refused(fepost):
    write_deck(plastic=False)
    write_results()
    assert_refused(fepost("check", "plate.inp"), "yield stress", "--yield")


def test_missing_stresses_are_refused(fepost):
    write_deck()
    assert_refused(fepost("check", "plate.inp"), "stress", "Solve the deck")
    deck = Path("plate.inp")
    deck.write_text(deck.read_text().replace("*EL PRINT, ELSET=DECK, GLOBAL=YES\nS\n", ""))
    assert_refused(fepost("check", "plate.inp"), "stress", "*EL PRINT")


def test_results_of_another_model_are_refused(fepost):
    write_deck()
    write_results(elements=range(501, 540))
    assert_refused(fepost("check", "plate.inp"), "plate.dat", "deck")


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["absent.inp"], "Check its path"),
        (["plate.inp", "--criterion", "AC-9"], "AC-1"),
        (["plate.inp", "--units", "furlong"], "mm-N"),
        (["plate.inp", "--out", "plate.dat"], "--out"),
        (["plate.inp", "--case", "[/bold]"], "[/bold]"),
    ],
)
def test_bad_arguments_are_refused(fepost, arguments, remedy):
    write_deck()
    write_results()
    assert_refused(fepost("check", *arguments), remedy)


def test_names_are_printed_as_they_are(fepost):
    write_deck(name="[/B]:SHIP:")
    write_results(name="[/B]:SHIP:")
    assert "[/B]:SHIP:" in fepost("check", "plate.inp")[1]
    assert "[/B]:SHIP:" in fepost("info", "plate.inp")[1]


@pytest.mark.parametrize(
    ("error", "expected"),
    [(ValueError(), 4), (SystemExit(0), 4), (EOFError(), 4), (MemoryError(), 4), (KeyboardInterrupt(), 130)],
)
@pytest.mark.parametrize("arguments", [["check", "plate.inp"], ["demo"]])
def test_an_accident_is_never_a_verdict(fepost, monkeypatch, arguments, error, expected):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("fepost.api.check", fail)
    code, _, err = fepost(*arguments)
    assert code == expected
    assert expected == 130 or "no verdict" in err


def test_a_closed_pipe_does_not_read_as_a_failure():
    write_deck()
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "fepost", "info", "plate.inp"], stdout=writing)
    os.close(writing)
    assert done.returncode == 0


def test_info_tells_what_was_read_and_inferred(fepost):
    write_deck()
    write_results(75)
    code, out, _ = fepost("info", "plate.inp")
    assert code == 0
    for part in (
        "plate.dat",
        "mm-N, inferred",
        "24 shells",
        "yield stress 315 MPa",
        "von Mises up to 75 MPa",
    ):
        assert part in flowing(out)


def test_info_needs_neither_results_nor_units(fepost):
    write_deck(modulus=1.0)
    code, out, _ = fepost("info", "plate.inp")
    assert code == 0
    assert all(part in flowing(out) for part in ("--units", "None with stresses", "Solve the deck"))
    assert "MPa" not in out


def test_the_demo_has_failing_panels_but_exits_0(demo):
    folder, (code, out, err) = demo
    assert code == 0, err
    assert "\nFAIL: " in out
    assert panels(folder)[0]["status"] == "fail"
    assert max(map(len, out.splitlines())) <= 80


def test_version(fepost):
    assert fepost("--version")[:2] == (0, f"fepost {version('fepost')}\n")


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "fepost", "check", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--yield" in done.stdout
    assert not {"numpy", "scipy", "pyvista"} & set(done.stderr.split())


def test_convert_writes_mesh_and_stress_in_mpa(fepost):
    write_deck(modulus=206.0, plastic=False)
    write_results(0.075)
    code, out, err = fepost("convert", "plate.inp", "--out", "new/plate.vtu", "--units", "mm-kN")
    assert code == 0, err
    assert "stress:1" in out
    mesh = pv.read("new/plate.vtu")
    assert mesh["element_id"].tolist() == list(ELEMENTS)
    assert set(mesh["thickness"]) == {12}
    assert mesh["stress:1"] == pytest.approx(np.tile([-75, 0, 0, 0, 0, 0], (NX * NY, 1)))


def test_convert_keeps_the_models_coordinates_but_gives_thickness_in_mm(fepost):
    write_deck()
    assert fepost("convert", "plate.inp", "--out", "plate.vtu", "--units", "cm-N")[0] == 0
    mesh = pv.read("plate.vtu")
    assert (mesh.points.max(), set(mesh["thickness"])) == (2400, {120})


def test_convert_needs_no_results(fepost):
    write_deck()
    code, out, _ = fepost("convert", "plate.inp", "--out", "plate.vtu")
    assert code == 0
    assert all(part in flowing(out) for part in ("no stresses", "Solve the deck"))
    assert set(pv.read("plate.vtu").cell_data) == {"element_id", "thickness", "E", "nu", "yield"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "./plate.inp"], "one of the input files"),
        (["--out", "included.msh"], "one of the input files"),
        (["--out", "other.bdf"], "never replaced"),
        (["--out", "."], "is a folder"),
        (["--out", "plate.inp/a.vtu"], "cannot be written"),
        (["--out", "a.vtu", "--case", "9"], "no load case 9"),
    ],
)
def test_convert_refuses_and_changes_nothing(fepost, options, message):
    write_deck(extra="*INCLUDE, INPUT=included.msh")
    write_results()
    Path("included.msh").write_text("*NSET, NSET=CORNER\n1\n")
    Path("other.bdf").write_text("CEND\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    code, _, err = fepost("convert", "plate.inp", *options)
    assert code == 2
    assert message in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
