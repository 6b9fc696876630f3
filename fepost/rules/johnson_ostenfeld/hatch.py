"""The checks of steel hatch covers (VRS 7.13.9 to 7.13.11). N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld import hatch_formulae as formulae
from fepost.rules.johnson_ostenfeld.beams import STIFFENER, Beams, beams_of, record_section
from fepost.rules.johnson_ostenfeld.hatch_formulae import USAGE
from fepost.rules.johnson_ostenfeld.inputs import Loads
from fepost.rules.johnson_ostenfeld.modes import NOT_APPLICABLE, Etas, Mode, recorder, shown
from fepost.rules.johnson_ostenfeld.roots import rising_root
from fepost.rules.members import Plates
from fepost.rules.shapes import Stiffeners
from fepost.rules.trace import Trace

PLATING, STIFFENERS, WEBS = "VRS 7.13.9", "VRS 7.13.10", "VRS 7.13.11"


def roles(plates: Plates) -> tuple[Bools, Bools]:
    """Which plates are checked as plating, and which as webs. One of unknown role is both."""
    return plates.is_plating | ~plates.is_web, plates.is_web | ~plates.is_plating


def check_plates(plates: Plates, loads: Loads, trace: Trace | None, *, mean: bool, square: bool) -> Etas:
    """Plating in compression and girder webs in shear, each stress on its own."""
    a, b, t, modulus, r = plates.a, plates.b, plates.t, plates.youngs_modulus, plates.yield_stress
    m = formulae.factor_across(plates.f_long, a, b, loads.psi_y)
    k_t = formulae.shear_factor(b if square else a, b)
    sigma_e1 = formulae.stress_along(modulus, t, b)
    sigma_e2, tau_e = formulae.plate_stress(m, modulus, t, b), formulae.plate_stress(k_t, modulus, t, b)
    sigma_c1, sigma_c2 = critical_stress(sigma_e1, r), critical_stress(sigma_e2, r)
    tau_c = critical_stress(tau_e, r / np.sqrt(3))
    sigma_y = loads.sigma_y * (1 + loads.psi_y) / 2 if mean else loads.sigma_y
    eta_1, eta_2 = loads.sigma_x / (USAGE * sigma_c1), sigma_y / (USAGE * sigma_c2)
    eta_tau = loads.tau / (USAGE * tau_c)
    is_plating, is_web = roles(plates)
    if trace is not None:
        record, which = recorder(trace, PLATING, is_plating), "mean" if mean else "peak"
        record("sigma_x", "compression along the long edge, times S", loads.sigma_x, "MPa")
        record("sigma_E1", "elastic buckling stress, 3.6 E (t/b)^2", sigma_e1, "MPa")
        record("sigma_C1", "critical stress, JO(sigma_E1)", sigma_c1, "MPa")
        record("eta_1", "sigma_x/(0.8 sigma_C1)", shown(eta_1), "")
        record("sigma_y", f"{which} compression across the long edge, times S", sigma_y, "MPa")
        record("psi_y", "edge stress ratio, from 0 to 1", loads.psi_y, "")
        record("c", "restraint of the long edges", plates.f_long, "")
        record("m_y", "buckling factor, c (1 + (b/a)^2)^2 2.1/(psi_y + 1.1)", m, "")
        record("sigma_E2", "elastic buckling stress, 0.9 m_y E (t/b)^2", sigma_e2, "MPa")
        record("sigma_C2", "critical stress, JO(sigma_E2)", sigma_c2, "MPa")
        record("eta_2", "sigma_y/(0.8 sigma_C2)", shown(eta_2), "")
        record = recorder(trace, WEBS, is_web)
        record("tau", "shear stress, times S", loads.tau, "MPa")
        record("k_t", "5.35 + 4 (b/a)^2; 9.35 for a panel taken as square", k_t, "")
        record("tau_E", "elastic buckling stress, 0.9 k_t E (t/b)^2", tau_e, "MPa")
        record("tau_C", "critical stress, JO(tau_E) with R_eH/sqrt(3)", tau_c, "MPa")
        record("eta_tau", "tau/(0.8 tau_C)", shown(eta_tau), "")
    return {
        Mode.PLATE_LONGITUDINAL: np.where(is_plating, eta_1, NOT_APPLICABLE),
        Mode.PLATE_TRANSVERSE: np.where(is_plating, eta_2, NOT_APPLICABLE),
        Mode.PLATE_SHEAR: np.where(is_web, eta_tau, NOT_APPLICABLE),
    }


def torsional_limit(beams: Beams, usage: float, trace: Trace | None, applies: Bools) -> Floats:
    """s_lim, the stress that is `usage` times the critical torsional stress under that same stress.

    The plating restrains the stiffener less as it is compressed, so the limit is a root.
    """
    i_w, i_p, i_t = formulae.torsion_constants(beams)
    sigma_ep = formulae.stress_along(beams.modulus, beams.t, beams.spacing)

    def terms(sigma: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        k_p = formulae.plating_restraint(beams, sigma, sigma_ep)
        c = formulae.spring_stiffness(beams, k_p)
        k, m = formulae.half_waves(beams, c, i_w)
        return k_p, c, k, m, formulae.torsional_stress(beams, i_w, i_p, i_t, k, m)

    def allowed(sigma: Floats) -> Floats:
        return usage * critical_stress(terms(sigma)[-1], beams.yield_stress)

    # Past the stress that leaves the least k_p nothing changes, so the bracket stays clear of that kink.
    floor, kink = allowed(sigma_ep), (1 - formulae.plating_restraint(beams, sigma_ep, sigma_ep)) * sigma_ep
    high = np.maximum(np.minimum(allowed(floor), kink), floor)
    limit = rising_root(lambda sigma: sigma - allowed(sigma), floor, high)
    if trace is not None:
        k_p, c, k, m, sigma_e4 = terms(limit)
        record = recorder(trace, STIFFENERS, applies)
        record("I_w", "sectorial moment of inertia", i_w, "mm6")
        record("I_p", "polar moment of inertia", i_p, "mm4")
        record("I_t", "St Venant's torsion constant", i_t, "mm4")
        record("sigma_Ep", "elastic buckling of the plating, 3.6 E (t/s)^2", sigma_ep, "MPa")
        record("k_p", "1 - s_lim/sigma_Ep; at least 0.1 with a flange, else 0", k_p, "")
        record("C", "spring of the plating, k_p E t^3/(3 s (1 + 1.33 k_p h_w t^3/(s t_w^3)))", c, "N")
        record("K", "C l^4/(pi^4 E I_w)", k, "")
        record("m", "half waves", m, "")
        record("sigma_E4", "pi^2 E I_w (m^2 + K/m^2)/(I_p l^2) + 0.385 E I_t/I_p, at s_lim", sigma_e4, "MPa")
        root = f"the root of s_lim = {usage:g} JO(sigma_E4)"
        record("s_lim", f"allowable stress in torsion, {root}", limit, "MPa")
    return limit


class HatchStiffeners:
    """Lateral and torsional buckling. Pressure does not enter, and there is no overall mode."""

    def __init__(self, plates: Plates, stiffeners: Stiffeners, trace: Trace | None) -> None:
        beams, trace = beams_of(plates, stiffeners, plating_share=1.0), trace and trace.under(STIFFENER)
        self._record = record = recorder(trace, STIFFENERS, beams.everywhere) if trace else None
        sigma_e3 = formulae.lateral_stress(beams.modulus, beams.inertia, beams.area, beams.span)
        self._sigma_c3 = critical_stress(sigma_e3, beams.yield_stress)
        if trace and record:
            record_section(beams, "s", trace, STIFFENERS)
            record("sigma_E3", "lateral buckling, 10 E I/(A l^2)", sigma_e3, "MPa")
            record("sigma_C3", "critical stress, JO(sigma_E3)", self._sigma_c3, "MPa")
        self._s_lim = torsional_limit(beams, USAGE, trace, beams.everywhere)

    def __call__(self, loads: Loads, _of_plate: Loads) -> tuple[Etas, Etas]:
        eta_3, eta_4 = loads.sigma_x / (USAGE * self._sigma_c3), loads.sigma_x / self._s_lim
        if self._record is not None:
            self._record("sigma_a", "mean compression along the stiffener, times S", loads.sigma_x, "MPa")
            self._record("eta_3", "lateral, sigma_a/(0.8 sigma_C3)", shown(eta_3), "")
            self._record("eta_4", "torsional, sigma_a/s_lim", shown(eta_4), "")
        return {Mode.STIFFENER_LATERAL: eta_3, Mode.STIFFENER_TORSIONAL: eta_4}, {}
