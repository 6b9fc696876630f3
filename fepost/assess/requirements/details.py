"""The sizes of brackets, face plates and web stiffeners, as further columns of the members' tables."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.members.subject import Subject
from fepost.job.plan import Structure
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.details import (
    find_brackets,
    find_flange_gaps,
    find_flanges,
    find_rings,
    find_web_stiffeners,
    tripping_spans,
)
from fepost.panels.details.brackets import Brackets
from fepost.panels.details.face_plates import FlangeGaps
from fepost.panels.details.flanges import Flanges
from fepost.panels.graph import argmax_by, marked, total_by
from fepost.panels.members import Part, Profile, Role
from fepost.panels.stiffeners.joints import Joints
from fepost.results.findings import Table
from fepost.rules.asking import conventions

_Columns = dict[str, NDArray[Any]]


def with_details(tables: dict[str, Table], subject: Subject) -> dict[str, Table]:
    """`tables` with the columns that the limits on these details need, if the rule book has such."""
    members = subject.members
    if (shortest := conventions(members.plan.rules).free_flange_length) is None:
        return tables
    panels, spans, part = members.panels, members.spans, members.part
    joints, outline = Joints(members.model, panels), panels.outline
    flanges = find_flanges(joints, spans, part)
    brackets = find_brackets(joints, flanges, part)
    # An opening's rim has an edge stiffener, but the inside of a ring frame a face plate.
    is_web = (part == Part.WEB)[outline.patch] & (outline.is_outer | members.lengths.is_cut[outline.patch])
    is_web &= ~marked(len(panels), brackets.panel[~brackets.is_part_of_web])[outline.patch]
    # A column's flanges need no tripping brackets: its own check has the torsional modes.
    is_web &= ~marked(len(spans.of_cell), members.in_pillar.cell)[outline.shell]
    gaps = find_flange_gaps(joints, spans, flanges, is_web, part, shortest)
    of_outstands, of_bars = _face_plates(subject, flanges, gaps, brackets)
    holders = np.append(gaps.holders, tripping_spans(joints, spans)[1])
    columns = {
        "panel": of_outstands | _brackets(subject, brackets, holders) | _rings(subject, joints, flanges),
        "stiffener": _with_beam_girders(subject, of_bars) | _web_stiffeners(subject, joints),
    }

    def of_rows(kind: str, column: NDArray[Any]) -> NDArray[Any]:
        """In the table's order. The stiffeners that only the job gives have no details."""
        return np.append(column, _nothing(column))[np.minimum(tables[kind][kind] - 1, len(column))]

    return tables | {
        kind: {**tables[kind], **{name: of_rows(kind, column) for name, column in more.items()}}
        for kind, more in columns.items()
    }


def _nothing(column: NDArray[Any]) -> Any:
    return False if column.dtype == bool else np.nan


def _spread(count: int, member: Ints, **columns: NDArray[Any]) -> _Columns:
    """Columns over all members, from the values of some."""
    whole = {name: np.full(count, _nothing(values)) for name, values in columns.items()}
    for name, values in columns.items():
        whole[name][member] = values
    return whole


def _brackets(subject: Subject, found: Brackets, holders: Ints) -> _Columns:
    members = subject.members
    is_named = members.structure[found.panel] == Structure.BRACKET
    # The toe of a web, under its face plate, is a panel of that web.
    kept = is_named | ~(found.is_part_of_web & found.is_stiffened)
    return _spread(
        len(members.panels),
        found.panel[kept],
        bracket_edge=found.edge_length[kept],
        bracket_depth=found.depth[kept],
        bracket_stiffener=found.stiffener[kept],
        bracket_is_stiffened=found.is_stiffened[kept],
        bracket_is_tripping=np.isin(found.panel[kept], holders),
        bracket_is_certain=(is_named | ~found.is_part_of_web)[kept],
        net_thickness=subject.panels.t_net[found.panel[kept]],
    )


def _rings(subject: Subject, joints: Joints, flanges: Flanges) -> _Columns:
    members = subject.members
    rings = find_rings(joints, members.panels, members.spans, flanges, members.openings.rectangles.panel)
    worst = _highest(rings.panel, np.nan_to_num(rings.longer / rings.height), len(members.panels))
    return _spread(
        len(members.panels),
        rings.panel[worst],
        opening_length=rings.longer[worst],
        opening_breadth=rings.shorter[worst],
        opening_stiffener=rings.height[worst],
    )


