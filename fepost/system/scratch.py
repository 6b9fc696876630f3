"""Working folders that a later run can tell from those in use, and from anybody else's."""

import os
import re
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_MARK = "fepost.lock"


class Scratch:
    """A working folder with a lock that ends with the process, however that ends."""

    def __init__(self, path: Path, mark: int) -> None:
        self.path, self._mark = path, mark

    @classmethod
    def create(cls, parent: Path, prefix: str, mode: int = 0o777) -> "Scratch":
        # Not mkdtemp: on Windows its files keep their owner-only rights when they are moved out.
        path = parent.absolute() / f"{prefix}{uuid.uuid4().hex[:12]}"
        path.mkdir(mode)
        scratch = cls(path, -1)
        try:
            scratch._mark = os.open(path / _MARK, os.O_RDWR | os.O_CREAT, 0o666)
            with suppress(OSError):  # some network drives have no locks
                _lock(scratch._mark)
            os.write(scratch._mark, b"Once fepost has ended, its next run tidies this folder.\n")
        except BaseException:
            scratch.remove()
            raise
        return scratch

    @classmethod
    def abandoned(cls, parent: Path, prefix: str) -> Iterator["Scratch"]:
        """The working folders whose process has ended. In doubt, a folder counts as in use."""
        for path in list(parent.glob(f"{prefix}*")):
            scratch = cls(path, -1)
            try:
                if not re.fullmatch(r"[0-9a-f]{12}", path.name.removeprefix(prefix)) or path.is_symlink():
                    continue
                if not (path / _MARK).stat().st_size:  # not yet locked
                    continue
                scratch._mark = os.open(path / _MARK, os.O_RDWR)
                _lock(scratch._mark)
            except OSError:
                scratch.release()
            else:
                yield scratch

    def release(self) -> None:
        """Leave the folder to a later run."""
        mark, self._mark = self._mark, -1
        with suppress(OSError):
            os.close(mark)

    def remove(self) -> None:
        # The mark goes last, so that a removal that is cut short is taken up again.
        for folder in self.path.glob("*/"):
            shutil.rmtree(folder, ignore_errors=True)
        self.release()
        shutil.rmtree(self.path, ignore_errors=True)


def _lock(handle: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)


def system_cause(error: BaseException) -> str | None:
    """The system's words for a failed write, also where HDF5 buries them; None for any other error."""
    if isinstance(error, OSError | RuntimeError) and (number := re.search(r"errno = (\d+)", str(error))):
        return os.strerror(int(number[1]))
    return error.strerror or str(error) if isinstance(error, OSError) else None
