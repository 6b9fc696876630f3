"""What links nodes to each other: rigid bodies, kinematic couplings, ties and equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import norm
from fepost_adapters.keyword.cards import Card, look_up
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.surfaces import Surface
from fepost_adapters.keyword.table import Table

# A *TIE with one of these parameters glues nothing.
_OTHER_TIES = ("CYCLICSYMMETRY", "MULTISTAGE", "FLUIDPERIODIC", "FLUIDCYCLIC")


@dataclass(eq=False)
class Links:
    """A deck's rigid nodes and ties, as in `Constraints`. `loose` names the cards that give no support."""

    rigid: list[Ints] = field(default_factory=list)
    ties: list[tuple[Ints, Ints]] = field(default_factory=list)
    loose: set[str] = field(default_factory=set)

    def warnings(self) -> list[str]:
        """A warning if some links are not taken as supports."""
        if not self.loose:
            return []
        return [
            f"Some links by {', '.join(sorted(self.loose))} are not taken as supports or joints: "
            "a plate edge that only they hold counts as free."
        ]


def read_links(cards: Sequence[Card], mesh: Mesh, surfaces: Mapping[str, Surface]) -> Links:
    """The links among `cards`. A distributing coupling only spreads load, and holds nothing."""
    links, coupling = Links(), None
    for card in cards:
        if card.keyword == "RIGIDBODY":
            links.rigid += [
                mesh.nodes.named_by(card, key) for key in ("NSET", "PINNSET", "TIENSET") if card.has(key)
            ]
            if card.has("ELSET"):
                links.rigid.append(mesh.nodes_of(mesh.elements.named_by(card, "ELSET")))
        elif card.keyword == "COUPLING":
            coupling = card
        elif card.keyword == "KINEMATIC":
            if coupling is None:
                raise card.error("*KINEMATIC comes before any *COUPLING", "Put it under its coupling.")
            nodes = look_up("surface", coupling.required("SURFACE"), surfaces, coupling).all_nodes(mesh)
            if holds_all_translations(card):
                links.rigid.append(nodes)
            else:
                links.loose.add(card.title)
        elif card.keyword == "TIE" and not any(map(card.has, _OTHER_TIES)):
            for row in card.rows():
                one, other = (look_up("surface", row.text(side), surfaces, row) for side in (0, 1))
                links.ties.append((one.all_nodes(mesh), other.all_nodes(mesh)))
        elif card.keyword in ("TIE", "MPC"):
            links.loose.add(card.title)
    _add_equations(links, [card for card in cards if card.keyword == "EQUATION"], mesh)
    return links


def holds_all_translations(card: Card) -> bool:
    """Whether lines of first and last degree of freedom cover 1 to 3; no lines mean all."""
    ranges = [(row.number(0), row.number(1, row.number(0))) for row in card.rows()]
    return not ranges or all(any(low <= freedom <= high for low, high in ranges) for freedom in (1, 2, 3))


def coincide(mesh: Mesh, one: Ints, other: Ints) -> Bools:
    """Which pairs of nodes lie at one place, within a millionth of the model's size."""
    size = norm(np.ptp(mesh.xyz, axis=0)) if len(mesh.xyz) else 0.0
    return norm(mesh.xyz[one] - mesh.xyz[other]) <= 1e-6 * size


def _add_equations(links: Links, cards: Sequence[Card], mesh: Mesh) -> None:
    """Read `*EQUATION`: nodes that move alike are tied if they coincide, rigid about a reference node."""
    if not cards:
        return
    read = [_equalities(card, mesh) for card in cards]
    equal = np.unique(np.concatenate([each for each, _ in read]), axis=0)
    pairs, freedoms = np.unique(equal[equal[:, 2] <= 3, :2], axis=0, return_counts=True)
    full = pairs[freedoms == 3]
    on_element = np.isin(full, mesh.connectivity)
    is_tie = coincide(mesh, full[:, 0], full[:, 1]) & on_element.all(axis=1)
    # A reference node with a single follower holds nothing but itself.
    is_hub = ~on_element & (np.bincount(full.ravel(), minlength=len(mesh.xyz))[full] > 1)
    is_rigid = is_hub.any(axis=1)
    links.rigid.append(full[is_rigid].ravel())
    if is_tie.any():
        links.ties.append((full[is_tie, 0], full[is_tie, 1]))
    if any(others for _, others in read) or (is_tie | is_rigid).sum() < len(pairs):
        links.loose.add("*EQUATION")


def _equalities(card: Card, mesh: Mesh) -> tuple[Ints, bool]:
    """Lower node, higher node and degree of freedom of each equation u = v; and whether there are others."""
    table = Table(card)
    filled = table.filled()
    heads = np.searchsorted(filled, table.first[table.is_empty(table.column(1))])
    terms = table.integers(filled[np.minimum(heads, len(filled) - 1)])
    if (wrong := np.diff(heads, append=len(filled)) != 3 * terms + 1).any():
        raise table.error(filled[heads[wrong.argmax()]], "*EQUATION does not have this number of terms")
    fields = filled[heads[terms == 2, None] + np.arange(1, 7)]
    fields = fields[table.is_integer(fields[:, 0]) & table.is_integer(fields[:, 3])]
    nodes = mesh.nodes.index.find(table.integers(fields[:, [0, 3]]))
    freedom, factor = table.integers(fields[:, [1, 4]]), table.numbers(fields[:, [2, 5]])
    is_equal = (freedom[:, 0] == freedom[:, 1]) & (factor[:, 0] == -factor[:, 1]) & (nodes >= 0).all(axis=1)
    equal = np.column_stack([np.sort(nodes, axis=1), freedom[:, 0]])[is_equal]
    return equal, len(equal) < len(heads)
