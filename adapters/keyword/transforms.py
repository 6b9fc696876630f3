"""`*TRANSFORM`: the directions in which nodes are held and loaded."""

from collections.abc import Sequence

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_adapters.keyword.axes import LocalSystem
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.mesh import Mesh


class Transforms:
    """The local systems of a deck's nodes."""

    def __init__(self, cards: Sequence[Card], mesh: Mesh, width: int | None = None) -> None:
        self._xyz, self._system_of = mesh.xyz, np.full(len(mesh.xyz), -1, np.int32)
        self._systems: list[LocalSystem] = []
        for card in cards:
            if card.keyword == "TRANSFORM":
                if (kind := card.option("TYPE", "R")[:1]) not in ("R", "C"):
                    raise card.error(f"*TRANSFORM with TYPE={kind} is not supported", "Use TYPE=R or TYPE=C.")
                self._systems.append(LocalSystem.of_row(card.first_row(), kind == "C", width))
                self._system_of[mesh.nodes.named_by(card, "NSET")] = len(self._systems) - 1

    def directions(self, nodes: Ints, axes: Ints) -> Floats:
        """The global unit vector of axis 0, 1 or 2 at each of these nodes."""
        direction, system_of = np.eye(3)[axes], self._system_of[nodes]
        for system in np.unique(system_of[system_of >= 0]):
            local = np.flatnonzero(system_of == system)
            turned = self._systems[system].axes(self._xyz[nodes[local]])
            direction[local] = turned[np.arange(len(local)), axes[local]]
        return direction
