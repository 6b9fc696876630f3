"""Finds the members of a model, before any load is applied."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fepost.assess.members.membership import Membership
from fepost.job.plan import CORRUGATIONS, PILLARS, Plan, Structure
from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import norm
from fepost.panels.classing import Classes, classify
from fepost.panels.corrugations import find_corrugations
from fepost.panels.curved import Cylinders, fit_cylinders
from fepost.panels.finding import find_panels
from fepost.panels.lengths import Lengths, cut_into_lengths
from fepost.panels.members import Part, PillarLengths, Spans, StandIns
from fepost.panels.openings import find_slots, narrowed, opening_stand_ins
from fepost.panels.overrides import override_stand_ins
from fepost.panels.peaks import PeakDemand
from fepost.panels.pillars import find_pillars
from fepost.panels.pillars.lengths import join_pillars
from fepost.panels.reference import StressFitter, stress_fitter
from fepost.panels.side_shell import side_shell_stand_ins
from fepost.panels.stiffeners.bays import WholeBays, whole_bays
from fepost.panels.stiffeners.knees import knee_widening, widened
from fepost.panels.structure import Panels, Rectangles, ReferenceStresses, joined
from fepost.rules.asking import conventions, takes_peak_stresses
from fepost.rules.common.buckling_factors import case_1, psi_of_case_1


@dataclass(frozen=True, eq=False, kw_only=True)
class Members:
    """The panels, stiffener spans and pillars that are found in a `model` under a `plan`."""

    model: Model
    plan: Plan
    panels: Panels
    spans: Spans
    pillars: PillarLengths  # and then the corrugations, as columns
    in_panel: Membership
    in_span: Membership
    in_pillar: Membership
    fitter: StressFitter  # of the panels' own rectangles
    stand_ins: tuple[StandIns, ...]  # the first are those of resized panels, the last those of openings
    lengths: Lengths  # one of the `stand_ins`
    bays: WholeBays
    cylinders: Cylinders
    # Per panel.
    classes: Classes
    structure: Ints  # Structure
    is_replaced: Bools  # by stand-ins
    is_resized: Bools  # by the job
    carries_corrugation: Bools  # one that has no stool, whatever its member type
    walls: tuple[StandIns, ...] = ()  # of beams, once their net sizes are known

    @cached_property
    def rectangles(self) -> Rectangles:
        """Every rectangle that may be checked: the panels' own, the stand-ins, whole bays, beams' walls."""
        stand_ins, walls = ([each.rectangles for each in part] for part in (self.stand_ins, self.walls))
        return joined([self.panels.rectangles, *stand_ins, self.bays.rectangles, *walls])

    @cached_property
    def part(self) -> Ints:
        """Each panel's `Part`."""
        return self.classes.part

    @property
    def openings(self) -> StandIns:
        return self.stand_ins[-1]

    @property
    def is_length(self) -> Bools:
        """Which of `rectangles` are `lengths`."""
        before = self.stand_ins[: self.stand_ins.index(self.lengths)]
        at = np.arange(len(self.rectangles)) - len(self.panels.rectangles)
        at -= sum(len(each.rectangles) for each in before)
        return (at >= 0) & (at < len(self.lengths.rectangles))

    @property
    def is_own(self) -> Bools:
        """Which of `rectangles` are no stand-ins."""
        return np.arange(len(self.rectangles)) < len(self.panels.rectangles)

    @property
    def is_bay(self) -> Bools:
        """Which of `rectangles` serve only the stiffeners that run past carlings."""
        first, at = (
            len(self.panels.rectangles) + sum(len(each.rectangles) for each in self.stand_ins),
            np.arange(len(self.rectangles)),
        )
        return (at >= first) & (at < first + len(self.bays.source))

    @property
    def is_fitted(self) -> Bools:
        """Which of `rectangles` take their stresses from the fits for regular panels."""
        return np.pad(self.fitter.is_fitted, (0, len(self.rectangles) - len(self.panels.rectangles)))

    @property
    def has_peaks(self) -> Bools:
        """Which of `rectangles` take the peak of a normal stress, as their rule book asks."""
        has_peaks = np.zeros(len(self.rectangles), bool)
        if peaks := self.fitter.peaks:
            has_peaks[: len(peaks.has_x)] = peaks.has_x | peaks.has_y
        return has_peaks

    @property
    def warnings(self) -> list[str]:
        parts = (self.panels, self.spans, self.cylinders, *self.stand_ins, self.pillars)
        return [text for part in parts for text in part.warnings]  # type: ignore[attr-defined]

    def stresses(self, results: CaseResults, rectangles: Ints) -> ReferenceStresses:
        """The reference stresses of some of `rectangles` in one load case."""
        of_stand_ins = [each.stresses(results) for each in self.stand_ins if len(each.rectangles)]
        own = self.fitter(results)
        of_bays = [self.bays.stresses(own)] if len(self.bays.source) else []
        of_walls = [each.stresses(results) for each in self.walls if len(each.rectangles)]
        return joined([own, *of_stand_ins, *of_bays, *of_walls], rectangles)


