"""The profiles that a failing stiffener may be replaced with. Gross sizes in mm."""

from collections.abc import Sequence

import numpy as np

from fepost.job.plan import Sizes
from fepost.model.arrays import Floats
from fepost.panels.members import Profile, Profiles
from fepost.rules.common.sections import bulb_as_angle

_BULBS = {
    80: (6,), 100: (6, 8), 120: (6, 8), 140: (7, 9), 160: (7, 9), 180: (8, 10), 200: (9, 11), 220: (10, 12),
    240: (10, 12), 260: (10, 12), 280: (11, 13), 300: (11, 13), 320: (12, 14), 340: (12, 14), 370: (13, 15),
    400: (14, 16), 430: (15, 17),
}  # fmt: skip
_FLATS = {
    60: (6, 8), 80: (8, 10), 100: (8, 10, 12), 120: (10, 12), 150: (10, 12, 15), 180: (12, 15),
    200: (15, 20), 250: (15, 20, 25), 300: (20, 25, 30), 350: (25, 30), 400: (30, 35),
}  # fmt: skip
_TEES = (
    (150, 8, 80, 10), (200, 8, 80, 12), (200, 10, 100, 12), (250, 10, 90, 14), (250, 10, 120, 15),
    (300, 10, 100, 15), (300, 11, 130, 16), (350, 11, 120, 16), (350, 12, 150, 18), (400, 12, 130, 18),
    (400, 12, 150, 22), (450, 12, 150, 20), (450, 13, 180, 22), (500, 13, 150, 22), (500, 13, 200, 25),
    (550, 14, 200, 25), (600, 14, 200, 25), (700, 15, 200, 28), (800, 16, 250, 30),
)  # fmt: skip
STANDARD: tuple[Sizes, ...] = (
    *((Profile.BULB, hw, tw, 0, 0) for hw, webs in _BULBS.items() for tw in webs),
    *((Profile.FLAT, hw, tw, 0, 0) for hw, webs in _FLATS.items() for tw in webs),
    *((Profile.TEE, *sizes) for sizes in _TEES),
)
_LETTERS: dict[int, str] = {Profile.FLAT: "FB", Profile.BULB: "HP", Profile.ANGLE: "L", Profile.TEE: "T"}


class Catalogue:
    """`profiles`, lightest first, with the `area` of each and its name as a job file writes it."""

    def __init__(self, sizes: Sequence[Sizes]) -> None:
        table = np.array(sizes, float)
        table = table[np.argsort(section_area(_profiles(table)), kind="stable")]
        self.profiles = _profiles(table)
        self.area = section_area(self.profiles)
        self.names = [
            f"{_LETTERS[int(kind)]} {hw:g}x{tw:g}" + (f"+{bf:g}x{tf:g}" if bf else "")
            for kind, hw, tw, bf, tf in table.tolist()
        ]


def section_area(profiles: Profiles) -> Floats:
    """In mm2. A bulb counts as its equivalent angle."""
    hw, bf, tf = bulb_as_angle(profiles.hw, profiles.tw)
    plain = profiles.hw * profiles.tw + profiles.bf * profiles.tf
    return np.where(profiles.kind == Profile.BULB, hw * profiles.tw + bf * tf, plain)


def _profiles(table: Floats) -> Profiles:
    kind, hw, tw, bf, tf = table.T
    return Profiles(kind=kind.astype(int), hw=hw, tw=tw, bf=bf, tf=tf, overhang=np.zeros(len(table)))
