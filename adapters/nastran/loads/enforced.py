"""Displacements, on SPCD or SPC cards, that push into the midst of plating."""

from collections.abc import Iterator

import numpy as np

from fepost.model import Fact, FactKind, IdIndex, Model
from fepost.model.arrays import Ints
from fepost.model.enforced import ACROSS, pushed_shells
from fepost.model.geometry import dot
from fepost_adapters.nastran.constraints import component_bits
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.syntax.cards import Cards, rows_by_value
from fepost_adapters.nastran.syntax.numbers import REAL

_REMEDY = "Apply the load itself, or give its pressure with [[pressure]] in the job."


def pushing_facts(name: str, cards: Cards, grids: Grids, model: Model) -> Iterator[tuple[int, Fact]]:
    """Each set that bends plating with a force of unknown size, and the fact."""
    for number, rows in rows_by_value(cards.integers(0)):
        if len(shells := _pushed(cards[rows], grids, model)):
            text = (
                f"{name} {number} moves element {model.shells.ids[shells[0]]} across its plane, "
                "with a force that the deck lacks."
            )
            yield number, Fact(FactKind.UNREAD_LOAD, f"{name} {number}", text, _REMEDY, len(rows), shells)


def _pushed(cards: Cards, grids: Grids, model: Model) -> Ints:
    values = [np.where(kinds == REAL, each, 0.0) for each, kinds in (cards.numbers(3), cards.numbers(6))]
    found, is_moved = [np.empty(0, int)], np.concatenate(values) != 0
    if not is_moved.any():
        return found[0]
    nodes = IdIndex(model.nodes.ids).find(np.append(cards.integers(1, 0), cards.integers(4, 0)))
    bits = np.concatenate([component_bits(cards, cards.integers(field, 0)) for field in (2, 5)])
    corners, normal = model.shells.nodes[:, :4], model.geometry.normal
    for component, axis in enumerate(np.eye(3)):
        is_given = (nodes >= 0) & (bits >> component & 1 > 0)
        if not len(moved := nodes[is_given & is_moved]):
            continue
        direction = np.zeros_like(model.nodes.xyz)
        direction[moved] = grids.displacements_to_basic(moved, np.tile(axis, (len(moved), 1)))
        # A web takes the force in its own plane, as where a local model follows a global one's girders.
        shell, column = np.nonzero(np.isin(corners, moved))
        node = corners[shell, column]
        direction[node[abs(dot(direction[node], normal[shell])) <= ACROSS]] = 0.0
        shells = pushed_shells(model.nodes.xyz, corners, normal, direction)
        # Plating that is moved as a whole, as an end bulkhead may be, is not bent.
        found.append(shells[~np.isin(corners[shells], np.append(nodes[is_given], -1)).all(axis=1)])
    return np.unique(np.concatenate(found))
