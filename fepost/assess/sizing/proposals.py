"""Adds to the findings what would make each failing panel and stiffener pass."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.members.reasons import Reasons
from fepost.assess.members.scantlings import Steel, Thickness
from fepost.assess.members.stiffening import Stiffening, with_platings_corrosion
from fepost.assess.sizing.catalogue import STANDARD, Catalogue, section_area
from fepost.assess.sizing.loads import Loads
from fepost.assess.sizing.plating import STEP_MM, STEPS, Plating, panel_demands
from fepost.assess.sizing.profiles import Replacement, rows_beside
from fepost.assess.sizing.restraint import Restraint
from fepost.assess.sizing.search import NONE_PASSES, UNKNOWN
from fepost.job.plan import Plan
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import Profiles
from fepost.panels.structure import Shape
from fepost.results.findings import Findings, Table
from fepost.results.lookup import pick, texts
from fepost.results.utilisation import worst_rows
from fepost.rules.shapes import Ends, Profile

Columns = dict[str, NDArray[Any]]
_STEEL, _ALUMINIUM = 7.85e-6, 2.7e-6  # kg/mm3
_ALUMINIUM_BELOW_MPA = 100_000
_UNKNOWN = "not sized: a load case is not assessed"
_NO_PROFILE = "no heavier profile passes"


@dataclass(frozen=True, eq=False)
class Checked:
    """What the check was built from. `steel` and `thickness` are per cell."""

    model: Model
    plan: Plan
    survey: Survey
    pairs: Stiffening
    rows: Rows
    steel: Steel
    panel_steel: Steel
    thickness: Thickness


def with_sizing(findings: Findings, checked: Checked) -> Findings:
    """`findings` with the columns and cell arrays of sizing, unless the job switches it off."""
    if not checked.plan.sizing.enabled:
        return findings
    sizer = _Sizer(findings, checked)
    sizer.run()
    panels, stiffeners, panel = sizer.panels, sizer.stiffeners, findings.mesh.panel_id
    cells = {name: pick(panels[name], np.maximum(panel - 1, -1)) for name in ("t_required", "t_estimate")}
    cells["t_added"] = np.maximum(cells["t_required"] - checked.thickness.gross, 0)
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

    def __init__(self, findings: Findings, checked: Checked) -> None:
        self._findings, self._checked = findings, checked
        self.panels = _blank(
            len(findings.panels["panel"]),
            "t_required added_weight t_estimate added_weight_estimate",
            "halved profile_required sizing",
        )
        self.stiffeners = _blank(len(checked.pairs.stiffeners), "added_weight", "profile_required sizing")

    def run(self) -> None:
        given, pairs = self._checked, self._checked.pairs
        panels, spans = self._worst("panel", self.panels), self._worst("stiffener", self.stiffeners)
        if not len(panels) + len(spans):
            return
        declared, of_panel = self._declared()
        stiffeners = np.append(spans, declared[np.isin(of_panel, panels) & self._stiffener_fails(of_panel)])
        is_u = pairs.stiffeners.profile[stiffeners] == Profile.U
        self.stiffeners["sizing"][stiffeners[is_u]] = "not sized: a U stiffener"
        demands, beside = panel_demands(given.rows, panels), rows_beside(given.rows, pairs, stiffeners[~is_u])
        if not len(needed := np.union1d(demands.row, beside.row)):
            return
        loads = Loads(self._findings, needed)
        restraint = Restraint(given.model, given.plan, given.survey, pairs, given.rows)
        if len(panels):
            self._size_plating(panels, Plating(given.rows, given.panel_steel, restraint, loads, demands))
        if len(beside.row):
            catalogue, steel = Catalogue(given.plan.sizing.catalogue or STANDARD), self._stiffener_steel()
            area = self._gross_area(steel)[beside.stiffeners]
            step = Replacement(given.rows, pairs, steel, restraint, loads, beside, catalogue).lightest(area)
            self._note_profiles(beside.stiffeners, step, catalogue, steel, area)
            own = np.flatnonzero(beside.is_own & given.rows.for_panel[beside.row])
            fails = (loads.as_built(beside.row[own])["stiffener"] > 1).any(axis=0)
            member, panel = beside.member[own[fails]], given.rows.panel[beside.row[own[fails]]]
            # Of the stiffeners that fail with a panel, the one that needs the most speaks for it.
            need = np.where(step < 0, len(catalogue.names), step)[member].astype(float)
            most = pick(member, worst_rows(panel, need, len(self.panels["sizing"])))
            self.panels["profile_required"] = pick(
                self.stiffeners["profile_required"][beside.stiffeners], most
            )

    def _worst(self, kind: str, columns: Columns) -> Ints:
        """The failing members to size, counted from 0. The tables have the worst first."""
        table, limit = self._findings.members[kind], self._checked.plan.sizing.limit
        failing = table[kind][table["utilisation"] > 1] - 1
        columns["sizing"][failing[limit:]] = f"not sized: beyond the limit of the {limit:,} worst"
        return np.sort(failing[:limit])

    def _declared(self) -> tuple[Ints, Ints]:
        """The stiffeners that only the job gives, and the panel of each."""
        pairs, rows = self._checked.pairs, self._checked.rows
        at = np.flatnonzero((pairs.stiffener >= len(pairs.span_reason)) & np.isin(pairs.plate, rows.plate))
        declared, first = np.unique(pairs.stiffener[at], return_index=True)
        order = np.argsort(rows.plate)
        return declared, rows.panel[order[np.searchsorted(rows.plate[order], pairs.plate[at[first]])]]

    def _stiffener_fails(self, panels: Ints) -> Bools:
        table = self._findings.panels
        fails = np.fmax(table["eta_stiffener"], table["eta_overall"]) > table["eta_all"]
        return np.isin(panels, table["panel"][fails] - 1)

    def _stiffener_steel(self) -> Steel:
        given = self._checked
        own = given.steel.of(given.survey.in_span, Reasons())
        of_spans = with_platings_corrosion(own, given.steel, given.survey, given.plan.assignments)
        declared, panel = self._declared()
        columns = {}
        for name, values in vars(of_spans).items():
            columns[name] = np.zeros(len(given.pairs.stiffeners), values.dtype)
            columns[name][: len(values)] = values
            columns[name][declared] = getattr(given.panel_steel, name)[panel]
        return Steel(**columns)

    def _size_plating(self, panels: Ints, plating: Plating) -> None:
        columns, step = self.panels, plating.least_step(hold_forces=False)
        for thickness, weight, found in (
            ("t_required", "added_weight", step),
            ("t_estimate", "added_weight_estimate", plating.least_step(hold_forces=True)),
        ):
            columns[thickness][panels] = np.where(found < 0, np.nan, plating.first + STEP_MM * found)
            columns[weight] = self._plate_weight(columns[thickness])
        last = plating.first[step == NONE_PASSES] + STEP_MM * (STEPS - 1)
        distinct, which = np.unique(last, return_inverse=True)
        notes = texts((f"no thickness up to {each:g} mm passes" for each in distinct), which)
        columns["sizing"][panels[step == NONE_PASSES]] = notes
        columns["sizing"][panels[step == UNKNOWN]] = _UNKNOWN
        survey = self._checked.survey
        applies = (survey.panels.shape[panels] == Shape.RECTANGULAR) | survey.is_resized[panels]
        applies &= plating.can_be_halved() & (step != UNKNOWN)
        columns["halved"][panels] = texts(("fail", "pass"), np.where(applies, plating.passes_halved(), -1))

    def _plate_weight(self, thickness: Floats) -> Floats:
        """Per panel, in kg. An element that is thicker already stays as it is."""
        given, of_shell = self._checked, self._checked.survey.patches.of_shell
        shell = np.flatnonzero(np.isfinite(pick(thickness, of_shell)))
        added = np.maximum(thickness[of_shell[shell]] - given.thickness.gross[shell], 0)
        weight = added * self._findings.mesh.area[shell] * _density(given.steel.youngs_modulus[shell])
        return np.where(np.isnan(thickness), np.nan, np.bincount(of_shell[shell], weight, len(thickness)))

    def _gross_area(self, steel: Steel) -> Floats:
        """Of each stiffener as built. One that only the job gives is known by its net sizes."""
        net, spans = self._checked.pairs.stiffeners, self._checked.survey.spans
        is_net = steel.mesh_is_net | (np.arange(len(net)) >= len(spans))
        gross = {}
        for name in ("tw", "tf"):
            size = np.append(getattr(spans.profiles, name), getattr(net, name)[len(spans) :])
            gross[name] = size + np.where(is_net & (size > 0), steel.addition(size), 0)
        return section_area(Profiles(kind=net.profile, hw=net.hw, bf=net.bf, overhang=net.overhang, **gross))

    def _note_profiles(
        self, stiffeners: Ints, step: Ints, catalogue: Catalogue, steel: Steel, area: Floats
    ) -> None:
        columns, spans, chosen = self.stiffeners, self._checked.survey.spans, np.maximum(step, -1)
        is_sniped = self._checked.pairs.stiffeners.ends[stiffeners] != Ends.CONTINUOUS
        columns["profile_required"][stiffeners] = texts(catalogue.names, chosen)
        columns["sizing"][stiffeners[step == NONE_PASSES]] = _NO_PROFILE
        columns["sizing"][stiffeners[(step == NONE_PASSES) & is_sniped]] = f"{_NO_PROFILE} (sniped)"
        columns["sizing"][stiffeners[step == UNKNOWN]] = _UNKNOWN
        length = pick(spans.length, np.where(stiffeners < len(spans), stiffeners, -1))
        added = np.maximum(pick(catalogue.area, chosen) - area, 0)
        columns["added_weight"][stiffeners] = added * length * _density(steel.youngs_modulus[stiffeners])
