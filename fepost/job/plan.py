"""The user's options and job file, resolved against one model. This is all that a check is told."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from fepost.model import CaseResults, LoadCase
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.fineness import MeshLimits
from fepost.panels.members import Profiles
from fepost.panels.settings import FindingSettings
from fepost.rules.interface import Choice, Kind, RuleSet


class Structure(IntEnum):
    """What the user says that an element is, where that changes the check."""

    ORDINARY = 0
    SINGLE_SIDE_SHELL = 1  # vertically stiffened
    CORRUGATION = 2  # horizontal, or on a lower stool
    CORRUGATION_WITHOUT_STOOL = 3
    CORRUGATION_SUPPORT = 4  # what carries a corrugation that has no stool
    PILLAR = 5
    STRUT = 6
    CROSS_TIE = 7
    PRIMARY_MEMBER = 8  # a web or beam that is never a stiffener
    HULL_ENVELOPE = 9  # for the slenderness limit
    BRACKET = 10
    INNER_PLATING = 11  # for the slenderness limit


class Source(IntEnum):
    """What gave an element its panel model or its method."""

    NONE = 0
    MEMBER_TYPE = 1
    BLOCK = 2  # its `model` or `method`
    WHOLE_MODEL = 3  # --method, or the job's top-level key


CORRUGATIONS = (Structure.CORRUGATION, Structure.CORRUGATION_WITHOUT_STOOL)
PILLARS = (Structure.PILLAR, Structure.STRUT, Structure.CROSS_TIE)
_PLATE_KINDS = {
    Structure.CORRUGATION: Kind.CORRUGATION,
    Structure.CORRUGATION_SUPPORT: Kind.CORRUGATION,
    Structure.CORRUGATION_WITHOUT_STOOL: Kind.CORRUGATION_WITHOUT_STOOL,
}
# By `Structure`, the allowable that holds for its plates, and for it as a column.
KIND_AS_PLATE = np.array([_PLATE_KINDS.get(each, Kind.PLATE) for each in Structure])
KIND_AS_PILLAR = KIND_AS_PLATE.copy()
KIND_AS_PILLAR[list(PILLARS)] = Kind.PILLAR, Kind.STRUT, Kind.STRUT


@dataclass(frozen=True, eq=False, kw_only=True)
class Assignments:
    """What the user says of each cell: the shells, then the line elements. In mm and MPa.

    Where nothing is given a number is NaN and a code -1. The arrays are read-only, and may be broadcast.
    """

    excluded: Bools
    structure: Ints  # Structure
    stiffened: Ints  # 1 for SP, 0 for UP
    method_a: Ints  # 1 for method A, 0 for B
    model_source: Ints  # the Source of `stiffened`
    method_source: Ints  # and of `method_a`
    typed_method_a: Ints  # the member type's method, though another may replace it
    is_web: Ints  # by the member type: 1 for the web of a girder, 0 for plating
    duty: Ints  # Duty, by the member type
    yield_stress: Floats
    corrosion: Floats  # the addition, where it is a value
    corrosion_by_formula: Bools  # BKI's, from each part's own thickness and yield stress
    corrosion_minimum: Floats
    mesh_is_net: Bools  # the addition is off the modelled thickness already
    mesh_is_half: Bools  # half of it is
    von_mises_limit: Floats  # a cell has this or the next, a share of its yield stress
    von_mises_share: Floats
    safety_factor: Floats
    stiffener_safety_factor: Floats
    profiles: Profiles  # kind UNKNOWN where none is given
    ends: Ints  # a position in `END_NAMES`
    span: Floats  # of a stiffener
    tripping_span: Floats
    panel_a: Floats  # these two replace the size of the panel in the mesh
    panel_b: Floats
    opening_a: Floats  # an opening that is not in the mesh: its size along the panel's a and b
    opening_b: Floats
    opening_reinforced: Bools
    rigid_edge: Bools  # a girder of high rigidity, for the F_long of the panels that it bounds
    f_tran: Floats
    single_curved_field: Bools
    column_length: Floats
    fixed_ends: Ints  # of a pillar or corrugation: 0, 1 or 2
    as_column: Ints  # 1 or 0: whether a corrugation is also checked as a column


Solved = Callable[[LoadCase], CaseResults]
"""Reads a solved load case, and makes of it what the check needs."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PlannedCase:
    """A load case to check: a solved one, or a combination of its `terms`.

    `read` gets each solved case from its argument, and applies the job's factors and pressures. `rules` is
    configured for `criterion` and `choices`, the job's options. Cases that agree in both share one object.
    """

    id: str
    name: str
    terms: tuple[LoadCase, ...]
    read: Callable[[Solved], CaseResults]
    criterion: str
    rules: RuleSet
    choices: Mapping[str, Choice] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Waiver:
    """The job's word on the open entry `id`: for all of it, or for the selected `cells`."""

    id: str
    reason: str
    cells: Bools | None = None


@dataclass(frozen=True, eq=False)
class Setting:
    """One key of a job with its value, both as `text`, and the `cells` on which it has the last word.

    Where there are none, `overruled` may say why. It `is_shadowed` if a later, broader block took them all.
    """

    key: str
    value: Any
    text: str
    cells: Ints
    overruled: str = ""
    is_shadowed: bool = False


class TinyBox(NamedTuple):
    """A box that would fit the model if it were in metres. A slab may be meant to catch a plane at 0."""

    element: float  # the typical size
    is_slab: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Block:
    """A block of the job, with its selectors as written and the `cells` that they select."""

    name: str
    selection: str
    cells: Ints
    box: TinyBox | None = None
    settings: tuple[Setting, ...] = ()

    def with_settings(self, settings: list[Setting]) -> "Block":
        return replace(self, settings=tuple(settings))


Sizes = tuple[int, float, float, float, float]
"""A profile's kind, then its gross hw, tw, bf and tf."""


@dataclass(frozen=True, kw_only=True)
class SizingSettings:
    """The job's `[sizing]` table. An empty `catalogue` is the standard one."""

    enabled: bool = True
    catalogue: tuple[Sizes, ...] = ()
    limit: int = 10_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """What the user chose for one check: the rule set, the load cases, and what each element is.

    `region` (per shell) and `boundary_edges` are the job's panel boundaries. `assumptions` states each
    default that was taken, and `settings` each choice of the user, as a name and a value to print.
    """

    rules: RuleSet
    finding: FindingSettings
    assignments: Assignments
    region: Ints | None
    boundary_edges: Ints | None
    cases: tuple[PlannedCase, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    settings: tuple[tuple[str, str], ...]
    mesh_limits: MeshLimits = field(default_factory=MeshLimits)
    job_file: str = ""
    job_text: str = ""
    sizing: SizingSettings = SizingSettings()
    eigenvalue: str = "auto"  # or "all" or "off"
    cases_are_chosen: bool = False  # whether the user named those to check
    waivers: tuple[Waiver, ...] = ()
    blocks: tuple[Block, ...] = ()
    general: tuple[Setting, ...] = ()  # numbers for the whole model
