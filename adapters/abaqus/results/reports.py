"""What the two layouts of a field output report share: how they name a frame."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from fepost.model import InputError
from fepost_adapters.abaqus.results.advice import WRITE_REPORT, NoStresses
from fepost_adapters.abaqus.results.frames import Block, Frame

_INCREMENT = re.compile(r"Increment\s+(\d+)(?::\s*Step Time\s*=\s*(\d+\.?\d*(?:E[-+]?\d+)?))?", re.IGNORECASE)
_LOAD_CASE = re.compile(r"Load Case\s*:\s*([^;]+)", re.IGNORECASE)


class Source(NamedTuple):
    """The output database, step and frame of some values, in the report's words."""

    odb: str = ""
    step: str = ""
    frame: str = ""


def report_frames(path: Path, readers: dict[Source, Callable[[], Iterable[Block]]]) -> list[Frame]:
    """The frames of a report, given the reader of each source."""
    if not readers:
        raise NoStresses(
            "the report has no table of S, SF or SSAVG components by element (values averaged at nodes mix "
            "the plates that meet there, and are not used)",
            file=path,
            remedy=WRITE_REPORT,
        )
    databases: dict[str, str] = {}
    for source in readers:
        if databases.setdefault(source.step, source.odb) != source.odb:
            raise InputError(
                f"step '{source.step}' comes from two jobs, {databases[source.step]} and {source.odb}",
                file=path,
                remedy="Write one report for each job.",
            )
    return [_frame(path, source, read) for source, read in readers.items()]


def _frame(path: Path, source: Source, read: Callable[[], Iterable[Block]]) -> Frame:
    increment, load_case = _INCREMENT.match(source.frame), _LOAD_CASE.search(source.frame)
    is_mode = source.frame.lower().startswith("mode")
    if not (increment or load_case or is_mode):
        raise InputError(
            f"frame '{source.frame}' of step '{source.step}' is neither an increment nor a load case",
            file=path,
            remedy="Report the last frame of a static step, or one of its load cases.",
        )
    return Frame(
        step=source.step,
        source=path,
        read=read,
        increment=int(increment[1]) if increment and not load_case else 1,
        load_case=load_case[1].strip() if load_case else "",
        step_time=float(increment[2]) if increment and increment[2] else None,
        time_digits=4,
        is_mode=is_mode,
        is_riks="arc length" in source.frame.lower(),
    )
