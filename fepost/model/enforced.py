"""Where a prescribed displacement stands for a lateral force that the deck does not give."""

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot, unit

ACROSS = 0.5  # as the cosine to the normal
_SURROUNDED = np.radians(350)


def pushed_shells(xyz: Floats, shell_nodes: Ints, normal: Floats, direction: Floats) -> Ints:
    """The shells at nodes that plating surrounds, and whose unit `direction` (or zero) is across it."""
    shell, column = np.nonzero(np.append(direction.any(axis=1), False)[shell_nodes[:, :4]])
    corners = shell_nodes[shell, :4]
    turn = (column[:, None] + [0, 1, -1]) % (corners >= 0).sum(axis=1)[:, None]
    node, after, before = np.take_along_axis(corners, turn, axis=1).T
    is_across = abs(dot(direction[node], normal[shell])) > ACROSS
    angle = np.arccos(dot(unit(xyz[after] - xyz[node]), unit(xyz[before] - xyz[node])).clip(-1, 1))
    around = np.bincount(node, np.where(is_across, angle, 0.0), len(xyz))
    return np.unique(shell[is_across & (around[node] > _SURROUNDED)])
