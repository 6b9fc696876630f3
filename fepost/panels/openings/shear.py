"""What several openings cost a panel in shear. Its buckle runs through them, which no strip shows."""

import numpy as np

from fepost.model.arrays import Floats
from fepost.panels.graph import least_by, marked, max_by, total_by
from fepost.panels.openings.boxes import Boxes
from fepost.panels.structure import Rectangles

CASE_17_LIMIT = 0.7  # of each side


def shear_factors(webs: Rectangles, boxes: Boxes) -> Floats:
    """Per web, the factor on its shear that matches case 17 with one opening for all its free ones.

    A slender plate's capacity goes with the root of K. A factor also serves the books that lack the case.
    """
    count, is_free = len(webs), ~boxes.is_reinforced
    web, low, high = boxes.web[is_free], boxes.low[is_free], boxes.high[is_free]
    left = np.ones(count)
    for start, end, side in ((low.real, high.real, webs.a), (low.imag, high.imag, webs.b)):
        extent = max_by(web, end, count) - least_by(web, start, count)
        size = np.minimum(np.sqrt(total_by(web, (end - start) ** 2, count)), extent)
        left *= 1 - np.clip(size / side, 0, CASE_17_LIMIT)
    has_several = (np.bincount(boxes.web, minlength=count) > 1) & marked(count, web)
    return np.where(has_several, 1 / np.sqrt(left), 1.0)
