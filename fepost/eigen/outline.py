"""What a plate's outer outline decides: its width, its long axis and its buckling curve."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from fepost.eigen.graph import components
from fepost.eigen.triangles import Triangles, cross, dot, is_among, pair_codes
from fepost.model.arrays import Floats, Ints

_LEAST_SHARE_OF_HULL = 0.85
_COMPACT = 1.1  # below this aspect ratio a small snipe would turn the principal axes by 45 degrees
_SAMPLES = 64


class Outline(NamedTuple):
    width: float
    """The diameter of the largest circle inside it."""
    span: float
    """The same between the supports, if some lie inside it, as on a reinforced rim."""
    axes: Floats
    """Its long and its short direction, as rows."""
    aspect_ratio: float
    is_outstand: bool


def outline_of(mesh: Triangles) -> Outline:
    points = mesh.points - mesh.points.sum(axis=0) / len(mesh.points)
    boundary = np.flatnonzero(mesh.twins < 0)
    edges = mesh.sides[boundary]
    swept = cross(points[edges[:, 0]], points[edges[:, 1]])
    loop = components(edges, len(points))[edges[:, 0]]
    is_outer = np.bincount(loop, swept)[loop] > 0  # the rim of a hole runs clockwise
    outer, area = boundary[is_outer], swept[is_outer].sum() / 2
    starts, ends = points[mesh.sides[outer].T]
    is_held = is_among(pair_codes(mesh.sides), np.sort(pair_codes(mesh.held)))
    is_outstand = not is_held[outer].all() or area < _LEAST_SHARE_OF_HULL * ConvexHull(starts).volume
    span = width = _width(starts, ends)
    is_held[outer] = True
    if is_held.sum() > len(outer):
        span = min(width, _width(*points[mesh.sides[is_held].T]))
    return Outline(width, span, *_axes(starts, ends), bool(is_outstand))


def _axes(starts: Floats, ends: Floats) -> tuple[Floats, float]:
    """The principal axes of a polygon's area, and the ratio of its radii of gyration."""
    swept, sums = cross(starts, ends), starts + ends
    centroid = swept @ sums / (3 * swept.sum())
    moments = sum((each.T * swept) @ each for each in (starts, ends, sums)) / (12 * swept.sum())
    moments = moments - np.outer(centroid, centroid)
    angle = np.arctan2(2 * moments[0, 1], moments[0, 0] - moments[1, 1]) / 2
    axes, (along, across) = _turned(angle, moments)
    if along < _COMPACT**2 * across:
        sides = (ends - starts) @ np.array([1, 1j])
        squareness = (sides**4 / np.abs(sides) ** 3).sum()
        is_square = abs(squareness) > 0.01 * np.abs(sides).sum()
        angle = np.angle(squareness) / 4 if is_square else np.angle(sides[np.abs(sides).argmax()])
        axes, (along, across) = _turned(angle, moments)
        if along < across:
            axes, (along, across) = _turned(angle + np.pi / 2, moments)
    return axes, float(np.sqrt(max(along / across, 1)))


def _turned(angle: float, moments: Floats) -> tuple[Floats, Floats]:
    axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return axes, (axes @ moments @ axes.T).diagonal()


def _width(starts: Floats, ends: Floats) -> float:
    """Grows circles from places along the edges until they touch another, then looks round the largest."""
    lengths = np.sqrt(dot(ends - starts, ends - starts))
    along = (ends - starts) / lengths[:, None]
    inward = along[:, ::-1] * [-1, 1]
    offsets, begins, squares = dot(starts, inward), dot(starts, along), dot(starts, starts)
    tiny = 1e-7 * lengths.sum()

    def radii(edge: Ints, share: Floats) -> Floats:
        foot, normal = starts[edge] + along[edge] * (share * lengths[edge])[:, None], inward[edge]
        rise = normal @ starts.T - dot(normal, foot)[:, None]
        distance = squares - 2 * foot @ starts.T + dot(foot, foot)[:, None]
        to_corner = np.where(rise > tiny, distance / (2 * np.maximum(rise, tiny)), np.inf)
        to_line = (foot @ inward.T - offsets) / np.maximum(1 - normal @ inward.T, 1e-12)
        touch = foot @ along.T + to_line * (normal @ along.T) - begins
        is_met = (to_line > tiny) & (touch >= 0) & (touch <= lengths) & (normal @ inward.T < 1 - 1e-9)
        return np.minimum(to_corner, np.where(is_met, to_line, np.inf)).min(axis=1)

    per_edge = _SAMPLES // len(starts) | 1
    edges = np.arange(0, len(starts), 1 + len(starts) // (8 * _SAMPLES)).repeat(per_edge)
    shares = (np.arange(len(edges)) % per_edge + 0.5) / per_edge
    found = radii(edges, shares)
    best = np.flatnonzero(found >= found.max() * (1 - 1e-9))[:8]
    nearby = (shares[best, None] + np.linspace(-0.499, 0.499, 9) / per_edge).ravel()
    return 2 * float(radii(edges[best].repeat(9), nearby).max())
