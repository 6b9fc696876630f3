"""Pillars, struts and cross ties built of shells."""

from dataclasses import replace

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.cuts import (
    SAME_PLACE,
    corner_nodes,
    cut_through,
    distinct_places,
    extent,
    highest,
    normal_stress_weights,
    shell_reach,
)
from fepost.panels.graph import argmax_by, marked, max_by
from fepost.panels.members import UPRIGHT, PillarLengths, PillarShape, Spans
from fepost.panels.pillars.bodies import body_axes, closed_prisms, divide_into_bodies
from fepost.panels.pillars.face_plates import face_plate_chords
from fepost.panels.pillars.holds import holds_both_ways, linked_nodes, outer
from fepost.panels.pillars.lengths import no_pillars
from fepost.panels.pillars.of_lines import GENERAL_WARNING
from fepost.panels.pillars.prisms import open_prisms
from fepost.panels.pillars.reach import end_reach
from fepost.panels.pillars.sections import Sizes
from fepost.panels.pillars.slices import area_and_inertia, chords, shell_sizes
from fepost.panels.pillars.twisting import Twisting, twisting
from fepost.panels.shapes.polygons import Points
from fepost.panels.structure import Patches, Support
from fepost.panels.topology.messages import about

# What is taken for a pillar without the user's word.
_GREATEST_RADIUS = 1000.0  # mm
_LEAST_LENGTH = 8.0  # radii
_LEAST_OPEN_LENGTH = 6.0  # radii; an open section is far weaker one way
_LEAST_WEB = 0.6  # radii, from a cross tie's end to the plating
_ALONG = np.cos(np.radians(20.0))
_END_ZONE = 0.1  # of the length
_REASONS = (
    "",
    "pillar of shells without a complete cross-section",
    "pillar cut by a symmetry plane",
    "pillar with an end that is not held sideways",
)


def shell_pillars(
    model: Model, patches: Patches, spans: Spans, declared: Bools, is_tie: Bools
) -> PillarLengths:
    """The pillars made of shells: those `declared`, and slender prisms that stand free between two holds.

    `is_tie` marks those that are declared as cross ties.
    """
    is_closed, slices = closed_prisms(model, patches), open_prisms(model, patches, spans)
    slices = slices.take(~marked(len(slices.seed), slices.of[(declared | is_closed)[slices.shell]]))
    is_member = declared | is_closed | marked(len(declared), slices.shell)
    is_member &= (model.geometry.area > 0) & ((patches.of_shell >= 0) | (spans.of_cell[: len(declared)] >= 0))
    if not is_member.any():
        return no_pillars()
    shell, body = divide_into_bodies(patches, is_member)
    origin, axis = body_axes(model, shell, body)
    count = len(origin)
    is_declared = marked(count, body[declared[shell]])
    # Brackets would tilt the axis of an open prism, so its longest free edge gives it.
    of_slice = body[np.searchsorted(shell, slices.seed)]
    leading = argmax_by(of_slice, slices.edge_length, count)
    is_open = (leading >= 0) & ~is_declared
    axis[is_open] = slices.axis[leading[is_open]]
    is_whole = is_open[of_slice] & (abs(dot(slices.axis, axis[of_slice])) > _ALONG)
    places = of_slice[is_whole], dot(slices.middle - origin[of_slice], axis[of_slice])[is_whole]

    node = patches.node_root[corner_nodes(model, shell)]
    arm = model.nodes.xyz[node] - origin[body, None]
    x = dot(arm, axis[body, None])
    start, end = extent(body, x.min(axis=1), x.max(axis=1), count)
    aside = norm(arm - x[:, :, None] * axis[body, None]).max(axis=1)
    along = (x - start[body, None]) / (end - start)[body, None]
    is_midway = (along.min(axis=1) <= 0.5) & (along.max(axis=1) >= 0.5)
    radius = max_by(body, aside * (is_midway | ~is_open[body]), count)
    mirrored = patches.outline.shell[patches.outline.support == Support.SYMMETRY]
    is_held, is_built_in = _holds_at_both_ends(model, patches, shell, body, node, along, axis)
    reason = np.select([marked(count, body[np.isin(shell, mirrored)]), ~is_held], [2, 3])

    is_tie = marked(count, body[is_tie[shell]])
    length, is_cross_tie = end - start, np.zeros(count, bool)
    if len(at := np.flatnonzero((is_open | is_tie) & (reason == 0))):
        tips = origin[at] + np.array([start[at], end[at]])[:, :, None] * axis[at]
        length[at], is_cross_tie[at] = _lengths(model, patches, spans, tips, radius[at], is_tie[at])

    is_slender = (radius <= _GREATEST_RADIUS) & (length >= _LEAST_LENGTH * radius) & ~is_open
    # With stiffeners along it and nothing at its ends, it is a piece of plating cut out of a ship.
    is_strut = is_built_in | ~marked(count, of_slice[slices.is_stiffened])
    is_strut &= is_open & (length >= _LEAST_OPEN_LENGTH * radius)
    is_kept = is_declared | ((is_slender | is_strut) & (reason == 0))
    any_shell = shell[argmax_by(body, -model.shells.ids[shell].astype(float), count)]
    text = "Boxes or tubes that are not held at both ends are not checked as columns, at shells"
    warnings = about(model, model.shells, any_shell[is_slender & ~is_kept], text)
    kept = np.flatnonzero(is_kept)
    kept = kept[np.lexsort((model.shells.ids[any_shell[kept]], model.shells.instance[any_shell[kept]]))]
    if not len(kept):
        return replace(no_pillars(), warnings=tuple(warnings))
    number = np.full(count, -1)
    number[kept] = np.arange(len(kept))
    shell, member = shell[is_kept[body]], number[body[is_kept[body]]]
    places = number[places[0]][is_kept[places[0]]], places[1][is_kept[places[0]]]
    columns = _columns(model, patches, spans, shell, member, origin[kept], axis[kept], places)
    reason = np.where(columns.inertia > 0, reason[kept], 1)
    is_general = (columns.shape == PillarShape.GENERAL) & (reason == 0)
    warnings += about(model, model.shells, any_shell[kept[is_general]], GENERAL_WARNING)
    return replace(
        columns,
        length=length[kept],
        is_cross_tie=is_cross_tie[kept],
        reason=reason,
        warnings=tuple(warnings),
    )


