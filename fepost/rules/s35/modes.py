"""The failure modes of a panel."""

from enum import IntEnum


class Mode(IntEnum):
    """The plate's five have the numbers of `LimitState`."""

    NONE = 0
    PLATE_BIAXIAL = 1
    PLATE_LONGITUDINAL = 2
    PLATE_TRANSVERSE = 3
    PLATE_SHEAR = 4
    PLATE_YIELD = 5
    CURVED_PLATE = 6
    OVERALL = 7
    STIFFENER_SI = 8
    STIFFENER_PI = 9


PANEL_MODES = (
    "",
    "plate biaxial",
    "plate longitudinal",
    "plate transverse",
    "plate shear",
    "plate yield",
    "curved plate",
    "overall",
    "stiffener SI",
    "stiffener PI",
)
