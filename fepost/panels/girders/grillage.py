"""Girders between their firm supports, and the stiffeners and other girders that cross them."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.girders.sections import Roots, girder_roots
from fepost.panels.graph import components, label_count, marked, matches, max_by, sum_by, total_by
from fepost.panels.members import PillarLengths, Profiles, Role, Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels, Support

_IN_LINE, _SQUARE = np.cos(np.radians(31.5)), np.sin(np.radians(31.5))
_SNIPE = 100.0  # mm; the plating in a gap up to this long holds a girder's end
_PILLAR_ASIDE, _CONSTRAINT_ASIDE = 400.0, 50.0  # mm from the web, up to which each holds it


@dataclass(frozen=True, eq=False, kw_only=True)
class Grillage:
    """Each girder from one pillar, bulkhead or constraint to the next. A free end doubles its `span`.

    Stiffener `carried[i]` ends on `carrier[i]`, and `crossing[j]` passes through `crossed[j]`. A weight is
    the square of the girder's half sine wave at that place.
    """

    roots: Roots
    of_root: Ints
    root_weight: Floats  # times the edge's length
    span: Floats
    bay: Floats  # the longest part between crossing girders
    centre: Floats
    is_floating: Bools  # nothing but the plating holds it anywhere
    carrier: Ints
    carried: Ints
    carried_weight: Floats
    reach: Floats  # of each carried stiffener, from one firm support to the next
    crossed: Ints
    crossing: Ints
    crossing_weight: Floats

    def __len__(self) -> int:
        return len(self.span)

    def inertia(self, breadth: Floats) -> Floats:
        """Each one's, with plating of this breadth: that of the even girder that bends as much."""
        flexibility = self.root_weight / self.roots.inertia(breadth[self.of_root])
        return total_by(self.of_root, self.root_weight, len(self)) / total_by(
            self.of_root, flexibility, len(self)
        )


def find_grillage(
    model: Model, panels: Panels, spans: Spans, pillars: PillarLengths, net: Profiles, t_net: Floats
) -> Grillage | None:
    """None if there is no such girder. `net` is per span, and `t_net` per shell."""
    joints = Joints(model, panels)
    roots = girder_roots(joints, panels, spans, net, t_net)
    if not len(roots.edge):
        return None
    # Edge i has the tips 2 i and 2 i + 1.
    node, (tangent, length) = panels.edges.nodes[roots.edge].ravel(), _directions(joints, roots.edge)
    is_held = _at_firm_plating(joints, spans, roots, node) | _at_posts(joints, pillars, roots, node)
    tip, other = matches(node, node)
    is_level = (tip >> 1 != other >> 1) & (abs(dot(roots.up[tip >> 1], roots.up[other >> 1])) > _IN_LINE)
    tip, other = tip[is_level], other[is_level]
    follows = abs(dot(tangent[tip >> 1], tangent[other >> 1])) > _IN_LINE
    runs_on, meets = marked(len(node), tip[follows]), marked(len(node), tip[~follows])

    def linked(is_broken: Bools) -> Ints:
        joins = follows & ~is_broken[tip] & ~is_broken[other]
        return components(len(length), tip[joins] >> 1, other[joins] >> 1)

    crosses = ~follows & runs_on[other] & runs_on[tip] & ~is_held[tip]
    girder, bay = linked(is_held), linked(is_held | marked(len(node), tip[crosses]))
    count, of_tip, place = label_count(girder), np.repeat(girder, 2), joints.points(node)
    is_loose = ~runs_on & ~is_held & ~meets
    is_half = total_by(of_tip, is_loose, count) == 1
    gaps = panels.edges.gaps
    is_sniped = np.isin(node, gaps.start[gaps.length <= _SNIPE])
    is_floating = (total_by(of_tip, is_loose & ~is_sniped, count) == 2) & ~marked(count, of_tip[meets])
    whole = total_by(girder, length, count)
    middle = sum_by(of_tip, place * np.repeat(length, 2)[:, None], count) / (2 * whole[:, None])
    centre = np.where(is_half[:, None], sum_by(of_tip[is_loose], place[is_loose], count), middle)
    span = whole * (1 + is_half)
    is_half_bay = marked(label_count(bay), np.repeat(bay, 2)[is_loose & is_half[of_tip]])
    bay_length = total_by(bay, length, label_count(bay)) * (1 + is_half_bay)
    weight = np.cos(np.pi * np.minimum(norm(place - centre[of_tip]) / span[of_tip], 0.5)) ** 2

    at, carried, reach = _carried(joints, spans, roots, node, tangent, is_held)
    crossings = _distinct(of_tip[tip[crosses]], of_tip[other[crosses]])
    tip, other = tip[crosses][crossings], other[crosses][crossings]
    once = _distinct(of_tip[at], carried)
    return Grillage(
        roots=roots,
        of_root=girder,
        root_weight=length * (weight.reshape(-1, 2).mean(axis=1) + 1e-6),
        span=span,
        bay=max_by(girder, bay_length[bay], count),
        centre=middle,
        is_floating=is_floating,
        carrier=of_tip[at[once]],
        carried=carried[once],
        carried_weight=weight[at[once]],
        reach=reach[carried[once]],
        crossed=of_tip[tip],
        crossing=of_tip[other],
        crossing_weight=weight[tip],
    )


