"""The rule sets that the user can choose from."""

from fepost.rules.columns import RuleInputError
from fepost.rules.interface import RuleSet
from fepost.rules.s35.profiles import PROFILES
from fepost.rules.s35.rule_set import S35

_RULE_SETS: dict[str, RuleSet] = {name: S35(profile) for name, profile in PROFILES.items()}


def rule_set_names() -> tuple[str, ...]:
    """The names that `rule_set` knows, the default first."""
    return tuple(_RULE_SETS)


def rule_set(name: str) -> RuleSet:
    """The rule set of this name.

    >>> rule_set("bki").safety_factor
    1.1
    """
    if name not in _RULE_SETS:
        raise RuleInputError(f"rules must be one of {', '.join(_RULE_SETS)}, but is {name!r}", field="rules")
    return _RULE_SETS[name]
