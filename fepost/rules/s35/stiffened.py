"""The overall panel check and the two stiffener checks of one load case. N, mm and MPa."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import ETA_CAP, HIGHEST_STRESS, TINY
from fepost.rules.members import Stresses
from fepost.rules.s35 import overall, roots, sections, stiffener
from fepost.rules.s35.clauses import OVERALL, STIFFENERS, U_STIFFENERS
from fepost.rules.s35.limit_states import von_mises_squared
from fepost.rules.s35.prepared_stiffeners import PANEL, SECTION, STIFFENER, PreparedStiffeners
from fepost.rules.s35.sections import FLAT_BAR_FLOOR
from fepost.rules.s35.stiffener import bending_stress, magnification
from fepost.rules.shapes import Profile
from fepost.rules.trace import Trace

_LEAST_RESERVE = 1e-9  # MPa; keeps the roots finite where the pressure alone uses up the yield stress


class _Section(NamedTuple):
    """A stiffener with the plating that still works with it under load."""

    b_eff1: Floats
    a_p: Floats
    a_s: Floats
    w_na: Floats
    inertia: Floats


class _Loads(NamedTuple):
    """What acts on a stiffener at gamma = 1. `m_0` is before its magnification."""

    sigma_a: Floats
    m_0: Floats
    m_1: Floats
    m_2: Floats
    eta_overall: Floats


def check_stiffeners(
    prepared: PreparedStiffeners, stresses: Stresses, c_x: Floats, trace: Trace | None = None
) -> tuple[Floats, Floats, Floats]:
    """eta of overall buckling, and of stiffener and plate induced failure (S35 Sec.5, 2.1 and 2.3).

    `c_x` is that of each row's plate in compression.
    """
    plates, span, ends = prepared.plates, prepared.span, prepared.ends
    sigma_x, sigma_y, tau, pressure = (
        np.where(np.isinf(load), np.nan, np.clip(load, -HIGHEST_STRESS, HIGHEST_STRESS))
        for load in (stresses.sigma_x_mean, stresses.sigma_y, stresses.tau, stresses.pressure)
    )
    section = _effective_section(prepared, c_x, sigma_x, stresses.psi_x, trace and trace.under(SECTION))
    eta_overall, sigma_x_av = _overall(
        prepared, section, sigma_x, sigma_y, tau, stresses.psi_y, trace and trace.under(PANEL)
    )
    sigma_x_cor = stiffener.corrected_stress(sigma_x, sigma_y, plates.poisson_ratio)
    lower_yield = np.minimum(prepared.yield_stress, plates.yield_stress)
    stress_squared = von_mises_squared(sigma_x_av, sigma_y, tau)
    lambda_4 = stiffener.global_slenderness_4(lower_yield, stress_squared, eta_overall)
    c_sl = stiffener.slenderness_reduction(lambda_4)
    loads = _Loads(
        sigma_a=stiffener.axial_stress(sigma_x_cor, section.a_p, section.a_s, section.b_eff1, plates.t),
        m_0=stiffener.bow_moment(plates.youngs_modulus, section.inertia, c_sl, span),
        m_1=stiffener.pressure_moment(pressure, prepared.spacing, span, ends),
        m_2=stiffener.sniping_moment(
            section.w_na, sigma_x_cor, section.a_p, section.a_s, prepared.sniped_ends
        ),
        eta_overall=eta_overall,
    )
    if trace is not None:
        trace = trace.under(STIFFENER)
        f_e = stiffener.euler_load(plates.youngs_modulus, section.inertia, span)
        for symbol, description, value, unit in (
            ("sigma_x_cor", "sigma_x less nu sigma_y if both compress, down to 0", sigma_x_cor, "MPa"),
            ("sigma_a", "sigma_x_cor (A_p + A_s)/(b_eff1 t + A_s)", loads.sigma_a, "MPa"),
            ("lambda_G", "sqrt(gamma_ReH/gamma_GEB)", lambda_4**0.25, ""),
            ("C_sl", "reduction of the initial bow for slenderness", c_sl, ""),
            ("F_E", "Euler load, (pi/l)^2 E I", f_e, "N"),
            ("p", "pressure, positive on the face without the stiffener", pressure, "MPa"),
            ("M_1", "p s l^2/24; /14.2 with one end fixed; /8 with neither", loads.m_1, "N mm"),
        ):
            trace.record(symbol, description, value + 0.0, unit, STIFFENERS)
    eta_si, eta_pi = (_failure(mode, prepared, section, loads, trace) for mode in ("SI", "PI"))
    return np.minimum(eta_overall, ETA_CAP), eta_si, eta_pi


def _effective_section(
    prepared: PreparedStiffeners, c_x: Floats, sigma_x: Floats, psi_x: Floats, trace: Trace | None
) -> _Section:
    s, t = prepared.spacing, prepared.plates.t
    c_x = np.maximum(c_x, sigma_x <= 0)  # 1 unless compressed
    b_eff1, b_eff = sections.effective_widths(prepared.plates.b, c_x, prepared.chi)
    if (rows := np.flatnonzero(prepared.section.profile == Profile.U)).size:
        b = prepared.other_b[rows]
        other_c_x = np.maximum(prepared.case_1_reduction(rows, b, psi_x[rows]), sigma_x[rows] <= 0)
        other_eff1, other_eff = sections.effective_widths(b, other_c_x, prepared.other_chi[rows])
        b_eff1[rows] += other_eff1
        b_eff[rows] += other_eff
        if trace is not None:
            part = trace.subset(rows, len(s))
            part.record("C_x2", "C_x of the U's other plate", other_c_x, "", U_STIFFENERS)
    share = np.maximum(sections.flat_bar_share(prepared.section, s, c_x), FLAT_BAR_FLOOR)
    a_s = share * (prepared.section.a_w + prepared.section.a_f)
    moments = share * prepared.first_moment, share * prepared.second_moment
    section = _Section(b_eff1, s * t, a_s, *sections.with_plating(a_s, *moments, b_eff, s, t))
    if trace is not None:
        of_flat_bar = np.where(prepared.section.profile == Profile.FLAT, share, np.nan)
        for symbol, description, value, unit in (
            ("b_eff1", "C_x b in compression, else b; summed over a U's two plates", b_eff1, "mm"),
            ("b_eff", "min(b_eff1, chi_s s); summed likewise", b_eff, "mm"),
            ("k_w", f"share of a flat bar's t_w that counts, at least {FLAT_BAR_FLOOR}", of_flat_bar, ""),
            ("A_p", "area of the plating, s t", section.a_p, "mm^2"),
            ("A_s", "area of the stiffener", section.a_s, "mm^2"),
            ("w_na", "from the middle of the plating to the neutral axis", section.w_na, "mm"),
            ("I", "moment of inertia with b_eff, at least s t^3/12", section.inertia, "mm^4"),
        ):
            trace.record(symbol, description, value, unit, STIFFENERS)
    return section


def _overall(
    prepared: PreparedStiffeners,
    section: _Section,
    sigma_x: Floats,
    sigma_y: Floats,
    tau: Floats,
    psi_y: Floats,
    trace: Trace | None,
) -> tuple[Floats, Floats]:
    """1/gamma_GEB, not capped, and sigma_x_av."""
    plates, s = prepared.plates, prepared.spacing
    k = overall.transverse_share(psi_y)
    sigma_x_av = overall.average_stress(sigma_x, sigma_y, k, plates.poisson_ratio, section.a_p, section.a_s)
    nx, ny, nxy = overall.loads(sigma_x_av, sigma_y, tau, k, s, plates.t, section.a_s)
    d11 = plates.youngs_modulus * section.inertia / s
    eta_biaxial, n = overall.biaxial(nx, ny, d11, prepared.d22, prepared.d3, prepared.l1, prepared.l2)
    eta_shear, q = overall.shear(nxy, d11, prepared.d22, prepared.d3, prepared.l1)
    eta = overall.combined(eta_biaxial, eta_shear)
    if trace is not None:
        for symbol, description, value, unit in (
            ("D_11", "bending stiffness along the stiffeners, E I/s", d11, "N mm"),
            ("sigma_x_mean", "mean stress along the stiffeners", sigma_x, "MPa"),
            ("k_psi", "share of the peak sigma_y that acts on the whole panel", k, ""),
            ("sigma_x_av", "mean over plating and stiffener", sigma_x_av, "MPa"),
            ("N_x", "sigma_x_av (A_p + A_s)/s; 0 in tension", nx, "N/mm"),
            ("N_y", "k_psi sigma_y t; 0 in tension", ny, "N/mm"),
            ("N_xy", "|tau| t", nxy, "N/mm"),
            ("n", "half waves across the stiffeners", n, ""),
            ("eta_bi", "1/gamma under N_x and N_y", eta_biaxial, ""),
            ("q", "D_3^2/(D_11 D_22)", q, ""),
            ("eta_tau", "1/gamma under N_xy", eta_shear, ""),
            ("eta_overall", f"1/gamma_GEB, at most {ETA_CAP:g}", np.minimum(eta, ETA_CAP), ""),
        ):
            trace.record(symbol, description, value, unit, OVERALL)
    return eta, sigma_x_av


def _failure(
    mode: str, prepared: PreparedStiffeners, section: _Section, loads: _Loads, trace: Trace | None
) -> Floats:
    """eta of yield at the top of the stiffener ("SI") or at the outer face of the plating ("PI")."""
    sigma_a, m_0, m_1, m_2, eta_overall = loads
    t, is_si = prepared.plates.t, mode == "SI"
    if is_si:
        fibre = t / 2 + prepared.section.hw + prepared.section.tf - section.w_na
        sign, limit = -1, prepared.yield_stress / prepared.safety_factor
    else:
        fibre = t / 2 + section.w_na
        sign, limit = 1, prepared.plates.yield_stress / prepared.safety_factor
    z, per_moment = section.inertia / fibre, fibre / section.inertia
    sigma_p = sign * m_1 * per_moment  # does not grow with gamma
    scale = 1 / np.maximum(limit - sigma_p, _LEAST_RESERVE)
    direct, bow = (sigma_a + sign * m_2 * per_moment) * scale, m_0 * per_moment * eta_overall * scale
    total = sigma_a + bending_stress(m_0 * magnification(1, eta_overall), m_1, m_2, z, sign)
    buckles = eta_overall >= 1
    if is_si:
        eta_tripping = np.maximum(sigma_a, 0) / prepared.sigma_et
        total = total + prepared.sigma_w * magnification(1, eta_tripping)
        buckles = buckles | (eta_tripping >= 1)
        eta = roots.with_twist(
            direct, bow, eta_overall, prepared.sigma_w * eta_tripping * scale, eta_tripping
        )
    else:
        eta = roots.without_twist(direct, bow, eta_overall)
    # The check is made only if the total stress at gamma = 1 is compressive. Either way NaN stays NaN.
    eta = np.minimum(eta + ETA_CAP * (sigma_p >= limit), ETA_CAP) * ((total > 0) | buckles)

    if trace is not None:
        solved = np.where((eta > TINY) & (eta < ETA_CAP), eta, np.nan)
        m_0, m_2 = m_0 * magnification(solved, eta_overall), m_2 / solved
        sigma_w = prepared.sigma_w * magnification(solved, eta_tripping) if is_si else eta * np.nan
        total = np.where(buckles, np.nan, total)
        d, place = ("-", "top of the stiffener") if is_si else ("+", "outer face of the plating")
        condition = "gamma sigma_a + sigma_b + sigma_w reaches the limit"
        for symbol, description, value, unit in (
            ("Z", f"section modulus at the {place}", z, "mm^3"),
            ("sigma_lim", "R_eH/S there", limit, "MPa"),
            ("sigma_p", f"{d}M_1/Z; eta is {ETA_CAP:g} if this reaches the limit", sigma_p, "MPa"),
            ("sigma_1", "total at gamma = 1; eta is 0 unless positive", total, "MPa"),
            ("gamma", f"load factor at which {condition}", 1 / solved, ""),
            ("M_0", "F_E C_sl (l/1000) gamma/(gamma_GEB - gamma)", m_0, "N mm"),
            ("M_2", "1.2 w_na gamma sigma_x_cor (A_p + A_s) if sniped", m_2, "N mm"),
            ("sigma_b", f"(M_0 {d} M_1 {d} M_2)/Z", bending_stress(m_0, m_1, m_2, z, sign), "MPa"),
            ("sigma_w", "warping stress of tripping at gamma", sigma_w, "MPa"),
            ("eta", "1/gamma", eta, ""),
        ):
            trace.record(f"{symbol}_{mode}", description, value + 0.0, unit, STIFFENERS)
    return eta
