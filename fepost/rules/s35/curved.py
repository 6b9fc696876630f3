"""The capacity of cylindrically curved plates. `common.curved` has their factors K and C."""

import numpy as np

from fepost.rules.arrays import Floats
from fepost.rules.common.bounds import HIGHEST_STRESS
from fepost.rules.common.curved import (
    c_axial,
    c_shear,
    c_tangential,
    is_curved,
    k_axial,
    k_shear,
    k_tangential,
    shape_parameter,
)
from fepost.rules.members import Plates, Stresses
from fepost.rules.s35.cases import reference_slenderness
from fepost.rules.s35.clauses import CURVED
from fepost.rules.s35.editions import Edition
from fepost.rules.s35.limit_states import stress_ratio
from fepost.rules.shapes import Curvature
from fepost.rules.trace import Trace

_NEWTON_STEPS = 6


def interaction(x: Floats, y: Floats, z: Floats) -> Floats:
    """eta = 1/g, where (g X)^1.25 + (g Y)^1.25 - 0.5 g^2 X Y + (g Z)^2 first reaches 1 (S35 Sec.5, 2.2.6)."""
    largest = np.maximum(np.maximum(x, y), z)
    is_unloaded = largest == 0
    scale = largest + is_unloaded
    x, y, z = x / scale + is_unloaded, y / scale, z / scale
    # So scaled, the left side rises steadily to a root between 0.4 and 1, and Newton's method cannot miss.
    g = np.ones_like(scale)
    for _ in range(_NEWTON_STEPS):
        powers, squares = (g * x) ** 1.25 + (g * y) ** 1.25, (g * z) ** 2 - 0.5 * g**2 * x * y
        g = g - g * (powers + squares - 1) / (1.25 * powers + 2 * squares)
    return largest / g


def check_curved(
    plates: Plates,
    curvature: Curvature,
    stresses: Stresses,
    eta_flat: Floats,
    edition: Edition,
    trace: Trace | None = None,
) -> Floats:
    """eta of each plate: the lower of its curved check and that of the plate laid flat (S35 Sec.5, 2.2.6)."""
    count = len(eta_flat)
    plates, curvature = plates.broadcast(count), curvature.broadcast(count)
    rows = np.flatnonzero(is_curved(plates, curvature))
    if not rows.size:
        return eta_flat
    branch = trace and trace.subset(rows, count)
    curved = _eta_curved(
        plates.take(rows), curvature.take(rows), stresses.broadcast(count).take(rows), edition, branch
    )
    eta = eta_flat.copy()
    eta[rows] = np.minimum(eta_flat[rows], curved)
    if branch is not None:
        branch.record("eta_plate", "the lower of eta_curved and the plate laid flat", eta[rows], "", CURVED)
    return eta


def _eta_curved(
    plates: Plates, curvature: Curvature, stresses: Stresses, edition: Edition, trace: Trace | None
) -> Floats:
    along_a, r, t = curvature.axis_along_a, curvature.radius, plates.t
    d = np.where(along_a, plates.a, plates.b)
    sigma_e = edition.sigma_e(plates.youngs_modulus, plates.poisson_ratio, t, d)
    k = (k_axial(d, r, t), k_tangential(d, r, t, plates.has_free_edge(long=~along_a)), k_shear(d, r, t))
    slenderness = [reference_slenderness(plates.yield_stress, each, sigma_e) for each in k]
    c = (
        c_axial(slenderness[0], curvature.single_field),
        c_tangential(slenderness[1], curvature.single_field),
        c_shear(slenderness[2]),
    )
    axial = np.where(along_a, stresses.sigma_x, stresses.sigma_y)
    tangential = np.where(along_a, stresses.sigma_y, stresses.sigma_x)
    loads = [np.clip(each, 0, HIGHEST_STRESS) for each in (axial, tangential, np.sqrt(3) * abs(stresses.tau))]
    safety_factor = edition.safety_factor_of(plates)
    x, y, z = (
        stress_ratio(load, safety_factor, each, plates.yield_stress)
        for load, each in zip(loads, c, strict=True)
    )
    eta = interaction(x, y, z)

    if trace is not None:
        trace.record("r", "radius", r, "mm", CURVED)
        trace.record("d", "side along the axis", d, "mm", CURVED)
        trace.record("q", "(d/r)/sqrt(r/t)", shape_parameter(d, r, t), "", CURVED)
        trace.record("sigma_E_curved", "reference stress, with d in place of b", sigma_e, "MPa", CURVED)
        trace.record("sigma_ax", "stress along the axis; 0 for tension", loads[0], "MPa", CURVED)
        trace.record("sigma_tg", "stress around the axis; 0 for tension", loads[1], "MPa", CURVED)
        for at, (symbol, name) in enumerate((("ax", "axial"), ("tg", "tangential"), ("sh", "shear"))):
            trace.record(f"K_{symbol}", f"buckling factor, {name}", k[at], "", CURVED)
            trace.record(f"lambda_{symbol}", f"slenderness, {name}", slenderness[at], "", CURVED)
            trace.record(f"C_{symbol}", f"reduction factor, {name}", c[at], "", CURVED)
        trace.record("X_curved", "sigma_ax S/(C_ax R_eH)", x, "", CURVED)
        trace.record("Y_curved", "sigma_tg S/(C_tg R_eH)", y, "", CURVED)
        trace.record("Z_curved", "sqrt(3) |tau| S/(C_sh R_eH)", z, "", CURVED)
        description = "1/g, where (g X)^1.25 + (g Y)^1.25 - 0.5 g^2 X Y + (g Z)^2 = 1"
        trace.record("eta_curved", description, eta, "", CURVED)
    return eta
