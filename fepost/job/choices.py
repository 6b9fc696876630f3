"""The rule set's options in a job: for all load cases, and for single ones."""

from collections.abc import Mapping, Sequence
from typing import Any

from fepost.job.lines import Place
from fepost.job.plan import PlannedCase
from fepost.job.reading import Job
from fepost.job.rule_choice import choices_text, defaults_text
from fepost.job.schema import JobFile, keys_of
from fepost.job.spelling import spelt_as, suggestion
from fepost.job.values import among, between, shown
from fepost.model import InputError
from fepost.rules import RuleInputError
from fepost.rules.interface import Choice, Option, RuleSet


def case_choices(job: Job, rules: RuleSet, ids: list[str]) -> dict[str, dict[str, Choice]]:
    """The options that the job gives each of these load cases."""
    usual = _checked(job, rules, (), job.keys.options)
    chosen = {name: dict(usual) for name in ids}
    for index, combination in enumerate(job.keys.combination):
        chosen[combination.id] |= _checked(job, rules, ("combination", index), combination.options)
    for index, block in enumerate(job.keys.case):
        for name in block.id:
            case = job.known(("case", index, "id"), "load case", name, ids)
            chosen[case] |= _checked(job, rules, ("case", index), block.options)
    return chosen


def _checked(job: Job, rules: RuleSet, block: Place, written: Mapping[str, Any]) -> dict[str, Choice]:
    checked = {}
    for key, value in written.items():
        place = (*block, "options", key)
        if (name := spelt_as(key, rules.options)) is None:
            is_misplaced = not block and key in keys_of(JobFile)
            remedy = "Move it above [options]." if is_misplaced else suggestion(key, rules.options)
            raise job.error(place, f"the rule set {rules.name} has no option {shown(key)}", remedy)
        try:
            checked[name] = _value(rules.options[name], value)
        except InputError as error:
            raise job.error(place, f"{name}: {error.cause}", error.remedy) from None
    return checked


def _value(option: Option, value: Any) -> Choice:
    if option.choices:
        return among(value, option.choices)
    if isinstance(option.default, bool):
        if not isinstance(value, bool):
            raise InputError(f"{shown(value)} is not true or false", remedy="Write it without quotes.")
        return value
    return between(value, option.limits[0], min(option.limits[1], 1e12))


def configure(job: Job, rules: RuleSet, criterion: str, choices: Mapping[str, Choice], case: str) -> RuleSet:
    try:
        return rules.configured(criterion, choices)
    except RuleInputError as error:
        raise job.error(("options",), f"the options of load case {case}: {error}") from None


def stated_choices(rules: RuleSet, cases: Sequence[PlannedCase]) -> list[str]:
    """Sentences that give every option's value in every load case."""
    ids: dict[tuple[str, str], list[str]] = {}
    for each in cases:
        ids.setdefault(("from the job", choices_text(each.choices)), []).append(each.id)
    for each in cases:
        ids.setdefault(("by default", defaults_text(each.rules, each.choices)), []).append(each.id)
    stated = []
    for (origin, text), own in ids.items():
        scope = f", in load case(s) {', '.join(own)}" if len(own) < len(cases) else ""
        stated += [f"Options of {rules.name} {origin}{scope}: {text}."] if text else []
    return stated
