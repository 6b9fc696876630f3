"""The hold's plates and stiffeners. Each member is described once, by (y, z) points of the port side."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fepost_samples.builder import Builder, line, ruled
from fepost_samples.hold.parameters import (
    COAMING_TOP,
    COAMING_Y,
    DEPTH,
    FLOOR_Y,
    FRAME_SPACING,
    GIRDERS,
    HALF_BREADTH,
    HOPPER_Y,
    HOPPER_Z,
    MANHOLE,
    PLATING,
    PROFILES,
    SIDE_Z,
    STRINGER_Z,
    TANK_TOP,
    Hold,
)
from fepost_samples.structure import Floats, Structure

Point = tuple[float, float]

UP, DOWN, INBOARD, OUTBOARD = (0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0)
FORWARD, AFT = (1.0, 0.0, 0.0), (-1.0, 0.0, 0.0)
BILGE_CENTRE = (HALF_BREADTH - TANK_TOP, TANK_TOP)
DECK_Y = (COAMING_Y, *HOPPER_Y)
HATCH_Y = tuple(y for y in FLOOR_Y if y <= COAMING_Y)
WEB_Y, WEB_Z = HOPPER_Y[-2], SIDE_Z[-2]  # the inner edges of side webs and of deck transverses
PLAIN_MANHOLE_Y, FRAMED_MANHOLE_Y = 800.0, 4000.0  # inboard edges of the floor panels that have one


def mesh_hold(hold: Hold) -> Structure:
    builder = Builder({**PLATING, **hold.plating}, {**PROFILES, **hold.profiles}, triangles=hold.triangles)
    for frame in range(hold.bays + 1):
        for sign in (1, -1):
            at = _Station(builder, hold, frame * FRAME_SPACING, sign)
            _floor(at, watertight=frame == 0)
            _hopper_web(at)
            _coaming_stay(at)
            if frame == 0:
                _bulkhead(at)
                _cross_deck(at)
            else:
                _web_frame(at)
            if frame == 1:
                _end_coaming(at)
            if frame < hold.bays:
                _double_bottom(at)
                _side_and_deck(at)
    return builder.finish("Cargo hold of a bulk carrier")


@dataclass(frozen=True)
class _Station:
    """One side of the ship at one frame, and the bay forward of it."""

    builder: Builder
    hold: Hold
    x: float
    sign: int

    @property
    def n(self) -> int:
        return self.hold.per_spacing

    def place(self, points: ArrayLike, ahead: float = 0.0) -> Floats:
        yz = np.asarray(points, float) * (self.sign, 1)
        return np.insert(yz, 0, self.x + ahead, axis=-1)

    def owns(self, *points: Point) -> bool:
        """Whether this side builds these points: what lies on the centreline is the port side's."""
        return self.sign > 0 or any(y > 0 for y, _ in points)

    def strakes(self, group: str, points: list[Point]) -> None:
        for start, end in pairwise(points):
            if self.owns(start, end):
                corners = [*self.place([start, end]), *self.place([end, start], FRAME_SPACING)]
                self.builder.quadrilateral(group, corners, self.n, self.hold.per_bay)

    def longitudinals(self, group: str, points: list[Point], side: Point) -> None:
        for point in filter(self.owns, points):
            nodes = line(self.place(point), self.place(point, FRAME_SPACING), self.hold.per_bay)
            self.builder.stiffener(group, nodes, (0.0, self.sign * side[0], side[1]))

    def box(self, y: Point, z: Point) -> Floats:
        return self.place([(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])])

    def web(self, group: str, y: Point, z: Point, spacings: int = 1) -> None:
        """A rectangle in the frame's plane, one spacing wide and `spacings` high."""
        self.builder.quadrilateral(group, self.box(y, z), self.n, spacings * self.n)

    def bar(self, group: str, start: Point, end: Point, spacings: int = 1) -> None:
        """A stiffener in the frame's plane. It faces aft, but for those on the bulkhead."""
        if self.owns(start, end):
            nodes = self.place(line(start, end, spacings * self.n))
            self.builder.stiffener(group, nodes, AFT if self.x else FORWARD)


def _bilge_layout(n: int) -> tuple[int, Floats]:
    """Element rings along the bilge in the hopper web, and the (y, z) nodes of the bilge, keel end first."""
    rings = n // 2
    angle = np.linspace(0, math.pi / 2, 2 * (2 * n - rings) + 1)
    return rings, np.array(BILGE_CENTRE) + TANK_TOP * np.column_stack([np.sin(angle), -np.cos(angle)])


