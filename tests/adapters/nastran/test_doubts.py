import pytest

from fepost.model import InputError, read_model
from fepost_adapters.nastran.deck import read_deck


@pytest.mark.parametrize("card", ["CWHAT", "PLOADQ"])
def test_an_unknown_card_that_may_be_an_element_or_a_pressure_is_refused(tmp_path, card):
    deck = tmp_path / "odd.bdf"
    deck.write_text(f"BEGIN BULK\nGRID,1,,0.,0.,0.\n{card},1,1\nENDDATA\n")
    with pytest.raises(InputError, match=f"line 3.*{card}"):
        read_model(deck)


@pytest.mark.parametrize("ends_among_loads", [False, True])
def test_without_enddata_the_pressure_is_unknown_only_if_loads_may_be_lost(tmp_path, ends_among_loads):
    load, mesh = "PLOAD2,1,0.1,1\n", "MAT1,1,206000.,,0.3\nPSHELL,1,1,10.\nCTRIA3,1,1,1,2,3\n"
    mesh += "GRID,1,,0.,0.,0.\nGRID,2,,9.,0.,0.\nGRID,3,,0.,9.,0.\n"
    deck = tmp_path / "open.bdf"
    deck.write_text(
        "SOL 101\nCEND\nLOAD=1\nBEGIN BULK\n" + (mesh + load if ends_among_loads else load + mesh)
    )
    pressure = read_deck(deck, must_end=True).subcases[1].pressure()
    assert pressure == pytest.approx([float("nan") if ends_among_loads else 0.1], nan_ok=True)
