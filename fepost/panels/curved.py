"""Radius and axis of curved panels (UR S35 Sec.5, 2.2.6).

The rule credits curvature only where it helps, so plating that is no circular cylinder is safely called flat.
"""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.graph import max_by
from fepost.panels.shapes.flatten import flatten, with_outlines_of
from fepost.panels.shapes.mirror import mirror
from fepost.panels.shapes.polygons import Points, direction, group_sum
from fepost.panels.structure import FreeEdge, Panels
from fepost.panels.uniform_stresses import counted

NO_RECTANGLE = "curved panel outside the rule: no equivalent rectangle"
PIERCED = "curved panel with an opening"
_REASONS = ("", NO_RECTANGLE, PIERCED)

# Nodes may miss the cylinder by rounding and a share of the arc's rise, but never by much of that rise.
_ROUNDING_MM = 1.0
_MISS_SHARE = 0.01
_GREATEST_MISS_SHARE = 0.1
# The corners of two flat strips, or of a flat between two bevels, also lie on a circle.
_WIDEST_FACET_SHARE = 0.4
_ALIGNED = np.cos(np.radians(5.0))
NOTABLE_RISE = 2.0  # plate thicknesses


@dataclass(frozen=True, eq=False)
class Cylinders:
    """The cylinder of each panel. One that is checked as flat has an infinite radius and a zero axis."""

    radius: Floats
    axis: Floats
    reason: Ints
    reasons: tuple[str, ...]  # the first is ""
    warnings: tuple[str, ...]


def fit_cylinders(model: Model, panels: Panels) -> Cylinders:
    """The circular cylinder through each curved panel's nodes, where there is one that the rule covers."""
    count = len(panels)
    radius, axis, reason = np.full(count, np.inf), np.zeros((count, 3)), np.zeros(count, int)
    is_curved = panels.is_curved & (panels.reason == 0)
    if is_curved.any():
        flat = flatten(model, with_outlines_of(panels, is_curved))
        reason[flat.has_inner_loop | mirror(flat.polygons)[1]] = _REASONS.index(PIERCED)
        has_rectangle = np.bincount(panels.rectangles.panel, minlength=count) > 0
        reason[is_curved & ~has_rectangle] = _REASONS.index(NO_RECTANGLE)
    chosen = is_curved & (reason == 0)
    if not chosen.any():
        return Cylinders(radius, axis, reason, _REASONS, ())

    panel = np.flatnonzero(chosen)
    shell = np.flatnonzero(np.append(chosen, False)[panels.of_shell])
    of = (np.cumsum(chosen) - 1)[panels.of_shell[shell]]
    axis[panel] = _axes(model, shell, of, len(panel))
    radius[panel], rise = _radii(model, shell, of, axis[panel], panels.centroid[panel], panels.normal[panel])
    radius[_lies_askew(panels, axis)] = np.inf
    axis[np.isinf(radius)] = 0

    thickness = max_by(of, np.nan_to_num(model.shells.thickness[shell]), len(panel))
    warnings = counted(
        "curved, but checked as flat, which errs on the safe side",
        panel[np.isinf(radius[panel]) & (rise > NOTABLE_RISE * thickness)],
        "Curvature counts on a circular cylinder with three or more elements round it, sides along its axis"
        " and no free straight edge.",
    )
    return Cylinders(radius, axis, reason, _REASONS, warnings)


def _axes(model: Model, shell: Ints, of: Ints, count: int) -> Floats:
    """Each cylinder's axis: the direction most nearly square to the normals at the shells' corners."""
    xyz, nodes = model.nodes.xyz, model.shells.nodes[shell]
    corner = xyz[np.where(nodes[:, :4] < 0, nodes[:, :1], nodes[:, :4])]
    middle = np.where(nodes[:, 4:, None] < 0, (corner + np.roll(corner, -1, axis=1)) / 2, xyz[nodes[:, 4:]])
    is_triangle = nodes[:, 3] < 0
    middle[is_triangle, 3] = middle[is_triangle, 2]
    corner[is_triangle, 3] = middle[is_triangle, 2]
    area = np.cross(middle - corner, np.roll(middle, 1, axis=1) - corner)
    scatter = np.zeros((count, 3, 3))
    np.add.at(scatter, of, np.einsum("nci,ncj->nij", area, unit(area)))
    return np.linalg.eigh(scatter).eigenvectors[:, :, 0]


def _radii(
    model: Model, shell: Ints, of: Ints, axis: Floats, centroid: Floats, normal: Floats
) -> tuple[Floats, Floats]:
    """Each panel's radius, infinite if its nodes are off the best circle; and the rise of its arc."""
    count, nodes = len(axis), model.shells.nodes[shell]
    row, column = np.nonzero(nodes >= 0)
    owner, across = of[row], unit(cross(normal, axis))
    position = model.nodes.xyz[nodes[row, column]] - centroid[owner]
    point = dot(position, cross(axis, across)[owner]) + 1j * dot(position, across[owner])
    centre, radius = _circles(point, owner, count)

    spoke = point - centre[owner]
    rise = _extent(owner, point.real, count)
    miss = max_by(owner, abs(abs(spoke) - radius[owner]), count)
    is_round = miss < np.minimum(_ROUNDING_MM + _MISS_SHARE * rise, _GREATEST_MISS_SHARE * rise)

    angle = np.angle(spoke * direction(-centre).conj()[owner])
    facet = np.where((nodes[:, 4:] < 0).all(axis=1), _extent(row, angle, len(shell)), 0.0)
    is_round &= max_by(of, facet, count) <= _WIDEST_FACET_SHARE * _extent(owner, angle, count)
    return np.where(is_round & (norm(across) > 0), radius, np.inf), rise


def _circles(point: Points, owner: Ints, count: int) -> tuple[Points, Floats]:
    """Centre and radius by least squares on the squared distance, which is exact for points on a circle."""
    size = np.bincount(owner, minlength=count)
    mean = group_sum(owner, point, count) / size
    z = point - mean[owner]
    polar, deviator = np.bincount(owner, abs(z) ** 2, count), group_sum(owner, z**2, count)
    skew = group_sum(owner, z * abs(z) ** 2, count)
    determinant = polar**2 - abs(deviator) ** 2
    is_bent = determinant > 1e-12 * polar**2
    centre = np.where(is_bent, polar * skew - deviator * skew.conj(), 0) / np.where(is_bent, determinant, 1)
    return mean + centre, np.sqrt(polar / size + abs(centre) ** 2)


def _extent(group: Ints, values: Floats, count: int) -> Floats:
    return max_by(group, values, count) + max_by(group, -values, count)


def _lies_askew(panels: Panels, axis: Floats) -> Bools:
    """Which panels have a rectangle with no side along the axis, or with a free side along it."""
    rectangles = panels.rectangles
    of_rectangle = axis[rectangles.panel]
    x_fits = (abs(dot(of_rectangle, rectangles.x_axis)) > _ALIGNED) & (rectangles.free_edge != FreeEdge.LONG)
    y_fits = (abs(dot(of_rectangle, rectangles.y_axis)) > _ALIGNED) & (rectangles.free_edge != FreeEdge.SHORT)
    return np.bincount(rectangles.panel, ~(x_fits | y_fits), len(axis)) > 0
