"""What the types of load that both solvers know do to the structure.

Each method takes the source, the loaded nodes or elements, and a row of numbers for each.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fepost.model import FactKind
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.enforced import pushed_shells
from fepost.model.geometry import dot, unit
from fepost_adapters.keyword.carriers import Carrier
from fepost_adapters.keyword.loads.masses import Masses
from fepost_adapters.keyword.loads.paths import Paths
from fepost_adapters.keyword.loads.structure import Structure
from fepost_adapters.keyword.loads.terms import Effect, Source
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.transforms import Transforms


class Actions:
    """The actions on one model. `is_held` (nodes + 1, 3) is what any `*BOUNDARY` line prescribes."""

    def __init__(
        self, structure: Structure, masses: Masses, carriers: Sequence[Carrier], transforms: Transforms
    ) -> None:
        self.structure, self.masses, self.transforms = structure, masses, transforms
        self.paths = Paths(structure, carriers)
        self.is_held: Bools = np.zeros((len(structure.mesh.xyz) + 1, 3), bool)

    def concentrated(self, source: Source, nodes: Ints, given: Floats, freedom: int) -> Iterator[Effect]:
        """Forces or moments. A follower load turns too little to count as another."""
        if not 1 <= freedom <= 6:
            yield source.unread(f"degree of freedom {freedom} is no force or moment", self._at(nodes))
            return
        vectors = given[:, :1] * self.transforms.directions(nodes, np.full(len(nodes), (freedom - 1) % 3))
        yield from self.paths.effects(source, nodes, vectors, is_moment=freedom > 3)

    def enforced(self, source: Source, nodes: Ints, given: Floats, freedom: int) -> Iterator[Effect]:
        """Displacements. One that pushes into the midst of plating stands for a force of unknown size."""
        structure, pushed = self.structure, joined([])
        if freedom <= 3:
            direction = self.transforms.directions(nodes, np.full(len(nodes), freedom - 1))
            pushed = self._pushed(*self.paths.follow(nodes, direction)[:2])
            # Plating that is moved as a whole, as an end bulkhead may be, is not bent.
            corners = structure.shells.nodes[pushed, :4]
            pushed = pushed[(~self.is_held[corners, freedom - 1] & (corners >= 0)).any(axis=1)]
        if len(pushed):
            yield source.unread(
                "it moves nodes across their plating, with a force that the deck lacks", pushed
            )
        else:
            text = "moves edges, or plating in its plane: the effect is in the solver's stresses"
            yield source.fact(FactKind.LOAD_WITHOUT_BENDING, text)

    def _pushed(self, nodes: Ints, actions: Floats) -> Ints:
        """The shells at nodes that plating surrounds, and that move across it."""
        structure, direction = self.structure, np.zeros_like(self.structure.mesh.xyz)
        direction[nodes] = unit(actions[:, :3])
        return pushed_shells(structure.mesh.xyz, structure.shells.nodes, structure.normal, direction)

    def gravity(self, source: Source, elements: Ints, given: Floats) -> Iterator[Effect]:
        """An acceleration: its size and direction."""
        return self.accelerated(source, elements, given[:, :1] * unit(given[:, 1:4]))

    def centrifugal(self, source: Source, elements: Ints, given: Floats) -> Iterator[Effect]:
        """A steady rotation: the square of its speed, a point on its axis, and the axis."""
        return self.accelerated(source, elements, self.outward(elements, given))

    def outward(self, elements: Ints, given: Floats) -> Floats:
        """The magnitude times each element's radius from the axis of a rotation."""
        reach, axis = self.structure.centre[elements] - given[:, 1:4], unit(given[:, 4:7])
        return given[:, :1] * (reach - dot(reach, axis)[:, None] * axis)

    def accelerated(self, source: Source, elements: Ints, acceleration: Floats) -> Iterator[Effect]:
        """The weight of these elements and of the masses on them."""
        own, added = self.masses.own[elements], self.masses.added[elements]
        is_point = self.masses.is_point[elements] & (added != 0)
        if is_point.any():
            nodes = self.structure.first_node[elements[is_point]]
            yield from self.paths.effects(source, nodes, added[is_point, None] * acceleration[is_point])
        for mass, is_own in ((own, True), (np.where(is_point, 0.0, added), False)):
            if len(rows := np.flatnonzero(mass)):
                vectors = mass[rows, None] * acceleration.take(rows, axis=0)
                yield from self.distributed(source, elements[rows], vectors, is_own_weight=is_own)
        if not own.any() and not added.any():
            yield source.fact(FactKind.LOAD_WITHOUT_BENDING, "acts on elements that have no mass")

    def body_force(self, source: Source, elements: Ints, given: Floats, axis: int) -> Iterator[Effect]:
        """A force per volume along a global axis."""
        return self.per_volume(source, elements, given[:, :1] * np.eye(3)[axis])

    def per_volume(self, source: Source, elements: Ints, vectors: Floats) -> Iterator[Effect]:
        """A force on the elements' material, which is judged as its weight is."""
        return self.distributed(
            source, elements, vectors * self.structure.bulk[elements, None], is_own_weight=True
        )

    def distributed(
        self, source: Source, elements: Ints, vectors: Floats, *, is_own_weight: bool = False
    ) -> Iterator[Effect]:
        """A force per area of shells, and per length of line elements."""
        shells, lines = self.structure.mesh.shell_of[elements], self.structure.mesh.line_of[elements]
        is_shell, is_line = shells >= 0, lines >= 0
        if not (is_shell | is_line).all():
            yield from self.not_understood(source, elements[~is_shell & ~is_line], vectors)
        if is_shell.any() or is_line.any():
            yield source.load(
                tractions=(shells[is_shell], vectors.compress(is_shell, axis=0)),
                line_forces=(lines[is_line], vectors[is_line]),
                is_own_weight=is_own_weight,
            )

    def across_beams(self, source: Source, elements: Ints, force: Floats, axis: int) -> Iterator[Effect]:
        """A force per length of line elements, along n1 for `axis` 1 and n2 for 2."""
        lines = self.structure.mesh.line_of[elements]
        n1 = self.structure.lines.y_axis[lines]
        direction = n1 if axis == 1 else np.cross(unit(self.structure.chord[lines]), n1)
        if (is_rod := ~n1.any(axis=1)).any():
            yield source.unread(
                "some of its elements have no section axes", self.structure.cells(elements[is_rod])
            )
        yield source.load(line_forces=(lines, force[:, None] * direction))

    def on_edges(
        self, source: Source, ends: Ints, totals: Floats, is_moment: bool = False
    ) -> Iterator[Effect]:
        """The whole force or moment on each of some edges of shells, of which each end takes half."""
        part = ends.ravel(), np.repeat(totals / 2, 2, axis=0)
        yield source.load(moments=part) if is_moment else source.load(forces=part)

    def not_understood(self, source: Source, elements: Ints, given: Floats) -> Iterator[Effect]:
        """A load of a type that is not read, or that is not read on these elements."""
        mesh = self.structure.mesh
        if (is_skipped := (mesh.shell_of[elements] < 0) & (mesh.line_of[elements] < 0)).any():
            types = ", ".join(np.unique(mesh.types[elements[is_skipped]]))
            yield source.unread(f"it acts on {types} elements, which may pass it to the plating")
        else:
            yield source.unread(
                "this type of load is not known on these elements", self._at(mesh.nodes_of(elements))
            )

    def unknown_card(self, source: Source, members: Ints, given: Floats) -> Iterator[Effect]:
        """A load of which not even the place is read."""
        yield source.unread("this card is not understood")

    def _at(self, nodes: Ints) -> Ints | None:
        return self.structure.cells_at(nodes) if self.structure.has_node[nodes].all() else None
