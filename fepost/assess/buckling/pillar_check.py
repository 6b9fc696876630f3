"""The check of pillars, struts, cross ties and corrugations as columns."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.assess.buckling.envelope import Unknown
from fepost.assess.members.checks import KIND_OF_STRUCTURE
from fepost.assess.members.finding import COLUMNS, CORRUGATIONS, Survey, cell_sizes
from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons, first_reason
from fepost.assess.members.scantlings import CORRODED_AWAY, Steel
from fepost.job.plan import Plan, PlannedCase, Structure
from fepost.model import CaseResults, Model
from fepost.model.arrays import Ints
from fepost.panels.members import ColumnShape
from fepost.results.findings import NO_CHECK
from fepost.rules.asking import conventions
from fepost.rules.interface import Kind
from fepost.rules.shapes import Pillars

_END_FACTORS = np.array([1.0, 2.0, 4.0])


class ColumnCheck:
    """Prepared once; calling it gives one load case's values, a row per column."""

    def __init__(self, model: Model, plan: Plan, survey: Survey, steel: Steel, reasons: Reasons) -> None:
        self._sources, given = survey.columns, plan.assignments
        first = np.cumsum([0, *map(len, self._sources)])
        member = np.concatenate([each.member + at for each, at in zip(self._sources, first, strict=False)])
        self.members = members = Membership(member, cell_sizes(model), int(first[-1]), self.joined("cell"))
        steel, shape = steel.of(members, reasons), self.joined("shape")
        is_corrugation = shape == ColumnShape.CORRUGATION
        declared = members.prevailing(given.structure)
        self.structure = np.where(
            is_corrugation,
            np.where(np.isin(declared, CORRUGATIONS), declared, Structure.CORRUGATION_WITHOUT_STOOL),
            np.where(np.isin(declared, COLUMNS), declared, Structure.PILLAR),
        )
        self.kind = KIND_OF_STRUCTURE[self.structure]

        found = np.concatenate([reasons.adopt(each.reason, each.reasons) for each in self._sources])
        self.reason = first_reason(steel.reason, found)
        is_waived = is_corrugation & members.all(given.as_column == 0)
        self.reason[is_waived] = reasons.code(f"{NO_CHECK}a corrugation that the job says is no column")
        sizes = self._net_sizes(steel, shape)
        for name, net in sizes.items():
            reasons.mark(self.reason, np.isnan(net) & np.isfinite(self.joined(name)), CORRODED_AWAY)

        fixed_ends = members.lowest(given.fixed_ends)
        is_cross_tie = (self.structure == Structure.CROSS_TIE) & members.all(given.fixed_ends != 0)
        usual_ends = is_cross_tie * conventions(plan.rules).cross_tie_fixed_ends
        self.inputs = Pillars(
            section=shape,
            length=members.given_or(given.column_length, self.joined("length")),
            yield_stress=np.where(self.reason == 0, steel.yield_stress, np.nan),
            youngs_modulus=steel.youngs_modulus,
            poisson_ratio=steel.poisson_ratio,
            end_factor=_END_FACTORS[np.where(fixed_ends < 0, usual_ends, fixed_ends)],
            **sizes,
            **{name: self.joined(name) for name in ("area", "inertia")},
        )

    def _net_sizes(self, steel: Steel, shape: Ints) -> dict[str, NDArray[Any]]:
        """Corrosion takes both faces of a wall. Off the inside alone, it would make a tube less slender."""
        depth, breadth, tw, tf = (self.joined(name) for name in ("depth", "breadth", "tw", "tf"))
        net_tw, net_tf = steel.net(tw), steel.net(tf)
        shapes = [shape == each for each in (ColumnShape.TUBE, ColumnShape.BOX, ColumnShape.SOLID)]
        return {
            "tw": net_tw,
            "tf": net_tf,
            "depth": np.select(
                shapes, [depth - (tw - net_tw), depth - (tf - net_tf), steel.net(depth)], depth
            ),
            "breadth": np.select(shapes[1:], [breadth - (tw - net_tw), steel.net(breadth)], breadth),
        }

    def joined(self, name: str) -> NDArray[Any]:
        """A field of `Columns`, for the pillars and the corrugations together."""
        return np.concatenate([getattr(each, name) for each in self._sources])

    def __call__(self, results: CaseResults, planned: PlannedCase) -> dict[str, NDArray[Any]]:
        sigma = np.concatenate([each.stress(results) for each in self._sources])
        result = planned.rules.check_pillars(self.inputs, sigma)
        eta_all = np.array([planned.rules.allowable(planned.criterion, kind) for kind in Kind])[self.kind]
        unknown = np.select(
            [np.isnan(sigma), np.isnan(eta_all)], [Unknown.STRESS, Unknown.ALLOWABLE], Unknown.METHOD
        )
        return {
            "sigma": sigma,
            "eta_act": result.eta_act,
            "eta_all": eta_all,
            "utilisation": result.eta_act / eta_all,
            "mode": result.mode.astype(np.int8),
            "unknown": unknown,
        }
