"""The reduction factors of plane plates."""

import numpy as np

from fepost.rules.common import reduction_factors as curves


def test_curves_fall_without_a_jump():
    slenderness = np.arange(0.01, 8, 0.001)
    ones = np.ones_like(slenderness)
    for c in (
        curves.longitudinal(slenderness, ones),
        curves.transverse(slenderness, ones, 1.2 * ones, ones).reduction,
        curves.free_edge(slenderness, True),
        curves.free_edge(slenderness, False),
        curves.clamped(slenderness),
        curves.shear(slenderness),
    ):
        assert c[0] == 1
        assert np.all((np.diff(c) <= 1e-12) & (np.diff(c) > -0.002))
