"""What each corrugation stands on: a stool, or the structure that then supports it (BKI Sec.3 F, 4.3)."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, unit
from fepost.panels.graph import least_by, marked, max_by
from fepost.panels.members import UPRIGHT
from fepost.panels.structure import Panels, Support

_WIDEST_TOP = 3.0  # depths of the corrugation, from its middle to a side of the stool
_LEVEL, _ALONG = np.cos(np.radians(45.0)), np.cos(np.radians(20.0))
_SPACINGS = 3.0
_SLACK = 1.0  # mm


@dataclass(frozen=True, eq=False)
class Ends:
    """The two ends (2, n, 3) of corrugations. `across` is square to the bulkhead; a `pitch` runs along it."""

    point: Floats
    across: Floats
    depth: Floats
    pitch: Floats

    @property
    def is_upright(self) -> Bools:
        return abs(unit(self.point[1] - self.point[0])[:, 2]) >= UPRIGHT

    @property
    def lower(self) -> Ints:
        return self.point[:, :, 2].argmin(axis=0)

    def near(self, end: Ints, points: Floats, reach: Floats) -> tuple[Ints, Ints, Floats, Floats]:
        """Pairs of a corrugation and one of `points` abreast of an `end`; how far across, and beyond."""
        every = np.arange(len(self.depth))
        tip, outward = self.point[end, every], unit(self.point[end, every] - self.point[1 - end, every])
        tree = KDTree(points, balanced_tree=False, compact_nodes=False)
        found = tree.query_ball_point(tip, reach + self.pitch + self.depth)
        of, at = np.repeat(every, [len(each) for each in found]), np.concatenate(found).astype(int)
        arm = points[at] - tip[of]
        is_abreast = abs(dot(arm, cross(outward, self.across)[of])) <= self.pitch[of]
        of, at, arm = of[is_abreast], at[is_abreast], arm[is_abreast]
        return of, at, dot(arm, self.across[of]), dot(arm, outward[of])


def stool_widths(model: Model, panels: Panels, ends: Ends) -> Floats:
    """The width (2, n) of the shelf at each end that folds away from it on both sides; NaN for no stool."""
    outline, table, geometry, xyz = panels.outline, panels.edges, model.geometry, model.nodes.xyz
    rows = np.flatnonzero(outline.support == Support.KNUCKLE)
    start, stop = xyz[outline.start[rows]], xyz[outline.end[rows]]
    first = table.shell_start[outline.edge[rows]]
    shelf, middle = outline.shell[rows], (start + stop) / 2
    side = np.where(table.shell[first] == shelf, table.shell[first + 1], table.shell[first])
    count, widths = len(ends.depth), np.zeros((2, len(ends.depth)))
    for end in (0, 1):
        outward = unit(ends.point[end] - ends.point[1 - end])
        of, at, across, beyond = ends.near(np.full(count, end), middle, _WIDEST_TOP * ends.depth)
        is_fold = abs(dot(geometry.normal[shelf[at]], outward[of])) > _LEVEL
        is_fold &= abs(dot(unit(stop - start)[at], cross(outward, ends.across)[of])) > _ALONG
        is_fold &= dot(unit(geometry.centroid[side[at]] - middle[at]), outward[of]) > 0.3
        is_fold &= (abs(beyond) <= ends.depth[of] / 2) & (abs(across) <= _WIDEST_TOP * ends.depth[of])
        for on_side in (is_fold & (across > 0), is_fold & (across < 0)):
            widths[end] += least_by(of[on_side], abs(across[on_side]), count)
    return np.where(np.isfinite(widths), widths, np.nan)


def supporting_panels(model: Model, panels: Panels, ends: Ends, chosen: Bools) -> Bools:
    """Those under the `chosen` corrugations, down to their depth (BKI Sec.3 F, notes to Table 3.3).

    The zone reaches half a frame space to each side where the plating's stiffeners run across the bulkhead,
    and three spacings where they run along it.
    """
    own, count = panels.rectangles, len(chosen)
    if not chosen.any() or not len(own):
        return np.zeros(len(panels), bool)
    shell = np.flatnonzero(panels.of_shell >= 0)
    centroid, panel = model.geometry.centroid[shell], panels.of_shell[shell]
    rectangle = np.full(len(panels), -1)
    rectangle[own.panel] = np.arange(len(own))

    size = np.sqrt(model.geometry.area.max())
    of, at, across, below = ends.near(ends.lower, centroid, ends.depth + size)
    is_floor = (abs(panels.normal[panel[at], 2]) > _LEVEL) & (abs(below) <= ends.depth[of] / 4)
    is_floor &= (rectangle[panel[at]] >= 0) & (abs(across) <= ends.depth[of] / 2 + size)
    of, row = of[is_floor], rectangle[panel[at[is_floor]]]
    runs_across = abs(dot(own.x_axis[row], ends.across[of])) > _LEVEL
    # The pieces of plating inside a corrugation are short, so the largest panel tells.
    area = own.a[row] * own.b[row]
    is_largest = area >= 0.99 * max_by(of, area, count)[of]
    zone = np.where(runs_across, own.a[row] / 2, _SPACINGS * own.b[row])
    zone = ends.depth / 2 + max_by(of[is_largest], zone[is_largest], count, 0.0)

    of, at, across, below = ends.near(ends.lower, centroid, zone)
    is_in = chosen[of] & (abs(across) <= zone[of]) & (below >= -_SLACK) & (below <= ends.depth[of])
    return marked(len(panels), panel[at[is_in]])
