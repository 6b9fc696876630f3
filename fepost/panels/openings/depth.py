"""Which way a web's depth runs: between its platings, or from its plating to its face plate."""

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import cross, dot
from fepost.panels.graph import argmax_by, marked
from fepost.panels.members import Role, Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Rectangles, Support

_DEEPEST_WEB = 6000.0  # mm; a wider sheet is a deck or a bulkhead
_IN_PLANE = np.cos(np.radians(20.0))
_CLEARLY_LONGER = 1.49
# Three rays, since one may end in a slot. They are placed so as to miss the nodes of a regular mesh.
_RAYS = np.array([-0.27, 0.013, 0.27])
_MOST_PANELS = 40


def web_depths(joints: Joints, spans: Spans, plates: Rectangles) -> Floats:
    """The whole web's depth (n, 2) under the axis, x or y, that it runs along; NaN under the other.

    Both are NaN where the mesh does not tell, as in a deck or in a square bay between four platings.
    """
    (x, x_flanges), (y, y_flanges) = (
        _across(joints, spans, plates, up, along * size[:, None])
        for up, along, size in (
            (plates.x_axis, plates.y_axis, plates.b),
            (plates.y_axis, plates.x_axis, plates.a),
        )
    )

    def is_depth(size: Floats, flanges: Ints, other: Floats, others: Ints) -> Bools:
        is_better_flanged = (flanges > others) & ((others == 0) | (size < _CLEARLY_LONGER * other))
        is_shorter = (flanges >= others) & (_CLEARLY_LONGER * size < other)
        return (flanges > 0) & (is_better_flanged | is_shorter)

    along_x, along_y = is_depth(x, x_flanges, y, y_flanges), is_depth(y, y_flanges, x, x_flanges)
    return np.where(np.stack([along_x, along_y], axis=1), np.stack([x, y], axis=1), np.nan)


def in_line_beyond(joints: Joints, rows: Ints) -> Ints:
    """The panel that goes on in the same plane past these rows of the outline, or -1."""
    outline = joints.patches.outline
    at, shell = joints.shells_at(outline.edge[rows])
    own = outline.shell[rows[at]]
    goes_on = (shell != own) & (abs(dot(joints.normals(shell), joints.normals(own))) > _IN_PLANE)
    panel = np.full(len(rows), -1)
    panel[at[goes_on]] = joints.patches.of_shell[shell[goes_on]]
    return panel


def _across(
    joints: Joints, spans: Spans, plates: Rectangles, up: Floats, side: Floats
) -> tuple[Floats, Ints]:
    """How far each plate's sheet reaches along `up`, and at how many of the two ends it has a flange."""
    plate, sense, ray = np.indices((len(plates), 2, len(_RAYS))).reshape(3, -1)
    origin = plates.centre[plate] + _RAYS[ray, None] * side[plate]
    row, reach = follow_sheet(joints, plates.panel[plate], origin, up[plate] * (1.0 - 2 * sense)[:, None])
    outline, shape = joints.patches.outline, (len(plates), 2, len(_RAYS))
    support = outline.support[row]
    is_cut = (row < 0) | np.isin(support, (Support.HELD, Support.SYMMETRY))
    is_bar = np.append(spans.role == Role.FACE_PLATE, False)[spans.of_edge[outline.edge[row]]]
    is_flange = ~is_cut & (is_bar | (joints.shell_count[outline.edge[row]] > 1))
    is_flange &= in_line_beyond(joints, row) < 0
    # A ray that starts beyond a symmetry plane meets nothing.
    size = np.where(is_cut & (reach > 0), np.inf, reach).reshape(shape).max(axis=2).sum(axis=1)
    size[(reach.reshape(shape) == 0).all(axis=2).any(axis=1)] = np.inf
    return size, is_flange.reshape(shape).any(axis=2).sum(axis=1) * (size <= _DEEPEST_WEB)


def follow_sheet(joints: Joints, panel: Ints, origin: Floats, up: Floats) -> tuple[Ints, Floats]:
    """The outline's row at which each ray's sheet ends or is crossed by plating, or -1; how far that is."""
    patches, outline = joints.patches, joints.patches.outline
    first = np.searchsorted(outline.patch, np.arange(len(patches) + 1))
    is_outer, along = outline.is_outer, cross(up, patches.normal[panel])
    end, reach, going = np.full(len(panel), -1), np.zeros(len(panel)), np.arange(len(panel))
    for _ in range(_MOST_PANELS):
        ray, row = expand_ranges(first[panel], np.diff(first)[panel])
        ray = going[ray]
        a, b = (joints.points(nodes[row]) - origin[ray] for nodes in (outline.start, outline.end))
        xa, xb = dot(a, along[ray]), dot(b, along[ray])
        cuts = ((xa > 0) != (xb > 0)) & is_outer[row]
        ray, row, share = ray[cuts], row[cuts], (xa[cuts] / (xa - xb)[cuts])[:, None]
        height = dot(a[cuts] * (1 - share) + b[cuts] * share, up[ray])
        ray, row, height = (each[height > reach[ray] + 1] for each in (ray, row, height))
        hit = argmax_by(ray, -height, len(end))[going]
        going, hit = going[hit >= 0], hit[hit >= 0]
        reach[going], panel = height[hit], in_line_beyond(joints, row[hit])
        stops = (panel < 0) | _is_crossed(joints, row[hit])
        end[going[stops]] = row[hit[stops]]
        goes_on = ~stops & (reach[going] <= _DEEPEST_WEB)
        going, panel = going[goes_on], panel[goes_on]
        if not len(going):
            break
    return end, reach


def _is_crossed(joints: Joints, rows: Ints) -> Bools:
    """At which rows of the outline panels stand on both faces. On a single face they only stiffen it."""
    patches, outline = joints.patches, joints.patches.outline
    at, shell = joints.shells_at(outline.edge[rows])
    normal = joints.normals(outline.shell[rows[at]])
    stands = (abs(dot(joints.normals(shell), normal)) <= _IN_PLANE) & (patches.of_shell[shell] >= 0)
    height = dot(joints.model.geometry.centroid[shell] - joints.points(outline.start[rows[at]]), normal)
    return marked(len(rows), at[stands & (height > 0)]) & marked(len(rows), at[stands & (height < 0)])
