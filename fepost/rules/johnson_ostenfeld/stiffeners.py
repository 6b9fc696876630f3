"""A stiffener's section, and the lateral and torsional buckling that both books give it. N, mm and MPa."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table, at_least
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.common.validation import given_or
from fepost.rules.johnson_ostenfeld.common import note, rising_root
from fepost.rules.members import Plates
from fepost.rules.shapes import Ends, Profile, Stiffeners
from fepost.rules.trace import Trace

SECTION, STIFFENER, OVERALL = "Stiffener section", "Stiffener", "Overall"


@dataclass(frozen=True, kw_only=True, eq=False)
class Beams(Table):
    """Stiffeners with their plating. A bulb is its equivalent angle; a U has no known size."""

    profile: Ints
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    span: Floats
    spacing: Floats
    t: Floats
    modulus: Floats
    yield_stress: Floats
    is_single_span: Bools
    profile_area: Floats
    area: Floats
    inertia: Floats
    section_modulus: Floats  # the smaller of the two

    @property
    def is_flat(self) -> Bools:
        return self.profile == Profile.FLAT

    @property
    def everywhere(self) -> Bools:
        return np.ones(len(self), bool)


def beams_of(plates: Plates, stiffeners: Stiffeners, plating_share: float) -> Beams:
    """The rows must all have a stiffener. Plating counts over `plating_share` of the spacing."""
    profile, tw, t = stiffeners.profile, stiffeners.tw, plates.t
    hw = np.where(profile == Profile.U, np.nan, stiffeners.hw)
    bf, tf = (np.where(profile == Profile.FLAT, 0.0, size) for size in (stiffeners.bf, stiffeners.tf))
    rows = np.flatnonzero(profile == Profile.BULB)
    hw[rows], bf[rows], tf[rows] = bulb_as_angle(hw[rows], tw[rows])

    plating, web, flange = plating_share * plates.b * t, hw * tw, bf * tf
    parts = ((plating, t, t / 2), (web, hw, t + hw / 2), (flange, tf, t + hw + tf / 2))
    area = plating + web + flange
    centroid = np.sum([part * z for part, _, z in parts], axis=0) / area
    inertia = np.sum([part * (depth**2 / 12 + (z - centroid) ** 2) for part, depth, z in parts], axis=0)
    return Beams(
        profile=profile,
        hw=hw,
        tw=tw,
        bf=bf,
        tf=tf,
        span=given_or(stiffeners.span, plates.a),
        spacing=plates.b,
        t=t,
        modulus=plates.youngs_modulus,
        yield_stress=np.minimum(given_or(stiffeners.yield_stress, np.inf), plates.yield_stress),
        is_single_span=stiffeners.ends != Ends.CONTINUOUS,
        profile_area=web + flange,
        area=area,
        inertia=inertia,
        section_modulus=inertia / np.maximum(centroid, t + hw + tf - centroid),
    )


def note_section(beams: Beams, plating: str, trace: Trace, clause: str) -> None:
    note(
        trace.under(SECTION),
        clause,
        beams.everywhere,
        ("h_w", "web height; of a bulb's equivalent angle", beams.hw, "mm"),
        ("t_w", "web thickness", beams.tw, "mm"),
        ("b_f", "flange breadth", np.where(beams.is_flat, np.nan, beams.bf), "mm"),
        ("t_f", "flange thickness", np.where(beams.is_flat, np.nan, beams.tf), "mm"),
        ("s", "spacing", beams.spacing, "mm"),
        ("l", "span", beams.span, "mm"),
        ("R", "the lower yield stress of plate and stiffener", beams.yield_stress, "MPa"),
        ("A_s", "area of the profile", beams.profile_area, "mm2"),
        ("A", f"area with plating {plating} wide", beams.area, "mm2"),
        ("I", "moment of inertia with that plating", beams.inertia, "mm4"),
    )


def lateral_stress(modulus: Floats, inertia: Floats, area: Floats, length: Floats) -> Floats:
    """The Euler stress, with the books' 10 for pi^2."""
    return 10 * modulus * inertia / (area * length**2)


