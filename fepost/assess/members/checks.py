"""Pairs each rectangle with the stiffeners on its long edges, to give the checks that the rule set makes."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.double_skin import double_skin_plating
from fepost.assess.members.finding import Members
from fepost.assess.members.models import PanelModels, choose_models
from fepost.assess.members.restraint import Restraint
from fepost.assess.members.scantlings import Scantlings
from fepost.assess.members.stiffeners import NetStiffeners, is_beside_arch
from fepost.job.plan import KIND_AS_PLATE, Structure
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import marked
from fepost.panels.members import LongEdges, Part
from fepost.panels.stiffeners import long_edge_cover, long_edges
from fepost.panels.structure import Rectangles
from fepost.results.columns import TRUE_OUTLINE
from fepost.rules import Edges, Plates
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.shapes import Curvature, Profile, Stiffeners

_EDGES = np.array([Edges.SIMPLY_SUPPORTED, Edges.LONG_FREE, Edges.SHORT_FREE])


@dataclass(frozen=True, eq=False, kw_only=True)
class Checks:
    """One buckling check per row: a rectangle with one of its stiffeners, or with none.

    Span `linked_span[i]` takes its results from row `linked_row[i]`.
    """

    inputs: PanelSet
    rectangle: Ints  # a position in `Members.rectangles`
    panel: Ints
    kind: Ints  # Kind
    for_panel: Bools  # false where the row serves only its stiffener, and the panel is checked as UP
    pressure_sign: Floats
    t_gross: Floats
    is_shapeless: Bools  # per panel: the rule has no rectangle, and its result in these rows is void
    linked_row: Ints
    linked_span: Ints
    restraint: Restraint
    models: PanelModels  # per panel

    def warnings(self, concerned: dict[str, Bools]) -> list[str]:
        """Each text, with the panels of the rows that it concerns."""
        is_panel = ~self.inputs.plates.is_beam_wall & ~self.is_shapeless[self.panel]
        found = (
            (np.unique(self.panel[where & is_panel]) + 1, text.rstrip("."))
            for text, where in concerned.items()
        )
        return [f"{len(ids)} panel(s), first {ids[0]}: {text}." for ids, text in found if len(ids)]

    def extended(self, inputs: PanelSet, span: Ints, **added: NDArray[Any]) -> "Checks":
        """These checks, and then rows that each serve one `span` alone, with their `added` columns."""
        rows = len(self.inputs) + np.arange(len(span))
        added |= {"for_panel": np.zeros(len(span), bool), "linked_row": rows, "linked_span": span}
        tables = {part: _joined(table, vars(inputs)[part]) for part, table in vars(self.inputs).items()}
        columns: dict[str, Any] = {name: np.append(vars(self)[name], each) for name, each in added.items()}
        return replace(self, inputs=PanelSet(**tables), **columns)


def _joined(first: Any, second: Any) -> Any:
    """Two input tables as one. A column of one value for all stays so, and takes no memory."""
    columns = {}
    for name in (each.name for each in fields(first)):
        a, b = getattr(first, name), getattr(second, name)
        is_uniform = a.strides == (0,) and len(a) and (b == a[0]).all()
        columns[name] = np.broadcast_to(a[0], len(a) + len(b)) if is_uniform else np.append(a, b)
    return type(first)(**columns)


def pair_with_stiffeners(
    members: Members, cells: Scantlings, panels: Scantlings, stiffeners: NetStiffeners
) -> Checks:
    """The checks of all that can be assessed, given the scantlings of the `cells` and of the `panels`."""
    rectangles, panel = members.rectangles, members.rectangles.panel
    pairs = _pairs(members, stiffeners)
    is_shapeless = marked(len(members.panels), panel[rectangles.label == TRUE_OUTLINE])
    is_assessable = (panels.reason == 0)[panel]
    is_checked = is_assessable & ~(members.is_own & members.is_replaced[panel]) & ~members.is_bay
    count, beside_panel = len(members.panels), panel[pairs.rectangle]
    is_u = stiffeners.inputs.profile[pairs.span] == Profile.U
    is_on_arch = is_beside_arch(members, pairs, panels.t_net)
    models = choose_models(members, *(marked(count, beside_panel[each]) for each in (..., is_u, is_on_arch)))
    is_sp = is_checked & marked(len(rectangles), pairs.rectangle) & models.is_sp[panel]
    restraint = Restraint(
        rules=members.plan.rules,
        stiffeners=stiffeners.inputs,
        pairs=pairs,
        rigid_share=_rigid_share(members),
        is_sp=is_sp,
    )

    wanted = (is_assessable & ~is_shapeless[panel] & models.checks_stiffeners[panel])[pairs.rectangle]
    wanted &= is_sp[pairs.rectangle] | ~is_on_arch
    paired, stiffener, sign, linked_row, linked = _distinct_pairs(pairs, stiffeners.inputs, wanted)
    bare = np.flatnonzero(is_checked & (~is_sp | (rectangles.widening > 0)))
    rectangle, is_span = np.append(paired, bare), linked < len(members.spans)
    checked, steel = rectangles.take(rectangle), panels.take(panel[rectangle])
    widening = checked.widening * (np.arange(len(checked)) >= len(paired))  # a stiffener keeps its spacing
    checked = replace(checked, a=checked.a + widening, b=checked.b + widening)
    is_mean, structure = checked.shell < 0, members.structure[checked.panel]
    t = np.where(is_mean, steel.t_net, cells.t_net[checked.shell])
    steel = replace(steel, t_net=t, t_gross=np.where(is_mean, steel.t_gross, cells.t_gross[checked.shell]))
    beside = stiffeners.inputs.take(np.append(stiffener, np.full(len(bare), -1)))
    return Checks(
        inputs=PanelSet(
            plates=_plates(members, models, checked, steel, restraint.f_long(rectangle, t)),
            stiffeners=replace(beside, on_side_shell=structure == Structure.SINGLE_SIDE_SHELL),
            curvature=_curvature(members, checked, members.is_own[rectangle]),
        ),
        rectangle=rectangle,
        panel=checked.panel,
        kind=np.where(members.carries_corrugation[checked.panel], Kind.CORRUGATION, KIND_AS_PLATE[structure]),
        for_panel=np.append(is_sp[paired], np.ones(len(bare), bool)),
        pressure_sign=np.append(sign, np.ones(len(bare))),
        t_gross=steel.t_gross,
        is_shapeless=is_shapeless,
        linked_row=linked_row[is_span],
        linked_span=linked[is_span],
        restraint=restraint,
        models=models,
    )


def _pairs(members: Members, stiffeners: NetStiffeners) -> LongEdges:
    """The known stiffeners on the long edges of all rectangles, from the mesh and from the job."""
    rectangles, is_own = members.rectangles, members.is_own
    # A side shell's frames go with its whole panel, which is the one stand-in with clamped edges.
    is_whole = np.isin(rectangles.panel, rectangles.panel[rectangles.short_edges_clamped])
    is_bounded = np.where(is_whole, rectangles.short_edges_clamped, is_own | members.is_bay)
    is_bounded &= ~members.lengths.is_cut[rectangles.panel]
    bounded = np.flatnonzero(is_bounded & ~members.is_resized[rectangles.panel])
    bounded = bounded[np.argsort(rectangles.panel[bounded], kind="stable")]
    edges = long_edges(members.model, members.panels, members.spans, rectangles.take(bounded))
    known = stiffeners.span_scantlings.reason[edges.span] == 0
    of_pair = bounded[edges.rectangle]
    known &= ~members.is_bay[of_pair] | (members.spans.length[edges.span] >= rectangles.b[of_pair])
    resized = np.repeat(np.flatnonzero(~is_own & np.isin(rectangles.panel, stiffeners.declared_on)), 2)
    declared = len(members.spans) + np.searchsorted(stiffeners.declared_on, rectangles.panel[resized])
    columns = {
        "rectangle": np.append(bounded[edges.rectangle[known]], resized),
        "span": np.append(edges.span[known], declared),
        "side": np.append(edges.side[known], np.arange(len(resized)) % 2),
        "share": np.append(edges.share[known], np.ones(len(resized))),
        "pressure_sign": np.append(edges.pressure_sign[known], np.zeros(len(resized))),
    }
    if cut := members.lengths.edges:
        cut = replace(cut, rectangle=np.flatnonzero(members.is_length)[cut.rectangle])
        known = stiffeners.span_scantlings.reason[cut.span] == 0
        columns = {name: np.append(column, vars(cut)[name][known]) for name, column in columns.items()}
    order = np.argsort(columns["rectangle"], kind="stable")
    return LongEdges(**{name: column[order] for name, column in columns.items()})


def _rigid_share(members: Members) -> Floats:
    own, is_rigid = members.panels.rectangles, members.plan.assignments.rigid_edge
    share = np.zeros((len(members.rectangles), 2))
    if is_rigid.any():
        share[: len(own)] = long_edge_cover(members.model, members.panels, own, is_rigid)
    return share


def _distinct_pairs(
    pairs: LongEdges, stiffeners: Stiffeners, wanted: Bools
) -> tuple[Ints, Ints, Floats, Ints, Ints]:
    """Rectangle, stiffener and pressure sign of each row; then the row and stiffener of each pair.

    A stiffener whose side is unknown is checked under both signs. Like stiffeners share a row.
    """
    once = np.flatnonzero(wanted)
    twice = once[pairs.pressure_sign[once] == 0]
    sign = np.append(np.where(pairs.pressure_sign[once] < 0, -1.0, 1.0), np.full(len(twice), -1.0))
    pair = np.append(once, twice)
    order = np.argsort(2 * pairs.rectangle[pair] + (sign < 0), kind="stable")
    rectangle, stiffener, sign = pairs.rectangle[pair[order]], pairs.span[pair[order]], sign[order]
    repeats = (rectangle[1:] == rectangle[:-1]) & (sign[1:] == sign[:-1])
    for column in vars(stiffeners).values():
        if column.strides != (0,):
            values = column[stiffener].astype(float)
            repeats &= ~(abs(values[1:] - values[:-1]) > 1e-9 * abs(values[1:]))
            repeats &= np.isnan(values[1:]) == np.isnan(values[:-1])
    is_new = np.ones(len(rectangle), bool)
    is_new[1:] = ~repeats
    return rectangle[is_new], stiffener[is_new], sign[is_new], np.cumsum(is_new) - 1, stiffener


def _plates(
    members: Members, models: PanelModels, checked: Rectangles, steel: Scantlings, f_long: Floats
) -> Plates:
    given, in_panel, panel = members.plan.assignments, members.in_panel, checked.panel
    method_a = np.where(checked.method_a >= 0, checked.method_a, models.method_a[panel])
    # Where the rule gives a strip at an opening method A, the user may still ask for B.
    method_a[np.isin(panel, members.openings.rectangles.panel) & in_panel.any(given.method_a == 0)[panel]] = 0
    # A member type is often given to a whole assembly, and the mesh may mislead: so both must agree.
    is_web = (in_panel.lowest(given.is_web) == 1) & (members.part == Part.WEB)
    is_plating = in_panel.all(given.is_web == 0) & (members.part != Part.WEB)
    return Plates(
        **{name: getattr(checked, name) for name in ("a", "b", "opening_a", "opening_b", "web_a", "web_b")},
        t=steel.t_net,
        corrosion=np.maximum(steel.t_gross - steel.t_net, 0),
        is_web=is_web[panel],
        is_plating=is_plating[panel],
        in_double_skin=double_skin_plating(members)[panel],
        yield_stress=steel.yield_stress,
        youngs_modulus=steel.youngs_modulus,
        poisson_ratio=steel.poisson_ratio,
        method_a=method_a == 1,
        edges=np.where(checked.short_edges_clamped, Edges.SHORT_CLAMPED, _EDGES[checked.free_edge]),
        safety_factor=_safety_factor(members)[panel],
        f_long=f_long,
        f_tran=np.nan_to_num(in_panel.lowest(given.f_tran), nan=1.0)[panel],
    )


def _safety_factor(members: Members) -> Floats:
    """Per panel; NaN leaves it to each load case. One with a part that has none takes the highest of all."""
    plan, in_panel = members.plan, members.in_panel
    given, usual = plan.assignments.safety_factor, max(each.rules.safety_factor for each in plan.cases)
    highest = in_panel.highest_given(given)
    return np.where(np.isnan(in_panel.highest(given)), np.maximum(highest, usual), highest)


def _curvature(members: Members, checked: Rectangles, is_own: Bools) -> Curvature:
    panel, cylinders = checked.panel, members.cylinders
    return Curvature(
        radius=np.where(is_own, cylinders.radius[panel], np.inf),
        axis_along_a=abs(np.einsum("ij,ij->i", cylinders.axis[panel], checked.x_axis)) > np.sqrt(0.5),
        single_field=members.in_panel.all(members.plan.assignments.single_curved_field)[panel],
    )
