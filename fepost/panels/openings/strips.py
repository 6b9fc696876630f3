"""The strips on the four sides of an opening, and the shells that they cover."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.cuts import corner_nodes
from fepost.panels.graph import max_by
from fepost.panels.samples import members_of
from fepost.panels.shapes.polygons import Points
from fepost.panels.structure import FreeEdge, Patches, Rectangles

# Turns of a web's plane that bring its sides +y, -y, +x and -x in turn to the top.
_TURNS = np.array([1, -1, 1j, -1j])
SIDES = len(_TURNS)
_TIE = 1e-6


@dataclass(frozen=True, eq=False)
class Strips:
    """The strips of plating round each opening: two along its web's x axis, and two along y.

    A web is the rectangle that has the opening. A strip has its own plane coordinates from the web's centre,
    with the real axis along the opening and the imaginary one leading away from it. It reaches from `start`
    to `end`, and from `rim` to `edge`.
    """

    web: Ints
    turn: Points
    start: Floats
    end: Floats
    rim: Floats
    edge: Floats

    @property
    def length(self) -> Floats:
        return self.end - self.start

    @property
    def depth(self) -> Floats:
        return self.edge - self.rim

    @property
    def has_long_rim(self) -> Bools:
        return self.length >= (1 - _TIE) * self.depth

    @property
    def is_across(self) -> Bools:
        """Which strips run along their web's y axis."""
        return self.turn.imag != 0

    def take(self, rows: Bools) -> "Strips":
        return Strips(**{name: column[rows] for name, column in vars(self).items()})


def in_plane(webs: Rectangles, web: Ints, xyz: Floats) -> Points:
    """Points in the axes of these webs."""
    position = xyz - webs.centre[web]
    return dot(position, webs.x_axis[web]) + 1j * dot(position, webs.y_axis[web])


def outline_in_plane(
    model: Model, patches: Patches, webs: Rectangles, chosen: Bools
) -> tuple[Ints, Points, Points]:
    """The chosen edges of each web's outline: the web, the edge's start and its end."""
    outline = patches.outline
    web, edge = members_of(webs.panel, np.where(chosen, outline.patch, -1), len(patches))
    start, end = (in_plane(webs, web, model.nodes.xyz[node[edge]]) for node in (outline.start, outline.end))
    return web, start, end


def lay_strips(low: Points, high: Points, outer: tuple[Ints, Points, Points]) -> Strips:
    """The strips between each web's opening, a box from `low` to `high`, and its `outer` outline.

    Where the outline slopes, a strip has its greatest depth.
    """
    count = len(low)
    web, turn = np.repeat(np.arange(count), SIDES), np.tile(_TURNS, count)
    one, other = low[web] * turn, high[web] * turn
    start, end = np.minimum(one.real, other.real), np.maximum(one.real, other.real)

    strip, edge = members_of(web, outer[0], count)
    first, last = outer[1][edge] * turn[strip], outer[2][edge] * turn[strip]
    # The outline runs anticlockwise, so the edges above the opening run backwards.
    above = (first.real > last.real) & (first.real > start[strip]) & (last.real < end[strip])
    strip, first, last = strip[above], first[above], last[above]
    slope = (first - last).imag / (first - last).real
    reach = np.where(slope > 0, np.minimum(first.real, end[strip]), np.maximum(last.real, start[strip]))
    top = max_by(strip, last.imag + slope * (reach - last.real), len(web))
    rim = np.maximum(one.imag, other.imag)
    return Strips(web, turn, start, end, rim, np.maximum(top, rim))


def strip_rectangles(strips: Strips, webs: Rectangles, is_free: Bools) -> Rectangles:
    """Each strip as a rectangle with a >= b, and its rim at y = b or x = a."""
    web, is_long = strips.web, strips.has_long_rim

    def in_space(vector: Points) -> Floats:
        vector = vector * strips.turn.conj()
        return vector.real[:, None] * webs.x_axis[web] + vector.imag[:, None] * webs.y_axis[web]

    middle = np.add(strips.start + strips.end, 1j * (strips.rim + strips.edge)) / 2
    x_axis = np.where(is_long, -1, -1j)
    free_edge = np.where(is_free, np.where(is_long, FreeEdge.LONG, FreeEdge.SHORT), FreeEdge.NONE)
    return Rectangles(
        panel=webs.panel[web],
        a=np.maximum(strips.length, strips.depth),
        b=np.minimum(strips.length, strips.depth),
        centre=webs.centre[web] + in_space(middle),
        x_axis=in_space(x_axis),
        y_axis=in_space(1j * x_axis),
        free_edge=free_edge.astype(np.int8),
    )


def covered_shells(
    model: Model, patches: Patches, webs: Rectangles, strips: Strips
) -> tuple[Ints, Ints, Floats]:
    """The shells under the strips: strip, shell, and area by the share of its bounding box inside."""
    web, shell = members_of(webs.panel, patches.of_shell, len(patches))
    corners = np.stack([in_plane(webs, web, model.nodes.xyz[node]) for node in corner_nodes(model, shell).T])
    low = corners.real.min(axis=0) + 1j * corners.imag.min(axis=0)
    high = corners.real.max(axis=0) + 1j * corners.imag.max(axis=0)

    strip, row = members_of(strips.web, web, len(webs))
    one, other = low[row] * strips.turn[strip], high[row] * strips.turn[strip]
    share = _share_within(one.real, other.real, strips.start[strip], strips.end[strip])
    share *= _share_within(one.imag, other.imag, strips.rim[strip], strips.edge[strip])
    inside = share > _TIE
    shell = shell[row[inside]]
    return strip[inside], shell, share[inside] * model.geometry.area[shell]


def _share_within(one: Floats, other: Floats, start: Floats, end: Floats) -> Floats:
    return abs(np.clip(one, start, end) - np.clip(other, start, end)) / np.maximum(abs(one - other), _TIE)
