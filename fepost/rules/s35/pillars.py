"""The buckling of pillars, struts and cross ties. N, mm and MPa."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.pillar_sections import SectionProperties, section_properties
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.interface import Kind, PillarResult
from fepost.rules.s35.clauses import CORRUGATIONS, PILLARS
from fepost.rules.s35.editions import Edition
from fepost.rules.shapes import Pillars, PillarSection
from fepost.rules.trace import Trace

PILLAR_MODES = ("column", "torsional", "column-torsional", "local")
_KINDS = (Kind.PILLAR, Kind.STRUT)


def column_stress(youngs_modulus: Floats, f: Floats, inertia: Floats, area: Floats, length: Floats) -> Floats:
    """sigma_EC, the Euler stress with the end factor `f` (BKI Sec.3 F, 5.3.1)."""
    return np.pi**2 * youngs_modulus * f * inertia / (area * length**2)


def torsional_stress(
    section: SectionProperties, youngs_modulus: Floats, poisson_ratio: Floats, f: Floats, length: Floats
) -> Floats:
    """sigma_ET, the elastic torsional buckling stress of an open section (BKI Sec.3 F, 5.3.1)."""
    shear_modulus = youngs_modulus / (2 * (1 + poisson_ratio))
    warping = np.pi**2 * f * youngs_modulus * section.warping_constant / length**2
    return (shear_modulus * section.torsion_constant + warping) / section.polar_inertia


def coupled_stress(column: Floats, torsional: Floats, zeta: Floats) -> Floats:
    """sigma_ETF, the elastic stress of column and torsional buckling together (BKI Sec.3 F, 5.3.1)."""
    total = column + torsional
    return (total - np.sqrt(np.maximum(total**2 - 4 * zeta * column * torsional, 0))) / (2 * zeta)


def local_stress(youngs_modulus: Floats, held_wall: Floats, outstand: Floats) -> Floats:
    """sigma_EL of the weakest wall, from b/t of held walls and of outstands (BKI Sec.3 F, 5.3.1)."""
    return np.fmin(78e4 / held_wall**2, 8e4 / outstand**2) * youngs_modulus / 206000


def check_pillars(
    pillars: Pillars, sigma: Floats, edition: Edition, trace: Trace | None = None
) -> PillarResult:
    """eta of each pillar under its mean axial stress, compression positive (BKI Sec.3 F, 5.3.1).

    `mode` is a position in `PILLAR_MODES`, and means nothing where `eta_act` is NaN. A compressed section of
    unknown shape has a result only where its column mode is enough to fail it under every criterion.
    """
    sigma = np.atleast_1d(np.asarray(sigma, dtype=float))
    pillars = pillars.broadcast(len(sigma)) if len(pillars) == 1 else pillars
    section = section_properties(pillars)
    e, f, length, yield_stress = (
        np.where((each > 0) & np.isfinite(each), each, np.nan)
        for each in (pillars.youngs_modulus, pillars.end_factor, pillars.length, pillars.yield_stress)
    )
    column = column_stress(e, f, section.least_inertia, section.area, length)
    torsional = torsional_stress(section, e, pillars.poisson_ratio, f, length)
    zeta = 1 - section.area * section.shear_centre**2 / section.polar_inertia
    coupled = np.where(section.shear_centre > 0, coupled_stress(column, torsional, zeta), np.nan)
    local = local_stress(e, section.held_wall, section.outstand)

    by_mode = np.nan_to_num([column, torsional, coupled, local], nan=np.inf, posinf=np.inf)
    is_known = ~np.isnan(column) & (np.isnan(torsional) == np.isnan(section.polar_inertia))
    elastic = np.where(is_known, by_mode.min(axis=0), np.nan)
    critical = critical_stress(elastic, yield_stress)
    eta = np.where(np.isfinite(sigma), np.clip(sigma / critical, 0, ETA_CAP), np.nan)
    most_allowed = np.fmax.reduce([each.allowables[kind] for each in edition.criteria for kind in _KINDS])
    is_undecided = (pillars.section == PillarSection.GENERAL) & (eta > 0) & (eta <= most_allowed)
    eta = np.where(is_undecided, np.nan, eta)

    if trace is not None:
        clause = (
            edition.cited(CORRUGATIONS) if (pillars.section == PillarSection.CORRUGATION).all() else PILLARS
        )
        for symbol, description, value, unit in (
            ("sigma_av", "mean axial stress", sigma, "MPa"),
            ("l", "unsupported length", length, "mm"),
            ("f_end", "end factor", f, ""),
            ("A", "area", section.area, "mm2"),
            ("I_min", "least moment of inertia", section.least_inertia, "mm4"),
            ("sigma_EC", "column buckling, pi^2 E f_end I_min/(A l^2)", column, "MPa"),
            ("z_0", "from the centroid to the shear centre", section.shear_centre, "mm"),
            ("I_pol", "polar moment of inertia about the shear centre", section.polar_inertia, "mm4"),
            ("I_sv", "St Venant's torsion constant", section.torsion_constant, "mm4"),
            ("c_warp", "warping constant", section.warping_constant, "mm6"),
            ("sigma_ET", "torsional buckling, (G I_sv + pi^2 f_end E c_warp/l^2)/I_pol", torsional, "MPa"),
            ("zeta", "1 - A z_0^2/I_pol", np.where(np.isnan(coupled), np.nan, zeta), ""),
            ("sigma_ETF", "column and torsional buckling together", coupled, "MPa"),
            ("b/t", "most slender wall that is held on both edges", section.held_wall, ""),
            ("b_out/t", "most slender wall with a free edge", section.outstand, ""),
            ("sigma_EL", "local buckling, the lower of 78e4 (t/b)^2 and 8e4 (t/b_out)^2", local, "MPa"),
            ("sigma_E", "lowest elastic buckling stress", elastic, "MPa"),
            ("sigma_cr", "sigma_E up to R_eH/2, else R_eH (1 - R_eH/(4 sigma_E))", critical, "MPa"),
            ("eta_act", "sigma_av/sigma_cr; 0 for tension", eta, ""),
        ):
            trace.record(symbol, description, np.broadcast_to(value, eta.shape), unit, clause)
    return PillarResult(eta_act=eta, mode=by_mode.argmin(axis=0).astype(np.int8))
