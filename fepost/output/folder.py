"""Writes a check's files so that the folder never mixes two runs."""

import os
from dataclasses import dataclass
from pathlib import Path

from fepost.model import InputError
from fepost.output.writers import FILE_NAMES, write_files
from fepost.results.findings import Findings
from fepost.results.stored import FILE_NAME, load_findings
from fepost.system.progress import Progress, no_progress
from fepost.system.staging import Inputs, holds, not_ours, require_folder, require_replaceable, staged_files

_SUMMARY_MARK = b"Buckling assessment by fepost"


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
    require_writable(folder, findings.basis.files)
    with staged_files(folder, list(FILE_NAMES)) as drafts:
        notes = write_files(findings, drafts, progress)
        files = tuple(folder / name for name in FILE_NAMES if (drafts / name).exists())
        require_writable(folder, findings.basis.files)  # the workbook may have been opened meanwhile
    return Written(files, notes)
