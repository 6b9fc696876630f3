"""The keys of a job file. Users' files rely on them: add keys, but rename none."""

from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from fepost.job import values as v
from fepost.job.member_types import MEMBER_TYPES
from fepost.model import InputError
from fepost.model.units import parse_units
from fepost.panels.members import Profile

MODELS = ("SP-A", "SP-B", "UP-A", "UP-B")
# Each in the order of its code: the number of sniped ends, and of fixed ones.
ENDS = ("continuous", "sniped-one", "sniped")
COLUMN_ENDS = ("pinned", "fixed-one", "fixed")

_Angle = Annotated[float, v.within(0.01, 89, "degrees")]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, defer_build=True)

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]


class Box(Table):
    x: v.Interval | None = None
    y: v.Interval | None = None
    z: v.Interval | None = None

    @model_validator(mode="after")
    def _has_limits(self) -> Self:
        if not self.model_fields_set:
            raise InputError("it has no limits", remedy="Write box = { x = [0, 2400] }.")
        return self


class Selection(Table):
    """The elements that meet every selector given."""

    all: bool = False
    group: v.Names | None = None
    property: v.Names | None = None
    instance: v.Names | None = None
    elements: v.IdRanges | None = None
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
    corrosion: v.Corrosion | None = None
    mesh: Annotated[str, v.one_of(("gross", "net"))] | None = None
    safety_factor: v.SafetyFactor | None = None
    method: Annotated[str, v.one_of(("A", "B"))] | None = None
    von_mises_limit: Annotated[float, v.within(10, 2000, "MPa")] | None = None
    von_mises_share: Annotated[float, v.within(0.05, 2, "times the yield stress")] | None = None

    @field_validator("von_mises_share")
    @classmethod
    def _is_the_only_limit(cls, share: float, info: ValidationInfo) -> float:
        if info.data.get("von_mises_limit"):
            raise InputError("a share and von_mises_limit are both given", remedy="Keep one.")
        return share


class PanelSize(Table):
    a: v.Length
    b: v.Length

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.a < self.b:
            raise InputError("a is less than b", remedy="Give the long edge as a.")
        return self


class Opening(Table):
    length: v.Length
    depth: v.Length
    reinforced: bool = False


class Assign(Selection, Material):
    member: Annotated[str, v.one_of(MEMBER_TYPES)] | None = None
    model: Annotated[str, v.one_of(MODELS)] | None = None
    exclude: bool | None = None
    profile: v.ProfileText | None = None
    flange_overhang: Annotated[float, v.within(0, 1000, "mm")] | None = None
    ends: Annotated[str, v.one_of(ENDS)] | None = None
    span: v.Length | None = None
    tripping_span: v.Length | None = None
    stiffener_safety_factor: v.SafetyFactor | None = None
    panel: PanelSize | None = None
    opening: Opening | None = None
    rigid_edge: bool | None = None
    tripping_brackets: Annotated[str, v.one_of(("0", "1", "2"))] | None = None
    single_curved_field: bool | None = None
    column: bool | None = None
    column_ends: Annotated[str, v.one_of(COLUMN_ENDS)] | None = None
    column_length: v.Length | None = None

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
    x: v.Coordinate | None = None
    y: v.Coordinate | None = None
    z: v.Coordinate | None = None
    point: v.Point | None = None
    normal: v.Direction | None = None

    @model_validator(mode="after")
    def _is_one_plane(self) -> Self:
        if self.model_fields_set not in ({"x"}, {"y"}, {"z"}, {"point", "normal"}):
            raise InputError("this is not one plane", remedy="Give one of x, y and z, or point and normal.")
        return self


class Boundary(Selection):
    plane: Plane | None = None
    nodes: v.NodePath | None = None

    @model_validator(mode="after")
    def _is_one_boundary(self) -> Self:
        if self.plane and self.nodes:
            raise InputError("the block has both plane and nodes", remedy="Give each a block of its own.")
        if not (self.plane or self.nodes):
            self._require_selector()
        return self


