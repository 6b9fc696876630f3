"""The adapter that joins an Abaqus deck and its results."""

from collections.abc import Sequence
from pathlib import Path

from fepost.model import InputError, Model
from fepost.model.files import read_head, siblings
from fepost_adapters.abaqus import results as result_files
from fepost_adapters.abaqus.deck import read_deck
from fepost_adapters.keyword.cards import is_keyword_deck
from fepost_adapters.keyword.dialect import dialect_of, with_guess


def _is_odb(path: Path) -> bool:
    return read_head(path, 6) == b"HKSRD0"


class AbaqusAdapter:
    """Reads an Abaqus .inp deck with an .odb export, field reports, a .fil or a .dat."""

    name = "Abaqus"

    def confidence(self, deck: Path, results: Sequence[Path]) -> int:
        """3 with Abaqus results or with parts, 2 with keywords that only Abaqus has.

        A flat deck with neither is left to CalculiX, which says that it guessed.
        """
        if _is_odb(deck) or not is_keyword_deck(deck):
            # A result file in the deck's place is claimed, so that `read` can say what is wrong.
            return 3 if self._is_result(deck) else 0
        if any(map(self._is_result, results or self.find_results(deck))):
            return 3
        dialect = dialect_of(deck)
        if dialect.has_parts:
            return 3
        has_odb = not results and any(map(_is_odb, siblings(deck, (".odb",))))
        return 2 if dialect.is_abaqus or has_odb else 0

    def find_results(self, deck: Path) -> list[Path]:
        """The result files beside the deck."""
        return [] if _is_odb(deck) else result_files.find_results(deck)

    def read(self, deck: Path, results: Sequence[Path]) -> Model:
        """The model in the file's own units, with a load case for each static result that has stresses."""
        for path in filter(_is_odb, (deck, *results)):
            result_files.refuse_odb(path)
        if not is_keyword_deck(deck) and self._is_result(deck):
            raise InputError(
                "this is an Abaqus result file, which holds no thicknesses, materials or loads",
                file=deck,
                remedy="Give the .inp deck first, then its results.",
            )
        data = read_deck(deck)
        if results:
            return result_files.attach_results(data, results)
        return data.model if data.has_assembly or dialect_of(deck).is_abaqus else with_guess(data.model)

    @staticmethod
    def _is_result(path: Path) -> bool:
        return _is_odb(path) or result_files.is_abaqus_result(path)
