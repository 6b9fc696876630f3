"""The masses of a deck, and the loads that an acceleration makes of them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fepost.model import IdIndex, Load, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross, norm
from fepost_adapters.nastran.grids import Grids
from fepost_adapters.nastran.profiles import DIMENSION_COUNT
from fepost_adapters.nastran.properties import Properties
from fepost_adapters.nastran.syntax.cards import Bulk, Cards, Record
from fepost_adapters.nastran.syntax.numbers import BLANK, WORD

_NSM_CARDS = ("NSM", "NSM1", "NSML", "NSML1")
MASS_CARDS = ("CONM1", "CONM2", "CMASS1", "CMASS2", "PMASS", *_NSM_CARDS, "NSMADD")
_NSM_FIELD = {"PSHELL": 7, "PSHEAR": 3, "PCOMP": 2, "PCOMPG": 2, "PCOMPP": 2}
_NSM_FIELD |= {"PBAR": 6, "PBEAM": 7, "PBCOMP": 7, "PROD": 5, "PTUBE": 4}
# The types of NSM cards that mean several property cards.
_NSM_TYPES = {"PCOMP": ("PCOMP", "PCOMPG"), "PBAR": ("PBAR", "PBARL"), "PBEAM": ("PBEAM", "PBEAML", "PBCOMP")}


@dataclass(frozen=True, eq=False)
class Points:
    """Masses on `nodes`: each one's `tensor` (n, 3, 3), and the `offset` from its node to its centre."""

    nodes: Ints
    tensor: Floats
    offset: Floats


class Masses:
    """A deck's masses, times PARAM,WTMASS. Those of the cells, shells then lines, are per area or length."""

    def __init__(self, bulk: Bulk, grids: Grids, model: Model, properties: Properties, scale: float) -> None:
        self._model, self._scale = model, scale
        shells, lines = model.shells, model.lines
        # MAT1 comes first among the materials, and elements of any other are not assessed.
        density = np.append(bulk.cards("MAT1").reals(4, 0.0), np.zeros(len(model.materials) + 1))
        section = np.nan_to_num(np.append(shells.thickness, model.section_values("area")))
        self._own = scale * section * density[np.append(shells.material, lines.material)]
        self._added = scale * _of_properties(properties)[np.append(shells.property, lines.property)]
        rods = bulk.cards("CONROD")
        self._added[len(self._added) - len(rods) :] = scale * rods.reals(7, 0.0)
        self._sets = _nsm_sets(bulk, model, properties)
        parts = [_conm2(bulk.cards("CONM2"), grids), _conm1(bulk.cards("CONM1"), grids), _cmass(bulk, grids)]
        nodes, tensor, offset = (np.concatenate(each) for each in zip(*parts, strict=True))
        self._points = Points(nodes, scale * tensor, offset)

    def has_set(self, number: int) -> bool:
        """Whether the NSM cards define this set."""
        return number in self._sets

    def _added_with(self, nsm_set: int) -> Floats:
        added = self._added.copy()
        for cells, mass in self._sets.get(nsm_set, ()):
            np.add.at(added, cells, self._scale * mass)
        return added

    def loads(self, acceleration: Floats, nsm_set: int) -> tuple[Load, Load]:
        """The load of a field of acceleration on the elements' own material, and on all other mass."""
        points = self._points
        at_points = np.broadcast_to(acceleration, self._model.nodes.xyz.shape)[points.nodes]
        forces, is_off = np.einsum("nij,nj->ni", points.tensor, at_points), points.offset.any(axis=1)
        own, added = (self._on_cells(mass, acceleration) for mass in (self._own, self._added_with(nsm_set)))
        return Load(name="", tractions=own[0], line_forces=own[1], is_own_weight=True), Load(
            name="",
            tractions=added[0],
            line_forces=added[1],
            forces=(points.nodes, forces),
            moments=(points.nodes[is_off], cross(points.offset[is_off], forces[is_off])),
        )

    def _on_cells(self, mass: Floats, acceleration: Floats) -> list[tuple[Ints, Floats]]:
        model = self._model
        parts: list[tuple[Ints, Floats]] = []
        corners = model.shells.nodes[:, :4], model.lines.nodes[:, :2]
        for own, nodes in zip(np.split(mass, [len(model.shells)]), corners, strict=True):
            rows, mean = np.flatnonzero(own), acceleration
            if acceleration.ndim == 2:
                padded = np.vstack([acceleration, np.zeros(3)])
                total = sum(padded[column] for column in nodes[rows].T)
                mean = total / (nodes[rows] >= 0).sum(axis=1, keepdims=True)
            parts.append((rows, own[rows, None] * mean))
        return parts

    def lumped(self, nsm_set: int) -> tuple[Floats, Floats]:
        """The centre and the mass of every cell and point."""
        points, (centres, sizes) = self._points, cell_measures(self._model)
        masses = (self._own + self._added_with(nsm_set)) * sizes, np.einsum("nii->n", points.tensor) / 3
        return np.vstack([centres, self._model.nodes.xyz[points.nodes] + points.offset]), np.append(*masses)


