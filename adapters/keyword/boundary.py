"""The boundary conditions: `*BOUNDARY` through the steps, in the directions of `*TRANSFORM`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fepost.model import Constraints, Fact, FactKind
from fepost.model.arrays import Bools, Floats, Ints
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.links import Links
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.table import Table
from fepost_adapters.keyword.transforms import Transforms

_FREEDOMS = np.arange(1, 7)
# With one of these parameters, a line's value is not the displacement at the end of the step.
_INDIRECT = ("AMPLITUDE", "FIXED", "SUBMODEL", "USER", "TYPE", "LOADCASE")


class Prescribed(NamedTuple):
    """Displacements that a deck dictates: each one's node, global axis from 0 to 2, and value."""

    node: Ints
    axis: Ints
    value: Floats


class Boundary:
    """Follows the prescribed degrees of freedom, and keeps those that hold in every load case.

    `named` gives the degrees of freedom of conditions such as XSYMM, for a solver that has them.
    """

    def __init__(self, mesh: Mesh, named: Mapping[str, Sequence[int]] | None = None) -> None:
        self._mesh, self._named = mesh, named or {}
        self.held: Bools = np.zeros((len(mesh.xyz), 6), bool)
        self._always: Bools | None = None
        self._ever = self.held.copy()
        self._value = np.full((len(mesh.xyz), 3), np.nan)

    def clear(self) -> None:
        """Release everything, as OP=NEW does."""
        self.held[:] = False

    def add(self, card: Card) -> None:
        """Take in a `*BOUNDARY` card. A prescribed value holds a node as well as a zero does."""
        table = Table(card)
        words, which = table.words(table.column(1))
        by_name = np.array([np.isin(_FREEDOMS, self._named.get(word, ())) for word in words], bool)
        held = by_name.reshape(-1, 6)[which]
        numbered = ~held.any(axis=1)
        first = table.integers(table.columns(0, 2)[numbered, 1], default=-1)
        if (first < 0).any():
            raise table.error(table.first[numbered][first.argmin()], "*BOUNDARY lacks a degree of freedom")
        last = np.maximum(first, table.integers(table.column(2)[numbered], default=0))
        held[numbered] = (first[:, None] <= _FREEDOMS) & (last[:, None] >= _FREEDOMS)
        rows, nodes = self._mesh.nodes.resolve(table, table.column(0))
        member, freedom = np.nonzero(held[rows])
        self.held[nodes[member], freedom] = True
        member, freedom = member[freedom < 3], freedom[freedom < 3]
        value = np.full(len(held), np.nan)
        if not any(map(card.has, _INDIRECT)):
            value[numbered] = table.numbers(table.column(3)[numbered])
        self._value[nodes[member], freedom] = value[rows[member]]

    def forget_values(self) -> None:
        """Keep the nodes held, but by displacements that are not known."""
        self._value[:] = np.nan

    def prescribed(self, transforms: Transforms) -> Prescribed:
        """The known displacements along global axes; none if all of them are zero."""
        is_known = self.held[:, :3] & np.isfinite(self._value)
        node, axis = np.nonzero(is_known & self._value[is_known].any())
        is_global = transforms.directions(node, axis)[np.arange(len(node)), axis] == 1
        return Prescribed(node[is_global], axis[is_global], self._value[node, axis][is_global])

    def record_case(self) -> None:
        """Note that the present conditions are those of a load case."""
        self._always = self.held.copy() if self._always is None else self._always & self.held
        self._ever |= self.held

    def facts(self) -> list[Fact]:
        """A fact if the load cases are not all held alike."""
        if self._always is None or not (count := (self._ever & ~self._always).any(axis=1).sum()):
            return []
        text = (
            f"The boundary conditions of {count} node(s) differ between the static steps; "
            "only those common to all steps count as supports, which is on the safe side."
        )
        return [Fact(FactKind.IDLE_INPUT, "changing supports", text, count=int(count))]

    def constraints(self, transforms: Transforms, links: Links) -> Constraints:
        """The `links`, and what holds in every load case."""
        node, freedom = np.nonzero(self.held if self._always is None else self._always)
        direction = transforms.directions(node, freedom % 3)
        return Constraints(node, direction, freedom >= 3, np.unique(joined(links.rigid)), tuple(links.ties))
