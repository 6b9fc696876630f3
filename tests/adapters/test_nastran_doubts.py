import pytest

from fepost.model import InputError, read_model
from fepost_samples import nastran_hold_files


def test_only_a_mystran_run_of_several_subcases_with_pressure_is_doubted(corpus):
    def is_doubted(deck, *results):
        return any("MYSTRAN" in text for text in read_model(deck, results).warnings)

    assert is_doubted(corpus / "nastran/mystran_stiffened_panel/stiffened_panel.bdf")
    assert not is_doubted(corpus / "nastran/nx_aircraft_stiffened/freedlm.bdf")
    assert not is_doubted(*nastran_hold_files())


@pytest.mark.parametrize("card", ["CWHAT", "PLOADQ"])
def test_an_unknown_card_that_may_be_an_element_or_a_pressure_is_refused(tmp_path, card):
    deck = tmp_path / "odd.bdf"
    deck.write_text(f"BEGIN BULK\nGRID,1,,0.,0.,0.\n{card},1,1\nENDDATA\n")
    with pytest.raises(InputError, match=f"line 3.*{card}"):
        read_model(deck)
