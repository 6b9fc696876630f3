"""Resolves the options and the job against one model."""

from dataclasses import replace

from fepost.assess.job import record
from fepost.assess.job.assigning import assign
from fepost.assess.job.boundaries import boundaries
from fepost.assess.job.loading import plan_cases
from fepost.assess.job.reading import Job
from fepost.assess.job.selection import Selector
from fepost.assess.options import Options, choice
from fepost.assess.plan import Plan
from fepost.model import Model
from fepost.panels.settings import FindingSettings
from fepost.rules.registry import rule_set, rule_set_names


def plan_check(model: Model, options: Options, job: Job) -> Plan:
    """All that the check of `model` (in mm and MPa) is told. The options override the job."""
    names = rule_set_names()
    rules = rule_set(choice("--rules", options.rules or job.keys.rules or names[0], names))
    finding = replace(FindingSettings(), **job.keys.finding.model_dump(exclude_none=True))
    selector = Selector(model, job, finding.merge_distance)
    given, counts, of_blocks = assign(selector, options, rules.name)
    region, edges, of_boundaries = boundaries(selector)
    cases, defaulted, of_cases = plan_cases(selector, options, rules)
    under_default = None if not defaulted else "" if len(defaulted) == len(cases) else ", ".join(defaulted)
    return Plan(
        rules=rules,
        finding=finding,
        assignments=given,
        region=region,
        boundary_edges=edges,
        cases=cases,
        assumptions=tuple(record.assumptions(model, given, next(iter(rules.criteria)), under_default)),
        warnings=(*record.doubts(model, given, options), *of_blocks, *of_boundaries, *of_cases),
        settings=tuple(record.settings(job, options, counts)),
        job_file=job.file,
        job_text=job.text,
    )
