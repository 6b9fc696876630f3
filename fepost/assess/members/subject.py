"""The structure made ready for the rule set: all that no load case changes."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.assess.members.checks import Checks, pair_with_stiffeners
from fepost.assess.members.finding import Members, find_members
from fepost.assess.members.obstacles import panel_reasons, span_reasons
from fepost.assess.members.outlines import Outlines, Use, true_outlines, with_shapeless
from fepost.assess.members.pillars import NetPillars, net_pillars
from fepost.assess.members.reasons import Reasons
from fepost.assess.members.scantlings import Scantlings, cell_scantlings
from fepost.assess.members.stiffeners import NetStiffeners, net_stiffeners
from fepost.assess.members.transverse import with_transverse_stiffeners
from fepost.assess.members.walls import Walls, beam_walls, with_walls
from fepost.job.plan import Plan
from fepost.model import Model
from fepost.model.arrays import Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class Subject:
    """What is assessed: the members, their net scantlings, and the checks that are due."""

    members: Members
    cells: Scantlings
    panels: Scantlings
    stiffeners: NetStiffeners
    walls: Walls
    pillars: NetPillars
    checks: Checks
    outlines: Outlines | None  # for the eigenvalue check, unless that is off
    reason: dict[str, Ints]  # by kind of member, why each cannot be checked: a code of `reasons`
    reasons: Reasons


def prepare_subject(model: Model, plan: Plan) -> Subject:
    """Find the members, take the corrosion off them, and list their checks."""
    reasons = Reasons()
    cells = cell_scantlings(model, plan.assignments, reasons)
    members = find_members(model, plan)
    panels = cells.of(members.in_panel, reasons)
    panels = replace(panels, reason=panel_reasons(members, panels, reasons))
    by_rule = panels.reason
    if outlines := true_outlines(members, by_rule, reasons):
        members = with_shapeless(members, outlines)
        panels = replace(panels, reason=np.where(outlines.use == Use.ALONE, 0, by_rule))
    stiffeners = net_stiffeners(members, cells, reasons)
    checks = pair_with_stiffeners(members, cells, panels, stiffeners)
    checks = with_transverse_stiffeners(members, checks, stiffeners)
    of_span = span_reasons(members, checks, stiffeners.span_scantlings.reason, by_rule, reasons)
    walls = beam_walls(members, cells, stiffeners, reasons)
    of_span[walls.span] = 0
    checks = with_walls(checks, walls, len(members.rectangles))
    members = replace(members, walls=(walls.stand_ins,))
    pillars = net_pillars(members, cells, reasons)
    return Subject(
        members=members,
        cells=cells,
        panels=panels,
        stiffeners=stiffeners,
        walls=walls,
        pillars=pillars,
        checks=checks,
        outlines=outlines,
        reason={"panel": panels.reason, "stiffener": of_span, "pillar": pillars.reason},
        reasons=reasons,
    )
