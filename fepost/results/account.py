"""The account behind the verdict: every load case, load, result file, element and requirement."""

import json
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Ints


class State(StrEnum):
    """How an entry stands, the gravest first."""

    FAILED = "failed"  # a mandatory requirement is missed
    OPEN = "open"
    WAIVED = "waived"
    CHECKED = "checked"
    IMMATERIAL = "immaterial"


class Topic(StrEnum):
    CASE = "load case"
    LOAD = "load"
    RESULTS = "result file"
    ELEMENTS = "elements"
    REQUIREMENT = "requirement"
    INPUT = "input"


@dataclass(frozen=True)
class Entry:
    """One line of the account. Its `id` is the same in every run of the model.

    `count` is of the cards, elements or members that `text` speaks of. `reason` is that of a waiver.
    """

    id: str
    topic: Topic
    state: State
    text: str
    remedy: str = ""
    count: int = 0
    reason: str = ""

    @property
    def waiver(self) -> tuple[str, ...]:
        """The job's lines that would waive it, once they have a reason."""
        return "[[waive]]", f"id = {json.dumps(self.id, ensure_ascii=False)}", 'reason = ""'


@dataclass(frozen=True, eq=False)
class Account:
    """The entries, the gravest first. `of_cell` gives every element its one entry, as a position in them."""

    entries: tuple[Entry, ...]
    of_cell: Ints

    @classmethod
    def pending(cls, cell_count: int) -> "Account":
        """One that is not drawn up yet, and so is open."""
        entry = Entry("account:pending", Topic.INPUT, State.OPEN, "The account has not been drawn up.")
        return cls((entry,), np.zeros(cell_count, np.int32))

    def having(self, *states: State) -> list[Entry]:
        return [entry for entry in self.entries if entry.state in states]

    def table(self) -> dict[str, NDArray[Any]]:
        """The entries as columns."""
        names = ("id", "topic", "state", "text", "remedy", "reason")
        table = {
            name: np.array([str(getattr(each, name)) for each in self.entries], object) for name in names
        }
        return table | {"elements": np.bincount(self.of_cell, minlength=len(self.entries))}

    @property
    def is_open(self) -> Bools:
        """Which cells keep the verdict from being a pass."""
        return np.array([entry.state == State.OPEN for entry in self.entries], bool)[self.of_cell]


def entry_id(kind: str, subject: str) -> str:
    """Such as `point-load:force-12`: fit to be typed, and kept in any script."""
    words = "".join(each if each.isalnum() or each in "._" else " " for each in subject.casefold()).split()
    return f"{kind}:{'-'.join(words)}"
