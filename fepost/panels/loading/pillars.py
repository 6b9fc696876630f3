"""The bending of pillars under loads between their ends."""

import numpy as np

from fepost.model import Load
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot, norm
from fepost.panels.graph import marked, matches, max_by, sum_by, total_by
from fepost.panels.loading.nodes import Nodes, Placed, Vectors

_AT_END = 0.01  # of the length


class Columns:
    """Pillars as beams on two supports. `cell[i]` belongs to pillar `member[i]`."""

    def __init__(self, nodes: Nodes, cell: Ints, member: Ints, length: Floats) -> None:
        self._nodes, self._cell, self._member, self._length = nodes, cell, member, length
        row, node = nodes.of_cells(cell)
        self._of_node, self._node = np.divmod(
            np.unique(member[row] * np.int64(nodes.count) + node), nodes.count
        )
        of, count, points = self._of_node, len(length), nodes.model.nodes.xyz[self._node]
        number = np.maximum(total_by(of, np.ones(len(of)), count), 1)
        arm = points - (sum_by(of, points, count) / number[:, None])[of]
        scatter = np.stack([sum_by(of, arm * column[:, None], count) for column in arm.T], axis=1)
        self._axis = np.linalg.eigh(scatter)[1][:, :, -1]
        along = dot(points, self._axis[of])
        self._start = -max_by(of, -along, count)
        self._extent = max_by(of, along, count) - self._start
        self._is_member = marked(len(nodes.spans.of_cell), cell)

    def moments(self, load: Load, placed: Placed) -> Floats:
        """Each pillar's bending moment half way along it."""
        model, shells = self._nodes.model, len(self._nodes.model.shells)
        on = self._is_member[load.tractions[0]]
        of_shells = self._nodes.of_tractions(load.tractions[0][on], load.tractions[1][on])
        total = np.zeros((len(self._length), 3))
        for forces in (self._nodes.gathered(load.forces), of_shells):
            of, share, force = self._at_nodes(forces)
            total += sum_by(of, force * np.minimum(share, 1 - share)[:, None] / 2, len(total))

        on = self._is_member[shells + load.line_forces[0]]
        lines, force = load.line_forces[0][on], load.line_forces[1][on]
        row, entry = matches(shells + lines, self._cell)
        of = self._member[entry]
        first, last = (_integral(self._share(of, end)) for end in model.lines.nodes[lines[row], :2].T)
        total += sum_by(of, force[row] * (abs(last - first) * self._extent[of])[:, None], len(total))

        of, share, moment = self._at_nodes(placed.moments)
        couple = sum_by(of, moment * (abs(share - 0.5) < 0.5 - _AT_END)[:, None], len(total))
        return self._across(total) * self._length + self._across(couple) / 2

    def _at_nodes(self, vectors: Vectors) -> tuple[Ints, Floats, Floats]:
        entry, row = matches(self._node, vectors[0])
        of = self._of_node[entry]
        return of, self._share(of, self._node[entry]), vectors[1][row]

    def _share(self, pillar: Ints, node: Ints) -> Floats:
        along = dot(self._nodes.model.nodes.xyz[node], self._axis[pillar])
        return (along - self._start[pillar]) / self._extent[pillar]

    def _across(self, vectors: Floats) -> Floats:
        return norm(vectors - dot(vectors, self._axis)[:, None] * self._axis)


def _integral(share: Floats) -> Floats:
    """That of the influence line of the moment at mid-length, from one end."""
    return np.where(share < 0.5, share**2 / 4, 1 / 8 - (1 - share) ** 2 / 4)
