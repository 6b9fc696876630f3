"""Which brackets, face plates and web stiffeners must meet which of BKI's limits.

A run adds their sizes to the tables of panels and stiffeners, as columns that are not stored. Each limit is
put as the least size of the member, and is `lenient` wherever the mesh may mislead.
"""

from collections.abc import Callable, Iterator

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.interface import MemberTable, Requirement
from fepost.rules.s35 import details
from fepost.rules.s35 import slenderness as limits
from fepost.rules.s35.editions import Edition

_PLATING_SHARE = 0.8  # of the spacing
_TALLEST, _HALVINGS = 4000.0, 34
_ROUNDING = 1.0  # mm
_GAP = (
    "Model the tripping brackets, or give the face plate's `tripping_span` in the job. Away from the "
    "envelope and from tank and hold boundaries a gap of 4 m is allowed: waive the entry there."
)
_BRACKET = 'Give a bracket `member = "bracket"` in the job. If it is a part of a web, waive the entry.'
_RING = "Check the edge stiffener for its length between supports; if it is high enough, waive the entry."
_WEB_STIFFENER = (
    "The mesh does not tell which way the web runs, or whether crossing stiffeners hold this one. Give its "
    "`span` in the job, or check it by hand and waive the entry."
)


def detail_requirements(member: str, table: MemberTable, edition: Edition) -> list[Requirement]:
    """The requirements of brackets, face plates and web stiffeners (BKI Sec.3 F, 2.4.2 to 2.6)."""
    if "flange_gap" not in table or not (edition.limits_all_members or edition.advises_on_all_members):
        return []
    own = _of_brackets(table, edition) if member == "panel" else _of_web_stiffeners(table, edition)
    advice = "" if edition.limits_all_members else " (advice: not in UR S35)"
    return [
        each._replace(clause=f"BKI {each.clause}{advice}", is_mandatory=edition.limits_all_members)
        for each in (*own, *_of_face_plates(table, edition))
    ]


def _of_face_plates(table: MemberTable, edition: Edition) -> Iterator[Requirement]:
    gap, bf, is_certain = table["flange_gap"], table["flange_breadth"], table["flange_gap_is_certain"]
    sizes = bf, table["flange_area"], table["girder_web_area"], table["girder_yield"]
    least, most = (
        details.tripping_bracket_gap(*sizes, is_symmetric=each)
        for each in (~table["flange_is_one_sided"], table["flange_is_symmetric"])
    )
    applies = gap > details.FREE_FLANGE_AT_BOUNDARY + _ROUNDING
    is_long = is_certain & (gap > details.FREE_FLANGE_ELSEWHERE + _ROUNDING)

    def remark(row: int) -> str:
        allowed = max(details.FREE_FLANGE_AT_BOUNDARY, least[row])
        return f"Nothing holds it sideways for {gap[row]:.0f} mm, where {allowed:.0f} is allowed."

    yield Requirement(
        "flange breadth between tripping brackets",
        "Sec.3 F.2.5.1.1",
        applies,
        bf * gap / least,
        bf,
        lenient=is_long * bf * gap / most,
        doubt=_GAP,
        remark=remark,
    )
    if edition.limits_girder_flanges:
        required = details.hatch_girder_flange_breadth(table["girder_depth"], gap)
        yield Requirement(
            "girder flange breadth",
            "Sec.17 B.4.5.2",
            applies,
            required,
            bf,
            lenient=is_certain * required,
            doubt="Model the tripping brackets, or give the face plate's `tripping_span` in the job.",
            remark=lambda row: f"Nothing holds it sideways for {gap[row]:.0f} mm.",
        )


