"""The rule set as it applies in one load case."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.job.rule_choice import named_rules
from fepost.model.arrays import Ints
from fepost.results.columns import OPTION_PREFIX
from fepost.results.findings import Basis, CaseRecord
from fepost.rules.interface import RuleSet


def rules_of(basis: Basis, position: int) -> RuleSet:
    """The rule set under the criterion and options of `basis.cases[position]`."""
    case = basis.cases[position]
    return named_rules(basis.rules).configured(case.criterion, case.choices)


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
