"""Finds the static element stresses and forces of an MSC Nastran HDF5 file, and reads them by slice."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fepost.model import InputError
from fepost.model.files import ResultFile, decode
from fepost_adapters.nastran.results.contents import (
    HEADING_LETTERS,
    PLIES,
    Block,
    Contents,
    Family,
    Heading,
    Reals,
    Rows,
    StoredElements,
    StoredGrids,
    membrane_of_fibres,
    most_compressive,
    pshell_thickness,
)
from fepost_adapters.nastran.results.refusals import cut_short, damaged

_STRESS, _FORCE = "NASTRAN/RESULT/ELEMENTAL/STRESS", "NASTRAN/RESULT/ELEMENTAL/ELEMENT_FORCE"
_FAMILIES: dict[str, Family] = {
    **dict.fromkeys(("QUAD4", "QUAD_CN", "QUAD4_CN", "QUADR"), Family.QUAD4),
    **dict.fromkeys(("TRIA3", "TRIAR"), Family.TRIA3),
    "QUAD8": Family.QUAD8,
    "TRIA6": Family.TRIA6,
    **dict.fromkeys(("BAR", "BARS"), Family.BAR),
    "BEAM": Family.BEAM,
    **dict.fromkeys(("ROD", "CONROD", "TUBE"), Family.ROD),
}
_STATIC = 1
_RUN_ROWS = 32768
# Deflate packs at most about 1000 to 1, so a table that claims more than this is not in the file.
_MAX_PACKING = 1100


class H5File:
    """An HDF5 file that is open only while it is read, by one thread at a time."""

    def __init__(self, path: Path) -> None:
        self.path, self._file, self._lock = path, ResultFile(path), threading.Lock()

    @contextmanager
    def opened(self) -> Iterator[Any]:
        """The root group. Whatever the library finds wrong with the file becomes an `InputError`."""
        import h5py

        try:
            with self._lock, h5py.File(self._file.stream, "r") as root:
                yield root
        except InputError:
            raise
        except (OSError, LookupError, ValueError, TypeError, RuntimeError, OverflowError) as error:
            if "truncated file" in str(error):
                raise cut_short(self.path, "it is smaller than its HDF5 header says") from error
            raise damaged(self.path, f"its HDF5 tables cannot be read ({error})") from error

    def table(self, root: Any, name: str) -> Any:
        """A table of named columns that lies in this file, or None if there is nothing of that name."""
        if name not in root:
            return None
        table = root[name]
        if getattr(table, "ndim", 0) != 1 or not table.dtype.names or table.is_virtual or table.external:
            raise damaged(self.path, f"{name} is not a table")
        if table.shape[0] * table.dtype.itemsize > _MAX_PACKING * self._file.size:
            raise damaged(self.path, f"{name} claims more rows than the file can hold")
        return table


def index_h5(path: Path) -> Contents:
    """The index of an HDF5 file: its blocks of stress and force by subcase."""
    file = H5File(path)
    contents = Contents(path, stored_model=partial(_stored_model, file))
    with file.opened() as root:
        if "NASTRAN" not in root:
            raise InputError(
                "this HDF5 file is not from MSC Nastran", file=path, remedy="Give the run's OP2 file instead."
            )
        table = file.table(root, "NASTRAN/RESULT/DOMAINS")
        if table is None:
            raise cut_short(path, "it holds no results")
        domains = {int(row["ID"]): (int(row["SUBCASE"]), int(row["ANALYSIS"])) for row in table[:]}
        for group in (_STRESS, _FORCE):
            for name in root.get(group, ()):
                _add_blocks(contents, file, root, group, str(name), domains)
        contents.headings = _headings(file.table(root, "NASTRAN/INPUT/PARAMETER/CASECC/SUBCASE"))
    return contents


def _headings(table: Any) -> dict[int, Heading]:
    if table is None or not {"SID", "LABEL", "SUBTITLE", "ESLSET"} <= set(table.dtype.names):
        return {}
    headings: dict[int, Heading] = {}
    for row in table[:]:
        texts = (decode(row[each].tobytes())[:HEADING_LETTERS].strip(" \0") for each in ("LABEL", "SUBTITLE"))
        label, subtitle = texts
        headings.setdefault(int(row["SID"]), Heading(label, subtitle, int(row["ESLSET"])))
    return headings


def _add_blocks(
    contents: Contents, file: H5File, root: Any, group: str, name: str, domains: dict[int, tuple[int, int]]
) -> None:
    family, is_force = _FAMILIES.get(name), group == _FORCE
    if family is None or (family is Family.BEAM and not is_force):
        contents.passed_over.add(PLIES if name.endswith("_COMP") else "results of other element types")
        return
    for domain, start, stop in _slices(file, root, f"{group}/{name}"):
        if domain not in domains:
            raise damaged(file.path, f"{group}/{name} has rows that belong to no subcase")
        subcase, analysis = domains[domain]
        if analysis == _STATIC:
            read = partial(_read_rows, file, group, name, domain, start, stop)
            contents.blocks.append(Block(subcase, family, is_force, read))
        else:
            contents.pass_over(subcase, analysis)


def _slices(file: H5File, root: Any, name: str) -> list[tuple[int, int, int]]:
    """Domain, first row and end of each case in a table."""
    table, index = file.table(root, name), file.table(root, f"INDEX/{name}")
    if index is None:
        domain = table.fields("DOMAIN_ID")[:]
        starts = np.flatnonzero(np.diff(domain, prepend=-1)).tolist()
        return [
            (int(domain[at]), at, end) for at, end in zip(starts, [*starts[1:], len(table)], strict=False)
        ]
    slices = [
        (int(r["DOMAIN_ID"]), int(r["POSITION"]), int(r["POSITION"]) + int(r["LENGTH"])) for r in index[:]
    ]
    if not all(0 <= start <= stop <= len(table) for _, start, stop in slices):
        raise cut_short(file.path, f"{name} has fewer rows than its index says")
    return slices


def _read_rows(file: H5File, group: str, name: str, domain: int, start: int, stop: int) -> Rows:
    family, count = _FAMILIES[name], stop - start
    ids, values = np.empty(count, np.int64), np.empty((count, 3) if family.is_shell else count)
    depth = np.empty(count) if family.is_shell and group == _STRESS else None
    with file.opened() as root:
        table = root[group][name]
        for at in range(0, count, _RUN_ROWS):
            run = table[start + at : min(start + at + _RUN_ROWS, stop)]
            if (run["DOMAIN_ID"] != domain).any():
                raise damaged(file.path, f"{group}/{name} does not agree with its index")
            rows = slice(at, at + len(run))
            ids[rows] = run["EID"]
            if depth is not None:
                depth[rows] = membrane_of_fibres(*_fibre(run, 1), *_fibre(run, 2), values[rows])
            elif family.is_shell:
                # These are the membrane forces; the moments are BMX, BMY and BMXY.
                values[rows] = np.stack([_centre(run, column) for column in ("MX", "MY", "MXY")], axis=1)
            elif family is Family.BEAM:
                values[rows] = np.minimum(run["AF"][:, 0], run["AF"][:, -1])
            else:
                values[rows] = _centre(run, "AF", "AX", "A", "AS")
    return most_compressive(ids, values) if name == "BARS" else Rows(ids, values, depth)


def _fibre(run: Any, n: int) -> tuple[Reals, list[Reals]]:
    stress = [_centre(run, f"X{n}"), _centre(run, f"Y{n}"), _centre(run, f"TXY{n}", f"XY{n}")]
    return _centre(run, f"FD{n}"), stress


def _centre(run: Any, *spellings: str) -> Reals:
    """A column by any of its names; where it has a value per corner too, the centre's comes first."""
    column = run[next((name for name in spellings if name in run.dtype.names), spellings[0])]
    return column if column.ndim == 1 else column[:, 0]


