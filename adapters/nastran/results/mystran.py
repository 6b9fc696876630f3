"""The pressures that MYSTRAN 18 silently applies otherwise than the deck says. Each was measured."""

from collections.abc import Iterator

import numpy as np

from fepost.model import Fact, FactKind
from fepost_adapters.nastran.deck_data import Deck, Subcase
from fepost_adapters.nastran.results.contents import Contents

_SAME_PRESSURE = 1e-3


def pressure_facts(contents: Contents, deck: Deck) -> dict[int, Fact]:
    """By subcase, a fact if its stresses are not those of its pressure."""
    solved = [each for each in deck.subcases.values() if each.id in contents.subcases and contents.is_mystran]
    facts = {}
    for number, slip, remedy in _slips(solved, len(deck.model.shells)):
        subject = f"{contents.path.name} subcase {number}"
        text = f"The stresses of {subject} are not those of its pressure: MYSTRAN {slip}."
        facts[number] = Fact(FactKind.FOREIGN_RESULTS, subject, text, remedy)
    return facts


def _slips(solved: list[Subcase], shell_count: int) -> Iterator[tuple[int, str, str]]:
    kept, owner = np.zeros(shell_count), np.zeros(shell_count, int)
    for subcase in reversed(solved):
        pressure = np.nan_to_num(subcase.pressure())
        if not (subcase.applied and subcase.control and pressure.any()):
            continue
        is_new = (owner == 0) & (pressure != 0)
        kept[is_new], owner[is_new] = pressure[is_new], subcase.id
        pressed = subcase.applied.pressed_shells()
        if any(key.card == "PLOAD4" and key.number != subcase.control.selected("LOAD") for key in pressed):
            remedy = "Use PLOAD2, or select the set of the PLOAD4 cards itself."
            yield subcase.id, "drops a PLOAD4 that a LOAD card applies", remedy
        elif np.bincount(np.concatenate([np.empty(0, int), *pressed.values()])).max(initial=0) > 1:
            yield subcase.id, "keeps only one of several on an element", "Give each element one pressure."
        elif len(wrong := np.flatnonzero((pressure != 0) & ~np.isclose(pressure, kept, _SAME_PRESSURE, 0))):
            slip = f"takes that of subcase {owner[wrong[0]]} where both load an element"
            yield subcase.id, slip, "Solve each subcase in a run of its own."
