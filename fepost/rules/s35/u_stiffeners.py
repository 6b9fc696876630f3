"""The factors of closed U stiffeners, which the rule gives for hatch covers. They are dimensionless.

b1 is the plating inside the U and b2 that between two. `hw` is the slant breadth of a web, in mm.
"""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.shapes import Stiffeners


def breadths(stiffeners: Stiffeners, b: Floats) -> tuple[Floats, Floats]:
    """b1, and the breadth of the plate that is not the row's own (BKI Sec.3 F, 5.2.5). `b` is the nearer."""
    inside, between = stiffeners.u_inside, stiffeners.u_between
    is_inside = np.abs(b - inside) <= np.abs(b - between)
    unknown = 0 * (inside + between)
    return np.where(is_inside, b, inside) + unknown, np.where(is_inside, between, inside) + unknown


def f_long(b1: Floats, b2: Floats, tw: Floats, t: Floats) -> Floats:
    """F_long of both plates (BKI Sec.3 F, 5.2.5)."""
    return np.where(b2 < b1, 1.0, (1.55 - 0.55 * b1 / b2) * (1 + 0.2 * (tw / t) ** 3))


def f_tran(b: Floats, other: Floats, hw: Floats, tw: Floats, t: Floats) -> Floats:
    """F_tran of the plate of breadth `b`, beside one of breadth `other` (BKI Sec.3 F, 5.2.5)."""
    f0 = np.minimum(b / other + 6 * b**2 * (tw / t) ** 3 / (np.pi**2 * hw * (b + other)), 6)
    return np.clip(3 - 0.08 * (f0 - 6) ** 2, 1, 2.25)


def d22_gain(b1: Floats, spacing: Floats, hw: Floats, tw: Floats, t: Floats) -> Floats:
    """The factor on the plating's bending stiffness across the stiffeners (BKI Sec.3 F, 5.2.5)."""
    return 1.2 + 4.8 * np.minimum(b1**2 / (hw * spacing), 1) * np.minimum(tw / t, 1) ** 3
