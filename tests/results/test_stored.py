import json
import shutil
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np
import pytest
import pyvista as pv

import fepost
from fepost.model import InputError
from fepost.output.vtu import save_grid
from fepost.results.fields import cell_fields
from fepost.results.grid import findings_grid
from fepost.results.stored import load_findings, save_findings
from fepost.tools.explain import explain_member
from support.findings import deck_model, flattened, strip_findings

pytestmark = pytest.mark.quick
FROZEN = Path(__file__).parents[1] / "data" / "results-v1.vtkhdf"


@pytest.fixture
def path(tmp_path):
    save_findings(strip_findings([0.5, np.nan, 1.25], pillars=[0.7]), tmp_path / "results.vtkhdf")
    return tmp_path / "results.vtkhdf"


def odd_names():
    findings = strip_findings([0.5, np.nan], group="a/b. 船", case="Ü\0:1", warnings=["", "bad \udcff byte"])
    return replace(findings, basis=replace(findings.basis, settings=(("yield", "315"),), job_text="# å\n"))


@pytest.mark.parametrize("make", [odd_names, lambda: fepost.check(deck_model()).findings])
def test_everything_comes_back(tmp_path, make):
    findings = make()
    save_findings(findings, tmp_path / "results.vtkhdf")
    loaded = load_findings(tmp_path)
    np.testing.assert_equal(flattened(loaded), flattened(findings))
    assert list(loaded.panels) == list(findings.panels)
    save_findings(loaded, tmp_path / "copy.h5")
    np.testing.assert_equal(flattened(load_findings(tmp_path / "copy.h5")), flattened(findings))


def test_pyvista_reads_the_same_as_from_the_vtu(tmp_path):
    findings = strip_findings([0.5, np.nan, 1.2], stiffeners=[0.3], pillars=[2.0], case="Übergang 船:1")
    save_findings(findings, tmp_path / "results.vtkhdf")
    save_grid(findings_grid(findings), tmp_path / "map.vtu")
    ours, vtu = pv.read(tmp_path / "results.vtkhdf"), pv.read(tmp_path / "map.vtu")
    if pv.vtk_version_info >= (9, 7):  # earlier readers choose no array to show
        assert ours.active_scalars_name == "utilisation"
    for part in ("points", "cells", "celltypes"):
        np.testing.assert_array_equal(getattr(ours, part), getattr(vtu, part))
    for part in ("cell_data", "field_data"):
        found, expected = ({k: np.asarray(v) for k, v in getattr(g, part).items()} for g in (ours, vtu))
        np.testing.assert_equal(found, expected)


def test_a_constant_column_takes_no_space(path):
    with h5py.File(path) as file:
        assert file["fepost/panels/group/codes"].id.get_storage_size() > 0
        assert file["fepost/pillars/length"].id.get_storage_size() == 0
    assert load_findings(path).pillars["length"].tolist() == [3000]


def test_the_frozen_file_of_format_1_opens_whole():
    findings = load_findings(FROZEN)
    assert len(flattened(findings)) > 200
    # The figures of the model that it was made from.
    assert [len(table[kind]) for kind, table in findings.members.items()] == [4, 3, 1]
    assert findings.panels["a"] == pytest.approx(3200)
    assert findings.panels["sigma_x"] == pytest.approx(150)
    assert findings.working.cases.read("pillars", slice(None), 0)["sigma"] == pytest.approx([120.3, 60])
    grid = pv.read(FROZEN)
    np.testing.assert_array_equal(cell_fields(findings)["utilisation"].values, grid["utilisation"])
    assert [explain_member(findings, name).value("yield") for name in ("2", "S1", "P1")] == [315] * 3


def test_what_a_later_version_adds_is_passed_over_and_what_is_missing_takes_its_default(path):
    with h5py.File(path, "r+") as file:
        root = file["fepost"]
        basis = json.loads(root["basis"][...].tobytes()) | {"surveyor": "new"}
        del basis["job_text"], root["basis"], root["slenderness"]
        root["basis"] = np.frombuffer(json.dumps(basis).encode(), np.uint8)
        root["basis"].attrs["kind"] = "json"
        root.create_group("brackets").attrs["kind"] = "something new"
        root["panels/margin"] = [1.0, 2.0, 3.0]
    findings = load_findings(path)
    assert (findings.basis.job_text, findings.slenderness) == ("", {})
    assert findings.panels["margin"].tolist() == [1, 2, 3]


def test_a_newer_format_is_refused(path):
    with h5py.File(path, "r+") as file:
        file["fepost"].attrs["format_version"] = 3
    with pytest.raises(InputError, match=r"format 3.*Upgrade fepost"):
        load_findings(path)


def test_foreign_and_missing_files_are_refused(tmp_path):
    pv.Sphere().save(tmp_path / "other.vtkhdf")
    (tmp_path / "panels.csv").write_text("panel\n")
    for name, message in [
        ("other.vtkhdf", "not a results file"),
        ("panels.csv", "not a results file"),
        ("nowhere", "no such folder"),
        (".", "has no results.vtkhdf"),
    ]:
        with pytest.raises(InputError, match=message):
            load_findings(tmp_path / name)


def test_a_cut_file_is_refused(path):
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.raises(InputError, match="damaged"):
        load_findings(path)


def test_one_changed_bit_cannot_turn_a_failure_into_a_pass(path):
    with h5py.File(path) as file:
        at = file["fepost/panels/utilisation"].id.get_chunk_info(0).byte_offset
    content = bytearray(path.read_bytes())
    content[at + 6] ^= 0x10  # halves the first value
    path.write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        _ = load_findings(path).verdict


def test_a_replaced_file_never_gives_mixed_results(path, tmp_path):
    findings = load_findings(path)
    assert findings.panels["utilisation"][0] == 1.25
    save_findings(strip_findings([0.1, 0.1, 0.1]), tmp_path / "later")
    shutil.move(tmp_path / "later", path)
    assert findings.panels["utilisation"][0] == 1.25
    for read in (
        lambda: findings.panels["status"],
        lambda: findings.mesh.area,
        lambda: flattened(findings.working.cases),
    ):
        with pytest.raises(InputError, match="later run"):
            read()
