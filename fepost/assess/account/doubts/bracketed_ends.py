"""Stiffeners that bear their pressure only if their brackets clamp them, which a knee to a beam may not."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import Doubt, spread
from fepost.assess.account.doubts.sections import beam_sections
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Floats
from fepost.panels.graph import marked, total_by
from fepost.panels.members import End

_ONE_END_HINGED, _BOTH_HINGED = 14.2, 8.0  # p s l^2 over the moment in the span (UR S35 Sec.5, 2.3)
_EFFECTIVE = 1 / 6  # of the span: the breadth of plating that bends with a stiffener, if it is there


class BracketedEnds:
    """The bending stress from pressure alone, were a bracketed end free to turn, against the yield stress."""

    def __init__(self, subject: Subject) -> None:
        members, checks = subject.members, subject.checks
        brackets = (members.spans.ends == End.BRACKET).sum(axis=1)
        is_due = (brackets > 0) & ~members.in_span.any(members.plan.assignments.ends >= 0)
        is_due &= subject.reason["stiffener"] == 0
        rows = np.flatnonzero(is_due[checks.linked_span])
        self._span, row, self._count = checks.linked_span[rows], checks.linked_row[rows], len(is_due)
        span, self._panel, panels = self._span, checks.panel[row], members.panels
        self._shells = np.flatnonzero(marked(len(panels) + 1, self._panel)[panels.of_shell])
        self._of_shell = panels.of_shell[self._shells]
        share = members.model.geometry.area[self._shells] / panels.area[self._of_shell]
        self._share, self._panels = share * panels.shell_sign[self._shells], len(panels)

        bars, spacing = beam_sections(subject), checks.inputs.plates.b[row]
        depth, area = bars.depth[span], bars.area[span]
        centroid = np.where(bars.is_offset[span], bars.centroid[span], depth / 2)
        # A bracket shortens the span by no less than the stiffener's depth.
        length = np.maximum(checks.inputs.stiffeners.span[row] - brackets[span] * depth, 0.0)
        plating = np.minimum(spacing, _EFFECTIVE * length) * subject.panels.t_net[self._panel]
        axis = area * centroid / (area + plating)
        inertia = bars.inertia[span] + plating * axis * centroid
        modulus = inertia / (depth - axis)
        divisor = np.where(members.spans.ends[span, 0] < End.BRACKET, _ONE_END_HINGED, _BOTH_HINGED)
        self._per_pressure = spacing * length**2 / divisor / modulus
        self._yield = subject.stiffeners.span_scantlings.yield_stress[span]

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        pressure = np.nan_to_num(results.pressure[self._shells])
        mean = total_by(self._of_shell, pressure * self._share, self._panels)
        return np.nan_to_num(abs(mean[self._panel]) * self._per_pressure)

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        span, stress = self._span[highest > 0], highest[highest > 0]
        yield Doubt(
            name="bracketed-ends",
            kind="stiffener",
            figure=spread(self._count, span, stress / self._yield[highest > 0]),
            stress=spread(self._count, span, stress),
            text="with a bracketed end, which pressure alone yields unless the bracket clamps them",
            remedy="Give `ends` in the job, and the `span` between the brackets.",
        )
