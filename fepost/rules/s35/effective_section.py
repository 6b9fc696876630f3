"""A stiffener with the plating that still works with it under load (S35 Sec.5, 2.3). Sizes in mm."""

from typing import NamedTuple

import numpy as np

from fepost.rules.arrays import Floats, at_least
from fepost.rules.common import buckling_factors, reduction_factors
from fepost.rules.common.bounds import LOWEST_PSI
from fepost.rules.s35.clauses import STIFFENERS, U_STIFFENERS
from fepost.rules.s35.prepared_stiffeners import PreparedStiffeners
from fepost.rules.trace import Trace

FLAT_BAR_FLOOR = 0.05


class EffectiveSection(NamedTuple):
    area: Floats  # A_s
    gross_area: Floats  # A_p + A_s
    working_area: Floats  # b_eff1 t + A_s
    inertia: Floats
    neutral_axis: Floats  # w_na


def case_1_reduction(yield_ratio: Floats, psi_x: Floats) -> Floats:
    """C_x of a simply supported plate; `yield_ratio` is R_eH/(F_long sigma_E)."""
    psi = np.clip(psi_x, LOWEST_PSI, 1)
    return reduction_factors.longitudinal(np.sqrt(yield_ratio / buckling_factors.case_1(psi)), psi)


def flat_bar_share(stiffeners: PreparedStiffeners, c_x: Floats) -> Floats:
    """The share of a flat bar's thickness that counts, before the floor; 1 for other profiles."""
    share = c_x - 1
    share *= stiffeners.flat_bar_loss
    share += 1
    return share


def effective_section(
    stiffeners: PreparedStiffeners, c_x: Floats, sigma_x: Floats, psi_x: Floats, trace: Trace | None = None
) -> EffectiveSection:
    """`c_x` is that of the row's plate in compression."""
    c_x = np.maximum(c_x, sigma_x <= 0)
    b_eff1 = c_x * stiffeners.b
    b_eff = np.minimum(b_eff1, stiffeners.shear_lag_b)
    if (rows := np.flatnonzero(stiffeners.other_b != 0)).size:
        other_b = stiffeners.other_b[rows]
        yield_ratio = stiffeners.yield_ratio[rows] * (other_b / stiffeners.b[rows]) ** 2
        other_c = np.maximum(case_1_reduction(yield_ratio, psi_x[rows]), sigma_x[rows] <= 0)
        b_eff1[rows] += other_c * other_b
        b_eff[rows] += np.minimum(other_c * other_b, stiffeners.other_shear_lag_b[rows])
        if trace is not None:
            trace.subset(rows, len(c_x)).record(
                "C_x2", "C_x of the U's other plate", other_c, "", U_STIFFENERS
            )

    share = at_least(flat_bar_share(stiffeners, c_x), FLAT_BAR_FLOOR)
    area, first_moment = share * stiffeners.area, share * stiffeners.first_moment
    neutral_axis = b_eff * stiffeners.t
    neutral_axis += area
    np.divide(first_moment, neutral_axis, out=neutral_axis)
    inertia = share * stiffeners.second_moment
    inertia += b_eff * stiffeners.plate_inertia
    inertia -= first_moment * neutral_axis
    np.maximum(inertia, stiffeners.least_inertia, out=inertia)
    plate_area = stiffeners.plate_area
    if trace is not None:
        of_flat_bar = np.where(stiffeners.flat_bar_loss > 0, share, np.nan)
        for symbol, description, value, unit in (
            ("b_eff1", "C_x b in compression, else b; summed over a U's two plates", b_eff1, "mm"),
            ("b_eff", "min(b_eff1, chi_s s); summed likewise", b_eff, "mm"),
            ("k_w", f"share of a flat bar's t_w that counts, at least {FLAT_BAR_FLOOR}", of_flat_bar, ""),
            ("A_p", "area of the plating, s t", plate_area, "mm^2"),
            ("A_s", "area of the stiffener", area, "mm^2"),
            ("w_na", "from the middle of the plating to the neutral axis", neutral_axis, "mm"),
            ("I", "moment of inertia with b_eff, at least s t^3/12", inertia, "mm^4"),
        ):
            trace.record(symbol, description, value, unit, STIFFENERS)
    working_area = b_eff1 * stiffeners.t
    working_area += area
    return EffectiveSection(area, plate_area + area, working_area, inertia, neutral_axis)
