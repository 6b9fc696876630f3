"""The buckling factors K and reduction factors C of cylindrically curved plates. Both are dimensionless.

`d` is the side along the cylinder's axis, `r` the radius and `t` the net thickness, all in mm.
`slenderness` is lambda = sqrt(R_eH/(K sigma_E)), with d in place of b in sigma_E.
"""

import numpy as np

from fepost.rules.arrays import Bools, Floats
from fepost.rules.members import Plates
from fepost.rules.shapes import Curvature

FLATTEST = 2500.0  # r/t above which a plate is plane
_LEAST_K = 1e-9


def is_curved(plates: Plates, curvature: Curvature) -> Bools:
    """Where the table of curved plates applies (S35 Sec.5, 2.2.6): to no opening or free straight edge."""
    is_whole = (plates.opening_a == 0) & (plates.opening_b == 0)
    is_held = ~plates.has_free_edge(long=curvature.axis_along_a)
    return (curvature.radius <= FLATTEST * plates.t) & is_whole & is_held


def shape_parameter(d: Floats, r: Floats, t: Floats) -> Floats:
    """q, which selects the branch of each buckling factor (S35 Sec.5, 2.2.6)."""
    return d / r / np.sqrt(r / t)


def k_axial(d: Floats, r: Floats, t: Floats) -> Floats:
    """K for stress along the axis (S35 Sec.5, 2.2.6)."""
    q = shape_parameter(d, r, t)
    return np.where(q <= 0.5, 1 + 2 / 3 * d**2 / (r * t), np.maximum(0.267 * (3 - q), 0.4) * d**2 / (r * t))


def k_tangential(d: Floats, r: Floats, t: Floats, curved_edge_free: Bools) -> Floats:
    """K for stress around the axis (S35 Sec.5, 2.2.6)."""
    q = shape_parameter(d, r, t)
    held = np.where(
        q <= 1.63,
        d / np.sqrt(r * t) + 3 * (r * t) ** 0.175 / d**0.35,
        0.3 * (d / r) ** 2 + 2.25 * (r**2 / (d * t)) ** 2,
    )
    free = np.where(
        q <= 1,
        0.6 * d / np.sqrt(r * t) + np.sqrt(r * t) / d - 0.3 * r * t / d**2,
        0.3 * (d / r) ** 2 + 0.291 * (r**2 / (d * t)) ** 2,
    )
    # The formula for a free edge turns negative on a very short plate, which then counts as flat.
    return np.where(curved_edge_free, np.maximum(free, _LEAST_K), held)


def k_shear(d: Floats, r: Floats, t: Floats) -> Floats:
    """K for shear, with its factor sqrt(3) (S35 Sec.5, 2.2.6)."""
    short, long = np.sqrt(28.3 + 0.67 * d**3 / (r * t) ** 1.5), 0.28 * d**2 / (r * np.sqrt(r * t))
    return np.sqrt(3) * np.where(shape_parameter(d, r, t) <= 8.7, short, long)


def c_axial(slenderness: Floats, single_field: Bools) -> Floats:
    """C for stress along the axis (S35 Sec.5, 2.2.6)."""
    general = np.select(
        [slenderness <= 0.25, slenderness <= 1, slenderness <= 1.5],
        [1.0, 1.233 - 0.933 * slenderness, 0.3 / slenderness**3],
        0.2 / slenderness**2,
    )
    return np.minimum(np.where(single_field, 0.65 / slenderness**2, general), 1.0)


def c_shear(slenderness: Floats) -> Floats:
    """C for shear (S35 Sec.5, 2.2.6)."""
    return np.select(
        [slenderness <= 0.4, slenderness <= 1.2], [1.0, 1.274 - 0.686 * slenderness], 0.65 / slenderness**2
    )


def c_tangential(slenderness: Floats, single_field: Bools) -> Floats:
    """C for stress around the axis (S35 Sec.5, 2.2.6)."""
    return np.where(single_field, np.minimum(0.8 / slenderness**2, 1.0), c_shear(slenderness))
