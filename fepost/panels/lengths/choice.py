"""Which panels are cut into lengths."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools
from fepost.model.geometry import cross, norm
from fepost.panels.graph import marked, sum_by, total_by
from fepost.panels.shapes.idealisation import OPEN_SYMMETRY
from fepost.panels.structure import FreeEdge, Panels, Shape, Support
from fepost.panels.topology.messages import Reason

# The inside of a ring is wider than any manhole, and at least twice as wide as the plating round it.
_WIDEST_MANHOLE = 1000.0
_RING_WIDTHS = 2.0
_LONG_FLANGE = 5.0  # a over b


def lack_rectangle(panels: Panels) -> Bools:
    """The sound panels whose outline gives no equivalent rectangle, and the bands that wrap round."""
    is_open = panels.shape_reason == panels.reasons.index(OPEN_SYMMETRY)
    is_sound = (panels.reason == Reason.NONE) | (panels.reason == Reason.CLOSED)
    return is_sound & ~is_open & ~marked(len(panels), panels.rectangles.panel)


def long_flanges(panels: Panels) -> Bools:
    """The curved or tapered outstands that are so long that a mean would hide their highest stress."""
    own = panels.rectangles
    is_long = (own.free_edge == FreeEdge.LONG) & (own.a > _LONG_FLANGE * own.b)
    return marked(len(panels), own.panel[is_long]) & np.isin(panels.shape, (Shape.IRREGULAR, Shape.CURVED))


def rings_and_holes(model: Model, panels: Panels) -> tuple[Bools, Bools]:
    """Which panels are rings; and which edges of the outline are on a mere hole.

    Where symmetry planes cut a ring open, its inside is judged from the rectangle of the mirrored outline.
    """
    outline, count = panels.outline, len(panels)
    loop = np.repeat(np.arange(len(outline.loop_patch)), np.diff(outline.loop_start))
    start, end = (
        model.nodes.xyz[node] - panels.centroid[outline.patch] for node in (outline.start, outline.end)
    )
    length = norm(end - start) * (outline.support != Support.SYMMETRY)
    perimeter = total_by(outline.patch, length, count)
    width = 2 * panels.area / np.where(perimeter > 0, perimeter, np.inf)
    least = np.maximum(_RING_WIDTHS * width, _WIDEST_MANHOLE)

    loops = len(outline.loop_patch)
    diameter = 2 * norm(sum_by(loop, cross(start, end), loops)) / np.maximum(total_by(loop, length, loops), 1)
    is_inner = ~outline.is_outer & (panels.reason == Reason.NONE)[outline.patch]
    is_wide = diameter[loop] > least[outline.patch]
    is_ring = marked(count, outline.patch[is_inner & is_wide])

    own = panels.rectangles
    is_cut_open = (panels.is_mirrored & (panels.shape == Shape.OPENING))[own.panel]
    is_ring[own.panel[is_cut_open & (own.b - 2 * width[own.panel] > least[own.panel])]] = True
    return is_ring & marked(count, outline.patch), is_inner & ~is_wide
