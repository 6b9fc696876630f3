"""The books' limits on proportions, as the least thickness of each member. In mm and MPa."""

import numpy as np

from fepost.rules.common.curved import FLATTEST
from fepost.rules.common.hatch_proportions import flat_bar_requirement
from fepost.rules.common.member_columns import own_yield_stress, profiles_of
from fepost.rules.interface import MemberTable, Requirement
from fepost.rules.shapes import Profile

_PLATES, _PROFILES = "BKI Naval Sec.4 F.1.2", "BKI Naval Sec.4 F.2.3"


def naval_requirements(member: str, table: MemberTable) -> list[Requirement]:
    """The limits of plane plates, flat bars, flanges and webs (BKI Naval Sec.4 F.1.2 and F.2.3)."""
    if member == "panel":
        is_plane = ~(table["radius"] <= FLATTEST * table["t"])
        return [
            Requirement("plate thickness", _PLATES, is_plane, table["b"] / 100, table["t"], is_mandatory=True)
        ]
    if member != "stiffener":
        return []
    hw, tw, bf, tf = (table[name] for name in ("hw", "tw", "bf", "tf"))
    profile, root = profiles_of(table), np.sqrt(own_yield_stress(table))
    is_stiffener = (table["role"] == "stiffener") & (profile != Profile.U)
    short_side = np.where(profile == Profile.TEE, bf / 2, np.nan_to_num(table["overhang"]) + tw / 2)
    flange = np.maximum(short_side, bf - short_side) * root / 215
    web = hw * root / np.where(profile == Profile.FLAT, 215, 661)
    has_flange = is_stiffener & np.isin(profile, (Profile.ANGLE, Profile.TEE))
    return [
        Requirement("web thickness", _PROFILES, is_stiffener, web, tw, is_mandatory=True),
        Requirement("flange thickness", _PROFILES, has_flange, flange, tf, is_mandatory=True),
    ]


def hatch_requirements(member: str, table: MemberTable) -> list[Requirement]:
    """The limit of flat bars (Veritas III 7.10.6.18)."""
    return [flat_bar_requirement(table, "Veritas III 7.10.6.18")] if member == "stiffener" else []
