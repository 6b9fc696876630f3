"""The part of the overall and stiffener checks that no load changes."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Floats, Ints, Table
from fepost.rules.common.bounds import LOWEST_PSI
from fepost.rules.common.buckling_factors import case_1
from fepost.rules.common.reduction_factors import longitudinal
from fepost.rules.common.validation import given_or
from fepost.rules.interface import PanelSet
from fepost.rules.members import Plates
from fepost.rules.s35 import u_stiffeners
from fepost.rules.s35.cases import reference_slenderness
from fepost.rules.s35.clauses import OVERALL, STIFFENERS, U_STIFFENERS
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.overall import plating_stiffness
from fepost.rules.s35.sections import Sections, effective_length, idealise, moments_of_area, shear_lag
from fepost.rules.s35.slenderness import yield_factor
from fepost.rules.s35.tripping import tripping
from fepost.rules.shapes import Profile
from fepost.rules.trace import Trace

SECTION, PANEL, STIFFENER = "Stiffener section", "Overall panel", "Stiffener"  # headings of the trace


@dataclass(frozen=True, kw_only=True, eq=False)
class PreparedStiffeners(Table):
    """A stiffener in each row, with its plate and with what no load changes."""

    plates: Plates
    section: Sections
    first_moment: Floats
    second_moment: Floats
    ends: Ints
    sniped_ends: Ints
    span: Floats
    spacing: Floats
    yield_stress: Floats
    safety_factor: Floats
    sigma_e: Floats  # of the row's plate
    chi: Floats
    other_b: Floats  # the second plate of a U; else 0
    other_chi: Floats
    l1: Floats
    l2: Floats
    d22: Floats
    d3: Floats
    sigma_et: Floats
    sigma_w: Floats  # before its magnification

    def case_1_reduction(self, rows: Ints | slice, b: Floats, psi_x: Floats) -> Floats:
        """C_x of the plating of these rows, if it is simply supported and `b` wide."""
        plates, psi = self.plates, np.clip(psi_x, LOWEST_PSI, 1)
        sigma_e = plates.f_long[rows] * self.sigma_e[rows] * (plates.b[rows] / b) ** 2
        return longitudinal(reference_slenderness(plates.yield_stress[rows], case_1(psi), sigma_e), psi)


def prepare_stiffeners(panels: PanelSet, edition: Edition, trace: Trace | None = None) -> PreparedStiffeners:
    """What no load changes of valid rows that all have a stiffener (S35 Sec.5, 2.1 and 2.3)."""
    plates, stiffeners = panels.plates, panels.stiffeners
    b, t, modulus, nu = plates.b, plates.t, plates.youngs_modulus, plates.poisson_ratio
    span = given_or(stiffeners.span, plates.a)
    yield_stress = given_or(stiffeners.yield_stress, plates.yield_stress)
    safety_factor = given_or(stiffeners.safety_factor, edition.safety_factor_of(plates))
    u_factor = yield_factor(yield_stress, by_material_factor=edition.by_material_factor)
    section = idealise(stiffeners, u_factor, trace and trace.under(SECTION))
    first_moment, second_moment = moments_of_area(section, t)

    l_eff = effective_length(span, stiffeners.ends)
    chi = shear_lag(l_eff, b)
    other_b, other_chi, gain = np.zeros(len(b)), np.full(len(b), np.nan), np.ones(len(b))
    is_u = stiffeners.profile == Profile.U
    u = stiffeners.take(is_u)
    inside, other_b[is_u] = u_stiffeners.breadths(u, b[is_u])
    spacing = b + other_b
    other_chi[is_u] = shear_lag(l_eff[is_u], other_b[is_u])
    gain[is_u] = u_stiffeners.d22_gain(inside, spacing[is_u], u.hw, u.tw, t[is_u])

    d22, d3 = plating_stiffness(modulus, nu, t, gain)
    l1, l2 = np.where(stiffeners.on_side_shell, 0.8 * span, span), 6 * spacing
    if trace is not None:
        part = trace.under(SECTION)
        part.record("s", "spacing; b1 + b2 for a U", spacing, "mm", STIFFENERS)
        part.record("l", "span", span, "mm", STIFFENERS)
        part.record("l_eff", "l/sqrt(3); 0.75 l with one end fixed; l with neither", l_eff, "mm", STIFFENERS)
        part.record("chi_s", "effective width coefficient", chi, "", STIFFENERS)
        part.record("chi_s2", "the same of the U's other plate", other_chi, "", U_STIFFENERS)
        part = trace.under(PANEL)
        part.record("L_1", "l; 0.8 l for a single side shell", l1, "mm", OVERALL)
        part.record("L_2", "6 s", l2, "mm", OVERALL)
        part.record("k_U", "gain in D_22 from the U's walls", np.where(is_u, gain, np.nan), "", U_STIFFENERS)
        part.record("D_22", "bending stiffness across the stiffeners", d22, "N mm", OVERALL)
        part.record("D_3", "D_12 + D_33", d3, "N mm", OVERALL)
        trace = trace.under(STIFFENER)
        trace.record("S_s", "safety factor of the stiffener", safety_factor, "", STIFFENERS)
        trace.record("R_eH_s", "yield stress of the stiffener", yield_stress, "MPa", STIFFENERS)
    l_tor = np.fmin(stiffeners.tripping_span, span)
    sigma_et, sigma_w = tripping(section, plates, l_tor, edition.short_warping_formula, trace)
    return PreparedStiffeners(
        plates=plates,
        section=section,
        first_moment=first_moment,
        second_moment=second_moment,
        ends=stiffeners.ends,
        sniped_ends=stiffeners.sniped_ends,
        span=span,
        spacing=spacing,
        yield_stress=yield_stress,
        safety_factor=safety_factor,
        sigma_e=edition.sigma_e(modulus, nu, t, b),
        chi=chi,
        other_b=other_b,
        other_chi=other_chi,
        l1=l1,
        l2=l2,
        d22=d22,
        d3=d3,
        sigma_et=sigma_et,
        sigma_w=sigma_w,
    )
