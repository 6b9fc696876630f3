"""Bad input is refused, or leaves the members that it touches not assessed."""

import gzip
import os
import random
import re
import struct

import h5py
import numpy as np
import pytest

import fepost
from fepost import InputError
from fepost.model import FactKind
from fepost_adapters.limits import MAX_INCLUDE_DEPTH
from support.samples import DECKS, RESULTS, SAMPLES


def edit(path, pattern, new):
    data, count = re.subn(pattern, new, path.read_bytes(), count=1, flags=re.M)
    assert count
    path.write_bytes(data)


def refusal(sample, **options):
    with pytest.raises(InputError) as caught:
        sample.run(**options)
    assert caught.value.remedy
    return str(caught.value)


def unassessed_panels(sample, **options):
    """How many panels lost their result; all of them if the input is refused."""
    try:
        result = sample.run(**options)
    except InputError:
        return np.inf
    assert result.verdict != "pass"
    return np.isnan(result.panels["utilisation"]).sum()


@pytest.mark.parametrize("kind", [*DECKS, "job", "calc-csv"])
@pytest.mark.parametrize(
    "content",
    [
        b"",
        b" \n\n",
        b"\xef\xbb\xbf",
        bytes(999),
        random.Random(0).randbytes(9999),
        gzip.compress(b"*NODE")[:-6],
    ],
    ids=["empty", "blank", "mark", "zeros", "noise", "cut gzip"],
)
def test_files_without_content(tmp_path, kind, content):
    sample = SAMPLES[kind](tmp_path)
    for path in [sample.job] if sample.job else sample.files[::-1]:
        path.write_bytes(content)
        assert re.search(rf"{path.name}|no static stresses", refusal(sample))


@pytest.mark.parametrize("kind", ["nastran-op2", "job", "calc-csv"])
@pytest.mark.parametrize(
    ("make", "cause"), [("mkdir", "a folder"), ("mkfifo", "a pipe"), ("fspath", "No such")]
)
def test_what_is_no_file(tmp_path, kind, make, cause):
    if not hasattr(os, make):
        pytest.skip("this system has no named pipes")
    sample = SAMPLES[kind](tmp_path)
    for path in [sample.job] if sample.job else sample.files[::-1]:
        path.unlink()
        getattr(os, make)(path)
        assert cause in refusal(sample)


