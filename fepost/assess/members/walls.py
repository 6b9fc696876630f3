"""The webs and flanges of face plates and girders that are line elements, as plates for the rule set."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.reasons import Reasons
from fepost.assess.members.scantlings import Scantlings
from fepost.assess.members.stiffeners import NetStiffeners
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross
from fepost.panels.girders.fibres import Fibres
from fepost.panels.graph import argmax_by, marked, total_by
from fepost.panels.members import NARROW_FLANGE, SLENDER_FLANGE, Profile, Role, StandIns
from fepost.panels.structure import FreeEdge, Rectangles, ReferenceStresses
from fepost.rules import Edges, Plates, Stresses
from fepost.rules.asking import prepare_for
from fepost.rules.common.sections import bulb_as_angle
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.shapes import Curvature, Stiffeners

_LEAST_PSI = {True: -1.0, False: -3.0}  # with a free edge, and without
_SHEAR_BUCKLE = {True: 6.0, False: 1.5}  # its length, in depths of the web; likewise
_TIE_BREAK = 1e-6  # of equal shears, that with the most compression counts


class _Wall(IntEnum):
    PEAK = 0
    MEAN = 1
    SHEAR = 2
    FLANGE = 3
    FACE = 4
    ASSUMED = 5


_LABELS = np.array(
    [
        "web at its highest compression",
        "web at its highest mean compression",
        "web at its highest shear",
        "flange outstand",
        "outstand",
        "outstand of an assumed flange, as slender as the rules allow",
    ],
    object,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Walls:
    """One plate check per row, of the beam `span`. The last two are per span."""

    span: Ints
    inputs: PanelSet
    t_gross: Floats
    stand_ins: StandIns
    is_whole: Bools  # the rule set checks all its walls
    is_assumed: Bools  # a face plate that has only an area

    @property
    def assumptions(self) -> tuple[str, ...]:
        text = (
            f"Face plates with only an area ({self.is_assumed.sum():,} spans) are centred flat bars: "
            f"as slender as the rules allow, b/t = {SLENDER_FLANGE:g} sqrt(235/R), for the plate check, "
            f"and with b/t = {NARROW_FLANGE:g} for sway. A `profile` in the job replaces that."
        )
        return (text,) * bool(self.is_assumed.any())


def net_sizes(stiffeners: Stiffeners) -> tuple[Floats, Floats, Floats, Floats]:
    """hw, tw, bf and tf, with a bulb as an angle."""
    own = [stiffeners.hw, stiffeners.bf, stiffeners.tf]
    with np.errstate(invalid="ignore"):
        hw, bf, tf = np.where(stiffeners.profile == Profile.BULB, bulb_as_angle(own[0], stiffeners.tw), own)
    return hw, stiffeners.tw, bf, tf


def beam_walls(members: Members, cells: Scantlings, stiffeners: NetStiffeners, reasons: Reasons) -> Walls:
    """The walls that the rule set can check: a web as UP-B, and a flat bar or flange as an outstand."""
    spans, steel, model = members.spans, stiffeners.span_scantlings, members.model
    net = stiffeners.inputs.take(np.arange(len(spans)))
    is_beam = (spans.role != Role.STIFFENER) & (cells.of(members.in_span, reasons).reason == 0)
    fibres = Fibres(model, members.panels, spans, is_beam)
    longest = argmax_by(fibres.span, fibres.length, len(spans))
    is_beam &= longest >= 0

    hw, tw, bf, tf = net_sizes(net)
    area, breadth = _of_shapeless(members)
    t_assumed = np.sqrt(area * np.sqrt(steel.yield_stress / 235) / SLENDER_FLANGE)
    is_face, is_offset = spans.role == Role.FACE_PLATE, spans.web_direction.any(axis=1)
    is_assumed = is_beam & is_face & (net.profile == Profile.UNKNOWN) & (breadth <= area / t_assumed)
    is_beam &= np.isfinite(hw + tw + bf + tf) & (net.profile != Profile.U)
    is_flat_face = is_beam & is_face & (bf == 0)
    outstand = np.where(net.profile == Profile.TEE, bf / 2, bf - tw / 2 - np.nan_to_num(net.overhang))
    gross = spans.profiles
    # Which spans have each wall; its breadth, its net and its modelled thickness.
    parts = np.array(
        [
            (is_beam & ~is_flat_face, hw, tw, gross.tw),
            *[(is_beam & ~is_flat_face & is_offset, hw, tw, gross.tw)] * 2,
            (is_beam & (bf > 0), outstand, tf, np.where(gross.tf > 0, gross.tf, tf)),
            (is_flat_face, np.where(is_offset, hw, hw / 2), tw, gross.tw),
            (is_assumed, area / t_assumed / 2, t_assumed, t_assumed),
        ]
    )
    wall, span = np.nonzero(parts[:, 0].astype(bool) & (parts[:, 1] > 0))
    b, t, modelled = parts[wall, 1:, span].T
    is_free, of_wall = (wall >= _Wall.FLANGE) | (bf[span] == 0), steel.take(span)
    t_gross = modelled + of_wall.share_off * of_wall.addition(modelled)
    plates = Plates(
        a=np.fmax(net.span[span], b),
        b=b,
        t=t,
        yield_stress=of_wall.yield_stress,
        youngs_modulus=of_wall.youngs_modulus,
        poisson_ratio=of_wall.poisson_ratio,
        edges=np.where(is_free, Edges.LONG_FREE, Edges.SIMPLY_SUPPORTED),
        safety_factor=members.in_span.highest(members.plan.assignments.safety_factor)[span],
        corrosion=t_gross - t,
        is_web=wall < _Wall.FLANGE,
        is_beam_wall=True,
    )
    inputs = PanelSet(
        plates=plates,
        stiffeners=stiffeners.inputs.take(np.full(len(span), -1)),
        curvature=Curvature(radius=np.full(len(span), np.inf)),
    )
    is_covered = _is_covered(members, inputs)
    is_whole = marked(len(spans), span) & ~marked(len(spans), span[~is_covered])
    kept = np.flatnonzero(is_covered)
    wall, span, is_free, inputs = wall[kept], span[kept], is_free[kept], inputs.take(kept)

    at = longest[span]
    up = model.geometry.normal[fibres.shell[at]]
    is_flange = (wall == _Wall.FLANGE)[:, None]
    rectangles = Rectangles(
        panel=members.panels.of_shell[fibres.shell[at]],
        a=inputs.plates.a,
        b=inputs.plates.b,
        centre=spans.centroid[span]
        + spans.web_direction[span] * np.where(is_flange, hw[span, None], inputs.plates.b[:, None] / 2),
        x_axis=fibres.tangent[at],
        y_axis=np.where(is_flange, cross(up, fibres.tangent[at]), up),
        free_edge=np.where(is_free, FreeEdge.LONG, FreeEdge.NONE),
        label=_LABELS[wall],
    )
    is_bent = is_beam & is_offset & ~is_flat_face
    web, flange = hw * tw, bf * tf
    lever = np.where(is_bent, (hw + tf / 2) * (web + flange) / (web * hw / 2 + flange * (hw + tf / 2)), 1.0)
    stresses = _WallStresses(fibres, wall, span, is_free, is_bent, lever, np.nan_to_num(hw), gross.tw)
    return Walls(
        span=span,
        inputs=inputs,
        t_gross=t_gross[kept],
        stand_ins=StandIns(rectangles, stresses, np.zeros(len(members.panels), int)),
        is_whole=is_whole,
        is_assumed=is_assumed,
    )


def _of_shapeless(members: Members) -> tuple[Floats, Floats]:
    """Per span of sections with no shape, the least area and the breadth of a flat bar of their inertia."""
    model, in_span = members.model, members.in_span
    known = [
        (each.area, 0.0 if each.is_rod else np.sqrt(12 * np.nan_to_num(each.greater_inertia) / each.area))
        if each.area > 0 and not (each.walls or each.outer_radius)
        else (np.nan, np.nan)
        for each in model.sections
    ]
    section = np.append(np.full(len(model.shells), -1), model.lines.section)
    area, breadth = np.array([*known, (np.nan, np.nan)])[section].T
    return in_span.lowest(area), in_span.highest(breadth)


def _is_covered(members: Members, inputs: PanelSet) -> Bools:
    """Some rule books have no check of a plate with a free edge."""
    if not len(inputs):
        return np.zeros(0, bool)
    check = prepare_for(members.plan.rules, inputs)
    return ~np.isnan(check(Stresses(sigma_x=np.ones(len(inputs)))).eta_act)


class _WallStresses:
    """Means over a length of the web's depth, where they are highest. The last four inputs are per span.

    Sections stay plane, so the stresses of the plating and of an offset beam's centroid show its bending.
    """

    def __init__(
        self,
        fibres: Fibres,
        wall: Ints,
        span: Ints,
        is_free: Bools,
        is_bent: Bools,
        lever: Floats,
        depth: Floats,
        tw: Floats,
    ) -> None:
        self._fibres, self._wall, self._span, self._count = fibres, wall, span, len(is_bent)
        self._least_psi = np.where(is_free, _LEAST_PSI[True], _LEAST_PSI[False])
        self._is_bent, self._lever = is_bent[fibres.span], lever[fibres.span]
        self._mean = fibres.averaging(depth[fibres.span])
        has_free_top = marked(self._count, span[is_free & (wall == _Wall.SHEAR)])
        buckle = np.where(has_free_top, _SHEAR_BUCKLE[True], _SHEAR_BUCKLE[False]) * depth * is_bent
        self._over_buckle = fibres.averaging(buckle[fibres.span])
        # Each step between two edges is listed once for either of them.
        pairs = np.array(fibres.neighbours())
        pairs = pairs[:, self._is_bent[pairs[0]]]
        self._steps = one, other = np.hstack([pairs, pairs[::-1]])
        reach = total_by(one, (fibres.length[one] + fibres.length[other]) / 2, len(fibres))
        self._shear_area = np.where(reach > 0, reach * tw[fibres.span], np.inf)

    def __call__(self, results: CaseResults) -> ReferenceStresses:
        fibres, span, count = self._fibres, self._span, self._count
        toe, centroid, is_solved = fibres(results)
        toe = np.where(self._is_bent, toe, centroid)
        toe, top = self._mean @ toe, self._mean @ (toe + (centroid - toe) * self._lever)
        # The web hands the change of the beam's force over to the plating.
        (one, other), force = self._steps, centroid * fibres.area
        change = np.where(is_solved[one] & is_solved[other], abs(force[one] - force[other]), 0.0)
        tau = self._over_buckle @ (total_by(one, change, len(fibres)) / self._shear_area)

        places = [
            argmax_by(fibres.span, np.nan_to_num(each, nan=np.inf), count)
            for each in (np.maximum(toe, top), toe + top, tau + _TIE_BREAK * (toe + top), top)
        ]
        at, is_web = np.array(places)[np.minimum(self._wall, _Wall.FLANGE), span], self._wall < _Wall.FLANGE
        toe, top = np.where(is_web, toe[at], top[at]), top[at]
        sigma, ones = np.maximum(toe, top), np.ones(len(span))
        psi = np.divide(np.minimum(toe, top), sigma, out=ones.copy(), where=sigma > 0)
        return ReferenceStresses(
            sigma_x=sigma,
            sigma_x_mean=sigma,
            sigma_y=0 * ones,
            psi_x=np.maximum(psi, self._least_psi),
            psi_y=ones,
            tau=np.where(is_web, tau[at], 0.0),
            peak_at_free_edge=top >= toe,
            pressure=0 * ones,
        )


def with_walls(checks: Checks, walls: Walls, first_rectangle: int) -> Checks:
    """`checks`, and then those of the walls, whose rectangles are numbered from `first_rectangle`."""
    if not (count := len(walls.span)):
        return checks
    return checks.extended(
        walls.inputs,
        walls.span,
        rectangle=first_rectangle + np.arange(count),
        panel=walls.stand_ins.rectangles.panel,
        kind=np.full(count, Kind.PLATE),
        pressure_sign=np.ones(count),
        t_gross=walls.t_gross,
    )
