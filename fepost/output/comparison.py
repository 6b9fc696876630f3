"""A comparison of two runs as files: comparison.csv and comparison.vtu."""

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from fepost.assess.comparison import CHANGE_NAMES, Change, Comparison
from fepost.assess.fields import Field, encode
from fepost.assess.findings import ResultMesh
from fepost.model import InputError
from fepost.model.arrays import Ints
from fepost.output.case_series import _move_all
from fepost.output.csv_table import save_csv
from fepost.output.folder import require_writable
from fepost.output.grid import basis_texts, build_grid
from fepost.output.vtu import save_grid

if TYPE_CHECKING:
    import pyvista as pv

_FILES = "comparison.csv", "comparison.vtu"


def save_comparison(comparison: Comparison, folder: Path) -> tuple[Path, ...]:
    """Write both files into `folder`. If that fails, what was there stays as it was."""
    table = dict(comparison.table)
    for name in ("id_before", "id_after"):
        table[name] = np.where(table[name] < 0, np.nan, table[name])
    files = tuple(folder / name for name in _FILES)
    try:
        require_writable(folder)
        for path in filter(Path.is_dir, files):
            raise InputError("a folder has the name of a result file", file=path, remedy="Rename it.")
        folder.mkdir(parents=True, exist_ok=True)
        # On the same disk as the folder, so that a move is a rename.
        with tempfile.TemporaryDirectory(prefix=".fepost-", dir=folder, ignore_cleanup_errors=True) as temp:
            drafts = [Path(temp, name) for name in _FILES]
            save_csv(table, drafts[0])
            save_grid(comparison_grid(comparison), drafts[1])
            earlier = [(path, Path(temp, f"earlier-{path.name}")) for path in files if os.path.lexists(path)]
            _move_all([*earlier, *zip(drafts, files, strict=True)])
    except OSError as error:
        raise InputError(
            f"the comparison cannot be written ({error.strerror or error})",
            file=folder,
            remedy="Close programs that hold its files open, free some space, or choose another --out.",
        ) from error
    return files


def comparison_grid(comparison: Comparison) -> "pv.UnstructuredGrid":
    """The later mesh, and the removed members from the earlier one. A cell shows its most serious row."""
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
    texts = {
        f"{name}_{when}": basis_texts(run)[name]
        for when, run in (("before", comparison.before), ("after", comparison.after))
        for name in ("rules", "criterion", "verdict", "solver", "files")
    }
    grid = build_grid(
        points, np.vstack([new.shell_nodes, shells]), np.vstack([new.line_nodes, lines]), fields, texts
    )
    grid.field_data["length_unit_mm"] = [new.length_unit]
    grid.set_active_scalars("difference", preference="cell")
    return grid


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
