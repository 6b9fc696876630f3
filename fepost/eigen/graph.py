"""What is joined to what, and an order of the nodes that keeps the matrices narrow."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fepost.eigen.compiling import brief
from fepost.eigen.triangles import Triangles
from fepost.model.arrays import Floats, Ints

_NARROW = 10  # nodes; no other order would repay the search


def components(pairs: Ints, count: int) -> Ints:
    """For each of `count` items, the lowest of those that the pairs join it to.

    scipy takes longer to accept a graph of a panel's size than this takes to answer.
    """
    lowest = np.arange(count, dtype=np.int64)
    _join(np.array(pairs, np.int64, order="C"), lowest)
    return lowest


@brief
def _join(pairs: Ints, lowest: Ints) -> None:
    for pair in range(len(pairs)):
        first, second = pairs[pair, 0], pairs[pair, 1]
        while lowest[first] != lowest[second]:
            if lowest[first] < lowest[second]:
                first, second = second, first
            above = lowest[first]
            lowest[first] = lowest[second]
            first = above
    for item in range(len(lowest)):
        lowest[item] = lowest[lowest[item]]


def narrow_order(mesh: Triangles, places: Floats) -> Ints:
    """The nodes along the plate's length, or in reverse Cuthill-McKee order if that is less work."""
    count = len(places)

    def work(order: Ints) -> float:
        corners = np.argsort(order)[mesh.corners]
        reach = np.zeros(count, corners.dtype)
        np.maximum.at(reach, corners.ravel(), (corners - corners.min(axis=1)[:, None]).ravel())
        return float(reach @ reach)

    lengthwise = np.argsort(places[:, 0] + 1e-3 * places[:, 1])
    if work(lengthwise) <= count * _NARROW**2:
        return lengthwise
    graph = csr_array((np.ones(len(mesh.sides), np.int8), tuple(mesh.sides.T)), shape=(count, count))
    return min(lengthwise, reverse_cuthill_mckee(graph), key=work)
