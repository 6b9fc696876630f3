"""The rule set as it applies in one load case."""

from dataclasses import replace

import numpy as np

from fepost.assess.findings import Basis
from fepost.rules.interface import PanelCheck, PanelSet, RuleSet
from fepost.rules.registry import rule_set
from fepost.rules.trace import Trace


def rules_of(basis: Basis, position: int) -> RuleSet:
    """The rule set under the criterion and options of `basis.cases[position]`."""
    case = basis.cases[position]
    return rule_set(basis.rules).configured(case.criterion, case.choices)


def with_safety_factor(rules: RuleSet, panels: PanelSet) -> PanelSet:
    """`panels` with the rule set's S where the user gave none. Rows hold NaN there, as S may vary by case."""
    given = panels.plates.safety_factor
    filled = rules.safety_factor if given is None else np.where(np.isnan(given), rules.safety_factor, given)
    return replace(panels, plates=replace(panels.plates, safety_factor=filled))


def prepare_for(rules: RuleSet, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
    """`rules.prepare` for the rows of a check, stored or not. `rules` is that of one load case."""
    return rules.prepare(with_safety_factor(rules, panels), trace)
