"""The array types used throughout, and the expansion of ranges of integers."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]
Names = NDArray[np.str_]


def expand_ranges(first: Ints | int, count: Ints) -> tuple[Ints, Ints]:
    """For runs of `count` integers from `first`: the run that each integer is in, and the integers."""
    rows = np.repeat(np.arange(len(count)), count)
    return rows, (first - np.cumsum(count) + count)[rows] + np.arange(len(rows))
