"""How segments follow and cross one another, and where they are supported.

Segment i has the tips 2 i, at its start, and 2 i + 1.
"""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot_at
from fepost.panels.graph import argmax_by, components, label_count, marked, max_by, pairs_within, total_by
from fepost.panels.members import Role
from fepost.panels.settings import FindingSettings
from fepost.panels.stiffeners.crossings import firm_crossings
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.segments import Segments
from fepost.panels.structure import Support

_STRAIGHT_ON = np.cos(np.radians(31.5))
_ROUND_A_BEND = np.cos(np.radians(50.0))  # where no third segment offers a choice
_SAME_PLATING = 0.6
_OVER_CARLING = 1.2  # the depth of a stiffener that ends the span of a carling, over that of the carling
_MUCH_LONGER = 2.0  # of two crossing spans of like depth, the longer is then 16 times as soft
_GIRDER_SPACING = 1.5  # times that of the stiffeners it carries


@dataclass(frozen=True, eq=False)
class Chains:
    """The run of the stiffeners: each tip's `node`, the tip that continues it or -1, and its support."""

    node: Ints
    partner: Ints
    is_supported: Bools
    beyond: Floats  # how far past the node its support lies
    is_met: Bools  # by a member that crosses it
    is_girder: Bools  # per segment


def linked(partner: Ints, is_broken: Bools | None = None) -> Ints:
    """Label the segments that follow one another, with a new label past every broken tip."""
    tips = np.flatnonzero(partner > np.arange(len(partner)))
    if is_broken is not None:
        tips = tips[~is_broken[tips] & ~is_broken[partner[tips]]]
    return components(len(partner) // 2, tips >> 1, partner[tips] >> 1)


def find_chains(
    joints: Joints, segments: Segments, firm: Ints, is_primary: Bools, settings: FindingSettings
) -> Chains:
    """Join the segments into stiffeners, and find where those are supported.

    `firm` are the edges where other plating gives support; `is_primary` marks declared girders.
    """
    node = np.column_stack([segments.start, segments.end]).ravel()
    order = np.argsort(node, kind="stable")
    a, b = (order[rows] for rows in pairs_within(node[order]))
    straightness = dot_at(segments.tangent, a >> 1, segments.tangent, b >> 1)
    straightness *= 2 * ((a ^ b) & 1) - 1
    is_level = abs(dot_at(segments.normal, a >> 1, segments.normal, b >> 1)) > _SAME_PLATING
    is_lone_pair = np.bincount(node)[node[a]] == 2
    follows = straightness >= np.where(is_lone_pair & is_level, _ROUND_A_BEND, _STRAIGHT_ON)
    partner = _partners(segments, a[follows], b[follows], straightness[follows])

    crosses = is_level & ~follows & (straightness > -_STRAIGHT_ON)
    tip, other = np.concatenate([a[crosses], b[crosses]]), np.concatenate([b[crosses], a[crosses]])
    del order, a, b, straightness  # memory peaks below
    is_firm, beyond = firm_crossings(joints, segments, node, firm)
    is_met = marked(len(node), tip[~segments.is_gap[other >> 1]])
    is_member = (segments.role == Role.STIFFENER) & ~segments.is_gap
    is_girder = is_member & (is_primary | (segments.depth > settings.stiffener_depth * (1 + 1e-6)))
    depth, own = segments.depth[other >> 1], segments.depth[tip >> 1]
    is_deeper = depth >= settings.primary_depth_ratio * (1 - 1e-6) * own
    is_deeper |= is_girder[other >> 1] & ~is_girder[tip >> 1]
    on_rim = tip[is_deeper & segments.is_rim[other >> 1] & is_member[tip >> 1]]
    carries = is_member[other >> 1] & (is_deeper | (depth >= _OVER_CARLING * (1 - 1e-6) * own))
    carries &= (partner[other] >= 0) | segments.is_open[tip >> 1]
    if carries.any():
        landed = tip[(depth >= own * (1 - 1e-6)) & (partner[other] >= 0)]
        carries &= _is_anchored(joints, node, partner, firm, landed)[other >> 1]
    if carries.any():
        is_crossed = is_firm | marked(len(node), tip)
        lies_across = _carries_stiffeners(
            segments, partner, is_firm, is_crossed, tip[carries], other[carries]
        )
        # A stiffener is checked as if its carlings were not there, so it need not be much the deeper.
        carries &= is_deeper | ~lies_across[other >> 1]
        run = linked(partner, is_firm)
        is_girder |= is_member & lies_across & marked(label_count(run), run[other[carries] >> 1])[run]
    is_supported = is_firm | marked(len(node), tip[carries], on_rim)
    is_like = is_member[tip >> 1] & is_member[other >> 1] & (partner[other] >= 0) & ~is_supported[other]
    is_like &= ~is_supported[tip] & (depth * _OVER_CARLING >= (1 - 1e-6) * own)
    if is_like.any():
        tip, other = tip[is_like], other[is_like]
        is_supported[tip[_rests_on_shorter(joints, segments, node, partner, is_supported, tip, other)]] = True
    # A change of depth at the node must not leave the deeper side running on alone.
    is_supported &= (partner < 0) | is_supported[partner]
    return Chains(node, partner, is_supported, beyond, is_met, is_girder)


def _partners(segments: Segments, a: Ints, b: Ints, straightness: Floats) -> Ints:
    """Pair the tips that are each other's straightest way on."""
    count = 2 * len(segments)
    tip, other = np.concatenate([a, b]), np.concatenate([b, a, [-1]])
    best = other[argmax_by(tip, np.tile(straightness, 2), count)]
    return np.where((best >= 0) & (best[best] == np.arange(count)), best, -1)


def _is_anchored(joints: Joints, node: Ints, partner: Ints, firm: Ints, landed: Ints) -> Bools:
    """Per segment, whether neither end of its chain hangs in the middle of the plating."""
    ends, outline = joints.patches.edges.nodes, joints.patches.outline
    folds = outline.edge[outline.support == Support.KNUCKLE]
    is_anchor = joints.is_restrained | marked(
        len(joints.is_restrained), ends[firm], ends[folds], ends[joints.shell_count == 1]
    )
    hangs = (partner < 0) & ~is_anchor[node] & ~marked(len(node), landed)
    chain = linked(partner)
    return ~marked(label_count(chain), chain[np.flatnonzero(hangs) >> 1])[chain]


def _rests_on_shorter(
    joints: Joints, segments: Segments, node: Ints, partner: Ints, is_supported: Bools, tip: Ints, other: Ints
) -> Bools:
    """Whether the span through each `other` tip is held at both ends, and much shorter than that at `tip`.

    It is then checked as if the longer were not there, which is a row of carlings.
    """
    span = linked(partner, is_supported)
    count, of_tip = label_count(span), np.repeat(span, 2)
    length = total_by(span, segments.length, count)[of_tip]
    hangs = marked(count, of_tip[(partner < 0) & ~is_supported & ~joints.is_restrained[node]])
    return np.asarray(~hangs[of_tip[other]] & (length[tip] >= _MUCH_LONGER * (1 - 1e-6) * length[other]))


def _carries_stiffeners(
    segments: Segments, partner: Ints, is_firm: Bools, is_crossed: Bools, carried: Ints, carrier: Ints
) -> Bools:
    """Per segment, whether it is a girder under stiffeners, and not a stiffener with carlings.

    The depths are alike in both cases, but a girder lies along the short edges of the panels.
    """
    piece = linked(partner, is_crossed)
    length = np.repeat(total_by(piece, segments.length, label_count(piece))[piece], 2)
    longer = np.maximum(length, np.where(partner >= 0, length[partner], 0.0))
    vote = np.where(longer[carried] >= _GIRDER_SPACING * (1 - 1e-6) * longer[carrier], 1.0, -1.0)
    vote = max_by(carrier, vote, len(partner))
    tips = np.flatnonzero(np.isfinite(vote) & ~is_firm)
    run = linked(partner, is_firm)
    return total_by(run[tips >> 1], vote[tips], label_count(run))[run] > 0
