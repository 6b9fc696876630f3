"""The direction of the ship's length, which a bilge, a chine, a camber or a hopper gives away."""

import numpy as np

from fepost.model.arrays import Bools, Floats
from fepost.model.geometry import dot
from fepost.panels.classing.extents import Extent
from fepost.panels.classing.seams import Seams
from fepost.panels.curved import Cylinders
from fepost.panels.structure import Panels

_FOLDS = np.cos(np.radians([65.0, 3.0]))  # a right angle is found in every direction, and so tells nothing
_LEAST_WIDTH = 1000.0  # mm; narrower planes are webs and flanges, which may bend any way
_AGREEMENT = 0.7
_LEAST_RUN = 0.8  # of the model's length


def ship_axis(panels: Panels, seams: Seams, plane: Extent, cylinders: Cylinders, barred: Bools) -> Floats:
    """The unit vector along which the plating's oblique folds and bends run; NaN unless they agree."""
    counts = (plane.width >= _LEAST_WIDTH) & ~barred
    is_oblique = (abs(seams.fold) > _FOLDS[0]) & (abs(seams.fold) < _FOLDS[1])
    is_flat = ~panels.is_curved
    folds = seams.rows(is_oblique & (counts & is_flat)[seams.own] & (counts & is_flat)[seams.met])
    bent = np.flatnonzero((counts & np.isfinite(cylinders.radius))[seams.panel])
    along = cylinders.axis[seams.panel[bent]]
    direction = np.vstack([seams.tangent[folds], along])
    # Both a fold and a bend are counted along two rows.
    run = np.append(seams.length[folds], seams.length[bent] * dot(seams.tangent[bent], along) ** 2) / 2
    runs, axes = np.linalg.eigh((direction * run[:, None]).T @ direction)
    if runs[2] > _AGREEMENT * run.sum() and runs[2] >= _LEAST_RUN * np.ptp(panels.centroid @ axes[:, 2]):
        return np.asarray(axes[:, 2])
    return np.full(3, np.nan)
