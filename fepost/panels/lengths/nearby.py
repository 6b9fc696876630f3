"""The points of a panel that lie near a place in it."""

from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from fepost.model.arrays import Floats, Ints

_APART = 1e9  # mm between panels, along a fourth axis


def within(
    panel: Ints, centre: Floats, radius: Floats, point_panel: Ints, point: Floats
) -> tuple[Ints, Ints]:
    """Each centre with every point of its panel within its radius: their positions, by centre."""
    tree = KDTree(np.column_stack([point, _APART * point_panel]))
    near = tree.query_ball_point(np.column_stack([centre, _APART * panel]), radius)
    of = np.repeat(np.arange(len(near)), np.fromiter(map(len, near), np.intp))
    return of, np.fromiter(chain.from_iterable(near), np.intp)
