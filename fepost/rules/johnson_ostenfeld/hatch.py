"""Steel hatch covers (Veritas Register of Shipping, Part III, 7.13.9 to 7.13.11). N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Bools
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld.common import NOT_APPLICABLE, Etas, Loads, Mode, note, shown
from fepost.rules.johnson_ostenfeld.stiffeners import (
    STIFFENER,
    beams_of,
    lateral_stress,
    note_section,
    torsional_limit,
)
from fepost.rules.members import Plates
from fepost.rules.shapes import Stiffeners
from fepost.rules.trace import Trace

USAGE = 0.8
PLATING, STIFFENERS, WEBS = "VRS 7.13.9", "VRS 7.13.10", "VRS 7.13.11"


def roles(plates: Plates) -> tuple[Bools, Bools]:
    """Which plates are checked as plating, and which as webs. One of unknown role is both."""
    return plates.is_plating | ~plates.is_web, plates.is_web | ~plates.is_plating


class HatchPlates:
    """Plating in compression and girder webs in shear, each stress on its own."""

    def __init__(self, plates: Plates, trace: Trace | None, *, mean: bool, square: bool) -> None:
        self._plates, self._trace, self._mean = plates, trace, mean
        self._is_plating, self._is_web = roles(plates)
        self._base = 0.9 * plates.youngs_modulus * (plates.t / plates.b) ** 2
        shape = (plates.b / plates.a) ** 2
        self._uniform_m = plates.f_long * (1 + shape) ** 2
        self._critical_x = critical_stress(4 * self._base, plates.yield_stress)
        self._k_t = 5.35 + 4 * (np.ones(len(plates)) if square else shape)
        self._critical_tau = critical_stress(self._k_t * self._base, plates.yield_stress / np.sqrt(3))

    def __call__(self, loads: Loads) -> Etas:
        m = self._uniform_m * 2.1 / (loads.psi_y + 1.1)
        critical_y = critical_stress(m * self._base, self._plates.yield_stress)
        sigma_y = loads.sigma_y * (1 + loads.psi_y) / 2 if self._mean else loads.sigma_y
        eta_1 = loads.sigma_x / (USAGE * self._critical_x)
        eta_2 = sigma_y / (USAGE * critical_y)
        eta_tau = loads.tau / (USAGE * self._critical_tau)
        if self._trace is not None:
            which = "mean" if self._mean else "peak"
            note(
                self._trace,
                PLATING,
                self._is_plating,
                ("sigma_x", "compression along the long edge, times S", loads.sigma_x, "MPa"),
                ("sigma_E1", "elastic buckling stress, 3.6 E (t/b)^2", 4 * self._base, "MPa"),
                ("sigma_C1", "critical stress, JO(sigma_E1)", self._critical_x, "MPa"),
                ("eta_1", "sigma_x/(0.8 sigma_C1)", shown(eta_1), ""),
                ("sigma_y", f"{which} compression across the long edge, times S", sigma_y, "MPa"),
                ("psi_y", "edge stress ratio, from 0 to 1", loads.psi_y, ""),
                ("c", "restraint of the long edges", self._plates.f_long, ""),
                ("m_y", "buckling factor, c (1 + (b/a)^2)^2 2.1/(psi_y + 1.1)", m, ""),
                ("sigma_E2", "elastic buckling stress, 0.9 m_y E (t/b)^2", m * self._base, "MPa"),
                ("sigma_C2", "critical stress, JO(sigma_E2)", critical_y, "MPa"),
                ("eta_2", "sigma_y/(0.8 sigma_C2)", shown(eta_2), ""),
            )
            note(
                self._trace,
                WEBS,
                self._is_web,
                ("tau", "shear stress, times S", loads.tau, "MPa"),
                ("k_t", "5.35 + 4 (b/a)^2; 9.35 for a panel taken as square", self._k_t, ""),
                ("tau_E", "elastic buckling stress, 0.9 k_t E (t/b)^2", self._k_t * self._base, "MPa"),
                ("tau_C", "critical stress, JO(tau_E) with R_eH/sqrt(3)", self._critical_tau, "MPa"),
                ("eta_tau", "tau/(0.8 tau_C)", shown(eta_tau), ""),
            )
        return {
            Mode.PLATE_LONGITUDINAL: np.where(self._is_plating, eta_1, NOT_APPLICABLE),
            Mode.PLATE_TRANSVERSE: np.where(self._is_plating, eta_2, NOT_APPLICABLE),
            Mode.PLATE_SHEAR: np.where(self._is_web, eta_tau, NOT_APPLICABLE),
        }


class HatchStiffeners:
    """Lateral and torsional buckling. Pressure does not enter, and there is no overall mode."""

    def __init__(self, plates: Plates, stiffeners: Stiffeners, trace: Trace | None) -> None:
        beams = beams_of(plates, stiffeners, plating_share=1.0)
        self._trace, self._all = trace and trace.under(STIFFENER), beams.everywhere
        elastic = lateral_stress(beams.modulus, beams.inertia, beams.area, beams.span)
        self._critical = critical_stress(elastic, beams.yield_stress)
        if self._trace is not None:
            note_section(beams, "s", self._trace, STIFFENERS)
            note(
                self._trace,
                STIFFENERS,
                self._all,
                ("sigma_E3", "lateral buckling, 10 E I/(A l^2)", elastic, "MPa"),
                ("sigma_C3", "critical stress, JO(sigma_E3)", self._critical, "MPa"),
            )
        self._torsional = torsional_limit(beams, USAGE, self._trace, self._all)

    def __call__(self, loads: Loads, _of_plate: Loads) -> tuple[Etas, Etas]:
        eta_3, eta_4 = loads.sigma_x / (USAGE * self._critical), loads.sigma_x / self._torsional
        if self._trace is not None:
            note(
                self._trace,
                STIFFENERS,
                self._all,
                ("sigma_a", "mean compression along the stiffener, times S", loads.sigma_x, "MPa"),
                ("eta_3", "lateral, sigma_a/(0.8 sigma_C3)", shown(eta_3), ""),
                ("eta_4", "torsional, sigma_a/s_lim", shown(eta_4), ""),
            )
        return {Mode.STIFFENER_LATERAL: eta_3, Mode.STIFFENER_TORSIONAL: eta_4}, {}
