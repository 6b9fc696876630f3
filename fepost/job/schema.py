"""The keys of a job file. Users' files rely on them: add keys, but rename none.

The manual and `fepost init` print each key's docstring. It ends in the default, unless that is a plain value.
"""

from typing import Annotated, Any, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic.fields import FieldInfo

from fepost.job import values as v
from fepost.job.member_types import MEMBER_TYPES
from fepost.job.options import EIGENVALUE_CHOICES
from fepost.job.plan import SizingSettings
from fepost.model import InputError
from fepost.model.units import parse_units
from fepost.panels.fineness import MeshLimits
from fepost.panels.members import Profile
from fepost.panels.settings import FindingSettings
from fepost.rules.shapes import END_NAMES

MODELS = ("SP-A", "SP-B", "UP-A", "UP-B")
# In the order of its code: the number of fixed ends.
COLUMN_ENDS = ("pinned", "fixed-one", "fixed")

_Angle = Annotated[float, v.within(0.01, 89, "degrees")]


class Table(BaseModel):
    """A TOML table that refuses any key it does not know."""

    model_config = ConfigDict(
        extra="forbid", strict=True, frozen=True, defer_build=True, use_attribute_docstrings=True
    )

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]


class Box(Table):
    """Selects the elements whose centre is inside, to within `merge_distance`."""

    x: v.Interval | None = None
    """A range such as `[0, 2400]`, or one coordinate. Default: unlimited."""
    y: v.Interval | None = None
    """As `x`."""
    z: v.Interval | None = None
    """As `x`."""

    @model_validator(mode="after")
    def _has_limits(self) -> Self:
        if not self.model_fields_set:
            raise InputError("it has no limits", remedy="Write box = { x = [0, 2400] }.")
        return self


class Selection(Table):
    """The elements that meet every key given, and any entry of a list. There must be some."""

    all: bool = False
    """Selects everything."""
    group: v.Names | None = None
    """Groups as `fepost init` lists them: `"DECK"`, or `["DECK", "SIDE"]`."""
    property: v.Names | None = None
    """Properties, by id or else by name: `12`, or `[12, "HP260"]`."""
    instance: v.Names | None = None
    """Abaqus instances. Ids that occur in several need it."""
    elements: v.IdRanges | None = None
    """Ids and inclusive ranges: `[17, "100-250"]`."""
    box: Box | None = None

    def selectors(self) -> list[str]:
        return self._given("group", "property", "instance", "elements", "box")

    def _require_selector(self) -> None:
        if not self.all and not self.selectors():
            raise InputError(
                "the block selects nothing", remedy="Add group, property, elements, box or all = true."
            )


class Material(Table):
    """What may be said of the whole model as well as of a selection."""

    yield_stress: v.YieldStress | None = Field(None, alias="yield")
    """Yield stress. One above the deck's gives a warning. Default: the deck's."""
    corrosion: v.Corrosion | None = None
    """The addition in mm, or `"bki"` for BKI's formula. Default: 0; for a stiffener, its plating's."""
    corrosion_minimum: Annotated[float, v.within(0, 50, "mm")] | None = None
    """The least addition, as BKI's Table 3.17 has for tanks. Default: 0; for a stiffener, its plating's."""
    mesh: Annotated[str, v.one_of(("gross", "half", "net"))] | None = None
    """How much of the addition is off the mesh: `"gross"`, `"half"` or `"net"`. Default: `"gross"`."""
    safety_factor: v.SafetyFactor | None = None
    """S. BKI asks for 1.2 under local concentrated loads alone. Default: the rule set's."""
    method: Annotated[str, v.one_of(("A", "B"))] | None = None
    """Under S35: `"A"` if edges are held straight, `"B"` if they can pull in. Default: by the structure."""
    von_mises_limit: Annotated[float, v.within(10, 2000, "MPa")] | None = None
    """The limit of the membrane stress: advice, or a waiver if above the book's. Default: the book's."""
    von_mises_share: Annotated[float, v.within(0.05, 2, "times the yield stress")] | None = None
    """That limit as a share of the yield stress, in place of `von_mises_limit`."""

    @field_validator("von_mises_share")
    @classmethod
    def _is_the_only_limit(cls, share: float, info: ValidationInfo) -> float:
        if info.data.get("von_mises_limit"):
            raise InputError("a share and von_mises_limit are both given", remedy="Keep one.")
        return share


