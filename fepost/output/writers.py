"""Which files a check writes, and in what order. A writer is imported when its turn comes."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from fepost.assess.findings import Findings
from fepost.assess.progress import Progress
from fepost.output.csv_table import save_csv
from fepost.output.stored.layout import FILE_NAME
from fepost.view.picture import PictureError, start_picture

Writer = Callable[[Findings, Path], None]
PICTURE = "utilisation.png"


def _imported(module: str, function: str) -> Writer:
    return lambda findings, path: getattr(import_module(f"fepost.output.{module}"), function)(findings, path)


def _table(name: str) -> Writer:
    return lambda findings, path: save_csv(getattr(findings, name), path)


_WRITERS = {
    "summary.txt": _imported("summary", "save_summary"),
    **{f"{name}.csv": _table(name) for name in ("panels", "stiffeners", "pillars", "slenderness")},
    "panels.xlsx": _imported("workbook", "save_workbook"),
    FILE_NAME: _imported("stored", "save_findings"),
    "utilisation.vtu": _imported("vtu", "save_vtu"),
    "report.html": _imported("report.page", "save_report"),
}
FILE_NAMES = (*_WRITERS, PICTURE)


def write_files(findings: Findings, folder: Path, progress: Progress) -> tuple[str, ...]:
    """Write `FILE_NAMES` into an empty folder. Returns a note for each that could not be made."""
    progress("Writing", 0, len(FILE_NAMES))
    # Another process draws the picture while this one writes the rest.
    with start_picture(findings) as picture:
        for done, (name, write) in enumerate(_WRITERS.items()):
            progress(f"Writing {name}", done, len(FILE_NAMES))
            write(findings, folder / name)
        progress(f"Writing {PICTURE}", len(_WRITERS), len(FILE_NAMES))
        try:
            picture.save(folder / PICTURE)
        except PictureError as error:
            return (str(error),)
    return ()
