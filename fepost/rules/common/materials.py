"""BKI's material factor and general corrosion addition."""

import numpy as np

from fepost.rules.arrays import Floats

_GRADES = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68, 460.0: 0.62}


def material_factor(yield_stress: Floats) -> Floats:
    """k, the material factor of a yield stress in MPa (BKI Sec.3 F, 2). Linear from 390 to 460 MPa."""
    k = np.where(
        yield_stress < 390, 295 / (yield_stress + 60), np.interp(yield_stress, (390, 460), (0.68, 0.62))
    )
    for grade, factor in _GRADES.items():
        k = np.where(abs(yield_stress - grade) < 0.5, factor, k)
    return k


def corrosion_addition(t: Floats, yield_stress: Floats) -> Floats:
    """t_K in mm for a thickness t in mm (BKI Sec.3 K)."""
    return np.where(t <= 10, 1.5, np.minimum(0.1 * t / np.sqrt(material_factor(yield_stress)) + 0.5, 3.0))
