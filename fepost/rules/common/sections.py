"""The cross-section of a stiffener as the rule books idealise it."""

import numpy as np

from fepost.rules.arrays import Floats

LOWEST_BULB = 18.4  # mm; the equivalent flange has no thickness at this height


def bulb_as_angle(height: Floats, tw: Floats) -> tuple[Floats, Floats, Floats]:
    """h_w, b_f and t_f of the angle that stands for a bulb of this full height (S35 Sec.5, 2.3). In mm."""
    tf = height / 9.2 - 2
    widening = np.where(height <= 120, 1.1 + (120 - height) ** 2 / 3000, 1.0)
    return height - tf, widening * (tw + height / 6.7 - 2), tf
