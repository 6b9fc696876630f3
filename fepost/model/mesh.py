"""Nodes, elements, groups and constraints as arrays.

Elements refer to nodes, materials, properties and sections by position, with -1 for none. The solver's own
numbers are in `ids`; they are unique within an `instance`, a position in `Model.instances`.
"""

from dataclasses import dataclass, field

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints


def _no_indices() -> Ints:
    return np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class Nodes:
    """Points, with `xyz` (n, 3) in the one global Cartesian system."""

    ids: Ints
    instance: Ints
    xyz: Floats

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Shells:
    """Linear and quadratic triangles and quadrilaterals.

    `nodes` is (n, 8): corners in columns 0-3 (a triangle has -1 in column 3), then in column 4 + i the
    mid-side node of the edge that starts at corner i. `thickness` is NaN where unknown. `offset` leads
    from the nodes to the mid-plane, along the normal.
    """

    ids: Ints
    instance: Ints
    nodes: Ints
    thickness: Floats
    offset: Floats
    material: Ints
    property: Ints

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Lines:
    """Beams, bars and rods.

    `nodes` is (n, 3): end A, end B, middle node. The section's x axis runs from A to B, `y_axis` (n, 3) is
    a global unit vector normal to it (zero for a rod), and z = x cross y. `offset` (n, 2, 3) holds the
    global vectors from the two end nodes to the section's origin.
    """

    ids: Ints
    instance: Ints
    nodes: Ints
    section: Ints
    y_axis: Floats
    offset: Floats
    material: Ints
    property: Ints

    def __len__(self) -> int:
        return len(self.ids)

    @classmethod
    def none(cls) -> "Lines":
        """No line elements."""
        empty = _no_indices()
        nodes = np.empty((0, 3), np.int32)
        return cls(empty, empty, nodes, empty, np.empty((0, 3)), np.empty((0, 2, 3)), empty, empty)


@dataclass(frozen=True, eq=False)
class Group:
    """A named set of elements, as positions in `Shells` and `Lines`."""

    shells: Ints = field(default_factory=_no_indices)
    lines: Ints = field(default_factory=_no_indices)


@dataclass(frozen=True, eq=False)
class Constraints:
    """What holds the nodes in every static load case.

    Row i prescribes the translation of `node[i]` along the global unit vector `direction[i]`, or with
    `is_rotation[i]` its rotation about it. `rigid_nodes` belong to a rigid element or kinematic coupling
    that holds all their translations; one that only spreads load (RBE3) holds nothing. Each of `ties` is
    two sets of nodes whose surfaces are glued.
    """

    node: Ints = field(default_factory=_no_indices)
    direction: Floats = field(default_factory=lambda: np.empty((0, 3)))
    is_rotation: Bools = field(default_factory=lambda: np.empty(0, bool))
    rigid_nodes: Ints = field(default_factory=_no_indices)
    ties: tuple[tuple[Ints, Ints], ...] = ()


class IdIndex:
    """Finds the positions of solver ids, for whole arrays at once."""

    def __init__(self, ids: Ints) -> None:
        self._order = np.argsort(ids, kind="stable")
        self._sorted = ids[self._order]

    def find(self, ids: Ints) -> Ints:
        """Position of each id, or -1 where there is none."""
        if not len(self._sorted):
            return np.full(np.shape(ids), -1)
        at = np.minimum(np.searchsorted(self._sorted, ids), len(self._sorted) - 1)
        return np.where(self._sorted[at] == ids, self._order[at], -1)
