"""Pillars, struts, cross ties and corrugations as the rule set takes them: net sizes, length and ends."""

from dataclasses import dataclass

import numpy as np

from fepost.assess.members.finding import Members
from fepost.assess.members.reasons import Reasons, first_reason
from fepost.assess.members.scantlings import CORRODED_AWAY, Scantlings
from fepost.job.plan import CORRUGATIONS, KIND_AS_PILLAR, PILLARS, Structure
from fepost.model.arrays import Floats, Ints
from fepost.panels.graph import marked
from fepost.panels.members import UPRIGHT, PillarLengths, PillarShape
from fepost.panels.pillars.twisting import Twisting
from fepost.results.findings import NO_CHECK
from fepost.rules.asking import conventions
from fepost.rules.shapes import Pillars

NO_COLUMN = f"{NO_CHECK}a corrugation that the job says is no column"
_END_FACTORS = np.array([1.0, 2.0, 4.0])


@dataclass(frozen=True, eq=False, kw_only=True)
class NetPillars:
    """One column check per row."""

    inputs: Pillars
    structure: Ints  # Structure
    kind: Ints  # Kind
    reason: Ints


def net_pillars(members: Members, cells: Scantlings, reasons: Reasons) -> NetPillars:
    """Take the corrosion off the sections, and let the job's word replace what the mesh shows."""
    found, in_pillar, given = members.pillars, members.in_pillar, members.plan.assignments
    steel, declared = cells.of(in_pillar, reasons), in_pillar.prevailing(given.structure)
    is_corrugation = found.shape == PillarShape.CORRUGATION
    on_stool = marked(
        len(cells.reason),
        members.in_panel.cell[(members.structure == Structure.CORRUGATION)[members.in_panel.member]],
    )
    of_plates = np.where(in_pillar.all(on_stool), Structure.CORRUGATION, Structure.CORRUGATION_WITHOUT_STOOL)
    is_upright = abs(found.axis[:, 2]) >= UPRIGHT
    as_found = np.select(
        [found.is_cross_tie, is_upright], [Structure.CROSS_TIE, Structure.PILLAR], Structure.STRUT
    )
    structure = np.where(
        is_corrugation,
        np.where(np.isin(declared, CORRUGATIONS), declared, of_plates),
        np.where(np.isin(declared, PILLARS), declared, as_found),
    )
    reason = first_reason(steel.reason, reasons.adopt(found.reason, found.reasons))
    is_waived = is_corrugation & in_pillar.all(given.as_column == 0)
    reason[is_waived] = reasons.code(NO_COLUMN)
    sizes = _net_sizes(found, steel)
    for name, net in sizes.items():
        reasons.mark(reason, np.isnan(net) & np.isfinite(getattr(found, name)), CORRODED_AWAY)

    fixed_ends = in_pillar.lowest(given.fixed_ends)
    is_cross_tie = (structure == Structure.CROSS_TIE) & in_pillar.all(given.fixed_ends != 0)
    usual_ends = is_cross_tie * conventions(members.plan.rules).cross_tie_fixed_ends
    usual_ends += found.fixed_ends * conventions(members.plan.rules).rewards_stools
    inputs = Pillars(
        section=found.shape,
        length=in_pillar.given_or(given.column_length, found.length),
        yield_stress=np.where(reason == 0, steel.yield_stress, np.nan),
        youngs_modulus=steel.youngs_modulus,
        poisson_ratio=steel.poisson_ratio,
        end_factor=_END_FACTORS[np.where(fixed_ends < 0, usual_ends, fixed_ends)],
        area=found.area,
        inertia=found.inertia,
        **sizes,
        **_net_twisting(found, sizes["tw"] / found.tw),
    )
    return NetPillars(inputs=inputs, structure=structure, kind=KIND_AS_PILLAR[structure], reason=reason)


def _net_twisting(found: PillarLengths, left: Floats) -> dict[str, Floats]:
    """Those of an open section, all of whose walls keep the share that is `left` of the thinnest.

    What goes with the thickness cancels against the area, which stays as modelled.
    """
    own = dict(zip(Twisting._fields, found.twisting.T, strict=True))
    return own | {
        "torsion_constant": own["torsion_constant"] * left**2,
        "held_wall": own["held_wall"] / left,
        "outstand": own["outstand"] / left,
    }


def _net_sizes(found: PillarLengths, steel: Scantlings) -> dict[str, Floats]:
    """Corrosion takes both faces of a wall. Off the inside alone, it would make a tube less slender."""
    depth, breadth, tw, tf = found.depth, found.breadth, steel.net(found.tw), steel.net(found.tf)
    off_web, off_flange = found.tw - tw, found.tf - tf
    shapes = [found.shape == each for each in (PillarShape.TUBE, PillarShape.BOX, PillarShape.SOLID)]
    return {
        "tw": tw,
        "tf": tf,
        "depth": np.select(shapes, [depth - off_web, depth - off_flange, steel.net(depth)], depth),
        "breadth": np.select(shapes[1:], [breadth - off_web, steel.net(breadth)], breadth),
    }
