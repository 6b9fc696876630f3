"""Picking: the cell that lies under the pointer."""

import numpy as np

from fepost.model.arrays import Floats
from fepost.view.viewer.frame import Frame

_REACH = 4.0  # pixels within which a line element is hit
_SUNK = 12.0  # pixels of depth by which it may lie behind the plating that it stands on


def cell_at(frame: Frame, seen: Floats) -> int | None:
    """The nearest shown cell. `seen` holds the points in pixels from the pointer: right, up and nearer."""
    shell, depth = _nearest_shell(frame, seen)
    start, end = seen[frame.lines[:, 0]], seen[frame.lines[:, 1]]
    run = (end - start)[:, :2]
    share = np.clip(-(start[:, :2] * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-12), 0, 1)
    closest = start + share[:, None] * (end - start)
    miss = np.hypot(closest[:, 0], closest[:, 1])
    hits = np.flatnonzero((miss <= _REACH) & (closest[:, 2] >= depth - _SUNK))
    if len(hits):
        return int(frame.cells[len(frame.corners) + hits[miss[hits].argmin()]])
    return None if shell is None else int(frame.cells[shell])


def _nearest_shell(frame: Frame, seen: Floats) -> tuple[int | None, float]:
    # A shell round the pointer has corners on all four sides of it.
    x, y = seen[:, 0], seen[:, 1]
    sides = ((x <= 0) | (x >= 0) << 1 | (y <= 0) << 2 | (y >= 0) << 3).astype(np.uint8)
    near = np.flatnonzero(np.bitwise_or.reduce(sides[frame.corners], axis=1) == 15)
    triangles = seen[frame.corners[near][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)]
    after, before = np.roll(triangles, -1, axis=1), np.roll(triangles, 1, axis=1)
    weights = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
    area = weights.sum(axis=1)
    hits = np.flatnonzero((np.abs(area) > 1e-9) & (weights * area[:, None] >= 0).all(axis=1))
    if not len(hits):
        return None, -np.inf
    depth = (weights[hits] * triangles[hits, :, 2]).sum(axis=1) / area[hits]
    return int(near[hits[depth.argmax()] // 2]), float(depth.max())
