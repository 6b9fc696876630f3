"""The mesh edges at which a girder stands on plating, with its section there."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import dot, norm, unit
from fepost.panels.graph import argmax_by, marked, total_by
from fepost.panels.members import Profiles, Role, Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import FreeEdge, Panels, Support

_MOST_PANELS_OVER_A_WEB = 8
_IN_PLANE = np.cos(np.radians(20.0))
_WIDEST_OUTSTAND = 600.0  # mm


@dataclass(frozen=True, eq=False)
class Roots:
    """`up` leads from the plating, of thickness `plating`, up the web. Areas are net, in mm2."""

    edge: Ints
    up: Floats
    plating: Floats
    depth: Floats
    web_area: Floats
    flange_area: Floats

    def inertia(self, breadth: Floats) -> Floats:
        """With plating of this breadth."""
        h, web, flange = self.depth, self.web_area, self.flange_area
        moment = h * (web / 2 + flange)
        return h**2 * (web / 3 + flange) - moment**2 / (web + flange + breadth * self.plating)


def girder_roots(joints: Joints, panels: Panels, spans: Spans, net: Profiles, t_net: Floats) -> Roots:
    """Of beams, and of webs that end in a face plate or a free edge. `net` is per span, `t_net` per shell."""
    role = np.append(spans.role, -1)[spans.of_edge]
    parts = _of_beams(joints, spans, net, t_net, role), _of_webs(joints, panels, t_net, role)
    return Roots(**{name: np.concatenate([vars(each)[name] for each in parts]) for name in vars(parts[0])})


def _of_beams(joints: Joints, spans: Spans, net: Profiles, t_net: Floats, role: Ints) -> Roots:
    edge = np.flatnonzero((role == Role.GIRDER) & (joints.shell_count <= 2))
    table, span = joints.patches.edges, spans.of_edge[edge]
    shell, up = table.shell[table.shell_start[edge]], spans.web_direction[span]
    return Roots(
        edge=edge,
        up=np.where(up.any(axis=1, keepdims=True), up, joints.normals(shell)),
        plating=t_net[shell],
        depth=net.hw[span] + (t_net[shell] + net.tf[span]) / 2,
        web_area=(net.hw * net.tw)[span],
        flange_area=(net.bf * net.tf)[span],
    )


def _of_webs(joints: Joints, panels: Panels, t_net: Floats, role: Ints) -> Roots:
    outline, model = panels.outline, joints.model
    rows = np.flatnonzero((joints.shell_count[outline.edge] == 3) & (role[outline.edge] != Role.STIFFENER))
    rows = rows[joints.stands(outline.edge[rows], outline.shell[rows])]
    plating = joints.two_others(outline.edge[rows], outline.shell[rows])[0]
    # One measurement serves all the edges that a web's panel shares with a panel of the plating.
    pair = outline.patch[rows].astype(np.int64) * (len(panels) + 1) + panels.of_shell[plating] + 1
    _, first, measured = np.unique(pair, return_index=True, return_inverse=True)
    start, end = (joints.points(nodes[rows[first]]) for nodes in (outline.start, outline.end))
    shell, along, middle = outline.shell[rows[first]], unit(end - start), (start + end) / 2
    inward = model.geometry.centroid[shell] - middle
    up = unit(inward - along * dot(inward, along)[:, None])
    top, depth = _climb(joints, outline.patch[rows[first]], middle, along, up)

    is_open, flange = _flanges(joints, panels, t_net, top)
    # A face plate of beams is thinned as its web is.
    bars = np.nan_to_num(model.section_values("area"))[panels.edges.line]
    bars = total_by(panels.edges.line_edge, bars, len(role))[outline.edge[top]]
    flange += bars * t_net[shell] / model.shells.thickness[shell]
    kept = ((top >= 0) & is_open)[measured]
    at = measured[kept]
    return Roots(
        edge=outline.edge[rows[kept]],
        up=up[at],
        plating=t_net[plating[kept]],
        depth=depth[at],
        web_area=(depth * t_net[shell])[at],
        flange_area=flange[at],
    )


def _climb(joints: Joints, panel: Ints, origin: Floats, along: Floats, up: Floats) -> tuple[Ints, Floats]:
    """The row of the outline at which each web ends, past its stiffeners and openings, or -1; its depth."""
    outline = joints.patches.outline
    first = np.searchsorted(outline.patch, np.arange(len(joints.patches) + 1))
    is_outer, normal = outline.is_outer, np.cross(along, up)
    top, depth, climbing = np.full(len(panel), -1), np.zeros(len(panel)), np.arange(len(panel))
    for _ in range(_MOST_PANELS_OVER_A_WEB):
        ray, row = expand_ranges(first[panel], np.diff(first)[panel])
        ray = climbing[ray]
        a, b = (joints.points(nodes[row]) - origin[ray] for nodes in (outline.start, outline.end))
        xa, xb = dot(a, along[ray]), dot(b, along[ray])
        cuts = ((xa > 0) != (xb > 0)) & is_outer[row]
        ray, row, share = ray[cuts], row[cuts], (xa[cuts] / (xa - xb)[cuts])[:, None]
        height = dot(a[cuts] * (1 - share) + b[cuts] * share, up[ray])
        ray, row, height = (each[height > depth[ray] + 1] for each in (ray, row, height))
        hit = argmax_by(ray, -height, len(top))[climbing]
        climbing, hit = climbing[hit >= 0], hit[hit >= 0]
        depth[climbing], panel = height[hit], _beyond(joints, row[hit], normal[climbing])
        top[climbing[panel < 0]] = row[hit[panel < 0]]
        climbing, panel = climbing[panel >= 0], panel[panel >= 0]
    return top, depth


def _beyond(joints: Joints, rows: Ints, normal: Floats) -> Ints:
    """The panel that goes on in the same plane past these rows of the outline, or -1."""
    outline = joints.patches.outline
    at, shell = joints.shells_at(outline.edge[rows])
    goes_on = (shell != outline.shell[rows[at]]) & (abs(dot(joints.normals(shell), normal[at])) > _IN_PLANE)
    panel = np.full(len(rows), -1)
    panel[at[goes_on]] = joints.patches.of_shell[shell[goes_on]]
    return panel


def _flanges(joints: Joints, panels: Panels, t_net: Floats, top: Ints) -> tuple[Bools, Floats]:
    """Whether nothing but outstands meets these rows of the outline, and the area of those."""
    outline, own = panels.outline, panels.rectangles
    is_free = outline.support == Support.FREE
    perimeter = total_by(
        outline.patch, norm(joints.points(outline.end) - joints.points(outline.start)), len(panels)
    )
    breadth = 2 * panels.area / np.maximum(perimeter, 1)
    is_outstand = marked(len(panels), outline.patch[is_free & outline.is_outer]) & (
        breadth <= _WIDEST_OUTSTAND
    )
    is_sized = own.free_edge != FreeEdge.NONE
    breadth[own.panel[is_sized]] = np.where(own.free_edge == FreeEdge.LONG, own.b, own.a)[is_sized]

    row, shell = joints.shells_at(outline.edge[top])
    is_other = shell != outline.shell[top[row]]
    row, shell = row[is_other], shell[is_other]
    patch = panels.of_shell[shell]
    is_plating = marked(len(top), row[(patch >= 0) & ~is_outstand[patch]])
    area = total_by(row, np.where(patch >= 0, breadth[patch] * t_net[shell], 0), len(top))
    return ~is_plating & (outline.support[top] != Support.HELD), area
