"""Results files of fepost 0.1.0, which every later version must read as that one did.

Expected values are what 0.1.0 read from the same files, and the grid that it wrote into them.
"""

import csv
import json
import re

import h5py
import numpy as np
import pytest
import pyvista as pv

import fepost
from data.make_results_v1_job import JOB, check_decks
from support.commands import command
from support.findings import deck_model
from support.readings import DATA, FROZEN, KINDS, by_member, readings, recorded
from support.sparing import without_picture, without_report

PREFIXES = dict(zip(KINDS, ("", "S", "P"), strict=True))
pytestmark = pytest.mark.usefixtures("no_picture")


@pytest.fixture(params=FROZEN)
def name(request):
    return request.param


@pytest.fixture
def path(name):
    return DATA / f"{name}.vtkhdf"


def assert_holds(found, expected):
    """`found` may have more."""
    assert [key for key in expected if key not in found] == []
    for key, values in expected.items():
        if np.asarray(values).dtype.kind == "f":
            np.testing.assert_allclose(found[key], values, rtol=1e-6, atol=1e-12, err_msg=key)
        else:
            assert np.asarray(found[key]).tolist() == np.asarray(values).tolist(), key


def test_tables_hotspots_and_single_cases_are_as_recorded(name, path):
    assert_holds(readings(fepost.open(path)), recorded(name))


def test_the_mesh_is_the_grid_in_the_file(path):
    mesh, grid = fepost.open(path).mesh, pv.read(path)
    for part in ("points", "cells", "celltypes"):
        np.testing.assert_array_equal(getattr(mesh, part), getattr(grid, part))
    assert_holds(mesh.cell_data, grid.cell_data)
    assert_holds(mesh.field_data, grid.field_data)


@pytest.mark.parametrize("kind", KINDS)
def test_explain_reproduces_the_worst_member_of_every_case(name, path, kind):
    result, expected = fepost.open(path), recorded(name)
    for case in (None, *result.cases):
        table, id_column = (f"{kind}s", kind) if case is None else (f"mesh of {case}", f"{kind}_id")
        ids, values = (np.array(expected[f"{table}: {column}"]) for column in (id_column, "utilisation"))
        worst = np.nanargmax(np.where(ids > 0, values, np.nan))
        sheet = result.explain(f"{PREFIXES[kind]}{ids[worst]}", case)
        assert "These steps reproduce the result" in sheet
        printed = re.search(r"^ +utilisation +([\d.]+) ", sheet, re.M)[1]
        assert float(printed) == pytest.approx(values[worst], rel=1e-4)  # five digits are printed


def test_explain_gives_the_stored_basis_and_reasons():
    result = fepost.open(DATA / "results-v1-job.vtkhdf")
    sheet = " ".join(result.explain("P1", "2").split())
    for words in ("Cargo", "LCC", 'sy_origin = "bending"', "decks.inp, decks.csv, decks.toml", "AFT.200"):
        assert words in sheet
    assert "excluded by the job" in result.explain("P2")
    assert "no stress in load case 2" in result.explain(result.panels["panel"][-1])


def test_export_writes_each_case(name, path, tmp_path):
    result = fepost.open(path)
    result.export(tmp_path / "series.pvd")
    series, found = pv.get_reader(tmp_path / "series.pvd"), {}
    for step, case in enumerate(result.cases):
        series.set_active_time_point(step)
        found |= {f"mesh of {case}: {field}": values for field, values in by_member(series.read()[0]).items()}
    assert_holds(found, {key: values for key, values in recorded(name).items() if key.startswith("mesh of")})


@pytest.mark.filterwarnings("ignore:utilisation.png was not drawn")
def test_saved_again_it_loses_nothing(name, path, tmp_path):
    fepost.open(path).save(tmp_path)
    expected = recorded(name)
    assert_holds(readings(fepost.open(tmp_path)), expected)
    assert layout(path) - layout(tmp_path / "results.vtkhdf") == set()
    assert basis(path).items() <= basis(tmp_path / "results.vtkhdf").items()
    for kind in KINDS:
        found = [float(row["utilisation"] or "nan") for row in rows(tmp_path / f"{kind}s.csv")]
        assert found == pytest.approx(expected[f"{kind}s: utilisation"], rel=1e-6, nan_ok=True)


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    """The results file of the frozen job, checked by this version."""
    with without_picture(), without_report():
        return check_decks(tmp_path_factory.mktemp("decks"))


def test_a_new_run_compares_with_the_frozen_one(fresh, tmp_path):
    assert command("compare", JOB.with_suffix(".vtkhdf"), fresh, "--out", tmp_path).code == 0
    pairs, expected = rows(tmp_path / "comparison.csv"), recorded(JOB.stem)
    changes = {"pass": "still passing", "fail": "still failing", "not assessed": "not assessed"}
    for kind in KINDS:
        found = {int(row["id_before"]): row["change"] for row in pairs if row["member"] == kind}
        statuses = zip(expected[f"{kind}s: {kind}"], expected[f"{kind}s: status"], strict=True)
        assert found == {number: changes[status] for number, status in statuses}
    # The job's book now takes peak stresses, so the utilisations themselves differ.
    new = fepost.open(fresh).findings.members
    for kind in KINDS:
        before = dict(zip(expected[f"{kind}s: {kind}"], expected[f"{kind}s: utilisation"], strict=True))
        after = dict(zip(new[kind][kind], new[kind]["utilisation"], strict=True))
        for row in (row for row in pairs if row["member"] == kind and row["difference"]):
            difference = after[int(row["id_after"])] - before[int(row["id_before"])]
            assert float(row["difference"]) == pytest.approx(difference, abs=1e-6)


def test_the_frozen_job_means_what_it_did(fresh):
    frozen, new = basis(JOB.with_suffix(".vtkhdf")), basis(fresh)
    for key in ("rules", "units", "files", "job_text"):
        assert new[key] == frozen[key]
    for case, frozen_case in zip(new["cases"], frozen["cases"], strict=True):
        assert frozen_case.items() <= case.items()


def test_a_new_file_has_every_node_kind_and_key_of_the_frozen_one(fresh):
    frozen = layout(JOB.with_suffix(".vtkhdf"))
    assert len(frozen) > 500
    assert frozen - layout(fresh) == set()


@pytest.mark.usefixtures("no_report")
def test_so_has_a_new_file_without_a_job(tmp_path):
    fepost.check(deck_model(), out=tmp_path)
    assert layout(DATA / "results-v1.vtkhdf") - layout(tmp_path / "results.vtkhdf") == set()


def test_only_a_file_with_an_account_has_format_2(fresh):
    """A reader of format 1 would show a pass that the account withholds."""
    for path, version in ((JOB.with_suffix(".vtkhdf"), 1), (fresh, 2)):
        with h5py.File(path) as file:
            assert (file["fepost"].attrs["format_version"], "account" in file["fepost"]) == (
                version,
                version == 2,
            )


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def basis(path):
    with h5py.File(path) as file:
        return json.loads(file["fepost/basis"][...].tobytes())


def layout(path):
    """Each node with its kind, type of number and dimensions; each attribute; each key of the basis."""
    found = set()

    def add(name, node):
        content = (node.dtype.kind, node.ndim) if isinstance(node, h5py.Dataset) else "group"
        found.add((name, node.attrs.get("kind"), content))
        found.update((name, "attribute", key) for key in node.attrs)

    with h5py.File(path) as file:
        file.visititems(add)
    stored = basis(path)
    return found | {("basis", key) for key in stored} | {("case", key) for key in stored["cases"][0]}
