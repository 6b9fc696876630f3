"""What panel finding returns: patches of shells, their outlines, and the rectangles that stand for them."""

# ruff: noqa: RUF009 - the defaults are immutable

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.mesh import no_indices


class Support(IntEnum):
    """What ends a panel at one of its edges."""

    FREE = 0
    LINE = 1  # a beam, bar or rod: a stiffener, or a face plate on an edge that no other shell shares
    JUNCTION = 2  # three or more shells
    KNUCKLE = 3  # a fold, or the change from flat to curved plating
    HELD = 4  # the model's boundary, held out of plane by constraints or a rigid element
    SYMMETRY = 5  # an unsupported edge on a symmetry plane
    DECLARED = 6  # a boundary that the user added


class Shape(IntEnum):
    """A panel's shape, which decides how it is idealised."""

    RECTANGULAR = 0
    IRREGULAR = 1
    TRIANGULAR = 2
    CURVED = 3
    OPENING = 4


class FreeEdge(IntEnum):
    """Which edge of a rectangle is free: a long one at y = b, or a short one at x = a."""

    NONE = 0
    LONG = 1
    SHORT = 2


@dataclass(frozen=True, eq=False)
class Gaps:
    """Short breaks in the supports of plating, each from the node where a support stops to the next support.

    A gap `follows` the support's last edge, and its `length` is measured along that one's `heading`. The
    bare edge `edge[i]` leads across gap `of_edge[i]`.
    """

    start: Ints = field(default_factory=no_indices)
    end: Ints = field(default_factory=no_indices)
    follows: Ints = field(default_factory=no_indices)
    heading: Floats = field(default_factory=lambda: np.empty((0, 3)))
    length: Floats = field(default_factory=lambda: np.empty(0))
    edge: Ints = field(default_factory=no_indices)
    of_edge: Ints = field(default_factory=no_indices)

    def __len__(self) -> int:
        return len(self.start)


@dataclass(frozen=True, eq=False)
class MeshEdges:
    """The mesh's edges, once coincident nodes and ties are joined, and the line elements on them.

    The shells at edge i are `shell[shell_start[i]:shell_start[i + 1]]`. Line element `line[j]` runs along
    edge `line_edge[j]`; it may have several entries, and a dummy or a pillar has none.
    """

    nodes: Ints = field(default_factory=lambda: np.empty((0, 2), np.int32))
    shell_start: Ints = field(default_factory=lambda: np.zeros(1, np.int32))
    shell: Ints = field(default_factory=no_indices)
    line: Ints = field(default_factory=no_indices)
    line_edge: Ints = field(default_factory=no_indices)
    gaps: Gaps = field(default_factory=Gaps)


@dataclass(frozen=True, eq=False)
class Outline:
    """Every patch's boundary as directed mesh edges between corner nodes.

    Edges are sorted by patch, then loop, then in walking order; loop i is `loop_start[i]:loop_start[i + 1]`.
    The patch lies to the left, seen from its normal: the outer loop, which comes first, runs anticlockwise
    and openings clockwise. A stiffener that stops inside a patch is no part of its outline.
    """

    start: Ints
    end: Ints
    patch: Ints
    shell: Ints  # the patch's shell at this edge
    support: Ints  # Support
    loop_start: Ints
    edge: Ints = field(default_factory=no_indices)  # position in `Patches.edges`

    @property
    def loop_patch(self) -> Ints:
        """The patch of each loop."""
        return self.patch[self.loop_start[:-1]]

    @property
    def is_outer(self) -> Bools:
        """Per edge, whether it is on its patch's outer loop, and not on an opening."""
        return np.repeat(np.diff(self.loop_patch, prepend=-1) != 0, np.diff(self.loop_start))

    def of_patches(self, chosen: Bools) -> "Outline":
        """The loops of the chosen patches alone."""
        edges, sizes = np.flatnonzero(chosen[self.patch]), np.diff(self.loop_start)[chosen[self.loop_patch]]
        columns = {name: values[edges] for name, values in vars(self).items() if name != "loop_start"}
        return Outline(loop_start=np.append(0, np.cumsum(sizes)), **columns)


