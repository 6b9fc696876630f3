"""Conversion of a model built here, read back with PyVista and meshio."""

from dataclasses import replace

import meshio
import numpy as np
import pytest
import pyvista as pv

from fepost.model import CaseResults, InputError, Lines, LoadCase, Model, Nodes, Shells
from fepost.model.units import parse_units
from fepost.output.conversion import convert_model
from fepost.output.inventory import inventory
from fepost.output.mesh_formats import FORMATS

pytestmark = pytest.mark.quick
# All in the plane x = 0, with the element's x axis along global y and its y axis along global z.
POINTS = np.array([(0, y, z) for z in (0.0, 400.0, 800.0) for y in (0.0, 400.0, 800.0)])
SHELLS = {
    "quad": [0, 2, 8, 6, -1, -1, -1, -1],
    "triangle": [0, 2, 8, -1, -1, -1, -1, -1],
    "quad8": [0, 2, 8, 6, 1, 5, 7, 3],
    "triangle6": [0, 2, 8, -1, 1, 5, 4, -1],
}
LINES = {"line": [0, 2, -1], "line3": [0, 2, 1]}
VTK_TYPES = {"quad": 9, "triangle": 5, "quad8": 23, "triangle6": 22, "line": 3, "line3": 21}


def model_of(*kinds):
    """One element of each kind, numbered from 11. Shell i carries i + 1 times one stress."""
    shells = np.array([SHELLS[kind] for kind in kinds if kind in SHELLS]).reshape(-1, 8)
    lines = np.array([LINES[kind] for kind in kinds if kind in LINES], int).reshape(-1, 3)
    n, m = len(shells), len(lines)
    s, b = np.zeros(n, int), np.zeros(m, int)
    results = CaseResults(np.outer(np.arange(n) + 1, [-50.0, 20.0, 7.0]), b * 0.0, s * 0.0)
    return Model(
        solver="none",
        nodes=Nodes(np.arange(9) + 1, np.zeros(9, int), POINTS),
        shells=Shells(np.arange(n) + 11, s, shells, s + 12.0, s * 0.0, s - 1, s - 1),
        lines=Lines(np.arange(m) + 11 + n, b, lines, b, np.zeros((m, 3)), np.zeros((m, 2, 3)), b - 1, b - 1),
        cases=(LoadCase("7", "Hogging", None, lambda: results),),
        units=parse_units("mm-N"),
    )


def convert(model, path):
    return convert_model(model, model.cases, path)


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_keeps_what_it_is_said_to_hold(tmp_path, suffix):
    chosen, path = FORMATS[suffix], tmp_path / f"model{suffix}"
    kinds = [kind for kind, number in VTK_TYPES.items() if number in chosen.cell_types]
    converted = convert(model_of(*kinds), path)
    assert list(tmp_path.iterdir()) == [path]
    mesh = meshio.read(path, chosen.writer.removesuffix("42") or None)
    assert sorted(block.type for block in mesh.cells) == sorted(kinds)
    assert any("bare mesh" in text for text in converted.warnings) != chosen.holds_arrays
    for at, block in enumerate(mesh.cells):
        nodes = [node for node in (SHELLS | LINES)[block.type] if node >= 0]
        assert mesh.points[block.data] == pytest.approx(POINTS[[nodes]])
        if chosen.holds_arrays:
            position = kinds.index(block.type)
            tensor = [0, 0, 0, 0, -50, 7, 0, 7, 20] if chosen.full_tensor else [0, -50, 20, 0, 7, 0]
            expected = np.array(tensor) * (position + 1 if block.type in SHELLS else np.nan)
            assert mesh.cell_data["element_id"][at].tolist() == [11 + position]
            assert mesh.cell_data["stress:7"][at][0] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "message"),
    [("a.stl", "quadrilaterals and line elements cannot"), ("a.svg", r"\.vtu"), ("a", "no suffix")],
)
def test_a_format_that_would_lose_elements_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        convert(model_of("quad", "triangle", "line"), tmp_path / name)
    assert not list(tmp_path.iterdir())


def two_instances():
    model = model_of("quad", "triangle")
    shells = replace(model.shells, ids=np.array([5, 5]), instance=np.array([0, 1]))
    return replace(model, shells=shells, instances=("PORT", "DÆK"))


def test_like_labels_are_told_apart_by_instance(tmp_path):
    convert(two_instances(), tmp_path / "a.VTU")
    mesh = pv.read(tmp_path / "a.VTU")
    assert mesh["element_id"].tolist() == [5, 5]
    assert mesh["instance"].tolist() == [0, 1]
    assert [mesh.field_data[f"instance:{name}"][0] for name in ("PORT", "DÆK")] == [0, 1]
    assert len(meshio.read(tmp_path / "a.VTU").cells) == 2


@pytest.mark.parametrize(("suffix", "blank"), [(".vtu", " "), (".vtk", "_")])
def test_a_case_id_may_hold_a_file_name(tmp_path, suffix, blank):
    model, case_id = model_of("quad"), 'R&D <b> "søgang":1'
    convert(replace(model, cases=(replace(model.cases[0], id=case_id),)), tmp_path / f"a{suffix}")
    assert f"stress:R_D{blank}_b_{blank}_søgang_:1" in pv.read(tmp_path / f"a{suffix}").cell_data


def test_the_inventory_names_an_element_with_its_instance():
    sections = {section.title: section.items for section in inventory(two_instances(), "mm-N")}
    assert sections["Instances"] == ["PORT: 1 shell", "DÆK: 1 shell"]
    assert "in element DÆK.5" in sections["Load cases"][0]


def test_a_shell_of_no_area_has_no_stress(tmp_path):
    model = model_of("quad", "triangle")
    model.shells.nodes[1, :3] = [0, 1, 2]
    converted = convert(model, tmp_path / "a.vtu")
    assert np.isnan(pv.read(tmp_path / "a.vtu")["stress:7"]).all(axis=1).tolist() == [False, True]
    assert "such as element 12" in converted.warnings[0]


def test_a_failed_write_leaves_the_earlier_file(tmp_path, monkeypatch):
    def fill_the_disk(_, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("fepost.output.conversion.save_grid", fill_the_disk)
    (tmp_path / "a.vtu").write_text("earlier")
    with pytest.raises(InputError, match="No space left"):
        convert(model_of("quad"), tmp_path / "a.vtu")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