class Case(Table):
    id: v.Names
    criterion: v.Name | None = None
    options: dict[str, Any] = {}

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        if not (self.criterion or self.options):
            raise InputError("the block sets nothing", remedy="Add criterion or options.")
        return self


class Combination(Table):
    id: v.Name
    name: str = ""
    factors: dict[str, Annotated[float, v.within(-1e6, 1e6)]]
    criterion: v.Name | None = None
    options: dict[str, Any] = {}

    @model_validator(mode="after")
    def _has_terms(self) -> Self:
        if not any(self.factors.values()):
            raise InputError("the factors add no load", remedy='Write factors = { "1" = 1.0, "2" = 0.8 }.')
        return self


class Pressure(Selection):
    case: v.Names
    kpa: Annotated[float, v.within(0, 1e4, "kPa")]
    direction: v.Direction | None = None
    towards: v.Point | None = None
    away_from: v.Point | None = None

    @model_validator(mode="after")
    def _has_one_sense(self) -> Self:
        self._require_selector()
        senses = len(self._given("direction", "towards", "away_from"))
        if senses > 1 or (self.kpa and not senses):
            raise InputError(
                "the way that it pushes is unclear", remedy="Give one of direction, towards and away_from."
            )
        return self


class Finding(Table):
    """As in `FindingSettings`, which holds the defaults."""

    knuckle_angle: _Angle | None = None
    curved_fold_angle: _Angle | None = None
    warp_angle: _Angle | None = None
    corner_angle: _Angle | None = None
    corrugation_angle: _Angle | None = None
    merge_distance: Annotated[float, v.within(1e-6, 20, "mm")] | None = None
    dummy_area: Annotated[float, v.within(0, 1e5, "mm2")] | None = None
    stiffener_depth: Annotated[float, v.within(10, 1e4, "mm")] | None = None
    primary_depth_ratio: Annotated[float, v.within(1.01, 100)] | None = None


class MeshCheck(Table):
    """As in `MeshLimits`, which holds the defaults."""

    aspect_ratio: Annotated[float, v.within(1, 1000)] | None = None
    warp: Annotated[float, v.within(0, 180, "degrees")] | None = None
    elements_across: Annotated[float, v.within(0, 100)] | None = None
    elements_over_web: Annotated[float, v.within(0, 100)] | None = None


class Sizing(Table):
    """As in `SizingSettings`, which holds the defaults."""

    enabled: bool = True
    catalogue: list[v.ProfileText] | None = None
    limit: int | None = None

    @model_validator(mode="after")
    def _leaves_something_to_size(self) -> Self:
        if self.catalogue == []:
            raise InputError("the catalogue is empty", remedy='Write catalogue = ["HP 200x9", "FB 150x12"].')
        if self.limit is not None and self.limit < 1:
            raise InputError("limit is less than 1", remedy="To size nothing, write enabled = false.")
        return self


class JobFile(Material):
    rules: v.Name | None = None
    units: Annotated[str, AfterValidator(lambda name: parse_units(name).name)] | None = None
    criterion: v.Name | None = None
    options: dict[str, Any] = {}  # of the rule set, which checks them
    cases: v.Names | None = None
    bulk_carrier_over_150m: bool = False
    finding: Finding = Field(default_factory=Finding)
    mesh_check: MeshCheck = Field(default_factory=MeshCheck)
    sizing: Sizing = Field(default_factory=Sizing)
    assign: list[Assign] = []
    boundary: list[Boundary] = []
    case: list[Case] = []
    combination: list[Combination] = []
    pressure: list[Pressure] = []


TABLES: dict[str, type[Table]] = {
    "finding": Finding,
    "mesh_check": MeshCheck,
    "sizing": Sizing,
    "assign": Assign,
    "boundary": Boundary,
    "case": Case,
    "combination": Combination,
    "pressure": Pressure,
    "box": Box,
    "panel": PanelSize,
    "opening": Opening,
    "plane": Plane,
}


def keys_of(table: type[Table]) -> list[str]:
    return [field.alias or name for name, field in table.model_fields.items()]
