"""The elastic buckling of a whole stiffened panel as an orthotropic plate.

Sizes are in mm, stresses in MPa, loads N in N/mm and stiffnesses D in N mm. Each capacity is given as
eta = 1/gamma, which is 0 without load.
"""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import TINY


def plating_stiffness(modulus: Floats, nu: Floats, t: Floats, gain: Floats) -> tuple[Floats, Floats]:
    """D_22, and D_3 = D_12 + D_33 (S35 Sec.5, 2.1). `gain` is that from a U stiffener, else 1."""
    d22 = gain * modulus * (t**3 / 12) / (1 - nu**2)
    return d22, nu * d22 + modulus * (t**3 / 12) / (1 + nu)


@np.errstate(divide="ignore")  # in the branch that is not taken
def transverse_share(psi_y: Floats) -> Floats:
    """k, the share of the peak sigma_y that acts on the panel as a whole (S35 Sec.5, 2.1)."""
    return np.where(psi_y >= 0, (1 + np.minimum(psi_y, 1)) / 2, 1 / (2 * (1 - psi_y)))


def average_stress(
    sigma_x: Floats, sigma_y: Floats, k: Floats, nu: Floats, a_p: Floats, a_s: Floats
) -> Floats:
    """sigma_x_av, the mean over plating and stiffener (S35 Sec.5, 2.1)."""
    relieved = sigma_x - nu * (k * np.maximum(sigma_y, 0)) * a_s / (a_p + a_s)
    return np.maximum(relieved, np.minimum(sigma_x, 0))  # compression falls no further than 0; tension stays


def loads(
    sigma_x_av: Floats, sigma_y: Floats, tau: Floats, k: Floats, s: Floats, t: Floats, a_s: Floats
) -> tuple[Floats, Floats, Floats]:
    """N_x, N_y and N_xy, in which tension counts as 0 (S35 Sec.5, 2.1)."""
    return np.maximum(sigma_x_av, 0) * (s * t + a_s) / s, k * np.maximum(sigma_y, 0) * t, np.abs(tau) * t


def biaxial(
    nx: Floats, ny: Floats, d11: Floats, d22: Floats, d3: Floats, l1: Floats, l2: Floats
) -> tuple[Floats, Floats]:
    """1/gamma under N_x and N_y, and the worst number n of half waves across the panel (S35 Sec.5, 2.1).

    The rule's fraction is reduced by L_2^4, with u = (n L_1/L_2)^2.
    """
    aspect = (l1 / l2) ** 2

    def load_over_stiffness(n: Floats) -> Floats:
        u = n**2 * aspect
        return (nx + u * ny) / (d11 + u * (2 * d3 + u * d22))

    # That has one stationary point, at u = c/(N_x + sqrt(N_x^2 + N_y c)). n is a whole number beside it.
    c = np.maximum(ny * d11 - 2 * d3 * nx, 0) / d22
    n = np.maximum(np.floor(np.sqrt(c / (nx + np.sqrt(nx**2 + ny * c) + TINY) / aspect)), 1)
    below, above = load_over_stiffness(n), load_over_stiffness(n + 1)
    return 1 / np.pi**2 * l1**2 * np.maximum(below, above), n + (above > below)


def shear(nxy: Floats, d11: Floats, d22: Floats, d3: Floats, l1: Floats) -> tuple[Floats, Floats]:
    """1/gamma under N_xy, and q = D_3^2/(D_11 D_22) (S35 Sec.5, 2.1).

    Up to q = 1, gamma (L_1/2)^2 N_xy = (D_11^3 D_22)^(1/4) (8.125 + 5.64 sqrt(q) - 0.6 q).
    """
    mean = np.sqrt(d11 * d22)
    root_q = d3 / mean
    q = root_q**2
    capacity = np.where(
        q <= 1,
        np.sqrt(d11 * mean) * (8.125 + (5.64 - 0.6 * root_q) * root_q),
        np.sqrt(2 * d11 * d3) * (8.3 + 1.525 / q - 0.493 / q**2),
    )
    return (l1 / 2) ** 2 * nxy / capacity, q


def combined(eta_biaxial: Floats, eta_shear: Floats) -> Floats:
    """1/gamma_GEB, under all three loads (S35 Sec.5, 2.1)."""
    return (eta_biaxial + np.sqrt(eta_biaxial**2 + 4 * eta_shear**2)) / 2
