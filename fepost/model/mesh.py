"""Nodes, elements, groups and constraints as arrays, which refer to each other by position."""

from dataclasses import dataclass, field

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints


def no_indices() -> Ints:
    return np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class _Numbered:
    ids: Ints
    instance: Ints

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Nodes(_Numbered):
    """The mesh's nodes.

    Parameters
    ----------
    ids, instance
        The solver's numbers, and the position in `Model.instances` within which each is unique.
    xyz
        Coordinates (n, 3) in the one global Cartesian system.
    """

    xyz: Floats


@dataclass(frozen=True, eq=False)
class Shells(_Numbered):
    """The shell elements: linear and quadratic triangles and quadrilaterals.

    Parameters
    ----------
    ids, instance
        As in `Nodes`.
    nodes
        Positions (n, 8) in `Nodes`, or -1: corners in columns 0-3 (a triangle has -1 in column 3), then in
        column 4 + i the mid-side node of the edge that starts at corner i.
    thickness, offset
        The thickness, NaN where unknown, and the distance along the normal from the nodes to the mid-plane.
    material, property
        Positions in `Model.materials` and `Model.properties`, or -1.
    """

    nodes: Ints
    thickness: Floats
    offset: Floats
    material: Ints
    property: Ints


@dataclass(frozen=True, eq=False)
class Lines(_Numbered):
    """The line elements: beams, bars and rods, which model stiffeners and pillars.

    Parameters
    ----------
    ids, instance, material, property
        As in `Shells`.
    nodes, section
        Positions in `Nodes` (n, 3) of end A, end B and the middle node, and in `Model.sections`; or -1.
    y_axis
        The section's y axis (n, 3), a global unit vector (zero for a rod). x runs from A to B; z = x cross y.
    offset
        Global vectors (n, 2, 3) from the two end nodes to the section's origin.
    """

    nodes: Ints
    section: Ints
    y_axis: Floats
    offset: Floats
    material: Ints
    property: Ints

    @classmethod
    def none(cls) -> "Lines":
        """No line elements."""
        empty = no_indices()
        nodes = np.empty((0, 3), np.int32)
        return cls(empty, empty, nodes, empty, np.empty((0, 3)), np.empty((0, 2, 3)), empty, empty)


@dataclass(frozen=True, eq=False)
class Group:
    """A named set of elements, as positions in `Shells` and `Lines`."""

    shells: Ints = field(default_factory=no_indices)
    lines: Ints = field(default_factory=no_indices)


@dataclass(frozen=True, eq=False)
class Constraints:
    """The boundary conditions, rigid elements and ties that hold the nodes in every static load case.

    Parameters
    ----------
    node, direction, is_rotation
        Row i prescribes the translation of `node[i]`, a position in `Nodes`, along the global unit vector
        `direction[i]`, or with `is_rotation[i]` its rotation about it.
    rigid_nodes
        The nodes of rigid elements and kinematic couplings that hold all their translations. One that only
        spreads load (RBE3) holds nothing.
    ties
        Pairs of sets of nodes whose surfaces are glued.
    """

    node: Ints = field(default_factory=no_indices)
    direction: Floats = field(default_factory=lambda: np.empty((0, 3)))
    is_rotation: Bools = field(default_factory=lambda: np.empty(0, bool))
    rigid_nodes: Ints = field(default_factory=no_indices)
    ties: tuple[tuple[Ints, Ints], ...] = ()


class IdIndex:
    """A look-up from the solver's ids to positions, counted from `first`, for whole arrays at once."""

    def __init__(self, ids: Ints, first: int = 0) -> None:
        order = np.argsort(ids, kind="stable")
        self._sorted, self._positions = ids[order], order + first

    def find(self, ids: Ints) -> Ints:
        """Position of each id, or -1 where there is none."""
        if not len(self._sorted):
            return np.full(np.shape(ids), -1)
        at = np.minimum(np.searchsorted(self._sorted, ids), len(self._sorted) - 1)
        return np.where(self._sorted[at] == ids, self._positions[at], -1)
