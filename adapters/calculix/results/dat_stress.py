"""Membrane and axial stresses from the integration points of a .dat file."""

from collections.abc import Iterator, Sequence

import numpy as np

from fepost.model import Fact, FactKind
from fepost.model.arrays import Bools, Ints
from fepost_adapters.calculix.results.dat_file import DatFile, ElementStresses, Table
from fepost_adapters.calculix.results.elements import Elements, Stresses
from fepost_adapters.calculix.results.refusals import another_model, cut_short

# B32R is absent: its points depend on the section.
_POINTS = {"S3": 2, "S4": 8, "S4R": 1, "S6": 9, "S8": 27, "S8R": 8, "B31": 8, "B31R": 1, "B32": 27}
# A chunk of text holds too few elements to be worth placing on its own.
_BATCH_ELEMENTS = 16384


class DatStresses:
    """Joins the tables of a .dat file to the deck's elements."""

    def __init__(self, dat: DatFile, elements: Elements) -> None:
        self._dat, self._elements = dat, elements
        deck = elements.deck
        self._shell_points, self._line_points = (
            np.select([types == name for name in _POINTS], list(_POINTS.values()), 0)
            for types in (deck.shell_types, deck.line_types)
        )
        # The user element U1 prints forces under the heading of stresses.
        self._prints_forces = np.char.startswith(deck.line_types.astype(str), "U")
        self._members: dict[str, tuple[Ints, Ints]] = {}

    def members(self, table: Table) -> tuple[Ints, Ints]:
        """The shells and lines in a table's set; none if the deck has no such set."""
        if table.element_set not in self._members:
            ids = self._elements.deck.element_sets.get(table.element_set, np.empty(0, int))
            shells, lines = self._elements.shells.find(ids), self._elements.lines.find(ids)
            self._members[table.element_set] = shells[shells >= 0], lines[lines >= 0]
        return self._members[table.element_set]

    def coverage(self, tables: Sequence[Table]) -> tuple[Bools, Bools]:
        """The shells and lines that the tables' sets hold."""
        model = self._elements.model
        shells, lines = np.zeros(len(model.shells), bool), np.zeros(len(model.lines), bool)
        for table in tables:
            in_shells, in_lines = self.members(table)
            shells[in_shells], lines[in_lines] = True, True
        return shells, lines

    def check_start(self, table: Table) -> None:
        """Refuse early if a table's first rows do not fit the deck."""
        if rows := next(self._batches(table), None):
            self._find(rows, table)

    def read(self, tables: Sequence[Table]) -> Stresses:
        """The stresses of one increment. Global rows win over local rows of the same element."""
        elements = self._elements
        stresses = elements.no_stresses()
        has_global = np.zeros(len(stresses.membrane), bool)
        has_local = np.zeros(len(stresses.membrane), bool)
        line_is_local = np.zeros(len(stresses.axial), bool)
        for table in tables:
            seen_shells, seen_lines = np.zeros_like(has_global), np.zeros_like(line_is_local)
            for rows in self._batches(table):
                shell, line = self._find(rows, table)
                tensor = rows.tensor
                seen_shells[shell[shell >= 0]], seen_lines[line[line >= 0]] = True, True

                use = np.flatnonzero(shell >= 0)
                use = use[rows.points[use] == self._shell_points[shell[use]]]
                use = use[~(rows.is_local[use] & has_global[shell[use]])]
                is_local = rows.is_local[use]
                stresses.membrane[shell[use]] = elements.membrane(shell[use], tensor.take(use, 1).T, is_local)
                has_global[shell[use]], has_local[shell[use]] = ~is_local, is_local

                line_is_local[line[(line >= 0) & rows.is_local]] = True
                use = np.flatnonzero((line >= 0) & ~rows.is_local)
                use = use[~self._prints_forces[line[use]]]
                stresses.axial[line[use]] = elements.axial(line[use], tensor.take(use, 1).T)
            stresses.facts += self._absences(table, seen_shells, seen_lines)

        unplaced = np.count_nonzero(line_is_local & np.isnan(stresses.axial))
        if has_local.any():
            unplaced += np.count_nonzero(has_local & np.isnan(elements.local_axes[:, 0, 0]))
        if unplaced:
            stresses.warnings.append(
                f"{self._dat.path.name}: {unplaced} elements have stresses in the axes of an *ORIENTATION "
                "that cannot be placed, so they have no stress. Add GLOBAL=YES to *EL PRINT."
            )
        return stresses

    def _batches(self, table: Table) -> Iterator[ElementStresses]:
        batch: list[ElementStresses] = []
        for rows in self._dat.read(table):
            batch.append(rows)
            if sum(len(each.ids) for each in batch) >= _BATCH_ELEMENTS:
                yield _joined(batch)
                batch = []
        if batch:
            yield _joined(batch)

    def _find(self, rows: ElementStresses, table: Table) -> tuple[Ints, Ints]:
        """Each element's position among the shells and among the lines, if it fits the deck."""
        elements, deck, path = self._elements, self._elements.deck, self._dat.path
        shell, line = elements.shells.find(rows.ids), elements.lines.find(rows.ids)
        others = rows.ids[(shell < 0) & (line < 0)]
        if len(others) and len(unknown := others[elements.every.find(others) < 0]):
            raise another_model(path, f"element {unknown[0]} is not in the deck")
        if len(beams := rows.ids[(line >= 0) & rows.is_labelled_shell]):
            raise another_model(path, f"element {beams[0]} is a shell here, but a beam in the deck")

        expected = np.zeros(len(shell), int)
        plain = np.flatnonzero(shell >= 0)
        plain = plain[~deck.model.is_unsupported[shell[plain]]]  # a laminate has points in each layer
        expected[plain] = self._shell_points[shell[plain]]
        expected[line >= 0] = self._line_points[line[line >= 0]]
        if len(wrong := np.flatnonzero((expected > 0) & (expected != rows.points))):
            at = wrong[0]
            kind = deck.shell_types[shell[at]] if shell[at] >= 0 else deck.line_types[line[at]]
            evidence = (
                f"element {rows.ids[at]} has {rows.points[at]} integration points, "
                f"but the deck's {kind} has {expected[at]}"
            )
            ends_file = table.end == self._dat.size and at == len(shell) - 1 > 0
            refusal = cut_short if ends_file and rows.points[at] < expected[at] else another_model
            raise refusal(path, evidence)
        return shell, line

    def _absences(self, table: Table, seen_shells: Bools, seen_lines: Bools) -> list[Fact]:
        model = self._elements.model
        shells, lines = self.members(table)
        # ccx drops an element that has no section.
        shells, lines = shells[model.shells.property[shells] >= 0], lines[model.lines.section[lines] >= 0]
        absent = np.concatenate(
            [model.shells.ids[shells[~seen_shells[shells]]], model.lines.ids[lines[~seen_lines[lines]]]]
        )
        if not len(absent):
            return []
        evidence = f"{len(absent)} elements of set {table.element_set} are missing, such as {absent[0]}"
        ids = self._elements.deck.element_sets[table.element_set]
        if table.end == self._dat.size and (ids[-1] in absent or ids.max() in absent):
            raise cut_short(self._dat.path, evidence)
        name, remedy = self._dat.path.name, "Run ccx on this deck again."
        return [
            Fact(FactKind.FOREIGN_RESULTS, name, f"{name} seems to be of another mesh: {evidence}.", remedy)
        ]


def _joined(batch: Sequence[ElementStresses]) -> ElementStresses:
    return ElementStresses._make(np.concatenate(parts, axis=-1) for parts in zip(*batch, strict=True))
