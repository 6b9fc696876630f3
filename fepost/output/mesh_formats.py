"""The formats of `fepost convert`, what each can hold, and writing through meshio.

meshio's writers drop cells and arrays in silence, so only formats known to keep the mesh are offered.
"""

import io
from collections.abc import Collection
from contextlib import redirect_stderr
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.model import InputError
from fepost.results.grid import Grid

if TYPE_CHECKING:
    import meshio

# By VTK's number: meshio's name, the number of nodes, and the name in messages.
_CELLS = {
    5: ("triangle", 3, "triangles"),
    9: ("quad", 4, "quadrilaterals"),
    3: ("line", 2, "line elements"),
    22: ("triangle6", 6, "6-node triangles"),
    23: ("quad8", 8, "8-node quadrilaterals"),
    21: ("line3", 3, "3-node line elements"),
}
_ALL, _LINEAR, _FACES, _TRIANGLES = tuple(_CELLS), (5, 9, 3), (5, 9), (5,)
_FULL_TENSOR = [0, 3, 5, 3, 1, 4, 5, 4, 2]


@dataclass(frozen=True)
class MeshFormat:
    """A file format and what it can hold. `writer` is meshio's name for it; .vtu, written here, has none.

    A format with `full_tensor` has no symmetric tensor in VTK's order, and gets all nine components.
    A file of a format that `is_deck` may be somebody's model, so it is never replaced.
    """

    name: str
    writer: str
    cell_types: tuple[int, ...]
    holds_arrays: bool = False
    full_tensor: bool = False
    is_deck: bool = False
    options: dict[str, Any] = field(default_factory=dict)


# With its data inline, since meshio would name the companion file `.h5`, as Nastran names its results.
_XDMF = MeshFormat("XDMF", "xdmf", _LINEAR, True, True, options={"data_format": "XML"})
_NASTRAN = MeshFormat("Nastran", "nastran", _LINEAR, is_deck=True)
_MEDIT = MeshFormat("Medit", "medit", _LINEAR)
_PERMAS = MeshFormat("Permas", "permas", _LINEAR, is_deck=True)
FORMATS = {
    ".vtu": MeshFormat("VTK XML", "", _ALL, True),
    ".vtk": MeshFormat("legacy VTK", "vtk42", _ALL, True),  # VTK cannot read the integers of meshio's 5.1
    ".xdmf": _XDMF,
    ".xmf": _XDMF,
    ".med": MeshFormat("MED", "med", _ALL, True),
    ".msh": MeshFormat("Gmsh", "gmsh", _ALL, True, True),
    ".inp": MeshFormat("Abaqus", "abaqus", _ALL, is_deck=True),
    ".bdf": _NASTRAN,
    ".fem": _NASTRAN,
    ".nas": _NASTRAN,
    ".mdpa": MeshFormat("Kratos", "mdpa", _ALL, is_deck=True),
    ".post": _PERMAS,
    ".dato": _PERMAS,
    ".mesh": _MEDIT,
    ".meshb": _MEDIT,
    ".vol": MeshFormat("Netgen", "netgen", _LINEAR),
    ".obj": MeshFormat("OBJ", "obj", _FACES),
    ".ply": MeshFormat("PLY", "ply", _FACES),
    ".stl": MeshFormat("STL", "stl", _TRIANGLES, options={"binary": True}),
    ".off": MeshFormat("OFF", "off", _TRIANGLES),
}


def format_of(path: Path) -> MeshFormat:
    """The format that the suffix names."""
    if found := FORMATS.get(path.suffix.lower()):
        return found
    full, bare = (
        [suffix for suffix, each in FORMATS.items() if each.holds_arrays == holds] for holds in (True, False)
    )
    raise InputError(
        f"a shell model cannot be written as {path.suffix}" if path.suffix else "the name has no suffix",
        file=path,
        remedy=f"End --out with one of {' '.join(full)}, or for the mesh alone {' '.join(bare)}.",
    )


def require_cell_types(chosen: MeshFormat, present: Collection[int], path: Path) -> None:
    """Refuse a format that would lose elements."""
    if lost := [name for kind, (_, _, name) in _CELLS.items() if kind in {*present} - {*chosen.cell_types}]:
        raise InputError(
            f"the model's {' and '.join(lost)} cannot be written as {chosen.name}",
            file=path,
            remedy="End --out with .vtu, which holds every element.",
        )


def save_with_meshio(grid: Grid, chosen: MeshFormat, path: Path) -> None:
    """Write a grid through meshio, with the cells in one block per type, as its formats want them."""
    import meshio

    points, starts, nodes, types = grid.cells()
    blocks = {kind: rows for kind in _CELLS if len(rows := np.flatnonzero(types == kind))}
    cells = [
        (_CELLS[kind][0], nodes[starts[rows, None] + np.arange(_CELLS[kind][1])])
        for kind, rows in blocks.items()
    ]
    arrays = {}
    for name, each in grid.fields if chosen.holds_arrays else ():
        values = each.values
        if chosen.full_tensor and values.ndim == 2:
            values = values[:, _FULL_TENSOR]
        arrays[name.replace(" ", "_")] = [values[rows] for rows in blocks.values()]
    mesh = meshio.Mesh(points, cells, cell_data=arrays)
    if chosen.writer == "gmsh":
        _add_gmsh_entities(mesh)
    with redirect_stderr(io.StringIO()):  # remarks on integer widths and the like
        if chosen.writer == "med":  # through memory, since HDF5 crashes on a full disk
            meshio.write(image := io.BytesIO(), mesh, chosen.writer)
            path.write_bytes(image.getbuffer())
        else:
            meshio.write(path, mesh, chosen.writer, **chosen.options)


def _add_gmsh_entities(mesh: "meshio.Mesh") -> None:
    """Gmsh wants a geometric entity for each block of cells, and meshio makes only those that own a node."""
    entities = [(block.dim, tag) for tag, block in enumerate(mesh.cells, 1)]
    owners = np.tile(entities[0], (len(mesh.points), 1))
    owners[: len(entities)] = entities
    mesh.point_data["gmsh:dim_tags"] = owners
    for name in ("gmsh:geometrical", "gmsh:physical"):
        mesh.cell_data[name] = [np.full(len(block), tag) for tag, block in enumerate(mesh.cells, 1)]
