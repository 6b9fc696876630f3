"""Pillars made of beams, bars and rods that follow no shell edge."""

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, norm, unit
from fepost.panels.cuts import highest
from fepost.panels.graph import argmax_by, marked, max_by, sum_by
from fepost.panels.members import PillarLengths, PillarShape
from fepost.panels.pillars.chains import find_chains, run_on_along_plating, segment_lengths
from fepost.panels.pillars.holds import Holds, lies_on_plating
from fepost.panels.pillars.lengths import no_pillars, plain
from fepost.panels.pillars.sections import Sizes, section_sizes, wall_sizes
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Patches
from fepost.panels.topology.messages import about

_GREATEST_BOW = 0.01  # of the length
_GAP_TO_PLATING = 0.02  # of an element's length, for a chord across curved plating
_REASONS = (
    "",
    "stiffener that lies on plating but does not share its nodes",
    "pillar that is kinked or curved",
    "pillar with an end that is not held sideways",
)
_SHAPE, _AREA, _INERTIA, _DEPTH, _TW, _BREADTH, _TF = range(7)
GENERAL_WARNING = (
    "Pillars whose section has none of the rule's shapes are checked for flexural buckling only, "
    "not for torsional or local buckling, at elements"
)


def line_pillars(
    model: Model, patches: Patches, settings: FindingSettings, *, in_span: Bools
) -> PillarLengths:
    """The pillars made of line elements: chains of segments, each all the elements between two nodes."""
    lines, xyz = model.lines, model.nodes.xyz
    area = model.section_values("area")
    is_attached = marked(len(lines), patches.edges.line)
    ends = patches.node_root[lines.nodes[:, :2]].astype(np.int64)
    is_free = ~is_attached & ~in_span & ~(area < settings.dummy_area) & (ends[:, 0] != ends[:, 1])
    if not is_free.any():
        return no_pillars()
    holds = Holds(model, patches)
    is_astray = np.zeros(len(lines), bool)
    is_astray[is_free] = _is_on_plating(model, ends[is_free], holds, settings)
    line = np.flatnonzero(
        is_astray | run_on_along_plating(xyz, ends, is_free & ~is_astray, is_attached, holds)
    )
    line = line[np.lexsort((lines.ids[line], lines.instance[line]))]
    key = ends[line].min(axis=1) * len(xyz) + ends[line].max(axis=1)
    _, first, segment = np.unique(key, return_index=True, return_inverse=True)
    ends, leader = ends[line[first]], line[first]
    chains = find_chains(xyz, ends, holds)
    count = len(chains.has_loose_end)
    # Columns are numbered by their lowest element.
    order = np.argsort(-max_by(chains.of_segment, -first.astype(float), count))
    of = np.argsort(order)[chains.of_segment]

    size, middle = segment_lengths(xyz, ends), xyz[ends].mean(axis=1)
    length = np.bincount(of, size).astype(float)
    centroid = sum_by(of, middle * size[:, None], count) / length[:, None]
    flaws = [
        np.bincount(of, size * is_free[leader] * np.where(is_astray[leader], 1, -1)) >= 0,
        _is_crooked(xyz[ends], of, centroid, length),
        chains.has_loose_end[order],
    ]
    reason = np.select(flaws, [1, 2, 3])

    sizes = _segment_sizes(model, line, segment, leader, reason[of] == 0)
    is_known = (sizes[:, _INERTIA] > 0) & (sizes[:, _AREA] > 0)
    weakest = argmax_by(of, -np.where(is_known, sizes[:, _INERTIA], 0.0), count)
    reason, reasons = _name_unknown_sections(model, reason, leader[weakest], ~is_known[weakest])
    chosen = sizes[weakest]
    share = np.where(area[line] > 0, area[line], np.nan)
    share = share / np.bincount(segment, share)[segment]

    def stress(results: CaseResults) -> Floats:
        return highest(of, -np.bincount(segment, share * results.axial[line]).astype(float), count)

    is_general = (reason == 0) & (chosen[:, _SHAPE] == PillarShape.GENERAL)
    is_stepped = (reason == 0) & marked(count, of[~np.isclose(sizes, chosen[of], equal_nan=True).all(axis=1)])
    stepped = "Pillars whose section changes are checked with the one of least inertia, that of elements"
    return PillarLengths(
        cell=len(model.shells) + line,
        member=of[segment],
        shape=chosen[:, _SHAPE].astype(int),
        length=length,
        depth=chosen[:, _DEPTH],
        tw=chosen[:, _TW],
        breadth=chosen[:, _BREADTH],
        tf=chosen[:, _TF],
        area=chosen[:, _AREA],
        inertia=np.where(is_known[weakest], chosen[:, _INERTIA], np.nan),
        centroid=centroid,
        axis=unit(xyz[ends[weakest, 1]] - xyz[ends[weakest, 0]]),
        stress=stress,
        **plain(count),
        reason=reason,
        reasons=reasons,
        warnings=(
            *about(model, lines, leader[weakest[is_general]], GENERAL_WARNING),
            *about(model, lines, leader[weakest[is_stepped]], stepped),
        ),
    )


