"""Shells and line elements as a PyVista grid, for files and viewers."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results.fields import Field, cell_fields
from fepost.results.findings import STATUS_NAMES, Findings

if TYPE_CHECKING:
    import pyvista as pv

# VTK's cell types by number of nodes.
_SHELL_TYPES = np.array([0, 0, 0, 5, 9, 0, 22, 0, 23], np.uint8)
_LINE_TYPES = np.array([0, 0, 3, 21], np.uint8)


class Cells(NamedTuple):
    """A mesh as VTK lays it out."""

    points: Floats
    offsets: Ints
    nodes: Ints
    types: Ints


def vtk_cells(points: Floats, shell_nodes: Ints, line_nodes: Ints) -> Cells:
    """The shells, then the line elements."""
    points, shell_nodes = _with_all_midside_nodes(points, shell_nodes)
    shell_sizes, line_sizes = (shell_nodes >= 0).sum(axis=1), (line_nodes >= 0).sum(axis=1)
    return Cells(
        points,
        np.concatenate([[0], shell_sizes, line_sizes]).cumsum(dtype=np.int64),
        np.concatenate([shell_nodes[shell_nodes >= 0], line_nodes[line_nodes >= 0]], dtype=np.int64),
        np.concatenate([_SHELL_TYPES[shell_sizes], _LINE_TYPES[line_sizes]]),
    )


def build_grid(
    points: Floats,
    shell_nodes: Ints,
    line_nodes: Ints,
    fields: Mapping[str, Field] | None = None,
    texts: Mapping[str, Sequence[str]] | None = None,
) -> "pv.UnstructuredGrid":
    """A grid of the shells, then the line elements, with nodes laid out as in `Shells` and `Lines`.

    `fields` become cell arrays. The names of a coded field `x` go into the field data as `x_names`, and
    so does each of `texts` under its own name.
    """
    import pyvista as pv
    from vtkmodules.util.numpy_support import numpy_to_vtk
    from vtkmodules.vtkCommonDataModel import vtkCellArray

    points, offsets, nodes, types = vtk_cells(points, shell_nodes, line_nodes)
    cells = vtkCellArray()
    cells.SetData(numpy_to_vtk(offsets, deep=True), numpy_to_vtk(nodes, deep=True))

    grid = pv.UnstructuredGrid()
    grid.points = points
    grid.SetCells(numpy_to_vtk(types, deep=True), cells)
    for name, field in (fields or {}).items():
        grid.cell_data.set_array(field.values, name)
        _add_texts(grid, f"{name}_names", field.names)
    for name, lines in (texts or {}).items():
        _add_texts(grid, name, lines)
    return grid


def findings_grid(findings: Findings) -> "pv.UnstructuredGrid":
    """The mesh with each cell's results, and in its field data what they rest on."""
    mesh, texts = findings.mesh, basis_texts(findings)
    grid = build_grid(mesh.points, mesh.shell_nodes, mesh.line_nodes, cell_fields(findings), texts)
    for name, number in basis_numbers(findings).items():
        grid.field_data[name] = [number]
    grid.set_active_scalars("utilisation", preference="cell")
    return grid


def basis_texts(findings: Findings) -> dict[str, Sequence[str]]:
    """The field arrays of text."""
    basis = findings.basis
    return {
        "rules": [basis.rules],
        "rules_title": [basis.rules_title],
        "criterion": [basis.criteria],
        "verdict": [STATUS_NAMES[findings.verdict]],
        "solver": [basis.solver],
        "files": basis.files,
        "model_units": [basis.units],
        "case_titles": [case.name for case in basis.cases],
        "case_criteria": [case.criterion for case in basis.cases],
        "assumptions": basis.assumptions,
        "warnings": basis.warnings,
    }


def basis_numbers(findings: Findings) -> dict[str, float]:
    """The field arrays of one number."""
    return {"coverage": findings.coverage, "length_unit_mm": findings.mesh.length_unit}


def storable(text: str) -> str:
    """Valid UTF-8 without a zero byte, which in a file would end the string and shift the codes after it."""
    return text.replace("\0", " ").encode(errors="replace").decode()


def _add_texts(grid: "pv.UnstructuredGrid", name: str, texts: Sequence[str]) -> None:
    """Through VTK, which stores UTF-8: PyVista reads that, but refuses to set anything beyond ASCII."""
    from vtkmodules.vtkCommonCore import vtkStringArray

    if not texts:
        return
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(storable(text))
    grid.GetFieldData().AddArray(array)


def _with_all_midside_nodes(points: Floats, nodes: Ints) -> tuple[Floats, Ints]:
    """VTK has no partly quadratic cell, so an omitted mid-side node is added half way along its edge."""
    if nodes[:, 4:].max(initial=-1) < 0:
        return points, nodes
    is_quadratic = nodes[:, 4:].max(axis=1, keepdims=True) >= 0
    shell, edge = np.nonzero(is_quadratic & (nodes[:, 4:] < 0) & (nodes[:, :4] >= 0))
    if not len(shell):
        return points, nodes
    end = nodes[shell, (edge + 1) % np.where(nodes[shell, 3] < 0, 3, 4)]
    nodes = nodes.copy()
    nodes[shell, 4 + edge] = len(points) + np.arange(len(shell))
    return np.concatenate([points, (points[nodes[shell, edge]] + points[end]) / 2]), nodes
