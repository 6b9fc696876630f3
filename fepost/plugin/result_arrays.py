"""The arrays of a result mesh, wherever it came from and whatever filters it went through."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError

if TYPE_CHECKING:
    import pyvista as pv


def cell_arrays(mesh: "pv.DataSet", *names: str) -> dict[str, NDArray[Any]]:
    """The values of these fields. A mesh that lacks one is no result mesh."""
    if missing := [name for name in names if name not in mesh.cell_data]:
        if not mesh.n_cells:
            raise InputError("the mesh has no cells", remedy="If a filter removed them all, widen it.")
        raise InputError(
            f"this is not a result mesh of fepost: it has no cell array `{missing[0]}`",
            remedy="Read utilisation.vtu or results.vtkhdf, or take fepost.check(mesh).mesh.",
        )
    return {name: np.asarray(mesh.cell_data[name]) for name in names}


def bare_grid(mesh: "pv.DataSet") -> "pv.UnstructuredGrid":
    """The mesh without its data. The field `cell` numbers the cells, to follow them through filters."""
    grid = mesh.cast_to_unstructured_grid().copy(deep=False)
    grid.clear_data()
    grid.cell_data["cell"] = np.arange(grid.n_cells)
    return grid


def field_texts(mesh: "pv.DataSet", name: str) -> list[str]:
    """The texts of this name in the field data; none if a filter has dropped them."""
    array = mesh.GetFieldData().GetAbstractArray(name)
    return [] if array is None else [array.GetValue(at) for at in range(array.GetNumberOfValues())]


def code_names(mesh: "pv.DataSet", name: str, codes: NDArray[Any]) -> NDArray[Any]:
    """The text of each code of the cell array `name`; `code 3` if the mesh has lost the names."""
    names = field_texts(mesh, f"{name}_names")
    names += [f"code {code}" for code in range(len(names), int(codes.max(initial=-1)) + 1)]
    return np.array([*names, ""], object)[codes]
