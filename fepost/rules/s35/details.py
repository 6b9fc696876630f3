"""BKI's limits on what keeps a primary member upright: web stiffeners, tripping brackets and edge stiffeners.

Net sizes in mm, stresses in MPa.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.s35.slenderness import yield_factor

FREE_FLANGE_AT_BOUNDARY, FREE_FLANGE_ELSEWHERE = 3000.0, 4000.0
"""The gaps between tripping brackets that are always allowed; the first on the envelope, tanks and holds."""


def inertia_along_web(length: Floats, area: Floats, u: Floats) -> Floats:
    """I in mm4 of a web stiffener along its primary member (BKI Sec.3 F, 2.4.2.2, Table 3.5).

    `area` is in mm2, with plating 0.8 s wide. The book prints 1.72 for the 0.72 of other copies of the table.
    """
    return 0.72 * (length / 1000) ** 2 * (area / 100) * u**2 * 1e4


def inertia_across_web(length: Floats, s: Floats, tw: Floats, yield_stress: Floats) -> Floats:
    """I in mm4 of a web stiffener across its primary member (BKI Sec.3 F, 2.4.2.2, Table 3.5).

    `tw` and `yield_stress` are those of the primary member's web.
    """
    l_m = length / 1000
    return (
        np.maximum(1.14e-5 * l_m * s**2 * tw * (2500 * l_m / s - s / (500 * l_m)) * yield_stress / 235, 0)
        * 1e4
    )


def tripping_bracket_gap(
    bf: Floats, flange_area: Floats, web_area: Floats, yield_stress: Floats, *, is_symmetric: Bools | bool
) -> Floats:
    """The gap in mm between tripping brackets that a flange's size allows (BKI Sec.3 F, 2.5.1.1)."""
    share = flange_area / (flange_area + web_area / 3)
    return 1000 * np.where(is_symmetric, 0.022, 0.033) * bf * np.sqrt(share) / yield_factor(yield_stress)


def unstiffened_tripping_bracket_thickness(edge_length: Floats) -> Floats:
    """t of a tripping bracket that needs no edge stiffener (BKI Sec.3 F, 2.5.1.2)."""
    return edge_length / 75


def hatch_girder_flange_breadth(depth: Floats, gap: Floats) -> Floats:
    """b_f of a hatch cover's girder, where nothing holds it sideways for over 3 m (BKI Sec.17 B.4.5.2)."""
    return np.where(gap > FREE_FLANGE_AT_BOUNDARY, 0.4 * depth, 0.0)
