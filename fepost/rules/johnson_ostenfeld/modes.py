"""The failure modes, the worst of them, and the record of the steps that lead there."""

from collections.abc import Callable
from enum import IntEnum

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.trace import Trace


class Mode(IntEnum):
    NONE = 0
    PLATE_BIAXIAL = 1
    PLATE_LONGITUDINAL = 2
    PLATE_TRANSVERSE = 3
    PLATE_SHEAR = 4
    STIFFENER_LATERAL = 5
    STIFFENER_TORSIONAL = 6
    STIFFENER_WEB = 7
    STIFFENER_FLANGE = 8
    STIFFENER_TRANSVERSE = 9
    STIFFENED_PANEL = 10
    GIRDER = 11
    COLUMN = 12


MODES = ("", *(mode.name.lower().replace("_", " ") for mode in list(Mode)[1:]))

# Each mode's eta: NaN where it cannot be worked out, and NOT_APPLICABLE where the member has no such mode.
Etas = dict[Mode, Floats]
NOT_APPLICABLE = -1.0


def worst(etas: Etas, count: int) -> tuple[Floats, Ints]:
    """The highest eta, capped, which is NaN if any is; and the worst mode of those that are known."""
    eta, known = np.full((2, count), NOT_APPLICABLE)
    mode = np.zeros(count, np.int8)
    for code, part in etas.items():
        mode[part > known] = code
        known, eta = np.fmax(known, part), np.maximum(eta, part)
    return np.minimum(eta, ETA_CAP), mode


def shown(eta: Floats) -> Floats:
    """An eta for the user: NaN where it does not apply."""
    return np.where(eta < 0, np.nan, np.minimum(eta, ETA_CAP))


def recorder(trace: Trace, clause: str, applies: Bools) -> Callable[[str, str, Floats | float, str], None]:
    """Records the symbol, description, value and unit of a clause's steps, for the rows it applies to."""
    return lambda symbol, description, value, unit: trace.record(
        symbol, description, np.where(applies, value, np.nan), unit, clause
    )
