"""The members found beside the panels: stiffener spans, pillars and stand-in plates.

Sizes are as modelled, in mm. Cells are the shells, then the line elements.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.structure import Rectangles, ReferenceStresses

# Breadth over thickness of a face plate that has only an area. The first is BKI's limit at 235 MPa
# (Sec.3 F, 2.3.1) and serves the plate check; the second serves where it sways.
SLENDER_FLANGE, NARROW_FLANGE = 24.0, 6.0
UPRIGHT = 0.966  # the least part along z of a vertical member's axis: 15 degrees


class Role(IntEnum):
    """What a member along the plating's edges serves as."""

    STIFFENER = 0
    FACE_PLATE = 1  # a line element on the edge of a web or an opening
    GIRDER = 2  # a line element deep enough to be a primary supporting member


class End(IntEnum):
    """What the mesh shows at one end of a span: the fixed ends, the simply supported, then the sniped."""

    RUNS_ON = 0
    HELD_CUT = 1
    LOADED_CUT = 2
    BRACKET = 3
    ON_PLATING = 4
    ON_MEMBER = 5
    STOPS_SHORT = 6
    TAPERS = 7
    UNATTACHED = 8
    BROKEN_OFF = 9


class Part(IntEnum):
    """The kind of structure that a panel belongs to."""

    PLATING = 0
    WEB = 1  # of a primary supporting member
    FLANGE = 2  # an outstand of one


class Profile(IntEnum):
    """The kind of a stiffener's cross-section."""

    UNKNOWN = 0
    FLAT = 1
    BULB = 2
    ANGLE = 3
    TEE = 4
    U = 5


class PillarShape(IntEnum):
    """The kind of a pillar's cross-section."""

    GENERAL = 0
    TUBE = 1
    BOX = 2
    I = 3  # noqa: E741
    TEE = 4
    CHANNEL = 5
    LIPPED_I = 6
    SOLID = 7
    CORRUGATION = 8
    OPEN = 9


@dataclass(frozen=True, eq=False, kw_only=True)
class Profiles:
    """Stiffener cross-sections: web height and thickness, and flange breadth, thickness and overhang.

    `hw` leaves out the flange, but is a bulb's full height. With no flange, `bf` and `tf` are 0.
    """

    kind: Ints  # Profile
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    overhang: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Spans:
    """Stiffeners, face plates and girder beams, one row per span between primary supporting members.

    Numbered by lowest element. `web_direction` leads from the plating up the web; it is zero where the side
    is unknown. `reason` tells why a stiffener cannot be assessed, and names its property. `of_edge` follows
    `Patches.edges`. `u_inside` and `u_between` are the plating's breadths at a U stiffener, else NaN.
    """

    of_cell: Ints  # -1 for none
    of_edge: Ints  # -1 for none
    role: Ints  # Role
    profiles: Profiles
    length: Floats
    ends: Ints  # End, (n, 2): the more favourable first
    centroid: Floats
    web_direction: Floats
    u_inside: Floats
    u_between: Floats
    reason: Ints
    reasons: tuple[str, ...]  # the first is ""
    warnings: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.role)

    @property
    def loose_ends(self) -> Ints:
        """How many ends are not fixed."""
        return np.count_nonzero(self.ends >= End.ON_PLATING, axis=1)

    @property
    def sniped_ends(self) -> Ints:
        """How many ends are sniped."""
        return np.count_nonzero(self.ends >= End.STOPS_SHORT, axis=1)

    @property
    def attached_ends(self) -> Bools:
        """Whether the less favourable end is bracketed or simply supported."""
        return (self.ends[:, 1] >= End.BRACKET) & (self.ends[:, 1] < End.STOPS_SHORT)


@dataclass(frozen=True, eq=False, kw_only=True)
class LongEdges:
    """Each stiffener span on a long edge of a rectangle, sorted by rectangle.

    `side` is 0 at y = 0 and 1 at y = b, and `share` is how much of that edge the span covers. A pressure
    along the patch's normal, times `pressure_sign`, is positive on the face without the stiffener; the sign
    is 0 where the side is unknown.
    """

    rectangle: Ints
    span: Ints
    side: Ints
    share: Floats
    pressure_sign: Floats


@dataclass(frozen=True, eq=False)
class StandIns:
    """Rectangles that the rule checks in place of a panel's own, sorted by panel, with their stresses.

    `panel_reason` is per panel, and not 0 for one that should have stand-ins and cannot.
    """

    rectangles: Rectangles
    stresses: Callable[[CaseResults], ReferenceStresses]  # thread-safe
    panel_reason: Ints
    reasons: tuple[str, ...] = ("",)
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class PillarLengths:
    """Pillars, struts, cross ties or corrugations, one row per unsupported length.

    `cell[i]` is an element of column `member[i]`; a corrugation's flange is in two columns. `depth`, `tw`,
    `breadth` and `tf` are laid out as the rules' `Pillars` are. `area` and `inertia`, the least, count for
    a general section and a corrugation. `stress` gives the mean axial stress, compression positive, at the
    most compressed cross-section; it is thread-safe.
    """

    cell: Ints
    member: Ints
    shape: Ints  # PillarShape
    length: Floats
    depth: Floats
    tw: Floats
    breadth: Floats
    tf: Floats
    area: Floats
    inertia: Floats
    centroid: Floats
    axis: Floats
    twisting: Floats  # (n, 6): a `Twisting` for an open section, else NaN
    is_cross_tie: Bools
    fixed_ends: Ints  # at wide stools
    stress: Callable[[CaseResults], Floats]
    bending: Callable[[CaseResults], Floats]  # the most compression above that mean; NaN if unknown
    reason: Ints
    reasons: tuple[str, ...]  # the first is ""
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.shape)
