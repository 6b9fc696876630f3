"""The load at which a stiffener fails, in closed form.

With eta = 1/gamma, the failure condition gamma sigma_a + sigma_b + sigma_w = R_eH/S takes the form

    direct/eta + bow/(eta - overall) + twist/(eta - tripping) = 1

where `overall` and `tripping` are the etas of elastic buckling. Only `direct` may be negative.
The root that counts is the largest. It is never below either of those etas, and is 0 if nothing fails.
"""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import TINY


def without_twist(direct: Floats, bow: Floats, overall: Floats) -> Floats:
    """eta of plate induced failure, the larger root of a quadratic (S35 Sec.5, 2.3)."""
    gap = direct + bow - overall
    return overall + (gap + np.sqrt(gap**2 + 4 * bow * overall)) / 2


def with_twist(direct: Floats, bow: Floats, overall: Floats, twist: Floats, tripping: Floats) -> Floats:
    """eta of stiffener induced failure, the largest of a cubic's three real roots (S35 Sec.5, 2.3)."""
    # Viete's solution of eta^3 - 3 mean eta^2 + pairs eta - triple = 0.
    mean = (overall + tripping + direct + bow + twist) * (1 / 3)
    pairs = overall * tripping + direct * (overall + tripping) + bow * tripping + twist * overall
    triple = direct * (overall * tripping)
    square = np.maximum(mean**2 - 1 / 3 * pairs, 0)
    spread = np.sqrt(square)
    cosine = (mean * mean**2 + (triple - mean * pairs) / 2) / (square * spread + TINY)
    angle = 1 / 3 * np.arccos(np.clip(cosine, -1, 1))
    root = mean + 2 * spread / np.sqrt(1 + np.tan(angle) ** 2)  # numpy's cosine takes three times as long
    # Beside a double root only half the digits are right: keep that noise from passing a pole or 0.
    pole = np.maximum(overall, tripping)
    return np.maximum(root, pole) * ((pole > 0) | (direct > 0))
