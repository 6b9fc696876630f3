"""`*AMPLITUDE`: the factor on a load over time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats
from fepost_adapters.keyword.cards import Card, look_up
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.table import MAX_FIELD_LENGTH, Table


@dataclass(frozen=True, eq=False)
class Amplitude:
    """A curve over step time or total time. It has no points if the deck does not tabulate it."""

    name: str
    times: Floats
    values: Floats
    is_total_time: bool = False
    is_smooth: bool = False

    def at(self, time: float) -> float:
        """The factor, constant beyond the curve's ends; NaN if it is not known."""
        if not len(self.times):
            return math.nan
        points = np.arange(len(self.times))
        point, share = divmod(float(np.interp(time, self.times, points)), 1)
        if self.is_smooth:
            return float(np.interp(point + share**3 * (10 - 15 * share + 6 * share**2), points, self.values))
        return float(np.interp(time, self.times, self.values))


def read_amplitudes(cards: Sequence[Card], width: int = MAX_FIELD_LENGTH) -> dict[str, Amplitude]:
    """The amplitudes by canonical name."""
    amplitudes: dict[str, Amplitude] = {}
    for card in cards:
        if card.keyword == "AMPLITUDE":
            name = card.required("NAME")
            if canonical(name) in amplitudes:
                raise card.error(f"the amplitude {quoted(name)} is defined twice", "Remove or rename one.")
            is_total_time = card.option("TIME") == "TOTALTIME"
            is_smooth = card.option("DEFINITION") == "SMOOTHSTEP"
            amplitudes[canonical(name)] = Amplitude(name, *_curve(card, width), is_total_time, is_smooth)
    return amplitudes


def amplitude_of(card: Card, amplitudes: dict[str, Amplitude]) -> Amplitude | None:
    """The amplitude that a load card names, if any."""
    name = card.option("AMPLITUDE")
    return look_up("amplitude", name, amplitudes, card) if name else None


def _curve(card: Card, width: int) -> tuple[Floats, Floats]:
    has_points = card.option("DEFINITION", "TABULAR") in ("TABULAR", "SMOOTHSTEP")
    if card.has("USER") or not has_points or card.option("VALUE") == "ABSOLUTE":
        return np.empty(0), np.empty(0)
    table = Table(card, width)
    numbers = table.numbers(table.filled())
    if not len(numbers) or len(numbers) % 2 or (numbers[2::2] < numbers[:-2:2]).any():
        raise card.error("*AMPLITUDE needs pairs of time and value, in order of time", "Correct its lines.")
    times = numbers[::2] * card.number("SCALEX", 1.0) + card.number("SHIFTX")
    return times, numbers[1::2] * card.number("SCALEY", 1.0) + card.number("SHIFTY")
