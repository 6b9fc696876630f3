"""A whole check: from a model to its findings."""

import numpy as np

from fepost.assess.basis import assumptions, coarse_mesh_warnings, yield_warnings
from fepost.assess.cases import select_cases
from fepost.assess.envelope import Envelope
from fepost.assess.findings import Basis, CaseRecord, Findings
from fepost.assess.membership import Membership
from fepost.assess.options import Options
from fepost.assess.panel_table import panel_table
from fepost.assess.plate_check import PlateCheck
from fepost.assess.progress import Progress
from fepost.assess.reasons import Reasons, first_reason
from fepost.assess.result_mesh import result_mesh
from fepost.assess.scantlings import panel_scantlings
from fepost.model import InputError, Model
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.structure import Shape
from fepost.panels.topology import find_patches


def assess(model: Model, options: Options, progress: Progress) -> Findings:
    """Check a model that is in N, mm and MPa."""
    deck = model.files[0] if model.files else None
    if not len(model.shells):
        raise InputError("the model has no shell elements", file=deck, remedy="Model the plating as shells.")
    cases = select_cases(model, options.cases)

    progress("Finding panels", 0, 0)
    settings, reasons = FindingSettings(), Reasons()
    patches = find_patches(model, settings)
    panels = idealise(model, patches, settings)
    members = Membership(patches.of_shell, model.geometry.area, len(patches))
    scantlings = panel_scantlings(model, members, options, reasons)
    reason = first_reason(scantlings.reason, reasons.adopt(panels.reason, panels.reasons))
    reasons.mark(reason, panels.shape == Shape.CURVED, "curved panels are not checked")
    reasons.mark(reason, panels.shape == Shape.OPENING, "panels with an opening are not checked")

    check = PlateCheck(model, patches, panels, scantlings, reason == 0, options)
    envelope = Envelope(len(patches))
    warnings = [*model.warnings, *patches.warnings, *yield_warnings(model, options)]
    warnings += coarse_mesh_warnings(model, patches, panels.rectangles)
    has_stress = False
    for position, case in enumerate(cases):
        progress("Checking load cases", position, len(cases))
        results = case.read()
        has_stress |= bool(np.isfinite(results.membrane).any())
        warnings += results.warnings
        envelope.add(position, check(results))
    if not has_stress:
        raise InputError("the results hold no shell stresses", file=deck, remedy=model.no_cases_remedy)
    # A failure stands even if another case is unknown; a pass does not.
    incomplete = np.where(envelope.values["utilisation"] > 1, -1, envelope.first_unknown_case)
    for position in np.unique(incomplete[incomplete >= 0]):
        reasons.mark(reason, incomplete == position, f"no stress in load case {cases[position].id}")

    records = tuple(CaseRecord(case.id, case.name, options.criterion or "AC-1") for case in cases)
    shell_reason = first_reason(
        reasons.adopt(patches.shell_reason, patches.reasons), np.append(reason, 0)[patches.of_shell]
    )
    line_reason = np.full(len(model.lines), reasons.code("stiffeners and pillars are not checked"))
    return Findings(
        mesh=result_mesh(model, patches, np.append(shell_reason, line_reason), reasons.names),
        panels=panel_table(
            model,
            patches,
            panels,
            members,
            scantlings,
            check,
            envelope,
            records,
            reasons.texts(reason),
            options.method or "B",
        ),
        basis=Basis(
            solver=model.solver,
            files=tuple(map(str, model.files)),
            units=model.units.name if model.units else "mm-N",
            rules=check.profile.name,
            rules_title=check.profile.title,
            cases=records,
            assumptions=tuple(assumptions(model, options)),
            warnings=tuple(dict.fromkeys(warnings)),
        ),
    )
