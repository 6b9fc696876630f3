"""The utilisation scale: blues up to the limit, orange and red beyond it, grey for not assessed.

Blue against orange survives the common colour-vision deficiencies, and lightness jumps at the limit.
"""

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results.findings import Status, status_of

BAND_TOPS = (0.2, 0.4, 0.6, 0.8, 1.0, 1.2)
PASSING = ("#c6edff", "#93d3fa", "#5fb1ee", "#3786d6", "#1a55a8")  # saturated, or shade would turn them grey
FAILING = ("#ff9a00", "#e02800")
NOT_ASSESSED = "#8e8c89"
PALETTE = (*PASSING, *FAILING, NOT_ASSESSED)

INK, FAINT, GHOST = "#16222e", "#55616d", "#d5dbe1"
VERDICT_COLOURS = {Status.PASS: PASSING[-1], Status.FAIL: "#c42300", Status.NOT_ASSESSED: INK}
NO_VALUE, SELECTED, RECTANGLE = "#fbf6e6", "#ff2bd6", "#000000"
CREST, TROUGH = "#ffffff", "#39ff6a"  # the contours of a buckling mode, on a dark line
# Fields that say nothing of pass or fail keep clear of the utilisation's blue-to-orange scale.
SIGNED = ("#1b7837", "#5aae61", "#a6dba0", "#dff3d8", "#ecdcf0", "#c2a5cf", "#9970ab", "#762a83")
RISING = (
    *("#fde725", "#c2df23", "#86d549", "#52c569", "#2ab07f", "#1e9b8a"),
    *("#25858e", "#2d708e", "#38588c", "#433e85", "#482173", "#440154"),
)
DISTINCT = (
    *("#44aa99", "#ddcc55", "#aa4499", "#117733", "#ee99aa"),
    *("#5544bb", "#99dd77", "#882255", "#a6761d", "#c3aaf0"),
)


def rgb_bytes(colours: tuple[str, ...]) -> Ints:
    """The red, green and blue bytes (n, 3) of colours written as `#rrggbb`."""
    return np.array([list(bytes.fromhex(each[1:])) for each in colours], np.uint8)


def colour_band(utilisation: Floats, status: Ints | None = None) -> Ints:
    """The position in `PALETTE` of each utilisation. Given a `status`, only what has passed can be blue."""
    status = status_of(utilisation) if status is None else status
    band = np.searchsorted(BAND_TOPS, utilisation)
    band = np.where(status == Status.FAIL, np.maximum(band, len(PASSING)), band)
    unknown = (status == Status.NOT_ASSESSED) | (np.isnan(utilisation) & (status != Status.FAIL))
    return np.where(unknown, PALETTE.index(NOT_ASSESSED), band).astype(np.uint8)
