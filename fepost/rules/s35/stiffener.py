"""The overall panel check and the two stiffener checks (S35 Sec.5, 2.1 and 2.3). N, mm, MPa."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Floats, at_least, at_most, is_within, product
from fepost.rules.common.bounds import ETA_CAP, HIGHEST_STRESS, TINY
from fepost.rules.members import Stresses
from fepost.rules.s35 import overall, roots
from fepost.rules.s35.clauses import OVERALL, STIFFENERS
from fepost.rules.s35.effective_section import EffectiveSection, effective_section
from fepost.rules.s35.limit_states import von_mises_squared
from fepost.rules.s35.prepared_stiffeners import PANEL, SECTION, STIFFENER, PreparedStiffeners
from fepost.rules.trace import Trace

_LEAST_RESERVE = 1e-9  # MPa; keeps the roots finite where the pressure alone uses up the yield stress


class StiffenerResult(NamedTuple):
    eta_overall: Floats
    eta_si: Floats
    eta_pi: Floats


class _Loads(NamedTuple):
    """What acts on the stiffener at gamma = 1."""

    sigma_a: Floats
    bow_moment: Floats  # M0 = bow_moment gamma/(gamma_GEB - gamma)
    pressure_moment: Floats  # M1
    sniping_moment: Floats  # M2
    eta_overall: Floats
    margin: Floats  # from eta_overall to 1


def check_stiffeners(
    stiffeners: PreparedStiffeners, stresses: Stresses, c_x: Floats, trace: Trace | None = None
) -> StiffenerResult:
    """`c_x` is that of each row's plate in compression."""
    sigma_x, sigma_y, tau, pressure = map(
        _bounded, (stresses.sigma_x_mean, stresses.sigma_y, stresses.tau, stresses.pressure)
    )
    section = effective_section(stiffeners, c_x, sigma_x, stresses.psi_x, trace and trace.under(SECTION))
    compression_y, tension_x = at_least(sigma_y, 0), at_most(sigma_x, 0)
    eta_overall, sigma_x_av = _overall(
        stiffeners,
        section,
        sigma_x,
        tension_x,
        compression_y,
        tau,
        stresses.psi_y,
        trace and trace.under(PANEL),
    )

    sigma_x_cor = _relieved(sigma_x, tension_x, stiffeners.poisson_ratio * compression_y)
    force = sigma_x_cor * section.gross_area
    # (gamma_ReH/gamma_GEB)^2
    lambda_4 = eta_overall * stiffeners.lowest_yield
    lambda_4 *= lambda_4
    stress_squared = von_mises_squared(sigma_x_av, sigma_y, tau)
    stress_squared += TINY
    lambda_4 /= stress_squared
    c_sl = slenderness_reduction(lambda_4)
    loads = _Loads(
        sigma_a=force / section.working_area,
        bow_moment=product(stiffeners.bow_per_inertia, section.inertia, c_sl),
        pressure_moment=pressure * stiffeners.moment_per_pressure,
        sniping_moment=product(stiffeners.sniping, section.neutral_axis, force),
        eta_overall=eta_overall,
        margin=_margin(eta_overall),
    )
    if trace is not None:
        trace = trace.under(STIFFENER)
        for symbol, description, value, unit in (
            ("sigma_x_cor", "sigma_x less nu sigma_y if both compress, down to 0", sigma_x_cor, "MPa"),
            ("sigma_a", "sigma_x_cor (A_p + A_s)/(b_eff1 t + A_s)", loads.sigma_a, "MPa"),
            ("lambda_G", "sqrt(gamma_ReH/gamma_GEB)", lambda_4**0.25, ""),
            ("C_sl", "reduction of the initial bow for slenderness", c_sl, ""),
            ("F_E", "Euler load, (pi/l)^2 E I", _euler_load(stiffeners, section), "N"),
            ("p", "pressure, positive on the face without the stiffener", pressure, "MPa"),
            ("M_1", "p s l^2/24; /14.2 sniped at one end; /8 at both", loads.pressure_moment, "N mm"),
        ):
            trace.record(symbol, description, value + 0.0, unit, STIFFENERS)
    return StiffenerResult(
        at_most(eta_overall, ETA_CAP),
        _failure("SI", stiffeners, section, loads, trace),
        _failure("PI", stiffeners, section, loads, trace),
    )


