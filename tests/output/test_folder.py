import errno
import sys
from pathlib import Path

import pytest

from fepost.model import InputError
from fepost.output import write_outputs
from fepost.view import picture
from support.findings import strip_findings

TABLES = ["panels.csv", "stiffeners.csv", "pillars.csv", "slenderness.csv"]
NAMES = [*TABLES, "panels.xlsx", "results.vtkhdf", "summary.txt", "utilisation.png", "utilisation.vtu"]
NAMES += ["report.html"]


@pytest.fixture(autouse=True)
def crashing_graphics(monkeypatch):
    """A drawing process that dies without a word, as VTK's does without graphics libraries."""
    monkeypatch.setattr(picture, "_COMMAND", (sys.executable, "-S", "-c", "import os; os._exit(139)"))


@pytest.fixture
def earlier(tmp_path):
    for name in [*NAMES, "notes.txt"]:
        (tmp_path / name).write_text("earlier")
    return contents(tmp_path)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_without_graphics_the_rest_is_written_and_no_stale_picture_stays(tmp_path, earlier):
    written = write_outputs(strip_findings([0.5]), tmp_path)
    now = contents(tmp_path)
    assert now.pop("notes.txt") == b"earlier"
    assert sorted(now) == sorted(path.name for path in written.files)
    assert set(now) == set(NAMES) - {"utilisation.png"}
    assert b"earlier" not in now.values()
    (note,) = written.notes
    assert "Install" in note and "\n" not in note


def test_a_full_disk_leaves_the_earlier_results(tmp_path, earlier, monkeypatch):
    def full(findings, path):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("fepost.output.vtu.save_vtu", full)
    with pytest.raises(InputError, match="No space left"):
        write_outputs(strip_findings([0.5]), tmp_path)
    assert contents(tmp_path) == earlier


def test_a_file_held_open_leaves_the_earlier_results(tmp_path, earlier, monkeypatch):
    replace = Path.replace

    def locked(source, target):
        if source == tmp_path / "utilisation.vtu":
            raise PermissionError(errno.EACCES, "in use by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="Close programs"):
        write_outputs(strip_findings([0.5]), tmp_path)
    assert contents(tmp_path) == earlier


def test_what_is_in_the_way_is_refused_and_kept(tmp_path):
    (tmp_path / "panels.csv").mkdir()
    (tmp_path / "panels.csv" / "mine").write_text("kept")
    with pytest.raises(InputError, match="name of a result file"):
        write_outputs(strip_findings([0.5]), tmp_path)
    with pytest.raises(InputError, match="not a folder"):
        write_outputs(strip_findings([0.5]), tmp_path / "panels.csv" / "mine" / "out")
    assert (tmp_path / "panels.csv" / "mine").read_text() == "kept"
