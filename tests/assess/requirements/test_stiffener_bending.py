"""Stiffeners under pressure alone, against beam theory by hand."""

import pytest

from fepost.model import Section, Wall
from support.meshes import with_case
from support.requirements import against, checked, entry, stiffened_deck

pytestmark = pytest.mark.usefixtures("no_picture")
JOB = 'yield = 235\n[[assign]]\nall = true\nends = "continuous"'
# A flat bar 120 x 10 on plating 700 x 14, over 2400.
CENTROID = (9800 * 7 + 1200 * 74) / 11000
INERTIA = 9800 * (14**2 / 12 + (CENTROID - 7) ** 2) + 1200 * (120**2 / 12 + (74 - CENTROID) ** 2)
STRESS_PER_PRESSURE = 700 * 2400**2 / 12 * (134 - CENTROID) / INERTIA


@pytest.mark.parametrize(("rules", "limit"), [("kr-hslc", 180), ("hatch-s21", 0.8 * 235)])
def test_a_stiffener_that_the_pressure_overstresses_does_not_pass(tmp_path, rules, limit):
    deck = stiffened_deck(section=Section.of_walls(Wall(60, 0, 120, 10))).model()
    for share, state in ((0.98, "checked"), (1.02, "open")):
        model = with_case(deck, [-5, 0, 0, 0, 0, 0], pressure=share * limit / STRESS_PER_PRESSURE)
        result = checked(model, tmp_path, JOB, rules=rules)
        found = entry(result, "stress:stiffener-bending")
        assert (found.state, result.verdict == "pass") == (state, share < 1)
        assert f"{share:.3f} times" in found.text


def test_a_short_stiffener_is_limited_by_its_shear(tmp_path):
    """The force is 700 (1000 - 350)/2 times the pressure, on a web of 300 x 5."""
    deck = stiffened_deck(section=Section.of_walls(Wall(150, 0, 300, 5), Wall(306, 0, 12, 120))).model()
    model = with_case(deck, [-5, 0, 0, 0, 0, 0], pressure=1.1 * 90 * 1500 / (700 * 325))
    result = checked(model, tmp_path, f"{JOB}\nspan = 1000", rules="kr-hslc")
    assert against(result)["stress:stiffener-bending"] == "open"
    assert "1.100 times" in entry(result, "stress:stiffener-bending").text
