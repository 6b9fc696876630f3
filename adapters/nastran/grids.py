"""Grid points and coordinate systems."""

import numpy as np

from fepost.model import IdIndex, Nodes
from fepost.model.arrays import Floats, Ints, expand_ranges
from fepost.model.geometry import cross, norm, unit
from fepost_adapters.limits import MAX_GENERATED_IDS
from fepost_adapters.nastran.syntax.cards import Bulk, Cards, Record

_KINDS = "RCS"
_RECTANGULAR, _CYLINDRICAL, _SPHERICAL = range(3)
GRID_CARDS = ("GRID", "GRDSET", *(f"CORD{form}{kind}" for form in "12" for kind in _KINDS))


class Grids:
    """The grid points in the basic system.

    Systems are referred to by position, and 0 is basic. `displacement_system` is each grid's CD, and
    `permanent` its PS digits.
    """

    def __init__(self, bulk: Bulk) -> None:
        self.cards = cards = bulk.cards("GRID")
        grdset = bulk.cards("GRDSET")
        grdset[1:].refuse(np.ones(len(grdset[1:]), bool), "the card is given twice", "Remove one.")
        position_system, displacement_system, self.permanent, superelement = (
            cards.integers(field, int(grdset.integers(field, 0).sum())) for field in (1, 5, 6, 7)
        )
        cards.refuse(
            superelement > 0,
            "it lies in superelement {}, and superelements are not supported",
            "Solve the structure as one model.",
            superelement,
        )
        ids = cards.integers(0)
        cards.refuse_duplicates(ids, "grid")
        self._index = IdIndex(ids)
        definitions = _definitions(bulk)
        self._system_index = IdIndex(np.array([0, *definitions]))
        self._kind = np.array([_RECTANGULAR, *(kind for kind, _, _ in definitions.values())])
        self._origin = np.zeros((len(self._kind), 3))
        self._axes = np.tile(np.eye(3), (len(self._kind), 1, 1))
        system, written = self.systems(cards, position_system), cards.vectors(2)
        self._place_systems([each[1:] for each in definitions.values()], system, written)
        # CD = -1 marks a fluid grid.
        self.displacement_system = self.systems(cards, np.maximum(displacement_system, 0))
        self.nodes = Nodes(ids, np.zeros(len(ids), np.int32), self._to_basic(system, written))

    def find(self, cards: Cards, ids: Ints, *, optional: bool = False) -> Ints:
        """The position of the grid that each card names; if `optional`, 0 gives -1."""
        return cards.look_up("grid", ids, self._index, optional=optional).astype(np.int32)

    def systems(self, cards: Cards, ids: Ints) -> Ints:
        """The position of the coordinate system that each card names."""
        return cards.look_up("coordinate system", ids, self._system_index)

    def listed(self, cards: Cards, field: int) -> tuple[Ints, Ints]:
        """Each card's row and the grids that it lists from `field` on. A THRU range may have gaps."""
        rows, low, high = cards.id_ranges(field)
        self.find(cards[rows[low == high]], low[low == high], optional=True)
        order = np.argsort(self.nodes.ids, kind="stable")
        first, stop = np.searchsorted(self.nodes.ids[order], [low, high + 1])
        cards[rows].refuse(np.cumsum(stop - first) > MAX_GENERATED_IDS, "THRU ranges cover too many grids")
        entry, rank = expand_ranges(first, stop - first)
        return rows[entry], order[rank]

    def frame(self, card: Record, field: int) -> tuple[Floats, Floats]:
        """The origin and the axes, as rows, of the rectangular system that a field names."""
        (system,) = self.systems(card.cards[card.row : card.row + 1], np.array([card.integer(field, 0)]))
        if self._kind[system] != _RECTANGULAR:
            raise card.error("its coordinate system is not rectangular")
        return self._origin[system], self._axes[system]

    def _place_systems(self, waiting: list[tuple[Record, int]], grid_system: Ints, written: Floats) -> None:
        """Place each system once those of its three defining points are placed."""
        points = {}
        for position, (card, field) in enumerate(waiting, 1):
            own = card.cards[np.full(3, card.row)]
            if field:
                grids = self.find(own, np.array([card.integer(field + i) for i in range(3)]))
                points[position] = grid_system[grids], written[grids]
            else:
                xyz = np.array([card.real(i, 0.0) for i in range(2, 11)]).reshape(3, 3)
                points[position] = self.systems(own, np.full(3, card.integer(1, 0))), xyz
        is_placed = np.arange(len(self._kind)) == 0
        while points:
            ready = [position for position, (system, _) in points.items() if is_placed[system].all()]
            if not ready:
                raise waiting[min(points) - 1][0].error(
                    "coordinate systems are defined in terms of each other", "Refer one to the basic system."
                )
            for position in ready:
                origin, on_z, in_xz = self._to_basic(*points.pop(position))
                z_axis = unit(on_z - origin)
                y_axis = np.cross(z_axis, unit(in_xz - origin))
                if norm(y_axis) < 1e-9:
                    raise waiting[position - 1][0].error("its three points lie on one line")
                self._origin[position] = origin
                self._axes[position] = np.cross(unit(y_axis), z_axis), unit(y_axis), z_axis
            is_placed[ready] = True

    def _to_basic(self, system: Ints, written: Floats) -> Floats:
        rows = np.flatnonzero(system)
        system, local, xyz = system[rows], written[rows], written.copy()
        radius, theta, phi = local[:, 0], np.radians(local[:, 1]), np.radians(local[:, 2])
        cylindrical = np.stack([radius * np.cos(theta), radius * np.sin(theta), local[:, 2]], axis=1)
        ring = radius * np.sin(theta)
        spherical = np.stack([ring * np.cos(phi), ring * np.sin(phi), radius * np.cos(theta)], axis=1)
        local = np.choose(self._kind[system, None], [local, cylindrical, spherical])
        xyz[rows] = self._origin[system] + np.einsum("ni,nij->nj", local, self._axes[system])
        return xyz

    def vectors_to_basic(self, system: Ints, at: Floats, components: Floats) -> Floats:
        """Basic vectors from their components along the directions that each system has at a point."""
        rows = np.flatnonzero(system)
        system, given, vectors = system[rows], components[rows], components.copy()
        x, y, z = np.einsum("nij,nj->in", self._axes[system], at[rows] - self._origin[system])
        # On the axis round-off must not choose the angle.
        azimuth = np.where(np.hypot(x, y) > 1e-12 * norm(at[rows]), np.arctan2(y, x), 0.0)
        polar, up = np.arctan2(np.hypot(x, y), z)[:, None], np.array([0.0, 0.0, 1.0])
        outward = np.stack([np.cos(azimuth), np.sin(azimuth), np.zeros(len(rows))], axis=1)
        around = outward[:, [1, 0, 2]] * [-1, 1, 0]
        radial = np.sin(polar) * outward + np.cos(polar) * up
        first, second, third = given.T[:, :, None]
        cylindrical = first * outward + second * around + third * up
        spherical = first * radial + second * cross(around, radial) + third * around
        local = np.choose(self._kind[system, None], [given, cylindrical, spherical])
        vectors[rows] = np.einsum("ni,nij->nj", local, self._axes[system])
        return vectors

    def displacements_to_basic(self, grids: Ints, components: Floats) -> Floats:
        """Basic vectors from their components in the displacement systems of these grids."""
        if not self.displacement_system.any():
            return components.copy()
        return self.vectors_to_basic(self.displacement_system[grids], self.nodes.xyz[grids], components)


def _definitions(bulk: Bulk) -> dict[int, tuple[int, Record, int]]:
    """By id, each system's kind, its card, and the field of its first grid (0 on a CORD2 card)."""
    definitions: dict[int, tuple[int, Record, int]] = {}
    for name in GRID_CARDS[2:]:
        by_grids = name[4] == "1"
        for card in bulk.cards(name).records():
            for field in (0, 4) if by_grids and card.integer(4, 0) else (0,):
                number = card.integer(field)
                if number == 0 or number in definitions:
                    raise card.error(f"coordinate system {number} is defined twice", "Renumber one.")
                definitions[number] = _KINDS.index(name[5]), card, field + 1 if by_grids else 0
    return definitions
