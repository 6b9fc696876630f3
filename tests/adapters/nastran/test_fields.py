"""Columns of many cards at once. Expected values are those written into the cards."""

from pathlib import Path

import numpy as np
import pytest

from fepost_adapters.nastran.syntax import cards as card_syntax
from fepost_adapters.nastran.syntax.source import Text

MOST_FIELDS = 20


def written(fields, width, random):
    """A card of this field width; 0 stands for free format."""
    per_line, align = (4 if width == 16 else 8), random.choice(["<", ">"])
    lines = []
    for at in range(0, len(fields), per_line):
        head = ("" if at else "CARD") + ("*" if width == 16 else "+" if at else "")
        texts = [str(value or "") for value in fields[at : at + per_line]]
        fixed = f"{head:8}" + "".join(f"{text:{align}{width or 8}}" for text in texts)
        lines.append(fixed.rstrip() if width else ",".join([head, *texts]))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("widths", [[8], [16], [0], [8, 16, 0]])
@pytest.mark.parametrize("lengths", [[6], [16], [3, 8, 11, MOST_FIELDS]])
@pytest.mark.parametrize("block_rows", [13, 1000])
def test_fields_of_uneven_cards_in_any_order(monkeypatch, widths, lengths, block_rows):
    monkeypatch.setattr(card_syntax, "_BLOCK_ROWS", block_rows)
    random = np.random.default_rng(0)
    # Zero is a blank, and most fields repeat those of the card above.
    values = np.repeat(random.choice([0, 0, 5, 120, 87654321], (8, MOST_FIELDS)), 5, axis=0)
    values[:, 0] = np.arange(len(values)) + 1
    deck = ""
    for row in values:
        length = random.choice(lengths)
        row[length:] = 0
        deck += written(row[:length].tolist(), random.choice(widths), random)
    text = Text()
    text.add(deck.encode(), 0, len(deck), Path("cards.bdf"), 1)
    cards = card_syntax.Bulk(text, ()).cards("CARD")
    for field in [*range(MOST_FIELDS), *reversed(range(MOST_FIELDS)), *random.permutation(MOST_FIELDS)]:
        np.testing.assert_array_equal(cards.integers(field, 0), values[:, field])
    rows, fields = cards.spread(2)
    np.testing.assert_array_equal(np.bincount(rows, fields.integers(0, 0), len(values)), values[:, 2:].sum(1))
