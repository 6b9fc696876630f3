"""Files that real solvers wrote. The expected tables were made separately, with pyNastran and h5py."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fepost.model import IdIndex, InputError
from fepost_adapters.nastran import adapter
from fepost_adapters.nastran.results import cases

COMPONENTS = ("sxx", "syy", "szz", "sxy", "syz", "szx")


def file_of(corpus, name, *suffixes):
    (path,) = (path for path in (corpus / "nastran" / name).iterdir() if path.suffix.lower() in suffixes)
    return path


def deck_of(corpus, name):
    return file_of(corpus, name, ".bdf", ".dat", ".fem")


def read(corpus, name, suffix=".op2"):
    return adapter.read(deck_of(corpus, name), [file_of(corpus, name, suffix)])


@pytest.mark.parametrize(
    ("name", "suffix", "table"),
    [
        ("mixed_op2_h5", ".h5", "expected_h5.csv"),
        ("msc_h5_buckling", ".h5", "expected.csv"),
        *(
            (name, ".op2", "expected.csv")
            for name in (
                "mixed_op2_h5",
                "msc_64bit",
                "msc_panel_beams",
                "msc_tria6_no_header",
                "msc_wing_skewed",
                "mystran_skewed_patch",
                "mystran_stiffened_panel",
                "nx_aircraft_stiffened",
                "nx_pure_bending",
                "nx_sort2",
                "nx_wingbox",
            )
        ),
    ],
)
def test_membrane_stress_matches_the_expected_table(corpus, name, suffix, table):
    model = read(corpus, name, suffix)
    with (corpus / "nastran" / name / table).open() as file:
        expected = list(csv.DictReader(file))
    assert expected
    by_id = {case.id: case for case in model.cases}
    for subcase in {row["subcase"] for row in expected}:
        rows = [row for row in expected if row["subcase"] == subcase]
        at = IdIndex(model.shells.ids).find(np.array([int(row["element_id"]) for row in rows]))
        assert (at >= 0).all()
        tensors = np.array([[float(row[each]) for each in COMPONENTS] for row in rows])
        actual = model.geometry.to_global(by_id[subcase].read().membrane)[at]
        assert_allclose(actual, tensors, rtol=0, atol=1e-5 * (np.abs(tensors).max() or 1))
        assert_allclose(model.shells.thickness[at], [float(row["thickness"]) for row in rows], rtol=1e-5)


@pytest.mark.parametrize("name", ["msc_subcom", "optistruct_plies", "autodesk_solids"])
def test_a_run_without_shell_stress_says_so(corpus, name):
    model = read(corpus, name)
    assert any("holds no shell stress" in warning for warning in model.warnings)
    assert all(np.isnan(case.read().membrane).all() for case in model.cases)
    assert model.cases or "holds no shell stress" in model.no_cases_remedy


def test_subcoms_are_cases_of_their_own(corpus):
    assert [case.id for case in read(corpus, "msc_subcom").cases] == ["10", "20", "30", "40"]


@pytest.mark.parametrize("suffix", [".op2", ".h5"])
def test_buckling_modes_are_not_cases(corpus, suffix):
    assert [case.id for case in read(corpus, "msc_h5_buckling", suffix).cases] == ["1"]


def test_of_one_run_in_two_formats_the_op2_is_found(corpus):
    assert [path.suffix for path in adapter.find_results(deck_of(corpus, "mixed_op2_h5"))] == [".op2"]


def test_two_named_files_stay_two_cases(corpus):
    results = [file_of(corpus, "mixed_op2_h5", suffix) for suffix in (".op2", ".h5")]
    assert [case.source for case in adapter.read(deck_of(corpus, "mixed_op2_h5"), results).cases] == results


@pytest.mark.parametrize(
    ("name", "suffix"),
    [
        ("msc_wing_skewed", ".op2"),
        ("nx_wingbox", ".op2"),
        ("mystran_stiffened_panel", ".op2"),
        ("mixed_op2_h5", ".op2"),
        ("mixed_op2_h5", ".h5"),
    ],
)
def test_forces_alone_give_the_solvers_own_stresses(corpus, monkeypatch, name, suffix):
    stresses = read(corpus, name, suffix).cases[-1].read()
    index = cases.index_results

    def forces_only(path):
        contents = index(path)
        return replace(contents, blocks=[block for block in contents.blocks if block.is_force])

    monkeypatch.setattr(cases, "index_results", forces_only)
    forces = read(corpus, name, suffix).cases[-1].read()
    scale = np.nanmax(np.abs(stresses.membrane))
    assert_allclose(forces.membrane, stresses.membrane, rtol=0, atol=1e-5 * scale)
    assert_allclose(forces.axial, stresses.axial, rtol=1e-5)


@pytest.mark.parametrize("other", ["mystran_stiffened_panel", "nx_pure_bending", "msc_64bit"])
def test_results_of_another_deck_are_refused(corpus, other):
    with pytest.raises(InputError, match="another model"):
        adapter.read(deck_of(corpus, "mystran_skewed_patch"), [file_of(corpus, other, ".op2")])