def _lengths(
    model: Model, patches: Patches, spans: Spans, tips: Floats, radius: Floats, is_declared_tie: Bools
) -> tuple[Floats, Bools]:
    """The unsupported length of bodies with these `tips` (2, n, 3), and whether each is a cross tie.

    That is not upright and runs on into a web at both ends. Its length is between the flanges of the
    longitudinals on the plating behind those (BKI Sec.3 F, 5.3.1.2).
    """
    own, axis = norm(tips[1] - tips[0]), unit(tips[1] - tips[0])
    reach = end_reach(
        model,
        patches,
        spans,
        tips.reshape(-1, 3),
        np.vstack([-axis, axis]),
        np.tile(radius, 2),
        np.tile(own, 2),
    )
    to_landing, to_plating, stiffener = (each.reshape(2, -1) for each in reach)
    is_in_webs = (np.isfinite(to_plating) & (to_plating >= _LEAST_WEB * radius)).all(axis=0)
    is_cross_tie = is_declared_tie | (is_in_webs & (abs(axis[:, 2]) < UPRIGHT))
    beyond = np.where(is_cross_tie & np.isfinite(to_plating), to_plating - stiffener, to_landing)
    return own + np.nan_to_num(beyond, posinf=0.0).sum(axis=0), is_cross_tie


def _holds_at_both_ends(
    model: Model, patches: Patches, shell: Ints, body: Ints, node: Ints, along: Floats, axis: Floats
) -> tuple[Bools, Bools]:
    """Whether plating, a rigid element, a tie or constraints hold each body's ends; and if plating does."""
    count, root, held = len(axis), patches.node_root, model.constraints
    # Plating with no other support, such as a cap, holds nothing.
    outline = patches.outline
    is_own = marked(len(root), node.ravel())
    is_elsewhere = (outline.support != Support.FREE) & ~(is_own[outline.start] & is_own[outline.end])
    is_deck = marked(len(patches) + 1, outline.patch[is_elsewhere])[patches.of_shell]
    is_deck[shell] = False
    others = root[corner_nodes(model, np.flatnonzero(is_deck))]
    on_plating = marked(len(root), others.ravel())
    is_fastened = on_plating | linked_nodes(model, patches)

    at = np.flatnonzero(~held.is_rotation & is_own[root[held.node]])
    held_nodes, which = np.unique(root[held.node[at]], return_inverse=True)
    of_node = np.zeros((len(held_nodes), 3, 3))
    np.add.at(of_node, which, outer(held.direction[at]))
    is_held, is_built_in = np.ones((2, count), bool)
    for is_near in (along <= _END_ZONE, along >= 1 - _END_ZONE):
        of, near = body[np.nonzero(is_near)[0]], node[is_near]
        is_constrained, hold = np.isin(near, held_nodes), np.zeros((count, 3, 3))
        np.add.at(hold, of[is_constrained], of_node[np.searchsorted(held_nodes, near[is_constrained])])
        is_held &= marked(count, of[is_fastened[near]]) | holds_both_ways(hold, axis)
        is_built_in &= marked(count, of[on_plating[near]])
    return is_held, is_built_in


