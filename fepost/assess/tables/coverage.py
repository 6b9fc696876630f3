"""Why cells are not assessed."""

import numpy as np

from fepost.assess.members.finding import Members
from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons
from fepost.model.arrays import Floats, Ints
from fepost.results.findings import EXCLUDED, NO_CHECK, needs_check

DUMMY = f"{NO_CHECK}dummy element"


def cell_reasons(members: Members, kinds: list[tuple[Membership, Ints, Floats]], reasons: Reasons) -> Ints:
    """Per cell, from each kind of member's cells, reasons and utilisations.

    A cell is assessed if one of its members fails, or if one is assessed and no other forbids a pass.
    """
    model, plan, panels = members.model, members.plan, members.panels
    area = np.array([section.area for section in model.sections] + [np.nan])[model.lines.section]
    of_line = np.where(
        area < plan.finding.dummy_area,
        reasons.code(DUMMY),
        reasons.code("line element that is neither a stiffener nor a pillar"),
    )
    reason = np.append(reasons.adopt(panels.shell_reason, panels.reasons), of_line)
    reasons.mark(reason, np.ones(len(reason), bool), "shell in no panel")
    reason[plan.assignments.excluded] = reasons.code(EXCLUDED)

    forbids = np.array([needs_check(name) for name in reasons.names])
    rank = np.zeros(len(reason), int)
    for cells, of_member, utilisation in kinds:
        of_entry = np.select([utilisation > 1, forbids[of_member], of_member == 0], [4, 3, 2], 1)[
            cells.member
        ]
        for level in range(1, 5):
            at = np.flatnonzero((of_entry == level) & (rank[cells.cell] < level))
            rank[cells.cell[at]], reason[cells.cell[at]] = level, of_member[cells.member[at]]
    return reason
