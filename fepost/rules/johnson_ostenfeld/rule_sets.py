"""`kr-hslc` and `hatch-s21` as `RuleSet`s."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import nan
from typing import ClassVar, Self

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.blockwise import blockwise_check
from fepost.rules.common.validation import refuse_impossible
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import (
    Choice,
    Conventions,
    GirderLimit,
    Kind,
    MemberTable,
    Option,
    PanelCheck,
    PanelSet,
    PillarResult,
    PressureLimit,
    Requirement,
    StressLimit,
)
from fepost.rules.johnson_ostenfeld import cautions, craft_options, hatch, limits
from fepost.rules.johnson_ostenfeld.beams import Beams, beams_of
from fepost.rules.johnson_ostenfeld.cautions import Cautions
from fepost.rules.johnson_ostenfeld.craft_formulae import (
    ANNEX,
    PLATING_SHARE,
    girder_allowable,
    girder_stress,
)
from fepost.rules.johnson_ostenfeld.craft_pillars import check_pillars
from fepost.rules.johnson_ostenfeld.craft_plates import CraftPlates
from fepost.rules.johnson_ostenfeld.craft_stiffeners import CraftStiffeners
from fepost.rules.johnson_ostenfeld.inputs import as_checked, is_aluminium, is_steel, loads_of, safety_factors
from fepost.rules.johnson_ostenfeld.modes import MODES
from fepost.rules.johnson_ostenfeld.panel import PlateCheck, PreparedPanels, StiffenerCheck
from fepost.rules.members import Stresses
from fepost.rules.shapes import Pillars, Profile, Stiffeners
from fepost.rules.trace import Trace

# c (KR Annex 3-2, (4)(A); VRS 7.13.9)
_C = {Profile.FLAT: 1.05, Profile.BULB: 1.10, Profile.ANGLE: 1.21, Profile.TEE: 1.21}
_RESTRAINT = np.array([_C.get(profile, 1.0) for profile in Profile])
_BEAM_STRESSES = (
    "the bending and shear of girders modelled as beams, a stiffener's local and global stress together"
)


@dataclass(frozen=True)
class _JohnsonOstenfeld(ABC):
    """The usage factors are inside eta, so there is one criterion, and it allows 1."""

    choices: tuple[tuple[str, Choice], ...] = ()

    name: ClassVar[str]
    clause: ClassVar[str]
    options: ClassVar[Mapping[str, Option]]
    criteria: ClassVar[Mapping[str, str]] = {"general": "any load; the usage factors are inside eta"}
    modes: ClassVar[tuple[str, ...]] = MODES
    safety_factor: ClassVar[float] = 1.0
    covers_aluminium: ClassVar[bool]
    _kinds: ClassVar[tuple[Kind, ...]]
    _other_material: ClassVar[str]

    @abstractmethod
    def plate_check(self, panels: PanelSet, trace: Trace | None) -> PlateCheck: ...

    @abstractmethod
    def stiffener_check(self, panels: PanelSet, trace: Trace | None) -> StiffenerCheck: ...

    def _refuse_unknown(self, criterion: str) -> None:
        if criterion not in self.criteria:
            message = f"criterion must be one of {', '.join(self.criteria)}, but is {criterion!r}"
            raise RuleInputError(message, field="criterion")

    def configured(self, criterion: str, choices: Mapping[str, Choice]) -> Self:
        self._refuse_unknown(criterion)
        for name in choices.keys() - self.options.keys():
            message = f"{self.name} has no option {name!r}; it has {', '.join(self.options)}"
            raise RuleInputError(message, field=name)
        return replace(self, choices=tuple(sorted({**dict(self.choices), **choices}.items())))

    def allowable(self, criterion: str, kind: Kind) -> float:
        self._refuse_unknown(criterion)
        return 1.0 if kind in self._kinds else nan

    def edge_restraint(self, stiffeners: Stiffeners, t: Floats) -> Floats:
        """c, which raises the buckling stress across the stiffeners. It goes by the profile alone."""
        refuse_impossible(stiffeners)
        return _RESTRAINT[stiffeners.profile] * np.ones(np.shape(t))

    def prepare(self, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
        panels = as_checked(panels, self._covers(panels))
        return blockwise_check(panels, lambda rows, record: PreparedPanels(rows, self, record).check, trace)

    def _covers(self, panels: PanelSet) -> Bools:
        modulus = panels.plates.youngs_modulus
        return is_steel(modulus) | (is_aluminium(modulus) & self.covers_aluminium)

    def _beams(self, panels: PanelSet, plating_share: float = 1.0) -> Beams:
        """NaN where a row has no stiffener, or is outside the book."""
        panels = as_checked(panels, self._covers(panels))
        return beams_of(panels.plates, panels.stiffeners, plating_share)

    def _warnings(self, given: PanelSet, panels: PanelSet, own: Cautions) -> Cautions:
        other = (~self._covers(given), self._other_material)
        return _occurring([other, *cautions.of_both(panels), *_of_checked(panels, own)])


def _occurring(found: Cautions) -> Cautions:
    return [(rows, text) for rows, text in found if rows.any()]


def _of_checked(panels: PanelSet, found: Cautions) -> Cautions:
    return _occurring([(rows & ~np.isnan(panels.plates.youngs_modulus), text) for rows, text in found])


@dataclass(frozen=True)
class LightCraft(_JohnsonOstenfeld):
    name = "kr-hslc"
    title = "Korean Register, high speed and light craft"
    source = (
        "Korean Register, Rules and Guidance for the Classification of High Speed and Light Crafts (2023), "
        "Guidance Pt 3, Annex 3-2, and Rules Pt 3 Ch 3 802: plates, stiffeners, girders and pillars of steel "
        "or aluminium"
    )
    is_legacy = False
    clause = f"{ANNEX}, (1)"
    options = craft_options.OPTIONS
    girder_restraint = 1.0  # the book has no c for a girder
    conventions = Conventions(
        peak_stress_clause=f"{ANNEX}, (4)(A)(b)",
        tells_double_bottom=True,
        not_checked=(f"{_BEAM_STRESSES}, and the bending of plating (KR Annex 3-1)",),
    )
    covers_aluminium = True
    _kinds = (Kind.PLATE, Kind.PILLAR, Kind.STRUT)
    _other_material = "By its Young's modulus a plate is neither steel nor aluminium; it is not assessed."

    def __post_init__(self) -> None:
        craft_options.settings_of(dict(self.choices))  # refuses half a girder at once

    @property
    def settings(self) -> craft_options.Settings:
        return craft_options.settings_of(dict(self.choices))

    @property
    def factors(self) -> Mapping[str, str]:
        settings = self.settings
        twist = "; 0.80 eta_G in torsion" if settings.accept_elastic_buckling else ""
        return {
            **{name: f"{getattr(settings, name):g}" for name in ("eta_G", "u_a", "u_t", "u_b")},
            "stiffeners": f"0.85 eta_G{twist}",
            "girders": "steel 0.85 eta_G; aluminium 0.75",
            "pillars": "steel eta_G; aluminium 0.85 eta_G",
        }

    def plate_check(self, panels: PanelSet, trace: Trace | None) -> PlateCheck:
        return CraftPlates(panels.plates, panels.stiffeners, self.settings, trace)

    def stiffener_check(self, panels: PanelSet, trace: Trace | None) -> StiffenerCheck:
        return CraftStiffeners(panels.plates, panels.stiffeners, self.settings, trace)

    def von_mises_limit(self, yield_stress: Floats, youngs_modulus: Floats) -> Floats:
        """Annex 3-1, Tables 3.2 and 3.4. A steel between two grades counts as the lower one."""
        settings, r, modulus = self.settings, np.asarray(yield_stress, float), np.asarray(youngs_modulus)
        return settings.von_mises_stress * limits.material_gain(r, modulus, settings.aluminium_factor or nan)

    def stress_limits(self, duty: Ints, yield_stress: Floats, youngs_modulus: Floats) -> list[StressLimit]:
        return limits.craft_stress_limits(duty, yield_stress, youngs_modulus, self.settings)

    def girder_limit(self, panels: PanelSet, span: Floats, inertia: Floats) -> GirderLimit | None:
        """None where the options give the girders, whose check is then inside eta."""
        if self.settings.girder_span:
            return None
        beams = self._beams(panels, PLATING_SHARE)
        allowed = girder_allowable(
            beams, girder_stress(beams, span, beams.span, inertia), self.settings.eta_G
        )
        return GirderLimit(f"{ANNEX}, (8)(A)", allowed / safety_factors(panels)[1])

    def pressure_limit(self, panels: PanelSet) -> PressureLimit:
        beams = self._beams(panels)
        stresses = limits.craft_stiffener_limits(beams, self.settings)
        return PressureLimit("KR Annex 3-1", limits.bearable_pressure(beams, *stresses))

    def warnings(self, panels: PanelSet) -> Cautions:
        """Only those that concern at least one row."""
        checked = as_checked(panels, self._covers(panels))
        return self._warnings(panels, checked, cautions.of_craft(checked))

    def stress_warnings(self, panels: PanelSet, stresses: Stresses) -> Cautions:
        """As `warnings`, for those that depend on the load."""
        panels = as_checked(panels, self._covers(panels))
        mean = loads_of(stresses, stresses.sigma_x_mean, safety_factors(panels)[1])
        return _of_checked(panels, cautions.of_loaded_craft(panels, mean, self.settings.eta_G))

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        return check_pillars(pillars, sigma, self.settings.eta_G, trace and trace.under("Pillar"))


@dataclass(frozen=True)
class HatchCovers(_JohnsonOstenfeld):
    name = "hatch-s21"
    title = "Hatch covers of bulk, ore and combination carriers"
    source = (
        "Veritas Register of Shipping, Rules for the Classification and Construction of Seagoing Ships, "
        "Part III (2024), 7.13.9 to 7.13.11: plating, stiffeners and girder webs of steel hatch covers "
        "outside the Common Structural Rules"
    )
    is_legacy = True
    clause = "VRS 7.13.9 to 7.13.11"
    options: ClassVar[Mapping[str, Option]] = {
        "mean": Option(False, "take the mean stress across the stiffeners, not the peak"),
        "square": Option(False, "take each web panel as square, as for girders across the stiffeners"),
    }
    factors: ClassVar[Mapping[str, str]] = {"usage": "0.8 of each critical stress"}
    girder_restraint = 1.3
    conventions = Conventions(
        net_model_clause="VRS 7.13.4",
        peak_stress_clause=hatch.PLATING,
        checks_web_compression=False,
        not_checked=(f"{_BEAM_STRESSES} (VRS 7.13.4)",),
    )
    covers_aluminium = False
    _kinds = (Kind.PLATE,)
    _other_material = "By its Young's modulus a plate is not steel; it is not assessed."

    def _is_on(self, option: str) -> bool:
        return bool(dict(self.choices).get(option))

    def plate_check(self, panels: PanelSet, trace: Trace | None) -> PlateCheck:
        mean, square = self._is_on("mean"), self._is_on("square")
        return lambda loads: hatch.check_plates(panels.plates, loads, trace, mean=mean, square=square)

    def stiffener_check(self, panels: PanelSet, trace: Trace | None) -> StiffenerCheck:
        return hatch.HatchStiffeners(panels.plates, panels.stiffeners, trace)

    def von_mises_limit(self, yield_stress: Floats, youngs_modulus: Floats) -> Floats:
        """The book limits normal and shear stress apart (7.13.4), and has none for von Mises stress."""
        return np.full(np.broadcast(yield_stress, youngs_modulus).shape, nan)

    def stress_limits(self, duty: Ints, yield_stress: Floats, youngs_modulus: Floats) -> list[StressLimit]:
        return limits.hatch_stress_limits(yield_stress)

    def pressure_limit(self, panels: PanelSet) -> PressureLimit:
        beams = self._beams(panels)
        return PressureLimit(
            "VRS 7.13.4", limits.bearable_pressure(beams, *limits.hatch_stiffener_limits(beams))
        )

    def slenderness_requirements(self, member: str, table: MemberTable) -> list[Requirement]:
        return limits.hatch_requirements(member, table)

    def warnings(self, panels: PanelSet) -> Cautions:
        """Only those that concern at least one row."""
        checked = as_checked(panels, self._covers(panels))
        own = cautions.of_hatch(checked, square=self._is_on("square"))
        return self._warnings(panels, checked, own) + _occurring(cautions.of_flanges(checked))

    def stress_warnings(self, panels: PanelSet, stresses: Stresses) -> Cautions:
        """As `warnings`, for those that depend on the load."""
        panels = as_checked(panels, self._covers(panels))
        peak = loads_of(stresses, stresses.sigma_x, safety_factors(panels)[0])
        return _of_checked(panels, cautions.of_loaded_hatch(panels, peak, mean=self._is_on("mean")))

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        """The book has no pillars."""
        count = np.size(sigma) if len(pillars) == 1 else len(pillars)
        return PillarResult(eta_act=np.full(count, nan), mode=np.zeros(count, np.int8))


KR_HSLC = LightCraft()
HATCH_S21 = HatchCovers()
