"""The check of stiffeners and girders of high speed and light craft (KR Annex 3-2, (5) to (8))."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import ETA_CAP
from fepost.rules.common.plasticity import critical_stress
from fepost.rules.johnson_ostenfeld import craft_formulae as craft
from fepost.rules.johnson_ostenfeld.beams import OVERALL, STIFFENER, beams_of, record_section
from fepost.rules.johnson_ostenfeld.craft_formulae import ANNEX, USAGE
from fepost.rules.johnson_ostenfeld.craft_options import Settings
from fepost.rules.johnson_ostenfeld.hatch import torsional_limit
from fepost.rules.johnson_ostenfeld.hatch_formulae import lateral_stress
from fepost.rules.johnson_ostenfeld.inputs import Loads
from fepost.rules.johnson_ostenfeld.modes import NOT_APPLICABLE, Etas, Mode, recorder, shown
from fepost.rules.members import Plates
from fepost.rules.shapes import Profile, Stiffeners
from fepost.rules.trace import Trace

_LATERAL, _TORSIONAL, _LOCAL = (f"{ANNEX}, (5)({part})" for part in "ABC")


class CraftStiffeners:
    """The stiffener's own modes, and the overall ones that the options ask for."""

    def __init__(
        self, plates: Plates, stiffeners: Stiffeners, settings: Settings, trace: Trace | None
    ) -> None:
        self._beams = beams = beams_of(plates, stiffeners, craft.PLATING_SHARE)
        self._settings, self._plate_yield = settings, plates.yield_stress
        self._trace = trace = trace and trace.under(STIFFENER)
        r, eta_g = beams.yield_stress, settings.eta_G
        flanged, self._has_outstand = ~beams.is_flat, np.isin(beams.profile, (Profile.ANGLE, Profile.TEE))
        lateral = lateral_stress(beams.modulus, beams.inertia, beams.area, beams.span)
        self._lateral = critical_stress(lateral, r)
        if trace is not None:
            record_section(beams, "0.8 s", trace, _LATERAL)
            record = recorder(trace, _LATERAL, beams.everywhere)
            record("eta_G", "general usage factor of the load case", eta_g, "")
            record("sigma_El", "lateral buckling, 10 E I/(A l^2)", lateral, "MPa")
            record("sigma_cl", "critical stress, JO(sigma_El)", self._lateral, "MPa")

        twist = eta_g * (0.80 if settings.accept_elastic_buckling else USAGE)
        flat, web, flange = craft.flat_bar_stress(beams), craft.web_stress(beams), craft.flange_stress(beams)
        of_flanged = torsional_limit(beams, twist, trace, flanged)
        self._torsional = np.where(flanged, of_flanged, twist * critical_stress(flat, r))
        self._web, self._flange = (USAGE * eta_g * critical_stress(each, r) for each in (web, flange))
        q, self._across = craft.transverse_limit(beams)
        if trace is not None:
            record = recorder(trace, f"{ANNEX}, (7)(A)(b)", beams.is_flat)
            record("sigma_Et", "torsional buckling of a flat bar, 0.385 E (t_w/h_w)^2", flat, "MPa")
            record("s_lim", f"allowable stress in torsion, {twist:g} JO(sigma_Et)", self._torsional, "MPa")
            record = recorder(trace, _LOCAL, flanged)
            record("sigma_Ew", "buckling of the web, 3.8 E (t_w/h_w)^2", web, "MPa")
            record("s_web", "allowable stress, 0.85 eta_G JO(sigma_Ew)", self._web, "MPa")
            record("b_o", "outstand: an angle's b_f, half a tee's", beams.outstand, "mm")
            record("sigma_Ef", "buckling of the flange, 0.38 E (t_f/b_o)^2", flange, "MPa")
            record("s_flange", "allowable stress, 0.85 eta_G JO(sigma_Ef)", self._flange, "MPa")
            record = recorder(trace, f"{ANNEX}, (6)", beams.everywhere)
            record("Q", "I t/(c_I l^4 s); c_I is 9e-13 for steel, 8.1e-12 for aluminium", q, "MPa2")
            record("s_perp", "sigma_y that needs all of I, from sigma_y sigma_E = Q", self._across, "MPa")

    def __call__(self, loads: Loads, of_plate: Loads) -> tuple[Etas, Etas]:
        beams, sigma, eta_g = self._beams, loads.sigma_x, self._settings.eta_G
        bending = np.where(beams.is_single_span, craft.bending_share(beams, loads.pressure), 0.0)
        usage = np.minimum(1 - bending, USAGE)
        allowed = np.maximum(usage, 0) * eta_g * self._lateral
        is_spent = allowed == 0
        own = {
            Mode.STIFFENER_LATERAL: np.where(is_spent, ETA_CAP, sigma / np.where(is_spent, np.nan, allowed)),
            Mode.STIFFENER_TORSIONAL: sigma / self._torsional,
            Mode.STIFFENER_WEB: np.where(beams.is_flat, NOT_APPLICABLE, sigma / self._web),
            Mode.STIFFENER_FLANGE: np.where(self._has_outstand, sigma / self._flange, NOT_APPLICABLE),
            Mode.STIFFENER_TRANSVERSE: loads.sigma_y / (eta_g * self._across) + 0 * sigma,
        }
        if self._trace is not None:
            self._record(self._trace, sigma, bending, usage, own)
        overall = {}
        if self._settings.accept_elastic_buckling:
            overall[Mode.STIFFENED_PANEL] = self._with_buckled_plating(sigma, of_plate.psi_x, allowed)
        if self._settings.girder_span:
            overall[Mode.GIRDER] = self._of_girder(sigma)
        return own, overall

    def _record(self, trace: Trace, sigma: Floats, bending: Floats, usage: Floats, own: Etas) -> None:
        beams = self._beams
        record = recorder(trace, _LATERAL, beams.is_single_span)
        record("W", "the smaller section modulus", beams.section_modulus, "mm3")
        record("M/M_cap", "p s l^2/(8 R W)", bending, "")
        record = recorder(trace, _LATERAL, beams.everywhere)
        record("sigma_a", "mean compression along the stiffener, times S", sigma, "MPa")
        record("u_l", "usage factor, 0.85; for a single span at most 1 - M/M_cap", usage, "")
        for mode, symbol, description, clause in (
            (Mode.STIFFENER_LATERAL, "eta_lateral", "sigma_a/(u_l eta_G sigma_cl)", _LATERAL),
            (Mode.STIFFENER_TORSIONAL, "eta_torsional", "sigma_a/s_lim", _TORSIONAL),
            (Mode.STIFFENER_WEB, "eta_web", "sigma_a/s_web", _LOCAL),
            (Mode.STIFFENER_FLANGE, "eta_flange", "sigma_a/s_flange", _LOCAL),
            (Mode.STIFFENER_TRANSVERSE, "eta_perp", "sigma_y/(eta_G s_perp)", f"{ANNEX}, (6)"),
        ):
            trace.record(symbol, description, shown(own[mode]), "", clause)
        needed = craft.needed_stress(sigma, self._settings.eta_G, beams.yield_stress)
        most, least_bf = craft.most_outstand_ratio(beams, needed), craft.least_flange_breadth(beams, needed)
        trace = trace.under("Proportions, which do not enter eta")
        record = recorder(trace, f"{ANNEX}, (5)(B)(c) and (5)(C)(d)", ~np.isnan(needed))
        record("sigma_E_req", "elastic stress needed: JO of it is sigma_a/(0.85 eta_G)", needed, "MPa")
        record("b_o/t", "slenderness of the flat bar or flange", beams.outstand_ratio, "")
        record("b_o/t_max", "245/sqrt(sigma_E_req); 140 for aluminium", most, "")
        record("b_f_min", "least flange breadth against torsional buckling", least_bf, "mm")

    def _with_buckled_plating(self, sigma: Floats, psi_x: Floats, allowed: Floats) -> Floats:
        """eta of stiffener and plating together, where the plating may buckle elastically."""
        beams, r = self._beams, self._plate_yield
        sigma_0 = craft.reference_stress(beams.modulus, beams.t, beams.spacing)
        is_stocky = craft.elastic_along(sigma_0, psi_x) >= r / 2
        elastic = np.where(is_stocky | np.isnan(psi_x), np.nan, 4 * sigma_0)  # in uniform compression
        effective, force = craft.panel_capacity(beams, elastic, r, allowed, self._settings.u_a)
        eta = sigma * (beams.spacing * beams.t + beams.profile_area) / force
        if self._trace is not None:
            record = recorder(self._trace.under(OVERALL), f"{ANNEX}, (7)(A)", ~is_stocky)
            record("sigma_Ep", "elastic buckling of the plating, 3.6 E (t/s)^2", elastic, "MPa")
            ultimate = craft.ultimate_stress(elastic, r)
            record("sigma_u", "sigma_Ep (1 + 0.375 (R_eH/sigma_Ep - 2))", ultimate, "MPa")
            record("sigma_l", "allowable lateral stress, u_l eta_G sigma_cl", allowed, "MPa")
            record("A_eff", "s t (sigma_u - sigma_Ep)/(R_eH - sigma_Ep) + A_s", effective, "mm2")
            record("P", "u_a sigma_Ep (s t + A_s) + max(sigma_l - u_a sigma_Ep, 0) A_eff", force, "N")
            record("eta_panel", "sigma_a (s t + A_s)/P", shown(eta), "")
        return np.where(is_stocky, NOT_APPLICABLE, eta)

    def _of_girder(self, sigma: Floats) -> Floats:
        """eta of the girders that carry the stiffeners."""
        beams, settings = self._beams, self._settings
        apart = settings.girder_spacing or beams.span
        elastic = craft.girder_stress(beams, settings.girder_span, apart, settings.girder_inertia)
        allowed = craft.girder_allowable(beams, elastic, settings.eta_G)
        eta = sigma / allowed
        if self._trace is not None:
            record = recorder(self._trace.under(OVERALL), f"{ANNEX}, (8)(A)", beams.everywhere)
            record("S_g", "span of the girders", settings.girder_span, "mm")
            record("l_g", "their spacing", apart, "mm")
            record("I_b", "their moment of inertia", settings.girder_inertia, "mm4")
            aluminium = "aluminium 2 pi^2 E sqrt(I I_b/(s l_g))/(S_g^2 (t + A_s/s))"
            record("sigma_Eg", f"steel 10 E I_b l_g s/(0.3 S_g^4 A); {aluminium}", elastic, "MPa")
            record("s_girder", "JO(sigma_Eg) times 0.85 eta_G; aluminium times 0.75", allowed, "MPa")
            record("eta_girder", "sigma_a/s_girder", shown(eta), "")
        return eta
