"""What a load does to the members: the pressure on each, and the bending that the pressure leaves out."""

from dataclasses import dataclass
from functools import cached_property
from threading import Lock

import numpy as np

from fepost.assess.members.subject import Subject
from fepost.model import Load
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import marked, max_by, total_by
from fepost.panels.loading.bending import Neighbours, Plates, stiffener_excess
from fepost.panels.loading.levers import Levers, find_levers
from fepost.panels.loading.nodes import Nodes, Placed
from fepost.panels.loading.pillars import Columns
from fepost.panels.loading.recovery import recover
from fepost.panels.loading.stations import Stations, find_stations, ratio
from fepost.panels.members import LongEdges, PillarShape
from fepost.panels.stiffeners import long_edges

MATERIAL = 0.05
"""The share of a member's strength from which bending that no check sees keeps it from a pass."""
_ROUNDING_MPA = 1e-8
_LEVEL = 1.05  # a shell's pressure up to this many times a panel's mean is no peak


@dataclass(frozen=True, eq=False)
class Effect:
    """A load's `pressure` on each shell and its `mean` on each panel.

    `unseen` holds, by kind of member, the bending that the pressure leaves out, as a share of the strength.
    """

    pressure: Floats
    mean: Floats
    unseen: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class _Region:
    holds: Bools  # per panel
    stations: Stations
    levers: Levers
    plates: Plates


