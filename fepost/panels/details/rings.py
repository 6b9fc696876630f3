"""The edge stiffeners that reinforce openings."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.panels.details.flanges import Flanges
from fepost.panels.graph import marked, matches, total_by
from fepost.panels.members import Spans
from fepost.panels.openings.boxes import Declared, box_openings
from fepost.panels.shapes.flatten import with_outlines_of
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels


@dataclass(frozen=True, eq=False)
class Rings:
    """Each reinforced opening: its panel, the sides of the box round it, and its stiffener's mean height."""

    panel: Ints
    longer: Floats
    shorter: Floats
    height: Floats


def find_rings(joints: Joints, panels: Panels, spans: Spans, flanges: Flanges, pierced: Ints) -> Rings:
    """Those of the `pierced` panels. A trunk or other plating on a rim is no edge stiffener."""
    outline, own = panels.outline, panels.rectangles
    chosen = marked(len(panels), pierced)
    webs = own.take(chosen[own.panel] & (np.diff(own.panel, prepend=-1) != 0))
    boxes = box_openings(
        joints.model, with_outlines_of(panels, chosen), spans, webs, Declared.none(len(panels))
    )
    at, flange = matches(boxes.rim, outline.edge[flanges.row])
    length, area = (
        total_by(boxes.of_rim[at], each[flange], len(boxes.web))
        for each in (flanges.length, flanges.length * flanges.breadth)
    )
    is_ring = boxes.is_reinforced & (length > 0)
    size = (boxes.high - boxes.low)[is_ring]
    return Rings(
        panel=webs.panel[boxes.web[is_ring]],
        longer=np.maximum(size.real, size.imag),
        shorter=np.minimum(size.real, size.imag),
        height=area[is_ring] / length[is_ring],
    )
