"""The pressure of each load set on the shells: PLOAD, PLOAD2 and PLOAD4."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import IdIndex, Model
from fepost.model.arrays import Floats, Ints, expand_ranges
from fepost.model.geometry import cross, dot, unit
from fepost_adapters.limits import MAX_GENERATED_IDS
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.syntax.cards import Cards, rows_by_value
from fepost_adapters.nastran.syntax.numbers import WORD

PRESSURE_CARDS = ("PLOAD", "PLOAD2", "PLOAD4")
_BLOCK_CARDS = 1 << 18


@dataclass(frozen=True, eq=False)
class _Part:
    """Pressures on runs of `count` shells from `first`, in the order of their ids.

    With no `count` each run is one shell. `on_triangles` is given where it differs from `value`.
    """

    first: Ints
    count: Ints | None
    value: Floats
    on_triangles: Floats | None


class PressureSets:
    """The pressure cards of one name by set, kept as compact as they were written.

    `by_rank` lists the shells by rising id. `unreadable` gives why a set's pressure cannot be told. The
    `oblique` sets also act in the plane of the shells.
    """

    def __init__(self, model: Model) -> None:
        self.by_rank = np.argsort(model.shells.ids, kind="stable")
        self._ids = model.shells.ids[self.by_rank]
        self._is_triangle = model.shells.nodes[self.by_rank, 3] < 0
        self._parts: dict[int, list[_Part]] = defaultdict(list)
        self.unreadable: dict[int, str] = {}
        self.oblique: set[int] = set()

    def presses(self, set_id: int) -> bool:
        """Whether the set acts across any shell."""
        return any(len(part.first) for part in self._parts.get(set_id, ()))

    def shells(self, set_id: int) -> Ints:
        """The shells that the set loads, once for each card."""
        parts = self._parts.get(set_id, ())
        ranks = (
            each.first if each.count is None else expand_ranges(each.first, each.count)[1] for each in parts
        )
        return self.by_rank[np.concatenate([np.empty(0, int), *ranks])]

    def add_to(self, total: Floats, set_id: int, factor: float) -> None:
        """Add a set's pressure, times a factor, to that on every shell."""
        for part in self._parts.get(set_id, ()):
            rows: Ints | slice = slice(None)
            ranks = part.first
            if part.count is not None:
                rows, ranks = expand_ranges(part.first, part.count)
            value = part.value[rows]
            if part.on_triangles is not None:
                value = np.where(self._is_triangle[ranks], part.on_triangles[rows], value)
            np.add.at(total, self.by_rank[ranks], factor * value)

    def runs(self, low: Ints, high: Ints) -> tuple[Ints, Ints]:
        """The first rank and the number of the shells with ids from `low` to `high`."""
        first = np.searchsorted(self._ids, low)
        return first, np.maximum(np.searchsorted(self._ids, high, side="right") - first, 0)

    def add(self, sets: Ints, first: Ints, count: Ints, value: Floats, on_triangles: Floats) -> None:
        """Keep pressures on runs of shells."""
        for set_id, rows in rows_by_value(sets):
            rows = rows[count[rows] > 0]
            if count[rows].sum() > MAX_GENERATED_IDS:
                self.unreadable[set_id] = "its THRU ranges cover too many elements"
                continue
            self._parts[set_id].append(
                _Part(
                    first[rows].astype(np.int32),
                    None if (count[rows] == 1).all() else count[rows],
                    value[rows],
                    None if np.array_equal(value[rows], on_triangles[rows]) else on_triangles[rows],
                )
            )


def read_pressure(
    name: str, cards: Cards, grids: Grids, model: Model, other_element_ids: Ints
) -> PressureSets:
    """The pressure cards of one name. Those on the faces of solids are passed over."""
    reader = _Reader(grids, model, IdIndex(other_element_ids))
    read = {"PLOAD": reader.pload, "PLOAD2": reader.pload2, "PLOAD4": reader.pload4}[name]
    for at in range(0, len(cards), _BLOCK_CARDS):
        read(cards[at : at + _BLOCK_CARDS])
    return reader.sets


