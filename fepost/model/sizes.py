"""The refusal of sizes that no structure has, in any units. They would overflow the rules' formulae."""

import numpy as np

from fepost.model.arrays import Bools, Floats
from fepost.model.errors import InputError
from fepost.model.model import Model

SMALLEST, LARGEST = 1e-12, 1e12


def is_absurd(sizes: Floats) -> Bools:
    """Which sizes fit no system of units. Zero, negative and unknown ones are left to other checks."""
    return (np.abs(sizes) > LARGEST) | ((sizes > 0) & (sizes < SMALLEST))


def require_sane_sizes(model: Model) -> None:
    """Refuse a model with an absurd plate thickness or profile."""
    thickness = model.shells.thickness
    first = np.flatnonzero(is_absurd(thickness))[:1]
    wrong = [f"shell {model.shells.ids[at]} has the thickness {thickness[at]:g}" for at in first]
    walls = [size for each in model.sections for wall in each.walls for size in (wall.size_y, wall.size_z)]
    # Rounding may leave a sliver of a wall, so only the upper bound counts.
    sizes = (*walls, *(each.outer_radius for each in model.sections))
    wrong += [f"a beam section has the dimension {size:g}" for size in sizes if size > LARGEST]
    if wrong:
        file = model.files[0] if model.files else None
        raise InputError(f"{wrong[0]}, which fits no system of units", file=file, remedy="Correct the card.")
