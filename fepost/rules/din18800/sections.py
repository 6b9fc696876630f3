"""A stiffener's section and its resistance to torsion (BKI Naval Sec.4 F.3.3; Veritas III 7.10.6.31)."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.din18800.books import Book
from fepost.rules.din18800.factors import column_curve
from fepost.rules.members import Plates
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace


class Section(NamedTuple):
    """A web and a flange, in mm. A bulb is its equivalent angle; a U is one web with half of the face."""

    profile: Ints
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats

    @property
    def area(self) -> Floats:
        return self.hw * self.tw + self.bf * self.tf


def idealise(stiffeners: Stiffeners) -> Section:
    profile, hw = stiffeners.profile, stiffeners.hw.copy()
    bf, tf = (np.where(profile == Profile.FLAT, 0.0, size) for size in (stiffeners.bf, stiffeners.tf))
    rows = np.flatnonzero(profile == Profile.BULB)
    hw[rows], bf[rows], tf[rows] = bulb_as_angle(hw[rows], stiffeners.tw[rows])
    rows = np.flatnonzero(profile == Profile.U)
    hw[rows] = np.sqrt(hw[rows] ** 2 - ((stiffeners.u_inside[rows] - bf[rows]) / 2) ** 2)
    bf[rows] /= 2
    return Section(profile, hw, stiffeners.tw, bf, tf)


def moments(section: Section, t: Floats) -> tuple[Floats, Floats]:
    """First and second moments of the profile's area about the mid-plane of plating of thickness `t`."""
    _, hw, tw, bf, tf = section
    web, flange, to_web, to_flange = hw * tw, bf * tf, (t + hw) / 2, hw + (t + tf) / 2
    second = web * (to_web**2 + hw**2 / 12) + flange * (to_flange**2 + tf**2 / 12)
    return web * to_web + flange * to_flange, second


def _st_venant(breadth: Floats, thickness: Floats) -> Floats:
    long, short = np.maximum(breadth, thickness), np.minimum(breadth, thickness)
    return short**3 * (long - 0.63 * short) / 3


def torsional_reduction(
    section: Section,
    plates: Plates,
    *,
    span: Floats,
    spacing: Floats,
    yield_stress: Floats,
    book: Book,
    trace: Trace | None,
) -> Floats:
    """kappa_T. It is NaN for a U, which cannot trip."""
    profile, hw, tw, bf, tf = section
    hw = np.where(profile == Profile.U, np.nan, hw)
    web, flange, e_f = hw * tw, bf * tf, hw + tf / 2
    polar = web * hw**2 / 3 + flange * e_f**2
    st_venant = _st_venant(hw, tw) + _st_venant(bf, tf)
    of_tee = flange * (e_f * bf) ** 2 / 12
    warping = np.select(
        [profile == Profile.FLAT, profile == Profile.TEE],
        [web**3 / 36, of_tee],
        of_tee * (flange + 2.6 * web) / (web + flange),
    )
    fixation = 1 + book.c_eps * span**2 / np.sqrt(warping * (spacing / plates.t**3 + 4 * hw / (3 * tw**3)))
    sigma_kit = plates.youngs_modulus / polar * (np.pi**2 * warping * fixation / span**2 + 0.385 * st_venant)
    slenderness = np.sqrt(yield_stress / sigma_kit)
    kappa = column_curve(slenderness, 0.21, 0.2)
    if trace is not None:
        for symbol, description, value, unit in (
            ("l_T", "length free to trip", span + 0 * hw, "mm"),
            ("I_P", "polar moment of inertia about the foot of the web", polar, "mm4"),
            ("I_T", "St Venant's torsion constant", st_venant, "mm4"),
            ("I_w", "warping constant about the foot of the web", warping, "mm6"),
            ("epsilon", "degree of fixation", fixation, ""),
            ("sigma_KiT", "(E/I_P) (pi^2 I_w epsilon/l_T^2 + 0.385 I_T)", sigma_kit, "MPa"),
            ("lambda_T", "slenderness, sqrt(R_eH/sigma_KiT)", slenderness, ""),
            ("kappa_T", "reduction factor for torsional buckling", kappa, ""),
        ):
            trace.record(symbol, description, value, unit, book.clauses.torsional)
    return kappa
