"""OP2 reading on constructed files. Expected values are those written, or worked out in the test."""

import gzip
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fepost.model import FactKind, InputError, Shells
from fepost.model.files import ResultFile
from fepost_adapters.nastran.results import attach_results, find_results, is_nastran_result
from fepost_samples.op2 import FORCE, open_op2
from support.nastran_results import AREA, LEFT_OUT, THICKNESS, XYZ, block, line, shell, small_deck, with_model

pytestmark = pytest.mark.quick
STRESS = np.array([-100.0, 20.0, 5.0])
CENTRE = {1: [-5, *STRESS], 9: [5, *STRESS]}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.op2"


def only_case(path, deck=None):
    (case,) = attach_results(deck or small_deck(), [path]).cases
    return case.read()


@pytest.mark.parametrize("word_bytes", [4, 8])
@pytest.mark.parametrize("byte_order", "<>")
@pytest.mark.parametrize("version", ["XXXXXXXX", "NEW 2099", None])
@pytest.mark.parametrize("block_words", [7, 16384])
def test_every_word_size_byte_order_header_and_split(path, word_bytes, byte_order, version, block_words):
    layout = {"word_bytes": word_bytes, "byte_order": byte_order, "version": version}
    with open_op2(path, **layout, block_words=block_words) as op2:
        op2.stresses(1, quads=([12, 11], [STRESS, 2 * STRESS]), bars=([21], [-7.0]), label="Hogging, full")
    assert is_nastran_result(path)
    model = attach_results(small_deck(), [path])
    results = model.cases[0].read()
    assert (model.cases[0].id, model.cases[0].name, model.files[-1]) == ("1", "Hogging, full", path)
    assert_array_equal(results.membrane[:2], [2 * STRESS, STRESS])
    assert line(results, 21) == -7
    assert model.warnings == ()


@pytest.mark.parametrize(
    ("element_type", "width", "element"),
    [(33, 17, 11), (74, 17, 13), (228, 17, 16), (227, 17, 17), (144, 87, 11), (82, 87, 16), (70, 70, 17)],
)
def test_centre_stress_is_taken_and_bending_cancels(path, element_type, width, element):
    first = 1 if width == 17 else 3
    words = {1: np.full(width - 1, 999.0), first: [-5, *STRESS + 30], first + 8: [5, *STRESS - 30]}
    with open_op2(path) as op2:
        op2.table("OES1", block(op2, element_type, width, [element], words))
    assert_array_equal(shell(only_case(path), element), STRESS)


def test_quad8_axes_are_symmetric_about_its_mid_lines(path):
    along, across = XYZ[1] + XYZ[2] - XYZ[0] - XYZ[3], XYZ[2] + XYZ[3] - XYZ[0] - XYZ[1]
    x = (np.arctan2(along[1], along[0]) + np.arctan2(across[1], across[0])) / 2 - np.pi / 4
    with open_op2(path) as op2:
        op2.table("OES1", block(op2, 64, 87, [14], {3: [-5, 100], 11: [5, 100]}))
    deck = small_deck()
    tensor = deck.model.geometry.to_global(only_case(path, deck).membrane)[3]
    expected = 100 * np.array([np.cos(x) ** 2, np.sin(x) ** 2, 0, np.sin(x) * np.cos(x), 0, 0])
    assert_allclose(tensor, expected, atol=1e-9)


@pytest.mark.parametrize(("z1", "z2"), [(-2, 5), (1, 4), (0, 5), (0, 0), (5, -5)])
def test_unsymmetric_fibres_give_the_stress_at_the_reference_plane(path, z1, z2):
    with open_op2(path) as op2:
        op2.table("OES1", block(op2, 33, 17, [11], {1: [z1, *STRESS + 8 * z1], 9: [z2, *STRESS + 8 * z2]}))
    assert_allclose(shell(only_case(path), 11), STRESS)


