"""The lateral pressures of `*DLOAD` and `*DSLOAD`, which CalculiX treats as one card."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost_adapters.calculix.keywords import NUMBER_WIDTH
from fepost_adapters.keyword.amplitudes import Amplitude, amplitude_of
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import quoted
from fepost_adapters.keyword.mesh import Mesh, cut_number_warnings
from fepost_adapters.keyword.pressure import Pressure, PressureHistory
from fepost_adapters.keyword.surfaces import FIRST_EDGE, NEGATIVE, POSITIVE, Surface
from fepost_adapters.keyword.table import Table

LOADS = ("DLOAD", "DSLOAD")
SHELL_FACES = {
    "SNEG": NEGATIVE,
    "SPOS": POSITIVE,
    "S1": NEGATIVE,
    "S2": POSITIVE,
    **{f"S{3 + edge}": FIRST_EDGE + edge for edge in range(4)},
}
_PRESSURE = re.compile(r"P[1-6]?")
# From a user subroutine, or from a node of a fluid network.
_COMPUTED_PRESSURE = re.compile(r"P[1-6]?N[UP].*")
_NOT_LATERAL = re.compile(r"GRAV|CENTRIF|NEWTON|B[XYZ]|EDNOR[1-4]")


class LoadReader:
    """Reads load cards, and collects the `warnings` and the `skipped` loads that are no lateral pressure."""

    def __init__(self, mesh: Mesh, surfaces: Mapping[str, Surface], amplitudes: dict[str, Amplitude]) -> None:
        self._mesh, self._surfaces, self._amplitudes = mesh, surfaces, amplitudes
        self._faces: dict[str, dict[int, Ints]] = {}
        self.warnings: list[str] = []
        self.skipped: Counter[str] = Counter()
        self._history = PressureHistory(len(mesh.shells))

    def step(
        self, opening: Card, body: Sequence[Card], procedure: Card, period: float, end_time: float
    ) -> Callable[[], Applied]:
        """Take in the next step, and give a function for the loads at its end."""
        history, cards = self._history, [card for card in body if card.keyword in LOADS]
        if cards and cards[0].option("OP") == "NEW":
            history = history.without()
        if procedure.keyword == "BUCKLE":
            # The card itself wipes the loads, even those above it in its own step.
            history = history.without()
            cards = [card for card in body[body.index(procedure) :] if card.keyword in LOADS]
        self._history = history.then([each for card in cards for each in self.read(card)], period or 1.0)
        return self._history.at(end_time)

    def read(self, card: Card) -> list[Pressure]:
        """A card's pressures on shells. Their slot is the loaded face; `P` on an element loads SNEG."""
        table = Table(card, NUMBER_WIDTH)
        amplitude, delay = amplitude_of(card, self._amplitudes), card.number("TIMEDELAY")
        labels, which = table.words(table.column(1))
        pressures = []
        for index, label in enumerate(labels):
            rows = np.flatnonzero(which == index)
            if _NOT_LATERAL.fullmatch(label):
                self.skipped[f"{card.title} {label}"] += len(rows)
                continue
            if not _PRESSURE.fullmatch(label) and not _COMPUTED_PRESSURE.fullmatch(label):
                cause = f"{quoted(label)} is not a load type of CalculiX"
                raise table.error(table.first[rows[0]], cause, "Use P for a pressure.")
            if source := _unknown_source(card, label, amplitude):
                values = np.full(len(rows), math.nan)
            else:
                values = table.numbers(table.column(2)[rows])
                self.warnings += cut_number_warnings(table, table.column(2)[rows])
            loaded = self._on_shells(table, table.first[rows], values)
            pressures += [Pressure(*each, amplitude, delay) for each in loaded]
            if source and loaded:
                self.warnings.append(
                    f"The pressure of {card.title} in {card.file.name}, line {card.line}, comes from "
                    f"{source} and cannot be read; it is unknown on those elements."
                )
        return pressures

    def _on_shells(
        self, table: Table, targets: Ints, values: Floats
    ) -> list[tuple[int, Ints, Floats | float]]:
        is_id = table.is_integer(targets)
        shells = self._mesh.shell_of[self._mesh.elements.resolve(table, targets[is_id])[1]]
        loaded: list[tuple[int, Ints, Floats | float]] = [
            (NEGATIVE, shells[shells >= 0], values[is_id][shells >= 0])
        ]
        for field, value in zip(targets[~is_id], values[~is_id], strict=True):
            for face, members in self._faces_of(table, field).items():
                loaded.append((face, members, value if face == NEGATIVE else -value))
        if (shells < 0).any():
            self.skipped["pressure on other than a shell's face"] += int((shells < 0).sum())
        return [each for each in loaded if len(each[1])]

    def _faces_of(self, table: Table, field: int) -> dict[int, Ints]:
        """The shells of a set or surface by loaded face, kept so that all steps share the arrays."""
        name, mesh = table.text(field), self._mesh
        if name not in self._faces:
            if (elements := mesh.elements.get(name)) is not None:
                surface = Surface(elements, np.full(len(elements), NEGATIVE))
            elif name in self._surfaces and not len(self._surfaces[name].nodes):
                surface = self._surfaces[name]
            else:
                cause = f"{quoted(name)} is neither an element set nor a surface of element faces"
                raise table.error(field, cause, "Define it, or correct the name.")
            self._faces[name] = {face: surface.shells(mesh, face) for face in (NEGATIVE, POSITIVE)}
            if others := len(surface.elements) - sum(map(len, self._faces[name].values())):
                self.skipped["pressure on other than a shell's face"] += others
        return self._faces[name]


def _unknown_source(card: Card, label: str, amplitude: Amplitude | None) -> str:
    if card.has("SUBMODEL"):
        return "a global model"
    if not _PRESSURE.fullmatch(label):
        return "a user subroutine or a fluid network"
    if amplitude is not None and not len(amplitude.times):
        return f"the amplitude {amplitude.name}, which is not a table,"
    return ""
