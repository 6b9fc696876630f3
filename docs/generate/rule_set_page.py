"""The rule sets, as `fepost rules` lists them."""

from markup import page, table

from fepost.job.rule_choice import choice_text, option_range
from fepost.rules.interface import RuleSet
from fepost.rules.registry import rule_set, rule_set_names


def rule_set_page() -> str:
    return page(
        "# Criteria, factors and options",
        "What `fepost rules` prints of each [rule set](../method/rule-sets.md). The first criterion is the "
        "default. Options go in the job's `[options]`.",
        *(_section(rule_set(name)) for name in rule_set_names()),
    )


def _section(rules: RuleSet) -> str:
    options = [
        (f"`{name}`", option.meaning, option_range(option), f"`{choice_text(option.default)}`")
        for name, option in rules.options.items()
    ]
    return page(
        f"## `{rules.name}`",
        f"{rules.source}." + (" A legacy method." if rules.is_legacy else ""),
        table(("Criterion", "Loads"), [(f"`{name}`", text) for name, text in rules.criteria.items()]),
        table(("Factor", "Value"), rules.factors.items()),
        table(("Option", "Meaning", "Range", "Default"), options),
    )