def slenderness_reduction(lambda_4: Floats) -> Floats:
    """C_sl, from the fourth power of the panel's slenderness."""
    reduction = lambda_4 * (-1 / 12)
    reduction += 1
    slender = np.flatnonzero(lambda_4 > 1.56**4)
    reduction[slender] = 3 / lambda_4[slender]
    return reduction


def _euler_load(stiffeners: PreparedStiffeners, section: EffectiveSection) -> Floats:
    return (np.pi / stiffeners.span) ** 2 * stiffeners.youngs_modulus * section.inertia


def _bounded(stress: Floats) -> Floats:
    """NaN for infinity, and nothing so high that it overflows."""
    if is_within(stress, HIGHEST_STRESS):
        return stress
    return np.where(np.isinf(stress), np.nan, np.clip(stress, -HIGHEST_STRESS, HIGHEST_STRESS))


def _margin(eta: Floats) -> Floats:
    """1 - eta, kept above 0."""
    margin = 1 - eta
    return margin.clip(TINY, np.inf, out=margin)


def _relieved(sigma_x: Floats, tension: Floats, relief: Floats) -> Floats:
    """Compression less `relief`, down to 0, in the array of `relief`. Tension stays as it is."""
    return np.maximum(np.subtract(sigma_x, relief, out=relief), tension, out=relief)


def _overall(
    stiffeners: PreparedStiffeners,
    section: EffectiveSection,
    sigma_x: Floats,
    tension_x: Floats,
    compression_y: Floats,
    tau: Floats,
    psi_y: Floats,
    trace: Trace | None,
) -> tuple[Floats, Floats]:
    """1/gamma_GEB, not capped, and sigma_x_av."""
    share = overall.mean_transverse_share(psi_y)
    across = share * compression_y
    relief = product(stiffeners.poisson_ratio, across, section.area)
    relief /= section.gross_area
    sigma_x_av = _relieved(sigma_x, tension_x, relief)
    nx = at_least(sigma_x_av, 0)
    nx *= section.gross_area
    nx /= stiffeners.spacing
    ny, nxy = across * stiffeners.t, np.abs(tau)
    nxy *= stiffeners.t
    d11 = stiffeners.youngs_modulus * section.inertia
    d11 /= stiffeners.spacing
    if trace is not None:
        for symbol, description, value, unit in (
            ("D_11", "bending stiffness along the stiffeners, E I/s", d11, "N mm"),
            ("sigma_x_mean", "mean stress along the stiffeners", sigma_x, "MPa"),
            ("k_psi", "share of the peak sigma_y that acts on the whole panel", share, ""),
            ("sigma_x_av", "mean over plating and stiffener", sigma_x_av, "MPa"),
            ("N_x", "sigma_x_av (A_p + A_s)/s; 0 in tension", nx, "N/mm"),
            ("N_y", "k_psi sigma_y t; 0 in tension", ny, "N/mm"),
            ("N_xy", "|tau| t", nxy, "N/mm"),
        ):
            trace.record(symbol, description, value, unit, OVERALL)
    rigidity = d11, stiffeners.d22, stiffeners.d3
    eta = overall.combined(
        overall.biaxial(nx, ny, *rigidity, stiffeners.l1, stiffeners.l2, trace),
        overall.shear(nxy, *rigidity, stiffeners.l1, trace),
    )
    if trace is not None:
        trace.record("eta_overall", f"1/gamma_GEB, at most {ETA_CAP:g}", at_most(eta, ETA_CAP), "", OVERALL)
    return eta, sigma_x_av


