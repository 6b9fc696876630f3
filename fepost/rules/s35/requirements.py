"""Which of the slenderness limits each panel, stiffener and pillar must meet."""

from functools import partial

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common.curved import FLATTEST
from fepost.rules.interface import MemberTable, Requirement
from fepost.rules.s35 import slenderness as limits
from fepost.rules.s35.clauses import SLENDERNESS
from fepost.rules.s35.editions import Edition
from fepost.rules.shapes import Profile

_LEAST_BILGE_ARC = np.radians(15)
_BKI = "BKI Sec.3 F.2"
_CUT = "(advice: the excess is left out of the section)"
_ENVELOPE_OR_NOT = (
    "Plating inside the hull may be thinner than the envelope: give its `member` type in the job."
)
_EXEMPT = ("corrugation", "corrugation without stool")


def slenderness_requirements(member: str, table: MemberTable, edition: Edition) -> list[Requirement]:
    """The requirements of the panels, the stiffeners or the pillars (BKI Sec.3 F, 2). Sizes in mm."""
    of_members = {"panel": _of_panels, "stiffener": _of_stiffeners, "pillar": _of_pillars}[member]
    return of_members(table, edition)


def _of_bki(edition: Edition, name: str, applies: Bools, required: Floats, actual: Floats) -> Requirement:
    """A limit that UR S35 itself lacks."""
    clause = _BKI if edition.limits_all_members else f"{_BKI} (advice: not in UR S35)"
    applies = applies & (edition.limits_all_members or edition.advises_on_all_members)
    return Requirement(name, clause, applies, required, actual, edition.limits_all_members)


def _of_panels(panels: MemberTable, edition: Edition) -> list[Requirement]:
    by_k, of_bki = edition.by_material_factor, partial(_of_bki, edition)
    a, b, t, structure = panels["a"], panels["b"], panels["t"], panels["structure"]
    u = limits.yield_factor(panels["yield"], by_material_factor=by_k)
    # A mesh does not name the bilge or a radiused gunwale: markedly curved plating stands for them.
    radius, arc = panels["radius"], np.where(panels["axis"] == "a", b, a)
    is_bilge = (radius <= FLATTEST * t) & (arc >= _LEAST_BILGE_ARC * radius) & (panels["part"] == "plating")
    applies = ~np.isin(structure, _EXEMPT) & ~is_bilge
    is_flange = applies & (panels["part"] == "flange")
    is_bracket = applies & ~is_flange & (structure == "bracket")
    is_plate = applies & ~is_flange & ~is_bracket

    # The job's word on plating stands above the mesh's.
    location = np.where((structure == "") & (panels["part"] == "plating"), panels.get("location", ""), "")
    is_inner = (structure == "inner plating") & (panels["part"] != "web") | (location == "inner")
    free_edge = panels["free_edge"]
    outstand = np.where(free_edge == "short", a, b)
    # A triangle's longest median, found back from its equivalent rectangle, stands for its free edge.
    median = (a + np.sqrt(a * np.maximum(a - 0.96 * b, 0))) / 1.2
    is_triangle = panels["shape"] == "triangular"
    edge = np.where(is_triangle, median, np.where(free_edge == "short", b, a))
    depth = np.where(is_triangle, 2 * a * b / median, outstand)
    bracket = limits.bracket_thickness(
        depth, edge, limits.yield_factor(panels["yield"]), has_edge_stiffener=free_edge == ""
    )
    is_outer = np.isin(structure, ("hull envelope", "single side shell", "primary member")) | (
        location == "envelope"
    )
    is_outer |= (panels.get("checked_as", "") == "plating") & ~is_inner
    lenient = limits.plate_thickness(b, u, is_envelope_or_web=is_outer | (panels["part"] == "web"))
    plate = of_bki("plate thickness", is_plate, limits.plate_thickness(b, u, is_envelope_or_web=~is_inner), t)
    return [
        plate._replace(lenient=lenient, doubt=_ENVELOPE_OR_NOT),
        of_bki("flange thickness", is_flange, limits.flange_thickness(outstand, u), t),
        of_bki("bracket thickness", is_bracket & np.isnan(panels.get("bracket_edge", np.nan)), bracket, t),
    ]


def _of_stiffeners(stiffeners: MemberTable, edition: Edition) -> list[Requirement]:
    by_k, of_bki = edition.by_material_factor, partial(_of_bki, edition)
    hw, tw, bf, tf = (stiffeners[name] for name in ("hw", "tw", "bf", "tf"))
    profile = np.select([stiffeners["profile"] == each.name.lower() for each in Profile], list(Profile), 0)
    own = stiffeners["yield_stiffener"]
    u = limits.yield_factor(np.where(np.isnan(own), stiffeners["yield"], own), by_material_factor=by_k)
    is_stiffener = (stiffeners["role"] == "stiffener") & (profile != Profile.U)
    is_girder, is_face_plate = stiffeners["role"] == "girder", stiffeners["role"] == "face plate"
    has_flange = np.isin(profile, (Profile.ANGLE, Profile.TEE))
    outstand = limits.flange_outstand(profile, bf, tw, np.nan_to_num(stiffeners["overhang"]))
    # A flat bar on the edge of a web is a flange, and is taken to be centred on it.
    breadth, thickness = np.maximum(hw, tw), np.minimum(hw, tw)
    web, flange = limits.web_thickness(profile, hw, u), limits.flange_thickness(outstand, u)
    clause = edition.cited(SLENDERNESS)
    return [
        Requirement("web thickness", clause, is_stiffener, web, tw, is_mandatory=True),
        of_bki("web thickness", is_girder, limits.plate_thickness(hw, u), tw),
        Requirement("flange thickness", f"{clause} {_CUT}", is_stiffener & has_flange, flange, tf),
        of_bki("flange thickness", ~is_stiffener & has_flange, flange, tf),
        Requirement(
            "flange breadth",
            clause,
            is_stiffener & has_flange,
            limits.flange_breadth(hw),
            bf,
            is_mandatory=True,
        ),
        of_bki(
            "flange thickness",
            is_face_plate & ~has_flange,
            limits.flange_thickness(breadth / 2, u),
            thickness,
        ),
    ]


def _of_pillars(pillars: MemberTable, edition: Edition) -> list[Requirement]:
    by_k, of_bki = edition.by_material_factor, partial(_of_bki, edition)
    depth, tw, breadth, tf, section = (pillars[name] for name in ("depth", "tw", "breadth", "tf", "section"))
    u = limits.yield_factor(pillars["yield"], by_material_factor=by_k)
    is_i, is_box = section == "i", section == "box"
    is_tee, is_channel = section == "tee", section == "channel"

    def held(width: Floats) -> Floats:
        return limits.web_thickness(Profile.TEE, width, u)

    unknown = np.full(len(section), np.nan)
    return [
        of_bki("web thickness", is_i | is_box, held(depth - 2 * tf), tw),
        of_bki("wall thickness", is_box | is_channel, held(breadth - 2 * tw), tf),
        of_bki("flange thickness", is_i | is_tee, limits.flange_thickness(breadth / 2, u), tf),
        of_bki("flange breadth", is_i, limits.flange_breadth(depth - 2 * tf), breadth),
        of_bki("web thickness", is_tee, limits.web_thickness(Profile.FLAT, depth - tf, u), tw),
        of_bki("flange thickness", is_channel, limits.flange_thickness(depth - tf / 2, u), tw),
        of_bki("wall thickness", section == "tube", limits.tube_thickness((depth - tw) / 2), tw),
        of_bki("wall thickness", np.isin(section, ("general", "lipped i")), unknown, unknown),
    ]
