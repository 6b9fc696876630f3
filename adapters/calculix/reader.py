"""The adapter that joins a CalculiX deck and its results."""

from collections.abc import Sequence
from pathlib import Path

from fepost.model import Model
from fepost_adapters.calculix import results as result_files
from fepost_adapters.calculix.deck import read_deck
from fepost_adapters.keyword.cards import is_keyword_deck, refuse_results_as_deck
from fepost_adapters.keyword.dialect import dialect_of, with_guess
from fepost_adapters.keyword.load_cards import LOAD_CARDS


class CalculixAdapter:
    """Reads a CalculiX .inp deck with its .dat or .frd results."""

    name = "CalculiX"
    deck_suffixes = (".inp",)
    load_cards = LOAD_CARDS
    find_results = staticmethod(result_files.find_results)

    def confidence(self, deck: Path, results: Sequence[Path]) -> int:
        """Whether the deck is CalculiX's: 3 by its results, 2 by its keywords, 1 for any flat deck."""
        if not is_keyword_deck(deck):
            # A result file in the deck's place is claimed, so that `read` can say what is wrong.
            return 3 if result_files.is_calculix_result(deck) else 0
        dialect = dialect_of(deck)
        if dialect.has_parts:
            return 0
        if any(map(result_files.is_calculix_result, results or self.find_results(deck))):
            return 3
        return 2 if dialect.is_calculix else 1

    def read(self, deck: Path, results: Sequence[Path]) -> Model:
        """The model in the file's own units, with a load case for each static step that has stresses."""
        refuse_results_as_deck(deck, result_files.is_calculix_result, "a CalculiX")
        data = read_deck(deck)
        if results:
            return result_files.attach_results(data, results)
        return data.model if dialect_of(deck).is_calculix else with_guess(data.model)
