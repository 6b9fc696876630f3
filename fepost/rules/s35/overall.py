"""Elastic buckling of a whole stiffened panel as an orthotropic plate (S35 Sec.5, 2.1).

Forces are in N/mm and stiffnesses in N mm. Each function gives eta = 1/gamma, which is 0 without load.
"""

import numpy as np

from fepost.rules.arrays import Floats, at_least, at_most
from fepost.rules.s35.clauses import OVERALL
from fepost.rules.trace import Trace

TINY = 1e-60  # added to a divisor that is 0 without load


def mean_transverse_share(psi_y: Floats) -> Floats:
    """The part of the peak sigma_y that acts on the panel as a whole."""
    return (1 + psi_y.clip(0.0, 1.0)) / (2 - 2 * at_most(psi_y, 0))


def biaxial(
    nx: Floats, ny: Floats, d11: Floats, d22: Floats, d3: Floats, l1: Floats, l2: Floats, trace: Trace | None
) -> Floats:
    """Under Nx and Ny, neither below 0, in the worst number of half waves across the stiffeners."""
    aspect = (l1 / l2) ** 2
    twice_d3 = 2 * d3

    def load_over_stiffness(half_waves: Floats) -> Floats:
        u = half_waves * half_waves * aspect
        return (nx + u * ny) / (d11 + u * (twice_d3 + u * d22))

    # That ratio has one stationary point, the root of a quadratic in u; n is a whole number beside it.
    constant = at_least(ny * d11 - twice_d3 * nx, 0) / d22
    stationary = constant / (nx + np.sqrt(nx * nx + ny * constant) + TINY)
    n = at_least(np.floor(np.sqrt(stationary / aspect)), 1)
    below, above = load_over_stiffness(n), load_over_stiffness(n + 1)
    eta = np.maximum(below, above) * (l1 * (1 / np.pi)) ** 2
    if trace is not None:
        trace.record("n", "half waves across the stiffeners", n + (above > below), "", OVERALL)
        trace.record("eta_bi", "1/gamma under N_x and N_y", eta, "", OVERALL)
    return eta


def shear(nxy: Floats, d11: Floats, d22: Floats, d3: Floats, l1: Floats, trace: Trace | None) -> Floats:
    """Under Nxy alone."""
    mean_stiffness = np.sqrt(d11 * d22)
    root_q = d3 / mean_stiffness
    capacity = np.sqrt(d11 * mean_stiffness) * (8.125 + root_q * (5.64 - 0.6 * root_q))
    if (rows := np.flatnonzero(root_q > 1)).size:
        q = root_q[rows] ** 2
        capacity[rows] = np.sqrt(2 * d11[rows] * d3[rows]) * (8.3 + 1.525 / q - 0.493 / q**2)
    eta = 0.25 * l1 * l1 * nxy / capacity
    if trace is not None:
        trace.record("q", "D_3^2/(D_11 D_22)", root_q**2, "", OVERALL)
        trace.record("eta_tau", "1/gamma under N_xy", eta, "", OVERALL)
    return eta


def combined(eta_biaxial: Floats, eta_shear: Floats) -> Floats:
    """1/gamma_GEB."""
    half = 0.5 * eta_biaxial
    return half + np.sqrt(half * half + eta_shear * eta_shear)
