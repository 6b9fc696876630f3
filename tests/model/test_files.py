import gzip
import lzma

import pytest

from fepost.model import InputError
from fepost.model.files import ResultFile, read_text, siblings

TEXT = "*NODE\n1, 0., 0., 0.\n** Längsträger\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_text_is_the_same_however_it_was_saved(tmp_path, pack, encoding):
    path = tmp_path / "deck.inp"
    path.write_bytes(pack(TEXT.replace("\n", "\r\n").encode(encoding)))
    assert read_text(path) == TEXT.encode()


def test_a_cut_archive_is_refused(tmp_path):
    path = tmp_path / "run.dat.gz"
    path.write_bytes(gzip.compress(TEXT.encode())[:-12])
    with pytest.raises(InputError, match="cut short"):
        ResultFile(path)


def test_siblings_are_found_in_any_case_and_compressed(tmp_path):
    for name in ("hold.inp.gz", "HOLD.FRD", "hold.dat.gz", "other.dat"):
        (tmp_path / name).touch()
    found = siblings(tmp_path / "hold.inp.gz", (".dat", ".frd"))
    assert [path.name for path in found] == ["hold.dat.gz", "HOLD.FRD"]
