"""Shows that the job has worked: what each block selected and changed, and which missed their aim."""

from functools import cached_property

import numpy as np

from fepost.assess.account.ledger import Ledger
from fepost.assess.members.subject import Subject
from fepost.job.member_types import MEMBER_TYPES
from fepost.job.plan import CORRUGATIONS, PILLARS, Block, Setting
from fepost.job.schema import COLUMN_ENDS
from fepost.model.arrays import Bools, Ints
from fepost.panels.members import Part, Role
from fepost.results.account import Entry, State, Topic, entry_id
from fepost.results.findings import NO_CHECK
from fepost.results.wording import counted, listed
from fepost.rules.shapes import END_NAMES

_KINDS = ("panel", "stiffener", "pillar")
_OF_PANELS = ("method", "model", "panel", "opening", "tripping_brackets", "single_curved_field")
_OF_STIFFENERS = ("profile", "ends", "span", "tripping_span", "stiffener_safety_factor")
# The kinds of member that a key can change; any other key can change all.
_REACH: dict[str, tuple[str, ...]] = {
    **dict.fromkeys((*_OF_PANELS, "von_mises_limit", "von_mises_share", "boundary"), ("panel",)),
    **dict.fromkeys(_OF_STIFFENERS, ("stiffener",)),
    **dict.fromkeys(("column", "column_ends", "column_length"), ("pillar",)),
    **dict.fromkeys(("safety_factor", "kpa"), ("panel", "stiffener")),
}
# These also work through members that are not checked, or decide that they are not.
_OF_ANY_MEMBER = ("exclude", "rigid_edge", "column", "profile", "member")
_LONGEST_ID = 60


