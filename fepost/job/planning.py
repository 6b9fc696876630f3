"""The making of a `Plan` from the options, the job and a model."""

from collections.abc import Iterator
from dataclasses import replace

from fepost.job import record
from fepost.job.assigning import assign
from fepost.job.blocks import general_settings, other_blocks
from fepost.job.boundaries import boundaries
from fepost.job.choices import stated_choices
from fepost.job.loading import plan_cases
from fepost.job.options import Options, choice
from fepost.job.plan import Plan, SizingSettings, Waiver
from fepost.job.reading import Job
from fepost.job.rule_choice import legacy_warnings, named_rules
from fepost.job.selection import Selector
from fepost.model import Model
from fepost.panels.fineness import MeshLimits
from fepost.panels.settings import FindingSettings
from fepost.rules.asking import conventions
from fepost.rules.interface import RuleSet
from fepost.rules.registry import DEFAULT, rule_set_names


def plan_check(model: Model, options: Options, job: Job) -> Plan:
    """All that the check of `model` (in mm and MPa) is told. The options override the job."""
    name = options.rules or job.keys.rules
    rules = named_rules(DEFAULT if name is None else choice("--rules", name, rule_set_names()))
    finding = FindingSettings(**job.keys.finding.model_dump())
    selector = Selector(model, job, finding.merge_distance)
    given, blocks, of_blocks = assign(selector, options, rules)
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
        assumptions=(*record.assumptions(model, given, rules, under_default), *stated_choices(rules, cases)),
        warnings=(
            *legacy_warnings(rules),
            *record.idle_keys(job, options, rules),
            *record.doubts(model, given, options),
            *of_blocks,
            *of_boundaries,
            *of_cases,
        ),
        settings=tuple(record.settings(job, options, [len(each.cells) for each in blocks])),
        mesh_limits=_mesh_limits(job, rules),
        eigenvalue=options.eigenvalue or job.keys.eigenvalue or "auto",
        cases_are_chosen=bool(options.cases or job.keys.cases),
        waivers=tuple(_waivers(selector)),
        blocks=(*blocks, *other_blocks(selector, cases)),
        general=tuple(general_settings(selector, options)),
        job_file=job.file,
        job_text=job.text,
        sizing=SizingSettings(
            enabled=job.keys.sizing.enabled,
            catalogue=tuple(job.keys.sizing.catalogue or ()),
            limit=job.keys.sizing.limit,
        ),
    )


def _mesh_limits(job: Job, rules: RuleSet) -> MeshLimits:
    usual = MeshLimits(aspect_ratio=conventions(rules).element_aspect_ratio or MeshLimits.aspect_ratio)
    return replace(usual, **job.keys.mesh_check.model_dump(exclude_unset=True))


def _waivers(selector: Selector) -> Iterator[Waiver]:
    for index, block in enumerate(selector.job.keys.waive):
        cells = selector.cells(block, ("waive", index)) if block.selectors() else None
        yield from (Waiver(name, block.reason, cells) for name in block.id)
