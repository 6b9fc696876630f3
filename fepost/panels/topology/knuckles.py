"""Which gentle folds end a panel: knuckles between flat strips, and tangent lines of curved plating.

A fold is cut only on evidence of flat plating beside it. Plating that fits no pattern stays in one piece and
counts as curved, because cutting it would make small flat panels that pass any check.
"""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.graph import components, label_count, marked, max_by, sum_by
from fepost.panels.settings import FindingSettings
from fepost.panels.topology.edges import EdgeTable, Hinges
from fepost.panels.topology.facets import Folds, are_alike, describe_folds
from fepost.panels.topology.flatness import ANGLE_SLACK, normal_spread

_LIKE_WIDTH_RATIO = 2.5
_NOISE_SHARE = 0.22  # of a region's sharpest fold: well under the half that a tangent line has
_LEAST_FOLD = 0.05  # degrees
_SHELLS_IN_A_CELL = 2


def find_knuckles(
    model: Model,
    table: EdgeTable,
    hinges: Hinges,
    is_bare: Bools,
    region: Ints,
    sign: Floats,
    settings: FindingSettings,
) -> tuple[Ints, Ints]:
    """The edges of `is_bare` hinges that end a panel, and the shells on the curved side of a tangent line.

    `region` labels the shells that bare hinges connect, and `sign` turns their normals to one side.
    """
    none = np.empty(0, np.intp)
    is_gentle = hinges.angle <= settings.curved_fold_angle + ANGLE_SLACK
    bent = np.flatnonzero(is_gentle & (hinges.angle > _LEAST_FOLD))
    bare = bent[is_bare[bent]]
    if not len(bare):
        return none, none
    sharpest = max_by(region[hinges.shell_a[bare]], hinges.angle[bare], label_count(region), 0.0)
    noise = (_NOISE_SHARE * np.minimum(sharpest, settings.knuckle_angle))[region]
    # Folds at stiffeners and webs are kept too: an arc runs on past them.
    chosen = bent[hinges.angle[bent] > np.maximum(noise[hinges.shell_a[bent]], noise[hinges.shell_b[bent]])]
    is_flat = is_bare & ~marked(len(is_bare), chosen)
    facet = _facets(hinges, is_flat, region, region[hinges.shell_a[chosen[is_bare[chosen]]]])
    folds = describe_folds(model, table, hinges, chosen, is_bare, facet)

    is_curved, is_in_curve, is_tangent = _classify(folds, np.bincount(facet))
    is_knuckle = folds.is_bare & ~is_in_curve & (folds.angle > settings.knuckle_angle + ANGLE_SLACK)
    normal = model.geometry.normal * sign[:, None]
    tangent = _firm_tangents(folds, is_tangent, is_curved, is_knuckle, facet, normal, settings)
    return np.concatenate([folds.edge[is_knuckle], folds.edge[tangent]]), folds.shell[folds.twin[tangent]]


def _facets(hinges: Hinges, is_flat: Bools, region: Ints, folded_regions: Ints) -> Ints:
    """Label the shells by facet; a region with no fold in it is one facet already."""
    is_folded = marked(label_count(region), folded_regions)[region]
    links = is_flat & is_folded[hinges.shell_a]
    part = components(len(region), hinges.shell_a[links], hinges.shell_b[links])
    label = np.where(is_folded, label_count(region) + part, region)
    return (np.cumsum(marked(label_count(label), label)) - 1)[label]


def _classify(folds: Folds, shell_count: Ints) -> tuple[Bools, Bools, Bools]:
    """Per facet, whether it is curved plating; per fold, whether it is within a curve, or leads into one.

    Each fold is judged with three facets in a row: its own, the next, and the one beyond.
    """
    facet, twin, angle, width = folds.facet, folds.twin, folds.angle, folds.width
    onward = folds.opposite[twin]
    beyond = twin[onward]
    runs_on = folds.is_like[twin]
    # Chords w1 and w2 of a circle of radius r meet at (w1 + w2) / 2r, but a tangent meets a chord at w2 / 2r.
    # The onward fold gives r, and the test lies half way between the two.
    is_chord = angle * (width[twin] + width[beyond]) >= angle[onward] * (width[twin] + width / 2)
    is_wide = width > _LIKE_WIDTH_RATIO * (1 + 1e-3) * width[twin]
    follows = runs_on & is_chord & ~is_wide
    # Just two like folds are also what a corrugation's flange has, or a chamfer.
    is_long_run = folds.is_like | folds.is_like[beyond]
    is_short_arc = are_alike(width[twin], width[beyond], _LIKE_WIDTH_RATIO)
    is_short_arc &= ~folds.is_reverse & ~folds.is_reverse[beyond]
    is_arc = follows & ~is_wide[twin] & (is_long_run | is_short_arc)
    # Doubly curved or freely meshed plating has no strips: single cells fold about several axes.
    is_cell = folds.is_crossed & (shell_count[facet] <= _SHELLS_IN_A_CELL)

    is_curved = marked(len(shell_count), facet[is_arc | is_cell], facet[twin[is_arc]])
    is_in_curve = is_cell | (follows & is_curved[facet[twin]])
    is_curved[facet[is_in_curve]] = True
    is_straight = is_wide | (runs_on & ~is_chord & ~folds.is_like & ~folds.is_reverse)
    is_flat = ~is_curved & ~marked(len(shell_count), facet[folds.is_crossed & folds.is_bare])
    is_tangent = folds.is_bare & is_straight & is_flat[facet] & is_curved[facet[twin]]
    return is_curved, is_in_curve | is_in_curve[twin], is_tangent


def _firm_tangents(
    folds: Folds,
    is_tangent: Bools,
    is_curved: Bools,
    is_knuckle: Bools,
    facet: Ints,
    normal: Floats,
    settings: FindingSettings,
) -> Ints:
    """The tangent folds between plating that is plane and a curve that turns by more than a knuckle."""
    tangent = np.flatnonzero(is_tangent)
    own, other = folds.facet, folds.facet[folds.twin]
    links = folds.is_bare & ~is_knuckle & is_curved[own] & is_curved[other]
    piece = components(len(is_curved), own[links], other[links])
    count, flat, curve = label_count(piece), piece[own[tangent]], piece[other[tangent]]
    shells = np.flatnonzero(marked(count, flat, curve)[piece[facet]])
    if not len(shells):
        return tangent
    label, normal = piece[facet[shells]], normal[shells]
    spread = normal_spread(label, normal, sum_by(label, normal, count))
    turn = spread[curve] + folds.angle[tangent]
    return tangent[(turn > settings.knuckle_angle + ANGLE_SLACK) & (spread[flat] <= settings.warp_angle)]
