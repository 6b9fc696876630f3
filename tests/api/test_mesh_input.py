"""`fepost.check` on meshes. Expected values come from checking the same structure as a deck or a model."""

import meshio
import numpy as np
import pytest
import pyvista as pv

import fepost
from fepost.model import Material, Section, Wall
from fepost.output.conversion import convert_model
from support.meshes import FLAT_BAR, TEE, Mesh, rectangle, with_case

STRESS = [-90.0, -12, 0, 20, 0, 0]
ANGLE = Section.of_walls(Wall(150, 0, 300, 11), Wall(308, 54.5, 16, 120))


def plate_model(section=FLAT_BAR, pressure=0.0, **options):
    mesh, corners = Mesh(), rectangle(2400, 2400)
    mesh.plate(corners, 6, 6, thickness=12, **options)
    for y in (0, 800, 1600, 2400):
        mesh.beams((0, y, 0), (2400, y, 0), section, quadratic=options.get("quadratic", False))
    for x in (0, 2400):
        mesh.beams((x, 0, 0), (x, 2400, 0), section, quadratic=options.get("quadratic", False))
    return with_case(mesh.model(), STRESS, pressure)


def converted(model, path):
    convert_model(model, model.cases, path)
    return path


@pytest.fixture
def grid(tmp_path):
    """The least that a mesh must hold: no material."""
    mesh = pv.read(converted(plate_model(), tmp_path / "plate.vtu"))
    for name in ("E", "nu", "yield"):
        del mesh.cell_data[name]
    return mesh


@pytest.fixture
def job(tmp_path):
    """Plates alone, since a converted mesh has no profiles."""
    (tmp_path / "job.toml").write_text('[[assign]]\nall = true\nmodel = "UP-B"\n')
    return tmp_path / "job.toml"


def check(mesh, **options):
    return fepost.check(mesh, **{"yield_stress": 315} | options)


def open_ids(assessment):
    return {entry.id for entry in assessment.findings.account.having("open")}


def by_element(assessment, name="utilisation"):
    return assessment.mesh[name][np.argsort(assessment.mesh["element_id"])]


def test_convert_then_check_gives_the_decks_plate_results(tmp_path, job, calculix_hold):
    model = calculix_hold
    deck = check(model, job=job)
    mesh = check(pv.read(converted(model, tmp_path / "hold.vtu")), job=job)
    # Only the deck knows what holds the edges at the model's boundary.
    inner = np.isin(by_element(mesh, "panel_id"), mesh.panels["panel"][mesh.panels["free_edge"] == ""])
    inner &= np.isfinite(by_element(mesh))
    # Nor has the mesh the heights of the stiffeners, of which a web that they cross gains.
    is_slotted = np.isin(
        by_element(deck, "panel_id"), deck.panels["panel"][deck.panels["field"] == "web less its slots"]
    )
    assert (by_element(mesh)[inner & is_slotted] >= by_element(deck)[inner & is_slotted]).all()
    inner &= ~is_slotted
    assert inner.sum() > 0.75 * len(model.shells)
    np.testing.assert_allclose(by_element(mesh)[inner], by_element(deck)[inner], rtol=1e-7)


@pytest.mark.parametrize("reader, suffix", [(pv.read, ".vtu"), (meshio.read, ".vtu"), (meshio.read, ".msh")])
@pytest.mark.parametrize("triangles, quadratic", [(False, False), (True, False), (False, True), (True, True)])
def test_each_cell_type_and_library(tmp_path, job, reader, suffix, triangles, quadratic):
    model = plate_model(triangles=triangles, quadratic=quadratic)
    found = check(reader(converted(model, tmp_path / f"plate{suffix}")), job=job).panels["utilisation"]
    assert len(found) == 3
    np.testing.assert_allclose(found, check(model, job=job).panels["utilisation"], equal_nan=False)


@pytest.mark.parametrize(
    "section, kind, sizes",
    [
        (FLAT_BAR, "flat", (200, 12, 0, 0)),
        (TEE, "tee", (300, 11, 120, 16)),
        (ANGLE, "angle", (300, 11, 120, 16)),
    ],
)
def test_profile_arrays_give_stiffeners_checked_for_pressure_on_either_side(tmp_path, section, kind, sizes):
    grid = pv.read(converted(plate_model(), tmp_path / "plate.vtu"))
    for name, value in zip(("hw", "tw", "bf", "tf", "pressure:1"), (*sizes, 0.1), strict=True):
        grid.cell_data[name] = np.full(grid.n_cells, float(value))
    grid.cell_data["profile"] = np.full(grid.n_cells, kind)

    def inner(assessment):
        table = assessment.stiffeners
        return table["utilisation"][np.isclose(table["y"], 800)].item()

    found = check(grid)
    assert inner(found) == pytest.approx(max(inner(check(plate_model(section, p))) for p in (0.1, -0.1)))
    assert "unread-load:pressure" not in open_ids(found)


def test_the_job_gives_profiles_to_a_group(grid, tmp_path):
    assert check(grid).verdict != "pass"
    grid.cell_data["pressure"] = np.zeros(grid.n_cells)
    grid.cell_data["group:Längs"] = grid.celltypes == pv.CellType.LINE
    (tmp_path / "job.toml").write_text(
        '[[assign]]\ngroup = "Längs"\nprofile = "HP 260x11"\n', encoding="utf-8"
    )
    assert set(check(grid, job=tmp_path / "job.toml").panels["profile"]) == {"bulb"}


