"""Field output reports of Abaqus/CAE in the comma-separated layout."""

import codecs
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model.files import ResultFile, decode, read_head
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import text
from fepost_adapters.abaqus.results.advice import cut_short
from fepost_adapters.abaqus.results.frames import Frame
from fepost_adapters.abaqus.results.reports import Source, report_frames
from fepost_adapters.abaqus.results.tables import VARIABLE_OF, Elements, Position, Rows, described_point

_TITLES = re.compile(rb'\s*"?ODB Name"? *, *"?Step"? *, *"?Frame"? *, *"?Part Instance Name')
_FIELD = rb'( *"[^"\n]*" *|[^,\n]*),'
# Consecutive rows with the same database, step, frame and instance.
_RUN = re.compile(rb"\s*+(" + _FIELD * 4 + rb").*\n(?:\1.*\n)*+")
_BLANKS_BEFORE_QUOTE = re.compile(rb', +"')
_LABEL, _POINT, _SECTION_POINT = "Element Label", "IntPt", "Section Point"


@dataclass(frozen=True)
class _Run:
    titles: list[str]
    instance: int
    start: int
    end: int


def is_csv_report(path: Path) -> bool:
    """Whether this is a field output report with comma-separated values."""
    return bool(_TITLES.match(read_head(path, 4096, text=True)))


def read_frames(deck: Deck, path: Path) -> list[Frame]:
    """The frames of a report; its title line may come again, with other columns."""
    file, elements = ResultFile(path), Elements(deck, path)
    if file.read(file.size - 1, 1) != b"\n":
        raise cut_short(path, "it ends inside a row")
    by_source = defaultdict(list)
    titles: list[str] = []
    first = len(codecs.BOM_UTF8) if file.read(0, 3) == codecs.BOM_UTF8 else 0
    for offset, data in file.whole_lines(first, file.size, text.CHUNK_BYTES):
        at = 0
        while run := _RUN.match(data, at):
            at = run.end()
            if _TITLES.match(run[1]):
                titles = [_plain(title) for title in run[0].strip().splitlines()[-1].split(b",")]
            # The layout does not tell whether values at nodes were averaged.
            elif _LABEL in titles and "Node Label" not in titles and _components(titles):
                odb, step, frame, instance = (_plain(field) for field in run.groups()[1:])
                rows = _Run(titles, elements.instance(instance), offset + run.start(1), offset + at)
                by_source[Source(odb, step, frame)].append(rows)
        if data[at:].strip():
            raise text.unreadable(file, offset + at, "a row has too few columns")
    read = partial(elements.blocks, partial(_rows, file, elements))
    return report_frames(path, {key: partial(read, runs) for key, runs in by_source.items()})


def _plain(field: bytes) -> str:
    return decode(field).strip().strip('"').strip()


def _components(titles: list[str]) -> dict[str, int]:
    parts = (title.partition("-") for title in titles)
    return {label: at for at, (variable, _, label) in enumerate(parts) if VARIABLE_OF.get(label) == variable}


def _rows(file: ResultFile, elements: Elements, run: _Run) -> Iterator[Rows]:
    wanted = _components(run.titles)
    wanted |= {title: at for at, title in enumerate(run.titles) if title in (_LABEL, _POINT, _SECTION_POINT)}
    layout = [(f"unused{at}", "S1") for at in range(len(run.titles))]
    for name, at in wanted.items():
        layout[at] = (name, "S400" if name == _SECTION_POINT else "S40")
    data = _BLANKS_BEFORE_QUOTE.sub(b',"', file.read(run.start, run.end - run.start))
    try:
        fields = np.loadtxt(
            io.BytesIO(data), layout, comments=None, delimiter=",", quotechar='"', ndmin=1, encoding="latin1"
        )
        values = {name: text.numbers(fields[name]) for name in wanted if name != _SECTION_POINT}
    except ValueError:
        raise text.unreadable(file, run.start, "a row does not fit the column titles") from None
    found = elements.find(run.instance, values.pop(_LABEL))
    position = Position.POINTS if _POINT in values else Position.CENTROID
    points = elements.points(position, found, values.pop(_POINT, np.empty(0)))
    described = fields[_SECTION_POINT] if _SECTION_POINT in wanted else np.zeros(len(fields), "S1")
    # The descriptions are long and few, so comparing is much faster than sorting.
    remaining = np.ones(len(fields), bool)
    while remaining.any():
        description = described[remaining.argmax()]
        rows = described == description
        remaining &= ~rows
        section_point, fraction = described_point(decode(description))
        yield Rows(
            position=position,
            elements=found[rows],
            point=points[rows],
            values={label: column[rows] for label, column in values.items()},
            section_point=section_point,
            fraction=fraction,
        )
