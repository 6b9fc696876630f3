"""Shell and beam stresses from an Abaqus results file (.fil), read increment by increment."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from fepost.model import IdIndex, InputError
from fepost.model.arrays import Floats, Ints
from fepost.model.files import read_head
from fepost.model.geometry import cross
from fepost_adapters.abaqus.deck_data import Deck
from fepost_adapters.abaqus.results import file_mesh
from fepost_adapters.abaqus.results.advice import NoStresses, another_model
from fepost_adapters.abaqus.results.fil_mesh import match_elements, read_mesh
from fepost_adapters.abaqus.results.fil_records import POINT, START, RecordFile, Records, encoding_of
from fepost_adapters.abaqus.results.frames import Block, Frame, Variable
from fepost_adapters.abaqus.results.tables import COMPONENTS

_VARIABLES: dict[int, Variable] = {11: "S", 13: "SF", 83: "SSAVG"}
_DIRECTIONS = 85
# Integration point, centroid, element node. Elsewhere the values are a rebar's, or are not one element's.
_IN_ELEMENT = (0, 1, 2)
_NODAL_AVERAGE = 4
_EIGENVALUE_PROCEDURES = (41, 42)
_REQUEST = "Request S or SF with *El File, position=centroidal, directions=yes in each step."


def is_fil(path: Path) -> bool:
    """Whether the file starts as an Abaqus .fil does, in ASCII or binary."""
    return bool(encoding_of(read_head(path, 256))) or encoding_of(read_head(path, 256, text=True)) == "ascii"


def read_frames(deck: Deck, path: Path) -> list[Frame]:
    """The frames of a .fil, one per increment. The mesh is checked now, and stresses are read later."""
    file = RecordFile(path)
    numbers, elements, warnings = match_elements(deck, read_mesh(file), path)
    if not file.increments:
        raise NoStresses("the results file holds no increment", file=path, remedy=_REQUEST)
    reader = _Reader(deck, file, IdIndex(numbers), np.append(elements, -1))
    steps = {step.number: step for step in deck.steps}
    frames = []
    for (number, increment), (procedure, step_time, parts) in _increments(file).items():
        if number not in steps:
            raise another_model(path, f"they hold step {number}, which the deck lacks")
        step = steps[number]
        if step.load_cases:
            raise InputError(
                f"step {step.name} has load cases, which a .fil does not tell apart",
                file=path,
                remedy="Give the .odb instead, to be shown how to export it.",
            )
        frames.append(
            Frame(
                step=number,
                source=path,
                read=partial(reader.blocks, parts, with_directions=not step.nlgeom),
                increment=increment,
                step_time=step_time,
                is_mode=procedure in _EIGENVALUE_PROCEDURES,
                warnings=warnings,
            )
        )
    return frames


def _increments(file: RecordFile) -> dict[tuple[int, int], tuple[int, float, list[int]]]:
    """Procedure, step time and parts of the file, by step and increment."""
    found: dict[tuple[int, int], tuple[int, float, list[int]]] = {}
    first = np.array([0])
    for part in range(1, file.increments + 1):
        records = file.opening(part)
        procedure, step, increment = records.integers(first, 4, 3)[0].tolist()
        step_time = float(records.reals(first, 1, 1)[0, 0])
        found.setdefault((step, increment), (procedure, step_time, []))[2].append(part)
    return found


@dataclass(frozen=True, eq=False)
class _Reader:
    """Reads increments. `elements` gives the deck's element for each of `numbers`, and -1 at index -1."""

    deck: Deck
    file: RecordFile
    numbers: IdIndex
    elements: Ints

    def blocks(self, parts: list[int], *, with_directions: bool) -> list[Block]:
        blocks: list[Block] = []
        directions = np.full((len(self.deck.shell_elements), 3), np.nan)
        starts, averaged = 0, False
        for part in parts:
            for records in self.file.read(part):
                starts += len(records.find(START))
                headers = self._headers(records)
                averaged |= bool((headers.location == _NODAL_AVERAGE).any())
                blocks += self._blocks(records, headers)
                if with_directions:
                    self._note_directions(records, headers, directions)
        if starts != len(parts):
            raise InputError(
                "increments run into one another, so the file is not as Abaqus wrote it",
                file=self.file.path,
                remedy="Use the original file.",
            )
        if averaged and not blocks:
            raise InputError(
                "the stresses are averaged at the nodes, which mixes the plates that meet there",
                file=self.file.path,
                remedy=_REQUEST,
            )
        if np.isnan(directions).all():
            return blocks
        return [
            block if block.is_line else replace(block, direction=directions[block.elements])
            for block in blocks
        ]

    def _headers(self, records: Records) -> "_Headers":
        rows = records.find(POINT)
        number, _, section_point, location, _, direct, shear = records.integers(rows, 0, 7).T
        found = self.elements[np.where(np.isin(location, _IN_ELEMENT), self.numbers.find(number), -1)]
        shell, line = self.deck.shell_of[found], self.deck.line_of[found]
        return _Headers(rows, shell, line, section_point, location, direct, shear)

    def _blocks(self, records: Records, headers: "_Headers") -> Iterator[Block]:
        for key, variable in _VARIABLES.items():
            rows, above = headers.over(records.find(key))
            for is_line, positions in ((False, headers.shell), (True, headers.line)):
                if (is_on := positions[above] >= 0).any() and not (is_line and variable == "SSAVG"):
                    at, values = above[is_on], records.reals(rows[is_on], 0, 1 if is_line else 4)
                    yield Block(
                        elements=positions[at],
                        variable=variable,
                        components=_components(variable, values, headers, at),
                        is_line=is_line,
                        section_point=headers.section_point[at] if variable == "S" else 0,
                    )

    def _note_directions(self, records: Records, headers: "_Headers", directions: Floats) -> None:
        rows, above = headers.over(records.find(_DIRECTIONS))
        on_shell = headers.shell[above] >= 0
        shells, axes = headers.shell[above[on_shell]], records.reals(rows[on_shell], 0, 6)
        file_mesh.confirm_normals(self.deck, shells, cross(axes[:, :3], axes[:, 3:]), self.file.path)
        directions[shells] = axes[:, :3]


@dataclass(frozen=True, eq=False)
class _Headers:
    """The records that say which point the values after them belong to."""

    rows: Ints
    shell: Ints
    line: Ints
    section_point: Ints
    location: Ints
    direct_count: Ints
    shear_count: Ints

    def over(self, rows: Ints) -> tuple[Ints, Ints]:
        """Those of the records `rows` that have a header, and the position of each one's header."""
        above = np.searchsorted(self.rows, rows) - 1
        return rows[above >= 0], above[above >= 0]


def _components(variable: Variable, values: Floats, headers: _Headers, at: Ints) -> dict[str, Floats]:
    """The values by Abaqus's labels: a line element's one column, or three of a shell's four."""
    if variable != "S" or values.shape[1] == 1:
        return dict(zip(COMPONENTS[variable], values.T, strict=False))
    # The shear follows the direct components, of which S33 may be one.
    direct = headers.direct_count[at]
    values[~np.isin(direct, (2, 3)) | (headers.shear_count[at] < 1)] = np.nan
    shear = np.where(direct == 3, values[:, 3], values[:, 2])
    return {"S11": values[:, 0], "S22": values[:, 1], "S12": shear}
