"""The criterion and the rule set's options in each row of a table."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fepost.job.rule_choice import option_range
from fepost.model.arrays import Ints
from fepost.results.columns import OPTION_PREFIX
from fepost.rules import RuleInputError
from fepost.rules.interface import Choice, Option, RuleSet
from fepost.tools.calc.columns import KNOWN, REPORTED, key
from fepost.tools.calc.sheet import Sheet

_NOT_GIVEN = -np.inf  # unlike NaN, equal to itself
_TAKEN = {key(name) for name in (*KNOWN, *REPORTED)}
_OTHER_RULES = "If another rule set wrote the table, empty its criterion, safety_factor and f_long."


class Group(NamedTuple):
    """The rows that agree in their criterion and options, and the rule set as configured for them."""

    rules: RuleSet
    criterion: str
    choices: dict[str, Choice]
    rows: Ints


def read_groups(sheet: Sheet, rules: RuleSet) -> list[Group]:
    criteria = list(rules.criteria)
    codes = {name: at for at, name in enumerate(criteria)}
    values = [sheet.choice("criterion", codes, 0, _OTHER_RULES).astype(float)]
    for name, option in rules.options.items():
        column = sheet.claim(OPTION_PREFIX + name, *([] if key(name) in _TAKEN else [name]))
        is_given = (sheet.text(column) != "") & ~sheet.skipped
        values.append(np.where(is_given, _column(sheet, column, option), _NOT_GIVEN))
    distinct, group = np.unique(np.column_stack(values), axis=0, return_inverse=True)
    split = np.split(np.argsort(group.ravel(), kind="stable"), np.cumsum(np.bincount(group.ravel()))[:-1])
    groups = []
    for (code, *numbers), rows in zip(distinct.tolist(), split, strict=True):
        options, criterion = zip(rules.options.items(), numbers, strict=True), criteria[int(code)]
        choices = {name: _choice(option, n) for (name, option), n in options if n != _NOT_GIVEN}
        try:
            groups.append(Group(rules.configured(criterion, choices), criterion, choices, rows))
        except RuleInputError as error:
            raise sheet.error(rows[0], str(error)) from error
    return groups


def _column(sheet: Sheet, name: str, option: Option) -> NDArray[Any]:
    """As numbers: a word is its position among the choices."""
    if option.choices:
        return sheet.choice(name, {word: at for at, word in enumerate(option.choices)}, 0)
    if isinstance(option.default, bool):
        return sheet.flag(name)
    values, (low, high) = sheet.number(name), option.limits
    sheet.refuse(name, (values < low) | (values > high), f"must be {option_range(option)}")
    return values


def _choice(option: Option, number: float) -> Choice:
    if option.choices:
        return option.choices[int(number)]
    return bool(number) if isinstance(option.default, bool) else number
