"""The checks of stiffeners that lie on short edges only, for the rule books that have one."""

from dataclasses import replace

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.stiffeners import NetStiffeners
from fepost.model.arrays import Floats
from fepost.panels.graph import marked, max_by
from fepost.panels.stiffeners.sides import long_edges, turned
from fepost.rules.asking import conventions
from fepost.rules.shapes import Profile, Stiffeners

_CROSSES = 1.5  # breadths of the plate; a longer span passes the stiffeners on its long edges


def with_transverse_stiffeners(members: Members, checks: Checks, stiffeners: NetStiffeners) -> Checks:
    """`checks`, with a row for each panel beside a stiffener that has none yet."""
    if not conventions(members.plan.rules).checks_transverse_stiffeners:
        return checks
    net, count = stiffeners.inputs, len(members.spans)
    is_idle = ~marked(count, checks.linked_span) & (stiffeners.span_scantlings.reason == 0)
    is_idle &= net.profile[:count] != Profile.U
    if not is_idle.any():
        return checks
    # A stand-in need not reach the panel's edges, so only its own rectangles serve.
    rectangle, first = np.unique(checks.rectangle, return_index=True)
    is_own = members.is_own[rectangle] & ~members.is_replaced[checks.panel[first]]
    rectangle, first = rectangle[is_own], first[is_own]
    edges = long_edges(
        members.model, members.panels, members.spans, turned(members.rectangles.take(rectangle))
    )
    wanted = is_idle[edges.span]
    if not wanted.any():
        return checks
    span, row = edges.span[wanted], first[edges.rectangle[wanted]]

    beside, own = checks.inputs.take(row), net.take(span)
    crossing = max_by(checks.rectangle, _area(checks.inputs.stiffeners), len(members.rectangles))
    crossing = np.where(own.span > _CROSSES * beside.plates.b, crossing[checks.rectangle[row]], 0.0)
    beside = replace(beside, stiffeners=replace(own, is_transverse=True, crossing_area=crossing))
    return checks.extended(
        beside,
        span,
        **{name: vars(checks)[name][row] for name in ("rectangle", "panel", "kind", "t_gross")},
        pressure_sign=np.where(edges.pressure_sign[wanted] < 0, -1.0, 1.0),
    )


def _area(bars: Stiffeners) -> Floats:
    # A bulb's head is about a quarter of its whole area.
    web = (
        bars.hw * bars.tw * np.select([bars.profile == Profile.BULB, bars.profile == Profile.U], [1.3, 2], 1)
    )
    return np.nan_to_num(web + bars.bf * bars.tf)
