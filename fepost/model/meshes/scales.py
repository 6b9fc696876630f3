"""The units of a mesh, which it seldom states."""

from dataclasses import dataclass

import numpy as np

from fepost.model.errors import InputError
from fepost.model.meshes.cells import MeshCells
from fepost.model.model import Model
from fepost.model.units import Units, parse_units

_PLATING_MM = (0.5, 150.0)
# Element size over thickness. Points in metres or feet, taken for millimetres, fall below the first.
_IMPOSSIBLY_FINE, _SUSPICIOUSLY_FINE = 0.4, 4.0
_HOW_TO_NAME = (
    'If points and arrays share one system, name it, such as units="m-N". If the arrays are in mm and MPa, '
    'give the points\' unit alone, such as mesh.field_data["length_unit_mm"] = [1000].'
)


@dataclass(frozen=True)
class Scales:
    """A mesh's units: of its points, of thicknesses and profiles in mm (`size`), of stresses in MPa."""

    points: Units
    size: float
    stress: float
    assumption: str


def mesh_scales(cells: MeshCells, name: str | None) -> Scales:
    """A mesh's units, as it states them or as they are named; failing both, mm and MPa."""
    named = None if name is None else parse_units(name)
    if "length_unit_mm" in cells.field_data:
        length = _length_unit(cells)
        if named and not np.isclose(named.length, length):
            raise InputError(
                f"the units were given as {named.name}, but the mesh's `length_unit_mm` is {length:g}",
                remedy="Leave out the units, or mend that field array.",
            )
        text = f"Points in units of {length:g} mm (`length_unit_mm`); cell arrays in mm and MPa."
        return Scales(Units("mm-N" if length == 1 else f"points x {length:g} mm", length, 1.0), 1, 1, text)
    if named:
        return Scales(named, named.length, named.stress, f"Points and all cell arrays in {named.name}.")
    text = "Points and thicknesses in mm and stresses in MPa: the mesh names no units (units=)."
    return Scales(parse_units("mm-N"), 1, 1, text)


def _length_unit(cells: MeshCells) -> float:
    given = np.ravel(cells.field_data["length_unit_mm"])
    if given.size != 1 or given.dtype.kind not in "iuf" or not 0 < given[0] < np.inf:
        raise InputError("the field array `length_unit_mm` must hold one positive number")
    return float(given[0])


def size_warnings(model: Model) -> list[str]:
    """Refuse sizes that no ship has, since too small a panel or too thick a plate would pass."""
    known = np.isfinite(model.shells.thickness) & (model.shells.thickness > 0)
    if not known.any():
        raise InputError("no shell has a positive `thickness`", remedy="Give each shell's thickness in mm.")
    thickness = np.median(model.shells.thickness[known])
    size = np.sqrt(np.median(model.geometry.area[known]))
    finding = f"the typical shell comes to {size:.3g} mm across and {thickness:.3g} mm thick"
    if not _PLATING_MM[0] <= thickness <= _PLATING_MM[1] or size < _IMPOSSIBLY_FINE * thickness:
        raise InputError(f"{finding}, so the units must be wrong", remedy=_HOW_TO_NAME)
    return [f"Check the units: {finding}."] if size < _SUSPICIOUSLY_FINE * thickness else []
