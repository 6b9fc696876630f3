"""The plates that are checked for a panel with an opening: the whole of it, and the strips."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import max_by
from fepost.panels.members import Spans, StandIns
from fepost.panels.openings.rims import reinforced_all_round
from fepost.panels.openings.strips import (
    SIDES,
    Strips,
    covered_shells,
    lay_strips,
    outline_in_plane,
    strip_rectangles,
)
from fepost.panels.reference import StressFitter
from fepost.panels.samples import in_element_frame
from fepost.panels.shapes.flatten import with_outlines_of
from fepost.panels.structure import FreeEdge, Panels, Patches, Rectangles, ReferenceStresses, Shape, joined
from fepost.panels.uniform_stresses import counted, mean_operator, no_stand_ins, uniform_stresses

CURVED = "curved panel with an opening"
NO_RECTANGLE = "opening in a panel whose shape is outside the rule"
MIRRORED = "opening in a panel on a symmetry plane"
SEVERAL = "several openings in one panel"
FREE_EDGE = "opening in a panel with a free edge"
NO_ROOM = "opening that does not fit inside its panel"
ASKEW = "opening that lies askew to its panel"
_REASONS = ("", CURVED, NO_RECTANGLE, MIRRORED, SEVERAL, FREE_EDGE, NO_ROOM, ASKEW)
_LABELS = ("whole panel", "strip P1 along a", "strip P2 along a", "strip P1 along b", "strip P2 along b")

_CASE_17_LIMIT = 0.7
_LEAST_STRIP_MM = 1.0
# A round hole of four edges fills half of its box.
_LEAST_SHARE_OF_BOX = 0.45


@dataclass(frozen=True, eq=False)
class _Openings:
    """The opening of each panel. Its sizes `a` and `b` count where the job declares it."""

    is_declared: Bools
    is_reinforced: Bools
    a: Floats
    b: Floats


def opening_stand_ins(
    model: Model,
    panels: Panels,
    spans: Spans,
    *,
    declared_a: Floats,
    declared_b: Floats,
    declared_reinforced: Bools,
    barred: Bools,
) -> StandIns:
    """The plates checked for panels with an opening, which is meshed or else declared by its sizes.

    The mesh does not tell which way a web runs, so there are strips for both directions.
    """
    is_given = ~np.isnan(declared_a) | ~np.isnan(declared_b)
    is_open = (panels.reason == 0) & ~barred
    is_meshed = is_open & (panels.shape == Shape.OPENING)
    is_declared = is_open & is_given & ~is_meshed
    warnings = counted(
        "the opening in the mesh is checked, not the one in the job",
        np.flatnonzero(is_given & is_meshed),
        "Declare only openings that the mesh lacks.",
    )
    chosen = is_meshed | is_declared
    if not chosen.any():
        return no_stand_ins(np.zeros(len(panels), int), _REASONS, warnings)

    panels = with_outlines_of(panels, chosen)
    is_inner = ~panels.outline.is_outer
    holes = np.bincount(panels.outline.loop_patch, minlength=len(panels)) - 1
    has_ring = reinforced_all_round(model, panels, spans, is_inner)
    is_reinforced = np.where(is_declared, declared_reinforced, has_ring)
    openings = _Openings(is_declared, is_reinforced, np.nan_to_num(declared_a), np.nan_to_num(declared_b))
    reason = np.where(chosen, _panel_faults(panels, holes), 0)
    webs = panels.rectangles.take((chosen & (reason == 0))[panels.rectangles.panel])
    strips, is_askew = _strips(model, panels, webs, openings, is_inner)
    strip, shell, area = covered_shells(model, panels, webs, strips)
    is_cramped = np.minimum(strips.length, strips.depth) < _LEAST_STRIP_MM
    is_cramped |= np.bincount(strip, minlength=len(is_cramped)) == 0
    reason[webs.panel[is_askew]] = _REASONS.index(ASKEW)
    reason[webs.panel[strips.web[is_cramped]]] = _REASONS.index(NO_ROOM)

    is_kept = reason[webs.panel] == 0
    if not is_kept.any():
        return no_stand_ins(reason, _REASONS, warnings)
    wanted = (is_kept & (is_declared[webs.panel] | ~_repeats_axes(webs)))[strips.web]
    cover = tuple(each[wanted[strip]] for each in ((np.cumsum(wanted) - 1)[strip], shell, area))
    strips = replace(strips, web=(np.cumsum(is_kept) - 1)[strips.web]).take(wanted)
    rectangles, stresses = _webs_and_strips(model, panels, webs.take(is_kept), strips, cover, openings)
    return StandIns(rectangles, stresses, reason, _REASONS, warnings)


def _panel_faults(panels: Panels, holes: Ints) -> Ints:
    rectangles, count = panels.rectangles, len(holes)
    faults = {
        CURVED: panels.shape == Shape.CURVED,
        MIRRORED: panels.is_mirrored,
        SEVERAL: holes > 1,
        NO_RECTANGLE: np.bincount(rectangles.panel, minlength=count) == 0,
        FREE_EDGE: np.bincount(rectangles.panel, rectangles.free_edge != FreeEdge.NONE, count) > 0,
    }
    return np.select(list(faults.values()), [_REASONS.index(name) for name in faults], 0)


def _repeats_axes(webs: Rectangles) -> Bools:
    """Which webs are the second rectangle of a square, whose strips are those of the first."""
    first = np.searchsorted(webs.panel, webs.panel)
    return abs(dot(webs.x_axis, webs.x_axis[first])) < 1e-9


def _strips(
    model: Model, patches: Patches, webs: Rectangles, openings: _Openings, is_inner: Bools
) -> tuple[Strips, Bools]:
    """All strips, and which webs' openings are unlike the box round them. A declared one is central."""
    count, is_declared = len(webs), openings.is_declared[webs.panel]
    web, start, end = outline_in_plane(model, patches, webs, is_inner)
    half_a, half_b = (np.maximum(size[webs.panel], 0) / 2 for size in (openings.a, openings.b))
    right, left, top, bottom = (
        np.where(is_declared, half, max_by(web, reach, count))
        for half, reach in (
            (half_a, start.real),
            (half_a, -start.real),
            (half_b, start.imag),
            (half_b, -start.imag),
        )
    )
    area = abs(np.bincount(web, (start.conj() * end).imag, count)) / 2
    is_askew = ~is_declared & (area < _LEAST_SHARE_OF_BOX * (right + left) * (top + bottom))
    outer = outline_in_plane(model, patches, webs, ~is_inner)
    return lay_strips(-left - 1j * bottom, right + 1j * top, outer), is_askew


