"""Unit systems of input files."""

from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats
from fepost.model.errors import InputError

_LENGTH_IN_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_FORCE_IN_N = {
    "mN": 1e-3,
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": 9.80665,
    "tf": 9806.65,
    "lbf": 4.4482216152605,
    "kip": 4448.2216152605,
}
# cm-N is left out: its modulus of steel is within 2 % of that in m-tf, so it has to be asked for.
_INFERRED = ("mm-N", "m-N", "m-kN", "m-MN", "mm-kN", "mm-mN", "in-lbf")
_ALSO_IN_USE = (
    "mm-kgf",
    "mm-tf",
    "mm-MN",
    "cm-N",
    "cm-kN",
    "cm-kgf",
    "cm-tf",
    "m-kgf",
    "m-tf",
    "in-kip",
    "ft-lbf",
    "ft-kip",
)
_STEEL_AND_ALUMINIUM_MPA = ((185e3, 220e3), (65e3, 76e3))
_SHIP_PLATING_MM = (0.5, 150.0)
# Narrow, since a composite in mm-N may have the modulus of a metal in mm-kgf.
_METALS_AS_WRITTEN_MPA = ((200e3, 212e3), (69e3, 72e3))
# From plastics to the stiffest fibres, and from a test coupon to a forging.
_ANY_MODULUS_MPA, _ANY_PLATE_MM = (500.0, 700e3), (0.05, 300.0)


@dataclass(frozen=True)
class Units:
    """A consistent unit system: one `length` unit in mm and one `stress` unit in MPa."""

    name: str
    length: float
    stress: float
    inferred: bool = False


def parse_units(name: str, *, inferred: bool = False) -> Units:
    """The system named `LENGTH-FORCE`, such as `m-kN`. Letter case matters only for `mN`, the millinewton."""
    length, _, force_name = name.strip().lower().partition("-")
    force = (
        "mN" if name.strip().endswith("-mN") else {key.lower(): key for key in _FORCE_IN_N}.get(force_name)
    )
    if length not in _LENGTH_IN_MM or force is None:
        raise InputError(
            f"{name!r} is not a unit system",
            remedy=f"Write LENGTH-FORCE, such as mm-N, with one of {', '.join(_LENGTH_IN_MM)} "
            f"and one of {', '.join(_FORCE_IN_N)}.",
        )
    millimetres = _LENGTH_IN_MM[length]
    return Units(f"{length}-{force}", millimetres, _FORCE_IN_N[force] / millimetres**2, inferred)


@dataclass(frozen=True)
class Plating:
    """The modulus and thickness of a model's typical shell, in its file's units. NaN if it has none."""

    modulus: float
    thickness: float

    @classmethod
    def typical(cls, youngs_modulus: Floats, thickness: Floats) -> "Plating":
        known = np.isfinite(youngs_modulus) & np.isfinite(thickness)
        if not known.any():
            return cls(np.nan, np.nan)
        return cls(
            np.quantile(youngs_modulus[known], 0.5, method="lower"), float(np.median(thickness[known]))
        )

    def is_metal(self, units: Units) -> bool:
        return any(low <= self.modulus * units.stress <= high for low, high in _STEEL_AND_ALUMINIUM_MPA)

    def _is_of_ship(self, units: Units) -> bool:
        return _SHIP_PLATING_MM[0] <= self.thickness * units.length <= _SHIP_PLATING_MM[1]

    def fitting(self) -> list[Units]:
        """The common systems in which it is steel or aluminium of a ship's thickness."""
        systems = (parse_units(name, inferred=True) for name in _INFERRED)
        return [units for units in systems if self.is_metal(units) and self._is_of_ship(units)]

    def metal_in(self) -> list[Units]:
        """The rarer systems in which it is steel or aluminium of a ship's thickness."""
        return [
            units
            for units in map(parse_units, _ALSO_IN_USE)
            for low, high in _METALS_AS_WRITTEN_MPA
            if low <= self.modulus * units.stress <= high and self._is_of_ship(units)
        ]

    def is_impossible(self, units: Units) -> bool:
        """Whether no structure has it; or it is no metal, though a common system makes it ship's plating."""
        sizes = (
            (self.modulus * units.stress, _ANY_MODULUS_MPA),
            (self.thickness * units.length, _ANY_PLATE_MM),
        )
        is_absurd = any(size < low or size > high for size, (low, high) in sizes)
        return is_absurd or (not self.is_metal(units) and bool(self.fitting()))

    def described(self, units: Units) -> str:
        thickness, modulus = (
            f"{float(f'{each:.4g}'):,.12g}"
            for each in (self.thickness * units.length, self.modulus * units.stress)
        )
        return f"in {units.name} the typical shell is {thickness} mm thick, with E = {modulus} MPa"


def plausible_units(youngs_modulus: Floats, thickness: Floats) -> list[Units]:
    """The common systems in which the typical shell is steel or aluminium plating of a ship's thickness."""
    return Plating.typical(youngs_modulus, thickness).fitting()
