"""The hold's lines, scantlings and loading conditions, in mm. x is forward, y to port, z up from the keel."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fepost_samples.structure import AH36, Plating, Profile

FRAME_SPACING = 2400.0
HALF_BREADTH = 8500.0
DEPTH = 9100.0
TANK_TOP = 1400.0  # also the bilge radius
GIRDERS = (0.0, 3200.0, 6400.0)
MANHOLE = (400.0, 700.0)
COAMING_Y = 5600.0
COAMING_TOP = 9900.0

# Where longitudinals and girders lie. The hopper slope passes through (HOPPER_Y[i], HOPPER_Z[i]).
FLOOR_Y = tuple(800.0 * i for i in range(9))
HOPPER_Y = (6400.0, 7100.0, 7800.0, HALF_BREADTH)
HOPPER_Z = (TANK_TOP, 2100.0, 2800.0, 3500.0)
SIDE_Z = tuple(3500.0 + 800.0 * i for i in range(8))
STRINGER_Z = (3500.0, 6700.0)

PLATING = {
    "BOTTOM": Plating(13.0),
    "BILGE": Plating(13.0),
    "SIDE": Plating(10.5),
    "SHEER_STRAKE": Plating(15.0, AH36),
    "DECK": Plating(22.0, AH36),
    "COAMING": Plating(22.0, AH36),
    "INNER_BOTTOM": Plating(11.0),
    "HOPPER": Plating(12.0),
    "GIRDERS": Plating(10.0),
    "FLOORS": Plating(12.0),
    "HOPPER_WEBS": Plating(11.0),
    "SIDE_WEBS": Plating(11.0),
    "DECK_TRANSVERSES": Plating(10.0),
    "COAMING_STAYS": Plating(12.0),
    "CROSS_DECK": Plating(11.0),
    "END_COAMING": Plating(12.0),
    "BULKHEAD": Plating(10.0),
}

PROFILES = {
    "BOTTOM_LONGS": Profile(250, 10, 90, 14),
    "INNER_BOTTOM_LONGS": Profile(250, 10, 90, 14),
    "HOPPER_LONGS": Profile(250, 10, 90, 14),
    "SIDE_LONGS": Profile(180, 11),
    "DECK_LONGS": Profile(250, 20, material=AH36),
    "GIRDER_LONGS": Profile(160, 12),
    "CROSS_DECK_LONGS": Profile(160, 12),
    "WEB_STIFFENERS": Profile(120, 12),
    "BULKHEAD_STIFFENERS": Profile(240, 14),
    "BULKHEAD_STRINGERS": Profile(600, 12, 200, 16),
    "COAMING_FACES": Profile(300, 22, material=AH36, centred=True),
    "WEB_FACES": Profile(200, 16, centred=True),
    "EDGE_BARS": Profile(100, 12, centred=True),
}


@dataclass(frozen=True)
class Condition:
    name: str
    moment: float  # hull girder bending at the ends in N mm, hogging positive
    sea_level: float  # height of the water above the keel
    cargo_pressure: float = 0.0  # on the inner bottom, MPa


CONDITIONS = (
    Condition("Hogging", 4.3e11, 8000.0, 0.050),
    Condition("Sagging", -4.3e11, 5200.0, 0.120),
    Condition("Sea pressure", 2.5e11, 4650.0),
)


@dataclass(frozen=True)
class Hold:
    """A hold's length, mesh, scantlings and loads. `plating` and `profiles` name the groups to change."""

    bays: int = 6
    per_spacing: int = 2  # elements between stiffeners
    per_bay: int = 3  # elements between floors
    triangles: bool = False
    plating: Mapping[str, Plating] = field(default_factory=dict)
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = CONDITIONS

    def __post_init__(self) -> None:
        if self.bays < 2 or self.per_spacing < 2 or self.per_bay < 1:
            raise ValueError("a hold needs at least 2 bays, 2 elements per spacing and 1 element per bay")
        for given, known in ((self.plating, PLATING), (self.profiles, PROFILES)):
            if unknown := sorted(set(given) - set(known)):
                raise ValueError(f"no such group: {', '.join(unknown)}; choose from {', '.join(known)}")

    @property
    def length(self) -> float:
        return self.bays * FRAME_SPACING
