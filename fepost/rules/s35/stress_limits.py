"""BKI's limits of the stress in a hull's structure."""

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.common.materials import material_factor
from fepost.rules.interface import Duty, Stress, StressLimit

_CLAUSE = "BKI Sec.8 B.8.2.2; Sec.24 B.2.3"
_DOUBT = "The lower limit is that of transverses: give the girder's `member` type in the job."


def hull_von_mises(yield_stress: Floats) -> Floats:
    """The highest limit, in MPa: of the bottom and of longitudinal girders (BKI Sec.8 B.8.2.2)."""
    return 230 / material_factor(yield_stress)


def hull_stress_limits(duty: Ints, yield_stress: Floats) -> list[StressLimit]:
    """Transverses have lower limits than all else (BKI Sec.8 B.8.2.2; Sec.24 B.2.3). In MPa."""
    k, is_transverse = material_factor(yield_stress), duty == Duty.TRANSVERSE_GIRDER
    may_be_transverse = is_transverse | (duty == Duty.GIRDER)
    return [
        StressLimit(
            stress,
            _CLAUSE,
            np.where(is_transverse, of_transverse, of_others),
            np.where(may_be_transverse, of_transverse, of_others),
            _DOUBT,
        )
        for stress, of_transverse, of_others in (
            (Stress.VON_MISES, 180 / k, hull_von_mises(yield_stress)),
            (Stress.NORMAL, 150 / k, np.nan),
            (Stress.MEAN_SHEAR, 100 / k, np.nan),
        )
    ]
