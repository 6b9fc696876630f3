"""The checks that every rule set makes of its input."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.sections import LOWEST_BULB
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import PanelSet
from fepost.rules.shapes import Profile, Stiffeners


def given_or(given: Floats, otherwise: Floats | float) -> Floats:
    """The given values, with `otherwise` in place of NaN."""
    return np.where(np.isnan(given), otherwise, given)


def validated(panels: PanelSet) -> PanelSet:
    """`panels` with a stiffener and a curvature for each plate; a single one serves all plates."""
    for name, table in vars(panels).items():
        if len(table) not in (1, len(panels)):
            raise RuleInputError(f"there are {len(panels)} plates but {len(table)} rows of {name}")
    panels = PanelSet(**{name: table.broadcast(len(panels)) for name, table in vars(panels).items()})
    refuse_impossible(panels.stiffeners)
    return panels


def refuse_impossible(stiffeners: Stiffeners) -> None:
    """Raise `RuleInputError` for a size that no stiffener can have. NaN passes."""
    profile, hw, bf, refuse = stiffeners.profile, stiffeners.hw, stiffeners.bf, stiffeners.refuse
    present, is_u = profile != Profile.NONE, profile == Profile.U
    flanged = is_u | (profile == Profile.ANGLE) | (profile == Profile.TEE)
    for applies, names, remark in (
        (present, ("hw", "tw", "span", "yield_stress", "safety_factor", "tripping_span"), ""),
        (flanged, ("bf", "tf"), " for a profile with a flange"),
        (is_u, ("u_inside", "u_between"), ""),
    ):
        for name in names:
            size = getattr(stiffeners, name)
            refuse(name, applies & ((size <= 0) | np.isinf(size)), f"positive and finite{remark}")
    refuse("hw", (profile == Profile.BULB) & (hw <= LOWEST_BULB), f"above {LOWEST_BULB} mm for a bulb")
    off_flange = (stiffeners.overhang < 0) | (stiffeners.overhang > bf)
    refuse("overhang", (profile == Profile.ANGLE) & off_flange, "from 0 to the flange's breadth")
    lean = np.abs(np.where(is_u, stiffeners.u_inside, np.nan) - bf) / 2
    refuse("hw", hw <= lean, "long enough to reach from the plating to the U's face")
