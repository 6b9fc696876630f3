"""How the panels meet along their outlines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot, dot_at, norm, unit
from fepost.panels.graph import components, marked, pairs_within, run_starts, total_by, weighted_sum_by
from fepost.panels.members import Role, Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels, Support

LEVEL = np.cos(np.radians(30.5))  # plating that folds by less runs on
_PARALLEL = np.cos(np.radians(0.1))
SQUARE = np.cos(np.radians(59.5))  # a plate that meets another more steeply stands on it


@dataclass(frozen=True, eq=False, kw_only=True)
class Seams:
    """The rows of the outline, without the walls of U stiffeners, sorted by mesh edge.

    One row stands for all along a straight stiffener between the same two panels.
    Rows `one[i]` and `other[i]` lie on one mesh edge; each such pair is there both ways round. Its `fold` is
    the cosine of the turn from one panel into the other: 1 where they are in line.
    """

    count: int  # of panels
    panel: Ints
    edge: Ints
    middle: Floats
    length: Floats
    tangent: Floats
    inward: Floats  # in the panel's plane, away from the edge
    is_forward: Bools  # it runs from the lower node number to the higher
    is_outer: Bools  # not round an opening within the panel
    is_mirror: Bools  # on a symmetry plane
    is_held: Bools  # by constraints, out of the panel's plane
    is_bare: Bools  # of any beam or stiffener
    one: Ints
    other: Ints
    fold: Floats

    def rows(self, pairs: Bools) -> Bools:
        """The rows that are the first of any of these pairs."""
        return marked(len(self.panel), self.one[pairs])

    def total(self, rows: Bools, label: Ints | None = None) -> Floats:
        """Per panel, the length of these rows: its own, or that of all panels with its `label`."""
        own = total_by(self.panel, self.length * rows, self.count)
        return own if label is None else total_by(label, own, self.count)[label]

    def joined(self, pairs: Bools) -> Ints:
        """A label per panel, which is the same across these pairs."""
        return components(self.count, self.own[pairs], self.met[pairs])

    @cached_property
    def own(self) -> Ints:
        """The first panel of each pair."""
        return self.panel[self.one]

    @cached_property
    def met(self) -> Ints:
        """The second panel of each pair."""
        return self.panel[self.other]

    @cached_property
    def is_level(self) -> Bools:
        """Per pair, whether one panel continues the other."""
        return self.fold >= LEVEL

    @cached_property
    def is_square(self) -> Bools:
        """Per pair, whether the panels are roughly at right angles."""
        return abs(self.fold) <= SQUARE

    @cached_property
    def runs_on(self) -> Bools:
        """Per row, whether another panel continues its own."""
        return self.rows(self.is_level)

    @cached_property
    def others(self) -> Ints:
        """Per row, how many other panels are there."""
        return np.bincount(self.one, minlength=len(self.panel))


def _stretches(joints: Joints, spans: Spans, rows: Ints) -> tuple[Ints, Floats, Floats]:
    """Those of the sorted `rows` that stand for the rest, with each stretch's length and middle."""
    outline = joints.patches.outline
    is_first = run_starts(outline.edge[rows])
    first, of_row = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    start, end = joints.points(outline.start[rows[first]]), joints.points(outline.end[rows[first]])
    length, span = norm(end - start), spans.of_edge[outline.edge[rows[first]]]
    is_stiffener = np.append(spans.role == Role.STIFFENER, False)[span]
    at = np.flatnonzero(is_stiffener & (np.diff(first, append=len(rows)) == 2))
    one, other = (outline.patch[rows[first[at] + step]].astype(np.int64) for step in (0, 1))
    _, lead, alike = np.unique(one * len(joints.patches) + other, return_index=True, return_inverse=True)
    lead, tangent = at[lead[alike]], unit(end[at] - start[at])
    is_parallel = abs(dot(tangent, unit(end[lead] - start[lead]))) > _PARALLEL
    stretch = np.arange(len(first))
    stretch[at[is_parallel]] = lead[is_parallel]
    whole = total_by(stretch, length, len(first))
    middle = weighted_sum_by(stretch, start + end, length / np.maximum(2 * whole[stretch], 1e-9), len(first))
    kept = np.flatnonzero((stretch == np.arange(len(first)))[of_row])
    return rows[kept], whole[of_row[kept]], middle[of_row[kept]]


def find_seams(model: Model, panels: Panels, spans: Spans, is_trough: Bools) -> Seams:
    """Pair the panels that meet at each mesh edge."""
    outline, joints = panels.outline, Joints(model, panels)
    rows: Ints = np.flatnonzero(~is_trough[outline.patch])
    rows = rows[np.argsort(outline.edge[rows], kind="stable")]
    rows, length, middle = _stretches(joints, spans, rows)
    edge, shell, support = outline.edge[rows], outline.shell[rows], outline.support[rows]
    start, end = outline.start[rows], outline.end[rows]
    tangent = unit(joints.points(end) - joints.points(start))
    normal = joints.normals(shell)
    inward = np.cross(normal, tangent) * panels.shell_sign[shell, None]
    one, other = pairs_within(edge)
    return Seams(
        count=len(panels),
        panel=outline.patch[rows].astype(np.intp),
        edge=edge,
        middle=middle,
        length=length,
        tangent=tangent,
        inward=inward,
        is_forward=start < end,
        is_outer=outline.is_outer[rows],
        is_mirror=support == Support.SYMMETRY,
        is_held=(support == Support.HELD) | joints.holds(np.column_stack([start, end]), normal),
        is_bare=(spans.of_edge[edge] < 0) & (support != Support.LINE),
        one=np.append(one, other),
        other=np.append(other, one),
        fold=np.tile(-dot_at(inward, one, inward, other), 2),
    )
