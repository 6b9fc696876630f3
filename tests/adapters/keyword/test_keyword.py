"""The keyword syntax. Expected values are those written into each deck."""

import gzip

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.model import InputError
from fepost_adapters.keyword import cards as cards_module
from fepost_adapters.keyword import sets as sets_module
from fepost_adapters.keyword.cards import Card, Chunk, read_cards
from fepost_adapters.keyword.sets import Sets
from fepost_adapters.keyword.table import Table

pytestmark = pytest.mark.quick


def cards_of(folder, text, **files):
    for name, content in {"main": text, **files}.items():
        (folder / f"{name}.inp").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_cards(folder / "main.inp", deck_folder_first=True)[0]


def card_of(text, keyword="NODE", **parameters):
    return Card(
        keyword, f"*{keyword}", parameters, "deck", 1, chunks=[Chunk("deck", 2, text.encode() + b"\n")]
    )


def test_keyword_lines_ignore_case_and_blanks_but_keep_the_spelling_of_names(tmp_path):
    (card,) = cards_of(
        tmp_path, '  *Shell  section , el set = "Deck, aft" ,\n Nodal Thickness, offset=.5\n1,\n'
    )
    assert (card.keyword, card.title) == ("SHELLSECTION", "*SHELL SECTION")
    assert card.parameters == {"ELSET": "Deck, aft", "NODALTHICKNESS": "", "OFFSET": ".5"}
    assert [(row.line, row.fields) for row in card.rows()] == [(3, ("1",))]


def test_a_trailing_comma_does_not_swallow_a_data_line(tmp_path):
    (card,) = cards_of(tmp_path, "*DLOAD,\nDeck,P,1")
    assert card.first_row().fields == ("DECK", "P", "1")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gbk"])
def test_encodings_and_windows_line_ends(tmp_path, encoding):
    (card,) = cards_of(tmp_path, "** 甲板\r\n*NODE\r\n1,2\r\n** 甲板\r\n3,4\r\n".encode(encoding))
    table = Table(card)
    assert table.integers(table.columns(0, 2)).tolist() == [[1, 2], [3, 4]]


def test_an_include_can_continue_a_card_and_errors_name_its_file_and_line(tmp_path):
    (card,) = cards_of(tmp_path, "*NODE\n1,0\n*INCLUDE,INPUT=more.inp\n4,0\n", more="2,0\n**\n\n3,oops")
    table = Table(card)
    assert table.integers(table.column(0)).tolist() == [1, 2, 3, 4]
    with pytest.raises(InputError, match=r"more\.inp, line 4: 'OOPS' under \*NODE is not a number"):
        table.numbers(table.column(1))


def test_includes_are_found_compressed_in_subfolders_and_in_another_case(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/a.inp").write_text("*INCLUDE,INPUT=b.inp\n*INCLUDE,INPUT=LAST.INP")
    (tmp_path / "sub/b.inp.gz").write_bytes(gzip.compress(b"*NODE"))
    cards = cards_of(tmp_path, '*include, input="sub\\a.inp"', last="*STEP")
    assert [(card.keyword, card.file.name) for card in cards] == [("NODE", "b.inp.gz"), ("STEP", "last.inp")]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, r"main\.inp, line 2: the included file 'f0.inp' is not found"),
        ({"f0": "*INCLUDE,INPUT=main.inp"}, "includes itself"),
        ({f"f{i}": f"*INCLUDE,INPUT=f{i + 1}.inp" for i in range(40)}, "nested more than"),
        (
            {**{f"f{i}": f"*INCLUDE,INPUT=f{i + 1}.inp\n" * 2 for i in range(25)}, "f25": ""},
            "includes exceed",
        ),
        ({"f0": b"*NODE\n1,2,3\n4,5,6\0\0"}, r"f0\.inp, line 3: the deck holds binary data"),
    ],
)
def test_bad_includes(tmp_path, monkeypatch, files, message):
    monkeypatch.setattr(cards_module, "MAX_INCLUDES", 100)
    with pytest.raises(InputError, match=message):
        cards_of(tmp_path, "*HEADING\n*INCLUDE,INPUT=f0.inp", **files)


def test_fortran_numbers_blanks_and_empty_fields():
    table = Table(card_of("1.D-3, 1.-3, 1 000.5\n,\n+2.e+1,,-.5\n7"))
    assert table.numbers(table.columns(0, 3)).tolist() == [[1e-3, 1e-3, 1000.5], [20, 0, -0.5], [7, 0, 0]]


@pytest.mark.parametrize(
    "text", ["nan", "inf", "1e999", "1_0", "1.2.3", "0x10", "1#", "½", "1\f2x", "1" * 300]
)
def test_what_is_no_number_is_refused_at_its_line(text):
    with pytest.raises(InputError, match="line 3"):
        table = Table(card_of(f"1\n{text}\n2"))
        table.numbers(table.column(0))


@pytest.mark.parametrize("text", ["1.5", "9" * 25])
def test_an_id_must_be_a_whole_number(text):
    table = Table(card_of(text))
    with pytest.raises(InputError, match="whole number"):
        table.integers(table.column(0))


@given(
    st.lists(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5), min_size=1)
)
def test_ragged_rows_are_read_exactly(rows):
    table = Table(card_of("\n".join(", ".join(map(repr, row)) for row in rows)))
    assert table.numbers(table.columns(0, 5)).tolist() == [row + [0] * (5 - len(row)) for row in rows]


def test_sets_append_nest_and_generate():
    sets = Sets("element", np.array([30, 10, 20, 40, 50]))
    sets.read(card_of("10, 999999999999, 20\n20, 20", "ELSET", ELSET="Odd", GENERATE=""))
    sets.read(card_of("40, odd, 77,", "ELSET", ELSET="All"))
    sets.read(card_of("40", "ELSET", ELSET="ODD"))
    assert sets.ids[sets["ALL"]].tolist() == [40, 10, 30, 50, 20]
    assert sets.ids[sets["ODD"]].tolist() == [10, 30, 50, 20, 40]
    assert sets.spelling == {"ODD": "Odd", "ALL": "All"}


def test_sets_that_double_without_end_are_refused(monkeypatch):
    monkeypatch.setattr(sets_module, "MAX_GENERATED_IDS", 1000)
    sets = Sets("node", np.array([1]))
    sets.read(card_of("1", "NSET", NSET="A"))
    with pytest.raises(InputError, match="more than 1,000 members"):
        for _ in range(20):
            sets.read(card_of("A", "NSET", NSET="A"))
