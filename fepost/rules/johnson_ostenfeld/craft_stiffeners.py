"""Stiffeners and girders of high speed and light craft (KR Guidance Pt 3, Annex 3-2, (5) to (8))."""

import numpy as np

from fepost.rules.arrays import Bools, Floats, at_least, at_most
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld.common import (
    ALUMINIUM_MODULUS,
    NOT_APPLICABLE,
    STEEL_MODULUS,
    Etas,
    Loads,
    Mode,
    is_aluminium,
    note,
    shown,
)
from fepost.rules.johnson_ostenfeld.craft_options import Settings
from fepost.rules.johnson_ostenfeld.craft_plates import (
    ANNEX,
    LONGITUDINAL_RESERVE,
    elastic_x,
    ultimate_stress,
)
from fepost.rules.johnson_ostenfeld.stiffeners import (
    OVERALL,
    STIFFENER,
    Beams,
    beams_of,
    lateral_stress,
    note_section,
    plating_stress,
    torsional_limit,
)
from fepost.rules.members import Plates
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace

USAGE = 0.85
PLATING_SHARE = 0.8
_LATERAL, _TORSIONAL, _LOCAL = (f"{ANNEX}, (5)({part})" for part in "ABC")


def outstand(beams: Beams) -> Floats:
    """b_o of an angle's or a tee's flange; NaN for other profiles."""
    return (
        np.select([beams.profile == Profile.ANGLE, beams.profile == Profile.TEE], [1, 0.5], np.nan) * beams.bf
    )


def transverse_limit(beams: Beams) -> tuple[Floats, Floats]:
    """Q, and the compression across the stiffener at which its inertia is the least that (6) asks for."""
    # The constants hold the square of the book's modulus.
    c_i = np.where(is_aluminium(beams.modulus), 8.1e-12 * ALUMINIUM_MODULUS**2, 9e-13 * STEEL_MODULUS**2)
    q = beams.inertia * beams.t * beams.modulus**2 / (c_i * beams.span**4 * beams.spacing)
    elastic, r = np.sqrt(USAGE * q), beams.yield_stress
    return q, np.where(elastic <= USAGE * r / 2, elastic, 4 * q / (r + 4 * q / (USAGE * r)))


def girder_limit(beams: Beams, settings: Settings) -> tuple[Floats, Floats]:
    """The elastic and the allowable stress in the stiffeners for the girder that carries them ((8)(A))."""
    span, inertia, s = settings.girder_span, settings.girder_inertia, beams.spacing
    apart = settings.girder_spacing or beams.span
    steel = 10 * inertia * apart * s / (0.3 * span**4 * beams.area)
    smeared = beams.t + beams.profile_area / s
    aluminium = 2 * np.pi**2 * np.sqrt(beams.inertia * inertia / (s * apart)) / (span**2 * smeared)
    is_light = is_aluminium(beams.modulus)
    elastic = beams.modulus * np.where(is_light, aluminium, steel)
    usage = np.where(is_light, 0.75, USAGE * settings.eta_G)
    return elastic, usage * critical_stress(elastic, beams.yield_stress)


def proportions(beams: Beams, sigma: Floats, eta_g: float) -> tuple[Floats, Floats, Floats]:
    """The elastic stress that `sigma` needs, and for it the highest outstand ratio and the least b_f.

    NaN without compression, and where no elastic stress would do ((5)(B)(c) and (5)(C)(d)).
    """
    r, critical = beams.yield_stress, sigma / (USAGE * eta_g)
    critical = np.where((critical > 0) & (critical < r), critical, np.nan)
    needed = np.where(critical <= r / 2, critical, r**2 / (4 * (r - critical)))
    is_light, is_tee = is_aluminium(beams.modulus), beams.profile == Profile.TEE
    per_span = np.where(is_light, np.where(is_tee, 0.005, 0.0035), np.where(is_tee, 0.003, 0.002))
    least_bf = np.where(beams.is_flat, np.nan, per_span * beams.span * np.sqrt(needed))
    return needed, np.where(is_light, 140, 245) / np.sqrt(needed), least_bf


def outstand_ratio(beams: Beams) -> Floats:
    """h_w/t_w of a flat bar, b_o/t_f of an angle or a tee."""
    return np.where(beams.is_flat, beams.hw / beams.tw, outstand(beams) / beams.tf)


