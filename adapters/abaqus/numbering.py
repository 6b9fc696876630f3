"""Labels and sets as one instance sees them, leading to positions in the whole model."""

from collections.abc import Iterator

import numpy as np

from fepost.model import IdIndex
from fepost.model.arrays import Bools, Ints
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.sets import Sets, distinct, joined
from fepost_adapters.keyword.table import Table


class Numbering(Sets):
    """One instance's node or element labels, `all_ids[own]`, and its sets, in which no member is twice.

    The assembly's numbering has `instances`, and so understands `instance.label` and `instance.set`.
    """

    def __init__(self, kind: str, all_ids: Ints, own: slice) -> None:
        super().__init__(kind, all_ids[own])
        self.ids, self.own = all_ids, own
        self.index = IdIndex(all_ids[own], own.start)
        self.instances: dict[str, Numbering] = {}
        self._internal: set[str] = set()
        self._tidy: dict[str, Ints] = {}

    def __getitem__(self, name: str) -> Ints:
        if name not in self._tidy:
            self._tidy[name] = distinct(joined(self._parts[name]))
        return self._tidy[name]

    def add(self, name: str, members: Ints) -> None:
        """Append members to a set."""
        super().add(name, members)
        self._tidy.pop(canonical(name), None)

    def get(self, name: str) -> Ints | None:
        """The members of one of its own sets, or of `instance.set`."""
        if (members := super().get(name)) is not None:
            return members
        for dot in (index for index, character in enumerate(name) if character == "."):
            if name[:dot] in self.instances:
                return self.instances[name[:dot]].get(name[dot + 1 :])
        return None

    def read(self, card: Card) -> None:
        """Take in a `*Nset` or `*Elset` card."""
        source = self
        if instance := card.option("INSTANCE"):
            if instance not in self.instances:
                raise card.error(f"the instance {quoted(instance)} is not defined", "Correct its name.")
            source = self.instances[instance]
        self.add(card.required(card.keyword), source.members(card))
        if card.has("INTERNAL"):
            self._internal.add(card.option(card.keyword))

    def numbered(self, table: Table, fields: Ints) -> tuple[Bools, Ints]:
        """Which fields hold a label, with or without its instance, and the positions of those."""
        is_id, found = super().numbered(table, fields)
        if is_id.all() or not self.instances:
            return is_id, found
        positions, rest = np.full(len(fields), -1), np.flatnonzero(~is_id)
        positions[is_id] = found
        names, which, labels = table.qualified(fields[rest])
        for number, name in enumerate(names):
            if name in self.instances:
                chosen = (which == number) & (labels >= 0)
                is_id[rest[chosen]] = True
                positions[rest[chosen]] = self.instances[name].index.find(labels[chosen])
        return is_id, positions[is_id]

    def user_sets(self) -> Iterator[str]:
        """The sets that Abaqus/CAE did not make for itself. Its flat decks mark those only by name."""
        return (name for name in self if name not in self._internal and "_PICKED" not in name)
