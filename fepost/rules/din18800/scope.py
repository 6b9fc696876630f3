"""The kinds of plate that a book may have no case for."""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common.curved import is_curved
from fepost.rules.members import Plates
from fepost.rules.shapes import Curvature


def is_aluminium(youngs_modulus: Floats) -> Bools:
    return youngs_modulus < 100000  # MPa


def has_free_edge(plates: Plates) -> Bools:
    return plates.has_free_edge(long=True) | plates.has_free_edge(long=False)


def has_opening(plates: Plates) -> Bools:
    return (plates.opening_a != 0) | (plates.opening_b != 0)


def is_too_short(plates: Plates, curvature: Curvature) -> Bools:
    """Curved plates with a free curved edge, so short that K of their case 3 is not positive."""
    z = np.where(curvature.axis_along_a, plates.a, plates.b) / np.sqrt(curvature.radius * plates.t)
    return is_curved(plates, curvature) & has_free_edge(plates) & (z < 0.286)
