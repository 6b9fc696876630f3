"""`*SURFACE`: faces of elements, or nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fepost.model.arrays import Ints
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.table import Table

# The faces of a shell. Edge i starts at corner i and has the code FIRST_EDGE + i.
NEGATIVE, POSITIVE, FIRST_EDGE = 0, 1, 2
_OTHER_FACE = -1


@dataclass(frozen=True, eq=False)
class Surface:
    """A surface: pairs of `elements` and `faces`, and `nodes` that are listed as such."""

    elements: Ints = field(default_factory=lambda: joined([]))
    faces: Ints = field(default_factory=lambda: joined([]))
    nodes: Ints = field(default_factory=lambda: joined([]))

    def shells(self, mesh: Mesh, face: int) -> Ints:
        """Positions among the shells of those that take part with this face."""
        shells = mesh.shell_of[self.elements[self.faces == face]]
        return shells[shells >= 0]

    def all_nodes(self, mesh: Mesh) -> Ints:
        """The surface's nodes, each once; those of solids' faces are left out."""
        is_edge = (self.faces >= FIRST_EDGE) & (mesh.shell_of[self.elements] >= 0)
        nodes, edge = mesh.connectivity[self.elements[is_edge]], self.faces[is_edge] - FIRST_EDGE
        row, following = np.arange(len(edge)), (edge + 1) % np.where(nodes[:, 3] < 0, 3, 4)
        on_edges = [nodes[row, edge], nodes[row, following], nodes[row, 4 + edge]]
        found = np.unique(joined([self.nodes, mesh.nodes_of(self.elements[~is_edge]), *on_edges]))
        return found[found >= 0]


def union(parts: Sequence[Surface]) -> Surface:
    """Several surfaces as one."""
    elements, faces = joined([each.elements for each in parts]), joined([each.faces for each in parts])
    return Surface(elements, faces, joined([each.nodes for each in parts]))


def read_surfaces(cards: Sequence[Card], mesh: Mesh, shell_faces: Mapping[str, int]) -> dict[str, Surface]:
    """The surfaces by canonical name. `shell_faces` gives the code of each of the solver's face labels."""
    surfaces: dict[str, Surface] = {}
    for card in cards:
        if card.keyword == "SURFACE":
            name = canonical(card.required("NAME"))
            surfaces[name] = union([surfaces.get(name, Surface()), read_surface(card, mesh, shell_faces)])
    return surfaces


def read_surface(card: Card, mesh: Mesh, shell_faces: Mapping[str, int]) -> Surface:
    """One `*SURFACE` card."""
    table, kind = Table(card), card.option("TYPE", "ELEMENT")
    if kind == "NODE":
        return Surface(nodes=mesh.nodes.resolve(table, table.column(0))[1])
    if kind != "ELEMENT":
        raise card.error(f"*SURFACE with TYPE={kind} is not supported", "Use TYPE=ELEMENT or TYPE=NODE.")
    rows, elements = mesh.elements.resolve(table, table.column(0))
    labels, which = table.words(table.column(1))
    faces = np.array([shell_faces.get(label, _OTHER_FACE) for label in labels], int)[which][rows]
    if (unknown := (faces == _OTHER_FACE) & (mesh.shell_of[elements] >= 0)).any():
        row = rows[unknown.argmax()]
        cause = f"{quoted(labels[which[row]])} is not a face of a shell"
        raise table.error(table.first[row], cause, f"Use one of {', '.join(filter(None, shell_faces))}.")
    return Surface(elements, faces)
