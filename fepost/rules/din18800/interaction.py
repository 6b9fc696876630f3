"""The Poisson correction, and the load factor at which a plate's inequality becomes an equality."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Floats, at_most

_HIGHEST_STRESS = 1e9  # MPa; keeps an infinite stress out of the arithmetic
_NEWTON_STEPS = 4


def bounded(stress: Floats) -> Floats:
    return stress.clip(-_HIGHEST_STRESS, _HIGHEST_STRESS)


def without_poisson(sigma_x: Floats, sigma_y: Floats) -> tuple[Floats, Floats]:
    """FE stresses less the Poisson effect, where both are compressive. Neither rises or changes sign."""
    applies = (sigma_x > 0) & (sigma_y > 0)

    def corrected(own: Floats, other: Floats) -> Floats:
        return np.where(applies, np.minimum(np.maximum((own - 0.3 * other) / 0.91, 0), own), own)

    return corrected(sigma_x, sigma_y), corrected(sigma_y, sigma_x)


class Inequality(NamedTuple):
    """X^e1 + Y^e2 - coupling X Y + T^e3 <= 1, with each of X, Y and T from 0 to 1."""

    x: Floats
    y: Floats
    t: Floats
    e1: Floats
    e2: Floats
    e3: Floats
    coupling: Floats

    def left_side(self) -> Floats:
        return self.x**self.e1 + self.y**self.e2 - self.coupling * self.x * self.y + self.t**self.e3

    def largest(self) -> Floats:
        return np.maximum(np.maximum(self.x, self.y), self.t)

    def utilisation(self) -> Floats:
        """1/gamma_c, for the factor gamma_c on X, Y and T that first reaches a limit."""
        largest = self.largest()
        is_unloaded = largest == 0
        scale = largest + is_unloaded
        x, y, t = self.x / scale + is_unloaded, self.y / scale, self.t / scale
        of_x, of_y, of_t, of_both = x**self.e1, y**self.e2, t**self.e3, self.coupling * x * y
        # Every exponent lies from 1 to 2, so the left side is nearly a straight line on logarithmic axes.
        # Newton's method starts there from the limit of the largest term, and never goes above it.
        log_gamma = np.zeros(len(x))
        for step in range(_NEWTON_STEPS):
            a, b, c, d = of_x, of_y, of_t, of_both
            if step:
                a, b = a * np.exp(self.e1 * log_gamma), b * np.exp(self.e2 * log_gamma)
                c, d = c * np.exp(self.e3 * log_gamma), d * np.exp(2 * log_gamma)
            left = a + b + c - d
            slope = self.e1 * a + self.e2 * b + self.e3 * c - 2 * d
            log_gamma = at_most(log_gamma - np.log(left) * left / slope, 0)
        return largest * np.exp(-log_gamma)