def _webs_and_strips(
    model: Model,
    panels: Panels,
    webs: Rectangles,
    strips: Strips,
    cover: tuple[Any, ...],
    openings: _Openings,
) -> tuple[Rectangles, Callable[[CaseResults], ReferenceStresses]]:
    """The webs and their strips in one list, sorted by panel, and their stresses."""
    is_declared, is_free = openings.is_declared[webs.panel], ~openings.is_reinforced[webs.panel]
    rectangles = strip_rectangles(strips, webs, is_free[strips.web])
    order = np.argsort(np.append(webs.panel, rectangles.panel), kind="stable")

    def column(of_webs: Any, of_strips: Any) -> Any:
        parts = np.broadcast_to(of_webs, len(webs)), np.broadcast_to(of_strips, len(rectangles))
        return np.concatenate(parts)[order]

    a, b = openings.a[webs.panel], openings.b[webs.panel]
    is_case_17 = is_declared & is_free & (np.maximum(a / webs.a, b / webs.b) <= _CASE_17_LIMIT + 1e-9)
    # Rounding must not put an opening that is on the limit beyond it.
    a, b = (np.minimum(size, (_CASE_17_LIMIT - 1e-12) * side) for size, side in ((a, webs.a), (b, webs.b)))
    in_case_17 = is_case_17[strips.web]
    # A panel with a declared opening keeps the stress fits that it would have without one.
    whole = StressFitter(model, panels, webs, panels.shape[webs.panel] == Shape.RECTANGULAR)
    of_strips = _strip_stresses(model, panels, strips, rectangles, cover, is_declared[strips.web], in_case_17)

    def stresses(results: CaseResults) -> ReferenceStresses:
        of_webs = whole(results)
        return joined([of_webs, of_strips(results, of_webs)], order)

    # P1 is the deeper strip of a pair.
    is_p2 = np.repeat(np.diff(strips.depth)[::2] > 0, 2) ^ (np.arange(len(rectangles)) % 2 == 1)
    both = replace(
        joined([webs, rectangles], order),
        label=np.array(_LABELS, object)[column(0, 1 + SIDES // 2 * strips.is_across + is_p2)],
        # Nothing holds a rim straight, so a strip with a long one is checked by method B.
        method_a=column(-1, np.where(strips.has_long_rim, 0, -1)),
        opening_a=column(a * is_case_17, a[strips.web] * in_case_17),
        opening_b=column(b * is_case_17, b[strips.web] * in_case_17),
        web_a=column(0.0, webs.a[strips.web] * in_case_17),
        web_b=column(0.0, webs.b[strips.web] * in_case_17),
    )
    return both, stresses


def _strip_stresses(
    model: Model,
    patches: Patches,
    strips: Strips,
    rectangles: Rectangles,
    cover: tuple[Any, ...],
    is_declared: Bools,
    in_case_17: Bools,
) -> Callable[[CaseResults, ReferenceStresses], ReferenceStresses]:
    """The mean stress along each strip, and its mean shear or, where the mesh is whole, tau h/(h - h0).

    Case 17 allows for the opening in the capacity, so there the web's shear is not raised.
    """
    (strip, shell, area), count = cover, len(rectangles)
    weight = area / np.bincount(strip, area, count)[strip]
    x_axis = in_element_frame(model, patches, shell, rectangles.x_axis[strip])
    means = mean_operator(model, patches, strip, shell, weight, x_axis, count)
    is_long = strips.has_long_rim
    # Strips come in opposite pairs, whose edges lie h apart and whose rims h0.
    h, h0 = (np.repeat(each[::2] + each[1::2], 2) for each in (strips.edge, strips.rim))
    shear_factor = np.where(strips.is_across == is_long, -1.0, 1.0) * np.where(in_case_17, 1.0, h / (h - h0))

    def stresses(results: CaseResults, of_webs: ReferenceStresses) -> ReferenceStresses:
        stress = (means @ results.membrane.reshape(-1)).reshape(-1, 3)
        stress[is_long, 1] = stress[~is_long, 0] = 0.0
        stress[:, 2] = np.where(is_declared, of_webs.tau[strips.web] * shear_factor, stress[:, 2])
        return uniform_stresses(stress, of_webs.pressure[strips.web])

    return stresses
