"""A whole check: from a model to its findings."""

from dataclasses import asdict, replace

import numpy as np

from fepost.assess.buckling.panel_check import RowCheck
from fepost.assess.buckling.pillar_check import ColumnCheck
from fepost.assess.buckling.stream import Stream
from fepost.assess.members.checks import build_rows
from fepost.assess.members.finding import survey
from fepost.assess.members.reasons import Reasons
from fepost.assess.members.rectangles import list_plates
from fepost.assess.members.scantlings import cell_steel
from fepost.assess.members.stiffening import stiffening
from fepost.assess.screening.mesh import check_mesh
from fepost.assess.screening.stress import StressScreen
from fepost.assess.sizing.proposals import Checked, with_sizing
from fepost.assess.tables.basis import basis, input_files
from fepost.assess.tables.coverage import cell_reasons, panel_reasons, span_reasons
from fepost.assess.tables.member_tables import Tables
from fepost.assess.tables.result_mesh import result_mesh
from fepost.assess.tables.slenderness import slenderness_table
from fepost.assess.tables.working import working
from fepost.job.plan import Plan
from fepost.model import InputError, Model
from fepost.model.arrays import Ints
from fepost.results.findings import CaseRecord, Findings
from fepost.results.lookup import pick
from fepost.results.utilisation import worst_rows
from fepost.system.checksums import checksums_of
from fepost.system.heap import release_heap
from fepost.system.progress import Progress
from fepost.system.workers import default_jobs


def assess(model: Model, plan: Plan, progress: Progress, jobs: int | None = None) -> Findings:
    """Check a model that is in N, mm and MPa, with its load cases on `jobs` threads."""
    with checksums_of(input_files(model, plan)) as checksums:
        findings, checked = _findings(model, plan, progress, jobs or default_jobs(len(model.shells)))
        release_heap()
        progress("Sizing", 0, 0)
        findings = with_sizing(findings, checked)
        return replace(findings, basis=replace(findings.basis, checksums=checksums.result()))


def _findings(model: Model, plan: Plan, progress: Progress, jobs: int) -> tuple[Findings, Checked]:
    deck = model.files[0] if model.files else None
    if not len(model.shells):
        raise InputError("the model has no shell elements", file=deck, remedy="Model the plating as shells.")
    release_heap()
    reasons = Reasons()
    steel, thickness = cell_steel(model, plan.assignments, reasons)

    progress("Finding panels", 0, 0)
    found = survey(model, plan)
    plates = list_plates(found)
    panel_steel, panel_thickness = steel.of(found.in_panel, reasons), thickness.of(found.in_panel)
    of_panel = panel_reasons(found, panel_steel.reason, panel_thickness.net, reasons)
    pairs = stiffening(model, plan, found, plates, steel, reasons)
    rows = build_rows(model, plan, found, plates, pairs, replace(panel_steel, reason=of_panel), thickness)
    of_span = span_reasons(plan.rules, found, rows, pairs.span_reason, of_panel, reasons)
    columns = ColumnCheck(model, plan, found, steel, reasons)

    screen = StressScreen(len(model.shells), steel, plan.assignments, [each.rules for each in plan.cases])
    stream = Stream(found, rows, RowCheck(plates, rows), columns, screen)
    release_heap()
    stream.run(plan.cases, progress, jobs)
    release_heap()
    if not stream.has_stress:
        raise InputError("the results hold no shell stresses", file=deck, remedy=model.no_cases_remedy)

    progress("Gathering results", 0, 0)
    cases = tuple(
        CaseRecord(each.case.id, each.case.name, each.criterion, dict(each.choices)) for each in plan.cases
    )
    members = (
        (found.in_panel, of_panel, stream.panels),
        (found.in_span, of_span, stream.spans),
        (columns.members, columns.reason, stream.columns),
    )
    for _, reason, envelope in members:
        envelope.conclude(reason, reasons, cases, plan.rules.name)
    of_cell = cell_reasons(
        model, plan, found, [(*each[:2], each[2].utilisation) for each in members], reasons
    )
    positions = {
        "panel": np.append(found.patches.of_shell, np.full(len(model.lines), -1)),
        "stiffener": found.spans.of_cell,
        "pillar": _worst_column(columns, stream, len(of_cell)),
    }
    tables = Tables(model, found, plates, rows, cases, plan.rules)
    panels = tables.panels(stream.panels, reasons.texts(of_panel), panel_steel, panel_thickness)
    stiffeners = tables.stiffeners(stream.spans, reasons.texts(of_span), pairs.stiffeners)
    pillars = tables.pillars(stream.columns, reasons.texts(columns.reason), columns)
    stresses, of_screen = screen.conclude()
    findings = Findings(
        mesh=result_mesh(model, found.patches, positions, of_cell, reasons.names),
        panels=panels,
        stiffeners=stiffeners,
        pillars=pillars,
        slenderness=slenderness_table(plan.rules, panels, stiffeners, pillars),
        cells=stresses | check_mesh(model, plan, found),
        mesh_limits=asdict(plan.mesh_limits),
        basis=basis(model, plan, found, rows, columns.members, cases, of_screen + stream.warnings),
        working=working(found, plates, rows, columns, stream),
    )
    return findings, Checked(model, plan, found, pairs, rows, steel, panel_steel, thickness)


def _worst_column(columns: ColumnCheck, stream: Stream, cell_count: int) -> Ints:
    cells = columns.members
    return pick(cells.member, worst_rows(cells.cell, stream.columns.utilisation[cells.member], cell_count))
