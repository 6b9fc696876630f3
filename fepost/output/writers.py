"""Which files a check writes, and in what order. A writer is imported when its turn comes."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

from fepost.output.csv_table import save_csv
from fepost.results.findings import Findings
from fepost.results.stored import FILE_NAME, save_findings
from fepost.system.progress import Progress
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
    FILE_NAME: save_findings,
    "utilisation.vtu": _imported("vtu", "save_vtu"),
    "report.html": _imported("report.page", "save_report"),
}
FILE_NAMES = (*_WRITERS, PICTURE)
# Their time goes into HDF5 and zlib, which let other Python threads run.
_ASIDE = (FILE_NAME, "utilisation.vtu")


def write_files(findings: Findings, folder: Path, progress: Progress) -> tuple[str, ...]:
    """Write `FILE_NAMES` into an empty folder. Returns a note for each that could not be made."""
    order = [*(name for name in _WRITERS if name not in _ASIDE), *_ASIDE, PICTURE]
    progress("Writing", 0, len(order))
    # Another process draws the picture meanwhile.
    with start_picture(findings) as picture:
        thread = ThreadPoolExecutor(1)
        try:
            aside = {name: thread.submit(_WRITERS[name], findings, folder / name) for name in _ASIDE}
            for done, name in enumerate(order):
                progress(f"Writing {name}", done, len(order))
                if name in aside:
                    aside[name].result()
                elif name == PICTURE:
                    picture.save(folder / name)
                else:
                    _WRITERS[name](findings, folder / name)
        except PictureError as error:
            return (str(error),)
        finally:
            thread.shutdown(cancel_futures=True)  # waits, so that nothing writes into a folder that is gone
    return ()
