"""The adapter that joins a Nastran deck and its results."""

import re
from collections.abc import Sequence
from pathlib import Path

from fepost.model import InputError, Model
from fepost.model.files import read_head
from fepost_adapters.nastran import results as result_files
from fepost_adapters.nastran.deck import read_deck

# Pre-processors may write long lists of names before the first card.
_HEAD_BYTES = (1 << 16, 1 << 24)
_SECTION = re.compile(rb"^[ \t]*(?:CEND|BEGIN[ \t]+BULK)[ \t]*(?:\$|$)", re.I | re.M)
_CARD = re.compile(
    rb"^(?:(?:GRID|CQUAD[48R]|CTRIA[36R]|CBAR|CBEAM|CROD|PSHELL|MAT1|CORD2[RCS])\*?[ \t,]+\d"
    rb"|INCLUDE[ \t]+\S|SOL[ \t]+\d+\b)",
    re.I | re.M,
)
_PRINTED_OUTPUT = re.compile(rb"^[10] .*\bPAGE +\d+ *$|E C H O|^ MYSTRAN Version", re.M)
_LOAD_CARDS = re.compile(
    rb"^[ \t]*(?:SPC[DR]?\b|TEMP|DEFORM|FORCE[12]?\*?[ \t,]+\d|MOMENT|LOAD|GRAV|ACCEL|RFORCE|SUBSEQ).*"
    rb"(?:\n(?:[+*,]| {8}).*)*+",
    re.I | re.M,
)
_KEYWORD_DECK = re.compile(rb"\A\s*\*")


class NastranAdapter:
    """Reads a Nastran deck with its OP2 or HDF5 results."""

    name = "Nastran"
    deck_suffixes = (".bdf", ".dat", ".nas", ".fem")
    load_cards = _LOAD_CARDS
    find_results = staticmethod(result_files.find_results)

    def confidence(self, deck: Path, results: Sequence[Path]) -> int:
        """Whether the deck is Nastran's: 3 with CEND or BEGIN BULK, 2 for bulk data cards alone."""
        # A result file in the deck's place is claimed, so that `read` can say what is wrong.
        if result_files.is_nastran_result(deck):
            return 3
        for size in _HEAD_BYTES:
            head = read_head(deck, size, text=True)
            if _KEYWORD_DECK.match(head):
                return 0
            if _SECTION.search(head):
                return 3
            if _CARD.search(head):
                return 2
            if b"$" not in head:
                break
        return 0

    def read(self, deck: Path, results: Sequence[Path]) -> Model:
        """The model in the file's own units, with a load case for each static subcase that has stresses."""
        if result_files.is_nastran_result(deck) or _is_printed_output(deck):
            raise InputError(
                "this is a Nastran result file, not a deck",
                file=deck,
                remedy="Give the deck (.bdf, .dat or .nas) first, then its .op2 or .h5 results.",
            )
        data = read_deck(deck, must_end=bool(results))
        return result_files.attach_results(data, results) if results else data.model


def _is_printed_output(path: Path) -> bool:
    lines = read_head(path, text=True).split(b"\n")
    return any(_PRINTED_OUTPUT.search(line) for line in lines if b"$" not in line)
