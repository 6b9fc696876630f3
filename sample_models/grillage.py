"""Parts of flat plating at z = 0 with girders and stiffeners below it, which run along x."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepost_samples.builder import Builder, line, ruled
from fepost_samples.structure import Floats

DOWN = (0.0, 0.0, -1.0)
Point = tuple[float, float]  # y and z


@dataclass(frozen=True)
class Grillage:
    builder: Builder
    frames: Sequence[float]  # x of each transverse
    per_bay: int
    levels: Sequence[float]  # z of the rows of nodes in every web, from 0 downwards

    def along(self, point: Point) -> Floats:
        """The nodes of a line over the whole length."""
        elements = self.per_bay * (len(self.frames) - 1)
        return line((self.frames[0], *point), (self.frames[-1], *point), elements)

    def plating(self, group: str, edges: Sequence[float]) -> None:
        """A panel, two elements wide, between each pair of neighbouring `edges` in each bay."""
        for aft, fore in pairwise(self.frames):
            for y0, y1 in pairwise(edges):
                corners = [(aft, y0, 0), (fore, y0, 0), (fore, y1, 0), (aft, y1, 0)]
                self.builder.quadrilateral(group, corners, self.per_bay, 2)

    def strip(self, group: str, start: Point, end: Point, across: int = 1) -> None:
        self.builder.shells(group, ruled(self.along(start), self.along(end), across))

    def girder_web(self, group: str, y: float) -> None:
        for aft, fore in pairwise(self.frames):
            grid = np.array([line((aft, y, z), (fore, y, z), self.per_bay) for z in self.levels])
            self.builder.patches(group, [grid], "rectangular", fore - aft, -self.levels[-1])

    def transverses(self, web: str, face: str, top: Floats, below: Floats) -> None:
        """Webs with a beam as face plate. `top` is y of their nodes on the plating, `below` of the rest."""
        for x in self.frames:
            grid = np.array([[(x, y, z) for y in (below if z else top)] for z in self.levels])
            self.builder.shells(web, grid)
            self.builder.stiffener(face, grid[-1], (1.0, 0.0, 0.0))


def halved(edges: Sequence[float]) -> Floats:
    """`edges` and the points half way between them."""
    return np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)
