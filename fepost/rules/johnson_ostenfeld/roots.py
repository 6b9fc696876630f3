"""The root finder of the two limits that no formula gives outright."""

from collections.abc import Callable

import numpy as np

from fepost.rules.arrays import Floats


def rising_root(excess: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The zero of `excess`, which is at most 0 at `low` and at least 0 at `high`, both positive.

    False position with Anderson and Björck's weight: it keeps the bracket, and needs about six rounds.
    """
    kept, at_kept, last, at_last = low, excess(low), high, excess(high)
    for _ in range(60):
        rise = at_last - at_kept
        step = at_last * (last - kept) / np.where(rise == 0, np.inf, rise)
        if not (np.abs(step) > 1e-12 * last).any():
            return last - step
        new = last - step
        at_new = excess(new)
        crossed = (at_new < 0) != (at_last < 0)
        weight = 1 - at_new / np.where(at_last == 0, np.inf, at_last)
        at_kept = np.where(crossed, at_last, at_kept * np.where(weight > 0, weight, 0.5))
        kept, last, at_last = np.where(crossed, last, kept), new, at_new
    return np.minimum(kept, last)  # the lower end is the safe one for both callers
