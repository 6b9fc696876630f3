"""Decks by other people. Counts are those listed with the samples; thicknesses are read off the decks."""

import pytest

from fepost.model import InputError, read_model
from fepost_adapters.calculix import adapter
from fepost_adapters.calculix.deck import read_deck

# Nodes, shells, line elements, thicknesses, and the pressures of the first step.
DECKS = {
    "adapy_u1_beam/u1general.inp": (11, 0, 10, set(), set()),
    "ccx_shell1/shell1.inp": (21, 4, 0, {0.02, 0.025}, {0, -0.1}),
    "ccx_shell3/shell3.inp": (21, 4, 0, {0.02}, {0, -0.1}),
    "ccx_shellbeam/shellbeam.inp": (15, 2, 1, {0.05}, {0, 0.01}),
    "cgx_l_plate/solve.inp": (511, 150, 0, {1}, {0}),
    "cgx_shear_centre/II.inp": (4669, 1440, 0, {2}, {0}),
    "freecad_beso_plate/Plane_mesh.inp": (3131, 3000, 0, {1}, {0}),
    "freecad_cantilever/ccx_cantilever_ele_quad4.inp": (27, 16, 0, {1000}, {0}),
    "freecad_cantilever/ccx_cantilever_ele_tria3.inp": (546, 968, 0, {1000}, {0}),
    "freecad_square_pipe/square_pipe_end_twisted_edgeforces.inp": (1664, 808, 0, {15}, {0}),
    "prepomax_s4/force_cquad4.inp": (4, 1, 0, {1}, {0}),
}


@pytest.mark.parametrize("name", DECKS)
def test_deck(corpus, name):
    path = corpus / "calculix" / name
    deck = read_deck(path)
    model = deck.model
    counts = len(model.nodes), len(model.shells), len(model.lines)
    assert (*counts, set(model.shells.thickness.round(9)), set(deck.steps[0].pressure())) == DECKS[name]
    assert not model.warnings
    assert adapter.confidence(path, []) == 3


def test_included_files_are_listed_once_after_the_deck(corpus):
    files = [path.name for path in read_deck(corpus / "calculix/cgx_l_plate/solve.inp").model.files]
    assert (files[0], len(files), files[-1]) == ("solve.inp", 10, "pressure.inc")


@pytest.mark.parametrize(
    "name", ["adapy_i_beam/static_shell_cantilever_calculix.frd", "ccx_shell1/shell1.dat"]
)
def test_a_result_in_place_of_the_deck(corpus, name):
    with pytest.raises(InputError, match=r"Give the \.inp deck first"):
        read_model(corpus / "calculix" / name)


def test_no_abaqus_deck_is_claimed(corpus):
    confidence = {path: adapter.confidence(path, []) for path in (corpus / "abaqus").glob("*/*.inp")}
    assert max(confidence.values()) == 1
    assert confidence[corpus / "abaqus/girder_offset/Job-1.inp"] == 0
