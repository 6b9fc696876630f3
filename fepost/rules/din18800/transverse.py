"""Stiffeners on a plate's short edge (BKI Naval Sec.4 F.3; Veritas III 7.10.6.30 and 32)."""

import numpy as np

from fepost.rules.common.validation import validated
from fepost.rules.din18800.plate import PreparedPlates
from fepost.rules.din18800.rule_set import Din18800
from fepost.rules.din18800.stiffener import Layout, PreparedStiffeners, StiffenerResult, loads_on
from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import PanelSet
from fepost.rules.members import Plates, Stresses
from fepost.rules.shapes import Curvature, Ends, Profile, Stiffeners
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
    """eta and mode of a transverse stiffener for each plate.

    It spans `breadths` times b, and crosses longitudinals of `longitudinal_area` mm2 each, which keep it from
    tripping. With continuous ends it is partly fixed (c_s = 2), else simply supported.
    """
    if breadths < 1 or longitudinal_area < 0:
        raise RuleInputError("breadths must be at least 1, and longitudinal_area at least 0")
    if np.isin(stiffeners.profile, (Profile.NONE, Profile.U)).any():
        raise RuleInputError("a transverse stiffener must be a flat bar, bulb, angle or tee", field="profile")
    if len(stresses) not in (1, len(plates)):
        raise RuleInputError(f"there are {len(plates)} plates but {len(stresses)} rows of stresses")
    panels = validated(PanelSet(plates=plates, stiffeners=stiffeners, curvature=Curvature()))
    stiffeners, stresses, book = panels.stiffeners, stresses.broadcast(len(plates)), rules.book
    span, is_sniped = breadths * plates.b, stiffeners.ends != Ends.CONTINUOUS
    c_s, is_wide = np.where(is_sniped, 1.0, 2.0), plates.a >= 0.5 * span
    layout = Layout(
        span=span,
        spacing=plates.a,
        plate_breadth=plates.a,
        is_simply_supported=is_sniped,
        moment=1 / (8 * c_s),
        deflection=5 / (384 * c_s**2),
        m1=np.where(is_wide, 0.37, 0.49),
        m2=np.where(is_wide, 1.96, 1.47) / breadths**2,
        c_s=c_s,
        crossing_area=longitudinal_area / plates.b,
    )
    kappa_y = PreparedPlates(plates, panels.curvature, book).check(stresses).kappa_y
    prepared = PreparedStiffeners(plates, stiffeners, layout, book, trace)
    return prepared.check(loads_on(stresses, book, is_longitudinal=False), kappa_y)
