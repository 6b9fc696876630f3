"""How the panels meet along their outlines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import dot_at, norm
from fepost.panels.graph import components, marked, pairs_within, total_by
from fepost.panels.members import Spans
from fepost.panels.stiffeners.joints import Joints
from fepost.panels.structure import Panels, Support

LEVEL = np.cos(np.radians(30.5))  # plating that folds by less runs on
SQUARE = np.cos(np.radians(59.5))  # a plate that meets another more steeply stands on it


@dataclass(frozen=True, eq=False, kw_only=True)
class Seams:
    """The rows of the outline, without the walls of U stiffeners, sorted by mesh edge.

    Rows `one[i]` and `other[i]` lie on one mesh edge; each such pair is there both ways round. Its `fold` is
    the cosine of the turn from one panel into the other: 1 where they are in line.
    """

    count: int  # of panels
    panel: Ints
    edge: Ints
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


def find_seams(model: Model, panels: Panels, spans: Spans, is_trough: Bools) -> Seams:
    """Pair the panels that meet at each mesh edge."""
    outline, joints = panels.outline, Joints(model, panels)
    rows = np.flatnonzero(~is_trough[outline.patch])
    rows = rows[np.argsort(outline.edge[rows], kind="stable")]
    edge, shell, support = outline.edge[rows], outline.shell[rows], outline.support[rows]
    start, end = outline.start[rows], outline.end[rows]
    tangent = joints.points(end) - joints.points(start)
    length = norm(tangent)
    tangent /= np.maximum(length, 1e-9)[:, None]
    normal = joints.normals(shell)
    inward = np.cross(normal, tangent) * panels.shell_sign[shell, None]
    one, other = pairs_within(edge)
    return Seams(
        count=len(panels),
        panel=outline.patch[rows],
        edge=edge,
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
