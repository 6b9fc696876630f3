"""Pillars of high speed and light craft (KR Rules Pt 3 Ch 3 802; Annex 3-2, 2(5)(A)). N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Floats, at_least, at_most
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.pillar_sections import section_properties
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.interface import PillarResult
from fepost.rules.johnson_ostenfeld.common import Mode, finite, is_aluminium, is_steel, note, rule_modulus
from fepost.rules.johnson_ostenfeld.craft_plates import ANNEX
from fepost.rules.johnson_ostenfeld.craft_stiffeners import USAGE
from fepost.rules.johnson_ostenfeld.stiffeners import lateral_stress
from fepost.rules.shapes import Pillars, PillarSection
from fepost.rules.trace import Trace

_STEEL = "KR Rules Pt 3 Ch 3 802"
_SLENDERNESS = np.arange(30, 131, 10)
_K1 = (0.057, 0.063, 0.069, 0.076, 0.084, 0.094, 0.105, 0.119, 0.136, 0.158, 0.113 * 1.3**2)


def area_factor(slenderness: Floats) -> Floats:
    """K1 in cm2 per kN, for the length over the least radius of gyration."""
    return np.where(slenderness < 130, np.interp(slenderness, _SLENDERNESS, _K1), 0.113e-4 * slenderness**2)


def check_pillars(pillars: Pillars, sigma: Floats, eta_g: float, trace: Trace | None) -> PillarResult:
    """Flexural buckling, the only mode that the book gives a pillar. It does not cover corrugations."""
    sigma = finite(np.atleast_1d(np.asarray(sigma, dtype=float)))
    pillars = pillars.broadcast(len(sigma)) if len(pillars) == 1 else pillars
    section = section_properties(pillars)
    end_factor, length, yield_stress = (
        np.where((each > 0) & np.isfinite(each), each, np.nan)
        for each in (pillars.end_factor, pillars.length, pillars.yield_stress)
    )
    # The book gives no credit for fixed ends, but a pillar that is held less than pinned is longer.
    length = length / np.sqrt(at_most(end_factor, 1))
    modulus = np.where(
        pillars.section == PillarSection.CORRUGATION, np.nan, rule_modulus(pillars.youngs_modulus)
    )
    gyration = np.sqrt(section.least_inertia / section.area)
    k1 = area_factor(length / gyration)
    elastic = lateral_stress(modulus, section.least_inertia, section.area, length)
    critical = critical_stress(elastic, yield_stress)
    # K1 presumes hull steel, and would let a weaker one yield.
    allowed = eta_g * np.where(is_steel(modulus), np.minimum(10 / k1, yield_stress), USAGE * critical)
    eta = at_most(at_least(sigma, 0) / allowed, ETA_CAP)

    if trace is not None:
        given = (
            ("sigma_av", "mean axial stress", sigma, "MPa"),
            ("eta_G", "general usage factor of the load case", eta_g, ""),
            ("l", "buckling length; no credit for fixed ends", length, "mm"),
            ("A", "area", section.area, "mm2"),
            ("I_min", "least moment of inertia", section.least_inertia, "mm4"),
        )
        result = ("eta_act", "sigma_av/sigma_all; 0 for tension", eta, "")
        note(
            trace,
            _STEEL,
            is_steel(modulus),
            *given,
            ("i", "least radius of gyration", gyration, "mm"),
            ("l/i", "slenderness", length / gyration, ""),
            ("K1", "area needed for the load, interpolated in the table", k1, "cm2/kN"),
            ("sigma_all", "10 eta_G/K1, at most eta_G R_eH", allowed, "MPa"),
            result,
        )
        note(
            trace,
            f"{ANNEX}, 2(5)(A)",
            is_aluminium(modulus),
            *given,
            ("E", "the rule's modulus, or the model's if lower", modulus, "MPa"),
            ("sigma_E", "column buckling, 10 E I_min/(A l^2)", elastic, "MPa"),
            ("sigma_cr", "sigma_E up to R_eH/2, else R_eH (1 - R_eH/(4 sigma_E))", critical, "MPa"),
            ("sigma_all", "0.85 eta_G sigma_cr", allowed, "MPa"),
            result,
        )
    return PillarResult(eta_act=eta, mode=np.where(np.isnan(eta), Mode.NONE, Mode.COLUMN).astype(np.int8))
