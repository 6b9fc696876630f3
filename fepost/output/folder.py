"""Writes a check's files so that the folder never mixes two runs."""

import os
import tempfile
from dataclasses import dataclass
from pathlib import Path

from fepost.assess.findings import Findings
from fepost.assess.progress import Progress, no_progress
from fepost.model import InputError
from fepost.output.csv_table import save_csv
from fepost.output.report.page import save_report
from fepost.output.stored import FILE_NAME, save_findings
from fepost.output.summary import save_summary
from fepost.output.vtu import save_vtu
from fepost.output.workbook import save_workbook
from fepost.view.picture import PictureError, save_picture

_WRITERS = {
    "summary.txt": save_summary,
    "panels.csv": lambda findings, path: save_csv(findings.panels, path),
    "stiffeners.csv": lambda findings, path: save_csv(findings.stiffeners, path),
    "pillars.csv": lambda findings, path: save_csv(findings.pillars, path),
    "slenderness.csv": lambda findings, path: save_csv(findings.slenderness, path),
    "panels.xlsx": save_workbook,
    FILE_NAME: save_findings,
    "utilisation.vtu": save_vtu,
    "utilisation.png": save_picture,
    "report.html": save_report,
}


@dataclass(frozen=True)
class Written:
    """The files of one run. `notes` explains any that could not be made."""

    files: tuple[Path, ...]
    notes: tuple[str, ...] = ()


def require_writable(folder: Path) -> None:
    """Refuse a folder that cannot take the results. Creates nothing, so it can precede the long work."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError("this is not a folder", file=nearest, remedy="Name another folder with --out.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError("this folder is read-only", file=nearest, remedy="Name another with --out.")
    for name in _WRITERS:
        if (folder / name).is_dir():
            raise InputError(
                "a folder has the name of a result file",
                file=folder / name,
                remedy="Rename it, or name another folder with --out.",
            )


def write_outputs(
    findings: Findings, folder: str | os.PathLike[str], progress: Progress | None = None
) -> Written:
    """Write every file into `folder`. If that fails, what was there stays as it was."""
    folder, progress = Path(folder), progress or no_progress
    notes = []
    try:
        require_writable(folder)
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".fepost-", dir=folder, ignore_cleanup_errors=True) as temp:
            # On the same disk as the folder, so that a move is a rename.
            staging = Path(temp, "new")
            staging.mkdir()
            for done, (name, write) in enumerate(_WRITERS.items()):
                progress(f"Writing {name}", done, len(_WRITERS))
                try:
                    write(findings, staging / name)
                except PictureError as error:
                    notes.append(str(error))
            files = _move_into_place(staging, folder, aside=Path(temp))
    except OSError as error:
        raise InputError(
            f"the results cannot be written ({error.strerror or error})",
            file=folder,
            remedy="Close programs that hold its files open, free some space, or choose another --out.",
        ) from error
    return Written(files, tuple(notes))


def _move_into_place(staging: Path, folder: Path, aside: Path) -> tuple[Path, ...]:
    """All or nothing. Every earlier file goes, even one that this run has no successor for."""
    old = [(folder / name, aside / name) for name in _WRITERS if os.path.lexists(folder / name)]
    new = [(staging / name, folder / name) for name in _WRITERS if (staging / name).exists()]
    moved = []
    try:
        for source, target in old + new:
            source.replace(target)
            moved.append((source, target))
    except BaseException:
        for source, target in reversed(moved):
            target.replace(source)
        raise
    return tuple(target for _, target in new)
