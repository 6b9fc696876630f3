"""Adds to the findings what would make each failing panel and stiffener pass."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.buckling.eigen.check import EigenCheck
from fepost.assess.members.scantlings import Scantlings
from fepost.assess.members.subject import Subject
from fepost.assess.sizing.catalogue import STANDARD, Catalogue, section_area
from fepost.assess.sizing.eigenvalue import EigenPlating
from fepost.assess.sizing.loads import Loads
from fepost.assess.sizing.plating import STEP_MM, STEPS, Plating, panel_demands
from fepost.assess.sizing.profiles import Replacement, rows_beside
from fepost.assess.sizing.search import NONE_PASSES, UNKNOWN
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import Profiles
from fepost.panels.structure import Shape
from fepost.results.findings import Findings, Table
from fepost.results.lookup import pick, texts
from fepost.results.utilisation import STIFFENER_ETAS, highest, worst_rows
from fepost.rules.shapes import Profile

Columns = dict[str, NDArray[Any]]
_STEEL, _ALUMINIUM = 7.85e-6, 2.7e-6  # kg/mm3
_ALUMINIUM_BELOW_MPA = 100_000
_UNKNOWN = "not sized: a load case is not assessed"
_NO_PROFILE = "no heavier profile passes"


def with_sizing(findings: Findings, subject: Subject, eigen: EigenCheck | None) -> Findings:
    """`findings` with the columns and cell arrays of sizing, unless the job switches it off."""
    if not subject.members.plan.sizing.enabled:
        return findings
    sizer = _Sizer(findings, subject, eigen)
    sizer.run()
    panels, stiffeners, panel = sizer.panels, sizer.stiffeners, findings.mesh.panel_id
    cells = {name: pick(panels[name], np.maximum(panel - 1, -1)) for name in ("t_required", "t_estimate")}
    cells["t_added"] = np.maximum(cells["t_required"] - subject.cells.t_gross, 0)
    return replace(
        findings,
        panels=_extended(findings.panels, "panel", panels),
        stiffeners=_extended(findings.stiffeners, "stiffener", stiffeners),
        cells={**findings.cells, **cells},
    )


def _extended(table: Table, kind: str, by_id: Columns) -> Table:
    return {**table, **{name: column[table[kind] - 1] for name, column in by_id.items()}}


def _blank(count: int, numbers: str, words: str) -> Columns:
    return {name: np.full(count, np.nan) for name in numbers.split()} | {
        name: np.full(count, "", object) for name in words.split()
    }


def _density(youngs_modulus: Floats) -> Floats:
    return np.where(youngs_modulus < _ALUMINIUM_BELOW_MPA, _ALUMINIUM, _STEEL)


class _Sizer:
    """`panels` and `stiffeners` are the new columns, in the order of the ids."""

    def __init__(self, findings: Findings, subject: Subject, eigen: EigenCheck | None) -> None:
        self._findings, self._subject, self._eigen = findings, subject, eigen
        self.panels = _blank(
            len(findings.panels["panel"]),
            "t_required added_weight t_estimate added_weight_estimate",
            "halved profile_required sizing",
        )
        self.stiffeners = _blank(len(subject.stiffeners.inputs), "added_weight", "profile_required sizing")

    def run(self) -> None:
        given, span_count = self._subject, len(self._subject.members.spans)
        panels, spans = self._worst("panel", self.panels), self._worst("stiffener", self.stiffeners)
        if not len(panels) + len(spans):
            return
        of_panel = given.stiffeners.declared_on
        declared = span_count + np.arange(len(of_panel))
        stiffeners = np.append(spans, declared[np.isin(of_panel, panels) & self._stiffener_fails(of_panel)])
        is_u = given.stiffeners.inputs.profile[stiffeners] == Profile.U
        self.stiffeners["sizing"][stiffeners[is_u]] = "not sized: a U stiffener"
        is_beam = np.isin(stiffeners, given.walls.span)
        self.stiffeners["sizing"][stiffeners[is_beam]] = "not sized: a face plate or girder"
        demands = panel_demands(given.checks, panels)
        beside = rows_beside(given.checks, stiffeners[~is_u & ~is_beam], span_count)
        if not len(needed := np.union1d(demands.row, beside.row)):
            return
        loads = Loads(self._findings, needed)
        if len(panels):
            self._size_plating(panels, Plating(given.checks, given.panels, loads, demands))
        if len(beside.row):
            catalogue = Catalogue(given.members.plan.sizing.catalogue or STANDARD)
            steel = self._stiffener_steel()
            area = self._gross_area(steel)[beside.stiffeners]
            step = Replacement(given.checks, steel, loads, beside, catalogue).lightest(area)
            self._note_profiles(beside.stiffeners, step, catalogue, steel, area)
            own = np.flatnonzero(beside.is_own & given.checks.for_panel[beside.row])
            fails = (loads.as_built(beside.row[own])["stiffener"] > 1).any(axis=0)
            member, panel = beside.member[own[fails]], given.checks.panel[beside.row[own[fails]]]
            # Of the stiffeners that fail with a panel, the one that needs the most speaks for it.
            need = np.where(step < 0, len(catalogue.names), step)[member].astype(float)
            most = pick(member, worst_rows(panel, need, len(self.panels["sizing"])))
            self.panels["profile_required"] = pick(
                self.stiffeners["profile_required"][beside.stiffeners], most
            )

    def _worst(self, kind: str, columns: Columns) -> Ints:
        """The failing members to size, counted from 0. The tables have the worst first."""
        table, limit = self._findings.members[kind], self._subject.members.plan.sizing.limit
        failing = table[kind][table["utilisation"] > 1] - 1
        columns["sizing"][failing[limit:]] = f"not sized: beyond the limit of the {limit:,} worst"
        return np.sort(failing[:limit])

    def _stiffener_fails(self, panels: Ints) -> Bools:
        table = self._findings.panels
        fails = highest([table[name] for name in STIFFENER_ETAS]) > table["eta_all"]
        return np.isin(panels, table["panel"][fails] - 1)

    def _stiffener_steel(self) -> Scantlings:
        """Of the spans, and then of the panels whose stiffeners only the job gives."""
        stiffeners = self._subject.stiffeners
        own, declared = stiffeners.span_scantlings, self._subject.panels.take(stiffeners.declared_on)
        return Scantlings(**{name: np.append(each, vars(declared)[name]) for name, each in vars(own).items()})

    def _size_plating(self, panels: Ints, plating: Plating) -> None:
        eigen = EigenPlating(self._subject, self._eigen, panels) if self._eigen else None

        def least_step(hold_forces: bool) -> Ints:
            if eigen is None:
                return plating.least_step(0, hold_forces=hold_forces)
            start = eigen.least_step(plating.first, hold_forces=hold_forces)
            return np.where(eigen.is_unknown, UNKNOWN, plating.least_step(start, hold_forces=hold_forces))

        columns, step = self.panels, least_step(hold_forces=False)
        for thickness, weight, found in (
            ("t_required", "added_weight", step),
            ("t_estimate", "added_weight_estimate", least_step(hold_forces=True)),
        ):
            columns[thickness][panels] = np.where(found < 0, np.nan, plating.first + STEP_MM * found)
            columns[weight] = self._plate_weight(columns[thickness])
        last = plating.first[step == NONE_PASSES] + STEP_MM * (STEPS - 1)
        distinct, which = np.unique(last, return_inverse=True)
        notes = texts((f"no thickness up to {each:g} mm passes" for each in distinct), which)
        columns["sizing"][panels[step == NONE_PASSES]] = notes
        columns["sizing"][panels[step == UNKNOWN]] = _UNKNOWN
        members = self._subject.members
        applies = (members.panels.shape[panels] == Shape.RECTANGULAR) | members.is_resized[panels]
        applies &= plating.can_be_halved() & (step != UNKNOWN)
        if eigen:  # the halves are not solved
            applies &= ~eigen.fails
        columns["halved"][panels] = texts(("fail", "pass"), np.where(applies, plating.passes_halved(), -1))

    def _plate_weight(self, thickness: Floats) -> Floats:
        """Per panel, in kg. An element that is thicker already stays as it is."""
        given, of_shell = self._subject, self._subject.members.panels.of_shell
        shell = np.flatnonzero(np.isfinite(pick(thickness, of_shell)))
        added = np.maximum(thickness[of_shell[shell]] - given.cells.t_gross[shell], 0)
        weight = added * self._findings.mesh.area[shell] * _density(given.cells.youngs_modulus[shell])
        return np.where(np.isnan(thickness), np.nan, np.bincount(of_shell[shell], weight, len(thickness)))

    def _gross_area(self, steel: Scantlings) -> Floats:
        """Of each stiffener as built. One that only the job gives is known by its net sizes."""
        net, spans = self._subject.stiffeners.inputs.take(slice(-1)), self._subject.members.spans
        share_off = np.fmax(steel.share_off, np.arange(len(net)) >= len(spans))
        gross = {}
        for name in ("tw", "tf"):
            size = np.append(getattr(spans.profiles, name), getattr(net, name)[len(spans) :])
            gross[name] = size + np.where(share_off * size > 0, share_off * steel.addition(size), 0)
        return section_area(Profiles(kind=net.profile, hw=net.hw, bf=net.bf, overhang=net.overhang, **gross))

    def _note_profiles(
        self, stiffeners: Ints, step: Ints, catalogue: Catalogue, steel: Scantlings, area: Floats
    ) -> None:
        columns, spans, chosen = self.stiffeners, self._subject.members.spans, np.maximum(step, -1)
        is_sniped = self._subject.stiffeners.inputs.sniped_ends[stiffeners] > 0
        columns["profile_required"][stiffeners] = texts(catalogue.names, chosen)
        columns["sizing"][stiffeners[step == NONE_PASSES]] = _NO_PROFILE
        columns["sizing"][stiffeners[(step == NONE_PASSES) & is_sniped]] = f"{_NO_PROFILE} (sniped)"
        columns["sizing"][stiffeners[step == UNKNOWN]] = _UNKNOWN
        length = pick(spans.length, np.where(stiffeners < len(spans), stiffeners, -1))
        added = np.maximum(pick(catalogue.area, chosen) - area, 0)
        columns["added_weight"][stiffeners] = added * length * _density(steel.youngs_modulus[stiffeners])
