"""The limit states of a plane plate under combined stress, solved for eta = 1/gamma_c. Sizes in mm."""

from enum import IntEnum

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.s35.clauses import CAPACITY
from fepost.rules.trace import Trace


class LimitState(IntEnum):
    """What governs a plate. 1 to 4 are the rule's equations; of equal ones, the last is named."""

    NOT_ASSESSED = 0
    COMBINED = 1
    LONGITUDINAL = 2
    TRANSVERSE = 3
    SHEAR = 4
    YIELD = 5  # of a plate with a free edge, under the stress that its buckling cases leave out as well


def plate_slenderness(b: Floats, t: Floats, yield_stress: Floats, youngs_modulus: Floats) -> Floats:
    """beta_p, the dimensionless slenderness of the plate (S35 Sec.5, 2.2.1). Stresses in MPa."""
    return b / t * np.sqrt(yield_stress / youngs_modulus)


def interaction_exponent(beta_p: Floats) -> Floats:
    """e = 2/beta_p^0.25, the exponent of the limit states (S35 Sec.5, 2.2.1). Dimensionless."""
    return 2 / np.sqrt(np.sqrt(beta_p))


def interaction_coefficient(beta_p: Floats, alpha: Floats) -> Floats:
    """B, the coefficient for compression in both directions (S35 Sec.5, 2.2.1). Dimensionless."""
    return 0.7 - 0.3 * beta_p / alpha**2


def stress_ratio(stress: Floats, safety_factor: Floats, c: Floats, yield_stress: Floats) -> Floats:
    """X, Y or Z: sigma_x, sigma_y or sqrt(3) |tau| over its capacity (S35 Sec.5, 2.2.1). Stresses in MPa."""
    return stress * (safety_factor / yield_stress) / c


def von_mises_squared(sigma_x: Floats, sigma_y: Floats, tau: Floats) -> Floats:
    """The square of the equivalent stress (S35 Sec.5, 2.2.1). Stresses in MPa."""
    return sigma_x * (sigma_x - sigma_y) + sigma_y**2 + 3 * tau**2


def yielding(
    sigma_x: Floats, sigma_y: Floats, tau: Floats, safety_factor: Floats, yield_stress: Floats
) -> Floats:
    """eta of the first limit state when a normal stress is tensile (S35 Sec.5, 2.2.1). Stresses in MPa."""
    return np.sqrt(von_mises_squared(sigma_x, sigma_y, tau)) * (safety_factor / yield_stress)


def interaction(
    x: Floats, y: Floats, z: Floats, e: Floats, b: Floats, eta_yield: Floats, trace: Trace | None = None
) -> tuple[Floats, Ints]:
    """The highest eta of the four limit states, and which one that is (S35 Sec.5, 2.2.1).

    `x` and `y` are negative in tension, where the first limit state gives `eta_yield`.
    """
    both = (x >= 0) & (y >= 0)
    x_half, y_half, z_e = np.abs(x) ** (e / 2), np.abs(y) ** (e / 2), z**e
    # eta^e of each limit state; 0 where it does not apply.
    first = (x_half**2 + z_e + y_half * (y_half - b * x_half)) * both  # X^e + Y^e + Z^e - B (X Y)^(e/2)
    second = (x_half**2 + z_e) * (x >= 0)
    third = (y_half**2 + z_e) * (y >= 0)
    highest = np.maximum(np.maximum(first, second), np.maximum(third, z_e))
    eta = highest ** (1 / e)
    yields = ~both & (eta_yield > eta)
    state = np.where(z_e == highest, 4, np.where(third == highest, 3, np.where(second == highest, 2, 1)))
    if trace is not None:
        for symbol, description, value, applies in (
            ("eta_1", "(X^e + Y^e + Z^e - B (X Y)^(e/2))^(1/e)", first ** (1 / e), both),
            ("eta_1", "with tension: von Mises stress times S/R_eH", eta_yield, ~both),
            ("eta_2", "(X^e + Z^e)^(1/e)", second ** (1 / e), x >= 0),
            ("eta_3", "(Y^e + Z^e)^(1/e)", third ** (1 / e), y >= 0),
            ("eta_4", "Z", z, True),
        ):
            trace.record(symbol, description, np.where(applies, value, np.nan), "", CAPACITY)
    return np.where(yields, eta_yield, eta), np.where(yields, 1, state).astype(np.int8)
