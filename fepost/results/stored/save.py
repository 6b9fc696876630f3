"""Writes findings into results.vtkhdf."""

import json
import math
import uuid
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from fepost.results.case_store import CaseStore
from fepost.results.findings import Findings
from fepost.results.grid import findings_grid, storable
from fepost.results.lookup import factorise
from fepost.results.stored import layout
from fepost.results.stored.layout import FORMAT_VERSION, ROOT, Kind
from fepost.system.hdf5 import writable_hdf5

_CHUNK_VALUES = 2**17
_CASE_CHUNK_VALUES = 2**14  # small, since `explain` reads one value of every case
_SETS = f"/{ROOT}/mesh/groups"  # there may be thousands, under names that HDF5 would take for paths
_JSON = f"/{ROOT}/basis"


def save_findings(findings: Findings, path: Path) -> None:
    """Write the grid for ParaView and PyVista, and beside it all that `load_findings` needs."""
    with writable_hdf5(path, new=True) as file:
        _save_grid(file.create_group("VTKHDF"), findings)
        _save(file, ROOT, _nodes(findings))
        file[ROOT].attrs.update(
            format_version=FORMAT_VERSION, program=version("fepost"), run=uuid.uuid4().hex
        )


def _nodes(findings: Findings) -> dict[str, Any]:
    def of(record: object, nodes: tuple[str, ...]) -> dict[str, Any]:
        return {node: getattr(record, layout.ATTRIBUTES.get(node, node)) for node in nodes}

    cases = [of(case, layout.CASE) for case in findings.basis.cases]
    entries = [of(entry, layout.ENTRY) for entry in findings.account.entries]
    return of(findings, layout.FINDINGS) | {
        "mesh": of(findings.mesh, layout.MESH),
        "basis": of(findings.basis, layout.BASIS) | {"cases": cases},
        "working": of(findings.working, layout.WORKING),
        "account": of(findings.account, layout.ACCOUNT) | {"entries": entries},
    }


def _save_grid(grid: h5py.Group, findings: Findings) -> None:
    source = findings_grid(findings)
    cells = source.cells()
    grid.attrs["Version"] = (2, 0)
    grid.attrs["Type"] = np.bytes_("UnstructuredGrid")
    counts = {"Points": cells.points, "Cells": cells.types, "ConnectivityIds": cells.nodes}
    for name, counted in counts.items():
        grid[f"NumberOf{name}"] = np.array([len(counted)], np.int64)
    for name, values in zip(("Points", "Offsets", "Connectivity", "Types"), cells, strict=True):
        _save_array(grid, name, values)

    of_cells, of_grid = grid.create_group("CellData"), grid.create_group("FieldData")
    texts = dict(source.texts)
    for name, field in source.fields:
        _save_array(of_cells, name, field.values)
        texts[f"{name}_names"] = field.names
    of_cells["utilisation"].attrs["Attribute"] = np.bytes_("Scalars")
    of_cells.attrs["Scalars"] = np.bytes_("utilisation")
    for name, lines in texts.items():
        if lines:
            # UTF-8 that is declared as ASCII: VTK's reader crashes on strings declared as UTF-8.
            encoded = [storable(line).encode() for line in lines]
            of_grid.create_dataset(name, data=encoded, dtype=h5py.string_dtype("ascii"))
    for name, number in source.numbers.items():
        of_grid[name] = [number]


def _save(parent: h5py.Group, name: str, value: Any) -> None:
    if isinstance(value, np.ndarray):
        if value.dtype.kind in "OU":
            _save_text(_group(parent, name, Kind.TEXT), value)
        else:
            _save_array(parent, name, _narrowed(value))
    elif isinstance(value, CaseStore):
        _save_cases(_group(parent, name, Kind.CASES), value)
    elif f"{parent.name}/{name}" == _SETS:
        group = _group(parent, name, Kind.SETS)
        _save(group, "names", list(value))
        _save(group, "sizes", np.array([len(each) for each in value.values()], int))
        _save(group, "members", np.concatenate([np.empty(0, int), *value.values()]))
    elif isinstance(value, Mapping) and f"{parent.name}/{name}" != _JSON:
        group = _group(parent, name, Kind.TABLE)
        for key, each in value.items():
            _save(group, key, each)
    elif value is not None:
        _save_json(parent, name, value)


def _group(parent: h5py.Group, name: str, kind: Kind) -> h5py.Group:
    group = parent.create_group(name, track_order=True)
    group.attrs["kind"] = kind.value
    return group


def _save_json(parent: h5py.Group, name: str, value: Any) -> None:
    """JSON, since HDF5's strings take no checksum, no zero byte and no undecodable file name."""
    text = json.dumps(value, default=lambda number: number.item())
    _save_array(parent, name, np.frombuffer(text.encode("ascii"), np.uint8)).attrs["kind"] = Kind.JSON.value


def _save_text(group: h5py.Group, column: NDArray[Any]) -> None:
    names, codes = factorise(column)
    _save(group, "codes", codes)
    _save(group, "names", names)


def _narrowed(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind != "i":
        return values
    bound = max(int(values.max(initial=0)), -int(values.min(initial=0)))
    return values.astype(np.min_scalar_type(-bound - 1), copy=False)


def _save_array(parent: h5py.Group, name: str, values: NDArray[Any]) -> h5py.Dataset:
    """A constant array is only the dataset's fill value, and takes no space."""
    if not values.size:
        return parent.create_dataset(name, values.shape, values.dtype)
    rest = values.shape[1:]
    # Equal chunks, or the last would be mostly padding.
    chunks = (math.ceil(len(values) / math.ceil(values.size / _CHUNK_VALUES)), *rest)
    first = values.flat[0]
    dataset = parent.create_dataset(
        name, values.shape, values.dtype, chunks=chunks, fletcher32=True, fillvalue=first
    )
    if not _is_all(values, first):
        dataset[...] = values
    return dataset


def _is_all(values: NDArray[Any], value: Any) -> bool:
    def holds(part: NDArray[Any]) -> bool:
        return bool((part == value).all() if value == value else np.isnan(part).all())

    return holds(values[::1000]) and holds(values)  # the sample settles most


def _save_cases(target: h5py.Group, store: CaseStore) -> None:
    """One case of one column at a time, so that memory does not grow with their number."""
    with store.opened() as source:
        for table, columns in source.items():
            group = target.create_group(table)
            for name, column in columns.items():
                if not column.size:
                    group.create_dataset(name, column.shape, column.dtype)
                    continue
                first, rows = column[0, 0], column.shape[1]
                chunks = (1, math.ceil(rows / math.ceil(rows / _CASE_CHUNK_VALUES)))
                copy = group.create_dataset(
                    name, column.shape, column.dtype, chunks=chunks, fletcher32=True, fillvalue=first
                )
                for case in range(len(column)):
                    if not _is_all(values := column[case], first):
                        copy[case] = values
