"""The check of pillars of high speed and light craft (KR Rules Pt 3 Ch 3 802; Annex 3-2, 2(5)(A))."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.pillar_sections import section_properties
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.interface import PillarResult
from fepost.rules.johnson_ostenfeld import craft_formulae as craft
from fepost.rules.johnson_ostenfeld.hatch_formulae import lateral_stress
from fepost.rules.johnson_ostenfeld.inputs import finite, is_aluminium, is_steel, rule_modulus
from fepost.rules.johnson_ostenfeld.modes import Mode, recorder
from fepost.rules.shapes import Pillars, PillarSection
from fepost.rules.trace import Trace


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
    length = length / np.sqrt(np.minimum(end_factor, 1))
    is_corrugation = pillars.section == PillarSection.CORRUGATION
    modulus = np.where(is_corrugation, np.nan, rule_modulus(pillars.youngs_modulus))
    gyration = np.sqrt(section.least_inertia / section.area)
    k1 = craft.pillar_area_factor(length / gyration)
    elastic = lateral_stress(modulus, section.least_inertia, section.area, length)
    critical = critical_stress(elastic, yield_stress)
    # K1 presumes hull steel, and would let a weaker one yield.
    allowed = eta_g * np.where(is_steel(modulus), np.minimum(10 / k1, yield_stress), craft.USAGE * critical)
    eta = np.minimum(np.maximum(sigma, 0) / allowed, ETA_CAP)

    if trace is not None:
        steel = recorder(trace, "KR Rules Pt 3 Ch 3 802", is_steel(modulus))
        aluminium = recorder(trace, f"{craft.ANNEX}, 2(5)(A)", is_aluminium(modulus))
        for record in (steel, aluminium):
            record("sigma_av", "mean axial stress", sigma, "MPa")
            record("eta_G", "general usage factor of the load case", eta_g, "")
            record("l", "buckling length; no credit for fixed ends", length, "mm")
            record("A", "area", section.area, "mm2")
            record("I_min", "least moment of inertia", section.least_inertia, "mm4")
            if record is steel:
                record("i", "least radius of gyration", gyration, "mm")
                record("l/i", "slenderness", length / gyration, "")
                record("K1", "area needed for the load, interpolated in the table", k1, "cm2/kN")
                record("sigma_all", "10 eta_G/K1, at most eta_G R_eH", allowed, "MPa")
            else:
                record("E", "the rule's modulus, or the model's if lower", modulus, "MPa")
                record("sigma_E", "column buckling, 10 E I_min/(A l^2)", elastic, "MPa")
                record("sigma_cr", "sigma_E up to R_eH/2, else R_eH (1 - R_eH/(4 sigma_E))", critical, "MPa")
                record("sigma_all", "0.85 eta_G sigma_cr", allowed, "MPa")
            record("eta_act", "sigma_av/sigma_all; 0 for tension", eta, "")
    return PillarResult(eta_act=eta, mode=np.where(np.isnan(eta), Mode.NONE, Mode.COLUMN).astype(np.int8))
