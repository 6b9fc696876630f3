"""Where a rule set meets the rest of the product."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import Any, NamedTuple, Protocol

from numpy.typing import NDArray

from fepost.rules.arrays import Bools, Floats, Ints, Table
from fepost.rules.members import Plates, Stresses
from fepost.rules.shapes import Curvature, Pillars, Stiffeners
from fepost.rules.trace import Trace


class Kind(IntEnum):
    """The kinds of member that a rule may give an allowable utilisation of their own."""

    PLATE = 0  # also stiffeners, stiffened panels, webs at openings and single side shell
    PILLAR = 1
    STRUT = 2  # also cross ties
    CORRUGATION = 3  # horizontal or on a lower stool; also what supports one that has no stool
    CORRUGATION_WITHOUT_STOOL = 4


class Duty(IntEnum):
    """What an element serves as, where a rule book's stress limits differ."""

    PLATING = 0
    STIFFENER = 1
    PILLAR = 2
    GIRDER = 3  # the web or flange of a primary supporting member that may run either way
    LONGITUDINAL_GIRDER = 4
    TRANSVERSE_GIRDER = 5


class Stress(StrEnum):
    """What a limit bounds. A line element's axial stress counts as its von Mises and its normal stress."""

    VON_MISES = "von Mises stress"
    NORMAL = "normal stress"
    SHEAR = "shear stress"
    MEAN_SHEAR = "mean shear stress"  # over a panel


@dataclass(frozen=True, kw_only=True, eq=False)
class PanelSet:
    """A row is one rectangle with one of the stiffeners on its long edges, or with none (UP)."""

    plates: Plates
    stiffeners: Stiffeners
    curvature: Curvature

    def __len__(self) -> int:
        return len(self.plates)

    def take(self, rows: slice | Ints) -> "PanelSet":
        return PanelSet(**{name: table.take(rows) for name, table in vars(self).items()})


@dataclass(frozen=True, kw_only=True, eq=False)
class PanelResult(Table):
    """`eta_act` is the highest of the parts, and `mode` its position in the rule set's `modes`.

    What a rule set does not cover is NaN throughout. A part is NaN where it does not apply. Where one
    applies but cannot be worked out, as for a stiffener under unknown pressure, `eta_act` is NaN too and the
    other parts are still given.
    """

    eta_plate: Floats
    eta_stiffener: Floats
    eta_overall: Floats
    eta_act: Floats
    mode: Ints
    stiffener_mode: Ints  # the worst of the stiffener's modes and the overall one


@dataclass(frozen=True, kw_only=True, eq=False)
class PillarResult(Table):
    """`eta_act` is NaN where it cannot be worked out. `mode` is a position in the rule set's `modes`."""

    eta_act: Floats
    mode: Ints


PanelCheck = Callable[[Stresses], PanelResult]
Choice = float | str | bool
MemberTable = Mapping[str, NDArray[Any]]
"""The columns of `panels.csv`, `stiffeners.csv` or `pillars.csv`, by name."""


class Requirement(NamedTuple):
    """A slenderness limit, with a value for each member. It is met where `actual` is at least `required`.

    Only one that `is_mandatory` enters the verdict. Where the mesh cannot tell which of two limits holds,
    `lenient` is the lower size, and `doubt` a sentence on how the user can settle it.
    """

    name: str
    clause: str
    applies: Bools
    required: Floats  # NaN where it cannot be worked out
    actual: Floats
    is_mandatory: bool = False
    lenient: Floats | None = None
    doubt: str = ""
    remark: Callable[[int], str] | None = None  # a sentence on one row, for the account


class StressLimit(NamedTuple):
    """A mandatory limit in MPa for each element, or NaN for none.

    Where the mesh cannot tell which of two holds, `strict` is the lower, and `doubt` says how to settle it.
    """

    stress: Stress
    clause: str
    limit: Floats
    strict: Floats | None = None
    doubt: str = ""


class PressureLimit(NamedTuple):
    """The pressure in MPa under which each row's stiffener reaches a mandatory stress limit; NaN for none."""

    clause: str
    pressure: Floats


class GirderLimit(NamedTuple):
    """The compression in MPa that each row's stiffener may carry on the girders that it rests on."""

    clause: str
    stress: Floats


class GirderStiffness(NamedTuple):
    """A mandatory inertia of the girders that carry compressed stiffeners.

    `inertia` takes the girders' span and spacing, then the stiffeners' spacing, area with plating and yield
    stress, in mm and MPa. A girder with less is accepted up to the `allowable` utilisation of the grillage.
    """

    clause: str
    inertia: Callable[[Floats, Floats, Floats, Floats, Floats], Floats]
    allowable: tuple[tuple[str, float], ...]  # each criterion, with its value


@dataclass(frozen=True)
class Option:
    """What a rule book leaves to the user: one of `choices`, a number within `limits`, or a flag."""

    default: Choice
    meaning: str
    choices: tuple[str, ...] = ()
    limits: tuple[float, float] = (0.0, float("inf"))
    states_default: bool = True  # among a run's assumptions; one that claims nothing need not be


