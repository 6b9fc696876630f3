"""The tables that `*El Print` writes to the `.dat` file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model import Fact, FactKind, IdIndex
from fepost.model.arrays import Floats, Ints
from fepost.model.files import ResultFile, decode, read_head
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import text
from fepost_adapters.abaqus.results.advice import REPORT_OR_PRINT, NoStresses, another_model, cut_short
from fepost_adapters.abaqus.results.file_mesh import names_of_type
from fepost_adapters.abaqus.results.frames import Block, Frame
from fepost_adapters.abaqus.results.tables import VARIABLE_OF, Elements, Position, Rows

_ASSUMED_NUMBERS = (
    "numbers the elements of the assembly in its own way and holds no map of them. They are taken to run "
    "through the instances in deck order, which was never confirmed: stresses may be on the wrong elements."
)
_BANNER = re.compile(rb"^ +Abaqus .*Date .*Time ", re.MULTILINE | re.IGNORECASE)
_STEP = re.compile(r"S T E P +(\d+)")
_INCREMENT = re.compile(r"INCREMENT +(\d+) SUMMARY")
_STEP_TIME = re.compile(r"STEP TIME COMPLETED +(\d+\.?\d*(?:E[-+]?\d+)?)")
_ELEMENT_COUNT = re.compile(r"NUMBER OF ELEMENTS IS +(\d+)")
_TABLE = "THE FOLLOWING TABLE IS PRINTED"
_TYPE = re.compile(r"ELEMENT TYPE (\w+)")
_POSITIONS = ("AT THE CENTROID", "AT THE INTEGRATION POINTS")
_FOOTNOTE = re.compile(rb" [A-Z]{2}(?= )")
_PAGE_BREAK = re.compile(rb"\n1[ \r]*(?=\n)")
_MAP_ROW = re.compile(rb"^ *(\d+) +(\d+) *([^\r\n]*)", re.MULTILINE)


class _Increment(NamedTuple):
    step: int = 0
    number: int = 1
    time: float | None = None


@dataclass
class _Table:
    position: Position
    element_type: str
    titles: list[str]
    start: int
    end: int = 0


def is_dat(path: Path) -> bool:
    """Whether this is the printed output of Abaqus, with or without tables."""
    return bool(_BANNER.search(read_head(path, 4096, text=True)))


def has_tables(path: Path) -> bool:
    """Whether a .dat prints stresses or section forces."""
    return bool(_Index(ResultFile(path)).tables)


def no_tables(path: Path) -> NoStresses:
    """The refusal of a .dat that prints neither stresses nor section forces."""
    return NoStresses(
        "the .dat file has no table of S, SF or SSAVG at centroids or integration points",
        file=path,
        remedy=REPORT_OR_PRINT,
    )


def read_frames(deck: Deck, path: Path) -> list[Frame]:
    """The frames of a .dat: every increment that has tables."""
    file = ResultFile(path)
    index = _Index(file)
    if not index.tables:
        raise no_tables(path)
    if not index.has_end:
        raise cut_short(path, "it lacks the closing lines of a job")
    # Abaqus may add elements of its own, but drops none.
    if index.element_count is not None and index.element_count < len(deck.element_ids):
        raise another_model(
            path, f"{index.element_count} elements against {len(deck.element_ids)} in the deck"
        )
    reader = _Reader(file, Elements(deck, path), index.element_map)
    remedy = "Use a report or the .odb export, or compare a few stresses of each instance with the viewer."
    assumed = Fact(FactKind.FOREIGN_RESULTS, path.name, f"{path.name} {_ASSUMED_NUMBERS}", remedy)
    return [
        Frame(
            step=increment.step,
            source=path,
            read=partial(reader.read, tables),
            increment=increment.number,
            step_time=increment.time,
            time_digits=3,
            facts=(assumed,) if reader.assumes_numbers else (),
        )
        for increment, tables in index.tables.items()
    ]


class _Index:
    """The index of a .dat: its tables by increment, from one pass over its lines of words."""

    def __init__(self, file: ResultFile) -> None:
        self.tables: dict[_Increment, list[_Table]] = defaultdict(list)
        self.has_end = False
        self.element_count: int | None = None
        self.element_map = b""
        increment, sentence, table = _Increment(), "", None
        maps_to_come = previous_end = 0
        for line in text.lines_of_words(file):
            words = " ".join(decode(line.text).split())
            if maps_to_come and (rows := file.read(previous_end, line.start - previous_end)).strip():
                # The nodes' map comes first.
                maps_to_come -= 1
                self.element_map = b"" if maps_to_come else rows
            previous_end = line.end
            if table and words in ("NOTE", "PT NOTE"):
                table.start = line.end
                continue
            if table:
                table.end = line.start
                self.tables[increment].append(table)
                table = None
            if words.startswith(_TABLE):
                sentence = words
            elif sentence and "FOOT-" in words:
                table, sentence = _table(sentence, words, line.end), ""
            elif found := _STEP.match(words):
                increment, sentence = _Increment(int(found[1])), ""
            elif found := _INCREMENT.match(words):
                increment, sentence = _Increment(increment.step, int(found[1])), ""
            elif found := _STEP_TIME.match(words):
                increment = increment._replace(time=float(found[1]))
            elif found := _ELEMENT_COUNT.match(words):
                self.element_count = int(found[1])
            elif words.startswith("GLOBAL TO LOCAL NODE AND ELEMENT MAPS"):
                maps_to_come = 2
            elif words.startswith(("THE ANALYSIS HAS BEEN COMPLETED", "JOB TIME SUMMARY")):
                # The input processor prints a time summary too, before any table.
                self.has_end = bool(self.tables)
            elif sentence:
                sentence += f" {words}"


def _table(sentence: str, title_line: str, start: int) -> _Table | None:
    is_in_element = any(words in sentence for words in _POSITIONS)
    titles = [title for title in title_line.split() if title != "FOOT-"]
    if not is_in_element or titles[:1] != ["ELEMENT"] or not VARIABLE_OF.keys() & titles:
        return None
    element_type = _TYPE.search(sentence)
    position = Position.POINTS if "PT" in titles else Position.CENTROID
    return _Table(position, element_type[1] if element_type else "", titles, start)


class _Reader:
    """Reads tables, and knows which element each printed number stands for."""

    def __init__(self, file: ResultFile, elements: Elements, element_map: bytes) -> None:
        self._file, self._elements = file, elements
        deck = elements.deck
        self.assumes_numbers = False
        numbers: Ints = deck.element_ids
        self._positions: Ints = np.arange(len(numbers))
        if deck.has_assembly and (rows := _MAP_ROW.findall(element_map)):
            numbers, self._positions = self._mapped(rows)
        elif deck.has_assembly:
            self._positions = np.lexsort((deck.element_ids, deck.element_instance))
            numbers = np.arange(1, len(numbers) + 1)
            self.assumes_numbers = not np.array_equal(deck.element_ids[self._positions], numbers)
        self._index = IdIndex(numbers)

    def _mapped(self, rows: list[tuple[bytes, bytes, bytes]]) -> tuple[Ints, Ints]:
        fields = np.array(rows)
        numbers, labels = fields[:, :2].astype(float).T
        positions = np.empty(len(rows), np.int64)
        names, which = np.unique(np.strings.strip(fields[:, 2]), return_inverse=True)
        for at, name in enumerate(names.tolist()):
            instance = self._elements.instance(decode(name) or "ASSEMBLY")
            positions[which == at] = self._elements.find(instance, labels[which == at])
        return np.minimum(numbers, 2**62).astype(np.int64), positions

    def read(self, tables: list[_Table]) -> Iterator[Block]:
        """The blocks of one increment."""
        return self._elements.blocks(self._rows, tables, omits_zero_rows=True)

    def _rows(self, table: _Table) -> Iterator[Rows]:
        def parse(data: bytes) -> Floats:
            return text.number_rows(_FOOTNOTE.sub(b"", _PAGE_BREAK.sub(b"", data)), len(table.titles))

        values = text.read_table(self._file, table.start, table.end, parse)
        columns = dict(zip(table.titles, values.T, strict=True))
        numbers = np.minimum(columns["ELEMENT"], 2**62).astype(np.int64)
        at = self._index.find(numbers)
        if (at < 0).any():
            raise another_model(self._file.path, f"the deck has no element {numbers[at.argmin()]}")
        found = self._positions[at]
        for name in np.unique(self._elements.deck.element_types[found]).tolist():
            printed = table.element_type or name
            if name not in names_of_type(printed):
                raise another_model(self._file.path, f"a table of {printed} lists elements of type {name}")
        points = self._elements.points(table.position, found, columns.get("PT", np.empty(0)))
        section_points = np.nan_to_num(columns.get("SEC", np.zeros(len(found)))).clip(0, 1e6).astype(int)
        for section_point in np.unique(section_points).tolist():
            rows = section_points == section_point
            yield Rows(
                position=table.position,
                elements=found[rows],
                point=points[rows],
                values={label: column[rows] for label, column in columns.items() if label in VARIABLE_OF},
                section_point=section_point,
            )
