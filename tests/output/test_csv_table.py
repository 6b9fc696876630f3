import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.output.csv_table import save_csv

pytestmark = pytest.mark.quick


def round_trip(folder, **table):
    """Read back by the standard library's parser."""
    save_csv(table, folder / "table.csv")
    with (folder / "table.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_numbers_keep_ten_digits_and_their_rows(tmp_path):
    random = np.random.default_rng(1)
    values = random.normal(size=45_000) * 10.0 ** random.integers(-12, 12, 45_000)
    rows = round_trip(tmp_path, row=np.arange(len(values)), value=values)
    assert [int(row["row"]) for row in rows] == list(range(len(values)))
    np.testing.assert_allclose([float(row["value"]) for row in rows], values, rtol=5e-10)


def test_a_missing_number_is_empty_and_a_negative_one_stays_a_number(tmp_path):
    values = np.array([np.nan, -2.5, -0.0, np.inf, np.nan])
    rows = round_trip(tmp_path, name=np.full(5, "nan", object), value=values)
    assert [row["value"] for row in rows] == ["", "-2.5", "0", "inf", ""]
    assert {row["name"] for row in rows} == {"nan"}


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-Y side", "@SUM(A1)", " =1+1", "\tx"])
def test_text_cannot_become_a_formula(tmp_path, text):
    assert round_trip(tmp_path, **{text: np.array([text], object)}) == [{f"'{text}": f"'{text}"}]


@given(st.text(st.sampled_from('aø船 ,;"\n\r=')))
def test_other_text_survives(tmp_path_factory, text):
    rows = round_trip(tmp_path_factory.getbasetemp(), name=np.array(["x" + text], object), n=np.array([1]))
    assert rows == [{"name": "x" + text, "n": "1"}]


def test_an_empty_table_is_a_header_behind_the_mark_that_excel_needs(tmp_path):
    save_csv({"a": np.empty(0), "b": np.empty(0, object)}, tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_bytes() == b"\xef\xbb\xbfa,b\n"


def lines_of(folder, table):
    save_csv(table, folder / "table.csv")
    return (folder / "table.csv").read_text("utf-8-sig").split("\n")[1:-1]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_numbers_read_as_python_formats_them(tmp_path, dtype):
    random = np.random.default_rng(0)
    powers = 10.0 ** np.arange(-12, 14)
    ties = (random.integers(10**9, 10**10, 4000) + 0.5) / 10.0 ** random.integers(0, 14, 4000)
    values = np.concatenate(
        [
            random.normal(size=20_000) * random.choice(powers, 20_000),
            random.integers(0, 10**5, 8000) / random.choice(powers, 8000),
            *(powers * factor for factor in (1, 1 - 1e-16, 1 - 4e-11, 1 - 6e-11, 1 + 3e-16)),
            ties,
            [0, np.nan, np.inf, 5e-324, 1.234567891e-100],
        ]
    ).astype(dtype)
    texts = [["" if np.isnan(x) else f"{x + 0.0:.10g}" for x in side.tolist()] for side in (values, -values)]
    assert lines_of(tmp_path, {"a": values, "b": -values}) == list(map(",".join, zip(*texts, strict=True)))


def test_whole_numbers_keep_every_digit(tmp_path):
    table = {"a": np.array([0, -10_000, 9_999_999_999]), "b": np.array([-1, 10**10, 2**62 + 1])}
    assert lines_of(tmp_path, table) == ["0,-1", "-10000,10000000000", f"9999999999,{2**62 + 1}"]


def test_one_long_text_among_many_rows_keeps_its_place(tmp_path):
    texts = np.array(["deck"] * 6000 + ["ÿ" * 2000, ""] + ["side"] * 500, object)
    lines = lines_of(tmp_path, {"n": np.arange(len(texts)), "text": texts})
    assert lines == [f"{row},{text}" for row, text in enumerate(texts)]
