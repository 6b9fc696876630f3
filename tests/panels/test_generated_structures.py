"""The generator of freely meshed structures, and the scoring: what the figures of recognition rest on."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import KDTree

from support.structures import FAMILIES, structure
from support.structures.drawing import Drawing, Profile
from support.structures.outlines import X, Y, Z, box, first_hit, level, oval, rounded
from support.truth import report, score_structure

pytestmark = pytest.mark.usefixtures("gmsh")
TEE = Profile("T", 250, 10, 100, 14)


@pytest.fixture(scope="module")
def field():
    """Three strakes of 2400 x 800 between two tees, held all round; the first has a hole of 300."""
    from support.structures.building import build

    drawing = Drawing(size=200)
    drawing.cuts += [(X, 0), (X, 2400), (Y, 0), (Y, 2400)]
    plate = drawing.plate("DECK", level(0), box(0j, 2400 + 2400j), 12, [oval(1200 + 400j, 300, 300)])
    drawing.panels(plate, (Y, 800 * np.arange(4)))
    for y in (800, 1600):
        drawing.longitudinal("LONGS", y * Y, Z, (0, 2400), TEE, 12, 800)
    return build(drawing, np.random.default_rng(0))


def test_true_panels_have_the_areas_that_were_drawn(field):
    model = field.model
    areas = [
        model.geometry.area[np.isin(model.shells.ids, each["elements"])].sum()
        for each in field.truth["panels"]
    ]
    assert areas == pytest.approx([2400 * 800 - np.pi * 150**2, 2400 * 800, 2400 * 800], rel=2e-3)
    assert np.ptp(field.to_drawing(model.nodes.xyz), axis=0) == pytest.approx([2400, 2400, 0], abs=0.05)


def test_a_ray_ends_on_the_arc_of_a_rounded_corner():
    room = rounded(box(1000 + 1000j, 5000 + 5000j), 500)
    assert first_hit(0j, 1 + 1j, [room]) == pytest.approx((1500 - 500 / np.sqrt(2)) * (1 + 1j))
    assert first_hit(3000j, 1, [room]) == pytest.approx(1000 + 3000j)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({}, None),
        ({"length": (2000, 2400)}, None),
        ({"length": 2200}, "length"),
        ({"profile": ["L", 250, 10, 100, 14]}, "profile"),
        ({"profile": ["T", 250, 11, 100, 14]}, "profile"),
        ({"ends": "sniped"}, "ends"),
        ({"spacing": 700}, "spacing"),
    ],
)
def test_the_score_tells_what_is_wrong_with_a_span(field, change, fault):
    first, second = field.truth["spans"]
    scored = score_structure(replace(field, truth=field.truth | {"spans": [first | change, second]}))
    assert [miss.fault for miss in scored.misses] == [fault] * bool(fault)
    assert (scored.panels_exact, scored.spans_right) == (3, 1 if fault else 2)


def test_a_panel_is_exact_only_to_the_element(field):
    first, second, third = field.truth["panels"]
    stray, *rest = first["elements"]
    panels = [first | {"elements": rest}, second | {"elements": [*second["elements"], stray]}, third]
    scored = score_structure(replace(field, truth=field.truth | {"panels": panels}))
    assert [miss.fault for miss in scored.misses] == ["joined to more", "divided"]
    assert "panels exact 1 of 3" in report(scored)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_structure_is_one_conforming_mesh_whose_true_members_are_apart(family):
    made = structure(family, 3)
    assert not KDTree(made.model.nodes.xyz).query_pairs(0.5)
    members = [set(each["elements"]) for each in made.truth["panels"] + made.truth["spans"]]
    assert len(members) > 50
    assert all(a.isdisjoint(b) for a, b in combinations(members, 2))


def test_a_seed_gives_the_same_structure_again():
    first, again, other = (structure("hatch_deck", seed) for seed in (3, 3, 4))
    assert np.array_equal(first.model.nodes.xyz, again.model.nodes.xyz)
    assert first.truth == again.truth != other.truth