def _of_brackets(panels: MemberTable, edition: Edition) -> Iterator[Requirement]:
    edge, t, u = panels["bracket_edge"], panels["net_thickness"], limits.yield_factor(panels["yield"])
    is_bracket, is_stiffened = ~np.isnan(edge), panels["bracket_is_stiffened"]
    is_tripping, is_certain = panels["bracket_is_tripping"], panels["bracket_is_certain"]

    def of_bracket(name: str, clause: str, applies: Bools, required: Floats, actual: Floats) -> Requirement:
        return Requirement(
            name,
            clause,
            applies,
            required,
            actual,
            lenient=is_certain * required,
            doubt=_BRACKET,
            remark=lambda row: f"Its edge is {edge[row]:.0f} mm long.",
        )

    of_end = limits.bracket_thickness(panels["bracket_depth"], edge, u, has_edge_stiffener=is_stiffened)
    yield of_bracket("bracket thickness", "Sec.3 F.2.5.2.1", is_bracket & ~is_tripping, of_end, t)
    of_tripping = details.unstiffened_tripping_bracket_thickness(edge)
    is_bare = is_bracket & is_tripping & ~is_stiffened
    yield of_bracket("thickness without edge stiffener", "Sec.3 F.2.5.1.2", is_bare, of_tripping, t)
    height = limits.edge_stiffener_height(edge, u, on_end_bracket=~is_tripping)
    yield of_bracket("edge stiffener", "Sec.3 F.2.5.3.1", is_stiffened, height, panels["bracket_stiffener"])
    most, least = (
        limits.edge_stiffener_height(panels[side], u, on_end_bracket=False)
        for side in ("opening_length", "opening_breadth")
    )
    yield Requirement(
        "edge stiffener at openings",
        "Sec.3 F.2.6.2.1",
        ~np.isnan(most),
        most,
        panels["opening_stiffener"],
        lenient=least,
        doubt=_RING,
    )


def _of_web_stiffeners(stiffeners: MemberTable, edition: Edition) -> Iterator[Requirement]:
    applies = ~np.isnan(stiffeners["web_spacing"]) & np.isin(
        stiffeners["profile"], ("flat", "bulb", "angle", "tee")
    )
    rows = np.flatnonzero(applies)
    hw, tw, bf, tf = (np.nan_to_num(stiffeners[name][rows]) for name in ("hw", "tw", "bf", "tf"))
    s, t, yield_stress, length, bay, is_along, is_across = (
        stiffeners[f"web_{name}"][rows]
        for name in ("spacing", "thickness", "yield", "length", "bay", "runs_along", "runs_across")
    )
    is_bulb = stiffeners["profile"][rows] == "bulb"
    hw[is_bulb], bf[is_bulb], tf[is_bulb] = bulb_as_angle(hw[is_bulb], tw[is_bulb])
    plating, flange = _PLATING_SHARE * s * t, bf * tf
    u = limits.yield_factor(yield_stress, by_material_factor=edition.by_material_factor)

    def inertia(h: Floats) -> Floats:
        web, z_w, z_f = h * tw, (t + h) / 2, h + (t + tf) / 2
        second = web * (z_w**2 + h**2 / 12) + flange * (z_f**2 + tf**2 / 12) + plating * t**2 / 12
        return second - (web * z_w + flange * z_f) ** 2 / (web + flange + plating)

    def both_ways(span: Floats) -> tuple[Floats, Floats]:
        along = details.inertia_along_web(span, hw * tw + flange + plating, u)
        return along, details.inertia_across_web(span, s, t, yield_stress)

    along, across = both_ways(length)
    most = np.maximum(along * ~is_across, across * ~is_along)
    along, across = both_ways(np.minimum(bay, length))
    least = np.minimum(along * is_along + across * is_across, most)

    def as_height(needed: Floats) -> Floats:
        heights = np.full(len(applies), np.nan)
        heights[rows] = (_least_height(inertia, needed) + (stiffeners["hw"][rows] - hw)) * np.sign(needed)
        return heights

    def remark(row: int) -> str:
        at = np.searchsorted(rows, row)
        return f"With its plating it has {inertia(hw)[at] / 1e4:,.0f} cm4, and needs {most[at] / 1e4:,.0f}."

    yield Requirement(
        "web stiffener height",
        "Sec.3 F.2.4.2.2",
        applies,
        as_height(most),
        stiffeners["hw"],
        lenient=as_height(least),
        doubt=_WEB_STIFFENER,
        remark=remark,
    )


def _least_height(inertia: Callable[[Floats], Floats], needed: Floats) -> Floats:
    low, high = np.zeros(len(needed)), np.full(len(needed), _TALLEST)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_enough = inertia(middle) >= needed
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return high