def test_forces_fill_in_only_where_stress_does_not_tell(path):
    with open_op2(path) as op2:
        one_fibre = block(op2, 33, 17, [12], {1: [5, 999], 9: [5, 999]})
        op2.table("OES1X", block(op2, 33, 17, [11], CENTRE) + one_fibre)
        force = 3 * STRESS * THICKNESS
        quads = block(op2, 144, 47, [11, 12], {3: force}, table_code=FORCE)
        op2.table("OEF1X", quads + block(op2, 74, 9, [13], {1: force}, table_code=FORCE))
    assert_allclose(only_case(path).membrane[:3], [STRESS, 3 * STRESS, 3 * STRESS])


def test_force_over_thickness_is_no_stress_of_a_laminate(path):
    with open_op2(path) as op2:
        op2.table("OEF1", block(op2, 33, 9, [11], {1: STRESS}, table_code=FORCE))
    model = attach_results(small_deck(laminate=True), [path])
    assert np.isnan(model.cases[0].read().membrane).all()
    assert "no shell stress" in model.warnings[0]


def test_axial_stress_of_every_line_element(path):
    with open_op2(path) as op2:
        stations = block(op2, 100, 10, [21, 21, 21], {6: [[-1], [-3], [2]]})
        op2.table("OES1", stations + block(op2, 1, 5, [23], {1: 4}) + block(op2, 3, 5, [LEFT_OUT], {1: 9}))
        beam = block(op2, 2, 100, [22], {7: 300, 97: 200}, table_code=FORCE)
        op2.table("OEF1", beam + block(op2, 10, 3, [24], {1: -100}, table_code=FORCE))
    assert_allclose(only_case(path).axial, [-3, 200 / AREA, 4, -100 / AREA])


def test_stress_for_a_set_leaves_the_rest_missing_and_says_so(path):
    with open_op2(path) as op2:
        op2.stresses(1, quads=([11, 12], [[np.inf, 1, 1], STRESS]))
    results = only_case(path)
    assert np.isnan(np.delete(results.membrane, 1, axis=0)).all()
    assert np.isnan(results.axial).all()
    assert "6 of 7 shells have no stress" in results.warnings[0]
    assert "4 of 4 line elements" in results.warnings[1]


def write_useless_tables(op2):
    wrong = {1: [-5, 999], 9: [5, 999]}
    op2.table("MYSTERY", [np.arange(-5, 40).astype(op2.integer)])
    op2.table("OES1", block(op2, 777, 12, [5000], {}))
    op2.table("OES1", block(op2, 33, 17, [11], wrong, stress_code=11))
    op2.table("OES1X", block(op2, 33, 17, [11], wrong, analysis=8))
    op2.table("OES1X", block(op2, 33, 17, [11], wrong, table_code=2005))
    op2.table("OES1C", block(op2, 95, 11, [11], {}))
    op2.table("OSTR1X", block(op2, 33, 17, [11], wrong))


def test_unknown_tables_strains_modes_sort2_and_plies_are_passed_over(path):
    with open_op2(path) as op2:
        op2.stresses(1, quads=([11], [STRESS]))
        write_useless_tables(op2)
    assert_array_equal(shell(only_case(path), 11), STRESS)


def test_a_file_without_static_stress_says_what_it_has(path):
    with open_op2(path) as op2:
        write_useless_tables(op2)
    model = attach_results(small_deck(), [path])
    assert model.cases == ()
    for words in ("no shell stress", "ply stresses", "strains", "SORT2", "not linear static", "STRESS=ALL"):
        assert words in model.no_cases_remedy


def test_no_result_file_gives_a_remedy():
    assert "PARAM,POST,-1" in attach_results(small_deck(), []).no_cases_remedy


def write_cases(path, subcases, **layout):
    with open_op2(path, **layout) as op2:
        for number in subcases:
            ids = np.array([11, 12] if number % 2 else [12, 11])
            op2.stresses(number, quads=(ids, np.outer(number + ids, STRESS)), label=f"Label {number}")
    return path


