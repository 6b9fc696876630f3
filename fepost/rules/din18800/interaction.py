"""The inequality that a plate must meet under all its stresses. MPa, compression positive."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Bools, Floats

CURVED_EXPONENTS = (1.25, 1.25, 2.0)  # e_1 to e_3 of a curved plate, whose B is 0
_NEWTON_STEPS = 4


def without_poisson(own: Floats, other: Floats) -> Floats:
    """An FE stress less the Poisson effect of the other (BKI Naval Sec.4 F.1.2; Veritas III 7.10.6.24)."""
    applies = (own > 0) & (other > 0.3 * own)
    return np.where(applies, np.maximum((own - 0.3 * other) / 0.91, 0), own)


def stress_ratio(stress: Floats, safety_factor: Floats, kappa: Floats, yield_stress: Floats) -> Floats:
    """X or Y; Z, given sqrt(3) tau (BKI Naval Sec.4 F.2.1; Veritas III 7.10.6.25)."""
    return np.abs(stress) * (safety_factor / yield_stress) / kappa


def exponents(kappa_x: Floats, kappa_y: Floats, kappa_tau: Floats) -> tuple[Floats, Floats, Floats]:
    """e_1 to e_3 of a plane plate (BKI Naval Table 4.9; Veritas III Table 7.10.6.25)."""
    return 1 + kappa_x**4, 1 + kappa_y**4, 1 + kappa_x * kappa_y * kappa_tau**2


def biaxial_factor(kappa_x: Floats, kappa_y: Floats, both_compress: Bools) -> Floats:
    """B of a plane plate (BKI Naval Table 4.9; Veritas III Table 7.10.6.25)."""
    return np.where(both_compress, (kappa_x * kappa_y) ** 5, 1.0)


class Inequality(NamedTuple):
    """X^e1 + Y^e2 - coupling X Y + Z^e3 <= 1, with each of X, Y and Z from 0 to 1 (BKI Naval Sec.4 F.2.1).

    `coupling` X Y is the books' B sigma_x sigma_y S^2/R_eH^2.
    """

    x: Floats
    y: Floats
    z: Floats
    e1: Floats
    e2: Floats
    e3: Floats
    coupling: Floats

    def left_side(self) -> Floats:
        return self.x**self.e1 + self.y**self.e2 - self.coupling * self.x * self.y + self.z**self.e3

    def utilisation(self) -> Floats:
        """1/gamma_c, for the factor gamma_c on X, Y and Z that first reaches a limit."""
        largest = np.maximum(np.maximum(self.x, self.y), self.z)
        is_unloaded = largest == 0
        scale = largest + is_unloaded
        x, y, z = self.x / scale + is_unloaded, self.y / scale, self.z / scale
        of_x, of_y, of_z, of_both = x**self.e1, y**self.e2, z**self.e3, self.coupling * x * y
        # Every exponent lies from 1 to 2, so the left side is nearly a straight line on logarithmic axes.
        # Newton's method starts there from the limit of the largest term, and never goes above it.
        log_gamma = np.zeros(len(x))
        for _ in range(_NEWTON_STEPS):
            a, b = of_x * np.exp(self.e1 * log_gamma), of_y * np.exp(self.e2 * log_gamma)
            c, d = of_z * np.exp(self.e3 * log_gamma), of_both * np.exp(2 * log_gamma)
            left = a + b + c - d
            slope = self.e1 * a + self.e2 * b + self.e3 * c - 2 * d
            log_gamma = np.minimum(log_gamma - np.log(left) * left / slope, 0)
        return largest * np.exp(-log_gamma)