def cell_sizes(model: Model) -> Floats:
    """Each shell's area, then each line element's length."""
    start, end = (model.nodes.xyz.take(nodes, axis=0) for nodes in model.lines.nodes[:, :2].T)
    return np.append(model.geometry.area, norm(end - start))


def find_members(model: Model, plan: Plan) -> Members:
    """Find the panels, stiffeners and pillars, and the rectangles that the rule checks for each panel."""
    given, settings = plan.assignments, plan.finding
    is_pillar = np.isin(given.structure, PILLARS)
    panels, spans = find_panels(
        model,
        settings,
        region=plan.region,
        boundary_edges=plan.boundary_edges,
        profiles=given.profiles,
        primary=is_pillar | np.isin(given.structure, (Structure.PRIMARY_MEMBER, Structure.BRACKET)),
    )
    size = cell_sizes(model)
    in_panel = Membership(np.append(panels.of_shell, np.full(len(model.lines), -1)), size, len(panels))
    structure = np.maximum(in_panel.prevailing(given.structure), Structure.ORDINARY)

    a, b = in_panel.highest(given.panel_a), in_panel.highest(given.panel_b)
    is_resized, is_declared = np.isfinite(a) & np.isfinite(b), np.isin(structure, CORRUGATIONS)
    corrugations = find_corrugations(model, panels, settings, declared=is_declared, barred=is_resized)
    structure[corrugations.is_part & ~is_declared] = Structure.CORRUGATION_WITHOUT_STOOL
    structure[corrugations.on_stool & ~is_declared] = Structure.CORRUGATION
    stand_ins = [override_stand_ins(model, panels, a, b), corrugations.stand_ins]
    is_side_shell = (structure == Structure.SINGLE_SIDE_SHELL) & ~_replaced(stand_ins)
    stand_ins.append(side_shell_stand_ins(model, panels, is_side_shell))
    lengths = cut_into_lengths(model, panels, spans, barred=_replaced(stand_ins))
    gain = knee_widening(model, panels, spans)
    panels = replace(panels, rectangles=widened(panels.rectangles, gain))
    stand_ins.append(lengths := replace(lengths, rectangles=widened(lengths.rectangles, gain)))
    stand_ins.append(
        opening_stand_ins(
            model,
            panels,
            spans,
            declared_a=in_panel.highest_given(given.opening_a),
            declared_b=in_panel.highest_given(given.opening_b),
            declared_reinforced=in_panel.all(given.opening_reinforced),
            barred=_replaced(stand_ins),
        )
    )
    pillars = find_pillars(
        model, panels, spans, settings, declared=is_pillar, is_tie=given.structure == Structure.CROSS_TIE
    )
    pillars = join_pillars(pillars, corrugations.pillars)
    cylinders = fit_cylinders(model, panels)
    classes = classify(model, panels, spans, cylinders, settings, np.isin(structure, CORRUGATIONS))
    if conventions(plan.rules).narrows_at_slots:
        slots = find_slots(model, panels, spans, classes.part == Part.WEB)
        panels = replace(panels, rectangles=narrowed(panels.rectangles, slots))
        stand_ins[-1] = replace(stand_ins[-1], rectangles=narrowed(stand_ins[-1].rectangles, slots))
    panels = lengths.put_into(panels)
    peaks = PeakDemand(takes_peak_stresses(plan.rules, classes.part == Part.WEB), case_1, psi_of_case_1)
    has_no_stool = (structure == Structure.CORRUGATION_WITHOUT_STOOL) & conventions(plan.rules).rewards_stools
    is_support = corrugations.supports(model, panels, has_no_stool)
    structure[is_support & (structure == Structure.ORDINARY)] = Structure.CORRUGATION_SUPPORT
    return Members(
        model=model,
        plan=plan,
        panels=panels,
        spans=spans,
        pillars=pillars,
        in_panel=in_panel,
        in_span=Membership(spans.of_cell, size, len(spans)),
        in_pillar=Membership(pillars.member, size, len(pillars), pillars.cell),
        fitter=stress_fitter(model, panels, peaks),
        stand_ins=tuple(stand_ins),
        lengths=lengths,
        bays=whole_bays(model, panels, spans),
        cylinders=cylinders,
        classes=classes,
        structure=structure,
        is_replaced=_replaced(stand_ins),
        is_resized=is_resized,
        carries_corrugation=is_support,
    )


def _replaced(stand_ins: list[StandIns]) -> Bools:
    is_replaced = np.any([each.panel_reason != 0 for each in stand_ins], axis=0)
    for each in stand_ins:
        is_replaced[each.rectangles.panel] = True
    return np.asarray(is_replaced)
