"""IACS UR S35 buckling strength assessment. docs/method/s35.md describes the method as implemented.

>>> from fepost.rules import Plates, Stresses
>>> plate = Plates(a=3400, b=1350, t=12, yield_stress=235, youngs_modulus=210000, method_a=True)
>>> stresses = Stresses(sigma_x=37.14, sigma_y=25.12, tau=16.34)
>>> check_plates(plate, stresses, PROFILES["s35"]).eta.round(3)
array([0.567])
"""

from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.s35.acceptance import CRITERIA
from fepost.rules.s35.buckling_factors import STIFFENER_RESTRAINT, f_long
from fepost.rules.s35.editions import EDITIONS, Edition, allowable
from fepost.rules.s35.limit_states import LimitState
from fepost.rules.s35.plate import PlateResult, check_plates, check_prepared
from fepost.rules.s35.prepared import PreparedPlates, prepare_plates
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