def cell_measures(model: Model) -> tuple[Floats, Floats]:
    """The centre of each shell and line, and its area or length."""
    a, b = model.nodes.xyz[model.lines.nodes[:, :2].T]
    return np.vstack([model.geometry.centroid, (a + b) / 2]), np.append(model.geometry.area, norm(b - a))


def _of_properties(properties: Properties) -> Floats:
    """Each property's non-structural mass; that of a tapered beam is the greatest of its stations."""
    mass = np.zeros(len(properties.properties))
    for kind, field in _NSM_FIELD.items():
        rows = np.flatnonzero(properties.kind == kind)
        mass[rows] = properties.cards[rows].reals(field, 0.0)
    rows = np.flatnonzero(np.isin(properties.kind, ("PBARL", "PBEAML", "PBEAM")))
    for row, card in zip(rows, properties.cards[rows].records(), strict=True):
        if properties.kind[row] == "PBEAM":
            fields = [7, *(at + 7 for at in range(8, len(card), 8) if card.kind(at) == WORD)]
        elif count := DIMENSION_COUNT.get(card.word(3)):
            fields = list(range(8 + count, len(card), count + 3))
        else:
            continue
        mass[row] = max((card.real(field, 0.0) for field in fields), key=abs, default=0.0)
    return mass


def _nsm_sets(bulk: Bulk, model: Model, properties: Properties) -> dict[int, list[tuple[Ints, Floats]]]:
    """By set, cells and their mass per area or length."""
    sets: dict[int, list[tuple[Ints, Floats]]] = defaultdict(list)
    if not len(bulk.cards(*_NSM_CARDS)):
        return sets
    targets, sizes = _Targets(model, properties), cell_measures(model)[1]
    for name in _NSM_CARDS:
        for card in bulk.cards(name).records():
            for low, high, mass in _nsm_entries(card, is_list=name.endswith("1")):
                cells = targets.cells(card, low, high)
                shared_by = sizes[cells].sum() if name.startswith("NSML") and len(cells) else 1.0
                sets[card.integer(0)].append((cells, np.full(len(cells), mass) / shared_by))
    unions = bulk.cards("NSMADD")
    rows, members, _ = unions.id_ranges(1)
    unions[rows].refuse(~np.isin(members, list(sets)), "NSM set {} is not defined", ids=members)
    for union, member in zip(unions.integers(0)[rows].tolist(), members.tolist(), strict=True):
        sets[union] += sets[member] if member != union else []
    return sets


def _nsm_entries(card: Record, *, is_list: bool) -> Iterator[tuple[Ints, Ints, float]]:
    """Ranges of ids, with their mass."""
    if not is_list:
        for at in (at for at in range(2, len(card), 2) if card.kind(at) != BLANK):
            yield np.array([card.integer(at)]), np.array([card.integer(at)]), card.real(at + 1)
    elif card.word(3) == "ALL":
        yield np.array([0]), np.array([2**31]), card.real(2)
    else:
        _, low, high = card.cards[card.row : card.row + 1].id_ranges(3)
        yield low, high, card.real(2)