def test_meshio_cell_sets_are_groups(tmp_path):
    mesh = meshio.read(converted(plate_model(), tmp_path / "plate.vtu"))
    mesh.cell_sets["deck"] = [np.arange(36) if block.type == "quad" else None for block in mesh.cells]
    assert set(check(mesh).panels["group"]) == {"deck"}


def test_all_that_is_assumed_is_stated(grid):
    del grid.field_data["length_unit_mm"], grid.cell_data["element_id"]
    found = check(grid)
    for words in ("names no units", "206000 MPa", "ratio 0.3", "no constraints", "numbered from 1", "dummy"):
        assert any(words in text for text in found.assumptions)


def test_no_pressure_is_open_only_where_a_stiffener_needs_it(grid, job, tmp_path):
    assert not open_ids(check(grid, job=job)) & {"unread-load:pressure"}
    grid.cell_data["hw"], grid.cell_data["tw"] = np.full(grid.n_cells, 200.0), np.full(grid.n_cells, 12.0)
    assert "unread-load:pressure" in open_ids(check(grid))
    (tmp_path / "dry.toml").write_text('[[pressure]]\nall = true\ncase = "1"\nkpa = 0\n')
    assert "unread-load:pressure" not in open_ids(check(grid, job=tmp_path / "dry.toml"))


def test_stresses_in_gpa_do_not_pass(grid, job):
    grid.cell_data["stress:1"] = grid["stress:1"] * 3e-3
    assert "low-stresses:stress" in open_ids(check(grid, job=job))


def test_a_converted_model_keeps_its_material(tmp_path):
    model = plate_model(material=Material("aluminium", 70000.0, 0.33, 215.0))
    panels = fepost.check(pv.read(converted(model, tmp_path / "plate.vtu"))).panels
    assert [panels[name][0] for name in ("E", "nu", "yield")] == pytest.approx([70000, 0.33, 215])


def test_material_arrays_in_named_units(grid):
    for name, value in (("E", 70000.0), ("nu", 0.33), ("yield", 215.0)):
        grid.cell_data[name] = np.full(grid.n_cells, value)
    expected = fepost.check(grid)
    assert [expected.panels[name][0] for name in ("E", "nu", "yield")] == pytest.approx([70000, 0.33, 215])
    del grid.field_data["length_unit_mm"]
    grid.points /= 1000
    for name, factor in (("thickness", 1e-3), ("stress:1", 1e6), ("E", 1e6), ("yield", 1e6)):
        grid.cell_data[name] = grid[name] * factor
    np.testing.assert_allclose(fepost.check(grid, units="m-N").panels["eta_act"], expected.panels["eta_act"])


@pytest.mark.parametrize("units", [None, "m-N"])
def test_points_in_metres_with_arrays_in_mm_need_the_length_unit(grid, units):
    expected = check(grid).panels["eta_act"]
    grid.points /= 1000
    del grid.field_data["length_unit_mm"]
    with pytest.raises(fepost.InputError, match="units must be wrong"):
        check(grid, units=units)
    grid.field_data["length_unit_mm"] = [1000]
    np.testing.assert_allclose(check(grid, units=units).panels["eta_act"], expected)


def test_stress_in_element_axes_is_not_projected_into_a_pass(grid):
    turned = grid.copy()
    turned.points[:] = grid.points[:, [2, 1, 0]]
    turned["stress:1"][0] = 0
    found = check(turned)
    assert found.verdict == "not assessed"
    assert any("does not lie in the plane of 35 shell(s)" in text for text in found.warnings)


def test_the_mesh_is_left_unchanged(grid):
    before = grid.copy()
    check(grid)
    assert grid.array_names == before.array_names
    np.testing.assert_array_equal(grid["stress:1"], before["stress:1"])


@pytest.mark.parametrize(
    "name, value, message",
    [
        ("thickness", None, "no cell array `thickness`"),
        ("thickness", np.nan, "positive `thickness`"),
        ("stress:1", None, "no cell array `stress`"),
        ("stress:1", [1.0, 2, 3], "not a tensor"),
        ("stress", STRESS, "both load case 1"),
        ("pressure:2", 0.1, "belongs to no load case"),
        ("E", 2.06e11, "neither steel nor aluminium"),
        ("element_id", 1.5, "whole numbers"),
        ("bf", 100.0, "flat, tee or angle"),
        ("hw", 200.0, "hw and tw"),
        ("profile", 1, "must hold text"),
    ],
)
def test_bad_arrays_are_refused(grid, name, value, message):
    if value is None:
        del grid.cell_data[name]
    else:
        grid.cell_data[name] = np.array([value] * grid.n_cells)
    with pytest.raises(fepost.InputError, match=message):
        check(grid)


def test_other_bad_input_is_refused(grid):
    for arguments, message in (
        ((pv.ImageData(dimensions=(2, 2, 2)),), "neither shells nor line"),
        ((pv.PolyData(),), "no triangles"),
        ((pv.MultiBlock([grid]),), "MultiBlock cannot be checked"),
        ((grid, "a.op2"), "result files go with a deck"),
        ((grid,), "no yield stress"),
    ):
        with pytest.raises(fepost.InputError, match=message):
            fepost.check(*arguments)
    with pytest.raises(fepost.InputError, match="length_unit_mm"):
        check(grid, units="m-N")
