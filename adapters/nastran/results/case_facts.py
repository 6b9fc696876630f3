"""Facts about the subcases and loads of a deck that no load case takes up."""

from collections.abc import Collection, Iterator, Sequence

from fepost.model import Fact, FactKind
from fepost_adapters.nastran.deck_data import Deck, Subcase
from fepost_adapters.nastran.results.contents import Contents

_AS_STATIC = "Solve its design loads as static subcases in SOL 101."


def unsolved_facts(deck: Deck, files: Sequence[Contents]) -> Iterator[Fact]:
    """A fact for each subcase of which no file holds static stresses."""
    solved = {number for contents in files for number in contents.subcases}
    for subcase in (each for each in deck.subcases.values() if each.id not in solved):
        name = f"Subcase {subcase.id}" + f", {subcase.name}," * bool(subcase.name)
        kind, text, remedy = _unsolved(subcase, files)
        yield Fact(kind, str(subcase.id), f"{name} {text}.", remedy)


def _unsolved(subcase: Subcase, files: Sequence[Contents]) -> tuple[FactKind, str, str]:
    case, kind = subcase.control, FactKind.UNSOLVED_CASE
    if case and case.kind == "REPCASE":
        return FactKind.OTHER_ANALYSIS, "only repeats the output of the subcase above it", ""
    if case and case.is_unloaded:
        return FactKind.OTHER_ANALYSIS, "finds modes or temperatures, and loads nothing", ""
    if not subcase.is_static:
        return kind, "is no static analysis, and its results are not read", _AS_STATIC
    if any(subcase.id in contents.unread_subcases for contents in files):
        return kind, "has only nonlinear or dynamic results, which are not read", _AS_STATIC
    if not (subcase.stress_requested or subcase.force_requested):
        return kind, "has no results, and requests no stresses", "Add STRESS = ALL, and solve again."
    remedy = "Give every result file of the run, and look for a fatal error in the F06 file."
    return kind, "has no stresses in the result files", remedy


def unused_loads(deck: Deck, solved: Collection[int]) -> Iterator[Fact]:
    """A fact for each load that acts in none of these subcases."""
    users: dict[str, list[int]] = {subject: [] for subject in deck.load_cards}
    for subcase in deck.subcases.values():
        for subject in subcase.applied.subjects if subcase.applied else ():
            users[subject].append(subcase.id)
    for subject, numbers in users.items():
        if not any(number in solved for number in numbers):
            text = f"{subject} acts in no static subcase."
            if numbers:
                text = f"{subject} acts in no subcase whose results are taken; see subcase {numbers[0]}."
            yield Fact(FactKind.UNUSED_LOAD, subject, text, count=deck.load_cards[subject])