def _double_bottom(at: _Station) -> None:
    bottom = [(y, 0.0) for y in (*FLOOR_Y, BILGE_CENTRE[0])]
    tank_top = [(y, TANK_TOP) for y in FLOOR_Y]
    at.strakes("BOTTOM", bottom)
    at.longitudinals("BOTTOM_LONGS", [p for p in bottom if p[0] not in GIRDERS], UP)
    at.strakes("INNER_BOTTOM", tank_top)
    at.longitudinals("INNER_BOTTOM_LONGS", [p for p in tank_top if p[0] not in GIRDERS], DOWN)
    for y in GIRDERS:
        at.strakes("GIRDERS", [(y, 0.0), (y, TANK_TOP / 2), (y, TANK_TOP)])
        at.longitudinals("GIRDER_LONGS", [(y, TANK_TOP / 2)], OUTBOARD)

    slope = list(zip(HOPPER_Y, HOPPER_Z, strict=True))
    at.strakes("HOPPER", slope)
    at.longitudinals("HOPPER_LONGS", slope[1:-1], (1.0, -1.0))

    _, arc = _bilge_layout(at.n)
    girth = float(np.linalg.norm(np.diff(arc, axis=0), axis=1).sum())
    grid = ruled(at.place(arc), at.place(arc, FRAME_SPACING), at.hold.per_bay)
    at.builder.patches("BILGE", [grid], "curved", FRAME_SPACING, girth)


def _side_and_deck(at: _Station) -> None:
    side = [(HALF_BREADTH, z) for z in (*HOPPER_Z[:-1], *SIDE_Z)]
    at.strakes("SIDE", side[:-1])
    at.strakes("SHEER_STRAKE", side[-2:])
    at.longitudinals("SIDE_LONGS", [p for p in side[:-1] if p[1] != HOPPER_Z[-1]], INBOARD)
    deck = [(y, DEPTH) for y in DECK_Y]
    at.strakes("DECK", deck)
    at.longitudinals("DECK_LONGS", deck[1:-1], DOWN)
    coaming = [(COAMING_Y, z) for z in (WEB_Z, DEPTH, COAMING_TOP)]
    at.strakes("COAMING", coaming)
    at.longitudinals("COAMING_FACES", coaming[::2], OUTBOARD)


def _floor(at: _Station, *, watertight: bool) -> None:
    for y in pairwise(FLOOR_Y):
        if watertight or y[0] not in (PLAIN_MANHOLE_Y, FRAMED_MANHOLE_Y):
            at.web("FLOORS", y, (0.0, TANK_TOP), 2)
        else:
            rim = at.builder.holed("FLOORS", at.box(y, (0.0, TANK_TOP)), at.n, 2 * at.n, MANHOLE)
            if y[0] == FRAMED_MANHOLE_Y:
                at.builder.stiffener("EDGE_BARS", rim, FORWARD)
        if y[1] not in GIRDERS:
            at.bar("WEB_STIFFENERS", (y[1], 0.0), (y[1], TANK_TOP), 2)


def _hopper_web(at: _Station) -> None:
    y, z, n = HOPPER_Y, HOPPER_Z, at.n
    at.web("HOPPER_WEBS", (y[0], y[1]), (0.0, TANK_TOP), 2)
    at.builder.triangle("HOPPER_WEBS", at.place([(y[1], z[0]), (y[1], z[1]), (y[0], z[0])]), n)
    for i in (1, 2):
        corners = at.place([(y[i], z[0]), (y[i + 1], z[0]), (y[i + 1], z[i + 1]), (y[i], z[i])])
        at.builder.trapezoid("HOPPER_WEBS", corners, n, i * n)
    at.bar("WEB_STIFFENERS", (y[0], z[0]), (y[3], z[0]), 3)
    at.bar("WEB_STIFFENERS", (y[1], 0.0), (y[1], z[1]), 3)
    at.bar("WEB_STIFFENERS", (y[2], z[0]), (y[2], z[2]), 2)

    # The quadrant inside the bilge: a block at its centre, and rings of elements from there to the shell.
    rings, arc = _bilge_layout(n)
    inner, centre = 2 * n - rings, np.array(BILGE_CENTRE)
    reach = TANK_TOP * inner / (2 * n)
    down, out, corner = centre + reach * np.array([DOWN, OUTBOARD, (0.76, -0.76)])
    block = ruled(line(centre, down, inner), line(out, corner, inner), inner)
    edge = np.vstack([line(down, corner, inner), line(corner, out, inner)[1:]])
    at.builder.patches("HOPPER_WEBS", [at.place(block), at.place(ruled(arc, edge, rings))], "irregular")


