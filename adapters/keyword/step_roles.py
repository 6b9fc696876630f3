"""What the end of each step is worth as a load case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fepost_adapters.keyword.amplitudes import Amplitude, amplitude_of
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.table import Table

_AT_REST = ("STATIC", "VISCO", "GEOSTATIC")
_COUPLED = ("COUPLEDTEMPERATURE-DISPLACEMENT", "UNCOUPLEDTEMPERATURE-DISPLACEMENT")
# Any procedure that is not listed here is taken to load the structure.
_WITHOUT_LOAD = (
    *("BUCKLE", "FREQUENCY", "COMPLEXFREQUENCY", "HEATTRANSFER", "NOANALYSIS", "GREEN", "SENSITIVITY"),
    *("SUBSTRUCTUREGENERATE", "MATRIXGENERATE"),
)
_REQUESTS = ("PRINT", "FILE", "OUTPUT", "RESTART", "CONTROLS", "MONITOR", "ENDSTEP")
_PEAK_TOLERANCE = 0.01


@dataclass(frozen=True)
class Role:
    """A step's part in the check.

    `is_case` says that its end is a state of rest under load, and so a load case; a step can be `is_loading`
    without that, as a transient one is. `base` is the number of the loaded step whose state a perturbation
    leaves out, or 0. `doubt` is a clause on why the end is not the design load, with its `remedy`.
    """

    is_case: bool
    is_loading: bool
    is_riks: bool = False
    base: int = 0
    doubt: str = ""
    remedy: str = ""


class Roles:
    """Follows a deck's steps in order, and gives each its `Role`."""

    def __init__(self, model_cards: Sequence[Card], amplitudes: dict[str, Amplitude]) -> None:
        self._amplitudes = amplitudes
        self._count = self._base = 0
        self._is_loaded = any(map(_is_preload, model_cards))
        self._before: dict[Card, float] = {}
        self._reached: dict[Card, float] = {}
        self._running = [card for card in model_cards if self._follows_total_time(card)]

    def next(
        self, procedure: Card, body: Sequence[Card], period: float, end_time: float, *, is_perturbation: bool
    ) -> Role:
        """The role of the next step, which lasts for `period` and ends at the total time `end_time`."""
        self._count += 1
        if procedure.keyword in _WITHOUT_LOAD:
            return Role(is_case=False, is_loading=False)
        is_case = _ends_at_rest(procedure)
        if is_perturbation:
            return Role(is_case, is_loading=True, base=self._base)
        self._is_loaded |= any(_is_load(card) for card in body if card is not procedure)
        self._base = self._count if self._is_loaded else 0
        self._before, self._reached = self._reached, dict.fromkeys(body, 1.0)
        doubt, remedy = [*self._peaks(body, period, end_time), ("", "")][0]
        if procedure.has("RIKS"):
            doubt = "the Riks method ends at any load factor, often after collapse"
            remedy = "Apply the design load in a *Static step without RIKS."
        return Role(is_case, is_loading=True, is_riks=procedure.has("RIKS"), doubt=doubt, remedy=remedy)

    def _follows_total_time(self, card: Card) -> bool:
        amplitude = self._amplitudes.get(card.option("AMPLITUDE"))
        return amplitude is not None and amplitude.is_total_time

    def _factor_before(self, card: Card) -> float:
        """The factor at which the step before left this very load; 0 if it did not have it."""
        return next((factor for each, factor in self._before.items() if _same_lines(card, each)), 0.0)

    def _peaks(self, body: Sequence[Card], period: float, end_time: float) -> Iterator[tuple[str, str]]:
        """Doubt and remedy for each load that is greater within the step than at its ends."""
        renewed = {card.keyword for card in body if card.option("OP") == "NEW"}
        carried = [card for card in self._running if card.keyword not in renewed]
        self._running = carried + [card for card in body if self._follows_total_time(card)]
        for card in (*carried, *body):
            if (amplitude := amplitude_of(card, self._amplitudes)) is None:
                continue
            name = f"the amplitude {amplitude.name} of its {card.title}"
            if not len(amplitude.times):
                yield f"{name} cannot be read, and may peak within the step", "Give the amplitude as a table."
                continue
            end = (end_time if amplitude.is_total_time else period) - card.number("TIMEDELAY")
            inner = amplitude.times[(amplitude.times > end - period) & (amplitude.times < end)]
            times = np.array([end - period, *inner, end])
            factors = np.array([amplitude.at(time) for time in times])
            is_continued = card in carried or np.isclose(self._factor_before(card), factors[0])
            self._reached[card] = factors[-1]
            covered = [0.0, factors[-1], factors[0] * is_continued]
            excess = np.maximum(factors - max(covered), min(covered) - factors)
            if excess.max() > _PEAK_TOLERANCE * np.abs(factors).max():
                time = times[excess.argmax()] - times[0]
                yield (
                    f"{name} is {factors[excess.argmax()]:g} at step time {time:g}, and {factors[-1]:g} "
                    "at the end",
                    "End a step at the peak of the load.",
                )


def _ends_at_rest(procedure: Card) -> bool:
    if procedure.keyword == "DYNAMIC":
        return procedure.option("APPLICATION").startswith("QUASI")
    return procedure.keyword in _AT_REST or (procedure.keyword in _COUPLED and procedure.has("STEADYSTATE"))


def moves(boundary: Card) -> bool:
    """Whether a `*BOUNDARY` prescribes anything but zero."""
    table = Table(boundary)
    return boundary.has("SUBMODEL") or boundary.has("USER") or bool(table.numbers(table.column(3)).any())


def _is_load(card: Card) -> bool:
    return moves(card) if card.keyword == "BOUNDARY" else not card.keyword.endswith(_REQUESTS)


def _is_preload(card: Card) -> bool:
    if card.keyword == "INITIALCONDITIONS":
        return card.option("TYPE") != "TEMPERATURE"
    return card.keyword == "BOUNDARY" and moves(card)


def _same_lines(card: Card, other: Card) -> bool:
    lines = (b"".join(chunk.text for chunk in each.chunks).split() for each in (card, other))
    return card.keyword == other.keyword and next(lines) == next(lines)
