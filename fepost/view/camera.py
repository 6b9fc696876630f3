"""Where the camera stands: a pose, and the two that the shape of a model suggests."""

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
    caption: str = ""


def view_points(centroids: Floats, area: Floats, corners: Floats) -> tuple[Pose, Pose]:
    """Two poses that between them show the inside and the bottom; z is taken as up.

    A flat model is seen square on, from both sides.
    """
    spread, axes = np.linalg.eigh(np.cov(corners.T))
    if spread[0] <= _FLAT**2 * spread[1]:
        normal = axes[:, 0] * np.sign(axes[np.abs(axes[:, 0]).argmax(), 0])
        up = np.eye(3)[1 if abs(normal[2]) > 0.9 else 2]
        return Pose(normal, up, corners, "Front"), Pose(-normal, up, corners, "Back")
    # A half model is open on the side that has less plating: look in from there.
    low, high = corners.min(axis=0), corners.max(axis=0)
    heavy = area @ (centroids - (low + high) / 2) / (area.sum() or 1.0) / np.maximum(high - low, 1e-30)
    side = np.where(heavy[:2] < -0.01, 1.0, -1.0)
    across = side * ((0.62, 1.0) if high[0] - low[0] >= high[1] - low[1] else (1.0, 0.62))
    up = np.eye(3)[2]
    return (
        Pose(unit(np.append(across, 0.52)), up, corners, "From above"),
        Pose(unit(np.append(-across, -0.6)), up, corners, "From below, opposite side"),
    )
