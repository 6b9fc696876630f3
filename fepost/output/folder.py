"""Writes a check's files so that the folder never mixes two runs."""

import os
from dataclasses import dataclass
from pathlib import Path

from fepost.assess.findings import Findings
from fepost.assess.progress import Progress, no_progress
from fepost.model import InputError
from fepost.output.csv_table import save_csv
from fepost.output.report.page import save_report
from fepost.output.staging import Inputs, holds, not_ours, require_folder, require_replaceable, staged_files
from fepost.output.stored import FILE_NAME, load_findings, save_findings
from fepost.output.summary import save_summary
from fepost.output.vtu import save_vtu
from fepost.output.workbook import save_workbook
from fepost.view.picture import PictureError, save_picture

_SUMMARY_MARK = b"Buckling assessment by fepost"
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


def require_writable(folder: Path, inputs: Inputs = ()) -> None:
    """Refuse a folder that cannot take the results. Creates nothing, so it can precede the long work."""
    require_folder(folder)
    present = [folder / name for name in _WRITERS if os.path.lexists(folder / name)]
    require_replaceable(present, inputs)
    # The summary, or failing that the stored results, vouch for the files beside them.
    summary = folder / "summary.txt"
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
    notes = []
    require_writable(folder, findings.basis.files)
    with staged_files(folder, list(_WRITERS)) as drafts:
        for done, (name, write) in enumerate(_WRITERS.items()):
            progress(f"Writing {name}", done, len(_WRITERS))
            try:
                write(findings, drafts / name)
            except PictureError as error:
                notes.append(str(error))
        files = tuple(folder / name for name in _WRITERS if (drafts / name).exists())
        require_writable(folder, findings.basis.files)  # the workbook may have been opened meanwhile
    return Written(files, tuple(notes))
