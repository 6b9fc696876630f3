"""All instances as one mesh, which each of them sees through its own labels and set names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fepost.model import Group
from fepost.model.arrays import Ints
from fepost_adapters.abaqus.elements import Elements, read_elements
from fepost_adapters.abaqus.numbering import Numbering
from fepost_adapters.abaqus.parts import Instance, part_nodes
from fepost_adapters.keyword.fields import canonical
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.sets import distinct, joined


@dataclass(frozen=True, eq=False)
class Scope(Instance):
    """An instance, and the whole mesh under that instance's labels and set names."""

    mesh: Mesh

    def qualified(self, name: str) -> str:
        """One of its names as the assembly knows it."""
        return f"{self.name}.{name}" if self.name else name


@dataclass(frozen=True, eq=False)
class Assembly:
    """The whole model. `scopes` are the instances', then its own; `orientation_node` is -1 for none."""

    scopes: list[Scope]
    node_instance: Ints
    element_instance: Ints
    element_nodes: Ints
    orientation_node: Ints
    groups: dict[str, Group]

    @property
    def mesh(self) -> Mesh:
        """The mesh as the steps see it."""
        return self.scopes[-1].mesh

    def label(self, element: int | np.integer) -> str:
        """An element's name, for a message."""
        return self.scopes[self.element_instance[element]].qualified(str(self.mesh.elements.ids[element]))


def read_assembly(instances: Sequence[Instance]) -> Assembly:
    """Place every instance. A part is parsed once, however often it is used."""
    parse_nodes, parse_elements = cache(part_nodes), cache(read_elements)
    points = [parse_nodes(each.cards_of("NODE", "SYSTEM")) for each in instances]
    blocks = [[parse_elements(card) for card in each.cards_of("ELEMENT")] for each in instances]
    nodes, node_instance = _numberings("node", instances, [sets.ids for sets, _ in points])
    elements, element_instance = _numberings(
        "element", instances, [joined([block.ids for block in each]) for each in blocks]
    )
    for numbering, (sets, _) in zip(nodes, points, strict=True):
        for name in sets:
            numbering.add(sets.spelling[name], sets[name] + numbering.own.start)

    flat = [block for each in blocks for block in each]
    placed = [each.placement.points(xyz) for each, (_, xyz) in zip(instances, points, strict=True)]
    kinds = [(block.table.card, block.type, len(block.ids)) for block in flat]
    mesh = Mesh.unconnected(np.concatenate(placed), nodes[-1], elements[-1], kinds)
    most_nodes = max((block.fields.shape[1] - 1 for block in flat), default=0)
    assembly = Assembly(
        scopes=[],
        node_instance=node_instance,
        element_instance=element_instance,
        element_nodes=np.full((len(mesh.types), most_nodes), -1, np.int32),
        orientation_node=np.full(len(mesh.types), -1, np.int32),
        groups={},
    )
    for instance, own_blocks, own_nodes, own_elements in zip(instances, blocks, nodes, elements, strict=True):
        view = replace(mesh, nodes=own_nodes, elements=own_elements)
        scope = Scope(instance.name, instance.cards, instance.placement, view)
        assembly.scopes.append(scope)
        _fill(assembly, scope, own_blocks, own_nodes, own_elements)
    return assembly


def _numberings(kind: str, instances: Sequence[Instance], ids: list[Ints]) -> tuple[list[Numbering], Ints]:
    """A numbering per instance, and the instance of each node or element."""
    all_ids, sizes = joined(ids), [len(each) for each in ids]
    ends = np.cumsum(sizes).tolist()
    found = [Numbering(kind, all_ids, slice(end - size, end)) for end, size in zip(ends, sizes, strict=True)]
    found[-1].instances = {
        canonical(each.name): own for each, own in zip(instances, found[:-1], strict=False)
    }
    return found, np.repeat(np.arange(len(ids), dtype=np.int32), sizes)


def _fill(
    assembly: Assembly, scope: Scope, blocks: list[Elements], nodes: Numbering, elements: Numbering
) -> None:
    """Enter an instance's connectivity, sets and groups."""
    start = elements.own.start
    for block in blocks:
        rows = slice(start, start := start + len(block.ids))
        positions = np.arange(rows.start, rows.stop)
        if (repeated := elements.index.find(block.ids) != positions).any():
            cause = f"element {block.ids[repeated.argmax()]} is defined twice"
            raise block.table.error(block.fields[repeated.argmax(), 0], cause, "Renumber one of them.")
        found = block.nodes(nodes, block.fields[:, 1:])
        assembly.element_nodes[rows, : found.shape[1]] = found
        if block.type.family != "other":
            scope.mesh.connectivity[rows, block.type.columns] = found[:, :8]
        else:
            scope.mesh.others.append((positions, found))
        if block.type.family == "beam":
            assembly.orientation_node[rows] = block.nodes(nodes, block.extra)
        if name := block.table.card.parameters.get("ELSET"):
            elements.add(name, positions)
    for card in scope.cards_of("ELSET"):
        elements.read(card)
    for card in scope.cards_of("NSET"):
        if card.has("ELSET"):
            name, members = card.required("NSET"), elements.named_by(card, "ELSET")
            nodes.add(name, distinct(assembly.element_nodes[members].ravel()))
        else:
            nodes.read(card)
    for name, group in scope.mesh.groups(elements.user_sets()).items():
        assembly.groups[scope.qualified(name)] = group
