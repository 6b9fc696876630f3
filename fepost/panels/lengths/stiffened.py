"""The stiffeners that run along the lengths."""

import numpy as np

from fepost.model import Model
from fepost.model.geometry import dot, unit
from fepost.panels.graph import matches, total_by
from fepost.panels.lengths.windows import Windows
from fepost.panels.members import LongEdges, Spans
from fepost.panels.stiffeners.sides import stiffens
from fepost.panels.structure import Panels, Rectangles

_ALONG = np.cos(np.radians(30.0))
_AT_EDGE = 0.35  # of b, from the middle


def stiffeners_along(
    model: Model, panels: Panels, spans: Spans, rectangles: Rectangles, windows: Windows
) -> LongEdges:
    """The spans on the long edges of each length. Their share is 0: they hold only a part of the strip."""
    outline, xyz = panels.outline, model.nodes.xyz
    span = spans.of_edge[outline.edge]
    edge = np.flatnonzero(stiffens(model, spans, span, outline.shell))
    row, at = matches(windows.shell, outline.shell[edge])
    edge, of = edge[at], windows.rectangle[row]
    start, end = xyz[outline.start[edge]], xyz[outline.end[edge]]
    y = dot((start + end) / 2 - rectangles.centre[of], rectangles.y_axis[of]) / rectangles.b[of]
    on = (abs(dot(unit(end - start), rectangles.x_axis[of])) > _ALONG) & (abs(y) > _AT_EDGE)
    shell, span, count = outline.shell[edge[on]], span[edge[on]], max(len(spans), 1)
    keys, pair = np.unique((2 * of[on] + (y[on] > 0)) * count + span, return_inverse=True)
    facing = dot(model.geometry.normal[shell], spans.web_direction[span]) * panels.shell_sign[shell]
    return LongEdges(
        rectangle=keys // count // 2,
        span=keys % count,
        side=keys // count % 2,
        share=np.zeros(len(keys)),
        pressure_sign=np.sign(total_by(pair, facing, len(keys))),
    )
