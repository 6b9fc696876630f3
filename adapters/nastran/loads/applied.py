"""What a subcase's load cards amount to: pressure, other loads, and a fact about each of the rest."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fepost.model import Fact, FactKind, Load, Model
from fepost.model.arrays import Floats, Ints
from fepost_adapters.nastran.loads.balance import point_forces, relief
from fepost_adapters.nastran.loads.masses import Masses
from fepost_adapters.nastran.loads.selection import Selection
from fepost_adapters.nastran.loads.sets import READ_LOAD_CARDS, READERS, Key, LoadSets, selecting_command
from fepost_adapters.nastran.loads.spreading import Spreading

UNREAD_REMEDY = (
    "Mend the load or write it with other cards, or give its pressure with [[pressure]] in the job."
)
_PARTS = ("forces", "moments", "tractions", "line_forces")
_RELIEF = "load of inertia relief"
_IN_STRESSES = "and its effect is in the stresses"
_MOST_ENTRIES = 50  # for the sets of one card


@dataclass(frozen=True, eq=False)
class DeckLoads:
    """What all subcases share. `masses` is why they cannot be read, if so; `subjects` names each key.

    A deck `is_plain` if the model holds all that can be loaded, and every grid moves in the basic system.
    """

    model: Model
    sets: LoadSets
    subjects: Mapping[Key, str]
    masses: Masses | str
    spreading: Spreading
    has_relief: bool
    is_plain: bool


def name_subjects(sets: LoadSets, selections: Sequence[Selection]) -> dict[Key, str]:
    """Each key's name in the account. Where a card has very many sets, those that act together share one."""
    acts_in, by_card = defaultdict(list), defaultdict(list)
    for position, selection in enumerate(selections):
        for key in selection.factors:
            acts_in[key].append(position)
    for key in sets.counts:
        by_card[key.card].append(key)
    subjects = {key: str(key) for key in sets.counts}
    for keys in (keys for keys in by_card.values() if len(keys) > _MOST_ENTRIES):
        bundles = defaultdict(list)
        for key in (key for key in keys if key not in sets.faults and key not in sets.pushing):
            bundles[tuple(acts_in[key])].append(key)
        for bundle in (bundle for bundle in bundles.values() if len(bundle) > 1):
            subjects |= dict.fromkeys(bundle, f"{bundle[0]} and {len(bundle) - 1} more")
    return subjects


