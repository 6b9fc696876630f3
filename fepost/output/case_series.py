"""Each load case's results as a grid, and all of them as a series that ParaView steps through."""

import os
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from fepost.model import InputError
from fepost.output.vtu import save_grid
from fepost.results.fields import Field, cell_fields
from fepost.results.findings import Findings
from fepost.results.grid import Grid, findings_grid
from fepost.results.one_case import at_case
from fepost.results.utilisation import mode_names
from fepost.rules.registry import rule_set
from fepost.system.progress import Progress, no_progress
from fepost.system.staging import holds, require_folder, require_replaceable, staged_files

_CASE_FILE = re.compile(r"case-\d+\.vtu")
_CASE_MARK = b'Name="rules_title"'


def case_grid(findings: Findings, position: int) -> Grid:
    """The result mesh in one load case. `verdict` and `coverage` in its field data stay those of them all."""
    envelope, case = findings_grid(findings), findings.basis.cases[position]
    fields = cell_fields(at_case(findings, position))
    # A code must mean the same mode in every case, or the colours would change meaning between steps.
    modes = tuple(filter(None, mode_names(rule_set(findings.basis.rules))))
    codes = np.array([*map(modes.index, fields["mode"].names), -1], np.int32)
    fields["mode"] = Field(codes[fields["mode"].values], modes)
    texts = {**envelope.texts, "load_case": [case.id], "criterion": [case.criterion]}
    return replace(envelope, fields=fields.items(), texts=texts)


def time_steps(findings: Findings) -> list[int]:
    """The time step of each load case: its id if all are distinct whole numbers, else its place from 1."""
    ids = [case.id for case in findings.basis.cases]
    numbers = [int(each) for each in ids if re.fullmatch(r"[0-9]{1,9}", each)]
    return numbers if len(set(numbers)) == len(ids) else list(range(1, len(ids) + 1))


def case_folder(path: Path) -> Path:
    """The folder that holds the cases of the series `path`."""
    return path.with_name(f"{path.stem}-cases")


def save_case_series(findings: Findings, path: Path, progress: Progress = no_progress) -> None:
    """Write a .pvd file and its cases, one at a time. If that fails, what was there stays as it was."""
    if path.suffix.lower() != ".pvd" or os.path.isdir(path):  # noqa: PTH112 (unlike Path's, it never raises)
        raise InputError("this is not the name of a .pvd file", file=path, remedy="Give one, as cases.pvd.")
    folder, steps = case_folder(path), time_steps(findings)
    root = ElementTree.Element("VTKFile", type="Collection", version="1.0")
    collection = ElementTree.SubElement(root, "Collection")
    require_folder(path.parent)
    _require_earlier_export(folder)
    require_replaceable([path, *folder.glob("*")], [*findings.basis.files, findings.working.cases.path])
    with staged_files(path.parent, [path.name, folder.name]) as drafts:
        (drafts / folder.name).mkdir()
        for done, position in enumerate(np.argsort(steps).tolist()):
            progress("Writing load cases", done, len(steps))
            name = f"{folder.name}/case-{steps[position]:04}.vtu"
            save_grid(case_grid(findings, position), drafts / name)
            ElementTree.SubElement(collection, "DataSet", timestep=str(steps[position]), part="0", file=name)
        ElementTree.indent(root)
        ElementTree.ElementTree(root).write(drafts / path.name, encoding="utf-8", xml_declaration=True)
        _require_earlier_export(folder)


def _require_earlier_export(folder: Path) -> None:
    """Refuse a folder that holds more than an earlier series, since it is replaced whole."""
    if os.path.lexists(folder) and not (
        folder.is_dir()
        and os.access(folder, os.R_OK | os.X_OK)
        and all(_CASE_FILE.fullmatch(each.name) and holds(each, _CASE_MARK) for each in folder.iterdir())
    ):
        raise InputError(
            "the cases would replace this, which is not an earlier export alone",
            file=folder,
            remedy="Move it, or give the .pvd file another name.",
        )
