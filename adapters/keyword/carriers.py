"""Reference nodes, and the nodes to which they pass their loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from fepost.model import shell_geometry
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import norm
from fepost_adapters.keyword.cards import Card, Chunk
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.surfaces import FIRST_EDGE, Surface
from fepost_adapters.keyword.table import Table


class Spread(Enum):
    """How a reference node's load is shared."""

    EVEN = auto()
    """By the weights alone."""
    BALANCED = auto()
    """By the weights, and so that the moment about the reference node is kept."""
    RIGID = auto()
    """By a rigid body."""


@dataclass(frozen=True, eq=False)
class Carrier:
    """A reference node `hub` with its `nodes`. A force on a hub that `turns` stands for a moment.

    One with a `freedom`, from 1 to 6, passes on that part of the load alone.
    """

    hub: int
    nodes: Ints
    spread: Spread
    weights: Floats | float = 1.0
    turns: bool = False
    card: Card | None = None
    freedom: int = 0


def carriers_of(
    card: Card, mesh: Mesh, nodes: Ints, spread: Spread, weights: Floats | float = 1.0
) -> Iterator[Carrier]:
    """One for each reference node that the card names and the mesh has."""
    for parameter in filter(card.option, ("REFNODE", "ROTNODE")):
        name = card.option(parameter)
        if (hubs := mesh.nodes.get(name)) is None:
            table = Table(replace(card, chunks=[Chunk(card.file, card.line, f"{name}\n".encode())]))
            hubs = mesh.nodes.numbered(table, table.first)[1]
        if len(hubs) == 1 and hubs[0] >= 0:
            yield Carrier(int(hubs[0]), nodes, spread, weights, parameter == "ROTNODE", card)


def by_hub(pairs: Ints, spread: Spread) -> list[Carrier]:
    """The carriers of pairs of a node and its hub."""
    pairs = pairs[np.argsort(pairs[:, 1], kind="stable")]
    hubs, starts = np.unique(pairs[:, 1], return_index=True)
    return [
        Carrier(hub, nodes, spread)
        for hub, nodes in zip(hubs.tolist(), np.split(pairs[:, 0], starts[1:]), strict=False)
    ]


def weighted_nodes(surface: Surface, mesh: Mesh) -> tuple[Ints, Floats]:
    """A surface's nodes with their shares of its area or length; none if it holds faces of solids."""
    shells = mesh.shell_of[surface.elements]
    if len(surface.nodes) or (shells < 0).any():
        is_skipped = (shells < 0) & (mesh.line_of[surface.elements] < 0)
        nodes = joined([]) if is_skipped.any() else surface.all_nodes(mesh)
        return nodes, np.ones(len(nodes))
    corners = mesh.connectivity[surface.elements, :4]
    count, is_edge = (corners >= 0).sum(axis=1), surface.faces >= FIRST_EDGE
    area = shell_geometry(mesh.xyz, mesh.connectivity[surface.elements[~is_edge]]).area
    edge = (surface.faces[is_edge, None] - FIRST_EDGE + [0, 1]) % count[is_edge, None]
    ends = np.take_along_axis(corners[is_edge], edge, axis=1)
    length = norm(mesh.xyz[ends[:, 1]] - mesh.xyz[ends[:, 0]])
    nodes = joined([corners[~is_edge].ravel(), ends.ravel()])
    weights = np.concatenate([np.repeat(area / count[~is_edge], 4), np.repeat(length / 2, 2)])
    return nodes[nodes >= 0], weights[nodes >= 0]


def coupled_nodes(card: Card, mesh: Mesh) -> Iterator[Carrier]:
    """The carriers of a `*DISTRIBUTING COUPLING`, whose lines give nodes and their weights."""
    table, elements = Table(card), mesh.elements.named_by(card, "ELSET")
    rows, nodes = mesh.nodes.resolve(table, table.column(0))
    weights = table.numbers(table.column(1), default=1.0)[rows]
    for hub in mesh.other_nodes_of(elements).tolist():
        yield Carrier(hub, nodes, Spread.BALANCED, weights, card=card)
