"""Several runs through the shipped adapters. Each expected value is that of one run checked by itself."""

import shutil
import subprocess
from pathlib import Path

import pytest

import fepost

STEP = """*INCLUDE, INPUT=mesh.inp
*STEP
*STATIC
*BOUNDARY
END, 1, 1, {shortening}
*EL PRINT, ELSET=PLATE, GLOBAL=YES
S
*END STEP
"""


def highest(result):
    return max(table["utilisation"].max(initial=0) for table in (result.panels, result.stiffeners))


def write_mesh():
    """2400 x 800 x 10 mm in 12 x 4 shells, simply supported."""
    node = {(i, j): 1 + i + 13 * j for j in range(5) for i in range(13)}
    lines = ["*NODE", *(f"{at}, {200 * i}, {200 * j}, 0" for (i, j), at in node.items())]
    lines += ["*ELEMENT, TYPE=S4, ELSET=PLATE"]
    lines += [f"{n}, {n}, {n + 1}, {n + 14}, {n + 13}" for (i, j), n in node.items() if i < 12 and j < 4]
    lines += ["*NSET, NSET=END", *(str(node[12, j]) for j in range(5))]
    lines += [
        "*MATERIAL, NAME=STEEL",
        "*ELASTIC",
        "206000, 0.3",
        "*SHELL SECTION, ELSET=PLATE, MATERIAL=STEEL",
    ]
    lines += ["10", "*BOUNDARY", "1, 2, 2", *(f"{node[0, j]}, 1, 1" for j in range(5))]
    lines += [f"{at}, 3, 3" for (i, j), at in node.items() if i in (0, 12) or j in (0, 4)]
    Path("mesh.inp").write_text("\n".join(lines) + "\n")


def test_calculix_runs_that_differ_only_in_a_displacement(ccx, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_mesh()
    for stem, shortening in (("light", -0.5), ("heavy", -3.0)):
        Path(f"{stem}.inp").write_text(STEP.format(shortening=shortening))
        subprocess.run([ccx, stem], check=True, capture_output=True)
    shutil.copy("heavy.inp", "unsolved.inp")
    Path("copy.inp").write_text("** Renamed\n" + Path("light.inp").read_text().replace(", ", ","))

    def check(*files):
        return fepost.check(*files, yield_stress=315)

    expected = highest(check("heavy.inp"))
    for files in (("light.inp", "heavy.inp"), ("mesh.inp", "light.dat", "heavy.dat")):
        assert highest(check(*files)) == expected > 1
    assert check("copy.inp", "light.dat").verdict == "pass"
    assert check("unsolved.inp", "light.dat").verdict == "not assessed"


@pytest.fixture
def nastran(corpus, monkeypatch):
    folder = corpus.parent / "faults" / "nastran"
    if not folder.is_dir():
        pytest.skip("there are no solved Nastran plates beside FEPOST_CORPUS")
    monkeypatch.chdir(folder)
    return lambda *files: fepost.check(*files, yield_stress=315)


def test_nastran_runs_with_one_subcase_number(nastran):
    both = nastran("base.bdf", "base.op2", "tank.op2")
    assert [case.name for case in both.findings.basis.cases] == ["Harbour", "Tank test"]
    assert highest(both) == highest(nastran("tank.bdf")) == pytest.approx(1.122, abs=5e-4)
    for deck in ("two_subcases.bdf", "tank.bdf"):
        assert nastran(deck, "base.op2").verdict == "not assessed"
    with pytest.raises(fepost.InputError, match="area"):
        nastran("lighter_stiffener.bdf", "base.op2")


def test_a_nastran_copy_may_describe_a_section_anew_but_not_change_a_load(nastran, tmp_path):
    text, copy = Path("pillar_i.bdf").read_text(), tmp_path / "copy.bdf"
    copy.write_text(text)
    assert highest(nastran(copy, "pillar_i.op2")) == highest(nastran("pillar_i.bdf"))
    assert not any("foreign" in name for name in nastran("pillar_h.bdf", "pillar_i.op2").account["id"])
    copy.write_text(Path("base.bdf").read_text().replace("308000.", "908000."))
    assert nastran(copy, "base.op2").verdict == "not assessed"
