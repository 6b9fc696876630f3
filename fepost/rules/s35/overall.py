"""Elastic buckling of a whole stiffened panel as an orthotropic plate (S35 Sec.5, 2.1).

Forces are in N/mm and stiffnesses in N mm. Each function gives eta = 1/gamma, which is 0 without load.
"""

import numpy as np

from fepost.rules.arrays import Floats, at_least, at_most, product
from fepost.rules.common.bounds import TINY
from fepost.rules.s35.clauses import OVERALL
from fepost.rules.trace import Trace


def mean_transverse_share(psi_y: Floats) -> Floats:
    """The part of the peak sigma_y that acts on the panel as a whole."""
    share = psi_y.clip(0.0, 1.0)
    share += 1
    share *= 0.5
    share /= 1 - at_most(psi_y, 0)
    return share


def biaxial(
    nx: Floats, ny: Floats, d11: Floats, d22: Floats, d3: Floats, l1: Floats, l2: Floats, trace: Trace | None
) -> Floats:
    """Under Nx and Ny, neither below 0, in the worst number of half waves across the stiffeners."""
    aspect = l1 / l2
    aspect *= aspect
    twice_d3 = 2 * d3

    def load_over_stiffness(half_waves: Floats) -> Floats:
        """(Nx + u Ny)/(D11 + 2 u D3 + u^2 D22)."""
        u = product(half_waves, half_waves, aspect)
        stiffness = u * d22
        stiffness += twice_d3
        stiffness *= u
        stiffness += d11
        load = np.multiply(u, ny, out=u)
        load += nx
        load /= stiffness
        return load

    # That ratio has one stationary point, u = c/(Nx + sqrt(Nx^2 + Ny c)); n is a whole number beside it.
    c = ny * d11
    c -= twice_d3 * nx
    c = at_least(c, 0)
    c /= d22
    divisor = ny * c
    divisor += nx * nx
    np.sqrt(divisor, out=divisor)
    divisor += nx
    divisor += TINY
    divisor *= aspect
    c /= divisor
    n = at_least(np.floor(np.sqrt(c, out=c), out=c), 1)
    below, above = load_over_stiffness(n), load_over_stiffness(n + 1)
    eta = product(l1, l1, 1 / np.pi**2, np.maximum(below, above))
    if trace is not None:
        trace.record("n", "half waves across the stiffeners", n + (above > below), "", OVERALL)
        trace.record("eta_bi", "1/gamma under N_x and N_y", eta, "", OVERALL)
    return eta


def shear(nxy: Floats, d11: Floats, d22: Floats, d3: Floats, l1: Floats, trace: Trace | None) -> Floats:
    """Under Nxy alone."""
    mean_stiffness = d11 * d22
    np.sqrt(mean_stiffness, out=mean_stiffness)
    root_q = d3 / mean_stiffness
    # (D11^3 D22)^(1/4) (8.125 + 5.64 sqrt(q) - 0.6 q)
    capacity = -0.6 * root_q
    capacity += 5.64
    capacity *= root_q
    capacity += 8.125
    mean_stiffness *= d11
    capacity *= np.sqrt(mean_stiffness, out=mean_stiffness)
    if (rows := np.flatnonzero(root_q > 1)).size:
        q = root_q[rows] ** 2
        capacity[rows] = np.sqrt(2 * d11[rows] * d3[rows]) * (8.3 + 1.525 / q - 0.493 / q**2)
    eta = product(l1, l1, 0.25, nxy)
    eta /= capacity
    if trace is not None:
        trace.record("q", "D_3^2/(D_11 D_22)", root_q**2, "", OVERALL)
        trace.record("eta_tau", "1/gamma under N_xy", eta, "", OVERALL)
    return eta


def combined(eta_biaxial: Floats, eta_shear: Floats) -> Floats:
    """1/gamma_GEB."""
    half = 0.5 * eta_biaxial
    eta = half * half
    eta += eta_shear * eta_shear
    np.sqrt(eta, out=eta)
    eta += half
    return eta
