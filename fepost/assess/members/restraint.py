"""F_long: what a plate gains from the stiffeners and girders along its long edges."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import LongEdges
from fepost.results.lookup import matches
from fepost.rules.interface import RuleSet
from fepost.rules.shapes import Stiffeners

_WHOLE_EDGE = 0.9

Swap = Callable[[Ints, Ints, Floats], Floats]
"""Given positions in `rectangles`, a stiffener beside each and its restraint as built, the one to count."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Restraint:
    """What holds the long edges of every rectangle. The check and sizing both ask it."""

    rules: RuleSet
    stiffeners: Stiffeners
    pairs: LongEdges  # whose `span` is a position in `stiffeners`
    rigid_share: Floats  # (rectangles, 2): how much of each edge lies on a girder of high rigidity
    is_sp: Bools

    def of_edges(self, rectangles: Ints, t: Floats, swap: Swap | None = None) -> Floats:
        """(rectangles, 2) at the net thickness `t`: each long edge is as weak as its weakest stiffener."""
        owner, pair = matches(self.pairs.rectangle, rectangles)
        edge, count = 2 * owner + self.pairs.side[pair], 2 * len(rectangles)
        weakest = np.full(count, np.inf)
        if len(pair):
            stiffener = self.pairs.span[pair]
            of_pair = self.rules.edge_restraint(self.stiffeners.take(stiffener), t[owner])
            np.fmin.at(weakest, edge, swap(owner, stiffener, of_pair) if swap else of_pair)
        is_whole = np.bincount(edge, self.pairs.share[pair], count) >= _WHOLE_EDGE
        by_edge = np.where(is_whole & np.isfinite(weakest), weakest, 1.0).reshape(-1, 2)
        by_edge[self.rigid_share[rectangles] >= _WHOLE_EDGE] = self.rules.girder_restraint
        return np.where(self.is_sp[rectangles, None], by_edge, 1.0)

    def f_long(self, rectangles: Ints, t: Floats, swap: Swap | None = None) -> Floats:
        """The mean of both long edges."""
        return self.of_edges(rectangles, t, swap).mean(axis=1)