class _Reader:
    def __init__(self, grids: Grids, model: Model, others: IdIndex) -> None:
        self._grids, self._model, self._others = grids, model, others
        self.sets = PressureSets(model)

    def _runs(self, sets: Ints, low: Ints, high: Ints) -> tuple[Ints, Ints]:
        first, count = self.sets.runs(low, high)
        off = np.flatnonzero((count == 0) & (low >= high))
        off = off[self._others.find(low[off]) < 0]
        for set_id, rows in rows_by_value(sets[off]):
            self.sets.unreadable[set_id] = f"it loads element {low[off[rows[0]]]}, which is no shell or solid"
        return first, count

    def pload2(self, cards: Cards) -> None:
        rows, low, high = cards.id_ranges(2)
        rows, low, high = rows[high > 0], low[high > 0], high[high > 0]
        sets, value = cards.integers(0)[rows], cards.reals(1, 0.0)[rows]
        self.sets.add(sets, *self._runs(sets, low, high), value, value)

    def pload4(self, cards: Cards) -> None:
        sets, low = cards.integers(0), cards.integers(1)
        high = low.copy()
        thru = np.flatnonzero(cards.numbers(6)[1] == WORD)
        cards[thru].expect(cards[thru].words(6) == b"THRU", 6, "a grid or THRU")
        high[thru] = cards[thru].integers(7)
        first, count = self._runs(sets, np.minimum(low, high), np.maximum(low, high))
        corner = cards.reals(2, 0.0)
        second, third, fourth = (cards.reals(field, corner) - corner for field in (3, 4, 5))
        value, on_triangles = corner + (second + third + fourth) / 4, corner + (second + third) / 3
        long = np.flatnonzero(cards.stop - cards.first > 8)
        direction, is_on_edge = cards[long].vectors(9), cards[long].words(12) == b"LINE"
        count[long[is_on_edge]] = 0
        self.sets.oblique.update(np.unique(sets[long[is_on_edge | direction.any(axis=1)]]).tolist())
        may_bend = is_on_edge & (direction.any(axis=1) | (cards[long].words(13) == b"Z"))
        for set_id in np.unique(sets[long[may_bend]]).tolist():
            self.sets.unreadable[set_id] = "it loads the edges of shells, and may do so out of their plane"
        aimed, direction = long[direction.any(axis=1)], direction[direction.any(axis=1)]
        if len(aimed):
            cards[aimed].refuse(np.cumsum(count[aimed]) > MAX_GENERATED_IDS, "THRU covers too many elements")
            entry, ranks = expand_ranges(first[aimed], count[aimed])
            system = self._grids.systems(cards[aimed], cards[aimed].integers(8, 0))[entry]
            share, rows = self._normal_share(ranks, system, direction[entry]), aimed[entry]
            self.sets.add(
                sets[rows], ranks, np.ones_like(ranks), value[rows] * share, on_triangles[rows] * share
            )
            count[aimed] = 0
        self.sets.add(sets, first, count, value, on_triangles)

    def _normal_share(self, ranks: Ints, system: Ints, direction: Floats) -> Floats:
        """The part of a unit traction that acts along each shell's normal."""
        shells, geometry = self.sets.by_rank[ranks], self._model.geometry
        basic = self._grids.vectors_to_basic(system, geometry.centroid[shells], unit(direction))
        return dot(basic, geometry.normal[shells])

    @cached_property
    def _faces(self) -> IdIndex:
        return IdIndex(_face_keys(self._model.shells.nodes[:, :4]))

    def pload(self, cards: Cards) -> None:
        """Read PLOAD cards: a pressure on three or four grids counts where they are a shell's corners."""
        sets, model = cards.integers(0), self._model
        corners = [self._grids.find(cards, cards.integers(field)) for field in (2, 3, 4)]
        nodes = np.stack([*corners, self._grids.find(cards, cards.integers(5, 0), optional=True)], axis=1)
        shells = self._faces.find(_face_keys(nodes))
        for set_id in np.unique(sets[shells < 0]).tolist():
            self.sets.unreadable[set_id] = "it acts on grids that are not the corners of one shell"
        rows = np.flatnonzero(shells >= 0)
        a, b, c, d = model.nodes.xyz[np.where(nodes < 0, nodes[:, :1], nodes)[rows].T]
        side = np.sign(dot(cross(c - a, d - b), model.geometry.normal[shells[rows]]))
        value, ids = side * cards.reals(1, 0.0)[rows], model.shells.ids[shells[rows]]
        self.sets.add(sets[rows], *self.sets.runs(ids, ids), value, value)


def _face_keys(corners: Ints) -> np.ndarray:
    """One value per set of corners, whatever their order."""
    return np.ascontiguousarray(np.sort(corners, axis=1), np.int32).view("S16").ravel()
