"""Interruptions, hard kills and full disks, in real processes where it takes one."""

import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from fepost.model import InputError
from fepost.output.case_series import save_case_series
from fepost.output.comparison import require_comparison_folder
from fepost.results.case_store import CaseStore
from fepost.system.staging import require_folder, staged_file, staged_files
from fepost.view.viewer.launch import plot_findings
from support.findings import strip_findings
from support.folders import contents, link

EARLIER = {"a": b"earlier a", "b": b"earlier b"}
MOVES = 5  # the journal, a and b aside, a and c into place
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")

STOPPED = """
import os, sys, typer
from pathlib import Path
from fepost.cli.exits import guarded
from fepost.system.staging import staged_files

def write(folder: Path, stop: int, moves: int):
    move, done = Path.replace, []
    def stopping(source, target):
        move(source, target)
        done.append(source)
        if len(done) == moves:
            os.kill(os.getpid(), stop)
    Path.replace = stopping
    with staged_files(folder, "abc") as drafts:
        for name in "ac":
            (drafts / name).write_text("new")

typer.run(guarded(write))
"""


@pytest.fixture
def folder(tmp_path):
    for name, text in EARLIER.items():
        (tmp_path / name).write_bytes(text)
    return tmp_path


def stopped(folder, stop, moves):
    command = [sys.executable, "-c", STOPPED, folder, str(int(stop)), str(moves)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("moves", range(1, MOVES + 1))
def test_ctrl_c_after_any_move_puts_everything_back(folder, monkeypatch, moves):
    move, done = Path.replace, []

    def interrupted(source, target):
        done.append(move(source, target))
        if len(done) == moves:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt), staged_files(folder, "abc") as drafts:
        for name in "ac":
            (drafts / name).write_text("new")
    assert contents(folder) == EARLIER


@posix_only
def test_sigterm_puts_everything_back_and_says_so(folder):
    run = stopped(folder, signal.SIGTERM, 4)
    assert run.returncode == 143
    assert run.stderr.startswith("Interrupted") and run.stderr.count("\n") == 1
    assert contents(folder) == EARLIER


@posix_only
def test_the_next_run_undoes_a_hard_kill_but_keeps_what_the_user_did_since(folder):
    assert stopped(folder, signal.SIGKILL, MOVES).returncode == -signal.SIGKILL
    assert (folder / "a").read_text() == "new"
    (folder / "c").write_text("my notes")
    require_folder(folder)
    assert contents(folder) == EARLIER | {"c": b"my notes"}


def test_tidying_spares_a_running_write_and_a_folder_of_the_user(folder):
    (folder / ".fepost-0123456789ab").mkdir()
    with staged_files(folder, "a") as drafts:
        (drafts / "a").write_text("new")
        require_folder(folder)
    assert contents(folder) == EARLIER | {"a": b"new", ".fepost-0123456789ab": None}


def test_earlier_files_that_cannot_be_put_back_are_kept_for_the_next_run(folder, monkeypatch):
    move = Path.replace

    def one_way(source, target):
        if target.parent == folder:
            raise OSError("the drive is gone")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", one_way)
    with pytest.raises(InputError, match="They are kept here"), staged_files(folder, "ab") as drafts:
        (drafts / "a").write_text("new")
    monkeypatch.undo()
    require_folder(folder)
    assert contents(folder) == EARLIER


def test_a_failure_leaves_no_new_folder(tmp_path):
    with pytest.raises(KeyboardInterrupt), staged_file(tmp_path / "x" / "y" / "z", make_folder=True):
        raise KeyboardInterrupt
    assert not contents(tmp_path)


def test_the_case_store_of_a_dead_process_goes_and_that_of_a_live_one_stays(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    live = CaseStore.temporary()
    script = "import os, fepost.results.case_store as c; store = c.CaseStore.temporary(); os._exit(0)"
    subprocess.run([sys.executable, "-c", script], env={**os.environ, "TMPDIR": str(tmp_path)}, check=True)
    assert len(list(tmp_path.iterdir())) == 2
    later = CaseStore.temporary()
    assert set(tmp_path.iterdir()) == {live.path.parent, later.path.parent}


@pytest.mark.parametrize("name", ["comparison.csv", "comparison.vtu"])
def test_a_comparison_replaces_no_file_of_the_user(tmp_path, name):
    (tmp_path / "summary.txt").write_text("not in the way")
    require_comparison_folder(tmp_path)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="not from an earlier run"):
        require_comparison_folder(tmp_path)


def test_a_series_replaces_no_cases_of_the_user(tmp_path):
    (tmp_path / "all-cases").mkdir()
    (tmp_path / "all-cases" / "case-0001.vtu").write_text("mine")
    with pytest.raises(InputError, match="not an earlier export"):
        save_case_series(strip_findings([0.5]), tmp_path / "all.pvd")


def test_a_named_output_is_never_an_input(folder):
    findings = strip_findings([0.5])
    findings = replace(findings, basis=replace(findings.basis, files=(str(folder / "a"),)))
    with pytest.raises(InputError, match="one of the input files"):
        save_case_series(findings, link(os.link, folder / "a", folder / "a.pvd"))
    with pytest.raises(InputError, match="one of the input files"):
        plot_findings(findings, screenshot=link(os.link, folder / "a", folder / "a.png"))
