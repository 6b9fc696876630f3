"""The capacity check of plane plates (S35 Sec.5, 2.2)."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import BLOCK_ROWS, Floats, Ints, Table, at_most, in_blocks, is_within, product
from fepost.rules.common.bounds import ETA_CAP, HIGHEST_STRESS
from fepost.rules.input_tables import RuleInputError
from fepost.rules.members import Plates, Stresses
from fepost.rules.s35 import cases
from fepost.rules.s35.buckling_factors import SQRT3
from fepost.rules.s35.clauses import ACCEPTANCE, ADDED, CAPACITY, CASES
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.limit_states import LimitState, interaction, von_mises
from fepost.rules.s35.prepared import PreparedPlates, prepare_plates
from fepost.rules.trace import Trace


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
    """Check each plate under its row of stresses. A single plate or a single row serves all of the other.

    For many load cases, call `prepare_plates` once and `check_prepared` for each.
    """
    count = _common_length(plates, stresses)
    plates, stresses = plates.broadcast(count), stresses.broadcast(count)
    if trace is not None:
        return _check_block(prepare_plates(plates, profile, trace), stresses, trace)
    return in_blocks(
        lambda rows: _check_block(prepare_plates(plates.take(rows), profile), stresses.take(rows), None),
        count,
    )


def check_prepared(plates: PreparedPlates, stresses: Stresses, trace: Trace | None = None) -> PlateResult:
    """The part of `check_plates` that depends on the load."""
    count = _common_length(plates, stresses)
    plates, stresses = plates.broadcast(count), stresses.broadcast(count)
    if trace is not None or count <= BLOCK_ROWS:
        return _check_block(plates, stresses, trace)
    return in_blocks(lambda rows: _check_block(plates.take(rows), stresses.take(rows), None), count)


def _common_length(plates: Table, stresses: Table) -> int:
    if len(plates) != len(stresses) and 1 not in (len(plates), len(stresses)):
        raise RuleInputError(f"there are {len(plates)} plates but {len(stresses)} rows of stresses")
    return len(stresses) if len(plates) == 1 else len(plates)


def _check_block(plates: PreparedPlates, stresses: Stresses, trace: Trace | None) -> PlateResult:
    given = (stresses.sigma_x, stresses.sigma_y, stresses.tau)
    assessable = plates.assessable & ~np.isnan(stresses.psi_x) & ~np.isnan(stresses.psi_y)
    full_x, full_y, tau = given
    if not all(is_within(stress, HIGHEST_STRESS) for stress in given):
        for stress in given:
            assessable &= np.isfinite(stress)
        full_x, full_y, tau = (stress.clip(-HIGHEST_STRESS, HIGHEST_STRESS) for stress in given)
    sigma_x = full_x if plates.case_x.all() else full_x * (plates.case_x != cases.NO_CASE)
    sigma_y = full_y if plates.case_y.all() else full_y * (plates.case_y != cases.NO_CASE)
    if trace is not None:
        trace.record("sigma_x", "stress along a; 0 if normal to a free edge", sigma_x + 0.0, "MPa", CAPACITY)
        trace.record("sigma_y", "stress along b; 0 if normal to a free edge", sigma_y + 0.0, "MPa", CAPACITY)
        trace.record("tau", "shear stress", tau, "MPa", CAPACITY)
        trace.record("psi_x", "edge stress ratio of sigma_x", stresses.psi_x, "", CASES)
        trace.record("psi_y", "edge stress ratio of sigma_y", stresses.psi_y, "", CASES)

    c_x, c_y = (
        cases.normal_reduction(
            axis,
            cases.normal_cases(by_edges, sigma, stresses.peak_at_free_edge),
            psi,
            alpha=plates.alpha,
            yield_ratio=plates.yield_ratio,
            edge_factor=edge_factor,
            method_a=plates.method_a,
            f_tran_of_u=plates.f_tran_of_u,
            uniform=uniform,
            trace=trace,
        )
        for axis, by_edges, sigma, psi, edge_factor, uniform in (
            ("x", plates.case_x, sigma_x, stresses.psi_x, plates.f_long, plates.uniform_c_x),
            ("y", plates.case_y, sigma_y, stresses.psi_y, plates.f_tran, plates.uniform_c_y),
        )
    )
    scale = plates.eta_per_stress
    x, y, z = sigma_x * scale, sigma_y * scale, product(np.abs(tau), SQRT3, scale)
    x /= c_x
    y /= c_y
    z /= plates.c_tau
    if trace is not None:
        trace.record("X", "sigma_x S/(C_x R_eH)", x, "", CAPACITY)
        trace.record("Y", "sigma_y S/(C_y R_eH)", y, "", CAPACITY)
        trace.record("Z", "sqrt(3) |tau| S/(C_tau R_eH)", z, "", CAPACITY)
    eta_yield = von_mises(sigma_x, sigma_y, tau)
    eta_yield *= scale
    eta, state = interaction(
        x, y, z, exponent=plates.exponent, coefficient=plates.coefficient, eta_yield=eta_yield, trace=trace
    )

    # Leaving out the stress normal to a free edge must not pass a plate that yields under it.
    has_free_edge = sigma_x is not full_x or sigma_y is not full_y
    if has_free_edge and (rows := np.flatnonzero((sigma_x != full_x) | (sigma_y != full_y))).size:
        eta_full = von_mises(full_x[rows], full_y[rows], tau[rows]) * scale[rows]
        state[rows[eta_full > eta[rows]]] = LimitState.YIELD
        eta[rows] = np.maximum(eta[rows], eta_full)
        if trace is not None:
            description = "von Mises stress times S/R_eH, with the stress normal to the free edge"
            trace.subset(rows, len(eta)).record("eta_yield", description, eta_full, "", ADDED)

    eta, c_tau = at_most(eta, ETA_CAP), plates.c_tau.copy()
    if not assessable.all():
        state[~assessable] = LimitState.NOT_ASSESSED
        for values in (eta, c_x, c_y, c_tau):
            values[~assessable] = np.nan
    if trace is not None:
        trace.record("eta_plate", f"highest of the limit states, at most {ETA_CAP:g}", eta, "", ACCEPTANCE)
    return PlateResult(eta=eta, limit_state=state, c_x=c_x, c_y=c_y, c_tau=c_tau)
