"""The folder of a check: which files it holds, written so that it never mixes two runs."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from fepost.model import InputError
from fepost.output.csv_table import save_csv
from fepost.output.summary import save_summary
from fepost.output.vtu import save_grid
from fepost.output.workbook import save_workbook
from fepost.results.findings import Findings
from fepost.results.grid import findings_grid
from fepost.results.stored import FILE_NAME, load_findings, save_findings
from fepost.system.progress import Progress, no_progress
from fepost.system.staging import Inputs, holds, not_ours, require_folder, require_replaceable, staged_files
from fepost.view.picture import PictureError, start_picture

_SUMMARY_MARK = b"Buckling assessment by fepost"
_SUMMARY, _WORKBOOK, _REPORT = "summary.txt", "panels.xlsx", "report.html"
_GRID, _PICTURE = "utilisation.vtu", "utilisation.png"
_TABLES = {f"{name}.csv": name for name in ("panels", "stiffeners", "pillars", "slenderness")}
FILE_NAMES = (_SUMMARY, *_TABLES, _WORKBOOK, FILE_NAME, _GRID, _REPORT, _PICTURE)


@dataclass(frozen=True)
class Written:
    """The files of one run. `notes` explains any that could not be made."""

    files: tuple[Path, ...]
    notes: tuple[str, ...] = ()


def require_writable(folder: Path, inputs: Inputs = ()) -> None:
    """Refuse a folder that cannot take the results. Creates nothing, so it can precede the long work."""
    require_folder(folder)
    present = [folder / name for name in FILE_NAMES if os.path.lexists(folder / name)]
    require_replaceable(present, inputs)
    # The summary, or failing that the stored results, vouch for the files beside them.
    summary = folder / _SUMMARY
    if summary in present:
        if not holds(summary, _SUMMARY_MARK):
            raise not_ours(summary)
    elif present:
        try:
            load_findings(folder / FILE_NAME)
        except InputError:
            raise not_ours(present[0]) from None


def write_outputs(
    findings: Findings, folder: str | os.PathLike[str], progress: Progress | None = None
) -> Written:
    """Write every file into `folder`. If that fails, what was there stays as it was."""
    folder, progress = Path(folder), progress or no_progress
    require_writable(folder, findings.basis.files)
    with staged_files(folder, list(FILE_NAMES)) as drafts:
        notes = _write_files(findings, drafts, progress)
        files = tuple(folder / name for name in FILE_NAMES if (drafts / name).exists())
        require_writable(folder, findings.basis.files)  # the workbook may have been opened meanwhile
    return Written(files, notes)


def _write_files(findings: Findings, folder: Path, progress: Progress) -> tuple[str, ...]:
    """Write `FILE_NAMES` into an empty folder. Returns a note for each that could not be made."""
    progress("Writing", 0, len(FILE_NAMES))
    # Meanwhile another process draws the picture, and a thread does what spends its time in HDF5 and zlib.
    # Leaving the block waits for that thread, so that nothing writes into a folder that is gone.
    with start_picture(findings) as picture, ThreadPoolExecutor(1) as thread:
        stored = thread.submit(save_findings, findings, folder / FILE_NAME)
        grid = thread.submit(save_grid, findings_grid(findings), folder / _GRID)
        try:
            from fepost.output.report.page import save_report  # slow to import, and few commands need it

            steps: dict[str, Callable[[Path], None]] = {
                _SUMMARY: partial(save_summary, findings),
                **{name: partial(save_csv, getattr(findings, table)) for name, table in _TABLES.items()},
                _WORKBOOK: partial(save_workbook, findings),
                _REPORT: partial(save_report, findings),
                FILE_NAME: lambda _: stored.result(),
                _GRID: lambda _: grid.result(),
                _PICTURE: picture.save,
            }
            for done, (name, write) in enumerate(steps.items()):
                progress(f"Writing {name}", done, len(steps))
                write(folder / name)
        except PictureError as error:
            return (str(error),)
        finally:
            grid.cancel()
    return ()
