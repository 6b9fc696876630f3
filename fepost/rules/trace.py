"""A record of the intermediate values of a check, so that an explanation shows what was really computed."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.arrays import Floats, Ints

PLATE, RESULT = "Plate", "Result"  # headings that every rule set uses


@dataclass(frozen=True, eq=False)
class Step:
    """One quantity, with a value per member: NaN for those it does not apply to."""

    symbol: str
    description: str
    value: Floats
    unit: str
    clause: str
    heading: str = ""  # the part of the check that the step belongs to, such as "Stiffener"


class Trace:
    """Collects the steps of one check, in the order of calculation.

    A symbol recurs when members take different branches of the rule: each branch is a step of its own.
    """

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._scope: tuple[Ints, int] | None = None
        self._heading = ""
        self._renumbered: Mapping[str, str] = {}

    def record(self, symbol: str, description: str, value: ArrayLike, unit: str, clause: str) -> None:
        """Keep a copy of `value`. `unit` is empty for a pure number."""
        values = np.array(value, dtype=float, ndmin=1)
        if self._scope is not None:
            rows, count = self._scope
            values, part = np.full(count, np.nan), values
            values[rows] = part
        clause = self._renumbered.get(clause, clause)
        self.steps.append(Step(symbol, description, values, unit, clause, self._heading))

    def under(self, heading: str) -> "Trace":
        """A recorder into this trace whose steps carry `heading`."""
        part = copy(self)
        part._heading = heading
        return part

    def citing(self, renumbered: Mapping[str, str]) -> "Trace":
        """A recorder into this trace for a book that has these clauses under numbers of its own."""
        part = copy(self)
        part._renumbered = renumbered
        return part

    def subset(self, rows: Ints, count: int) -> "Trace":
        """A recorder into this trace, for a branch that is evaluated on `rows` out of `count`."""
        branch = copy(self)
        branch._scope = (rows, count) if self._scope is None else (self._scope[0][rows], self._scope[1])
        return branch

    def steps_for(self, row: int) -> list[tuple[Step, float]]:
        """The steps that apply to one member, each with its value, with those of a heading together."""
        headings = list(dict.fromkeys(step.heading for step in self.steps))
        steps = sorted(self.steps, key=lambda step: headings.index(step.heading))
        return [(step, float(step.value[row])) for step in steps if not np.isnan(step.value[row])]

    def __getitem__(self, symbol: str) -> Floats:
        """Each member's last recorded value of `symbol`."""
        values = [step.value for step in self.steps if step.symbol == symbol]
        if not values:
            raise KeyError(symbol)
        merged = values[0]
        for value in values[1:]:
            merged = np.where(np.isnan(value), merged, value)
        return merged
