"""Load cases from a mesh's `stress` and `pressure` arrays."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Floats
from fepost.model.errors import InputError
from fepost.model.facts import Fact, FactKind
from fepost.model.geometry import ShellGeometry, dot, norm
from fepost.model.loads import CaseResults, LoadCase
from fepost.model.meshes.cells import MeshCells

_FULL = [0, 3, 5, 3, 1, 4, 5, 4, 2]  # a 3 x 3 tensor from xx yy zz xy yz zx
_UPPER, _LOWER = [0, 4, 8, 1, 5, 2], [0, 4, 8, 3, 7, 6]
_FORM = "Give the membrane tensor in the global system, tension positive: xx yy zz xy yz zx, or 3 x 3."
# A stress on the shell's face above both of these is no membrane state.
_OUT_OF_PLANE_SHARE, _OUT_OF_PLANE_MPA = 0.25, 5.0
_PLAUSIBLE_PEAK_MPA = (1.0, 1e4)
_NO_PRESSURE = Fact(
    FactKind.UNREAD_LOAD,
    "pressure",
    "The mesh gives no lateral pressure.",
    "Add the cell array `pressure:<case>`, with zeros if there is none, or give [[pressure]] in the job.",
)


def mesh_cases(
    cells: MeshCells, geometry: ShellGeometry, scale: float
) -> tuple[tuple[LoadCase, ...], tuple[Fact, ...]]:
    """A case for each stress array, and facts about all. `scale` is the MPa in one unit of the arrays."""
    stresses, pressures = _by_case(cells, "stress"), _by_case(cells, "pressure")
    if not stresses:
        at_points = any(name.partition(":")[0] == "stress" for name in cells.point_arrays)
        raise InputError(
            "the mesh has no cell array `stress` or `stress:<case>`",
            remedy="Its stresses are point data; give them at each cell's centre." if at_points else _FORM,
        )
    if "pressure" in cells.arrays and len(stresses) > 1:
        raise InputError("`pressure` does not say which case it is of", remedy="Name it `pressure:<case>`.")
    for case, name in pressures.items():
        if case not in stresses:
            raise InputError(
                f"the cell array `{name}` belongs to no load case",
                remedy=f"Name it `pressure:<case>`, with one of {', '.join(stresses)}.",
            )
    for name in stresses.values():
        values = cells.arrays[name]
        if values.dtype.kind not in "iuf" or values.shape[1:] not in ((6,), (9,), (3, 3)):
            raise InputError(f"the cell array `{name}` is not a tensor", remedy=_FORM)
    cases = tuple(
        LoadCase(
            case,
            "",
            None,
            partial(_read, cells, geometry, scale, name, pressures.get(case, "")),
            () if case in pressures else (_NO_PRESSURE,),
        )
        for case, name in stresses.items()
    )
    return cases, _unit_facts(cells, stresses.values(), scale)


def _unit_facts(cells: MeshCells, names: Iterable[str], scale: float) -> tuple[Fact, ...]:
    """Stresses in GPa look like those of a structure that no case loads."""
    peak = 0.0
    for name in names:
        peak = np.fmax.reduce(abs(cells.arrays[name][cells.is_shell]), axis=None, initial=peak)
        if peak * scale >= _PLAUSIBLE_PEAK_MPA[0]:
            return ()
    text = f"The mesh's stresses come to {peak * scale:.3g} MPa at most, as if they were in GPa."
    remedy = "Give them in MPa, or name their system with `units`."
    return (Fact(FactKind.LOW_STRESSES, "stress", text, remedy, error=0.999),) if peak else ()


def _by_case(cells: MeshCells, kind: str) -> dict[str, str]:
    """The names of the arrays of one kind, by case id."""
    found: dict[str, str] = {}
    for name in cells.arrays:
        start, _, case = name.partition(":")
        if start == kind and found.setdefault(case or "1", name) != name:
            raise InputError(f"`{kind}` and `{kind}:1` are both load case 1", remedy="Rename one of them.")
    return found


def _read(cells: MeshCells, geometry: ShellGeometry, scale: float, stress: str, pressure: str) -> CaseResults:
    tensor = _six_components(cells.arrays[stress][cells.is_shell]) * scale
    full = tensor[:, _FULL]
    on_face, whole = norm(dot(full.reshape(-1, 3, 3), geometry.normal[:, None])), norm(full)
    # Stresses in element axes look like this, and projecting them would drop most of the load.
    is_odd = on_face > np.maximum(_OUT_OF_PLANE_SHARE * whole, _OUT_OF_PLANE_MPA)
    warnings = []
    if is_odd.any():
        warnings.append(
            f"`{stress}` does not lie in the plane of {is_odd.sum()} shell(s), first cell "
            f"{np.flatnonzero(cells.is_shell)[is_odd][0]}, which so count as having no stress. {_FORM}"
        )
    peak = np.fmax.reduce(whole)
    if peak < _PLAUSIBLE_PEAK_MPA[0] or peak > _PLAUSIBLE_PEAK_MPA[1]:
        warnings.append(f"Check the units: the highest stress in `{stress}` comes to {peak:.3g} MPa.")
    tensor[is_odd] = np.nan
    lateral = cells.numbers(pressure)[cells.is_shell] * scale if pressure else np.zeros(len(tensor))
    axial = np.full(cells.is_line.sum(), np.nan)
    return CaseResults(geometry.from_global(tensor), axial, _finite(lateral), tuple(warnings))


def _six_components(values: NDArray[Any]) -> Floats:
    values = _finite(values.astype(float).reshape(len(values), -1))
    return values if values.shape[1] == 6 else (values[:, _UPPER] + values[:, _LOWER]) / 2


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
