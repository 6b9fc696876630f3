"""Each shell's area, centroid and axes, and the transformations of membrane stress."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from fepost.model.arrays import Floats, Ints

# Rows and columns of a symmetric tensor's components, in VTK's order xx yy zz xy yz zx.
_ROW, _COLUMN = [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]
# At this length the temporaries stay in the processor's cache.
_BLOCK_ROWS = 16384


def blockwise(
    function: Callable[..., tuple[np.ndarray, ...]], *columns: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Apply a row-wise `function` to these arrays block by block, so that its temporaries stay small."""
    count = len(columns[0])
    if count <= _BLOCK_ROWS:
        return function(*columns)
    results: tuple[np.ndarray, ...] = ()
    for start in range(0, count, _BLOCK_ROWS):
        rows = slice(start, start + _BLOCK_ROWS)
        parts = function(*(column[rows] for column in columns))
        results = results or tuple(np.empty((count, *part.shape[1:]), part.dtype) for part in parts)
        for result, part in zip(results, parts, strict=True):
            result[rows] = part
    return results


def cross(left: Floats, right: Floats) -> Floats:
    """Row-wise cross product of two arrays (n, 3); several times as fast as numpy's."""
    result = np.empty_like(left)
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        np.subtract(left[:, j] * right[:, k], left[:, k] * right[:, j], out=result[:, i])
    return result


def dot(left: Floats, right: Floats) -> Floats:
    """Row-wise dot product."""
    return np.einsum("...i,...i->...", left, right)


def dot_at(left: Floats, left_rows: Ints, right: Floats, right_rows: Ints) -> Floats:
    """Dot products of chosen rows, `dot(left[left_rows], right[right_rows])`, without those copies."""

    def of_block(i: Ints, j: Ints) -> tuple[Floats]:
        return (dot(np.take(left, i, axis=0), np.take(right, j, axis=0)),)

    return blockwise(of_block, left_rows, right_rows)[0]


def norm(vectors: Floats) -> Floats:
    """Row-wise length."""
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    """Rows scaled to length 1; zero rows stay zero."""
    length = norm(vectors)
    return vectors / np.where(length > 0, length, 1.0)[..., None]


@dataclass(frozen=True, eq=False)
class ShellGeometry:
    """Each shell's area, centroid and element frame, which is the frame of all membrane stresses.

    The normal is the surface's at the element's centre, by the right-hand rule. x bisects a quadrilateral's
    diagonals and follows a triangle's first edge. Area and centroid are those of the corners' polygon.
    """

    area: Floats
    centroid: Floats
    normal: Floats
    x_axis: Floats
    y_axis: Floats

    def angle_to(self, direction: Floats) -> Floats:
        """Angle about the normal from the element's x axis to the projection of `direction`."""
        return np.arctan2(dot(direction, self.y_axis), dot(direction, self.x_axis))

    def from_global(self, tensor: Floats) -> Floats:
        """Project global stress tensors on the shells: the membrane stresses (shells, 3) xx yy xy.

        Parameters
        ----------
        tensor
            The stresses (shells, 6) xx yy zz xy yz zx in the global system.

        Examples
        --------
        >>> import numpy as np
        >>> from fepost.model import shell_geometry
        >>> xyz = np.array([[0.0, 0, 0], [0, 0, 1], [0, 1, 0]])
        >>> web = shell_geometry(xyz, np.array([[0, 1, 2] + 5 * [-1]]))
        >>> web.from_global(np.array([[0, 20, -100, 0, 5, 0]]))  # its x axis is the global z
        array([[-100.,   20.,    5.]])
        """
        pairs = ((self.x_axis, self.x_axis), (self.y_axis, self.y_axis), (self.x_axis, self.y_axis))
        weights = np.array([0.5, 0.5, 0.5, 1.0, 1.0, 1.0])
        return np.stack([dot(tensor, _symmetric(u, v) * weights) for u, v in pairs], axis=1)

    def to_global(self, membrane: Floats) -> Floats:
        """Global tensors (n, 6) xx yy zz xy yz zx of stresses (n, 3) in the element frame."""
        x, y = self.x_axis, self.y_axis
        return (
            membrane[:, 0:1] * _symmetric(x, x) / 2
            + membrane[:, 1:2] * _symmetric(y, y) / 2
            + membrane[:, 2:3] * _symmetric(x, y)
        )


