"""Which stiffener is checked with which plate."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.findings import NO_CHECK
from fepost.assess.membership import Membership
from fepost.assess.plan import Assignments, Plan
from fepost.assess.plate_list import PlateList
from fepost.assess.reasons import Reasons, first_reason
from fepost.assess.scantlings import CORRODED_AWAY, Steel
from fepost.assess.survey import Survey
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import Profile, Profiles, Role
from fepost.panels.stiffeners import long_edge_cover, long_edges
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
    reason = reasons.adopt(np.asarray(spans.role), _ROLE_REASONS)
    reason = first_reason(reason, span_steel.reason, reasons.adopt(spans.reason, spans.reasons))
    reasons.mark(reason, np.isnan(found["tw"] + found["tf"]), CORRODED_AWAY)

    declared, panel = _declared(survey, given, steel, reasons)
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
    is_unset = np.isnan(survey.in_span.highest_given(given.corrosion)) & ~own.corrosion_by_formula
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
    given_span, given_ends = members.highest_given(given.span), members.highest(given.sniped_ends)
    return {
        "profile": net["kind"],
        **{name: net[name] for name in ("hw", "tw", "bf", "tf", "overhang")},
        "span": np.where(np.isnan(given_span), span, given_span),
        "ends": np.where(given_ends < 0, ends, given_ends),
        "yield_stress": steel.yield_stress,
        "safety_factor": members.highest_given(given.stiffener_safety_factor),
        "tripping_span": members.highest_given(given.tripping_span),
    }


def _declared(
    survey: Survey, given: Assignments, steel: Steel, reasons: Reasons
) -> tuple[dict[str, NDArray[Any]], Ints]:
    """The stiffeners that a coarse mesh lacks and the job gives, and their panels."""
    in_panel = survey.in_panel
    panel = np.flatnonzero(survey.is_resized & in_panel.all(given.profiles.kind != Profile.UNKNOWN))
    members = in_panel.among(panel)
    first = members.first_cell
    profiles = Profiles(
        **{field.name: getattr(given.profiles, field.name)[first] for field in fields(Profiles)}
    )
    unknown = np.full(len(panel), np.nan)
    ends = np.full(len(panel), Ends.SNIPED)
    columns = _columns(steel.of(members, reasons), profiles, members, given, unknown, ends)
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
