"""The limit of flat bars that both of the Veritas Register's methods for hatch covers have."""

import numpy as np

from fepost.rules.interface import MemberTable, Requirement


def flat_bar_requirement(stiffeners: MemberTable, clause: str) -> Requirement:
    """h_w/t_w of a flat bar is at most 15 sqrt(235/R_eH) (Veritas III 7.10.6.18, 7.13.10). In mm and MPa."""
    is_flat = (stiffeners["role"] == "stiffener") & (stiffeners["profile"] == "flat")
    own = stiffeners["yield_stiffener"]
    least = stiffeners["hw"] / (15 * np.sqrt(235 / np.where(np.isnan(own), stiffeners["yield"], own)))
    return Requirement("web thickness", clause, is_flat, least, stiffeners["tw"], is_mandatory=True)
