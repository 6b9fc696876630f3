"""An outline as straight sides in space, and the stations along them from which widths are measured."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints, expand_ranges
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.graph import components, matches, total_by
from fepost.panels.structure import Panels, Support

_STRAIGHT_ON = np.cos(np.radians(0.05))
_SHARP_TURN = np.radians(35.0)
_NO_LENGTH = 1e-4  # mm
_STEPS_PER_WIDTH = 2
_STATIONS_PER_STEP = 5


@dataclass(frozen=True, eq=False)
class Sides:
    """Straight pieces of outline, each of one kind of support. The plating lies towards `inward`."""

    panel: Ints
    start: Floats
    along: Floats
    inward: Floats
    length: Floats
    is_free: Bools
    is_mirror: Bools  # on a symmetry plane
    on_hole: Bools
    run: Ints  # shared by free sides that follow each other
    turn: Floats  # at the side's end, if a free side follows; positive round a convex corner

    def take(self, rows: Ints | Bools) -> "Sides":
        return Sides(**{name: column[rows] for name, column in vars(self).items()})


@dataclass(frozen=True, eq=False)
class Stations:
    """Points on the sides. Those of one `step` make one length, and `off_centre` is their place in it."""

    side: Ints
    point: Floats
    step: Ints
    off_centre: Floats
    pitch: Floats  # the length of the step


def straight_sides(model: Model, panels: Panels, on_hole: Bools) -> Sides:
    """The outlines' edges, joined where they run straight on."""
    outline, xyz = panels.outline, model.nodes.xyz
    edge = xyz[outline.end] - xyz[outline.start]
    along = unit(edge)
    normal = model.geometry.normal[outline.shell] * panels.shell_sign[outline.shell, None]
    following = np.arange(1, len(edge) + 1)
    following[outline.loop_start[1:] - 1] = outline.loop_start[:-1]
    is_free, is_mirror = outline.support == Support.FREE, outline.support == Support.SYMMETRY
    runs_on = (is_free == is_free[following]) & (is_mirror == is_mirror[following])
    runs_on &= np.minimum(dot(along, along[following]), dot(normal, normal[following])) > _STRAIGHT_ON
    # A loop with under three corners bends too gently to show at any one node.
    loop = np.repeat(np.arange(len(outline.loop_patch)), np.diff(outline.loop_start))
    runs_on &= total_by(loop, ~runs_on, len(outline.loop_patch))[loop] >= 3

    side = components(len(edge), np.flatnonzero(runs_on), following[runs_on])
    last = np.flatnonzero(~runs_on)
    first = np.empty(len(last), np.intp)
    first[side[following[last]]] = following[last]
    first = first[side[last]]
    stays_free = is_free & is_free[following]
    run = components(len(edge), np.flatnonzero(stays_free), following[stays_free])
    turn = np.arctan2(dot(cross(along, along[following]), normal), dot(along, along[following]))
    chord = xyz[outline.end[last]] - xyz[outline.start[first]]
    sides = Sides(
        panel=outline.patch[last].astype(np.intp),
        start=xyz[outline.start[first]],
        along=unit(chord),
        inward=unit(cross(normal[first] + normal[last], chord)),
        length=norm(chord),
        is_free=is_free[last],
        is_mirror=is_mirror[last],
        on_hole=on_hole[last],
        run=run[last],
        turn=(turn * stays_free)[last],
    )
    return _joined(sides, _inner_corners(sides))


def _inner_corners(sides: Sides) -> Sides:
    """A side of almost no length across each sharp re-entrant corner of a free edge, which buckles first."""
    before = sides.take(sides.turn < -_SHARP_TURN)
    cos, sin = np.cos(before.turn / 2)[:, None], np.sin(before.turn / 2)[:, None]
    return replace(
        before,
        start=before.start + before.length[:, None] * before.along,
        along=cos * before.along + sin * before.inward,
        inward=cos * before.inward - sin * before.along,
        length=np.full(len(cos), _NO_LENGTH),
        turn=np.zeros(len(cos)),
    )


def _joined(one: Sides, other: Sides) -> Sides:
    both = Sides(**{name: np.concatenate([own, vars(other)[name]]) for name, own in vars(one).items()})
    return both.take(np.argsort(both.panel, kind="stable"))


def bounds_of(sides: Sides) -> Sides:
    """The sides that end the plating, with their images in its symmetry planes; sorted by panel."""
    real, planes = sides.take(~sides.is_mirror & ~sides.on_hole), sides.take(sides.is_mirror)
    plane, row = matches(planes.panel, real.panel)
    image, origin, normal = real.take(row), planes.start[plane], planes.inward[plane]

    def reflected(vector: Floats) -> Floats:
        return vector - 2 * dot(vector, normal)[:, None] * normal

    image = replace(
        image,
        start=origin + reflected(image.start - origin),
        along=reflected(image.along),
        inward=reflected(image.inward),
    )
    return _joined(real, image)


def mean_widths(sides: Sides, area: Floats) -> Floats:
    """Twice each panel's area over its perimeter, which is a long strip's width."""
    return 2 * area / np.maximum(total_by(sides.panel, sides.length * ~sides.is_mirror, len(area)), 1.0)


def stations_on(sides: Sides, area: Floats) -> Stations:
    """Steps of at most half the panel's mean width, each with a few stations."""
    width = mean_widths(sides, area)[sides.panel]
    # The margin keeps round sizes from lying on the limit between two counts.
    steps = np.ceil(_STEPS_PER_WIDTH * sides.length / width * 0.9973).astype(np.intp) * ~sides.is_mirror
    side, number = expand_ranges(0, steps * _STATIONS_PER_STEP)
    pitch = sides.length[side] / steps[side]
    place = (number + 0.5) * pitch / _STATIONS_PER_STEP
    return Stations(
        side=side,
        point=sides.start[side] + place[:, None] * sides.along[side],
        step=np.arange(len(side)) // _STATIONS_PER_STEP,
        off_centre=abs(number % _STATIONS_PER_STEP - _STATIONS_PER_STEP // 2) / _STATIONS_PER_STEP,
        pitch=pitch,
    )
