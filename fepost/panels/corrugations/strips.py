"""Flat panels measured along their folds, with the neighbour across the fold on each side."""

from dataclasses import dataclass

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import cross, dot, norm, unit
from fepost.panels.cuts import extent
from fepost.panels.graph import argmax_by, marked, sum_by
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import Panels, Patches, Support

PARALLEL = np.cos(np.radians(5.0))
_ANGLE_SLACK = 0.01  # degrees
_LEAST_FOLD_SHARE = 0.5  # of the strip's length


@dataclass(frozen=True, eq=False, kw_only=True)
class Strips:
    """The flat panels that may be a corrugation's flanges and webs: sharply folded, or declared as such.

    x runs along `axis` from the panel's centroid, and `width` is as modelled. `neighbour` (n, 2) is the strip
    beyond each long edge, or -1, and `turn` (n, 2) is +1 or -1 for the face towards which that one is folded,
    or 0. `mirrored_end` (n, 2) marks the low and the high end where they lie on a symmetry plane, and
    `mirrored_side` a long edge that does.
    """

    panel: Ints
    origin: Floats
    axis: Floats
    normal: Floats
    low: Floats
    high: Floats
    width: Floats
    neighbour: Ints
    turn: Floats
    mirrored_end: Bools
    mirrored_side: Bools
    has_free_edge: Bools

    def __len__(self) -> int:
        return len(self.panel)

    @property
    def b(self) -> Floats:
        return self.width * (1 + self.mirrored_side)

    @property
    def length(self) -> Floats:
        return (self.high - self.low) * (1 + self.mirrored_end.any(axis=1))

    @property
    def is_flange(self) -> Bools:
        """Which strips are flanges: both neighbours are folded to the same face."""
        return self.turn.prod(axis=1) > 0

    @property
    def is_web(self) -> Bools:
        """Which strips are webs: the neighbours are folded to opposite faces, and are parallel."""
        left, right = self.normal[self.neighbour.T]
        return (self.turn.prod(axis=1) < 0) & (abs(dot(left, right)) > PARALLEL)


def measure_strips(model: Model, panels: Panels, settings: FindingSettings, declared: Bools) -> Strips:
    """Measure the folded and the declared panels. One with no fold takes the axis of its rectangle."""
    outline, xyz = panels.outline, model.nodes.xyz
    fold, beyond = _sharp_folds(panels, settings)
    has_rectangle = marked(len(panels), panels.rectangles.panel)
    panel = np.flatnonzero(marked(len(panels), outline.patch[fold]) | (declared & has_rectangle))
    count, row = len(panel), np.full(len(panels), -1)
    row[panel] = np.arange(count)
    origin, normal = panels.centroid[panel], panels.normal[panel]

    # A joint is all the fold between one strip and one neighbour.
    pair, joint = np.unique(row[outline.patch[fold]] * count + row[beyond], return_inverse=True)
    own, other = np.divmod(pair, max(count, 1))
    start, end = xyz[outline.start[fold]], xyz[outline.end[fold]]
    run = sum_by(joint, end - start, len(pair))
    middle = sum_by(joint, (start + end) / 2, len(pair)) / np.bincount(joint)[:, None]
    axis = _axes(panels, panel, own, run)
    axis = unit(axis - dot(axis, normal)[:, None] * normal)
    across = cross(normal, axis)

    edges = np.flatnonzero(row[outline.patch] >= 0)
    of, support = row[outline.patch[edges]], outline.support[edges]
    point = xyz[outline.start[edges]] - origin[of]
    x, y = dot(point, axis[of]), dot(point, across[of])
    (low, high), (right, left) = extent(of, x, x, count), extent(of, y, y, count)
    is_along = abs(dot(unit(xyz[outline.end[edges]] - xyz[outline.start[edges]]), axis[of])) > np.sqrt(0.5)
    is_mirror = support == Support.SYMMETRY
    ends = [marked(count, of[is_mirror & ~is_along & side]) for side in (x < 0, x > 0)]

    is_long = abs(dot(run, axis[own])) >= np.maximum(
        PARALLEL * norm(run), _LEAST_FOLD_SHARE * (high - low)[own]
    )
    slot = 2 * own + (dot(middle - origin[own], across[own]) > 0)
    best = argmax_by(slot[is_long], norm(run[is_long]), 2 * count)
    # What leads from the fold into the neighbour, without the part along the fold.
    away = origin[other] - middle
    away -= dot(away, axis[own])[:, None] * axis[own]
    return Strips(
        panel=panel,
        origin=origin,
        axis=axis,
        normal=normal,
        low=low,
        high=high,
        width=left - right,
        neighbour=np.append(other[is_long], -1)[best].reshape(-1, 2),
        turn=np.append(np.sign(dot(away, normal[own]))[is_long], 0.0)[best].reshape(-1, 2),
        mirrored_end=np.stack(ends, axis=1),
        mirrored_side=marked(count, of[is_mirror & is_along]),
        has_free_edge=marked(count, of[support == Support.FREE]),
    )


def _sharp_folds(patches: Patches, settings: FindingSettings) -> tuple[Ints, Ints]:
    """Outline edges at which just two flat panels meet at a corrugation's angle, and the panel beyond."""
    outline = patches.outline
    fold = np.flatnonzero(np.isin(outline.support, (Support.KNUCKLE, Support.LINE, Support.DECLARED)))
    first = patches.edges.shell_start[outline.edge[fold]]
    is_hinge = patches.edges.shell_start[outline.edge[fold] + 1] - first == 2
    fold, first = fold[is_hinge], first[is_hinge]
    own = outline.patch[fold]
    beyond = (
        patches.of_shell[patches.edges.shell[first]] + patches.of_shell[patches.edges.shell[first + 1]] - own
    )
    cosine = abs(dot(patches.normal.take(own, axis=0), patches.normal.take(beyond, axis=0)))
    is_sharp = (beyond >= 0) & (cosine <= np.cos(np.radians(settings.corrugation_angle - _ANGLE_SLACK)))
    fold, own, beyond = fold[is_sharp], own[is_sharp], beyond[is_sharp]
    is_flat = ~patches.is_curved & marked(len(patches), own)
    keep = is_flat[own] & is_flat[beyond]
    return fold[keep], beyond[keep]


def _axes(panels: Panels, panel: Ints, own: Ints, run: Floats) -> Floats:
    """The direction of each strip's longest fold, or else of its rectangle's long edge."""
    longest = argmax_by(own, norm(run), len(panel))
    axis, has_fold = np.empty((len(panel), 3)), longest >= 0
    axis[has_fold] = run[longest[has_fold]]
    axis[~has_fold] = panels.rectangles.x_axis[np.searchsorted(panels.rectangles.panel, panel[~has_fold])]
    return axis
