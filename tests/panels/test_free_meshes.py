"""What is found with no job in freely meshed ship structure. The truth comes from the geometry."""

import pytest

from support.structures import FAMILIES, structure
from support.truth import AREA_ASSESSED, PANELS_EXACT, SPANS_RIGHT, report, score, score_structure, ship


def assert_meets_the_targets(scored, text):
    assert scored.panels_exact >= PANELS_EXACT * scored.panels, text
    assert scored.spans_right >= SPANS_RIGHT * scored.spans, text
    assert scored.area_assessed >= AREA_ASSESSED, text


@pytest.mark.parametrize("name", ["webframe", "craft"])
def test_a_solved_ship_model_is_found_as_it_was_drawn(corpus, name):
    if not (corpus.parent / "faults" / "ships").is_dir():
        pytest.skip("there are no ship models beside FEPOST_CORPUS")
    scored = score(*ship(name, corpus))
    assert_meets_the_targets(scored, report(scored))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("family", FAMILIES)
def test_a_sound_structure_is_found_as_it_was_drawn_and_passes(gmsh, family, seed):
    made = structure(family, seed)
    scored = score_structure(made)
    text = report(scored, to_drawing=made.to_drawing)
    assert_meets_the_targets(scored, text)
    assert not scored.failures, text
    assert not scored.unsettled, text


def test_a_floor_ends_a_span_though_the_mesh_crosses_its_slot_aslant(gmsh):
    """In this inner bottom the only edge across each slot meets the longitudinal 225 mm from the floor."""
    scored = score_structure(structure("double_bottom", 18))
    assert not [miss for miss in scored.misses if miss.group == "INNER_BOTTOM_LONGS"], report(scored)


@pytest.mark.parametrize("seed", [14, 15])
def test_the_two_tips_at_a_scallop_fence_no_panel_in(gmsh, seed):
    """No edge leads across one scallop in these bottoms, and the way from one tip overshoots the other."""
    scored = score_structure(structure("double_bottom", seed))
    assert not scored.misses, report(scored)


def test_a_bar_is_found_though_brackets_cover_two_thirds_of_it(gmsh):
    scored = score_structure(structure("double_bottom", 8))
    assert not scored.misses, report(scored)
    assert not scored.unsettled, report(scored)


def test_a_deep_web_ends_spans_beside_a_slot(gmsh):
    """The face plate is a beam, so one panel has an open top, which dips to the slot's height."""
    scored = score_structure(structure("fine_zone", 11))
    assert not scored.misses, report(scored)


def test_a_panel_with_a_manhole_and_a_tall_slot_is_assessed(gmsh):
    scored = score_structure(structure("fine_zone", 8))
    assert not scored.unsettled, report(scored)


@pytest.mark.parametrize("seed", [41, 48])
def test_bars_and_brackets_that_ring_one_bay_of_several_are_found(gmsh, seed):
    """All lie in one plane. In 41 a tight floor makes the root of its bar run on over the longitudinals."""
    scored = score_structure(structure("double_bottom", seed))
    assert not scored.misses, report(scored)


@pytest.mark.parametrize(("family", "seed"), [("double_bottom", 43), ("fine_zone", 9)])
def test_a_flange_is_parted_at_the_floor_though_the_mesh_of_its_web_is_not(gmsh, family, seed):
    """An edge of the web straddles the floor: at the top in the first, at the root in the second."""
    scored = score_structure(structure(family, seed))
    assert not scored.misses, report(scored)
