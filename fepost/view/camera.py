"""Where the camera stands: poses, and the default view points that the shape of a model suggests."""

from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Floats
from fepost.model.geometry import unit

_FLAT = 0.02  # thickness of the point cloud over its width


class Pose(NamedTuple):
    """A place for the camera: the direction from the model to the eye, which is up, and the points to fit."""

    towards_eye: Floats
    up: Floats
    fit: Floats


class ViewPoint(NamedTuple):
    """A side from which to see the model, with its caption. Directions are as in `Pose`."""

    towards_eye: Floats
    up: Floats
    caption: str


def view_points(centroids: Floats, area: Floats, corners: Floats) -> tuple[ViewPoint, ViewPoint]:
    """Two views that between them show the inside and the bottom; z is taken as up.

    A flat model is seen square on, from both sides.
    """
    spread, axes = np.linalg.eigh(np.cov(corners.T))
    if spread[0] <= _FLAT**2 * spread[1]:
        normal = axes[:, 0] * np.sign(axes[np.abs(axes[:, 0]).argmax(), 0])
        up = np.eye(3)[1 if abs(normal[2]) > 0.9 else 2]
        return ViewPoint(normal, up, "Front"), ViewPoint(-normal, up, "Back")
    # A half model is open on the side that has less plating: look in from there.
    low, high = corners.min(axis=0), corners.max(axis=0)
    heavy = area @ (centroids - (low + high) / 2) / (area.sum() or 1.0) / np.maximum(high - low, 1e-30)
    side = np.where(heavy[:2] < -0.01, 1.0, -1.0)
    across = side * ((0.62, 1.0) if high[0] - low[0] >= high[1] - low[1] else (1.0, 0.62))
    up = np.eye(3)[2]
    return (
        ViewPoint(unit(np.append(across, 0.52)), up, "From above"),
        ViewPoint(unit(np.append(-across, -0.6)), up, "From below, opposite side"),
    )