@pytest.mark.parametrize(
    ("kind", "which"), [*((kind, 1) for kind in RESULTS), *((kind, 0) for kind in DECKS)]
)
def test_a_cut_that_loses_data_is_refused_or_leaves_the_load_unknown(tmp_path, kind, which):
    files = SAMPLES[kind](tmp_path).files
    clean = [case.read() for case in fepost.read(*files).cases]
    whole = files[which].read_bytes()
    # The ends of a frame or a step are where a cut file looks most whole.
    second = rb"^(?:\*{80}|job\.odb,Hog|\*Step|\*STEP|\*I 223I 42000| +1PSTEP| +S T E P| stresses|ENDDATA)"
    starts = [found.start() for found in re.finditer(second, whole, re.M)][-8:]
    lines = [whole.rfind(b"\n", 0, int(share * len(whole))) + 1 for share in (0.5, 0.9, 0.98)]
    for size in {*starts, *lines, len(whole) // 3, len(whole) // 4104 * 4104 - 4104, len(whole) - 20}:
        files[which].write_bytes(whole[: max(size, 0)])
        try:
            model = fepost.read(*files)
            cases = [case.read() for case in model.cases]
        except InputError:
            continue
        if any(fact.kind == FactKind.UNSOLVED_CASE for fact in model.facts):
            continue
        if cases and not any(np.isnan(c.membrane).any() or np.isnan(c.pressure).all() for c in cases):
            found, expected = ([(c.membrane, c.pressure) for c in each] for each in (cases, clean))
            np.testing.assert_equal(found, expected, err_msg=f"cut at {size}")


def test_a_report_that_ends_before_the_last_step_passes_only_for_chosen_cases(tmp_path):
    sample = SAMPLES["abaqus-csv"](tmp_path)
    assert sample.run().verdict == "pass"
    edit(sample.files[1], rb"(?s)job\.odb,Hog.*", b"")
    result = sample.run()
    assert result.verdict == "not assessed"
    assert [each.id for each in result.findings.account.entries if each.state == "open"] == [
        "unsolved-case:2"
    ]
    assert sample.run(cases=[1]).verdict == "pass"


@pytest.mark.parametrize("kind", DECKS)
@pytest.mark.parametrize(
    ("last", "cause"), [(None, "includes itself"), (MAX_INCLUDE_DEPTH + 1, "nested more"), (0, "not found")]
)
def test_includes(tmp_path, kind, last, cause):
    sample = SAMPLES[kind](tmp_path)
    line = "INCLUDE '{}.inc'\n" if kind.startswith("nastran") else "*INCLUDE, INPUT={}.inc\n"
    edit(sample.files[0], rb"^(?=MAT1|\*N)", line.format(0).encode())
    for number in range(2 if last is None else last + 1):
        following = (number + 1) % 2 if last is None else number + 1
        (tmp_path / f"{number}.inc").write_text(line.format(following))
    assert cause in refusal(sample)


@pytest.mark.parametrize("kind", DECKS)
def test_a_missing_node(tmp_path, kind):
    sample = SAMPLES[kind](tmp_path)
    edit(sample.files[0], rb"^GRID\* +3 .*\n.*\n|^3, .*\n", b"")
    assert re.search(r"line \d+: .*(grid|node) 3\b", refusal(sample), re.I)


@pytest.mark.parametrize("kind", DECKS)
@pytest.mark.parametrize("value", [b"NaN", b"-inf", b"1.E999", b"1.E200"])
def test_a_coordinate_that_is_no_number(tmp_path, kind, value):
    sample = SAMPLES[kind](tmp_path)
    edit(sample.files[0], rb" *5[01]29\.1195\d+", value.rjust(32 if kind.startswith("nastran") else 0))
    assert f"{sample.files[0].name}, line" in refusal(sample)


@pytest.mark.parametrize("kind", DECKS)
@pytest.mark.parametrize("value", [b"  0.", b"-14.", b" NaN", b"1.+90", b"1.-90"])
def test_a_thickness_that_is_not_positive(tmp_path, kind, value):
    sample = SAMPLES[kind](tmp_path)
    edit(sample.files[0], rb"^14\.5|(?<=2   ) 14\.5", value.rjust(5))
    assert unassessed_panels(sample) >= 1


@pytest.mark.parametrize("kind", DECKS)
@pytest.mark.parametrize(("corrosion", "lost"), [(9, 1), (13, 2), (50, 3), (np.nan, 3), (-1, 3)])
def test_corrosion_of_the_whole_thickness(tmp_path, kind, corrosion, lost):
    """The plates are 9, 12 and 14.5 mm thick."""
    assert unassessed_panels(SAMPLES[kind](tmp_path), corrosion=corrosion) >= lost


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"14.5", b"0"), (b"14.5", b"-3"), (b"14.5", b"1e300"), (b"120", b"nan"), (b"120", b"inf")],
)
def test_a_bad_row_of_a_table(tmp_path, old, new):
    sample = SAMPLES["calc-csv"](tmp_path)
    edit(sample.files[0], old, new)
    try:
        assert sample.run().table["status"][0] == "not assessed"
    except InputError as error:
        assert error.line == 2


def _spoil_a_stress(kind, path, value):
    text = {"nan": b"NaN", "inf": b"Infinity", "-inf": b"-Inf"}[str(value)]
    if kind == "nastran-h5":
        with h5py.File(path, "a") as file:
            rows = (quads := file["NASTRAN/RESULT/ELEMENTAL/STRESS/QUAD4"])[:]
            rows["X1"][0] = value
            quads[:] = rows
    elif kind == "nastran-op2":
        edit(path, b"(?s)(?<=%s)...." % re.escape(struct.pack("<if", 11, -6)), struct.pack("<f", value))
    elif kind == "abaqus-binary-fil":
        edit(path, re.escape(struct.pack("<d", -150)), struct.pack("<d", value))
    else:
        pattern = {
            "calculix-dat": rb"(?<=^         1   1).{14}",
            "calculix-frd": rb"(?<=SZX         1    4    3    1\n -1        13).{12}",
            "abaqus-rpt": rb"(?<=^ {15}1 {15}1).{16}",
            "abaqus-csv": rb"-150\.0",
            "abaqus-dat": rb"-1\.5000E\+02",
            "abaqus-fil": rb"-1\.500000000000000D\+02",
        }[kind]
        edit(path, pattern, lambda found: text.rjust(len(found[0])))


@pytest.mark.parametrize("kind", [kind for kind in RESULTS if kind != "abaqus-npz"])
@pytest.mark.parametrize("value", [np.nan, -np.inf])
def test_a_stress_that_is_no_number(tmp_path, kind, value):
    sample = SAMPLES[kind](tmp_path)
    _spoil_a_stress(kind, sample.files[1], value)
    assert unassessed_panels(sample, cases=[1]) >= 1
