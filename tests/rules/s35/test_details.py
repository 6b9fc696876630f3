"""BKI's limits on web stiffeners and tripping brackets, against values worked by hand in the book's units."""

import numpy as np
import pytest

from fepost.rules.s35 import details

pytestmark = pytest.mark.quick


def test_inertia_along_a_web():
    """0.72 x 2.4^2 x 100 cm2/0.78 = 531.7 cm4."""
    assert details.inertia_along_web(2400, 10000, 0.78**-0.5) == pytest.approx(531.7e4, rel=1e-4)


def test_inertia_across_a_web():
    """1.14e-5 x 2 x 800^2 x 12 x (6.25 - 0.8) x 315/235 = 1279.2 cm4. A stub needs none."""
    assert details.inertia_across_web(2000, 800, 12, 315) == pytest.approx(1279.2e4, rel=1e-4)
    assert details.inertia_across_web(500, 800, 12, 315) == 0


def test_gap_between_tripping_brackets():
    """0.022 x 400 x sqrt(80/(80 + 240/3) x 235/315) = 5.375 m, and half as much again on one side."""
    gap = details.tripping_bracket_gap(400, 8000, 24000, 315, is_symmetric=np.array([True, False]))
    assert gap == pytest.approx([5374.6, 8061.9], rel=1e-4)


def test_a_bare_tripping_bracket_has_an_edge_of_75_thicknesses():
    assert details.unstiffened_tripping_bracket_thickness(900) == 12


def test_a_hatch_girder_needs_its_flange_beyond_three_metres():
    assert details.hatch_girder_flange_breadth(800, np.array([3000, 3001])).tolist() == [0, 320]
