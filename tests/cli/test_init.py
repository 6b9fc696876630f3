"""`fepost init`, and the job file that it writes."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from fepost.cli import main
from fepost.job.options import Options
from fepost.job.planning import plan_check
from fepost.job.reading import load_job
from fepost.job.template import job_template, quoted
from fepost.model import Property, Section
from support.meshes import Mesh, rectangle, with_case

pytestmark = pytest.mark.quick
DECK = """BEGIN BULK
GRID,1,,0.,0.,0.
GRID,2,,2400.,0.,0.
GRID,3,,2400.,800.,0.
GRID,4,,0.,800.,0.
CQUAD4,1,10,1,2,3,4
CBAR,2,20,1,2,0.,0.,1.
PSHELL,10,1,12.,1
PBAR,20,1,3600.,2.e7,1.e5
MAT1,1,206000.,,0.3
ENDDATA
"""
AWKWARD = 'a "b"\\\n[[assign]]\r\x00\x7f\u2028 {ü}'


@pytest.fixture
def init(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("plate.bdf").write_text(DECK)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["init", "plate.bdf", *arguments])
        return stop.value.code, capsys.readouterr().err

    return run


def uncommented(text):
    return re.sub(r"(?m)^# ", "", text)


def test_a_deck_without_results_gets_a_job_that_changes_nothing(init):
    assert init()[0] == 0
    job = load_job(Path("plate.toml"))
    assert job.written == {}
    assert re.search(r'"20" +1 line elements; NO SHAPE', job.text)
    assert '# [[assign]]\n# property = "20"\n# profile =' in job.text
    Path("all.toml").write_text(uncommented(job.text))
    assert load_job(Path("all.toml")).keys.assign[0].property == ["20"]


def test_given_units_are_kept(init):
    assert init("--units", "mm-n", "--out", "other.toml")[0] == 0
    assert load_job(Path("other.toml")).units == "mm-N"


@pytest.mark.parametrize(
    ("out", "cause"), [("plate.bdf", "exists already"), ("no/job.toml", "cannot be written")]
)
def test_it_replaces_nothing(init, out, cause):
    code, message = init("--out", out)
    assert (code, cause in message) == (2, True)
    assert Path("plate.bdf").read_text() == DECK


def awkward_model():
    mesh = Mesh()
    mesh.plate(rectangle(2400, 1600), 6, 4, group=AWKWARD)
    mesh.beams((0, 800, 0), (2400, 800, 0), Section(area=3000))
    model = replace(mesh.model(), properties=(Property(AWKWARD, AWKWARD + "2"),), instances=(AWKWARD,))
    return with_case(model, [-50, 0, 0, 0, 0, 0], case_id=AWKWARD)


@pytest.mark.parametrize("name", ["awkward", "hold"])
def test_each_example_is_valid_alone_and_with_the_others(name, request, tmp_path):
    model = request.getfixturevalue("calculix_hold") if name == "hold" else awkward_model()
    path = tmp_path / "job.toml"
    text = job_template(model)
    assert tomllib.loads(text) == {}
    assert all(quoted(name) in text for name in (*model.groups, *(case.id for case in model.cases)))
    examples = [each for each in text.split("\n\n") if uncommented(each) != each]
    assert len(examples) >= 11
    for example in (*examples, text):
        path.write_text(uncommented(example), encoding="utf-8")
        assert plan_check(model, Options(), load_job(path)).settings
