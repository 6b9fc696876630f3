"""Which load cards a subcase applies, through LOAD cards and combinations of subcases."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from fepost_adapters.nastran.case_control import Case
from fepost_adapters.nastran.loads.sets import COMBINATIONS, Key, LoadSets, selecting_command
from fepost_adapters.nastran.syntax.cards import Bulk

_UNREAD_COMMANDS = {
    "P2G": "Loads from a matrix (P2G) are not read",
    "TRIM": "Aerodynamic loads (TRIM) are not in the deck",
    "STEP": "The loads of each STEP are not read",
    "CLOAD": "The loads that CLOAD selects are not read",
}
# Only these may have the id of a LOAD card.
_BESIDE_COMBINATION = ("SPCD", "SPCR", "DAREA")
_MAX_NESTING = 32


@dataclass(frozen=True)
class Selection:
    """The `factors` on load cards, and by subject the `gaps`: loads that are asked for and cannot be told."""

    factors: dict[Key, float] = field(default_factory=dict)
    gaps: dict[str, str] = field(default_factory=dict)


class Selector:
    """Resolves what each subcase selects."""

    def __init__(self, bulk: Bulk, sets: LoadSets, case_count: int, *, lacks_end: bool) -> None:
        # A cut anywhere else loses whole load sets, or elements that the results have, and shows.
        last = bulk.card_of(int(bulk.lines.first_field[-1]) - 1)[0]
        self._may_be_cut = lacks_end and selecting_command(last) == "LOAD"
        self._sets, self._sequences, self._case_count = sets, bulk.cards("LSEQ"), case_count
        self._resolved: dict[int, Selection] = {}

    def __call__(self, case: Case) -> Selection:
        """All that acts in this subcase."""
        strains = [
            key
            for command in ("TEMPERATURE", "DEFORM")
            for key in self._sets.selected(command, case.selected(command))
        ]
        parts = [(Selection(dict.fromkeys(strains, 1.0)), 1.0)]
        if case.terms is not None:
            return _summed([*parts, *((self(each), factor) for each, factor in case.terms)])
        gaps = {command: why for command, why in _UNREAD_COMMANDS.items() if command in case.commands}
        if case.kind == "SUBCOM":
            why = f"SUBCOM {case.id} has no SUBSEQ, or more factors than there are subcases above it"
            return Selection(gaps={f"SUBCOM {case.id}": why})
        if "LOADSET" in case.commands:
            parts.append((self._of_sequence(case), 1.0))
        if case.selected("LOAD"):
            parts.append((self._of_set(case.selected("LOAD"), 0), 1.0))
        if self._may_be_cut and len(parts) > 1:
            gaps["ENDDATA"] = "The deck stops among its loads with no ENDDATA, and may be cut short"
        return _summed([*parts, (Selection(gaps=gaps), 1.0)])

    def _of_sequence(self, case: Case) -> Selection:
        """LOADSET, where there is no doubt about which load vector belongs to which subcase."""
        cards, number = self._sequences, case.selected("LOADSET")
        is_one = len(set(cards.integers(1, 0).tolist())) == 1 and set(cards.integers(0).tolist()) == {number}
        if not is_one or self._case_count > 1 or case.selected("LOAD"):
            return Selection(gaps={"LOADSET": "LOADSET is read only for one load vector in one subcase"})
        loads = [self._of_set(each, 0) for each in cards.integers(2, 0).tolist() if each]
        return _summed((each, 1.0) for each in (Selection({Key("LSEQ", number): 1.0}), *loads))

    def _of_set(self, number: int, depth: int) -> Selection:
        if number not in self._resolved:
            self._resolved[number] = self._resolve(number, depth)
        return self._resolved[number]

    def _resolve(self, number: int, depth: int) -> Selection:
        keys, name = self._sets.selected("LOAD", number), f"load set {number}"
        if not keys:
            return Selection(gaps={name: f"Load set {number} has no card that is known as a load"})
        combinations = [key for key in keys if key.card in COMBINATIONS]
        own = Selection({key: 1.0 for key in keys if not combinations or key.card != "DAREA"})
        if not combinations:
            return own
        if sum(key.card not in _BESIDE_COMBINATION for key in keys) > 1:
            own.gaps[name] = f"{number} is the id of both a LOAD card and a set of loads"
        if depth > _MAX_NESTING:
            return Selection(own.factors, {"LOAD cards": "LOAD cards refer to each other in a circle"})
        terms = self._sets.combinations[combinations[0]]
        return _summed([(own, 1.0), *((self._of_set(each, depth + 1), factor) for each, factor in terms)])


def _summed(terms: Iterable[tuple[Selection, float]]) -> Selection:
    factors: dict[Key, float] = defaultdict(float)
    gaps: dict[str, str] = {}
    for each, scale in terms:
        gaps |= each.gaps
        for key, factor in each.factors.items():
            factors[key] += scale * factor
    return Selection(dict(factors), gaps)
