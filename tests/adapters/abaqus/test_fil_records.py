"""The record layer of the .fil reader, on files that Abaqus wrote and on constructed ones.

Expected values of the real files come from a separate parser.
"""

import gzip
from collections import Counter

import numpy as np
import pytest

from fepost.model import InputError
from fepost_adapters.abaqus.results.fil import is_fil
from fepost_adapters.abaqus.results.fil_mesh import read_mesh
from fepost_adapters.abaqus.results.fil_records import RecordFile
from support.fil_files import END, ascii_bytes, binary_bytes, increment, model_records, point

both_encodings = pytest.mark.parametrize("encode", [ascii_bytes, binary_bytes])


def batches(file, **options):
    return [records for part in range(file.increments + 1) for records in file.read(part, **options)]


def table(file, key, kind, first, count, **options):
    return np.concatenate([getattr(r, kind)(r.find(key), first, count) for r in batches(file, **options)])


def key_counts(file):
    return Counter(key for records in batches(file) for key in records.keys.tolist())


def real(corpus, name):
    path = corpus / "abaqus" / name
    assert is_fil(path)
    return RecordFile(path)


def displacement(file, node):
    return table(file, 101, "reals", 1, 2)[table(file, 101, "integers", 0, 1)[:, 0] == node][-1]


def test_real_quadrilateral(corpus):
    file = real(corpus, "fil_ascii/quad_CPS4R.fil")
    (model,), mesh = file.read(0), read_mesh(file)
    assert model.text(0, 0) == "6.23-1"
    assert (mesh.types.tolist(), len(mesh.xyz)) == (["CPS4R"], 4)
    assert table(file, 11, "reals", 0, 3)[0] == pytest.approx([0, 1562.5, 0], abs=1e-9)
    assert displacement(file, 4) == pytest.approx([-0.05, 0.1609375])
    node_sets = {model.text(row, 0): model.integers(row[None], 1, 3)[0] for row in model.find(1931)}
    assert node_sets["4"].tolist() == [3, 4, 0]
    names = {model.integers(row[None], 0, 1).item(): model.text(row, 1, 9) for row in model.find(1940)}
    assert names[4] == "ASSEMBLY_SET_LOAD"


def test_real_file_with_renumbered_nodes(corpus):
    file = real(corpus, "fil_ascii/discontinuous_numbering_2D.fil")
    assert table(file, 1900, "integers", 2, 4)[1].tolist() == [2, 5, 6, 4]
    assert read_mesh(file).xyz[4:].tolist() == [[20, 0, 0], [20, 10, 0]]
    assert table(file, 1, "integers", 0, 2)[0].tolist() == [1, 1]
    assert table(file, 11, "reals", 0, 3)[0] == pytest.approx([304.05908, 1983.23675, 81.01633], abs=5e-6)


def test_real_hexahedron(corpus):
    stress = table(real(corpus, "fil_ascii/hex_C3D8.fil"), 11, "reals", 0, 6)
    assert len(stress) == 8
    assert stress[0] == pytest.approx([-1.78182, 6.69527, 3.41989, 23.52460, 3.39071, 52.63710], abs=5e-6)


def test_real_file_with_crlf_and_surfaces(corpus):
    file = real(corpus, "fil_ascii/model_results.fil")
    mesh, counts = read_mesh(file), key_counts(file)
    assert (mesh.types.tolist(), len(mesh.xyz)) == (["CAX4"] * 4, 9)
    assert (counts[2001], counts[11], counts[1501]) == (3, 0, 1)
    assert displacement(file, 9) == pytest.approx([-7.5e-5, 2.5e-4])


def test_real_binary_file(corpus):
    file = real(corpus, "fil_binary/TensileBar.fil")
    mesh, counts = read_mesh(file), key_counts(file)
    assert file.opening(0).text(0, 0) == "6.14-1"
    assert (file.increments, len(mesh.labels), len(mesh.xyz)) == (420, 5, 12)
    assert [counts[key] for key in (1, 5, 101, 201, 1911, 2001)] == [2100, 2100, 5040, 5040, 1260, 421]
    (last,) = file.read(420)
    assert last.integers(last.find(101), 0, 1)[-1] == 12
    assert last.reals(last.find(101), 2, 1)[-1] == pytest.approx(-4.904089e-5, abs=5e-12)


