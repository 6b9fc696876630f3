"""Lateral and torsional buckling of stiffeners (BKI Naval Sec.4 F.3; Veritas III 7.10.6.28 to 32)."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Bools, Floats, Ints, at_least, at_most
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.validation import given_or
from fepost.rules.din18800.books import Book, is_aluminium
from fepost.rules.din18800.interaction import bounded, without_poisson
from fepost.rules.din18800.modes import Mode
from fepost.rules.din18800.plate import safety_factor
from fepost.rules.din18800.sections import idealise, moments, torsional_reduction
from fepost.rules.members import Plates, Stresses
from fepost.rules.shapes import Ends, Profile, Stiffeners
from fepost.rules.trace import Trace

SECTION, LATERAL, TORSIONAL = (
    "Stiffener section",
    "Stiffener, lateral buckling",
    "Stiffener, torsional buckling",
)

# e_m at l_0/s = 0, 1, 2 ... (BKI Naval Table 4.7; Veritas III Table 7.10.6.22)
_BENDING_WIDTH = (0.0, 0.36, 0.64, 0.82, 0.91, 0.96, 0.98, 1.0)


class Layout(NamedTuple):
    """How stiffeners lie on their plates: all in which longitudinal and transverse ones differ."""

    span: Floats
    spacing: Floats
    plate_breadth: Floats  # across the stiffener; the spacing, except beside a U
    is_simply_supported: Bools
    moment: Floats  # M_1 over p s l^2
    deflection: Floats  # w_1 over p s l^4/(E I)
    m1: Floats
    m2: Floats
    c_s: Floats | float = 1.0
    crossing_area: Floats | float = 0.0  # of the stiffeners that it supports, per mm of its span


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


def longitudinal(plates: Plates, stiffeners: Stiffeners) -> Layout:
    """Stiffeners on the long edges. One sniped end takes the moment and deflection of two."""
    is_sniped, is_long = stiffeners.ends != Ends.CONTINUOUS, plates.a >= 2 * plates.b
    beside_u = np.maximum(plates.b, (stiffeners.u_inside + stiffeners.u_between) / 2)
    return Layout(
        span=given_or(stiffeners.span, plates.a),
        spacing=np.where(stiffeners.profile == Profile.U, beside_u, plates.b),
        plate_breadth=plates.b,
        is_simply_supported=is_sniped,
        moment=np.where(is_sniped, 1 / 8, 1 / 24),
        deflection=np.where(is_sniped, 5 / 384, 1 / 384),
        m1=np.where(is_long, 1.47, 1.96),
        m2=np.where(is_long, 0.49, 0.37),
    )


def loads_on(stresses: Stresses, book: Book, *, is_longitudinal: bool = True) -> Loads:
    sigma_x = bounded(stresses.sigma_x_mean if is_longitudinal else stresses.sigma_x)
    sigma_y = bounded(stresses.sigma_y)
    if book.poisson_correction:
        sigma_x, sigma_y = without_poisson(sigma_x, sigma_y)
    sigma_x, sigma_y = at_least(sigma_x, 0), at_least(sigma_y, 0)
    tau, pressure = np.abs(bounded(stresses.tau)), np.abs(bounded(stresses.pressure))
    if is_longitudinal:
        return Loads(sigma_x, sigma_y, stresses.psi_y, tau, pressure)
    return Loads(sigma_y, sigma_x, stresses.psi_x, tau, pressure)


def mean_share(psi: Floats) -> Floats:
    """c(psi): the mean of an edge's compression over its peak."""
    return np.where(psi >= 0, 0.5 * (1 + at_most(psi, 1)), 0.5 / (1 - at_most(psi, 0)))


def _utilisation(
    axial: Floats, bow: Floats, room: Floats, c_f: Floats, slope: Floats, relief: Floats | float
) -> Floats:
    """1/gamma for the least root of gamma axial + bow p_z/(c_f - p_z) = room; p_z = gamma slope - relief."""
    limit = c_f + relief
    square = room * limit + bow * relief
    linear = (room + bow) * slope + axial * limit
    return (linear + np.sqrt(at_least(linear * linear - 4 * square * axial * slope, 0))) / (2 * square)


