"""Each subcase's name and pressure, through LOAD cards and combinations of subcases."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from fepost_adapters.nastran.case_control import Case
from fepost_adapters.nastran.deck_data import Subcase
from fepost_adapters.nastran.pressure import PressureSets
from fepost_adapters.nastran.syntax.cards import Bulk, Record
from fepost_adapters.nastran.syntax.numbers import BLANK

# Loads whose whole effect is in the stresses.
OTHER_LOADS = (
    *("FORCE", "FORCE1", "FORCE2", "MOMENT", "MOMENT1", "MOMENT2", "GRAV", "ACCEL", "ACCEL1", "ACCEL2"),
    *("RFORCE", "RFORCE1", "RFORCE2", "SLOAD", "SPCD", "SPCR", "DAREA", "PLOAD1", "PLOADE1"),
)
UNREAD_PRESSURES = ("PLOADSF", "PLOADX1", "PLOADG", "PLOADFP", "GMLOAD", "LOADADD", "LOADCYH", "LOADCYN")
_UNREAD_COMMANDS = {
    "LOADSET": "LOADSET is not read",
    "P2G": "loads from a matrix (P2G) are not read",
    "TRIM": "aerodynamic loads (TRIM) are not in the deck",
    "STEP": "the loads of each STEP are not read",
}
_MAX_NESTING = 32

_Factors = dict[int, float]


class _UnreadableError(Exception):
    """The pressure of a subcase cannot be told, for the reason given."""


def read_subcases(
    bulk: Bulk,
    cases: Sequence[Case],
    sets: PressureSets,
    load_names: Mapping[int, str],
    warnings: list[str],
    lacks_end: bool,
) -> dict[int, Subcase]:
    """The subcases by id. Each reason for an unreadable pressure adds one warning."""
    loads = _Loads(bulk, sets, lacks_end)
    subcases = {}
    unreadable: dict[str, list[str]] = defaultdict(list)
    for case in cases:
        try:
            pressure = partial(sets.combined, loads.of_case(case))
        except _UnreadableError as reason:
            pressure = partial(np.full, len(sets), np.nan)
            if case.is_static:
                unreadable[str(reason)].append(str(case.id))
        titles = [each for each in ("LABEL", "SUBTITLE") if case.commands.get(each)]
        # What the subcase itself says tells it from the others better than a default does.
        titles.sort(key=lambda each: each not in case.own)
        name = case.commands[titles[0]] if titles else load_names.get(case.selected("LOAD"), "")
        requests = case.requests("STRESS"), case.requests("FORCE")
        subcases[case.id] = Subcase(case.id, name, pressure, *requests, case.is_static)
    warnings += [
        f"The pressure is unknown in subcase {', '.join(ids)}: {reason}."
        for reason, ids in unreadable.items()
    ]
    return subcases


class _Loads:
    """Resolves a selected load into factors on the sets of pressure cards."""

    def __init__(self, bulk: Bulk, sets: PressureSets, lacks_end: bool) -> None:
        # A cut anywhere else loses whole load sets, or elements that the results have, and shows.
        last = bulk.card_of(int(bulk.lines.first_field[-1]) - 1)[0]
        self._may_be_cut = lacks_end and (last in (*OTHER_LOADS, "LOAD") or last.startswith("PLOAD"))
        self._sets = sets
        cards = bulk.cards("LOAD")
        cards.refuse_duplicates(cards.integers(0), "load combination")
        self._combinations = {card.integer(0): _terms(card) for card in cards.records()}
        self._others = set(np.unique(bulk.cards(*OTHER_LOADS).integers(0)).tolist())
        self._unread = {
            each: name for name in UNREAD_PRESSURES for each in bulk.cards(name).integers(0).tolist()
        }
        self._resolved: dict[int, _Factors] = {}

    def of_case(self, case: Case) -> _Factors:
        if case.terms is not None:
            return _summed([(self.of_case(each), factor) for each, factor in case.terms])
        if case.kind == "SUBCOM":
            raise _UnreadableError("SUBSEQ is missing, or has more factors than there are subcases above it")
        for command, reason in _UNREAD_COMMANDS.items():
            if command in case.commands:
                raise _UnreadableError(reason)
        return self._of_set(case.selected("LOAD"), 0) if case.selected("LOAD") else {}

    def _of_set(self, number: int, depth: int) -> _Factors:
        if self._may_be_cut:
            raise _UnreadableError(
                "the deck stops among its loads and may be cut short; add ENDDATA if it is whole"
            )
        if number in self._unread:
            raise _UnreadableError(f"{self._unread[number]} in load set {number} is not read")
        if number in self._sets.unreadable:
            raise _UnreadableError(f"in load set {number}, {self._sets.unreadable[number]}")
        if number not in self._combinations:
            if number not in self._sets and number not in self._others:
                raise _UnreadableError(f"load set {number} has no card that is known as a load")
            return {number: 1.0}
        if number in self._sets:
            raise _UnreadableError(f"{number} is the id of both a LOAD card and a set of pressures")
        if depth > _MAX_NESTING:
            raise _UnreadableError("LOAD cards refer to each other in a circle")
        if number not in self._resolved:
            terms = [(self._of_set(each, depth + 1), factor) for each, factor in self._combinations[number]]
            self._resolved[number] = _summed(terms)
        return self._resolved[number]


def _terms(card: Record) -> list[tuple[int, float]]:
    given = (at for at in range(2, len(card), 2) if card.kind(at) != BLANK or card.kind(at + 1) != BLANK)
    return [(card.integer(at + 1), card.real(1) * card.real(at)) for at in given]


def _summed(terms: list[tuple[_Factors, float]]) -> _Factors:
    total: _Factors = defaultdict(float)
    for factors, scale in terms:
        for number, factor in factors.items():
            total[number] += scale * factor
    return total
