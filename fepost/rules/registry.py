"""The rule sets that the user can choose from: those of the entry-point group `fepost.rules`."""

from functools import cache
from importlib.metadata import EntryPoint, entry_points

from fepost.rules.input_tables import RuleInputError
from fepost.rules.interface import RuleSet

DEFAULT = "s35"
_MEMBERS = tuple(name for name in vars(RuleSet) if not name.startswith("_"))


@cache
def _points() -> dict[str, EntryPoint]:
    """By name. No other package can take the name of one of fepost's own."""
    found: dict[str, EntryPoint] = {}
    for point in sorted(
        entry_points(group="fepost.rules"),
        key=lambda each: (not each.value.startswith("fepost."), each.name != DEFAULT, each.name),
    ):
        found.setdefault(point.name, point)
    return found


def rule_set_names() -> tuple[str, ...]:
    """The names that `rule_set` knows, the default first. None is loaded for this."""
    return tuple(_points())


def rule_set(name: str) -> RuleSet:
    """The rule set of this name. One that cannot be loaded is an error only when it is asked for.

    Parameters
    ----------
    name
        As `fepost rules` lists it.

    Examples
    --------
    >>> rule_set("bki").safety_factor
    1.1
    """
    points = _points()
    if not points:
        raise RuleInputError("no rule set is registered; install fepost again", field="rules")
    if name not in points:
        raise RuleInputError(f"rules must be one of {', '.join(points)}, but is {name!r}", field="rules")
    try:
        rules: RuleSet = points[name].load()
        fault = _fault(rules, name)
    except (Exception, SystemExit) as error:  # another package's code may raise anything
        fault = " ".join(f"{type(error).__name__}: {error}".split())
    if fault:
        message = f"the rule set {name} ({points[name].value}) cannot be loaded: {fault}"
        raise RuleInputError(message, field="rules")
    return rules


def installed_rule_sets() -> tuple[list[RuleSet], list[str]]:
    """All that can be loaded, and what is wrong with each of the others."""
    loaded, faults = [], []
    for name in rule_set_names():
        try:
            loaded.append(rule_set(name))
        except RuleInputError as error:
            faults.append(str(error))
    return loaded, faults


def _fault(rules: RuleSet, name: str) -> str:
    if missing := [member for member in _MEMBERS if not hasattr(rules, member)]:
        return f"it lacks {', '.join(missing)}"
    # Results are stored under the rule set's own name, and must find it again.
    if rules.name != name:
        return f"it calls itself {rules.name!r}"
    return "" if rules.criteria else "it has no criterion"