@dataclass(frozen=True, eq=False)
class Patches:
    """Connected sets of shells between supports. Patch i is panel i."""

    of_shell: Ints  # per shell; -1 for one left out
    shell_reason: Ints  # per shell: why it is left out, a position in `reasons`; 0 for none
    shell_sign: Floats  # per shell: +1 or -1, which turns its normal to the patch's side
    node_root: Ints  # per node: the node that stands for it once coincident nodes are joined
    area: Floats
    centroid: Floats
    normal: Floats  # unit mean normal
    is_curved: Bools
    reason: Ints  # why the patch cannot be assessed, a position in `reasons`; 0 for none
    reasons: tuple[str, ...]  # the first is ""
    outline: Outline
    warnings: tuple[str, ...]
    edges: MeshEdges = field(default_factory=MeshEdges)

    def __len__(self) -> int:
        return len(self.area)


def _usually(value: object) -> Any:
    """A column of `Rectangles` that may be given as one value for all."""
    return field(default=value, kw_only=True)


@dataclass(frozen=True, eq=False)
class Rectangles:
    """The rectangular plates that the rule checks, each with its panel.

    `a >= b`, `x_axis` runs along a, and y = normal cross x. A panel cut by a symmetry plane has the size and
    centre of the whole.
    """

    panel: Ints
    a: Floats
    b: Floats
    centre: Floats
    x_axis: Floats
    y_axis: Floats
    free_edge: Ints  # FreeEdge
    label: NDArray[Any] = _usually("")  # the part of the panel that it stands for, such as "strip P1"
    shell: Ints = _usually(-1)  # the one whose thickness counts; -1 for the panel's mean
    method_a: Ints = _usually(-1)  # 1 or 0 where the rule fixes the method
    widening: Floats = _usually(0.0)  # of a and b in the plate's check, for slots or webs at its edges
    short_edges_clamped: Bools = _usually(False)
    opening_a: Floats = _usually(0.0)  # for buckling case 17
    opening_b: Floats = _usually(0.0)
    web_a: Floats = _usually(0.0)  # the whole web, for a strip that takes its shear capacity from case 17
    web_b: Floats = _usually(0.0)

    def __post_init__(self) -> None:
        for name, column in vars(self).items():
            if np.isscalar(column):
                vars(self)[name] = np.full(len(self), column, object if name == "label" else None)

    def __len__(self) -> int:
        return len(self.panel)

    def take(self, rows: Ints | Bools) -> "Rectangles":
        return Rectangles(**{name: column[rows] for name, column in vars(self).items()})


@dataclass(frozen=True, eq=False, kw_only=True)
class Panels(Patches):
    """The plating between supports: each patch with its shape, and its equivalent rectangles.

    `rectangles` is sorted by panel. A panel has several where the rule's construction ties, and none if it
    cannot be idealised.
    """

    shape: Ints  # Shape
    shape_reason: Ints  # as `reason`, but also for a shape that has no rectangle
    is_cut: Bools  # into lengths; its one rectangle is then the widest of those, and gives only its size
    is_mirrored: Bools
    at_model_boundary: Bools
    rectangles: Rectangles


@dataclass(frozen=True, eq=False)
class ReferenceStresses:
    """Per rectangle, for one load case. MPa, compression positive; NaN if any of its shells has no stress.

    `psi_x` is 1 but beside a free edge or for a peak. `peak_at_free_edge` tells where the larger compression
    normal to the loaded edges lies. `pressure` is the mean along the patch's normal.
    """

    sigma_x: Floats
    sigma_x_mean: Floats
    sigma_y: Floats
    psi_x: Floats
    psi_y: Floats
    tau: Floats
    peak_at_free_edge: Bools
    pressure: Floats


_Rows = TypeVar("_Rows", Rectangles, ReferenceStresses)


def joined(parts: Sequence[_Rows], rows: Ints | slice = slice(None)) -> _Rows:
    """These `rows` of several tables laid end to end."""
    columns = {name: [vars(part)[name] for part in parts] for name in vars(parts[0])}
    return type(parts[0])(
        **{name: (np.concatenate(each) if each[1:] else each[0])[rows] for name, each in columns.items()}
    )
