"""The axes in which Abaqus writes shell stresses, and the `*Distribution` cards that sections name."""

from collections import defaultdict

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost_adapters.abaqus.assembly import Assembly, Scope
from fepost_adapters.abaqus.parts import point
from fepost_adapters.keyword.axes import LocalSystem
from fepost_adapters.keyword.cards import Card, Row
from fepost_adapters.keyword.fields import canonical, parse_number, quoted
from fepost_adapters.keyword.sections import node_mean
from fepost_adapters.keyword.table import Table

# Within this angle of the normal, global X gives way to global Z.
_SWITCH_DEGREES = 0.1


def defined(keyword: str, name: str, place: Card | Row, *scopes: Scope) -> tuple[Card, Scope]:
    """The card of this name, from the first of `scopes` that has one."""
    for scope in scopes:
        for card in scope.cards_of(keyword):
            if card.option("NAME") == canonical(name):
                return card, scope
    raise place.error(f"the {keyword.lower()} {quoted(name)} is not defined", f"Add its *{keyword} card.")


def distributed(name: str, place: Card | Row, elements: Ints, count: int, *scopes: Scope) -> Floats:
    """The values (elements, count) of a distribution. Its line without a label is the default."""
    card, scope = defined("DISTRIBUTION", name, place, *scopes)
    if card.option("LOCATION", "ELEMENT") != "ELEMENT":
        raise card.error("a *DISTRIBUTION over nodes is not supported", "Use *NODAL THICKNESS.")
    table = Table(card)
    given, is_default = table.numbers(table.columns(1, count + 1)), table.is_empty(table.column(0))
    labelled = np.flatnonzero(~is_default)
    rows, members = scope.mesh.elements.resolve(table, table.first[labelled])
    row_of = np.full(len(scope.mesh.types), -1)
    np.maximum.at(row_of, members, labelled[rows])
    row = np.where(row_of[elements] < 0, is_default.argmax() if is_default.any() else -1, row_of[elements])
    if (row < 0).any():
        label = scope.mesh.elements.ids[elements[row.argmin()]]
        raise card.error(f"this *DISTRIBUTION has no value for element {label}", "Add one, or a default.")
    return given[row]


def _projected(direction: Floats, normal: Floats) -> Floats:
    return direction - dot(direction, normal)[:, None] * normal


def _default_axis(normal: Floats, axes: Floats) -> Floats:
    along_x = _projected(axes[0], normal)
    use_z = norm(along_x) < np.sin(np.radians(_SWITCH_DEGREES))
    along_x[use_z] = _projected(axes[2], normal[use_z])
    return unit(along_x)


class OutputAxes:
    """The axes of the shell stresses: each shell's 1-axis, and where that is unconfirmed in Abaqus."""

    def __init__(self, assembly: Assembly, normal: Floats) -> None:
        self._assembly, self._normal = assembly, normal
        self.local_x = _default_axis(normal, np.eye(3))
        self._doubts: dict[str, Bools] = defaultdict(lambda: np.zeros(len(normal), bool))
        # Rounded coordinates or slight warp could put such a shell on either side of the switch.
        tilt = np.degrees(np.hypot(normal[:, 1], normal[:, 2]))
        is_close = (tilt > _SWITCH_DEGREES / 2) & (tilt < 2 * _SWITCH_DEGREES)
        self._doubts["default axes on a shell about 0.1 degrees from normal to X"][is_close] = True
        instance = assembly.element_instance[assembly.mesh.shells]
        starts = np.searchsorted(instance, np.arange(len(assembly.scopes) + 1))
        for scope, start, stop in zip(assembly.scopes, starts, starts[1:], strict=False):
            if scope.placement.is_rotated:
                by_part = _default_axis(normal[start:stop], scope.placement.axes)
                differs = norm(cross(by_part, self.local_x[start:stop])) > 1e-4
                self._doubts["default axes on a rotated instance"][start + np.flatnonzero(differs)] = True

    def doubts(self) -> dict[str, Bools]:
        """The reasons that apply to some shell."""
        return {reason: mask for reason, mask in self._doubts.items() if mask.any()}

    def orient(self, section: Card, section_scope: Scope, shells: Ints) -> None:
        """Apply the `*Orientation` that a section names. One that cannot be followed gives NaN."""
        name, top = section.required("ORIENTATION"), self._assembly.scopes[-1]
        card, scope = defined("ORIENTATION", name, section, section_scope, top)
        for mask in self._doubts.values():
            mask[shells] = False
        axes = self._system(card, scope, shells)
        second = card.rows()[1:2]
        about = second[0].number(0, 1.0) if second else 1.0
        if about not in (1, 2, 3):
            raise second[0].error("the axis of the extra rotation must be 1, 2 or 3")
        angle: Floats | float = 0.0
        if second and second[0].text(1) and parse_number(second[0].text(1)) is None:
            angle = distributed(second[0].text(1), second[0], scope.mesh.shells[shells], 1, scope, top)
        elif second:
            angle = second[0].number(1)
        first, following = axes[:, int(about) % 3], axes[:, (int(about) + 1) % 3]
        direction = first * np.cos(np.radians(angle)) + following * np.sin(np.radians(angle))
        in_plane = _projected(scope.placement.directions(direction), self._normal[shells])
        is_known = norm(in_plane) > np.sin(np.radians(_SWITCH_DEGREES))
        self.local_x[shells] = np.where(is_known[:, None], unit(in_plane), np.nan)
        self._doubts["an *Orientation that gives no direction in the shell's plane"][shells[~is_known]] = True
        if about != 3:
            self._doubts["an *Orientation whose normal is not its axis 3"][shells] = True
        if scope.placement.is_rotated:
            self._doubts["an *Orientation on a rotated instance"][shells] = True

    def _system(self, card: Card, scope: Scope, shells: Ints) -> Floats:
        """Unit vectors (shells, axis, 3) in the part's coordinates; zero for a kind that is not read."""
        kind, mesh = card.option("SYSTEM", "R"), scope.mesh
        if kind[:1] not in ("R", "C") or not card.option("DEFINITION", "C").startswith("C"):
            return np.zeros((len(shells), 3, 3))
        row = card.first_row()
        if kind.startswith("C"):
            centres = node_mean(mesh.xyz, mesh.connectivity[mesh.shells[shells], :4])
            return LocalSystem.of_row(row, True).axes(
                (centres - scope.placement.origin) @ scope.placement.axes.T
            )
        if row.text(0) and parse_number(row.text(0)) is None:
            given = distributed(row.text(0), row, mesh.shells[shells], 6, scope, self._assembly.scopes[-1])
            a, b = given[:, :3], given[:, 3:]
        else:
            a, b = (np.tile(point(row, column) - point(row, 6), (len(shells), 1)) for column in (0, 3))
        first, third = unit(a), unit(cross(a, b))
        if not third.any(axis=1).all():
            raise row.error("the points of *ORIENTATION do not define a system")
        return np.stack([first, cross(third, first), third], axis=1)
