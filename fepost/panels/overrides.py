"""Plates of a size that the job gives, for coarse models whose mesh lacks the stiffeners."""

from dataclasses import replace

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import cross
from fepost.panels.graph import max_by
from fepost.panels.members import StandIns
from fepost.panels.samples import in_element_frame, members_of
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes.corners import find_corners
from fepost.panels.shapes.flatten import flatten, with_outlines_of
from fepost.panels.shapes.mirror import mirror
from fepost.panels.shapes.polygons import Points, Polygons, direction
from fepost.panels.structure import Panels, Rectangles, ReferenceStresses, Support
from fepost.panels.uniform_stresses import mean_operator, no_stand_ins, uniform_stresses

NO_SIZE = "the panel size in the job is not positive"
NO_DIRECTION = "resized panel with no outline to give its direction"
_REASONS = ("", NO_SIZE, NO_DIRECTION)

_MATCH = 0.1
_LENGTH_TIE = 0.002
_SAME_DIRECTION = np.radians(0.5)


def override_stand_ins(model: Model, panels: Panels, a: Floats, b: Floats) -> StandIns:
    """Each shell of the panels that have an `a` and a `b`, as a plate of that size under its own stress."""
    a, b = np.maximum(a, b), np.minimum(a, b)
    is_resized = np.isfinite(a) & (panels.reason == 0)
    reason = np.where(is_resized & ~(b > 0), _REASONS.index(NO_SIZE), 0)
    is_resized &= reason == 0
    if not is_resized.any():
        return no_stand_ins(reason, _REASONS)

    panels = with_outlines_of(panels, is_resized)
    flat = flatten(model, panels)
    outlines = mirror(flat.polygons)[0]
    reason[is_resized & (outlines.size == 0)] = _REASONS.index(NO_DIRECTION)
    if not outlines.size.any():
        return no_stand_ins(reason, _REASONS)
    panel, axis = _x_axes(outlines, a)
    row, shell = members_of(panel, panels.of_shell, len(panels))
    cos, sin = in_element_frame(model, panels, shell, flat.in_space(panel, axis)[row])

    geometry, count, panel, sign = model.geometry, len(shell), panel[row], panels.shell_sign[shell]
    x_axis = cos[:, None] * geometry.x_axis[shell] + sin[:, None] * geometry.y_axis[shell]
    y_axis = cross(geometry.normal[shell] * sign[:, None], x_axis)
    rectangles = Rectangles(
        panel, a[panel], b[panel], geometry.centroid[shell], x_axis, y_axis, np.zeros(count, np.int8)
    )
    rectangles = replace(rectangles, label=np.full(count, "resized panel", object), shell=shell)
    turned = mean_operator(model, panels, np.arange(count), shell, np.ones(count), (cos, sin), count)

    def stresses(results: CaseResults) -> ReferenceStresses:
        stress = (turned @ results.membrane.reshape(-1)).reshape(-1, 3)
        return uniform_stresses(stress, results.pressure[shell] * sign)

    return StandIns(rectangles, stresses, reason, _REASONS)


def _x_axes(outlines: Polygons, a: Floats) -> tuple[Ints, Points]:
    """Each direction in which a panel's plates may lie, sorted by panel."""
    panel, along = _longest_sides(outlines)
    row, vertex = members_of(panel, outlines.owner, outlines.count)
    point = outlines.point[vertex] * along.conj()[row]
    sides = [max_by(row, x, len(panel)) + max_by(row, -x, len(panel)) for x in (point.real, point.imag)]
    matches = abs(np.stack(sides, axis=1) - a[panel, None]) <= (_MATCH + 1e-9) * a[panel, None]
    # Between parallel planes of symmetry the panel's true size is unknown.
    matches[(outlines.total(outlines.support == Support.SYMMETRY) > 0)[panel]] = False
    row, is_across = np.nonzero(matches | ~matches.any(axis=1, keepdims=True))
    return panel[row], np.where(is_across, 1j * along[row], along[row])


def _longest_sides(outlines: Polygons) -> tuple[Ints, Points]:
    """The direction of each outline's longest straight side; on a tie, of all but square or parallel ones."""
    is_corner = find_corners(outlines, np.radians(FindingSettings().corner_angle))
    corners = outlines.keep(is_corner | (outlines.total(is_corner) < 3)[outlines.owner])
    length = np.abs(corners.edge)
    is_longest = length >= (1 - _LENGTH_TIE) * max_by(corners.owner, length, corners.count)[corners.owner]
    panel, along = corners.owner[is_longest], direction(corners.edge[is_longest])
    # The fourth power is the same for directions that are square or parallel to each other.
    angle = np.angle((along * along[np.searchsorted(panel, panel)].conj()) ** 4) / 4
    order = np.lexsort((angle, panel))
    is_new = np.ones(len(order), bool)
    is_new[1:] = (np.diff(panel[order]) != 0) | (np.diff(angle[order]) > _SAME_DIRECTION)
    return panel[order[is_new]], along[order[is_new]]
