"""Abaqus's element types, and the data lines of `*Element`."""

import re
from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Ints
from fepost_adapters.abaqus.keywords import refuse_parameters
from fepost_adapters.abaqus.numbering import Numbering
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.mesh import ElementType, element_fields
from fepost_adapters.keyword.table import Table

_DISCRETE = r"MASS|ROTARYI|HEATCAP|(?:SPRING|DASHPOT)[12A]|CONN[23]D2|GAP[A-Z]+|JOINTC|DCOUP[23]D"
_TYPES = (
    (r"S3(?:R|RS|T|RT)?|STRI3", ElementType("shell", 3)),
    (r"S4(?:R|R5|RS|RSW|T|RT)?", ElementType("shell", 4)),
    (r"STRI65", ElementType("shell", 6)),
    (r"S8R[5T]?", ElementType("shell", 8)),
    (r"S9R5", ElementType("shell", 9)),
    (r"(?:B[23][13](?:OS)?|PIPE[23]1)H?", ElementType("beam", 2)),
    (r"(?:B[23]2(?:OS)?|PIPE[23]2)H?", ElementType("beam", 3)),
    (r"T[23]D2[HT]?", ElementType("truss", 2)),
    (r"T[23]D3[HT]?", ElementType("truss", 3)),
    # These have one line each, or as many nodes as they like.
    (rf"{_DISCRETE}|V?U\d+", ElementType("other", 0)),
)
_CONTINUUM = re.compile(
    r"(?:[AD]?C[23]D|M3D|SFM3D|R[23]D|RB[23]D|COH[23]D|CPS|CPEG?|CAX|RAX|SC|CSS)([1-9]\d?)[A-Z]*"
)
_FULL_LINE = 16


def element_type(card: Card) -> ElementType:
    """The type of an `*Element` card."""
    name = canonical(card.required("TYPE"))
    for pattern, found in _TYPES:
        if re.fullmatch(pattern, name):
            return found
    if match := _CONTINUUM.fullmatch(name):
        return ElementType("other", int(match[1]))
    raise card.error(
        f"the element type {quoted(name)} is not supported",
        "Use shells such as S4R, S3 or S8R for plating, and B31, B32, B33 or T3D2 for stiffeners.",
    )


def cannot_buckle(name: str) -> bool:
    """Whether a type that is passed over is known to be no structure: a spring, a mass, a rigid face."""
    return bool(re.fullmatch(rf"{_DISCRETE}|(?:RB?[23]D|RAX|SFM3D|AC[23]D)\d+[A-Z]*", name))


@dataclass(frozen=True, eq=False)
class Elements:
    """The elements of one card. `fields` is each one's label and nodes; `extra` a beam's orientation node."""

    table: Table
    type: ElementType
    ids: Ints
    fields: Ints
    extra: Ints

    def nodes(self, numbering: Numbering, fields: Ints) -> Ints:
        """Positions of the nodes in `fields`; -1 for an empty field."""
        given = ~self.table.is_empty(fields)
        listed = fields[given]
        if numbering.instances:
            is_id, positions = numbering.numbered(self.table, listed)
            found = np.full(len(listed), -1)
            found[is_id] = positions
        else:
            found = numbering.index.find(self.table.integers(listed))
        missing = listed[found < 0]
        if self.type.family == "other" or fields is self.extra:
            # Node 0 is the ground, or no node.
            missing = missing[
                self.table.integers(np.where(self.table.is_integer(missing), missing, -1), 1) != 0
            ]
        if len(missing):
            label = self.ids[np.argwhere(fields == missing[0])[0][0]]
            cause = f"element {label} uses node {self.table.text(missing[0])}, which is not defined"
            raise self.table.error(missing[0], cause, "Add the node, or the *INCLUDE that holds it.")
        nodes = np.full(fields.shape, -1, np.int32)
        nodes[given] = found
        return nodes


def read_elements(card: Card) -> Elements:
    """An `*Element` card. An element may run over several lines."""
    refuse_parameters(card, "FILE", "OFFSET", remedy="List every node of every element.")
    kind, table = element_type(card), Table(card)
    fields = element_fields(table, kind.node_count) if kind.node_count else _open_ended(table)
    if kind.family != "other" and (empty := table.is_empty(fields)).any():
        raise table.error(fields[empty.any(axis=1).argmax()].max(), "this element lacks a node")
    has_extra = kind.family == "beam" and len(fields) == len(table)
    extra = table.column(kind.node_count + 1) if has_extra else np.full(len(fields), -1)
    return Elements(table, kind, table.integers(fields[:, 0]), fields, extra)


def _open_ended(table: Table) -> Ints:
    """The fields of elements of no fixed length, without the lines that continue a full one."""
    continues = (table.count > _FULL_LINE) & table.is_empty(table.first + table.count - 1)
    begins = np.concatenate([[True], ~continues])[:-1]
    return table.columns(0, min(int(table.count.max(initial=1)), _FULL_LINE))[begins]
