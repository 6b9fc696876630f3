"""The breadth that a web loses to the stiffeners that cross it (UR S35 Sec.5, 2.4.3)."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.graph import least_by, marked, matches, max_by, run_starts
from fepost.panels.members import Profile, Role, Spans
from fepost.panels.openings.depth import in_line_beyond
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import FreeEdge, Patches, Rectangles

LABEL = "web less its slots"
_SQUARE = np.cos(np.radians(31.0))
_AT_CORNER = 0.05  # of a
_WIDEST_GAP = 0.6  # of a; a single stiffener must be near the middle
_AT_EDGE = 0.3  # of b, from the centre


@dataclass(frozen=True, eq=False)
class Slots:
    """Where a stiffener meets a panel's edge at right angles: its foot, and the way up its web."""

    panel: Ints
    foot: Floats
    up: Floats
    height: Floats


def find_slots(model: Model, patches: Patches, spans: Spans, is_web: Bools) -> Slots:
    """The stiffeners that cross these webs at their plating. One that is not attached shares no node."""
    outline, xyz, profiles = patches.outline, model.nodes.xyz, spans.profiles
    rows = np.flatnonzero(is_web[outline.patch] & outline.is_outer)
    is_known = (spans.role == Role.STIFFENER) & (profiles.kind != Profile.UNKNOWN) & (profiles.hw > 0)
    edge = np.flatnonzero(np.append(is_known, False)[spans.of_edge])
    ends = patches.edges.nodes[edge].ravel()
    near = np.flatnonzero(marked(len(xyz), outline.start[rows])[ends])
    end, row = matches(ends[near], outline.start[rows])
    edge, node, panel = edge[near[end] // 2], ends[near[end]], outline.patch[rows[row]]
    tangent = unit(xyz[patches.edges.nodes[edge, 1]] - xyz[patches.edges.nodes[edge, 0]])
    crosses = abs(dot(tangent, patches.normal[panel])) > _SQUARE
    crosses &= in_line_beyond(Joints(model, patches), rows[row]) < 0
    span = spans.of_edge[edge[crosses]]
    return Slots(panel[crosses], xyz[node[crosses]], spans.web_direction[span], profiles.hw[span])


def narrowed(plates: Rectangles, slots: Slots) -> Rectangles:
    """`plates` less half the height of the stiffeners that cross a long edge, and stand along all of it."""
    plate, slot = matches(plates.panel, slots.panel)
    place = slots.foot[slot] - plates.centre[plate]
    x, y = dot(place, plates.x_axis[plate]) / plates.a[plate], dot(place, plates.y_axis[plate])
    counts = (abs(x) < 0.5 - _AT_CORNER) & (abs(y) > _AT_EDGE * plates.b[plate])
    counts &= dot(slots.up[slot], plates.y_axis[plate]) * np.sign(y) < -_SQUARE
    # Case 17 is made for the whole panel.
    counts &= (plates.opening_a[plate] == 0) & ((plates.free_edge[plate] != FreeEdge.LONG) | (y < 0))
    if not counts.any():
        return plates
    side, count = (2 * plate + (y > 0))[counts], 2 * len(plates)
    order = np.lexsort((x[counts], side))
    side, x, clear = side[order], x[counts][order], (abs(y) - slots.height[slot] / 2)[counts][order]
    gap = np.where(run_starts(side), x + 0.5, np.diff(x, prepend=0))
    widest = np.maximum(max_by(side, gap, count), least_by(side, 0.5 - x, count))
    half = np.repeat(plates.b / 2, 2)
    left = np.where(widest <= _WIDEST_GAP, np.clip(max_by(side, clear, count), half / 2, half), half)
    b = left[::2] + left[1::2]
    return replace(plates, b=b, label=np.where((b < plates.b) & (plates.label == ""), LABEL, plates.label))
