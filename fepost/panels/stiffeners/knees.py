"""Knees and brackets on webs with no flange, which buckle together with the webs beneath them."""

from dataclasses import replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Floats
from fepost.model.geometry import dot, norm
from fepost.panels.graph import max_by, total_by
from fepost.panels.members import Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Patches, Rectangles, Support

_DEEPENED = "rectangle widened for the webs beneath"
_MOST = 1.5  # web heights; an even knee gains 1.41


def knee_widening(model: Model, patches: Patches, spans: Spans) -> Floats:
    """Per panel, what its rectangle gains each way if the edges on bare webs move down to the plating.

    A triangle of area A whose sides l move out by h grows in the ratio 1 + sum(l h)/2A.
    """
    joints, outline, count = Joints(model, patches), patches.outline, len(patches)
    rows = np.flatnonzero((outline.support == Support.LINE) & (spans.of_edge[outline.edge] < 0))
    rows = rows[joints.shell_count[outline.edge[rows]] == 2]
    web = joints.two_others(outline.edge[rows], outline.shell[rows])[0]
    is_web = (patches.of_shell[web] < 0) & (spans.of_cell[web] >= 0)
    rows, span = rows[is_web], spans.of_cell[web[is_web]]
    step = joints.points(outline.end[rows]) - joints.points(outline.start[rows])
    # The end of a web stands square to its plating, which holds it.
    length = np.sqrt(np.maximum(norm(step) ** 2 - dot(step, spans.web_direction[span]) ** 2, 0.0))
    panel, height = outline.patch[rows], np.nan_to_num(spans.profiles.hw[span])
    gain = total_by(panel, length * height, count) / (2 * np.sqrt(patches.area))
    return np.minimum(gain, _MOST * max_by(panel, height, count, 0.0))


def widened(rectangles: Rectangles, widening: Floats) -> Rectangles:
    """The rectangles with their panels' `widening`."""
    gain = widening[rectangles.panel]
    if not gain.any():
        return rectangles
    label = np.where((gain > 0) & (rectangles.label == ""), _DEEPENED, rectangles.label)
    return replace(rectangles, widening=rectangles.widening + gain, label=label)