def _columns(
    model: Model,
    patches: Patches,
    spans: Spans,
    cell: Ints,
    member: Ints,
    origin: Floats,
    axis: Floats,
    places: tuple[Ints, Floats],
) -> PillarLengths:
    """Sections and stresses. A member that has `places` is cut only there: elsewhere it may be incomplete."""
    count = len(origin)
    # Diaphragms and end plates belong to the column but not to its section.
    is_wall = abs(dot(model.geometry.normal[cell], axis[member])) < 0.5
    shell, of = cell[is_wall], member[is_wall]
    low, high = shell_reach(model, shell, origin[of], axis[of])
    anywhere = ~marked(count, places[0])[of]
    at_member, at_x = np.append(places[0], of[anywhere]), np.append(places[1], (low + high)[anywhere] / 2)
    cuts = cut_through(of, low, high, *distinct_places(at_member, at_x))
    cut_shell, cut_member = shell[cuts.piece], of[cuts.piece]
    middle, chord = chords(model, cut_shell, origin[cut_member], axis[cut_member], cuts.x[cuts.cut])
    t = model.shells.thickness[cut_shell]
    weight = abs(chord) * t
    weight /= np.where((area := cuts.total(weight)) > 0, area, np.nan)[cuts.cut]

    faces, is_stiffened = face_plate_chords(model, patches, spans, shell, of, origin, axis, cuts)
    whole = replace(cuts, cut=np.append(cuts.cut, faces.cut), share=np.append(cuts.share, faces.share))
    middle, chord, t = np.append(middle, faces.middle), np.append(chord, faces.chord), np.append(t, faces.t)
    area, inertia = area_and_inertia(whole, middle, chord, t)
    # Of equal sections, one that runs along no element's edge.
    on_edge = marked(len(cuts), whole.cut[whole.share < 1])
    weakest = argmax_by(cuts.member, -np.nan_to_num(inertia) * (1 + 1e-6 * on_edge), count)
    order = np.argsort(whole.cut, kind="stable")
    first = np.searchsorted(whole.cut[order], np.arange(len(cuts) + 1))
    sizes, twists = [Sizes()] * count, [Twisting()] * count
    for column in np.flatnonzero(weakest >= 0):
        cut = weakest[column]
        at = order[first[cut] : first[cut + 1]]
        general = Sizes(area=area[cut], inertia=inertia[cut])
        sizes[column], twists[column] = _section(middle[at], chord[at], t[at], general, is_stiffened[column])
    shape, least_area, least_inertia, depth, tw, breadth, tf = np.array(sizes).T
    to_axial = normal_stress_weights(model, shell, axis[of])
    start, end = extent(of, low, high, count)
    is_inner = abs(cuts.x - (start + end)[cuts.member] / 2) <= (0.5 - _END_ZONE) * (end - start)[cuts.member]
    inner = np.flatnonzero(is_inner[cuts.cut])

    def stress(results: CaseResults) -> Floats:
        axial = dot(to_axial, results.membrane[shell])
        return highest(cuts.member, cuts.total(weight * axial[cuts.piece]), count)

    def bending(results: CaseResults) -> Floats:
        axial = dot(to_axial, results.membrane[shell])[cuts.piece]
        return highest(cut_member[inner], (axial - cuts.total(weight * axial)[cuts.cut])[inner], count)

    return PillarLengths(
        cell=cell,
        member=member,
        shape=shape.astype(int),
        length=end - start,
        depth=depth,
        tw=tw,
        breadth=breadth,
        tf=tf,
        area=least_area,
        inertia=least_inertia,
        centroid=origin,
        axis=axis,
        is_cross_tie=np.zeros(count, bool),
        fixed_ends=np.zeros(count, int),
        twisting=np.array(twists),
        stress=stress,
        bending=bending,
        reason=np.zeros(count, int),
        reasons=_REASONS,
    )


def _section(
    middle: Points, chord: Points, t: Floats, general: Sizes, is_stiffened: bool
) -> tuple[Sizes, Twisting]:
    """One of the rule's shapes, or else an open section by its properties.

    Walls with stiffeners or beams on them buckle as panels, which have checks of their own.
    """
    sizes = shell_sizes(middle, chord, t, general)
    is_real = abs(chord) > SAME_PLACE
    if not general.inertia > 0 or not (is_stiffened or sizes.shape == PillarShape.GENERAL):
        return sizes, Twisting()
    twist = twisting(middle[is_real], chord[is_real], t[is_real])
    if np.isnan(twist.polar_inertia):
        return sizes, twist
    if is_stiffened:
        twist = twist._replace(held_wall=np.nan, outstand=np.nan)
    return general._replace(shape=PillarShape.OPEN, tw=t.min()), twist
