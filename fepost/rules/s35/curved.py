"""The capacity of cylindrically curved plates (S35 Sec.5, 2.2.6; BKI Table 3.13).

`d` is the side along the cylinder's axis, `r` the radius and `t` the net thickness, all in mm.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.members import Edges, Plates, Stresses
from fepost.rules.s35.buckling_factors import SQRT3
from fepost.rules.s35.profiles import Profile
from fepost.rules.shapes import Curvature
from fepost.rules.trace import Trace

CURVED = "S35 Sec.5, 2.2.6"
FLATTEST = 2500.0  # r/t above which a plate is plane

_LONG_FREE = (Edges.LONG_FREE, Edges.LONG_FREE_CLAMPED)
_SHORT_FREE = (Edges.SHORT_FREE, Edges.SHORT_FREE_CLAMPED)
_HIGHEST_STRESS = 1e9  # MPa; keeps an infinite stress out of the arithmetic
_LEAST_K = 1e-9
_NEWTON_STEPS = 6


def shape_parameter(d: Floats, r: Floats, t: Floats) -> Floats:
    """q, which selects the branch of each buckling factor."""
    return d / r / np.sqrt(r / t)


def k_axial(d: Floats, r: Floats, t: Floats) -> Floats:
    """K for stress along the axis."""
    q, z = shape_parameter(d, r, t), d**2 / (r * t)
    return np.where(q <= 0.5, 1 + 2 / 3 * z, np.maximum(0.267 * (3 - q), 0.4) * z)


def k_tangential(d: Floats, r: Floats, t: Floats, curved_edge_free: Bools) -> Floats:
    """K for stress around the axis."""
    q, x = shape_parameter(d, r, t), d / np.sqrt(r * t)
    ring, long = 0.3 * (d / r) ** 2, (r**2 / (d * t)) ** 2
    held = np.where(q <= 1.63, x + 3 / x**0.35, ring + 2.25 * long)
    free = np.where(q <= 1, 0.6 * x + 1 / x - 0.3 / x**2, ring + 0.291 * long)
    # The formula for a free edge turns negative on a very short plate, which then counts as flat.
    return np.where(curved_edge_free, np.maximum(free, _LEAST_K), held)


def k_shear(d: Floats, r: Floats, t: Floats) -> Floats:
    """K for shear, with its factor sqrt(3)."""
    short, long = np.sqrt(28.3 + 0.67 * d**3 / (r * t) ** 1.5), 0.28 * d**2 / (r * np.sqrt(r * t))
    return SQRT3 * np.where(shape_parameter(d, r, t) <= 8.7, short, long)


def c_axial(slenderness: Floats, single_field: Bools) -> Floats:
    """C for stress along the axis, from lambda = sqrt(R_eH/(K sigma_E))."""
    general = np.select(
        [slenderness <= 0.25, slenderness <= 1, slenderness <= 1.5],
        [1.0, 1.233 - 0.933 * slenderness, 0.3 / slenderness**3],
        0.2 / slenderness**2,
    )
    return np.minimum(np.where(single_field, 0.65 / slenderness**2, general), 1.0)


def c_shear(slenderness: Floats) -> Floats:
    """C for shear."""
    return np.select(
        [slenderness <= 0.4, slenderness <= 1.2], [1.0, 1.274 - 0.686 * slenderness], 0.65 / slenderness**2
    )


def c_tangential(slenderness: Floats, single_field: Bools) -> Floats:
    """C for stress around the axis."""
    return np.where(single_field, np.minimum(0.8 / slenderness**2, 1.0), c_shear(slenderness))


def interaction(x: Floats, y: Floats, z: Floats) -> Floats:
    """1/g for the least root of (g X)^1.25 + (g Y)^1.25 - 0.5 g^2 X Y + (g Z)^2 = 1. No term is negative."""
    largest = np.maximum(np.maximum(x, y), z)
    is_unloaded = largest == 0
    scale = largest + is_unloaded
    x, y, z = x / scale + is_unloaded, y / scale, z / scale
    # So scaled, the left side rises steadily to a root between 0.4 and 1, and Newton's method cannot miss.
    power, square = x**1.25 + y**1.25, z**2 - 0.5 * x * y
    g = np.ones_like(scale)
    for _ in range(_NEWTON_STEPS):
        term = power * np.sqrt(np.sqrt(g))
        g = g - (g * (term + square * g) - 1) / (1.25 * term + 2 * square * g)
    return largest / g


def is_curved(plates: Plates, curvature: Curvature) -> Bools:
    """Where the curved check applies. The rule has no case for an opening or a free straight edge."""
    result = curvature.radius <= FLATTEST * plates.t
    if result.any():
        result = result & ~_has_free_edge(plates, long=curvature.axis_along_a)
        result &= (plates.opening_a == 0) & (plates.opening_b == 0)
    return result


def _has_free_edge(plates: Plates, long: Bools) -> Bools:
    return np.where(long, np.isin(plates.edges, _LONG_FREE), np.isin(plates.edges, _SHORT_FREE))


def check_curved(
    plates: Plates,
    curvature: Curvature,
    stresses: Stresses,
    eta_flat: Floats,
    profile: Profile,
    trace: Trace | None = None,
) -> Floats:
    """eta of each plate: the lower of its curved check and `eta_flat`, that of the plate laid flat."""
    count = len(eta_flat)
    plates, curvature = plates.broadcast(count), curvature.broadcast(count)
    rows = np.flatnonzero(is_curved(plates, curvature))
    if not rows.size:
        return eta_flat
    branch = None if trace is None else trace.subset(rows, count)
    curved = _eta_curved(
        plates.take(rows), curvature.take(rows), stresses.broadcast(count).take(rows), profile, branch
    )
    eta = eta_flat.copy()
    eta[rows] = np.minimum(eta_flat[rows], curved)
    if branch is not None:
        branch.record("eta_plate", "the lower of eta_curved and the plate laid flat", eta[rows], "", CURVED)
    return eta


def _eta_curved(
    plates: Plates, curvature: Curvature, stresses: Stresses, profile: Profile, trace: Trace | None
) -> Floats:
    along_a, r, t = curvature.axis_along_a, curvature.radius, plates.t
    d = np.where(along_a, plates.a, plates.b)
    sigma_e = profile.sigma_e(plates.youngs_modulus, plates.poisson_ratio, t, d)
    k = (k_axial(d, r, t), k_tangential(d, r, t, _has_free_edge(plates, long=~along_a)), k_shear(d, r, t))
    slenderness = [np.sqrt(plates.yield_stress / (each * sigma_e)) for each in k]
    c = (
        c_axial(slenderness[0], curvature.single_field),
        c_tangential(slenderness[1], curvature.single_field),
        c_shear(slenderness[2]),
    )
    axial = np.where(along_a, stresses.sigma_x, stresses.sigma_y)
    tangential = np.where(along_a, stresses.sigma_y, stresses.sigma_x)
    loads = [np.clip(each, 0, _HIGHEST_STRESS) for each in (axial, tangential, SQRT3 * abs(stresses.tau))]
    safety_factor = profile.safety_factor if plates.safety_factor is None else plates.safety_factor
    x, y, z = (
        load * safety_factor / (each * plates.yield_stress) for load, each in zip(loads, c, strict=True)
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