def _directions(joints: Joints, edges: Ints) -> tuple[Floats, Floats]:
    start, end = (joints.points(nodes) for nodes in joints.patches.edges.nodes[edges].T)
    return unit(end - start), norm(end - start)


def _distinct(first: Ints, second: Ints) -> Ints:
    """One position of each pair."""
    return np.unique(first.astype(np.int64) * label_count(second) + second, return_index=True)[1]


def _meeting(joints: Joints, edges: Ints, node: Ints) -> tuple[Ints, Ints]:
    """Pairs of a position in `node` and one of `edges` that ends there."""
    tip, at = matches(node, joints.patches.edges.nodes[edges].ravel())
    return tip, edges[at >> 1]


def _at_firm_plating(joints: Joints, spans: Spans, roots: Roots, node: Ints) -> Bools:
    """The tips where a side, a bulkhead or a web between two skins holds the plating."""
    outline, count = joints.patches.outline, len(joints.shell_count)
    is_firm = marked(count, outline.edge[np.isin(outline.support, (Support.JUNCTION, Support.KNUCKLE))])
    is_firm &= ~marked(count, roots.edge) & (np.append(spans.role, -1)[spans.of_edge] != Role.STIFFENER)
    tip, edge = _meeting(joints, np.flatnonzero(is_firm), node)
    return marked(len(node), tip[abs(dot(_directions(joints, edge)[0], roots.up[tip >> 1])) < _SQUARE])


def _at_posts(joints: Joints, pillars: PillarLengths, roots: Roots, node: Ints) -> Bools:
    """The tips nearest to a pillar or a constraint that acts anywhere on the girder's depth."""
    model, shells = joints.model, len(joints.model.shells)
    of_pillars = np.append(
        model.shells.nodes[pillars.cell[pillars.cell < shells], :3],
        model.lines.nodes[pillars.cell[pillars.cell >= shells] - shells, :2],
    )
    is_pillar = marked(len(model.nodes), of_pillars)
    posts = np.flatnonzero(is_pillar | joints.is_restrained)
    tip = KDTree(joints.points(node)).query(joints.points(posts))[1]
    root, offset = tip >> 1, joints.points(posts) - joints.points(node[tip])
    up, (tangent, length) = roots.up[root], _directions(joints, roots.edge[root])
    aside = np.where(is_pillar[posts], _PILLAR_ASIDE, _CONSTRAINT_ASIDE)
    holds = abs(dot(offset, np.cross(up, tangent))) <= aside
    holds &= (abs(dot(offset, tangent)) <= length) & ~(abs(dot(offset, up)) > 1.1 * roots.depth[root])
    holds &= is_pillar[posts] | joints.holds(posts, up)
    return marked(len(model.nodes), node[tip[holds]])[node]


def _carried(
    joints: Joints, spans: Spans, roots: Roots, node: Ints, tangent: Floats, is_held: Bools
) -> tuple[Ints, Ints, Floats]:
    """Pairs of a yielding tip and a stiffener's span there; and each span's length with those in line."""
    role = np.append(spans.role, -1)[spans.of_edge]
    tip, edge = _meeting(joints, np.flatnonzero(role == Role.STIFFENER), node)
    along = _directions(joints, edge)[0]
    rests = (abs(dot(along, roots.up[tip >> 1])) < _SQUARE) & (abs(dot(along, tangent[tip >> 1])) < _IN_LINE)
    rests &= ~is_held[tip]
    tip, span = tip[rests], spans.of_edge[edge[rests]]
    one, other = matches(tip, tip)
    chain = components(len(spans), span[one], span[other])
    return tip, span, total_by(chain, spans.length, label_count(chain))[chain]