@dataclass(frozen=True, kw_only=True)
class Conventions:
    """What a rule book settles beside its formulae. The defaults claim nothing in the structure's favour."""

    has_methods: bool = False
    """Whether it tells method A, with the edges held straight, from method B."""
    waives_up_stiffeners: bool = False
    """Whether a stiffener needs no check if it lies only on short edges or beside panels taken as UP."""
    checks_transverse_stiffeners: bool = False
    """Whether it has a check of a stiffener on a short edge: one that `is_transverse`."""
    cross_tie_fixed_ends: int = 0
    """How many ends of a cross tie count as fixed."""
    tells_double_bottom: bool = False
    """Whether it checks the plating of a double bottom in another way: that which is `in_double_skin`."""
    rewards_stools: bool = False
    """Whether a corrugation on a lower stool has a higher allowable."""
    grades_criteria: bool = False
    """Whether its criteria differ in the allowable alone, so that the first is simply the strictest."""
    bulk_carrier_stiffener_factor: float | None = None
    """S of the stiffeners round the holds of a bulk carrier over 150 m."""
    net_model_clause: str = ""
    """Where it demands stresses from a model of net scantlings. Those of a gross mesh are then raised."""
    corrosion_clause: str = ""
    """Where it demands a corrosion addition, so that there is no pass unless the user gives one."""
    lowest_slenderness_yield: float | None = None
    """Down to which yield stress a plate may be rated to meet its slenderness, if it then passes buckling."""
    girder_stiffness: GirderStiffness | None = None
    """What it asks of the girders that carry compressed stiffeners."""
    allowable_clause: str = ""
    """Where its allowable utilisations stand."""
    not_checked: tuple[str, ...] = ()
    """What it also demands and a run does not check, each with its clause. They are among the assumptions."""
    element_aspect_ratio: float | None = None
    """The highest that it allows a shell, where that is not the usual one of the mesh check."""
    for_hatch_covers: str = ""
    """The rule set that has the same book's lower allowables of hatch covers."""
    mean_stress_clause: str = "S35 App.1"
    """Where the reference stresses of UR S35 stand, which serve unless it has the next."""
    peak_stress_clause: str = ""
    """Where it asks for the peak of each normal stress, with its psi."""
    checks_web_compression: bool = True
    """If not, the webs of girders get no peak stresses."""
    narrows_at_slots: bool = False
    """Whether a web's panel loses half the height of the stiffeners that cross it."""
    free_flange_length: float | None = None
    """If it limits brackets, face plates and web stiffeners: up to which length a flange needs no bracket."""


class RuleSet(Protocol):
    """One rule book's buckling method. Nothing in it holds state, so threads may share it.

    It must have every member below. It may also have these, for which `fepost.rules.asking` has defaults:

    - `conventions`, a `Conventions`.
    - `stress_warnings(panels, stresses)`: as `warnings`, for those that depend on the load.
    - `slenderness_requirements(member, table)`: a list of `Requirement` for the rows of a `MemberTable`.
      `member` is "panel", "stiffener" or "pillar". Each one's worst becomes its row of `slenderness.csv`.
    - `stress_limits(duty, yield_stress, youngs_modulus)`: a list of `StressLimit`, by `Duty` and material.
    - `pressure_limit(panels)`: a `PressureLimit`, if it limits a stiffener's bending apart from buckling.
    - `girder_limit(panels, span, inertia)`: a `GirderLimit` for the girders under these rows' stiffeners.
    """

    @property
    def name(self) -> str:
        """What the user gives to --rules."""

    @property
    def title(self) -> str: ...

    @property
    def source(self) -> str:
        """The rule book, its edition and clauses, and what the rule set covers."""

    @property
    def is_legacy(self) -> bool:
        """Whether a newer method has replaced this one."""

    @property
    def factors(self) -> Mapping[str, str]:
        """The safety and usage factors, by name, as text for the user."""

    @property
    def options(self) -> Mapping[str, Option]: ...

    def configured(self, criterion: str, choices: Mapping[str, Choice]) -> "RuleSet":
        """This rule set for the load cases under one criterion, given valid values for some `options`.

        As registered, it has the first criterion and the defaults. `modes` and `edge_restraint` never vary.
        `choices` holds only what the user gave, so one default may follow another option. Values that do not
        go together raise `RuleInputError`.
        """

    def von_mises_limit(self, yield_stress: Floats, youngs_modulus: Floats) -> Floats:
        """The limit of the membrane stress in MPa, or NaN. Advice, unless `stress_limits` has it."""

    @property
    def modes(self) -> tuple[str, ...]:
        """Names of the failure modes; the first is empty, for none."""

    @property
    def criteria(self) -> Mapping[str, str]:
        """Each acceptance criterion's name and meaning, the strictest first."""

    @property
    def safety_factor(self) -> float:
        """S for the members that have none of their own."""

    @property
    def girder_restraint(self) -> float:
        """As `edge_restraint`, for a girder of high rigidity."""

    def allowable(self, criterion: str, kind: Kind) -> float:
        """eta_all; NaN where the rule gives none."""

    def edge_restraint(self, stiffeners: Stiffeners, t: Floats) -> Floats:
        """What one long edge adds to `Plates.f_long`, which is the mean over both. 1 for no stiffener."""

    def prepare(self, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
        """Work out what no load changes. Both this and the returned check record into `trace`."""

    def warnings(self, panels: PanelSet) -> list[tuple[Bools, str]]:
        """What the user should know of how some rows are checked: which rows, and a sentence."""

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        """`sigma` is the mean axial stress, compression positive."""
