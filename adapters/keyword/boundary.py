"""The boundary conditions: `*BOUNDARY` through the steps, in the directions of `*TRANSFORM`."""

from collections.abc import Mapping, Sequence

import numpy as np

from fepost.model import Constraints
from fepost.model.arrays import Bools
from fepost_adapters.keyword.axes import LocalSystem
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.links import Links
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.table import Table

_FREEDOMS = np.arange(1, 7)


class Boundary:
    """Follows the prescribed degrees of freedom, and keeps those that hold in every load case.

    `named` gives the degrees of freedom of conditions such as XSYMM, for a solver that has them.
    """

    def __init__(self, mesh: Mesh, named: Mapping[str, Sequence[int]] | None = None) -> None:
        self._mesh, self._named = mesh, named or {}
        self.held: Bools = np.zeros((len(mesh.xyz), 6), bool)
        self._always: Bools | None = None
        self._ever = self.held.copy()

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

    def record_case(self) -> None:
        """Note that the present conditions are those of a load case."""
        self._always = self.held.copy() if self._always is None else self._always & self.held
        self._ever |= self.held

    def warnings(self) -> list[str]:
        """A warning if the load cases are not all held alike."""
        if self._always is None or not (count := (self._ever & ~self._always).any(axis=1).sum()):
            return []
        return [
            f"The boundary conditions of {count} node(s) differ between the static steps; "
            "only those common to all steps count as supports."
        ]

    def constraints(self, cards: Sequence[Card], links: Links, width: int | None = None) -> Constraints:
        """The `links`, and what holds in every load case, turned by the `*TRANSFORM` cards among `cards`."""
        node, freedom = np.nonzero(self.held if self._always is None else self._always)
        direction = np.eye(3)[freedom % 3]
        for card in cards:
            if card.keyword == "TRANSFORM":
                if (kind := card.option("TYPE", "R")[:1]) not in ("R", "C"):
                    raise card.error(f"*TRANSFORM with TYPE={kind} is not supported", "Use TYPE=R or TYPE=C.")
                system = LocalSystem.of_row(card.first_row(), kind == "C", width)
                local = np.flatnonzero(np.isin(node, self._mesh.nodes.named_by(card, "NSET")))
                axes = system.axes(self._mesh.xyz[node[local]])
                direction[local] = axes[np.arange(len(local)), freedom[local] % 3]
        return Constraints(node, direction, freedom >= 3, np.unique(joined(links.rigid)), tuple(links.ties))
