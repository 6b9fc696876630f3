"""The part of the plate check that no load changes, worked out once for all load cases."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, Table, in_blocks
from fepost.rules.members import Plates
from fepost.rules.s35 import cases, limit_states
from fepost.rules.s35.clauses import CAPACITY, CASES
from fepost.rules.s35.editions import Edition
from fepost.rules.trace import Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class PreparedPlates(Table):
    """Plates under one profile, ready for `check_prepared`."""

    alpha: Floats
    yield_ratio: Floats  # R_eH/sigma_E
    eta_per_stress: Floats  # S/R_eH
    exponent: Floats
    coefficient: Floats
    c_tau: Floats
    uniform_c_x: Floats  # in compression at psi = 1
    uniform_c_y: Floats
    case_x: Ints
    case_y: Ints
    f_long: Floats
    f_tran: Floats
    f_tran_of_u: Floats  # F_tran where it comes from a U stiffener, else 1
    method_a: Bools
    assessable: Bools


def prepare_plates(
    plates: Plates, profile: Edition, trace: Trace | None = None, *, f_tran_of_u: Floats | None = None
) -> PreparedPlates:
    """Work out everything that depends on the plates alone."""
    of_u = np.ones(len(plates)) if f_tran_of_u is None else f_tran_of_u
    if trace is not None:
        return _prepare_block(plates, of_u, profile, trace)
    return in_blocks(lambda rows: _prepare_block(plates.take(rows), of_u[rows], profile, None), len(plates))


def _prepare_block(
    plates: Plates, f_tran_of_u: Floats, profile: Edition, trace: Trace | None
) -> PreparedPlates:
    safety_factor = plates.safety_factor
    if safety_factor is None:
        safety_factor = np.full(len(plates), profile.safety_factor)
    alpha = np.maximum(plates.a / plates.b, 1.0)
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
    yield_ratio = plates.yield_stress / sigma_e
    c_tau = cases.shear_reduction(plates, alpha, yield_ratio, trace)
    case_x, case_y = cases.X_CASE.take(plates.edges), cases.Y_CASE.take(plates.edges)
    uniform_c_x, uniform_c_y = (
        cases.normal_reduction(
            axis,
            case,
            np.ones(len(plates)),
            alpha=alpha,
            yield_ratio=yield_ratio,
            edge_factor=edge_factor,
            method_a=plates.method_a,
            f_tran_of_u=f_tran_of_u,
        )
        for axis, case, edge_factor in (("x", case_x, plates.f_long), ("y", case_y, plates.f_tran))
    )
    # NaN in any input reaches this sum, whether or not the plate's own cases would use that input.
    probe = coefficient + c_tau + safety_factor + plates.poisson_ratio + plates.f_long + plates.f_tran
    return PreparedPlates(
        alpha=alpha,
        yield_ratio=yield_ratio,
        eta_per_stress=safety_factor / plates.yield_stress,
        exponent=exponent,
        coefficient=coefficient,
        c_tau=c_tau,
        uniform_c_x=uniform_c_x,
        uniform_c_y=uniform_c_y,
        case_x=case_x,
        case_y=case_y,
        f_long=plates.f_long,
        f_tran=plates.f_tran,
        f_tran_of_u=f_tran_of_u,
        method_a=plates.method_a,
        assessable=np.isfinite(probe),
    )
