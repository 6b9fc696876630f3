"""Draws up the account of a run from all its parts."""

from dataclasses import replace

from fepost.assess.account.cases import case_entries, silent_files, unloaded_warnings
from fepost.assess.account.doubts.watch import Watch
from fepost.assess.account.elements import enter_elements
from fepost.assess.account.facts import Judged
from fepost.assess.account.job_blocks import Reach, enter_blocks
from fepost.assess.account.job_values import enter_values
from fepost.assess.account.ledger import Ledger
from fepost.assess.buckling.stream import Outcome
from fepost.assess.members.subject import Subject
from fepost.assess.requirements.ruling import Ruling, with_unmet
from fepost.job.record import as_checked
from fepost.model.arrays import Ints
from fepost.results.account import Entry
from fepost.results.findings import WITHHELD, Findings


def with_account(
    findings: Findings,
    subject: Subject,
    outcome: Outcome,
    facts: list[Judged],
    rulings: list[Ruling],
    bounded: list[tuple[Entry, Ints]],
    watch: Watch,
) -> Findings:
    """`findings` with their account, which decides the verdict."""
    members, mesh, ledger = subject.members, findings.mesh, Ledger(len(findings.mesh))
    spoken_of = {each.subject for each in facts}
    for entry in (
        *case_entries(members, outcome),
        *silent_files(members, spoken_of),
        *(each.entry for each in rulings),
    ):
        ledger.enter(entry)
    for each in facts:
        reason = WITHHELD + each.entry.id
        ledger.enter(
            each.entry, mesh.reason == mesh.reasons.index(reason) if reason in mesh.reasons else None
        )
    for entry, cells in bounded:
        ledger.enter(entry, cells[mesh.reason[cells] != 0])
    enter_elements(ledger, members.model, mesh, *watch.compression())
    reach = Reach(subject)
    enter_blocks(ledger, reach)
    enter_values(ledger, reach)
    account = ledger.close(members.plan.waivers)
    warnings = (*ledger.warnings, *unloaded_warnings(members, outcome), *findings.basis.warnings)
    assumed = as_checked(
        findings.basis.assumptions,
        members.model,
        members.plan.assignments,
        reach.is_checked,
        members.plan.rules,
    )
    basis = replace(findings.basis, warnings=warnings, assumptions=assumed)
    return with_unmet(replace(findings, account=account, basis=basis), rulings)
