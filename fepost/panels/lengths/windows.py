"""The shells under each length, and the stresses that it takes from them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm
from fepost.panels.cuts import corner_nodes, shells_of
from fepost.panels.graph import argmax_by, max_by, total_by
from fepost.panels.lengths.nearby import within
from fepost.panels.samples import block_operator, rotation_rows
from fepost.panels.structure import FreeEdge, Panels, Rectangles, ReferenceStresses

_LEAST_SHARE = 1e-3  # of a shell, or of its length's area
_LEAST_VARIANCE = 1 / 50  # of the shells' places across a length; a full rectangle has 1/12


@dataclass(frozen=True, eq=False)
class Windows:
    """A row for each shell under each rectangle, by rectangle. `weight` is its share of the area.

    `x` is the centroid's distance from where the length starts. The other places are along y, as shares of b:
    of the shell's centroid, and of where it starts and ends.
    """

    rectangle: Ints
    shell: Ints
    weight: Floats
    x: Floats
    place: Floats
    low: Floats
    high: Floats


def find_windows(model: Model, panels: Panels, rectangles: Rectangles, length: Floats) -> Windows:
    """The shells within `length` along x and b along y, each by the share of its box that lies inside."""
    _, shells = shells_of(panels, np.unique(rectangles.panel))
    centroid, corners = model.geometry.centroid[shells], model.nodes.xyz[corner_nodes(model, shells)]
    radius = np.linalg.norm(corners - centroid[:, None], axis=2).max(axis=1)
    reach = np.hypot(length, rectangles.b) / 2
    panel, count = panels.of_shell[shells], len(rectangles)
    farthest = reach + max_by(panel, radius, len(panels))[rectangles.panel]
    of, row = within(rectangles.panel, rectangles.centre, farthest, panel, centroid)
    is_near = norm(centroid[row] - rectangles.centre[of]) <= reach[of] + radius[row]
    of, row = of[is_near], row[is_near]

    offset = corners[row] - rectangles.centre[of, None]
    x = dot(offset, rectangles.x_axis[of, None]) / length[of, None]
    y = dot(offset, rectangles.y_axis[of, None]) / rectangles.b[of, None]
    area = _share_inside(x) * _share_inside(y) * model.geometry.area[shells[row]]
    inside = area > _LEAST_SHARE * max_by(of, area, count)[of]
    of, row, y, area = of[inside], row[inside], y[inside], area[inside]
    return Windows(
        rectangle=of,
        shell=shells[row],
        weight=area / total_by(of, area, count)[of],
        x=dot(centroid[row] - rectangles.centre[of], rectangles.x_axis[of]) + length[of] / 2,
        place=dot(centroid[row] - rectangles.centre[of], rectangles.y_axis[of]) / rectangles.b[of],
        low=np.maximum(y.min(axis=1), -0.5),
        high=np.minimum(y.max(axis=1), 0.5),
    )


def _share_inside(corners: Floats) -> Floats:
    low, high = corners.min(axis=1), corners.max(axis=1)
    return (np.clip(high, -0.5, 0.5) - np.clip(low, -0.5, 0.5)) / np.maximum(high - low, 1e-9)


def typical_shells(model: Model, windows: Windows, count: int) -> Ints:
    """Each length's thickest shell that is no thicker than its mean."""
    of, thickness = windows.rectangle, np.nan_to_num(model.shells.thickness[windows.shell])
    mean = total_by(of, windows.weight * thickness, count)
    return windows.shell[argmax_by(of, np.where(thickness <= 1.001 * mean[of], thickness, -1.0), count)]


class WindowStresses:
    """Called with a load case, it gives each length's mean stresses, and sigma_x as a line across it."""

    def __init__(self, model: Model, panels: Panels, rectangles: Rectangles, windows: Windows) -> None:
        geometry, count = model.geometry, len(rectangles)
        of, shell, weight = windows.rectangle, windows.shell, windows.weight
        sign = panels.shell_sign[shell]
        # Plating that curves along x takes the axis with it.
        along = cross(rectangles.y_axis[of], geometry.normal[shell] * sign[:, None])
        angle = np.arctan2(dot(along, geometry.y_axis[shell]), dot(along, geometry.x_axis[shell]))
        to_x, to_y, to_shear = rotation_rows(np.cos(angle), np.sin(angle), sign)

        middle = total_by(of, weight * windows.place, count)
        arm = windows.place - middle[of]
        variance = total_by(of, weight * arm**2, count)
        slope = arm / np.where(variance > _LEAST_VARIANCE, variance, np.inf)[of]
        slope *= (rectangles.free_edge != FreeEdge.SHORT)[of]
        low, high = -max_by(of, -windows.low, count) - middle, max_by(of, windows.high, count) - middle
        at_edges = (to_x * (1 + slope * edge[of])[:, None] for edge in (low, high))
        rows = np.stack([to_x, to_y, to_shear, *at_edges], axis=1) * weight[:, None, None]
        self._terms = block_operator(rows, of, shell, count, len(model.shells))
        self._windows, self._push, self._breadth = windows, weight * sign, rectangles.b
        self._is_free: Bools = rectangles.free_edge == FreeEdge.LONG
        cut, self._in_cut = np.unique(rectangles.panel, return_inverse=True)
        self._cut, self._cut_shell = shells_of(panels, cut)

    def __call__(self, results: CaseResults) -> ReferenceStresses:
        windows = self._windows
        terms = (self._terms @ results.membrane.reshape(-1)).reshape(-1, 5).T
        lacks = ~np.isfinite(results.membrane[self._cut_shell]).all(axis=1)
        terms[:, np.bincount(self._cut, lacks)[self._in_cut] > 0] = np.nan
        mean, sigma_y, tau, at_root, at_tip = terms
        peak, least = np.maximum(at_root, at_tip), np.minimum(at_root, at_tip)
        # As in any panel, compression that falls towards a free edge counts as uniform.
        is_bent = (peak > 0) & (peak - least > 1e-6 * peak) & ~(self._is_free & (at_root > at_tip))
        one = np.where(np.isnan(mean), np.nan, 1.0)
        return ReferenceStresses(
            sigma_x=np.where(is_bent, peak, mean),
            sigma_x_mean=mean,
            sigma_y=sigma_y,
            psi_x=np.maximum(np.divide(least, peak, out=one.copy(), where=is_bent), -1.0),
            psi_y=one,
            tau=tau,
            peak_at_free_edge=is_bent & self._is_free,
            pressure=total_by(windows.rectangle, self._push * results.pressure[windows.shell], len(mean)),
        )

    def samples(self, rectangles: Ints, membrane: Floats) -> dict[str, NDArray[Any]]:
        """The shells of these lengths, as `StressFitter.details` lists a rectangle's."""
        windows = self._windows
        at = np.flatnonzero(np.isin(windows.rectangle, rectangles))
        of, shell, weight = windows.rectangle[at], windows.shell[at], windows.weight[at]
        turned = np.einsum("nij,nj->in", self._terms.data[at, :3], membrane[shell]) / weight
        places = {"x": windows.x[at], "y": windows.place[at] * self._breadth[of]}
        stresses = dict(zip(("sigma_x", "sigma_y", "tau"), turned, strict=True))
        return {"rectangle": of, "shell": shell, "weight": weight, **places, **stresses}
