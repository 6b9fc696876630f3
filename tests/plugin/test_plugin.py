"""The PyVista plugin. Expected hotspots are the assessment's, which come from its tables and not the mesh."""

import lzma
import subprocess
import sys

import numpy as np
import pytest
import pyvista as pv

import fepost
from fepost.output.vtu import save_grid
from fepost.plugin.plot import mesh_frame
from fepost.results.colours import FAILING, NOT_ASSESSED, PASSING, rgb_bytes
from fepost.results.grid import findings_grid
from fepost.results.stored import save_findings
from fepost_samples import SAMPLES, hold_files, nastran_hold_files, sample_files
from support.eigen_panels import pinched
from support.findings import strip_findings


@pytest.fixture(scope="module")
def hold():
    return fepost.check(*hold_files())


@pytest.fixture(scope="module")
def second_case(hold):
    return hold.case_mesh(2)


def strip(*utilisation):
    return fepost.Assessment(strip_findings(utilisation, case="甲板")).mesh


def assert_same(found, expected):
    assert list(found) == [name for name in expected if name != "group"]
    for name, column in found.items():
        if column.dtype.kind == "f":
            np.testing.assert_allclose(column, expected[name], atol=1 if name in "xyz" else 0)
        else:
            assert column.tolist() == expected[name].tolist()


@pytest.mark.parametrize("threshold", [9, 1, 0.9, 0.7, 0.5, 0.3])
def test_the_hotspots_are_the_assessments(hold, second_case, threshold):
    assert_same(hold.mesh.fepost.hotspots(threshold=threshold), hold.hotspots(threshold=threshold))
    assert_same(second_case.fepost.hotspots(threshold=threshold), hold.hotspots(threshold=threshold, case=2))


@pytest.mark.parametrize("name", SAMPLES)
def test_so_are_those_of_corrugations_and_pillars(name):
    deck, results, job = sample_files(name)
    result = fepost.check(deck, results, job=job)
    for threshold in (0.5, 0.3, 0.1):
        expected = result.hotspots(threshold=threshold)
        assert len(expected["id"])
        assert_same(result.mesh.fepost.hotspots(threshold=threshold), expected)


def test_so_are_those_of_the_files(hold, tmp_path):
    save_grid(findings_grid(hold.findings), tmp_path / "a.vtu")
    save_findings(hold.findings, tmp_path / "a.vtkhdf")
    for name in ("a.vtu", "a.vtkhdf"):
        assert_same(pv.read(tmp_path / name).fepost.hotspots(), hold.hotspots())


@pytest.mark.parametrize("as_surface", [False, True])
def test_a_clip_keeps_the_hotspots_on_its_side(as_surface):
    mesh = strip(1.5, 0.5, 1.1, 1.3, np.nan, 1.2, 1.4)
    mesh = mesh.extract_surface(algorithm=None).triangulate() if as_surface else mesh
    found = mesh.clip("x", origin=(4400, 0, 0)).fepost.hotspots()
    assert [found[name].tolist() for name in ("id", "panels", "utilisation")] == [
        [1, 4, 6],
        [1, 2, 1],
        [1.5, 1.3, 1.2],
    ]
    assert found["x"] == pytest.approx([400, 2800, 4200])
    assert set(found["case"]) == {"甲板"}


def test_other_meshes_and_bad_arguments_are_refused(tmp_path):
    for call, message in (
        (pv.Sphere().fepost.hotspots, "not a result mesh"),
        (pv.Sphere().fepost.plot, "not a result mesh"),
        (pv.PolyData().fepost.hotspots, "no cells"),
        (lambda: strip(1).fepost.hotspots(threshold=np.nan), "not a number"),
        (lambda: strip(1).fepost.plot(field="colour"), "no field `colour`"),
        (lambda: strip(1).fepost.plot(screenshot=tmp_path / "no" / "a.png"), "existing folder"),
    ):
        with pytest.raises(fepost.InputError, match=message):
            call()


