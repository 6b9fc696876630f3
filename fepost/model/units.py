"""Unit systems of input files."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats
from fepost.model.errors import InputError

_LENGTH_IN_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_FORCE_IN_N = {
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": 9.80665,
    "tf": 9806.65,
    "lbf": 4.4482216152605,
    "kip": 4448.2216152605,
}
# cm-N is left out: its modulus of steel is within 2 % of that in m-tf, so it has to be asked for.
_INFERRED = ("mm-N", "m-N", "m-kN", "m-MN", "mm-kN", "in-lbf")
_STEEL_AND_ALUMINIUM_MPA = ((185e3, 220e3), (65e3, 76e3))
_SHIP_PLATING_MM = (0.5, 150.0)


@dataclass(frozen=True)
class Units:
    """A consistent unit system: one `length` unit in mm and one `stress` unit in MPa."""

    name: str
    length: float
    stress: float
    inferred: bool = False


def parse_units(name: str, *, inferred: bool = False) -> Units:
    """The system named `LENGTH-FORCE`, such as `m-kN`."""
    length, _, force_name = name.strip().lower().partition("-")
    force = {key.lower(): key for key in _FORCE_IN_N}.get(force_name)
    if length not in _LENGTH_IN_MM or force is None:
        raise InputError(
            f"{name!r} is not a unit system",
            remedy=f"Write LENGTH-FORCE, such as mm-N, with one of {', '.join(_LENGTH_IN_MM)} "
            f"and one of {', '.join(_FORCE_IN_N)}.",
        )
    millimetres = _LENGTH_IN_MM[length]
    return Units(f"{length}-{force}", millimetres, _FORCE_IN_N[force] / millimetres**2, inferred)


def plausible_units(youngs_modulus: Floats, thickness: Floats) -> list[Units]:
    """The common systems in which the typical shell is steel or aluminium plating of a ship's thickness."""
    known = np.isfinite(youngs_modulus) & np.isfinite(thickness)
    if not known.any():
        return []
    modulus = np.quantile(youngs_modulus[known], 0.5, method="lower")
    typical = np.median(thickness[known])
    return [
        units
        for units in (parse_units(name, inferred=True) for name in _INFERRED)
        if any(low <= modulus * units.stress <= high for low, high in _STEEL_AND_ALUMINIUM_MPA)
        and _SHIP_PLATING_MM[0] <= typical * units.length <= _SHIP_PLATING_MM[1]
    ]
