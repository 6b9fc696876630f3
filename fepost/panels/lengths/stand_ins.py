"""From the panels that need it to their lengths."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, unit
from fepost.panels.curved import NOTABLE_RISE
from fepost.panels.cuts import shells_of
from fepost.panels.graph import argmax_by, least_by, marked, max_by, total_by
from fepost.panels.lengths.choice import lack_rectangle, long_flanges, rings_and_holes
from fepost.panels.lengths.plates import Plates, lay_plates
from fepost.panels.lengths.sides import Sides, Stations, bounds_of, stations_on, straight_sides
from fepost.panels.lengths.stiffened import stiffeners_along
from fepost.panels.lengths.widths import measure_widths
from fepost.panels.lengths.windows import Windows, WindowStresses, find_windows, typical_shells
from fepost.panels.members import LongEdges, Spans, StandIns
from fepost.panels.shapes.flatten import with_outlines_of
from fepost.panels.structure import FreeEdge, Panels, Rectangles, Shape, joined
from fepost.panels.topology.messages import Reason
from fepost.panels.uniform_stresses import no_stand_ins

_REASONS = ("", "shape outside the rule: a ring with plating that is free on both sides")
_LABELS = np.array(["length between supports", "length along a free edge", "length at a free end"], object)
_LEAST_COVER = 0.75
_LEAST_FACING = np.cos(np.radians(60.0))


@dataclass(frozen=True, eq=False)
class Rims:
    """The free edges: `rectangle[i]` stands for `share[i]` of edge `rim[i]`, which is `length[i]` long."""

    rectangle: Ints
    rim: Ints
    share: Floats
    length: Floats


_NO_RIMS = Rims(np.empty(0, int), np.empty(0, int), np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class Lengths(StandIns):
    """Stand-ins whose `centre` is that of the shells whose stresses they take, not of the long strip."""

    windows: WindowStresses | None = None
    edges: LongEdges | None = None
    rims: Rims = _NO_RIMS

    @property
    def is_cut(self) -> Bools:
        """Which panels have lengths."""
        return marked(len(self.panel_reason), self.rectangles.panel)

    def put_into(self, panels: Panels) -> Panels:
        """The panels, where each that is cut has its widest length for its rectangle."""
        if not len(cut := self.rectangles):
            return panels
        widest = cut.take(argmax_by(cut.panel, cut.b, len(panels))[self.is_cut])
        widest = replace(widest, label=np.full(len(widest), "", object), shell=np.full(len(widest), -1))
        own = joined([panels.rectangles.take(~self.is_cut[panels.rectangles.panel]), widest])
        return replace(panels, is_cut=self.is_cut, rectangles=own.take(np.argsort(own.panel, kind="stable")))


def cut_into_lengths(model: Model, panels: Panels, spans: Spans, barred: Bools) -> Lengths:
    """Overlapping lengths of each panel that no one rectangle represents, unless it is `barred`."""
    is_odd = lack_rectangle(panels) | long_flanges(panels)
    panels = with_outlines_of(panels, ~barred & (is_odd | (panels.shape == Shape.OPENING)))
    is_ring, on_hole = rings_and_holes(model, panels)
    chosen = is_odd | is_ring
    lengths = _lengths(model, with_outlines_of(panels, chosen), spans, on_hole[chosen[panels.outline.patch]])
    lengths = lengths or Lengths(**vars(no_stand_ins(np.zeros(len(panels), int), _REASONS)))
    # A ring's own rectangle must never be checked in place of its lengths.
    return replace(lengths, panel_reason=(is_ring & ~lengths.is_cut).astype(int))


def _lengths(model: Model, panels: Panels, spans: Spans, on_hole: Bools) -> Lengths | None:
    """The lengths of all panels that have an outline, as far as they stand for them."""
    if not len(panels.outline.patch):
        return None
    count, sides = len(panels), straight_sides(model, panels, on_hole)
    bounds = bounds_of(sides)
    sides = sides.take(marked(count, bounds.panel[~bounds.is_free])[sides.panel])
    if not len(sides.panel):
        return None
    _, shell = shells_of(panels, np.unique(sides.panel))
    thickness = least_by(panels.of_shell[shell], model.shells.thickness[shell], count)
    stations = stations_on(sides, panels.area)
    widths = measure_widths(sides, stations, bounds)
    plates = lay_plates(sides, stations, widths, panels.area, thickness, panels.is_mirrored)
    while len(plates.station):
        rectangles = _rectangles(plates, sides, stations)
        windows = find_windows(
            model, panels, rectangles, np.maximum(rectangles.b, stations.pitch[plates.station])
        )
        is_wrong = _are_misrepresented(model, panels, rectangles, windows, thickness)[rectangles.panel]
        if not is_wrong.any():
            return Lengths(
                rectangles=replace(rectangles, shell=typical_shells(model, windows, len(rectangles))),
                stresses=(stresses := WindowStresses(model, panels, rectangles, windows)),
                windows=stresses,
                panel_reason=np.zeros(count, int),
                reasons=_REASONS,
                edges=stiffeners_along(model, panels, spans, rectangles, windows),
                rims=_rims(plates, sides, stations),
            )
        plates = plates.take(~is_wrong)
    return None


def _rims(plates: Plates, sides: Sides, stations: Stations) -> Rims:
    at = np.flatnonzero(plates.rim > 0)
    free = plates.take(at)
    run, is_long = sides.run[stations.side[free.station]], free.free_edge == FreeEdge.LONG
    rim = np.unique(2 * run + is_long, return_inverse=True)[1]
    area = stations.pitch[free.station] * free.width
    return Rims(at, rim, area / np.bincount(rim, area)[rim], free.rim)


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


def _are_misrepresented(
    model: Model, panels: Panels, rectangles: Rectangles, windows: Windows, thickness: Floats
) -> Bools:
    """The panels that flat lengths do not represent, such as tubes; and those that they leave partly bare."""
    of, count = windows.rectangle, len(rectangles)
    normal = cross(rectangles.x_axis, rectangles.y_axis)[of]
    facing = dot(normal, model.geometry.normal[windows.shell]) * panels.shell_sign[windows.shell]
    is_folded = -max_by(of, -facing, count, -1.0) < _LEAST_FACING
    # A band that closes on itself has the radius that its length gives.
    radius = rectangles.a / (2 * np.pi)
    is_deep = rectangles.b**2 / (8 * radius) > NOTABLE_RISE * thickness[rectangles.panel]
    is_wrapped = panels.reason[rectangles.panel] == Reason.CLOSED
    is_wrong = is_folded | (is_wrapped & is_deep) | ~marked(count, of)
    shell = np.unique(windows.shell)
    covered = total_by(panels.of_shell[shell], model.geometry.area[shell], len(panels))
    return marked(len(panels), rectangles.panel[is_wrong]) | (covered < _LEAST_COVER * panels.area)
