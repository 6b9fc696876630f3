"""Runs: the stations of one support, from where something firmer holds it to the next such place."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, unit
from fepost.panels.graph import components, label_count, marked, matches, max_by, total_by
from fepost.panels.members import Role, Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels, Support
from fepost.panels.supports.sheets import LEVEL, Sheets, sides_of
from fepost.panels.supports.stations import Stations, find_stations

_DEEPER = 1.5  # what carries a member is at least this many times as deep
_ACROSS = 0.3  # the least part of a sheet's normal along a run that it crosses
_LEAST_PROP = 100.0  # mm2


@dataclass(frozen=True, eq=False, kw_only=True)
class Supports:
    """The `stations`, and the runs that they make."""

    sheets: Sheets
    stations: Stations
    run: Ints  # per station
    breadth: Floats  # per row of `stations.held`: of the plating that leans on the support there
    # Per run.
    length: Floats  # as a pin-ended strut
    carries: Bools  # it is a girder under shallower stiffeners


def find_supports(
    model: Model, panels: Panels, spans: Spans, sheets: Sheets, *, beams: Bools, is_checked: Bools
) -> Supports:
    """The runs of these `beams`, a mask of `spans`, and of all shallow shells but those `is_checked`."""
    joints, outline = Joints(model, panels), panels.outline
    stations = find_stations(joints, sheets, spans, beams, is_checked)
    count = len(stations.row)
    # Tips 2 i and 2 i + 1 are the ends of station i.
    node = np.column_stack([outline.start[stations.row], outline.end[stations.row]]).ravel()
    depth = np.append(spans.profiles.hw + spans.profiles.tf, 0.0)[stations.span]
    depth = np.fmax(depth, max_by(stations.of_stem, abs(stations.reach), count, 0.0))
    is_held, carries = _crossing_spans(joints, sheets, spans, stations, node, depth)
    is_held |= _held_by_shells(joints, sheets, stations, node, depth) | _propped(joints, stations, node)
    owner = np.unique(stations.owner, return_inverse=True)[1]
    joint = np.unique(np.repeat(owner, 2) * len(model.nodes) + node, return_inverse=True)[1]
    is_held = marked(label_count(joint), joint[is_held])[joint]
    tips = np.flatnonzero(~is_held)
    run = components(count + label_count(joint), tips >> 1, count + joint[tips])[:count]
    run = np.unique(run, return_inverse=True)[1]
    runs = label_count(run)

    # An end that nothing holds is that of a cantilever, or lies in a plane of symmetry.
    hangs = marked(runs, run[np.flatnonzero(~is_held & (np.bincount(joint)[joint] == 1)) >> 1])
    length = total_by(run, sheets.edge_length[stations.row], runs) * (1 + hangs)
    on_plating = np.flatnonzero((stations.span >= 0) & ~stations.is_edge)
    length[run[on_plating]] = np.minimum(length[run[on_plating]], spans.length[stations.span[on_plating]])
    return Supports(
        sheets=sheets,
        stations=stations,
        run=run,
        breadth=_breadths(panels, sheets, stations, owner),
        length=length,
        carries=marked(runs, run[np.flatnonzero(carries) >> 1]),
    )


def _held_by_shells(joints: Joints, sheets: Sheets, stations: Stations, node: Ints, depth: Floats) -> Bools:
    """Per tip, whether plating that is firm, or much deeper than the support, crosses it there."""
    panels = joints.patches
    corners = joints.model.shells.nodes[:, :4]
    is_tip = np.append(marked(len(panels.node_root), node)[panels.node_root], False)
    shell, corner = np.nonzero(is_tip[corners] & (panels.of_shell >= 0)[:, None])
    tip, at = matches(node, panels.node_root[corners[shell, corner]])
    of, normal, sheet = tip >> 1, joints.normals(shell[at]), sheets.of_panel[panels.of_shell[shell[at]]]
    crosses = abs(dot(normal, stations.normal[of])) < LEVEL
    crosses &= abs(dot(normal, stations.tangent[of])) > _ACROSS
    is_girder = (sheets.is_footed & ~sheets.is_bracket)[sheet] & (sheets.width[sheet] >= _DEEPER * depth[of])
    is_firm = sheets.is_deep[sheet] | is_girder | stations.is_flange[of]
    return marked(len(node), tip[crosses & is_firm])


def _crossing_spans(
    joints: Joints, sheets: Sheets, spans: Spans, stations: Stations, node: Ints, depth: Floats
) -> tuple[Bools, Bools]:
    """Per tip, whether a span that crosses there holds the support, and whether the support carries one."""
    outline, is_tip = joints.patches.outline, marked(len(joints.model.nodes), node)
    rows = np.flatnonzero((is_tip[outline.start] | is_tip[outline.end]) & (spans.of_edge[outline.edge] >= 0))
    tip, at = matches(node, np.append(outline.start[rows], outline.end[rows]))
    row, of = np.tile(rows, 2)[at], tip >> 1
    span = spans.of_edge[outline.edge[row]]
    along = unit(joints.points(outline.end[row]) - joints.points(outline.start[row]))
    crosses = abs(dot(joints.normals(outline.shell[row]), stations.normal[of])) >= LEVEL
    crosses &= (abs(dot(along, stations.tangent[of])) < LEVEL) & (span != stations.span[of])
    on_plating = crosses & sheets.is_deep[sheets.of_row[row]] & ~stations.is_edge[of]
    other = (spans.profiles.hw + spans.profiles.tf)[span]
    holds = (crosses & stations.is_flange[of]) | (on_plating & (other >= _DEEPER * depth[of]))
    is_carried = on_plating & (spans.role[span] == Role.STIFFENER) & (depth[of] >= _DEEPER * other)
    return marked(len(node), tip[holds]), marked(len(node), tip[is_carried])


def _propped(joints: Joints, stations: Stations, node: Ints) -> Bools:
    """Per tip, whether a constraint holds the support there, or a pillar holds its plating."""
    model, panels = joints.model, joints.patches
    is_pillar = ~marked(len(model.lines), panels.edges.line) & (model.section_values("area") >= _LEAST_PROP)
    on_pillar = marked(len(model.nodes), panels.node_root[model.lines.nodes[is_pillar, :2]])[node]
    is_constrained = joints.holds(node, np.repeat(stations.normal, 2, axis=0))
    return is_constrained | (on_pillar & ~np.repeat(stations.is_edge, 2))


def _breadths(panels: Panels, sheets: Sheets, stations: Stations, owner: Ints) -> Floats:
    """Half of each held panel's extent from the support; all of it where the panel has a free edge."""
    outline, count = panels.outline, len(panels)
    panel = outline.patch[stations.held]
    side = np.unique(owner[stations.of_held] * count + panel, return_inverse=True)[1]
    along = np.bincount(side, sheets.edge_length[stations.held])[side]
    perimeter = total_by(outline.patch, sheets.edge_length * outline.is_outer, count)
    extent = np.minimum(panels.area[panel] / along, sides_of(panels.area, perimeter)[1][panel])
    is_free = (outline.support == Support.FREE) & outline.is_outer
    is_outstand = total_by(outline.patch, sheets.edge_length * is_free, count)[panel] >= along / 2
    return np.where(is_outstand, extent, extent / 2)
