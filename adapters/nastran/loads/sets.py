"""Every load card of a deck, by card and set: what it amounts to, or why it cannot be read."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fepost.model import Fact, InputError, Load, Model
from fepost.model.arrays import Ints
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.loads import accelerations, forces
from fepost_adapters.nastran.loads.accelerations import Field, fields_by_set
from fepost_adapters.nastran.loads.enforced import pushing_facts
from fepost_adapters.nastran.loads.pressure import PRESSURE_CARDS, PressureSets, read_pressure
from fepost_adapters.nastran.syntax.cards import Bulk, Cards, Record, rows_by_value
from fepost_adapters.nastran.syntax.numbers import BLANK

READERS: dict[str, Callable[[Cards, Grids, Model], Mapping[int, Load | list[Field]]]] = {
    "FORCE": partial(forces.by_components, "forces"),
    "FORCE1": partial(forces.by_grids, "forces", 1),
    "FORCE2": partial(forces.by_grids, "forces", 2),
    "MOMENT": partial(forces.by_components, "moments"),
    "MOMENT1": partial(forces.by_grids, "moments", 1),
    "MOMENT2": partial(forces.by_grids, "moments", 2),
    "DAREA": forces.on_freedoms,
    "PLOAD1": forces.along_bars,
    "GRAV": partial(fields_by_set, accelerations.gravity),
    "ACCEL": partial(fields_by_set, accelerations.by_table),
    "ACCEL1": partial(fields_by_set, accelerations.on_listed_grids),
    "RFORCE": partial(fields_by_set, accelerations.rotation),
}
COMBINATIONS = ("LOAD", "LOADADD")
READ_LOAD_CARDS = (*PRESSURE_CARDS, *READERS, *COMBINATIONS)
# The load cards, read or not, by the case control command that selects them.
_SELECTED_BY = {
    "LOAD": re.compile(
        r"FORCE\w*|MOMENT\d?|MOMAX|GRAV[AB]?|ACCEL\d?|RFORCE\d?|SLOAD|SPC[DR]|DAREA|PRESAX|GMLOAD"
        r"|PLOAD([124G]?|E1|SF|X1|FP)|LOAD(ADD|CY[HNT])?|Q(VOL|VECT|HBDY|BDY\d)"
    ),
    "TEMPERATURE": re.compile(r"TEMP\w*"),
    "DEFORM": re.compile(r"DEFORM"),
    "LOADSET": re.compile(r"LSEQ"),
    "DLOAD": re.compile(r"[RT]LOAD\d|DLOAD|ACSRCE|RANDPS"),
}


class Key(NamedTuple):
    """The cards of one name in one set."""

    card: str
    number: int

    def __str__(self) -> str:
        return f"{self.card} {self.number}"


def selecting_command(card: str) -> str:
    """The command that applies cards of this name; nothing if they are no loads."""
    return next((command for command, cards in _SELECTED_BY.items() if cards.fullmatch(card)), "")


class LoadSets:
    """`counts` has every key. What is read of one is in `pressures`, `loads`, `fields` or `combinations`.

    `faults` tells why a key that has a reader could not be read. `pushing` are the SPCD that bend plating.
    """

    def __init__(self, bulk: Bulk, grids: Grids, model: Model, other_element_ids: Ints) -> None:
        self.counts: dict[Key, int] = {}
        self.pressures: dict[str, PressureSets] = {}
        self.loads: dict[Key, Load] = {}
        self.fields: dict[Key, list[Field]] = {}
        self.combinations: dict[Key, list[tuple[int, float]]] = {}
        self.faults: dict[Key, str] = {}
        self.pushing: dict[Key, Fact] = {}
        self._in_set: dict[tuple[str, int], list[Key]] = defaultdict(list)
        for name in sorted(filter(selecting_command, bulk.counts)):
            cards, command = bulk.cards(name), selecting_command(name)
            numbers, counts = np.unique(cards.integers(0), return_counts=True)
            for number, count in zip(numbers.tolist(), counts.tolist(), strict=True):
                self.counts[Key(name, number)] = count
                self._in_set[command, number].append(Key(name, number))
            if name in PRESSURE_CARDS:
                self.pressures[name] = sets = read_pressure(name, cards, grids, model, other_element_ids)
                self.faults |= {Key(name, number): why for number, why in sets.unreadable.items()}
            elif name in COMBINATIONS:
                cards.refuse_duplicates(cards.integers(0), "load combination")
                self.combinations |= {Key(name, card.integer(0)): _terms(card) for card in cards.records()}
            elif name == "SPCD":
                self.pushing = {Key(name, at): fact for at, fact in pushing_facts(name, cards, grids, model)}
            elif name in READERS:
                with np.errstate(all="ignore"):
                    self._read(name, cards, grids, model)

    def selected(self, command: str, number: int) -> list[Key]:
        """The keys that a command such as `LOAD = 5` selects."""
        return self._in_set.get((command, number), [])

    def _read(self, name: str, cards: Cards, grids: Grids, model: Model) -> None:
        try:
            found = READERS[name](cards, grids, model)
        except InputError as error:
            # A faulty card spoils only its own set, which no subcase may need.
            sets = list(rows_by_value(cards.integers(0)))
            if len(sets) == 1:
                self.faults[Key(name, sets[0][0])] = located(error)
            else:
                for _, rows in sets:
                    self._read(name, cards[rows], grids, model)
            return
        for number, each in found.items():
            if isinstance(each, Load):
                self.loads[Key(name, number)] = each
            else:
                self.fields[Key(name, number)] = each


def located(error: InputError) -> str:
    """The cause of a card's error, with its place."""
    return f"{error.cause} (line {error.line} of {Path(error.file).name})" if error.file else error.cause


def _terms(card: Record) -> list[tuple[int, float]]:
    given = (at for at in range(2, len(card), 2) if card.kind(at) != BLANK or card.kind(at + 1) != BLANK)
    return [(card.integer(at + 1), card.real(1) * card.real(at)) for at in given]
