"""The load at which a stiffener fails, in closed form.

With eta = 1/gamma, the failure condition of S35 Sec.5, 2.3 takes the form

    direct/eta + bow/(eta - overall) + twist/(eta - tripping) = 1

where `overall` and `tripping` are the etas of elastic buckling. Only `direct` may be negative.
The root that counts is the largest. It is never below either of those etas, and is 0 if nothing fails.
"""

import numpy as np

from fepost.rules.arrays import Floats, at_least, product
from fepost.rules.common.bounds import TINY


def without_twist(direct: Floats, bow: Floats, overall: Floats) -> Floats:
    """The larger root of the quadratic."""
    gap = direct + bow
    gap -= overall
    # overall + (gap + sqrt(gap^2 + 4 bow overall))/2
    root = product(bow, overall, 4)
    root += gap * gap
    np.sqrt(root, out=root)
    root += gap
    root *= 0.5
    root += overall
    return root


def with_twist(direct: Floats, bow: Floats, overall: Floats, twist: Floats, tripping: Floats) -> Floats:
    """The largest root of the cubic. All three are real, so the trigonometric solution serves."""
    # The cubic is eta^3 - 3 mean eta^2 + pairs eta - triple = 0.
    poles = overall + tripping
    mean = poles + direct
    mean += bow
    mean += twist
    mean *= 1 / 3
    pairs = overall * tripping
    triple = direct * pairs
    pairs += direct * poles
    pairs += bow * tripping
    pairs += twist * overall

    # spread^2 = mean^2 - pairs/3, and cosine = (mean^3 + (triple - mean pairs)/2)/spread^3.
    square = mean * mean
    cosine = triple
    cosine -= mean * pairs
    cosine *= 0.5
    cosine += mean * square
    pairs *= 1 / 3
    square -= pairs
    cube = at_least(square, 0)
    spread = np.sqrt(cube)
    cube *= spread
    cube += TINY
    cosine /= cube

    root = np.divide(spread, _half_secant_of_third(cosine), out=spread)
    root += mean
    # Beside a double root only half the digits are right: keep that noise from passing a pole or 0.
    np.maximum(root, overall, out=root)
    np.maximum(root, tripping, out=root)
    root *= (poles > 0) | (direct > 0)
    return root


def _half_secant_of_third(cosine: Floats) -> Floats:
    """1/(2 cos(arccos(cosine)/3)) in place, by way of the tangent, which numpy vectorises."""
    value = cosine.clip(-1.0, 1.0, out=cosine)
    np.arccos(value, out=value)
    value *= 1 / 3
    np.tan(value, out=value)
    value *= value
    value += 1
    value *= 0.25
    return np.sqrt(value, out=value)
