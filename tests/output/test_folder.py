"""Nothing is lost: what was in the folder survives a refusal, an interruption and a full disk."""

import errno
import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import fepost
from fepost.model import InputError
from fepost.output import require_writable, write_outputs
from fepost.view import picture
from support.findings import strip_findings
from support.folders import contents, link

pytestmark = pytest.mark.quick
TABLES = ["panels.csv", "stiffeners.csv", "pillars.csv", "slenderness.csv"]
NAMES = [*TABLES, "panels.xlsx", "results.vtkhdf", "summary.txt", "utilisation.png", "utilisation.vtu"]
NAMES += ["report.html"]
EARLIER = b"Buckling assessment by fepost, earlier"


@pytest.fixture(autouse=True)
def crashing_graphics(monkeypatch):
    """A drawing process that dies without a word, as VTK's does without graphics libraries."""
    monkeypatch.setattr(picture, "_COMMAND", (sys.executable, "-S", "-c", "import os; os._exit(139)"))


@pytest.fixture
def earlier(tmp_path):
    for name in [*NAMES, "notes.txt"]:
        (tmp_path / name).write_bytes(EARLIER)
    return contents(tmp_path)


def test_without_graphics_the_rest_is_written_and_no_stale_picture_stays(tmp_path, earlier):
    written = write_outputs(strip_findings([0.5]), tmp_path)
    now = contents(tmp_path)
    assert now.pop("notes.txt") == EARLIER
    assert sorted(now) == sorted(path.name for path in written.files)
    assert set(now) == set(NAMES) - {"utilisation.png"}
    assert EARLIER not in now.values()
    (note,) = written.notes
    assert "Install" in note and "\n" not in note


def test_a_workbook_that_cannot_be_moved_is_named_and_nothing_changes(tmp_path, earlier, monkeypatch):
    move = Path.replace

    def locked(source, target):
        if source == tmp_path / "panels.xlsx":
            raise PermissionError(errno.EACCES, "in use by another process")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match=r"panels\.xlsx: .*Excel.*Close it"):
        write_outputs(strip_findings([0.5]), tmp_path)
    assert contents(tmp_path) == earlier


def test_a_workbook_that_windows_will_not_open_is_refused_early(tmp_path, earlier, monkeypatch):
    opened = Path.open

    def locked(path, mode="r", *others, **named):
        if path.name == "panels.xlsx" and "+" in mode:
            raise PermissionError(errno.EACCES, "in use by another process")
        return opened(path, mode, *others, **named)

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match=r"panels\.xlsx: .*Excel"):
        fepost.check("never read.inp", out=tmp_path)


@pytest.mark.parametrize("owner", ["~$panels.xlsx", ".~lock.panels.xlsx#"])
def test_an_owner_file_is_heeded_early_and_again_before_the_move(tmp_path, earlier, owner):
    with pytest.raises(InputError, match=r"panels\.xlsx: .*open in Excel"):
        write_outputs(strip_findings([0.5]), tmp_path, lambda *_: (tmp_path / owner).touch())
    with pytest.raises(InputError, match="open in Excel"):
        fepost.check("never read.inp", out=tmp_path)
    assert contents(tmp_path) == earlier | {owner: b""}


@pytest.mark.parametrize("name", NAMES)
def test_a_file_of_the_user_is_refused_before_the_deck_is_read(tmp_path, name):
    (tmp_path / name).write_text("mine")
    for run in (
        lambda: fepost.check("never read.inp", out=tmp_path),
        lambda: fepost.Assessment(strip_findings([0.5])).save(tmp_path),
    ):
        with pytest.raises(InputError, match=f"{name}: .*not from an earlier run"):
            run()
    assert contents(tmp_path) == {name: b"mine"}


def test_either_the_summary_or_the_stored_results_vouch_for_a_folder(tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    write_outputs(strip_findings([0.5]), first)
    shutil.copytree(first, second)
    (first / "summary.txt").unlink()
    (second / "results.vtkhdf").write_text("damaged")
    require_writable(first)
    require_writable(second)
    (first / "summary.txt").write_text("mine")
    with pytest.raises(InputError, match="not from an earlier run"):
        require_writable(first)


@pytest.mark.parametrize("make_link", [os.link, os.symlink, None])
def test_an_input_under_the_name_of_an_output_is_refused(tmp_path, earlier, make_link):
    given = tmp_path / "panels.csv"
    if make_link:
        given = link(make_link, given, tmp_path / "job.toml")
    before, findings = contents(tmp_path), strip_findings([0.5])
    with pytest.raises(InputError, match=r"panels\.csv: this is one of the input files"):
        fepost.check("never read.inp", job=given, out=tmp_path)
    with pytest.raises(InputError, match="one of the input files"):
        write_outputs(replace(findings, basis=replace(findings.basis, files=(str(given),))), tmp_path)
    assert contents(tmp_path) == before


def test_an_include_under_the_name_of_an_output_is_refused(tmp_path, earlier):
    (tmp_path / "panels.csv").write_text("*NODE\n1,0,0,0\n2,800,0,0\n3,800,800,0\n4,0,800,0\n")
    (tmp_path / "plate.inp").write_text(
        "*INCLUDE,INPUT=panels.csv\n*ELEMENT,TYPE=S4,ELSET=A\n1,1,2,3,4\n*MATERIAL,NAME=M\n*ELASTIC\n"
        "206000,0.3\n*SHELL SECTION,ELSET=A,MATERIAL=M\n12\n"
    )
    with pytest.raises(InputError, match=r"panels\.csv: this is one of the input files"):
        fepost.check(tmp_path / "plate.inp", out=tmp_path)


def test_what_is_in_the_way_is_refused_and_kept(tmp_path):
    (tmp_path / "panels.csv").mkdir()
    (tmp_path / "panels.csv" / "mine").write_text("kept")
    with pytest.raises(InputError, match="name of a result file"):
        write_outputs(strip_findings([0.5]), tmp_path)
    with pytest.raises(InputError, match="not a folder"):
        write_outputs(strip_findings([0.5]), tmp_path / "panels.csv" / "mine" / "out")
    assert (tmp_path / "panels.csv" / "mine").read_text() == "kept"
