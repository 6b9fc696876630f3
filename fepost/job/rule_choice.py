"""The rule set and the options that the user names, and how both are put in words."""

from collections.abc import Mapping

import numpy as np

from fepost.model import InputError
from fepost.rules import RuleInputError
from fepost.rules.interface import Choice, Option, RuleSet
from fepost.rules.registry import rule_set


def named_rules(name: str) -> RuleSet:
    """The rule set of a name that comes from the user or a file; bad input if there is none."""
    try:
        return rule_set(name)
    except RuleInputError as error:
        raise InputError(str(error), remedy="`fepost rules` lists the rule sets.") from error


def defaults_text(rules: RuleSet, choices: Mapping[str, Choice]) -> str:
    """The options that are not among the `choices` of these configured rules, with the values they take."""
    return ", ".join(
        f"{name} = {rules.factors.get(name, choice_text(option.default))}"
        for name, option in rules.options.items()
        if name not in choices and option.states_default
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
