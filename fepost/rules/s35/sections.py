"""A stiffener's cross-section as the rule idealises it (S35 Sec.5, 2.3). Sizes in mm."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.s35.clauses import SLENDERNESS, STIFFENERS
from fepost.rules.s35.slenderness import effective_outstand
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class Sections(Table):
    """A web and a flange. A bulb is its equivalent angle, and a U's two webs are one upright web."""

    profile: Ints
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    overhang: Floats
    is_cut: Bools  # part of the flange is too slender to count


def idealise(stiffeners: Stiffeners, u: Floats, trace: Trace | None = None) -> Sections:
    """The sections of rows that all have a stiffener. `u` is the yield factor of the slenderness limits."""
    profile = stiffeners.profile
    is_angle, is_tee = profile == Profile.ANGLE, profile == Profile.TEE
    hw, tw = stiffeners.hw.copy(), stiffeners.tw.copy()
    bf, tf = (np.where(profile == Profile.FLAT, 0.0, size) for size in (stiffeners.bf, stiffeners.tf))
    rows = np.flatnonzero(profile == Profile.BULB)
    hw[rows], bf[rows], tf[rows] = bulb_as_angle(hw[rows], tw[rows])
    rows = np.flatnonzero(profile == Profile.U)
    hw[rows] = np.sqrt(hw[rows] ** 2 - ((stiffeners.u_inside[rows] - bf[rows]) / 2) ** 2)
    tw[rows] *= 2

    # The formulae of an L2 take its shorter side as the overhang.
    overhang = np.where(is_angle, stiffeners.overhang, 0.0)
    overhang = np.maximum(np.minimum(overhang, bf - tw - overhang), 0)
    short_side = np.where(is_tee, bf / 2, overhang + tw / 2)
    limit = np.maximum(effective_outstand(bf, tf, u), tw / 2)
    is_cut = (is_angle | is_tee) & (bf - short_side > limit)
    bf = np.where(is_cut, limit + np.minimum(short_side, limit), bf)
    overhang = np.where(is_cut, np.minimum(overhang, limit - tw / 2), overhang)

    if trace is not None:
        trace.record(
            "h_w", "web height; of a bulb's equivalent angle; a U's true depth", hw, "mm", STIFFENERS
        )
        trace.record("t_w", "web thickness; of both webs of a U", tw, "mm", STIFFENERS)
        for symbol, description, size, applies, clause in (
            ("b_out", "longest outstand that counts, 12 t_f/u", limit, is_cut, SLENDERNESS),
            ("b_f", "flange breadth that counts", bf, bf > 0, STIFFENERS),
            ("t_f", "flange thickness", tf, bf > 0, STIFFENERS),
            ("d_f", "overhang of the flange", overhang, overhang > 0, STIFFENERS),
        ):
            trace.record(symbol, description, np.where(applies, size, np.nan), "mm", clause)
    return Sections(profile=profile, hw=hw, tw=tw, bf=bf, tf=tf, overhang=overhang, is_cut=is_cut)
