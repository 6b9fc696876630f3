"""F_long in a proposal, on plates in uniform compression along their length.

Expected values come from buckling case 1 of UR S35, Sec.5, written out below for single numbers.
"""

from itertools import count, pairwise
from math import pi, sqrt

import pytest

import fepost
from fepost.model import Section, Wall
from support.three_panels import across, three_panels

pytestmark = pytest.mark.quick
FLAT_BAR = Section.of_walls(Wall(150, 0, 300, 25))
TEE = Section.of_walls(Wall(200, 0, 400, 18), Wall(410, 0, 20, 150))
THIN_TEE = Section.of_walls(Wall(200, 0, 400, 12), Wall(410, 0, 20, 150))


def bare(t):
    return 1.0


def flat_bar(t):
    return 1 + 0.1 * min(25 / t, 1) ** 3


def tee(t):
    return 1 + 0.3 * min(18 / t, 1) ** 3


def thin_tee(t):
    return 1 + 0.3 * min(12 / t, 1) ** 3


def rigid(t):
    return 1.4


def passes(sigma, b, t, f_long):
    """At AC-1, which allows an eta of 0.8."""
    euler = pi**2 * 206000 / (12 * (1 - 0.3**2)) * (t / b) ** 2
    slenderness = sqrt(315 / (4 * f_long * euler))
    reduction = min(1.13 * (1 / slenderness - 0.22 / slenderness**2), 1)
    return sigma / (reduction * 315) <= 0.8


def least_thickness(sigma, one, other):
    return next(t for t in count(12.5, 0.5) if passes(sigma, 1600, t, (one(t) + other(t)) / 2))


@pytest.fixture
def sized(tmp_path):
    def panels(sigma, near, far, rigid_groups=()):
        blocks = [f'[[assign]]\ngroup = "{name}"\nrigid_edge = true' for name in rigid_groups]
        (tmp_path / "job.toml").write_text("\n".join(["# A job.", *blocks]))
        model = three_panels(near, far, b=1600, t=12, sigma_x=sigma)
        return fepost.check(model, job=tmp_path / "job.toml").panels

    return panels


@pytest.mark.parametrize(
    ("near", "far", "rigid_groups", "edges"),
    [
        ([FLAT_BAR], FLAT_BAR, [], (bare, flat_bar, flat_bar, bare)),
        ([FLAT_BAR], FLAT_BAR, ["near"], (bare, rigid, flat_bar, bare)),
        ([FLAT_BAR], FLAT_BAR, ["near", "far"], (bare, rigid, rigid, bare)),
        ([FLAT_BAR], TEE, [], (bare, flat_bar, tee, bare)),
        ([THIN_TEE], THIN_TEE, [], (bare, thin_tee, thin_tee, bare)),
        ([FLAT_BAR, TEE], TEE, [], (flat_bar, tee, bare)),
        ([TEE, FLAT_BAR], TEE, [], (flat_bar, tee, bare)),
    ],
    ids=["none rigid", "one rigid", "two rigid", "unlike edges", "thin webs", "flat, tee", "tee, flat"],
)
def test_the_thickness_counts_each_edge_as_it_will_be(sized, near, far, rigid_groups, edges):
    expected = [least_thickness(150, *pair) for pair in pairwise(edges)]
    assert across(sized(150, near, far, rigid_groups), "t_required") == expected


@pytest.mark.parametrize(("sigma", "outcome"), [(177, "pass"), (185, "fail")])
def test_a_stiffener_added_between_rigid_edges_restrains_as_a_stiffener(sized, sigma, outcome):
    assert passes(sigma, 800, 12, rigid(12))
    assert passes(sigma, 800, 12, flat_bar(12)) == (outcome == "pass")
    assert not passes(sigma, 800, 12, bare(12))
    assert across(sized(sigma, [FLAT_BAR], FLAT_BAR, ["near", "far"]), "halved")[1] == outcome
