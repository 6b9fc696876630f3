"""The torsional properties of pillars, against thin-wall theory."""

import numpy as np
import pytest

from fepost.rules.common.pillar_sections import section_properties
from fepost.rules.shapes import Pillars
from fepost.rules.shapes import PillarSection as Section


def thin_wall(points, walls):
    """Shear centre from the centroid, and warping constant, by sectorial coordinates (Vlasov).

    The section is symmetric about y = 0. Each wall starts at a point that an earlier one reached.
    """
    y, z = np.array(points, float).T
    omega, weights = np.zeros(len(y)), np.zeros((len(y), len(y)))
    for i, j, t in walls:
        omega[j] = omega[i] + y[i] * z[j] - y[j] * z[i]
        weights[np.ix_([i, j], [i, j])] += (
            t * np.hypot(y[j] - y[i], z[j] - z[i]) * np.array([[2, 1], [1, 2]]) / 6
        )
    pole = -(omega @ weights @ y) / (y @ weights @ y)
    omega += pole * y
    omega -= (weights @ omega).sum() / weights.sum()
    return abs(pole - (weights @ z).sum() / weights.sum()), omega @ weights @ omega


@pytest.mark.parametrize(
    ("section", "points", "walls"),
    [
        (
            Section.CHANNEL,
            [(-100, 300), (-100, 0), (100, 0), (100, 300)],
            [(0, 1, 0.01), (1, 2, 0.02), (2, 3, 0.01)],
        ),
        (
            Section.LIPPED_I,
            [
                (0, 0),
                (100, 0),
                (-100, 0),
                (0, 300),
                (75, 300),
                (-75, 300),
                (100, 30),
                (100, -30),
                (-100, 30),
                (-100, -30),
            ],
            [(0, 1, 0.02), (0, 2, 0.02), (0, 3, 0.01), (3, 4, 0.03), (3, 5, 0.03)]
            + [(start, end, 0.015) for start, end in ((1, 6), (1, 7), (2, 8), (2, 9))],
        ),
    ],
)
def test_torsional_properties_against_thin_wall_theory(section, points, walls):
    thin = {"depth": 300, "breadth": 200, "lip": 60, "plain_breadth": 150}
    thin |= {"tw": 0.01, "tf": 0.02, "plain_tf": 0.03, "lip_thickness": 0.015}
    found = section_properties(Pillars(section=section, length=4000, yield_stress=235, **thin))
    assert (found.shear_centre[0], found.warping_constant[0]) == pytest.approx(
        thin_wall(points, walls), rel=1e-3
    )
