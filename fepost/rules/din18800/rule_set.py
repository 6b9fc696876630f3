"""Either rule book as a `RuleSet`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.validation import refuse_impossible, validated
from fepost.rules.din18800.books import U_RESTRAINT, Book
from fepost.rules.din18800.cautions import cautions
from fepost.rules.din18800.modes import MODES
from fepost.rules.din18800.panel import prepare_panels
from fepost.rules.din18800.pillars import check_pillars
from fepost.rules.din18800.scope import is_aluminium
from fepost.rules.input_tables import RuleInputError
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
from fepost.rules.shapes import Ends, Pillars, Profile, Stiffeners
from fepost.rules.trace import Trace

# F1 (BKI Naval Table 4.8; Veritas III Table 7.10.6.24)
_RESTRAINT = {Profile.FLAT: 1.05, Profile.BULB: 1.1, Profile.ANGLE: 1.2, Profile.TEE: 1.2}


@dataclass(frozen=True)
class Din18800:
    """The method as one book has it."""

    book: Book
    modes = MODES
    girder_restraint = 1.3

    @property
    def name(self) -> str:
        return self.book.name

    @property
    def title(self) -> str:
        return self.book.title

    @property
    def source(self) -> str:
        return self.book.source

    @property
    def is_legacy(self) -> bool:
        return self.book.is_legacy

    @property
    def conventions(self) -> Conventions:
        return Conventions(
            net_model_clause=self.book.net_model_clause,
            peak_stress_clause=self.book.clauses.general,
            not_checked=self.book.not_checked,
            checks_transverse_stiffeners=True,
        )

    @property
    def factors(self) -> Mapping[str, str]:
        by_criterion = [f"{each.safety_factor:.2f} ({name})" for name, each in self.book.criteria.items()]
        of_pillars = {"gamma_m of pillars": "1.00; 1.20 in cargo areas"} if self.book.covers_pillars else {}
        return {"S": ", ".join(by_criterion), **of_pillars, "eta_all": "1.00"}

    @property
    def options(self) -> Mapping[str, Option]:
        return self.book.options

    @property
    def criteria(self) -> Mapping[str, str]:
        return {name: each.meaning for name, each in self.book.criteria.items()}

    @property
    def safety_factor(self) -> float:
        return self.book.safety_factor

    def configured(self, criterion: str, choices: Mapping[str, Choice]) -> Self:
        self._refuse_unknown(criterion)
        for name, value in choices.items():
            if name not in self.options:
                raise RuleInputError(f"{self.name} has no option {name!r}", field=name)
            if (known := self.options[name].choices) and value not in known:
                message = f"{name} must be one of {', '.join(known)}, but is {value!r}"
                raise RuleInputError(message, field=name)
        changes: dict[str, Any] = dict(choices)
        return replace(self, book=replace(self.book, criterion=criterion, **changes))

    def von_mises_limit(self, yield_stress: Floats, youngs_modulus: Floats) -> Floats:
        share = self.book.criteria[self.book.criterion].von_mises_share
        return np.where(is_aluminium(youngs_modulus), np.nan, share * yield_stress)

    def stress_limits(self, duty: Ints, yield_stress: Floats, youngs_modulus: Floats) -> list[StressLimit]:
        limit, clause = self.von_mises_limit(yield_stress, youngs_modulus), self.book.von_mises_clause
        return [StressLimit(Stress.VON_MISES, clause, limit)] if clause else []

    def slenderness_requirements(self, member: str, table: MemberTable) -> list[Requirement]:
        return self.book.requirements(member, table)

    def allowable(self, criterion: str, kind: Kind) -> float:
        """1, for S is inside eta. A book without pillars has no struts either."""
        self._refuse_unknown(criterion)
        return np.nan if kind in (Kind.PILLAR, Kind.STRUT) and not self.book.covers_pillars else 1.0

    def edge_restraint(self, stiffeners: Stiffeners, t: Floats) -> Floats:
        """F1. A stiffener that is sniped at both ends, or of unknown size, restrains nothing."""
        if len(stiffeners) == 1:
            stiffeners = stiffeners.broadcast(np.size(t))
        refuse_impossible(stiffeners)
        by_profile = _RESTRAINT | ({Profile.U: U_RESTRAINT} if self.book.covers_u_stiffeners else {})
        restraint = np.array([by_profile.get(profile, 1.0) for profile in Profile])[stiffeners.profile]
        return np.where((stiffeners.sniped_ends == Ends.SNIPED) | np.isnan(stiffeners.tw), 1.0, restraint)

    def prepare(self, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
        return prepare_panels(panels, self.book, trace)

    def warnings(self, panels: PanelSet) -> list[tuple[Bools, str]]:
        """Only those that concern at least one row."""
        return [(rows, text) for rows, text in cautions(validated(panels), self.book) if rows.any()]

    def check_pillars(self, pillars: Pillars, sigma: Floats, trace: Trace | None = None) -> PillarResult:
        return check_pillars(pillars, sigma, self.book, trace and trace.under("Pillar"))

    def _refuse_unknown(self, criterion: str) -> None:
        if criterion not in self.book.criteria:
            message = f"criterion must be one of {', '.join(self.book.criteria)}, but is {criterion!r}"
            raise RuleInputError(message, field="criterion")