def _failure(
    mode: str, stiffeners: PreparedStiffeners, section: EffectiveSection, loads: _Loads, trace: Trace | None
) -> Floats:
    """eta of yield at the top of the stiffener ("SI") or at the outer face of the plating ("PI")."""
    sigma_a, eta_overall = loads.sigma_a, loads.eta_overall
    if mode == "SI":
        per_moment = stiffeners.top - section.neutral_axis
        per_moment /= section.inertia
        signed, limit = -per_moment, stiffeners.stiffener_limit
    else:
        per_moment = 0.5 * stiffeners.t
        per_moment += section.neutral_axis
        per_moment /= section.inertia
        signed, limit = per_moment, stiffeners.plate_limit
    constant = loads.pressure_moment * signed
    direct = loads.sniping_moment * signed
    direct += sigma_a
    bow = product(loads.bow_moment, per_moment, eta_overall)
    reserve = limit - constant
    spent = np.empty(0, np.intp)
    if not reserve.min(initial=np.inf) >= _LEAST_RESERVE:
        spent, reserve = np.flatnonzero(reserve <= 0), at_least(reserve, _LEAST_RESERVE)
    scale = np.divide(1, reserve, out=reserve)

    # The total stress at gamma = 1; it counts only where that is short of elastic buckling.
    total = bow / loads.margin
    total += constant
    total += direct
    direct *= scale
    bow *= scale
    buckles = eta_overall >= 1
    if mode == "SI":
        eta_tripping = at_least(sigma_a, 0)
        eta_tripping /= stiffeners.sigma_et
        twist = stiffeners.sigma_twist * eta_tripping
        margin = _margin(eta_tripping)
        total += np.divide(twist, margin, out=margin)
        buckles |= eta_tripping >= 1
        eta = roots.with_twist(direct, bow, eta_overall, twist * scale, eta_tripping)
    else:
        eta = roots.without_twist(direct, bow, eta_overall)
    eta[spent] += ETA_CAP  # NaN stays NaN
    eta.clip(-np.inf, ETA_CAP, out=eta)
    eta *= (total > 0) | buckles

    if trace is not None:
        solved = np.where((eta > 0) & (eta < ETA_CAP), eta, np.nan)
        sigma_w = np.zeros_like(eta)
        if mode == "SI":
            sigma_w = twist / at_least(solved - eta_tripping, TINY)
        m_0 = loads.bow_moment * eta_overall / at_least(solved - eta_overall, TINY)
        m_2 = loads.sniping_moment / solved + 0.0
        sign, fibre = ("-", "top of the stiffener") if mode == "SI" else ("+", "outer face of the plating")
        for symbol, description, value, unit in (
            ("Z", f"section modulus at the {fibre}", 1 / per_moment, "mm^3"),
            ("sigma_lim", "R_eH/S there", limit, "MPa"),
            ("sigma_p", f"{sign}M_1/Z; eta is {ETA_CAP:g} if this reaches the limit", constant + 0.0, "MPa"),
            (
                "sigma_1",
                "total at gamma = 1; eta is 0 unless positive",
                np.where(buckles, np.nan, total),
                "MPa",
            ),
            (
                "gamma",
                "load factor at which gamma sigma_a + sigma_b + sigma_w reaches the limit",
                1 / solved,
                "",
            ),
            ("M_0", "F_E C_sl (l/1000) gamma/(gamma_GEB - gamma)", m_0, "N mm"),
            ("M_2", "1.2 w_na gamma sigma_x_cor (A_p + A_s) if sniped", m_2, "N mm"),
            ("sigma_b", f"(M_0 {sign} M_1 {sign} M_2)/Z", m_0 * per_moment + constant + m_2 * signed, "MPa"),
            (
                "sigma_w",
                "warping stress of tripping at gamma",
                sigma_w if mode == "SI" else eta * np.nan,
                "MPa",
            ),
            ("eta", "1/gamma", eta, ""),
        ):
            trace.record(f"{symbol}_{mode}", description, value, unit, STIFFENERS)
    return eta
