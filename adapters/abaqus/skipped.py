"""Facts about the cards that only Abaqus has, that are passed over, and that may bear on the check."""

from collections.abc import Iterator

import numpy as np

from fepost.model import Fact, FactKind
from fepost.model.arrays import Ints
from fepost_adapters.abaqus.assembly import Assembly
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.sets import distinct, joined
from fepost_adapters.keyword.skipped import BY_PRESSURE, idle
from fepost_adapters.keyword.table import Table

JUDGED = ("CONTACT", "CONTACTPAIR", "RELEASE", "FOUNDATION", "IMPERFECTION", "MASSADJUST")


def own_facts(assembly: Assembly, structure: Structure) -> Iterator[Fact]:
    """Of the cards in `JUDGED`, but for contact."""
    count, elements = _named(assembly, "RELEASE")
    if count:
        # A pillar is taken as pinned in any case.
        ends = assembly.mesh.connectivity[elements, :2]
        on_plating = structure.marked(structure.shells.nodes.ravel())[ends].all(axis=1)
        text = "*RELEASE is not read, and may free the end of a stiffener that is checked as continuous."
        remedy = "Mark those ends as sniped in the job, and waive this."
        yield Fact(
            FactKind.UNREAD_INPUT, "*RELEASE", text, remedy, count, structure.cells(elements[on_plating])
        )
    count, elements = _named(assembly, "FOUNDATION")
    if count:
        text = "*FOUNDATION presses on its elements, and the deck does not tell how hard."
        cells = structure.cells_at(assembly.element_nodes[elements].ravel())
        yield Fact(FactKind.UNREAD_LOAD, "*FOUNDATION", text, BY_PRESSURE, count, cells)
    if count := sum(len(scope.cards_of("MASSADJUST")) for scope in assembly.scopes):
        text = "*MASS ADJUST is not read, and changes the mass that gravity acts on."
        yield Fact(FactKind.UNREAD_LOAD, "*MASS ADJUST", text, "Use *NONSTRUCTURAL MASS instead.", count)
    if count := len(assembly.scopes[-1].cards_of("IMPERFECTION")):
        text = "*IMPERFECTION is not applied: the rules start from the perfect geometry, and add their own."
        yield idle("*IMPERFECTION", text, count)


def _named(assembly: Assembly, keyword: str) -> tuple[int, Ints]:
    """How many lines these cards have, and the elements that they begin with."""
    count, elements = 0, [np.empty(0, int)]
    for scope in assembly.scopes:
        for table in map(Table, scope.cards_of(keyword)):
            count += len(table)
            elements.append(scope.mesh.elements.resolve(table, table.column(0))[1])
    return count, distinct(joined(elements))
