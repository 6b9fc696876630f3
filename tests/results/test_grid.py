import numpy as np
import pytest
import pyvista as pv

from fepost.output.vtu import save_grid
from fepost.results.grid import Grid, findings_grid
from support.findings import strip_findings
from support.meshes import Mesh, rectangle


def test_every_cell_type_has_its_true_size():
    mesh = Mesh()
    for level, (triangles, quadratic) in enumerate([(0, 0), (1, 0), (0, 1), (1, 1)]):
        mesh.plate(rectangle(300, 200, (0, 0, level)), triangles=triangles, quadratic=quadratic)
    mesh.beams((0, 0, 0), (300, 0, 0))
    mesh.beams((0, 0, 2), (300, 0, 2), quadratic=True)
    model = mesh.model()
    grid = Grid(model.nodes.xyz, model.shells.nodes, model.lines.nodes).to_pyvista()
    assert [pv.CellType(each).name for each in grid.celltypes] == [
        "QUAD",
        *["TRIANGLE"] * 2,
        "QUADRATIC_QUAD",
        *["QUADRATIC_TRIANGLE"] * 2,
        "LINE",
        "QUADRATIC_EDGE",
    ]
    sizes = grid.compute_cell_sizes()
    assert sizes["Area"] == pytest.approx([6e4, 3e4, 3e4, 6e4, 3e4, 3e4, 0, 0])
    assert sizes["Length"][-2:] == pytest.approx([300, 300])


@pytest.mark.parametrize(("triangles", "column"), [(False, 7), (True, 6), (True, 4)])
def test_an_omitted_midside_node_lies_half_way(triangles, column):
    mesh = Mesh()
    mesh.plate(rectangle(300, 200), triangles=triangles, quadratic=True)
    model = mesh.model()
    partial = model.shells.nodes.copy()
    partial[0, column] = -1
    whole, completed = (
        Grid(model.nodes.xyz, nodes, model.lines.nodes).to_pyvista()
        for nodes in (model.shells.nodes, partial)
    )
    np.testing.assert_allclose(completed.get_cell(0).points, whole.get_cell(0).points)


def test_the_file_holds_results_and_basis(tmp_path):
    save_grid(findings_grid(strip_findings([0.5, np.nan, 1.25, 0.75])), tmp_path / "map.vtu")
    grid = pv.read(tmp_path / "map.vtu")
    texts = grid.field_data
    assert grid.active_scalars_name == "utilisation"
    np.testing.assert_array_equal(grid["utilisation"], [0.5, np.nan, 1.25, 0.75])
    assert list(grid["element_id"]) == [101, 102, 103, 104]
    assert list(texts["status_names"][grid["status"]]) == ["pass", "not assessed", "fail", "pass"]
    assert texts["reason_names"][grid["reason"][1]] == "laminate"
    assert [texts[name][0] for name in ("rules", "criterion", "verdict")] == ["s35", "AC-1", "fail"]
    assert texts["coverage"][0] == 0.75
    assert list(texts["assumptions"]) == ["No corrosion addition."]


def test_names_beyond_ascii_survive(tmp_path):
    findings = strip_findings([0.5], case="Übergang 船:1", warnings=["", 'Dæk <"1"> & 2'])
    save_grid(findings_grid(findings), tmp_path / "skrå.vtu")
    texts = pv.read(tmp_path / "skrå.vtu").field_data
    assert list(texts["case_names"]) == ["Übergang 船:1"]
    assert list(texts["warnings"]) == ["", 'Dæk <"1"> & 2']


@pytest.mark.parametrize("block", [8, 24, 2**18])
def test_the_file_holds_the_grid_that_vtk_builds(tmp_path, monkeypatch, block):
    monkeypatch.setattr("fepost.output.vtu._BLOCK_BYTES", block)  # many blocks, the last full or not
    findings = strip_findings([0.5, np.nan, 1.25, 0.75], stiffeners=[1.5])
    save_grid(findings_grid(findings), tmp_path / "map.vtu")
    read, built = pv.read(tmp_path / "map.vtu"), findings_grid(findings).to_pyvista()
    assert read.active_scalars_name == "utilisation"
    for part in ("points", "cells", "celltypes"):
        np.testing.assert_array_equal(getattr(read, part), getattr(built, part), strict=True)
    for part in ("cell_data", "field_data"):
        assert sorted(getattr(read, part)) == sorted(getattr(built, part))
        for name, values in getattr(built, part).items():
            np.testing.assert_array_equal(getattr(read, part)[name], values, strict=True)
