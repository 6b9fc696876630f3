"""Holds the import layers described in the manual's page on the architecture."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# A folder imports only those before it.
LAYERS = (
    "model",
    "rules",
    "system",
    "panels",
    "eigen",
    "job",
    "results",
    "assess",
    "tools",
    "view",
    "output",
    "api",
)
FRONTS = ("cli", "plugin")
STEPS = ("members", "loads", "screening", "buckling", "tables", "sizing", "requirements", "account")
BARRED = {
    "rules": {"model"},
    "system": {"rules"},
    "panels": {"rules", "system"},
    "eigen": {"system", "panels"},
}
BARRED |= {layer: {"assess"} for layer in ("tools", "view", "output", *FRONTS)}


def before(layer):
    earlier = LAYERS if layer in FRONTS else LAYERS[: LAYERS.index(layer)]
    return {f"fepost.{each}" for each in {*earlier, layer} - BARRED.get(layer, set())}


MAY_IMPORT = {f"fepost/{layer}": before(layer) for layer in (*LAYERS, *FRONTS)}
MAY_IMPORT["fepost/cli"] |= {"fepost_samples"}
MAY_IMPORT["adapters"] = {"fepost.model", "fepost_adapters"}
MAY_IMPORT |= {
    f"fepost/assess/{step}": before("results") | {f"fepost.assess.{each}" for each in STEPS[: at + 1]}
    for at, step in enumerate(STEPS)
}
OWN = {"fepost", "fepost_adapters", "fepost_samples", "adapters", "sample_models"}
GRAPHICS = {"pyvista", "vtk", "vtkmodules"}


def imports(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path}: a relative import hides its layer"
                yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(folder):
    allowed = tuple(f"{layer}." for layer in MAY_IMPORT[folder])
    wrong = [
        (path, name)
        for path, name in imports(folder)
        if name.split(".")[0] in OWN and not f"{name}.".startswith(allowed)
    ]
    assert not wrong


def held(folder):
    return {path.relative_to(ROOT / folder).parts[0] for path in (ROOT / folder).rglob("*.py")}


def test_every_folder_is_a_layer_or_a_step():
    assert held("fepost") == {*LAYERS, *FRONTS, "__init__.py", "__main__.py"}
    assert held("fepost/assess") == {*STEPS, "__init__.py", "run.py"}


def test_the_tests_mirror_the_layers():
    assert held("tests") >= {*LAYERS, *FRONTS}


@pytest.mark.parametrize("folder", ["fepost/model", "fepost/rules"])
def test_model_and_rules_need_only_numpy(folder):
    packages = {name.split(".")[0] for _, name in imports(folder)}
    assert packages - sys.stdlib_module_names <= {"fepost", "numpy"}


@pytest.mark.parametrize(
    "folder",
    [
        "adapters",
        *(f"fepost/{each}" for each in ("system", "panels", "eigen", "job", "assess", "tools", "cli")),
    ],
)
def test_the_core_and_the_commands_import_no_graphics(folder):
    assert not [(path, name) for path, name in imports(folder) if name.split(".")[0] in GRAPHICS]


def test_graphics_load_only_when_called():
    script = "import sys, fepost.api, fepost.cli, fepost.plugin.readers, fepost.view; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not GRAPHICS & set(loaded.stdout.split())
