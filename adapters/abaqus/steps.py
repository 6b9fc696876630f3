"""The steps of a deck, their load cases, and what carries over from one step to the next."""

from collections.abc import Sequence

import numpy as np

from fepost.model.arrays import Bools
from fepost_adapters.abaqus.deck_data import Step
from fepost_adapters.abaqus.keywords import ALWAYS_PERTURBATION, LOADS, PROCEDURES
from fepost_adapters.abaqus.loads import CaseLoads, LoadReader
from fepost_adapters.keyword.amplitudes import read_amplitudes
from fepost_adapters.keyword.boundary import Boundary
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import canonical, quoted
from fepost_adapters.keyword.mesh import Mesh
from fepost_adapters.keyword.step_roles import Roles
from fepost_adapters.keyword.steps import procedure_of, split_steps
from fepost_adapters.keyword.table import Table

_NAMED_CONDITIONS = {
    "XSYMM": (1, 5, 6),
    "YSYMM": (2, 4, 6),
    "ZSYMM": (3, 4, 5),
    "XASYMM": (2, 3, 4),
    "YASYMM": (1, 3, 5),
    "ZASYMM": (1, 2, 6),
    "PINNED": (1, 2, 3),
    "ENCASTRE": (1, 2, 3, 4, 5, 6),
}


class StepReader:
    """Leads supports and loads through the steps. `removed` marks the elements that a load case lacks."""

    def __init__(self, mesh: Mesh, loads: LoadReader) -> None:
        self.boundary = Boundary(mesh, _NAMED_CONDITIONS)
        self.removed: Bools = np.zeros(len(mesh.types), bool)
        self._mesh, self._loads = mesh, loads
        self._inactive = self.removed.copy()
        self._time, self._nlgeom = 0.0, False

    def read(self, cards: Sequence[Card]) -> tuple[Step, ...]:
        """The steps in order."""
        model_cards, step_cards = split_steps(cards, {*LOADS, *PROCEDURES, "LOADCASE", "MODELCHANGE"})
        self._hold(model_cards)
        roles = Roles(model_cards, read_amplitudes(cards))
        return tuple(self._step(number, each, roles) for number, each in enumerate(step_cards, start=1))

    def _step(self, number: int, cards: list[Card], roles: Roles) -> Step:
        opening, *body = cards
        procedure = procedure_of(opening, body, PROCEDURES)
        name = opening.parameters.get("NAME") or f"Step-{number}"
        is_perturbation = opening.has("PERTURBATION") or procedure.keyword in ALWAYS_PERTURBATION
        common, cases = _load_cases(body)
        period = 0.0 if is_perturbation else next((row.number(1) for row in procedure.rows()[:1]), 0.0) or 1.0
        self._time += period
        role = roles.next(procedure, body, period, self._time, is_perturbation=is_perturbation)
        if is_perturbation:
            loads = self._perturbation(common, cases, role.is_case)
        elif cases:
            raise opening.error("this step has *LOAD CASE but is no perturbation step", "Add PERTURBATION.")
        else:
            # Once on, it stays on.
            self._nlgeom |= opening.has("NLGEOM") and opening.option("NLGEOM") != "NO"
            loads = self._general(name, body, procedure, period)
            if role.is_case:
                self.boundary.record_case()
        if role.is_case:
            self.removed |= self._inactive
        return Step(
            number=number,
            name=name,
            procedure=PROCEDURES[procedure.keyword],
            role=role,
            perturbation=is_perturbation,
            nlgeom=self._nlgeom,
            period=period,
            load_cases=tuple(cases),
            loads=loads,
        )

    def _hold(self, cards: Sequence[Card]) -> None:
        conditions = [card for card in cards if card.keyword == "BOUNDARY"]
        if any(card.option("OP") == "NEW" for card in conditions):
            self.boundary.clear()
        for card in conditions:
            self.boundary.add(card)

    def _perturbation(self, common: list[Card], cases: dict[str, list[Card]], is_case: bool) -> CaseLoads:
        """The loads of a perturbation step: only its own loads count, and nothing of it lasts."""
        base = self.boundary.held.copy()
        for cards in list(cases.values()) or [[]]:
            if is_case:
                self._hold(common + cards)
                self.boundary.record_case()
                self.boundary.held[:] = base
        return self._loads.perturbation(common, cases)

    def _general(self, name: str, body: list[Card], procedure: Card, period: float) -> CaseLoads:
        self._hold(body)
        for card in body:
            if card.keyword == "MODELCHANGE" and card.option("TYPE", "ELEMENT") == "ELEMENT":
                table = Table(card)
                self._inactive[self._mesh.elements.resolve(table, table.filled())[1]] = not card.has("ADD")
        return {None: self._loads.general(name, body, procedure, period, self._time)}


def _load_cases(body: Sequence[Card]) -> tuple[list[Card], dict[str, list[Card]]]:
    """A step's cards outside its `*Load Case` blocks, and those of each block."""
    common: list[Card] = []
    cases: dict[str, list[Card]] = {}
    current = common
    for card in body:
        if card.keyword in ("LOADCASE", "ENDSTEP") and current is not common:
            raise card.error(f"{card.title} is inside a *LOAD CASE", "Put *END LOAD CASE before it.")
        if card.keyword == "LOADCASE":
            name = card.required("NAME")
            if canonical(name) in map(canonical, cases):
                raise card.error(f"the load case {quoted(name)} is defined twice", "Remove or rename one.")
            current = cases[name] = []
        elif card.keyword == "ENDLOADCASE":
            current = common
        else:
            current.append(card)
    return common, cases
