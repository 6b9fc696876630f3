"""The brackets that keep a stiffener from tripping between its ends (UR S35 Sec.5, 2.3)."""

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import least_by, marked, matches, max_by, run_starts, sum_by
from fepost.panels.members import Role, Spans
from fepost.panels.samples import members_of
from fepost.panels.stiffeners.joints import Joints

_SQUARE = np.cos(np.radians(31.0))
_LEAST_HEIGHT = 0.75  # of the stiffener's
_BESIDE = 0.1  # of that height: how far from the stiffener's web a bracket's edge may be
_AT_END = 0.05  # of the span
_MIRRORED = 1.5  # a span this much longer than its elements is cut by a symmetry plane


def tripping_spans(joints: Joints, spans: Spans) -> tuple[Floats, Ints]:
    """Each stiffener's longest gap between tripping brackets, or NaN; and the brackets' panels."""
    patches, count = joints.patches, len(spans)
    edge = np.flatnonzero(np.append(spans.role == Role.STIFFENER, False)[spans.of_edge])
    # A bracket stands on the plating, so at its stiffener three or more shells share an edge.
    is_joint = marked(len(patches.node_root), patches.edges.nodes[joints.shell_count > 2].ravel())
    span, node = np.repeat(spans.of_edge[edge], 2), patches.edges.nodes[edge].ravel()
    at = np.flatnonzero(is_joint[node])
    _, first, number = np.unique(
        span[at].astype(np.int64) * len(is_joint) + node[at], return_index=True, return_counts=True
    )
    at = at[first[number > 1]]
    tangent = unit(joints.points(node[at ^ 1]) - joints.points(node[at]))
    rows = np.flatnonzero(marked(len(is_joint), node[at])[patches.outline.start])
    foot, row = matches(node[at], patches.outline.start[rows])
    row = rows[row]
    is_across = abs(dot(joints.normals(patches.outline.shell[row]), tangent[foot])) > _SQUARE
    foot, panel = at[foot[is_across]], patches.outline.patch[row[is_across]]
    holds = _reaches_up(joints, spans, span[foot], node[foot], panel)
    foot, panel = foot[holds], panel[holds]
    if not len(foot):
        return np.full(count, np.nan), panel

    own = np.flatnonzero(marked(count, span[foot])[span])
    step = joints.points(node[own ^ 1]) - joints.points(node[own])
    guide = np.zeros((count, 3))
    guide[span[own]] = step
    axis = unit(sum_by(span[own], step * np.sign(dot(step, guide[span[own]]))[:, None], count))
    place = dot(joints.points(node[own]), axis[span[own]])
    low, high = least_by(span[own], place, count), max_by(span[own], place, count)
    of = span[foot]
    x = (dot(joints.points(node[foot]), axis[of]) - low[of]) / (high - low)[of]
    inside = np.flatnonzero(abs(x - 0.5) < 0.5 - _AT_END)
    inside = inside[np.lexsort((x[inside], of[inside]))]
    of, x = of[inside], x[inside]
    between = max_by(of, np.where(run_starts(of), 0, np.diff(x, prepend=0)), count, 0)
    at_end = np.maximum(least_by(of, x, count), least_by(of, 1 - x, count))
    meshed = np.bincount(span[own], norm(step) / 2, count)
    longest = np.maximum(between, at_end * (1 + (spans.length > _MIRRORED * meshed)))
    gap = np.where(marked(count, of), longest, np.nan) * meshed
    return np.where(gap < spans.length, gap, np.nan), panel[inside]


def _reaches_up(joints: Joints, spans: Spans, span: Ints, node: Ints, panel: Ints) -> Bools:
    """Whether each panel has an edge up the stiffener's web from this node, for most of its height."""
    outline, height = joints.patches.outline, spans.profiles.hw[span]
    if not len(span):
        return np.zeros(0, bool)
    pair, row = members_of(panel, outline.patch, len(joints.patches))
    up, reach = spans.web_direction[span[pair]], joints.points(outline.start[row]) - joints.points(node[pair])
    rise = dot(reach, up)
    is_on_web = norm(reach - rise[:, None] * up) <= _BESIDE * np.maximum(height[pair], rise)
    # Shells must be joined; beside a beam, the bracket's edge is free in the mesh though welded in the ship.
    of_shells = spans.of_cell[: len(joints.model.shells)]
    is_joined = ~marked(len(spans), of_shells[of_shells >= 0])[span[pair]]
    is_joined |= joints.shell_count[outline.edge[row]] > 1
    is_up = is_on_web & (rise >= _LEAST_HEIGHT * height[pair]) & (height[pair] > 0)
    is_fast = marked(len(span), pair[is_on_web & is_joined & (rise > _BESIDE * height[pair])])
    return marked(len(span), pair[is_up]) & is_fast
