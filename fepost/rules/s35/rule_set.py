"""UR S35 as a `RuleSet`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.interface import Kind, PanelCheck, PanelSet, PillarResult
from fepost.rules.s35 import acceptance, u_stiffeners
from fepost.rules.s35.buckling_factors import STIFFENER_RESTRAINT, f_long
from fepost.rules.s35.effective_section import FLAT_BAR_FLOOR, case_1_reduction, flat_bar_share
from fepost.rules.s35.modes import PANEL_MODES
from fepost.rules.s35.panel import PreparedPanels, validated
from fepost.rules.s35.pillars import PILLAR_MODES, check_pillars
from fepost.rules.s35.prepared_stiffeners import prepare_stiffeners
from fepost.rules.s35.profiles import Profile
from fepost.rules.s35.sections import refuse_impossible
from fepost.rules.shapes import Ends, Pillars, Stiffeners
from fepost.rules.shapes import Profile as Shape
from fepost.rules.trace import Trace

_RESTRAINT = np.array([STIFFENER_RESTRAINT.get(shape.name.lower(), 0.0) for shape in Shape])

_FLOORED = (
    "A flat bar is so deep for its spacing that the rule leaves almost none of its thickness under "
    f"compression; {FLAT_BAR_FLOOR:.0%} is counted."
)
_CUT = "A stiffener's flange is too slender to count in full; the outstand that the rule allows is counted."
_NO_HATCH = "The rule gives the factors of U stiffeners for hatch covers only; they are used as they stand."


@dataclass(frozen=True)
class S35:
    """The method in one society's edition."""

    profile: Profile
    modes = PANEL_MODES + PILLAR_MODES
    girder_restraint = 1.4

    @property
    def name(self) -> str:
        return self.profile.name

    @property
    def title(self) -> str:
        return self.profile.title

    @property
    def criteria(self) -> Mapping[str, str]:
        return acceptance.criteria(self.name)

    @property
    def safety_factor(self) -> float:
        return self.profile.safety_factor

    def allowable(self, criterion: str, kind: Kind) -> float:
        return acceptance.allowable(self.name, criterion, kind)

    def edge_restraint(self, stiffeners: Stiffeners, t: Floats) -> Floats:
        """BKI Table 3.11. A stiffener that is sniped, or of unknown size, restrains nothing."""
        t = np.atleast_1d(t)
        if len(stiffeners) == 1:
            stiffeners = stiffeners.broadcast(len(t))
        refuse_impossible(stiffeners)
        t = np.broadcast_to(np.where(t > 0, t, np.nan), len(stiffeners))
        restraint = f_long(_RESTRAINT[stiffeners.profile], stiffeners.tw, t)
        if (rows := np.flatnonzero(stiffeners.profile == Shape.U)).size:
            u = stiffeners.take(rows)
            restraint[rows] = u_stiffeners.f_long(u.u_inside, u.u_between, u.tw, t[rows])
        return np.where(stiffeners.ends == Ends.CONTINUOUS, np.fmax(restraint, 1), 1.0)

    def prepare(self, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
        return PreparedPanels(panels, self.profile, trace)

    def warnings(self, panels: PanelSet) -> list[tuple[Bools, str]]:
        """Only those that concern at least one row."""
        panels = validated(panels)
        rows = np.flatnonzero(panels.stiffeners.profile != Shape.NONE)
        stiffened = panels.take(rows)
        stiffeners = prepare_stiffeners(stiffened.plates, stiffened.stiffeners, self.profile)
        # Uniform compression leaves the least of the plating.
        least_c_x = case_1_reduction(stiffeners.yield_ratio, np.ones(len(rows)))
        found = []
        for applies, text in (
            (flat_bar_share(stiffeners, least_c_x) < FLAT_BAR_FLOOR, _FLOORED),
            (stiffeners.is_cut, _CUT),
            ((stiffened.stiffeners.profile == Shape.U) & (self.name != "bki-hatch"), _NO_HATCH),
        ):
            if applies.any():
                concerned = np.zeros(len(panels), bool)
                concerned[rows] = applies
                found.append((concerned, text))
        return found

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        result = check_pillars(pillars, sigma, self.profile, trace and trace.under("Pillar"))
        mode = np.where(np.isnan(result.eta_act), 0, result.mode + len(PANEL_MODES))
        return PillarResult(eta_act=result.eta_act, mode=mode.astype(np.int8))
