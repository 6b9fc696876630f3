"""What Korean Register's rules for high speed and light craft leave to the user."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import Choice, Option

_USAGE = (0.0, 1.0)
OPTIONS = {
    "eta_G": Option(
        1.0, "(p_s + 0.5 p_d)/(p_s + p_d) for normal local loads; 1 for extreme ones", limits=(0.5, 1.0)
    ),
    "u_a": Option(0.0, "usage factor for one compressive stress; 0 takes eta_G", limits=_USAGE),
    "u_t": Option(0.0, "usage factor for shear; 0 takes the lower of 0.9 and eta_G", limits=_USAGE),
    "u_b": Option(
        0.0, "usage factor for combined stresses; 0 takes 1, or 0.95 eta_G if eta_G is under 1", limits=_USAGE
    ),
    "accept_elastic_buckling": Option(
        False, "count the strength of a plate after it has buckled elastically"
    ),
    "double_bottom": Option(False, "all plating is a double bottom's: c times 1.1, and u_a 0.9 unless given"),
    "hollow_profiles": Option(False, "aluminium U stiffeners enclose enough area for c = 2.5"),
    "girder_span": Option(
        0.0, "span in mm of the girders that carry the stiffeners; 0 takes each from the mesh"
    ),
    "girder_inertia": Option(0.0, "their moment of inertia in mm4, with the effective flange"),
    "girder_spacing": Option(0.0, "their spacing in mm; 0 takes each stiffener's span"),
    "von_mises_stress": Option(
        180.0,
        "limit in MPa, before the material factor; those of normal and shear stress follow it",
        limits=(90.0, 500.0),
    ),
    "aluminium_factor": Option(
        0.0,
        "material factor of the alloy, welded or not; 0 if it is not known",
        limits=(0.0, 10.0),
    ),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A value for each of `OPTIONS`."""

    eta_G: float
    u_a: float
    u_a_in_double_skin: float
    u_t: float
    u_b: float
    accept_elastic_buckling: bool
    double_bottom: bool
    hollow_profiles: bool
    girder_span: float
    girder_inertia: float
    girder_spacing: float
    von_mises_stress: float
    aluminium_factor: float


def settings_of(choices: Mapping[str, Choice]) -> Settings:
    """A usage factor that is left at 0 follows eta_G, or a lower eta_G would leave the plates untouched."""
    values: dict[str, Any] = {name: option.default for name, option in OPTIONS.items()} | dict(choices)
    eta_g = values["eta_G"]
    following = {
        "u_a": min(eta_g, 0.9 if values["double_bottom"] else 1.0),
        "u_t": min(eta_g, 0.9),
        "u_b": 0.95 * eta_g if eta_g < 1 else 1.0,
    }
    values["u_a_in_double_skin"] = values["u_a"] or min(eta_g, 0.9)
    values |= {name: values[name] or factor for name, factor in following.items()}
    settings = Settings(**values)
    if settings.girder_span or settings.girder_inertia or settings.girder_spacing:
        for name in ("girder_span", "girder_inertia"):
            if not values[name]:
                message = f"the girder check needs girder_span and girder_inertia, but {name} is not given"
                raise RuleInputError(message, field=name)
    return settings
