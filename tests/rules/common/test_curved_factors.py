"""K and C of curved plates."""

import numpy as np
import pytest

from fepost.rules.common import curved


@pytest.mark.parametrize(
    ("d", "axial", "held", "free", "shear"),
    [  # By hand for r = 1000 and t = 10, where q = d/10000.
        (1000, 67.6667, 11.34005, 6.097, 26.42537),
        (10000, 5340, 100.59858, 60.00997, 818.5526),
        (100000, 400000, 3002.25, 3000.291, 28000),
    ],
)
def test_buckling_factors(d, axial, held, free, shear):
    sizes = np.array([[d], [1000.0], [10.0]])
    found = (
        curved.k_axial(*sizes),
        curved.k_tangential(*sizes, False),
        curved.k_tangential(*sizes, True),
        curved.k_shear(*sizes) / np.sqrt(3),
    )
    assert np.ravel(found) == pytest.approx([axial, held, free, shear], rel=1e-5)


def test_reduction_factors():
    # By hand, on each branch.
    slenderness = np.array([0.2, 0.8, 1.25, 2.0])
    assert curved.c_axial(slenderness, False) == pytest.approx([1, 0.4866, 0.1536, 0.05])
    assert curved.c_axial(slenderness, True) == pytest.approx([1, 1, 0.416, 0.1625])
    assert curved.c_tangential(slenderness, False) == pytest.approx([1, 0.7252, 0.416, 0.1625])
    assert curved.c_tangential(slenderness, True) == pytest.approx([1, 1, 0.512, 0.2])
