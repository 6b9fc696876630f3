"""The cells and arrays of either library's mesh, in one layout."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.errors import InputError

_TRIANGLE, _QUAD = (0, 1, 2), (0, 1, 2, 3)
# By VTK's cell type and number of nodes: the column of `Shells.nodes` or `Lines.nodes` that each goes to.
_SHELLS = {
    (5, 3): _TRIANGLE,
    (7, 3): _TRIANGLE,
    (7, 4): _QUAD,
    (8, 4): (0, 1, 3, 2),
    (9, 4): _QUAD,
    (22, 6): (0, 1, 2, 4, 5, 6),
    (34, 7): (0, 1, 2, 4, 5, 6),
    (23, 8): tuple(range(8)),
    (28, 9): tuple(range(8)),
}
_LINES = {(3, 2): (0, 1), (4, 2): (0, 1), (21, 3): (0, 1, 2)}
_POINT_TYPES = (1, 2)
_MESHIO_TYPES = {"vertex": 1, "line": 3, "line3": 21, "triangle": 5, "triangle6": 22, "triangle7": 34}
_MESHIO_TYPES |= {"polygon": 7, "pixel": 8, "quad": 9, "quad8": 23, "quad9": 28}
_SUPPORTED = "Keep only triangles, quadrilaterals and line elements, linear or quadratic."


@dataclass(frozen=True, eq=False)
class MeshCells:
    """A mesh's cells in its own order. Each row of `nodes` (n, 8) is laid out as in `Shells` or `Lines`."""

    points: Floats
    nodes: Ints
    is_shell: Bools
    is_line: Bools
    arrays: Mapping[str, NDArray[Any]]
    field_data: Mapping[str, Any]
    point_arrays: tuple[str, ...]

    def numbers(self, name: str, default: float = np.nan) -> Floats:
        """A copy of the cell array with one number per cell, or `default` throughout if there is none."""
        if name not in self.arrays:
            return np.full(len(self.nodes), default)
        values = self.arrays[name]
        if values.dtype.kind not in "biuf" or values.size != len(self.nodes):
            raise InputError(f"the cell array `{name}` does not hold one number per cell")
        return values.astype(float).reshape(-1)


def is_mesh(candidate: object) -> bool:
    """Whether this looks like a PyVista dataset or a meshio mesh."""
    return hasattr(candidate, "points") and hasattr(candidate, "cell_data")


def mesh_cells(mesh: Any) -> MeshCells:
    """Take a mesh apart. Cells other than shells, lines and points are refused, lest they go unseen."""
    take_apart = _of_pyvista if hasattr(mesh, "cast_to_unstructured_grid") else _of_meshio
    points, types, sizes, connectivity, arrays = take_apart(mesh)
    points = np.array(points, float)
    if not np.isfinite(points).all():
        raise InputError("the mesh has points that are not finite", remedy="Mend or remove them.")
    if ((connectivity < 0) | (connectivity >= len(points))).any():
        raise InputError("cells refer to points that the mesh lacks", remedy="Count the points from 0.")

    nodes, first = np.full((len(types), 8), -1, np.int32), np.cumsum(sizes) - sizes
    is_shell, is_line = np.zeros((2, len(types)), bool)
    for layouts, is_such in ((_SHELLS, is_shell), (_LINES, is_line)):
        for (kind, size), columns in layouts.items():
            at = np.flatnonzero((types == kind) & (sizes == size))
            nodes[at[:, None], columns] = connectivity[first[at, None] + np.arange(len(columns))]
            is_such[at] = True
    if len(odd := np.flatnonzero(~is_shell & ~is_line & ~np.isin(types, _POINT_TYPES))):
        raise InputError(
            f"{len(odd)} cell(s) are neither shells nor line elements; the first is cell {odd[0]}, "
            f"of VTK type {types[odd[0]]} with {sizes[odd[0]]} points",
            remedy=_SUPPORTED,
        )
    if not is_shell.any():
        raise InputError("the mesh has no triangles or quadrilaterals", remedy="Model the plating as shells.")
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    return MeshCells(points, nodes, is_shell, is_line, arrays, mesh.field_data, tuple(mesh.point_data))


_Parts = tuple[Floats, Ints, Ints, Ints, dict[str, NDArray[Any]]]


def _of_pyvista(mesh: Any) -> _Parts:
    grid = mesh.cast_to_unstructured_grid()
    arrays = {name: np.asarray(grid.cell_data[name]) for name in grid.cell_data}
    if not grid.n_cells:
        return grid.points, np.empty(0, int), np.empty(0, int), np.empty(0, int), arrays
    cells = grid.GetCells()
    sizes = np.diff(np.asarray(cells.GetOffsetsArray()))
    return grid.points, np.asarray(grid.celltypes), sizes, np.asarray(grid.cell_connectivity), arrays


def _of_meshio(mesh: Any) -> _Parts:
    blocks = mesh.cells
    for block in blocks:
        if block.type not in _MESHIO_TYPES:
            raise InputError(f"the mesh has cells of type {block.type}", remedy=_SUPPORTED)
    counts = [len(block.data) for block in blocks]
    arrays = {name: np.concatenate(parts) for name, parts in mesh.cell_data.items() if len(parts)}
    for name, parts in mesh.cell_sets.items():
        if not name.startswith("gmsh:"):  # those hold Gmsh's entities, not cells
            is_member = [
                np.isin(np.arange(count), [] if part is None else part)
                for count, part in zip(counts, parts, strict=True)
            ]
            arrays[f"group:{name}"] = np.concatenate(is_member)
    return (
        mesh.points,
        np.repeat(np.array([_MESHIO_TYPES[block.type] for block in blocks], int), counts),
        np.repeat(np.array([block.data.shape[1] for block in blocks], int), counts),
        np.concatenate([np.empty(0, int), *(block.data.ravel() for block in blocks)]).astype(np.int64),
        arrays,
    )
