"""A stiffener's cross-section as the rule idealises it (S35 Sec.5, 2.3). Sizes in mm."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table
from fepost.rules.columns import RuleInputError
from fepost.rules.s35.clauses import OUTSTAND, STIFFENERS
from fepost.rules.s35.slenderness import effective_outstand
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace

_LOWEST_BULB = 18.4  # the equivalent flange has no thickness at this height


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


def refuse_impossible(stiffeners: Stiffeners) -> None:
    """Raise `RuleInputError` for a size that no stiffener can have. NaN passes."""
    profile, hw, bf = stiffeners.profile, stiffeners.hw, stiffeners.bf
    present, is_u = profile != Profile.NONE, profile == Profile.U
    flanged = is_u | (profile == Profile.ANGLE) | (profile == Profile.TEE)

    def refuse(name: str, wrong: Bools, requirement: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            message = f"{name} must be {requirement}, but is {getattr(stiffeners, name)[row]:g}"
            raise RuleInputError(message, field=name, row=row)

    for applies, names, remark in (
        (present, ("hw", "tw", "span", "yield_stress", "safety_factor", "tripping_span"), ""),
        (flanged, ("bf", "tf"), " for a profile with a flange"),
        (is_u, ("u_inside", "u_between"), ""),
    ):
        for name in names:
            size = getattr(stiffeners, name)
            refuse(name, applies & ((size <= 0) | np.isinf(size)), f"positive and finite{remark}")
    refuse("hw", (profile == Profile.BULB) & (hw <= _LOWEST_BULB), f"above {_LOWEST_BULB} mm for a bulb")
    off_flange = (stiffeners.overhang < 0) | (stiffeners.overhang > bf)
    refuse("overhang", (profile == Profile.ANGLE) & off_flange, "from 0 to the flange's breadth")
    lean = np.abs(np.where(is_u, stiffeners.u_inside, np.nan) - bf) / 2
    refuse("hw", hw <= lean, "long enough to reach from the plating to the U's face")


def bulb_as_angle(height: Floats, tw: Floats) -> tuple[Floats, Floats, Floats]:
    """h_w, b_f and t_f of the angle that stands for a bulb of this full height."""
    tf = height / 9.2 - 2
    widening = np.where(height <= 120, 1.1 + (120 - height) ** 2 / 3000, 1.0)
    return height - tf, widening * (tw + height / 6.7 - 2), tf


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
            ("b_out", "longest outstand that counts, 12 t_f/u", limit, is_cut, OUTSTAND),
            ("b_f", "flange breadth that counts", bf, bf > 0, STIFFENERS),
            ("t_f", "flange thickness", tf, bf > 0, STIFFENERS),
            ("d_f", "overhang of the flange", overhang, overhang > 0, STIFFENERS),
        ):
            trace.record(symbol, description, np.where(applies, size, np.nan), "mm", clause)
    return Sections(profile=profile, hw=hw, tw=tw, bf=bf, tf=tf, overhang=overhang, is_cut=is_cut)
