"""Checks of arguments that `Assessment` and `mesh.fepost` share."""

import math
from numbers import Real

from fepost.model import InputError


def checked_threshold(threshold: object) -> float:
    """A utilisation to compare with. NaN is refused: nothing exceeds it, which would read as a pass."""
    if not isinstance(threshold, Real) or not math.isfinite(threshold):
        raise InputError(f"the threshold {threshold!r} is not a number", remedy="Give one such as 0.9.")
    return float(threshold)