def _symmetric(u: Floats, v: Floats) -> Floats:
    return u[:, _ROW] * v[:, _COLUMN] + v[:, _ROW] * u[:, _COLUMN]


def rotate_stress(stress: Floats, angle: Floats) -> Floats:
    """Express plane stresses in axes that are turned about the shell's normal.

    Parameters
    ----------
    stress, angle
        The stresses (n, 3) xx yy xy, and the angles (n,) in radians from the old x axis to the new.

    Examples
    --------
    >>> import numpy as np
    >>> from fepost.model import rotate_stress
    >>> rotate_stress(np.array([[100.0, 0, 0]]), np.radians([45])).round()
    array([[ 50.,  50., -50.]])
    """
    cos, sin = np.cos(2 * angle), np.sin(2 * angle)
    mean, half_difference = (stress[:, 0] + stress[:, 1]) / 2, (stress[:, 0] - stress[:, 1]) / 2
    deviator = half_difference * cos + stress[:, 2] * sin
    return np.stack([mean + deviator, mean - deviator, stress[:, 2] * cos - half_difference * sin], axis=1)


def shell_geometry(xyz: Floats, nodes: Ints) -> ShellGeometry:
    """Geometry of shells with connectivity `nodes` (n, 8), laid out as in `Shells`."""
    return ShellGeometry(*map(np.ascontiguousarray, blockwise(partial(_block_geometry, xyz), nodes)))


def _block_geometry(xyz: Floats, nodes: Ints) -> tuple[Floats, ...]:
    is_triangle = nodes[:, 3] < 0
    # A triangle is a quadrilateral whose last corner is its first.
    corners = (*nodes[:, :3].T, np.where(is_triangle, nodes[:, 0], nodes[:, 3]))
    first, *others = (np.asfortranarray(xyz.take(corner, axis=0)) for corner in corners)
    second, third, fourth = (corner - first for corner in others)
    diagonal = fourth - second
    vector_area = cross(third, diagonal) / 2
    area, normal = norm(vector_area), unit(vector_area)
    share = (dot(cross(second, third), normal) / np.where(area > 0, 2 * area, np.inf))[:, None]
    centroid = first + (third + share * second + (1 - share) * fourth) / 3
    # On a warped element the split along one diagonal must not show in the centroid.
    mean = first + (second + third + fourth) / 4
    centroid -= dot(centroid - mean, normal)[:, None] * normal

    x_axis = np.where(is_triangle[:, None], second, unit(third) - unit(diagonal))
    # Column by column: a reduction along rows of four is slow. Only -1 in all four leaves the sign set.
    quadratic = np.flatnonzero((nodes[:, 4] & nodes[:, 5] & nodes[:, 6] & nodes[:, 7]) >= 0)
    if len(quadratic):
        normal[quadratic] = unit(cross(*centre_tangents(xyz, nodes[quadratic])))
    x_axis = unit(x_axis - dot(x_axis, normal)[:, None] * normal)
    return area, centroid, normal, x_axis, cross(normal, x_axis)


def centre_tangents(xyz: Floats, nodes: Ints) -> tuple[Floats, Floats]:
    """The two parametric tangents of quadratic shells at their centre; an absent mid-side lies half way."""
    is_triangle = nodes[:, 3:4] < 0
    corner = xyz[np.where(nodes[:, :4] < 0, nodes[:, :1], nodes[:, :4])]
    half_way = (corner + np.roll(corner, -1, axis=1)) / 2
    middle = np.where(nodes[:, 4:, None] < 0, half_way, xyz[nodes[:, 4:]])
    along = corner[:, 1] - corner[:, 0] + 4 * (middle[:, 1] - middle[:, 2])
    across = corner[:, 2] - corner[:, 0] + 4 * (middle[:, 1] - middle[:, 0])
    along = np.where(is_triangle, along, middle[:, 1] - middle[:, 3])
    across = np.where(is_triangle, across, middle[:, 2] - middle[:, 0])
    return along, across