class Reach:
    """Finds the members that hold some cells, in a time that goes with the number of those."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self.members = subject, subject.members

    @cached_property
    def _of_cell(self) -> dict[str, Ints]:
        maps: dict[str, Ints] = {}
        for kind, held in (("panel", self.members.in_panel), ("stiffener", self.members.in_span)):
            maps[kind] = np.full(len(self.subject.cells.reason), -1, np.int32)
            maps[kind][held.cell] = held.member
        return maps

    def holding(self, kind: str, cells: Ints) -> Bools:
        """Which members of this kind hold any of the cells."""
        is_held, pillars = np.zeros(len(self.subject.reason[kind]) + 1, bool), self.members.in_pillar
        at = pillars.member[np.isin(pillars.cell, cells)] if kind == "pillar" else self._of_cell[kind][cells]
        is_held[at] = True
        return is_held[:-1]

    def checked(self, kind: str, cells: Ints) -> Bools:
        return self.holding(kind, cells) & (self.subject.reason[kind] == 0)

    def declared(self, cells: Ints) -> Bools:
        """Which of the stiffeners that only the job gives stand on these cells."""
        return self.checked("panel", cells)[self.subject.stiffeners.declared_on]

    def face_plates(self, cells: Ints) -> int:
        """How many flanges of primary members, of shells or of beams, hold any of the cells."""
        flanges = self.holding("panel", cells) & (self.members.part == Part.FLANGE)
        beams = self.holding("stiffener", cells) & (self.members.spans.role != Role.STIFFENER)
        return int(flanges.sum() + (beams & ~self.checked("stiffener", cells)).sum())

    @cached_property
    def is_checked(self) -> Bools:
        """Which cells are in a checked member."""
        members, is_checked = self.members, np.zeros(len(self.subject.cells.reason), bool)
        for kind, held in zip(_KINDS, (members.in_panel, members.in_span, members.in_pillar), strict=True):
            is_checked[held.cell[self.subject.reason[kind][held.member] == 0]] = True
        return is_checked


def enter_blocks(ledger: Ledger, reach: Reach) -> None:
    """An entry for each block. One that misses its aim is open if it would have made the check stricter."""
    for block in reach.members.plan.blocks:
        changed = {each.text: _changed(each, reach) for each in block.settings}
        text = f"{block.name} ({block.selection}) selects {_extent(block, reach)}"
        effects = [f"{key} applies to {members}" for key, members in changed.items() if members]
        idle = [each for each in block.settings if not changed[each.text]]
        effects += [f"{each.text} {_why_idle(each)}" for each in idle]
        text += f": {'; '.join(effects)}."
        missed = [each for each in idle if _has_missed(each, reach, is_alone=len(idle) == len(changed))]
        grave = [each for each in missed if _is_stricter(each, block, reach)]
        remedy = _remedy(grave or missed)
        if block.box:
            text += f" Its box is far smaller than an element, which is about {block.box.element:.0f} mm."
            remedy = "Give the box in mm whatever the deck's units, and a plane as one coordinate."
            if not block.box.is_slab:
                grave += [each for each in block.settings if _is_stricter(each, block, reach)]
        if grave:
            name = entry_id("idle-block", f"{grave[0].text} {block.selection}"[:_LONGEST_ID])
            ledger.enter(Entry(name, Topic.INPUT, State.OPEN, text, remedy, len(block.cells)))
            continue
        state = State.CHECKED if len(idle) < len(changed) else State.IMMATERIAL
        ledger.enter(Entry(entry_id("job", block.name), Topic.INPUT, state, text, count=len(block.cells)))
        ledger.warnings += [f"{text} {remedy}"] * bool(missed or block.box)


def _extent(block: Block, reach: Reach) -> str:
    shells = int(np.searchsorted(block.cells, len(reach.members.model.shells)))
    return _counts({"shell": shells, "line element": len(block.cells) - shells})


def _counts(counts: dict[str, int]) -> str:
    return listed([counted(count, noun) for noun, count in counts.items() if count])


def _changed(setting: Setting, reach: Reach) -> str:
    """The members that it changes, in words; empty for none."""
    key, cells = setting.key, setting.cells
    among = reach.holding if key in _OF_ANY_MEMBER else reach.checked
    counts = {kind: int(among(kind, cells).sum()) for kind in _REACH.get(key, _KINDS)}
    if key in _OF_STIFFENERS:
        counts["stiffener"] += int(reach.declared(cells).sum())
    if key == "tripping_span":
        counts["face plate"] = reach.face_plates(cells)
    if key == "member" and MEMBER_TYPES[setting.value].model:
        counts["pillar"] = 0
        counts["stiffener"] *= bool(counts["panel"])  # a type of plating says nothing of beams alone
    return _counts(counts) or (_counts({"element": len(cells)}) if key in ("exclude", "rigid_edge") else "")


def _why_idle(setting: Setting) -> str:
    if not len(setting.cells):
        return f"has no effect, as {setting.overruled or 'later blocks replace it'}"
    kinds = _REACH.get(setting.key, ("member",))
    return f"changes no checked {kinds[0]}"


def _has_missed(setting: Setting, reach: Reach, *, is_alone: bool) -> bool:
    """Whether it seems to have been meant for other members. `is_alone` if its whole block is idle."""
    if not len(setting.cells):
        return setting.is_shadowed
    subject, kinds = reach.subject, _REACH.get(setting.key, _KINDS)
    if not is_alone and not any((subject.reason[kind] == 0).any() for kind in kinds):
        return False
    # Members that are excluded or cannot be assessed have an entry of their own.
    reasons = {
        subject.reasons.names[code]
        for kind in kinds
        for code in np.unique(subject.reason[kind][reach.holding(kind, setting.cells)])
    }
    return all(not reason or reason.startswith(NO_CHECK) for reason in reasons)


def _is_stricter(setting: Setting, block: Block, reach: Reach) -> bool:
    """Whether it is less favourable than what replaced it, or than what some checked member has."""
    subject, key, value = reach.subject, setting.key, setting.value
    if not len(setting.cells) and not setting.is_shadowed:
        return False
    if not any((subject.reason[kind] == 0).any() for kind in _REACH.get(key, _KINDS)):
        return False
    given, steel = reach.members.plan.assignments, subject.cells
    at = block.cells[reach.is_checked[block.cells]] if setting.is_shadowed else reach.is_checked
    match key:
        case "yield":
            is_stricter = value < steel.yield_stress[at]
        case "corrosion":
            is_stricter = ~steel.corrosion_by_formula[at] & (value == "bki" or value > steel.corrosion[at])
        case "mesh":
            is_stricter = steel.share_off[at] > {"gross": 0, "half": 0.5, "net": 1}[value]
        case "corrosion_minimum":
            is_stricter = value > steel.corrosion[at]
        case "safety_factor" | "stiffener_safety_factor" | "span" | "column_length":
            is_stricter = value > np.nan_to_num(vars(given)[key][at], nan=1)
        case "method" | "model":
            is_stricter = (given.method_a[at] != 0) & value.endswith("B")
        case "ends":
            is_stricter = END_NAMES.index(value) > np.maximum(given.ends[at], END_NAMES.index("bracketed"))
        case "column_ends":
            is_stricter = COLUMN_ENDS.index(value) < given.fixed_ends[at]
        case "member":
            return MEMBER_TYPES[value].structure in (*PILLARS, *CORRUGATIONS)
        case "kpa":
            return bool(value)
        case _:
            is_unknown = key in ("opening", "panel", "profile", "von_mises_limit", "von_mises_share")
            return is_unknown and not setting.is_shadowed
    return bool(is_stricter.any())


def _remedy(missed: list[Setting]) -> str:
    if any(each.is_shadowed for each in missed):
        return "Put it after the broader block, or remove it."
    if any(each.key in _OF_STIFFENERS for each in missed):
        return "Select the stiffeners' own elements: a group of plating does not hold the beams on it."
    return "Select the members that it is meant for, or remove it."