def plating_stress(beams: Beams) -> Floats:
    """The elastic buckling stress of the plating in uniform compression along the stiffener."""
    return 3.6 * beams.modulus * (beams.t / beams.spacing) ** 2


def torsion_constants(beams: Beams) -> tuple[Floats, Floats, Floats]:
    """I_w, I_p and I_t about the foot of the web (VRS 7.13.10)."""
    hw, tw, bf, tf = beams.hw, beams.tw, beams.bf, beams.tf
    of_angle = (tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw) / (bf + hw) ** 2
    flanged = bf**3 * hw**2 / 12 * np.where(beams.profile == Profile.TEE, tf, of_angle)
    return (
        np.where(beams.is_flat, (hw * tw) ** 3 / 36, flanged),
        hw**3 * tw / 3 + hw**2 * bf * tf,
        (hw * tw**3 + tf**3 * at_least(bf - 0.63 * tf, 0)) / 3,
    )


def torsional_limit(beams: Beams, usage: float, trace: Trace | None, applies: Bools) -> Floats:
    """s_lim, the stress that is `usage` times the critical torsional stress under that same stress.

    The plating restrains the stiffener less as it is compressed, so the limit is a root (VRS 7.13.10).
    """
    warping, polar, torsion = torsion_constants(beams)
    modulus, of_plating = beams.modulus, plating_stress(beams)
    least = np.where(beams.is_flat, 0.0, 0.1)
    full_spring = modulus * beams.t**3 / (3 * beams.spacing)
    web_give = 1.33 * beams.hw * (beams.t / beams.tw) ** 3 / beams.spacing
    per_spring = beams.span**4 / (np.pi**4 * modulus * warping)
    of_warping = np.pi**2 * modulus * warping / (polar * beams.span**2)
    of_torsion = 0.385 * modulus * torsion / polar

    def terms(sigma: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        k_p = np.maximum(1 - sigma / of_plating, least)
        spring = k_p * full_spring / (1 + k_p * web_give)
        k = spring * per_spring
        m = at_least(np.ceil(np.sqrt(0.25 + np.sqrt(k)) - 0.5), 1)
        return k_p, spring, k, m, of_warping * (m**2 + k / m**2) + of_torsion

    def allowed(sigma: Floats) -> Floats:
        return usage * critical_stress(terms(sigma)[-1], beams.yield_stress)

    # Past the stress that leaves the least k_p nothing changes, so the bracket stays clear of that kink.
    floor = allowed(of_plating)
    high = np.maximum(np.minimum(allowed(floor), (1 - least) * of_plating), floor)
    limit = rising_root(lambda sigma: sigma - allowed(sigma), floor, high)
    if trace is not None:
        k_p, spring, k, m, elastic = terms(limit)
        note(
            trace,
            "VRS 7.13.10",
            applies,
            ("I_w", "sectorial moment of inertia", warping, "mm6"),
            ("I_p", "polar moment of inertia", polar, "mm4"),
            ("I_t", "St Venant's torsion constant", torsion, "mm4"),
            ("sigma_Ep", "elastic buckling of the plating, 3.6 E (t/s)^2", of_plating, "MPa"),
            ("k_p", "1 - s_lim/sigma_Ep; at least 0.1 with a flange, else 0", k_p, ""),
            ("C", "spring of the plating, k_p E t^3/(3 s (1 + 1.33 k_p h_w t^3/(s t_w^3)))", spring, "N"),
            ("K", "C l^4/(pi^4 E I_w)", k, ""),
            ("m", "half waves", m, ""),
            ("sigma_E4", "pi^2 E I_w (m^2 + K/m^2)/(I_p l^2) + 0.385 E I_t/I_p, at s_lim", elastic, "MPa"),
            (
                "s_lim",
                f"allowable stress in torsion, the root of s_lim = {usage:g} JO(sigma_E4)",
                limit,
                "MPa",
            ),
        )
    return limit