def test_many_subcases_with_gaps_are_read_from_threads(path):
    numbers = [3, 10, 11, 250, 1001, 4000]
    model = attach_results(small_deck(numbers), [write_cases(path, numbers[::-1])])
    assert [case.id for case in model.cases] == [str(number) for number in numbers]
    with ThreadPoolExecutor(4) as pool:
        read = list(pool.map(lambda case: case.read(), model.cases * 10))
    for number, results in zip(numbers * 10, read, strict=True):
        assert_array_equal(results.membrane[:2], np.outer([number + 11, number + 12], STRESS))
        assert (results.pressure == number).all()


def test_the_name_comes_from_the_deck_before_the_file(path):
    deck = small_deck([1, 2])
    deck.subcases[1] = replace(deck.subcases[1], name="Sagging")
    assert [c.name for c in attach_results(deck, [write_cases(path, [1, 2])]).cases] == ["Sagging", "Label 2"]


def test_several_files_keep_their_own_cases(tmp_path):
    paths = [write_cases(tmp_path / "a.op2", [1, 2]), write_cases(tmp_path / "b.op2", [2, 3])]
    model = attach_results(small_deck([1, 2, 3]), paths)
    assert [f"{case.source.stem}{case.id}" for case in model.cases] == ["a1", "a2", "b2", "b3"]
    assert model.warnings == ()


def test_subcases_on_one_side_only_are_open(path):
    model = attach_results(small_deck([1, 2, 3]), [write_cases(path, [1, 7])])
    assert np.isnan(model.cases[1].read().pressure).all()
    assert [fact.kind for fact in model.cases[1].facts] == [FactKind.FOREIGN_RESULTS]
    assert [fact.subject for fact in model.facts if fact.kind == FactKind.UNSOLVED_CASE] == ["2", "3"]


@pytest.mark.parametrize(
    ("version", "is_open"), [("XXXXXXXX", False), ("NX2022.1", True), ("OS2022.2", True)]
)
def test_omid_is_open_where_its_effect_is_unverified(path, version, is_open):
    model = attach_results(small_deck(params={"OMID": "YES"}), [write_cases(path, [1], version=version)])
    assert any(fact.kind == FactKind.UNREAD_INPUT for fact in model.facts) == is_open


def test_fibres_of_another_thickness_are_refused(path):
    with open_op2(path) as op2:
        op2.stresses(1, quads=([11, 12], [STRESS, STRESS]), quad_thickness=[10, 14])
    with pytest.raises(InputError, match="element 12 is 14 thick here and 10 in the deck"):
        attach_results(small_deck(), [path])


@pytest.mark.parametrize("block_words", [1000, 10**7])
def test_a_large_file_is_read_case_by_case(path, monkeypatch, block_words):
    n = 20_000
    ids, zeros, nodes = np.arange(n) + 100, np.zeros(n, int), np.tile([0, 1, 2, 3, -1, -1, -1, -1], (n, 1))
    shells = Shells(ids, zeros, nodes, np.full(n, THICKNESS), np.zeros(n), zeros, zeros)
    deck = replace(with_model(small_deck(), shells=shells), shell_types=np.full(n, "CQUAD4"))
    with open_op2(path, block_words=block_words) as op2:
        for number in range(1, 9):
            op2.stresses(number, quads=(ids, np.outer(ids, [number, 1, 2])))
    sizes, read = [], ResultFile.read
    monkeypatch.setattr(ResultFile, "read", lambda self, at, size: sizes.append(size) or read(self, at, size))
    assert_array_equal(attach_results(deck, [path]).cases[6].read().membrane, np.outer(ids, [7, 1, 2]))
    assert sum(sizes) < path.stat().st_size / 2


def test_results_are_found_beside_the_deck_op2_first(tmp_path):
    deck, h5, op2 = (tmp_path / name for name in ("run.bdf", "run.h5", "RUN.OP2.gz"))
    deck.write_text("SOL 101\nCEND\nBEGIN BULK\n")
    assert find_results(deck) == []
    assert not is_nastran_result(deck)
    h5.touch()
    assert find_results(deck) == [h5]
    op2.write_bytes(gzip.compress(write_cases(tmp_path / "plain", [1]).read_bytes()))
    assert find_results(deck) == [op2]
    assert_array_equal(shell(only_case(op2), 11), 12 * STRESS)
