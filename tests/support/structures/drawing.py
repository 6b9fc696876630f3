"""A structure as it is drawn: its plates and beams, and where its panels and spans lie."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fepost.model import Section, Wall
from support.structures.outlines import Plane, X


class Profile(NamedTuple):
    """A flat bar (FB), tee (T) or angle (L), by its clear web and its flange."""

    kind: str
    hw: float
    tw: float
    bf: float = 0.0
    tf: float = 0.0

    def depth(self, plating):
        """Of its web as shells, which lie in the mid-planes."""
        return self.hw + (plating + self.tf) / 2

    @property
    def outstands(self):
        """Where its flange as shells starts and ends, across the web."""
        return (0.0, self.bf - self.tw / 2) if self.kind == "L" else (-self.bf / 2, self.bf / 2)

    def section(self, plating):
        flange = Wall(plating / 2 + self.hw + self.tf / 2, sum(self.outstands) / 2, self.tf, self.bf)
        if self.kind == "L":
            flange = flange._replace(z=(self.bf - self.tw) / 2)
        return Section.of_walls(Wall((plating + self.hw) / 2, 0, self.hw, self.tw), flange)


def some(random, low, high, step=10):
    """A round size from `low` to `high`."""
    return float(step * random.integers(np.ceil(low / step), high // step + 1))


def some_profile(random, low, high, kinds=("T", "L", "FB")):
    """A profile of this range of heights, within the slenderness limits of UR S35 Sec.2 at 315 MPa."""
    kind, hw = str(random.choice(kinds)), some(random, low, high)
    if kind == "FB":
        return Profile(kind, hw, np.ceil(hw / 16))
    bf = max(50.0, some(random, 0.3 * hw, 0.45 * hw, 5))
    tw = np.ceil(5 + hw / 55)
    return Profile(kind, hw, tw, bf, max(tw + 2, np.ceil(bf / 9)))


@dataclass(eq=False)
class Part:
    """A `plate` within an outline, a `sweep` of one along the plane's normal, a `beam` or a mesh `line`."""

    kind: str
    group: str
    plane: Plane
    outline: list
    thickness: float = 0.0
    holes: tuple = ()
    reach: tuple = ()  # of a sweep: from and to
    section: Section | None = None
    up: np.ndarray | None = None  # the y axis of a beam's section
    within: "Part | None" = None  # the plate in which this one is an insert


@dataclass
class Spans:
    """Spans of the `parts` between `stations` along `axis`, which may also take the `shared` parts."""

    parts: list
    axis: np.ndarray
    stations: list
    profile: Profile
    ends: str | None
    spacing: float | tuple | None
    length: float | tuple | None = None  # by default from station to station
    shared: list = field(default_factory=list)


class Drawing:
    """Parts, true panels and true spans; the planes where the model is cut; and the size of the mesh."""

    def __init__(self, size):
        self.size, self.fine_zones, self.cuts = size, [], []
        self.parts, self.grids, self.spans = [], [], []

    def _add(self, *given, **options):
        self.parts.append(Part(*given, **options))
        return self.parts[-1]

    def plate(self, group, plane, outline, thickness, holes=()):
        return self._add("plate", group, plane, outline, thickness, holes)

    def insert(self, plate, outline, thickness):
        """Another thickness in part of a plate. Its seams bound no panel."""
        return self._add("plate", plate.group, plate.plane, outline, thickness, within=plate)

    def sweep(self, group, plane, outline, reach, thickness):
        return self._add("sweep", group, plane, outline, thickness, reach=reach)

    def beam(self, group, plane, outline, section, up):
        return self._add("beam", group, plane, outline, section=section, up=up)

    def line(self, plane, outline):
        """A line that the mesh follows."""
        return self._add("line", "", plane, outline)

    def face_plate(self, plane, outline, breadth, thickness, as_beam=False):
        if as_beam:
            section = Section.of_walls(Wall(0, 0, breadth, thickness))
            return self.beam("FACE_PLATES", plane, outline, section, plane.normal)
        return self.sweep("FACE_PLATES", plane, outline, (-breadth / 2, breadth / 2), thickness)

    def bar(self, group, start, end, up, profile, plating):
        """A straight stiffener of beam elements."""
        return self.beam(group, Plane(start, end - start, up), [0, 1], profile.section(plating), up)

    def strip(self, group, plane, length, profile, plating, *, root=None, snipe=0.0):
        """A straight stiffener of shells, whose root is the plane's first axis; returns its web and flange.

        `root` holds its scallops. With `snipe`, both ends taper over that length to a low nose.
        """
        depth = profile.depth(plating)
        top = [length - snipe + depth * 1j, snipe + depth * 1j]
        top = [length + 25j, *top, 25j] if snipe else top
        parts = [self.plate(group, plane, [0, *(root or []), length, *top], profile.tw)]
        if profile.bf:
            edge = [snipe + depth * 1j, length - snipe + depth * 1j]
            parts.append(self.sweep(group, plane, edge, profile.outstands, profile.tf))
        return parts

    def panels(self, plate, *divisions, shared=()):
        """True panels: the cells of a plate between stations. Each division is an axis and its stations."""
        self.grids.append((plate, divisions, shared))

    def stiffener(self, *given, **options):
        """True spans, as `Spans` takes them."""
        self.spans.append(Spans(*given, **options))

    def longitudinal(self, group, root, up, frames, profile, plating, spacing, **options):
        """A continuous stiffener of beam elements over the `frames`, with its true spans."""
        bar = self.bar(group, root + frames[0] * X, root + frames[-1] * X, up, profile, plating)
        self.stiffener([bar], X, frames, profile, "continuous", spacing, **options)
