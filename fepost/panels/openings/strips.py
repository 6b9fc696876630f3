"""The strips P1 and P2 on either side of an opening, and the shells that they cover."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.cuts import corner_nodes
from fepost.panels.graph import least_by, marked, matches, max_by, total_by
from fepost.panels.openings.boxes import Boxes, edges_in_plane, in_plane
from fepost.panels.openings.depth import in_line_beyond
from fepost.panels.openings.rims import opening_of_edge
from fepost.panels.samples import members_of
from fepost.panels.shapes.polygons import Points
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import FreeEdge, Patches, Rectangles, Support

# Turns of a web's plane that bring its sides +x and -x, then +y and -y, to the top.
_TURNS = np.array([[1j, -1j], [1, -1]])
# The ways out of a strip: by its rim, its far edge, and its two ends.
_WAYS_OUT = np.array([-1j, 1j, 1, -1])
_RIM, _FAR, _END, _START = range(4)
_TIE = 1e-6
_FREE_SHARE = 0.251  # of a side; less is a cut-out
_IN_LINE_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Strips:
    """The strips of plating beside the openings, sorted by web.

    A strip has its own plane coordinates from its web's centre, with the real axis along the web and the
    imaginary one leading away from the opening. It reaches from `start` to `end`, and from `rim` to `edge`.
    """

    web: Ints
    turn: Points
    start: Floats
    end: Floats
    rim: Floats
    edge: Floats
    next_rim: Floats  # of an opening that lies beyond this one; else infinite
    is_deeper: Bools  # than the strip on the other side
    opening_length: Floats
    opening_depth: Floats
    panel_depth: Floats
    is_free: Bools  # (n, 4), in the order of _WAYS_OUT
    is_in_line: Bools  # (n, 4): plating goes on beyond this side

    @property
    def length(self) -> Floats:
        return self.end - self.start

    @property
    def depth(self) -> Floats:
        return self.edge - self.rim

    @property
    def has_long_rim(self) -> Bools:
        return self.length >= (1 - _TIE) * self.depth

    @property
    def is_across(self) -> Bools:
        """Which strips run along their web's y axis."""
        return self.turn.imag != 0

    @property
    def can_pull_in(self) -> Bools:
        """Which have a long edge on a face plate, or on plating with nothing in line beyond it."""
        is_held = self.is_in_line
        return ~np.where(self.has_long_rim, is_held[:, _FAR], is_held[:, _END] & is_held[:, _START])

    def take(self, rows: Bools) -> "Strips":
        return Strips(**{name: column[rows] for name, column in vars(self).items()})


def lay_strips(joints: Joints, webs: Rectangles, boxes: Boxes, may_be_depth: Bools) -> Strips:
    """A pair of strips at each opening, for each axis (n, 2) of its web that may be the web's depth.

    A strip is all of the panel beyond the opening. Where the outline slopes it has its greatest length, and
    its greatest depth over the opening or its mean depth, whichever is more.
    """
    order = np.argsort(boxes.web, kind="stable")
    box, axis = np.nonzero(may_be_depth[boxes.web[order]])
    box, turn = np.repeat(order[box], 2), _TURNS[axis].ravel()
    web, count = boxes.web[box], len(box)
    low, high = _turned_box(boxes.low[box], boxes.high[box], turn)
    rim = high.imag

    strip, row, first, last = _outline_beyond(joints, webs, web, turn, rim)
    start = least_by(strip, np.minimum(first.real, last.real), count)
    end = max_by(strip, np.maximum(first.real, last.real), count)
    is_laid = end > start
    start, end = np.where(is_laid, [start, end], 0.0)
    area = total_by(strip, (first - last).real * ((first + last).imag / 2 - rim[strip]), count)
    depth = np.maximum(
        _top_over(strip, first, last, low.real, high.real) - rim,
        area / np.where(is_laid, end - start, np.inf),
    )

    # The outline runs anticlockwise: up the strip's end, back along its far edge, and down its start.
    step = last - first
    is_level = abs(step.real) >= (1 - _TIE) * abs(step.imag)
    side = 4 * strip + np.select([is_level, step.imag > 0], [_FAR, _END], _START)
    is_open = joints.patches.outline.support[row] == Support.FREE
    whole, free, in_line = (
        total_by(side, abs(step) * which, 4 * count).reshape(-1, 4)
        for which in (True, is_open, in_line_beyond(joints, row) >= 0)
    )
    # The panel's own rectangle tells a free edge from slots and scallops.
    has_free_edge = marked(len(joints.patches), webs.panel[webs.free_edge != FreeEdge.NONE])
    is_free = (free > _FREE_SHARE * whole) & has_free_edge[webs.panel[web], None]
    is_free[:, _RIM] = ~boxes.is_reinforced[box]
    opposite = np.arange(count) ^ 1
    excess = depth - depth[opposite]
    return Strips(
        web=web,
        turn=turn,
        start=start,
        end=end,
        rim=rim,
        edge=rim + depth,
        next_rim=_next_rim(boxes, web, turn, low, high),
        is_deeper=(excess > 0) | ((excess == 0) & (opposite % 2 == 1)),
        opening_length=(high - low).real,
        opening_depth=(high - low).imag,
        panel_depth=depth + depth[opposite] + (high - low).imag,
        is_free=is_free,
        is_in_line=in_line > _IN_LINE_SHARE * (whole - free),
    )


