"""Each web of a corrugation, with half of each flange, as a column (UR S35 Sec.5, 3.1)."""

import numpy as np

from fepost.model import CaseResults, Model
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.corrugations.strips import Strips
from fepost.panels.cuts import (
    cut_through,
    distinct_places,
    extent,
    highest,
    normal_stress_weights,
    shell_reach,
    shells_of,
)
from fepost.panels.members import PillarLengths, PillarShape
from fepost.panels.pillars.lengths import no_pillars, plain
from fepost.panels.structure import Patches


def corrugation_pillars(
    model: Model, patches: Patches, strips: Strips, webs: Ints, flaw: Ints, reasons: tuple[str, ...]
) -> PillarLengths:
    """The corrugations as columns, one per web. `flaw` is per strip, a position in `reasons`."""
    if not len(webs):
        return no_pillars()
    count, flanges = len(webs), strips.neighbour[webs]
    parts = np.column_stack([webs, flanges])
    part, shell = shells_of(patches, strips.panel[parts.ravel()])
    member, role = np.divmod(part, 3)
    axis = strips.axis[webs][member]
    low, high = shell_reach(model, shell, strips.origin[webs][member], axis)
    start, end = (each.reshape(-1, 3) for each in extent(part, low, high, 3 * count))

    # Where a part is missing, as beside a shedder plate, bending would pass for compression.
    middle = (low + high) / 2
    is_whole = (middle > start.max(axis=1)[member]) & (middle < end.min(axis=1)[member])
    cuts = cut_through(member, low, high, *distinct_places(member[is_whole], middle[is_whole]))
    share = np.column_stack([np.ones(count), _flange_shares(strips, flanges)]).ravel()[part]
    piece_area = share * model.shells.thickness[shell] * model.geometry.area[shell] / (high - low)
    web, near, far = (cuts.total((piece_area * (role == each))[cuts.piece]) for each in range(3))

    depth = strips.width[webs] * np.sqrt(1 - dot(strips.normal[webs], strips.normal[flanges[:, 0]]) ** 2)
    area = web + near + far
    inertia = (far + web / 3 - (far + web / 2) ** 2 / np.where(area > 0, area, np.nan)) * depth[
        cuts.member
    ] ** 2
    mean, to_axial = cuts.averaging(piece_area), normal_stress_weights(model, shell, axis)

    def stress(results: CaseResults) -> Floats:
        return highest(cuts.member, mean @ dot(to_axial, results.membrane[shell]), count)

    least_inertia, reason = -highest(cuts.member, -inertia, count), flaw[parts].max(axis=1)
    unused = np.full(count, np.nan)
    return PillarLengths(
        cell=shell,
        member=member,
        shape=np.full(count, PillarShape.CORRUGATION),
        length=(end.max(axis=1) - start.min(axis=1)) * (1 + strips.mirrored_end[webs].any(axis=1)),
        depth=depth,
        tw=unused,
        breadth=unused,
        tf=unused,
        area=-highest(cuts.member, -area, count),
        inertia=least_inertia,
        centroid=strips.origin[webs],
        axis=strips.axis[webs],
        stress=stress,
        **plain(count),
        reason=np.where((reason == 0) & ~(least_inertia > 0), len(reasons), reason),
        reasons=(*reasons, "corrugation without a complete cross-section"),
    )


def _flange_shares(strips: Strips, flanges: Ints) -> Floats:
    """The share of each flange in a column: half, or at a bulkhead's end enough to match the other."""
    width = strips.width[flanges]
    wanted = np.where(
        strips.is_flange[flanges[:, ::-1]], width[:, ::-1], strips.b[flanges].max(axis=1)[:, None]
    )
    return np.where(strips.is_flange[flanges], 0.5, np.minimum(wanted / 2 / width, 1.0))
