"""The check of plates of high speed and light craft (KR Annex 3-2, (4) and (7)). N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld import craft_formulae as craft
from fepost.rules.johnson_ostenfeld.craft_options import Settings
from fepost.rules.johnson_ostenfeld.inputs import Loads, is_aluminium
from fepost.rules.johnson_ostenfeld.modes import NOT_APPLICABLE, Etas, Mode, recorder, shown
from fepost.rules.johnson_ostenfeld.roots import rising_root
from fepost.rules.members import Plates
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace


def _biaxial(x: Floats, y: Floats, shear: Floats, k_b: Floats, n: Floats) -> Floats:
    """The eta at which the interaction reaches 1, where that is before either stress alone does.

    `x` and `y` must be positive. The unknown is w = gamma max(x, y)/q: it lies from 0.5 to 1 whatever the
    stresses, and the interaction is almost straight in it.
    """
    larger = np.maximum(x, y)
    eta = np.full(len(x), NOT_APPLICABLE)
    terms = (x / larger, y / larger, larger, shear, k_b, n)

    def excess(w: Floats, terms: tuple[Floats, ...]) -> Floats:
        x, y, larger, shear, k_b, n = terms
        q = 2 * larger / (larger + np.hypot(larger, 2 * w * shear))
        return craft.interaction(w * x, w * y, q, k_b, n) - 1

    rows = np.flatnonzero(excess(np.ones(len(x)), terms) > 0)
    part = tuple(term[rows] for term in terms)
    w = rising_root(lambda w: excess(w, part), np.full(len(rows), 0.5), np.ones(len(rows)))
    eta[rows] = craft.with_shear(larger[rows] / w, shear[rows])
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
        self._alpha, self._c, self._all = alpha, c, np.ones(len(plates), bool)
        self._is_double = plates.in_double_skin & (not settings.double_bottom)
        self._sigma_0 = craft.reference_stress(modulus, plates.t, plates.b)
        tau_e = craft.elastic_shear(self._sigma_0, alpha)
        self._tau_c = critical_stress(tau_e, self._yield / np.sqrt(3))
        beta = plates.b / plates.t * np.sqrt(self._yield / modulus)
        self._k_b, self._n = craft.biaxial_coefficients(alpha, beta)
        if trace is not None:
            record = recorder(trace, f"{craft.ANNEX}, (4)(A)", self._all)
            record("sigma_0", "0.9 E (t/b)^2", self._sigma_0, "MPa")
            record("c", "restraint of the long edges", c, "")
            record = recorder(trace, f"{craft.ANNEX}, (4)(B)", self._all)
            record("tau_E", "elastic buckling stress, sigma_0 (5.34 + 4 (b/a)^2)", tau_e, "MPa")
            record("tau_c", "critical stress, JO(tau_E) with R_eH/sqrt(3)", self._tau_c, "MPa")
            record = recorder(trace, f"{craft.ANNEX}, Table 3.7", self._all)
            record("beta", "slenderness, (b/t) sqrt(R_eH/E)", beta, "")
            record("K_b", "0.78 beta^-0.12 up to a/b = 1.5, then 0.80 beta^0.04", self._k_b, "")
            record("n", "1 up to a/b = 1.5, then 1.2", self._n, "")

    def _capacity(self, elastic: Floats, alpha: Floats | None = None) -> Floats:
        r, critical = self._yield, critical_stress(elastic, self._yield)
        if not self._settings.accept_elastic_buckling:
            return critical
        return np.where(elastic < r / 2, craft.ultimate_stress(elastic, r, alpha), critical)

    def __call__(self, loads: Loads) -> Etas:
        usage = self._settings
        along = craft.elastic_along(self._sigma_0, loads.psi_x)
        across = craft.elastic_across(self._sigma_0, self._c, self._alpha, loads.psi_y)
        c_x, c_y = self._capacity(along), self._capacity(across, self._alpha)
        ratio_x, ratio_y = loads.sigma_x / c_x, loads.sigma_y / c_y
        # A double skin may be a bottom, with its lower u_a and higher c, or a side: the worse counts.
        u_a = np.where(self._is_double, usage.u_a_in_double_skin, usage.u_a)
        of_bottom = loads.sigma_y / (u_a * self._capacity(1.1 * across, self._alpha)) * self._is_double
        eta_x, eta_y = ratio_x / u_a, np.maximum(ratio_y / usage.u_a, of_bottom)
        x, y, shear = ratio_x / usage.u_b, ratio_y / usage.u_b, loads.tau / (usage.u_t * self._tau_c)
        larger = np.maximum(x, y)
        eta_q = craft.with_shear(larger, shear)
        both = np.full(len(x), NOT_APPLICABLE)
        rows = np.flatnonzero((x > 0) & (y > 0))
        both[rows] = _biaxial(x[rows], y[rows], shear[rows], self._k_b[rows], self._n[rows])

        if self._trace is not None:
            how = "; sigma_u of (7)(A) below R_eH/2" if usage.accept_elastic_buckling else ""
            record = recorder(self._trace, f"{craft.ANNEX}, (4)(A)", self._all)
            record("sigma_x", "peak compression along the long edge, times S", loads.sigma_x, "MPa")
            record("psi_x", "edge stress ratio, from 0 to 1", loads.psi_x, "")
            record("sigma_Ex", "elastic buckling stress, 8.4 sigma_0/(psi_x + 1.1)", along, "MPa")
            record("sigma_cx", f"critical stress, JO(sigma_Ex){how}", c_x, "MPa")
            record("sigma_y", "peak compression across the long edge, times S", loads.sigma_y, "MPa")
            record("psi_y", "edge stress ratio, from 0 to 1", loads.psi_y, "")
            record("sigma_Ey", "the same, 2.1 c (1 + (b/a)^2)^2 sigma_0/(psi_y + 1.1)", across, "MPa")
            record("sigma_cy", f"critical stress, JO(sigma_Ey){how}", c_y, "MPa")
            record("u_a", "usage factor for one compressive stress", u_a, "")
            record("eta_x", "sigma_x/(u_a sigma_cx)", shown(eta_x), "")
            worse = "; in a double skin the worse of a side and, with 1.1 c, a bottom" * bool(
                self._is_double.any()
            )
            record("eta_y", f"sigma_y/(u_a sigma_cy){worse}", shown(eta_y), "")
            record = recorder(self._trace, f"{craft.ANNEX}, (4)(C)", self._all)
            record("tau", "shear stress, times S", loads.tau, "MPa")
            record("u_t", "usage factor for shear", usage.u_t, "")
            record("u_b", "usage factor for combined stresses", usage.u_b, "")
            record("X", "sigma_x/(u_b sigma_cx)", x, "")
            record("Y", "sigma_y/(u_b sigma_cy)", y, "")
            record("T", "tau/(u_t tau_c)", shear, "")
            record("eta_q", "root of max(X, Y)/eta = q, with q = 1 - (T/eta)^2", shown(eta_q), "")
            description = "root of X/(eta q) - K_b X Y/(eta^2 q) + (Y/(eta q))^n = 1; at least eta_q"
            record("eta_c", description, shown(np.maximum(both, eta_q)), "")
        # eta_q takes the name of the stress that contributes most.
        by_shear = shear > larger
        return {
            Mode.PLATE_LONGITUDINAL: np.maximum(eta_x, eta_q * (~by_shear & (x >= y))),
            Mode.PLATE_TRANSVERSE: np.maximum(eta_y, eta_q * (~by_shear & (x < y))),
            Mode.PLATE_SHEAR: eta_q * by_shear,
            Mode.PLATE_BIAXIAL: both,
        }
