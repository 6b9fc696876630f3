"""A stiffener's section with its plating, as both books take it. N, mm and MPa."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.common.validation import given_or
from fepost.rules.johnson_ostenfeld.modes import recorder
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
    def outstand(self) -> Floats:
        """b_o of an angle's or a tee's flange; NaN for other profiles."""
        is_angle, is_tee = self.profile == Profile.ANGLE, self.profile == Profile.TEE
        return np.select([is_angle, is_tee], [self.bf, self.bf / 2], np.nan)

    @property
    def outstand_ratio(self) -> Floats:
        return np.where(self.is_flat, self.hw / self.tw, self.outstand / self.tf)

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


def record_section(beams: Beams, plating: str, trace: Trace, clause: str) -> None:
    record = recorder(trace.under(SECTION), clause, beams.everywhere)
    record("h_w", "web height; of a bulb's equivalent angle", beams.hw, "mm")
    record("t_w", "web thickness", beams.tw, "mm")
    record("b_f", "flange breadth", np.where(beams.is_flat, np.nan, beams.bf), "mm")
    record("t_f", "flange thickness", np.where(beams.is_flat, np.nan, beams.tf), "mm")
    record("s", "spacing", beams.spacing, "mm")
    record("l", "span", beams.span, "mm")
    record("R", "the lower yield stress of plate and stiffener", beams.yield_stress, "MPa")
    record("A_s", "area of the profile", beams.profile_area, "mm2")
    record("A", f"area with plating {plating} wide", beams.area, "mm2")
    record("I", "moment of inertia with that plating", beams.inertia, "mm4")
