"""Holds the import layers described in docs/architecture.md."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORE = {"fepost.model", "fepost.panels", "fepost.rules", "fepost.assess"}
PRESENTATION = {"fepost.output", "fepost.view"}
INTERFACES = {"fepost.api", "fepost.plugin"}
MAY_IMPORT = {
    "fepost/model": {"fepost.model"},
    "adapters": {"fepost.model", "fepost_adapters"},
    "fepost/panels": {"fepost.model", "fepost.panels"},
    "fepost/rules": {"fepost.rules"},
    "fepost/assess": CORE,
    "fepost/output": CORE | PRESENTATION,
    "fepost/view": CORE | PRESENTATION,
    "fepost/api": CORE | PRESENTATION | INTERFACES,
    "fepost/plugin": CORE | PRESENTATION | INTERFACES,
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


@pytest.mark.parametrize("folder", ["fepost/model", "fepost/rules"])
def test_model_and_rules_need_only_numpy(folder):
    packages = {name.split(".")[0] for _, name in imports(folder)}
    assert packages - sys.stdlib_module_names <= {"fepost", "numpy"}


@pytest.mark.parametrize("folder", ["adapters", "fepost/panels", "fepost/assess", "fepost/cli"])
def test_the_core_and_the_commands_import_no_graphics(folder):
    assert not [(path, name) for path, name in imports(folder) if name.split(".")[0] in GRAPHICS]


def test_graphics_load_only_when_called():
    script = "import sys, fepost.api, fepost.cli, fepost.plugin.readers, fepost.view; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not GRAPHICS & set(loaded.stdout.split())
