"""What the section cards of both solvers have in common."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from fepost.model import Lines, Shells
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.table import MAX_FIELD_LENGTH, Table

DEFAULT_N1 = (0.0, 0.0, -1.0)
# A normal within this angle of n2 only smooths a curved beam.
_MAX_NORMAL_DEGREES = 20.0


def section_members(card: Card, mesh: Mesh, position_of: Ints, family: str) -> Ints:
    """Positions within their family of a section card's elements, which must all belong to it."""
    elements = mesh.elements.named_by(card, "ELSET")
    members = position_of[elements]
    if (members < 0).any():
        stray = elements[members.argmin()]
        raise card.error(
            f"element {mesh.elements.ids[stray]} of this {card.title} is a {mesh.types[stray]}, not {family}",
            "Take it out of the set.",
        )
    return members


def bare_warnings(mesh: Mesh, shells: Shells, lines: Lines, label: Callable[[int], object]) -> Iterator[str]:
    """Warnings about elements without a section."""
    for positions, elements, family in ((mesh.shells, shells, "shell"), (mesh.lines, lines, "line element")):
        if len(bare := positions[elements.property < 0]):
            yield f"{len(bare)} {family}(s) have no section card; the first is element {label(bare[0])}."


def node_mean(values: Floats, nodes: Ints) -> Floats:
    """Mean over each element's nodes of `values` (nodes, components)."""
    present = (nodes >= 0)[:, :, None]
    return np.where(present, values[nodes], 0.0).sum(axis=1) / present.sum(axis=1)


def read_nodal_thickness(cards: Sequence[Card], mesh: Mesh, width: int = MAX_FIELD_LENGTH) -> Floats:
    """The thickness at each node; 0 where none is given."""
    thickness = np.zeros(len(mesh.xyz))
    for card in cards:
        if card.keyword == "NODALTHICKNESS":
            table = Table(card, width)
            rows, nodes = mesh.nodes.resolve(table, table.column(0))
            in_order = np.argsort(rows, kind="stable")
            thickness[nodes[in_order]] = table.numbers(table.column(1))[rows[in_order]]
    return thickness


def mean_thickness(card: Card, mesh: Mesh, nodal_thickness: Floats, nodes: Ints) -> Floats:
    """Each element's mean of its nodes' thicknesses, which must all be given."""
    if (missing := (nodes >= 0) & (nodal_thickness[nodes] <= 0)).any():
        raise card.error(
            f"node {mesh.nodes.ids[nodes[missing][0]]} of this section has no thickness",
            "Give it one under *NODAL THICKNESS.",
        )
    return node_mean(nodal_thickness[:, None], nodes)[:, 0]


def check_normals(card: Card, mesh: Mesh, z_axis: Floats, width: int = MAX_FIELD_LENGTH) -> None:
    """Refuse a `*NORMAL` that turns a beam's section. On a shell it changes nothing that is read."""
    table = Table(card, width)
    rows, elements = mesh.elements.resolve(table, table.column(0))
    lines = mesh.line_of[elements]
    rows, axis = rows[lines >= 0], z_axis[lines[lines >= 0]]
    if (turns := turns_section(table.numbers(table.columns(2, 5))[rows], axis)).any():
        raise table.error(
            table.first[rows[turns.argmax()]],
            "a *NORMAL that turns a beam's section is not supported",
            "Give the direction on the second data line of *BEAM SECTION instead.",
        )


def turns_section(normal: Floats, z_axis: Floats) -> Bools:
    """Where a normal that the deck gives departs from a beam's n2."""
    cosine = dot(unit(normal), z_axis)
    return (cosine < math.cos(math.radians(_MAX_NORMAL_DEGREES))) & (norm(z_axis) > 0)
