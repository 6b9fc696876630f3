"""`fepost rules`."""

import shutil
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Argument, echo

from fepost.cli.exits import ExitCode

if TYPE_CHECKING:
    from fepost.rules.interface import RuleSet

_WIDEST = 110


def rules(name: Annotated[str | None, Argument(help="One rule set. Default: all.")] = None) -> ExitCode:
    """List the rule sets with their sources, criteria, factors and options."""
    from fepost.job.rule_choice import named_rules
    from fepost.rules.registry import installed_rule_sets

    listed, faults = installed_rule_sets() if name is None else ([named_rules(name)], [])
    width = min(max(shutil.get_terminal_size((_WIDEST, 24)).columns, 60), _WIDEST)
    echo("\n\n".join("\n".join(_lines(each, width)) for each in listed))
    for fault in faults:
        echo(f"Warning: {fault}", err=True)
    return ExitCode.PASS


def _lines(rules: "RuleSet", width: int) -> Iterator[str]:
    from fepost.job.rule_choice import choice_text, option_range
    from fepost.rules.registry import DEFAULT

    is_unmarked = rules.is_legacy and "legacy" not in rules.title.lower()
    mark = " (the default)" if rules.name == DEFAULT else " (legacy method)" if is_unmarked else ""
    yield from textwrap.wrap(f"{rules.name}: {rules.title}{mark}", width, subsequent_indent="  ")
    sections = {
        "Source": [rules.source],
        "Criteria": [
            f"{name}{'' if at else ' (default)'}: {meaning}"
            for at, (name, meaning) in enumerate(rules.criteria.items())
        ],
        "Factors": [f"{name}: {value}" for name, value in rules.factors.items()],
        "Options": [
            f"{name} = {choice_text(option.default)} ({option_range(option)}): {option.meaning}"
            for name, option in rules.options.items()
        ],
    }
    for label, entries in sections.items():
        for at, entry in enumerate(entries):
            first = f"  {'' if at else label:<10}"
            yield from textwrap.wrap(
                entry, width, initial_indent=first, subsequent_indent=" " * 14, break_on_hyphens=False
            )
