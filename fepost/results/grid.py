"""A mesh with its fields, laid out for VTK: what a .vtu file holds and what PyVista is handed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results.account import State
from fepost.results.fields import Field, each_cell_field
from fepost.results.findings import STATUS_NAMES, Findings
from fepost.results.wording import entry_text

if TYPE_CHECKING:
    import pyvista as pv

# VTK's cell types by number of nodes.
_SHELL_TYPES = np.array([0, 0, 0, 5, 9, 0, 22, 0, 23], np.uint8)
_LINE_TYPES = np.array([0, 0, 3, 21], np.uint8)


class Cells(NamedTuple):
    """A mesh in VTK's layout: the nodes of all cells in one row, and where each cell starts in it."""

    points: Floats
    offsets: Ints
    nodes: Ints
    types: Ints


@dataclass(frozen=True, eq=False)
class Grid:
    """Shells, then line elements, with their fields. Nodes are laid out as in `Shells` and `Lines`.

    `fields` may be a generator, which spares a ship's memory but serves one use only. `texts` and `numbers`
    are the field data, which the names of a coded field `x` join as `x_names`.
    """

    points: Floats
    shell_nodes: Ints
    line_nodes: Ints
    fields: Iterable[tuple[str, Field]] = ()
    texts: Mapping[str, Sequence[str]] = field(default_factory=dict)
    numbers: Mapping[str, float | np.int32] = field(default_factory=dict)
    scalars: str = ""  # the field that a viewer shows first

    def cells(self) -> Cells:
        """The shells, then the line elements, as VTK's cells."""
        (points, shells), lines = _with_all_midside_nodes(self.points, self.shell_nodes), self.line_nodes
        shell_sizes, line_sizes = (shells >= 0).sum(axis=1), (lines >= 0).sum(axis=1)
        return Cells(
            points,
            np.concatenate([[0], shell_sizes, line_sizes]).cumsum(dtype=np.int64),
            np.concatenate([shells[shells >= 0], lines[lines >= 0]], dtype=np.int64),
            np.concatenate([_SHELL_TYPES[shell_sizes], _LINE_TYPES[line_sizes]]),
        )

    def to_pyvista(self) -> "pv.UnstructuredGrid":
        """The same grid as PyVista's."""
        import pyvista as pv
        from vtkmodules.util.numpy_support import numpy_to_vtk

        points, offsets, nodes, types = self.cells()
        grid = pv.UnstructuredGrid()
        grid.points = points
        grid.SetCells(numpy_to_vtk(types, deep=True), pv.CellArray.from_arrays(offsets, nodes, deep=True))
        for name, each in self.fields:
            grid.cell_data.set_array(each.values, name)
            _add_texts(grid, f"{name}_names", each.names)
        for name, lines in self.texts.items():
            _add_texts(grid, name, lines)
        for name, number in self.numbers.items():
            grid.field_data[name] = [number]
        if self.scalars:
            grid.set_active_scalars(self.scalars, preference="cell")
        return grid


def findings_grid(findings: Findings) -> Grid:
    """The result mesh: each cell's results, and in its field data what they rest on. It serves one use."""
    mesh, basis, fields = findings.mesh, findings.basis, each_cell_field(findings)
    texts: dict[str, Sequence[str]] = {
        "rules": [basis.rules],
        "rules_title": [basis.rules_title],
        "criterion": [basis.criteria],
        "verdict": [STATUS_NAMES[findings.verdict]],
        "open_entries": [entry_text(each) for each in findings.account.having(State.FAILED, State.OPEN)],
        "solver": [basis.solver],
        "files": basis.files,
        "model_units": [basis.units],
        "case_titles": [case.name for case in basis.cases],
        "case_criteria": [case.criterion for case in basis.cases],
        "assumptions": basis.assumptions,
        "warnings": basis.warnings,
    }
    numbers = {"coverage": findings.coverage, "length_unit_mm": mesh.length_unit}
    return Grid(mesh.points, mesh.shell_nodes, mesh.line_nodes, fields, texts, numbers, "utilisation")


def storable(text: str) -> str:
    """The text as valid UTF-8 without a zero byte, which would end it and shift the codes after it."""
    return text.replace("\0", " ").encode(errors="replace").decode()


def _add_texts(grid: "pv.UnstructuredGrid", name: str, texts: Sequence[str]) -> None:
    """Add field data of text. Through VTK, since PyVista reads UTF-8 but sets nothing beyond ASCII."""
    from vtkmodules.vtkCommonCore import vtkStringArray

    if not texts:
        return
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(storable(text))
    grid.GetFieldData().AddArray(array)


def _with_all_midside_nodes(points: Floats, nodes: Ints) -> tuple[Floats, Ints]:
    """The shells with each omitted mid-side node added half way: VTK has no partly quadratic cell."""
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