class CraftStiffeners:
    """The stiffener's own modes, and the overall ones that the options ask for."""

    def __init__(
        self, plates: Plates, stiffeners: Stiffeners, settings: Settings, trace: Trace | None
    ) -> None:
        self._beams = beams = beams_of(plates, stiffeners, PLATING_SHARE)
        self._settings, self._plate_yield = settings, plates.yield_stress
        self._trace = trace = trace and trace.under(STIFFENER)
        modulus, r, eta_g = beams.modulus, beams.yield_stress, settings.eta_G
        flanged, self._has_outstand = ~beams.is_flat, np.isin(beams.profile, (Profile.ANGLE, Profile.TEE))
        lateral = lateral_stress(modulus, beams.inertia, beams.area, beams.span)
        self._lateral = critical_stress(lateral, r)
        self._bending = beams.spacing * beams.span**2 / (8 * r * beams.section_modulus)
        if trace is not None:
            note_section(beams, "0.8 s", trace, _LATERAL)
            note(
                trace,
                _LATERAL,
                beams.everywhere,
                ("eta_G", "general usage factor of the load case", eta_g, ""),
                ("sigma_El", "lateral buckling, 10 E I/(A l^2)", lateral, "MPa"),
                ("sigma_cl", "critical stress, JO(sigma_El)", self._lateral, "MPa"),
            )

        twist = eta_g * (0.80 if settings.accept_elastic_buckling else USAGE)
        stockiness = modulus * (beams.tw / beams.hw) ** 2
        flat, web, flange = (
            0.385 * stockiness,
            3.8 * stockiness,
            0.38 * modulus * (beams.tf / outstand(beams)) ** 2,
        )
        of_flanged = torsional_limit(beams, twist, trace, flanged)
        self._torsional = np.where(flanged, of_flanged, twist * critical_stress(flat, r))
        self._web, self._flange = (USAGE * eta_g * critical_stress(each, r) for each in (web, flange))
        q, self._across = transverse_limit(beams)
        self._girder = girder_limit(beams, settings) if settings.girder_span else None
        if trace is not None:
            note(
                trace,
                f"{ANNEX}, (7)(A)(b)",
                beams.is_flat,
                ("sigma_Et", "torsional buckling of a flat bar, 0.385 E (t_w/h_w)^2", flat, "MPa"),
                ("s_lim", f"allowable stress in torsion, {twist:g} JO(sigma_Et)", self._torsional, "MPa"),
            )
            note(
                trace,
                _LOCAL,
                flanged,
                ("sigma_Ew", "buckling of the web, 3.8 E (t_w/h_w)^2", web, "MPa"),
                ("s_web", "allowable stress, 0.85 eta_G JO(sigma_Ew)", self._web, "MPa"),
                ("b_o", "outstand: an angle's b_f, half a tee's", outstand(beams), "mm"),
                ("sigma_Ef", "buckling of the flange, 0.38 E (t_f/b_o)^2", flange, "MPa"),
                ("s_flange", "allowable stress, 0.85 eta_G JO(sigma_Ef)", self._flange, "MPa"),
            )
            note(
                trace,
                f"{ANNEX}, (6)",
                beams.everywhere,
                ("Q", "I t/(c_I l^4 s); c_I is 9e-13 for steel, 8.1e-12 for aluminium", q, "MPa2"),
                ("s_perp", "sigma_y that needs all of I, from sigma_y sigma_E = Q", self._across, "MPa"),
            )

    def __call__(self, loads: Loads, of_plate: Loads) -> tuple[Etas, Etas]:
        beams, sigma, eta_g = self._beams, loads.sigma_x, self._settings.eta_G
        bending = np.where(beams.is_single_span, loads.pressure * self._bending, 0.0)
        usage = at_most(1 - bending, USAGE)
        allowed = at_least(usage, 0) * eta_g * self._lateral
        is_spent = allowed == 0
        own = {
            Mode.STIFFENER_LATERAL: np.where(is_spent, ETA_CAP, sigma / np.where(is_spent, np.nan, allowed)),
            Mode.STIFFENER_TORSIONAL: sigma / self._torsional,
            Mode.STIFFENER_WEB: np.where(beams.is_flat, NOT_APPLICABLE, sigma / self._web),
            Mode.STIFFENER_FLANGE: np.where(self._has_outstand, sigma / self._flange, NOT_APPLICABLE),
            Mode.STIFFENER_TRANSVERSE: loads.sigma_y / (eta_g * self._across) + 0 * sigma,
        }
        if self._trace is not None:
            self._note(self._trace, loads, bending, usage, own)
        overall = {}
        if self._settings.accept_elastic_buckling:
            overall[Mode.STIFFENED_PANEL] = self._with_buckled_plating(sigma, of_plate.psi_x, allowed)
        if self._girder is not None:
            overall[Mode.GIRDER] = self._of_girder(sigma, *self._girder)
        return own, overall

    def _note(self, trace: Trace, loads: Loads, bending: Floats, usage: Floats, own: Etas) -> None:
        beams, everywhere = self._beams, self._beams.everywhere
        note(
            trace,
            _LATERAL,
            beams.is_single_span,
            ("W", "the smaller section modulus", beams.section_modulus, "mm3"),
            ("M/M_cap", "p s l^2/(8 R W)", bending, ""),
        )
        note(
            trace,
            _LATERAL,
            everywhere,
            ("sigma_a", "mean compression along the stiffener, times S", loads.sigma_x, "MPa"),
            ("u_l", "usage factor, 0.85; for a single span at most 1 - M/M_cap", usage, ""),
        )
        for mode, symbol, description, clause in (
            (Mode.STIFFENER_LATERAL, "eta_lateral", "sigma_a/(u_l eta_G sigma_cl)", _LATERAL),
            (Mode.STIFFENER_TORSIONAL, "eta_torsional", "sigma_a/s_lim", _TORSIONAL),
            (Mode.STIFFENER_WEB, "eta_web", "sigma_a/s_web", _LOCAL),
            (Mode.STIFFENER_FLANGE, "eta_flange", "sigma_a/s_flange", _LOCAL),
            (Mode.STIFFENER_TRANSVERSE, "eta_perp", "sigma_y/(eta_G s_perp)", f"{ANNEX}, (6)"),
        ):
            trace.record(symbol, description, shown(own[mode]), "", clause)
        needed, most, least_bf = proportions(beams, loads.sigma_x, self._settings.eta_G)
        note(
            trace.under("Proportions, which do not enter eta"),
            f"{ANNEX}, (5)(B)(c) and (5)(C)(d)",
            ~np.isnan(needed),
            ("sigma_E_req", "elastic stress needed: JO of it is sigma_a/(0.85 eta_G)", needed, "MPa"),
            ("b_o/t", "slenderness of the flat bar or flange", outstand_ratio(beams), ""),
            ("b_o/t_max", "245/sqrt(sigma_E_req); 140 for aluminium", most, ""),
            ("b_f_min", "least flange breadth against torsional buckling", least_bf, "mm"),
        )

    def _with_buckled_plating(self, sigma: Floats, psi_x: Floats, allowed: Floats) -> Floats:
        """Stiffener and plating together, where the plating may buckle elastically ((7)(A))."""
        beams, r = self._beams, self._plate_yield
        uniform = plating_stress(beams)
        is_stocky: Bools = elastic_x(uniform / 4, psi_x) >= r / 2
        elastic = np.where(is_stocky | np.isnan(psi_x), np.nan, uniform)
        ultimate = ultimate_stress(elastic, r, LONGITUDINAL_RESERVE)
        plating, at_buckling = beams.spacing * beams.t, self._settings.u_a * elastic
        area = plating + beams.profile_area
        effective = plating * (ultimate - elastic) / (r - elastic) + beams.profile_area
        force = at_buckling * area + at_least(allowed - at_buckling, 0) * effective
        eta = sigma * area / force
        if self._trace is not None:
            note(
                self._trace.under(OVERALL),
                f"{ANNEX}, (7)(A)",
                ~is_stocky,
                ("sigma_Ep", "elastic buckling of the plating, 3.6 E (t/s)^2", elastic, "MPa"),
                ("sigma_u", "sigma_Ep (1 + 0.375 (R_eH/sigma_Ep - 2))", ultimate, "MPa"),
                ("sigma_l", "allowable lateral stress, u_l eta_G sigma_cl", allowed, "MPa"),
                ("A_eff", "s t (sigma_u - sigma_Ep)/(R_eH - sigma_Ep) + A_s", effective, "mm2"),
                ("P", "u_a sigma_Ep (s t + A_s) + max(sigma_l - u_a sigma_Ep, 0) A_eff", force, "N"),
                ("eta_panel", "sigma_a (s t + A_s)/P", shown(eta), ""),
            )
        return np.where(is_stocky, NOT_APPLICABLE, eta)

    def _of_girder(self, sigma: Floats, elastic: Floats, allowed: Floats) -> Floats:
        eta, settings = sigma / allowed, self._settings
        if self._trace is not None:
            note(
                self._trace.under(OVERALL),
                f"{ANNEX}, (8)(A)",
                self._beams.everywhere,
                ("S_g", "span of the girders", settings.girder_span, "mm"),
                ("l_g", "their spacing", settings.girder_spacing or self._beams.span, "mm"),
                ("I_b", "their moment of inertia", settings.girder_inertia, "mm4"),
                (
                    "sigma_Eg",
                    "steel 10 E I_b l_g s/(0.3 S_g^4 A); "
                    "aluminium 2 pi^2 E sqrt(I I_b/(s l_g))/(S_g^2 (t + A_s/s))",
                    elastic,
                    "MPa",
                ),
                ("s_girder", "JO(sigma_Eg) times 0.85 eta_G; aluminium times 0.75", allowed, "MPa"),
                ("eta_girder", "sigma_a/s_girder", shown(eta), ""),
            )
        return eta
