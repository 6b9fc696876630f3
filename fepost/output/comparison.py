"""A comparison of two runs as files: comparison.csv and comparison.vtu."""

import os
from pathlib import Path

import numpy as np

from fepost.model.arrays import Ints
from fepost.output.csv_table import save_csv
from fepost.output.vtu import save_grid
from fepost.results.fields import Field, encode
from fepost.results.findings import ResultMesh
from fepost.results.grid import Grid, findings_grid
from fepost.system.staging import Inputs, holds, not_ours, require_folder, require_replaceable, staged_files
from fepost.tools.compare.comparison import CHANGE_NAMES, Change, Comparison

_TABLE, _GRID = "comparison.csv", "comparison.vtu"
_MARKS = {_TABLE: b"utilisation_before", _GRID: b'Name="rules_before"'}


def require_comparison_folder(folder: Path, inputs: Inputs = ()) -> None:
    """Refuse a folder that cannot take a comparison. Creates nothing, so it can precede the long work."""
    require_folder(folder)
    require_replaceable([folder / name for name in _MARKS], inputs)
    for name, mark in _MARKS.items():
        if os.path.lexists(folder / name) and not holds(folder / name, mark):
            raise not_ours(folder / name)


def save_comparison(comparison: Comparison, folder: Path) -> tuple[Path, ...]:
    """Write both files into `folder`. If that fails, what was there stays as it was."""
    table = dict(comparison.table)
    for name in ("id_before", "id_after"):
        table[name] = np.where(table[name] < 0, np.nan, table[name])
    inputs = [*comparison.before.basis.files, *comparison.after.basis.files]
    require_comparison_folder(folder, inputs)
    with staged_files(folder, list(_MARKS)) as drafts:
        save_csv(table, drafts / _TABLE)
        save_grid(comparison_grid(comparison), drafts / _GRID)
    return folder / _TABLE, folder / _GRID


def comparison_grid(comparison: Comparison) -> Grid:
    """The grid of a comparison: the later mesh and the removed members, each cell at its gravest row."""
    table, old, new = comparison.table, comparison.before.mesh, comparison.after.mesh
    none = len(comparison.change)
    row, removed = np.full(len(new), none), np.full(len(old), none)
    for kind, pairs in comparison.pairs.items():
        of_kind = table["member"] == kind
        row = np.minimum(row, _first_row(table["id_after"], of_kind, getattr(new, f"{kind}_id")))
        lost = _first_row(table["id_before"], of_kind & (table["id_after"] < 0), pairs.lost_at)
        row[pairs.lost_cells] = np.minimum(row[pairs.lost_cells], lost)
        is_gone = of_kind & (comparison.change == Change.REMOVED)
        removed = np.minimum(removed, _first_row(table["id_before"], is_gone, getattr(old, f"{kind}_id")))

    gone = np.flatnonzero(removed < none)
    shells, lines = _nodes_of(old, gone, first_point=len(new.points))
    points = new.points
    if len(gone):
        points = np.concatenate([points, old.points * (old.length_unit / new.length_unit)])
    first_line = len(new.shell_nodes)
    row = np.concatenate(
        [row[:first_line], removed[gone[: len(shells)]], row[first_line:], removed[gone[len(shells) :]]]
    )
    kinds = encode(table["member"], tuple(comparison.pairs))
    fields = {
        "change": Field(np.append(comparison.change, Change.NOT_ASSESSED)[row], CHANGE_NAMES),
        "member": Field(np.append(kinds.values, -1)[row], kinds.names),
    }
    for name in ("id_before", "id_after", "utilisation_before", "utilisation_after", "difference"):
        fields[name] = Field(np.append(table[name], -1 if name.startswith("id") else np.nan)[row])
    runs = {"before": findings_grid(comparison.before), "after": findings_grid(comparison.after)}
    texts = {
        f"{name}_{when}": run.texts[name]
        for when, run in runs.items()
        for name in ("rules", "criterion", "verdict", "solver", "files")
    }
    shells, lines = np.vstack([new.shell_nodes, shells]), np.vstack([new.line_nodes, lines])
    numbers = {"length_unit_mm": new.length_unit}
    return Grid(points, shells, lines, fields.items(), texts, numbers, "difference")


def _first_row(ids: Ints, chosen: np.ndarray, wanted: Ints) -> Ints:
    """For each wanted id its first chosen row; one past the last row where it has none."""
    rows = np.flatnonzero(chosen & (ids >= 0))
    first = np.full(max(ids.max(initial=0), wanted.max(initial=0)) + 2, len(ids))
    np.minimum.at(first, ids[rows], rows)
    return first[wanted]


def _nodes_of(mesh: ResultMesh, cells: Ints, first_point: int) -> tuple[Ints, ...]:
    count = len(mesh.shell_nodes)
    blocks = mesh.shell_nodes[cells[cells < count]], mesh.line_nodes[cells[cells >= count] - count]
    return tuple(np.where(nodes < 0, -1, nodes + first_point) for nodes in blocks)