def _stored_model(file: H5File) -> list[StoredGrids | StoredElements]:
    stored: list[StoredGrids | StoredElements] = []
    with file.opened() as root:
        if (table := file.table(root, "NASTRAN/INPUT/NODE/GRID")) is not None:
            grids = table[:]
            grids = grids[grids["CP"] == 0]
            stored.append(StoredGrids(grids["ID"], grids["X"].reshape(len(grids), 3)))
        pshells: dict[int, float] = {}
        if (table := file.table(root, "NASTRAN/INPUT/PROPERTY/PSHELL")) is not None:
            pshells = {int(row["PID"]): float(row["T"]) for row in table[:]}
        for family in Family:
            for card in family.cards:
                if (table := file.table(root, f"NASTRAN/INPUT/ELEMENT/{card}")) is not None:
                    stored += _stored_elements(card, family, table[:], pshells)
    return stored


def _stored_elements(
    card: str, family: Family, rows: Any, pshells: dict[int, float]
) -> Iterator[StoredElements]:
    names = rows.dtype.names
    if "G" in names:
        grids = rows["G"][:, : family.corners].copy()
    elif "GA" in names:
        grids = np.stack([rows["GA"], rows["GB"]], axis=1)
    else:
        return
    thickness = np.full(len(rows), np.nan)
    if family.is_shell and "T" in names:
        thickness = pshell_thickness(rows["PID"], (rows["T"] > 0).any(axis=1), pshells)
    yield StoredElements(card, family, rows["EID"].copy(), grids, thickness)
