"""The plates that are checked for a panel with an opening: the whole of it, and the strips."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Bools, Floats
from fepost.model.geometry import dot
from fepost.panels.graph import marked, matches
from fepost.panels.members import Spans, StandIns
from fepost.panels.openings.boxes import Declared, box_openings
from fepost.panels.openings.depth import web_depths
from fepost.panels.openings.shear import CASE_17_LIMIT, shear_factors
from fepost.panels.openings.strips import Strips, covered_shells, lay_strips, strip_rectangles
from fepost.panels.reference import StressFitter
from fepost.panels.samples import in_element_frame, symmetry_lines
from fepost.panels.shapes.flatten import with_outlines_of
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import FreeEdge, Panels, Patches, Rectangles, ReferenceStresses, Shape, joined
from fepost.panels.uniform_stresses import counted, mean_operator, no_stand_ins, uniform_stresses

CURVED = "curved panel with an opening"
NO_RECTANGLE = "opening in a panel whose shape is outside the rule"
MIRRORED = "opening in a panel on two symmetry planes"
FREE_EDGE = "strip between an opening with a free rim and a free edge"
NO_ROOM = "opening that does not fit inside its panel"
ASKEW = "opening that lies askew to its panel"
_REASONS = ("", CURVED, NO_RECTANGLE, MIRRORED, FREE_EDGE, NO_ROOM, ASKEW)
_WHOLE_LABELS = np.array(["whole panel", "whole panel with its shear raised for the openings"], object)
_STRIP_LABELS = np.array(
    [[f"strip {name} along {axis}" for name in ("P2", "P1", "between openings")] for axis in "ab"], object
)

_LEAST_STRIP_MM = 1.0
_SMALL_OPENING = 0.201  # of the panel's breadth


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
    """The plates checked for panels with openings, which are meshed or else declared by their sizes."""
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

    faults = {
        CURVED: panels.shape == Shape.CURVED,
        MIRRORED: symmetry_lines(model, panels)[1] > 1,
        NO_RECTANGLE: ~marked(len(panels), panels.rectangles.panel),
    }
    reason = chosen * np.select(list(faults.values()), [_REASONS.index(name) for name in faults], 0)
    webs = panels.rectangles.take((chosen & (reason == 0))[panels.rectangles.panel])
    depths = web_depths(Joints(model, panels), spans, webs)
    panels = with_outlines_of(panels, chosen)
    sizes = (np.fmax(size, 0) for size in (declared_a, declared_b))
    declared = Declared(is_declared, declared_reinforced, *sizes)
    boxes = box_openings(model, panels, spans, webs, declared)
    may_be_depth = ~np.isnan(depths) | np.isnan(depths).all(axis=1, keepdims=True)
    may_be_depth &= (is_declared[webs.panel] | ~_repeats_axes(webs))[:, None]
    strips = lay_strips(Joints(model, panels), webs, boxes, may_be_depth)

    has_no_case = strips.is_free.sum(axis=1) > 1
    is_small = np.maximum(strips.opening_length, strips.opening_depth) <= _SMALL_OPENING * webs.b[strips.web]
    reason[webs.panel[strips.web[has_no_case & ~is_small]]] = _REASONS.index(FREE_EDGE)
    reason[webs.panel[boxes.web[boxes.is_askew]]] = _REASONS.index(ASKEW)
    fits = (np.minimum(declared.a, declared.b)[webs.panel] > 0) & (declared.a[webs.panel] < webs.a)
    is_cramped = is_declared[webs.panel] & ~(fits & (declared.b[webs.panel] < webs.b))
    is_cramped[strips.web[np.minimum(strips.length, strips.depth) < _LEAST_STRIP_MM]] = True
    reason[webs.panel[is_cramped]] = _REASONS.index(NO_ROOM)

    is_kept = reason[webs.panel] == 0
    if not is_kept.any():
        return no_stand_ins(reason, _REASONS, warnings)
    # A strip with no shells is the image of the one opposite, beyond a symmetry plane.
    has_shells = marked(len(has_no_case), covered_shells(model, panels, webs, strips)[0])
    is_wanted = is_kept[strips.web] & has_shells & ~has_no_case
    strips = replace(strips, web=(np.cumsum(is_kept) - 1)[strips.web]).take(is_wanted)
    h = np.fmax(np.fmax(*depths[is_kept].T)[strips.web], strips.panel_depth)
    raised = shear_factors(webs, boxes)[is_kept]
    rectangles, stresses = _webs_and_strips(model, panels, webs.take(is_kept), strips, h, declared, raised)
    return StandIns(rectangles, stresses, reason, _REASONS, warnings)


def _repeats_axes(webs: Rectangles) -> Bools:
    """Which webs have the axes of an earlier rectangle of their panel, and so its strips."""
    web, other = matches(webs.panel, webs.panel)
    cosine = abs(dot(webs.x_axis[web], webs.x_axis[other]))
    return marked(len(webs), web[(other < web) & (np.minimum(cosine, 1 - cosine) < 1e-9)])


def _webs_and_strips(
    model: Model,
    panels: Panels,
    webs: Rectangles,
    strips: Strips,
    h: Floats,
    declared: Declared,
    raised: Floats,
) -> tuple[Rectangles, Callable[[CaseResults], ReferenceStresses]]:
    """The webs and their strips in one list, sorted by panel, with their stresses and `raised` shear."""
    is_declared, a, b = declared.is_declared[webs.panel], declared.a[webs.panel], declared.b[webs.panel]
    rectangles = strip_rectangles(strips, webs)
    order = np.argsort(np.append(webs.panel, rectangles.panel), kind="stable")

    def column(of_webs: Any, of_strips: Any) -> Any:
        parts = np.broadcast_to(of_webs, len(webs)), np.broadcast_to(of_strips, len(rectangles))
        return np.concatenate(parts)[order]

    is_case_17 = is_declared & (np.maximum(a / webs.a, b / webs.b) <= CASE_17_LIMIT + 1e-9)
    is_case_17 &= ~declared.is_reinforced[webs.panel]
    is_case_17 &= ~np.isin(webs.panel, webs.panel[webs.free_edge != FreeEdge.NONE])
    # Rounding must not put an opening that is on the limit beyond it.
    a, b = (np.minimum(size, (CASE_17_LIMIT - 1e-12) * side) for size, side in ((a, webs.a), (b, webs.b)))
    in_case_17 = is_case_17[strips.web]
    # Case 17 allows for the opening in the capacity, so there the web's shear is not raised.
    shear_factor = np.where(in_case_17, 1.0, h / (h - strips.opening_depth))
    shear_factor[~is_declared[strips.web]] = np.nan
    # A panel with a declared opening keeps the stress fits that it would have without one.
    whole = StressFitter(model, panels, webs, panels.shape[webs.panel] == Shape.RECTANGULAR)
    of_strips = _strip_stresses(model, panels, webs, strips, rectangles, shear_factor)

    def stresses(results: CaseResults) -> ReferenceStresses:
        of_webs = whole(results)
        return joined([replace(of_webs, tau=of_webs.tau * raised), of_strips(results, of_webs)], order)

    name = np.where(np.isfinite(strips.next_rim), 2, strips.is_deeper)
    both = replace(
        joined([webs, rectangles], order),
        label=column(
            _WHOLE_LABELS[(raised > 1).astype(int)], _STRIP_LABELS[strips.is_across.astype(int), name]
        ),
        method_a=column(-1, np.where(strips.can_pull_in, 0, 1)),
        opening_a=column(a * is_case_17, a[strips.web] * in_case_17),
        opening_b=column(b * is_case_17, b[strips.web] * in_case_17),
        web_a=column(0.0, webs.a[strips.web] * in_case_17),
        web_b=column(0.0, webs.b[strips.web] * in_case_17),
    )
    return both, stresses


def _strip_stresses(
    model: Model,
    patches: Patches,
    webs: Rectangles,
    strips: Strips,
    rectangles: Rectangles,
    shear_factor: Floats,
) -> Callable[[CaseResults, ReferenceStresses], ReferenceStresses]:
    """The mean stress along each strip, and its mean shear or else the web's times `shear_factor`."""
    (strip, shell, area), count = covered_shells(model, patches, webs, strips), len(rectangles)
    weight = area / np.bincount(strip, area, count)[strip]
    x_axis = in_element_frame(model, patches, shell, rectangles.x_axis[strip])
    means = mean_operator(model, patches, strip, shell, weight, x_axis, count)
    is_long, is_own = strips.has_long_rim, np.isnan(shear_factor)
    shear_factor = np.where(strips.is_across == is_long, -shear_factor, shear_factor)

    def stresses(results: CaseResults, of_webs: ReferenceStresses) -> ReferenceStresses:
        stress = (means @ results.membrane.reshape(-1)).reshape(-1, 3)
        stress[is_long, 1] = stress[~is_long, 0] = 0.0
        stress[:, 2] = np.where(is_own, stress[:, 2], of_webs.tau[strips.web] * shear_factor)
        return uniform_stresses(stress, of_webs.pressure[strips.web])

    return stresses
