"""The load at which a stiffener fails, in closed form.

With eta = 1/gamma, the failure condition of S35 Sec.5, 2.3 takes the form

    direct/eta + bow/(eta - overall) + twist/(eta - tripping) = 1

where `overall` and `tripping` are the etas of elastic buckling. Only `direct` may be negative.
The root that counts is the largest. It is never below either of those etas, and is 0 if nothing fails.
"""

import numpy as np

from fepost.rules.arrays import Floats, at_least
from fepost.rules.s35.overall import TINY


def without_twist(direct: Floats, bow: Floats, overall: Floats) -> Floats:
    """The larger root of the quadratic."""
    gap = direct + bow - overall
    return overall + 0.5 * (gap + np.sqrt(gap * gap + 4 * bow * overall))


def with_twist(direct: Floats, bow: Floats, overall: Floats, twist: Floats, tripping: Floats) -> Floats:
    """The largest root of the cubic. All three are real, so the trigonometric solution serves."""
    poles, product = overall + tripping, overall * tripping
    mean = (poles + direct + bow + twist) * (1 / 3)
    pairs = product + direct * poles + bow * tripping + twist * overall
    square = mean * mean
    spread_squared = at_least(square - pairs * (1 / 3), 0)
    spread = np.sqrt(spread_squared)
    skew = mean * square + 0.5 * (direct * product - mean * pairs)
    cosine = (skew / (spread * spread_squared + TINY)).clip(-1.0, 1.0)
    # The cosine of a third of the angle, by way of the tangent, which numpy vectorises.
    root = mean + spread / np.sqrt(0.25 + 0.25 * np.tan(np.arccos(cosine) * (1 / 3)) ** 2)
    # Beside a double root only half the digits are right: keep that noise from passing a pole or 0.
    return np.maximum(root, np.maximum(overall, tripping)) * ((poles > 0) | (direct > 0))
