"""Constructed OP2 files that are cut short, damaged or of another model."""

import struct
import tracemalloc
from contextlib import suppress

import numpy as np
import pytest

from fepost.model import InputError
from fepost_adapters.nastran.results import attach_results
from fepost_samples.op2 import open_op2
from support.nastran_results import XYZ, block, small_deck

ONES = np.ones((2, 3))


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "run.op2"
    with open_op2(path) as op2:
        op2.stresses(1, quads=([11, 12], ONES), bars=([21], [2.0]))
        op2.stresses(2, quads=([11, 12], ONES))
    return path


def read_all(path):
    return [case.read() for case in attach_results(small_deck([1, 2]), [path]).cases]


def test_a_file_cut_anywhere_is_refused(path):
    whole = path.read_bytes()
    for size in (*range(0, len(whole), 4), 1, len(whole) - 1):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match="cut short"):
            read_all(path)


def test_a_headerless_file_without_its_end_mark_is_warned_of(path):
    with open_op2(path, version=None) as op2:
        op2.stresses(1, quads=([11, 12], ONES))
    path.write_bytes(path.read_bytes()[:-12])
    assert "cut short" in attach_results(small_deck(), [path]).warnings[0]


def test_no_tables_after_a_fatal_error(path):
    with open_op2(path):
        pass
    with pytest.raises(InputError, match=r"no tables.*fatal error"):
        read_all(path)


@pytest.mark.parametrize("value", [2**31 - 1, -3])
def test_any_wrong_word_is_read_or_refused_without_allocating(path, value):
    whole = path.read_bytes()
    tracemalloc.start()
    for at in (*range(0, 500, 4), *range(1000, 1100, 4)):
        path.write_bytes(whole[:at] + struct.pack("<i", value) + whole[at + 4 :])
        with suppress(InputError):
            read_all(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


def test_converted_line_ends_are_refused(path):
    with open_op2(path) as op2:
        op2.stresses(10, quads=([11, 12], ONES))
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    with pytest.raises(InputError, match=r"damaged.*binary mode"):
        read_all(path)


def test_a_printed_file_is_refused(path):
    path.write_text("1    MSC.NASTRAN JOB      PAGE 1\n")
    with pytest.raises(InputError, match="F06"):
        read_all(path)


@pytest.mark.parametrize(
    ("element_type", "width", "ids", "codes", "message"),
    [
        (33, 17, [11, 500], {}, "another model: the deck has no CQUAD4 500"),
        (33, 17, [13], {}, "13 is a CQUAD4 here and a CTRIA3 in the deck"),
        (34, 16, [11], {}, "the deck has no CBAR 11"),
        (33, 17, [11, 11], {}, "twice"),
        (33, 15, [11], {}, "wrong length"),
        (33, 17, [11], {"stress_code": 17}, "material axes"),
    ],
)
def test_rows_that_do_not_fit_are_refused_on_opening(path, element_type, width, ids, codes, message):
    with open_op2(path) as op2:
        op2.table("OES1", block(op2, element_type, width, ids, {}, **codes))
    with pytest.raises(InputError, match=message):
        attach_results(small_deck(), [path])


def test_a_repeated_table_must_agree_with_itself(path):
    def read(second):
        with open_op2(path) as op2:
            op2.stresses(1, quads=([11, 12], ONES))
            op2.stresses(1, quads=([11, 12], second))
        return read_all(path)[0].membrane[:2]

    assert (read(ONES) == 1).all()
    with pytest.raises(InputError, match="several different results"):
        read(2 * ONES)


def write_with_model(path, xyz=XYZ, quads=(11, 12), corners=(1, 2, 3, 4), thickness=10.0):
    with open_op2(path) as op2:

        def card(key, width, integers, reals=()):
            rows = np.zeros((len(integers), width), op2.integer)
            rows[:, : len(integers[0])] = integers
            rows.view(op2.real)[:, 2 : 2 + np.shape(reals)[-1]] = reals
            return [np.array([*key, *rows.ravel()], op2.integer)]

        op2.table("GEOM1S", card((4501, 45, 1), 8, [[1], [2], [3], [4]], xyz))
        op2.table("GEOM2S", card((2958, 51, 177), 14, [[each, 1, *corners] for each in quads]))
        op2.table("EPTS", card((2302, 23, 283), 11, [[1, 1]], [thickness]))
        op2.stresses(1, quads=([11], ONES[:1]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"xyz": XYZ * 1.01}, "grid 3 lies 1.746 from"),
        ({"corners": (2, 3, 4, 1)}, "CQUAD4 11 joins other grids"),
        ({"thickness": 12.0}, "is 12 thick here and 10 in the deck"),
        ({"quads": (11,)}, "element 12 was not in the solved model"),
        ({"quads": (11, 12, 40)}, "the deck has no CQUAD4 40"),
    ],
)
def test_a_stored_model_that_differs_is_refused(path, change, message):
    write_with_model(path)
    assert len(read_all(path)) == 1
    write_with_model(path, **change)
    with pytest.raises(InputError, match=message):
        read_all(path)
