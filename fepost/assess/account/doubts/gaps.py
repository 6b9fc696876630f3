"""The bare plating between a stiffener's end and its support, which the rule takes to be very short."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.account.doubts.doubt import (
    STOCKY_STRUT,
    Doubt,
    capacity,
    plate_stress,
    spread,
    stress_rows,
    summing,
)
from fepost.assess.account.doubts.sections import beam_sections
from fepost.assess.members.subject import Subject
from fepost.model import CaseResults
from fepost.model.arrays import Floats
from fepost.panels.graph import argmax_by, total_by
from fepost.panels.samples import members_of


class EndGaps:
    """Each span's longest gap, as a strip of plating that is hinged at the support and sways with the bar.

    It takes the whole force of stiffener and plating, and the stiffener's reaction to the pressure.
    """

    def __init__(self, subject: Subject) -> None:
        members, checks, steel = subject.members, subject.checks, subject.panels
        panels, spans, gaps = members.panels, members.spans, members.panels.edges.gaps
        self._count, of_edge = len(spans), spans.of_edge[gaps.edge]
        in_span = gaps.of_edge[of_edge >= 0]
        longest = np.append(in_span, -1)[argmax_by(of_edge[of_edge >= 0], gaps.length[in_span], len(spans))]
        is_due = (longest >= 0) & (spans.sniped_ends > 0) & (subject.reason["stiffener"] == 0)
        links = np.flatnonzero(is_due[checks.linked_span])
        self._span, row = checks.linked_span[links], checks.linked_row[links]
        panel, gap = checks.panel[row], longest[self._span]

        t, length, strength = steel.t_net[panel], gaps.length[gap], steel.yield_stress[panel]
        self._capacity = capacity(plate_stress(steel, panel, t, 2 * length), strength, STOCKY_STRUT)
        self._rise = 1 + beam_sections(subject).area[self._span] / (checks.inputs.plates.b[row] * t)
        reaction = np.maximum(checks.inputs.stiffeners.span[row] - length, 0.0) / 2
        self._per_pressure = reaction * length / (strength * t**2 / 4)

        self._link, self._shell = members_of(panel, panels.of_shell, len(panels))
        share = members.model.geometry.area[self._shell] / panels.area[panel[self._link]]
        rows = stress_rows(members, self._shell, gaps.heading[gap[self._link]])[0] * share[:, None]
        self._mean = summing(members, rows[:, None], self._shell, self._link, len(links))
        self._share = share * panels.shell_sign[self._shell]

    def measure(self, results: CaseResults, utilisation: Floats, allowable: float) -> Floats:
        stress = np.maximum(self._mean @ results.membrane.reshape(-1), 0) * self._rise
        pressure = np.nan_to_num(results.pressure[self._shell]) * self._share
        bending = abs(total_by(self._link, pressure, len(self._span))) * self._per_pressure
        return np.nan_to_num([stress / (allowable * self._capacity) + bending, stress])

    def doubts(self, highest: Floats) -> Iterator[Doubt]:
        figure, stress = (spread(self._count, self._span, each) for each in highest)
        yield Doubt(
            name="end-gaps",
            kind="stiffener",
            figure=figure,
            stress=stress,
            text="with a gap at an end, where bare plating carries their force and their pressure",
            remedy="Model the gap as it is in the ship, or run the stiffener closer to its support.",
        )
