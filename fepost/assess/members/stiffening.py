"""Which stiffener is checked with which plate."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.finding import Survey, cell_sizes
from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons, first_reason
from fepost.assess.members.rectangles import PlateList
from fepost.assess.members.scantlings import CORRODED_AWAY, Steel
from fepost.job.plan import Assignments, Plan
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import Profile, Profiles, Role
from fepost.panels.stiffeners import long_edge_cover, long_edges
from fepost.panels.stiffeners.segments import weakness
from fepost.results.findings import NO_CHECK
from fepost.results.utilisation import worst_rows
from fepost.rules.shapes import Ends, Stiffeners

_WHOLE_EDGE = 0.9


@dataclass(frozen=True, eq=False, kw_only=True)
class Stiffening:
    """`stiffeners` holds the spans, then the stiffener that the job gives each resized panel, then none.

    Pair i puts `stiffener[i]` on a long edge of `plate[i]`; the rest is as in `LongEdges`.
    """

    stiffeners: Stiffeners
    span_reason: Ints
    plate: Ints
    stiffener: Ints
    side: Ints
    share: Floats
    pressure_sign: Floats


def stiffening(
    model: Model, plan: Plan, survey: Survey, plates: PlateList, steel: Steel, reasons: Reasons
) -> Stiffening:
    spans, given = survey.spans, plan.assignments
    span_steel = with_platings_corrosion(steel.of(survey.in_span, reasons), steel, survey, given)
    found = _columns(span_steel, spans.profiles, survey.in_span, given, spans.length, spans.sniped_ends)
    found |= {"u_inside": spans.u_inside, "u_between": spans.u_between}
    found["safety_factor"] = _safety_factor(plan, survey.in_span, _plating(model, survey))
    reason = reasons.adopt(np.asarray(spans.role), _ROLE_REASONS)
    reason = first_reason(reason, span_steel.reason, reasons.adopt(spans.reason, spans.reasons))
    reasons.mark(reason, np.isnan(found["tw"] + found["tf"]), CORRODED_AWAY)

    declared, panel = _declared(survey, plan, steel, reasons)
    joined = {
        name: np.concatenate([found[name], declared[name], [_NONE.get(name, np.nan)]]) for name in found
    }

    rectangles = plates.rectangles
    is_resized = survey.is_resized[rectangles.panel]
    # A side shell's frames go with its whole panel, which is the one field with clamped edges.
    has_whole_field = np.isin(rectangles.panel, rectangles.panel[plates.short_edges_clamped])
    bounded = np.flatnonzero(
        np.where(has_whole_field, plates.short_edges_clamped, plates.is_own) & ~is_resized
    )
    bounded = bounded[np.argsort(rectangles.panel[bounded], kind="stable")]
    edges = long_edges(model, survey.patches, spans, rectangles.take(bounded))
    known = reason[edges.span] == 0
    resized = np.flatnonzero(~plates.is_own & np.isin(rectangles.panel, panel))
    both_sides = np.repeat(resized, 2)
    return Stiffening(
        stiffeners=Stiffeners(**joined),
        span_reason=reason,
        plate=np.append(bounded[edges.rectangle[known]], both_sides),
        stiffener=np.append(
            edges.span[known], len(spans) + np.searchsorted(panel, rectangles.panel[both_sides])
        ),
        side=np.append(edges.side[known], np.tile([0, 1], len(resized))).astype(int),
        share=np.append(edges.share[known], np.ones(len(both_sides))),
        pressure_sign=np.append(edges.pressure_sign[known], np.zeros(len(both_sides))),
    )


_ROLE_REASONS = tuple(
    {
        Role.STIFFENER: "",
        Role.FACE_PLATE: f"{NO_CHECK}face plate",
        Role.GIRDER: f"{NO_CHECK}girder as a beam",
    }[role]
    for role in Role
)
_NONE = {"profile": Profile.UNKNOWN, "ends": Ends.CONTINUOUS}


def with_platings_corrosion(own: Steel, of_cells: Steel, survey: Survey, given: Assignments) -> Steel:
    """A job that names a plating group seldom names its beams, so these take the addition of the plating."""
    outline, count = survey.patches.outline, len(survey.spans)
    is_unset = np.isnan(survey.in_span.highest(given.corrosion)) & ~own.corrosion_by_formula
    span = survey.spans.of_edge[outline.edge]
    at = np.flatnonzero(np.append(is_unset, False)[span])
    span, shell = span[at], outline.shell[at]
    corrosion = own.corrosion.copy()
    np.maximum.at(corrosion, span, of_cells.corrosion[shell])
    by_formula = own.corrosion_by_formula | (
        np.bincount(span, of_cells.corrosion_by_formula[shell], count) > 0
    )
    return replace(own, corrosion=corrosion, corrosion_by_formula=by_formula)


def _columns(
    steel: Steel, profiles: Profiles, members: Membership, given: Assignments, span: Floats, ends: Ints
) -> dict[str, NDArray[Any]]:
    """The fields of `Stiffeners`; what the job says replaces what the mesh shows."""
    net = vars(steel.net_profiles(profiles))
    span, tripping_span = members.given_or(given.span, span), members.highest(given.tripping_span)
    return {
        "profile": net["kind"],
        **{name: net[name] for name in ("hw", "tw", "bf", "tf", "overhang")},
        "span": span,
        "ends": members.given_or(given.sniped_ends, ends),
        "yield_stress": steel.yield_stress,
        "tripping_span": tripping_span,
    }


def _plating(model: Model, survey: Survey) -> Membership:
    """The shells along each span."""
    outline = survey.patches.outline
    span = survey.spans.of_edge[outline.edge]
    return Membership(span[span >= 0], cell_sizes(model), len(survey.spans), outline.shell[span >= 0])


def _safety_factor(plan: Plan, members: Membership, plating: Membership) -> Floats:
    """S of each stiffener. NaN leaves it its plate's, which only a value for all its elements can lower."""
    of_stiffener, of_cell = plan.assignments.stiffener_safety_factor, plan.assignments.safety_factor
    usual = max(each.rules.safety_factor for each in plan.cases)
    own = members.highest_given(np.where(np.isnan(of_stiffener), of_cell, of_stiffener))
    raised = np.maximum(own, plating.given_or(of_cell, np.full(members.count, usual)))
    whole = members.highest(of_stiffener)
    return np.where(
        np.isnan(whole), np.where(own > np.nan_to_num(plating.lowest(of_cell)), raised, np.nan), whole
    )


