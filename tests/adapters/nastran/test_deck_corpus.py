"""Real decks. The counts are those of the cards' names in the files, taken with grep."""

import numpy as np
import pytest

from fepost.model import InputError
from fepost_adapters.nastran import adapter
from fepost_adapters.nastran.deck import read_deck

DECKS = {
    "autodesk_solids/9zk6b5uuo.bdf": (117, 0, 0),
    "mixed_op2_h5/static_solid_shell_bar.bdf": (25, 12, 4),
    "msc_64bit/d173.bdf": (172, 257, 364),
    "msc_h5_buckling/buckling_solid_shell_bar.bdf": (25, 13, 5),
    "msc_panel_beams/modele_petite_zone.dat": (15, 8, 30),
    "msc_subcom/v10112.bdf": (4, 1, 0),
    "msc_tria6_no_header/coord_sys_new.bdf": (25, 8, 0),
    "msc_wing_skewed/dummy_wing_metallic.bdf": (2006, 1982, 0),
    "mystran_skewed_patch/skewed_patch.bdf": (81, 85, 0),
    "mystran_stiffened_panel/stiffened_panel.bdf": (357, 320, 80),
    "nx_aircraft_stiffened/freedlm.bdf": (3197, 3732, 762),
    "nx_pure_bending/model1_sim1-solution_1.dat": (1111, 1000, 0),
    "nx_sort2/cqrcc128a.bdf": (54, 7, 0),
    "nx_wingbox/wingbox_stitched_together-000.bdf": (2675, 2464, 0),
    "optistruct_plies/composite_plate_2022.fem": (122, 100, 0),
}


@pytest.mark.parametrize("name", DECKS)
def test_every_grid_and_element_is_read(corpus, name):
    path = corpus / "nastran" / name
    model = adapter.read(path, [])
    assert (len(model.nodes), len(model.shells), len(model.lines)) == DECKS[name]
    assert adapter.confidence(path, []) >= 2
    assert not any("not a known card" in fact.text for fact in model.facts)


def test_offset_tees_stand_on_the_plate(corpus):
    deck = read_deck(corpus / "nastran/mystran_stiffened_panel/stiffened_panel.bdf")
    lines = deck.model.lines
    web = deck.model.sections[lines.section[0]].walls[1]
    foot = lines.offset[:, 0] + (web.y - web.size_y / 2) * lines.y_axis
    # The webs start at the surface of the 10 mm plate; the deck rounds the offset to 0.1 mm.
    np.testing.assert_allclose(np.linalg.norm(foot, axis=1), 5, atol=0.05)
    np.testing.assert_allclose(deck.subcases[20].pressure(), 0.02)
    assert not deck.subcases[10].pressure().any()


@pytest.mark.parametrize("suffix", ["op2", "h5", "f06"])
def test_a_result_file_is_refused_as_the_deck(corpus, suffix):
    with pytest.raises(InputError, match="Give the deck"):
        adapter.read(corpus / f"nastran/mixed_op2_h5/static_solid_shell_bar.{suffix}", [])