class PanelSize(Table):
    """The true panel in a coarse mesh. With `profile` it is stiffened, and sniped unless `ends` is given."""

    a: v.Length
    """The long edge."""
    b: v.Length
    """The short edge."""

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.a < self.b:
            raise InputError("a is less than b", remedy="Give the long edge as a.")
        return self


class Opening(Table):
    """An opening that is not in the mesh, in the middle of each selected panel."""

    length: v.Length
    """Its size along the panel's long edge."""
    depth: v.Length
    """Its size along the short edge."""
    reinforced: bool = False
    """Whether its rim is reinforced."""


class Assign(Selection, Material):
    """What the selected elements are. A later block overrides an earlier one, key by key."""

    member: Annotated[str, v.one_of(MEMBER_TYPES)] | None = None
    """The member type. It replaces the model and method that earlier blocks gave."""
    model: Annotated[str, v.one_of(MODELS)] | None = None
    """SP-A, SP-B, UP-A or UP-B. UP waives its stiffeners' check. Default: by `member`, or from the mesh."""
    exclude: bool | None = None
    """Whether to leave the elements out of the verdict. They still support others. Default: `false`."""
    profile: v.ProfileText | None = None
    """A section such as `"FB 200x12"`, `"HP 260x11"` or `"T 300x10+100x15"`. Default: from the mesh."""
    flange_overhang: Annotated[float, v.within(0, 1000, "mm")] | None = None
    """Makes an `L` profile an L2: the flange's reach past the web on its short side. Default: 0."""
    ends: Annotated[str, v.one_of(END_NAMES)] | None = None
    """The stiffener's ends: `"continuous"`, `"bracketed"`, `"simply-supported"` or `"sniped"`; with the other
    end fixed, `"simply-supported-one"` or `"sniped-one"`. Default: from the mesh."""
    span: v.Length | None = None
    """The stiffener's span between primary supporting members. Default: from the mesh."""
    tripping_span: v.Length | None = None
    """The longest gap between the tripping brackets of a stiffener or a face plate. Default: the mesh's."""
    stiffener_safety_factor: v.SafetyFactor | None = None
    """S of the stiffeners. Default: the plate's, or a higher `safety_factor` of their own elements."""
    panel: PanelSize | None = None
    opening: Opening | None = None
    rigid_edge: bool | None = None
    """A girder of high rigidity: under S35, F_long = 1.4 on the long edges it bounds. Default: `false`."""
    tripping_brackets: Annotated[str, v.one_of(("0", "1", "2"))] | None = None
    """On the frames of a `single-side-shell`: 0, 1 or 2 give F_tran = 1.15, 1.25 or 1.33. Default: 0."""
    single_curved_field: bool | None = None
    """One curved field between plane panels, such as a bilge strake. Default: `false`."""
    column: bool | None = None
    """Whether a wholly selected corrugation is also checked as a column. Default: `true`."""
    column_ends: Annotated[str, v.one_of(COLUMN_ENDS)] | None = None
    """A column's ends: pinned, fixed-one or fixed. Default: pinned, but for cross ties and stools."""
    column_length: v.Length | None = None
    """The unsupported length of a pillar, strut, cross tie or corrugation. Default: from the mesh."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._require_selector()
        if self.model_fields_set <= set(Selection.model_fields):
            raise InputError("the block sets nothing", remedy="Add a key such as member or yield.")
        if len(self._given("model", "method")) == 2:
            raise InputError("the block has both model and method", remedy="Keep one.")
        if self.flange_overhang is not None:
            if self.profile is None or self.profile.kind != Profile.ANGLE:
                raise InputError("flange_overhang needs an L profile in the same block")
            if self.flange_overhang > self.profile.bf / 2:
                raise InputError("flange_overhang is over half the flange", remedy="Give the shorter side.")
        return self


class Plane(Table):
    """The element edges in a plane. Where it runs through elements, their nearest edges, with a warning."""

    x: v.Coordinate | None = None
    """The plane at this x."""
    y: v.Coordinate | None = None
    """The plane at this y."""
    z: v.Coordinate | None = None
    """The plane at this z."""
    point: v.Point | None = None
    """A point `[x, y, z]` of any other plane."""
    normal: v.Direction | None = None
    """Its normal: `[1, 1, 0]`, or `"+x"`."""

    @model_validator(mode="after")
    def _is_one_plane(self) -> Self:
        if self.model_fields_set not in ({"x"}, {"y"}, {"z"}, {"point", "normal"}):
            raise InputError("this is not one plane", remedy="Give one of x, y and z, or point and normal.")
        return self


class Boundary(Selection):
    """A simple support that the mesh lacks: a selection's border, or a plane or path within it."""

    plane: Plane | None = None
    nodes: v.NodePath | None = None
    """Node ids. Element edges must lead straight from each to the next, within 1 mm."""

    @model_validator(mode="after")
    def _is_one_boundary(self) -> Self:
        if self.plane and self.nodes:
            raise InputError("the block has both plane and nodes", remedy="Give each a block of its own.")
        if not (self.plane or self.nodes):
            self._require_selector()
        return self


