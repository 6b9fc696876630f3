"""The books' limits on stresses, in MPa, and on proportions."""

from math import nan

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.common.hatch_proportions import flat_bar_requirement
from fepost.rules.interface import Duty, MemberTable, Requirement, Stress, StressLimit
from fepost.rules.johnson_ostenfeld.beams import Beams
from fepost.rules.johnson_ostenfeld.craft_options import Settings
from fepost.rules.johnson_ostenfeld.inputs import is_aluminium, is_steel

_STEEL_GRADES = {390: 0.68, 355: 0.72, 315: 0.78, 235: 1.0}  # material factors (KR Rules Pt 3 Table 3.3.2)
_STRONGEST_ALLOY, _WEAKEST_ALLOY = 1.11, 2.38  # the same (KR Guidance Tables 3.4.1 to 3.4.4)
# The rows of Table 3.2, between the ends of the option's range. The higher shear is with two plate flanges.
_VON_MISES, _NORMAL = (0, 180, 230, 240, 500), (0, 160, 210, 220, 460)
_SHEAR, _HIGHER_SHEAR = (0, 90, 115, 120, 250), (0, 100, 125, 130, 270)
_HATCH_NORMAL, _HATCH_SHEAR = 0.8, 0.46  # of the yield stress
_DOUBT = (
    "The limit depends on the member's place, its flanges and its alloy: give the options von_mises_stress "
    "and aluminium_factor, or check it by hand."
)


def material_gain(yield_stress: Floats, modulus: Floats, aluminium_factor: float) -> Floats:
    """1 over the material factor (KR Rules Pt 3 Table 3.3.2). A steel between two grades is the lower one."""
    reached = [yield_stress > grade - 0.5 for grade in _STEEL_GRADES]
    steel = np.select(reached, [1 / factor for factor in _STEEL_GRADES.values()], yield_stress / 235)
    return np.where(is_steel(modulus), steel, np.where(is_aluminium(modulus), 1 / aluminium_factor, nan))


def craft_stress_limits(
    duty: Ints, yield_stress: Floats, modulus: Floats, settings: Settings
) -> list[StressLimit]:
    """Of girders with their plating, and of stiffeners (KR Annex 3-1, Tables 3.1 to 3.4)."""
    most, least = (
        material_gain(yield_stress, modulus, settings.aluminium_factor or factor)
        for factor in (_STRONGEST_ALLOY, _WEAKEST_ALLOY)
    )
    given, is_stiffener = settings.von_mises_stress, duty == Duty.STIFFENER

    def of_girders(row: tuple[int, ...]) -> Floats:
        return np.where(duty >= Duty.GIRDER, np.interp(given, _VON_MISES, row), nan)

    def normal(of_steel_stiffener: float) -> Floats:
        return np.where(
            is_stiffener, np.where(is_steel(modulus), of_steel_stiffener, 220), of_girders(_NORMAL)
        )

    von_mises = np.where(is_stiffener, nan, given)
    return [
        StressLimit(stress, "KR Annex 3-1", higher * most, lower * least, _DOUBT)
        for stress, higher, lower in (
            (Stress.VON_MISES, von_mises, von_mises),
            (Stress.NORMAL, normal(265), normal(230)),
            (Stress.MEAN_SHEAR, of_girders(_HIGHER_SHEAR), of_girders(_SHEAR)),
        )
    ]


def bearable_pressure(beams: Beams, bending: Floats, shear: Floats) -> Floats:
    """The pressure at which a stiffener reaches either stress (KR Annex 3-1, Tables 3.1 and 3.3; VRS 7.13.4).

    Both are from beam theory. The plating takes a quarter of the spacing at each end straight to the girder.
    """
    s, span = beams.spacing, beams.span
    moment = s * span**2 / np.where(beams.is_single_span, 8, 12)
    force = s * np.maximum(span - s / 2, span / 2) / 2
    return np.minimum(bending * beams.section_modulus / moment, shear * beams.hw * beams.tw / force)


def craft_stiffener_limits(beams: Beams, settings: Settings) -> tuple[Floats, Floats]:
    """Of a stiffener's local bending and its shear (KR Annex 3-1, Tables 3.1 and 3.3).

    A steel one on a watertight bulkhead, where girders may reach 240, has higher ones.
    """
    gain = material_gain(beams.yield_stress, beams.modulus, settings.aluminium_factor or _WEAKEST_ALLOY)
    of_steel = (245, 120) if settings.von_mises_stress >= 240 else (180, 90)
    bending, shear = (
        np.where(is_steel(beams.modulus), *each) for each in zip(of_steel, (160, 90), strict=True)
    )
    return bending * gain, shear * gain


def hatch_stiffener_limits(beams: Beams) -> tuple[Floats, Floats]:
    """Of a stiffener's bending and its shear (VRS 7.13.4)."""
    return _HATCH_NORMAL * beams.yield_stress, _HATCH_SHEAR * beams.yield_stress


def hatch_stress_limits(yield_stress: Floats) -> list[StressLimit]:
    """Normal and shear stress are limited apart (VRS 7.13.4)."""
    return [
        StressLimit(Stress.NORMAL, "VRS 7.13.4", _HATCH_NORMAL * yield_stress),
        StressLimit(Stress.SHEAR, "VRS 7.13.4", _HATCH_SHEAR * yield_stress),
    ]


def hatch_requirements(member: str, table: MemberTable) -> list[Requirement]:
    """Flat bars, and a girder's flange, whose outstand is at most 15 thicknesses (VRS 7.13.8, 7.13.10)."""
    if member == "pillar":
        return []
    if member == "panel":
        applies, outstand, thickness, bars = table["part"] == "flange", table["b"], table["t"], []
    else:
        hw, tw, is_flat = table["hw"], table["tw"], table["profile"] == "flat"
        applies = (table["role"] == "face plate") | ((table["role"] == "girder") & ~is_flat)
        flange = table["bf"] * np.where(table["profile"] == "angle", 1, 0.5)
        outstand = np.where(is_flat, np.maximum(hw, tw) / 2, flange)
        thickness = np.where(is_flat, np.minimum(hw, tw), table["tf"])
        bars = [flat_bar_requirement(table, "VRS 7.13.10")]
    return [
        *bars,
        Requirement("flange thickness", "VRS 7.13.8", applies, outstand / 15, thickness, is_mandatory=True),
    ]
