"""The Johnson-Ostenfeld correction of an elastic buckling stress for plasticity."""

import numpy as np

from fepost.rules.arrays import Floats


def critical_stress(elastic: Floats, yield_stress: Floats) -> Floats:
    """sigma_cr, the critical buckling stress, from the elastic one (BKI Sec.3 F, 5.3.1). In MPa."""
    return np.where(elastic <= yield_stress / 2, elastic, yield_stress * (1 - yield_stress / (4 * elastic)))