class Case(Table):
    """The criterion or options of some load cases."""

    id: v.Names
    """Ids of solved cases or combinations."""
    criterion: v.Name | None = None
    """Their acceptance criterion. Default: the job's."""
    options: dict[str, Any] = {}
    """Their options, which override `[options]` key by key."""

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        if not (self.criterion or self.options):
            raise InputError("the block sets nothing", remedy="Add criterion or options.")
        return self


class Combination(Table):
    """A sum of the factored stresses and pressures of solved cases; for linear analyses only."""

    id: v.Name
    """An id that no other load case has."""
    name: str | None = None
    """Its title. Default: its formula."""
    factors: dict[str, Annotated[float, v.within(-1e6, 1e6)]]
    """Each solved case's id with its factor, as in `{ "1" = 1.0, "2" = 0.8 }`."""
    criterion: v.Name | None = None
    """Its acceptance criterion. Default: the job's."""
    options: dict[str, Any] = {}
    """As in `[[case]]`. It takes none from its terms."""

    @model_validator(mode="after")
    def _has_terms(self) -> Self:
        if not any(self.factors.values()):
            raise InputError("the factors add no load", remedy='Write factors = { "1" = 1.0, "2" = 0.8 }.')
        return self


class Pressure(Selection):
    """A lateral pressure that replaces the deck's in the stiffener check. The stresses stay as solved."""

    case: v.Names
    """Ids of load cases. A combination takes the pressures of its terms, and then its own."""
    kpa: Annotated[float, v.within(0, 1e4, "kPa")]
    """The pressure; 0 removes it. Any other needs one of `direction`, `towards` and `away_from`."""
    direction: v.Direction | None = None
    """It pushes, with its full value, on the face that this direction meets: `"+z"`, or `[0, 1, 1]`."""
    towards: v.Point | None = None
    """It pushes towards this point, as the sea on a hull."""
    away_from: v.Point | None = None
    """It pushes away from this point, as in a tank."""

    @model_validator(mode="after")
    def _has_one_sense(self) -> Self:
        self._require_selector()
        senses = len(self._given("direction", "towards", "away_from"))
        if senses > 1 or (self.kpa and not senses):
            raise InputError(
                "the way that it pushes is unclear", remedy="Give one of direction, towards and away_from."
            )
        return self


class Waive(Selection):
    """Takes an open entry of the account on the user's own responsibility; with a selection, in part."""

    id: v.Names
    """The entry's id as the check prints it, or a list of ids."""
    reason: str
    """Why it is safe. The report prints this."""

    @field_validator("reason")
    @classmethod
    def _says_something(cls, reason: str) -> str:
        if not any(each.isalnum() for each in reason):
            raise InputError("it is empty", remedy="Say why the entry is safe, or how it was checked.")
        return reason.strip()


