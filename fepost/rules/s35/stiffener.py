"""The stresses in a stiffener under the load factor gamma = 1/eta. N, mm and MPa, compression positive.

`a_p` and `a_s` are the areas of the plating and of the stiffener, `s` the spacing and `span` the rule's l.
"""

import numpy as np

from fepost.rules.arrays import Floats, Ints
from fepost.rules.common.bounds import TINY


def corrected_stress(sigma_x: Floats, sigma_y: Floats, nu: Floats) -> Floats:
    """sigma_x_cor, the stress along the stiffener less the Poisson effect (BKI Sec.3 F, 5.2.3.6)."""
    relieved = sigma_x - nu * np.maximum(sigma_y, 0)
    return np.maximum(relieved, np.minimum(sigma_x, 0))  # compression falls no further than 0; tension stays


def axial_stress(sigma_x_cor: Floats, a_p: Floats, a_s: Floats, b_eff1: Floats, t: Floats) -> Floats:
    """sigma_a, the effective axial stress (S35 Sec.5, 2.3)."""
    return sigma_x_cor * (a_p + a_s) / (b_eff1 * t + a_s)


def global_slenderness_4(yield_stress: Floats, von_mises_squared: Floats, eta_overall: Floats) -> Floats:
    """lambda_G^4 = (gamma_ReH/gamma_GEB)^2, dimensionless, from the lower yield stress (S35 Sec.5, 2.3)."""
    return (yield_stress * eta_overall) ** 2 / (von_mises_squared + TINY)


@np.errstate(divide="ignore", over="ignore")  # in the branch that is not taken
def slenderness_reduction(lambda_4: Floats) -> Floats:
    """C_sl, the dimensionless reduction of the initial bow, from lambda_G^4 (S35 Sec.5, 2.3)."""
    return np.where(lambda_4 <= 1.56**4, 1 - 1 / 12 * lambda_4, 3 / lambda_4)


def euler_load(youngs_modulus: Floats, inertia: Floats, span: Floats) -> Floats:
    """F_E, the ideal elastic buckling force (S35 Sec.5, 2.3)."""
    return (np.pi / span) ** 2 * youngs_modulus * inertia


def bow_moment(youngs_modulus: Floats, inertia: Floats, c_sl: Floats, span: Floats) -> Floats:
    """M_0 = F_E C_sl l/1000, the moment from the initial bow, before its `magnification` (S35 Sec.5, 2.3)."""
    return np.pi**2 * youngs_modulus / (1000 * span) * inertia * c_sl


def magnification(eta: Floats | float, eta_elastic: Floats) -> Floats:
    """gamma/(gamma_E - gamma), the growth of an imperfection towards elastic buckling (S35 Sec.5, 2.3).

    gamma_E is gamma_GEB in M_0, and sigma_ET/sigma_a in sigma_w.
    """
    return eta_elastic / np.maximum(eta - eta_elastic, TINY)


def pressure_moment(pressure: Floats, s: Floats, span: Floats, ends: Ints) -> Floats:
    """M_1, the moment from a pressure on the face without the stiffener (S35 Sec.5, 2.3)."""
    return pressure * (s * span**2 / np.take([24, 14.2, 8], ends))  # by the ends that are not fixed


def sniping_moment(w_na: Floats, sigma_x_cor: Floats, a_p: Floats, a_s: Floats, sniped_ends: Ints) -> Floats:
    """M_2, the moment from the eccentric force on a sniped stiffener, at gamma = 1 (S35 Sec.5, 2.3)."""
    return 1.2 * w_na * (sigma_x_cor * (a_p + a_s)) * (sniped_ends > 0)


def bending_stress(m_0: Floats, m_1: Floats, m_2: Floats, z: Floats, sign: int) -> Floats:
    """sigma_b (S35 Sec.5, 2.3). `sign` is -1 at the top of the stiffener, and 1 at the plating."""
    return (m_0 + sign * (m_1 + m_2)) / z
