"""The limit states of a plate under combined stress (S35 Sec.5, 2.2.1), solved for eta = 1/gamma_c."""

from enum import IntEnum

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, product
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
    """beta_p."""
    return b / t * np.sqrt(yield_stress / youngs_modulus)


def interaction_exponent(beta_p: Floats) -> Floats:
    """e_0 = 2/beta_p^0.25."""
    return 2 / np.sqrt(np.sqrt(beta_p))


def interaction_coefficient(beta_p: Floats, alpha: Floats) -> Floats:
    """B, for compression in both directions."""
    return 0.7 - 0.3 * beta_p / alpha**2


def von_mises_squared(sigma_x: Floats, sigma_y: Floats, tau: Floats) -> Floats:
    """sigma_x^2 - sigma_x sigma_y + sigma_y^2 + 3 tau^2."""
    square = sigma_x - sigma_y
    square *= sigma_x
    square += sigma_y * sigma_y
    square += product(tau, tau, 3)
    return square


def von_mises(sigma_x: Floats, sigma_y: Floats, tau: Floats) -> Floats:
    """The equivalent stress, to which the first limit state reduces when a normal stress is tensile."""
    return np.sqrt(von_mises_squared(sigma_x, sigma_y, tau))


def interaction(
    x: Floats,
    y: Floats,
    z: Floats,
    *,
    exponent: Floats,
    coefficient: Floats,
    eta_yield: Floats,
    trace: Trace | None = None,
) -> tuple[Floats, Ints]:
    """The highest eta of the four limit states, and which one that is.

    x, y and z are each stress times S over its own capacity; x and y are negative in tension.
    `eta_yield` is the von Mises stress times S over the yield stress.
    """
    x_applies, y_applies = x >= 0, y >= 0
    both = x_applies & y_applies
    half = 0.5 * exponent
    root_x, root_y = _power(x, half), _power(y, half)
    sum_4 = z**exponent
    # In tension the term is 0, so the state that does not apply equals the fourth and loses the tie.
    sum_2, sum_3 = root_x * root_x, root_y * root_y
    sum_2 += sum_4
    sum_3 += sum_4
    sum_1 = root_y - coefficient * root_x
    sum_1 *= root_y
    sum_1 += sum_2
    sum_1 *= both

    # All four share the exponent: compare the sums, and take one root instead of four.
    highest = np.maximum(sum_1, sum_2)
    np.maximum(highest, sum_3, out=highest)
    state = np.maximum((sum_2 == highest) * np.int8(2), (sum_3 == highest) * np.int8(3))
    state = np.maximum(state, (sum_4 == highest) * np.int8(3) + np.int8(1))
    eta = np.power(highest, 1 / exponent, out=highest)
    yields = ~both & (eta_yield > eta)

    if trace is not None:

        def root(total: Floats, applies: Bools | bool) -> Floats:
            return np.where(applies, total ** (1 / exponent), np.nan)

        for symbol, description, value in (
            ("eta_1", "(X^e + Y^e + Z^e - B (X Y)^(e/2))^(1/e)", root(sum_1, both)),
            ("eta_1", "with tension: von Mises stress times S/R_eH", np.where(both, np.nan, eta_yield)),
            ("eta_2", "(X^e + Z^e)^(1/e)", root(sum_2, x_applies)),
            ("eta_3", "(Y^e + Z^e)^(1/e)", root(sum_3, y_applies)),
            ("eta_4", "Z", root(sum_4, True)),
        ):
            trace.record(symbol, description, value, "", CAPACITY)
    np.maximum(eta, eta_yield * yields, out=eta)
    return eta, state * ~yields + yields * np.int8(LimitState.COMBINED)


def _power(base: Floats, exponent: Floats) -> Floats:
    """base^exponent, and 0 for a base that is not positive, which would take numpy's slow path."""
    positive = base > 0
    if positive.all():
        return base**exponent
    power = np.abs(base)
    power += ~positive
    power **= exponent
    power *= positive
    return power