@pytest.mark.usefixtures("graphics")
def test_the_plot_shows_failures_and_gaps_and_fades_what_is_under_the_threshold(tmp_path):
    def shares(**options):
        strip(0.5, 1.5, np.nan).fepost.plot(screenshot=tmp_path / "a.png", **options)
        red, green, blue = pv.read(tmp_path / "a.png").active_scalars[:, :3].astype(int).T
        grey = (abs(red - blue) < 12) & (red > 100) & (red < 160)
        return [each.mean() > 0.02 for each in (blue > red + 80, red > green + 120, grey)]

    assert shares() == [True, True, True]
    assert shares(threshold=1) == [False, True, True]


@pytest.mark.parametrize("command", ["clip y", "slice y", "cell_centers", "shrink", "triangulate"])
def test_a_filtered_mesh_is_drawn_in_its_colours(command):
    name, *arguments = command.split()
    frame, _ = mesh_frame(getattr(strip(0.9, 1.5, np.nan), name)(*arguments), "utilisation", None)
    assert set(map(tuple, frame.rgb)) == set(map(tuple, rgb_bytes((PASSING[-1], FAILING[1], NOT_ASSESSED))))
    assert len(frame.rgb) == len(frame.corners) + len(frame.lines) + len(frame.dots)


def test_a_filter_that_leaves_no_cell_gives_a_blank_picture_with_the_verdict():
    frame, _ = mesh_frame(strip(0.5).threshold(1.0), "utilisation", None)
    assert not len(frame.rgb)
    assert "pass" in frame.captions.title


def test_any_field_is_drawn_with_a_legend_that_brackets_its_values():
    mesh = strip(0.9, 1.5, 0.2)
    mesh["own"] = [1e-6, 3.3e-6, 5e-6]
    for name in mesh.cell_data:
        frame, _ = mesh_frame(mesh, name, None)
        labels = [dict(frame.captions.legend)[f"#{rgb.tobytes().hex()}"] for rgb in frame.rgb]
    assert len(frame.outline) == 3 * 4  # the sides of each panel, and no diagonal
    for label, value in zip(labels, mesh["own"][frame.cells], strict=True):
        low, high = map(float, label.split(" to "))
        assert low <= value <= high


def test_pyvista_finds_the_plugin_without_an_import_and_loads_little(tmp_path):
    strip(1.5).save(tmp_path / "a.vtu")
    script = """
import sys, pyvista
mesh = pyvista.read("a.vtu")
mesh.fepost
assert not {"fepost.api", "fepost.model"} & set(sys.modules)
print(mesh.fepost.hotspots()["utilisation"])
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.strip() == "[1.5]", run.stderr


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_pyvista_reads_nastran_files(tmp_path):
    packed = nastran_hold_files()[:2]
    deck, results = tmp_path / "hold.bdf", tmp_path / "hold.op2"
    deck.write_bytes(lzma.decompress(packed[0].read_bytes()))
    with pytest.warns(UserWarning, match="no stresses"):
        assert "thickness" in pv.read(deck).cell_data
    for path in (results, tmp_path / "other.op2"):
        path.write_bytes(lzma.decompress(packed[1].read_bytes()))
    model = fepost.read(*packed)
    expected = model.geometry.to_global(model.cases[0].read().membrane)
    for mesh in (pv.read(deck), pv.read(results), pv.read(tmp_path / "other.op2", deck=deck, cases=1)):
        np.testing.assert_array_equal(mesh["stress:1"][: len(expected)], expected)
    with pytest.raises(fepost.InputError, match="no deck"):
        pv.read(tmp_path / "other.op2")


def test_no_suffix_of_another_reader_is_claimed():
    from importlib.metadata import distribution

    points = distribution("fepost").entry_points
    assert {point.name for point in points if point.group.startswith("pyvista.readers")} == {".bdf", ".op2"}


def test_a_cell_that_the_eigenvalue_check_governs_is_its_panels():
    result = fepost.check(pinched())
    mesh = result.mesh.copy()
    mesh.cell_data["stiffener_id"] = np.ones(mesh.n_cells, int)  # as in a stiffener that is meshed as plating
    assert result.hotspots()["member"].tolist() == ["panel"]
    assert_same(mesh.fepost.hotspots(), result.hotspots())
