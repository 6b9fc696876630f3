"""The edge table: every side of every shell, grouped by the pair of nodes it joins."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, dot_at, unit
from fepost.panels.graph import pairs_within, run_starts

INTERIOR = -1  # in place of a `Support`, for an edge that ends no panel


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """The mesh's edges, as the sides of shells (half-edges). Those of edge i are `first[i]:first[i + 1]`.

    A half-edge runs from `start` to `end` in its shell's own direction. `side` is 4 * shell + the corner it
    starts at; a side that is split at hanging nodes has several half-edges.
    """

    start: Ints
    end: Ints
    side: Ints
    edge: Ints
    first: Ints
    key: Ints  # per edge, ascending

    @classmethod
    def of_halves(cls, start: Ints, end: Ints, side: Ints) -> "EdgeTable":
        """The table of these half-edges, in any order."""
        key = pair_key(np.minimum(start, end), np.maximum(start, end))
        order = np.argsort(key, kind="stable")
        key = key[order]
        is_first = run_starts(key)
        first = np.flatnonzero(is_first)
        edge = is_first.astype(np.intp)
        edge[:1] = 0
        np.cumsum(edge, out=edge)
        start, end = (nodes.astype(np.int32, copy=False)[order] for nodes in (start, end))
        return cls(start, end, side[order], edge, np.append(first, len(key)), key[first])

    @classmethod
    def of_shells(cls, corners: Ints, is_kept: Bools) -> "EdgeTable":
        """The table of the kept shells' sides; the side between repeated corners is dropped."""
        following = np.roll(corners, -1, axis=1)
        side = np.flatnonzero((corners != following) & is_kept[:, None])
        return cls.of_halves(corners.ravel()[side], following.ravel()[side], side)

    def __len__(self) -> int:
        return len(self.key)

    @cached_property
    def shell(self) -> Ints:
        """The shell of each half-edge."""
        return self.side >> 2

    @cached_property
    def shell_count(self) -> Ints:
        """Per edge, how many shells meet at it."""
        return np.diff(self.first)

    @cached_property
    def nodes(self) -> Ints:
        """The two nodes (n, 2) of each edge, the lower first."""
        start, end = self.start[self.first[:-1]], self.end[self.first[:-1]]
        return np.stack([np.minimum(start, end), np.maximum(start, end)], axis=1)

    @property
    def open_halves(self) -> Ints:
        """The half-edges that no other shell shares."""
        return self.first[:-1][self.shell_count == 1]

    def find(self, a: Ints, b: Ints) -> Ints:
        """The edge between each pair of nodes, or -1."""
        if not len(self):
            return np.full(len(a), -1)
        key = pair_key(np.minimum(a, b), np.maximum(a, b))
        # Looking up in sorted order spares the cache when the nodes are numbered at random.
        order, at = np.argsort(key), np.empty(len(key), np.intp)
        at[order] = np.minimum(np.searchsorted(self.key, key[order]), len(self) - 1)
        return np.where(self.key[at] == key, at, -1)

    def middle_nodes(self, model: Model, halves: Ints) -> Ints:
        """The mid-side nodes of the half-edges' sides, or -1."""
        return model.shells.nodes[self.shell[halves], 4 + (self.side[halves] & 3)]

    def axes(self, model: Model, halves: Ints) -> tuple[Floats, Floats]:
        """Unit vectors along the half-edges, and square to them into their shells."""
        along = unit(model.nodes.xyz[self.end[halves]] - model.nodes.xyz[self.start[halves]])
        return along, unit(np.cross(model.geometry.normal[self.shell[halves]], along))


@dataclass(frozen=True, eq=False)
class Hinges:
    """The pairs of shells that meet at an edge, by their half-edges `a` and `b`.

    `agree` tells that the two shells' normals are to the same side. `angle` is the fold between them in
    degrees: 0 where one continues the other, 180 where it lies on top of it.
    """

    a: Ints
    b: Ints
    edge: Ints
    shell_a: Ints
    shell_b: Ints
    agree: Bools
    angle: Floats


def pair_key(high: Ints, low: Ints) -> Ints:
    """One sortable number for two positions."""
    key = np.left_shift(high, 32, dtype=np.int64)
    key |= low
    return key


def find_hinges(table: EdgeTable, normal: Floats) -> Hinges:
    """The hinges of a mesh whose shells have these normals."""
    a, b = pairs_within(table.edge)
    shell_a, shell_b = table.shell[a], table.shell[b]
    agree = table.start[a] != table.start[b]

    def fold(one: Ints, other: Ints, same_side: Bools) -> tuple[Floats]:
        cosine = dot_at(normal, one, normal, other)
        return (np.degrees(np.arccos(np.clip(np.where(same_side, cosine, -cosine), -1, 1))),)

    (angle,) = blockwise(fold, shell_a, shell_b, agree)
    return Hinges(a, b, table.edge[a], shell_a, shell_b, agree, angle)
