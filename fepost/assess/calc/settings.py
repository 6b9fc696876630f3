"""The criterion and the rule set's options in each row of a table."""

from dataclasses import dataclass

import numpy as np

from fepost.assess.calc.columns import KNOWN, REPORTED, key
from fepost.assess.calc.sheet import Sheet
from fepost.assess.case_rules import OPTION_PREFIX
from fepost.model.arrays import Bools, Floats, Ints
from fepost.rules.interface import Choice, Option, RuleSet

_TAKEN = {key(name) for name in (*KNOWN, *REPORTED)}
_OTHER_RULES = "If another rule set wrote the table, empty its criterion, safety_factor and f_long."


@dataclass(frozen=True, eq=False)
class Settings:
    """`groups` has each distinct configuration with its rows; `defaulted` the rows that omit each option."""

    groups: list[tuple[RuleSet, str, Ints]]
    defaulted: dict[str, Bools]


def read_settings(sheet: Sheet, rules: RuleSet) -> Settings:
    criteria = list(rules.criteria)
    codes = {name: at for at, name in enumerate(criteria)}
    values, defaulted = [sheet.choice("criterion", codes, 0, _OTHER_RULES).astype(float)], {}
    for name, option in rules.options.items():
        column = sheet.claim(OPTION_PREFIX + name, *([] if key(name) in _TAKEN else [name]))
        values.append(_column(sheet, column, option))
        defaulted[name] = (sheet.text(column) == "") & ~sheet.skipped
    distinct, group = np.unique(np.column_stack(values), axis=0, return_inverse=True)
    rows = np.split(np.argsort(group.ravel(), kind="stable"), np.cumsum(np.bincount(group.ravel()))[:-1])
    groups = []
    for (code, *numbers), own in zip(distinct.tolist(), rows, strict=True):
        options = zip(rules.options.items(), numbers, strict=True)
        choices = {name: _choice(option, number) for (name, option), number in options}
        groups.append((rules.configured(criteria[int(code)], choices), criteria[int(code)], own))
    return Settings(groups, defaulted)


def _column(sheet: Sheet, name: str, option: Option) -> Floats:
    """As numbers: a word is its position among the choices."""
    if option.choices:
        codes = {word: at for at, word in enumerate(option.choices)}
        return sheet.choice(name, codes, codes[str(option.default)]).astype(float)
    if isinstance(option.default, bool):
        return sheet.flag(name, option.default).astype(float)
    values, (low, high) = sheet.number(name, float(option.default)), option.limits
    is_outside = ((values < low) | (values > high)) & (values != option.default)
    sheet.refuse(name, is_outside, f"must be from {low:g} to {high:g}")
    return np.where(is_outside, float(option.default), values)


def _choice(option: Option, number: float) -> Choice:
    if option.choices:
        return option.choices[int(number)]
    return bool(number) if isinstance(option.default, bool) else number
