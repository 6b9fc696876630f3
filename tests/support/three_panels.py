"""A deck of three panels side by side, whose middle one has the stiffeners that a test chooses."""

import numpy as np

from fepost.model import Material, Section, Wall
from support.meshes import Mesh, rectangle, with_case

GIRDER = Section.of_walls(Wall(500, 0, 1000, 15))
# So strong that the plating governs.
HIGH_TENSILE = Material("high tensile", 206000.0, 0.3, 690.0)


def three_panels(near, far, *, b, t, sigma_x):
    """Panels of 3200 x b, compressed along x. The groups "near" and "far" stand at y = b and y = 2 b.

    `near` has the section of each span. With two, a girder between them halves the first panel and ends
    on a support within the second.
    """
    mesh, corners = Mesh(), rectangle(3200, 3 * b)
    mesh.plate(corners, 4, 6, thickness=t)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        mesh.hold(start, end, "123456")
    on_top = {"offset": (0, 0, t / 2), "material": HIGH_TENSILE}
    span = 3200 / len(near)
    for i, section in enumerate(near):
        mesh.beams((i * span, b, 0), ((i + 1) * span, b, 0), section, group="near", **on_top)
    mesh.beams((0, 2 * b, 0), (3200, 2 * b, 0), far, group="far", **on_top)
    if len(near) == 2:
        mesh.beams((1600, 0, 0), (1600, 1.5 * b, 0), GIRDER)
        mesh.hold((1600, 1.5 * b, 0), (1600, 1.5 * b, 1), "3")
    return with_case(mesh.model(), [-sigma_x, 0, 0, 0, 0, 0])


def across(panels, column):
    """A column of the panels that are not halved, in order of y."""
    order = np.argsort(panels["y"])
    return panels[column][order[panels["a"][order] > 3000]].tolist()
