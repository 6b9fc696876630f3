"""A model's mesh and membrane stresses as one file for other programs."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fepost.model import InputError, LoadCase, Model
from fepost.model.arrays import Ints
from fepost.output.mesh_formats import MeshFormat, format_of, require_cell_types, save_with_meshio
from fepost.output.vtu import save_grid
from fepost.results.fields import Field
from fepost.results.grid import Grid
from fepost.results.policy import doubts
from fepost.results.wording import counted
from fepost.system.progress import Progress, no_progress
from fepost.system.staging import ANOTHER_NAME, require_folder, require_replaceable, staged_file

# VTK puts an array's name into its XML unescaped, and in MED a slash would start a group.
_UNFIT_FOR_A_NAME = re.compile(r'[&<>"/\x00-\x1f]')


@dataclass(frozen=True)
class Converted:
    """The outcome of a conversion: what the file holds, and what its reader should know."""

    contents: tuple[str, ...]
    warnings: tuple[str, ...]


def require_target(path: Path, inputs: Iterable[Path]) -> MeshFormat:
    """The format of `path`, if it may be written. Creates nothing, so it can precede the long work."""
    if os.path.isdir(path):  # noqa: PTH112 (unlike Path's, it never raises)
        raise InputError("this is a folder", file=path, remedy="Give --out a file name, such as model.vtu.")
    require_folder(path.parent)
    require_replaceable([path], inputs)
    chosen = format_of(path)
    if chosen.is_deck and os.path.lexists(path):
        raise InputError("an existing solver deck is never replaced", file=path, remedy=ANOTHER_NAME)
    return chosen


def convert_model(
    model: Model, cases: Sequence[LoadCase], path: Path, progress: Progress = no_progress
) -> Converted:
    """Write a model that is in N, mm and MPa. If that fails, what was at `path` stays as it was."""
    chosen = require_target(path, model.files)
    grid, warnings = mesh_grid(model), doubts(model)
    require_cell_types(chosen, np.unique(grid.cells().types).tolist(), path)
    contents = [f"{counted(len(model.shells), 'shell')}, {counted(len(model.lines), 'line element')}"]
    if model.units:
        origin = "inferred" if model.units.inferred else "as given"
        contents.append(f"Points in the model's own units ({model.units.name}, {origin})")
    if chosen.holds_arrays:
        grid, warnings = with_stresses(grid, model, cases, progress)
        contents += _array_texts(model, cases, chosen)
    else:
        warnings.append(
            f"The {chosen.name} file holds the bare mesh, numbered afresh: no element ids, thicknesses or "
            "stresses. A .vtu file keeps them."
        )
    progress(f"Writing {path.name}", 0, 0)
    with staged_file(path, model.files, make_folder=True) as draft:
        if chosen.writer:
            save_with_meshio(grid, chosen, draft)
        else:
            save_grid(grid, draft)
    return Converted(tuple(contents), tuple(dict.fromkeys(warnings)))


def mesh_grid(model: Model) -> Grid:
    """A model's mesh with its element ids, thicknesses and materials, in the file's own length unit."""
    if not len(model.shells) + len(model.lines):
        raise InputError(
            "the deck has no shells or line elements",
            file=model.files[0] if model.files else None,
            remedy="See what was skipped with `fepost info`.",
        )
    shells, lines = model.shells, model.lines
    length_unit = model.units.length if model.units else 1.0
    fields = {
        "element_id": _integers(shells.ids, lines.ids),
        "thickness": Field(np.append(shells.thickness, np.full(len(lines), np.nan))),
    }
    # Without these, a check of the converted mesh would take aluminium or a laminate for steel.
    is_plain = np.array([not each.unsupported for each in model.properties] + [True])
    material = np.where(
        is_plain[np.append(shells.property, lines.property)], np.append(shells.material, lines.material), -1
    )
    for name, attribute in (("E", "youngs_modulus"), ("nu", "poisson_ratio"), ("yield", "yield_stress")):
        fields[name] = Field(model.material_values(attribute, material))
    if any(model.instances):
        fields["instance"] = _integers(shells.instance, lines.instance)
    # Names go into the arrays' names, since meshio refuses a file that has an array of text.
    instances = {_array_name("instance", name): np.int32(n) for n, name in enumerate(model.instances) if name}
    numbers: dict[str, float | np.int32] = {"length_unit_mm": length_unit, **instances}
    return Grid(model.nodes.xyz / length_unit, shells.nodes, lines.nodes, fields.items(), numbers=numbers)


def _integers(of_shells: Ints, of_lines: Ints) -> Field:
    """A field of integers, in 32 bits where they suffice: not every reader takes 64."""
    values = np.concatenate([of_shells, of_lines])
    return Field(values.astype(np.int32) if values.max() < 2**31 else values)


def _array_name(kind: str, name: str) -> str:
    return f"{kind}:{_UNFIT_FOR_A_NAME.sub('_', name)}"


def with_stresses(
    grid: Grid, model: Model, cases: Sequence[LoadCase], progress: Progress = no_progress
) -> tuple[Grid, list[str]]:
    """The model's grid with a stress field for each case, and all warnings about the model and its cases."""
    fields, warnings, shells = dict(grid.fields), doubts(model), len(model.shells)
    if not cases:
        warnings.append(f"There are no stresses to write. {model.no_cases_remedy}".rstrip())
    for done, case in enumerate(cases):
        progress("Reading load cases", done, len(cases))
        results = case.read()
        tensor = np.full((shells + len(model.lines), 6), np.nan)
        tensor[:shells] = model.geometry.to_global(results.membrane)
        tensor[:shells][model.geometry.area <= 0] = np.nan  # it has no axes, and would read as unloaded
        fields[_array_name("stress", case.id)] = Field(tensor)
        warnings += doubts(results)
        if len(missing := np.flatnonzero(np.isnan(tensor[:shells]).any(axis=1))):
            warnings.append(
                f"Case {case.id} has no stress (NaN) for {counted(len(missing), 'shell')}, "
                f"such as element {model.element_label(model.shells, missing[0])}."
            )
    return replace(grid, fields=fields.items()), list(dict.fromkeys(warnings))


def _array_texts(model: Model, cases: Sequence[LoadCase], chosen: MeshFormat) -> list[str]:
    texts = ["element_id, thickness (mm), E and yield (MPa), nu"]
    if any(model.instances):
        # Only a .vtu file can store the names.
        texts.append("instance: " + ", ".join(f"{n} {name or '-'}" for n, name in enumerate(model.instances)))
    if cases:
        order = "3 x 3 by rows" if chosen.full_tensor else "xx yy zz xy yz zx"
        names = ", ".join(
            _array_name("stress", case.id) + (f" ({case.name})" if case.name else "") for case in cases
        )
        texts.append(f"{names}: global membrane stress, MPa, tension positive, {order}")
    return texts
