"""The names that Femap, Patran, HyperMesh and NX leave in comments, and the groups they make."""

import re
from collections import defaultdict

import numpy as np

from fepost.model import Group, Model
from fepost.model.arrays import Ints
from fepost.model.files import decode
from fepost_adapters.nastran.syntax.cards import Bulk, rows_by_value
from fepost_adapters.nastran.syntax.numbers import INTEGER

_WITH_ID = re.compile(
    rb"\$(?: Femap[^\n:]{0,40}? (Property|Material|Load Set) (\d{1,10}) :([^\n]*)"
    rb'|HMNAME +(PROP|MAT|COMP)S? +(\d{1,10}) *"([^"\n]*))',
    re.I,
)
_PATRAN_SET = re.compile(rb'\$ Pset: "([^"\n]*)" will be imported as: "\w+\.(\d{1,10})"', re.I)
_BEFORE_CARD = re.compile(
    rb"\$(?:\* +NX (Property|Material):| Elements and Element Properties for region :| (Material) Record :)"
    rb"([^\n]*)",
    re.I,
)
_BEFORE_ELEMENTS = re.compile(rb"\$(?:\* +NX Mesh Collector:([^\n]*)|HMCOMP ID +(\d{1,10}))", re.I)
_MOVE = re.compile(rb"\$HMMOVE +(\d{1,10})[^\n]*((?:\n\$ [ \dTHRU]*(?=\n))*)", re.I)
_RANGE = re.compile(rb"(\d+)(?: THRU (\d+))?")


class Names:
    """The names of `properties`, `materials`, `load_sets` and `components`, by id."""

    def __init__(self, bulk: Bulk) -> None:
        self._text, self._comments = bulk.lines.text, bulk.lines.comments.tolist()
        by_kind: dict[bytes, dict[int, str]] = defaultdict(dict)
        before = self._matches(_BEFORE_CARD)
        numbers, kinds = bulk.following(np.array([each.start() for each in before], int)).numbers(0)
        for found, number, kind in zip(before, numbers, kinds, strict=True):
            if kind == INTEGER:
                by_kind[(found[1] or found[2] or b"PRO")[:3].upper()][int(number)] = _name(found[3])
        for name, number in map(re.Match.groups, self._matches(_PATRAN_SET)):
            by_kind[b"PRO"][int(number)] = _name(name)
        for groups in map(re.Match.groups, self._matches(_WITH_ID)):
            kind, number, name = groups[:3] if groups[0] else groups[3:]
            by_kind[kind[:3].upper()][int(number)] = _name(name)
        self.properties, self.materials = by_kind[b"PRO"], by_kind[b"MAT"]
        self.load_sets, self.components = by_kind[b"LOA"], by_kind[b"COM"]

    def _matches(self, pattern: re.Pattern[bytes]) -> list[re.Match[bytes]]:
        return [found for at in self._comments if (found := pattern.match(self._text, at))]

    def groups(self, model: Model, offsets: Ints) -> dict[str, Group]:
        """A group per named property, collector and component. `offsets` places shells, then lines."""
        shells, lines = model.shells, model.lines
        members: dict[str, list[Ints]] = defaultdict(list)
        for position, rows in rows_by_value(np.concatenate([shells.property, lines.property])):
            members[model.properties[position].name].append(rows)
        names, owner = self._collectors(np.concatenate([shells.ids, lines.ids]), offsets)
        for position, rows in rows_by_value(owner):
            members[names[position]].append(rows)
        groups = {}
        for name, parts in members.items():
            if name:
                rows = parts[0] if len(parts) == 1 else np.unique(np.concatenate(parts))
                groups[name] = Group(rows[rows < len(shells)], rows[rows >= len(shells)] - len(shells))
        return groups

    def _collectors(self, ids: Ints, offsets: Ints) -> tuple[list[str], Ints]:
        """The names of NX collectors and HyperMesh components, and each element's position in them."""
        headings = self._matches(_BEFORE_ELEMENTS)
        names = ["", *(self._component(each[2]) if each[2] else _name(each[1]) for each in headings)]
        owner = np.searchsorted([each.start() for each in headings], offsets)
        order = np.argsort(ids, kind="stable")
        ascending = ids[order]
        for number, lines in map(re.Match.groups, self._matches(_MOVE)):
            fields = (
                line[at : at + 8] for line in lines.upper().split(b"\n") for at in range(0, len(line), 8)
            )
            listed = b" ".join(b" ".join(fields).replace(b"$", b" ").replace(b"THRU", b" THRU ").split())
            ranges = np.array([(int(a), int(b or a) + 1) for a, b in _RANGE.findall(listed)], int)
            for low, high in np.searchsorted(ascending, ranges).tolist():
                owner[order[low:high]] = len(names)
            names.append(self._component(number))
        return names, owner

    def _component(self, number: bytes) -> str:
        return self.components.get(int(number), f"component {int(number)}")


def _name(written: bytes) -> str:
    return decode(written).strip()