class Effects:
    """Finds the effects of loads. Geometry is worked out only for the panels that some load has reached."""

    def __init__(self, subject: Subject) -> None:
        members = subject.members
        self._subject, self._panels, self._lock = subject, members.panels, Lock()
        # A corrugation is plating too, and its pressure is no load on a column.
        self._is_pillar = members.pillars.shape != PillarShape.CORRUGATION
        self._in_pillar = self._is_pillar[members.pillars.member]
        self.nodes = Nodes(
            members.model, members.panels, members.spans, members.pillars.cell[self._in_pillar]
        )
        self._known: _Region | None = None

    def __call__(self, load: Load, given: Floats | None = None) -> Effect:
        """Those of a load together with the `given` pressure on each shell."""
        panels, placed = self._panels, self.nodes.place(load)
        pressure = total_by(placed.shells, placed.pressure, len(panels.of_shell))
        if given is not None:
            pressure += given
        mean = self._mean(pressure)
        unseen = {"stiffener": np.zeros(len(self.nodes.spans)), "panel": np.zeros(len(panels))}
        unseen["pillar"] = self._of_pillars(load, placed)
        has_peak = self.peaks(pressure, mean)
        is_reached = has_peak | self._reached(placed)
        if not is_reached.any():
            return Effect(pressure, mean, unseen)

        is_bent = marked(len(self.nodes.spans), self.edges.span[is_reached[self.panel_of_edge]])
        region = self._region(is_reached | marked(len(panels), self.panel_of_edge[is_bent[self.edges.span]]))
        stations, levers = region.stations, region.levers
        lateral = stations.pressures(placed.forces)
        if not (lateral.any() or has_peak.any() or len(placed.moments[0])):
            return Effect(pressure, mean, unseen)
        local = stations.of_shells @ pressure / stations.area
        local[self._subject.members.is_resized[stations.panel]] = 0.0  # there each shell is checked by itself
        if lateral.any():
            recovered, credible = recover(stations, levers, lateral, self._is_stiffened)
            recovered[abs(recovered) < _ROUNDING_MPA] = 0.0
            pressure += self._on_shells(stations, recovered, credible)
            mean, local = mean + recovered, local + lateral

        moments = stations.spread(placed.moments) if len(placed.moments[0]) else None
        couples = np.zeros(len(is_bent)) if moments is None else levers.couples(moments)
        beside = self._neighbours.highest(mean)
        unseen["stiffener"] = ratio(
            is_bent * stiffener_excess(levers, local, couples, mean, beside), self._stiffener_strength
        )
        unseen["panel"] = ratio(
            is_reached * region.plates.excess(local, moments, beside), self._plate_strength
        )
        return Effect(pressure, mean, unseen)

    def peaks(self, pressure: Floats, mean: Floats | None = None) -> Bools:
        """The panels in which some shell's pressure stands out from their own mean and their neighbours'."""
        panels = self._panels
        if not pressure.any():
            return np.zeros(len(panels), bool)
        mean = self._mean(pressure) if mean is None else mean
        peak = max_by(panels.of_shell, abs(pressure), len(panels) + 1, 0.0)[:-1]
        stands_out = (peak > _LEVEL * abs(mean)) & ~self._subject.members.is_resized
        return (
            stands_out & (peak > _LEVEL * self._neighbours.highest(mean)) if stands_out.any() else stands_out
        )

    def _mean(self, pressure: Floats) -> Floats:
        panels = self._panels
        if not pressure.any():
            return np.zeros(len(panels))
        force = pressure * self.nodes.model.geometry.area * panels.shell_sign
        return ratio(total_by(panels.of_shell + 1, force, len(panels) + 1)[1:], panels.area)

    def _reached(self, placed: Placed) -> Bools:
        """The panels with a force or a moment on a node."""
        loaded = np.append(placed.forces[0], placed.moments[0])
        shells = self.nodes.shells_at(marked(self.nodes.count, loaded)) if len(loaded) else loaded
        return marked(len(self._panels) + 1, self._panels.of_shell[shells])[:-1]

    def _region(self, is_wanted: Bools) -> _Region:
        with self._lock:
            if self._known is None or (is_wanted & ~self._known.holds).any():
                holds = is_wanted if self._known is None else is_wanted | self._known.holds
                # Rather all at once than a large part again for each case.
                holds = holds | (self._known is not None and holds.mean() > 0.25)
                stations = find_stations(self.nodes, holds)
                levers = find_levers(self.nodes, stations, self.edges)
                self._known = _Region(holds, stations, levers, Plates(self.nodes, stations))
            return self._known

    def _on_shells(self, stations: Stations, mean: Floats, credible: Floats) -> Floats:
        """A panel's pressure on all its shells; it varies only where the job has each shell checked."""
        panels, is_resized = self._panels, self._subject.members.is_resized
        pressure = np.append(mean, 0.0)[panels.of_shell] * panels.shell_sign
        if is_resized.any():
            level = stations.mean(credible, is_resized[stations.panel])[stations.panel]
            force = stations.of_shells.T @ ((credible - level) * is_resized[stations.panel])
            pressure += ratio(force, self.nodes.model.geometry.area)
        return pressure

    def _of_pillars(self, load: Load, placed: Placed) -> Floats:
        pillars = self._subject.members.pillars
        if not self._is_pillar.any():
            return np.zeros(len(pillars))
        modulus = np.sqrt(pillars.area * pillars.inertia / 3)  # a rectangle's; a little low for others
        return ratio(self._columns.moments(load, placed), modulus * self._subject.pillars.inputs.yield_stress)

    @cached_property
    def edges(self) -> LongEdges:
        """The stiffeners on the long edges of the panels' own rectangles."""
        return long_edges(self.nodes.model, self._panels, self.nodes.spans, self._panels.rectangles)

    @cached_property
    def panel_of_edge(self) -> Ints:
        return self._panels.rectangles.panel[self.edges.rectangle]

    @cached_property
    def _is_stiffened(self) -> Bools:
        return marked(len(self._panels), self.panel_of_edge) | self._subject.members.is_resized

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self._panels)

    @cached_property
    def _columns(self) -> Columns:
        pillars, kept = self._subject.members.pillars, self._in_pillar
        return Columns(self.nodes, pillars.cell[kept], pillars.member[kept], pillars.length)

    @cached_property
    def _stiffener_strength(self) -> Floats:
        """The moment at first yield, with the neutral axis in the plating; 0 if it is not checked."""
        subject = self._subject
        net = subject.stiffeners.inputs.take(np.arange(len(self.nodes.spans)))
        modulus = net.hw * (np.nan_to_num(net.bf * net.tf) + net.hw * net.tw / 3)
        return np.where(subject.reason["stiffener"] == 0, modulus * net.yield_stress, 0.0)

    @cached_property
    def _plate_strength(self) -> Floats:
        """The point load under which clamped plating collapses, 4 pi m_p; 0 if it is not checked."""
        plating = self._subject.panels
        return np.where(plating.reason == 0, np.pi * plating.yield_stress * plating.t_net**2, 0.0)
