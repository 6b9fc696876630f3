"""From a mesh's cells and arrays to a model in N, mm and MPa."""

from dataclasses import replace
from typing import Any

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.errors import InputError
from fepost.model.mesh import Group, Lines, Nodes, Shells
from fepost.model.meshes.cases import mesh_cases
from fepost.model.meshes.cells import MeshCells, mesh_cells
from fepost.model.meshes.profiles import line_sections, web_directions
from fepost.model.meshes.scales import Scales, mesh_scales, size_warnings
from fepost.model.model import Model
from fepost.model.sections import Material, Property

_STEEL_MPA, _STEEL_POISSON = 206000.0, 0.3
_METALS_MPA = (40e3, 250e3)
_NO_CONSTRAINTS = (
    "A mesh has no constraints or ties: an edge of one shell alone is free unless a line cell lies on it, "
    "and no panel is mirrored at a plane of symmetry."
)
_LINES_SUPPORT = "Every line cell supports the plating along it, so the mesh must hold no dummy rods."


def mesh_model(mesh: Any, units: str | None = None) -> tuple[Model, tuple[str, ...]]:
    """The model of a PyVista or meshio mesh, and each assumption made for what the mesh does not say."""
    cells = mesh_cells(mesh)
    if "thickness" not in cells.arrays:
        raise InputError("the mesh has no cell array `thickness`", remedy="Add each shell's thickness in mm.")
    scales = mesh_scales(cells, units)
    shell, line = np.flatnonzero(cells.is_shell), np.flatnonzero(cells.is_line)
    ids = _integers(cells, "element_id", np.arange(len(cells.nodes)) + 1)
    instance, instances = _instances(cells)
    material, materials, of_materials = _materials(cells, scales)
    count, no_property = len(cells.points), np.zeros(len(ids), np.int32)
    model = Model(
        solver="mesh",
        nodes=Nodes(np.arange(count) + 1, np.zeros(count, np.int32), cells.points * scales.points.length),
        shells=Shells(
            ids=ids[shell],
            instance=instance[shell],
            nodes=cells.nodes[shell],
            thickness=cells.numbers("thickness")[shell] * scales.size,
            offset=np.zeros(len(shell)),
            material=material[shell],
            property=no_property[shell],
        ),
        materials=materials,
        properties=(Property(""),),
        instances=instances,
        groups={
            name.removeprefix("group:"): _group(cells.numbers(name), shell, line)
            for name in cells.arrays
            if name.startswith("group:")
        },
        units=scales.points,
    )
    doubts = size_warnings(model)
    cases, facts = mesh_cases(cells, model.geometry, scales.stress)
    section, sections = line_sections(cells, scales.size)
    lines = Lines(
        ids=ids[line],
        instance=instance[line],
        nodes=cells.nodes[line, :3],
        section=section,
        y_axis=web_directions(model, cells.nodes[line, :2]),
        offset=np.zeros((len(line), 2, 3)),
        material=material[line],
        property=no_property[line],
    )
    assumptions = [scales.assumption, *of_materials, _NO_CONSTRAINTS, *[_LINES_SUPPORT] * bool(len(line))]
    if "element_id" not in cells.arrays:
        assumptions.append("Elements are numbered from 1 in the order of the cells (`element_id`).")
    model = replace(model, lines=lines, sections=sections, cases=cases, warnings=tuple(doubts), facts=facts)
    return model, tuple(assumptions)


def _group(flags: Floats, shell: Ints, line: Ints) -> Group:
    return Group(np.flatnonzero(flags[shell] > 0), np.flatnonzero(flags[line] > 0))


def _integers(cells: MeshCells, name: str, default: Ints) -> Ints:
    if name not in cells.arrays:
        return default
    values = cells.numbers(name)
    if not ((values >= 0) & (values < 2**53) & (values == values.round())).all():
        raise InputError(f"the cell array `{name}` must hold whole numbers that are not negative")
    return values.astype(np.int64)


def _instances(cells: MeshCells) -> tuple[Ints, tuple[str, ...]]:
    none = np.zeros(len(cells.nodes), np.int32)
    if "instance" not in cells.arrays:
        return none, ("",)
    numbers, instance = np.unique(_integers(cells, "instance", none), return_inverse=True)
    names = {
        int(np.ravel(cells.field_data[key])[0]): key.removeprefix("instance:")
        for key in cells.field_data
        if key.startswith("instance:")
    }
    return instance, tuple(names.get(number, "" if names else str(number)) for number in numbers.tolist())


def _materials(cells: MeshCells, scales: Scales) -> tuple[Ints, tuple[Material, ...], list[str]]:
    """Each cell's material, the materials, and the assumptions."""
    modulus = cells.numbers("E", _STEEL_MPA / scales.stress) * scales.stress
    if len(odd := modulus[cells.is_shell & ((modulus < _METALS_MPA[0]) | (modulus > _METALS_MPA[1]))]):
        raise InputError(
            f"the cell array `E` comes to {odd[0]:g} MPa, which is neither steel nor aluminium",
            remedy="Give it in the unit of the stresses, or NaN for cells of another material.",
        )
    columns = [modulus, cells.numbers("nu", _STEEL_POISSON), cells.numbers("yield") * scales.stress]
    key = np.zeros(len(modulus), np.int64)
    for column in columns:
        distinct, code = np.unique(column, return_inverse=True)
        key = key * len(distinct) + code
    _, first, material = np.unique(key, return_index=True, return_inverse=True)
    values = np.stack(columns, axis=1)[first].tolist()
    materials = tuple(Material(f"of cell {at}", *row) for at, row in zip(first, values, strict=True))
    defaults = {
        "E": f"Young's modulus {_STEEL_MPA:g} MPa, that of steel (cell array `E`).",
        "nu": f"Poisson's ratio {_STEEL_POISSON:g} (cell array `nu`).",
    }
    return material, materials, [text for name, text in defaults.items() if name not in cells.arrays]
