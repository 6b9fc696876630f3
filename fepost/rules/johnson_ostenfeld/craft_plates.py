"""Plates of high speed and light craft (KR Guidance Pt 3, Annex 3-2, (4) and (7)). N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld.common import (
    NOT_APPLICABLE,
    Etas,
    Loads,
    Mode,
    is_aluminium,
    note,
    rising_root,
    shown,
)
from fepost.rules.johnson_ostenfeld.craft_options import Settings
from fepost.rules.members import Plates
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace

ANNEX = "KR Annex 3-2"
LONGITUDINAL_RESERVE = 0.375


def ultimate_stress(elastic: Floats, yield_stress: Floats, reserve: Floats | float) -> Floats:
    """sigma_u of a plate that buckles below half the yield stress ((7)(A))."""
    return elastic + reserve * (yield_stress - 2 * elastic)


def elastic_x(base: Floats, psi: Floats) -> Floats:
    """The elastic stress along the long edge; `base` is 0.9 E (t/b)^2."""
    return base * 8.4 / (psi + 1.1)


def with_shear(compression: Floats, shear: Floats) -> Floats:
    """The eta that solves compression/eta = 1 - (shear/eta)^2."""
    return (compression + np.hypot(compression, 2 * shear)) / 2


def biaxial(x: Floats, y: Floats, shear: Floats, k: Floats, n: Floats) -> Floats:
    """The eta at which the interaction of (4)(C) reaches 1, where that is before either stress alone does.

    `x` and `y` must be positive. The unknown is w = gamma max(x, y)/q: it lies from 0.5 to 1 whatever the
    stresses, and the interaction is almost straight in it.
    """
    larger = np.maximum(x, y)
    eta = np.full(len(x), NOT_APPLICABLE)
    terms = (x / larger, y / larger, larger, shear, k, n)

    def excess(w: Floats, terms: tuple[Floats, ...]) -> Floats:
        x, y, larger, shear, k, n = terms
        q = 2 * larger / (larger + np.hypot(larger, 2 * w * shear))
        return w * x * (1 - k * w * y * q) + (w * y) ** n - 1

    rows = np.flatnonzero(excess(np.ones(len(x)), terms) > 0)
    part = tuple(term[rows] for term in terms)
    w = rising_root(lambda w: excess(w, part), np.full(len(rows), 0.5), np.ones(len(rows)))
    eta[rows] = with_shear(larger[rows] / w, shear[rows])
    return eta


class CraftPlates:
    """Each stress on its own, then their interaction."""

    def __init__(
        self, plates: Plates, stiffeners: Stiffeners, settings: Settings, trace: Trace | None
    ) -> None:
        self._settings, self._trace, self._yield = settings, trace, plates.yield_stress
        modulus, alpha = plates.youngs_modulus, plates.a / plates.b
        c = plates.f_long * (1.1 if settings.double_bottom else 1.0)
        if settings.hollow_profiles:
            c = np.where((stiffeners.profile == Profile.U) & is_aluminium(modulus) & (alpha > 2), 2.5, c)
        self._base = 0.9 * modulus * (plates.t / plates.b) ** 2
        self._uniform_y = self._base * c * (1 + alpha**-2) ** 2
        self._reserve_y = 0.75 / (alpha + 1)
        elastic_tau = self._base * (5.34 + 4 / alpha**2)
        self._critical_tau = critical_stress(elastic_tau, self._yield / np.sqrt(3))
        beta = plates.b / plates.t * np.sqrt(self._yield / modulus)
        # The margin keeps a ratio of 1.5 that was measured on a mesh in the stricter row.
        is_short = alpha <= 1.5 * (1 + 1e-6)
        self._k = np.where(is_short, 0.78 * beta**-0.12, 0.80 * beta**0.04)
        self._n = np.where(is_short, 1.0, 1.2)
        self._all = np.ones(len(plates), bool)
        if trace is not None:
            note(
                trace,
                f"{ANNEX}, (4)(A)",
                self._all,
                ("sigma_0", "0.9 E (t/b)^2", self._base, "MPa"),
                ("c", "restraint of the long edges", c, ""),
            )
            note(
                trace,
                f"{ANNEX}, (4)(B)",
                self._all,
                ("tau_E", "elastic buckling stress, sigma_0 (5.34 + 4 (b/a)^2)", elastic_tau, "MPa"),
                ("tau_c", "critical stress, JO(tau_E) with R_eH/sqrt(3)", self._critical_tau, "MPa"),
            )
            note(
                trace,
                f"{ANNEX}, Table 3.7",
                self._all,
                ("beta", "slenderness, (b/t) sqrt(R_eH/E)", beta, ""),
                ("K_b", "0.78 beta^-0.12 up to a/b = 1.5, then 0.80 beta^0.04", self._k, ""),
                ("n", "1 up to a/b = 1.5, then 1.2", self._n, ""),
            )

    def _capacity(self, elastic: Floats, reserve: Floats | float) -> Floats:
        critical = critical_stress(elastic, self._yield)
        if not self._settings.accept_elastic_buckling:
            return critical
        return np.where(elastic < self._yield / 2, ultimate_stress(elastic, self._yield, reserve), critical)

    def __call__(self, loads: Loads) -> Etas:
        usage = self._settings
        along, across = elastic_x(self._base, loads.psi_x), self._uniform_y * 2.1 / (loads.psi_y + 1.1)
        c_x, c_y = self._capacity(along, LONGITUDINAL_RESERVE), self._capacity(across, self._reserve_y)
        ratio_x, ratio_y = loads.sigma_x / c_x, loads.sigma_y / c_y
        eta_x, eta_y = ratio_x / usage.u_a, ratio_y / usage.u_a
        x, y, shear = ratio_x / usage.u_b, ratio_y / usage.u_b, loads.tau / (usage.u_t * self._critical_tau)
        larger = np.maximum(x, y)
        eta_q = with_shear(larger, shear)
        both = np.full(len(x), NOT_APPLICABLE)
        rows = np.flatnonzero((x > 0) & (y > 0))
        both[rows] = biaxial(x[rows], y[rows], shear[rows], self._k[rows], self._n[rows])

        if self._trace is not None:
            how = "; sigma_u of (7)(A) below R_eH/2" if usage.accept_elastic_buckling else ""
            note(
                self._trace,
                f"{ANNEX}, (4)(A)",
                self._all,
                ("sigma_x", "peak compression along the long edge, times S", loads.sigma_x, "MPa"),
                ("psi_x", "edge stress ratio, from 0 to 1", loads.psi_x, ""),
                ("sigma_Ex", "elastic buckling stress, 8.4 sigma_0/(psi_x + 1.1)", along, "MPa"),
                ("sigma_cx", f"critical stress, JO(sigma_Ex){how}", c_x, "MPa"),
                ("sigma_y", "peak compression across the long edge, times S", loads.sigma_y, "MPa"),
                ("psi_y", "edge stress ratio, from 0 to 1", loads.psi_y, ""),
                ("sigma_Ey", "the same, 2.1 c (1 + (b/a)^2)^2 sigma_0/(psi_y + 1.1)", across, "MPa"),
                ("sigma_cy", f"critical stress, JO(sigma_Ey){how}", c_y, "MPa"),
                ("u_a", "usage factor for one compressive stress", usage.u_a, ""),
                ("eta_x", "sigma_x/(u_a sigma_cx)", shown(eta_x), ""),
                ("eta_y", "sigma_y/(u_a sigma_cy)", shown(eta_y), ""),
            )
            note(
                self._trace,
                f"{ANNEX}, (4)(C)",
                self._all,
                ("tau", "shear stress, times S", loads.tau, "MPa"),
                ("u_t", "usage factor for shear", usage.u_t, ""),
                ("u_b", "usage factor for combined stresses", usage.u_b, ""),
                ("X", "sigma_x/(u_b sigma_cx)", x, ""),
                ("Y", "sigma_y/(u_b sigma_cy)", y, ""),
                ("T", "tau/(u_t tau_c)", shear, ""),
                ("eta_q", "root of max(X, Y)/eta = q, with q = 1 - (T/eta)^2", shown(eta_q), ""),
                (
                    "eta_c",
                    "root of X/(eta q) - K_b X Y/(eta^2 q) + (Y/(eta q))^n = 1; at least eta_q",
                    shown(np.maximum(both, eta_q)),
                    "",
                ),
            )
        # eta_q takes the name of the stress that contributes most.
        by_shear = shear > larger
        return {
            Mode.PLATE_LONGITUDINAL: np.maximum(eta_x, eta_q * (~by_shear & (x >= y))),
            Mode.PLATE_TRANSVERSE: np.maximum(eta_y, eta_q * (~by_shear & (x < y))),
            Mode.PLATE_SHEAR: eta_q * by_shear,
            Mode.PLATE_BIAXIAL: both,
        }
