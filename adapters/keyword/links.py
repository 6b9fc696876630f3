"""What links nodes to each other: rigid bodies, kinematic couplings, ties and equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fepost.model import Fact, FactKind
from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import norm
from fepost_adapters.keyword.cards import Card, look_up
from fepost_adapters.keyword.carriers import (
    Carrier,
    Spread,
    by_hub,
    carriers_of,
    coupled_nodes,
    weighted_nodes,
)
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import joined
from fepost_adapters.keyword.surfaces import Surface
from fepost_adapters.keyword.table import Table

# A *TIE with one of these parameters glues nothing.
_OTHER_TIES = ("CYCLICSYMMETRY", "MULTISTAGE", "FLUIDPERIODIC", "FLUIDCYCLIC")


@dataclass(eq=False)
class Links:
    """A deck's rigid nodes and ties, as in `Constraints`. `loose` names the cards that give no support.

    `carriers` tell where a load on a reference node goes.
    """

    rigid: list[Ints] = field(default_factory=list)
    ties: list[tuple[Ints, Ints]] = field(default_factory=list)
    loose: set[str] = field(default_factory=set)
    carriers: list[Carrier] = field(default_factory=list)

    def facts(self) -> list[Fact]:
        """A fact if some links are not taken as supports."""
        text = (
            f"Some links by {', '.join(sorted(self.loose))} are not taken as supports or joints: "
            "a plate edge that only they hold counts as free, which is on the safe side."
        )
        return [Fact(FactKind.IDLE_INPUT, "loose links", text)] if self.loose else []


def read_links(cards: Sequence[Card], mesh: Mesh, surfaces: Mapping[str, Surface]) -> Links:
    """The links among `cards`. A distributing coupling only spreads load, and holds nothing."""
    links, coupling = Links(), None
    for card in cards:
        if card.keyword == "RIGIDBODY":
            _add_rigid_body(links, card, mesh)
        elif card.keyword == "COUPLING":
            coupling = card
        elif card.keyword == "DISTRIBUTINGCOUPLING":
            links.carriers += coupled_nodes(card, mesh)
        elif card.keyword in ("KINEMATIC", "DISTRIBUTING"):
            if coupling is None:
                raise card.error(f"{card.title} comes before any *COUPLING", "Put it under its coupling.")
            surface = look_up("surface", coupling.required("SURFACE"), surfaces, coupling)
            if card.keyword == "KINEMATIC" and holds_all_translations(card):
                links.rigid.append(surface.all_nodes(mesh))
                links.carriers += carriers_of(coupling, mesh, links.rigid[-1], Spread.RIGID)
            else:
                nodes, weights = weighted_nodes(surface, mesh)
                links.carriers += carriers_of(coupling, mesh, nodes, Spread.BALANCED, weights)
                links.loose |= {card.title} if card.keyword == "KINEMATIC" else set()
        elif card.keyword == "TIE" and not any(map(card.has, _OTHER_TIES)):
            for row in card.rows():
                one, other = (look_up("surface", row.text(side), surfaces, row) for side in (0, 1))
                links.ties.append((one.all_nodes(mesh), other.all_nodes(mesh)))
        elif card.keyword in ("TIE", "MPC"):
            links.loose.add(card.title)
    _add_equations(links, [card for card in cards if card.keyword == "EQUATION"], mesh)
    return links


def _add_rigid_body(links: Links, card: Card, mesh: Mesh) -> None:
    parts = [mesh.nodes.named_by(card, key) for key in ("NSET", "PINNSET", "TIENSET") if card.has(key)]
    if card.has("ELSET"):
        elements = mesh.elements.named_by(card, "ELSET")
        parts += [mesh.nodes_of(elements), mesh.other_nodes_of(elements)]
    links.rigid.append(joined(parts))
    links.carriers += carriers_of(card, mesh, links.rigid[-1], Spread.RIGID)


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
    numbered, named, others = zip(*(_equalities(card, mesh) for card in cards), strict=True)
    equal = np.unique(np.concatenate(numbered), axis=0)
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
    if any(others) or (is_tie | is_rigid).sum() < len(pairs):
        links.loose.add("*EQUATION")
    both_ways = np.concatenate([equal, equal[:, [1, 0, 2]], *named])
    both_ways = both_ways[~np.isin(both_ways[:, 1], mesh.connectivity)]
    for freedom in range(1, 7):
        carriers = by_hub(both_ways[both_ways[:, 2] == freedom, :2], Spread.EVEN)
        links.carriers += [replace(each, freedom=freedom) for each in carriers]


def _equalities(card: Card, mesh: Mesh) -> tuple[Ints, Ints, bool]:
    """The equations u = v as two nodes and a degree of freedom; and whether any others remain.

    First come those between numbered nodes, the lower first. Then those that tie a set to one node.
    """
    table = Table(card)
    filled = table.filled()
    heads = np.searchsorted(filled, table.first[table.is_empty(table.column(1))])
    terms = table.integers(filled[np.minimum(heads, len(filled) - 1)])
    if (wrong := np.diff(heads, append=len(filled)) != 3 * terms + 1).any():
        raise table.error(filled[heads[wrong.argmax()]], "*EQUATION does not have this number of terms")
    fields = filled[heads[terms == 2, None] + np.arange(1, 7)]
    freedom, factor = table.integers(fields[:, [1, 4]]), table.numbers(fields[:, [2, 5]])
    is_equal = (freedom[:, 0] == freedom[:, 1]) & (factor[:, 0] == -factor[:, 1])
    fields, freedom = fields[is_equal], freedom[is_equal, 0]
    is_id = table.is_integer(fields[:, 0]) & table.is_integer(fields[:, 3])
    nodes = mesh.nodes.index.find(table.integers(fields[is_id][:, [0, 3]]))
    equal = np.column_stack([np.sort(nodes, axis=1), freedom[is_id]])[(nodes >= 0).all(axis=1)]
    (row, follower), (rows, leaders) = (mesh.nodes.resolve(table, fields[~is_id, at]) for at in (0, 3))
    leader = np.full(len(fields), -1)
    leader[rows] = np.where(np.bincount(rows)[rows] == 1, leaders, -1)
    named = np.column_stack([follower, leader[row], freedom[~is_id][row]])
    return equal, named[leader[row] >= 0], len(equal) < len(heads)
