"""The checks of stiffeners that lie on short edges only, for the rule books that have one."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from fepost.assess.members.checks import Checks
from fepost.assess.members.finding import Members
from fepost.assess.members.stiffeners import NetStiffeners
from fepost.model.arrays import Floats, Ints
from fepost.panels.graph import marked, max_by
from fepost.panels.stiffeners import long_edges
from fepost.rules.arrays import Table
from fepost.rules.asking import conventions
from fepost.rules.interface import PanelSet
from fepost.rules.shapes import Profile, Stiffeners

_CROSSES = 1.5  # breadths of the plate; a longer span passes the stiffeners on its long edges
_Rows = TypeVar("_Rows", bound=Table)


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
    plates = members.rectangles.take(rectangle)
    turned = replace(plates, x_axis=plates.y_axis, y_axis=plates.x_axis)
    edges = long_edges(members.model, members.panels, members.spans, turned)
    wanted = is_idle[edges.span]
    if not wanted.any():
        return checks
    span, row = edges.span[wanted], first[edges.rectangle[wanted]]

    beside, own = checks.inputs.take(row), net.take(span)
    crossing = max_by(checks.rectangle, _area(checks.inputs.stiffeners), len(members.rectangles))
    crossing = np.where(own.span > _CROSSES * beside.plates.b, crossing[checks.rectangle[row]], 0.0)
    beside = replace(beside, stiffeners=replace(own, is_transverse=True, crossing_area=crossing))
    old = len(checks.rectangle)
    rows: Ints = np.append(np.arange(old), row)
    per_row = {
        name: column[rows]
        for name, column in vars(checks).items()
        if isinstance(column, np.ndarray) and not name.startswith("linked_")
    }
    per_row["for_panel"][old:] = False
    per_row["pressure_sign"][old:] = np.where(edges.pressure_sign[wanted] < 0, -1.0, 1.0)
    return replace(
        checks,
        **per_row,
        inputs=PanelSet(
            **{name: _joined(table, vars(beside)[name]) for name, table in vars(checks.inputs).items()}
        ),
        linked_row=np.append(checks.linked_row, old + np.arange(len(row))),
        linked_span=np.append(checks.linked_span, span),
    )


def _area(bars: Stiffeners) -> Floats:
    # A bulb's head is about a quarter of its whole area.
    web = (
        bars.hw * bars.tw * np.select([bars.profile == Profile.BULB, bars.profile == Profile.U], [1.3, 2], 1)
    )
    return np.nan_to_num(web + bars.bf * bars.tf)


def _joined(first: _Rows, second: _Rows) -> _Rows:
    return replace(first, **{name: np.append(each, vars(second)[name]) for name, each in vars(first).items()})
