"""UR S35 as a `RuleSet`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.interface import Kind, PanelCheck, PanelResult, PanelSet, PillarResult
from fepost.rules.members import Stresses
from fepost.rules.s35 import acceptance
from fepost.rules.s35.plate import check_prepared
from fepost.rules.s35.prepared import prepare_plates
from fepost.rules.s35.profiles import Profile
from fepost.rules.shapes import Pillars, Stiffeners
from fepost.rules.trace import Trace

MODES = (
    "",
    "plate biaxial",
    "plate longitudinal",
    "plate transverse",
    "plate shear",
    "plate yield",
    "curved plate",
    "overall",
    "stiffener SI",
    "stiffener PI",
)


@dataclass(frozen=True)
class S35:
    """The method in one society's edition. Stiffeners and pillars come out as not assessed."""

    profile: Profile
    modes = MODES
    girder_restraint = 1.4

    @property
    def name(self) -> str:
        return self.profile.name

    @property
    def title(self) -> str:
        return self.profile.title

    @property
    def criteria(self) -> Mapping[str, str]:
        return acceptance.CRITERIA

    @property
    def safety_factor(self) -> float:
        return self.profile.safety_factor

    def allowable(self, criterion: str, kind: Kind) -> float:
        return acceptance.allowable(criterion, list(acceptance.MemberKind)[kind])

    def edge_restraint(self, stiffeners: Stiffeners, t: Floats) -> Floats:
        return np.ones(len(t))

    def warnings(self, panels: PanelSet) -> list[tuple[Bools, str]]:
        return []

    def prepare(self, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
        plates = prepare_plates(panels.plates, self.profile, trace)

        def check(stresses: Stresses) -> PanelResult:
            plate = check_prepared(plates, stresses, trace)
            unknown = np.full(len(plate), np.nan)
            return PanelResult(
                eta_plate=plate.eta,
                eta_stiffener=unknown,
                eta_overall=unknown,
                eta_act=np.where(panels.stiffeners.profile > 0, np.nan, plate.eta),
                mode=plate.limit_state,
                stiffener_mode=np.zeros(len(plate), np.int8),
            )

        return check

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        return PillarResult(eta_act=np.full(len(pillars), np.nan), mode=np.zeros(len(pillars), np.int8))