def long_file():
    values = np.random.default_rng(1).normal(size=(400, 3)) * [1e-120, 1e3, 1e200]
    body = [record for n, row in enumerate(values) for record in (point(n + 1, -n), [11, *row.tolist()])]
    return model_records()[0] + increment(body) + increment(body[:2], number=2), values


@both_encodings
@pytest.mark.parametrize("chunk_bytes", [4104, 4104 * 100])
def test_constructed_records_run_across_blocks_lines_and_batches(tmp_path, encode, chunk_bytes):
    records, values = long_file()
    (tmp_path / "a.fil").write_bytes(encode(records))
    file = RecordFile(tmp_path / "a.fil")
    assert file.increments == 2
    np.testing.assert_allclose(table(file, 11, "reals", 0, 3, chunk_bytes=chunk_bytes)[:-1], values, 1e-14)
    assert table(file, 1, "integers", 2, 1, chunk_bytes=chunk_bytes)[:-1, 0].tolist() == list(
        range(0, -400, -1)
    )
    assert all(batch.keys[0] != 11 for batch in file.read(1, chunk_bytes))
    model = file.opening(0)
    assert model.text(model.find(1940)[0], 1, 3) == "A*I 12ADAAAAAAAA*DIA"


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: b"\n".join(line.rstrip() for line in data.split(b"\n")),
        lambda data: data.decode().encode("utf-16"),
        gzip.compress,
    ],
    ids=["CRLF", "trailing blanks dropped", "UTF-16", "compressed"],
)
def test_constructed_file_after_transfer(tmp_path, change):
    records, values = long_file()
    (tmp_path / "a.fil").write_bytes(change(ascii_bytes(records)))
    assert is_fil(tmp_path / "a.fil")
    np.testing.assert_allclose(table(RecordFile(tmp_path / "a.fil"), 11, "reals", 0, 3)[:-1], values, 1e-14)


@both_encodings
def test_values_that_are_not_finite_never_become_numbers(tmp_path, encode):
    (tmp_path / "a.fil").write_bytes(encode(model_records()[0] + increment([[11, np.nan, np.inf, 1.0]])))
    assert np.isfinite(table(RecordFile(tmp_path / "a.fil"), 11, "reals", 0, 4)).tolist() == [[0, 0, 1, 0]]


def test_set_members_that_look_like_an_increment(tmp_path):
    release = model_records()[0][0]
    members = [1] * (512 - len(release) - 1 - 3) + [23, 2000]
    (tmp_path / "a.fil").write_bytes(binary_bytes([release, [1931, "SET", *members], END, *increment([])]))
    assert RecordFile(tmp_path / "a.fil").increments == 1


@both_encodings
@pytest.mark.parametrize("kept", [3000, 4104 * 3, 81 * 200, -200])
def test_truncated_file_is_refused(tmp_path, encode, kept):
    (tmp_path / "a.fil").write_bytes(encode(long_file()[0])[:kept])
    with pytest.raises(InputError, match="cut short"):
        RecordFile(tmp_path / "a.fil")


@pytest.mark.parametrize(
    ("encode", "lost", "filling"),
    [(ascii_bytes, 1, 0), (ascii_bytes, 81, 0), (ascii_bytes, 512, 512), (binary_bytes, 512, 512)],
)
def test_file_with_a_piece_missing_is_refused(tmp_path, encode, lost, filling):
    data = encode(long_file()[0])
    (tmp_path / "a.fil").write_bytes(data[:12500] + bytes(filling) + data[12500 + lost :])
    with pytest.raises(InputError, match="damaged"):
        batches(RecordFile(tmp_path / "a.fil"))


@pytest.mark.parametrize("content", [b"", b"*Heading\n", b"\x00\x10\x00\x00" + bytes(4100)])
def test_other_files_are_not_taken_for_a_fil(tmp_path, content):
    (tmp_path / "a.fil").write_bytes(content)
    assert not is_fil(tmp_path / "a.fil")
