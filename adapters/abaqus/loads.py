"""The lateral pressure of `*Dload` and `*Dsload`, along each shell's normal."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot, unit
from fepost_adapters.abaqus.links import BOTH_FACES
from fepost_adapters.keyword.amplitudes import Amplitude, amplitude_of
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.pressure import Pressure, PressureHistory
from fepost_adapters.keyword.sets import distinct
from fepost_adapters.keyword.surfaces import NEGATIVE, POSITIVE, Surface
from fepost_adapters.keyword.table import Table

LOADS = ("DLOAD", "DSLOAD")
CaseLoads = dict[str | None, Callable[[], Applied]]
# Body forces, edge loads and tractions in the plane.
_NOT_LATERAL = re.compile(r"GRAV|B[XYZ](NU)?|CENT(RIF)?|CORIO|ROTA|ROTDYNF|[VS]BF|ED\w+|TRSHR(NU)?")
# A pressure pushes into the face that it is given on.
_FACE_SIGNS = {NEGATIVE: 1.0, POSITIVE: -1.0, BOTH_FACES: math.nan}


class LoadReader:
    """Reads load cards. A pressure's slot is its keyword, load type, region and face."""

    def __init__(
        self, mesh: Mesh, normal: Floats, surfaces: Mapping[str, Surface], amplitudes: dict[str, Amplitude]
    ) -> None:
        self._mesh, self._normal, self._surfaces, self._amplitudes = mesh, normal, surfaces, amplitudes
        self.warnings: list[str] = []
        self.skipped: Counter[str] = Counter()
        self._history = PressureHistory(len(mesh.shells))

    def perturbation(self, common: Sequence[Card], cases: Mapping[str, Sequence[Card]]) -> CaseLoads:
        """The loads of a perturbation step by canonical load case. Only its own count, and none lasts."""
        shared, unloaded = self._read_all(common, True), PressureHistory(len(self._mesh.shells))
        found: CaseLoads = {None: unloaded.then(shared, 0.0).at(0.0)}
        for name, cards in cases.items():
            found[canonical(name)] = unloaded.then(shared + self._read_all(cards, True), 0.0).at(0.0)
        return found

    def general(
        self, name: str, body: Sequence[Card], procedure: Card, period: float, end_time: float
    ) -> Callable[[], Applied]:
        """Take in the next general step, and give a function for the loads at its end."""
        renewed = {card.keyword for card in body if card.keyword in LOADS and card.option("OP") == "NEW"}
        pressures = self._read_all(body, False)
        if pressures and procedure.has("RIKS"):
            pressures = [replace(each, values=math.nan) for each in pressures]
            self.warnings.append(f"The pressures of step {name} are unknown: the Riks method scales them.")
        kept = self._history.without(lambda slot: isinstance(slot, tuple) and slot[0] in renewed)
        self._history = kept.then(pressures, period)
        return self._history.at(end_time)

    def _read_all(self, cards: Sequence[Card], is_perturbation: bool) -> list[Pressure]:
        loads = (card for card in cards if card.keyword in LOADS)
        return [each for card in loads for each in self.read(card, is_perturbation=is_perturbation)]

    def read(self, card: Card, *, is_perturbation: bool) -> list[Pressure]:
        """The pressures of one card."""
        table, amplitude = Table(card), amplitude_of(card, self._amplitudes)
        labels, which = table.words(table.column(1))
        pressures = []
        for label in dict.fromkeys(labels):
            rows = np.flatnonzero(np.array([each == label for each in labels])[which])
            if _NOT_LATERAL.fullmatch(label):
                self.skipped[f"{label} load"] += len(rows)
                continue
            unknown = _unknown_because(card, label, amplitude, is_perturbation)
            regions = self._faces(table, rows) if card.keyword == "DSLOAD" else self._elements(table, rows)
            given = np.full((len(table), 4), np.nan)
            if not unknown:
                given[rows] = _numbers(table, rows, label)
            for region, row, shells, sign in regions:
                if math.isnan(sign):
                    self._warn(card, f"the surface {quoted(region)} does not name its faces")
                if unknown:
                    self._warn(card, unknown)
                values = self._values(label, given[row], shells, sign)
                pressures.append(
                    Pressure((card.keyword, label, region, str(sign)), shells, values, amplitude)
                )
        return pressures

    def _warn(self, card: Card, reason: str) -> None:
        warning = str(card.error(f"a pressure is unknown, because {reason}", "Give it as P or HP."))
        if warning not in self.warnings[-1:]:
            self.warnings.append(warning)

    def _elements(self, table: Table, rows: Ints) -> Iterator[tuple[str, Ints, Ints, float]]:
        """A `*Dload`'s regions with rows, shells and sign: all single elements together, then each set."""
        sets, fields = self._mesh.elements, table.first[rows]
        is_single = sets.numbered(table, fields)[0]
        index, elements = sets.resolve(table, fields)
        shells = self._mesh.shell_of[elements]
        if (shells < 0).any():
            self.skipped["load on other than a shell's face"] += int((shells < 0).sum())
        index, shells = index[shells >= 0], shells[shells >= 0]
        region = np.where(is_single[index], -1, index)
        for part in np.split(np.arange(len(index)), np.flatnonzero(np.diff(region)) + 1):
            if len(part):
                name = "" if region[part[0]] < 0 else table.text(fields[index[part[0]]])
                yield name, rows[index[part]], shells[part], 1.0

    def _faces(self, table: Table, rows: Ints) -> Iterator[tuple[str, Ints, Ints, float]]:
        for row in rows:
            name = table.text(table.first[row])
            surface = self._surfaces.get(name)
            if surface is None or len(surface.nodes):
                cause = f"{quoted(name)} is not a surface of element faces"
                raise table.error(table.first[row], cause, "Define it, or correct the name.")
            others = len(surface.elements)
            for face, sign in _FACE_SIGNS.items():
                if len(shells := surface.shells(self._mesh, face)):
                    others -= len(shells)
                    shells = distinct(shells)
                    yield name, np.full(len(shells), row), shells, sign
            if others:
                self.skipped["load on other than a shell's face"] += others

    def _values(self, label: str, given: Floats, shells: Ints, sign: float) -> Floats:
        if label == "TRVEC":
            return given[:, 0] * dot(unit(given[:, 1:]), self._normal[shells])
        if label != "HP":
            return sign * given[:, 0]
        corners = self._mesh.connectivity[self._mesh.shells[shells], :4]
        surface, reference = given[:, 1:2], given[:, 2:3]
        depth = (surface - self._mesh.xyz[corners, 2]) / (surface - reference)
        # The mean over the corners, so that a shell that the surface cuts is not taken as dry.
        wet = np.where(corners >= 0, np.maximum(depth, 0.0), 0.0)
        return sign * given[:, 0] * wet.sum(axis=1) / (corners >= 0).sum(axis=1)


def _numbers(table: Table, rows: Ints, label: str) -> Floats:
    given = table.numbers(table.columns(2, 6)[rows])
    if label == "HP" and (wrong := given[:, 1] <= given[:, 2]).any():
        raise table.error(
            table.first[rows[wrong.argmax()]],
            "the level of zero pressure of this HP load is not above the level of its magnitude",
            "Give the magnitude, Z of the free surface, then Z at which the magnitude acts.",
        )
    return given


def _unknown_because(card: Card, label: str, amplitude: Amplitude | None, is_perturbation: bool) -> str:
    if card.has("SUBMODEL"):
        return "it comes from a global model"
    if label.endswith("NU"):
        return f"{label} comes from a user subroutine"
    if label not in ("P", "HP", "TRVEC"):
        return f"the load type {quoted(label)} is not read"
    if label == "TRVEC" and card.has("ORIENTATION"):
        return "its direction is given in a local system"
    if amplitude is not None and not len(amplitude.times):
        return f"the amplitude {amplitude.name} is not a table"
    if amplitude is not None and is_perturbation:
        return "it has an amplitude in a perturbation step"
    return ""