class AppliedLoads:
    """The loads of one subcase. `facts` are known at once; the arrays are made when they are asked for."""

    def __init__(self, deck: DeckLoads, selection: Selection, nsm_set: int) -> None:
        self._deck, self._factors, self._nsm_set = deck, selection.factors, nsm_set
        self._keys: dict[str, list[Key]] = defaultdict(list)
        for key in sorted(selection.factors):
            self._keys[deck.subjects[key]].append(key)
        self._lacks_pressure = bool(selection.gaps)
        gaps = dict(selection.gaps)
        self._mass_fault = deck.masses if isinstance(deck.masses, str) else ""
        if isinstance(deck.masses, Masses) and nsm_set and not deck.masses.has_set(nsm_set):
            self._mass_fault = f"NSM set {nsm_set} is selected but not defined"
        if deck.has_relief and self._mass_fault:
            gaps[_RELIEF] = f"Inertia relief acts on masses that cannot be read: {self._mass_fault}"
        stated = {subject: fact for subject in self._keys if (fact := self._fact(subject))}
        self._as_loads = [subject for subject in self._keys if subject not in stated]
        unread = (Fact(FactKind.UNREAD_LOAD, name, f"{why}.", UNREAD_REMEDY) for name, why in gaps.items())
        self.facts = (*stated.values(), *unread)
        self.subjects = frozenset(self._keys)

    def _count(self, subject: str) -> int:
        return sum(self._deck.sets.counts[key] for key in self._keys[subject])

    def _fact(self, subject: str) -> Fact | None:
        """None for cards that become a `Load`, of which the check speaks."""
        sets, key = self._deck.sets, self._keys[subject][0]
        kind, remedy = FactKind.LOAD_WITHOUT_BENDING, ""
        if key in sets.loads or (key in sets.fields and not self._mass_fault):
            return None
        if key in sets.pushing:
            return sets.pushing[key]
        if key.card in sets.pressures and key not in sets.faults:
            kind, text = FactKind.PRESSURE, "is in the lateral pressure"
            if not any(sets.pressures[key.card].presses(each.number) for each in self._keys[subject]):
                kind, text = FactKind.LOAD_WITHOUT_BENDING, "presses on no shell"
        elif key in sets.combinations or key.card == "LSEQ":
            text = "only combines sets that have their own entries"
        elif key.card in ("SPCD", "SPCR"):
            text = f"moves supports, {_IN_STRESSES}"
        elif selecting_command(key.card) in ("TEMPERATURE", "DEFORM"):
            text = f"strains the elements, {_IN_STRESSES}"
        else:
            why = self._mass_fault if key in sets.fields else sets.faults.get(key)
            kind, remedy = FactKind.UNREAD_LOAD, UNREAD_REMEDY
            text = f"cannot be read: {why}" if why else "is a kind of load that is not read"
            self._lacks_pressure |= key.card not in READERS
        return Fact(kind, subject, f"{subject} {text}.", remedy, self._count(subject))

    def pressure(self) -> Floats:
        """Along each shell's normal; NaN if a load that may be a pressure cannot be read."""
        total = np.full(len(self._deck.model.shells), np.nan if self._lacks_pressure else 0.0)
        for key, factor in self._factors.items():
            if key.card in self._deck.sets.pressures:
                self._deck.sets.pressures[key.card].add_to(total, key.number, factor)
        return total

    def pressed_shells(self) -> dict[Key, Ints]:
        """The shells of each set of pressure cards, once for every card that loads them."""
        pressures = self._deck.sets.pressures
        return {key: pressures[key.card].shells(key.number) for key in self._factors if key.card in pressures}

    def loads(self) -> tuple[tuple[Load, ...], tuple[Fact, ...]]:
        """The other loads as they reach the structure, and a fact about each that does not."""
        loads, facts, deck = [], [], self._deck
        with np.errstate(all="ignore"):
            given = self._as_written()
            if deck.has_relief and isinstance(deck.masses, Masses) and not self._mass_fault:
                lumped = deck.masses.lumped(self._nsm_set)
                field = relief(deck.model, np.nan_to_num(self.pressure()), given, *lumped)
                given += self._on_masses(_RELIEF, 0, field)
            for load, lost in map(deck.spreading, given):
                if not len(lost):
                    loads.append(load)
                    continue
                text = (
                    f"The load of {load.name} on grid {deck.model.nodes.ids[lost[0]]} ({len(lost)} in all) "
                    "reaches no shell, bar or support in a way that is read."
                )
                remedy = "Join the grid to the structure with an RBE3, or load the structure itself."
                facts.append(Fact(FactKind.UNREAD_LOAD, load.name, text, remedy, load.cards))
                loads.append(replace(load, cards=0))
        return tuple(loads), tuple(facts)

    def all_forces(self) -> tuple[Floats, Floats] | None:
        """The place and vector of every force that the solver applies; None if some are not known."""
        deck, keys = self._deck, self._factors
        pressures = (deck.sets.pressures.get(key.card) for key in keys)
        if (
            not deck.is_plain
            or deck.has_relief
            or any(fact.kind == FactKind.UNREAD_LOAD for fact in self.facts)
            or any(key.card not in READ_LOAD_CARDS for key in keys)
            or any(sets and key.number in sets.oblique for key, sets in zip(keys, pressures, strict=True))
        ):
            return None
        return point_forces(deck.model, self.pressure(), self._as_written())

    def _as_written(self) -> list[Load]:
        """The loads other than pressure, on the grids and elements that the cards name."""
        sets, xyz, loads = self._deck.sets, self._deck.model.nodes.xyz, []
        for subject in self._as_loads:
            terms, count = [(key, self._factors[key]) for key in self._keys[subject]], self._count(subject)
            if terms[0][0] in sets.loads:
                loads.append(_joined(subject, count, [sets.loads[key].scaled(by) for key, by in terms]))
            else:
                field = sum((by * each(xyz) for key, by in terms for each in sets.fields[key]), np.zeros(3))
                loads += self._on_masses(subject, count, field)
        return loads

    def _on_masses(self, name: str, cards: int, field: Floats) -> Iterator[Load]:
        assert isinstance(self._deck.masses, Masses)
        own, added = self._deck.masses.loads(field, self._nsm_set)
        has_own, has_added = (any(len(vars(each)[part][0]) for part in _PARTS) for each in (own, added))
        yield replace(own if has_own or not has_added else added, name=name, cards=cards)
        if has_own and has_added:
            yield replace(added, name=f"mass added under {name}", cards=0)


def _joined(name: str, cards: int, loads: Sequence[Load]) -> Load:
    parts: dict[str, Any] = {
        part: tuple(map(np.concatenate, zip(*(vars(load)[part] for load in loads), strict=True)))
        for part in _PARTS
    }
    return Load(name=name, cards=cards, **parts)
