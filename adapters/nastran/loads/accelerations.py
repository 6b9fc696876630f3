"""GRAV, ACCEL, ACCEL1 and RFORCE. Each reader gives the fields of acceleration of every set."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.syntax.cards import Cards, Record
from fepost_adapters.nastran.syntax.numbers import BLANK

Field = Callable[[Floats], Floats]
"""From the positions of all nodes, the force per mass on each (n, 3), or on all alike (3,)."""


def fields_by_set(
    read: Callable[[Record, Grids], Field], cards: Cards, grids: Grids, model: Model
) -> dict[int, list[Field]]:
    """The field of each card, as `read` finds it."""
    fields = defaultdict(list)
    for card in cards.records():
        fields[card.integer(0)].append(read(card, grids))
    return fields


def gravity(card: Record, grids: Grids) -> Field:
    """GRAV."""
    vector = card.real(2, 0.0) * _vector(card, 3) @ grids.frame(card, 1)[1]
    return lambda xyz: vector


def on_listed_grids(card: Record, grids: Grids) -> Field:
    """ACCEL1, which begins as GRAV does."""
    nodes = grids.listed(card.cards[card.row : card.row + 1], 6)[1]
    return partial(_only_on, nodes, gravity(card, grids))


def by_table(card: Record, grids: Grids) -> Field:
    """ACCEL, which varies along one axis of its system."""
    origin, axes = grids.frame(card, 1)
    given = [at for at in range(8, len(card), 2) if card.kind(at) != BLANK]
    if card.word(5) not in ("X", "Y", "Z") or not given:
        raise card.error("it lacks its direction or its table")
    places, values = np.array(sorted((card.real(at), card.real(at + 1, 0.0)) for at in given)).T
    along, vector = axes["XYZ".index(card.word(5))], _vector(card, 2) @ axes
    return lambda xyz: np.interp((xyz - origin) @ along, places, values)[:, None] * vector


def rotation(card: Record, grids: Grids) -> Field:
    """RFORCE: outwards from the axis, and around it in the sense of the angular acceleration."""
    if card.integer(10, 0):
        raise card.error("it acts on a part of the model only (IDRF)")
    node = grids.find(card.cards[card.row : card.row + 1], np.array([card.integer(1, 0)]), optional=True)[0]
    centre = grids.nodes.xyz[node] if node >= 0 else np.zeros(3)
    axis = 2 * np.pi * _vector(card, 4) @ grids.frame(card, 2)[1]
    speed, gain = card.real(3, 0.0) * axis, card.real(8, 0.0) * axis
    return lambda xyz: np.cross(gain, xyz - centre) - np.cross(speed, np.cross(speed, xyz - centre))


def _vector(card: Record, field: int) -> Floats:
    return np.array([card.real(field + i, 0.0) for i in range(3)])


def _only_on(nodes: Ints, uniform: Field, xyz: Floats) -> Floats:
    field = np.zeros_like(xyz)
    field[nodes] = uniform(xyz)
    return field