class _Targets:
    """Finds the cells that an NSM card names, by their own ids or by their property's."""

    def __init__(self, model: Model, properties: Properties) -> None:
        self._properties = properties
        self._property = np.append(model.shells.property, model.lines.property)
        self._ids = np.append(model.shells.ids, model.lines.ids)
        self._order = np.argsort(self._ids)
        self._ascending = self._ids[self._order]

    def cells(self, card: Record, low: Ints, high: Ints) -> Ints:
        kind, properties = card.word(1), self._properties
        if kind in ("ELEMENT", "CONROD"):
            runs = np.searchsorted(self._ascending, [low, high + 1]).T.tolist()
            cells = np.concatenate([self._order[:0], *(self._order[first:stop] for first, stop in runs)])
            return cells if kind == "ELEMENT" else cells[self._property[cells] >= len(properties.ids)]
        if kind not in (*_NSM_FIELD, "PBARL", "PBEAML"):
            raise card.cards.mismatch(card.row, 1, "ELEMENT or a type of property")
        is_named = ((low <= properties.ids[:, None]) & (properties.ids[:, None] <= high)).any(axis=1)
        is_named &= np.isin(properties.kind, _NSM_TYPES.get(kind, (kind,)))
        return np.flatnonzero(np.isin(self._property, np.flatnonzero(is_named)))


def _conm2(cards: Cards, grids: Grids) -> tuple[Ints, Floats, Floats]:
    nodes, system, given = grids.find(cards, cards.integers(1)), cards.integers(2, 0), cards.vectors(4)
    at = grids.nodes.xyz[nodes]
    offset = grids.vectors_to_basic(grids.systems(cards, np.maximum(system, 0)), at, given)
    # With CID = -1 the card gives the centre itself.
    offset[system < 0] -= at[system < 0]
    return nodes, cards.reals(3, 0.0)[:, None, None] * np.eye(3), offset


def _conm1(cards: Cards, grids: Grids) -> tuple[Ints, Floats, Floats]:
    nodes, system = grids.find(cards, cards.integers(1)), grids.systems(cards, cards.integers(2, 0))
    couplings = [cards.reals(field, 0.0) for field in (9, 10, 11, 13, 14, 15, 18, 19, 20)]
    cards.refuse(np.any(couplings, axis=0), "it couples translations with rotations")
    local = np.stack([cards.reals(field, 0.0) for field in (3, 4, 6, 4, 5, 7, 6, 7, 8)], axis=1)
    at = grids.nodes.xyz[nodes]
    axes = np.stack([grids.vectors_to_basic(system, at, np.tile(e, (len(at), 1))) for e in np.eye(3)], axis=1)
    return nodes, axes.transpose(0, 2, 1) @ local.reshape(-1, 3, 3) @ axes, np.zeros_like(at)


def _cmass(bulk: Bulk, grids: Grids) -> tuple[Ints, Floats, Floats]:
    """CMASS1 and CMASS2 on a translation of one grid."""
    by_property, table = bulk.cards("CMASS1"), bulk.cards("PMASS")
    ids = np.concatenate([table.integers(field, 0) for field in (0, 2, 4, 6)])
    values = np.concatenate([table.reals(field, 0.0) for field in (1, 3, 5, 7)])
    found = by_property.look_up("PMASS", by_property.integers(1, by_property.integers(0)), IdIndex(ids))
    cards, mass = bulk.cards("CMASS1", "CMASS2"), np.append(values[found], bulk.cards("CMASS2").reals(1, 0.0))
    first, second = cards.integers(2, 0), cards.integers(4, 0)
    component = np.where(first > 0, cards.integers(3, 0), cards.integers(5, 0))
    moves = (component >= 1) & (component <= 3)
    cards.refuse(moves & (first > 0) & (second > 0), "it couples two grids")
    nodes = grids.find(cards[moves], (first + second)[moves])
    along = grids.displacements_to_basic(nodes, np.eye(3)[component[moves] - 1])
    return nodes, mass[moves, None, None] * along[:, :, None] * along[:, None, :], np.zeros_like(along)
