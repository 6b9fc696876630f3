"""The buckling modes of the eigenvalue check: how they are kept, and their contour lines."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results.findings import Table
from fepost.results.rows_at import rows_at

# Of the highest deflection. The lowest is clear of zero, along which noise would draw lines.
LEVELS = np.array([-0.9, -0.7, -0.5, -0.3, -0.1, 0.1, 0.3, 0.5, 0.7, 0.9])
_FULL = 127  # a deflection is kept in one byte


@dataclass(frozen=True, eq=False, kw_only=True)
class Buckle:
    """A panel's mode: the deflection `w` at the `points` (n, 2) of `triangles`. Its size means nothing.

    The points are in mm along the two `axes` (2, 3), from the `origin` in the model.
    """

    origin: Floats
    axes: Floats
    points: Floats
    triangles: Ints
    w: Floats

    def contours(self) -> tuple[Floats, Floats]:
        """Pieces (n, 2, 3) of the contour lines in the model, in mm, and which of `LEVELS` each is at."""
        ends = np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=2)
        above = self.w[ends] - LEVELS[:, None, None, None]
        # A level crosses two sides of a triangle or none, so the crossings come in pairs.
        level, triangle, side = np.nonzero((above[..., 0] > 0) != (above[..., 1] > 0))
        first, second = above[level, triangle, side].T
        start, end = self.points[ends[triangle, side].T]
        crossing = start + (first / (first - second))[:, None] * (end - start)
        return (self.origin + crossing @ self.axes).reshape(-1, 2, 3), LEVELS[level[::2]]


def packed(buckles: Mapping[int, Buckle]) -> Table:
    """`Working.buckles`, from the buckles by panel id. Like panels share one mesh, which is kept once."""
    if not buckles:
        return {}
    each = list(buckles.values())
    meshes = list({id(one.points): one for one in each}.values())
    position = {id(one.points): at for at, one in enumerate(meshes)}
    return {
        "panel": np.array(list(buckles)),
        "origin": np.array([one.origin for one in each]),
        "axes": np.array([one.axes for one in each]),
        "mesh": np.array([position[id(one.points)] for one in each]),
        "counts": np.array([(len(one.points), len(one.triangles)) for one in meshes]),
        "points": np.concatenate([one.points for one in meshes], dtype=np.float32),
        "triangles": np.concatenate([one.triangles for one in meshes]),
        "w": np.concatenate([_bytes(one.w) for one in each]),
    }


def buckle_of(stored: Table, panel: int) -> Buckle | None:
    """The mode of the panel with this id in its governing case, if one was kept."""
    if not stored or not len(found := np.flatnonzero(stored["panel"] == panel)):
        return None
    at, mesh, counts = found[0], stored["mesh"], stored["counts"]
    points, triangles = (np.arange(counts[mesh[at], i]) + counts[: mesh[at], i].sum() for i in range(2))
    return Buckle(
        origin=stored["origin"][at],
        axes=stored["axes"][at],
        points=rows_at(stored, "points", points).astype(float),
        triangles=rows_at(stored, "triangles", triangles),
        w=rows_at(stored, "w", np.arange(len(points)) + counts[mesh[:at], 0].sum()) / _FULL,
    )


def _bytes(w: Floats) -> Ints:
    """Scaled so that the greatest deflection is positive and full."""
    return np.round(_FULL * w / (w[np.abs(w).argmax()] or 1.0)).astype(np.int8)