def _is_on_plating(model: Model, ends: Ints, holds: Holds, settings: FindingSettings) -> Bools:
    """Whether elements lie on plating, or beside it on rigid links or ties."""
    start, end = model.nodes.xyz[ends.T]
    is_linked = holds.is_linked[ends[:, 0]] & holds.is_linked[ends[:, 1]]
    gap = np.where(is_linked, settings.stiffener_depth, _GAP_TO_PLATING * norm(end - start))
    return lies_on_plating(model, (start + end) / 2, unit(end - start), gap)


def _is_crooked(points: Floats, of: Ints, centroid: Floats, length: Floats) -> Bools:
    """Whether a chain, with segments' ends at `points` (n, 2, 3), strays from its chord or doubles back."""
    point, of, count = points.reshape(-1, 3), np.repeat(of, 2), len(length)
    start = point[argmax_by(of, norm(point - centroid[of]), count)]
    point = point - start[of]
    chord = point[argmax_by(of, norm(point), count)]
    axis = unit(chord)[of]
    bow = max_by(of, norm(point - dot(point, axis)[:, None] * axis), count)
    return np.maximum(bow, length - norm(chord)) > _GREATEST_BOW * length


def _segment_sizes(model: Model, line: Ints, segment: Ints, leader: Ints, is_wanted: Bools) -> Floats:
    """Each segment's section, as a row of `Sizes`. Stacked bars are merged once per arrangement."""
    lines = model.lines
    used, kind = np.unique(lines.section[leader], return_inverse=True)
    sizes = np.array([section_sizes(model.sections[each]) if each >= 0 else Sizes() for each in used])[kind]
    size, by_segment = np.bincount(segment), line[np.argsort(segment, kind="stable")]
    for bars in np.unique(size[is_wanted & (size > 1)]):
        stacked = np.flatnonzero(is_wanted & (size == bars))
        stack = by_segment[(np.cumsum(size) - size)[stacked, None] + np.arange(bars)]
        layouts, layout = np.unique(
            _layouts(model, stack).reshape(len(stack), -1), axis=0, return_inverse=True
        )
        merged = np.array([_merged(model, each.reshape(bars, -1)) for each in layouts])
        sizes[stacked] = merged[layout.ravel()]
    return sizes


def _layouts(model: Model, stack: Ints) -> Floats:
    """The layout of stacked bars: each one's section, origin, y axis and z axis in the first one's plane."""
    lines, xyz = model.lines, model.nodes.xyz
    y = lines.y_axis[stack]
    z = np.cross(unit(xyz[lines.nodes[stack, 1]] - xyz[lines.nodes[stack, 0]]), y)
    vectors = lines.offset[stack].mean(axis=2), y, z
    in_plane = [dot(vector, axis[:, :1]) for vector in vectors for axis in (y, z)]
    return np.stack([lines.section[stack], *in_plane], axis=2).round(3)


def _merged(model: Model, layout: Floats) -> Sizes:
    """One section from stacked bars. Unless all are rectangles in line, their inertias are merely added."""
    if (layout[:, 0] < 0).any():
        return Sizes()
    sections = [model.sections[int(each)] for each in layout[:, 0]]
    turns = layout[:, 3:].reshape(-1, 2, 2)
    if all(each.walls and not each.is_rod for each in sections) and (abs(turns).max(axis=2) == 1).all():
        turns = turns.round()
        walls = [
            np.hstack([origin + np.array(each.walls)[:, :2] @ turn, np.array(each.walls)[:, 2:] @ abs(turn)])
            for each, origin, turn in zip(sections, layout[:, 1:3], turns, strict=True)
        ]
        return wall_sizes(np.vstack(walls))
    parts = [section_sizes(each) for each in sections]
    return Sizes(
        area=sum(each.area for each in parts), inertia=float(np.nansum([each.inertia for each in parts]))
    )


def _name_unknown_sections(
    model: Model, reason: Ints, line: Ints, is_unknown: Bools
) -> tuple[Ints, tuple[str, ...]]:
    at = np.flatnonzero(is_unknown & (reason == 0))
    properties, which = np.unique(model.lines.property[line[at]], return_inverse=True)
    names = [f"property {model.properties[each].id}" if each >= 0 else "its section" for each in properties]
    reason[at] = len(_REASONS) + which
    return reason, (*_REASONS, *(f"pillar for which {name} gives no moment of inertia" for name in names))
