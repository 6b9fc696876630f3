"""Facets, the flat strips that bent plating is made of, and the folds between them."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot
from fepost.panels.graph import argmax_by, label_count, max_by, sum_by
from fepost.panels.topology.edges import EdgeTable, Hinges

LIKE_ANGLE_RATIO = 3.0  # the fold at a tangent line is half of those within the arc, and must count as like
_PARALLEL = np.cos(np.radians(25.0))


@dataclass(frozen=True, eq=False)
class Folds:
    """Each fold twice, as seen from the facet on either side; `twin` is the other view.

    `width` is the facet's, square to the fold. `opposite` is the fold along the facet's far side, or -1.
    `is_like` and `is_reverse` tell that this is of similar size and bends the same or the other way.
    `is_crossed` tells that the facet has a bare fold of similar size about another axis.
    """

    facet: Ints
    shell: Ints
    edge: Ints
    angle: Floats
    is_bare: Bools
    width: Floats
    twin: Ints
    opposite: Ints
    is_like: Bools
    is_reverse: Bools
    is_crossed: Bools


def describe_folds(
    model: Model, table: EdgeTable, hinges: Hinges, chosen: Ints, is_bare: Bools, facet_of_shell: Ints
) -> Folds:
    """The `chosen` hinges as folds. `is_bare` marks the hinges that carry no support."""
    geometry, count = model.geometry, label_count(facet_of_shell)
    half = np.concatenate([hinges.a[chosen], hinges.b[chosen]])
    twin = np.roll(np.arange(len(half)), len(chosen))
    angle, is_bare = np.tile(hinges.angle[chosen], 2), np.tile(is_bare[chosen], 2)
    shell = table.shell[half]
    facet = facet_of_shell[shell]
    inward = table.axes(model, half)[1]

    area = np.bincount(facet_of_shell, geometry.area, count)
    moment = sum_by(facet_of_shell, geometry.centroid * geometry.area[:, None], count)
    width = 2 * abs(dot(moment[facet] / area[facet, None] - model.nodes.xyz[table.start[half]], inward))

    # A facet's axis is that of its sharpest fold, a bare one if it has any.
    main = argmax_by(facet, angle + 180 * is_bare, count)[facet]
    alignment = dot(inward, inward[main])
    is_parallel = abs(alignment) >= _PARALLEL
    flank = 2 * facet + (alignment > 0)
    parallel = np.flatnonzero(is_parallel)
    sharpest = np.append(parallel, -1)[argmax_by(flank[parallel], angle[parallel], 2 * count)]
    opposite = np.where(is_parallel, sharpest[flank ^ 1], -1)

    bends_up = dot(inward[twin], geometry.normal[shell[main]]) > 0
    is_similar = (opposite >= 0) & are_alike(angle, angle[opposite], LIKE_ANGLE_RATIO)
    same_way = bends_up == bends_up[opposite]
    skew = max_by(facet, np.where(is_bare & ~is_parallel, angle, 0.0), count)[facet]
    return Folds(
        facet=facet,
        shell=shell,
        edge=table.edge[half],
        angle=angle,
        is_bare=is_bare,
        width=width,
        twin=twin,
        opposite=opposite,
        is_like=is_similar & same_way,
        is_reverse=is_similar & ~same_way,
        is_crossed=skew * LIKE_ANGLE_RATIO >= angle,
    )


def are_alike(first: Floats, second: Floats, ratio: float) -> Bools:
    """Whether neither of two sizes is more than `ratio` times the other."""
    return np.maximum(first, second) <= ratio * (1 + 1e-3) * np.minimum(first, second)
