"""Nodes, elements and their sets, from the cards of one numbering."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from fepost.model import Group, InputError
from fepost.model.arrays import Floats, Ints, Names
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.sets import Sets, distinct, joined
from fepost_adapters.keyword.table import MAX_FIELD_LENGTH, Table

MAX_COORDINATE = 1e15
_SHELL_COLUMNS = {3: [0, 1, 2], 4: [0, 1, 2, 3], 6: [0, 1, 2, 4, 5, 6], 8: list(range(8))}
_LINE_COLUMNS = {2: [0, 1], 3: [0, 2, 1]}


@dataclass(frozen=True)
class ElementType:
    """An element type. Its `family` is "shell", "beam", "truss", or "other" for one that is passed over."""

    family: str
    node_count: int

    @property
    def columns(self) -> list[int]:
        """The column of `Shells.nodes` or `Lines.nodes` that each node goes to; a ninth goes to none."""
        return (_SHELL_COLUMNS if self.family == "shell" else _LINE_COLUMNS)[min(self.node_count, 8)]


@dataclass(frozen=True, eq=False)
class NodeBlock:
    """The nodes of one `*NODE` card."""

    card: Card
    ids: Ints
    xyz: Floats
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class ElementBlock:
    """The elements of one `*ELEMENT` card, with `node_ids` in the deck's order."""

    card: Card
    type: ElementType
    ids: Ints
    node_ids: Ints

    def error(self, index: int, cause: str, remedy: str = "Correct the line.") -> InputError:
        """An error at an element's line."""
        table = Table(self.card)
        return table.error(element_fields(table, self.type.node_count)[index, 0], cause, remedy)


@dataclass(frozen=True, eq=False)
class Mesh:
    """A keyword deck's nodes, its elements of every type in deck order, and their sets.

    `connectivity` (elements, 8) holds node positions laid out as in `Shells` or `Lines`; it is -1 for other
    elements. `shells` and `lines` are positions among the elements; `shell_of` and `line_of` lead back from
    an element, with -1 for one of another family. `others` holds the positions and the nodes of those.
    """

    xyz: Floats
    nodes: Sets
    elements: Sets
    types: Names
    connectivity: Ints
    shells: Ints
    lines: Ints
    shell_of: Ints
    line_of: Ints
    others: list[tuple[Ints, Ints]] = field(default_factory=list)

    @classmethod
    def unconnected(
        cls, xyz: Floats, nodes: Sets, elements: Sets, blocks: Sequence[tuple[Card, ElementType, int]]
    ) -> "Mesh":
        """The mesh of `*ELEMENT` cards, each with its type and count. `connectivity` is left to fill in."""
        sizes = np.array([size for _, _, size in blocks], int)
        types = np.repeat(np.array([card.option("TYPE") for card, _, _ in blocks], str), sizes)
        family = np.array([kind.family for _, kind, _ in blocks], str)
        masks = np.repeat([family == "shell", np.isin(family, ["beam", "truss"])], sizes, axis=1)
        shells, lines = map(np.flatnonzero, masks)
        shell_of, line_of = np.where(masks, np.cumsum(masks, axis=1) - 1, -1).astype(np.int32)
        connectivity = np.full((len(types), 8), -1, np.int32)
        return cls(xyz, nodes, elements, types, connectivity, shells, lines, shell_of, line_of)

    def skipped_types(self) -> dict[str, int]:
        """How many elements there are of each type that is neither shell nor line element."""
        names, counts = np.unique(self.types[(self.shell_of < 0) & (self.line_of < 0)], return_counts=True)
        return dict(zip(names.tolist(), counts.tolist(), strict=True))

    def group(self, elements: Ints) -> Group:
        """The shells and line elements among `elements`, each once."""
        return Group(distinct(self.shell_of[elements]), distinct(self.line_of[elements]))

    def groups(self, names: Iterable[str]) -> dict[str, Group]:
        """Those of these element sets that hold shells or line elements, named as the deck spells them."""
        groups = {self.elements.spelling[name]: self.group(self.elements[name]) for name in names}
        return {name: group for name, group in groups.items() if len(group.shells) or len(group.lines)}

    def nodes_of(self, elements: Ints) -> Ints:
        """The nodes of the shells and line elements among `elements`, each once."""
        return distinct(self.connectivity[elements].ravel())

    def other_nodes_of(self, elements: Ints) -> Ints:
        """The nodes of the remaining ones among `elements`, each once."""
        return distinct(joined([nodes[np.isin(own, elements)].ravel() for own, nodes in self.others]))


