"""Compares the values of a job with the mesh, and with the sizes that a ship has.

A value that is far more favourable than the mesh gives a warning. One that contradicts it is open.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fepost.assess.account.job_blocks import Reach
from fepost.assess.account.ledger import Ledger
from fepost.assess.members.finding import cell_sizes
from fepost.job.options import YIELD_RANGE_MPA
from fepost.job.plan import Setting
from fepost.job.values import GivenProfile
from fepost.model import FactKind, Section, Wall
from fepost.model.arrays import Bools, Floats
from fepost.panels.members import Profile
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.wording import counted
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.shapes import END_NAMES, end_code

# Each pair is how many times more favourable than the mesh a value may be: with no word, and with a warning.
_LENGTH = (1.3, 3.5)  # two supports that the mesh lacks leave a third
_TRIPPING_SPAN = (6.5, 6.5)
_AREA, _INERTIA = (1.25, 1.6), (1.5, 3.0)  # a gross profile on a net mesh is within the first
_CORROSION_MM = (0.5, 0.15)  # the rules' least; and below the second it is metres or inches
_STEEL_YIELD_MPA, _ALUMINIUM_YIELD_MPA = (700.0, 1000.0), (300.0, 550.0)
_TIMES_THE_DECK_S_YIELD = 2.0  # any less has its warning by material
_STIFFEST_ALUMINIUM_MPA = 80e3
_STOCKIEST_PANEL = 15.0  # b / t


class _Doubt(NamedTuple):
    text: str
    is_gross: bool
    remedy: str = "Correct it; lengths are in mm."


def enter_values(ledger: Ledger, reach: Reach) -> None:
    """Blocks that give the same doubtful value share an entry."""
    plan, mesh, entered = reach.members.plan, _Mesh(reach), set()
    stated = [("", each) for each in plan.general]
    stated += [(f" in {block.name}", each) for block in plan.blocks for each in block.settings]
    for place, setting in stated:
        compare = _COMPARISONS.get(setting.key)
        doubts = list(compare(setting, mesh)) if compare and reach.is_checked[setting.cells].any() else []
        if not doubts:
            continue
        doubt = max(doubts, key=lambda each: each.is_gross)
        text, name = f"{setting.text}{place} {doubt.text}.", entry_id(FactKind.DOUBTFUL_VALUE, setting.text)
        if doubt.is_gross and name not in entered:
            entered.add(name)
            ledger.enter(Entry(name, Topic.INPUT, State.OPEN, text, doubt.remedy))
        else:
            ledger.warnings.append(text)


class _Mesh:
    """What the mesh itself says of the members."""

    def __init__(self, reach: Reach) -> None:
        self.reach, self.subject, self.members = reach, reach.subject, reach.members

    @cached_property
    def area(self) -> Floats:
        """Of each stiffener's section, whether it is of beams, shells or both."""
        model, in_span = self.members.model, self.members.in_span
        volume = cell_sizes(model) * np.append(model.shells.thickness, model.section_values("area"))
        total = np.bincount(in_span.member, volume[in_span.cell], in_span.count)
        return total / self.members.spans.length

    @cached_property
    def inertia(self) -> Floats:
        """NaN for a stiffener with shells in it."""
        model = self.members.model
        of_cell = np.append(np.full(len(model.shells), np.nan), model.section_values("greater_inertia"))
        return self.members.in_span.highest(of_cell)

    def of_material(self, attribute: str, setting: Setting, used: Floats) -> Floats:
        """For the checked cells that keep the setting's value."""
        model, cells = self.members.model, setting.cells
        cells = cells[self.reach.is_checked[cells] & (used[cells] == setting.value)]
        return model.material_values(attribute, np.append(model.shells.material, model.lines.material)[cells])


def _beyond(
    ratio: Floats, among: Bools, limits: tuple[float, float], noun: str, words: Callable[[int], str]
) -> Iterator[_Doubt]:
    """A doubt if some of these members are favoured too much, in `words` for the one that is most."""
    if len(rows := np.flatnonzero(among & (ratio > limits[0]))):
        worst = int(rows[ratio[rows].argmax()])
        yield _Doubt(f"{words(worst)} ({counted(len(rows), noun)})", bool(ratio[worst] > limits[1]))


def _shorter(
    found: Floats, used: Floats, among: Bools, noun: str, limits: tuple[float, float] = _LENGTH
) -> Iterator[_Doubt]:
    return _beyond(
        found / used, among, limits, noun, lambda at: f"is far below the mesh's {found[at]:.0f} mm"
    )


