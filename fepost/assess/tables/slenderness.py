"""The slenderness requirements of the members in the result tables. They depend on no load."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats
from fepost.results.findings import EXCLUDED, STATUS_NAMES, Status, Table
from fepost.rules.common.curved import FLATTEST
from fepost.rules.interface import RuleSet
from fepost.rules.s35 import slenderness as limits
from fepost.rules.s35.profiles import PROFILES
from fepost.rules.shapes import Profile

_TEXT, _NUMBER = np.dtype(object), np.dtype(float)
_COLUMNS = {
    "member": _TEXT,
    "id": np.dtype(int),
    "group": _TEXT,
    "requirement": _TEXT,
    "clause": _TEXT,
    "required": _NUMBER,
    "actual": _NUMBER,
    "ratio": _NUMBER,
    "status": _TEXT,
}
_LEAST_BILGE_ARC = np.radians(15)
_EXEMPT = ("corrugation", "corrugation without stool")
_ROUNDING = 1e-6  # sizes measured on a mesh are not exact


@dataclass(frozen=True, eq=False)
class _Requirement:
    name: str
    applies: Bools
    required: Floats
    actual: Floats


def slenderness_table(rules: RuleSet, panels: Table, stiffeners: Table, pillars: Table) -> Table:
    """One row per member with its worst requirement, the worst first. `ratio` is required over actual.

    Members that the rule exempts or the job excludes are left out; so are all under another rule book.
    """
    parts = [{name: np.empty(0, kind) for name, kind in _COLUMNS.items()}]
    if rules.name in PROFILES:
        by_k = PROFILES[rules.name].by_material_factor
        parts += [
            _worst(member, table, requirements(table, by_k))
            for member, table, requirements in (
                ("panel", panels, _of_panels),
                ("stiffener", stiffeners, _of_stiffeners),
                ("pillar", pillars, _of_pillars),
            )
            if len(table.get(member, ()))
        ]
    joined = {name: np.concatenate([part[name] for part in parts]) for name in _COLUMNS}
    order = np.argsort(-joined["ratio"], kind="stable")
    return {name: column[order] for name, column in joined.items()}


def _worst(member: str, table: Table, requirements: list[_Requirement]) -> dict[str, NDArray[Any]]:
    applies, required, actual = (
        np.array([getattr(each, name) for each in requirements]) for name in ("applies", "required", "actual")
    )
    ratio = required / np.where(actual > 0, actual, np.nan)
    # A requirement that cannot be worked out ranks below one that fails, and above one that is met.
    rank = np.where(applies, np.nan_to_num(ratio, nan=1 + _ROUNDING), -1)
    rows = np.flatnonzero(applies.any(axis=0) & (table["reason"] != EXCLUDED))
    worst = rank[:, rows].argmax(axis=0)
    ratio = ratio[worst, rows]
    status = np.select(
        [np.isnan(ratio), ratio > 1 + _ROUNDING], [Status.NOT_ASSESSED, Status.FAIL], Status.PASS
    )
    return {
        "member": np.full(len(rows), member, object),
        "id": table[member][rows],
        "group": table["group"][rows],
        "requirement": np.array([each.name for each in requirements], object)[worst],
        "clause": np.full(len(rows), limits.SLENDERNESS, object),
        "required": required[worst, rows],
        "actual": actual[worst, rows],
        "ratio": ratio,
        "status": np.array(STATUS_NAMES, object)[status],
    }


def _is(column: NDArray[Any], *names: str) -> Bools:
    return np.any([column == name for name in names], axis=0)


def _of_panels(panels: Table, by_k: bool) -> list[_Requirement]:
    a, b, t, structure = panels["a"], panels["b"], panels["t"], panels["structure"]
    u = limits.yield_factor(panels["yield"], by_material_factor=by_k)
    # A mesh does not name the bilge or a radiused gunwale: markedly curved plating stands for them.
    radius, arc = panels["radius"], np.where(panels["axis"] == "a", b, a)
    is_bilge = (radius <= FLATTEST * t) & (arc >= _LEAST_BILGE_ARC * radius) & (panels["part"] == "plating")
    applies = ~_is(structure, *_EXEMPT) & ~is_bilge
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
        _Requirement(
            "plate thickness", is_plate, limits.plate_thickness(b, u, is_envelope_or_web=~is_inner), t
        ),
        _Requirement("flange thickness", is_flange, limits.flange_thickness(outstand, u), t),
        _Requirement("bracket thickness", is_bracket, bracket, t),
    ]


def _of_stiffeners(stiffeners: Table, by_k: bool) -> list[_Requirement]:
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
        _Requirement("web thickness", is_stiffener, limits.web_thickness(profile, hw, u), tw),
        _Requirement("web thickness", is_girder, limits.plate_thickness(hw, u), tw),
        _Requirement("flange thickness", has_flange, limits.flange_thickness(outstand, u), tf),
        _Requirement("flange breadth", is_stiffener & has_flange, limits.flange_breadth(hw), bf),
        _Requirement(
            "flange thickness",
            is_face_plate & ~has_flange,
            limits.flange_thickness(breadth / 2, u),
            thickness,
        ),
    ]


def _of_pillars(pillars: Table, by_k: bool) -> list[_Requirement]:
    depth, tw, breadth, tf, section = (pillars[name] for name in ("depth", "tw", "breadth", "tf", "section"))
    u = limits.yield_factor(pillars["yield"], by_material_factor=by_k)
    is_i, is_box = section == "i", section == "box"
    is_tee, is_channel = section == "tee", section == "channel"

    def held(width: Floats) -> Floats:
        return limits.web_thickness(Profile.TEE, width, u)

    unknown = np.full(len(section), np.nan)
    return [
        _Requirement("web thickness", is_i | is_box, held(depth - 2 * tf), tw),
        _Requirement("wall thickness", is_box | is_channel, held(breadth - 2 * tw), tf),
        _Requirement("flange thickness", is_i | is_tee, limits.flange_thickness(breadth / 2, u), tf),
        _Requirement("flange breadth", is_i, limits.flange_breadth(depth - 2 * tf), breadth),
        _Requirement("web thickness", is_tee, limits.web_thickness(Profile.FLAT, depth - tf, u), tw),
        _Requirement("flange thickness", is_channel, limits.flange_thickness(depth - tf / 2, u), tw),
        _Requirement("wall thickness", section == "tube", limits.tube_thickness((depth - tw) / 2), tw),
        _Requirement("wall thickness", _is(section, "general", "lipped i"), unknown, unknown),
    ]
