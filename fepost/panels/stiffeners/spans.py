"""Segments gathered into spans, with their lengths and ends."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm
from fepost.panels.graph import components, label_count, least_by, marked, matches, max_by, total_by
from fepost.panels.members import End, Role
from fepost.panels.stiffeners.bands import nearest_within
from fepost.panels.stiffeners.chains import Chains, linked
from fepost.panels.stiffeners.ends import end_kinds, parted_webs
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.segments import Segments


@dataclass(frozen=True, eq=False)
class Bays:
    """The spans, before they are numbered. `of_segment` is -1 for a gap that follows no stiffener."""

    of_segment: Ints
    role: Ints
    length: Floats
    ends: Ints
    is_endless: Bools  # cut by a symmetry plane at both ends


def gather_spans(joints: Joints, segments: Segments, chains: Chains) -> Bays:
    """Gather the segments between supports into spans, and find what each one's ends are."""
    partner, is_gap = chains.partner, np.repeat(segments.is_gap, 2)
    is_broken = chains.is_supported | (is_gap & (partner >= 0) & is_gap[partner])
    run = linked(partner, is_broken)
    count = label_count(run)
    length = total_by(run, segments.length, count)

    is_end = (partner < 0) | is_broken | is_broken[partner]
    tips = np.flatnonzero(is_end)
    kind, is_mirrored = end_kinds(joints, segments, chains, tips)
    owner = run[tips >> 1]
    length += total_by(owner, chains.beyond[tips] + _overhangs(joints, segments, chains, tips), count)
    mirrors = total_by(owner, is_mirrored, count)
    # A span that a symmetry plane halves has its real end twice, and a ring runs on.
    owner, rank = owner[~is_mirrored], kind[~is_mirrored].astype(float)
    worst = max_by(owner, rank, count, End.RUNS_ON)
    ends = np.column_stack([np.minimum(least_by(owner, rank, count), worst), worst])
    ends[run[_breaks(segments, partner, is_broken)]] = End.BROKEN_OFF
    within = np.flatnonzero(~is_end & np.repeat(segments.strip >= 0, 2))
    ends[run[parted_webs(joints, segments, chains, within) >> 1]] = End.BROKEN_OFF

    role = _roles(segments, chains, run, length)
    label = _joined_troughs(joints, segments, run, count)[run] * len(Role) + role
    is_real = marked(count * len(Role) + 1, label[~segments.is_gap])
    span = np.where(is_real, np.cumsum(is_real) - 1, -1)[label]
    rows, spans = np.flatnonzero(span >= 0), int(is_real.sum())
    of_row, of_span = span[rows], np.zeros(spans, np.intp)
    of_span[of_row] = role[rows]
    return Bays(
        of_segment=span,
        role=of_span,
        length=max_by(of_row, (length * (1 + (mirrors > 0)))[run[rows]], spans),
        ends=np.column_stack([max_by(of_row, each[run[rows]], spans) for each in ends.T]).astype(np.int8),
        is_endless=marked(spans, of_row[mirrors[run[rows]] > 1]),
    )


def _overhangs(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> Floats:
    """How far a web of shells reaches past the end of its root, as over a slot to the longitudinal in it."""
    row, outline = tips >> 1, joints.patches.outline
    ends = np.flatnonzero(
        (chains.partner[tips] < 0) & ~chains.is_supported[tips] & (segments.strip[row] >= 0)
    )
    if not len(ends):
        return np.zeros(len(tips))
    rims = np.flatnonzero(marked(len(joints.patches), segments.strip[row[ends]])[outline.patch])
    at, rim = matches(segments.strip[row[ends]], outline.patch[rims])
    end, tip = ends[at], tips[ends[at]]
    reach = joints.points(outline.start[rims[rim]]) - joints.points(chains.node[tip])
    past = dot(reach, segments.tangent[tip >> 1]) * (2 * (tip & 1) - 1)
    is_near = norm(reach) <= 2 * segments.depth[tip >> 1]
    return max_by(end[is_near], past[is_near], len(tips), 0.0)


def _breaks(segments: Segments, partner: Ints, is_broken: Bools) -> Ints:
    """The gaps within spans, but for scallops in the root of a web that runs on above them."""
    gaps = np.flatnonzero(segments.is_gap)
    tips = 2 * gaps[:, None] + np.arange(2)
    is_within = ((partner[tips] >= 0) & ~is_broken[tips] & ~is_broken[partner[tips]]).all(axis=1)
    before, after = segments.strip[partner[tips] >> 1].T
    return gaps[is_within & ((before < 0) | (before != after))]


def _roles(segments: Segments, chains: Chains, run: Ints, length: Floats) -> Ints:
    """Each segment's `Role`. A face plate that runs on a little way over the web stays a face plate."""
    count = len(length)
    is_mostly_rim = (total_by(run, segments.length * segments.is_rim, count) > 0.51 * length)[run]
    role = np.where(is_mostly_rim & (segments.side == 0), Role.FACE_PLATE, segments.role)
    role[chains.is_girder] = Role.GIRDER
    has_stiffener = marked(count, run[(role == Role.STIFFENER) & ~segments.is_gap])
    highest = max_by(run, role.astype(float), count)
    return np.where(segments.is_gap & ~has_stiffener[run], highest[run], role).astype(np.intp)


def _joined_troughs(joints: Joints, segments: Segments, run: Ints, count: int) -> Ints:
    """Label the runs so that those abreast on the two legs of a U are one."""
    legs = np.flatnonzero(segments.trough >= 0)
    if not len(legs):
        return np.arange(count)
    trough, strip = segments.trough[legs], segments.strip[legs]
    is_last = strip == max_by(trough, strip.astype(float), label_count(trough))[trough]
    middle = (joints.points(segments.start[legs]) + joints.points(segments.end[legs])) / 2
    opposite = nearest_within(trough[is_last], middle[is_last], trough[~is_last], middle[~is_last])
    return components(count, run[legs[~is_last]], run[legs[is_last][opposite]])
