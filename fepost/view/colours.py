"""The utilisation scale: blues up to the limit, orange and red beyond it, grey for not assessed.

Blue against orange survives the common colour-vision deficiencies, and lightness jumps at the limit.
"""

import numpy as np

from fepost.assess.findings import Status
from fepost.model.arrays import Floats, Ints

BAND_TOPS = (0.2, 0.4, 0.6, 0.8, 1.0, 1.2)
PASSING = ("#c6edff", "#93d3fa", "#5fb1ee", "#3786d6", "#1a55a8")  # saturated, or shade would turn them grey
FAILING = ("#ff9a00", "#e02800")
NOT_ASSESSED = "#8e8c89"
PALETTE = (*PASSING, *FAILING, NOT_ASSESSED)


def colour_band(utilisation: Floats, status: Ints) -> Ints:
    """Positions in `PALETTE`. Only what has passed can be blue."""
    band = np.searchsorted(BAND_TOPS, utilisation)
    band = np.where(status == Status.FAIL, np.maximum(band, len(PASSING)), band)
    unknown = (status == Status.NOT_ASSESSED) | (np.isnan(utilisation) & (status != Status.FAIL))
    return np.where(unknown, PALETTE.index(NOT_ASSESSED), band).astype(np.uint8)
