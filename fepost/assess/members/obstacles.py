"""What keeps a panel or a stiffener from being checked, whatever the load."""

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.reasons import Reasons, first_reason
from fepost.assess.members.scantlings import Scantlings
from fepost.model.arrays import Bools, Ints
from fepost.panels.members import PillarShape
from fepost.results.findings import EXCLUDED, NO_CHECK, needs_check
from fepost.rules.asking import conventions

TUBE_WALL = f"{NO_CHECK}wall of a tubular pillar"
LUMPED = f"{NO_CHECK}lumped stiffener of a resized panel"


def panel_reasons(members: Members, steel: Scantlings, reasons: Reasons) -> Ints:
    """What keeps each panel from being checked in any load case."""
    panels, cylinders = members.panels, members.cylinders
    of_shape = first_reason(
        reasons.adopt(panels.shape_reason, panels.reasons), reasons.adopt(cylinders.reason, cylinders.reasons)
    )
    has_rectangle = np.bincount(panels.rectangles.panel, minlength=len(panels)) > 0
    reasons.mark(of_shape, ~has_rectangle, "shape outside the rule")
    pillars = members.pillars
    in_tube = np.zeros(len(members.spans.of_cell), bool)
    in_tube[pillars.cell[pillars.shape[pillars.member] == PillarShape.TUBE]] = True
    of_shape[(of_shape != 0) & members.in_panel.all(in_tube)] = reasons.code(TUBE_WALL)
    reason = first_reason(
        steel.reason,
        *(reasons.adopt(each.panel_reason, each.reasons) for each in members.stand_ins),
        np.where(members.is_replaced, 0, of_shape),
    )
    reasons.mark(reason, np.isnan(steel.t_net), "no thickness")
    return reason


def span_reasons(members: Members, checks: Checks, own: Ints, of_panel: Ints, reasons: Reasons) -> Ints:
    """A stiffener is checked for the panel on each side, so one that is not assessed keeps it from a pass."""
    outline, count = members.panels.outline, len(members.spans)
    span = members.spans.of_edge[outline.edge]
    panel, span = outline.patch[span >= 0], span[span >= 0]

    def beside(is_such: Bools) -> Bools:
        return np.bincount(span, is_such[panel], count) > 0

    reason = own.copy()
    is_idle = np.bincount(checks.linked_span, minlength=count) == 0
    is_blocked = np.array([needs_check(name) for name in reasons.names])[of_panel]
    reasons.mark(reason, beside(is_blocked), "stiffener of a panel that is not assessed")
    reasons.mark(reason, is_idle & ~beside(of_panel == 0) & beside(of_panel != 0), EXCLUDED)
    lacks_profile = members.is_resized & (of_panel == 0)
    lacks_profile[checks.panel[checks.inputs.stiffeners.profile != 0]] = False
    reasons.mark(reason, beside(lacks_profile), "beside a resized panel to which the job gives no profile")
    reasons.mark(reason, is_idle & beside(members.is_resized), LUMPED)
    idle = "stiffener on short edges only, or of UP webs and panels that the job makes UP"
    is_waived = conventions(members.plan.rules).waives_up_stiffeners
    reasons.mark(reason, is_idle, f"{NO_CHECK}{idle}" if is_waived else f"{idle}: check it by hand")
    return reason
