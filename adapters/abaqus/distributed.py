"""What each type of `*Dload` and `*Dsload` does. A type that is not listed here is not understood."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost_adapters.keyword.loads.actions import Actions
from fepost_adapters.keyword.loads.structure import IN_PLANE
from fepost_adapters.keyword.loads.terms import Action, Effect, Pressure, Source
from fepost_adapters.keyword.surfaces import FIRST_EDGE, POSITIVE

_COLUMNS = {"HP": 3, "GRAV": 4, "TRVEC": 4, "TRSHR": 4, "EDLD": 4, "CENT": 7, "CENTRIF": 7}
_ON_EDGE = re.compile(r"(EDNOR|EDSHR|EDTRA|EDMOM|EDLD)([1-4]?)")


@dataclass(frozen=True, eq=False)
class DistributedLoads:
    """The actions of Abaqus's own load types."""

    shared: Actions

    @staticmethod
    def columns(kind: str) -> int:
        """How many numbers follow the type on a line."""
        return _COLUMNS.get(kind.rstrip("1234"), 1)

    def action(self, kind: str, face: int, *, is_oriented: bool) -> Action:
        """That of a type of load on a face. A direction in a local system is not read."""
        shared, not_read = self.shared, Action(self.shared.not_understood)
        if is_oriented and kind.startswith(("TR", "EDLD")):
            return not_read
        if match := _ON_EDGE.fullmatch(kind):
            edge = int(match[2]) - 1 if match[2] else face - FIRST_EDGE
            return (
                Action(self._on_shells, (Action(self._edge_load, (match[1], edge)),))
                if edge >= 0
                else not_read
            )
        if face >= FIRST_EDGE:
            return not_read
        # A pressure pushes into the face that it is given on.
        sign = -1.0 if face == POSITIVE else 1.0
        return {
            "P": Action(self.pressure, (sign, False)),
            "HP": Action(self.pressure, (sign, True)),
            "TRVEC": Action(self._on_shells, (Action(self._traction, (True,)),)),
            "TRSHR": Action(self._on_shells, (Action(self._traction, (False,)),)),
            "GRAV": Action(shared.gravity),
            "CENTRIF": Action(shared.centrifugal),
            "CENT": Action(self._centrifugal_force),
            **{f"B{name}": Action(shared.body_force, (axis,)) for axis, name in enumerate("XYZ")},
            **{f"P{name}": Action(self._line_load, (name,)) for name in "XYZ12"},
        }.get(kind, not_read)

    def pressure(
        self, source: Source, elements: Ints, given: Floats, sign: float, is_hydrostatic: bool
    ) -> Iterator[Effect]:
        """A pressure on shells, uniform or in proportion to the depth."""
        return self._on_shells(source, elements, given, Action(self._pressure, (sign, is_hydrostatic)))

    def _on_shells(self, source: Source, elements: Ints, given: Floats, action: Action) -> Iterator[Effect]:
        """An action that takes positions among the shells, and is not understood on other elements."""
        shells = self.shared.structure.mesh.shell_of[elements]
        if (is_other := shells < 0).any():
            yield from self.shared.not_understood(source, elements[is_other], given[is_other])
            shells, given = shells[~is_other], given[~is_other]
        if len(shells):
            yield from action.function(source, shells, given, *action.details)

    def _pressure(
        self, source: Source, shells: Ints, given: Floats, sign: float, is_hydrostatic: bool
    ) -> Iterator[Effect]:
        values, structure = sign * given[:, 0], self.shared.structure
        if is_hydrostatic:
            corners, surface, reference = structure.shells.nodes[shells, :4], given[:, 1:2], given[:, 2:3]
            depth = (surface - structure.mesh.xyz[corners, 2]) / (surface - reference)
            # The mean over the corners, so that a shell that the surface cuts is not taken as dry.
            wet = np.where(corners >= 0, np.maximum(depth, 0.0), 0.0)
            values *= wet.sum(axis=1) / (corners >= 0).sum(axis=1)
        yield Pressure(shells, values)

    def _traction(self, source: Source, shells: Ints, given: Floats, is_general: bool) -> Iterator[Effect]:
        """The part along the shell counts too: on a stiffener's web it bends the stiffener."""
        direction, normal = unit(given[:, 1:4]), self.shared.structure.normal[shells]
        across = dot(direction, normal)
        along = direction - across[:, None] * normal
        if is_general:
            yield Pressure(shells, given[:, 0] * across)
        if (norm(along) > IN_PLANE).any() or not is_general:
            yield source.load(tractions=(shells, given[:, :1] * (along if is_general else unit(along))))

    def _edge_load(
        self, source: Source, shells: Ints, given: Floats, kind: str, edge: int
    ) -> Iterator[Effect]:
        ends, along, inward = self.shared.structure.edges(shells, edge)
        if kind == "EDLD":
            direction = unit(given[:, 1:4])
        else:
            direction = {"EDNOR": inward, "EDTRA": -self.shared.structure.normal[shells]}.get(
                kind, unit(along)
            )
        totals = given[:, :1] * norm(along)[:, None] * direction
        return self.shared.on_edges(source, ends, totals, is_moment=kind == "EDMOM")

    def _centrifugal_force(self, source: Source, elements: Ints, given: Floats) -> Iterator[Effect]:
        """Its magnitude holds the density."""
        return self.shared.per_volume(source, elements, self.shared.outward(elements, given))

    def _line_load(self, source: Source, elements: Ints, given: Floats, axis: str) -> Iterator[Effect]:
        is_line = self.shared.structure.mesh.line_of[elements] >= 0
        if not is_line.all():
            yield from self.shared.not_understood(source, elements[~is_line], given[~is_line])
        if axis in "12":
            yield from self.shared.across_beams(source, elements[is_line], given[is_line, 0], int(axis))
        else:
            vectors = given[is_line] * np.eye(3)["XYZ".index(axis)]
            yield from self.shared.distributed(source, elements[is_line], vectors)