def _turned_box(low: Points, high: Points, turn: Points) -> tuple[Points, Points]:
    one, other = low * turn, high * turn
    return (
        np.minimum(one.real, other.real) + 1j * np.minimum(one.imag, other.imag),
        np.maximum(one.real, other.real) + 1j * np.maximum(one.imag, other.imag),
    )


def _outline_beyond(
    joints: Joints, webs: Rectangles, web: Ints, turn: Points, rim: Floats
) -> tuple[Ints, Ints, Points, Points]:
    """The outer outline, cut off at each strip's rim: the strip, the outline's row, and its two ends."""
    model, patches = joints.model, joints.patches
    is_outer = (opening_of_edge(model, patches) < 0) & (patches.outline.support != Support.SYMMETRY)
    of_web, row, start, end = edges_in_plane(model, patches, webs, is_outer, is_outer)
    strip, at = members_of(web, of_web, len(webs))
    is_beyond = np.maximum((start[at] * turn[strip]).imag, (end[at] * turn[strip]).imag) > rim[strip] + _TIE
    strip, at = strip[is_beyond], at[is_beyond]
    row, first, last = row[at], start[at] * turn[strip], end[at] * turn[strip]
    rise = np.where(first.imag == last.imag, 1.0, (last - first).imag)
    on_rim = first + (last - first) * (rim[strip] - first.imag) / rise
    first, last = (np.where(each.imag < rim[strip], on_rim, each) for each in (first, last))
    return strip, row, first, last


def _top_over(strip: Ints, first: Points, last: Points, start: Floats, end: Floats) -> Floats:
    """The highest point of each strip's outline between `start` and `end`."""
    above = (first.real > last.real) & (first.real > start[strip]) & (last.real < end[strip])
    strip, first, last = strip[above], first[above], last[above]
    slope = (first - last).imag / (first - last).real
    reach = np.where(slope > 0, np.minimum(first.real, end[strip]), np.maximum(last.real, start[strip]))
    return max_by(strip, last.imag + slope * (reach - last.real), len(start))


def _next_rim(boxes: Boxes, web: Ints, turn: Points, low: Points, high: Points) -> Floats:
    """Where the nearest opening begins that lies straight beyond each strip's own."""
    strip, box = matches(web, boxes.web)
    near, far = _turned_box(boxes.low[box], boxes.high[box], turn[strip])
    is_beyond = near.imag > high.imag[strip] + 1
    is_beyond &= np.minimum(far.real, high.real[strip]) > np.maximum(near.real, low.real[strip]) + 1
    return least_by(strip[is_beyond], near.imag[is_beyond], len(web))


def strip_rectangles(strips: Strips, webs: Rectangles) -> Rectangles:
    """Each strip as a rectangle with a >= b, and its free edge, or else its rim, at y = b or x = a."""
    web, way_out = strips.web, _WAYS_OUT[strips.is_free.argmax(axis=1)]

    def in_space(vector: Points) -> Floats:
        vector = vector * strips.turn.conj()
        return vector.real[:, None] * webs.x_axis[web] + vector.imag[:, None] * webs.y_axis[web]

    middle = np.add(strips.start + strips.end, 1j * (strips.rim + strips.edge)) / 2
    is_long = strips.has_long_rim == (way_out.real == 0)
    x_axis = np.where(is_long, -1j, 1) * way_out
    free_edge = np.where(is_long, FreeEdge.LONG, FreeEdge.SHORT) * strips.is_free.any(axis=1)
    return Rectangles(
        panel=webs.panel[web],
        a=np.maximum(strips.length, strips.depth),
        b=np.minimum(strips.length, strips.depth),
        centre=webs.centre[web] + in_space(middle),
        x_axis=in_space(x_axis),
        y_axis=in_space(1j * x_axis),
        free_edge=free_edge.astype(np.int8),
    )


def covered_shells(
    model: Model, patches: Patches, webs: Rectangles, strips: Strips
) -> tuple[Ints, Ints, Floats]:
    """The shells from each rim to the panel's edge or the next opening: strip, shell, and the area inside."""
    web, shell = members_of(webs.panel, patches.of_shell, len(patches))
    corners = np.stack([in_plane(webs, web, model.nodes.xyz[node]) for node in corner_nodes(model, shell).T])
    low = corners.real.min(axis=0) + 1j * corners.imag.min(axis=0)
    high = corners.real.max(axis=0) + 1j * corners.imag.max(axis=0)

    strip, row = members_of(strips.web, web, len(webs))
    one, other = (low[row] * strips.turn[strip]).imag, (high[row] * strips.turn[strip]).imag
    limits = strips.rim[strip], strips.next_rim[strip]
    share = abs(np.clip(one, *limits) - np.clip(other, *limits)) / np.maximum(abs(one - other), _TIE)
    inside = share > _TIE
    shell = shell[row[inside]]
    return strip[inside], shell, share[inside] * model.geometry.area[shell]
