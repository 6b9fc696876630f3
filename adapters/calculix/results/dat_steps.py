"""Which tables of a .dat file belong to which step.

The file does not say. Modes and the base state of a buckling step have the same headings as static results,
and can have the same time. So the deck's steps and requests are followed through the file, and a file that
does not fit them is refused.
"""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from fepost_adapters.calculix.deck_data import Step
from fepost_adapters.calculix.keywords import INCREMENTAL
from fepost_adapters.calculix.results.dat_file import DatFile, Mark, Table
from fepost_adapters.calculix.results.refusals import another_model, cut_short


@dataclass(frozen=True)
class Increment:
    """The stress tables printed at one total time."""

    time: float
    tables: tuple[Table, ...]


def same_time(first: float, second: float) -> bool:
    """Whether two times are equal within the digits that result files print."""
    return math.isclose(first, second, rel_tol=1e-6)


def last_increments(dat: DatFile, steps: Sequence[Step]) -> dict[int, Increment]:
    """The last increment that each step printed, by step number. It may lie before the step's end."""
    if not any(isinstance(entry, Table) for entry in dat.contents):
        return {}
    walk = _Walk(dat)
    # With one step there is nothing to tell apart, so its requests do not matter.
    takes_any_set = len(steps) == 1
    found = {}
    for step, following in zip(steps, [*steps[1:], None], strict=False):
        if step.procedure in INCREMENTAL.values():
            if increment := walk.increments(step, following, takes_any_set):
                found[step.number] = increment
        elif step.procedure == "FREQUENCY":
            walk.modes(step, Mark.FREQUENCIES)
        elif step.procedure == "BUCKLE":
            if walk.ahead and step.output.stress_prints and not walk.take(step):
                raise walk.misfit()
            walk.modes(step, Mark.BUCKLING_FACTORS)
        elif step.procedure != "NO ANALYSIS":
            # What other procedures print cannot be foreseen, so nothing after them can be placed.
            return found
    if walk.ahead:
        raise walk.misfit()
    return found


class _Walk:
    def __init__(self, dat: DatFile) -> None:
        self.path = dat.path
        self.ahead = deque(dat.contents)

    def _next_table(self) -> Table | None:
        return self.ahead[0] if self.ahead and isinstance(self.ahead[0], Table) else None

    def misfit(self) -> Exception:
        entry = self.ahead[0]
        what = entry.value if isinstance(entry, Mark) else f"set {entry.element_set} at time {entry.time:g}"
        return another_model(self.path, f"the deck's steps and *EL PRINT cards do not account for {what}")

    def take(self, step: Step, any_set: bool = False) -> tuple[Table, ...]:
        """The tables of one increment or mode: one per request, all at one time."""
        requested = [request.element_set for request in step.output.stress_prints]
        wanted = requested.copy()
        taken: list[Table] = []
        while (table := self._next_table()) and (not taken or table.time == taken[0].time):
            if table.element_set in wanted:
                wanted.remove(table.element_set)
            elif not any_set:
                break
            taken.append(table)
            self.ahead.popleft()
        if taken and wanted and not self.ahead and all(each.element_set in requested for each in taken):
            raise cut_short(self.path, f"step {step.number} lacks the stresses of set {wanted[0]}")
        return tuple(taken)

    def increments(self, step: Step, following: Step | None, any_set: bool) -> Increment | None:
        last = None
        while table := self._next_table():
            is_end = same_time(table.time, step.end_time)
            if not is_end and not step.end_time - step.period < table.time < step.end_time:
                break
            if not (tables := self.take(step, any_set)):
                break
            last = Increment(table.time, tables)
            if is_end and following is not None and _may_print_at(following, step.end_time):
                break
        return last

    def modes(self, step: Step, opening: Mark) -> None:
        if not self.ahead:
            return
        if self.ahead[0] is not opening:
            raise self.misfit()
        # Cyclic symmetry repeats the opening for each nodal diameter, which then ends in a refusal.
        self.ahead.popleft()
        while self.ahead and self.ahead[0] is Mark.MODE:
            self.ahead.popleft()
            self.take(step)


def _may_print_at(step: Step, time: float) -> bool:
    """Whether a step can repeat the time at which the one before it ended."""
    return (
        step.procedure not in INCREMENTAL.values()
        or step.end_time - step.period < time * (1 - 1e-6)
        or (same_time(step.end_time, time))
    )
