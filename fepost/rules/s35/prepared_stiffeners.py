"""The part of the overall and stiffener checks that no load changes."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.arrays import Bools, Floats, Table
from fepost.rules.common.validation import given_or
from fepost.rules.members import Plates
from fepost.rules.s35 import u_stiffeners
from fepost.rules.s35.clauses import OVERALL, STIFFENERS, U_STIFFENERS
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.sections import idealise
from fepost.rules.s35.slenderness import yield_factor
from fepost.rules.s35.tripping import tripping
from fepost.rules.shapes import Ends, Profile, Stiffeners
from fepost.rules.trace import Trace

SECTION, PANEL, STIFFENER = "Stiffener section", "Overall panel", "Stiffener"

# By the number of sniped ends.
_EFFECTIVE_LENGTH = np.array([1 / np.sqrt(3), 0.75, 1.0])
_MOMENT_DIVISOR = np.array([24.0, 14.2, 8.0])


@dataclass(frozen=True, kw_only=True, eq=False)
class PreparedStiffeners(Table):
    """Rows that all have a stiffener. Heights are from the middle of the plating."""

    b: Floats
    other_b: Floats  # the second plate of a U; else 0
    spacing: Floats
    span: Floats
    t: Floats
    youngs_modulus: Floats
    poisson_ratio: Floats
    yield_ratio: Floats  # R_eH/(F_long sigma_E) of the row's plate
    shear_lag_b: Floats  # chi s
    other_shear_lag_b: Floats
    flat_bar_loss: Floats  # (2 pi^2/3)(h_w/s)^2; 0 for other profiles
    area: Floats
    first_moment: Floats
    second_moment: Floats
    plate_inertia: Floats  # t^3/12
    plate_area: Floats  # s t
    least_inertia: Floats  # s t^3/12
    top: Floats
    l1: Floats
    l2: Floats
    d22: Floats
    d3: Floats
    bow_per_inertia: Floats  # (pi/l)^2 E l/1000
    moment_per_pressure: Floats
    sniping: Floats  # 1.2, or 0 for a continuous stiffener
    lowest_yield: Floats
    stiffener_limit: Floats  # R_eH/S
    plate_limit: Floats
    sigma_et: Floats
    sigma_twist: Floats
    is_cut: Bools


def shear_lag(effective_length: Floats, spacing: Floats) -> Floats:
    """chi_s, the share of the plating that bends with the stiffener."""
    ratio = effective_length / spacing
    return np.where(ratio >= 1, np.minimum(1.12 / (1 + 1.75 / ratio**1.6), 1), 0.407 * ratio)


def prepare_stiffeners(
    plates: Plates, stiffeners: Stiffeners, edition: Edition, trace: Trace | None = None
) -> PreparedStiffeners:
    """`stiffeners` must have passed `refuse_impossible`."""
    b, t, modulus, nu = plates.b, plates.t, plates.youngs_modulus, plates.poisson_ratio
    span = given_or(stiffeners.span, plates.a)
    yield_stress = given_or(stiffeners.yield_stress, plates.yield_stress)
    of_plate = edition.safety_factor if plates.safety_factor is None else plates.safety_factor
    safety_factor = given_or(stiffeners.safety_factor, of_plate)
    u_factor = yield_factor(yield_stress, by_material_factor=edition.by_material_factor)
    sections = idealise(stiffeners, u_factor, trace and trace.under(SECTION))
    hw, tf = sections.hw, sections.tf
    web, flange = hw * sections.tw, sections.bf * tf
    web_height, flange_height = (t + hw) / 2, hw + (t + tf) / 2

    effective_length = span * _EFFECTIVE_LENGTH[stiffeners.ends]
    chi = shear_lag(effective_length, b)
    other_b, other_chi, gain = np.zeros(len(b)), np.zeros(len(b)), np.ones(len(b))
    is_u = stiffeners.profile == Profile.U
    if (rows := np.flatnonzero(is_u)).size:
        u = stiffeners.take(rows)
        inside, other_b[rows] = u_stiffeners.breadths(u, b[rows])
        other_chi[rows] = shear_lag(effective_length[rows], other_b[rows])
        gain[rows] = u_stiffeners.d22_gain(inside, b[rows] + other_b[rows], u.hw, u.tw, t[rows])
    spacing = b + other_b

    plate_inertia = t * t * t / 12
    d22 = gain * modulus * plate_inertia / (1 - nu**2)
    d3 = nu * d22 + modulus * plate_inertia / (1 + nu)
    l1 = np.where(stiffeners.on_side_shell, 0.8 * span, span)
    if trace is not None:
        part = trace.under(SECTION)
        part.record("s", "spacing; b1 + b2 for a U", spacing, "mm", STIFFENERS)
        part.record("l", "span", span, "mm", STIFFENERS)
        part.record(
            "l_eff", "l/sqrt(3); 0.75 l sniped at one end; l at both", effective_length, "mm", STIFFENERS
        )
        part.record("chi_s", "effective width coefficient", chi, "", STIFFENERS)
        part.record(
            "chi_s2", "the same of the U's other plate", np.where(is_u, other_chi, np.nan), "", U_STIFFENERS
        )
        part = trace.under(PANEL)
        part.record("L_1", "l; 0.8 l for a single side shell", l1, "mm", OVERALL)
        part.record("L_2", "6 s", 6 * spacing, "mm", OVERALL)
        part.record("k_U", "gain in D_22 from the U's walls", np.where(is_u, gain, np.nan), "", U_STIFFENERS)
        part.record("D_22", "bending stiffness across the stiffeners", d22, "N mm", OVERALL)
        part.record("D_3", "D_12 + D_33", d3, "N mm", OVERALL)
        part = trace.under(STIFFENER)
        part.record("S_s", "safety factor of the stiffener", safety_factor, "", STIFFENERS)
        part.record("R_eH_s", "yield stress of the stiffener", yield_stress, "MPa", STIFFENERS)
    free_to_trip = np.fmin(stiffeners.tripping_span, span)
    sigma_et, sigma_twist = tripping(
        sections, plates, free_to_trip, edition.short_warping_formula, trace and trace.under(STIFFENER)
    )
    return PreparedStiffeners(
        b=b,
        other_b=other_b,
        spacing=spacing,
        span=span,
        t=t,
        youngs_modulus=modulus,
        poisson_ratio=nu,
        yield_ratio=plates.yield_stress / (plates.f_long * edition.sigma_e(modulus, nu, t, b)),
        shear_lag_b=chi * b,
        other_shear_lag_b=other_chi * other_b,
        flat_bar_loss=(stiffeners.profile == Profile.FLAT) * (2 * np.pi**2 / 3) * (hw / spacing) ** 2,
        area=web + flange,
        first_moment=web * web_height + flange * flange_height,
        second_moment=web * (web_height**2 + hw**2 / 12) + flange * (flange_height**2 + tf**2 / 12),
        plate_inertia=plate_inertia,
        plate_area=spacing * t,
        least_inertia=spacing * plate_inertia,
        top=t / 2 + hw + tf,
        l1=l1,
        l2=6 * spacing,
        d22=d22,
        d3=d3,
        bow_per_inertia=np.pi**2 * modulus / (1000 * span),
        moment_per_pressure=spacing * span**2 / _MOMENT_DIVISOR[stiffeners.ends],
        sniping=1.2 * (stiffeners.ends != Ends.CONTINUOUS),
        lowest_yield=np.minimum(yield_stress, plates.yield_stress),
        stiffener_limit=yield_stress / safety_factor,
        plate_limit=plates.yield_stress / safety_factor,
        sigma_et=sigma_et,
        sigma_twist=sigma_twist,
        is_cut=sections.is_cut,
    )
