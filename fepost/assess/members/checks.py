"""The rows that the rule set checks: each plate, once for each different stiffener on its long edges."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.assess.members.finding import Survey
from fepost.assess.members.rectangles import PlateList
from fepost.assess.members.scantlings import Steel, Thickness
from fepost.assess.members.stiffening import Stiffening, edge_factor
from fepost.job.plan import Plan, Structure
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import Part
from fepost.panels.structure import FreeEdge, Shape
from fepost.rules import Edges, Plates
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.shapes import Curvature

_EDGES = np.array([Edges.SIMPLY_SUPPORTED, Edges.LONG_FREE, Edges.SHORT_FREE])
_KINDS = {
    Structure.CORRUGATION: Kind.CORRUGATION,
    Structure.CORRUGATION_SUPPORT: Kind.CORRUGATION,
    Structure.CORRUGATION_WITHOUT_STOOL: Kind.CORRUGATION_WITHOUT_STOOL,
    Structure.PILLAR: Kind.PILLAR,
    Structure.STRUT: Kind.STRUT,
    Structure.CROSS_TIE: Kind.STRUT,
}
KIND_OF_STRUCTURE = np.array([_KINDS.get(each, Kind.PLATE) for each in Structure])


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows:
    """A row that is not `for_panel` serves only its stiffeners: the panel beside them is checked as UP.

    Span `linked_span[i]` takes its results from row `linked_row[i]`.
    """

    inputs: PanelSet
    plate: Ints
    panel: Ints
    kind: Ints
    for_panel: Bools
    is_outstand: Bools  # of a rectangular panel with a free edge
    pressure_sign: Floats
    t_gross: Floats
    linked_row: Ints
    linked_span: Ints

    def warnings(self, concerned: dict[str, Bools]) -> list[str]:
        """Each text, with the panels of the rows that it concerns."""
        found = ((np.unique(self.panel[where]) + 1, text.rstrip(".")) for text, where in concerned.items())
        return [f"{len(ids)} panel(s), first {ids[0]}: {text}." for ids, text in found if len(ids)]


def build_rows(
    model: Model,
    plan: Plan,
    survey: Survey,
    plates: PlateList,
    pairs: Stiffening,
    steel: Steel,
    thickness: Thickness,
) -> Rows:
    """`steel` is per panel, and its reasons are complete; `thickness` is per cell."""
    rectangles, panel = plates.rectangles, plates.rectangles.panel
    is_assessable = (steel.reason == 0)[panel]
    is_checked = is_assessable & ~(plates.is_own & survey.is_replaced[panel])
    stiffened = survey.in_panel.prevailing(plan.assignments.stiffened)[panel]
    is_plain = (survey.panels.shape[panel] == Shape.RECTANGULAR) | survey.is_resized[panel]
    is_plain &= (rectangles.free_edge == FreeEdge.NONE) & (plates.opening_a == 0)
    is_sp = np.bincount(pairs.plate, minlength=len(plates)) > 0
    is_sp &= is_checked & np.where(stiffened < 0, is_plain, stiffened == 1)

    plate, stiffener, sign, linked_row, linked = _distinct_pairs(
        pairs, (is_assessable & (stiffened != 0))[pairs.plate]
    )
    bare = np.flatnonzero(is_checked & ~is_sp)
    for_panel = np.append(is_sp[plate], np.ones(len(bare), bool))
    plate = np.append(plate, bare)
    stiffeners = pairs.stiffeners.take(np.append(stiffener, np.full(len(bare), -1)))

    by_panel = thickness.of(survey.in_panel)
    t, t_gross = (
        np.where(plates.shell < 0, getattr(by_panel, name)[panel], getattr(thickness, name)[plates.shell])
        for name in ("net", "gross")
    )
    f_long = edge_factor(model, plan, survey, plates, pairs, t, is_sp)
    of, structure = panel[plate], survey.structure[panel[plate]]
    stiffeners = replace(stiffeners, on_side_shell=structure == Structure.SINGLE_SIDE_SHELL)
    inputs = PanelSet(
        plates=_plates(plan, survey, plates, steel, plate, Thickness(t, t_gross), f_long),
        stiffeners=stiffeners,
        curvature=_curvature(plan, survey, plates, plate),
    )
    kind = KIND_OF_STRUCTURE[structure]
    is_span = linked < len(survey.spans)
    return Rows(
        inputs=inputs,
        plate=plate,
        panel=of,
        kind=np.where(np.isin(kind, (Kind.PILLAR, Kind.STRUT)), Kind.PLATE, kind),
        for_panel=for_panel,
        is_outstand=(rectangles.free_edge[plate] != FreeEdge.NONE)
        & (survey.panels.shape[of] == Shape.RECTANGULAR),
        pressure_sign=np.append(sign, np.ones(len(bare))),
        t_gross=t_gross[plate],
        linked_row=linked_row[is_span],
        linked_span=linked[is_span],
    )


def _distinct_pairs(pairs: Stiffening, wanted: Bools) -> tuple[Ints, Ints, Floats, Ints, Ints]:
    """Plate, stiffener and pressure sign of each row; then the row and stiffener of each pair.

    A stiffener whose side is unknown is checked under both signs. Like stiffeners share a row.
    """
    once = np.flatnonzero(wanted)
    twice = once[pairs.pressure_sign[once] == 0]
    sign = np.append(np.where(pairs.pressure_sign[once] < 0, -1.0, 1.0), np.full(len(twice), -1.0))
    pair = np.append(once, twice)
    order = np.argsort(2 * pairs.plate[pair] + (sign < 0), kind="stable")
    plate, stiffener, sign = pairs.plate[pair[order]], pairs.stiffener[pair[order]], sign[order]
    repeats = (plate[1:] == plate[:-1]) & (sign[1:] == sign[:-1])
    for column in vars(pairs.stiffeners).values():
        if column.strides != (0,):
            values = column[stiffener].astype(float)
            repeats &= ~(abs(values[1:] - values[:-1]) > 1e-9 * abs(values[1:]))
            repeats &= np.isnan(values[1:]) == np.isnan(values[:-1])
    is_new = np.ones(len(plate), bool)
    is_new[1:] = ~repeats
    return plate[is_new], stiffener[is_new], sign[is_new], np.cumsum(is_new) - 1, stiffener


def _plates(
    plan: Plan,
    survey: Survey,
    plates: PlateList,
    steel: Steel,
    plate: Ints,
    thickness: Thickness,
    f_long: Floats,
) -> Plates:
    given, in_panel, rectangles = plan.assignments, survey.in_panel, plates.rectangles
    panel = rectangles.panel[plate]
    chosen, fixed = in_panel.lowest(given.method_a)[panel], plates.method_a[plate]
    # A member type is often given to a whole assembly, and the mesh may mislead: so both must agree.
    is_web = (in_panel.lowest(given.is_web) == 1) & (survey.part == Part.WEB)
    is_plating = in_panel.all(given.is_web == 0) & (survey.part != Part.WEB)
    edges = np.where(plates.short_edges_clamped, Edges.SHORT_CLAMPED, _EDGES[rectangles.free_edge])
    return Plates(
        a=rectangles.a[plate],
        b=rectangles.b[plate],
        t=thickness.net[plate],
        corrosion=np.maximum(thickness.gross - thickness.net, 0)[plate],
        is_web=is_web[panel],
        is_plating=is_plating[panel],
        yield_stress=steel.yield_stress[panel],
        youngs_modulus=steel.youngs_modulus[panel],
        poisson_ratio=steel.poisson_ratio[panel],
        method_a=np.where(fixed >= 0, fixed == 1, chosen == 1),
        edges=edges[plate],
        safety_factor=_safety_factor(plan, survey)[panel],
        f_long=f_long[plate],
        f_tran=np.nan_to_num(in_panel.lowest(given.f_tran), nan=1.0)[panel],
        **{name: getattr(plates, name)[plate] for name in ("opening_a", "opening_b", "web_a", "web_b")},
    )


def _safety_factor(plan: Plan, survey: Survey) -> Floats:
    """Per panel; NaN leaves it to each load case. One with a part that has none takes the highest of all."""
    given, usual = plan.assignments.safety_factor, max(each.rules.safety_factor for each in plan.cases)
    highest = survey.in_panel.highest_given(given)
    return np.where(np.isnan(survey.in_panel.highest(given)), np.maximum(highest, usual), highest)


def _curvature(plan: Plan, survey: Survey, plates: PlateList, plate: Ints) -> Curvature:
    panel, cylinders = plates.rectangles.panel[plate], survey.cylinders
    along_a = abs(np.einsum("ij,ij->i", cylinders.axis[panel], plates.rectangles.x_axis[plate]))
    return Curvature(
        radius=np.where(plates.is_own[plate], cylinders.radius[panel], np.inf),
        axis_along_a=along_a > np.sqrt(0.5),
        single_field=survey.in_panel.all(plan.assignments.single_curved_field)[panel],
    )
