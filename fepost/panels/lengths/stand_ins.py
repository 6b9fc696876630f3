"""From the panels that need it to their lengths."""

from dataclasses import dataclass, field, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, unit
from fepost.panels.curved import NOTABLE_RISE
from fepost.panels.graph import least_by, marked, max_by
from fepost.panels.lengths.choice import lack_rectangle, long_flanges, rings_and_holes
from fepost.panels.lengths.plates import Plates, lay_plates
from fepost.panels.lengths.sides import Sides, Stations, bounds_of, stations_on, straight_sides
from fepost.panels.lengths.stiffened import stiffeners_along
from fepost.panels.lengths.widths import measure_widths
from fepost.panels.lengths.windows import Windows, WindowStresses, find_windows, typical_shells
from fepost.panels.members import LongEdges, Spans, StandIns
from fepost.panels.shapes.flatten import with_outlines_of
from fepost.panels.shapes.idealisation import FREE_SIDES
from fepost.panels.structure import FreeEdge, Panels, Rectangles, Shape
from fepost.panels.topology.messages import Reason
from fepost.panels.uniform_stresses import no_stand_ins

_REASONS = ("", FREE_SIDES)
_LABELS = np.array(["length between supports", "length along a free edge", "length at a free end"], object)
_LEAST_FACING = np.cos(np.radians(60.0))


@dataclass(frozen=True, eq=False)
class Lengths(StandIns):
    """Stand-ins whose `centre` is that of the shells whose stresses they take, not of the long strip."""

    edges: LongEdges | None = field(default=None, kw_only=True)

    @property
    def is_cut(self) -> Bools:
        """Which panels have lengths."""
        return marked(len(self.panel_reason), self.rectangles.panel)


def cut_into_lengths(model: Model, panels: Panels, spans: Spans, barred: Bools) -> Lengths:
    """Overlapping lengths of each panel that no one rectangle represents, unless it is `barred`."""
    count = len(panels)
    is_odd = lack_rectangle(panels) | long_flanges(panels)
    panels = with_outlines_of(panels, ~barred & (is_odd | (panels.shape == Shape.OPENING)))
    is_ring, on_hole = rings_and_holes(model, panels)
    chosen = (is_odd | is_ring) & marked(count, panels.outline.patch)
    none = Lengths(**vars(no_stand_ins(np.zeros(count, int), _REASONS)))
    if not chosen.any():
        return none

    sides = straight_sides(model, with_outlines_of(panels, chosen), on_hole[chosen[panels.outline.patch]])
    bounds = bounds_of(sides)
    sides = sides.take(marked(count, bounds.panel)[sides.panel])
    stations = stations_on(sides, panels.area)
    if not len(stations.side):
        return none
    shell = np.flatnonzero(np.append(chosen, False)[panels.of_shell])
    thickness = least_by(panels.of_shell[shell], model.shells.thickness[shell], count)
    widths = measure_widths(sides, stations, bounds)
    plates, is_refused = lay_plates(sides, stations, widths, panels.area, thickness, panels.is_mirrored)
    # A ring's own rectangle must not be checked in place of its lengths.
    none = replace(none, panel_reason=(is_ring & is_refused).astype(int))
    if not len(plates.station):
        return none

    rectangles = _rectangles(plates, sides, stations)
    length = np.maximum(rectangles.b, stations.pitch[plates.station])
    windows = find_windows(model, panels, rectangles, length)
    is_kept = ~marked(count, rectangles.panel[_are_shells(model, panels, rectangles, windows, thickness)])
    is_kept = is_kept[rectangles.panel]
    if not is_kept.any():
        return none
    if not is_kept.all():
        rectangles = rectangles.take(is_kept)
        windows = find_windows(model, panels, rectangles, length[is_kept])
    rectangles = replace(rectangles, shell=typical_shells(model, windows, len(rectangles)))
    return replace(
        none,
        rectangles=rectangles,
        stresses=WindowStresses(model, panels, rectangles, windows),
        edges=stiffeners_along(model, panels, spans, rectangles, windows),
    )


def _rectangles(plates: Plates, sides: Sides, stations: Stations) -> Rectangles:
    side, free_edge = stations.side[plates.station], plates.free_edge
    normal = cross(sides.along[side], sides.inward[side])
    along = unit(cross(plates.across, normal))
    x_axis = np.where((free_edge == FreeEdge.SHORT)[:, None], cross(normal, along), along)
    return Rectangles(
        panel=sides.panel[side],
        a=np.maximum(plates.length, plates.width),
        b=np.minimum(plates.length, plates.width),
        centre=plates.centre,
        x_axis=x_axis,
        y_axis=cross(normal, x_axis),
        free_edge=free_edge,
        label=_LABELS[free_edge],
    )


def _are_shells(
    model: Model, panels: Panels, rectangles: Rectangles, windows: Windows, thickness: Floats
) -> Ints:
    """The lengths that no flat plate represents, such as those of a tube."""
    of, count = windows.rectangle, len(rectangles)
    normal = cross(rectangles.x_axis, rectangles.y_axis)[of]
    facing = dot(normal, model.geometry.normal[windows.shell]) * panels.shell_sign[windows.shell]
    is_folded = -max_by(of, -facing, count, -1.0) < _LEAST_FACING
    # A band that closes on itself has the radius that its length gives.
    radius = rectangles.a / (2 * np.pi)
    is_deep = rectangles.b**2 / (8 * radius) > NOTABLE_RISE * thickness[rectangles.panel]
    is_wrapped = panels.reason[rectangles.panel] == Reason.CLOSED
    return np.flatnonzero(is_folded | (is_wrapped & is_deep) | ~marked(count, of))
