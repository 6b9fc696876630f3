"""Every load case's results, kept on disk so that memory does not grow with their number."""

import os
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray


class CaseStore:
    """Tables in a group of an HDF5 file. Each column is a dataset (cases, rows); numbers are float32.

    The file is open only during a call, so that Windows lets a later run replace it.
    """

    def __init__(self, path: Path, group: str = "/") -> None:
        self.path, self.group = path, group

    @classmethod
    def temporary(cls) -> "CaseStore":
        """An empty store, whose file goes when it does."""
        handle, name = tempfile.mkstemp(prefix="fepost-", suffix=".h5")
        os.close(handle)
        store = cls(Path(name))
        weakref.finalize(store, store.path.unlink, missing_ok=True)
        h5py.File(name, "w").close()
        return store

    @contextmanager
    def opened(self, mode: str = "r") -> Iterator[h5py.Group]:
        with h5py.File(self.path, mode) as file:
            yield file[self.group]

    def write(self, table: str, case: int, case_count: int, columns: Mapping[str, NDArray[Any]]) -> None:
        with self.opened("r+") as group:
            for name, values in columns.items():
                kind = np.dtype(np.float32) if values.dtype.kind == "f" else values.dtype
                dataset = group.require_dataset(f"{table}/{name}", (case_count, len(values)), kind)
                dataset[case] = np.clip(values, -3e38, 3e38).astype(kind) if kind == np.float32 else values

    def read(
        self, table: str, case: int | slice, row: int | slice = slice(None), names: tuple[str, ...] = ()
    ) -> dict[str, NDArray[Any]]:
        """The named columns, or all, of some cases and rows."""
        with self.opened() as group:
            return {name: np.asarray(group[table][name][case, row]) for name in names or group[table]}
