"""The stiffeners as the rule set takes them: net sizes, span, ends and safety factor."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.finding import Members, cell_sizes
from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons, first_reason
from fepost.assess.members.scantlings import CORRODED_AWAY, Scantlings
from fepost.job.plan import Assignments, Plan
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.details import tripping_spans
from fepost.panels.graph import label_count, marked
from fepost.panels.members import LongEdges, Profile, Profiles, Role
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.stiffeners.segments import weakness
from fepost.results.findings import NO_CHECK
from fepost.results.utilisation import worst_rows
from fepost.rules.shapes import Ends, Stiffeners, end_fields

_ROLE_REASONS = {Role.FACE_PLATE: f"{NO_CHECK}face plate", Role.GIRDER: f"{NO_CHECK}girder as a beam"}
_ARCH_RISE = 3.0  # plate thicknesses; with that rise, a pressure goes into the plating as a thrust
_NONE = {"profile": Profile.UNKNOWN, "ends": Ends.CONTINUOUS, "attached_ends": False}


@dataclass(frozen=True, eq=False, kw_only=True)
class NetStiffeners:
    """All stiffeners: the spans in the mesh, then those that only the job gives, then one row for none."""

    inputs: Stiffeners
    span_scantlings: Scantlings  # its `reason` tells why a span cannot be checked
    declared_on: Ints  # the resized panel of each that only the job gives


def net_stiffeners(members: Members, cells: Scantlings, reasons: Reasons) -> NetStiffeners:
    """Take the corrosion off the profiles, and let the job's word replace what the mesh shows."""
    spans, plan, in_span = members.spans, members.plan, members.in_span
    plating = _plating(members)
    steel = _with_corrosion_of(plating, cells.of(in_span, reasons), cells, members)
    found = _columns(steel, spans.profiles, in_span, plan.assignments, spans.length)
    found |= _ends(in_span, plan.assignments, spans.loose_ends, spans.attached_ends)
    found |= {"u_inside": spans.u_inside, "u_between": spans.u_between}
    of_mesh = tripping_spans(Joints(members.model, members.panels), spans)[0]
    # A span that the job lengthens is not the one that the mesh shows.
    of_mesh[found["span"] > spans.length] = np.nan
    found["tripping_span"] = np.where(np.isnan(found["tripping_span"]), of_mesh, found["tripping_span"])
    found["safety_factor"] = _safety_factor(plan, in_span, plating)
    reason = reasons.adopt(np.asarray(spans.role), tuple(_ROLE_REASONS.get(role, "") for role in Role))
    reason = first_reason(reason, steel.reason, reasons.adopt(spans.reason, spans.reasons))
    reasons.mark(reason, np.isnan(found["tw"] + found["tf"]), CORRODED_AWAY)

    declared, panel = _declared(members, cells, reasons)
    every = {name: np.concatenate([found[name], declared[name], [_NONE.get(name, np.nan)]]) for name in found}
    return NetStiffeners(
        inputs=Stiffeners(**every), span_scantlings=replace(steel, reason=reason), declared_on=panel
    )


def is_beside_arch(members: Members, pairs: LongEdges, t: Floats) -> Bools:
    """Which pairs are of a curved panel and a stiffener that takes its spacing from its other, flat side.

    The rule gives a curved panel a plate check only, and its girth loads no stiffener. `t` is per panel.
    """
    rectangles, cylinders = members.rectangles, members.cylinders
    panel, b = rectangles.panel[pairs.rectangle], rectangles.b[pairs.rectangle]
    is_straight = abs(dot(cylinders.axis[panel], rectangles.x_axis[pairs.rectangle])) > np.sqrt(0.5)
    is_arch = is_straight & (b**2 / (8 * cylinders.radius[panel]) >= _ARCH_RISE * t[panel])
    has_flat_side = marked(label_count(pairs.span), pairs.span[~is_arch & np.isfinite(t[panel])])
    return np.asarray(is_arch & has_flat_side[pairs.span])


def _plating(members: Members) -> Membership:
    """The shells along each span."""
    outline = members.panels.outline
    span = members.spans.of_edge[outline.edge]
    on = span >= 0
    return Membership(span[on], cell_sizes(members.model), len(members.spans), outline.shell[on])