def read_nodes(card: Card, width: int = MAX_FIELD_LENGTH) -> NodeBlock:
    """A `*NODE` card, whose numbers the solver reads from their first `width` characters."""
    table = Table(card, width)
    fields = table.columns(1, 4)
    ids, xyz = table.integers(table.column(0)), table.numbers(fields)
    if (far := np.abs(xyz) > MAX_COORDINATE).any():
        raise table.error(fields[far][0], f"a coordinate is larger than {MAX_COORDINATE:g}")
    return NodeBlock(card, ids, xyz, cut_number_warnings(table, fields))


def cut_number_warnings(table: Table, fields: Ints) -> tuple[str, ...]:
    """A warning if the solver read some of these numbers without their whole exponent."""
    if not len(cut := table.cut_exponents(fields)):
        return ()
    cause = (
        f"{len(cut)} number(s) under {table.card.title} are too long for the solver, which cuts their "
        f"exponent: {table.text(cut[0])} is read as {table.numbers(cut[:1])[0]:g}"
    )
    return (str(table.error(cut[0], cause, "Write fewer digits and solve again.")),)


def read_elements(card: Card, element_type: ElementType) -> ElementBlock:
    """An `*ELEMENT` card. An element may run over several lines; nodes beyond its own are passed over."""
    table = Table(card)
    fields = element_fields(table, element_type.node_count)
    numbers = table.integers(fields)
    return ElementBlock(card, element_type, numbers[:, 0], numbers[:, 1:])


def element_fields(table: Table, node_count: int) -> Ints:
    """The fields (elements, 1 + nodes) of the number and the nodes of each element."""
    size = node_count + 1
    if not table.is_empty(table.column(node_count)).any():
        return table.columns(0, size)
    filled = table.filled()
    starts = filled[::size]
    # Every element must begin a line: otherwise one before it is short, and has swallowed the next.
    misplaced = ~np.isin(starts, table.first)
    if misplaced.any() or len(filled) % size:
        short = starts[misplaced.argmax() - 1]
        cause = f"element {table.text(short)} does not have the {node_count} nodes of its type"
        raise table.error(short, cause, "Correct the line, or TYPE= on the card.")
    return filled.reshape(-1, size)


def read_mesh(
    cards: Sequence[Card], element_type: Callable[[Card], ElementType], node_blocks: Sequence[NodeBlock]
) -> Mesh:
    """The mesh of these nodes and of the `*ELEMENT`, `*NSET` and `*ELSET` cards among `cards`."""
    nodes, xyz = merged_nodes(node_blocks)
    blocks = [read_elements(card, element_type(card)) for card in cards if card.keyword == "ELEMENT"]
    elements = Sets("element", joined([block.ids for block in blocks]))
    mesh = Mesh.unconnected(xyz, nodes, elements, [(each.card, each.type, len(each.ids)) for each in blocks])
    start = 0
    for block in blocks:
        positions = np.arange(start, start + len(block.ids))
        start += len(block.ids)
        if (repeated := elements.index.find(block.ids) != positions).any():
            index = int(repeated.argmax())
            raise block.error(index, f"element {block.ids[index]} is defined twice", "Renumber one of them.")
        if block.type.family != "other":
            mesh.connectivity[positions[:, None], block.type.columns] = _node_positions(block, nodes)
        else:
            mesh.others.append((positions, nodes.index.find(block.node_ids)))
        if block.card.option("ELSET"):
            elements.add(block.card.parameters["ELSET"], positions)
    for card in cards:
        if card.keyword in ("NSET", "ELSET"):
            (nodes if card.keyword == "NSET" else elements).read(card)
    return mesh


def merged_nodes(blocks: Sequence[NodeBlock]) -> tuple[Sets, Floats]:
    """The nodes of all `*NODE` cards. Of a node that is defined twice, the last definition counts."""
    ids = joined([block.ids for block in blocks])
    xyz = np.concatenate([np.empty((0, 3)), *(block.xyz for block in blocks)])
    last = np.sort(len(ids) - 1 - np.unique(ids[::-1], return_index=True)[1])
    nodes = Sets("node", ids[last])
    for block in blocks:
        if block.card.option("NSET"):
            nodes.add(block.card.parameters["NSET"], nodes.index.find(block.ids))
    return nodes, xyz[last]


def _node_positions(block: ElementBlock, nodes: Sets) -> Ints:
    positions = nodes.index.find(block.node_ids)
    if (positions < 0).any():
        index, column = np.argwhere(positions < 0)[0]
        cause = f"element {block.ids[index]} uses node {block.node_ids[index, column]}, which is not defined"
        raise block.error(index, cause, "Add the node, or the *INCLUDE that holds it.")
    return positions
