"""However a file is saved, the result is that of its clean copy."""

import gzip
import lzma
import unicodedata

import numpy as np
import pytest

import fepost
from fepost.job.spelling import spelt_as
from fepost.model.files import decode
from support.samples import BINARY, DECKS, RESULTS, SAMPLES

NAME = "BØRD_ÉTÉ"


def _windows(text):
    return text.replace("\n", "\r\n")


SAVED = {
    "mark and CRLF": lambda text: _windows(text).encode("utf-8-sig"),
    "UTF-16": lambda text: _windows(text).encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: _windows(text).encode("cp1252"),
    "a stray byte": lambda text: text.encode().replace("É".encode(), b"\xc9", 1),
    "gzip of UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
}


def contents(*files):
    model = fepost.read(*files)
    cases = [case.read() for case in model.cases]
    assert len(cases) == 2 and np.isfinite(cases[1].membrane).all()
    return {
        "xyz": model.nodes.xyz,
        "shells": (model.shells.nodes, model.shells.thickness),
        "lines": (model.lines.nodes, model.lines.offset, [each.area for each in model.sections]),
        "yield": [each.yield_stress for each in model.materials],
        "groups": {name.upper(): group.shells for name, group in model.groups.items()},
        "names": [case.name.upper() for case in model.cases],
        "cases": [(case.membrane, case.pressure) for case in cases],
    }


def with_accents(path):
    text = path.read_text().replace("STRAKE", NAME).replace("First", "Fürst").replace("Sag", "Såg")
    path.write_text(text, encoding="utf-8")
    return text


def include_the_middle(deck, written, target):
    """Move the nodes and more to `target`, which the deck names as `written`."""
    text = deck.read_text(encoding="utf-8")
    is_nastran = deck.suffix == ".bdf"
    start, end = (
        text.upper().index(each) for each in (("MAT1", "ENDDATA") if is_nastran else ("*NO", "*STE"))
    )
    target.parent.mkdir(exist_ok=True)
    target.write_text(text[start:end], encoding="utf-8")
    line = f"INCLUDE '{written}'\n" if is_nastran else f'*INCLUDE, INPUT="{written}"\n'
    deck.write_text(text[:start] + line + text[end:], encoding="utf-8")


@pytest.mark.parametrize("kind", [*DECKS, "calculix-frd", "abaqus-csv", "abaqus-dat", "abaqus-fil"])
def test_encodings_of_deck_include_and_results(tmp_path, kind):
    files = SAMPLES[kind](tmp_path).files
    paths = files[: 1 if kind in BINARY else 2]
    plain = contents(*files)
    for path in paths:
        with_accents(path)
    clean = contents(*files)
    np.testing.assert_equal((clean["yield"], clean["cases"]), (plain["yield"], plain["cases"]))
    assert any(name.endswith(NAME) for name in clean["groups"]) or "Såg".upper() in clean["names"]
    include_the_middle(files[0], "tôle été.inc", tmp_path / "tôle été.inc")
    texts = {path: path.read_text(encoding="utf-8") for path in (*paths, tmp_path / "tôle été.inc")}
    for form, save in SAVED.items():
        for path, text in texts.items():
            path.write_bytes(save(text))
        np.testing.assert_equal(contents(files[0]), clean, err_msg=form)


@pytest.mark.parametrize("kind", DECKS)
@pytest.mark.parametrize("case", [str.lower, str.upper])
def test_letter_case_of_a_deck(tmp_path, kind, case):
    files = SAMPLES[kind](tmp_path).files
    clean = contents(*files)
    files[0].write_text(case(files[0].read_text()))
    np.testing.assert_equal(contents(*files), clean)


@pytest.mark.parametrize("kind", DECKS)
def test_an_include_as_another_system_names_it(tmp_path, kind):
    files = SAMPLES[kind](tmp_path).files
    clean = contents(*files)
    target = tmp_path / "Sub Folder" / unicodedata.normalize("NFD", "Tôle.inc.gz")
    include_the_middle(files[0], "sub folder\\TÔLE.INC", target)
    target.write_bytes(gzip.compress(target.read_bytes()))
    np.testing.assert_equal(contents(*files), clean)


def test_an_accent_does_not_shift_fixed_columns(tmp_path):
    files = SAMPLES["nastran-op2"](tmp_path).files
    clean = contents(*files)
    text = files[0].read_text().replace(" 0.3\n+ ", " 0.3" + " " * 32 + "+é\n+é", 1)
    assert "+é" in text
    files[0].write_text(text, encoding="cp1252")
    np.testing.assert_equal(contents(*files), clean)
    files[0].write_text(text, encoding="utf-8")
    with pytest.raises(fepost.InputError, match="accent in the continuation label"):
        contents(*files)


@pytest.mark.parametrize("kind", RESULTS)
def test_compressed_files_with_awkward_names_are_found(tmp_path, kind):
    deck, results = SAMPLES[kind](tmp_path).files
    clean = contents(deck, results)
    (folder := tmp_path / "Bølge [2] run").mkdir()
    (packed := folder / f"Cale n°1.v2{deck.suffix}.xz").write_bytes(
        lzma.compress(deck.read_bytes(), preset=0)
    )
    (folder / f"CALE N°1.V2{results.suffix.upper()}.GZ").write_bytes(gzip.compress(results.read_bytes()))
    np.testing.assert_equal(contents(packed), clean)


def test_encodings_of_a_job(tmp_path):
    sample = SAMPLES["job"](tmp_path)
    clean = sample.run().panels["utilisation"]
    with_accents(sample.files[0])
    text = with_accents(sample.job).replace(NAME, NAME.lower(), 1)
    for form, save in SAVED.items():
        sample.job.write_bytes(save(text))
        np.testing.assert_equal(sample.run().panels["utilisation"], clean, err_msg=form)


def test_a_name_in_a_job_may_have_its_accents_apart():
    assert spelt_as(unicodedata.normalize("NFD", NAME.lower()), [NAME, "SIDE"]) == NAME


def test_encodings_of_a_table(tmp_path):
    sample = SAMPLES["calc-csv"](tmp_path)
    clean = sample.run().table["utilisation"]
    text = with_accents(sample.files[0]).upper()
    for form, save in SAVED.items():
        sample.files[0].write_bytes(save(text))
        table = sample.run().table
        assert next(iter(table.values()))[0] == NAME
        np.testing.assert_equal(table["utilisation"], clean, err_msg=form)


def test_bytes_that_the_code_page_lacks_stay_distinct():
    assert decode(b"\x81") != decode(b"\x8d")