class PreparedStiffeners:
    """A stiffener for each plate, with everything worked out that no load changes."""

    def __init__(
        self, plates: Plates, stiffeners: Stiffeners, layout: Layout, book: Book, trace: Trace | None = None
    ) -> None:
        self._book, self._trace, self._layout = book, trace, layout
        span, spacing, t = layout.span, layout.spacing, plates.t
        self._t, self._modulus = t, plates.youngs_modulus
        section = idealise(stiffeners)
        self._area, self._top = section.area, t / 2 + section.hw + section.tf
        self._first_moment, self._second_moment = moments(section, t)
        yield_stress = np.minimum(given_or(stiffeners.yield_stress, plates.yield_stress), plates.yield_stress)
        s = given_or(stiffeners.safety_factor, safety_factor(plates, book))
        is_u = stiffeners.profile == Profile.U
        is_left_out = is_u if book.is_naval else is_aluminium(plates.youngs_modulus)
        self._strength = np.where(is_left_out, np.nan, yield_stress / s)

        l_0 = np.where(layout.is_simply_supported, span, 0.6 * span)
        e_m = np.interp(l_0 / spacing, np.arange(len(_BENDING_WIDTH)), _BENDING_WIDTH)
        self._widest = e_m * spacing
        t_z = t + plates.corrosion if book.is_naval else t
        self._t_over_s, self._least_inertia = t_z / spacing, spacing * t**3 / 12
        self._of_along = (1 + self._area / (spacing * t_z)) * (np.pi * spacing / span) ** 2
        self._of_across = 2 * (1 + layout.crossing_area / t_z)
        u = span / (2 * spacing)
        self._c_a = np.where(u >= 1, u + 1 / u, 1 + u * u) ** 2
        waves = layout.m1 / plates.a**2 + layout.m2 / plates.b**2
        self._tau_0 = t * np.sqrt(yield_stress * self._modulus * waves)
        self._w_0 = at_most(np.minimum(span, spacing) / 250, 10)
        self._is_eccentric = stiffeners.ends == Ends.SNIPED
        if trace is not None:
            part, lateral = trace.under(SECTION), book.clauses.lateral
            has_flange = np.where(section.bf > 0, 1, np.nan)
            for symbol, description, value, unit in (
                ("h_w", "web height; of a bulb's equivalent angle; a U's true depth", section.hw, "mm"),
                ("t_w", "web thickness", section.tw, "mm"),
                ("b_f", "flange breadth; half of a U's face", section.bf * has_flange, "mm"),
                ("t_f", "flange thickness", section.tf * has_flange, "mm"),
                ("A_s", "area of the profile", self._area, "mm2"),
                ("l", "span", span, "mm"),
                ("s", "spacing", spacing, "mm"),
                ("R_eH_s", "the lower yield stress of plate and stiffener", yield_stress, "MPa"),
                ("S_s", "safety factor of the stiffener", s, ""),
            ):
                part.record(symbol, description, value, unit, lateral)
            part.record("l_0", "l with simply supported ends, else 0.6 l", l_0, "mm", book.clauses.width)
            part.record(
                "e_m", "share of the plating that bends with the stiffener", e_m, "", book.clauses.width
            )
            part = trace.under(LATERAL)
            part.record("t_z", f"{'as-built' if book.is_naval else 'net'} thickness", t_z, "mm", lateral)
            part.record("c_a", "factor of the plating's support", self._c_a, "", lateral)
            part.record("tau_0", "shear that the plating bears unaided", self._tau_0, "MPa", lateral)
        self._can_trip = ~is_u & (layout.crossing_area == 0)
        self._kappa_t = torsional_reduction(
            section,
            plates,
            span=np.fmin(stiffeners.tripping_span, span),
            spacing=spacing,
            yield_stress=yield_stress,
            book=book,
            trace=trace and trace.under(TORSIONAL),
        )

    def check(self, loads: Loads, kappa: Floats) -> StiffenerResult:
        """`kappa` is the plate's reduction factor under compression along the stiffener."""
        lateral, is_overloaded = self._lateral(loads, np.where(loads.along == 0, 1.0, kappa))
        torsional = at_most(loads.along / (self._kappa_t * self._strength), ETA_CAP)
        eta = np.maximum(lateral, np.where(self._can_trip, torsional, 0))
        mode = np.select(
            [np.isnan(eta), is_overloaded, eta > lateral],
            [Mode.NONE, Mode.STIFFENER_UNDER_PRESSURE_ALONE, Mode.STIFFENER_TORSIONAL],
            Mode.STIFFENER_LATERAL,
        )
        if self._trace is not None:
            self._trace.under(TORSIONAL).record(
                "eta_T",
                "sigma_a S_s/(kappa_T R_eH_s)",
                np.where(self._can_trip, torsional, np.nan),
                "",
                self._book.clauses.torsional,
            )
        return StiffenerResult(eta, mode.astype(np.int8))

    def _lateral(self, loads: Loads, kappa: Floats) -> tuple[Floats, Bools]:
        """eta_L, and where the pressure alone fails the stiffener."""
        layout, t = self._layout, self._t
        width = np.minimum(kappa * layout.plate_breadth, self._widest)
        z_n = self._first_moment / (self._area + width * t)
        inertia = self._second_moment + width * t * t * t / 12 - self._first_moment * z_n
        modulus = inertia / np.maximum(self._top - z_n, z_n + t / 2)
        inertia = np.maximum(inertia, self._least_inertia)

        wave = (np.pi / layout.span) ** 2
        f_ki = self._modulus * inertia * wave
        c_p = 1 / (1 + 0.91 / self._c_a * (inertia / self._least_inertia - 1))
        c_f = layout.c_s * f_ki * wave * (1 + c_p)
        load = loads.pressure * layout.spacing * layout.span**2
        m_1 = layout.moment * load
        w_1 = layout.deflection * load * np.pi**2 / f_ki
        w_0 = np.maximum(self._w_0, z_n * self._is_eccentric)
        share = np.where(loads.across == 0, 0, mean_share(loads.psi_across))
        q = loads.along * self._of_along + share * loads.across * self._of_across

        room = self._strength - m_1 / modulus
        is_overloaded = room <= 0
        room[is_overloaded] = 1.0
        bow = f_ki * (w_0 + w_1) / modulus
        # p_z is the higher of two straight lines in gamma, with shear and without. Each gives a quadratic.
        direct, per_shear = self._t_over_s * q, sqrt(2) * self._t_over_s
        eta = np.maximum(
            _utilisation(loads.along, bow, room, c_f, direct, 0.0),
            _utilisation(
                loads.along, bow, room, c_f, direct + per_shear * loads.tau, per_shear * self._tau_0
            ),
        )
        eta = np.maximum(at_most(eta, ETA_CAP), ETA_CAP * is_overloaded)

        if self._trace is not None:
            clauses, part = self._book.clauses, self._trace.under(SECTION)
            part.record("b_e", "effective width, s min(kappa, e_m)", width, "mm", clauses.width)
            part.record("z_n", "from the plate's mid-plane to the neutral axis", z_n, "mm", clauses.lateral)
            part.record("I", "moment of inertia with b_e, at least s t^3/12", inertia, "mm4", clauses.lateral)
            part.record("W", "the smaller section modulus", modulus, "mm3", clauses.lateral)
            p_z = direct + per_shear * at_least(loads.tau - self._tau_0, 0)
            m_0 = f_ki * p_z * (w_0 + w_1) / np.where(p_z < c_f, c_f - p_z, np.nan)
            left = (loads.along + (m_0 + m_1) / modulus) / self._strength
            for symbol, description, value, unit in (
                ("sigma_a", "stress along the stiffener; 0 for tension", loads.along, "MPa"),
                ("sigma_c", "stress across the stiffener; 0 for tension", loads.across, "MPa"),
                ("F_Ki", "Euler load, pi^2 E I/l^2", f_ki, "N"),
                ("c_p", "share of the plating in the elastic support", c_p, ""),
                ("c_f", "elastic support", c_f, "MPa"),
                ("q", "the normal stresses' part of p_z s/t_z", q, "MPa"),
                ("p_z", "nominal lateral load; at c_f or above, M_0 and lhs_L have no value", p_z, "MPa"),
                ("w_0", "assumed imperfection; at least z_n if sniped at both ends", w_0, "mm"),
                ("w_1", "deflection under the pressure", w_1, "mm"),
                ("M_0", "F_Ki p_z (w_0 + w_1)/(c_f - p_z)", m_0, "N mm"),
                ("M_1", "moment of the pressure", m_1, "N mm"),
                ("lhs_L", "(sigma_a + (M_0 + M_1)/W) S_s/R_eH_s", left, ""),
                (
                    "eta_L",
                    "1/gamma, where gamma times the stresses brings lhs_L to 1; 99 if M_1 does",
                    eta,
                    "",
                ),
            ):
                self._trace.under(LATERAL).record(symbol, description, value, unit, clauses.lateral)
        return eta, is_overloaded
