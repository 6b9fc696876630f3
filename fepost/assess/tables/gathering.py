"""Gathers the outcome of all load cases into `Findings`."""

from dataclasses import asdict

import numpy as np

from fepost.assess.buckling.stream import Outcome
from fepost.assess.loads.net_stresses import stress_scales
from fepost.assess.members.subject import Subject
from fepost.assess.screening.mesh import check_mesh
from fepost.assess.screening.stress import StressScreen
from fepost.assess.tables.basis import record_basis
from fepost.assess.tables.coverage import cell_reasons
from fepost.assess.tables.member_tables import MemberTables
from fepost.assess.tables.result_mesh import result_mesh
from fepost.assess.tables.working import record_working
from fepost.model.arrays import Bools
from fepost.results.account import Account
from fepost.results.findings import NO_CHECK, WITHHELD, CaseRecord, Findings
from fepost.results.lookup import pick
from fepost.results.utilisation import worst_rows


def gather_findings(
    subject: Subject, outcome: Outcome, screen: StressScreen, withheld: dict[str, dict[str, Bools]]
) -> Findings:
    """The tables and the mesh of results, with their basis and working.

    `withheld` has, by the id of an open entry and by kind, the members that may fail but not pass.
    """
    members, checks, reasons, worst = subject.members, subject.checks, subject.reasons, outcome.worst
    model, plan = members.model, members.plan
    cases = tuple(CaseRecord(each.id, each.name, each.criterion, dict(each.choices)) for each in plan.cases)
    cells = {"panel": members.in_panel, "stiffener": members.in_span, "pillar": members.in_pillar}
    reason = {kind: each.copy() for kind, each in subject.reason.items()}
    has_no_check = np.flatnonzero([name.startswith(NO_CHECK) for name in reasons.names])
    for name, kinds in withheld.items():
        for kind, chosen in kinds.items():
            reason[kind][chosen & np.isin(reason[kind], has_no_check)] = 0
            reasons.mark(reason[kind], chosen, WITHHELD + name)
    for kind, envelope in worst.items():
        envelope.conclude(reason[kind], reasons, cases, plan.rules.name)
    of_cell = cell_reasons(members, [(cells[k], reason[k], worst[k].utilisation) for k in worst], reasons)
    pillar, cell = members.in_pillar.member, members.in_pillar.cell
    positions = {
        "panel": np.append(members.panels.of_shell, np.full(len(model.lines), -1)),
        "stiffener": members.spans.of_cell,
        "pillar": pick(pillar, worst_rows(cell, worst["pillar"].utilisation[pillar], len(of_cell))),
    }
    tables, text = (
        MemberTables(members, checks, cases, stress_scales(subject)),
        {k: reasons.texts(reason[k]) for k in reason},
    )
    panels = tables.panels(worst["panel"], text["panel"], subject.panels, outcome.by_rule)
    stiffeners = tables.stiffeners(worst["stiffener"], text["stiffener"], subject.stiffeners.inputs)
    pillars = tables.pillars(worst["pillar"], text["pillar"], subject.pillars)
    stresses, of_screen = screen.conclude()
    return Findings(
        mesh=result_mesh(model, members.panels, positions, of_cell, reasons.names),
        panels=panels,
        stiffeners=stiffeners,
        pillars=pillars,
        cells=stresses | check_mesh(members),
        mesh_limits=asdict(plan.mesh_limits),
        basis=record_basis(subject, cases, of_screen + outcome.warnings),
        working=record_working(members, checks, subject.pillars, outcome),
        account=Account.pending(len(of_cell)),
    )
