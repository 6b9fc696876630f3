"""Named sets of nodes or of elements."""

from collections.abc import Iterator

import numpy as np

from fepost.model import IdIndex
from fepost.model.arrays import Bools, Ints, expand_ranges
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.table import Table
from fepost_adapters.limits import MAX_GENERATED_IDS


def joined(parts: list[Ints]) -> Ints:
    """Index arrays end to end; there may be none."""
    return np.concatenate(parts) if parts else np.empty(0, np.int64)


def distinct(positions: Ints) -> Ints:
    """Positions in rising order, each once, and without -1."""
    ordered = np.sort(positions)
    return ordered[np.diff(ordered, prepend=-1) > 0]


class Sets:
    """The nodes or the elements (`kind`) of one numbering, and their sets as positions in `ids`.

    A member that is listed twice stays twice, because CalculiX then loads it twice. A repeated name appends.
    """

    def __init__(self, kind: str, ids: Ints) -> None:
        self.kind, self.ids = kind, ids
        self.index = IdIndex(ids)
        self.spelling: dict[str, str] = {}
        self._sorted_ids = np.sort(ids)
        self._parts: dict[str, list[Ints]] = {}
        self._size = 0

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __getitem__(self, name: str) -> Ints:
        parts = self._parts[name]
        if len(parts) != 1:
            parts[:] = [joined(parts)]
        return parts[0]

    def get(self, name: str) -> Ints | None:
        """The members of the set with this canonical name, if there is one."""
        return self[name] if name in self._parts else None

    def add(self, name: str, members: Ints) -> None:
        """Append members to a set."""
        self.spelling.setdefault(canonical(name), name)
        self._parts.setdefault(canonical(name), []).append(members)

    def named_by(self, card: Card, parameter: str) -> Ints:
        """The members of the set that a card's parameter names."""
        name = card.required(parameter)
        if (members := self.get(canonical(name))) is None:
            raise card.error(
                f"{card.title} names the {self.kind} set {quoted(name)}, which is not defined",
                "Define the set, or correct the name.",
            )
        return members

    def read(self, card: Card) -> None:
        """Take in a `*NSET` or `*ELSET` card. Numbers that the mesh lacks are passed over."""
        self.add(card.required(card.keyword), self.members(card))

    def members(self, card: Card) -> Ints:
        """What the data lines of a `*NSET` or `*ELSET` card list."""
        return self._generated(Table(card)) if card.has("GENERATE") else self._listed(Table(card))

    def numbered(self, table: Table, fields: Ints) -> tuple[Bools, Ints]:
        """Which fields hold a number rather than a set's name, and the positions of those; -1 for none."""
        is_id = table.is_integer(fields)
        return is_id, self.index.find(table.integers(fields[is_id]))

    def resolve(self, table: Table, fields: Ints) -> tuple[Ints, Ints]:
        """The members that fields name, by number or by set: each one's index in `fields`, and position."""
        is_id, found = self.numbered(table, fields)
        numbered, named = np.flatnonzero(is_id), np.flatnonzero(~is_id)
        if (found < 0).any():
            field = fields[numbered[found.argmin()]]
            raise table.error(field, f"{self.kind} {table.text(field)} is not defined")
        sets = self.named_sets(table, fields[named])
        sizes = np.array([len(each) for each in sets], int)
        return joined([numbered, np.repeat(named, sizes)]), joined([found, *sets])

    def named_sets(self, table: Table, fields: Ints) -> list[Ints]:
        """The members of the set that each field names."""
        sets, size = [], 0
        for field in fields:
            if (members := self.get(table.text(field))) is None:
                cause = f"the {self.kind} set {quoted(table.text(field))} is not defined"
                raise table.error(field, cause, "Define the set before this line, or correct the name.")
            size += len(members)
            self._check_size(table, field, size)
            sets.append(members)
        return sets

    def _listed(self, table: Table) -> Ints:
        fields = table.filled()
        is_id, found = self.numbered(table, fields)
        members = joined([found[found >= 0], *self.named_sets(table, fields[~is_id])])
        self._size += len(members)
        return members

    def _generated(self, table: Table) -> Ints:
        limits, step = table.integers(table.columns(0, 2)), table.integers(table.column(2), default=1)
        if (wrong := (limits[:, 1] < limits[:, 0]) | (step < 1)).any():
            cause = "a GENERATE line needs first, last and step in rising order"
            raise table.error(table.first[wrong.argmax()], cause)
        # Picked from the existing ids, so that a range up to 999999999 costs nothing.
        low = np.searchsorted(self._sorted_ids, limits[:, 0])
        size = np.searchsorted(self._sorted_ids, limits[:, 1], side="right") - low
        if len(table):
            self._check_size(table, table.first[0], int(size.sum()))
        row, rank = expand_ranges(low, size)
        ids = self._sorted_ids[rank]
        members = self.index.find(ids[(ids - limits[row, 0]) % step[row] == 0])
        self._size += len(members)
        return members

    def _check_size(self, table: Table, field: int, added: int) -> None:
        if self._size + added > MAX_GENERATED_IDS:
            cause = f"the {self.kind} sets hold more than {MAX_GENERATED_IDS:,} members"
            raise table.error(field, cause, "Remove the sets that are not needed.")
