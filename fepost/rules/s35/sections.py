"""A stiffener's cross-section as the rule idealises it, and the plating that works with it. Sizes in mm."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.s35.clauses import SLENDERNESS, STIFFENERS
from fepost.rules.s35.slenderness import effective_outstand
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace

FLAT_BAR_FLOOR = 0.05  # the least share of its thickness that counts


@dataclass(frozen=True, eq=False)
class Sections(Table):
    """A web and a flange. A bulb is its equivalent angle, and a U's two webs are one upright web."""

    profile: Ints
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    overhang: Floats
    is_cut: Bools  # part of the flange is too slender to count
    a_w: Floats  # area of the web
    a_f: Floats  # area of the flange
    e_f: Floats  # from the plating to the middle of the flange


def idealise(stiffeners: Stiffeners, u: Floats, trace: Trace | None = None) -> Sections:
    """The web and flange that count of each stiffener (S35 Sec.5, 2.3). `u` is the `yield_factor`."""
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
    return Sections(profile, hw, tw, bf, tf, overhang, is_cut, a_w=hw * tw, a_f=bf * tf, e_f=hw + tf / 2)


def effective_length(span: Floats, ends: Ints) -> Floats:
    """l_eff, by the number of ends that are not fixed (S35 Sec.5, 2.3)."""
    return span * np.take([1 / np.sqrt(3), 0.75, 1], ends)


def shear_lag(l_eff: Floats, s: Floats) -> Floats:
    """chi_s, the share of plating of breadth `s` that bends with the stiffener (S35 Sec.5, 2.3)."""
    ratio = l_eff / s
    return np.where(ratio >= 1, np.minimum(1.12 / (1 + 1.75 / ratio**1.6), 1), 0.407 * ratio)


def effective_widths(b: Floats, c_x: Floats, chi: Floats) -> tuple[Floats, Floats]:
    """b_eff1 and b_eff, the effective width of a plate without and with shear lag (S35 Sec.5, 2.3)."""
    return c_x * b, np.minimum(c_x, chi) * b


def flat_bar_share(section: Sections, s: Floats, c_x: Floats) -> Floats:
    """The share of a flat bar's t_w that counts, for C_x = b_eff1/s; else 1 (S35 Sec.5, 2.3)."""
    return 1 - 2 * np.pi**2 / 3 * (section.hw / s) ** 2 * (1 - c_x) * (section.profile == Profile.FLAT)


def moments_of_area(section: Sections, t: Floats) -> tuple[Floats, Floats]:
    """The stiffener's first and second moment of area about the middle of the plating (S35 Sec.5, 2.3)."""
    hw, tf, a_w, a_f = section.hw, section.tf, section.a_w, section.a_f
    z_w, z_f = (t + hw) / 2, hw + (t + tf) / 2
    return a_w * z_w + a_f * z_f, a_w * (z_w**2 + hw**2 / 12) + a_f * (z_f**2 + tf**2 / 12)


def with_plating(
    a_s: Floats, first_moment: Floats, second_moment: Floats, b_eff: Floats, s: Floats, t: Floats
) -> tuple[Floats, Floats]:
    """w_na in mm and I in mm^4 of a stiffener with plating b_eff (S35 Sec.5, 2.3)."""
    w_na, per_width = first_moment / (b_eff * t + a_s), t * t * t / 12
    return w_na, np.maximum(second_moment + b_eff * per_width - first_moment * w_na, s * per_width)
