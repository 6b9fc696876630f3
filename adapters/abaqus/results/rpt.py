"""Field output reports of Abaqus/CAE in the annotated layout, `.rpt`."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from fepost.model.arrays import Floats
from fepost.model.files import ResultFile, decode, read_head
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import text
from fepost_adapters.abaqus.results.advice import WRITE_REPORT, NoStresses, cut_short
from fepost_adapters.abaqus.results.frames import Frame
from fepost_adapters.abaqus.results.reports import Source, report_frames
from fepost_adapters.abaqus.results.tables import VARIABLE_OF, Elements, Position, Rows, described_point

_TITLE = re.compile(rb"^(Field Output|Probe Values) Report", re.MULTILINE)
_SOURCE = re.compile(r"Source (\d+)$")
_SOURCE_FIELD = re.compile(r"(ODB|Step|Frame):(.*)")
_LOCATION = re.compile(r"Loc (\d+) *:.*from source (\d+)(?: *:(.*))?")
_REGION = re.compile(r"Field Output reported at (.+?) for (?:region|part): *(.*)")
_COLUMN = re.compile(r"@Loc +(\d+)")


@dataclass(frozen=True)
class Location:
    """The wanted columns of one `Loc`, by component label."""

    source: Source
    description: str
    columns: dict[str, int]


@dataclass
class Table:
    """The rows of one region, from `start` to `end` in the file."""

    region: str
    position: Position
    column_ends: list[int]
    locations: list[Location]
    start: int
    end: int = 0


def is_report(path: Path) -> bool:
    """Whether this is a field output or probe report."""
    return bool(_TITLE.search(read_head(path, 4096, text=True)))


def read_frames(deck: Deck, path: Path) -> list[Frame]:
    """The frames of a report, which may be several reports appended to each other."""
    file, elements = ResultFile(path), Elements(deck, path)
    by_source = defaultdict(list)
    for table in find_tables(file):
        elements.instance(table.region)
        for source in dict.fromkeys(location.source for location in table.locations):
            by_source[source].append(table)
    rows = {source: partial(_rows, file, elements, source) for source in by_source}
    return report_frames(path, {key: partial(elements.blocks, rows[key], by_source[key]) for key in rows})


def find_tables(file: ResultFile) -> list[Table]:
    """The tables that hold unaveraged stresses or section forces."""
    header = _Header()
    tables: list[Table] = []
    open_table = None
    for line in text.lines_of_words(file):
        if open_table:
            open_table.end = line.start
            # Abaqus follows every table with blank lines.
            ending = file.read(max(line.start - 3, 0), 3)
            if not line.text and not ending.replace(b"\r", b"").endswith(b"\n\n"):
                raise cut_short(file.path, "it ends inside a table")
            tables.append(open_table)
        open_table = header.take(line)
    if header.awaits_table:
        raise cut_short(file.path, "it ends before a table that it announces")
    if header.has_probe and not tables:
        raise NoStresses(
            "a probe report holds one component on one face, which gives no membrane stress",
            file=file.path,
            remedy=WRITE_REPORT,
        )
    return tables


class _Header:
    """Follows the lines of words, to know what each table holds."""

    def __init__(self) -> None:
        self.has_probe = self.awaits_table = False
        self._sources: dict[str, Source] = defaultdict(Source)
        self._locations: dict[str, tuple[Source, str]] = {}
        self._source = self._region = self._position = ""
        self._is_unaveraged = False
        self._recent: list[str] = []

    def take(self, line: text.Line) -> Table | None:
        """The table that starts after this line, if it is one to use."""
        whole = decode(line.text)
        words = whole.strip()
        titles, self._recent = self._recent, [*self._recent[-2:], whole]
        if title := _TITLE.match(line.text):
            self.has_probe |= title[1] == b"Probe Values"
            self.awaits_table = title[1] == b"Field Output"
            self._sources.clear()
            self._locations.clear()
            self._position = ""
        elif found := _SOURCE.match(words):
            self._source = found[1]
        elif found := _SOURCE_FIELD.match(words):
            known = self._sources[self._source]
            self._sources[self._source] = known._replace(**{found[1].lower(): found[2].strip()})
        elif found := _LOCATION.match(words):
            self._locations[found[1]] = self._sources[found[2]], found[3] or ""
        elif found := _REGION.match(words):
            self._position, self._region = found.groups()
            self._is_unaveraged, self.awaits_table = False, True
        elif words == "Not averaged":
            self._is_unaveraged = True
        elif words.startswith("---") and titles and _COLUMN.search(titles[-1]):
            self.awaits_table = False
            return self._table(titles, line.end)
        return None

    def _table(self, titles: list[str], start: int) -> Table | None:
        position = next((each for each in Position if each.value in self._position.lower()), None)
        if position is None or (position is Position.ELEMENT_NODES and not self._is_unaveraged):
            return None
        marks = list(_COLUMN.finditer(titles[-1]))
        leading = 1 if position is Position.CENTROID else 2
        columns: dict[str, dict[str, int]] = defaultdict(dict)
        for column, mark in enumerate(marks, leading):
            # Titles are right-aligned, and those of invariants hold blanks.
            for title in titles[:-1]:
                variable, _, label = title[: mark.end()].rpartition(" ")[2].partition(".")
                if VARIABLE_OF.get(label) == variable and mark[1] in self._locations:
                    columns[mark[1]][label] = column
        width = marks[0].end() // (leading + 1)
        ends = [width * (at + 1) for at in range(leading)] + [mark.end() for mark in marks]
        locations = [Location(*self._locations[number], labels) for number, labels in columns.items()]
        return Table(self._region, position, ends, locations, start) if locations else None


def table_rows(file: ResultFile, table: Table) -> Floats:
    """All the numbers of a table: element, point unless at the centroid, then the values."""
    return text.read_table(file, table.start, table.end, partial(text.fixed_rows, ends=table.column_ends))


def _rows(file: ResultFile, elements: Elements, source: Source, table: Table) -> Iterator[Rows]:
    numbers = table_rows(file, table)
    found = elements.find(elements.instance(table.region), numbers[:, 0])
    points = elements.points(table.position, found, numbers[:, 1])
    for location in table.locations:
        if location.source == source:
            section_point, fraction = described_point(location.description)
            yield Rows(
                position=table.position,
                elements=found,
                point=points,
                values={label: numbers[:, column] for label, column in location.columns.items()},
                section_point=section_point,
                fraction=fraction,
            )
