"""The check of pillars under axial compression (BKI Naval Sec.4 C.5.3)."""

from functools import partial

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common import curved, reduction_factors
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.pillar_sections import section_properties
from fepost.rules.din18800 import columns
from fepost.rules.din18800.books import Book
from fepost.rules.din18800.factors import other_reduction, slenderness_of
from fepost.rules.din18800.modes import Mode
from fepost.rules.din18800.scope import is_aluminium
from fepost.rules.interface import PillarResult
from fepost.rules.shapes import Pillars, PillarSection
from fepost.rules.trace import Trace


def _positive(values: Floats) -> Floats:
    return np.where((values > 0) & np.isfinite(values), values, np.nan)


def check_pillars(pillars: Pillars, sigma: Floats, book: Book, trace: Trace | None = None) -> PillarResult:
    """Check each pillar under its mean axial stress, compression positive.

    A compressed section of unknown shape, whose walls cannot be judged, has a result only where it fails.
    """
    sigma = np.atleast_1d(np.asarray(sigma, dtype=float))
    pillars = pillars.broadcast(len(sigma)) if len(pillars) == 1 else pillars
    sigma = np.broadcast_to(np.where(np.isfinite(sigma), sigma, np.nan), len(pillars))
    if not book.covers_pillars:
        return PillarResult(eta_act=np.full(len(sigma), np.nan), mode=np.zeros(len(sigma), np.int8))
    shape, section = pillars.section, section_properties(pillars)
    e, f, length, yield_stress = map(
        _positive, (pillars.youngs_modulus, pillars.end_factor, pillars.length, pillars.yield_stress)
    )
    # The book credits fixity at both ends only.
    k_s = np.where(f >= 4, 0.7, np.maximum(1 / np.sqrt(f), 1))
    gamma_m = 1.2 if book.cargo_area else 1.0

    def of_wall(k: Floats | float, t: Floats, b: Floats) -> Floats:
        return slenderness_of(yield_stress, book.sigma_e(e, pillars.poisson_ratio, t, b), k)

    # Walls as long plates in cases 1 and 3. The weakest stands for all, and an outstand loses its tip,
    # which may hold most of the inertia.
    one = np.ones(len(sigma))
    held = np.fmin(reduction_factors.longitudinal(of_wall(4.0, one, section.held_wall), one), 1)
    free = np.fmin(other_reduction(3, of_wall(0.425, one, section.outstand)), 1)
    area, inertia = section.area * np.minimum(held, free), section.least_inertia * np.minimum(held, free**3)
    sigma_a = np.maximum(sigma, 0) / np.minimum(held, free)

    sigma_ki = columns.pillar_stress(e, inertia, area, k_s, length)
    slenderness = slenderness_of(yield_stress, sigma_ki)
    is_closed = (shape == PillarSection.TUBE) | (shape == PillarSection.BOX)
    n_p, lambda_0 = columns.pillar_curve(is_closed, is_aluminium(e), book.aluminium_series)
    kappa = columns.column_curve(slenderness, n_p, lambda_0)

    # A tube's wall is a curved plate under axial stress.
    t = _positive(np.where(shape == PillarSection.TUBE, pillars.tw, np.nan))
    k_tube = curved.k_axial(length, _positive(pillars.depth - t) / 2, t)
    tube = curved.c_axial(of_wall(k_tube, t, length), np.zeros(len(t), bool))
    is_wall = tube < kappa
    eta = np.minimum(sigma_a * gamma_m / (np.where(is_wall, tube, kappa) * yield_stress), ETA_CAP)
    is_undecided = (shape == PillarSection.GENERAL) & (eta > 0) & (eta <= 1)
    eta[is_undecided | (shape == PillarSection.CORRUGATION)] = np.nan

    if trace is not None:
        record = partial(trace.record, clause="BKI Naval Sec.4 C.5.3")
        record("l", "unsupported length", length, "mm")
        record("k_s", "0.7 with both ends fixed, else 1", k_s, "")
        record("gamma_m", "safety factor; 1.2 in a cargo area", gamma_m * one, "")
        held, free = held + 0 * section.held_wall, free + 0 * section.outstand  # NaN without such a wall
        record("kappa_held", "factor of the most slender wall held on both edges", held, "")
        record("kappa_free", "factor of the most slender wall with a free edge", free, "")
        record("A", "area, times the lower factor of the walls", area, "mm2")
        record("I", "least moment of inertia, times the lower of kappa_held and kappa_free^3", inertia, "mm4")
        record("sigma_a", "axial force over A; 0 for tension", sigma_a, "MPa")
        record("sigma_ki", "pi^2 E I/((k_s l)^2 A)", sigma_ki, "MPa")
        record("lambda", "slenderness, sqrt(R_eH/sigma_ki)", slenderness, "")
        record("n_p", "imperfection factor of the column curve", n_p, "")
        record("lambda_0", "slenderness up to which kappa is 1", lambda_0, "")
        record("kappa", "reduction factor of the column", kappa, "")
        record("kappa_tube", "factor of the wall as a curved plate; it replaces kappa if lower", tube, "")
        record("eta_act", "sigma_a gamma_m/(kappa R_eH)", eta, "")
    mode = np.select([np.isnan(eta), is_wall], [Mode.NONE, Mode.PILLAR_WALL], Mode.PILLAR_COLUMN)
    return PillarResult(eta_act=eta, mode=mode.astype(np.int8))
