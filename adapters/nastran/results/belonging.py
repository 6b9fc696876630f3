"""Whether a subcase's results are those of the deck's loads, as far as the files show."""

import re
from collections.abc import Iterator
from string import ascii_uppercase

import numpy as np

from fepost.model import Fact, FactKind, IdIndex, Model
from fepost.model.geometry import norm
from fepost_adapters.nastran.deck_data import Deck, Subcase
from fepost_adapters.nastran.results.contents import Contents

# Solvers cut a heading somewhere beyond the first length, and may add remarks from the second on.
_WHOLE_LETTERS, _OWN_LETTERS = 50, 65
_SAME_LOAD = 0.03  # of the sum of all forces' sizes
_OWN_DECK = "Keep each result file beside the deck that was solved, under its name; or solve this deck again."


def foreign_fact(contents: Contents, why: str) -> Fact:
    """That a file's results cannot be taken for those of the deck's loads."""
    name = contents.path.name
    return Fact(
        FactKind.FOREIGN_RESULTS, name, f"{name} may be of other loads than the deck's: {why}.", _OWN_DECK
    )


def contradictions(contents: Contents, deck: Deck) -> dict[int, str]:
    """By subcase, what the file says of it that the deck does not. Bulk data alone says nothing."""
    found = (
        (number, _contradiction(contents, number, deck.subcases.get(number))) for number in contents.subcases
    )
    return {number: why for number, why in found if why and deck.subcases}


def _contradiction(contents: Contents, number: int, subcase: Subcase | None) -> str:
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


def _agree(in_file: str, in_deck: str) -> bool:
    """Case and punctuation aside. A letter beyond ASCII may have been dropped, garbled or made plain."""
    written = re.sub(r"[^A-Za-z0-9+-]", "", in_file[:_OWN_LETTERS].partition("$")[0]).upper()
    given = re.findall(r"[A-Za-z0-9+-]|[^\x00-\x7f]", in_deck)[:_OWN_LETTERS]
    # After each letter of the deck's: how many of the file's can have been matched.
    reached, was_whole = {0}, False
    for letter in given:
        wanted = letter.upper() if letter.isascii() else ascii_uppercase
        onward = {at + 1 for at in reached if at < len(written) and written[at] in wanted}
        reached = onward if letter.isascii() else reached | onward
        was_whole |= len(written) in reached
    may_be_cut = len(in_deck.encode()) > _WHOLE_LETTERS and bool(written)
    return was_whole if may_be_cut else len(written) in reached


def load_facts(contents: Contents, subcase: Subcase, model: Model) -> Iterator[Fact]:
    """A fact if the file's applied loads (OLOAD) do not add up to the deck's.

    Their first moments are compared too, since the loads on a ship are in balance.
    """
    read, case, applied = contents.applied_loads.get(subcase.id), subcase.control, subcase.applied
    if not (read and case and applied and case.commands.get("OLOAD", "").upper() == "ALL"):
        return
    ids, forces = read()
    xyz, nodes = model.nodes.xyz, IdIndex(model.nodes.ids).find(ids)
    if (in_deck := applied.all_forces()) is None or (nodes < 0).any():
        return
    both, size = ((xyz[nodes], forces), in_deck), np.ptp(xyz, axis=0).max()
    totals = [norm(vectors).sum() for _, vectors in both]
    sums = [vectors.sum(axis=0) for _, vectors in both]
    moments = [(places - xyz.mean(axis=0)).T @ vectors / size for places, vectors in both]
    # The deck's forces are taken at the centres of the elements.
    coarseness = np.sqrt(model.geometry.area.max(initial=0)) / size / 4
    gap = max(abs(sums[0] - sums[1]).max(), abs(moments[0] - moments[1]).max() - coarseness * totals[1])
    if gap > _SAME_LOAD * max(totals):
        share = f"{100 * gap / max(totals):.0f} %"
        yield foreign_fact(contents, f"its applied loads in subcase {subcase.id} differ by {share} or more")
