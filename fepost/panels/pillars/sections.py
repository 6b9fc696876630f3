"""A pillar's cross-section in the rule's terms, from the rectangles that make it up."""

from math import nan, pi
from typing import NamedTuple

import numpy as np

from fepost.model import Section
from fepost.model.arrays import Bools, Floats
from fepost.panels.members import PillarShape

_SAME_FACE = 0.05  # mm
_SYMMETRY_TOLERANCE = 0.02
# Material seen along the axis: rows run down the depth, columns across the breadth.
_PATTERNS = {
    PillarShape.BOX: [[1, 1, 1], [1, 0, 1], [1, 1, 1]],
    PillarShape.I: [[1, 1, 1], [0, 1, 0], [1, 1, 1]],
    PillarShape.TEE: [[1, 1, 1], [0, 1, 0]],
    PillarShape.CHANNEL: [[1, 1, 1], [1, 0, 1]],
}


class Sizes(NamedTuple):
    """A pillar's cross-section, as in `PillarLengths`; NaN where a size does not apply or is unknown."""

    shape: int = PillarShape.GENERAL
    area: float = nan
    inertia: float = nan
    depth: float = nan
    tw: float = nan
    breadth: float = nan
    tf: float = nan


def section_sizes(section: Section) -> Sizes:
    """The sizes of a line element's section."""
    if section.is_rod:
        return Sizes(area=section.area)
    if section.outer_radius > 0:
        return round_sizes(section.outer_radius, section.inner_radius)
    if section.walls:
        return wall_sizes(np.array(section.walls, float))
    return Sizes(
        area=section.area, inertia=float(np.minimum(section.inertia_about_y, section.inertia_about_z))
    )


def round_sizes(outer: float, inner: float) -> Sizes:
    """A tube, or with no inner radius a round bar."""
    area, inertia = pi * (outer**2 - inner**2), pi / 4 * (outer**4 - inner**4)
    if inner > 0:
        return Sizes(PillarShape.TUBE, area, inertia, 2 * outer, outer - inner)
    return Sizes(PillarShape.SOLID, area, inertia, 2 * outer)


def wall_sizes(walls: Floats) -> Sizes:
    """The section that rectangles (n, 4), laid out as `Wall`, cover together. They may overlap."""
    (y, in_row), (z, in_column) = (_bands(walls[:, axis], walls[:, axis + 2]) for axis in (0, 1))
    is_solid = in_row.T @ in_column
    if not is_solid.any():
        return Sizes()
    row, column = np.nonzero(is_solid)
    height, width = np.diff(y)[row], np.diff(z)[column]
    centre, area = y[row] + height / 2 + 1j * (z[column] + width / 2), height * width
    centre -= np.average(centre, weights=area)
    polar = area @ (abs(centre) ** 2 + (height**2 + width**2) / 12)
    deviator = area @ (centre**2 + (height**2 - width**2) / 12)
    general = Sizes(area=float(area.sum()), inertia=float(polar - abs(deviator)) / 2)

    is_solid, heights = _merge_like_rows(is_solid, np.diff(y))
    is_solid, widths = _merge_like_rows(is_solid.T, np.diff(z))
    if is_solid.size == 1:
        breadth, depth = sorted((heights[0], widths[0]))
        return general._replace(shape=PillarShape.SOLID, depth=depth, breadth=breadth)
    views = [(is_solid.T, heights, widths), (is_solid, widths, heights)]
    views += [(grid[::-1], down[::-1], across) for grid, down, across in views]
    # A box matches either way round; its depth is then the larger size.
    for grid, down, across in sorted(views, key=lambda view: -view[1].sum()):
        for shape, pattern in _PATTERNS.items():
            is_even = abs(across[0] - across[-1]) <= _SYMMETRY_TOLERANCE * across[0]
            if np.array_equal(grid, pattern) and (is_even or shape == PillarShape.BOX):
                tw, tf = across[grid[1]].min(), down[grid.all(axis=1)].min()
                return general._replace(shape=shape, depth=down.sum(), tw=tw, breadth=across.sum(), tf=tf)
    return general


def _bands(centre: Floats, size: Floats) -> tuple[Floats, Bools]:
    """The walls' faces along one axis, and which of the bands between them each wall covers."""
    faces = np.sort(np.append(centre - size / 2, centre + size / 2))
    faces = faces[np.append(True, np.diff(faces) > _SAME_FACE)]
    return faces, abs((faces[1:] + faces[:-1]) / 2 - centre[:, None]) < size[:, None] / 2


def _merge_like_rows(grid: Bools, size: Floats) -> tuple[Bools, Floats]:
    first = np.flatnonzero(np.append(True, (grid[1:] != grid[:-1]).any(axis=1)))
    return grid[first], np.add.reduceat(size, first)
