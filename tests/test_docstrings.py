"""Runs the examples in the docstrings, and holds the public ones to the form that the manual needs."""

import doctest
import inspect
import re
from copy import copy
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = {"fepost": "fepost", "adapters": "fepost_adapters", "sample_models": "fepost_samples"}
FUNCTIONS = {
    "fepost": "check open read InputError",
    "fepost.Assessment": "case_mesh hotspots explain plot save export",
    "fepost.model": "rotate_stress ShellGeometry.from_global Section",
    "fepost.model.files": "read_head read_text siblings",
    "fepost_samples": "hold_files nastran_hold_files sample_files hold.build_hold bulkhead.build_bulkhead "
    "hatch_cover.build_hatch_cover pillared_deck.build_pillared_deck",
    "fepost_samples.calculix": "deck_text solve",
    "fepost_samples.nastran": "deck_text solve",
}
RECORDS = {"fepost.model": "CaseResults Constraints Lines LoadCase Material Model Nodes Property Shells Wall"}
# The fixtures that skip an example on a computer that cannot run it.
NEEDS = {"fepost.api.assessment.Assessment.plot": "graphics", "fepost_samples.calculix.solve": "ccx"}


def names(table):
    return [f"{owner}.{name}" for owner, members in table.items() for name in members.split()]


def examples():
    for folder, package in PACKAGES.items():
        for path in sorted((ROOT / folder).rglob("*.py")):
            if ">>> " in path.read_text(encoding="utf-8"):
                parts = path.relative_to(ROOT / folder).with_suffix("").parts
                module = import_module(".".join([package, *parts]).removesuffix(".__init__"))
                yield from (each for each in doctest.DocTestFinder().find(module) if each.examples)


EXAMPLES = {each.name: each for each in examples()}
PUBLIC = {f"{each.__module__}.{each.__qualname__}" for each in map(resolve_name, names(FUNCTIONS))}


def run(example, namespace):
    test, report = copy(example), []
    test.globs = namespace
    outcome = doctest.DocTestRunner(verbose=False).run(test, out=report.append, clear_globs=False)
    assert not outcome.failed, "".join(report)


@cache
def defined_by(owner, is_public):
    """The names that a class's example leaves behind."""
    namespace = {} if is_public else dict(EXAMPLES[owner].globs)
    run(EXAMPLES[owner], namespace)
    return namespace


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.filterwarnings("ignore:utilisation.png was not drawn")
def test_an_example_prints_what_it_shows(name, tmp_path, monkeypatch, request):
    request.getfixturevalue(NEEDS.get(name, "no_picture"))
    monkeypatch.chdir(tmp_path)
    # The manual shows a public example without its module, so it must import what it uses.
    namespace = {} if name in PUBLIC else dict(EXAMPLES[name].globs)
    owner = name.rpartition(".")[0]
    if owner in EXAMPLES and inspect.isclass(resolve_name(owner)):  # a method's goes on from its class's
        namespace |= defined_by(owner, is_public=name in PUBLIC)
    run(EXAMPLES[name], namespace)


def test_every_public_function_has_an_example():
    assert not PUBLIC - set(EXAMPLES)


def test_every_method_of_an_assessment_counts_as_public():
    methods = inspect.getmembers(resolve_name("fepost.Assessment"), inspect.isfunction)
    assert {name for name, _ in methods if name[0] != "_"} == set(FUNCTIONS["fepost.Assessment"].split())


@pytest.mark.parametrize("name", [*names(FUNCTIONS), *names(RECORDS)])
def test_a_public_docstring_describes_each_parameter(name):
    public = resolve_name(name)
    section = inspect.getdoc(public).partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    described = re.findall(r"\w+", " ".join(re.findall(r"^(\S.*)\n +\S", section, re.M)))
    assert sorted(described) == sorted(set(inspect.signature(public).parameters) - {"self"})
