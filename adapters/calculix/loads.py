"""The loads of a CalculiX deck, by the rules that ccx 2.20 is seen to follow."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fepost.model import FactKind, Section
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import norm, unit
from fepost_adapters.calculix.keywords import LOADS, NUMBER_WIDTH
from fepost_adapters.keyword.applied import Applied
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.fields import quoted
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.reader import LoadCard, LoadCards
from fepost_adapters.keyword.loads.terms import Action, Effect, Pressure, Slot, Source, Term
from fepost_adapters.keyword.sets import distinct
from fepost_adapters.keyword.surfaces import FIRST_EDGE, NEGATIVE, POSITIVE, Surface
from fepost_adapters.keyword.table import Table

SHELL_FACES = {
    "SNEG": NEGATIVE,
    "SPOS": POSITIVE,
    "S1": NEGATIVE,
    "S2": POSITIVE,
    **{f"S{3 + edge}": FIRST_EDGE + edge for edge in range(4)},
}
_ACCEPTED = re.compile(r"(?:P[1-6]?|B[XYZ]|I)(?:N[UP].*)?|EDNOR[1-4]|(?:GRAV|CENTRIF|NEWTON|CORIO).*")
_ON_FACE = re.compile(r"(P[1-6]?|B[XYZ]|EDNOR[1-4])(N[UP].*)?")
# The face of a beam that each label loads; and the section's axis and sense in which a face is pushed.
_BEAM_FACES = {"P1": 0, "P2": 4, "P3": 2, "P4": 3, "P5": 4, "P6": 5}
_BEAM_PUSHES = {0: (1, 1.0), 1: (1, -1.0), 2: (2, -1.0), 4: (2, 1.0)}
_FAMILIES = {"CLOAD": "CLOAD", "DLOAD": "DLOAD", "DSLOAD": "DLOAD", "BOUNDARY": "BOUNDARY"}
_LASTING = "BODY FORCE"  # which OP=NEW does not clear


class LoadReader(LoadCards):
    """Reads the load cards, and leads them through the steps."""

    width, keywords, goes_by_region = NUMBER_WIDTH, LOADS, False

    def __init__(self, cards: Sequence[Card], actions: Actions, surfaces: Mapping[str, Surface]) -> None:
        # What each label does to each set or surface, kept so that all steps share the arrays.
        self._known: dict[tuple[str, str], list[tuple[Slot, Action, Ints]]] = {}
        super().__init__(cards, actions, surfaces)

    def step(
        self, opening: Card, body: Sequence[Card], procedure: Card, period: float, end_time: float
    ) -> Callable[[], Applied]:
        """Take in the next step, and give a function for the loads at its end."""
        # OP=NEW counts only on the first card of its kind.
        first = {_FAMILIES[card.keyword]: card for card in reversed(body) if card.keyword in _FAMILIES}
        history = self._history.without(*(name for name, card in first.items() if card.option("OP") == "NEW"))
        if opening.has("PERTURBATION"):
            history = history.without("CLOAD")
        if procedure.keyword == "BUCKLE":
            # The card itself wipes the loads, even those above it in its own step.
            history, start = history.without("CLOAD", "DLOAD", _LASTING), body.index(procedure)
            body = [card for at, card in enumerate(body) if at > start or card.keyword == "BOUNDARY"]
        terms = self._terms_of(body)
        # Body loads that add up all follow the amplitude of the last.
        last = {term.slot: term for term in terms if term.slot.region}
        terms = [
            replace(term, amplitude=last[term.slot].amplitude, delay=last[term.slot].delay)
            if term.slot.region
            else term
            for term in terms
        ]
        self._history = history.then(terms, period or 1.0)
        return self._history.at(end_time)

    def _readers(self) -> dict[str, Callable[[LoadCard], Iterator[Term]]]:
        return super()._readers() | {"DLOAD": self._distributed, "DSLOAD": self._distributed}

    def _unknown_because(self, card: Card, label: str) -> str:
        if card.has("SUBMODEL"):
            return "it comes from a global model"
        if card.has("USER") or re.match(r"..?N[UP]", label):
            return "it comes from a user subroutine or a fluid network"
        return ""

    def _distributed(self, load: LoadCard) -> Iterator[Term]:
        for label, rows in load.by_label():
            if not _ACCEPTED.fullmatch(label):
                cause = f"{quoted(label)} is not a load type of CalculiX"
                raise load.table.error(load.table.first[rows[0]], cause, "Use P for a pressure.")
            if label.startswith("GRAV"):
                yield from self._on_mass(load, "GRAV", rows, 4, Action(self._actions.gravity))
            elif label == "CENTRIF":
                yield from self._on_mass(load, label, rows, 7, Action(self._actions.centrifugal))
            elif match := _ON_FACE.fullmatch(label):
                yield from self._on_faces(load, label, rows, match[1])
            else:
                term = self._begin(load, label, rows, 1)[0]
                slot, action = Slot("DLOAD", label), Action(self._actions.unknown_card)
                yield replace(term, slot=slot, action=action, members=np.zeros(1, int), given=np.ones((1, 1)))

    def _on_mass(
        self, load: LoadCard, label: str, rows: Ints, columns: int, action: Action
    ) -> Iterator[Term]:
        """A later load replaces one of the same set and direction only. A set's members count once."""
        term, given = self._begin(load, label, rows, columns)
        axes = np.hstack([given[:, 1:-3], unit(given[:, -3:]).round(6)]) + 0.0
        axes, which = np.unique(axes, axis=0, return_inverse=True)
        for at, axis in enumerate(axes.tolist()):
            own = which.ravel() == at
            for region, elements, values in load.regions(self._mesh.elements, rows[own], given[own]):
                members = distinct(elements) if region and (np.diff(elements) <= 0).any() else elements
                slot = Slot("DLOAD", (label, *axis), region)
                yield replace(term, slot=slot, action=action, members=members, given=values)

    def _on_faces(self, load: LoadCard, label: str, rows: Ints, kind: str) -> Iterator[Term]:
        term, given = self._begin(load, label, rows, 1)
        is_id = load.table.is_integer(load.table.first[rows])
        for _, elements, values in load.regions(self._mesh.elements, rows[is_id], given[is_id]):
            for slot, action, chosen in self._split(elements, kind):
                yield replace(term, slot=slot, action=action, members=elements[chosen], given=values[chosen])
        for field, values in zip(load.table.first[rows[~is_id]], given[~is_id, None], strict=True):
            for slot, action, members in self._named(load.table, field, kind):
                yield replace(term, slot=slot, action=action, members=members, given=values)

    def _split(self, elements: Ints, kind: str) -> list[tuple[Slot, Action, Ints]]:
        """What a label means on the shells, the lines and the others among `elements`; and their rows."""
        is_shell, is_line = self._mesh.shell_of[elements] >= 0, self._mesh.line_of[elements] >= 0
        other = Slot("DLOAD", kind), Action(self._actions.not_understood)
        # Whatever else it is called, a load on a shell is a pressure: so is BZ.
        on_shell, on_line = self._face(NEGATIVE), other
        if kind.startswith("EDNOR"):
            edge = int(kind[-1]) - 1
            on_shell = Slot("DLOAD", FIRST_EDGE + edge), Action(self._edge_load, (edge,))
        elif kind.startswith("B"):
            on_line = Slot(_LASTING, kind), Action(self._actions.body_force, ("XYZ".index(kind[1]),))
        else:
            on_line = (
                self._face(_BEAM_FACES[kind]) if kind in _BEAM_FACES else (other[0], Action(_without_face))
            )
        parts = (on_shell, is_shell), (on_line, is_line), (other, ~is_shell & ~is_line)
        return [(*meaning, np.flatnonzero(is_chosen)) for meaning, is_chosen in parts if is_chosen.any()]

    def _face(self, face: int) -> tuple[Slot, Action]:
        return Slot("DLOAD", face), Action(self._pressure, (face,))

    def _named(self, table: Table, field: int, kind: str) -> list[tuple[Slot, Action, Ints]]:
        name = table.text(field)
        if (name, kind) not in self._known:
            if (elements := self._mesh.elements.get(name)) is not None:
                found = [(slot, action, elements[rows]) for slot, action, rows in self._split(elements, kind)]
            elif (surface := self._surfaces.get(name)) and not len(surface.nodes):
                faces = np.unique(surface.faces).tolist()
                found = [(*self._face(face), surface.elements[surface.faces == face]) for face in faces]
            else:
                cause = f"{quoted(name)} is neither an element set nor a surface of element faces"
                raise table.error(field, cause, "Define it, or correct the name.")
            self._known[name, kind] = found
        return self._known[name, kind]

    def _pressure(self, source: Source, elements: Ints, given: Floats, face: int) -> Iterator[Effect]:
        """A pressure on a face of the solid that the solver makes of a shell or a beam."""
        shells, lines = self._mesh.shell_of[elements], self._mesh.line_of[elements]
        is_shell, is_line = shells >= 0, lines >= 0
        if face in (NEGATIVE, POSITIVE):
            yield Pressure(shells[is_shell], given[is_shell, 0] * (1 if face == NEGATIVE else -1))
        elif is_shell.any():
            per_length = given[is_shell] * self._structure.shells.thickness[shells[is_shell], None]
            yield from self._edge_load(source, elements[is_shell], per_length, face - FIRST_EDGE)
        if is_line.any() and face in _BEAM_PUSHES:
            axis, sign = _BEAM_PUSHES[face]
            sizes = np.array([*map(_face_widths, self._structure.sections), (math.nan, math.nan)])
            width = sizes[self._structure.lines.section[lines[is_line]], 2 - axis]
            force = sign * given[is_line, 0] * width
            yield from self._actions.across_beams(source, elements[is_line], force, axis)
        elif is_line.any():
            yield source.fact(FactKind.LOAD_WITHOUT_BENDING, "pushes along beams")
        if not (is_shell | is_line).all():
            yield from self._actions.not_understood(source, elements[~is_shell & ~is_line], given)

    def _edge_load(self, source: Source, elements: Ints, given: Floats, edge: int) -> Iterator[Effect]:
        ends, along, inward = self._structure.edges(self._mesh.shell_of[elements], edge)
        return self._actions.on_edges(source, ends, given * norm(along)[:, None] * inward)


def _without_face(source: Source, elements: Ints, given: Floats) -> Iterator[Effect]:
    yield source.fact(
        FactKind.LOAD_WITHOUT_BENDING, "names no face of a beam, so the solver does not apply it"
    )


def _face_widths(section: Section) -> tuple[float, float]:
    """The widths along n1 and n2 of a beam's faces. Each is a quarter of the way round a solid bar."""
    if section.walls:
        walls = np.array(section.walls)
        sizes = (walls[:, :2] + walls[:, 2:] / 2).max(axis=0) - (walls[:, :2] - walls[:, 2:] / 2).min(axis=0)
        return sizes[0], sizes[1]
    if section.outer_radius:
        size = section.outer_radius * (2 if section.inner_radius else math.sqrt(2))
        return size, size
    inertias = section.inertia_about_z, section.inertia_about_y
    along_n1, along_n2 = (math.sqrt(8 * abs(each) / section.area) for each in inertias)
    return along_n1, along_n2
