"""A whole check: from a model to its findings."""

from dataclasses import replace

import numpy as np

from fepost.assess.account.bounded import judge_doubts
from fepost.assess.account.doubts.eigenvalues import after_eigenvalues
from fepost.assess.account.doubts.watch import Watch
from fepost.assess.account.drawing_up import with_account
from fepost.assess.account.facts import judge_facts
from fepost.assess.buckling.stream import check_cases
from fepost.assess.loads.lateral import with_lateral_loads
from fepost.assess.loads.net_stresses import stress_scales, with_net_stresses
from fepost.assess.members.subject import prepare_subject
from fepost.assess.requirements.judging import judge_requirements
from fepost.assess.screening.stress import StressScreen
from fepost.assess.sizing.proposals import with_sizing
from fepost.assess.tables.basis import input_files
from fepost.assess.tables.gathering import gather_findings
from fepost.job.plan import Plan
from fepost.model import InputError, Model
from fepost.results.findings import Findings
from fepost.system.checksums import checksums_of
from fepost.system.progress import Progress
from fepost.system.workers import default_jobs


def assess(model: Model, plan: Plan, progress: Progress, jobs: int | None = None) -> Findings:
    """Check a model that is in N, mm and MPa, with its load cases on `jobs` threads."""
    deck, shells = model.files[0] if model.files else None, len(model.shells)
    if not shells:
        raise InputError("the model has no shell elements", file=deck, remedy="Model the plating as shells.")
    with checksums_of(input_files(model, plan)) as checksums:
        progress("Finding panels", 0, 0)
        subject = prepare_subject(model, plan)
        screen = StressScreen(shells, subject.cells, plan.assignments, [each.rules for each in plan.cases])

        solved = with_lateral_loads(subject, lambda case: case.read())
        solved = with_net_stresses(stress_scales(subject), solved)
        watch = Watch(subject)
        outcome = check_cases(subject, solved, screen, watch.add, progress, jobs or default_jobs(shells))
        if np.isnan(outcome.peak_stress).all():
            raise InputError("the results hold no shell stresses", file=deck, remedy=model.no_cases_remedy)

        progress("Gathering results", 0, 0)
        doubts = after_eigenvalues(watch.doubts(), subject.outlines, outcome.uncertain)
        doubted, bounded = judge_doubts(subject, outcome, doubts)
        facts = judge_facts(subject, outcome) + doubted
        findings = gather_findings(subject, outcome, screen, {each.entry.id: each.withheld for each in facts})
        findings, rulings = judge_requirements(findings, subject, outcome)
        findings = with_account(findings, subject, outcome, facts, rulings, bounded, watch)
        eigen = outcome.eigen
        del outcome, screen, solved, watch

        progress("Sizing", 0, 0)
        findings = with_sizing(findings, subject, eigen)
        return replace(findings, basis=replace(findings.basis, checksums=checksums.result()))
