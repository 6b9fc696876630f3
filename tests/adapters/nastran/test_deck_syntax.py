"""Fields, continuations, replication and INCLUDE. Expected values are those written into the decks."""

import contextlib
import gzip

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.model import InputError
from fepost_adapters.nastran import adapter
from fepost_adapters.nastran.syntax.numbers import BLANK, INTEGER, REAL, WORD, parse_numbers
from support.nastran_decks import PLATE, large, read, small


def parsed(text, width=16):
    values, kinds = parse_numbers(np.frombuffer(text.ljust(width).encode(), np.uint8).reshape(1, -1))
    return values[0], kinds[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.5-3", 1.5e-3), ("1.+7", 1e7), (".5", 0.5), ("10.+2", 1e3), ("1.5D-3", 1.5e-3), (" -.25e2", -25)],
)
def test_reals(text, value):
    assert parsed(text) == parsed(text, 8) == (value, REAL)


@pytest.mark.parametrize("text", ["1 2", "1.2.3", "-", ".", "1.E", "THRU", "1:", "1!", "1.+999", "NAN"])
def test_what_is_no_number(text):
    assert parsed(text)[1] == parsed(text, 8)[1] == WORD


@given(st.integers(0, 99_999_999), st.integers(0, 8))
def test_integers_anywhere_in_their_field(number, width):
    assert parsed(str(number).rjust(width), 8) == parsed(str(number).rjust(width)) == (number, INTEGER)
    assert parsed("", 8)[1] == BLANK


@given(st.floats(-1e12, 1e12).filter(lambda value: abs(value) > 1e-12))
def test_reals_round_as_python_does(value):
    assert parsed(f"{value:.8E}")[0] == float(f"{value:.8E}")


def test_three_formats_mixed_with_elements_first_and_no_enddata(tmp_path):
    model = read(
        tmp_path,
        "cquad4  208834322088343320883434       2       3       4 $ ids touch\n\n"
        "GRID    20883434              1.16.66667   1.5-3\n"
        + large("GRID*", 2, "", "2.", "3.")
        + "$ between\n   \n"
        + large("*", "4.")
        + " grid , 3,, 5., 6.\nGRID*,4,,7.,8.\n*,9.\n"
        + "PSHELL\t208834331\t10.\nMAT1\t1\t1.\t\t.3\n\t315.",
    ).model
    assert model.shells.ids.tolist() == [20883432]
    xyz = [[1, 16.66667, 1.5e-3], [2, 3, 4], [5, 6, 0], [7, 8, 9]]
    assert model.nodes.xyz[model.shells.nodes[0, :4]].tolist() == xyz
    assert model.materials[0].yield_stress == 315


@pytest.mark.parametrize(
    "card",
    [
        small("MAT1", 2, "1.", "", ".3") + small("", "315."),
        small("MAT1", 2, "1.", "", ".3", "", "", "", "", "+7") + small("+7", "315."),
        small("MAT1", 2, "1.", "", ".3", "", "", "", "", "+a") + "CHEXA,9,9\n+,1,2\n" + small("+A", "315."),
        "+B,315.\nCHEXA,9,9,1,2,3,4,5,6,+C\nMAT1,2,1.,,.3,,,,,+B\n+C,7,8\n",
        "MAT1,2,1.,,.3\n,315.\n",
        "MAT1,2,1.,,.3,,,,,\n+,315.\n",
        "MAT1,2,1.,,.3,,,,,315.\n",
        "MAT1,2,1.,,.3,,,,,315.,400.\n",
        large("MAT1*", 2, "1.", "", ".3") + "*\n" + large("*", "315."),
        large("MAT1*", 2, "1.", "", ".3") + "*\n" + small("+", "315."),
    ],
)
def test_continuations(tmp_path, card):
    assert [each.yield_stress for each in read(tmp_path, PLATE + card).model.materials[1:]] == [315]


def test_many_cards_of_unequal_layout(tmp_path):
    forms = [
        lambda i: small("GRID", i, "", "", "", f"{i}."),
        lambda i: large("GRID*", i, "", "", "") + large("*", f"{i}."),
        lambda i: f"GRID,{i},,,,{i}.\n",
    ]
    nodes = read(tmp_path, "".join(forms[i % 3](i) for i in range(1, 20_000))).model.nodes
    assert nodes.xyz[:, 2].tolist() == nodes.ids.tolist() == list(range(1, 20_000))


def test_text_after_enddata_is_ignored(tmp_path):
    assert len(read(tmp_path, PLATE + "ENDDATA 5a3f\nGRID,1\n?!", "").model.nodes) == 5


def test_replication(tmp_path):
    nodes = read(tmp_path, "GRID,1,,1.-1,5.,6.\n=,*1,=,*(.5),==\n=(2)\n" + small("=", 9, "", "=")).model.nodes
    assert nodes.ids.tolist() == [1, 2, 3, 4, 9]
    np.testing.assert_allclose(nodes.xyz, [*([x, 5, 6] for x in (0.1, 0.6, 1.1, 1.6)), [1.6, 0, 0]])


