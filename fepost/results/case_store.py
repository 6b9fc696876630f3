"""Every load case's results, kept on disk so that memory does not grow with their number."""

import tempfile
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from fepost.model import InputError
from fepost.system.hdf5 import writable_hdf5
from fepost.system.scratch import Scratch, system_cause

# The tables. Stored results know them by these names.
CHECKS, PILLARS = "rows", "pillars"
TABLE_OF = {"panel": CHECKS, "stiffener": CHECKS, "pillar": PILLARS}
_PREFIX = "fepost-cases-"


class CaseStore:
    """Tables in a group of an HDF5 file. Each column is a dataset (cases, rows); numbers are float32.

    The file is open only during a call, so that Windows lets a later run replace it.
    """

    def __init__(self, path: Path, group: str = "/") -> None:
        self.path, self.group = path, group

    @classmethod
    def temporary(cls) -> "CaseStore":
        """An empty store, whose file goes when it does, or after a hard kill with the next one."""
        with _explained():
            parent = Path(tempfile.gettempdir())
            for left in Scratch.abandoned(parent, _PREFIX):
                left.remove()
            scratch = Scratch.create(parent, _PREFIX, mode=0o700)
            store = cls(scratch.path / "cases.h5")
            weakref.finalize(store, scratch.remove)
            with writable_hdf5(store.path, new=True):
                return store

    @contextmanager
    def opened(self) -> Iterator[h5py.Group]:
        with h5py.File(self.path, "r", locking=False) as file:
            yield file[self.group]

    @contextmanager
    def writing(self, case_count: int) -> Iterator[Callable[[str, int, Mapping[str, NDArray[Any]]], None]]:
        """Gives a function that stores the columns of a table in one case. The file stays open meanwhile."""
        datasets: dict[str, h5py.Dataset] = {}

        def write(table: str, case: int, columns: Mapping[str, NDArray[Any]]) -> None:
            for name, values in columns.items():
                if values.dtype.kind == "f":
                    values = np.clip(values, -3e38, 3e38, out=np.empty(len(values), np.float32))
                with _explained():
                    if (key := f"{table}/{name}") not in datasets:
                        datasets[key] = group.create_dataset(key, (case_count, len(values)), values.dtype)
                    if len(values):
                        datasets[key][case] = values

        # The caller's own errors are no fault of the temporary folder.
        with ExitStack() as held:
            with _explained():
                group = held.enter_context(writable_hdf5(self.path, new=False))[self.group]
            yield write
            with _explained():
                held.close()

    def read(
        self, table: str, case: int | slice, row: int | slice = slice(None), names: tuple[str, ...] = ()
    ) -> dict[str, NDArray[Any]]:
        """The named columns, or all, of some cases and rows."""
        with self.opened() as group:
            return {name: np.asarray(group[table][name][case, row]) for name in names or group[table]}


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if (cause := system_cause(error)) is None:
            raise
        raise InputError(
            f"the load cases cannot be kept in the temporary folder ({cause})",
            file=tempfile.tempdir,
            remedy="Free some space there, or name another folder in the environment variable TMPDIR.",
        ) from error
