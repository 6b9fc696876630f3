"""Writing HDF5 so that a full disk is an error, and not a crash."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import h5py
from h5py import h5f, h5p


@contextmanager
def writable_hdf5(path: Path, *, new: bool) -> Iterator[h5py.File]:
    """Open an HDF5 file for writing, without buffers for its datasets.

    HDF5 empties those as it closes a dataset. If that fails, the process dies later of a segmentation fault.
    """
    access = h5p.create(h5p.FILE_ACCESS)
    access.set_sieve_buf_size(0)
    access.set_cache(0, 1, 0, 1.0)
    access.set_file_locking(False, True)  # network drives refuse locks
    # From this release of HDF5 on, all of a file's own bookkeeping has checksums.
    access.set_libver_bounds(h5f.LIBVER_V110, h5f.LIBVER_V110)
    name = os.fsencode(path)
    file = h5py.File(h5f.create(name, fapl=access) if new else h5f.open(name, h5f.ACC_RDWR, fapl=access))
    try:
        yield file
    except BaseException:
        with suppress(Exception):  # the first error tells the cause
            file.close()
        raise
    file.close()
