"""The buckling assessment of IACS UR S35, in its editions. N, mm and MPa, compression positive.

The formulae are a function per clause, here and in `fepost.rules.common`. `plate`, `curved`, `stiffened`
and `pillars` call them in the rule's order; `panel` joins the first three, and `rule_set` offers them all.
"""

from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.s35.acceptance import CRITERIA
from fepost.rules.s35.buckling_factors import STIFFENER_RESTRAINT, f_long
from fepost.rules.s35.editions import EDITIONS, Edition, allowable
from fepost.rules.s35.limit_states import LimitState
from fepost.rules.s35.plate import PlateResult, PreparedPlates, check_plates, check_prepared, prepare_plates
from fepost.rules.s35.profiles import PROFILES, Profile

__all__ = [
    "CRITERIA",
    "EDITIONS",
    "ETA_CAP",
    "PROFILES",
    "STIFFENER_RESTRAINT",
    "Edition",
    "LimitState",
    "PlateResult",
    "PreparedPlates",
    "Profile",
    "allowable",
    "check_plates",
    "check_prepared",
    "f_long",
    "prepare_plates",
]
