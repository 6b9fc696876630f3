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
from fepost.model.geometry import norm, unit
from fepost.panels.graph import argmax_by, marked, max_by, total_by
from fepost.panels.members import End
from fepost.panels.samples import members_of


class EndGaps:
    """Each span's longest gap, as a strip of plating that is hinged at the support and sways with the bar.

    It takes the whole force of stiffener and plating, and the stiffener's reaction to the pressure. A break
    within the span is a hinge, which leaves the plating to span alone.
    """

    def __init__(self, subject: Subject) -> None:
        members, checks, steel = subject.members, subject.checks, subject.panels
        panels, spans, gaps = members.panels, members.spans, members.panels.edges.gaps
        self._count, of_gap = len(spans), spans.of_edge[gaps.edge]
        gap, of_gap = gaps.of_edge[of_gap >= 0], of_gap[of_gap >= 0]
        longest = max_by(of_gap, gaps.length[gap], len(spans), 0.0) * (spans.sniped_ends > 0)
        is_broken = spans.ends[:, 1] == End.BROKEN_OFF
        is_due = ((longest > 0) | is_broken) & (subject.reason["stiffener"] == 0)
        links = np.flatnonzero(is_due[checks.linked_span])
        self._span, row = checks.linked_span[links], checks.linked_row[links]
        panel, span = checks.panel[row], checks.inputs.stiffeners.span[row]

        t, strength = steel.t_net[panel], steel.yield_stress[panel]
        length = np.where(is_broken[self._span], span / 2, np.minimum(longest[self._span], span / 2))
        self._capacity = capacity(plate_stress(steel, panel, t, 2 * length), strength, STOCKY_STRUT)
        self._rise = 1 + beam_sections(subject).area[self._span] / (checks.inputs.plates.b[row] * t)
        self._per_pressure = length * (span - length) / 2 / (strength * t**2 / 4)

        # The longest of a span's edges gives its direction; those across a gap may zigzag.
        edges = np.flatnonzero(
            np.append(is_due, False)[spans.of_edge] & ~marked(len(spans.of_edge), gaps.edge)
        )
        start, end = (members.model.nodes.xyz[nodes] for nodes in panels.edges.nodes[edges].T)
        along = unit(
            (end - start)[argmax_by(spans.of_edge[edges], norm(end - start), len(spans))[self._span]]
        )

        self._link, self._shell = members_of(panel, panels.of_shell, len(panels))
        share = members.model.geometry.area[self._shell] / panels.area[panel[self._link]]
        rows = stress_rows(members, self._shell, along[self._link])[0] * share[:, None]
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
            text="with a gap at an end or a break in the span, where bare plating carries their load",
            remedy="Model the gap as it is in the ship, or close it.",
        )