def _declared(
    survey: Survey, plan: Plan, steel: Steel, reasons: Reasons
) -> tuple[dict[str, NDArray[Any]], Ints]:
    """The stiffeners that a coarse mesh lacks and the job gives, and their panels."""
    in_panel, given = survey.in_panel, plan.assignments
    panel = np.flatnonzero(survey.is_resized & in_panel.all(given.profiles.kind != Profile.UNKNOWN))
    members = in_panel.among(panel)
    weakest = members.cell[worst_rows(members.member, weakness(given.profiles)[members.cell], len(panel))]
    profiles = Profiles(
        **{field.name: getattr(given.profiles, field.name)[weakest] for field in fields(Profiles)}
    )
    unknown = np.full(len(panel), np.nan)
    ends = np.full(len(panel), Ends.SNIPED)
    columns = _columns(steel.of(members, reasons), profiles, members, given, unknown, ends)
    is_clipped = members.is_partly_given(given.span)
    columns["span"][is_clipped] = np.maximum(columns["span"], members.highest(given.panel_a))[is_clipped]
    columns["safety_factor"] = _safety_factor(plan, members, members)
    return columns | {"u_inside": unknown, "u_between": unknown}, panel


def edge_factor(
    model: Model, plan: Plan, survey: Survey, plates: PlateList, pairs: Stiffening, t: Floats, is_sp: Bools
) -> Floats:
    """F_long of each plate: the mean of its two long edges, each as weak as its weakest stiffener."""
    count, edge = len(plates), 2 * pairs.plate + pairs.side
    restraint = np.full(2 * count, np.inf)
    of_pair = plan.rules.edge_restraint(pairs.stiffeners.take(pairs.stiffener), t[pairs.plate])
    np.fmin.at(restraint, edge, of_pair)
    is_stiffened = (np.bincount(edge, pairs.share, 2 * count) >= _WHOLE_EDGE) & np.isfinite(restraint)
    by_edge = np.where(is_stiffened, restraint, 1.0).reshape(count, 2)
    if plan.assignments.rigid_edge.any():
        own = survey.panels.rectangles
        cover = long_edge_cover(model, survey.patches, own, plan.assignments.rigid_edge)
        by_edge[: len(own)][cover >= _WHOLE_EDGE] = plan.rules.girder_restraint
    return np.where(is_sp, by_edge.mean(axis=1), 1.0)