def _span(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    members, cells, count = mesh.members, setting.cells, len(mesh.members.spans)
    used = vars(mesh.subject.stiffeners.inputs)[setting.key]
    limits, is_used = _LENGTH if setting.key == "span" else _TRIPPING_SPAN, used == setting.value
    among = mesh.reach.checked("stiffener", cells) & is_used[:count]
    yield from _shorter(members.spans.length, used[:count], among, "stiffener", limits)
    if (declared := mesh.reach.declared(cells) & is_used[count:-1]).any():
        a = members.in_panel.highest(members.plan.assignments.panel_a)[mesh.subject.stiffeners.declared_on]
        yield from _beyond(
            a / used[count:-1],
            declared,
            limits,
            "panel",
            lambda at: f"is far below the panel's {a[at]:.0f} mm",
        )


def _column_length(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    used = mesh.subject.pillars.inputs.length
    among = mesh.reach.checked("pillar", setting.cells) & (used == setting.value)
    return _shorter(mesh.members.pillars.length, used, among, "pillar")


def _ends(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    spans, inputs = mesh.members.spans, mesh.subject.stiffeners.inputs
    found = end_code(spans.loose_ends, spans.attached_ends)
    used = end_code(inputs.ends, inputs.attached_ends)[: len(found)]
    is_favoured = mesh.reach.checked("stiffener", setting.cells) & (used == END_NAMES.index(setting.value))
    is_favoured &= (spans.loose_ends > inputs.ends[: len(found)]) | (
        (spans.sniped_ends > 0) & (inputs.sniped_ends[: len(found)] == 0)
    )
    if count := int(is_favoured.sum()):
        meshed = END_NAMES[found[is_favoured].max()]
        yield _Doubt(f"is more favourable than the mesh's {meshed} ({counted(count, 'stiffener')})", False)


def _section(profile: GivenProfile) -> Section:
    hw, tw, bf, tf = profile[1:]
    if profile.kind == Profile.BULB:
        hw, bf, tf = (float(each) for each in bulb_as_angle(np.array(hw), np.array(tw)))
    return Section.of_walls(Wall(hw / 2, 0, hw, tw), Wall(hw + tf / 2, 0, tf, bf))


def _profile(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    used, section = mesh.members.spans.profiles, _section(setting.value)
    among = mesh.reach.holding("stiffener", setting.cells)
    among &= (used.hw == setting.value.hw) & (used.tw == setting.value.tw)
    for name, unit, own, found, limits in (
        ("an area", "mm2", section.area, mesh.area, _AREA),
        ("a moment of inertia", "cm4", section.greater_inertia / 1e4, mesh.inertia / 1e4, _INERTIA),
    ):
        with np.errstate(divide="ignore"):
            ratio = own / found
        words = f"has {name} of {own:,.0f} {unit}, and the mesh {{:,.0f}}"
        for doubt in _beyond(ratio, among, limits, "stiffener", lambda at: words.format(found[at])):  # noqa: B023
            yield doubt._replace(remedy="Give the profile that was modelled, or solve with this one.")


def _panel(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    """A coarse mesh may hold many true panels in one, but these are as long as one of its sides."""
    own, size = mesh.members.panels.rectangles, setting.value
    among = (mesh.reach.checked("panel", setting.cells) & mesh.members.is_resized)[own.panel]
    t = mesh.subject.panels.t_gross[own.panel]

    def words(at: int) -> str:
        return f"is far smaller than the mesh's {own.a[at]:.0f} x {own.b[at]:.0f} x {t[at]:.3g} mm"

    is_stocky = size.b < _STOCKIEST_PANEL * t
    is_bare = ~np.isin(own.panel, mesh.subject.stiffeners.declared_on)
    yield from _beyond(own.b / size.b, among & is_stocky, _LENGTH, "panel", words)
    yield from _beyond(own.b / np.where(is_bare, size.b, size.a), among, (_LENGTH[0], np.inf), "panel", words)


def _corrosion(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    if setting.value != "bki" and 0 < setting.value < _CORROSION_MM[0]:
        text = f"is in mm, and so far below any rule's addition of {_CORROSION_MM[0]:g} mm or more"
        yield _Doubt(text, setting.value < _CORROSION_MM[1], "Give it in mm whatever the deck's units, or 0.")


def _yield_stress(setting: Setting, mesh: _Mesh) -> Iterator[_Doubt]:
    used, value, remedy = mesh.subject.cells.yield_stress, setting.value, "Give the grade's, in MPa."
    of_deck = np.fmin.reduce(mesh.of_material("yield_stress", setting, used), initial=np.inf)
    # A deck's yield stress that no material has is a placeholder, or in other units.
    if of_deck >= YIELD_RANGE_MPA[0] and value >= _TIMES_THE_DECK_S_YIELD * of_deck:
        yield _Doubt(f"is {value / of_deck:.1f} times the deck's {of_deck:g} MPa", True, remedy)
    modulus = np.fmin.reduce(mesh.of_material("youngs_modulus", setting, used), initial=np.inf)
    usual, highest = _ALUMINIUM_YIELD_MPA if modulus < _STIFFEST_ALUMINIUM_MPA else _STEEL_YIELD_MPA
    if value > usual and np.isfinite(modulus):
        text = f"is above the {usual:g} MPa that hull materials with E = {modulus:,.0f} MPa reach"
        yield _Doubt(text, value > highest, remedy)


_COMPARISONS: dict[str, Callable[[Setting, _Mesh], Iterator[_Doubt]]] = {
    "span": _span,
    "tripping_span": _span,
    "column_length": _column_length,
    "ends": _ends,
    "profile": _profile,
    "panel": _panel,
    "corrosion": _corrosion,
    "yield": _yield_stress,
}
