"""Division of the mesh into connected sets of shells between supports."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Floats, Ints
from fepost.panels.graph import components, label_count, marked, oriented_components
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Gaps, Support
from fepost.panels.topology.edges import INTERIOR, EdgeTable, Hinges
from fepost.panels.topology.flatness import ANGLE_SLACK
from fepost.panels.topology.knuckles import find_knuckles
from fepost.panels.topology.snipes import find_gaps, joined_gaps


@dataclass(frozen=True, eq=False)
class Division:
    """The mesh divided: each shell's `part` and the `sign` that aligns its normal; each edge's `support`."""

    part: Ints
    sign: Floats
    support: Ints
    gaps: Gaps
    curve_ends: Ints  # shells on the curved side of a tangent line


def plain_supports(
    table: EdgeTable,
    hinges: Hinges,
    stiffened: Ints,
    standing: Ints,
    declared: Ints,
    settings: FindingSettings,
) -> Ints:
    """Per edge, the `Support` that the edge alone shows, or `INTERIOR`. Later lines take precedence."""
    support = np.full(len(table), INTERIOR, np.int8)
    support[table.shell_count == 1] = Support.FREE
    support[declared] = Support.DECLARED
    sharp = max(settings.curved_fold_angle, settings.knuckle_angle) + ANGLE_SLACK
    support[hinges.edge[hinges.angle > sharp]] = Support.KNUCKLE
    support[stiffened] = Support.LINE
    support[table.shell_count > 2] = support[standing] = Support.JUNCTION
    return support


def divide(
    model: Model, table: EdgeTable, hinges: Hinges, support: Ints, settings: FindingSettings
) -> Division:
    """Divide at `support`, and at the knuckles, tangent lines and gaps that the parts then show."""
    support = support.copy()
    is_bare = support[hinges.edge] == INTERIOR
    part, sign = oriented_components(
        len(model.shells), hinges.shell_a[is_bare], hinges.shell_b[is_bare], hinges.agree[is_bare]
    )
    knuckles, curve_ends = find_knuckles(model, table, hinges, is_bare, part, sign, settings)
    support[knuckles] = Support.KNUCKLE
    part = _cut(table, hinges, support, part, knuckles)
    gaps = Gaps()
    # A sniped stiffener may be the boundary that a carling stops short of, hence the rounds.
    while len(found := find_gaps(model, table, hinges, support, part)):
        support[found.edge] = Support.LINE
        part = _cut(table, hinges, support, part, found.edge)
        gaps = joined_gaps(gaps, found)
    return Division(part, sign, support, gaps, curve_ends)


def _cut(table: EdgeTable, hinges: Hinges, support: Ints, part: Ints, new_edges: Ints) -> Ints:
    """Label again, but only within the parts that have gained a support."""
    if not len(new_edges):
        return part
    count = label_count(part)
    is_cut = marked(count, part[table.shell[table.first[new_edges]]])[part]
    links = np.flatnonzero(is_cut[hinges.shell_a])
    links = links[support[hinges.edge[links]] == INTERIOR]
    label = np.where(
        is_cut, count + components(len(part), hinges.shell_a[links], hinges.shell_b[links]), part
    )
    return (np.cumsum(marked(label_count(label), label)) - 1)[label]
