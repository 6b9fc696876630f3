"""Stiffeners on a plate's short edge (BKI Naval Sec.4 F.3; Veritas III 7.10.6.30 and 32)."""

from dataclasses import replace

import numpy as np

from fepost.rules.common.validation import validated
from fepost.rules.din18800.plate import PreparedPlates
from fepost.rules.din18800.rule_set import Din18800
from fepost.rules.din18800.stiffener import PreparedStiffeners, StiffenerResult
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import PanelSet
from fepost.rules.members import Plates, Stresses
from fepost.rules.shapes import Curvature, Profile, Stiffeners
from fepost.rules.trace import Trace


def check_transverse(
    rules: Din18800,
    plates: Plates,
    stiffeners: Stiffeners,
    stresses: Stresses,
    *,
    breadths: int = 1,
    longitudinal_area: float = 0.0,
    trace: Trace | None = None,
) -> StiffenerResult:
    """The buckling check of a stiffener on a short edge of each plate: its `eta` and its `mode`
    (BKI Naval Sec.4 F.3; Veritas III 7.10.6.28).

    Parameters
    ----------
    rules
        `BKI_NAVAL` or `HATCH_S21A`.
    plates, stiffeners, stresses
        In mm and MPa. A continuous stiffener is partly fixed (c_s = 2), any other simply supported.
    breadths
        How many plate breadths b the stiffener spans.
    longitudinal_area
        The area in mm2 of each longitudinal that it crosses. Any such keeps it from tripping.
    trace
        Receives each step of the check.

    Examples
    --------
    >>> from fepost.rules.din18800 import BKI_NAVAL
    >>> plates = Plates(a=2400, b=600, t=8, yield_stress=355)
    >>> bar = Stiffeners(profile=Profile.FLAT, hw=100, tw=10)
    >>> check_transverse(BKI_NAVAL, plates, bar, Stresses(sigma_y=40)).eta.round(2)
    array([0.21])
    """
    if breadths < 1 or longitudinal_area < 0:
        raise RuleInputError("breadths must be at least 1, and longitudinal_area at least 0")
    if np.isin(stiffeners.profile, (Profile.NONE, Profile.U)).any():
        raise RuleInputError("a transverse stiffener must be a flat bar, bulb, angle or tee", field="profile")
    if len(stresses) not in (1, len(plates)):
        raise RuleInputError(f"there are {len(plates)} plates but {len(stresses)} rows of stresses")
    panels = validated(PanelSet(plates=plates, stiffeners=stiffeners, curvature=Curvature()))
    stresses, book = stresses.broadcast(len(plates)), rules.book
    across = replace(
        panels.stiffeners, span=breadths * plates.b, is_transverse=True, crossing_area=longitudinal_area
    )
    plate = PreparedPlates(plates, panels.curvature, book).check(stresses)
    return PreparedStiffeners(plates, across, book, trace).check(stresses, plate.kappa_x, plate.kappa_y)
