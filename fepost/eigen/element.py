"""The discrete Kirchhoff triangle. Each corner has w and both slopes; the slopes are quadratic."""

import numpy as np

from fepost.eigen.triangles import GAUSS, NEXT, cross, dot
from fepost.model.arrays import Floats

_SIDES = np.arange(3)
# The six shape functions at the integration points: corners, then the middles of the sides.
_SHAPES = np.hstack([GAUSS * (2 * GAUSS - 1), 4 * GAUSS * GAUSS[:, NEXT]])
# Their derivatives, by point, area coordinate and function.
_DERIVATIVES = np.zeros((3, 3, 6))
_DERIVATIVES[:, _SIDES, _SIDES] = 4 * GAUSS - 1
_DERIVATIVES[:, _SIDES, 3 + _SIDES] = 4 * GAUSS[:, NEXT]
_DERIVATIVES[:, NEXT, 3 + _SIDES] = 4 * GAUSS


def element_matrices(places: Floats, rigidity: Floats, nu: float) -> tuple[Floats, Floats]:
    """The (m, 9, 9) bending stiffness, and the (m, 3, 2, 9) slopes at the integration points."""
    count = len(places)
    sides = places[:, NEXT] - places
    twice_area = cross(sides[:, 0], sides[:, 1])
    at_nodes = _nodal_slopes(sides).reshape(count, 6, 18)
    gradients = sides[:, NEXT, ::-1] * [-1, 1] / twice_area[:, None, None]
    by_coordinate = (_DERIVATIVES.transpose(1, 0, 2).reshape(9, 6) @ at_nodes).reshape(count, 3, 54)
    change = (gradients.transpose(0, 2, 1) @ by_coordinate).reshape(count, 2, 3, 2, 9)
    xx, yy, twist = change[:, 0, :, 0], change[:, 1, :, 1], change[:, 0, :, 1] + change[:, 1, :, 0]
    # The bending energy as a sum of squares.
    roots = np.concatenate([xx + nu * yy, np.sqrt(1 - nu**2) * yy, np.sqrt((1 - nu) / 2) * twist], axis=1)
    weighted = roots * (rigidity * np.abs(twice_area) / 6)[:, None, None]
    return roots.transpose(0, 2, 1) @ weighted, (_SHAPES @ at_nodes).reshape(count, 3, 2, 9)


def _nodal_slopes(sides: Floats) -> Floats:
    """The slope vector at the six nodes, by triangle, node, component, corner and unknown."""
    over_length = sides / dot(sides, sides)[..., None]
    of_slopes = np.eye(2) / 2 - 0.75 * sides[..., None] * over_length[..., None, :]
    slopes = np.zeros((len(sides), 6, 2, 3, 3))
    for side, end in enumerate(NEXT):
        slopes[:, side, 0, side, 1] = slopes[:, side, 1, side, 2] = 1
        middle = slopes[:, 3 + side]
        middle[:, :, end, 0] = 1.5 * over_length[:, side]
        middle[:, :, side, 0] = -middle[:, :, end, 0]
        middle[:, :, side, 1:] = middle[:, :, end, 1:] = of_slopes[:, side]
    return slopes
