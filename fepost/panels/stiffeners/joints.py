"""What meets at the mesh's edges, and what holds its nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import blockwise, dot, unit
from fepost.panels.graph import marked, matches
from fepost.panels.structure import Patches
from fepost.panels.topology.restraints import HeldDirections, held_directions

_RUNS_ON = np.cos(np.radians(30.5))  # plating that folds by less continues across a web
_HELD_ANGLE = 45.0


@dataclass(frozen=True, eq=False)
class Joints:
    """The joints of a mesh: what meets at its edges and holds its nodes, for whole arrays of them."""

    model: Model
    patches: Patches

    @cached_property
    def shell_count(self) -> Ints:
        """How many shells meet at each edge."""
        return np.diff(self.patches.edges.shell_start)

    @cached_property
    def is_restrained(self) -> Bools:
        """Per node, whether any constraint or rigid element acts on it."""
        held, root = self.model.constraints, self.patches.node_root
        return marked(len(root), root[held.node], root[held.rigid_nodes])

    @cached_property
    def _held(self) -> tuple[HeldDirections, HeldDirections]:
        return held_directions(self.model, self.patches.node_root)

    def holds(self, nodes: Ints, direction: Floats, *, rotation: bool = False) -> Bools:
        """Whether all the nodes of each row are held along, or about, roughly this direction."""
        nodes = nodes[:, None] if nodes.ndim == 1 else nodes
        rows = np.flatnonzero(self.is_restrained[nodes].all(axis=1))
        if len(rows):
            rows = rows[self._held[rotation].angle_to(nodes[rows], direction[rows]) <= _HELD_ANGLE]
        return marked(len(nodes), rows)

    def edges_from(self, nodes: Ints) -> tuple[Ints, Ints, Floats]:
        """Pairs of a position in `nodes` and an edge at that node, with the unit vector along it."""
        ends = self.patches.edges.nodes.ravel()
        near = np.flatnonzero(marked(len(self.is_restrained), nodes)[ends])
        row, at = matches(nodes, ends[near])
        return row, near[at] >> 1, unit(self.points(ends[near[at] ^ 1]) - self.points(nodes[row]))

    def points(self, nodes: Ints) -> Floats:
        return self.model.nodes.xyz.take(nodes, axis=0)

    def normals(self, shells: Ints) -> Floats:
        return self.model.geometry.normal.take(shells, axis=0)

    def shells_at(self, edges: Ints) -> tuple[Ints, Ints]:
        """Pairs of a position in `edges` and a shell at that edge."""
        row, at = expand_ranges(self.patches.edges.shell_start[edges], self.shell_count[edges])
        return row, self.patches.edges.shell[at]

    def two_others(self, edges: Ints, shells: Ints) -> tuple[Ints, Ints]:
        """Two shells at each edge besides the given one; where there is just one other, it twice."""
        table = self.patches.edges
        first, last = table.shell_start[edges], table.shell_start[edges + 1] - 1
        low = np.minimum(first + (table.shell[first] == shells), last)
        return table.shell[low], table.shell[np.maximum(last - (table.shell[last] == shells), first)]

    def stands(self, edges: Ints, shells: Ints) -> Bools:
        """Whether each shell is the stem of a T at its edge: the two others there continue one another."""
        rows = np.flatnonzero(self.shell_count[edges] == 3)
        one, other = (self.normals(each) for each in self.two_others(edges[rows], shells[rows]))
        own = self.normals(shells[rows])
        is_stem = np.maximum(abs(dot(own, one)), abs(dot(own, other))) < _RUNS_ON
        return marked(len(edges), rows[is_stem & (abs(dot(one, other)) >= _RUNS_ON)])

    def plating(self, one: Ints, other: Ints) -> tuple[Floats, Floats, Floats]:
        """The mean normal of two shells, and along it their mid-plane's offset; and their thickness."""
        normal, offset, thickness = blockwise(self._plating, one, other)
        return normal, offset, thickness

    def _plating(self, one: Ints, other: Ints) -> tuple[Floats, Floats, Floats]:
        shells, first, second = self.model.shells, self.normals(one), self.normals(other)
        sign = np.where(dot(first, second) < 0, -1.0, 1.0)
        offset = np.nan_to_num(shells.offset[one] + sign * shells.offset[other]) / 2
        thickness = np.nan_to_num(shells.thickness[one] + shells.thickness[other]) / 2
        return unit(first + sign[:, None] * second), offset, thickness
