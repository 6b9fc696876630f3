"""Reads the load cards of a deck into terms. What differs between the solvers is left to a subclass."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fepost.model import Fact, FactKind
from fepost.model.arrays import Floats, Ints
from fepost_adapters.keyword.amplitudes import amplitude_of, read_amplitudes
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import parse_number
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.history import History
from fepost_adapters.keyword.loads.terms import Action, Slot, Source, Term
from fepost_adapters.keyword.sets import Sets
from fepost_adapters.keyword.surfaces import Surface
from fepost_adapters.keyword.table import MAX_FIELD_LENGTH, Table

# The name of a set, or "" for all that are named by number; the members; their numbers, as in `Term`.
Region = tuple[str, Ints, Floats]
_CUT_MATTERS = 0.01  # of the greatest magnitude on the card


@dataclass(frozen=True, eq=False)
class LoadCard:
    """A load card, and the step that it stands in as the end of a name: " of step 2"."""

    card: Card
    where: str
    width: int

    @cached_property
    def table(self) -> Table:
        """Its data lines."""
        return Table(self.card, self.width)

    def by_label(self) -> Iterator[tuple[str, Ints]]:
        """Each type of load, and the rows that have it."""
        labels, which = self.table.words(self.table.column(1))
        for label in dict.fromkeys(labels):
            yield label, np.flatnonzero(np.array([each == label for each in labels])[which])

    def regions(self, sets: Sets, rows: Ints, given: Floats) -> Iterator[Region]:
        """What these rows load. All steps share the array of a set."""
        fields = self.table.first[rows]
        is_single, found = sets.numbered(self.table, fields)
        if (found < 0).any():
            sets.resolve(self.table, fields[is_single])  # refuses the line
        if len(found):
            yield "", found, given[is_single]
        named = np.flatnonzero(~is_single)
        for row, members in zip(named, sets.named_sets(self.table, fields[named]), strict=True):
            yield self.table.text(fields[row]), members, given[row : row + 1]


class LoadCards(ABC):
    """Every load of a deck. A card of `keywords` that no method reads is a load that is not understood."""

    width = MAX_FIELD_LENGTH
    keywords: Collection[str]
    # Whether a later step replaces a nodal load only if it names the same set.
    goes_by_region: bool

    def __init__(self, cards: Sequence[Card], actions: Actions, surfaces: Mapping[str, Surface]) -> None:
        self._actions, self._surfaces = actions, surfaces
        self._structure, self._mesh = actions.structure, actions.structure.mesh
        self._amplitudes = read_amplitudes(cards, self.width)
        self._sources: dict[str, Source] = {}
        self._cut: dict[str, Fact] = {}
        self._terms: dict[Card, list[Term]] = {}
        initial: list[Term] = []
        for card, where in _with_places(cards):
            if card.keyword in self.keywords or card.keyword == "BOUNDARY":
                read = self._readers().get(card.keyword, self._unknown_card)
                self._terms[card] = list(read(LoadCard(card, where, self.width)))
                initial += [] if where else self._terms[card]
        self._history = History(self._structure).then(initial, 1.0)

    def facts(self) -> list[Fact]:
        """A fact about each load, which holds until a load case that is checked says more."""
        text = "puts no load on any case that is checked"
        idle = [each.fact(FactKind.UNUSED_LOAD, text) for each in self._sources.values() if each.count]
        return [*idle, *self._cut.values()]

    def _readers(self) -> dict[str, Callable[[LoadCard], Iterator[Term]]]:
        return {"CLOAD": self._concentrated, "BOUNDARY": self._enforced}

    @abstractmethod
    def _unknown_because(self, card: Card, label: str) -> str:
        """Why the magnitudes on a card are not those that act, if they are not."""

    def _terms_of(self, cards: Sequence[Card]) -> list[Term]:
        return [term for card in cards for term in self._terms.get(card, ())]

    def _source(self, load: LoadCard, label: str, count: int) -> Source:
        card = load.card
        name = f"*{card.keyword} {label}".rstrip() + load.where
        source = self._sources.setdefault(name, Source(name, f"{card.file.name}, line {card.line}"))
        source.count += count
        return source

    def _begin(self, load: LoadCard, label: str, rows: Ints, columns: int) -> tuple[Term, Floats]:
        """A term for these rows that still lacks its slot, action and members; and their numbers."""
        card, source = load.card, self._source(load, label, len(rows))
        amplitude, unknown = amplitude_of(card, self._amplitudes), self._unknown_because(card, label)
        fields = load.table.columns(2, 2 + columns)[rows]
        if unknown:
            fields[:, 0] = -1
        given = load.table.numbers(fields)
        if unknown:
            given[:, 0] = 1.0
        elif amplitude is not None and not len(amplitude.times):
            unknown = f"the amplitude {amplitude.name} is not a table"
        self._note_cut(source, load.table, fields[:, 0], abs(given[:, 0]).max(initial=0))
        slot, action = Slot(card.keyword, label), Action(self._actions.not_understood)
        return Term(
            source, slot, action, rows[:0], given[:0], amplitude, card.number("TIMEDELAY"), unknown
        ), given

    def _note_cut(self, source: Source, table: Table, fields: Ints, greatest: float) -> None:
        """State it if the solver applied another load than the deck means, because a number is too long."""
        cut = table.cut_exponents(fields)
        for field, read in zip(cut, table.numbers(cut), strict=True):
            if abs((parse_number(table.text(field)) or 0.0) - read) > _CUT_MATTERS * greatest:
                text = f"The solver cuts {source.name} short: it reads {table.text(field)} as {read:g}."
                remedy = f"Write at most {self.width} characters, and solve again."
                self._cut[source.name] = Fact(FactKind.UNREAD_INPUT, source.name, text, remedy)
                return

    def _concentrated(self, load: LoadCard) -> Iterator[Term]:
        table = load.table
        term, given = self._begin(load, "", np.arange(len(table)), 1)
        freedoms = table.integers(table.column(1))
        for freedom in np.unique(freedoms).tolist():
            rows, action = np.flatnonzero(freedoms == freedom), Action(self._actions.concentrated, (freedom,))
            for region, nodes, values in load.regions(self._mesh.nodes, rows, given[rows]):
                slot = Slot("CLOAD", freedom, region if self.goes_by_region else "")
                yield replace(term, slot=slot, action=action, members=nodes, given=values)

    def _enforced(self, load: LoadCard) -> Iterator[Term]:
        """The lines of `*BOUNDARY` that have numbers. Only those whose value is not zero count as loads."""
        table, card = load.table, load.card
        rows = np.flatnonzero(table.is_integer(table.column(1)))
        first = table.integers(table.column(1)[rows])
        last = np.maximum(first, table.integers(table.column(2)[rows], default=0))
        is_computed = card.has("SUBMODEL") or card.has("USER")
        values = np.ones(len(rows)) if is_computed else table.numbers(table.column(3)[rows])
        values[first > 6] = 0.0
        source = self._source(load, "", int(np.count_nonzero(values)))
        index, nodes = self._mesh.nodes.resolve(table, table.first[rows])
        for freedom in range(1, 7):
            if len(own := np.flatnonzero(((first <= freedom) & (last >= freedom))[index])):
                action = Action(self._actions.enforced, (freedom,))
                yield Term(source, Slot("BOUNDARY", freedom), action, nodes[own], values[index[own], None])
                if freedom <= 3:
                    self._actions.is_held[nodes[own], freedom - 1] = True

    def _unknown_card(self, load: LoadCard) -> Iterator[Term]:
        source = self._source(load, "", max(len(load.table), 1))
        slot, action = Slot(load.card.keyword, load.card), Action(self._actions.unknown_card)
        yield Term(source, slot, action, np.zeros(1, int), np.full((1, 1), math.nan))


def _with_places(cards: Sequence[Card]) -> Iterator[tuple[Card, str]]:
    """Each card, and its step and load case as the end of a name."""
    number, step, case = 0, "", ""
    for card in cards:
        if card.keyword == "STEP":
            number += 1
            step = f" of step {number}"
        elif card.keyword in ("LOADCASE", "ENDLOADCASE", "ENDSTEP"):
            case = f", case {card.parameters.get('NAME', '')}" if card.keyword == "LOADCASE" else ""
        yield card, step + case
