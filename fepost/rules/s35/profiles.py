"""The choices in which a society's edition of the method differs."""

from collections.abc import Callable
from dataclasses import dataclass

from fepost.rules.arrays import Floats
from fepost.rules.common.buckling_factors import sigma_e_exact, sigma_e_rounded


@dataclass(frozen=True, kw_only=True)
class Profile:
    """One edition of the method. `safety_factor` serves plates that have none of their own."""

    name: str
    title: str
    safety_factor: float
    sigma_e: Callable[[Floats, Floats, Floats, Floats], Floats]
    sigma_e_formula: str
    short_warping_formula: bool = False  # BKI's own I_w of angles and bulbs
    by_material_factor: bool = False  # slenderness limits scale with the material factor k


PROFILES = {
    profile.name: profile
    for profile in (
        Profile(
            name="s35",
            title="IACS UR S35",
            safety_factor=1.0,
            sigma_e=sigma_e_exact,
            sigma_e_formula="pi^2 E/(12 (1 - nu^2)) (t/b)^2",
        ),
        Profile(
            name="bki",
            title="BKI Rules for Hull (July 2025), Sec.3 F",
            safety_factor=1.1,
            sigma_e=sigma_e_rounded,
            sigma_e_formula="0.9 E (t/b)^2",
            short_warping_formula=True,
            by_material_factor=True,
        ),
        Profile(
            name="bki-hatch",
            title="BKI Rules for Hull (July 2025), Sec.17, hatch covers",
            safety_factor=1.0,
            sigma_e=sigma_e_rounded,
            sigma_e_formula="0.9 E (t/b)^2",
            short_warping_formula=True,
            by_material_factor=True,
        ),
    )
}