def test_replication_over_continuations_matters_only_on_cards_that_are_read(tmp_path):
    assert "CHEXA" in read(tmp_path, PLATE + "CHEXA,9,9\n,1,2\n=,*1,==\n=3\n").model.skipped
    with pytest.raises(InputError, match="line 11: this replication"):
        read(tmp_path, PLATE + ",315.\n=,*1,==\n")


def test_nested_unquoted_and_split_includes(tmp_path):
    (tmp_path / "mesh").mkdir()
    (tmp_path / "mesh/a.inc").write_text("include b.inc $ beside\nINCLUDE 'mesh\\c.inc'")
    (tmp_path / "mesh/b.inc").write_text("GRID,6\n")
    (tmp_path / "mesh/c.inc.gz").write_bytes(gzip.compress(PLATE.encode()))
    (tmp_path / "case.inc").write_text("SUBCASE 7\n")
    deck = read(tmp_path, "INCLUDE 'mesh/\n   a.inc'\nGRID,7", "INCLUDE 'case.inc'")
    assert (len(deck.model.nodes), len(deck.model.files), list(deck.subcases)) == (7, 5, [7])


def test_errors_name_the_included_file_and_its_line(tmp_path):
    (tmp_path / "a.inc").write_text("GRID,6\n=,*1\n=5\n$\nGRID,20,,x\n")
    with pytest.raises(InputError, match=r"a\.inc, line 5: GRID 20: expected a number, found 'X'"):
        read(tmp_path, PLATE + "INCLUDE 'a.inc'", "")
    (tmp_path / "a.inc").write_text("GRID,6\nGRID,7\n")
    with pytest.raises(InputError, match=r"deck\.bdf, line 7: GRID 6: grid 6 is defined twice"):
        read(tmp_path, "INCLUDE 'a.\ninc'\nGRID,6", "")


def test_includes_nest_to_a_limit(tmp_path):
    for depth in range(40):
        (tmp_path / f"{depth}.inc").write_text(f"INCLUDE '{depth + 1}.inc'\n")
    with pytest.raises(InputError, match="nested more than"):
        read(tmp_path, "INCLUDE '0.inc'")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("INCLUDE 'deck.bdf'", "includes itself"),
        ("INCLUDE 'absent.inc'", "line 10: the INCLUDE file 'absent.inc' is not found"),
        ("INCLUDE", "names no file"),
        ("BEGIN SUPER=1", "SUPER=1 starts a superelement"),
        ("SESET,1,2", "SESET 1: superelements"),
        ("GRID,9,,,,,,,2", "superelement 2"),
        ("CBEND,3,1,1,2", "CBEND 3: this element type"),
        ("CQUAD4,3,1,1,2,3,9", "line 10: CQUAD4 3: grid 9 is not defined"),
        ("CQUAD4,3,1,1,2,3", "expected an integer, found a blank"),
        ("CQUAD4,3,8,1,2,3,4", r"line 10: CQUAD4 3: property \(PSHELL.*\) 8 is not defined"),
        ("CONROD,1,1,2,1,5.", "line 10: CONROD 1: element 1 is defined twice"),
        ("PSHELL,1,1,5.", "line 10: PSHELL 1: property 1 is defined twice"),
        ("PSHELL,2,7,5.", "material 7 is not defined"),
        ("GRID,9,4", "coordinate system 4 is not defined"),
        ("CORD2R,1,1,,,,,,1.\n,1.", "in terms of each other"),
        ("CORD2R,1,,,,,,,1.\n,,,2.", "on one line"),
        ("SPC1,1,17,1", "17 is not a list of components"),
        ("SPC1,1,1,1,THRU", "THRU lacks an id"),
        ("GRID,10\n=,*1\n=99999999", "replication makes more than"),
        ("/,12", "not the name of a bulk data card"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, PLATE + text)


@given(st.lists(st.tuples(st.integers(0, 999), st.sampled_from(" ,\n\t=*+$.-09Aé")), min_size=1, max_size=4))
def test_a_damaged_deck_is_read_or_refused(tmp_path_factory, changes):
    bulk = PLATE + "CBAR,3,2,1,2,4\nPBARL,2,1,,T,,,,,+A\n+A,4.,9.,1.,1.\nSPC1,1,12,1,THRU,3\nPLOAD4,1,1,2.\n"
    text = list(f"CEND\nSPC=1\nLOAD=1\nBEGIN BULK\n{bulk}")
    for at, character in changes:
        text[at % len(text)] = character
    with contextlib.suppress(InputError):
        assert len(read(tmp_path_factory.mktemp("damaged"), "".join(text)).model.nodes) <= 5


@pytest.mark.parametrize(
    ("text", "confidence"),
    [
        ("SOL 101\nCEND\nBEGIN BULK\n", 3),
        (PLATE, 2),
        ("$ names\n" * 20_000 + PLATE, 2),
        ("*NODE\n1,0,0,0\n", 0),
        (" stresses (elem, integ.pnt.,sxx) for set EALL\n", 0),
    ],
    ids=["whole", "bulk", "long header", "keyword deck", "printed table"],
)
def test_confidence_is_by_content(tmp_path, text, confidence):
    (tmp_path / "model.dat").write_text(text)
    assert adapter.confidence(tmp_path / "model.dat", []) == confidence
