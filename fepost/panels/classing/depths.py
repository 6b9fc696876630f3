"""How far a single skin web reaches between its supports, at each of its panels."""

import numpy as np

from fepost.model.arrays import Bools, Floats
from fepost.model.geometry import norm
from fepost.panels.classing.extents import Extent
from fepost.panels.classing.seams import Seams
from fepost.panels.graph import max_by
from fepost.panels.stiffeners.bands import nearest_within

_MOST_FREE = 0.1  # of a bay's rim


def web_depths(seams: Seams, bay: Extent, centroid: Floats, chosen: Bools) -> Floats:
    """Twice the greatest distance from a panel to the rim of its bay. Infinite if that has a free edge."""
    is_free = bay.is_rim & (seams.others == 0) & seams.is_bare & ~seams.is_held
    chosen = chosen & (seams.total(is_free, bay.label) < _MOST_FREE * bay.rim)
    depth = np.full(seams.count, np.inf)
    if chosen.any():
        rows, panel = np.flatnonzero(chosen[seams.panel]), np.flatnonzero(chosen)
        rim = rows[(bay.is_rim & ~is_free)[rows]]
        points = np.vstack([seams.middle[rows], centroid[panel]])
        owner, on_rim = np.append(seams.panel[rows], panel), seams.middle[rim]
        nearest = nearest_within(bay.label[seams.panel[rim]], on_rim, bay.label[owner], points)
        depth[panel] = 2 * max_by(owner, norm(points - on_rim[nearest]), seams.count)[panel]
    return depth
