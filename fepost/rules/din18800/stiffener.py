"""The check of stiffeners, lateral and torsional (BKI Naval Sec.4 F.3; Veritas III 7.10.6.28 to 32)."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.validation import given_or
from fepost.rules.din18800 import columns, lateral
from fepost.rules.din18800.books import Book
from fepost.rules.din18800.factors import slenderness_of
from fepost.rules.din18800.modes import Mode
from fepost.rules.din18800.plate import bounded, normal_stresses, safety_factor
from fepost.rules.din18800.scope import is_aluminium
from fepost.rules.din18800.sections import idealise, with_plating
from fepost.rules.members import Plates, Stresses
from fepost.rules.shapes import Ends, Profile, Stiffeners
from fepost.rules.trace import Trace

SECTION = "Stiffener section"
LATERAL, TORSIONAL = "Stiffener, lateral buckling", "Stiffener, torsional buckling"


class Layout(NamedTuple):
    """How stiffeners lie on their plates: all in which longitudinal and transverse ones differ."""

    span: Floats
    spacing: Floats
    plate_breadth: Floats  # across the stiffener; the spacing, except beside a U
    m: tuple[Floats, Floats]  # m1 and m2
    is_fixed: Bools
    c_s: Floats
    crossing_area: Floats  # of each longitudinal that it supports


class Loads(NamedTuple):
    """In MPa. Tension counts as 0, and the signs of shear and pressure are dropped."""

    along: Floats
    across: Floats
    psi_across: Floats
    tau: Floats
    pressure: Floats


class StiffenerResult(NamedTuple):
    eta: Floats
    mode: Ints


def layout_of(plates: Plates, stiffeners: Stiffeners) -> Layout:
    """On a long edge, one loose end takes the moment and deflection of two. On a short one, continuous ends
    count as partly fixed.
    """
    across, is_fixed = stiffeners.is_transverse, stiffeners.ends == Ends.CONTINUOUS
    beside_u = np.maximum(plates.b, (stiffeners.u_inside + stiffeners.u_between) / 2)
    spacing = np.select([across, stiffeners.profile == Profile.U], [plates.a, beside_u], plates.b)
    span = np.where(across, np.fmax(stiffeners.span, plates.b), given_or(stiffeners.span, plates.a))
    m_1, m_2 = np.where(
        across,
        lateral.transverse_m(plates.a, plates.b, span / plates.b),
        lateral.longitudinal_m(plates.a, plates.b),
    )
    breadth, c_s = np.where(across, plates.a, plates.b), np.where(across & is_fixed, 2.0, 1.0)
    return Layout(
        span, spacing, breadth, (m_1, m_2), is_fixed & ~across, c_s, stiffeners.crossing_area * across
    )


def loads_on(stresses: Stresses, book: Book, is_transverse: Bools) -> Loads:
    sigma_x = np.where(is_transverse, stresses.sigma_x, stresses.sigma_x_mean)
    sigma_x, sigma_y = (np.maximum(sigma, 0) for sigma in normal_stresses(sigma_x, stresses.sigma_y, book))
    return Loads(
        along=np.where(is_transverse, sigma_y, sigma_x),
        across=np.where(is_transverse, sigma_x, sigma_y),
        psi_across=np.where(is_transverse, stresses.psi_x, stresses.psi_y),
        tau=np.abs(bounded(stresses.tau)),
        pressure=np.abs(bounded(stresses.pressure)),
    )


def _utilisation(
    axial: Floats, bow: Floats, room: Floats, c_f: Floats, slope: Floats, relief: Floats | float
) -> Floats:
    """1/gamma for the least root of gamma axial + bow p_z/(c_f - p_z) = room; p_z = gamma slope - relief."""
    limit = c_f + relief
    square = room * limit + bow * relief
    linear = (room + bow) * slope + axial * limit
    return (linear + np.sqrt(np.maximum(linear**2 - 4 * square * axial * slope, 0))) / (2 * square)


class PreparedStiffeners:
    """A stiffener for each plate, with everything worked out that no load changes."""

    def __init__(
        self, plates: Plates, stiffeners: Stiffeners, book: Book, trace: Trace | None = None
    ) -> None:
        layout, self._is_transverse = layout_of(plates, stiffeners), stiffeners.is_transverse
        self._book, self._trace, self._layout, self._plates = book, trace, layout, plates
        span, s, t, modulus = layout.span, layout.spacing, plates.t, plates.youngs_modulus
        self._section = section = idealise(stiffeners)
        yield_stress = np.minimum(given_or(stiffeners.yield_stress, plates.yield_stress), plates.yield_stress)
        safety = given_or(stiffeners.safety_factor, safety_factor(plates, book))
        is_u = stiffeners.profile == Profile.U
        is_left_out = is_u & (not book.covers_u_stiffeners)
        is_left_out |= is_aluminium(modulus) & (not book.covers_aluminium)
        self._strength = np.where(is_left_out, np.nan, yield_stress / safety)
        self._is_sniped_twice = stiffeners.sniped_ends == Ends.SNIPED
        self._can_trip = ~is_u & (layout.crossing_area == 0)

        l_0 = np.where(stiffeners.ends == Ends.CONTINUOUS, 0.6 * span, span)
        self._e_m, self._c_a = lateral.bending_width(l_0, s), lateral.support_shape(span, s)
        self._t_z = t + plates.corrosion if book.as_built_in_p_z else t
        self._tau_0 = lateral.unaided_shear(plates.a, plates.b, t, yield_stress, modulus, *layout.m)
        if trace is not None:
            record = partial(trace.under(SECTION).record, clause=book.clauses.lateral)
            record("h_w", "web height; of a bulb's equivalent angle; a U's true depth", section.hw, "mm")
            record("t_w", "web thickness", section.tw, "mm")
            has_flange = np.where(section.bf > 0, 1, np.nan)
            record("b_f", "flange breadth; half of a U's face", section.bf * has_flange, "mm")
            record("t_f", "flange thickness", section.tf * has_flange, "mm")
            record("A_s", "area of the profile", section.area, "mm2")
            record("l", "span", span, "mm")
            record("s", "spacing", s, "mm")
            on_short_edge = np.where(self._is_transverse, 1, np.nan)
            record("c_s", "on a short edge: 2 if partly fixed, else 1", layout.c_s * on_short_edge, "")
            record(
                "A_x",
                "area of each longitudinal that it crosses",
                layout.crossing_area * on_short_edge,
                "mm2",
            )
            record("R_eH_s", "the lower yield stress of plate and stiffener", yield_stress, "MPa")
            record("S_s", "safety factor of the stiffener", safety, "")
            record = partial(trace.under(SECTION).record, clause=book.clauses.width)
            record("l_0", "l with simply supported ends, else 0.6 l", l_0, "mm")
            record("e_m", "share of the plating that bends with the stiffener", self._e_m, "")
            record = partial(trace.under(LATERAL).record, clause=book.clauses.lateral)
            record("t_z", f"{'as-built' if book.as_built_in_p_z else 'net'} thickness", self._t_z, "mm")
            record("c_a", "factor of the plating's support", self._c_a, "")
            record("tau_0", "shear that the plating bears unaided", self._tau_0, "MPa")
        self._kappa_t = self._torsional_reduction(np.fmin(stiffeners.tripping_span, span), yield_stress)

    def _torsional_reduction(self, length: Floats, yield_stress: Floats) -> Floats:
        """kappa_T. It is NaN for a U, which cannot trip."""
        section, plates = self._section, self._plates
        i_p, i_t, i_w = columns.torsion_constants(section)
        epsilon = columns.fixation(section, i_w, length, self._layout.spacing, plates.t, self._book.c_eps)
        sigma_kit = columns.torsional_stress(plates.youngs_modulus, i_p, i_t, i_w, epsilon, length)
        slenderness = slenderness_of(yield_stress, sigma_kit)
        kappa = columns.torsional_reduction(slenderness)
        if self._trace is not None:
            record = partial(self._trace.under(TORSIONAL).record, clause=self._book.clauses.torsional)
            is_blank = (section.profile == Profile.U) | np.isnan(section.hw)
            record("l_T", "length free to trip", np.where(is_blank, np.nan, length), "mm")
            record("I_P", "polar moment of inertia about the foot of the web", i_p, "mm4")
            record("I_T", "St Venant's torsion constant", i_t, "mm4")
            record("I_w", "warping constant about the foot of the web", i_w, "mm6")
            record("epsilon", "degree of fixation", epsilon, "")
            record("sigma_KiT", "(E/I_P) (pi^2 I_w epsilon/l_T^2 + 0.385 I_T)", sigma_kit, "MPa")
            record("lambda_T", "slenderness, sqrt(R_eH/sigma_KiT)", slenderness, "")
            record("kappa_T", "reduction factor for torsional buckling", kappa, "")
        return kappa

    def check(self, stresses: Stresses, kappa_x: Floats, kappa_y: Floats) -> StiffenerResult:
        """The kappas are the plate's reduction factors under compression."""
        loads = loads_on(stresses, self._book, self._is_transverse)
        kappa = np.where(self._is_transverse, kappa_y, kappa_x)
        eta_l, is_overloaded = self._lateral(loads, np.where(loads.along == 0, 1.0, kappa))
        eta_t = np.minimum(loads.along / (self._kappa_t * self._strength), ETA_CAP)
        eta = np.maximum(eta_l, np.where(self._can_trip, eta_t, 0))
        mode = np.select(
            [np.isnan(eta), is_overloaded, eta > eta_l],
            [Mode.NONE, Mode.STIFFENER_UNDER_PRESSURE_ALONE, Mode.STIFFENER_TORSIONAL],
            Mode.STIFFENER_LATERAL,
        )
        if self._trace is not None:
            record = partial(self._trace.under(TORSIONAL).record, clause=self._book.clauses.torsional)
            record("eta_T", "sigma_a S_s/(kappa_T R_eH_s)", np.where(self._can_trip, eta_t, np.nan), "")
        return StiffenerResult(eta, mode.astype(np.int8))

    def _lateral(self, loads: Loads, kappa: Floats) -> tuple[Floats, Bools]:
        """eta_L, and where the pressure alone fails the stiffener."""
        span, s, breadth, _, is_fixed, c_s, crossing_area = self._layout
        t, t_z, modulus = self._plates.t, self._t_z, self._plates.youngs_modulus
        b_e = np.minimum(kappa * breadth, self._e_m * s)
        z_n, inertia, w = with_plating(self._section, b_e, t)
        inertia = np.maximum(inertia, s * t**3 / 12)
        f_ki = lateral.euler_load(modulus, inertia, span)
        c_p = lateral.plating_share(self._c_a, inertia, s, t)
        c_f = lateral.elastic_support(f_ki, span, c_p, c_s)
        w_0 = lateral.imperfection(span, s, z_n, self._is_sniped_twice)
        m_1, w_1 = lateral.pressure_bending(loads.pressure, s, span, modulus * inertia, is_fixed, c_s)
        along = lateral.thrust_along(loads.along, self._section.area, span, s, t_z)
        q = along + lateral.thrust_across(loads.across, loads.psi_across, crossing_area, self._plates.b, t_z)

        # p_z is the higher of two straight lines in gamma, with shear and without. Each gives a quadratic.
        room, bow = self._strength - m_1 / w, f_ki * (w_0 + w_1) / w
        is_overloaded = room <= 0
        root = partial(_utilisation, loads.along, bow, np.where(is_overloaded, 1, room), c_f)
        direct, per_shear = t_z / s * q, t_z / s * np.sqrt(2)
        eta = np.maximum(root(direct, 0.0), root(direct + per_shear * loads.tau, per_shear * self._tau_0))
        eta = np.maximum(np.minimum(eta, ETA_CAP), ETA_CAP * is_overloaded)

        if self._trace is not None:
            p_z = lateral.nominal_load(q, loads.tau, self._tau_0, t_z, s)
            m_0 = lateral.deformation_moment(f_ki, p_z, w_0 + w_1, c_f)
            left = (loads.along + (m_0 + m_1) / w) / self._strength
            record = partial(self._trace.under(SECTION).record, clause=self._book.clauses.lateral)
            record("b_e", "effective width, s min(kappa, e_m)", b_e, "mm", clause=self._book.clauses.width)
            record("z_n", "from the plate's mid-plane to the neutral axis", z_n, "mm")
            record("I", "moment of inertia with b_e, at least s t^3/12", inertia, "mm4")
            record("W", "the smaller section modulus", w, "mm3")
            record = partial(self._trace.under(LATERAL).record, clause=self._book.clauses.lateral)
            record("sigma_a", "stress along the stiffener; 0 for tension", loads.along, "MPa")
            record("sigma_c", "stress across the stiffener; 0 for tension", loads.across, "MPa")
            record("F_Ki", "Euler load, pi^2 E I/l^2", f_ki, "N")
            record("c_p", "share of the plating in the elastic support", c_p, "")
            record("c_f", "elastic support", c_f, "MPa")
            record("q", "the normal stresses' part of p_z s/t_z", q, "MPa")
            record("p_z", "nominal lateral load; at c_f or above, M_0 and lhs_L have no value", p_z, "MPa")
            record("w_0", "assumed imperfection; at least z_n if sniped at both ends", w_0, "mm")
            record("w_1", "deflection under the pressure", w_1, "mm")
            record("M_0", "F_Ki p_z (w_0 + w_1)/(c_f - p_z)", m_0, "N mm")
            record("M_1", "moment of the pressure", m_1, "N mm")
            record("lhs_L", "(sigma_a + (M_0 + M_1)/W) S_s/R_eH_s", left, "")
            description = "1/gamma, where gamma times the stresses brings lhs_L to 1; 99 if M_1 does"
            record("eta_L", description, eta, "")
        return eta, is_overloaded
