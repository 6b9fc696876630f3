"""F_long of a row once its plate or its stiffeners have changed."""

from collections.abc import Callable

import numpy as np

from fepost.assess.members.checks import Rows
from fepost.assess.members.finding import Survey
from fepost.assess.members.stiffening import Stiffening
from fepost.assess.sizing.search import runs
from fepost.job.plan import Plan
from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost.panels.stiffeners import long_edge_cover
from fepost.rules.shapes import Profile

_WHOLE_EDGE = 0.9

Swap = Callable[[Ints, Ints, Floats], Floats]
"""Given positions in `rows`, a stiffener beside each and its restraint as built, the restraint to count."""


class Restraint:
    """The edges of `stiffening.edge_factor`, for any rows at any thickness."""

    def __init__(self, model: Model, plan: Plan, survey: Survey, pairs: Stiffening, rows: Rows) -> None:
        self._rules, self._pairs, self._plate = plan.rules, pairs, rows.plate
        own = survey.panels.rectangles
        count = max(len(own), int(rows.plate.max()) + 1, int(pairs.plate.max(initial=0)) + 1)
        self._is_sp = np.zeros(count, bool)
        self._is_sp[rows.plate[rows.for_panel & (rows.inputs.stiffeners.profile != Profile.NONE)]] = True
        cover = np.bincount(2 * pairs.plate + pairs.side, pairs.share, 2 * count).reshape(count, 2)
        self._is_stiffened, self._is_rigid = cover >= _WHOLE_EDGE, np.zeros((count, 2), bool)
        if plan.assignments.rigid_edge.any():
            rigid = long_edge_cover(model, survey.patches, own, plan.assignments.rigid_edge)
            self._is_rigid[: len(own)] = rigid >= _WHOLE_EDGE
        self.of = plan.rules.edge_restraint
        self._order = np.argsort(pairs.plate, kind="stable")
        self._sorted = pairs.plate[self._order]

    def edges(self, rows: Ints, t: Floats, swap: Swap | None = None) -> Floats:
        """(rows, 2): the restraint of each long edge at the net thickness `t`. F_long is their mean."""
        pairs, plate = self._pairs, self._plate[rows]
        owner, at = runs(self._sorted, plate)
        pair = self._order[at]
        weakest = np.full(2 * len(rows), np.inf)
        if len(pair):
            stiffener = pairs.stiffener[pair]
            of_pair = self.of(pairs.stiffeners.take(stiffener), t[owner])
            of_pair = swap(owner, stiffener, of_pair) if swap else of_pair
            np.fmin.at(weakest, 2 * owner + pairs.side[pair], of_pair)
        by_edge = weakest.reshape(-1, 2)
        by_edge = np.where(self._is_stiffened[plate] & np.isfinite(by_edge), by_edge, 1.0)
        by_edge[self._is_rigid[plate]] = self._rules.girder_restraint
        return np.where(self._is_sp[plate, None], by_edge, 1.0)
