"""Lateral pressure on shells, as it carries over from step to step."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_adapters.keyword.amplitudes import Amplitude
from fepost_adapters.keyword.applied import Applied


@dataclass(frozen=True, eq=False)
class Pressure:
    """Pressure along the normals of `shells`: one value for all, or one each; NaN where it is unknown.

    It adds to the same step's pressures and replaces earlier steps' ones in the same `slot`, such as a face.
    """

    slot: Hashable
    shells: Ints
    values: Floats | float
    amplitude: Amplitude | None = None
    delay: float = 0.0

    def at(self, step_time: float, total_time: float) -> Floats | float:
        """The values, scaled by their amplitude at the time that it follows."""
        if self.amplitude is None:
            return self.values
        time = total_time if self.amplitude.is_total_time else step_time
        return self.values * self.amplitude.at(time - self.delay)


@dataclass(frozen=True, eq=False)
class _StepLoads:
    pressures: tuple[Pressure, ...]
    period: float


@dataclass(frozen=True, eq=False)
class PressureHistory:
    """The pressures in force after some steps. Only the deck's lines are kept, not an array per step."""

    shell_count: int
    _steps: tuple[_StepLoads, ...] = ()

    def then(self, pressures: list[Pressure], period: float) -> "PressureHistory":
        """The history after one more step. An amplitude over step time reaches `period` and stays there."""
        return replace(self, _steps=(*self._steps, _StepLoads(tuple(pressures), period)))

    def without(self, is_dropped: Callable[[Hashable], bool] = lambda _: True) -> "PressureHistory":
        """The history with the pressures in some slots removed; by default in all."""
        steps = (
            replace(step, pressures=tuple(each for each in step.pressures if not is_dropped(each.slot)))
            for step in self._steps
        )
        return replace(self, _steps=tuple(step for step in steps if step.pressures))

    def at(self, total_time: float) -> Callable[[], Applied]:
        """A function that gives what acts at the end of the last step."""
        return partial(self._evaluate, total_time)

    @np.errstate(over="ignore", invalid="ignore")
    def _evaluate(self, total_time: float) -> Applied:
        slots: dict[Hashable, dict[_StepLoads, list[Pressure]]] = {}
        for step in reversed(self._steps):
            for each in step.pressures:
                slots.setdefault(each.slot, {}).setdefault(step, []).append(each)
        # A deck can have thousands of slots, so they share one mask of what a later step has replaced.
        total, replaced = np.zeros(self.shell_count), np.zeros(self.shell_count, bool)
        for steps in slots.values():
            for step, pressures in steps.items():
                for each in pressures:
                    values = each.at(step.period, total_time)
                    np.add.at(total, each.shells, np.where(replaced[each.shells], 0.0, values))
                for each in pressures:
                    replaced[each.shells] = True
            for each in chain.from_iterable(steps.values()):
                replaced[each.shells] = False
        return Applied(np.where(np.isfinite(total), total, math.nan))
