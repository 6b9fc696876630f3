"""The parts of the verification page that need no solver, and the command's refusals."""

from importlib import import_module
from pathlib import Path

import pytest


@pytest.fixture
def command(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    return import_module("benchmarks.verification.__main__")


def test_the_page_holds_what_the_formulae_give_today(command):
    page = (command.ROOT / "docs/trust/verification.md").read_text(encoding="utf-8")
    sections = [*command.formulae.sections(), command.worked_cases.section()]
    assert "| `eta` | 0.567 |" in sections[0]
    for section in sections:
        assert section in page, "run `make verification`"


@pytest.mark.parametrize(("ccx", "missing"), [(None, "ccx"), ("ccx", "puls.csv")])
def test_no_partial_page_is_written(command, monkeypatch, tmp_path, ccx, missing):
    monkeypatch.setattr("shutil.which", lambda _: ccx)
    monkeypatch.setenv("FEPOST_CORPUS", str(tmp_path / "corpus"))
    with pytest.raises(SystemExit, match=missing):
        command.main()
