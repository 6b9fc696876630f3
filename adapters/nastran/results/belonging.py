"""Whether a subcase's results are those of the deck's loads, as far as the files show."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from fepost.model.arrays import Floats
from fepost_adapters.nastran.deck_data import Deck, Subcase
from fepost_adapters.nastran.results.contents import Contents

# Solvers cut a heading somewhere beyond the first length, and may add remarks from the second on.
_WHOLE_LETTERS, _OWN_LETTERS = 50, 65
# Of the highest stress; two versions of a solver agree better.
_SAME_STRESS = 1e-3


def contradiction(contents: Contents, number: int, subcase: Subcase | None) -> str:
    """What the file says of a subcase that the deck does not; or nothing."""
    if subcase is None or not subcase.is_static:
        return f"the deck defines no static subcase {number}"
    heading, case = contents.headings.get(number), subcase.control
    if heading is None or case is None:
        return ""
    in_deck = [case.commands.get(each, "") for each in ("LABEL", "SUBTITLE", "TITLE")]
    named = f'"{subcase.name}"' if any(in_deck[:2]) else "no label"
    for text in (heading.label, heading.subtitle):
        if not any(_agree(text, each) for each in (*in_deck, "", f"SUBCASE {number}")):
            return f'subcase {number} is "{text}" there, and has {named} in the deck'
    # Other files may have lost their headings in a conversion.
    if contents.is_mystran and lacks_label(contents, subcase):
        return f"subcase {number} has no label there, and {named} in the deck"
    # Some solvers write 1 or the subcase in the place of the load set.
    selected = 0 if case.terms or "LOADSET" in case.commands else case.selected("LOAD")
    if selected and not contents.is_mystran and heading.load_set not in (0, 1, number, selected):
        return f"subcase {number} has load set {heading.load_set} there, and {selected} in the deck"
    return ""


def lacks_label(contents: Contents, subcase: Subcase) -> bool:
    """Whether the deck gives the subcase a label or subtitle that the file does not have."""
    heading, case = contents.headings.get(subcase.id), subcase.control
    if heading is None or case is None or not any(map(case.commands.get, ("LABEL", "SUBTITLE"))):
        return False
    return not (_agree(heading.label, subcase.name) or _agree(heading.subtitle, subcase.name))


def _plain(text: str) -> str:
    """What every solver and code page keeps of a heading."""
    return re.sub(r"[^A-Za-z0-9+-]", "", text.partition("$")[0]).upper()


def _agree(in_file: str, in_deck: str) -> bool:
    written = _plain(in_file[:_OWN_LETTERS])
    if len(in_deck.encode()) > _WHOLE_LETTERS and written:
        return _plain(in_deck).startswith(written)
    return _plain(in_deck) == written


def differ(stresses: Sequence[Floats]) -> bool:
    """Whether two results of one subcase differ on shells that both have."""
    scale = max(np.fmax.reduce(np.abs(each), axis=None, initial=0.0) for each in stresses)
    return bool((np.abs(stresses[0] - stresses[1]) > _SAME_STRESS * scale).any())


def mixed_pressures(contents: Contents, deck: Deck) -> Iterator[tuple[int, int]]:
    """The subcases that MYSTRAN solved with the pressure of a later one, each with that one.

    MYSTRAN 18 keeps one pressure for each element: that of the last subcase of the run that loads it.
    """
    solved = [each for each in deck.subcases.values() if each.id in contents.subcases]
    if not contents.is_mystran or len(solved) < 2:
        return
    kept, owner = np.zeros(len(deck.model.shells)), np.zeros(len(deck.model.shells), int)
    for subcase in reversed(solved):
        pressure = np.nan_to_num(subcase.pressure())
        is_new = (owner == 0) & (pressure != 0)
        kept[is_new], owner[is_new] = pressure[is_new], subcase.id
        if len(wrong := np.flatnonzero((pressure != 0) & ~np.isclose(pressure, kept, _SAME_STRESS, 0))):
            yield subcase.id, int(owner[wrong[0]])
