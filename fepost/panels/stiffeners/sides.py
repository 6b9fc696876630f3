"""What lies on the edges of the panels' rectangles."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import blockwise, cross, dot, dot_at, norm
from fepost.panels.graph import marked, run_starts, total_by
from fepost.panels.members import LongEdges, Role, Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels, Patches, Rectangles, Support

_EDGE_ON = 0.15  # plating has more of its normal along the web of its stiffener


@dataclass(frozen=True, eq=False)
class _Sides:
    """Long sides of rectangles (2 * rectangle, + 1 at y = b), with each outline `row`'s `share` of them."""

    row: Ints
    side: Ints
    share: Floats


def stiffens(model: Model, spans: Spans, span: Ints, shell: Ints) -> Bools:
    """Whether each `span`, or -1, is a stiffener of the `shell` that it runs along.

    It is not of its own walls, if it is a U, nor of a bracket in the plane of its web.
    """
    on = np.flatnonzero(np.append(spans.role == Role.STIFFENER, False)[span] & (spans.of_cell[shell] < 0))
    facing = dot_at(model.geometry.normal, shell[on], spans.web_direction, span[on])
    return marked(len(span), on[(abs(facing) > _EDGE_ON) | (norm(spans.web_direction) == 0)[span[on]]])


def long_edges(model: Model, patches: Patches, spans: Spans, rectangles: Rectangles) -> LongEdges:
    """The stiffener spans on the long edges of these rectangles."""
    outline, sides = patches.outline, _long_sides(model, patches, rectangles)
    span, shell = spans.of_edge[outline.edge[sides.row]], outline.shell[sides.row]
    on = np.flatnonzero(stiffens(model, spans, span, shell))
    facing = dot_at(model.geometry.normal, shell[on], spans.web_direction, span[on])
    span, shell, share, count = span[on], shell[on], sides.share[on], max(len(spans), 1)
    keys = sides.side[on].astype(np.int64) * count + span
    # Nearly in order already, which a stable sort profits from and np.unique does not.
    order = np.argsort(keys, kind="stable")
    keys, shell, share, facing = keys[order], shell[order], share[order], facing[order]
    is_first = run_starts(keys)
    keys, pair = keys[is_first], np.cumsum(is_first) - 1
    return LongEdges(
        rectangle=keys // count // 2,
        span=keys % count,
        side=keys // count % 2,
        share=np.minimum(total_by(pair, share, len(keys)), 1.0),
        pressure_sign=np.sign(total_by(pair, facing * patches.shell_sign[shell] * share, len(keys))),
    )


def long_edge_cover(model: Model, patches: Patches, rectangles: Rectangles, cells: Bools) -> Floats:
    """Per rectangle (n, 2), the share of each long edge on which one of the marked `cells` stands or runs.

    The panel's own shells do not count, nor does the plating that continues it in its plane.
    """
    joints, outline, table = Joints(model, patches), patches.outline, patches.edges
    sides = _long_sides(model, patches, rectangles)
    edge = outline.edge[sides.row]
    is_covered = marked(len(table.nodes), table.line_edge[cells[len(model.shells) + table.line]])[edge]
    row, shell = joints.shells_at(edge)
    row, shell = row[cells[shell]], shell[cells[shell]]
    own = outline.shell[sides.row[row]]
    stands = abs(dot(joints.normals(shell), joints.normals(own))) < np.cos(np.radians(10.0))
    is_covered[row[stands & (patches.of_shell[shell] != patches.of_shell[own])]] = True
    return np.minimum(total_by(sides.side, sides.share * is_covered, 2 * len(rectangles)), 1.0).reshape(-1, 2)


def edge_bounds(model: Model, panels: Panels, spans: Spans) -> Ints:
    """Per rectangle (n, 4), what bounds most of its two long edges and its two short ones, or -1.

    That is a `Support`, or under a span the number of those plus its `Role`.
    """
    own, outline, kinds = panels.rectangles, panels.outline, len(Support) + len(Role)
    role = np.append(spans.role + len(Support), -1)[spans.of_edge[outline.edge]]
    kind, found = np.where(role < 0, outline.support, role), []
    for rectangles in (own, turned(own)):
        sides = _long_sides(model, panels, rectangles, mirrored=False)
        share = total_by(sides.side * kinds + kind[sides.row], sides.share, 2 * len(own) * kinds).reshape(
            -1, 2, kinds
        )
        found.append(np.where(share.any(axis=2), share.argmax(axis=2), -1))
    return np.hstack(found)


def turned(rectangles: Rectangles) -> Rectangles:
    """The same rectangles with x along their short edges."""
    return replace(
        rectangles, a=rectangles.b, b=rectangles.a, x_axis=rectangles.y_axis, y_axis=-rectangles.x_axis
    )


def _long_sides(model: Model, patches: Patches, rectangles: Rectangles, *, mirrored: bool = True) -> _Sides:
    """The edges of the outer loops that run more along x than along y."""
    outline, xyz, panel = patches.outline, model.nodes.xyz, rectangles.panel
    outer = np.flatnonzero(outline.is_outer)
    number = np.bincount(outline.patch[outer], minlength=len(patches))
    rectangle, at = expand_ranges((np.cumsum(number) - number)[panel], number[panel])
    row = outer[at]

    def measured(edge: Ints, of: Ints) -> tuple[Bools, Bools, Floats]:
        step = xyz.take(outline.end[edge], axis=0) - xyz.take(outline.start[edge], axis=0)
        along, across = (dot(step, axis.take(of, axis=0)) for axis in (rectangles.x_axis, rectangles.y_axis))
        return abs(along) >= (1 - 1e-6) * abs(across), along < 0, norm(step)

    is_long, runs_back, length = blockwise(measured, row, rectangle)
    row, rectangle, length = row[is_long], rectangle[is_long], length[is_long]
    # The loop runs anticlockwise, so forward along y = 0 and back along y = b.
    is_right_handed = dot(cross(rectangles.x_axis, rectangles.y_axis), patches.normal[panel]) > 0
    side = 2 * rectangle + (runs_back[is_long] == is_right_handed[rectangle])

    total = total_by(side, length, 2 * len(rectangles))
    share = length / total[side]
    is_mirror = (outline.support[row] == Support.SYMMETRY) & mirrored
    # Beyond a symmetry plane lies the image of the opposite side.
    imaged = np.flatnonzero((total_by(side, share * is_mirror, len(total)) > 0.5)[side ^ 1])
    return _Sides(
        np.append(row, row[imaged]), np.append(side, side[imaged] ^ 1), np.append(share, share[imaged])
    )
