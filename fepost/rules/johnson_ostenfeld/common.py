"""What both rule books share: materials, modes, loads and a root finder. N, mm and MPa."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.arrays import Bools, Floats, Ints, Table, at_least, at_most
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.members import Stresses
from fepost.rules.trace import Trace

STEEL_MODULUS, ALUMINIUM_MODULUS = 206000.0, 69000.0
_HIGHEST_STRESS = 1e30  # far past the cap on eta, and safe to square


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


def finite(values: Floats) -> Floats:
    """NaN for what is infinite."""
    return np.where(np.isinf(values), np.nan, values.clip(-_HIGHEST_STRESS, _HIGHEST_STRESS))


def loads_of(stresses: Stresses, sigma_x: Floats, safety_factor: Floats) -> Loads:
    """`sigma_x` is the peak for a plate and the mean for a stiffener."""
    sigma_x, sigma_y = (at_least(finite(sigma), 0) * safety_factor for sigma in (sigma_x, stresses.sigma_y))
    return Loads(
        sigma_x=sigma_x,
        sigma_y=sigma_y,
        tau=np.abs(finite(stresses.tau)) * safety_factor,
        psi_x=np.where(sigma_x > 0, stresses.psi_x.clip(0, 1), 1.0),
        psi_y=np.where(sigma_y > 0, stresses.psi_y.clip(0, 1), 1.0),
        pressure=np.abs(finite(stresses.pressure)),
    )


def worst(etas: Mapping[Mode, Floats], count: int) -> tuple[Floats, Ints]:
    """The highest eta, capped, which is NaN if any is; and the worst mode of those that are known."""
    eta, known = np.full(count, NOT_APPLICABLE), np.full(count, NOT_APPLICABLE)
    mode = np.zeros(count, np.int8)
    for code, part in etas.items():
        mode[part > known] = code
        np.fmax(known, part, out=known)
        np.maximum(eta, part, out=eta)
    return at_most(eta, ETA_CAP), mode


def shown(eta: Floats) -> Floats:
    """An eta for the user: NaN where it does not apply."""
    return np.where(eta < 0, np.nan, at_most(eta, ETA_CAP))


def note(trace: Trace, clause: str, applies: Bools, *steps: tuple[str, str, ArrayLike, str]) -> None:
    """Record symbol, description, value and unit of each step, for the rows that they apply to."""
    for symbol, description, value, unit in steps:
        trace.record(symbol, description, np.where(applies, value, np.nan), unit, clause)


def rising_root(excess: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The zero of `excess`, which is at most 0 at `low` and at least 0 at `high`, both positive.

    False position with Anderson and Björck's weight: it keeps the bracket, and needs about six rounds.
    """
    kept, at_kept, last, at_last = low, excess(low), high, excess(high)
    for _ in range(60):
        rise = at_last - at_kept
        step = at_last * (last - kept) / np.where(rise == 0, np.inf, rise)
        if not (np.abs(step) > 1e-12 * last).any():
            return last - step
        new = last - step
        at_new = excess(new)
        crossed = (at_new < 0) != (at_last < 0)
        weight = 1 - at_new / np.where(at_last == 0, np.inf, at_last)
        at_kept = np.where(crossed, at_last, at_kept * np.where(weight > 0, weight, 0.5))
        kept, last, at_last = np.where(crossed, last, kept), new, at_new
    return np.minimum(kept, last)  # the lower end is the safe one for both callers
