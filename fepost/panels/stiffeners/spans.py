"""Segments gathered into spans, with their lengths and ends."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross
from fepost.panels.graph import components, label_count, marked, max_by, total_by
from fepost.panels.members import Role
from fepost.panels.stiffeners.bands import nearest_within
from fepost.panels.stiffeners.chains import Chains, linked
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.segments import Segments


@dataclass(frozen=True, eq=False)
class Bays:
    """The spans, before they are numbered. `of_segment` is -1 for a gap that follows no stiffener."""

    of_segment: Ints
    role: Ints
    length: Floats
    sniped_ends: Ints
    is_endless: Bools  # cut by a symmetry plane at both ends


def gather_spans(joints: Joints, segments: Segments, chains: Chains) -> Bays:
    """Gather the segments between supports into spans, and count each one's sniped ends."""
    partner, is_gap = chains.partner, np.repeat(segments.is_gap, 2)
    continues = (partner >= 0) & ~is_gap & ~is_gap[partner]
    is_rim = np.repeat((segments.role == Role.FACE_PLATE) & segments.is_open, 2)
    continues &= is_rim | ~is_rim[partner]
    is_broken = chains.is_supported | (is_gap & (partner >= 0) & is_gap[partner])
    run = linked(partner, is_broken)
    count = label_count(run)
    length = total_by(run, segments.length, count)

    tips = np.flatnonzero((partner < 0) | is_broken | is_broken[partner])
    is_cut, is_mirrored = _cuts(joints, segments, chains, tips)
    owner, is_last = run[tips >> 1], partner[tips] < 0
    is_fixed = continues[tips] | (is_last & is_cut & ~is_gap[tips])
    is_mirrored &= is_last & ~chains.is_supported[tips] & ~is_gap[tips]
    mirrors = total_by(owner, is_mirrored, count)
    sniped = total_by(owner, ~is_fixed & ~is_mirrored, count) * (1 + mirrors)
    # A stiffener that is broken off within its span is no better than one sniped at both ends.
    is_joint = (partner >= 0) & ~is_broken & ~is_broken[partner] & is_gap
    sniped[run[is_joint[0::2] & is_joint[1::2]]] = 2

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
        sniped_ends=np.minimum(max_by(of_row, sniped[run[rows]], spans), 2).astype(int),
        is_endless=marked(spans, of_row[mirrors[run[rows]] > 1]),
    )


def _cuts(joints: Joints, segments: Segments, chains: Chains, tips: Ints) -> tuple[Bools, Bools]:
    """Whether each tip lies on a cut through the model, and whether that leaves it free to deflect.

    A constraint that acts all along the stiffener shows no cut across it.
    """
    node, behind = chains.node[tips], chains.node[tips ^ 1]
    tangent, normal = segments.tangent.take(tips >> 1, axis=0), segments.normal.take(tips >> 1, axis=0)
    across = cross(tangent, normal)
    axial, lateral = joints.holds(node, tangent), joints.holds(node, normal)
    turn = joints.holds(node, across, rotation=True)
    is_cut = (axial & ~joints.holds(behind, tangent)) | (lateral & ~joints.holds(behind, normal))
    is_cut |= turn & ~joints.holds(behind, across, rotation=True)
    return is_cut, ~lateral & (is_cut | (axial & turn))


def _roles(segments: Segments, chains: Chains, run: Ints, length: Floats) -> Ints:
    """Each segment's `Role`. A face plate that runs on a little way over the web stays a face plate."""
    count = len(length)
    is_rim = (segments.role == Role.FACE_PLATE) & segments.is_open
    is_mostly_rim = (total_by(run, segments.length * is_rim, count) > 0.51 * length)[run]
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
