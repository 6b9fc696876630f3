"""From an elastic buckling factor to eta: S35 for the rectangle that buckles at the same load."""

import numpy as np

from fepost.eigen.results import Bucklings
from fepost.model.arrays import Bools, Floats
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.members import Plates, Stresses
from fepost.rules.s35 import EDITIONS
from fepost.rules.s35.plate import check_plates

_STOCKY = 0.2  # below this slenderness only yield is left
_LONGEST = 10.0  # a longer rectangle behaves no differently, and its series is slow


def equivalent_eta(
    found: Bucklings,
    is_outstand: Bools | bool,
    yield_stress: Floats | float,
    youngs_modulus: Floats | float,
    poisson_ratio: Floats | float,
    method_a: Bools | bool = False,
    f_long: Floats | float = 1.0,
    safety_factor: Floats | float = 1.0,
) -> Floats:
    """The utilisation for each row of `found`; NaN where a solve has not converged.

    The other arguments have a value for each row, or one for all.
    """
    factor, sigma_rep = found.factor, found.sigma_rep
    outstand, strength, modulus, nu, is_a, restraint, safety = (
        np.broadcast_to(each, factor.shape)
        for each in (
            is_outstand,
            yield_stress,
            youngs_modulus,
            poisson_ratio,
            method_a,
            f_long,
            safety_factor,
        )
    )
    eta = np.where(found.is_converged & (factor > 0), safety * sigma_rep / strength, np.nan)
    with np.errstate(invalid="ignore", divide="ignore"):
        slenderness = np.sqrt(strength / (factor * sigma_rep))
    buckles = (slenderness >= _STOCKY) & np.isfinite(eta)
    free = buckles & outstand.astype(bool)
    eta[free] *= np.maximum(1, slenderness[free] ** 2 + 0.51)  # S35's curve for a free edge
    if len(rows := np.flatnonzero(buckles & ~free)):
        from fepost.eigen.rectangle import elastic_factors  # loads numba

        alpha = np.minimum(found.alpha[rows], _LONGEST)
        k = elastic_factors(alpha, found.seen[rows])
        eta[rows[np.isnan(k)]] = np.nan
        has_buckle = np.isfinite(k)
        rows, alpha, k = rows[has_buckle], alpha[has_buckle], k[has_buckle]
        edition = EDITIONS["s35"]
        ones = np.ones(len(rows))
        t_over_b = np.sqrt(factor[rows] / k / edition.sigma_e(modulus[rows], nu[rows], ones, ones))
        plates = Plates(
            a=1000 * alpha,
            b=1000.0,
            t=1000 * t_over_b,
            yield_stress=strength[rows],
            youngs_modulus=modulus[rows],
            poisson_ratio=nu[rows],
            method_a=is_a[rows],
            f_long=restraint[rows],
            safety_factor=safety[rows],
        )
        sigma_x, sigma_y, tau = found.seen[rows].T
        if len(rows):
            eta[rows] = check_plates(plates, Stresses(sigma_x=sigma_x, sigma_y=sigma_y, tau=tau), edition).eta
    return np.minimum(eta, ETA_CAP)
