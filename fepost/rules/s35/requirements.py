"""Which of the slenderness limits each panel, stiffener and pillar must meet."""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common.curved import FLATTEST
from fepost.rules.interface import MemberTable, Requirement
from fepost.rules.s35 import slenderness as limits
from fepost.rules.s35.clauses import SLENDERNESS
from fepost.rules.s35.editions import Edition
from fepost.rules.shapes import Profile

_LEAST_BILGE_ARC = np.radians(15)
_EXEMPT = ("corrugation", "corrugation without stool")


def slenderness_requirements(member: str, table: MemberTable, edition: Edition) -> list[Requirement]:
    """The requirements of the panels, the stiffeners or the pillars (BKI Sec.3 F, 2). Sizes in mm."""
    of_members = {"panel": _of_panels, "stiffener": _of_stiffeners, "pillar": _of_pillars}[member]
    return of_members(table, edition.by_material_factor)


def _requirement(name: str, applies: Bools, required: Floats, actual: Floats) -> Requirement:
    return Requirement(name, SLENDERNESS, applies, required, actual)


def _of_panels(panels: MemberTable, by_k: bool) -> list[Requirement]:
    a, b, t, structure = panels["a"], panels["b"], panels["t"], panels["structure"]
    u = limits.yield_factor(panels["yield"], by_material_factor=by_k)
    # A mesh does not name the bilge or a radiused gunwale: markedly curved plating stands for them.
    radius, arc = panels["radius"], np.where(panels["axis"] == "a", b, a)
    is_bilge = (radius <= FLATTEST * t) & (arc >= _LEAST_BILGE_ARC * radius) & (panels["part"] == "plating")
    applies = ~np.isin(structure, _EXEMPT) & ~is_bilge
    is_flange = applies & (panels["part"] == "flange")
    is_bracket = applies & ~is_flange & (structure == "bracket")
    is_plate = applies & ~is_flange & ~is_bracket

    is_inner = (structure == "inner plating") & (panels["part"] != "web")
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
    return [
        _requirement(
            "plate thickness", is_plate, limits.plate_thickness(b, u, is_envelope_or_web=~is_inner), t
        ),
        _requirement("flange thickness", is_flange, limits.flange_thickness(outstand, u), t),
        _requirement("bracket thickness", is_bracket, bracket, t),
    ]


def _of_stiffeners(stiffeners: MemberTable, by_k: bool) -> list[Requirement]:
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
    return [
        _requirement("web thickness", is_stiffener, limits.web_thickness(profile, hw, u), tw),
        _requirement("web thickness", is_girder, limits.plate_thickness(hw, u), tw),
        _requirement("flange thickness", has_flange, limits.flange_thickness(outstand, u), tf),
        _requirement("flange breadth", is_stiffener & has_flange, limits.flange_breadth(hw), bf),
        _requirement(
            "flange thickness",
            is_face_plate & ~has_flange,
            limits.flange_thickness(breadth / 2, u),
            thickness,
        ),
    ]


def _of_pillars(pillars: MemberTable, by_k: bool) -> list[Requirement]:
    depth, tw, breadth, tf, section = (pillars[name] for name in ("depth", "tw", "breadth", "tf", "section"))
    u = limits.yield_factor(pillars["yield"], by_material_factor=by_k)
    is_i, is_box = section == "i", section == "box"
    is_tee, is_channel = section == "tee", section == "channel"

    def held(width: Floats) -> Floats:
        return limits.web_thickness(Profile.TEE, width, u)

    unknown = np.full(len(section), np.nan)
    return [
        _requirement("web thickness", is_i | is_box, held(depth - 2 * tf), tw),
        _requirement("wall thickness", is_box | is_channel, held(breadth - 2 * tw), tf),
        _requirement("flange thickness", is_i | is_tee, limits.flange_thickness(breadth / 2, u), tf),
        _requirement("flange breadth", is_i, limits.flange_breadth(depth - 2 * tf), breadth),
        _requirement("web thickness", is_tee, limits.web_thickness(Profile.FLAT, depth - tf, u), tw),
        _requirement("flange thickness", is_channel, limits.flange_thickness(depth - tf / 2, u), tw),
        _requirement("wall thickness", section == "tube", limits.tube_thickness((depth - tw) / 2), tw),
        _requirement("wall thickness", np.isin(section, ("general", "lipped i")), unknown, unknown),
    ]
