"""Finds each member's first passing step in a series of changes, without assuming that eta falls."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.sizing.loads import PASSING, Loads
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.lookup import matches
from fepost.results.utilisation import judge, worst_rows
from fepost.rules import Stresses
from fepost.rules.interface import PanelCheck, PanelSet

NONE_PASSES, UNKNOWN = -1, -2
_SCANNED_TOGETHER = 30_000
_FEW_ROWS = 1500  # below this, a call for each load case costs more than preparing the rows for each
_MEMBRANE = ("sigma_x", "sigma_y", "tau", "sigma_x_mean")


@dataclass(frozen=True, eq=False)
class Demands:
    """Demand i: `row[i]` must pass for `member[i]`, in all modes if `whole[i]` and else in the stiffener's.

    `member` is sorted, and counts from 0 without a gap.
    """

    member: Ints
    row: Ints
    whole: Bools


@dataclass(frozen=True, eq=False)
class Trial:
    """Changed rows. `scale` multiplies their membrane stresses."""

    panels: PanelSet
    scale: Floats | None = None
    is_halved: bool = False


Change = Callable[[Ints, Ints], Trial]
"""Given demands and a step for each, their rows as changed."""


class Search:
    """A step is tried on one row and case, the member's witness, and only if that passes on all of them.

    Whichever then fails worst becomes the witness. So each step that is passed over has been seen to fail.
    """

    def __init__(self, loads: Loads, demands: Demands) -> None:
        self._loads, self._demands = loads, demands
        self._count = int(demands.member.max(initial=-1)) + 1
        built = loads.as_built(demands.row)
        utilisation = np.where(demands.whole, built["whole"], built["stiffener"])
        highest = utilisation.max(axis=0)
        self._is_known = np.bincount(demands.member, np.isnan(highest), self._count) == 0
        self._witness = worst_rows(demands.member, highest, self._count)
        self._case = utilisation.argmax(axis=0)[self._witness]

    def first_passing(self, change: Change, steps: int, start: Ints | int = 0) -> Ints:
        """Per member a step from `start`, `NONE_PASSES`, or `UNKNOWN` if one of its load cases is."""
        found = np.where(self._is_known, NONE_PASSES, UNKNOWN)
        witness, case, step = self._witness.copy(), self._case.copy(), np.full(self._count, start)
        members = np.flatnonzero(self._is_known)
        while len(members):
            step[members] = self._scan(change, witness[members], case[members], step[members], steps)
            members = members[step[members] < steps]
            if not len(members):
                break
            owner, demand = matches(self._demands.member, members)
            utilisation = self._in_all_cases(change, demand, step[members][owner])
            highest = utilisation.max(axis=0)
            worst = worst_rows(owner, highest, len(members))
            witness[members], case[members] = demand[worst], utilisation[:, worst].argmax(axis=0)
            passes = highest[worst] <= PASSING
            found[members[passes]] = step[members[passes]]
            members = members[~passes]
            step[members] += 1
        return found

    def _scan(self, change: Change, demand: Ints, case: Ints, start: Ints, steps: int) -> Ints:
        """The first step from `start` at which each demand passes in its one case; else `steps` or more."""
        step = start.copy()
        left = np.flatnonzero(step < steps)
        while len(left):
            width = min(max(_SCANNED_TOGETHER // len(left), 2), steps)
            tried = np.minimum(step[left, None] + np.arange(width), steps - 1)
            each = np.repeat(left, width)
            passes = self._in_own_case(change, demand[each], tried.ravel(), case[each]) <= PASSING
            passes = passes.reshape(tried.shape)
            is_found = passes.any(axis=1)
            step[left] += np.where(is_found, passes.argmax(axis=1), width)
            left = left[~is_found & (step[left] < steps)]
        return step

    def _in_own_case(self, change: Change, demand: Ints, step: Ints, case: Ints) -> Floats:
        utilisation, family = np.empty(len(demand)), self._loads.family[case]
        for each in np.unique(family).tolist():
            at = np.flatnonzero(family == each)
            trial = change(demand[at], step[at])
            check = self._loads.prepare(each, trial.panels)
            utilisation[at] = self._utilisation(check, trial, demand[at], case[at])
        return utilisation

    def _in_all_cases(self, change: Change, demand: Ints, step: Ints) -> Floats:
        """(cases, demands)."""
        loads, count = self._loads, self._loads.count
        if len(demand) < _FEW_ROWS:
            case = np.repeat(np.arange(count), len(demand))
            return self._in_own_case(change, np.tile(demand, count), np.tile(step, count), case).reshape(
                count, -1
            )
        trial, utilisation = change(demand, step), np.empty((count, len(demand)))
        for family in np.unique(loads.family).tolist():
            check = loads.prepare(family, trial.panels)
            for position in np.flatnonzero(loads.family == family).tolist():
                utilisation[position] = self._utilisation(check, trial, demand, position)
        return utilisation

    def _utilisation(self, check: PanelCheck, trial: Trial, demand: Ints, case: Ints | int) -> Floats:
        """Infinite where the rule gives no answer, which is no pass; zero where it is not asked."""
        rows = self._demands.row[demand]
        result = check(Stresses(**_changed(self._loads.stresses(case, rows), trial)))
        outcome = judge(result, self._loads.allowable(case, rows))
        is_whole = self._demands.whole[demand]
        utilisation = np.where(is_whole, outcome.utilisation, outcome.of_stiffeners().utilisation)
        return np.select([self._loads.has_no_rule[rows], np.isnan(utilisation)], [0, np.inf], utilisation)


def _changed(stresses: dict[str, NDArray[Any]], trial: Trial) -> dict[str, NDArray[Any]]:
    if trial.scale is not None:
        stresses |= {name: stresses[name] * trial.scale for name in _MEMBRANE}
    if trial.is_halved:
        # The more compressed half: it has half the fall in stress, and so a higher mean.
        sigma, psi = stresses["sigma_x"], stresses["psi_x"]
        stresses["sigma_x_mean"] = stresses["sigma_x_mean"] + np.maximum(sigma * (1 - psi), 0) / 4
        stresses["psi_x"] = (1 + psi) / 2
    return stresses