def _with_corrosion_of(
    plating: Membership, own: Scantlings, cells: Scantlings, members: Members
) -> Scantlings:
    """A job that names a plating group seldom names its beams, so these take the addition of the plating."""
    is_unset = np.isnan(members.in_span.highest(members.plan.assignments.corrosion))
    is_unset &= ~own.corrosion_by_formula & (plating.cell_count > 0)
    minimum = members.plan.assignments.corrosion_minimum
    inherited = plating.highest_given(minimum) * np.isnan(members.in_span.highest(minimum))
    return replace(
        own,
        corrosion=np.maximum(np.fmax(own.corrosion, inherited), is_unset * plating.highest(cells.corrosion)),
        corrosion_by_formula=own.corrosion_by_formula
        | is_unset & plating.highest(cells.corrosion_by_formula),
    )


def _columns(
    steel: Scantlings, profiles: Profiles, cells: Membership, given: Assignments, span: Floats
) -> dict[str, NDArray[Any]]:
    """The sizes and material among the fields of `Stiffeners`."""
    return {
        "profile": profiles.kind,
        **{name: getattr(profiles, name) for name in ("hw", "bf", "overhang")},
        **{name: steel.net(getattr(profiles, name)) for name in ("tw", "tf")},
        "span": cells.given_or(given.span, span),
        "yield_stress": steel.yield_stress,
        "tripping_span": cells.highest(given.tripping_span),
    }


def _ends(cells: Membership, given: Assignments, loose: Ints, attached: Bools) -> dict[str, NDArray[Any]]:
    """The job's ends. Where it gives a span several, or leaves a part to the mesh, the worst counts."""
    if (given.ends < 0).all():
        return {"ends": loose, "attached_ends": attached}
    of_job, is_attached = end_fields(given.ends)

    def worst(values: NDArray[Any], found: NDArray[Any]) -> NDArray[Any]:
        return cells.given_or(np.where(given.ends < 0, -1, values), found)

    ends, is_sniped = worst(of_job, loose), worst((of_job > 0) & ~is_attached, (loose > 0) & ~attached) > 0
    return {"ends": ends, "attached_ends": (worst(is_attached, attached) > 0) & ~is_sniped}


def _safety_factor(plan: Plan, cells: Membership, plating: Membership) -> Floats:
    """S of each stiffener. NaN leaves it its plate's, which only a value for all its elements can lower."""
    of_stiffener, of_cell = plan.assignments.stiffener_safety_factor, plan.assignments.safety_factor
    usual = max(each.rules.safety_factor for each in plan.cases)
    own = cells.highest_given(np.where(np.isnan(of_stiffener), of_cell, of_stiffener))
    raised = np.maximum(own, plating.given_or(of_cell, np.full(cells.count, usual)))
    whole = cells.highest(of_stiffener)
    return np.where(
        np.isnan(whole), np.where(own > np.nan_to_num(plating.lowest(of_cell)), raised, np.nan), whole
    )


def _declared(members: Members, steel: Scantlings, reasons: Reasons) -> tuple[dict[str, NDArray[Any]], Ints]:
    """The stiffeners that a coarse mesh lacks and the job gives, and their panels."""
    in_panel, given = members.in_panel, members.plan.assignments
    panel = np.flatnonzero(members.is_resized & in_panel.all(given.profiles.kind != Profile.UNKNOWN))
    cells = in_panel.among(panel)
    weakest = cells.cell[worst_rows(cells.member, weakness(given.profiles)[cells.cell], len(panel))]
    profiles = Profiles(**{name: column[weakest] for name, column in vars(given.profiles).items()})
    unknown, ends = np.full(len(panel), np.nan), np.full(len(panel), Ends.SNIPED)
    columns = _columns(steel.of(cells, reasons), profiles, cells, given, unknown)
    columns |= _ends(cells, given, ends, np.zeros(len(panel), bool))
    is_clipped = cells.is_partly_given(given.span)
    columns["span"][is_clipped] = np.maximum(columns["span"], cells.highest(given.panel_a))[is_clipped]
    columns["safety_factor"] = _safety_factor(members.plan, cells, cells)
    return columns | {"u_inside": unknown, "u_between": unknown}, panel
