"""Stiffening members cut into one segment per mesh edge: the form that beams and shell strips share."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import blockwise, norm
from fepost.panels.members import Profile, Profiles, Role
from fepost.panels.stiffeners.joints import Joints

SIZES = ("hw", "tw", "bf", "tf", "overhang")


class Fault(IntEnum):
    """Why a stiffener cannot be assessed."""

    NONE = 0
    NO_SHAPE = 1
    ODD_SHAPE = 2
    HALVED = 3
    ENDLESS = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Segments:
    """Pieces of stiffening members, one per mesh edge, each with its profile and its place on the plating.

    `normal` is the plating's, and `side` is +1 or -1 along it, or 0 where unknown. `cell` is the element that
    a message names. `strip` is the patch of a web of shells, and `trough` the face patch of a U stiffener;
    else they are -1. A gap leads from where a support stops to the next one.
    """

    edge: Ints
    start: Ints
    end: Ints
    tangent: Floats
    length: Floats
    normal: Floats
    side: Floats
    role: Ints
    kind: Ints
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    overhang: Floats
    depth: Floats
    fault: Ints
    cell: Ints
    strip: Ints
    trough: Ints
    u_inside: Floats
    u_between: Floats
    is_gap: Bools
    is_open: Bools  # plating on one side only

    def __len__(self) -> int:
        return len(self.edge)

    @property
    def is_rim(self) -> Bools:
        """Which are face plates on an open edge."""
        return (self.role == Role.FACE_PLATE) & self.is_open

    def profiles(self, rows: Ints) -> Profiles:
        return Profiles(kind=self.kind[rows], **{name: getattr(self, name)[rows] for name in SIZES})

    def set_profiles(self, rows: Ints, profiles: Profiles, source: Ints) -> None:
        """Give these rows the profiles at `source`, which clears their faults."""
        for name in ("kind", *SIZES):
            getattr(self, name)[rows] = getattr(profiles, name)[source]
        self.depth[rows] = self.hw[rows] + np.nan_to_num(self.tf[rows])
        self.fault[rows] = Fault.NONE


_BLANK: dict[str, Any] = {
    "side": 0.0,
    "role": np.int8(Role.STIFFENER),
    "kind": np.int8(Profile.UNKNOWN),
    "fault": np.int8(Fault.NONE),
    **dict.fromkeys((*SIZES, "depth", "u_inside", "u_between"), np.nan),
    **dict.fromkeys(("cell", "strip", "trough"), -1),
    **dict.fromkeys(("is_gap", "is_open"), False),
}


def segments_between(joints: Joints, start: Ints, end: Ints, **columns: Any) -> Segments:
    """Segments with these columns, and blanks in the rest."""

    def measured(a: Ints, b: Ints) -> tuple[Floats, Floats]:
        step = joints.points(b) - joints.points(a)
        length = norm(step)
        return step / np.maximum(length, 1e-12)[:, None], length

    tangent, length = blockwise(measured, start, end)
    blanks = {name: np.full(len(start), value) for name, value in _BLANK.items() if name not in columns}
    return Segments(start=start, end=end, tangent=tangent, length=length, **blanks, **columns)


def joined(*parts: Segments) -> Segments:
    """Several tables of segments as one."""
    filled = [part for part in parts if len(part)] or [parts[0]]
    if len(filled) == 1:
        return filled[0]
    return Segments(
        **{name: np.concatenate([vars(part)[name] for part in filled]) for name in vars(parts[0])}
    )


def weakness(profiles: Profiles | Segments) -> Floats:
    """A rank of profiles: highest for the least section modulus on wide plating, infinite if unknown."""
    modulus = profiles.hw * (profiles.hw * profiles.tw / 3 + np.nan_to_num(profiles.bf * profiles.tf))
    return np.where((profiles.kind == Profile.UNKNOWN) | np.isnan(modulus), np.inf, -modulus)


def flanged(web: Floats, one_way: Floats, other_way: Floats) -> tuple[Ints, Floats]:
    """Kind and overhang of a profile whose flange reaches this far each way from the middle of its web."""
    short, long = np.minimum(one_way, other_way), np.maximum(one_way, other_way)
    is_tee = short >= 0.9 * long
    overhang = np.where(is_tee | (short < 0.51 * web), 0.0, short - web / 2)
    return np.where(is_tee, Profile.TEE, Profile.ANGLE), overhang
