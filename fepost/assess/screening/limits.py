"""The stresses that the rule book limits, enveloped as the load cases pass."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.assess.members.finding import Members
from fepost.assess.members.subject import Subject
from fepost.assess.screening.stress import Peak, Singles, material_grades
from fepost.model import CaseResults
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.members import Part, Role
from fepost.rules.asking import stress_limits
from fepost.rules.interface import Duty, Stress, StressLimit

_GIRDERS = np.array([Duty.GIRDER, Duty.LONGITUDINAL_GIRDER, Duty.TRANSVERSE_GIRDER])  # by `Course`


@dataclass(frozen=True, eq=False)
class Limited:
    """Each cell's highest stress, or -1, in the load cases that share a limit; the rest is per cell too."""

    rule: StressLimit
    stress: Singles
    case: Ints
    limit: Floats
    strict: Floats


class LimitedStresses:
    """Give `add` what `measure` makes of each case, in order. A cell may `lack` its stress in one."""

    def __init__(self, subject: Subject) -> None:
        members, steel = subject.members, subject.cells
        self._members, self._shells = members, len(members.model.shells)
        grades, grade = material_grades(steel.yield_stress, steel.youngs_modulus)
        is_known = np.repeat(np.isfinite(grades).all(axis=0), len(Duty))
        duties = np.tile(np.arange(len(Duty)), grades.shape[1])[is_known]
        materials = np.repeat(grades, len(Duty), axis=1)[:, is_known]
        self.duty = _duties(members)
        is_wanted = (steel.reason == 0) & (self.duty >= 0) & is_known[grade * len(Duty)]
        self._kind = np.where(is_wanted, (np.cumsum(is_known) - 1)[grade * len(Duty) + self.duty], -1)
        self.lack: Bools = np.zeros(len(grade), bool)
        self._peaks: dict[tuple[Stress, bytes], tuple[StressLimit, Peak]] = {}
        self._of_case: list[list[tuple[StressLimit, Peak]]] = []
        for planned in members.plan.cases:
            self._of_case.append([])
            for rule in stress_limits(planned.rules, duties, *materials):
                both = np.stack([rule.limit, rule.limit if rule.strict is None else rule.strict])
                if (key := (rule.stress, both.tobytes())) not in self._peaks:
                    self._peaks[key] = rule, Peak(both, len(grade))
                self._of_case[-1].append(self._peaks[key])

    def measure(self, results: CaseResults, von_mises: Singles) -> dict[Stress, Singles]:
        """Per cell, each stress that has a limit. Thread-safe."""
        if not (wanted := {stress for stress, _ in self._peaks}):
            return {}
        axial = abs(results.axial)
        found = {Stress.VON_MISES: (von_mises, axial)}
        if wanted - found.keys():
            (xx, yy, xy), (cos, sin), none = results.membrane.T, self._turn, np.full(len(axial), np.nan)
            half = (xx - yy) / 2
            shear = xy * cos - half * sin
            found[Stress.NORMAL] = abs(xx + yy) / 2 + abs(half * cos + xy * sin), axial
            found[Stress.SHEAR] = abs(shear), none
            if Stress.MEAN_SHEAR in wanted:
                panels = self._members.panels
                mean = self._members.in_panel.mean(np.append(shear * panels.shell_sign, none))
                found[Stress.MEAN_SHEAR] = np.append(abs(mean), np.nan)[panels.of_shell], none
        return {each: np.concatenate(found[each], dtype=np.float32) for each in wanted}

    def add(self, case: int, measured: dict[Stress, Singles]) -> None:
        for rule, peak in self._of_case[case]:
            peak.add(case, measured[rule.stress])
            if rule.stress in (Stress.VON_MISES, Stress.NORMAL):
                self.lack |= np.isnan(measured[rule.stress]) & (self._kind >= 0)

    def __iter__(self) -> Iterator[Limited]:
        for rule, peak in self._peaks.values():
            limit, strict = (np.append(each, np.nan)[self._kind] for each in peak.limits)
            yield Limited(rule, peak.stress, peak.case, limit, strict)

    @cached_property
    def _turn(self) -> tuple[Floats, Floats]:
        """Cosine and sine of twice the angle from each shell's own axes to its panel's, if it has any."""
        panels, geometry = self._members.panels, self._members.model.geometry
        axis = np.zeros((len(panels) + 1, 3))
        axis[panels.rectangles.panel] = panels.rectangles.x_axis
        axis = axis[panels.of_shell]
        angle = 2 * np.arctan2(dot(axis, geometry.y_axis), dot(axis, geometry.x_axis))
        return np.cos(angle), np.sin(angle)


def _duties(members: Members) -> Ints:
    """Each cell's `Duty`: by the job's member type, or else by the mesh. -1 for a line in no member."""
    model, spans, given = members.model, members.spans, members.plan.assignments.duty
    of_panel = np.where(members.part == Part.PLATING, Duty.PLATING, _GIRDERS[members.classes.course])
    duty = np.append(
        np.append(of_panel, Duty.PLATING)[members.panels.of_shell], np.full(len(model.lines), -1)
    )
    role = np.append(spans.role, -1)[spans.of_cell]
    duty[role >= 0] = _GIRDERS[members.classes.span_course[spans.of_cell[role >= 0]]]
    is_typed = (duty >= 0) & np.where(role >= 0, given >= Duty.GIRDER, given >= 0)
    duty[is_typed] = given[is_typed]
    duty[role == Role.STIFFENER] = Duty.STIFFENER
    duty[members.in_pillar.cell] = Duty.PILLAR
    return duty.astype(np.int8)