def _gusset(at: _Station, group: str, step: int) -> None:
    """The triangle that stands on one strake of the hopper slope."""
    y, z = HOPPER_Y[step : step + 2], HOPPER_Z[step : step + 2]
    at.builder.triangle(group, at.place([(y[0], z[1]), (y[0], z[0]), (y[1], z[1])]), at.n)


def _web_frame(at: _Station) -> None:
    across = (WEB_Y, HALF_BREADTH)
    _gusset(at, "SIDE_WEBS", 2)
    levels = SIDE_Z[:-1:2]
    for z in pairwise(levels):
        at.web("SIDE_WEBS", across, z, 2)
    at.web("SIDE_WEBS", across, (WEB_Z, DEPTH))
    for level in levels:
        at.bar("WEB_STIFFENERS", (WEB_Y, level), (HALF_BREADTH, level))
    at.bar("WEB_FACES", (WEB_Y, HOPPER_Z[-2]), (WEB_Y, SIDE_Z[0]))
    at.bar("WEB_FACES", (WEB_Y, SIDE_Z[0]), (WEB_Y, DEPTH), len(SIDE_Z) - 1)
    for y in pairwise(DECK_Y[:-1]):
        at.web("DECK_TRANSVERSES", y, (WEB_Z, DEPTH))
        at.bar("WEB_FACES", (y[0], WEB_Z), (y[1], WEB_Z))
        if y[1] != WEB_Y:
            at.bar("WEB_STIFFENERS", (y[1], WEB_Z), (y[1], DEPTH))


def _coaming_stay(at: _Station) -> None:
    top, toe = (COAMING_Y, COAMING_TOP), (DECK_Y[1], DEPTH)
    at.builder.triangle("COAMING_STAYS", at.place([(COAMING_Y, DEPTH), toe, top]), at.n)
    at.bar("EDGE_BARS", top, toe)


def _cross_deck(at: _Station) -> None:
    deck = [(y, DEPTH) for y in HATCH_Y]
    at.strakes("CROSS_DECK", deck)
    at.longitudinals("CROSS_DECK_LONGS", deck[:-1], DOWN)


def _end_coaming(at: _Station) -> None:
    for y in pairwise(HATCH_Y):
        at.web("END_COAMING", y, (WEB_Z, DEPTH))
        at.web("END_COAMING", y, (DEPTH, COAMING_TOP))
        at.bar("WEB_STIFFENERS", (y[0], WEB_Z), (y[0], COAMING_TOP), 2)
        for z in (WEB_Z, COAMING_TOP):
            at.bar("WEB_FACES", (y[0], z), (y[1], z))


def _bulkhead(at: _Station) -> None:
    """Mesh the vertically stiffened bulkhead, in three tiers between tank top, stringers and deck."""
    for y in pairwise((*FLOOR_Y, *HOPPER_Y[1:])):
        step = HOPPER_Y.index(y[0]) if y[0] in HOPPER_Y else None
        foot, spacings = HOPPER_Z[step or 0], 3 - (step or 0)
        top = HOPPER_Z[-1]
        if step is None:
            at.web("BULKHEAD", y, (foot, top), spacings)
        elif spacings == 1:
            _gusset(at, "BULKHEAD", step)
        else:
            corners = at.place([(y[1], top), (y[0], top), (y[0], foot), (y[1], HOPPER_Z[step + 1])])
            at.builder.trapezoid("BULKHEAD", corners, at.n, (spacings - 1) * at.n)
        at.bar("BULKHEAD_STIFFENERS", (y[0], foot), (y[0], top), spacings)
        for z in pairwise((*STRINGER_Z, DEPTH)):
            spacings = SIDE_Z.index(z[1]) - SIDE_Z.index(z[0])
            at.web("BULKHEAD", y, z, spacings)
            at.bar("BULKHEAD_STRINGERS", (y[0], z[0]), (y[1], z[0]))
            # The hatch side girder takes the stiffener's place over its own depth.
            if y[0] == COAMING_Y and z[1] == DEPTH:
                at.bar("BULKHEAD_STIFFENERS", (y[0], z[0]), (y[0], WEB_Z), spacings - 1)
            else:
                at.bar("BULKHEAD_STIFFENERS", (y[0], z[0]), (y[0], z[1]), spacings)
