"""The loads of an Abaqus deck, and how they carry over from step to step."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_adapters.abaqus.distributed import DistributedLoads
from fepost_adapters.abaqus.inertia_relief import relieved
from fepost_adapters.abaqus.keywords import LOADS, load_parameters
from fepost_adapters.abaqus.links import BOTH_FACES
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.history import History
from fepost_adapters.keyword.loads.reader import LoadCard, LoadCards
from fepost_adapters.keyword.loads.terms import Slot, Source, Term
from fepost_adapters.keyword.sets import distinct
from fepost_adapters.keyword.surfaces import FIRST_EDGE, NEGATIVE, Surface
from fepost_adapters.keyword.table import Table

CaseLoads = dict[str | None, Callable[[], Applied]]


class LoadReader(LoadCards):
    """Reads the load cards, and leads them through the steps. `warnings` are doubts about how they add up."""

    keywords, goes_by_region = LOADS, True

    def __init__(self, cards: Sequence[Card], actions: Actions, surfaces: Mapping[str, Surface]) -> None:
        self.warnings: list[str] = []
        self._types = DistributedLoads(actions)
        self._relief: Card | None = None
        self._reliefs: dict[Card, Source] = {}
        # A number for each slot; and per keyword, the slot of the pressure that last loaded each element.
        self._numbers: dict[Slot, int] = {}
        count = len(actions.structure.mesh.types)
        self._last = {keyword: np.full(count, -1, np.int32) for keyword in ("DLOAD", "DSLOAD")}
        super().__init__(cards, actions, surfaces)

    def perturbation(self, common: Sequence[Card], cases: Mapping[str, Sequence[Card]]) -> CaseLoads:
        """The loads of a perturbation step by canonical load case. Only its own count, and none lasts."""
        found: CaseLoads = {}
        for name in (None, *cases):
            cards = [*common, *cases.get(name or "", ())]
            terms = [
                replace(term, unknown="it has an amplitude in a perturbation step")
                if term.amplitude
                else term
                for term in self._terms_of(cards)
            ]
            history = History(self._structure).then(terms, 0.0)
            found[name and canonical(name)] = self._relieved(history.at(0.0), _relief_after(None, cards))
        return found

    def general(
        self, name: str, body: Sequence[Card], procedure: Card, period: float, end_time: float
    ) -> Callable[[], Applied]:
        """Take in the next general step, and give a function for the loads at its end."""
        renewed = {card.keyword for card in body if card.option("OP") == "NEW"}
        terms = self._terms_of(body)
        if procedure.has("RIKS"):
            terms = [replace(term, unknown="the Riks method scales it") for term in terms]
        self._note_overlap(name, terms, renewed)
        self._history = self._history.without(*renewed).then(terms, period)
        self._relief = _relief_after(self._relief, body)
        return self._relieved(self._history.at(end_time), self._relief)

    def _relieved(self, applied: Callable[[], Applied], card: Card | None) -> Callable[[], Applied]:
        if card not in self._reliefs:
            return applied
        return partial(relieved, applied, card, self._reliefs[card], self._actions)

    def _note_overlap(self, name: str, terms: list[Term], renewed: set[str]) -> None:
        numbers, last = self._numbers, self._last
        for keyword in renewed & set(last):
            last[keyword][:] = -1
        terms = [term for term in terms if term.action.function == self._types.pressure]
        slots = [numbers.setdefault(term.slot, len(numbers)) for term in terms]
        restated = np.zeros(len(numbers) + 1, bool)
        restated[[*slots, -1]] = True
        if not all(restated[last[term.slot.family][term.members]].all() for term in terms):
            self.warnings.append(
                f"Step {name} loads shells that an earlier step loaded through another region or load type. "
                "The pressures are added; use OP=NEW and state every load to leave no doubt."
            )
        for term, slot in zip(terms, slots, strict=True):
            last[term.slot.family][term.members] = slot

    def _readers(self) -> dict[str, Callable[[LoadCard], Iterator[Term]]]:
        own = {"DLOAD": self._distributed, "DSLOAD": self._distributed, "INERTIARELIEF": self._note_relief}
        return super()._readers() | own

    def _unknown_because(self, card: Card, label: str) -> str:
        if card.has("SUBMODEL"):
            return "it comes from a global model"
        if label.endswith("NU"):
            return "it comes from a user subroutine"
        if strange := [name for name in card.parameters if name not in load_parameters(card.keyword)]:
            return f"its parameter {quoted(strange[0])} is not known"
        return ""

    def _note_relief(self, load: LoadCard) -> Iterator[Term]:
        """It has no term, since it follows from all the others."""
        self._reliefs[load.card] = self._source(load, "", 1)
        return iter(())

    def _distributed(self, load: LoadCard) -> Iterator[Term]:
        card = load.card
        for label, rows in load.by_label():
            kind = label.removesuffix("NU")
            term, given = self._begin(load, label, rows, self._types.columns(kind))
            if kind == "HP":
                _check_levels(load.table, rows, given)
            regions = self._faces if card.keyword == "DSLOAD" else self._elements
            for region, face, elements, values in regions(load, rows, given):
                unknown = term.unknown
                if face == BOTH_FACES:
                    unknown = f"the surface {quoted(region)} does not name its faces"
                action = self._types.action(kind, face, is_oriented=card.has("ORIENTATION"))
                slot = Slot(card.keyword, (label, face), region)
                yield replace(term, slot=slot, action=action, members=elements, given=values, unknown=unknown)

    def _elements(self, load: LoadCard, rows: Ints, given: Floats) -> Iterator[tuple[str, int, Ints, Floats]]:
        """The regions of a `*Dload`, whose pressure acts as one on SNEG does. No set means all elements."""
        is_blank = load.table.is_empty(load.table.first[rows])
        for values in given[is_blank, None]:
            yield "*", NEGATIVE, self._everything, values
        for region, elements, values in load.regions(self._mesh.elements, rows[~is_blank], given[~is_blank]):
            yield region, NEGATIVE, elements, values

    @cached_property
    def _everything(self) -> Ints:
        return np.arange(len(self._mesh.types))

    def _faces(self, load: LoadCard, rows: Ints, given: Floats) -> Iterator[tuple[str, int, Ints, Floats]]:
        for field, values in zip(load.table.first[rows], given[:, None], strict=True):
            name = load.table.text(field)
            surface = self._surfaces.get(name)
            if surface is None or len(surface.nodes):
                cause = f"{quoted(name)} is not a surface of element faces"
                raise load.table.error(field, cause, "Define it, or correct the name.")
            for face in range(BOTH_FACES, FIRST_EDGE + 4):
                if len(elements := distinct(surface.elements[surface.faces == face])):
                    yield name, face, elements, values


def _relief_after(relief: Card | None, cards: Sequence[Card]) -> Card | None:
    """The `*Inertia Relief` that is in force after these cards."""
    for card in cards:
        if card.keyword == "INERTIARELIEF":
            relief = None if card.has("REMOVE") else card
    return relief


def _check_levels(table: Table, rows: Ints, given: Floats) -> None:
    if (wrong := given[:, 1] <= given[:, 2]).any():
        raise table.error(
            table.first[rows[wrong.argmax()]],
            "the level of zero pressure of this HP load is not above the level of its magnitude",
            "Give the magnitude, Z of the free surface, then Z at which the magnitude acts.",
        )
