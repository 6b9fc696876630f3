"""What a rule set is given beside the plates: stiffeners, curvature and pillars. Net sizes in mm."""

# ruff: noqa: RUF009 - `default` returns immutable values

from dataclasses import dataclass
from enum import IntEnum
from math import inf, nan

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.input_tables import Input, InputTable, default, required


class Profile(IntEnum):
    NONE = 0
    FLAT = 1
    BULB = 2
    ANGLE = 3  # also L2, with an `overhang`
    TEE = 4
    U = 5


class Ends(IntEnum):
    """The number of ends that are not fixed. They are sniped, unless `Stiffeners.attached_ends` is set."""

    CONTINUOUS = 0
    SNIPED_ONE = 1
    SNIPED = 2


END_NAMES = ("continuous", "bracketed", "simply-supported-one", "sniped-one", "simply-supported", "sniped")
"""The ends of a span in the job, the tables and `calc`, from the most favourable to the least."""


def end_code(ends: Ints, attached: Bools) -> Ints:
    """The position in `END_NAMES` of these `Stiffeners.ends` and `attached_ends`."""
    return 2 * ends + (attached == (ends == Ends.CONTINUOUS))


def end_fields(code: Ints) -> tuple[Ints, Bools]:
    """`Stiffeners.ends` and `attached_ends` of these positions in `END_NAMES`."""
    return code // 2, (code % 2 == 1) == (code < 2)


class PillarSection(IntEnum):
    GENERAL = 0  # only the area and the least moment of inertia are known
    TUBE = 1
    BOX = 2
    I = 3  # noqa: E741
    TEE = 4
    CHANNEL = 5
    LIPPED_I = 6
    SOLID = 7  # a round or rectangular bar
    CORRUGATION = 8  # half a flange, a web and half a flange; its walls are checked as plates
    OPEN = 9  # any other open section of thin walls, by its properties


@dataclass(frozen=True, kw_only=True, eq=False)
class Stiffeners(InputTable):
    """The stiffener of each row. Where `profile` is NONE the other fields do not count."""

    profile: Input[Ints] = default(Profile.NONE)
    hw: Input[Floats] = default(nan)
    """Web height without the flange; a bulb's full height; the slant breadth of a U's web."""
    tw: Input[Floats] = default(nan)
    bf: Input[Floats] = default(0.0)
    tf: Input[Floats] = default(0.0)
    overhang: Input[Floats] = default(0.0)
    """d_f of an L2 profile: how far the flange reaches past the back of the web."""
    span: Input[Floats] = default(nan)
    """Between primary supporting members. NaN takes the plate's `a`."""
    ends: Input[Ints] = default(Ends.CONTINUOUS)
    attached_ends: Input[Bools] = default(False)
    """No end is sniped: those that `ends` counts are simply supported; if none, one is bracketed."""
    yield_stress: Input[Floats] = default(nan)
    """NaN takes the plate's."""
    safety_factor: Input[Floats] = default(nan)
    """NaN takes the plate's."""
    tripping_span: Input[Floats] = default(nan)
    """The longest gap between tripping brackets. NaN takes the span."""
    on_side_shell: Input[Bools] = default(False)
    """A frame of a single side shell."""
    u_inside: Input[Floats] = default(nan)
    """b1, the plating inside a U."""
    u_between: Input[Floats] = default(nan)
    """b2, the plating between two. The row's plate is whichever of the two is nearer to its `b`."""
    is_transverse: Input[Bools] = default(False)
    """On a short edge of the plate. Only for a rule set whose conventions say that it checks such."""
    crossing_area: Input[Floats] = default(0.0)
    """Of a transverse stiffener: the area in mm2 of each longitudinal that it crosses."""

    def __post_init__(self) -> None:
        self._store_as_arrays()
        self._store_as_codes("profile", Profile)
        self._store_as_codes("ends", Ends)

    @property
    def sniped_ends(self) -> Ints:
        """How many ends take the axial force in through the plating alone."""
        return np.where(self.attached_ends, 0, self.ends)


@dataclass(frozen=True, kw_only=True, eq=False)
class Curvature(InputTable):
    """The curvature of each row's plate, whose `a` and `b` are those of the plate laid flat."""

    radius: Input[Floats] = default(inf)
    axis_along_a: Input[Bools] = default(True)
    single_field: Input[Bools] = default(False)
    """One curved field between plane panels, such as a bilge strake, where the user claims it."""

    def __post_init__(self) -> None:
        self._store_as_arrays()
        self.refuse("radius", self.radius <= 0, "positive")


@dataclass(frozen=True, kw_only=True, eq=False)
class Pillars(InputTable):
    """Pillars, struts, cross ties and corrugations as columns.

    `depth` and `breadth` are overall sizes. I, tee: a web `depth` by `tw`, flanges `breadth` by `tf`.
    Channel: a base `breadth` by `tf`, two legs `depth` by `tw`. Box: two walls `depth` by `tw`, two
    `breadth` by `tf`. Tube: diameter `depth`, wall `tw`. Lipped I: as the I, with lips on one flange.
    Solid: `depth` by `breadth`, or with no `breadth` round. General and corrugation: `area` and `inertia`.
    """

    section: Input[Ints] = required()
    length: Input[Floats] = required()
    yield_stress: Input[Floats] = required()
    youngs_modulus: Input[Floats] = default(206000.0)
    poisson_ratio: Input[Floats] = default(0.3)
    end_factor: Input[Floats] = default(1.0)
    """f: 1 pinned, 2 for one end fixed and for cross ties, 4 both fixed."""
    depth: Input[Floats] = default(nan)
    tw: Input[Floats] = default(nan)
    breadth: Input[Floats] = default(nan)
    tf: Input[Floats] = default(nan)
    lip: Input[Floats] = default(nan)
    lip_thickness: Input[Floats] = default(nan)
    plain_breadth: Input[Floats] = default(nan)
    """The flange without lips of a lipped I."""
    plain_tf: Input[Floats] = default(nan)
    area: Input[Floats] = default(nan)
    inertia: Input[Floats] = default(nan)
    polar_inertia: Input[Floats] = default(nan)
    """About the shear centre. This and the rest are for an open section, beside `area` and `inertia`."""
    torsion_constant: Input[Floats] = default(nan)
    warping_constant: Input[Floats] = default(nan)
    shear_centre: Input[Floats] = default(nan)
    """Its distance from the centroid."""
    held_wall: Input[Floats] = default(nan)
    """The highest width/thickness of the walls that are held on both edges; NaN for none."""
    outstand: Input[Floats] = default(nan)
    """The same of those with a free edge."""

    def __post_init__(self) -> None:
        self._store_as_arrays()
        self._store_as_codes("section", PillarSection)
