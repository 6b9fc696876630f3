"""The steps from patches to panels, and the reasons why a shape is not assessed."""

from dataclasses import replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import max_by
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes.construction import equivalent_rectangles
from fepost.panels.shapes.corners import classify, find_corners
from fepost.panels.shapes.flatten import flatten
from fepost.panels.shapes.free_edges import find_free_sides, place_free_sides
from fepost.panels.shapes.mirror import mirror
from fepost.panels.shapes.polygons import Polygons
from fepost.panels.shapes.slots import SLOTTED, bridge_slots
from fepost.panels.structure import Panels, Patches, Rectangles, Shape, Support

NO_OUTLINE = "outline encloses no area"
OPEN_SYMMETRY = "symmetry planes do not close the panel"
FREE_SIDES = "two or more free edges"
NOT_CONVEX = "shape outside the rule: strongly re-entrant"
NO_CORNERS = "shape outside the rule: no four distinct corners"
TOO_NARROW = "shape outside the rule: its equivalent rectangle is too narrow"

_MOST_CHOICES = 12
_LEAST_SHARE_OF_HULL = 0.85
# A trapezoid that tapers to a point, the narrowest figure the construction is meant for, has 0.71.
_LEAST_SHARE_OF_WIDTH = 0.65


def idealise(model: Model, patches: Patches, settings: FindingSettings) -> Panels:
    """Each patch's shape and equivalent rectangles (UR S35 Sec.4, 2.3), or the reason why it has none.

    Curved patches and those with openings get no reason here. They have the rectangles of their unrolled
    outer outline where a plain panel of that outline would.
    """
    flat = flatten(model, patches)
    outlines, closes_round_opening = mirror(flat.polygons)
    outlines, widening = bridge_slots(outlines)
    is_corner = find_corners(outlines, np.radians(settings.corner_angle))
    has_outline = (outlines.total(is_corner) >= 3) & (outlines.area > 0)
    corners = outlines.keep(is_corner & has_outline[outlines.owner])
    shape = classify(corners)

    choices = equivalent_rectangles(corners, outlines.area)
    width = np.maximum(max_by(choices.panel, choices.b, len(patches)), 0)
    free = find_free_sides(outlines, is_corner, width)
    # The square corners of a deep notch tie with the panel's own, and give rectangles of any size.
    is_notched = (free.chord != 0) & (np.bincount(choices.panel, minlength=len(patches)) > _MOST_CHOICES)
    faults = {
        NO_OUTLINE: ~has_outline,
        OPEN_SYMMETRY: outlines.total(outlines.support == Support.SYMMETRY) > 0,
        FREE_SIDES: free.are_several,
        **_shape_faults(corners.keep((shape == Shape.IRREGULAR)[corners.owner]), width, is_notched),
    }
    fault = np.select(list(faults.values()), list(range(len(faults))), -1)
    choices = choices.take(((fault < 0) & (patches.reason == 0))[choices.panel])
    (panel, a, b, axis), free_edge = place_free_sides(choices, free.chord, shape == Shape.RECTANGULAR)

    shape[patches.is_curved] = Shape.CURVED
    has_opening = flat.has_inner_loop | closes_round_opening
    shape[has_opening & ~patches.is_curved] = Shape.OPENING
    is_refused = (fault >= 0) & (patches.reason == 0) & ~patches.is_curved & ~has_opening
    return Panels(
        **vars(replace(patches, reasons=(*patches.reasons, *faults))),
        shape=shape,
        is_cut=np.zeros(len(patches), bool),
        is_mirrored=_has_edge(patches, Support.SYMMETRY),
        at_model_boundary=_has_edge(patches, Support.HELD),
        shape_reason=np.where(is_refused, len(patches.reasons) + fault, patches.reason),
        rectangles=Rectangles(
            panel=panel,
            a=a,
            b=b,
            centre=patches.centroid[panel] + flat.in_space(panel, outlines.centroid[panel]),
            x_axis=flat.in_space(panel, axis),
            y_axis=flat.in_space(panel, 1j * axis),
            free_edge=free_edge,
            label=np.array(["", SLOTTED], object)[(widening > 0)[panel].astype(int)],
            widening=widening[panel],
        ),
    )


def _shape_faults(irregular: Polygons, width: Floats, is_notched: Bools) -> dict[str, Bools]:
    """The irregular figures that no rectangle of the rule represents."""
    return {
        NOT_CONVEX: irregular.area < _LEAST_SHARE_OF_HULL * irregular.hull_area(),
        NO_CORNERS: (width == 0) | is_notched,
        TOO_NARROW: width < _LEAST_SHARE_OF_WIDTH * irregular.inertia_width(),
    }


def _has_edge(patches: Patches, support: Support) -> Bools:
    with_it: Ints = patches.outline.patch[patches.outline.support == support]
    return np.bincount(with_it, minlength=len(patches)) > 0
