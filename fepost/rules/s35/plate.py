"""The capacity check of plane plates: first what no load changes, then each load case."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table, in_blocks
from fepost.rules.common.bounds import ETA_CAP, HIGHEST_STRESS
from fepost.rules.input_tables import RuleInputError
from fepost.rules.members import Plates, Stresses
from fepost.rules.s35 import cases, limit_states
from fepost.rules.s35.clauses import ACCEPTANCE, ADDED, CAPACITY, CASES
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.limit_states import LimitState, stress_ratio, yielding
from fepost.rules.trace import Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class PreparedPlates(Table):
    """Plates under one edition, with what no load changes."""

    given: Plates
    safety_factor: Floats
    sigma_e: Floats
    exponent: Floats
    coefficient: Floats
    c_tau: Floats
    case_x: Ints
    case_y: Ints
    f_tran_of_u: Floats  # F_tran where it comes from a U stiffener, else 1
    method_a_at_short_free_edge: Bools
    is_known: Bools


@dataclass(frozen=True, kw_only=True, eq=False)
class PlateResult(Table):
    """A row per plate: eta_act, its `LimitState` and the reduction factors. NaN where not assessed."""

    eta: Floats
    limit_state: Ints
    c_x: Floats
    c_y: Floats
    c_tau: Floats


def check_plates(
    plates: Plates, stresses: Stresses, profile: Edition, trace: Trace | None = None
) -> PlateResult:
    """The buckling utilisation of plane plates (S35 Sec.5, 2.2). N, mm and MPa, compression positive.

    Parameters
    ----------
    plates, stresses
        A row of stresses for each plate. A single row of either serves all rows of the other.
    profile
        The edition of the method, such as `EDITIONS["s35"]`.
    trace
        Records every step, if given.

    Examples
    --------
    >>> from fepost.rules.s35 import EDITIONS
    >>> plate = Plates(a=3400, b=1350, t=12, yield_stress=235, youngs_modulus=210000, method_a=True)
    >>> check_plates(plate, Stresses(sigma_x=37.14, sigma_y=25.12, tau=16.34), EDITIONS["s35"]).eta.round(3)
    array([0.567])
    """
    plates = plates.broadcast(_common_length(plates, stresses))
    trace = trace and trace.citing(profile.renumbered)
    return check_prepared(prepare_plates(plates, profile, trace), stresses, trace)


def prepare_plates(
    plates: Plates, profile: Edition, trace: Trace | None = None, *, f_tran_of_u: Floats | None = None
) -> PreparedPlates:
    """The part of `check_plates` that no load changes (S35 Sec.5, 2.2), for `check_prepared`.

    Parameters
    ----------
    plates, profile, trace
        As for `check_plates`.
    f_tran_of_u
        The plates' `f_tran` where it comes from U stiffeners, and 1 elsewhere.

    Examples
    --------
    >>> from fepost.rules.s35 import EDITIONS
    >>> prepare_plates(Plates(a=2400, b=800, t=14, yield_stress=315), EDITIONS["s35"]).sigma_e.round(1)
    array([57.])
    """
    safety_factor = profile.safety_factor_of(plates)
    alpha = cases.aspect_ratio(plates.a, plates.b)
    sigma_e = profile.sigma_e(plates.youngs_modulus, plates.poisson_ratio, plates.t, plates.b)
    beta_p = limit_states.plate_slenderness(plates.b, plates.t, plates.yield_stress, plates.youngs_modulus)
    exponent = limit_states.interaction_exponent(beta_p)
    coefficient = limit_states.interaction_coefficient(beta_p, alpha)
    if trace is not None:
        trace.record("S", "safety factor", safety_factor, "", CAPACITY)
        trace.record("alpha", "aspect ratio, a/b", alpha, "", CASES)
        trace.record("sigma_E", f"reference stress, {profile.sigma_e_formula}", sigma_e, "MPa", CASES)
        trace.record("beta_p", "plate slenderness, (b/t) sqrt(R_eH/E)", beta_p, "", CAPACITY)
        trace.record("e", "interaction exponent, 2/beta_p^0.25", exponent, "", CAPACITY)
        trace.record("B", "interaction coefficient, 0.7 - 0.3 beta_p/alpha^2", coefficient, "", CAPACITY)
        trace.record("F_long", "edge restraint in case 1", plates.f_long, "", CASES)
        trace.record("F_tran", "edge restraint in cases 2 and 12", plates.f_tran, "", CASES)
    c_tau = cases.shear_reduction(plates, sigma_e, trace)
    # NaN in any input reaches this sum, whether or not the plate's own cases would use that input.
    probe = coefficient + c_tau + safety_factor + plates.poisson_ratio + plates.f_long + plates.f_tran
    return PreparedPlates(
        given=plates,
        safety_factor=safety_factor,
        sigma_e=sigma_e,
        exponent=exponent,
        coefficient=coefficient,
        c_tau=c_tau,
        case_x=cases.X_CASE.take(plates.edges),
        case_y=cases.Y_CASE.take(plates.edges),
        f_tran_of_u=np.ones(len(plates)) if f_tran_of_u is None else f_tran_of_u,
        method_a_at_short_free_edge=plates.method_a & profile.method_a_at_short_free_edge,
        is_known=np.isfinite(probe),
    )


def check_prepared(plates: PreparedPlates, stresses: Stresses, trace: Trace | None = None) -> PlateResult:
    """The part of `check_plates` that depends on the load (S35 Sec.5, 2.2).

    Parameters
    ----------
    plates
        From `prepare_plates`.
    stresses, trace
        As for `check_plates`.

    Examples
    --------
    >>> from fepost.rules.s35 import EDITIONS
    >>> plates = prepare_plates(Plates(a=2400, b=800, t=14, yield_stress=315), EDITIONS["s35"])
    >>> check_prepared(plates, Stresses(sigma_x=100, tau=20)).eta.round(3)
    array([0.435])
    """
    count = _common_length(plates, stresses)
    plates, stresses = plates.broadcast(count), stresses.broadcast(count)
    if trace is not None:
        return _check_block(plates, stresses, trace)
    return in_blocks(lambda rows: _check_block(plates.take(rows), stresses.take(rows), None), count)


def _common_length(plates: Table, stresses: Table) -> int:
    if len(plates) != len(stresses) and 1 not in (len(plates), len(stresses)):
        raise RuleInputError(f"there are {len(plates)} plates but {len(stresses)} rows of stresses")
    return len(stresses) if len(plates) == 1 else len(plates)


def _check_block(plates: PreparedPlates, stresses: Stresses, trace: Trace | None) -> PlateResult:
    loads = (stresses.sigma_x, stresses.sigma_y, stresses.tau)
    full_x, full_y, tau = (np.clip(stress, -HIGHEST_STRESS, HIGHEST_STRESS) for stress in loads)
    sigma_x, sigma_y = full_x * (plates.case_x != cases.NO_CASE), full_y * (plates.case_y != cases.NO_CASE)
    if trace is not None:
        trace.record("sigma_x", "stress along a; 0 if normal to a free edge", sigma_x + 0.0, "MPa", CAPACITY)
        trace.record("sigma_y", "stress along b; 0 if normal to a free edge", sigma_y + 0.0, "MPa", CAPACITY)
        trace.record("tau", "shear stress", tau, "MPa", CAPACITY)
        trace.record("psi_x", "edge stress ratio of sigma_x", stresses.psi_x, "", CASES)
        trace.record("psi_y", "edge stress ratio of sigma_y", stresses.psi_y, "", CASES)

    def reduction(axis: str, by_edges: Ints, sigma: Floats, psi: Floats) -> Floats:
        case = cases.normal_cases(by_edges, sigma, stresses.peak_at_free_edge)
        free_method_a = plates.given.method_a if axis == "x" else plates.method_a_at_short_free_edge
        return cases.normal_reduction(
            axis, case, psi, plates.given, plates.sigma_e, plates.f_tran_of_u, free_method_a, trace
        )

    c_x = reduction("x", plates.case_x, sigma_x, stresses.psi_x)
    c_y = reduction("y", plates.case_y, sigma_y, stresses.psi_y)
    safety_factor, yield_stress = plates.safety_factor, plates.given.yield_stress
    x = stress_ratio(sigma_x, safety_factor, c_x, yield_stress)
    y = stress_ratio(sigma_y, safety_factor, c_y, yield_stress)
    z = stress_ratio(np.sqrt(3) * np.abs(tau), safety_factor, plates.c_tau, yield_stress)
    if trace is not None:
        trace.record("X", "sigma_x S/(C_x R_eH)", x, "", CAPACITY)
        trace.record("Y", "sigma_y S/(C_y R_eH)", y, "", CAPACITY)
        trace.record("Z", "sqrt(3) |tau| S/(C_tau R_eH)", z, "", CAPACITY)
    eta_yield = yielding(sigma_x, sigma_y, tau, safety_factor, yield_stress)
    eta, state = limit_states.interaction(x, y, z, plates.exponent, plates.coefficient, eta_yield, trace)

    # Leaving out the stress normal to a free edge must not pass a plate that yields under it.
    has_free_edge = (plates.case_x == cases.NO_CASE) | (plates.case_y == cases.NO_CASE)
    if (rows := np.flatnonzero(has_free_edge & ((sigma_x != full_x) | (sigma_y != full_y)))).size:
        eta_full = yielding(full_x[rows], full_y[rows], tau[rows], safety_factor[rows], yield_stress[rows])
        state[rows[eta_full > eta[rows]]] = LimitState.YIELD
        eta[rows] = np.maximum(eta[rows], eta_full)
        if trace is not None:
            description = "von Mises stress times S/R_eH, with the stress normal to the free edge"
            trace.subset(rows, len(eta)).record("eta_yield", description, eta_full, "", ADDED)

    eta, c_tau = np.minimum(eta, ETA_CAP), plates.c_tau.copy()
    is_loaded = np.all([np.isfinite(stress) for stress in loads], axis=0)
    unknown = np.flatnonzero(
        ~(plates.is_known & is_loaded) | np.isnan(stresses.psi_x) | np.isnan(stresses.psi_y)
    )
    state[unknown] = LimitState.NOT_ASSESSED
    eta[unknown] = c_x[unknown] = c_y[unknown] = c_tau[unknown] = np.nan
    if trace is not None:
        trace.record("eta_plate", f"highest of the limit states, at most {ETA_CAP:g}", eta, "", ACCEPTANCE)
    return PlateResult(eta=eta, limit_state=state, c_x=c_x, c_y=c_y, c_tau=c_tau)
