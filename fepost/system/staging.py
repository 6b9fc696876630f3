"""How every file is written: whole or not at all, and never over an input.

Drafts are made in a hidden folder beside their targets, so that each move is a rename. Before several are
moved, a journal lists them. While it exists the moves can be undone, after a hard kill by the next run.
"""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from fepost.model import InputError
from fepost.system.scratch import Scratch, system_cause

Inputs = Iterable[str | os.PathLike[str]]
ANOTHER_NAME = "Choose another name for the output (--out)."
_PREFIX = ".fepost-"
_NEW, _OLD, _JOURNAL = "new", "old", "journal.json"
_OWNER_FILES = ("~${}", ".~lock.{}#")  # what Excel and LibreOffice keep beside an open file
_HEAD_BYTES = 1 << 20
_TRIAL_BYTES = 1 << 16


def require_folder(folder: Path) -> None:
    """Refuse a folder that cannot take files, and clear up after a run that was killed in it."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    with _explained(folder):
        if not nearest.is_dir():
            raise InputError(
                "this is not a folder, so the output cannot be written", file=nearest, remedy=ANOTHER_NAME
            )
        if not os.access(nearest, os.W_OK | os.X_OK):
            raise InputError("this folder is read-only", file=nearest, remedy=ANOTHER_NAME)
        for scratch in Scratch.abandoned(folder, _PREFIX):
            _close(scratch)


def require_replaceable(paths: Iterable[Path], inputs: Inputs = ()) -> None:
    """Refuse to replace an input, under any name or link, a folder, or a file that is held open."""
    inputs = [Path(each) for each in inputs if os.path.exists(each)]  # noqa: PTH110 (it never raises)
    for path in filter(os.path.exists, paths):
        if any(map(path.samefile, inputs)):
            raise InputError("this is one of the input files", file=path, remedy=ANOTHER_NAME)
        if not path.is_file():
            kind = "folder" if path.is_dir() else "device"
            raise InputError(f"a {kind} has the name of a result file", file=path, remedy=ANOTHER_NAME)
        for owner in (path.with_name(pattern.format(path.name)) for pattern in _OWNER_FILES):
            if os.path.lexists(owner):
                raise InputError(
                    "the file is open in Excel or a similar program",
                    file=path,
                    remedy=f"Close it and run again. If it is not open, delete {owner.name} beside it.",
                )
        with _explained(path), _in_use(path):
            path.open("r+b").close()


def holds(path: Path, mark: bytes) -> bool:
    """Whether a file has `mark` near its start, which is how fepost knows its own."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return mark in stream.read(_HEAD_BYTES)
    return False


def not_ours(path: Path) -> InputError:
    """The refusal of a file that fepost did not write."""
    return InputError(
        "an output has this name, but this is not from an earlier run of fepost",
        file=path,
        remedy="Move it away, or name another folder with --out.",
    )


@contextmanager
def staged_files(folder: Path, names: Sequence[str]) -> Iterator[Path]:
    """A folder for drafts, which on success replace all `names`. A name without a draft is removed."""
    with _explained(folder), _made(folder), _scratch(folder) as work:
        yield work / _NEW
        _require_complete(work / _NEW)
        drafts = {name: _identity(work / _NEW / name) for name in names if (work / _NEW / name).exists()}
        (work / _OLD).mkdir()
        (work / "unfinished").write_text(json.dumps(drafts), encoding="ascii")
        (work / "unfinished").replace(work / _JOURNAL)
        # All go before any comes, so that the folder never mixes two runs.
        for name in names:
            if os.path.lexists(folder / name):
                with _in_use(folder / name):
                    (folder / name).replace(work / _OLD / name)
        for name in drafts:
            (work / _NEW / name).replace(folder / name)
        (work / _JOURNAL).unlink()


@contextmanager
def staged_file(path: Path, inputs: Inputs = (), *, make_folder: bool = False) -> Iterator[Path]:
    """The name for a draft, which on success replaces `path`."""
    require_folder(path.parent)
    require_replaceable([path], inputs)
    with _explained(path), _made(path.parent if make_folder else Path()), _scratch(path.parent) as work:
        draft = work / _NEW / (path.stem + path.suffix.lower())  # libraries know suffixes in lower case
        yield draft
        _require_complete(draft.parent)
        with _in_use(path):
            draft.replace(path)


def _require_complete(drafts: Path) -> None:
    """Refuse drafts that a full disk may have cut short in silence: such a file cannot grow either."""
    for draft in filter(Path.is_file, drafts.rglob("*")):
        size = draft.stat().st_size
        with draft.open("ab") as stream:
            stream.write(bytes(_TRIAL_BYTES))
        os.truncate(draft, size)


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    scratch = Scratch.create(folder, _PREFIX)
    try:
        (scratch.path / _NEW).mkdir()
        yield scratch.path
    finally:
        _close(scratch)


def _close(scratch: Scratch) -> None:
    """Undo unfinished moves. The folder stays for as long as it holds the only copy of a file."""
    try:
        if (scratch.path / _JOURNAL).exists():
            _undo(scratch.path)
        scratch.remove()
    except (OSError, ValueError) as error:
        raise InputError(
            f"the earlier results could not be put back ({system_cause(error) or error})",
            file=scratch.path / _OLD,
            remedy="They are kept here. Close programs that hold result files open, and run again.",
        ) from error
    finally:
        scratch.release()


def _undo(work: Path) -> None:
    """Put the earlier files back. It goes by what is on the disk, so it may be cut short and repeated."""
    folder = work.parent
    for name, identity in json.loads((work / _JOURNAL).read_bytes()).items():
        placed, draft = folder / name, work / _NEW / name
        if not draft.exists() and placed.exists() and _identity(placed) == identity:
            placed.replace(draft)
    for earlier in list((work / _OLD).iterdir()):
        if not os.path.lexists(folder / earlier.name):
            earlier.replace(folder / earlier.name)
    (work / _JOURNAL).unlink()


def _identity(path: Path) -> list[int]:
    """A file's size and time, which a rename keeps and an edit does not."""
    status = path.stat()
    return [status.st_size, status.st_mtime_ns]


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """Make the folder, and on failure leave none that was not there."""
    missing = list(takewhile(lambda path: not os.path.lexists(path), (folder, *folder.parents)))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    except BaseException:
        with suppress(OSError):
            for path in missing:
                path.rmdir()
        raise


@contextmanager
def _in_use(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise InputError(
            "the file is open in another program, such as Excel, or is read-only",
            file=path,
            remedy="Close it and run again, or choose another name for the output.",
        ) from error


@contextmanager
def _explained(target: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if (cause := system_cause(error)) is None:
            raise
        raise InputError(
            f"the output cannot be written ({cause})",
            file=target,
            remedy="Nothing was replaced. Choose a folder that exists, is writable and has free space.",
        ) from error
