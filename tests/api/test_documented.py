"""Runs the manual's Python examples, and installs its adapter."""

import csv
import lzma
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

from fepost.rules import Plates, Stresses, s35
from fepost_samples import hold_files, nastran_hold_files

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.S)


@pytest.mark.usefixtures("graphics")
@pytest.mark.parametrize(("page", "promises"), [("how-to/python.md", 4), ("start/samples.md", 1)])
def test_the_python_examples_print_what_their_comments_say(tmp_path, page, promises):
    for name, packed in zip(("hold.bdf", "hold.op2"), nastran_hold_files(), strict=False):
        (tmp_path / name).write_bytes(lzma.decompress(packed.read_bytes()))
    script = "\n".join(blocks(page, "python"))
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    promised = re.findall(r"^print\(.*\)  # (.*)$", script, re.M)
    assert len(promised) >= promises
    assert set(promised) <= set(run.stdout.splitlines())


def wheel(folder, name, modules, points):
    path, info = folder / f"{name}-1.0-py3-none-any.whl", f"{name}-1.0.dist-info"
    files = modules | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/entry_points.txt": "[fepost.adapters]\n"
        + "".join(f"{k} = {v}\n" for k, v in points.items()),
    }
    files[f"{info}/RECORD"] = "".join(f"{each},,\n" for each in (*files, f"{info}/RECORD"))
    with zipfile.ZipFile(path, "w") as archive:
        for each, text in files.items():
            archive.writestr(each, text)
    return path


@pytest.fixture(scope="module")
def fepost_command(tmp_path_factory):
    """Runs fepost with the documented adapter installed, and beside it three that are broken."""
    folder = tmp_path_factory.mktemp("adapters")
    points = tomllib.loads(blocks("contribute/adding-an-adapter.md", "toml")[0])["project"]["entry-points"][
        "fepost.adapters"
    ]
    raises = "name = 'raises'\nread = find_results = None\ndef confidence(deck, results): return 1 / 0\n"
    wheels = [
        wheel(
            folder,
            "fepost_platejson",
            {"fepost_platejson.py": blocks("contribute/adding-an-adapter.md", "python")[0]},
            points,
        ),
        wheel(
            folder,
            "broken",
            {"raises.py": raises},
            {"absent": "no_such:adapter", "odd": "math:pi", "r": "raises"},
        ),
    ]
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--disable-pip-version-check"]
    subprocess.run([*pip, "--target", folder / "site", *wheels], check=True, capture_output=True)
    environment = {**os.environ, "PYTHONPATH": str(folder / "site")}

    def run(*arguments):
        command = [sys.executable, "-m", "fepost", *arguments]
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)

    return run


def test_the_installed_adapter_feeds_a_check(fepost_command, tmp_path):
    (tmp_path / "plate.json").write_text(blocks("contribute/adding-an-adapter.md", "json")[0])
    run = fepost_command("check", tmp_path / "plate.json", "--yield", "315", "--out", tmp_path / "out")
    assert run.returncode == 0, run.stdout + run.stderr
    with (tmp_path / "out" / "panels.csv").open(encoding="utf-8-sig") as table:
        (row,) = csv.DictReader(table)
    # The rule functions, given the file's plate by hand.
    plate = Plates(a=2400, b=800, t=14, yield_stress=315, youngs_modulus=206000, method_a=False)
    expected = s35.check_plates(plate, Stresses(sigma_x=100, sigma_y=0, tau=20), s35.PROFILES["s35"])
    assert float(row["eta_plate"]) == pytest.approx(expected.eta[0])


def test_broken_adapters_are_reported_and_stop_no_other(fepost_command, tmp_path):
    run = fepost_command("info", *hold_files())
    assert run.returncode == 0, run.stderr
    for name in ("absent", "odd", "raises"):
        assert f"The adapter {name} failed" in run.stdout
    (tmp_path / "unknown.txt").write_text("hello")
    run = fepost_command("info", tmp_path / "unknown.txt")
    assert run.returncode == 2
    assert "no_such" in run.stderr
    assert "Traceback" not in run.stderr