def _highest(member: Ints, values: Floats, count: int) -> Ints:
    """For each member that has rows, the one with the highest value."""
    row = argmax_by(member, values, count)
    return row[row >= 0]


def _face_plates(
    subject: Subject, flanges: Flanges, gaps: FlangeGaps, brackets: Brackets
) -> tuple[_Columns, _Columns]:
    """The longest gap of each flange panel, and of each span. Sizes are means over that gap."""
    members, steel, count = subject.members, subject.panels, len(gaps.length)
    net = subject.stiffeners.inputs.take(flanges.span)
    area = total_by(
        flanges.of_outstand, flanges.outstand_breadth * steel.t_net[flanges.outstand], len(flanges)
    )
    area = np.where(flanges.span < 0, area, net.hw * net.tw + np.nan_to_num(net.bf * net.tf))
    sides = np.bincount(flanges.of_outstand, minlength=len(flanges))
    web, on = members.panels.outline.patch[flanges.row], np.flatnonzero(gaps.of_flange >= 0)

    separate = brackets.panel[~brackets.is_part_of_web]

    def mean(values: Floats | Bools) -> Floats:
        gap, length = gaps.of_flange[on], flanges.length[on]
        return total_by(gap, values[on] * length, count) / total_by(gap, length, count)

    of_gap: _Columns = {
        "flange_gap": gaps.length,
        "flange_gap_is_certain": marked(count, gaps.holder_gap[np.isin(gaps.holders, separate)]),
        "flange_breadth": mean(flanges.breadth),
        "flange_area": mean(area),
        "flange_is_symmetric": mean(sides > 1) > 0.5,
        "flange_is_one_sided": mean(sides == 1) > 0.5,
        "girder_depth": gaps.web_depth,
        "girder_web_area": gaps.web_depth * mean(steel.t_net[web]),
        "girder_yield": mean(steel.yield_stress[web]),
    }

    def of_members(member: Ints, gap: Ints, given: Floats) -> _Columns:
        member, gap = member[(member >= 0) & (gap >= 0)], gap[(member >= 0) & (gap >= 0)]
        at = _highest(member, gaps.length[gap], len(given))
        columns = _spread(len(given), member[at], **{name: each[gap[at]] for name, each in of_gap.items()})
        return _with_gap_of_job(columns, given)

    given = members.plan.assignments.tripping_span
    return (
        of_members(flanges.outstand, gaps.of_flange[flanges.of_outstand], members.in_panel.highest(given)),
        of_members(flanges.span, gaps.of_flange, members.in_span.highest(given)),
    )


def _with_gap_of_job(columns: _Columns, given: Floats) -> _Columns:
    is_given = ~np.isnan(given + columns["flange_gap"])
    return columns | {
        "flange_gap": np.where(is_given, given, columns["flange_gap"]),
        "flange_gap_is_certain": columns["flange_gap_is_certain"] | is_given,
    }


def _with_beam_girders(subject: Subject, columns: _Columns) -> _Columns:
    """A girder of beams shows no brackets, so its gap is its span."""
    members, spans = subject.members, subject.members.spans
    has_flange = np.isin(spans.profiles.kind, (Profile.ANGLE, Profile.TEE))
    at = np.flatnonzero((spans.role == Role.GIRDER) & has_flange)
    net = subject.stiffeners.inputs.take(at)
    of_girders = {
        "flange_gap": spans.length[at],
        "flange_breadth": net.bf,
        "flange_area": net.bf * net.tf,
        "flange_is_symmetric": spans.profiles.kind[at] == Profile.TEE,
        "flange_is_one_sided": spans.profiles.kind[at] == Profile.ANGLE,
        "girder_depth": net.hw,
        "girder_web_area": net.hw * net.tw,
        "girder_yield": net.yield_stress,
    }
    for name, values in of_girders.items():
        columns[name][at] = values
    return _with_gap_of_job(columns, members.in_span.highest(members.plan.assignments.tripping_span))


def _web_stiffeners(subject: Subject, joints: Joints) -> _Columns:
    members = subject.members
    found = find_web_stiffeners(joints, members.panels, members.spans, members.part)
    return _spread(
        len(members.spans),
        found.span,
        web_spacing=found.spacing,
        web_length=subject.stiffeners.inputs.span[found.span],
        web_bay=found.bay,
        web_runs_along=found.is_along,
        web_runs_across=found.is_across,
        web_thickness=subject.panels.t_net[found.panel],
        web_yield=subject.panels.yield_stress[found.panel],
    )
