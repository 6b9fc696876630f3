"""Facts about the cards and elements that a deck's reader passes over."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from fepost.model import Fact, FactKind
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.surfaces import Surface

BY_PRESSURE = "Give its pressure by [[pressure]] in the job, or check the stiffeners by hand; then waive it."
# They strain the structure, and push on no face of it.
_STRAINS = ("TEMPERATURE", "FIELD", "INITIALCONDITIONS", "INITIALSTRAININCREASE", "PRE-TENSIONSECTION")


def idle(subject: str, text: str, count: int = 0) -> Fact:
    """The fact that some input cannot hide a failure."""
    return Fact(FactKind.IDLE_INPUT, subject, text, count=count)


def card_facts(skipped: Mapping[str, int], judged: Collection[str]) -> Iterator[Fact]:
    """Of the cards that are counted in `skipped`, but for the keywords that are `judged` elsewhere."""
    rest = {}
    for title, count in skipped.items():
        if canonical(title[1:]) in _STRAINS:
            text = f"{title} is no lateral load: its effect is in the solver's stresses."
            yield Fact(FactKind.LOAD_WITHOUT_BENDING, title, text, count=count)
        elif canonical(title[1:]) not in judged:
            rest[title] = count
    if rest:
        text = f"{', '.join(rest)}: these cards change no member and no lateral load."
        yield idle("other cards", text, sum(rest.values()))


def element_facts(mesh: Mesh, cannot_buckle: Callable[[str], bool]) -> Iterator[Fact]:
    """Of each type of element that is neither shell nor line."""
    for name, count in mesh.skipped_types().items():
        subject, elements = f"{name} elements", f"{count:,} {name} element{'s' * (count > 1)}"
        if cannot_buckle(name):
            yield idle(subject, f"{elements}: no plating, stiffener or pillar is made of this type.", count)
        else:
            text = f"{elements} may be structure, but only shells and beams are checked."
            remedy = "Model plating with shells. If this part cannot buckle, waive it."
            yield Fact(FactKind.UNREAD_INPUT, subject, text, remedy, count)


def contact_facts(
    cards: Sequence[Card], structure: Structure, surfaces: Mapping[str, Surface]
) -> Iterator[Fact]:
    """Of contact, whose pressure only the solver knows. It holds no plate edge, which is on the safe side."""
    pairs = [card for card in cards if card.keyword in ("CONTACT", "CONTACTPAIR")]
    if tied := [card for card in pairs if card.has("TIED")]:
        yield idle("tied contact", "Tied contact is not taken as a support or a joint.", len(tied))
        pairs = [card for card in pairs if not card.has("TIED")]
    if not pairs:
        return
    names = {name for card in pairs for row in card.rows() for name in row.fields[:2]}
    cells = None
    if all(card.keyword == "CONTACTPAIR" for card in pairs) and names <= set(surfaces):
        faces = [structure.cells(surfaces[name].elements) for name in names]
        cells = joined([*faces, structure.cells_at(joined([surfaces[name].nodes for name in names]))])
    text = "Contact may press on the plating, and the deck does not tell how hard."
    yield Fact(FactKind.UNREAD_LOAD, "contact", text, BY_PRESSURE, len(pairs), cells)
