"""The rule set as it applies in one load case."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.findings import Basis, CaseRecord
from fepost.model import InputError
from fepost.model.arrays import Bools, Ints
from fepost.rules.columns import RuleInputError
from fepost.rules.interface import Choice, Option, PanelCheck, PanelSet, RuleSet
from fepost.rules.members import Stresses
from fepost.rules.registry import rule_set
from fepost.rules.s35.rule_set import S35
from fepost.rules.trace import Trace

OPTION_PREFIX = "option_"
"""Before an option's name, it makes that of a table column."""


def named_rules(name: str) -> RuleSet:
    """`rule_set`, for a name that comes from the user or from a file."""
    try:
        return rule_set(name)
    except RuleInputError as error:
        raise InputError(str(error), remedy="`fepost rules` lists the rule sets.") from error


def rules_of(basis: Basis, position: int) -> RuleSet:
    """The rule set under the criterion and options of `basis.cases[position]`."""
    case = basis.cases[position]
    return named_rules(basis.rules).configured(case.criterion, case.choices)


def with_safety_factor(rules: RuleSet, panels: PanelSet) -> PanelSet:
    """`panels` with the rule set's S where the user gave none. Rows hold NaN there, as S may vary by case."""
    given = panels.plates.safety_factor
    filled = rules.safety_factor if given is None else np.where(np.isnan(given), rules.safety_factor, given)
    return replace(panels, plates=replace(panels.plates, safety_factor=filled))


def prepare_for(rules: RuleSet, panels: PanelSet, trace: Trace | None = None) -> PanelCheck:
    """`rules.prepare` for the rows of a check, stored or not. `rules` is that of one load case."""
    return rules.prepare(with_safety_factor(rules, panels), trace)


def is_s35(rules: RuleSet) -> bool:
    """Whether S35's own notions apply, such as methods A and B."""
    return isinstance(rules, S35)


def model_names(rules: RuleSet) -> tuple[str, ...]:
    """The panel models, by 2 * is stiffened + is method A."""
    return ("UP-B", "UP-A", "SP-B", "SP-A") if is_s35(rules) else ("UP", "UP", "SP", "SP")


def option_columns(cases: Sequence[CaseRecord], case: Ints) -> dict[str, NDArray[Any]]:
    """A table column for each option that the job gives. `case` holds positions in `cases`, or -1."""
    columns = {}
    for name, sample in {name: value for each in cases for name, value in each.choices.items()}.items():
        is_text = isinstance(sample, str | bool)
        missing = "" if is_text else np.nan
        values = [each.choices.get(name, missing) for each in cases]
        values = [("yes" if each else "no") if isinstance(each, bool) else each for each in values]
        columns[OPTION_PREFIX + name] = np.array([*values, missing], object if is_text else float)[case]
    return columns


def stress_warnings(rules: RuleSet, panels: PanelSet, stresses: Stresses) -> list[tuple[Bools, str]]:
    """The warnings that depend on the load, if the rule set has such."""
    own = getattr(rules, "stress_warnings", None)
    return own(with_safety_factor(rules, panels), stresses) if own else []


def defaults_text(rules: RuleSet, choices: Mapping[str, Choice]) -> str:
    """The options that are not among the `choices` of these configured rules, with the values they take."""
    return ", ".join(
        f"{name} = {rules.factors.get(name, choice_text(option.default))}"
        for name, option in rules.options.items()
        if name not in choices
    )


def legacy_warnings(rules: RuleSet) -> list[str]:
    text = f"{rules.name} is a legacy method, which a newer one has replaced. Confirm that it applies."
    return [text] if rules.is_legacy else []


def choice_text(value: Choice) -> str:
    """An option's value as it is written in a job file."""
    if isinstance(value, str):
        return f'"{value}"'
    return str(value).lower() if isinstance(value, bool) else f"{value:.10g}"


def choices_text(choices: Mapping[str, Choice]) -> str:
    return ", ".join(f"{name} = {choice_text(value)}" for name, value in choices.items())


def option_range(option: Option) -> str:
    """The values that an option may have."""
    if option.choices:
        return ", ".join(option.choices)
    if isinstance(option.default, bool):
        return "true or false"
    low, high = option.limits
    return f"{low:g} to {high:g}" if np.isfinite(high) else f"from {low:g}"