class Finding(Table):
    """The thresholds for finding panels, stiffeners and corrugations, in degrees, mm and mm2."""

    knuckle_angle: _Angle = FindingSettings.knuckle_angle
    """A single sharper fold ends a panel."""
    curved_fold_angle: _Angle = FindingSettings.curved_fold_angle
    """A run of like folds up to this is one curved panel."""
    warp_angle: _Angle = FindingSettings.warp_angle
    """Normals this close to their middle direction are plane."""
    corner_angle: _Angle = FindingSettings.corner_angle
    """An outline that turns less runs straight on."""
    corrugation_angle: _Angle = FindingSettings.corrugation_angle
    """The least fold at a corrugation's corners."""
    merge_distance: Annotated[float, v.within(1e-6, 20, "mm")] = FindingSettings.merge_distance
    """Closer nodes are one."""
    dummy_area: Annotated[float, v.within(0, 1e5, "mm2")] = FindingSettings.dummy_area
    """A smaller line element supports nothing."""
    stiffener_depth: Annotated[float, v.within(10, 1e4, "mm")] = FindingSettings.stiffener_depth
    """A deeper web or beam is a primary supporting member."""
    primary_depth_ratio: Annotated[float, v.within(1.01, 100)] = FindingSettings.primary_depth_ratio
    """So is one this many times as deep as a stiffener that it crosses."""


class MeshCheck(Table):
    """The limits of the mesh check."""

    aspect_ratio: Annotated[float, v.within(1, 1000)] = MeshLimits.aspect_ratio
    """The highest aspect ratio of a shell. Under `bki-hatch` it is 3 unless given."""
    warp: Annotated[float, v.within(0, 180, "degrees")] = MeshLimits.warp
    """The highest warp of a quadrilateral, in degrees."""
    elements_across: Annotated[float, v.within(0, 100)] = MeshLimits.elements_across
    """The fewest rows of elements across a panel's breadth."""
    elements_over_web: Annotated[float, v.within(0, 100)] = MeshLimits.elements_over_web
    """The fewest rows over the web of a primary supporting member."""


class Sizing(Table):
    """The proposals for the panels and stiffeners that fail."""

    enabled: bool = True
    """Without it, sizing and its columns are left out."""
    catalogue: list[v.ProfileText] | None = None
    """The gross profiles to try, in any order. Default: the standard catalogue."""
    limit: int = SizingSettings.limit
    """Only so many panels, and as many stiffeners, are sized, the worst first."""

    @model_validator(mode="after")
    def _leaves_something_to_size(self) -> Self:
        if self.catalogue == []:
            raise InputError("the catalogue is empty", remedy='Write catalogue = ["HP 200x9", "FB 150x12"].')
        if self.limit < 1:
            raise InputError("limit is less than 1", remedy="To size nothing, write enabled = false.")
        return self


class JobFile(Material):
    """The keys for the whole model. They must stand above the first block."""

    rules: v.Name | None = None
    """The rule set; `fepost rules` lists them. Default: `"s35"`."""
    units: Annotated[str, AfterValidator(lambda name: parse_units(name).name)] | None = None
    """The deck's units, such as `"m-N"`. Default: inferred."""
    criterion: v.Name | None = None
    """The acceptance criterion, such as `"AC-1"` to `"AC-4"` under S35. Default: the rule set's first."""
    options: dict[str, Any] = {}
    """The rule set's options, as a table `[options]`. Each holds for the whole model."""
    cases: v.Names | None = None
    """Ids of the load cases and combinations to check. Default: all."""
    eigenvalue: Annotated[str, v.one_of(EIGENVALUE_CHOICES)] | None = None
    """Where fepost's own eigenvalue check runs: `"auto"`, `"all"` or `"off"`. Default: `"auto"`."""
    bulk_carrier_over_150m: bool = False
    """Under `bki`: S = 1.05 for the stiffeners round the holds, unless the job gives them a factor."""
    finding: Finding = Field(default_factory=Finding)
    mesh_check: MeshCheck = Field(default_factory=MeshCheck)
    sizing: Sizing = Field(default_factory=Sizing)
    assign: list[Assign] = []
    boundary: list[Boundary] = []
    case: list[Case] = []
    combination: list[Combination] = []
    pressure: list[Pressure] = []
    waive: list[Waive] = []


def keys_of(table: type[Table]) -> dict[str, FieldInfo]:
    """A table's keys, as a job file spells them."""
    return {field.alias or name: field for name, field in table.model_fields.items()}


TABLES: dict[str, type[Table]] = {
    key: kind
    for table in (JobFile, Assign, Boundary)
    for key, field in keys_of(table).items()
    for kind in get_args(field.annotation) or [field.annotation]
    if isinstance(kind, type) and issubclass(kind, Table)
}
"""The keys that hold a table or a list of blocks, each with its own keys."""
