"""The stiffeners on the webs of primary members: which way they run, and how far apart."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.details.flanges import row_lengths
from fepost.panels.graph import argmax_by, marked, max_by, total_by
from fepost.panels.members import Part, Role, Spans
from fepost.panels.openings.depth import web_depths
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels, Shape

_PARALLEL = np.cos(np.radians(30.5))


@dataclass(frozen=True, eq=False, kw_only=True)
class WebStiffeners:
    """`panel` is the largest beside each `span`. A stiffener on the slant runs neither along nor across."""

    span: Ints
    panel: Ints
    spacing: Floats
    bay: Floats  # its longest stretch beside one panel
    is_along: Bools  # the primary member's span
    is_across: Bools


def find_web_stiffeners(joints: Joints, panels: Panels, spans: Spans, part: Ints) -> WebStiffeners:
    """The stiffeners that have web on both sides."""
    outline, own, count = panels.outline, panels.rectangles, len(spans)
    of_row = spans.of_edge[outline.edge]
    is_stiffener = np.append(spans.role == Role.STIFFENER, False)[of_row]
    is_web = (part == Part.WEB)[outline.patch]
    is_barred = marked(count + 1, of_row[is_stiffener & ~(is_web & outline.is_outer)])
    rows = np.flatnonzero(is_stiffener & ~is_barred[of_row] & (joints.shell_count[outline.edge] > 1))
    key = of_row[rows].astype(np.int64) * len(panels) + outline.patch[rows]
    _, first, pair = np.unique(key, return_index=True, return_inverse=True)
    length, row = total_by(pair, row_lengths(joints, rows), len(first)), rows[first]
    span, panel = of_row[row], outline.patch[row]
    tangent = unit(joints.points(outline.end[row]) - joints.points(outline.start[row]))

    rectangle = np.full(len(panels), -1)
    rectangle[own.panel[::-1]] = np.arange(len(own))[::-1]
    has = np.flatnonzero(rectangle[panel] >= 0)
    plates = own.take(rectangle[panel[has]])
    cosines = abs(np.stack([dot(tangent[has], plates.x_axis), dot(tangent[has], plates.y_axis)], axis=1))
    width = np.minimum(panels.area[panel] / length, np.sqrt(panels.area[panel]))
    width[has] = np.where(cosines[:, 0] >= cosines[:, 1], plates.b, plates.a)

    found = np.unique(span)
    largest = argmax_by(span[has], panels.area[panel[has]], count)[found]
    at = largest[largest >= 0]
    measured, again = np.unique(rectangle[panel[has[at]]], return_inverse=True)
    is_depth = ~np.isnan(web_depths(joints, spans, own.take(measured)))[again]
    # The axes of an irregular panel say little of the web's.
    is_depth &= np.isin(panels.shape[panel[has[at]]], (Shape.RECTANGULAR, Shape.OPENING))[:, None]
    is_across, is_along = np.zeros((2, len(found)), bool)
    is_across[largest >= 0] = (is_depth & (cosines[at] > _PARALLEL)).any(axis=1)
    is_along[largest >= 0] = (is_depth[:, ::-1] & (cosines[at] > _PARALLEL)).any(axis=1)
    return WebStiffeners(
        span=found,
        panel=panel[argmax_by(span, panels.area[panel], count)[found]],
        spacing=total_by(span, width * length, count)[found] / total_by(span, length, count)[found],
        bay=max_by(span, length, count)[found],
        is_along=is_along,
        is_across=is_across,
    )
