"""The materials, panels and stresses as both books' formulae take them. N, mm and MPa."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.rules.arrays import Bools, Floats, Table
from fepost.rules.common.validation import given_or, validated
from fepost.rules.interface import PanelSet
from fepost.rules.members import Plates, Stresses

STEEL_MODULUS, ALUMINIUM_MODULUS = 206000.0, 69000.0
_HIGHEST_STRESS = 1e30  # far past the cap on eta, and safe to square


@dataclass(frozen=True, kw_only=True, eq=False)
class Loads(Table):
    """Stresses as the formulae take them: factored, without tension, and psi from 0 to 1."""

    sigma_x: Floats
    sigma_y: Floats
    tau: Floats
    psi_x: Floats
    psi_y: Floats
    pressure: Floats


def is_steel(modulus: Floats) -> Bools:
    return (modulus >= 170e3) & (modulus <= 230e3)


def is_aluminium(modulus: Floats) -> Bools:
    return (modulus >= 60e3) & (modulus <= 80e3)


def rule_modulus(modulus: Floats) -> Floats:
    """The book's E for the metal, or the model's where that is lower. NaN for any other material."""
    of_book = np.where(is_steel(modulus), STEEL_MODULUS, ALUMINIUM_MODULUS)
    return np.where(is_steel(modulus) | is_aluminium(modulus), np.minimum(modulus, of_book), np.nan)


def has_free_edge(plates: Plates) -> Bools:
    return plates.has_free_edge(long=True) | plates.has_free_edge(long=False)


def as_checked(panels: PanelSet, is_of_material: Bools) -> PanelSet:
    """`panels` with the modulus of the formulae. It is NaN, and so is every result, outside the book."""
    panels, plates = validated(panels), panels.plates
    modulus = np.where(is_of_material & ~has_free_edge(plates), rule_modulus(plates.youngs_modulus), np.nan)
    return replace(panels, plates=replace(plates, youngs_modulus=modulus))


def safety_factors(panels: PanelSet) -> tuple[Floats, Floats]:
    """S of each row's plate and of its stiffener."""
    given = panels.plates.safety_factor
    of_plate = np.ones(len(panels)) if given is None else given
    return of_plate, given_or(panels.stiffeners.safety_factor, of_plate)


def finite(values: Floats) -> Floats:
    """NaN for what is infinite."""
    return np.where(np.isinf(values), np.nan, values.clip(-_HIGHEST_STRESS, _HIGHEST_STRESS))


def loads_of(stresses: Stresses, sigma_x: Floats, safety_factor: Floats) -> Loads:
    """`sigma_x` is the peak for a plate and the mean for a stiffener."""
    sigma_x, sigma_y = (np.maximum(finite(sigma), 0) * safety_factor for sigma in (sigma_x, stresses.sigma_y))
    return Loads(
        sigma_x=sigma_x,
        sigma_y=sigma_y,
        tau=np.abs(finite(stresses.tau)) * safety_factor,
        psi_x=np.where(sigma_x > 0, stresses.psi_x.clip(0, 1), 1.0),
        psi_y=np.where(sigma_y > 0, stresses.psi_y.clip(0, 1), 1.0),
        pressure=np.abs(finite(stresses.pressure)),
    )
