"""Why members and cells are not assessed."""

import numpy as np

from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons, first_reason
from fepost.job.plan import Plan
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import ColumnShape
from fepost.results.findings import EXCLUDED, NO_CHECK, forbids_pass
from fepost.rules.asking import conventions
from fepost.rules.interface import RuleSet


def panel_reasons(survey: Survey, of_steel: Ints, thickness: Floats, reasons: Reasons) -> Ints:
    """What keeps each panel from being checked in any load case."""
    patches, panels, cylinders = survey.patches, survey.panels, survey.cylinders
    of_shape = first_reason(
        reasons.adopt(panels.reason, panels.reasons), reasons.adopt(cylinders.reason, cylinders.reasons)
    )
    has_rectangle = np.bincount(panels.rectangles.panel, minlength=len(patches)) > 0
    reasons.mark(of_shape, ~has_rectangle, "shape outside the rule")
    pillars = survey.columns[0]
    in_tube = np.zeros(len(survey.spans.of_cell), bool)
    in_tube[pillars.cell[pillars.shape[pillars.member] == ColumnShape.TUBE]] = True
    of_shape[(of_shape != 0) & survey.in_panel.all(in_tube)] = reasons.code(
        f"{NO_CHECK}wall of a tubular pillar"
    )
    reason = first_reason(
        of_steel,
        *(reasons.adopt(each.panel_reason, each.reasons) for each in survey.fields),
        np.where(survey.is_replaced, 0, of_shape),
    )
    reasons.mark(reason, np.isnan(thickness), "no thickness")
    return reason


def span_reasons(
    rules: RuleSet, survey: Survey, rows: Rows, own: Ints, of_panel: Ints, reasons: Reasons
) -> Ints:
    """A stiffener is checked for the panel on each side, so one that is not assessed keeps it from a pass."""
    outline, count = survey.patches.outline, len(survey.spans)
    span = survey.spans.of_edge[outline.edge]
    panel, span = outline.patch[span >= 0], span[span >= 0]

    def beside(is_such: Bools) -> Bools:
        return np.bincount(span, is_such[panel], count) > 0

    reason = own.copy()
    is_idle = np.bincount(rows.linked_span, minlength=count) == 0
    is_blocked = np.array([forbids_pass(name) for name in reasons.names])[of_panel]
    reasons.mark(reason, beside(is_blocked), "stiffener of a panel that is not assessed")
    reasons.mark(reason, is_idle & ~beside(of_panel == 0) & beside(of_panel != 0), EXCLUDED)
    lacks_profile = survey.is_resized & (of_panel == 0)
    lacks_profile[rows.panel[rows.inputs.stiffeners.profile != 0]] = False
    reasons.mark(reason, beside(lacks_profile), "beside a resized panel to which the job gives no profile")
    reasons.mark(
        reason, is_idle & beside(survey.is_resized), f"{NO_CHECK}lumped stiffener of a resized panel"
    )
    idle = "stiffener on short edges only, or of panels that the job makes UP"
    is_waived = conventions(rules).waives_up_stiffeners
    reasons.mark(reason, is_idle, f"{NO_CHECK}{idle}" if is_waived else f"{idle}: check it by hand")
    return reason


def cell_reasons(
    model: Model,
    plan: Plan,
    survey: Survey,
    members: list[tuple[Membership, Ints, Floats]],
    reasons: Reasons,
) -> Ints:
    """Per cell, from each kind of member's cells, reasons and utilisations.

    A cell is assessed if one of its members fails, or if one is assessed and no other forbids a pass.
    """
    patches, lines = survey.patches, model.lines
    area = np.array([section.area for section in model.sections] + [np.nan])[lines.section]
    of_line = np.where(
        area < plan.finding.dummy_area,
        reasons.code(f"{NO_CHECK}dummy element"),
        reasons.code("line element that is neither a stiffener nor a pillar"),
    )
    reason = np.append(reasons.adopt(patches.shell_reason, patches.reasons), of_line)
    reasons.mark(reason, np.ones(len(reason), bool), "shell in no panel")
    reason[plan.assignments.excluded] = reasons.code(EXCLUDED)

    forbids = np.array([forbids_pass(name) for name in reasons.names])
    rank = np.zeros(len(reason), int)
    for cells, of_member, utilisation in members:
        of_entry = np.select([utilisation > 1, forbids[of_member], of_member == 0], [4, 3, 2], 1)[
            cells.member
        ]
        for level in range(1, 5):
            at = np.flatnonzero((of_entry == level) & (rank[cells.cell] < level))
            rank[cells.cell[at]], reason[cells.cell[at]] = level, of_member[cells.member[at]]
    return reason
