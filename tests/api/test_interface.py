"""Every name that the manual of fepost 0.1.0 gives still serves. Options and columns may be added."""

import tomllib
from importlib.metadata import entry_points
from itertools import takewhile

import pytest
import pyvista as pv

import fepost
from fepost.rules.registry import rule_set
from support.commands import command
from support.interface import DATA, choices, flags, members, named, parameters, written_names
from support.meshes import Mesh, rectangle, with_case

pytestmark = pytest.mark.quick
PROMISED = tomllib.loads((DATA / "interface-0.1.toml").read_text(encoding="utf-8"))


def missing(promised, offered):
    return [each for each in promised if each not in offered]


def broken_calls(promised, offered):
    """Why a call that suited the `promised` parameters may not suit those `offered`."""

    def positional(written):
        return [each.partition("=")[0] for each in takewhile(lambda each: each[0] != "*", written)]

    # A parameter that was required may have gained a default.
    names = [each.partition("=")[0] for each in offered]
    faults = [f"{each} is lost or changed" for each in missing(promised, [*offered, *names, "*"])]
    faults += [f"{each} is required" for each in missing(offered, promised) if each.isidentifier()]
    before, after = positional(promised), positional(offered)
    has_rest = any(each[0] == "*" and each[1:].isidentifier() for each in promised)
    if before != (after if has_rest else after[: len(before)]):
        faults.append("the order has changed")
    return faults


@pytest.mark.parametrize(
    ("offered", "is_broken"),
    [
        ("a b=1 * c=2", False),
        ("a=0 b=1 c=2 d=3", False),
        ("a b=1 * d=3 c=2", False),
        ("a d=3 b=1 * c=2", True),
        ("a * b=1 c=2", True),
        ("x b=1 * c=2", True),
        ("a b * c=2", True),
        ("a b=9 * c=2", True),
        ("a b=1", True),
        ("a b=1 * c=2 d", True),
    ],
)
def test_what_counts_as_a_broken_signature(offered, is_broken):
    assert bool(broken_calls(["a", "b=1", "*", "c=2"], offered.split())) == is_broken


@pytest.mark.parametrize("path", PROMISED["parameters"])
def test_parameters(path):
    assert broken_calls(PROMISED["parameters"][path], parameters(named(path))) == []


@pytest.mark.parametrize("path", PROMISED["members"])
def test_members(path):
    offered = members(named(path))
    if path.endswith(":S35"):  # may hold them on the instance
        offered = dir(rule_set("s35"))
        assert isinstance(rule_set("s35"), named(path))
    assert missing(PROMISED["members"][path], offered) == []


@pytest.mark.parametrize("path", PROMISED["constants"])
def test_constants(path):
    assert named(path)


def test_errors_are_value_errors_that_say_where():
    assert issubclass(fepost.InputError, ValueError)
    assert fepost.InputError is named("fepost.model:InputError")
    with pytest.raises(named("fepost.rules:RuleInputError")) as raised:
        named("fepost.rules:Plates")(a=2400, b=800, t=[12, 0], yield_stress=315)
    assert isinstance(raised.value, ValueError)
    assert (raised.value.field, raised.value.row) == ("t", 1)


@pytest.mark.parametrize("name", PROMISED["plugin"])
def test_the_pyvista_plugin(name):
    if name.startswith("."):
        function = entry_points(group="pyvista.readers")[name].load()
    else:
        function = getattr(pv.PolyData().fepost, name)
    assert broken_calls(PROMISED["plugin"][name], parameters(function)) == []


@pytest.mark.parametrize("line", PROMISED["flags"])
def test_commands_and_flags(line):
    assert missing(PROMISED["flags"][line], flags(*line.split()[1:])) == []


def test_the_flags_that_regenerate_the_samples(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["regenerate", "--help"])
    with pytest.raises(SystemExit):
        named("fepost_samples.regenerate:main")()
    assert missing(["--ccx", "--mystran", "--only"], capsys.readouterr().out.split()) == []


@pytest.mark.parametrize("name", PROMISED["rules"])
def test_criteria_and_options(name):
    assert missing(PROMISED["rules"][name], choices(rule_set(name))) == []


def test_every_job_key_and_all_that_is_written_in_its_order(tmp_path):
    offered = written_names(tmp_path)
    for subject, names in PROMISED["written"].items():
        assert [name for name in offered[subject] if name in names] == names, subject


def test_a_level_boundary_which_that_flat_model_cannot_take(tmp_path):
    mesh, corners = Mesh(), rectangle(2400, 1600, y=(0, 0, 1))
    mesh.plate(corners, 3, 4)
    mesh.frame(corners)
    (tmp_path / "job.toml").write_text("[[boundary]]\nplane = { z = 800 }\n")
    result = fepost.check(with_case(mesh.model(), [-50, 0, 0, 0, 0, 0]), job=tmp_path / "job.toml")
    assert result.panels["b"] == pytest.approx([800, 800])


def test_calc_knows_every_column(tmp_path):
    optional = [*PROMISED["optional columns of calc"], "remark"]
    header = ",".join(["model,a,b,t,yield,sigma_x,sigma_y,tau", *optional])
    (tmp_path / "table.csv").write_text(f"{header}\nUP-B,2400,800,14,315,100,0,20{',' * len(optional)}new\n")
    ended = command("calc", tmp_path / "table.csv")
    assert ended.code == 0
    assert "copied but not used: 'remark'." in ended.err
