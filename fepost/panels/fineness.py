"""How finely the panels are meshed."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Floats
from fepost.model.geometry import dot
from fepost.panels.structure import Patches, Rectangles


def elements_across(model: Model, patches: Patches, rectangles: Rectangles) -> Floats:
    """Per panel, its breadth b over its elements' mean extent that way; NaN for one with no rectangle."""
    count = len(patches)
    breadth, y_axis = np.full(count, np.nan), np.zeros((count, 3))
    breadth[rectangles.panel], y_axis[rectangles.panel] = rectangles.b, rectangles.y_axis
    shell = np.flatnonzero(patches.of_shell >= 0)
    panel, corners = patches.of_shell[shell], model.shells.nodes[shell, :4]
    corners = np.where(corners < 0, corners[:, :1], corners)
    across = y_axis[panel]
    extent = np.ptp([dot(model.nodes.xyz[corner], across) for corner in corners.T], axis=0)
    mean_extent = np.bincount(panel, extent * model.geometry.area[shell], count) / patches.area
    return breadth / np.where(mean_extent > 0, mean_extent, np.nan)
