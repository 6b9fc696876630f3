"""The account while it is being drawn up."""

from dataclasses import replace

import numpy as np

from fepost.job.plan import Waiver
from fepost.job.spelling import suggestion
from fepost.model.arrays import Bools, Ints
from fepost.results.account import Account, Entry, State, Topic, entry_id

_UNACCOUNTED = Entry(
    entry_id("elements", "unaccounted"),
    Topic.ELEMENTS,
    State.OPEN,
    "Some elements are in no other entry.",
    "Check them by hand.",
)
CHECKED_ELEMENTS = entry_id("elements", "checked")
EXCLUDED_ELEMENTS = entry_id("elements", "excluded")  # waived already, but a waiver gives it its reason
_NOTHING_CHECKED = Entry(
    entry_id("elements", "none checked"),
    Topic.ELEMENTS,
    State.OPEN,
    "No member is checked, and no waiver makes that a pass.",
    "Leave some of the plating in the check.",
)


class Ledger:
    """Entries, and the cells that each holds. A cell that none has taken by the end is open."""

    def __init__(self, cell_count: int) -> None:
        self._entries: list[Entry] = []
        self._of_cell = np.full(cell_count, -1, np.int32)
        self.warnings: list[str] = []

    @property
    def is_free(self) -> Bools:
        """Which cells are in no entry yet."""
        return self._of_cell < 0

    def enter(self, entry: Entry, cells: Bools | Ints | None = None) -> None:
        """Add an entry. It takes those of `cells` that are free."""
        taken = {each.id for each in self._entries} if entry.state == State.OPEN else ()
        name, number = entry.id, 1
        while name in taken:  # a waiver must name one thing
            name, number = f"{entry.id}-{number + 1}", number + 1
        self._entries.append(replace(entry, id=name))
        if cells is not None:
            self._of_cell[cells] = np.where(self.is_free[cells], len(self._entries) - 1, self._of_cell[cells])

    def close(self, waivers: tuple[Waiver, ...]) -> Account:
        """The account, once the job's waivers are applied."""
        if self.is_free.any():
            self.enter(replace(_UNACCOUNTED, count=int(self.is_free.sum())), self.is_free)
        was_open = [entry.id for entry in self._entries if entry.state == State.OPEN]
        for waiver in waivers:
            self._waive(waiver, was_open)
        if not any(each.state == State.OPEN or each.id == CHECKED_ELEMENTS for each in self._entries):
            self._entries.append(_NOTHING_CHECKED)
        states, topics = list(State), list(Topic)
        rank = [(states.index(entry.state), topics.index(entry.topic)) for entry in self._entries]
        order = sorted(range(len(rank)), key=rank.__getitem__)
        return Account(
            tuple(self._entries[at] for at in order), np.argsort(order).astype(np.int32)[self._of_cell]
        )

    def _waive(self, waiver: Waiver, was_open: list[str]) -> None:
        named = [at for at, entry in enumerate(self._entries) if entry.id == waiver.id.casefold()]
        at = next((at for at in named if self._entries[at].state == State.OPEN), None)
        if at is None and named and self._entries[named[0]].id == EXCLUDED_ELEMENTS and waiver.cells is None:
            self._entries[named[0]] = replace(self._entries[named[0]], reason=waiver.reason)
            return
        if at is None:
            state = f"is {self._entries[named[0]].state}, not open" if named else "is not in the account"
            hint = f" {suggestion(waiver.id, was_open)}" if was_open and not named else ""
            self.warnings.append(f"The job waives {waiver.id}, which {state}: that has no effect.{hint}")
            return
        entry, is_held = self._entries[at], self._of_cell == at
        waived = replace(entry, state=State.WAIVED, reason=waiver.reason)
        if waiver.cells is None or (is_held.any() and waiver.cells[is_held].all()):
            self._entries[at] = waived
        elif count := int((is_chosen := is_held & waiver.cells).sum()):
            self._of_cell[is_chosen] = len(self._entries)
            self._entries.append(
                replace(waived, text=f"{count:,} of the elements of: {entry.text}", count=count)
            )
            text = f"{entry.text} The job waives {count:,} of the elements."
            self._entries[at] = replace(entry, text=text, count=int(is_held.sum()) - count)
        else:
            self.warnings.append(
                f"The job's waiver of {entry.id} selects none of its elements: it stays open."
            )
