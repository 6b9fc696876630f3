"""UR S35 as a `RuleSet`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.blockwise import blockwise_check
from fepost.rules.common.validation import refuse_impossible, validated
from fepost.rules.interface import (
    Choice,
    Conventions,
    Kind,
    MemberTable,
    Option,
    PanelCheck,
    PanelSet,
    PillarResult,
    Requirement,
    Stress,
    StressLimit,
)
from fepost.rules.s35 import u_stiffeners
from fepost.rules.s35.buckling_factors import STIFFENER_RESTRAINT, f_long
from fepost.rules.s35.clauses import REFERENCE_STRESSES
from fepost.rules.s35.detail_requirements import detail_requirements
from fepost.rules.s35.details import FREE_FLANGE_AT_BOUNDARY
from fepost.rules.s35.editions import EDITIONS, Edition
from fepost.rules.s35.panel import PANEL_MODES, PreparedPanels
from fepost.rules.s35.pillars import PILLAR_MODES, check_pillars
from fepost.rules.s35.prepared_stiffeners import prepare_stiffeners
from fepost.rules.s35.requirements import slenderness_requirements
from fepost.rules.s35.sections import FLAT_BAR_FLOOR, flat_bar_share
from fepost.rules.s35.stress_limits import hull_stress_limits, hull_von_mises
from fepost.rules.shapes import Ends, Pillars, Profile, Stiffeners
from fepost.rules.trace import Trace

_RESTRAINT = np.array([STIFFENER_RESTRAINT.get(shape.name.lower(), 0.0) for shape in Profile])

_MILD_STEEL = 235.0  # the lowest grade that BKI Sec.3 F.2.1.2 can mean

_LIQUID = Option(
    True,
    "Whether liquid presses on the corrugations. If not, they and their supports have the plates' allowable "
    "(BKI Sec.3 Table 3.3).",
    states_default=False,
)
_FLOORED = (
    "A flat bar is so deep for its spacing that the rule leaves almost none of its thickness under "
    f"compression; {FLAT_BAR_FLOOR:.0%} is counted."
)
_CUT = "A stiffener's flange is too slender to count in full; the outstand that the rule allows is counted."
_NO_HATCH = "The rule gives the factors of U stiffeners for hatch covers only; they are used as they stand."


@dataclass(frozen=True)
class S35:
    """The rule set of UR S35 in one society's edition, which is its `profile`.

    >>> S35(replace(EDITIONS["bki"], name="yard", safety_factor=1.15)).factors["S"]
    '1.15'
    """

    profile: Edition
    von_mises_share: float | None = None  # where it is not that of the first criterion
    has_liquid: bool = True
    is_legacy = False
    modes = PANEL_MODES + PILLAR_MODES
    girder_restraint = 1.4

    @property
    def name(self) -> str:
        return self.profile.name

    @property
    def title(self) -> str:
        return self.profile.title

    @property
    def source(self) -> str:
        return self.profile.source

    @property
    def conventions(self) -> Conventions:
        return Conventions(
            has_methods=True,
            waives_up_stiffeners=True,
            cross_tie_fixed_ends=1,
            rewards_stools=True,
            narrows_at_slots=True,
            free_flange_length=FREE_FLANGE_AT_BOUNDARY if self._limits_details else None,
            grades_criteria=True,
            bulk_carrier_stiffener_factor=self.profile.bulk_carrier_stiffener_factor,
            net_model_clause=self.profile.net_model_clause,
            corrosion_clause=self.profile.corrosion_clause,
            lowest_slenderness_yield=_MILD_STEEL if self.profile.limits_all_members else None,
            girder_stiffness=self.profile.girder_stiffness,
            allowable_clause=self.profile.allowable_clause,
            not_checked=self.profile.not_checked,
            element_aspect_ratio=self.profile.element_aspect_ratio,
            for_hatch_covers=self.profile.for_hatch_covers,
            mean_stress_clause=self.profile.cited(REFERENCE_STRESSES),
        )

    @property
    def factors(self) -> Mapping[str, str]:
        factors = {"S": f"{self.safety_factor:g}"}
        for kind in Kind:
            values = ((name, self.allowable(name, kind)) for name in self.criteria)
            listed = ", ".join(f"{value:g} ({name})" for name, value in values if not np.isnan(value))
            if listed:
                factors[f"eta_all, {kind.name.lower().replace('_', ' ')}"] = listed
        return factors

    @property
    def options(self) -> Mapping[str, Option]:
        return {"liquid_pressure": _LIQUID}

    def configured(self, criterion: str, choices: Mapping[str, Choice]) -> "S35":
        """Only the von Mises limit depends on the criterion."""
        shares = {each.name: each.von_mises_share for each in self.profile.criteria}
        first = self.profile.criteria[0].von_mises_share
        share = None if shares.get(criterion) == first else shares.get(criterion)
        changed = replace(self, von_mises_share=share, has_liquid=bool(choices.get("liquid_pressure", True)))
        return self if changed == self else changed

    def von_mises_limit(self, yield_stress: Floats, youngs_modulus: Floats) -> Floats:
        if self.profile.limits_hull_stresses and not self._share:
            return hull_von_mises(np.asarray(yield_stress, float))
        return (self._share or np.nan) * np.asarray(yield_stress, float)

    def stress_limits(self, duty: Ints, yield_stress: Floats, youngs_modulus: Floats) -> list[StressLimit]:
        if self._share:
            return [StressLimit(Stress.VON_MISES, self.profile.von_mises_clause, self._share * yield_stress)]
        return hull_stress_limits(duty, yield_stress) if self.profile.limits_hull_stresses else []

    @property
    def _limits_details(self) -> bool:
        return self.profile.limits_all_members or self.profile.advises_on_all_members

    @property
    def _share(self) -> float | None:
        return self.von_mises_share or self.profile.criteria[0].von_mises_share

    @property
    def criteria(self) -> Mapping[str, str]:
        return {each.name: each.meaning for each in self.profile.criteria}

    @property
    def safety_factor(self) -> float:
        return self.profile.safety_factor

    def allowable(self, criterion: str, kind: Kind) -> float:
        is_dry = not self.has_liquid and kind in (Kind.CORRUGATION, Kind.CORRUGATION_WITHOUT_STOOL)
        return self.profile.allowable(criterion, Kind.PLATE if is_dry else kind)

    def edge_restraint(self, stiffeners: Stiffeners, t: Floats) -> Floats:
        """BKI Table 3.11. Only a stiffener of known size that is fixed at both ends restrains."""
        t = np.atleast_1d(t)
        if len(stiffeners) == 1:
            stiffeners = stiffeners.broadcast(len(t))
        refuse_impossible(stiffeners)
        t = np.broadcast_to(np.where(t > 0, t, np.nan), len(stiffeners))
        restraint = f_long(_RESTRAINT[stiffeners.profile], stiffeners.tw, t)
        if (rows := np.flatnonzero(stiffeners.profile == Profile.U)).size:
            u = stiffeners.take(rows)
            restraint[rows] = u_stiffeners.f_long(u.u_inside, u.u_between, u.tw, t[rows])
        return np.where(stiffeners.ends == Ends.CONTINUOUS, np.fmax(restraint, 1), 1.0)

    def prepare(self, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
        return blockwise_check(
            validated(panels), lambda block, record: PreparedPanels(block, self.profile, record).check, trace
        )

    def warnings(self, panels: PanelSet) -> list[tuple[Bools, str]]:
        """Only those that concern at least one row."""
        panels = validated(panels)
        rows = np.flatnonzero(panels.stiffeners.profile != Profile.NONE)
        prepared = prepare_stiffeners(panels.take(rows), self.profile)
        section, b = prepared.section, prepared.plates.b
        # Uniform compression leaves the least of the plating.
        least_c_x = prepared.case_1_reduction(slice(None), b, np.ones(len(rows)))
        found = []
        for applies, text in (
            (flat_bar_share(section, prepared.spacing, least_c_x) < FLAT_BAR_FLOOR, _FLOORED),
            (section.is_cut, _CUT),
            ((section.profile == Profile.U) & (not self.profile.covers_u_stiffeners), _NO_HATCH),
        ):
            if applies.any():
                concerned = np.zeros(len(panels), bool)
                concerned[rows] = applies
                found.append((concerned, text))
        return found + [(rows, text) for rows, text in self._departures(panels) if rows.any()]

    def _departures(self, panels: PanelSet) -> Iterator[tuple[Bools, str]]:
        """Where a structure is not built as the edition wants it."""
        stiffeners = panels.stiffeners
        if self.profile.highest_yield_stress:
            highest, clause = self.profile.highest_yield_stress
            is_stronger = np.fmax(panels.plates.yield_stress, stiffeners.yield_stress) > highest + 0.5
            yield (
                is_stronger,
                f"A yield stress above {highest:g} MPa needs the society's agreement ({clause}).",
            )
        if clause := self.profile.sniping_clause:
            text = f"A stiffener has a sniped end, which a hatch cover must not have ({clause})."
            yield (stiffeners.sniped_ends > 0) & (stiffeners.profile != Profile.NONE), text

    def slenderness_requirements(self, member: str, table: MemberTable) -> list[Requirement]:
        return [
            *slenderness_requirements(member, table, self.profile),
            *detail_requirements(member, table, self.profile),
        ]

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        result = check_pillars(pillars, sigma, self.profile, trace and trace.under("Pillar"))
        mode = np.where(np.isnan(result.eta_act), 0, result.mode + len(PANEL_MODES))
        return PillarResult(eta_act=result.eta_act, mode=mode.astype(np.int8))


IACS, IACS_HATCH, BKI, BKI_HATCH = (S35(EDITIONS[name]) for name in ("s35", "s35-hatch", "bki", "bki-hatch"))
