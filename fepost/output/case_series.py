"""Each load case's results as a grid, and all of them as a series that ParaView steps through."""

import os
import re
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from fepost.assess.fields import Field, cell_fields
from fepost.assess.findings import Findings
from fepost.assess.one_case import at_case
from fepost.assess.progress import Progress, no_progress
from fepost.model import InputError
from fepost.output.grid import basis_numbers, basis_texts, build_grid
from fepost.output.vtu import save_grid
from fepost.rules.registry import rule_set

if TYPE_CHECKING:
    import pyvista as pv

_CASE_FILE = re.compile(r"case-\d+\.vtu")


def case_grid(findings: Findings, position: int) -> "pv.UnstructuredGrid":
    """The result mesh in one load case. `verdict` and `coverage` in its field data stay those of them all."""
    mesh, case = findings.mesh, findings.basis.cases[position]
    fields = cell_fields(at_case(findings, position))
    # A code must mean the same mode in every case, or the colours would change meaning between steps.
    modes = tuple(filter(None, rule_set(findings.basis.rules).modes))
    codes = np.array([*map(modes.index, fields["mode"].names), -1], np.int32)
    fields["mode"] = Field(codes[fields["mode"].values], modes)
    texts = basis_texts(findings) | {"load_case": [case.id], "criterion": [case.criterion]}
    grid = build_grid(mesh.points, mesh.shell_nodes, mesh.line_nodes, fields, texts)
    for name, number in basis_numbers(findings).items():
        grid.field_data[name] = [number]
    grid.set_active_scalars("utilisation", preference="cell")
    return grid


def time_steps(findings: Findings) -> list[int]:
    """Each case's id, if they are all distinct whole numbers; otherwise its place, counted from 1."""
    ids = [case.id for case in findings.basis.cases]
    numbers = [int(each) for each in ids if re.fullmatch(r"[0-9]{1,9}", each)]
    return numbers if len(set(numbers)) == len(ids) else list(range(1, len(ids) + 1))


def case_folder(path: Path) -> Path:
    """Where the cases of the series `path` go."""
    return path.with_name(f"{path.stem}-cases")


def save_case_series(findings: Findings, path: Path, progress: Progress = no_progress) -> None:
    """Write a .pvd file and its cases, one at a time. If that fails, what was there stays as it was."""
    if path.suffix.lower() != ".pvd" or os.path.isdir(path):  # noqa: PTH112 (unlike Path's, it never raises)
        raise InputError("this is not the name of a .pvd file", file=path, remedy="Give one, as cases.pvd.")
    folder, steps = case_folder(path), time_steps(findings)
    root = ElementTree.Element("VTKFile", type="Collection", version="1.0")
    collection = ElementTree.SubElement(root, "Collection")
    try:
        _require_replaceable(folder)
        path.parent.mkdir(parents=True, exist_ok=True)
        # On the same disk as the target, so that each move is a rename.
        with tempfile.TemporaryDirectory(prefix=".fepost-", dir=path.parent) as temp:
            cases, index = Path(temp, "cases"), Path(temp, "index")
            cases.mkdir()
            for done, position in enumerate(np.argsort(steps).tolist()):
                progress("Writing load cases", done, len(steps))
                name = f"case-{steps[position]:04}.vtu"
                save_grid(case_grid(findings, position), cases / name)
                entry = {"timestep": str(steps[position]), "part": "0", "file": f"{folder.name}/{name}"}
                ElementTree.SubElement(collection, "DataSet", entry)
            ElementTree.indent(root)
            ElementTree.ElementTree(root).write(index, encoding="utf-8", xml_declaration=True)
            earlier = [(folder, Path(temp, "earlier"))] if folder.exists() else []
            _move_all([*earlier, (cases, folder), (index, path)])
    except OSError as error:
        raise InputError(
            f"the series cannot be written ({error.strerror or error})",
            file=path,
            remedy="Close programs that hold its files open, free some space, or choose another name.",
        ) from error


def _require_replaceable(folder: Path) -> None:
    """The folder is replaced whole, so it may hold nothing but an earlier series."""
    if os.path.lexists(folder) and not (
        folder.is_dir()
        and all(_CASE_FILE.fullmatch(each.name) and each.is_file() for each in folder.iterdir())
    ):
        raise InputError(
            "the cases would replace this, which is not an earlier export alone",
            file=folder,
            remedy="Move it, or give the .pvd file another name.",
        )


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
