"""Recognition of the stiffeners along the patches, whether modelled as line elements or as shells."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Ints
from fepost.model.geometry import blockwise, dot_at, unit
from fepost.panels.graph import argmax_by, least_by, marked, total_by, weighted_sum_by
from fepost.panels.members import Profile, Profiles, Role, Spans
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.bands import nearest_within
from fepost.panels.stiffeners.beams import beam_segments, gap_segments
from fepost.panels.stiffeners.chains import Chains, find_chains
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.removal import without_shells
from fepost.panels.stiffeners.segments import SIZES, Fault, Segments, joined, weakness
from fepost.panels.stiffeners.spans import Bays, gather_spans
from fepost.panels.stiffeners.strips import LEAST_LENGTH, Strips, find_strips
from fepost.panels.stiffeners.supports import bracket_patches, firm_edges
from fepost.panels.stiffeners.webs import Webs, web_segments
from fepost.panels.structure import Patches

_REMEDY = "give `profile` in a job file"
_REASONS = {
    Fault.NO_SHAPE: f"stiffener of unknown profile: property {{}} has no shape; {_REMEDY}",
    Fault.ODD_SHAPE: f"stiffener of unknown profile: property {{}} is no flat, tee or angle standing on the "
    f"plating; {_REMEDY}",
    Fault.HALVED: f"stiffener in a symmetry plane: property {{}} may be half a section; {_REMEDY}",
    Fault.ENDLESS: "stiffener of property {} has no support between two symmetry planes",
}


@dataclass(frozen=True, eq=False)
class _Found:
    """The segments found, the beams' first; `entries` of `MeshEdges.line` lie on those of `of_entry`."""

    segments: Segments
    chains: Chains
    webs: Webs
    entries: Ints
    of_entry: Ints
    warnings: list[str]


def recognise(
    model: Model,
    patches: Patches,
    settings: FindingSettings,
    *,
    given: Profiles | None = None,
    primary: Bools | None = None,
) -> tuple[Patches, Spans]:
    """The patches less those that are stiffeners, and the spans of all that runs along the plating.

    Both options are per cell. A `given` profile that is not unknown replaces the deck's. `primary` cells
    belong to primary supporting members, and are never stiffeners.
    """
    if primary is None:
        primary = np.zeros(len(model.shells) + len(model.lines), bool)
    strips = find_strips(Joints(model, patches), settings)
    joints, pieces = strips.joints, strips.joints.patches
    barred = marked(len(pieces) + 1, pieces.of_shell[primary[: len(model.shells)]])[:-1]
    # A strip that proves to be a girder keeps its panels, and then supports as any other web does.
    while True:
        found = _find(joints, strips, barred, given, primary, settings)
        girders = found.segments.strip[found.chains.is_girder]
        if not (girders >= 0).any():
            break
        barred[girders[girders >= 0]] = True

    spans = _describe(joints, found, gather_spans(joints, found.segments, found.chains))
    warnings = tuple(found.warnings)
    is_removed = np.append(found.webs.is_removed, False)[pieces.of_shell]
    rows = np.flatnonzero(found.segments.strip >= 0)
    roots = found.segments.edge[rows[is_removed[found.segments.cell[rows]]]]
    return without_shells(model, patches, is_removed, roots), replace(spans, warnings=warnings)


def _find(
    joints: Joints,
    strips: Strips,
    barred: Bools,
    given: Profiles | None,
    primary: Bools,
    settings: FindingSettings,
) -> _Found:
    patches, table, shells = joints.patches, joints.patches.edges, len(joints.model.shells)
    webs = web_segments(joints, strips, barred, settings)
    entries = np.flatnonzero(webs.of_entry < 0)
    is_removed = np.append(webs.is_removed | bracket_patches(strips.outstands), False)[patches.of_shell]
    beams, of_entry, warnings = beam_segments(joints, entries, is_removed, settings)
    gaps = gap_segments(joints)
    segments, cell = joined(beams, webs.segments, gaps), shells + table.line[entries]
    if given is not None:
        _apply_given(strips, segments, webs, given, cell, of_entry)
    faulty = np.flatnonzero(segments.fault != Fault.NONE)
    segments.kind[faulty] = Profile.UNKNOWN
    for name in SIZES:
        getattr(segments, name)[faulty] = np.nan

    outstands = strips.outstands
    is_shallow = outstands.is_band & (outstands.depth <= settings.stiffener_depth)
    # A deep web's panel is no strip for being shallow at a slot.
    is_shallow &= outstands.mean_depth <= np.maximum(
        settings.stiffener_depth, outstands.length / LEAST_LENGTH
    )
    is_weak = marked(len(patches), patches.of_shell[webs.of_shell >= 0]) | (
        is_shallow & ~barred & ~strips.is_primary
    )
    corners = beams.edge[(beams.role == Role.FACE_PLATE) & ~beams.is_open]
    firm = firm_edges(joints, outstands, is_weak, corners, settings)
    chains = find_chains(joints, segments, firm, marked(len(segments), of_entry[primary[cell]]), settings)
    return _Found(segments, chains, webs, entries, of_entry, warnings + webs.warnings)


