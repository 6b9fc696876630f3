"""The adapter that joins an Abaqus deck and its results."""

from collections.abc import Sequence
from pathlib import Path

from fepost.model import Model
from fepost.model.files import siblings
from fepost_adapters.abaqus import results as result_files
from fepost_adapters.abaqus.deck import read_deck
from fepost_adapters.abaqus.results.odb import is_odb, refuse_odb
from fepost_adapters.keyword.cards import is_keyword_deck, refuse_results_as_deck
from fepost_adapters.keyword.dialect import dialect_of, with_guess
from fepost_adapters.keyword.load_cards import LOAD_CARDS


class AbaqusAdapter:
    """Reads an Abaqus .inp deck with an .odb export, field reports, a .fil or a .dat."""

    name = "Abaqus"
    deck_suffixes = (".inp",)
    load_cards = LOAD_CARDS

    def confidence(self, deck: Path, results: Sequence[Path]) -> int:
        """Whether the deck is Abaqus's: 3 by results or parts, 2 by keywords; else CalculiX may guess."""
        if is_odb(deck) or not is_keyword_deck(deck):
            # A result file in the deck's place is claimed, so that `read` can say what is wrong.
            return 3 if result_files.is_abaqus_result(deck) else 0
        if any(map(result_files.is_abaqus_result, results or self.find_results(deck))):
            return 3
        dialect = dialect_of(deck)
        if dialect.has_parts:
            return 3
        has_odb = not results and any(map(is_odb, siblings(deck, (".odb",))))
        return 2 if dialect.is_abaqus or has_odb else 0

    def find_results(self, deck: Path) -> list[Path]:
        """The result files beside the deck."""
        return [] if is_odb(deck) else result_files.find_results(deck)

    def read(self, deck: Path, results: Sequence[Path]) -> Model:
        """The model in the file's own units, with a load case for each static result that has stresses."""
        for path in filter(is_odb, (deck, *results)):
            refuse_odb(path)
        refuse_results_as_deck(deck, result_files.is_abaqus_result, "an Abaqus")
        data = read_deck(deck)
        if results:
            return result_files.attach_results(data, results)
        return data.model if data.has_assembly or dialect_of(deck).is_abaqus else with_guess(data.model)
