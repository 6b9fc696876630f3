"""The failure modes."""

from enum import IntEnum


class Mode(IntEnum):
    NONE = 0
    PLATE_INTERACTION = 1
    PLATE_LONGITUDINAL = 2
    PLATE_TRANSVERSE = 3
    PLATE_SHEAR = 4
    PLATE_YIELD = 5
    CURVED_PLATE = 6
    STIFFENER_LATERAL = 7
    STIFFENER_TORSIONAL = 8
    STIFFENER_UNDER_PRESSURE_ALONE = 9
    PILLAR_COLUMN = 10
    PILLAR_WALL = 11


MODES = tuple(mode.name.lower().replace("_", " ") if mode else "" for mode in Mode)