def _apply_given(
    strips: Strips, segments: Segments, webs: Webs, given: Profiles, cell: Ints, segment: Ints
) -> None:
    """Apply the job's profiles. One given to any element serves its stack or strip; the weakest wins."""
    is_given = given.kind != Profile.UNKNOWN
    if not is_given.any():
        return
    patches, shells, weak = strips.joints.patches, len(webs.of_shell), weakness(given)
    cell, segment = cell[is_given[cell]], segment[is_given[cell]]
    source = np.append(cell, -1)[argmax_by(segment, weak[cell], len(segments))]
    cell = np.concatenate([np.arange(shells), shells + patches.edges.line])
    web = np.concatenate([np.where(strips.is_joint, -1, webs.of_shell), webs.of_entry])
    is_chosen = is_given[cell] & (web >= 0)
    cell, web = cell[is_chosen], web[is_chosen]
    of_web = np.append(cell, -1)[argmax_by(web, weak[cell], len(patches) + 1)]
    source = np.where(segments.strip >= 0, of_web[segments.strip], source)
    rows = np.flatnonzero((source >= 0) & (segments.trough < 0))
    segments.set_profiles(rows, given, source[rows])


def _spans_of_cells(joints: Joints, found: _Found, span: Ints) -> Ints:
    model, patches, segments, webs = joints.model, joints.patches, found.segments, found.webs
    shells, line = len(model.shells), patches.edges.line
    of_cell = np.full(shells + len(model.lines), -1)
    of_cell[shells + line[found.entries]] = span[found.of_entry]
    rows = np.flatnonzero(segments.strip >= 0)
    if not len(rows):
        return of_cell
    web = np.concatenate([webs.of_shell, np.full(len(model.lines), -1)])
    web[shells + line[webs.of_entry >= 0]] = webs.of_entry[webs.of_entry >= 0]
    cells = np.flatnonzero(web >= 0)
    of_web = np.zeros(len(patches), np.intp)
    of_web[segments.strip[rows]] = span[rows]
    of_cell[cells] = of_web[web[cells]]
    # A beam that crosses a strip divides its span, but not its patch.
    is_divided = marked(len(patches), segments.strip[rows[span[rows] != of_web[segments.strip[rows]]]])
    if is_divided.any():
        rows, cells = rows[is_divided[segments.strip[rows]]], cells[is_divided[web[cells]]]
        ends = model.nodes.xyz[model.lines.nodes[cells[cells >= shells] - shells, :2]]
        centre = np.vstack([model.geometry.centroid[cells[cells < shells]], ends.mean(axis=1)])
        # Points just inside the segments' tips part the cells at the support, however uneven the mesh.
        tips = np.append(2 * rows, 2 * rows + 1)
        outward = segments.tangent[tips >> 1] * (2 * (tips & 1) - 1)[:, None]
        inside = joints.points(found.chains.node[tips]) + outward * (found.chains.beyond[tips, None] - 1.0)
        of_cell[cells] = span[
            tips[nearest_within(segments.strip[tips >> 1], inside, web[cells], centre)] >> 1
        ]
    return of_cell


def _describe(joints: Joints, found: _Found, bays: Bays) -> Spans:
    """Number the spans by their lowest element, and give each its weakest profile."""
    model, segments, count = joints.model, found.segments, len(bays.role)
    (middle,) = blockwise(
        lambda a, b: ((joints.points(a) + joints.points(b)) / 2,), segments.start, segments.end
    )
    of_cell = _spans_of_cells(joints, found, bays.of_segment)
    cells = np.flatnonzero(of_cell >= 0)
    ids, instance = (
        np.append(vars(model.shells)[x], vars(model.lines)[x])[cells] for x in ("ids", "instance")
    )
    lowest = least_by(of_cell[cells], instance * 2.0**36 + ids, count)
    order = np.argsort(lowest, kind="stable")[: np.isfinite(lowest).sum()]
    number = np.full(count + 1, -1)
    number[order] = np.arange(len(order))
    of_edge = np.full(len(joints.shell_count), -1)
    of_edge[segments.edge] = number[bays.of_segment]
    gaps = joints.patches.edges.gaps
    of_edge[gaps.edge] = number[bays.of_segment[segments.is_gap]][gaps.of_edge]

    rows = np.flatnonzero(~segments.is_gap)
    span, length = bays.of_segment[rows], segments.length[rows]
    weakest = rows[argmax_by(span, weakness(segments)[rows], count)[order]]
    normal, side = segments.normal.take(rows, axis=0), segments.side[rows]
    direction = unit(weighted_sum_by(span, normal, side * length, count))
    direction[span[side * dot_at(segments.normal, rows, direction, span) < 0.2]] = 0.0
    del normal
    moment = weighted_sum_by(span, middle.take(rows, axis=0), length, count)

    role, fault = bays.role[order], segments.fault[weakest]
    fault = np.where(bays.is_endless[order] & (fault == Fault.NONE), Fault.ENDLESS, fault)
    reason, reasons = _reasons(model, fault * (role == Role.STIFFENER), segments.cell[weakest])
    return Spans(
        of_cell=number[of_cell],
        of_edge=of_edge,
        role=role,
        profiles=segments.profiles(weakest),
        length=bays.length[order],
        ends=bays.ends[order],
        centroid=(moment / total_by(span, length, count)[:, None])[order],
        web_direction=direction[order],
        u_inside=segments.u_inside[weakest],
        u_between=segments.u_between[weakest],
        reason=reason,
        reasons=reasons,
        warnings=(),
    )


def _reasons(model: Model, fault: Ints, cell: Ints) -> tuple[Ints, tuple[str, ...]]:
    names = [*(each.id for each in model.properties), "(none)"]
    named = np.append(model.shells.property, model.lines.property)[cell] % len(names)
    key = np.where(fault == Fault.NONE, 0, fault.astype(np.intp) * len(names) + named)
    keys, reason = np.unique(np.append(0, key), return_inverse=True)
    texts = (_REASONS[Fault(key // len(names))].format(names[key % len(names)]) for key in keys[1:].tolist())
    return reason[1:], ("", *texts)
